"""Roundings, sums, tables, equations and texts. Rows and values are by hand."""

import math

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from notes_engine import Note, NoteError, OutOfScope, calculation, functions, u
from notes_engine.note.outline import outline
from notes_engine.review.changes import Changes
from notes_engine.review.explain import explain
from tests.support import Results, module, printed, run

kN, mm, m, MPa = u.kN, u.mm, u.m, u.MPa
X = np.array([1.0, 2.0, 6.0])
K_MOD = {1: {"long terme": 0.7, "court terme": 0.9}, 3: {"long terme": 0.55, "court terme": 0.7}}

CASES = {
    "round": ("n = round(L / s)", {"L": 3.25 * m, "s": 200 * mm}, "arrondi({3,25 m}/{200 mm}) = 16"),
    "decimals": ("y = round(x, 2)", {"x": 1 / 3}, "arrondi(0,3333 ; 2) = 0,33"),
    "all its decimals": ("y = round(x, 2)", {"x": 1234.5678}, "= 1 234,57"),
    "a multiple of pi": ("w = 2 * pi * 1500 / 60\ny = sin(w * t)", {"t": 1.8}, "= 0"),
    "a near tie": ("y = round(x)", {"x": 2.5 - 1 / 3e5}, "arrondi(2,499997) = 2"),
    "in its unit": ("h = round(x.to('cm'))", {"x": 0.347 * m}, "arrondi({0,347 m}/{1 cm}) × 1 cm = 35 cm"),
    "a step": ("h = ceil(x / (5 * u.cm)) * 5 * u.cm", {"x": 0.312 * m}, "⌈{0,312 m}/{5 cm}⌉ × 5 cm = 35 cm"),
    "int": ("n = int(x)", {"x": -2.7}, "⌈−2,7⌉ = −2"),
    "floor division": ("n = L // s + 1", {"L": 1 * m, "s": 300 * mm}, "⌊{1 m}/{300 mm}⌋ + 1 = 4"),
    "atan2": ("a = atan2(y, x)", {"y": 1 * m, "x": -1000 * mm}, "atan_2(1 m ; −1 000 mm) = 135°"),
    "math.atan2": ("a = math.atan2(y, x)", {"y": -1, "x": 0}, "atan_2(−1 ; 0) = −1,571"),
    "mean": ("y = np.mean(x)", {"x": X * kN}, "{1 kN + 2 kN + 6 kN}/{3} = 3 kN"),
    "method": ("y = x.mean()", {"x": X}, "{1 + 2 + 6}/{3} = 3"),
    "clip": ("y = np.clip(x, 1, 2.5)", {"x": 3}, "min(max(3 ; 1) ; 2,5) = 2,5"),
    "cbrt": ("a = cbrt(V)", {"V": -8 * m**3}, "∛{−8 m^3} = −2 m"),
    "cumsum": ("N = np.cumsum(x)", {"x": X * kN}, "N_2 = x_0 + x_1 + x_2 = 1 kN + 2 kN + 6 kN = 9 kN"),
    "cumsum of products": ("N = 2 * cumsum(x * x)", {"x": X}, "2 × (1 × 1 + 2 × 2 + 6 × 6) = 82"),
    "from the top": ("N = cumsum(x[::-1])", {"x": X}, "N_2 = x_2 + x_1 + x_0 = 6 + 2 + 1 = 9"),
    "slices": ("y = sum(a * b for a, b in zip(x[1:], x[:n]))", {"x": X, "n": 2}, "x_2 ⋅ x_1 = 2 × 1 + 6 × 2 = 14"),
    "an envelope": ("y = np.max([x, 4 - x], axis=0)", {"x": X}, "max(6 ; 4 − 6) = 6"),
    "bars per metre": ("n = A_s / a", {"A_s": 5 * u.cm**2 / m, "a": 0.5 * u.cm**2}, "= 10 m^−1"),
    "a unit's root": (
        "v = K * R ** (2 / 3)",
        {"K": 70 * m ** (1 / 3) / u.s, "R": 8 * m},
        "m^{1/3}/s × (8 m)^{2/3} = 280 m/s",
    ),
    "dot": ("y = np.dot(x, x)", {"x": X}, "1 × 1 + 2 × 2 + 6 × 6 = 41"),
    "range": ("y = sum(k * p for k in range(1, n + 1))", {"p": 2, "n": 3}, "1 × 2 + 2 × 2 + 3 × 2 = 12"),
    "ranks": ("y = sum(x[i] / (i + 1) for i in range(len(x)))", {"x": X}, "{6}/{2 + 1} = 4"),
    "enumerate": ("y = sum(i * a for i, a in enumerate(x, 1))", {"x": X}, "1 × 1 + 2 × 2 + 3 × 6 = 23"),
    "two loops": ("y = sum(i * j for i in range(2, 4) for j in range(2, i + 1))", {}, "2 × 2 + 3 × 2 + 3 × 3 = 19"),
    "pairs": ("y = sum(F * z for F, z in loads)", {"loads": [(2 * kN, 1 * m), (3 * kN, 2 * m)]}, "= 8 kN·m"),
    "an array written out": ("y = np.array([1, 2]) * a", {"a": 3}, "y_1 = 2 ⋅ a = 2 × 3 = 6"),
    "interpolation": (
        "k = np.interp(r, [0.5, 1, 2], [0.45, 0.6, 0.7])",
        {"r": 1.4},
        "0,6 + {1,4 − 1}/{2 − 1} × (0,7 − 0,6) = 0,64",
    ),
    "on a row": ("k = interpolate(r, [3, 2, 1], [10, 20, 40])", {"r": 1}, "= 40"),
    "with units": ("k = interpolate(B, [1, 2] * u.m, [100 * u.kPa, 0.2 * u.MPa])", {"B": 1500 * mm}, "= 0,15 MPa"),
    "in an angle": ("k = interpolate(a, [25 * u.deg, 35 * u.deg], [10, 30])", {"a": 30 * u.deg}, "× (30 − 10) = 20"),
    "of an array": ("k = 2 * interpolate(x, xs, ys)", {"x": X, "xs": [0, 10], "ys": [0, 5]}, "= 6"),
    "a named list and a unit": ("k = interpolate(B, xs * u.m, [1, 3])", {"B": 1500 * mm, "xs": [1, 2]}, "= 2"),
    "both ways": (
        "k = interpolate(y, [0, 1], [interpolate(x, [0, 1], row) for row in G])",
        {"x": 0.5, "y": 0.25, "G": np.array([[1.0, 3], [5, 7]])},
        "= 3",
    ),
    "a root on a wide interval": ("y = 2 * root(lambda t: exp(t) - 5, 0, 100)", {}, "= 3,219"),
    "integral": (
        "F = integral(lambda z: g * z, 0, H)",
        {"g": 6 * kN / m**2, "H": 3 * m},
        "∫[0 ; 3 m](6 kN/m^2 × z)dz = 27 kN",
    ),
    "over an angle": ("y = integral(lambda t: sin(t), 0, a)", {"a": 90 * u.deg}, "∫[0 ; 1,571 rad](sin(t))dt = 1"),
    "a kink": ("y = integral(lambda x: abs(x - a), 0, 3)", {"a": 1}, "= 2,5"),
    "a quarter circle": ("y = 4 * integral(lambda x: sqrt(R**2 - x**2), 0, R)", {"R": 1 * m}, "= 3,142 m^2"),
    "a zero integral": ("y = integral(lambda x: x**3, -a, a)", {"a": 2}, "= 0"),
}


