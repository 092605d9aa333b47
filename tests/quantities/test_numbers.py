import pint
import pytest

from notes_engine import u
from notes_engine.quantities import numbers
from notes_engine.quantities.display import SYSTEMS, quantity_text, unit_name


@pytest.mark.parametrize(
    ("x", "text"),
    [
        (208.3333, "208,3"),
        (8.4525, "8,453"),
        (-47.35, "−47,35"),
        (90.0, "90"),
        (-0.0, "0"),
        (210000, "210 000"),
        (12345.6, "12 346"),
        (999999.7, "1 × 10⁶"),
        (182.634e6, "182,6 × 10⁶"),
        (0.0002, "2 × 10⁻⁴"),
        (0.00099999, "0,001"),
    ],
)
def test_significant_figures(x, text):
    assert " ".join(numbers.significant(x).text.split()) == text


def test_a_failing_ratio_is_never_printed_as_one():
    assert [numbers.ratio(x).text for x in (0.65091, 1.0004, 1.0000003, 1.2)] == [
        "0,651",
        "1,0004",
        "1,0000003",
        "1,200",
    ]


def test_a_column_shares_its_decimals_but_loses_no_small_value():
    assert [p.text for p in numbers.column([1.5, 22.25, 0])] == ["1,50", "22,25", "0,00"]
    assert numbers.column([1.0004, 0.5])[0].text == "1,0004"
    assert float(numbers.column([1500.0, 0.002])[1]) == 0.002
    assert [float(p) for p in numbers.column([1234567.8, 1.5, 250.4])] == [1234568, 1.5, 250]
    assert float(numbers.column([250.0, 0.014])[1]) == 0.014


@pytest.mark.parametrize(
    ("system", "x", "text"),
    [
        ("batiment", 250 * u.kN * u.m / (1.2e6 * u.mm**3), "208,3 MPa"),
        ("batiment", 2 * u.MN * u.m, "2 000 kN·m"),
        ("ponts", 3510 * u.mm**2 * 235 * u.MPa, "0,8249 MN"),
        ("ponts", 25 * u.kN / u.m**3 * 0.2 * u.m, "5 kN/m²"),
        ("ponts", 16270 * u.cm**4, "1,627 × 10⁻⁴ m⁴"),
        ("batiment", 0.5 * u.rad, "28,65°"),
    ],
)
def test_display_units(system, x, text):
    assert " ".join(quantity_text(x.to(SYSTEMS[system].unit_for(x))).split()) == text


def test_unit_names_are_read_by_a_plain_registry():
    plain = pint.UnitRegistry()
    for unit in (u.kN * u.m, u.cm**2 / u.m, u.permille, u.percent, u.degree, u.delta_degC, u.day, u.year, u.m**-1):
        assert str(plain.Unit(unit_name(unit))) == str(unit)
    assert unit_name(u.dimensionless) == ""
