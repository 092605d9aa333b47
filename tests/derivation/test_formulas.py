"""What a function prints. Expected rows are written by hand."""

from types import SimpleNamespace

import numpy as np
import pint
import pytest
from pytest import approx

from notes_engine import Note, NoteError, quantity, u
from notes_engine.derivation.mathtree import parse
from notes_engine.derivation.symbols import symbol
from notes_engine.note.outline import outline
from tests.support import linear, module, printed, run

kN, mm, m, MPa = u.kN, u.mm, u.m, u.MPa

CASES = {
    "reassignment": ("P = P * 0.9", {"P": 100}, ["P = P ⋅ 0,9 = 100 × 0,9 = 90"]),
    "augmented": ("P -= 2 * P", {"P": 3}, ["P = P − 2 ⋅ P = 3 − 2 × 3 = −3"]),
    "inner conversion": (
        's = (M / W).to("MPa") + s_0',
        {"M": 250 * kN * m, "W": 1.2e6 * mm**3, "s_0": 10 * MPa},
        ["s = {M}/{W} + s_0 = {250 kN·m}/{1,2 × 10^6 mm^3} + 10 MPa = 218,3 MPa"],
    ),
    "final conversion": ('A = (b * b).to("cm**2")', {"b": 30 * mm}, ["A = b ⋅ b = 30 mm × 30 mm = 9 cm^2"]),
    "conditional": ("k = 1 if x < 1 else 2 * x", {"x": 3}, ["x = 3 ≥ 1", "k = 2 ⋅ x = 2 × 3 = 6"]),
    "elif": (
        "if x < 1:\n    k = 1\nelif x < 2 * a:\n    k = 2\nelse:\n    k = 3",
        {"x": 3, "a": 2},
        ["x = 3 ≥ 1", "x = 3 < 2 ⋅ a = 2 × 2 = 4", "k = 2"],
    ),
    "and, or, chain": (
        "k = 1 if 0 < x <= 2 and x > 1 or not x != 3 else 2",
        {"x": 3},
        ["0 < x = 3", "x = 3 > 2", "x = 3 = 3", "k = 1"],
    ),
    "close call": ("k = 1 if x > 1 else 2", {"x": 1 + 1 / 30000}, ["x = 1,00003 > 1", "k = 1"]),
    "boundary in other units": ("k = 1 if t <= 70 * u.mm else 2", {"t": 0.07 * m}, ["t = 0,07 m ≤ 70 mm", "k = 1"]),
    "index": ("y = 2 * M[1] + b", {"M": np.array([1.0, 5.0]), "b": 3}, ["y = 2 ⋅ M_1 + b = 2 × 5 + 3 = 13"]),
    "last of a list": ("y = 2 * M[1]", {"M": [1 * kN, 5 * kN]}, ["y = 2 ⋅ M_1 = 2 × 5 kN = 10 kN"]),
    "attribute": ("y = 2 * s.h", {"s": SimpleNamespace(h=300 * mm)}, ["y = 2 ⋅ h_s = 2 × 300 mm = 600 mm"]),
    "leading minus": ("M = -(P * e)", {"P": 2 * kN, "e": 3 * m}, ["M = −P ⋅ e = −2 kN × 3 m = −6 kN·m"]),
    "minus a square": ("d = -a**2", {"a": -3}, ["d = −a^2 = −(−3)^2 = −9"]),
    "words in a line": ("deformation = 2 * a  # defaut, return, @", {"a": 1}, ["deformation = 2 ⋅ a = 2 × 1 = 2"]),
    "several lines": ("y = (\n    a\n    + 2\n)", {"a": 1}, ["y = a + 2 = 1 + 2 = 3"]),
    "unicode": ("σ_c = 2 * a\nportée = 2 * σ_c", {"a": 1}, ["σ_c = 2 ⋅ a = 2 × 1 = 2", "portée = 2 ⋅ σ_c = 2 × 2 = 4"]),
    "negative operand": ("y = a - b", {"a": 5, "b": -3}, ["y = a − b = 5 − (−3) = 8"]),
    "brackets": ("y = a - (b + c)", {"a": 5, "b": 1, "c": 2}, ["y = a − (b + c) = 5 − (1 + 2) = 2"]),
    "power": ("W = t * h**2", {"t": 10 * mm, "h": 300 * mm}, ["W = t ⋅ h^2 = 10 mm × (300 mm)^2 = 900 000 mm^3"]),
    "decimal base": ("y = 0.85**2 * a", {"a": 2}, ["y = 0,85^2 ⋅ a = 0,85^2 × 2 = 1,445"]),
    "one fraction": ("y = a / b / c", {"a": 12, "b": 2, "c": 3}, ["y = {a}/{b ⋅ c} = {12}/{2 × 3} = 2"]),
    "bars": ("y = abs(a)", {"a": -2}, ["y = |a| = |−2| = 2"]),
    "arguments": ("y = min(a, 2.5)", {"a": 1.5}, ["y = min(a ; 2,5) = min(1,5 ; 2,5) = 1,5"]),
    "a force or zero": ("y = max(F, 0)", {"F": -2 * kN}, ["y = max(F ; 0) = max(−2 kN ; 0) = 0 kN"]),
    "ratio": ("r = a / b", {"a": 800 * kN * m, "b": 1 * u.MN * m}, ["r = {a}/{b} = {800 kN·m}/{1 MN·m} = 0,8"]),
    "strain": ("e = s / E", {"s": 42 * MPa, "E": 210 * u.GPa}, ["e = {s}/{E} = {42 MPa}/{210 GPa} = 2 × 10^−4"]),
    "degrees": ("y = sin(t)", {"t": 30 * u.deg}, ["y = sin(t) = sin(30°) = 0,5"]),
    "radians": ("y = math.cos(t)", {"t": 1.0}, ["y = cos(t) = cos(1) = 0,5403"]),
    "an angle as a number": ("s = R * t", {"R": 1 * m, "t": 30 * u.deg}, ["s = R ⋅ t = 1 m × 0,5236 rad = 0,5236 m"]),
    "inverse": ("t = atan(x)", {"x": 1}, ["t = arctan(x) = arctan(1) = 45°"]),
    "unit in a formula": (
        "e = sqrt(235 * u.MPa / f)",
        {"f": 940 * MPa},
        ["e = √{{235 MPa}/{f}} = √{{235 MPa}/{940 MPa}} = 0,5"],
    ),
    "small difference": ("d = a - b", {"a": 1000 + 1 / 3, "b": 1000}, ["d = a − b = 1 000,333 − 1 000 = 0,3333"]),
    "cancellation": ("d = a + b - c", {"a": 0.1, "b": 0.2, "c": 0.3}, ["d = a + b − c = 0,1 + 0,2 − 0,3 = 0"]),
    "rounding up": ("n = ceil(a / b)", {"a": 1 * m, "b": 300 * mm}, ["n = ⌈{a}/{b}⌉ = ⌈{1 m}/{300 mm}⌉ = 4"]),
    "elementwise": (
        "y = 2 * x",
        {"x": np.array([1.0, 3.0]) * kN},
        ["y_0 = 2 ⋅ x_0 = 2 × 1 kN = 2 kN", "y_1 = 2 ⋅ x_1 = 2 × 3 kN = 6 kN"],
    ),
    "sum of products": (
        "S = sum(a * b for a, b in zip(F, z))",
        {"F": [1 * kN, 2 * kN], "z": np.array([3.0, 4.0]) * m},
        ["S = a_0 ⋅ z_0 + a_1 ⋅ z_1 = 1 kN × 3 m + 2 kN × 4 m = 11 kN·m"],
    ),
    "compound unit": (
        "P = m * 9.81 * u.m / u.s**2",
        {"m": 1000 * u.kg},
        ["P = m ⋅ 9,81 m/s^2 = 1 000 kg × 9,81 m/s^2 = 9,81 kN"],
    ),
    "period": ("T = sqrt(m / k)", {"m": 4 * u.t, "k": 1 * kN / m}, ["T = √{{m}/{k}} = √{{4 t}/{1 kN/m}} = 2 s"]),
    "to degrees": ("y = math.degrees(atan(x))", {"x": 1}, ["y = {arctan(x) ⋅ 180}/{π} = {arctan(1) × 180}/{π} = 45"]),
    "truth and labels": (
        "ok = x in (1, 2)\nword = 'a' if x > 1 else 'b'",
        {"x": 2},
        ["x = 2 ≠ 1", "x = 2 = 2", "ok = vrai", "x = 2 > 1", "word = a"],
    ),
    "swap": ("a, b = b + 1, a + 1", {"a": 1, "b": 5}, ["a = b + 1 = 5 + 1 = 6", "b = a + 1 = 1 + 1 = 2"]),
    "returned expression": ("return pi * r**2", {"r": 1}, ["f = π ⋅ r^2 = π × 1^2 = 3,142"]),
}