@pytest.mark.parametrize(("body", "arguments", "ending"), CASES.values(), ids=CASES)
def test_last_row(tmp_path, body, arguments, ending):
    assert run(tmp_path, body, **arguments)[1][-1].endswith(ending)


@pytest.mark.parametrize(
    ("body", "advice"),
    [
        ("y = round(x - 0.5)", "prenez round dans"),
        ("y = int(0.3 / 0.1)", "prenez floor dans"),
        ("y = x // 0.2", "prenez floor dans"),
        ("y = round(x * u.m)", r"round\(x / u.cm\)"),
        ("y = clip(x, 2, 1)", "borne basse"),
        ("y = atan2(0, 0)", "division par zéro"),
        ("y = sum(k for k in range(x / 2))", "entiers"),
        ("y = sum(k for k in range(5000))", "1000 au plus"),
        ("y = np.interp(x, [0, 1], [0, 1])", "pas extrapolé"),
        ("y = interpolate(x + 1e-5, [0, 3], [0, 1])", "3,00001 est hors"),
        ("y = int(x * u.m)", r"int\(x / u.cm\)"),
        ("y = np.max(np.array([x, 1]), 0)", "np.maximum"),
        ("y = np.sum(np.array([x, 1]), -1)", "un axe"),
        ("F = np.array([x, 1])\ny = np.mean([F, F])", "axis=0"),
        ("F = np.array([x, 1])\ny = F[2:]", "est vide"),
        ("w = 'non'\ny = 1 if w else 2", "tient pour vrai"),
        ("y = root(lambda t: t * (t - 0.01), 0, x)", "plusieurs racines"),
        ("y = root(lambda t: 1 / t - 1, 0, x)", "fini en 0 "),
        ("y = root(lambda t: t - x * u.m, 0, 5)", "unité des bornes"),
        ("y = integral(lambda t: 1 + max(0, 1 - abs(t - 20) / 0.1), 0, 20 * x)", "trop brusquement"),
        ("T = [1, 2, 3]\ny = integral(lambda t: T[int(t)], 0, 2.5)", "une seule formule"),
        ("y = np.interp(x, [4, 1], [0, 1])", "décroissantes"),
        ("y = interpolate(x, [0, 5, 4], [0, 1, 2])", "dans l'ordre"),
        ("y = interpolate(x, [0, 5], [0, 1, 2])", "autant d'abscisses"),
        ("y = interpolate(x * u.m, [1, 5], [0, 1])", "même dimension"),
        ("T = {1: 2, 2: 5}\ny = T[x]", "Choix possibles : 1, 2"),
        ("y = root(lambda t: t**2 + x, -5, 5)", "pas de racine"),
        ("y = root(lambda t: t**2 - x, -5, 5)", "plusieurs racines"),
        ("y = root(lambda t: 1 if t > 0.3 else -1, 0, x)", "saute"),
        ("y = root(lambda t: t == x, 0, 5)", "a - b"),
        ("y = root(sin, 1, 5)", "lambda x"),
        ("y = integral(lambda t: 1 if t > 1 else 0, 0, x)", "découpez"),
        ("y = integral(lambda t: 1 / t, 0, x)", "ne converge pas|pas un nombre"),
        ("a, b = solve([[1, 2], [2, 4]], [x, 1])", "solution unique"),
        ("a, b = solve([[1 * u.m, 2], [2, 4]], [x, 1])", "pas homogène"),
        ("a, b, c = solve([[1, 2], [2, 5]], [x, 1])", "2 inconnues"),
        ("y = max(lambda t: t)", "ne s'imprime pas"),
        ("w = 'a'\ny = 2 * w", "pas un nombre"),
        ("y = x or 2", "ne s'imprime pas"),
    ],
)
def test_refusals(tmp_path, body, advice):
    with pytest.raises(NoteError, match=rf"ligne \d : .*({advice})"):
        run(tmp_path, body, x=3)


