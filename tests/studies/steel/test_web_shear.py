"""The web clauses that steel and composite girders share."""

import pytest
from pytest import approx

from notes_engine import Note, u
from notes_engine.codes.en1993 import shear_buckling


@pytest.mark.parametrize(("is_plastic", "limit"), [(False, 192.5), (True, 140)])
def test_flange_induced_limit(is_plastic, limit):
    # k × 210 000 / 300 × √(1500 × 6 / 36 000) = 350 k.
    sizes = 1500 * u.mm, 6 * u.mm, 36_000 * u.mm**2
    found = Note("Essai").calc(shear_buckling.flange_induced_limit, 210 * u.GPa, 300 * u.MPa, *sizes, is_plastic)
    assert found == approx(limit)
