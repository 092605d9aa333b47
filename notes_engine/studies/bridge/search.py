"""Finds, for each check of each segment, the worst of all the pairs of M and V that the loads can form.

A check grows with M and with |V|, so the M of one case with the V of another bounds all the cases between them.
Whatever has a bound below the worst ratio so far is dropped, and the rest is halved down to single cases.
"""

import heapq
import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import count

from notes_engine.framework.cases import ALL_CHECKS, Selection, keep_worst
from notes_engine.framework.combinations import Combination, Variant
from notes_engine.framework.load_factor import with_load_factors
from notes_engine.framework.sweep import Outcomes
from notes_engine.note.checks import LoadFactor
from notes_engine.studies.bridge.analysis import Analysis
from notes_engine.studies.bridge.cases import BridgeCase, Situation
from notes_engine.studies.bridge.placings import Arc, Placings

Swept = Callable[[BridgeCase, Selection], Outcomes]
_ROUNDING = 1e-6
"""Forces are rounded to the newton, so that a smaller gain means nothing."""
_BY_M, _BY_V = {1: "M max", -1: "M min"}, {1: "V max", -1: "V min"}


@dataclass(frozen=True)
class _Side:
    """The cases of a situation that lean towards one extreme of M."""

    situation: Situation
    sign: int

    def corner(self, V_signs: Iterable[int] = (1, -1)) -> BridgeCase:
        """No real case: the extreme M with the extreme V."""
        extremes = self.situation.extremes
        case, V = extremes[_BY_M[self.sign]], max((extremes[_BY_V[sign]].V for sign in V_signs), key=abs)
        extra = Variant("", "", {"M_a": 0.0, "M": 0.0, "V": V - case.V})
        return replace(case, combination=Combination(case.combination.rule, (*case.combination.picks, (1.0, extra))))


class _Records:
    """The worst ratio of each check so far, within one part of the girder, and the cases that raised it."""

    def __init__(self, floor: float = _ROUNDING) -> None:
        """Only a ratio above `floor` counts."""
        self.floor = floor
        self.worst: Outcomes = {}
        self.holders: dict[str, BridgeCase] = {}

    def _excesses(self, checks: Outcomes) -> dict[str, float]:
        excesses = {}
        for title, outcome in checks.items():
            record = max(self.worst[title].severity, self.floor) if title in self.worst else self.floor
            if outcome.severity > record * (1 + _ROUNDING):
                excesses[title] = outcome.severity / record
        return excesses

    def excess(self, checks: Outcomes) -> float:
        return max(self._excesses(checks).values(), default=0)

    def beaten(self, checks: Outcomes) -> Selection:
        return Selection(frozenset(self._excesses(checks)))

    def enter(self, case: BridgeCase, checks: Outcomes) -> None:
        for title in self._excesses(checks):
            self.worst[title], self.holders[title] = checks[title], case


@dataclass(frozen=True)
class Survey:
    """The extreme cases of every station, then the worse pairs found; each criterion carries its load factor."""

    cases: Sequence[BridgeCase]
    outcomes: Sequence[Outcomes]

    def __iter__(self) -> Iterator[tuple[BridgeCase, Outcomes]]:
        return zip(self.cases, self.outcomes, strict=True)