def test_called_directly_the_functions_give_the_same():
    assert (functions.round(2.5), functions.round(-0.125, 2), round(3.25 * m / (200 * mm))) == (3, -0.13, 16)
    assert functions.interpolate(1.5 * m, [1, 2] * m, [10, 20]) == approx(15)
    assert functions.mean([1 * m, 3000 * mm]) == 2 * m and list(functions.cumsum([1, 2])) == [1, 3]
    assert functions.root(lambda x: x**2 - 2 * m**2, 0, 2 * m).m_as("m") == approx(math.sqrt(2), rel=1e-14)
    with pytest.raises(OutOfScope):
        functions.interpolate(3, [1, 2], [10, 20])
    assert functions.integral(lambda x: x * math.floor(x), 0, 3.7) == approx(1.5 + 5 + 1.5 * (3.7**2 - 9), rel=1e-8)
    unknowns = functions.solve([[1, 1], [1, -1]], [3, 1])
    assert 2 * unknowns + unknowns == approx([6, 3])


def test_columns_of_pandas_are_not_paired_against_their_labels(tmp_path):
    N, R = pd.Series([5.0, 1], index=[1, 2]), pd.Series([6.0, 2], index=[2, 1])
    with pytest.raises(NoteError, match="pas dans le même ordre"):
        run(tmp_path, "y = max(N / R)", N=N, R=R)
    with pytest.raises(NoteError, match="un rang, ou un numéro de ligne"):
        run(tmp_path, "M = 2 * N\ny = M[1]", N=N)
    assert run(tmp_path, "return max(N / R)", N=N, R=R.reindex(N.index))[0] == 2.5
    assert run(tmp_path, "return max(N.to_numpy() / R.to_numpy())", N=N, R=R)[0] == approx(5 / 6)


