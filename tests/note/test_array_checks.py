import numpy as np
import pandas as pd
import pytest
from pytest import approx

from notes_engine import Note, NoteError, u
from tests.support import printed


def test_the_worst_element_is_checked_and_each_ratio_printed():
    note = Note("Essai")
    check = note.check("Flexion", np.array([60.0, 90.0, 110.0]) * u.kN, np.array([50.0, 100.0, 100.0]) * u.kN)
    assert (check.ok, check.ratio) == (False, approx(1.2))
    assert (check.demand.quantity, check.resistance.quantity) == (60 * u.kN, 50 * u.kN)
    assert [row.rpartition("= ")[2] for row in printed(note)[:3]] == ["1,2", "0,9", "1,1"]


@pytest.mark.parametrize(
    ("demands", "limit", "absolute", "verdict", "ratio"),
    [
        ([0.2, 0.7], None, False, "vérifié", 0.7),
        ([1, -5], 4, True, "non vérifié", 1.25),
        ([1, -0.5], 4, False, "hors domaine", None),
        ([5, -0.5], 4, False, "non vérifié", 1.25),
        ([1, np.nan], 4, False, "hors domaine", None),
        (1, [4, 0], False, "non vérifié", None),
        (list(range(50)), 98, False, "vérifié", 0.5),
    ],
)
def test_one_doubtful_element_is_enough(demands, limit, absolute, verdict, ratio):
    check = Note("Essai").check("Essai", demands, limit, absolute=absolute)
    assert (check.verdict, check.ratio) == (verdict, ratio)


@pytest.mark.parametrize(("demands", "limits"), [([], 1), ([1, 2], [1, 2, 3]), (np.ones((2, 2)), 1), ([1 * u.m, 1], 2)])
def test_arrays_that_do_not_pair_are_refused(demands, limits):
    with pytest.raises(NoteError, match="Vérification « Essai »"):
        Note("Essai").check("Essai", demands, limits)


def test_a_data_frame_is_a_table_and_its_column_can_be_checked():
    note, frame = Note("Essai"), pd.DataFrame({"eta": [0.5, 0.8]})
    note.table("Taux", frame)
    assert note.body.blocks[0].columns[-1].cells == ("0,5", "0,8")
    assert not note.ok and note.check("Taux", frame["eta"]).ratio == 0.8 and note.ok