@pytest.mark.parametrize(("body", "arguments", "rows"), CASES.values(), ids=CASES)
def test_printed_rows(tmp_path, body, arguments, rows):
    assert run(tmp_path, body, **arguments)[1] == rows


@pytest.mark.parametrize(
    ("name", "shown"),
    [
        ("M_pl_Rd", "M_pl,Rd"),
        ("lambda_w", "λ_w"),
        ("lambda_bar_w", "bar(λ)_w"),
        ("Delta_sigma_p", "Δσ_p"),
        ("Delta_second_sigma_p", "Δ^″σ_p"),
        ("v_prime", "v^′"),
        ("k_tau", "k_τ"),
        ("gamma_M0", "γ_M0"),
    ],
)
def test_symbols(name, shown):
    assert linear(parse(symbol(name))) == shown


def test_subscripts_are_upright():
    assert symbol("M_pl_Rd") == r"M_{\mathrm{pl,Rd}}"


@pytest.mark.parametrize(
    ("body", "units", "forms", "expected"),
    [
        ("y = 0.3 * x**(2/3)", {"x": "MPa", "y": "MPa"}, [27 * MPa, 27e6 * u.Pa], 2.7 * MPa),
        ("y = 1 + sqrt(200 / x)", {"x": "mm"}, [800 * mm, 0.8 * m], 1.5),
        ("y = 0.6 + 0.06 * x", {"x": "MPa", "y": "MPa"}, [30 * MPa, 0.03 * u.GPa], 2.4 * MPa),
    ],
)
def test_empirical_formulas_give_one_result_in_any_unit(tmp_path, body, units, forms, expected):
    f = module(tmp_path, f"@calculation(empirical={units})\ndef f(x):\n    {body}\n    return y").f
    for x in forms:
        note = Note("Essai")
        assert [float(y / expected) for y in (f(x), note.calc(f, x))] == approx([1, 1])
        assert f"en {units['x']}" in outline(note).lines[-1].remark
    with pytest.raises(NoteError, match="empirique"):
        run(tmp_path, body, x=forms[0])
    with pytest.raises(NoteError, match="convertible"):
        f(30)


