"""The factor on a case's forces that brings an interaction criterion to 1.

A criterion is not proportional to the forces: 0.54 may stand at 94 % of the failure load, and 0.99 at half of it.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache, partial

from notes_engine.framework.sweep import Outcomes
from notes_engine.note.checks import LoadFactor

Scaled = Callable[[int, float], Outcomes]
"""The checks of a case, by its rank, with all its forces multiplied by a factor."""

_PRECISION = 1e-7
_LARGEST = 1e6
_MOST_SECANTS = 12


def _excess(scaled: Scaled, title: str, row: int, factor: float) -> float:
    """By how much the criterion passes 1. Under greater forces it may give way to other checks, as the class changes:
    they then stand for it."""
    outcomes = scaled(row, factor)
    if title in outcomes:
        return outcomes[title].severity - 1
    return max((outcome.severity for outcome in outcomes.values() if factor > 1), default=0.0) - 1


def _crosses(excess: Callable[[float], float], factor: float) -> bool:
    """A criterion may rest at 1 over a range of forces, of which only the end counts."""
    return excess(factor * (1 - _PRECISION)) < 0 < excess(factor * (1 + _PRECISION))


def _threshold(excess: Callable[[float], float]) -> float:
    """The factor beyond which the criterion exceeds 1. It is 1 or more if and only if the case passes.

    Secants find it in a few runs where the criterion is smooth; halving takes over at a step.
    """
    low, high = (0.0, 1.0) if excess(1.0) > 0 else (1.0, 2.0)
    while excess(high) <= 0:
        if high > _LARGEST:
            return math.inf
        low, high = high, 2 * high
    tried = [(low, excess(low) if low else -1.0), (high, excess(high))]
    while high - low > _PRECISION * high and high > 1 / _LARGEST:
        (a, at_a), (b, at_b) = tried[-2:]
        secant = b - at_b * (b - a) / (at_b - at_a) if at_a != at_b and len(tried) < _MOST_SECANTS else math.nan
        factor = secant if low < secant < high else (low + high) / 2
        found = excess(factor)
        if abs(found) < _PRECISION / 10 and _crosses(excess, factor):
            return factor
        tried.append((factor, found))
        low, high = (low, factor) if found > 0 else (factor, high)
    return low


def with_load_factors(outcomes: Sequence[Outcomes], names: Sequence[str], scaled: Scaled) -> list[Outcomes]:
    """The same outcomes, in which each interaction criterion carries its least factor over all the cases.

    A case is searched only if it fails under the least factor so far, which costs the others one run each.
    """
    scaled, factors = cache(scaled), dict[str, LoadFactor]()
    titles = (title for checks in outcomes for title, outcome in checks.items() if outcome.is_interaction)
    for title in dict.fromkeys(titles):
        rows = [row for row, checks in enumerate(outcomes) if title in checks and checks[title].ratio is not None]
        least = LoadFactor(math.inf, "")
        for row in sorted(rows, key=lambda row: -outcomes[row][title].severity):
            excess = partial(_excess, scaled, title, row)
            is_nearer = least.size == math.inf or excess(least.size * (1 - _PRECISION)) > 0
            if is_nearer and (size := _threshold(excess)) < least.size:
                least = LoadFactor(size, names[row])
        factors[title] = least
    return [
        {title: replace(o, factor=factors[title]) if o.is_interaction else o for title, o in checks.items()}
        for checks in outcomes
    ]
