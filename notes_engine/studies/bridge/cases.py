"""The cases to check along the girder: at each station, the combinations that make M and V greatest and least."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

from notes_engine.codes.en1990 import bridge_combinations
from notes_engine.codes.en1990.bridge_combinations import ANNEX, VARIABLE
from notes_engine.framework.combinations import Combination, Effects, Rule, Term, Variant, governing
from notes_engine.framework.combining import Terms
from notes_engine.parts.composite.girder import Creep, Girder
from notes_engine.parts.composite.stresses import Loading, Phases, Stresses
from notes_engine.parts.materials.properties import (
    ConcreteProperties,
)
from notes_engine.quantities import kinds
from notes_engine.quantities.kinds import Moment
from notes_engine.quantities.numbers import significant
from notes_engine.quantities.registry import si
from notes_engine.studies.bridge.analysis import Analysis
from notes_engine.studies.bridge.keys import BridgeKeys
from notes_engine.studies.bridge.layout import Layout, Mask, Station

ULTIMATE, CHARACTERISTIC, FREQUENT = "ELU", "ELS caractéristique", "ELS fréquent"
CONSTRUCTION = "ELU en construction"
TARGETS = {"M max": {"M": 1, "M_a": 1}, "M min": {"M": -1, "M_a": -1}, "V max": {"V": 1}, "V min": {"V": -1}}
_ON_STEEL, _ON_COMPOSITE = {"M_a": "Moment sur la charpente seule"}, {"M": "Moment sur la section mixte"}
_PHASE_TARGETS = {
    "M max sur la charpente": {"M_a": 1, "M": 1e-6},
    "M min sur la charpente": {"M_a": -1, "M": -1e-6},
    "M max sur la section mixte": {"M_a": 1e-6, "M": 1},
    "M min sur la section mixte": {"M_a": -1e-6, "M": -1},
}


@dataclass(frozen=True)
class BridgeCase:
    family: str
    station: Station
    is_long_term: bool
    target: str
    combination: Combination
    scale: float = 1.0
    """What the actions were multiplied by, in the search for a load factor."""

    def scaled(self, factor: float) -> "BridgeCase":
        picks = tuple((factor * k, variant) for k, variant in self.combination.picks)
        return replace(self, combination=Combination(self.combination.rule, picks), scale=self.scale * factor)

    @property
    def name(self) -> str:
        place = f"x = {significant(round(self.station.x, 2), 5).text} m" + " à gauche" * self.station.end
        return f"{self.family}, {place}, {self.target}, {'long' if self.is_long_term else 'court'} terme"

    @cached_property
    def M(self) -> float:
        return self.combination.total("M") + self.combination.total("M_a")

    @cached_property
    def V(self) -> float:
        return self.combination.total("V")

    @property
    def is_hogging(self) -> bool:
        """It stretches the slab."""
        return min(self.M, self.combination.total("M")) < 0


@dataclass(frozen=True, eq=False)
class Situation:
    """One station at one age, under one family of combinations."""

    family: str
    station: Station
    is_long_term: bool
    rules: Sequence[Rule]
    effects: Effects

    def case(self, target: str, combination: Combination) -> BridgeCase:
        return BridgeCase(self.family, self.station, self.is_long_term, target, combination)

    def _aimed(self, targets: Mapping[str, Mapping[str, float]]) -> dict[str, BridgeCase]:
        return {name: self.case(name, governing(self.rules, self.effects, aim)) for name, aim in targets.items()}

    @cached_property
    def extremes(self) -> dict[str, BridgeCase]:
        return self._aimed(TARGETS)

    @property
    def cases(self) -> list[BridgeCase]:
        """A slab that bends the steel one way and the composite section the other is tried with both its factors."""
        cases = list(self.extremes.values())
        if self.family == ULTIMATE and any(v.forces["M_a"] * v.forces["M"] < 0 for v in self.effects.get("Gd", ())):
            for case in self._aimed(_PHASE_TARGETS).values():
                if all(case.combination != other.combination for other in cases):
                    cases.append(case)
        return cases


def _in_service(analysis: Analysis, families: Mapping[str, Sequence[Rule]]) -> Iterator[Situation]:
    for station in analysis.layout.stations:
        for is_long_term in (False, True):
            effects = analysis.effects(station, is_long_term)
            for family, rules in families.items():
                yield Situation(family, station, is_long_term, rules, effects)


def _in_construction(analysis: Analysis, rules: Sequence[Rule]) -> Iterator[Situation]:
    """Each stage is a variant of the slab's weight. Creep matters only once a pour is carried by another."""
    for is_long_term in (False, True) if len(analysis.bridge.betonnage) > 1 else (False,):
        stages = analysis.stages(is_long_term)
        for station in analysis.layout.stations:
            effects: dict[str, list[Variant]] = {}
            for diagram, is_bare in stages:
                if is_bare[station.element]:
                    effects.setdefault(diagram.action, []).append(diagram.at(station))
            yield Situation(CONSTRUCTION, station, is_long_term, rules, effects)