class Search:
    def __init__(self, analysis: Analysis, situations: Sequence[Situation], swept: Swept) -> None:
        self.segments, self.placings = analysis.layout.segments, Placings(analysis)
        self.situations, self.swept = situations, swept
        self.cases: list[BridgeCase] = []
        self.outcomes: list[Outcomes] = []
        self.bounds: dict[_Side, Outcomes] = {}

    def _sweep(self, situation: Situation) -> None:
        """Its extreme cases and its two bounds, which are often the same combination."""
        known: dict[tuple[float, ...], Outcomes] = {}

        def swept(case: BridgeCase) -> Outcomes:
            key = case.M, case.V, case.combination.total("M_a")
            if key not in known:
                known[key] = self.swept(case, ALL_CHECKS)
            return known[key]

        for case in situation.cases:
            self.cases.append(case)
            self.outcomes.append(swept(case))
        for side in (_Side(situation, 1), _Side(situation, -1)):
            self.bounds[side] = swept(side.corner())

    def _halve(self, arcs: Iterable[Arc], bound: Outcomes, records: _Records, swept: Swept) -> None:
        """The most promising stretch first, so that the records soon rule out the others."""
        order = count()
        heap = [(-math.inf, next(order), arc, 0, len(arc.pairs) - 1, bound) for arc in arcs]
        while heap:
            *_, arc, first, last, bound = heapq.heappop(heap)
            if not (selection := records.beaten(bound)).titles:
                continue
            if first == last:
                records.enter(case := arc.case(first), swept(case, selection))
                continue
            middle = (first + last) // 2
            for start, end in ((first, middle), (middle + 1, last)):
                own = swept(arc.corner(start, end), selection)
                heapq.heappush(heap, (-records.excess(own), next(order), arc, start, end, own))

    def _explore(self, bounds: dict[_Side, Outcomes], records: _Records, swept: Swept) -> list[BridgeCase]:
        """The cases that beat the records."""
        for side in sorted(bounds, key=lambda side: -records.excess(bounds[side])):
            for V_sign in (1, -1):
                selection = records.beaten(bounds[side])
                if not selection.titles or V_sign * side.situation.extremes[_BY_V[V_sign]].V <= 0:
                    continue
                bound = swept(side.corner([V_sign]), selection)
                if records.beaten(bound).titles:
                    self._halve(self.placings.arcs(side.situation, (side.sign, V_sign)), bound, records, swept)
        return list({id(case): case for case in records.holders.values()}.values())

    def _add(self, cases: Iterable[BridgeCase]) -> None:
        for case in cases:
            namesakes = sum(
                (other.station, other.family, other.is_long_term) == (case.station, case.family, case.is_long_term)
                for other in self.cases
                if other.target.startswith(case.target)
            )
            self.cases.append(replace(case, target=f"{case.target} n° {namesakes + 1}") if namesakes else case)
            self.outcomes.append(self.swept(case, ALL_CHECKS))

    def _worst_pairs(self) -> None:
        records: dict[int, _Records] = defaultdict(_Records)
        for case, checks in zip(self.cases, self.outcomes, strict=True):
            keep_worst(records[self.segments[case.station.element]].worst, checks)
        for segment, own in records.items():
            bounds = {s: b for s, b in self.bounds.items() if self.segments[s.situation.station.element] == segment}
            self._add(self._explore(bounds, own, self.swept))

    def _factor(self, title: str, row: int, start: float) -> LoadFactor | None:
        """Of one case, searched from a factor under which it makes the check."""
        case = self.cases[row]

        def scaled(_: int, factor: float) -> Outcomes:
            return self.swept(case.scaled(start * factor), ALL_CHECKS)

        factor = with_load_factors([scaled(0, 1)], [case.name], scaled)[0][title].factor
        return factor and replace(factor, size=start * factor.size)

    def _least_factor(self, title: str, rows: Sequence[int]) -> LoadFactor:
        """The pair that reaches a criterion first, as the loads grow, need not be the worst under the loads given."""
        least, selection = LoadFactor(math.inf, ""), Selection(frozenset([title]))
        sides = [side for side, bound in self.bounds.items() if title in bound and bound[title].is_interaction]
        row, start = max(rows, key=lambda row: self.outcomes[row][title].severity), 1.0
        while (factor := self._factor(title, row, start)) and factor.size < least.size:
            least, start = factor, factor.size

            def swept(case: BridgeCase, selection: Selection, scale: float = start) -> Outcomes:
                return self.swept(case.scaled(scale), selection)

            bounds = {side: swept(side.corner(), selection) for side in sides}
            if not (found := self._explore(bounds, _Records(floor=1), swept)):
                break
            sides = [side for side in sides if title in bounds[side] and bounds[side][title].severity > 1]
            self._add(found)
            row = len(self.cases) - 1
        return least

    def run(self) -> Survey:
        for situation in self.situations:
            self._sweep(situation)
        self._worst_pairs()
        rows = defaultdict(list)
        for row, checks in enumerate(self.outcomes):
            for title, outcome in checks.items():
                if outcome.is_interaction and outcome.ratio is not None:
                    rows[title].append(row)
        factors = {title: self._least_factor(title, own) for title, own in rows.items()}
        outcomes = [
            {title: replace(o, factor=factors.get(title)) if o.is_interaction else o for title, o in checks.items()}
            for checks in self.outcomes
        ]
        return Survey(self.cases, outcomes)