def test_a_masked_element_is_missing():
    assert not Note("Essai").check("Taux", np.ma.array([0.2, 0.3], mask=[False, True])).ok


def test_each_symbol_of_a_formula_has_its_line(tmp_path):
    rows = run(tmp_path, "y = T[a] * T[b]", T={1: 2, 2: 3}, a=1, b=2)[1]
    assert rows == ["T = 2", "T_bis = 3", "y = T ⋅ T_bis = 2 × 3 = 6"]
    rows = run(tmp_path, "K = [[2 * k, 0], [0, 3 * k]]\na, b = solve(K, [2, 3])", k=1)[1]
    assert [row.partition(" =")[0] for row in rows[:2]] == ["K_0,0", "K_1,1"] and "K_1,1 ⋅ b" in rows[-1]


def test_explain_keeps_the_brackets_of_a_power(tmp_path):
    note = Note("Essai")
    note.calc(module(tmp_path, "@calculation\ndef f(x, n):\n    y = x ** (n + 1) + (x**2) ** 3 + x ** (2 / 3)").f, 8, 1)
    assert "y = x^(n + 1) + (x^2)^3 + x^(2/3) = " in "".join(explain(Results(note).data, "y"))


@pytest.mark.parametrize(
    ("cell", "table"),
    [
        ("T[c][d]", K_MOD),
        ("T[c].get(d)", K_MOD),
        ("T[c, d]", {(c, d): k for c, row in K_MOD.items() for d, k in row.items()}),
        ("T[c][d]", pd.DataFrame(K_MOD)),
        ("T.loc[c, d]", pd.DataFrame(K_MOD).T),
    ],
)
def test_a_cell_is_printed_with_its_keys(tmp_path, cell, table):
    note = Note("Essai")
    f = module(tmp_path, f"@calculation\ndef f(T, c, d):\n    k_mod = {cell}\n    return k_mod").f
    assert note.calc(f, table, 3, note.given("duree", "long terme", "Durée")) == 0.55
    line = outline(note).lines[-1]
    assert (printed(note), line.remark) == (["k_mod = 0,55"], "Lu dans le tableau T pour c = 3 et d = « long terme »")
    assert [reference.value.name for reference in line.references] == ["c", "duree"]


def test_a_cell_within_a_formula_gets_its_own_line(tmp_path):
    table = np.array([[-1.8, -1.2], [-0.9, -0.8]])
    rows = run(tmp_path, "w = q * C[i, j - 1]", q=2 * u.kPa, C=table, i=1, j=1)[1]
    assert rows == ["C = −0,9", "w = q ⋅ C = 2 kPa × (−0,9) = −1,8 kPa"]


def test_a_table_written_in_the_calculation_and_a_row_of_it(tmp_path):
    body = "T = {'A': (1, 2 * u.m), 'B': (3, 4 * u.m)}\na, b = T[zone]\ny = a * b"
    assert run(tmp_path, body, zone="B")[1] == ["a = 3", "b = 4 m", "y = a ⋅ b = 3 × 4 m = 12 m"]


def test_an_interpolation_names_its_two_rows(tmp_path):
    note = Note("Essai")
    note.calc(module(tmp_path, "@calculation\ndef f(r):\n    k = np.interp(r, [0, 1, 2], [0, 0.6, 0.7])").f, 1.4)
    assert outline(note).lines[-1].remark == "Interpolation linéaire entre (1 ; 0,6) et (2 ; 0,7)"