@pytest.mark.parametrize(("units", "body"), [({"x": "%"}, "y = 1 - x / 100"), ({"x": "deg"}, "y = cos(x)")])
def test_an_empirical_formula_never_rescales_in_silence(tmp_path, units, body):
    with pytest.raises(NoteError, match="empirical"):
        run(tmp_path, f"{body}\nreturn y", f"empirical={units}", x=70 if units["x"] == "%" else 70 * u.deg)


def test_a_callee_does_not_redefine_its_callers_symbols(tmp_path):
    source = "@calculation\ndef area(b):\n    A = b**2\n    return A\n@calculation\ndef f(b):\n    S = area(b) - area(b - 1)\n    return S"
    note = Note("Essai")
    note.calc(module(tmp_path, source).f, 3)
    assert printed(note) == [
        "A = b^2 = 3^2 = 9",
        "b_2 = b − 1 = 3 − 1 = 2",
        "A_2 = b_2^2 = 2^2 = 4",
        "S = A − A_2 = 9 − 4 = 5",
    ]


def test_calls_and_several_results(tmp_path):
    formulas = module(
        tmp_path,
        """
        @calculation("Rectangle", clause="Cours § 2")
        def rectangle(b, h):
            A = b * h
            p = 2 * (b + h)
            return A, p

        @calculation("Rayon")
        def radius(a):
            S, P = rectangle(a, 2 * a)
            r = S / P
            return r, S
        """,
    )
    note = Note("Essai")
    assert note.calc(formulas.radius, 3) == formulas.radius(3) == (1, 18)
    assert printed(note)[:2] == ["h = 2 ⋅ a = 2 × 3 = 6", "S = a ⋅ h = 3 × 6 = 18"]
    assert [str(line.clause) for line in outline(note).lines[2:]] == ["Cours § 2", "Cours § 2", "None"]


