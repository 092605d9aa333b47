"""A calculation gives what plain Python gives, whatever holds its tables. Values are by hand."""

import pytest
from pytest import approx

from notes_engine import Note, NoteError
from tests.support import module, printed

TABLES = """
import enum, dataclasses, pandas as pd

K = {"court": 0.9, "long": 0.7}
TABLES = [K, {"court": 5, "long": 7}]
NAMES = {1: "court", 2: "long"}
CURVE = {1: 10, 2: 30, 5: 60}
ROOF = pd.DataFrame({1: [1.0, 2, 3, 4], 2: [5.0, 6, 7, 8], 3: [9.0, 10, 11, 12]}, index=[-1, 0, 1, 3])
FLOORS = pd.Series([1.0, 2, 3], index=[2, 1, 0])
NESTED = pd.Series({(1, "court"): 4.0, (1, "long"): 6.0})
GRID = np.array([[1.0, 2], [3, 4]])
MATRICES = {"court": GRID, "long": 2 * GRID}
F, Z = np.array([10.0, 30, 20]), np.array([1.0, 3, 6])
Duration = enum.Enum("Duration", "SHORT LONG")

@dataclasses.dataclass
class Plate:
    b: float
    h: float

    @calculation
    def area(self):
        A = self.b * self.h
        return A

PLATES = [Plate(1, 2), Plate(3, 4)]
BY_NAME = dict(zip(K, PLATES))

@calculation
def word(t):
    return "court" if t > 1.5 else "long"

@calculation
def is_large(t):
    return t > 1.5

@calculation
def factor(key):
    k = K[key]
    return k
"""


def formulas(folder, bodies):
    """Functions f0, f1… of `d`, `n` and `x`, which return `y`."""
    sources = (f"\n@calculation\ndef f{k}(d, n, x):\n    {body}\n    return y\n" for k, body in enumerate(bodies))
    found = module(folder, TABLES + "".join(sources))
    return [getattr(found, f"f{k}") for k in range(len(bodies))]


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("y = sum(plate.area() for plate in PLATES)", 2 + 12),
        ("y = sum(root(lambda t: t - plate.b, 0, 10) for plate in PLATES)", 1 + 3),
        ("y = sum(table[d] for table in TABLES)", 0.9 + 5),
        ("T = TABLES[0]; a = 2 * T[d]; T = TABLES[1]; y = 2 * T[d]", 10),
        ("y = sum(i * f for i, f in enumerate(F, start=n))", 10 + 60 + 60),
        ("y = sum(i * g for i, g in enumerate(FLOORS))", 2 + 6),
        ("y = sum(key for key in CURVE)", 8),
        ("y = sum(K.values()) + sum(v for _, v in K.items()) + sum(K[e] for e in ('court', 'long'))", 4.8),
        ("y = interpolate(x, list(CURVE), CURVE.values())", 30),
        ("y = ROOF.loc[n - 2, 2]", 5),
        ("y = ROOF.iloc[n][2]", 6),
        ("y = ROOF.iloc[n, 2] + ROOF.iloc[-1, n]", 10 + 8),
        ("y = ROOF.loc[ROOF[1] == x, 3].iloc[0]", 10),
        ("y = ROOF[2].max()", 8),
        ("y = NESTED[n, d]", 4),
        ("y = GRID[[1, 0], 0][1]", 1),
        ("y = Z[np.argmax(F)] + F[F > 15][1]", 3 + 20),
        ("y = K[d[:5].lower()] + K.get('moyen', 2) + K.get(d, 2)", 3.8),
        ("y = 1 if is_large(x) and word(x) == d and n in range(3) and 'long' in K.keys() else 0", 1),
        ("y = Quantity(3, 'm') / u.m", 3),
        ("y = round(x / 3, ndigits=1) + np.clip(x, None, 1) + np.clip(x, 3, None)", 0.7 + 1 + 3),
        ("y = integral(lambda t: 1 / sqrt(t), 0, 2 * x)", 4),
        ("y = integral(lambda t: exp(-x * t), 0, 1000)", 0.5),
    ],
)
def test_values(tmp_path, body, expected):
    (f,) = formulas(tmp_path, [body])
    assert Note("Essai").calc(f, "court", 1, 2) == approx(expected)


@pytest.mark.parametrize(
    ("body", "rows"),
    [
        ("y = Duration.LONG", ["y = LONG"]),
        ("y = d.upper()", ["y = COURT"]),
        (
            "y = BY_NAME[d].b * BY_NAME[d].h",
            ["b_BY,NAME = 1", "h_BY,NAME = 2", "y = b_BY,NAME ⋅ h_BY,NAME = 1 × 2 = 2"],
        ),
        ("y = K['court' if x > 1 else 'long']", ["x = 2 > 1", "y = court_K = 0,9"]),
        ("y = root(lambda t: t - K[d], 0, 2)", ["K = 0,9", "y = 0,9", "r_y = y − K = 0,9 − 0,9 ≈ 0"]),
    ],
)
def test_rows(tmp_path, body, rows):
    note = Note("Essai")
    note.calc(*formulas(tmp_path, [body]), "court", 1, 2)
    assert printed(note) == rows


@pytest.mark.parametrize(
    ("body", "cure"),
    [
        ("y = [1, 2][n]", "Nommez d'abord ce tableau"),
        ("y = [2 * f for f in F]", r"np.array\("),
        ("from scipy.integrate import quad; y, _ = quad(lambda t: t, 0, x)", r"integral\(lambda"),
        ("from scipy.optimize import fsolve; y = fsolve(lambda t: t - x, 0)[0]", r"root\(lambda"),
    ],
)
def test_a_refusal_names_what_prints(tmp_path, body, cure):
    if "scipy" in body:
        pytest.importorskip("scipy")
    with pytest.raises(NoteError, match=cure):
        Note("Essai").calc(*formulas(tmp_path, [body]), "court", 1, 2)