def test_a_root_is_printed_with_its_equation_and_residual(tmp_path):
    """150 x² + 15 000 x − 6 000 000 = 0."""
    note = Note("Essai")
    source = (
        "@calculation\ndef f(b, A, d):\n    x = root(lambda x: b * x**2 / 2 - 15 * A * (d - x), 0, d)\n    return x"
    )
    x = note.calc(module(tmp_path, source).f, 300 * mm, 10 * u.cm**2, 400 * mm)
    assert x.m_as("mm") == approx(math.sqrt(42_500) - 50, rel=1e-12)
    assert printed(note) == [
        "x = 156,2 mm",
        "r_x = {b ⋅ x^2}/{2} − 15 ⋅ A ⋅ (d − x) = {300 mm × (156,2 mm)^2}/{2} − 15 × 10 cm^2 × (400 mm − 156,2 mm) ≈ 0 cm^3",
    ]
    told = "\n".join(explain(Results(note).data, "x"))
    assert "(b ⋅ x^2)/2 − 15 ⋅ A ⋅ (d − x) = 0" in told and "A = 10 cm^2" in told


def test_the_equation_of_a_root_may_call_a_calculation(tmp_path):
    source = """
        @calculation
        def force(x):
            F = 2 * x if x < 1 else x + 1
            return F

        @calculation
        def f(N):
            y = 2 * root(lambda x: force(x) - N, 0, 10)
            return y
        """
    note = Note("Essai")
    assert note.calc(module(tmp_path, source).f, 4.5) == approx(7)
    assert printed(note)[:3] == ["x = 3,5", "x = 3,5 ≥ 1", "F = x + 1 = 3,5 + 1 = 4,5"]


def test_a_linear_system_with_mixed_units(tmp_path):
    """A cantilever of EI = 1 000 kN·m² and L = 2 m under 3 kN: w = PL³/3EI, θ = PL²/2EI."""
    body = "w, t = solve([[12 * B / L**3, -6 * B / L**2], [-6 * B / L**2, 4 * B / L]], [P, 0])\nreturn w, t"
    (w, t), rows = run(tmp_path, body, B=1000 * kN * m**2, L=2 * m, P=3 * kN)
    assert (w.m_as("mm"), t) == approx((8, 0.006))
    assert rows[:2] == ["w = 8 mm", "t = 0,006"] and [row.rpartition("≈")[2] for row in rows[2:]] == [
        " 0 kN",
        " 0 kN·m",
    ]


def test_a_linear_system_from_arrays(tmp_path):
    body = "X = np.linalg.solve(K, F)\ny = max(abs(X)) + X[0]\nreturn y"
    y, rows = run(tmp_path, body, K=np.array([[2.0, 1.0], [1.0, 3.0]]), F=np.array([1.0, -7.0]))
    assert y == approx(5) and rows[:2] == ["X_0 = 2", "X_1 = −3"]


def test_texts_and_truths_are_printed_explained_and_compared(tmp_path):
    source = "@calculation\ndef f(N, sol):\n    ok = N <= 1 and sol != 'argile'\n    return 'OUI' if ok else 'NON'"
    f, results = module(tmp_path, source).f, []
    for soil in ("sable", "argile"):
        note = Note("Essai")
        word = note.calc(f, 1, note.given("sol", soil, "Nature du sol"))
        results.append(Results(note).data)
    assert word == "NON" and printed(note)[-2:] == ["ok = faux", "f = NON"]
    assert all(isinstance(value["value"], float) for value in results[0]["values"])
    assert "Nature du sol : sol = argile" in "\n".join(explain(results[1], "f"))
    assert "  sol : Nature du sol : « sable » → « argile »" in Changes(*results).report()
    assert results[0]["fingerprint"] != results[1]["fingerprint"]


def test_an_array_is_explained_and_compared_by_the_ranks_that_it_prints():
    results = []
    for last in (2.0, 3.0):
        note = Note("Essai")
        note.given("F", np.array([1, last]))
        results.append(Results(note).data)
    assert "F_0 = 1 ; F_1 = 3" in "".join(explain(results[1], "F"))
    assert "3 (rang 1)" in "".join(Changes(*results).report())


def test_a_method():
    class Section:
        def __init__(self, b):
            self.b = b

        @calculation("Aire")
        def area(self):
            A = self.b**2
            return A

        @calculation("Effort")
        def force(self, sigma):
            N = sigma * self.area()
            return N

    note, section = Note("Essai"), Section(100 * mm)
    assert note.calc(section.force, 2 * MPa) == section.force(2 * MPa) == 20 * kN
    assert printed(note) == ["A = b^2 = (100 mm)^2 = 10 000 mm^2", "N = σ ⋅ A = 2 MPa × 10 000 mm^2 = 20 kN"]
    assert note.calc(Section.area, section) == 1e4 * mm**2
