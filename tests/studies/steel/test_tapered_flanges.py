"""Holes in the flange of a UPN, which slopes by 8 % from b/2 up to a depth of 300, and by 5 % from (b + t_w)/2 above."""

import pytest
from pytest import approx

from notes_engine import NoteError
from tests.studies.steel.notes import drilled, rolled, study


@pytest.mark.parametrize(
    ("name", "rows", "thickness"),
    [
        ("UPN 200", [28], 11.5 + 0.08 * (37.5 - 28)),
        ("UPN 400", [45], 18 + 0.05 * (62 - 45)),
        ("UPN 300", [75, 35], 16 + 0.08 * (50 - 35)),
        ("UPN 200", [55], 11.5),
        ("UPE 200", [28], 11),
        ("IPE 300", [30, 120], 10.7),
    ],
)
@pytest.mark.parametrize(("plate", "tag"), [("semelle_inferieure", "fi"), ("semelle_superieure", "fs")])
def test_a_hole_takes_the_thickness_that_it_goes_through(tmp_path, name, rows, thickness, plate, tag):
    results = study(tmp_path, rolled(name) + drilled(14, **{plate: [(0, y) for y in rows]}), N=-100, V_y=10)
    lost = len(rows) * 14 * thickness
    assert results("A", "mm**2") - results("A_net", "mm**2") == approx(lost)
    assert results(f"Delta_A_v_{tag}", "mm**2") == approx(lost)


def test_the_net_modulus_loses_that_thickness_too(tmp_path):
    holes = drilled(14, semelle_inferieure=[(0, 28)], semelle_superieure=[(0, 28)])
    results = study(tmp_path, rolled("UPN 200") + holes, N=-100, M_y=10)
    t = 11.5 + 0.08 * (37.5 - 28)
    assert results("W_pl_y", "mm**3") - results("W_pl_net_y", "mm**3") == approx(14 * t * (200 - t))


@pytest.mark.parametrize(
    ("name", "flat"), [("UPN 200", "de 20 à 75 mm :"), ("IPE 300", "de 0 à 56,45 mm et de 93,55 à 150 mm :")]
)
def test_a_hole_in_a_fillet_is_told_where_the_flange_is_flat(tmp_path, name, flat):
    with pytest.raises(NoteError, match=flat):
        study(tmp_path, rolled(name) + drilled(18, semelle_inferieure=[(0, 70)]), N=-100)
