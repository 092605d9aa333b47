"""Roots, integrals, linear systems and interpolation, on numbers or quantities."""

import math
import operator
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise
from typing import Any

import numpy as np
import pint

from notes_engine.errors import NoteError, OutOfScope
from notes_engine.quantities.display import quantity_text
from notes_engine.quantities.foreign import own
from notes_engine.quantities.numbers import DIGITS
from notes_engine.quantities.registry import NOISE, Quantity, Unit, at_most, is_quantity, si, si_factor, u

PRECISION = 1e-9
"""Of a residual against the largest term of its equation, and of an integral against that of the absolute value."""
MOST_UNKNOWNS = 8
RULE_PANELS = 40
"""Of the fixed rule by which a workbook sums an integral."""
SAMPLES = 32
"""The steps between the points at which the sign of an equation is looked at."""
_MOST_HALVINGS = 2000
_GAUSS = list(zip(*(array.tolist() for array in np.polynomial.legendre.leggauss(5)), strict=True))
_LOBATTO = [
    (side * x, weight)
    for side in (-1, 1)
    for x, weight in [
        (1 - 1e-13, 1 / 15),
        *((math.sqrt(1 / 3 + 2 * r / 21), (14 - r) / 30) for r in (-math.sqrt(7), math.sqrt(7))),
    ]
]
"""Of the same degree, with a point just inside each edge."""

Function = Callable[[Quantity], Quantity]


def _has_unit(x: Quantity) -> bool:
    """A bare 0 goes with any."""
    return bool(is_quantity(x) or x != 0)


def _unit(values: Sequence[Quantity], what: str) -> Unit:
    """The one that they share."""
    units = [x.units if is_quantity(x) else u.dimensionless for x in values if _has_unit(x)]
    if len({unit.dimensionality for unit in units}) > 1:
        raise NoteError(f"{what} n'ont pas toutes la même dimension : vérifiez leurs unités.")
    return units[0] if units else u.dimensionless


def dressed(size: float, unit: Unit) -> Quantity:
    return size if unit == u.dimensionless else Quantity(size / si_factor(unit), unit)


def _on_si(function: Function, unit: Unit) -> Callable[[float], float]:
    def evaluated(x: float) -> float:
        try:
            y = si(own(function(dressed(x, unit))))
        except (ZeroDivisionError, OverflowError, FloatingPointError):
            y = math.nan
        except pint.DimensionalityError as error:
            if unit != u.dimensionless:
                raise
            raise NoteError(
                "les unités de la formule ne sont pas homogènes. Sa variable prend l'unité des bornes, qui n'en ont "
                "pas : s'il lui en faut une, écrivez par exemple 10 * u.m."
            ) from error
        if isinstance(y, bool | np.bool_) or np.ndim(y):
            raise NoteError("la fonction doit donner un seul nombre : pour a = b, écrivez « lambda x: a - b ».")
        if isinstance(y, complex) or not math.isfinite(y):
            raise NoteError(
                f"la fonction n'est pas un nombre réel fini en {quantity_text(dressed(x, unit))} : choisissez des "
                "bornes qui excluent ce point."
            )
        return float(y)

    return evaluated


def _bounds(low: Quantity, high: Quantity) -> tuple[float, float, Unit]:
    low, high = own(low), own(high)
    if any(np.ndim(si(end)) or not math.isfinite(si(end)) for end in (low, high)):
        raise NoteError("chaque borne doit être un seul nombre fini.")
    return float(si(low)), float(si(high)), _unit([high, low], "les bornes")


def _is_zero(ys: Sequence[float], rank: int) -> bool:
    """Beside its neighbours: an exponential is small, but not zero, over most of a wide interval."""
    return abs(ys[rank]) <= 1e-13 * min(abs(ys[k]) for k in (rank - 1, rank + 1) if 0 <= k < len(ys))


def _hides_another(f: Callable[[float], float], zero: float, neighbour: float) -> bool:
    """x (x − a) is 0 at the bound 0, and the root that is sought may lie before the next point."""
    return f(zero + 1e-6 * (neighbour - zero)) * f(neighbour) < 0


