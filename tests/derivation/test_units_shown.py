"""The unit and the figures of a result. Values are by hand."""

import pytest
from pytest import approx

from notes_engine import Note, NoteError, calculation, quantity, u
from tests.support import Results, module, printed, run


@pytest.mark.parametrize(
    ("body", "data", "result"),
    [
        ("g = a * b", ("25 kN/m³", "20 cm"), "5 kN/m^2"),
        ("q_b = a * b**2 / 2", ("1,25 kg/m³", "24 m/s"), "0,36 kN/m^2"),
        ("q = a / b**2", ("900 kN", "2 m"), "225 kN/m^2"),
        ("q = 1.5 * a + b", ("300 kPa", "50 kPa"), "500 kPa"),
        ("q = 1.5 * a + b", ("200 daN/m²", "50 daN/m²"), "350 daN/m^2"),
        ("tau = a / b**2", ("80 kN", "0,4 m"), "0,5 MPa"),
        ("sigma = a / b", ("100 kN.m", "500 cm³"), "200 MPa"),
        ("sigma = a * b", ("200 GPa", "1 ‰"), "200 MPa"),
        ("A = a * b", ("2 m", "2,5 m"), "5 m^2"),
        ("A = a * b", ("20 cm", "30 cm"), "600 cm^2"),
        ("A = a / b", ("900 kN", "300 kPa"), "3 m^2"),
        ("A_s = a / b", ("435 kN", "435 MPa"), "1 000 mm^2"),
        ("V = a**2 * b", ("2 m", "50 cm"), "2 m^3"),
        ("W = a / b", ("8 000 cm⁴", "20 cm"), "400 cm^3"),
        ("f = a / 250 + 0 * b", ("6 m", "1 m"), "24 mm"),
        ("d = a - b", ("0,6 m", "50 mm"), "550 mm"),
        ("M = a * b**2 / 8", ("800 daN/m", "5 m"), "2 500 daN·m"),
        ("M = a * b", ("2 t", "5 m"), "98,07 kN·m"),
        ("m_Ed = a * b**2 / 8", ("8 kN/m²", "5 m"), "25 kN·m/m"),
        ("P = a * b**2", ("8 kN/m²", "5 m"), "200 kN"),
        ("y = 1.35 * a + b", ("20 kN.m/ml", "3 kN.m/m"), "30 kN·m/m"),
        ("y = (a * b**2).to('kNm/ml')", ("8 kPa", "1 m"), "8 kN·m/m"),
        ("A_s = a / b / (500 * u.MPa)", ("50 kN.m/m", "200 mm"), "5 cm^2/m"),
        ("x = a * 500 * u.MPa / b", ("5 cm²/m", "20 MPa"), "12,5 mm"),
        ("F = a * b", ("5 cm²/m", "500 MPa"), "250 kN/m"),
        ("M = a * b", ("5 kN.m/m", "2 m"), "10 kN·m"),
        ("k = a / b", ("10 kN.m", "0,02 rad"), "500 kN·m/rad"),
        ("M = a * b", ("10 kN.m/°", "0,5°"), "5 kN·m"),
        ("omega = sqrt(a / b)", ("400 kN/m", "1000 kg"), "20 rad/s"),
        ("f_1 = sqrt(a / b) / (2 * pi)", ("400 kN/m", "1000 kg"), "3,183 Hz"),
        ("M = a * b**2 / 8", ("2 klf", "20 ft"), "100 kip·ft"),
        ("sigma = a / b", ("100 kip-ft", "60 in³"), "20 ksi"),
        ("w = a * b", ("150 pcf", "8 in"), "100 psf"),
        ("A = a * b", ("12 in", "20 in"), "240 in^2"),
        ("P = a * b", ("50 ksi", "4 in²"), "200 kip"),
        ("M = a * b**2 / 8", ("100 psf", "20 ft"), "60 kip·in/ft"),
        ("A = a + 4 * b", ("40 cm", "45 cm"), "220 cm"),
        ("A = a / b", ("120 kN/ml", "0,25 MPa"), "480 mm"),
        ("A = a / b", ("2 kN", "40 MN/m"), "0,05 mm"),
        ("a_s = pi * a**2 / 4 / b", ("10 mm", "10 cm"), "7,854 cm^2/m"),
        ("A_min = 0.001 * (a - b)", ("20 cm", "3 cm"), "1,7 cm^2/m"),
        ("m = a * b", ("25 kN/m³", "3 m³"), "75 kN"),
        ("m = a + b", ("25 kN", "3 kN"), "28 kN"),
        ("y = a + b * 2 * u.m", ("20 kN.m/ml", "3 kN/ml"), "26 kN·m/m"),
        ("S = a / b", ("900 kN", "0,25 MPa"), "3,6 m^2"),
        ("S = a * b", ("0,3 m", "0,2 m"), "0,06 m^2"),
        ("h = a * b", ("25 W/m²/K", "400 K"), "10 kW/m^2"),
        ("t = a**2 / b", ("3 m", "1e-6 m²/s"), "104,2 j"),
        ("V = a / b", ("120 l/s", "0,06 m²"), "2 m/s"),
    ],
)
def test_a_result_follows_its_operands(tmp_path, body, data, result):
    assert run(tmp_path, body, a=quantity(data[0]), b=quantity(data[1]))[1][-1].endswith(f"= {result}")


