import random

import pytest
from pint import DimensionalityError
from pytest import approx

from notes_engine import Note, u
from notes_engine.derivation import latex
from notes_engine.derivation.plain import plain
from notes_engine.derivation.readback import Mismatch, verify_comparison, verify_definition
from notes_engine.errors import ReadBackError
from notes_engine.quantities.registry import si
from tests.support import module, run


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (" - ", " + "),
        (r"\times", "+"),
        (r"\left(", ""),
        (r"\sqrt", ""),
        (r"\mathrm{mm}", r"\mathrm{m}"),
        ("300", "310"),
        (r"\cdot", "/"),
    ],
)
def test_a_corrupt_rendering_stops_the_build(tmp_path, monkeypatch, old, new):
    body, arguments = "y = sqrt(a * b) * 2 - (a + b)", {"a": 300 * u.mm, "b": 1.2 * u.m}
    assert run(tmp_path, body, **arguments)[1][0].endswith("= −300 mm")
    honest = latex.Writer.write
    monkeypatch.setattr(latex.Writer, "write", lambda self, expression: honest(self, expression).replace(old, new, 1))
    with pytest.raises(ReadBackError, match=r"ligne 4 : la ligne imprimée ne redonne pas"):
        run(tmp_path, body, **arguments)


@pytest.mark.parametrize(
    ("row", "operands", "result"),
    [
        (r"P = 90 \times 0{,}9 = 90", [], 90),
        (r"y = 1 + 1 = 2", [], 2.003),
        (r"y = 5 - -3 = 8", [], 8),
        (r"y = 2\ \mathrm{kN} = 2\ \mathrm{m}", [], 2 * u.m),
        (r"y = \href{0}{3\ \mathrm{m}}^{2} = 9\ \mathrm{m}^{2}", [3 * u.m], 9 * u.m**2),
        (r"y = \min\left(1 ; \href{0}{7}\right) = 1", [5], 1),
        (r"y = 0{,}001 = 0", [], 0),
    ],
)
def test_false_rows(row, operands, result):
    with pytest.raises(Mismatch):
        verify_definition(row, operands, result)


def test_a_comparison_must_hold_as_printed():
    verify_comparison("1{,}0004 > 1", [], 1.0004, 1)
    with pytest.raises(Mismatch):
        verify_comparison("1 > 1", [], 1.0004, 1)


_ANGULAR = ["cos(atan2(L, L) - t)", "tan(45 * u.deg - t / 7)", "(t - sin(t))", "(2 * t / pi)", "round(5.3 * cos(t))"]
_WHOLE = ["int(7.3 * sin(t))", "(9.1 * cos(t) // 2)", "ceil(3.7 * sin(t))"]
_FIRST_LINES = [
    "c = root(lambda x: x**3 - 2 * c**3, -2 * abs(c), 3 * abs(c))",
    "a, b = solve([[2, sin(t)], [-F, 3 * F]], [a, b * G])",
    *["pass"] * 8,
]
_TABLES = "table, row, W = {'A': {2: 0.7}, 'B': {2: -1.3}}, 'B', np.array([0.5, -2, 3])\n"


def _expression(rng, is_length, depth):
    """Homogeneous by construction: a length, or a pure number."""
    if depth == 0:
        return rng.choice(
            ["a", "b", "c", "(2.5 * u.cm)"] if is_length else ["k", "n", "3", "0.85", "-2", "pi", "sin(t)"]
        )
    forms = [
        "(S + S)",
        "(S - S)",
        "(S - S + S)",
        "(-S)",
        "abs(S)",
        "min(S, S)",
        "max(S, S, S)",
        "(S * N)",
        "(N * S / N)",
        "mean([S, S, S])",
        "clip(S, -abs(S), abs(S))",
        "sum(j * S for j in range(1, 3))",
        "interpolate(cos(t), [-1, 0.25, 1], [S, S, S])",
        "interpolate(sin(t), [1, 0, -1], [S, S, S])",
        "(table[row][2] * S)",
        "(sum(cumsum(W[::-1]) * W) * S)",
    ]
    forms += (
        ["sqrt(L**2 + L**2)", "(L**2 / L)", "cbrt(L**2 * L)", "integral(lambda x: x / a * cos(t), 0, b)"]
        if is_length
        else ["(L / L)", "N**2", "abs(N)**(2/3)", "(F * L / (G * L))", "(atan(N) / t)", *_ANGULAR, *_WHOLE]
    )
    pieces = {"S": is_length, "L": True, "N": False}
    return "".join(_expression(rng, pieces[c], rng.randrange(depth)) if c in pieces else c for c in rng.choice(forms))


@pytest.mark.parametrize("seed", range(6))
def test_random_expressions_print_what_python_computes(tmp_path, seed):
    rng = random.Random(seed)

    def size():
        return rng.choice([-1, 1]) * 10 ** rng.uniform(-4, 5)

    source = _TABLES + "".join(
        f"@calculation\ndef f{k}(a, b, c, k, n, t, F, G):\n    {rng.choice(_FIRST_LINES)}\n"
        f"    y = {_expression(rng, k % 2, 4)}\n    return y\n"
        for k in range(50)
    )
    formulas, compared = module(tmp_path, source), 0
    for k in range(50):
        f = getattr(formulas, f"f{k}")
        arguments = [size() * rng.choice([u.mm, u.cm, u.m]) for _ in range(3)]
        arguments += [size(), size(), rng.uniform(1, 80) * rng.choice([u.deg, u.rad])]
        arguments += [size() * rng.choice([u.N, u.kN, u.MN]) for _ in range(2)]
        try:
            expected = si(f(*arguments))
        except (ZeroDivisionError, DimensionalityError):  # pint trips on its own fractional exponents.
            continue
        result = Note("Essai", units=rng.choice(["batiment", "ponts"])).calc(f, *arguments)
        assert si(result) == approx(expected, rel=1e-6, abs=1e-9)
        assert plain(f.formula)(*map(si, arguments)) == approx(expected, rel=1e-6, abs=1e-9)
        compared += 1
    assert compared > 40