def situations(analysis: Analysis, families: Mapping[str, Sequence[Rule]]) -> list[Situation]:
    in_service = {family: rules for family, rules in families.items() if family != CONSTRUCTION}
    return [*_in_service(analysis, in_service), *_in_construction(analysis, families[CONSTRUCTION])]


def combination_name(combination: Combination) -> str:
    """That of its rule, unless every variable action was left out as favourable."""
    rule = combination.rule
    has_variable = any(isinstance(term, Term) and term.action in VARIABLE for term in rule.terms)
    if has_variable and not any(variant.action in VARIABLE for _, variant in combination.picks):
        return bridge_combinations.PERMANENT_ALONE
    return rule.name


def origin(bridge: BridgeKeys) -> str:
    """Of the force of each action, as the margin cites it."""
    return "Analyse globale ou effets donnés" if bridge.effets else "Analyse globale"


def loading(layout: Layout, girder: Girder, case: BridgeCase) -> Loading:
    context, bridge = girder.context, layout.bridge
    terms = Terms(context, case.combination, ANNEX, origin(bridge))
    creep_of = partial(layout.creep, is_long_term=case.is_long_term)
    title = "" if context.is_silent else f"Moment de calcul, combinaison « {combination_name(case.combination)} »"
    M_Ed = terms.total(_ON_STEEL | _ON_COMPOSITE, kinds.MOMENT, "M_Ed", title)

    def part(creep: Creep | None) -> Moment:
        name, title = (
            (f"M_c_{creep.tag}", f"Moment à long terme, {creep.name}") if creep else ("M_c_0", "Moment à court terme")
        )
        return terms.total(_ON_COMPOSITE, kinds.MOMENT, name, title, lambda variant: creep_of(variant.action) == creep)

    def parts() -> list[tuple[Creep | None, Moment]]:
        creeps = dict.fromkeys(creep_of(variant.action) for _, variant in case.combination.picks if variant.forces["M"])
        return [(creep, part(creep)) for creep in creeps]

    def shrinkage() -> tuple[Creep, float]:
        strain = girder.once(
            "strain", lambda: context.datum("epsilon_cs", bridge.charges, "retrait", "Retrait libre de la dalle")
        )
        return layout.creeps["S"], strain if case.scale == 1 else case.scale * strain

    def phases() -> Phases:
        M_a = terms.total(_ON_STEEL, kinds.MOMENT, "M_a", "Part du moment reprise par la charpente seule")
        M_c = terms.total(_ON_COMPOSITE, kinds.MOMENT, "M_c", "Part du moment reprise par la section mixte")
        return Phases(
            M_a,
            M_c,
            partial(terms.once, parts, parts),
            shrinkage if case.is_long_term and bridge.charges.retrait else None,
        )

    V_Ed = partial(terms.total, {"V": "Effort tranchant"}, kinds.FORCE, "V_Ed", "Effort tranchant de calcul")
    return Loading(
        M_Ed,
        partial(terms.once, "V_Ed", V_Ed),
        phases,
        None,
        layout.has_unequal_neighbour[layout.zones[case.station.element].span],
    )


def uncracked_slab_stresses(analysis: Analysis) -> list[float]:
    """At each station, the least stress on top of the slab under the characteristic combinations."""
    layout, rules, least = analysis.layout, bridge_combinations.characteristic(analysis.exists), []
    for station in layout.stations:
        girder, stresses = layout.analysed[station.element], []
        for is_long_term in (False, True):
            combination = governing(rules, analysis.effects(station, is_long_term), {"M": -1})
            phases = loading(
                layout, girder, BridgeCase(CHARACTERISTIC, station, is_long_term, "", combination)
            ).phases()
            stresses.append(Stresses(girder, phases, may_crack=False).concrete())
        least.append(min(stresses))
    return least


def cracked_elements(layout: Layout, stresses: Sequence[float], factor: float) -> Mask:
    """Those whose middle is stretched past `factor` times the tensile strength."""
    at_middles = np.interp(layout.middles, [station.x for station in layout.stations], stresses)
    return at_middles < -factor * np.array(
        [si(ConcreteProperties(layout.context, section.beton).f_ctm) for section in layout.sections]
    )
