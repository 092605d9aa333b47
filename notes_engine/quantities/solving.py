"""Roots, integrals, linear systems and interpolation, on numbers or quantities."""

from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from notes_engine.errors import NoteError, OutOfScope
from notes_engine.quantities.display import quantity_text
from notes_engine.quantities.foreign import own
from notes_engine.quantities.registry import NOISE, Quantity, Unit, at_most, is_quantity, si, si_factor, u

PRECISION = 1e-9
"""Of a residual against the largest term of its equation, and of an integral against that of the absolute value."""
MOST_UNKNOWNS = 8
_SAMPLES = 32
_MOST_PANELS = 2000
_NODES, _WEIGHTS = (array.tolist() for array in np.polynomial.legendre.leggauss(5))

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


def _dressed(size: float, unit: Unit) -> Quantity:
    return size if unit == u.dimensionless else Quantity(size / si_factor(unit), unit)


def _on_si(function: Function, unit: Unit) -> Callable[[float], float]:
    def evaluated(x: float) -> float:
        y = si(own(function(_dressed(x, unit))))
        if isinstance(y, bool | np.bool_) or np.ndim(y):
            raise NoteError("la fonction doit donner un seul nombre : pour a = b, écrivez « lambda x: a - b ».")
        if not np.isfinite(y):
            raise ArithmeticError(f"en {quantity_text(_dressed(x, unit))}")
        return float(y)

    return evaluated


def root(function: Function, low: Quantity, high: Quantity) -> Quantity:
    """The one value between `low` and `high` at which `function` changes sign."""
    low, high = own(low), own(high)
    unit = _unit([high, low], "les bornes")
    f, span = _on_si(function, unit), f"entre {quantity_text(low)} et {quantity_text(high)}"
    points = [(x, f(x)) for x in np.linspace(si(low), si(high), _SAMPLES + 1).tolist()]
    noise = 1e-14 * sorted(abs(y) for _, y in points)[_SAMPLES // 2]
    zeros = [x for x, y in points if abs(y) <= noise]
    crossings = [(a, b) for a, b in pairwise(points) if a[1] * b[1] < 0 and min(abs(a[1]), abs(b[1])) > noise]
    if not zeros and not crossings:
        raise OutOfScope(
            f"l'équation n'a pas de racine {span} : la fonction n'y change pas de signe. Revoyez les bornes."
        )
    if len(zeros) + len(crossings) > 1:
        raise NoteError(f"l'équation a plusieurs racines {span} : resserrez les bornes autour de celle qui convient.")
    if zeros:
        return _dressed(zeros[0], unit)
    (a, start), (b, _) = crossings[0]
    if a * b < 0 and f(0.0) == 0:
        return _dressed(0.0, unit)
    for _ in range(200):
        if (middle := (a + b) / 2) in (a, b):
            break
        a, b = (middle, b) if f(middle) * start > 0 else (a, middle)
    return _dressed(b, unit)


def _panel(f: Callable[[float], float], a: float, b: float) -> tuple[float, float]:
    """Gauss's five points: the integral, and that of the absolute value."""
    terms = [w * (b - a) / 2 * f((a + b) / 2 + x * (b - a) / 2) for x, w in zip(_NODES, _WEIGHTS, strict=True)]
    return sum(terms), sum(map(abs, terms))


def integral(function: Function, low: Quantity, high: Quantity) -> Quantity:
    """Each panel is halved until halving it changes nothing."""
    low, high = own(low), own(high)
    unit = _unit([high, low], "les bornes")
    f, edges = _on_si(function, unit), np.linspace(si(low), si(high), 8).tolist()
    pending = [(a, b, *_panel(f, a, b)) for a, b in pairwise(edges)]
    total, scale = 0.0, sum(panel[3] for panel in pending)
    for _ in range(_MOST_PANELS):
        a, b, whole, _ = pending.pop()
        halves = [(c, d, *_panel(f, c, d)) for c, d in pairwise((a, (a + b) / 2, b))]
        if abs(halves[0][2] + halves[1][2] - whole) <= PRECISION * scale / 1000:
            total += halves[0][2] + halves[1][2]
        else:
            pending += halves
        if not pending:
            sample = own(function(_dressed(edges[0] + (edges[1] - edges[0]) * 0.53, unit)))
            return _dressed(total if abs(total) > PRECISION * scale else 0.0, _unit([sample], "") * unit)
    raise NoteError("l'intégrale ne converge pas : vérifiez que la fonction reste bornée, ou découpez l'intervalle.")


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


def solve(matrix: Any, right: Any) -> list[Quantity]:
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
    return [_dressed(0.0 if noise else x, unit) for x, unit, noise in zip(found.tolist(), units, is_noise, strict=True)]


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
    raise OutOfScope(
        f"{quantity_text(x)} est hors du tableau, qui va de {quantity_text(xs[0])} à {quantity_text(xs[-1])} : il n'est "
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