def root(function: Function, low: Quantity, high: Quantity) -> Quantity:
    """The one value between `low` and `high` at which `function` changes sign."""
    first, last, unit = _bounds(low, high)
    f, span = _on_si(function, unit), f"entre {quantity_text(own(low))} et {quantity_text(own(high))}"
    xs = np.linspace(first, last, SAMPLES + 1).tolist()
    ys = [f(x) for x in xs]
    zeros = [rank for rank in range(len(xs)) if _is_zero(ys, rank)]
    crossings = [k for k in range(SAMPLES) if ys[k] * ys[k + 1] < 0 and k not in zeros and k + 1 not in zeros]
    if not zeros and not crossings:
        raise OutOfScope(
            f"l'équation n'a pas de racine {span}, ou en a deux très voisines : la fonction ne change pas de signe aux "
            f"{len(xs)} points essayés. Revoyez les bornes."
        )
    sides = [(xs[rank], xs[k]) for rank in zeros for k in (rank - 1, rank + 1) if 0 <= k < len(xs)]
    if len(zeros) + len(crossings) > 1 or any(_hides_another(f, *side) for side in sides):
        raise NoteError(f"l'équation a plusieurs racines {span} : resserrez les bornes autour de celle qui convient.")
    if zeros:
        return dressed(xs[zeros[0]], unit)
    a, b, start = xs[crossings[0]], xs[crossings[0] + 1], ys[crossings[0]]
    if a * b < 0 and f(0.0) == 0:
        return dressed(0.0, unit)
    for _ in range(200):
        if (middle := (a + b) / 2) in (a, b):
            break
        a, b = (middle, b) if f(middle) * start > 0 else (a, middle)
    return dressed(b, unit)


def gauss_places(panels: int = RULE_PANELS) -> Iterator[tuple[float, float]]:
    """The points of a fixed rule between 0 and 1, and their weights. Its panels narrow towards the bounds."""
    for panel in range(panels):
        for x, weight in _GAUSS:
            s = (panel + (1 + x) / 2) / panels
            yield s * s * (3 - 2 * s), 3 * s * (1 - s) * weight / panels


def summed(f: Callable[[float], float], low: float, high: float, panels: int) -> tuple[float, float]:
    """The integral and that of the absolute value. Each panel is halved until halving it changes nothing."""
    edges = [low + s * s * (3 - 2 * s) * (high - low) for s in np.linspace(0, 1, panels + 1).tolist()]

    def worked(a: float, b: float) -> tuple[float, float, float, float]:
        """Gauss's points would miss a jump near an edge; Lobatto's would hit a pole on a bound."""
        rule = _GAUSS if a == edges[0] or b == edges[-1] else _LOBATTO
        terms = [weight * (b - a) / 2 * f((a + b) / 2 + x * (b - a) / 2) for x, weight in rule]
        return a, b, sum(terms), sum(map(abs, terms))

    pending = [worked(a, b) for a, b in pairwise(edges)]
    total, scale = 0.0, sum(panel[3] for panel in pending)
    for _ in range(panels + _MOST_HALVINGS):
        a, b, whole, size = pending.pop()
        halves = worked(a, (a + b) / 2), worked((a + b) / 2, b)
        scale += halves[0][3] + halves[1][3] - size  # The first points may have missed most of a peak.
        if abs(halves[0][2] + halves[1][2] - whole) <= PRECISION * scale / 1000:
            total += halves[0][2] + halves[1][2]
        else:
            pending += halves
            pending.sort(key=lambda panel: panel[3])
        if not pending:
            return total if abs(total) > PRECISION * scale else 0.0, scale
    raise NoteError("l'intégrale ne converge pas : vérifiez que la fonction reste bornée, ou découpez l'intervalle.")


def integral(function: Function, low: Quantity, high: Quantity) -> Quantity:
    """From a hundred points at first, since each costs pint's arithmetic. A note looks at thirty times more."""
    first, last, unit = _bounds(low, high)
    total, _ = summed(_on_si(function, unit), first, last, 7)
    sample = own(function(dressed(first + 0.4713 * (last - first), unit)))
    return dressed(total, _unit([sample], "") * unit)


class Unknowns(list[Any]):
    """The solution of a linear system: a list, since each may have its own unit, that computes like an array."""

    def _each(self, operation: Callable[[Any, Any], Any], other: Any) -> Any:
        is_many = isinstance(other, list | tuple) or np.ndim(getattr(other, "magnitude", other))
        others = other if is_many else [other] * len(self)
        return Unknowns(operation(x, y) for x, y in zip(self, others, strict=True))

    def __mul__(self, other: Any) -> Any:
        return self._each(operator.mul, other)

    def __truediv__(self, other: Any) -> Any:
        return self._each(operator.truediv, other)

    def __add__(self, other: Any) -> Any:
        return self._each(operator.add, other)

    def __sub__(self, other: Any) -> Any:
        return self._each(operator.sub, other)

    def __neg__(self) -> Any:
        return self * -1

    def __abs__(self) -> Any:
        return Unknowns(map(abs, self))

    __rmul__ = __imul__ = __mul__
    __radd__ = __iadd__ = __add__