def test_a_handcalcs_function_only_changes_its_decorator(tmp_path):
    body = '"""Docstring."""\nfrom math import sqrt\nc = sqrt(a**2 + b**2)  # Hypoténuse\nreturn locals()'
    result, rows = run(tmp_path, body, a=3, b=4)
    assert (result["c"], rows) == (5, ["c = √{a^2 + b^2} = √{3^2 + 4^2} = 5"])


def test_an_operand_keeps_the_symbol_of_its_own_line_unless_two_would_share_it(tmp_path):
    formulas = module(
        tmp_path,
        "@calculation\ndef twice(x):\n    y = 2 * x\n    return y\n@calculation\ndef gap(a, b):\n    d = a - b\n    return d",
    )
    note = Note("Essai")
    first, second = (note.calc(formulas.twice, note.given(name, size)) for name, size in (("p", 1), ("q", 3)))
    note.calc(formulas.gap, second, first)
    assert printed(note) == ["y = 2 ⋅ p = 2 × 1 = 2", "y = 2 ⋅ q = 2 × 3 = 6", "d = a − b = 6 − 2 = 4"]
    assert [reference.value.id for reference in outline(note).lines[-1].references] == ["y~2", "y"]


def test_a_long_array_is_tabulated_with_its_largest_element_worked(tmp_path):
    note = Note("Essai")
    f = module(tmp_path, "@calculation\ndef f(x):\n    y = x * (8 - x)\n    return y").f
    assert list(note.calc(f, np.arange(9.0))) == [0, 7, 12, 15, 16, 15, 12, 7, 0]
    assert printed(note) == ["y_4 = x_4 ⋅ (8 − x_4) = 4 × (8 − 4) = 16"]
    assert outline(note).tables[-1].marked == 4


def test_tonnes_are_converted_in_print():
    note = Note("Essai")
    note.given("g", quantity("3,3 t/ml"))
    assert printed(note, data=True) == ["g = 3,3 tf/m = 32,36 kN/m"]


def test_a_datum_keeps_all_its_figures(tmp_path):
    assert run(tmp_path, "y = 2 * x", x=1.234567 * m)[1] == ["y = 2 ⋅ x = 2 × 1,234567 m = 2,469 m"]


def test_a_quantity_of_another_registry(tmp_path):
    assert run(tmp_path, "y = 2 * x", x=3 * pint.UnitRegistry().kN)[1] == ["y = 2 ⋅ x = 2 × 3 kN = 6 kN"]


@pytest.mark.parametrize(
    ("body", "line", "advice"),
    [
        ("y = 1\nfor k in range(3):\n    y += x", 5, "une boucle ne s'imprime pas. Écrivez sum"),
        ("y = math.gamma(x)", 4, "décorez-la par @calculation"),
        ("y = x % 2", 4, "Une formule emploie"),
        ("y = (x * u.m).magnitude", 4, "empirical"),
        ("y = 1\nz = y / (x - 3)", 5, "division par zéro"),
        ("y = sqrt(-x)", 4, "pas un nombre réel"),
        ("y = (-x) ** 0.5", 4, "pas un nombre réel"),
        ("y = x * u.m + 2 * u.kN", 4, r"pas homogènes \(kN et m|pas homogènes \(m et kN"),
        ("y = 1 if x * u.m > 2 else 0", 4, "pas homogènes"),
        ("y = 1 if x * u.deg > 30 else 0", 4, "en ° est comparée à un nombre sans unité"),
        ("y = math.floor(0.1 * x / 0.1 - 1e-15)", 4, "prenez floor dans"),
        ("y = z", 4, "« z » n'est pas défini"),
        ("assert x < 0, 'x négatif attendu'", 4, "x négatif attendu"),
    ],
)
def test_refusals_name_file_line_and_cure(tmp_path, body, line, advice):
    with pytest.raises(NoteError, match=rf"formules\.py, ligne {line} : .*({advice})"):
        run(tmp_path, body, x=3)
