"""A DataFrame or a Series as a table."""

import datetime
import subprocess
import sys

import pandas as pd
import pytest

from notes_engine import Note, NoteError, u
from notes_engine.note.outline import outline
from notes_engine.note.tables import named_columns


def shown(frame):
    note = Note("Essai")
    note.table("Essai", named_columns(frame))
    (table,) = outline(note).tables
    return {column.label or column.value.name: list(column.cells) for column in table.columns}


FORCES = pd.DataFrame({"cas": ["ELU", None, "ELS"], "M": [1.5, 2.0, float("nan")]})
LEVELS = pd.MultiIndex.from_tuples([("P1", 101), ("P2", 102)], names=["poutre", None])


@pytest.mark.parametrize(
    ("frame", "expected"),
    [
        (FORCES, {"cas": ["ELU", "—", "ELS"], "M": ["1,5", "2,0", "—"]}),
        (FORCES[::-1][["M"]], {"M": ["—", "2,0", "1,5"]}),
        (FORCES.set_index("cas"), {"cas": ["ELU", "—", "ELS"], "M": ["1,5", "2,0", "—"]}),
        (FORCES[["cas"]].set_index("cas", drop=False), {"cas": ["ELU", "—", "ELS"]}),
        (pd.Series([3, 4], ["a", "b"], name="n"), {"Repère": ["a", "b"], "n": ["3", "4"]}),
        (pd.Series([3, None], [1001, 1002], dtype="Int64"), {"Repère": ["1001", "1002"], "Valeur": ["3", "—"]}),
        (pd.Series([1, 2], pd.Index([0.5, 1.0], name="x"), name="n"), {"x": ["0,5", "1,0"], "n": ["1", "2"]}),
        (pd.Series([1, 2], LEVELS, name="n"), {"poutre": ["P1", "P2"], "Repère 2": ["101", "102"], "n": ["1", "2"]}),
        (pd.Series({"h": 0.3 * u.m, "n": 2}), {"Repère": ["h", "n"], "Valeur": ["0,3\xa0m", "2"]}),
        (pd.DataFrame({"x": pd.cut([1, 5], [0, 2.5, 6])}), {"x": ["]0 ; 2,5]", "]2,5 ; 6]"]}),
        (pd.DataFrame([[1, 2]], columns=LEVELS), {"P1 101": ["1"], "P2 102": ["2"]}),
        (pd.DataFrame([[1, 2]], columns=[0.5, 2.0]), {"0,5": ["1"], "2": ["2"]}),
        (pd.DataFrame({"L": [2 * u.m, None, 50 * u.cm, float("nan") * u.m]}), {"L": ["2,0", "—", "0,5", "—"]}),
        (pd.DataFrame({"ok": [True, False], "x": ["néant", 0.25]}), {"ok": ["oui", "non"], "x": ["néant", "0,25"]}),
        (pd.DataFrame({"jour": pd.to_datetime([datetime.date(2026, 3, 2), None])}), {"jour": ["02/03/2026", "—"]}),
        ({"M": FORCES["M"], 2: ["a", "b", "c"]}, {"M": ["1,5", "2,0", "—"], "2": ["a", "b", "c"]}),
    ],
)
def test_what_is_printed(frame, expected):
    assert shown(frame) == expected


@pytest.mark.parametrize(
    ("frame", "words"),
    [
        (pd.DataFrame([[1, 2]], columns=["M", "M"]), "Deux colonnes"),
        (pd.DataFrame({"M": []}), "non vides"),
        (pd.DataFrame({"M": [float("inf")]}), "nombre fini"),
        (pd.DataFrame({"M": [1 * u.m, 2 * u.kN]}), "natures différentes"),
        ([[1, 2]], "dictionnaire"),
    ],
)
def test_refusals(frame, words):
    with pytest.raises(NoteError, match=words):
        shown(frame)


def test_pandas_is_not_imported():
    code = "import sys; from notes_engine import *; Note('a').table('b', {'x': [1]}); sys.exit('pandas' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


def test_a_check_refuses_columns_whose_labels_are_in_another_order():
    demands, resistances = pd.Series([5, 1], index=["a", "b"]), pd.Series([6, 2], index=["b", "a"])
    with pytest.raises(NoteError, match="reindex"):
        Note("Essai").check("Appuis", demands, resistances)
    assert Note("Essai").check("Appuis", demands, resistances.reindex(demands.index)).ratio == 2.5


def test_a_table_prints_truths_in_french_and_refuses_a_marked_row_that_it_lacks():
    note = Note("Essai")
    note.table("Appuis", {"Ancré": [True, False]})
    assert note.body.blocks[0].texts == {"Ancré": ("vrai", "faux")}
    with pytest.raises(NoteError, match="de 0 à 1"):
        note.table("Appuis", {"x": [1, 2]}, marked=2)