def _unknowns_units(matrix: list[list[Quantity]], right: list[Quantity]) -> list[Unit]:
    """Each equation passes its unit on to its unknowns, and they to the other equations."""
    size = len(right)
    equations = {i: _unit([x], "") for i, x in enumerate(right) if _has_unit(x)}
    unknowns: dict[int, Unit] = {}
    terms = [(i, j, _unit([x], "")) for i, row in enumerate(matrix) for j, x in enumerate(row) if _has_unit(x)]
    for i, j, unit in terms * (2 * size):
        if i in equations and j not in unknowns:
            unknowns[j] = equations[i] / unit
        elif j in unknowns and i not in equations:
            equations[i] = unknowns[j] * unit
        elif i in equations and (unknowns[j] * unit).dimensionality != equations[i].dimensionality:
            raise NoteError(f"l'équation {i + 1} du système n'est pas homogène : vérifiez ses unités.")
    return [unknowns.get(j, u.dimensionless) for j in range(size)]


def solve(matrix: Any, right: Any) -> Unknowns:
    """The unknowns of `matrix · x = right`. Each term may have a unit of its own."""
    rows, right = [[own(x) for x in row] for row in own(matrix)], [own(x) for x in own(right)]
    if not 0 < len(right) <= MOST_UNKNOWNS or {len(rows), *map(len, rows)} != {len(right)}:
        raise NoteError(
            f"un système a autant de lignes et de colonnes que de seconds membres, et {MOST_UNKNOWNS} inconnues au plus."
        )
    units, numbers = _unknowns_units(rows, right), np.array([[si(x) for x in row] for row in rows], dtype=float)
    scaled = numbers
    for axis in (1, 0):  # The units of the terms must not make a sound system look singular.
        scaled = scaled / np.maximum(np.abs(scaled).max(axis, keepdims=True), 1e-300)
    if np.linalg.svd(scaled, compute_uv=False)[-1] < 1e-10:
        raise NoteError("le système n'a pas de solution unique : une équation manque, ou découle des autres.")
    found = np.linalg.solve(numbers, np.array([si(x) for x in right], dtype=float))
    terms = np.abs(numbers * found)
    is_noise = (terms <= 1e-13 * terms.max(axis=1, keepdims=True)).all(axis=0)
    return Unknowns(map(dressed, np.where(is_noise, 0.0, found).tolist(), units))


def segment(x: Quantity, xs: Sequence[Quantity], count: int) -> int:
    """The rank of the row after which `x` stands, in a table of `count` ordinates. It never extrapolates."""
    if len(xs) != count or count < 2:
        raise NoteError("une interpolation demande autant d'abscisses que d'ordonnées, et deux au moins.")
    _unit([x, *xs], "la valeur cherchée et les abscisses")
    steps = np.diff([si(point) for point in xs])
    if not ((steps > 0).all() or (steps < 0).all()):
        raise NoteError("les abscisses d'une interpolation doivent être rangées dans l'ordre, sans doublon.")
    for rank, ends in enumerate(pairwise(xs)):
        low, high = sorted(ends, key=si)
        if (at_most(low, x) and at_most(x, high)) or abs(si(x) - si(ends[0])) <= NOISE * abs(steps[rank]):
            return rank
    is_near = any(abs(si(x) - si(end)) < 1e-3 * abs(si(end)) for end in (xs[0], xs[-1]))
    sought, first, last = (quantity_text(point, 10 if is_near else DIGITS) for point in (x, xs[0], xs[-1]))
    raise OutOfScope(
        f"{sought} est hors du tableau, qui va de {first} à {last} : il n'est "
        "pas extrapolé. Complétez le tableau, ou bornez la valeur par clip(x, mini, maxi) si la règle le permet."
    )


def interpolate(x: Quantity, xs: Any, ys: Any) -> Quantity:
    """Linear, between the two rows that frame `x`."""
    x, xs, ys = own(x), [own(point) for point in own(xs)], [own(point) for point in own(ys)]
    if np.ndim(si(x)):
        results = [interpolate(each, xs, ys) for each in x]
        return own(np.array(results)) if not is_quantity(results[0]) else Quantity.from_list(results)
    k = segment(x, xs, len(ys))
    return ys[k] + (si(x) - si(xs[k])) / (si(xs[k + 1]) - si(xs[k])) * (ys[k + 1] - ys[k])
