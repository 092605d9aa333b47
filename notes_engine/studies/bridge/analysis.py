"""The global analysis of the girder: the effect of each action, first with an uncracked slab, then cracked."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

import numpy as np

from notes_engine.codes.en1990.bridge_combinations import PERMANENT, VARIABLE
from notes_engine.codes.en1993 import steel_grades
from notes_engine.framework.combinations import Variant
from notes_engine.framework.context import StatedOnce
from notes_engine.mechanics.beam import Beam, Envelope, Forces, Passage
from notes_engine.mechanics.geometry import Array
from notes_engine.parts.composite.elastic import Creep
from notes_engine.parts.composite.girder import Girder
from notes_engine.quantities.registry import si
from notes_engine.studies.bridge import given
from notes_engine.studies.bridge.diagrams import Diagram
from notes_engine.studies.bridge.layout import Layout, Mask, Station, slab_weight, steel_weight
from notes_engine.studies.bridge.names import support_names

AXLE_SPACING = 1.2
THERMAL_EXPANSION = 1e-5
_E = si(steel_grades.E)
_NAMES = PERMANENT | VARIABLE


def _weight(action: str, label: str, beam: Beam, q: Array | float) -> Diagram:
    loads = np.broadcast_to(q, beam.EI.shape)
    return Diagram(action, label, beam.distributed(loads), lift=loads @ np.maximum(-beam.reactions(beam.patches.V), 0))


class Analysis(StatedOnce):
    def __init__(self, layout: Layout, cracked: Mask) -> None:
        """`cracked` are the elements whose slab counts by its bars alone."""
        super().__init__()
        self.layout, self.cracked, self.bridge, self.loads = layout, cracked, layout.bridge, layout.bridge.charges

    def _beam(self, creep: Creep | None, cast: Mask | bool = True) -> Beam:
        each = self.layout.each
        steel, cracked = each(lambda girder: girder.elastic.steel.I), each(lambda girder: girder.elastic.cracked.I)
        composite = np.where(self.cracked, cracked, each(lambda girder: girder.elastic.uncracked(creep)[0].I))
        return Beam(self.bridge.spans, self.layout.nodes, _E * np.where(cast, composite, steel))

    @cached_property
    def beam(self) -> Beam:
        """Under the variable actions."""
        return self._beam(None)

    def _pouring(self, creep: Creep | None) -> Iterator[tuple[Diagram, Mask]]:
        layout, bridge = self.layout, self.bridge
        weights = np.array([slab_weight(section) for section in layout.sections])
        cast = np.zeros(len(layout.middles), bool)
        M_a, lift = np.zeros((len(cast), 2)), np.zeros(len(bridge.supports))
        total = Forces(M_a, M_a)
        for rank, (start, end) in enumerate([(si(p.debut), si(p.fin)) for p in bridge.betonnage] or [(0, np.inf)], 1):
            fresh = (start < layout.middles) & (layout.middles < end)
            label = f"{_NAMES['Gd']}, au coulage du plot {rank}" if rank < len(bridge.betonnage) else _NAMES["Gd"]
            pour = _weight("Gd", label, self._beam(creep, cast), weights * fresh)
            assert pour.lift is not None
            total, M_a, lift = total + pour.forces, M_a + pour.forces.M * ~cast[:, None], lift + pour.lift
            yield Diagram("Gd", label, total, M_a, lift), ~cast
            cast = cast | fresh

    def _pours(self, creep: Creep | None) -> list[tuple[Diagram, Mask]]:
        """The slab's weight up to each pour, and the elements that are still bare steel when it is cast.

        Each pour is carried by the steel and by the pours before it.
        """
        return self.once(("pours", creep), lambda: list(self._pouring(creep)))

    @cached_property
    def _steel_weight(self) -> Diagram:
        q = self.layout.each(steel_weight) + si(self.loads.contreventement)
        diagram = _weight("Ga", _NAMES["Ga"], self._beam(None, False), q)
        return replace(diagram, M_a=diagram.forces.M)

    def stages(self, is_long_term: bool) -> list[tuple[Diagram, Mask]]:
        """The weights during construction, each with the elements that carry it as bare steel."""
        count = len(self.layout.middles)
        nothing, everywhere = Forces(np.zeros((count, 2)), np.zeros((count, 2))), np.ones(count, bool)
        stages = [(Diagram("Gd", "avant le bétonnage", nothing), everywhere)]
        whole = ("Ga",) if self.loads.poids_propre else ("Ga", "Gd")
        stages += [(diagram, everywhere) for diagram in self.diagrams[is_long_term] if diagram.action in whole]
        if self.loads.poids_propre:
            stages += self._pours(self.layout.creep("Gd", is_long_term))
        return stages

    def _shrinkage(self, strain: float) -> Diagram:
        creep = self.layout.creeps["S"]

        def curvature(girder: Girder) -> float:
            section = girder.elastic.uncracked(creep)[0]
            return girder.elastic.shrinkage_force(creep, si(strain)) * (girder.slab.z - section.z_G) / (_E * section.I)

        return Diagram(
            "S",
            "retrait, effet hyperstatique",
            self._beam(creep).curvature(self.layout.each(curvature) * ~self.cracked),
        )

    def _permanent(self, is_long_term: bool) -> Iterator[Diagram]:
        loads, creep = self.loads, self.layout.creep("Gs", is_long_term)
        if loads.poids_propre:
            yield self._steel_weight
            yield self._pours(creep)[-1][0]
        if loads.superstructures_max:
            beam = self._beam(creep)
            for load, label in ((loads.superstructures_max, "maximales"), (loads.superstructures_min, "minimales")):
                yield _weight("Gs", f"superstructures {label}", beam, si(load))
        if loads.retrait and is_long_term:
            yield self._shrinkage(loads.retrait)
        if loads.tassement:
            beam = self._beam(self.layout.creep("D", is_long_term))
            each = np.eye(len(beam.supports)) * si(loads.tassement)
            for support, depths in zip(support_names(self.bridge), each, strict=True):
                yield Diagram("D", f"tassement de {support}", beam.settlement(depths))

    @cached_property
    def tandem(self) -> Passage | None:
        if self.loads.essieu is None:
            return None
        return self.beam.passing([(0, si(self.loads.essieu)), (AXLE_SPACING, si(self.loads.essieu))])

    @cached_property
    def spread(self) -> dict[str, float]:
        """The variable loads that may stand on any elements, by action."""
        loads = {"UDL": self.loads.udl, "qf": self.loads.trottoir, "qfc": self.loads.trottoir_combinaison}
        return {action: si(load) for action, load in loads.items() if load}

    @staticmethod
    def _extremes(action: str, envelope: Envelope) -> Iterator[Diagram]:
        for forces in (envelope.M_max, envelope.M_min, envelope.V_max, envelope.V_min):
            yield Diagram(action, _NAMES[action], forces)

    @cached_property
    def _at_any_age(self) -> list[Diagram]:
        loads, beam, diagrams = self.loads, self.beam, list[Diagram]()
        if self.tandem:
            diagrams += self._extremes("TS", self.tandem.envelope)
        for action, q in self.spread.items():
            diagrams += self._extremes(action, beam.patterned(q))
        for gradient, sign, label in ((loads.gradient_positif, -1, "positif"), (loads.gradient_negatif, 1, "négatif")):
            if gradient:
                free = sign * THERMAL_EXPANSION * si(gradient) / self.layout.each(lambda girder: girder.h)
                diagrams.append(Diagram("T", f"gradient thermique {label}", beam.curvature(free)))
        return [*diagrams, *given.diagrams(self.layout)]

    @cached_property
    def diagrams(self) -> dict[bool, list[Diagram]]:
        """At opening and, with creep and shrinkage, at long term."""
        return {is_long_term: [*self._permanent(is_long_term), *self._at_any_age] for is_long_term in (False, True)}

    def exists(self, action: str) -> bool:
        return any(diagram.action == action for diagram in self.diagrams[True])

    def effects(self, station: Station, is_long_term: bool) -> dict[str, list[Variant]]:
        effects: dict[str, list[Variant]] = {}
        for diagram in self.diagrams[is_long_term]:
            effects.setdefault(diagram.action, []).append(diagram.at(station))
        return effects