def test_a_script_gets_results_in_the_units_of_the_note(tmp_path):
    body = "A = B**2\ng = w * B\np = 2 * g\nc = A\nreturn A, g, p, c"
    results, _ = run(tmp_path, body, B=200 * u.cm, w=25 * u.kN / u.m**3)
    assert [x.magnitude for x in results] == approx([4e6, 0.05, 0.1, 4e6])


SECTION = "def f(b, h):\n    A = b * h\n    I = b * h**3 / 12\n    i = sqrt(I / A)\n    return A"


@pytest.mark.parametrize(
    ("of_note", "of_calculation", "results"),
    [
        ({"units": ["cm²", "cm4"]}, "", ["1 500 cm^2", "312 500 cm^4", "14,43 cm"]),
        ({"units": ["ponts", "m²", "cm"], "digits": 3}, "", ["0,15 m^2", "0,00313 m^4", "14,4 cm"]),
        ({"units": "cm2"}, "units=['m²'], digits=6", ["0,15 m^2", "3,125 × 10^9 mm^4", "0,144338 m"]),
        ({}, "units={'i': 'm'}, digits={'i': 2}", ["150 000 mm^2", "3,125 × 10^9 mm^4", "0,14 m"]),
    ],
)
def test_the_note_a_calculation_or_a_line_sets_units_and_digits(tmp_path, of_note, of_calculation, results):
    note = Note("Essai", **of_note)
    note.calc(module(tmp_path, f"@calculation({of_calculation})\n{SECTION}").f, 300 * u.mm, 500 * u.mm)
    assert [row.rpartition("= ")[2] for row in printed(note)] == results


def test_more_digits_reach_the_operands(tmp_path):
    assert run(tmp_path, "y = 3 * x", "digits=7", x=1 / 7)[1] == ["y = 3 ⋅ x = 3 × 0,1428571 = 0,4285714"]


@pytest.mark.parametrize(
    ("decorator", "advice"),
    [
        ("units={'A': 'kN'}", "demande « A » en kN"),
        ("units={'B': 'cm2'}", "units déclare « B »"),
        ("units=['cm22']", "inconnue"),
        ("digits=0", "de 2 à 10"),
    ],
)
def test_a_wrong_wish_is_refused(tmp_path, decorator, advice):
    with pytest.raises(NoteError, match=advice):
        run(tmp_path, "A = b * b", decorator, b=1 * u.m)
    with pytest.raises(NoteError, match="batiment"):
        Note("Essai", units="bâtiments")


def test_a_unit_per_metre_is_kept_in_the_json():
    note = Note("Essai")
    note.given("m", 31.3 * u.kN * u.m / u.ml)
    note.given("g", 2 * u.t / u.ml)
    assert [(value["value"], value["unit"]) for value in Results(note).data["values"]] == [
        (31.3, "kN*m/m"),
        (approx(19.6133), "kN/m"),
    ]


def test_a_title_heads_several_results():
    @calculation("Flexion simple")
    def steel(A):
        A_1 = 2 * A
        A_2 = 3 * A
        return A_1, A_2

    note = Note("Essai")
    note.calc(steel, 1 * u.cm2)
    assert note.body.blocks[-1].heading == "Flexion simple"


def test_a_moment_per_metre_is_not_taken_for_a_force_of_the_same_size():
    note = Note("Essai")
    note.check("Flexion", 60 * u.kNm / u.ml, 120 * u.kNm / u.ml)
    assert note.check("Tranchant", 80 * u.kN, 120 * u.kN).resistance.unit == u.kN
