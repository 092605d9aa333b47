"""One spelling everywhere, and quantities that come from elsewhere."""

import forallpeople
import numpy as np
import pint
import pytest
from pytest import approx

from notes_engine import Note, NoteError, Quantity, calculation, quantity, u
from notes_engine.functions import sin, sqrt
from tests.support import printed

theirs = pint.UnitRegistry(system="cgs", on_redefinition="ignore")
theirs.define("t = 1000 * kgf")
theirs.define("euro = [money]")
theirs.formatter.default_format = "~L"
forallpeople.environment("structural")


@pytest.mark.parametrize(
    ("spellings", "size", "unit"),
    [
        ("kNm kN.m KNm kN·m mkN", 1e3, "N*m"),
        ("kN/ml KN/m", 1e3, "N/m"),
        ("Nm", 1, "N*m"),
        ("MNm", 1e6, "N*m"),
        ("cm2 cm² cm^2", 1e-4, "m**2"),
        ("cm2/ml cm²/m", 1e-4, "m"),
        ("ml", 1, "m"),
        ("Mpa N/mm2 N/mm²", 1e6, "Pa"),
        ("t/ml tf/m", 9806.65, "N/m"),
        ("t.m tm", 9806.65, "N*m"),
        ("j jours", 86400, "s"),
        ("kip kips", 4448.2216, "N"),
        ("kip-ft kipft", 1355.8179, "N*m"),
        ("psf", 47.880259, "Pa"),
        ("in4", 4.1623143e-7, "m**4"),
    ],
)
def test_every_way_to_name_a_unit_agrees(spellings, size, unit):
    for text in spellings.split():
        forms = [quantity(f"2,5 {text}"), Quantity(2.5, text), Quantity(f"2,5 {text}"), 2.5 * u(text)]
        forms += [2.5 * getattr(u, text)] if text.isidentifier() else []
        assert [x.m_as(unit) for x in forms] == approx([2.5 * size] * len(forms)), text
        assert Quantity(size, unit).to(text).magnitude == approx(1), text


def test_a_tonne_stays_a_mass_in_python_unless_a_force_is_converted():
    assert (2 * u.t).m_as("kg") == 2000 and (9.80665 * u.kN).to("t").magnitude == approx(1)
    assert (2 * u.J).m_as("N*m") == 2 and Quantity(20, "°C").m_as("K") == 293.15


@calculation("Essai")
def with_pint(F, b, angle):
    sigma = (F * sin(angle) / b**2 + 5 * theirs.MPa).to(theirs.MPa)
    d = sqrt(F / sigma)
    return sigma, d


@calculation("Essai")
def with_forallpeople(F, b):
    sigma = F / b**2 + 5 * forallpeople.MPa
    d = sqrt(F / sigma)
    return sigma, d


@calculation("Essai", empirical={"f": "MPa", "g": "MPa"})
def empirical(f):
    g = 0.3 * f ** (2 / 3)
    return g


def test_both_kinds_work_in_a_formula():
    runs = {
        with_pint: (100 * theirs.kN, 100 * theirs.mm, 30 * theirs.deg),
        with_forallpeople: (50 * forallpeople.kN, 100 * forallpeople.mm),
    }
    for formula, data in runs.items():
        note = Note("Essai")
        assert note.calc(formula, *data)[0].m_as("MPa") == approx(10)
        assert printed(note)[0].endswith("+ 5 MPa = 10 MPa")
    assert with_forallpeople(*data)[1].value == approx(0.005**0.5)


@pytest.mark.parametrize("units", [theirs, forallpeople])
def test_both_kinds_work_everywhere_else(units):
    note = Note("Essai")
    note.given("h", 400 * units.mm)
    note.solved("x", 2 * units.m, "Racine")
    note.table("Efforts", {"N": [1 * units.kN, 2 * units.MN], "M": np.array([1.0, 2.0]) * units.kN})
    assert printed(note, data=True) == ["h = 400 mm", "x = 2 000 mm"]
    assert note.body.blocks[-1].columns[0].cells == ("1", "2\u202f000")
    assert note.check("Compression", 50 * units.kN, 0.1 * u.MN).ratio == approx(0.5)
    assert note.check("Liste", [20 * units.kN, 80 * units.kN], 100 * units.kN).ratio == approx(0.8)
    assert note.calc(empirical, 27 * units.MPa).m_as("MPa") == empirical(27 * units.MPa).m_as("MPa") == approx(2.7)


def test_a_unit_is_taken_by_its_value_and_not_by_its_name():
    assert Note("Essai").given("P", 2 * theirs.t).m_as("kN") == approx(19.6133)
    with pytest.raises(NoteError, match="registre pint"):
        (1 * u.kN).to(theirs.t)
    for strange in (theirs.kNm, theirs.kN / theirs.ml, theirs.euro):
        with pytest.raises(NoteError, match="registre pint"):
            Note("Essai").given("x", 2 * strange)


def test_a_direct_call_takes_a_foreign_quantity_beside_a_constant_of_ours():
    @calculation
    def widened(b):
        B = b + 20 * u.cm
        return B

    assert widened(1 * theirs.m).m_as("m") == approx(1.2)


def test_a_pound_of_forallpeople_stays_a_pound_force():
    force = Note("Essai").given("F", 3 * forallpeople.lb)
    assert (force.magnitude, force.units) == (approx(3), u.lbf)
