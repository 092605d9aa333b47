"""The normal stresses of the uncracked section in one situation."""

from collections.abc import Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple, Self

from notes_engine.codes.bpel import sections as rules
from notes_engine.codes.bpel.actions import ULTIMATE
from notes_engine.framework import arithmetic
from notes_engine.framework.context import StatedOnce
from notes_engine.mechanics.layers import Elastic
from notes_engine.note.blocks import Grid
from notes_engine.quantities.kinds import Area, Force, Length, Moment, Stress
from notes_engine.quantities.registry import si
from notes_engine.studies.prestress.effects import Terms
from notes_engine.studies.prestress.section.cross_section import Section, Situation
from notes_engine.studies.prestress.section.properties import BEAM, FIBRE_ROWS, FIBRES, SLAB, Place, Resisting

_PERMANENT, _AT_REST, _LATER, _VARIABLE = "Permanent", "À vide", "Après hourdis", "Variable"
_ROWS = _PERMANENT, _AT_REST, _LATER, _VARIABLE, *FIBRE_ROWS.values()
_IN_SERVICE = Grid("", "", ("Moments, et contraintes en section non fissurée",), _ROWS)
_AT_FAILURE = Grid("", "", ("État à vide, d'où part la surtension des câbles",), _ROWS)
_NEAR_THE_CENTROID = 0.01
"""In metres. A section modulus has no meaning there."""


class Step(NamedTuple):
    """The permanent forces that one section takes, about its centroid."""

    N: Force
    M: Moment
    section: Resisting


def _in_row(section: Section, situation: Situation, row: str) -> AbstractContextManager[None]:
    grid = _AT_FAILURE if situation.family == ULTIMATE else _IN_SERVICE
    return section.sheet.cell(grid, row, grid.columns[0])


@dataclass(frozen=True)
class Stresses:
    """At ULS, they are those of the factored permanent loads, as in the guide."""

    section: Section
    situation: Situation
    P: Force
    M_n: Moment
    """Of the permanent loads and the prestress, about the centroid of the net section."""
    steps: tuple[Step, ...]
    """One; or that of the beam alone, then that of the beam with its slab."""
    variable: Terms
    _stated: StatedOnce = field(default_factory=StatedOnce)

    @classmethod
    def of(cls, section: Section, situation: Situation) -> Self:
        phase, level, calc = situation.phase, situation.level, section.sheet.calc
        permanent, variable = section.moments.worst(phase, situation.family, situation.side)
        P, M_P = section.prestress.on_net_section(phase, level)
        secondary = [(1.0, M) for M in section.moments.secondary(phase, level)]
        title = "Moment permanent, hyperstatique compris" if secondary else "Moment permanent"
        with _in_row(section, situation, _PERMANENT):
            M_G = section.moments.loads(phase).total("M_G", title, permanent + secondary)
        with _in_row(section, situation, _AT_REST):
            M_n = calc(arithmetic.total.named("M_n", "Moment à vide sur la section nette"), [M_G, M_P])
        net = section.properties.under_permanent_loads(phase.avant_hourdis)
        if phase.avant_hourdis or not section.keys.hourdis:
            return cls(section, situation, P, M_n, (Step(P, M_n, net),), variable)
        P_0, M_0 = section.moments.on_beam_alone(level, situation.side)
        beam = section.properties.under_permanent_loads(early=True)
        with _in_row(section, situation, _LATER):
            later = calc(rules.later_forces, P, M_n, P_0, M_0, beam.elastic.z_G, net.elastic.z_G)
        return cls(section, situation, P, M_n, (Step(P_0, M_0, beam), Step(*later, net)), variable)

    @property
    def is_staged(self) -> bool:
        return len(self.steps) > 1

    @property
    def net(self) -> Elastic:
        return self.steps[-1].section.elastic

    @property
    def fibres(self) -> Sequence[str]:
        return (*BEAM, *SLAB) if self.is_staged else BEAM

    @cached_property
    def M_Q(self) -> list[Moment]:
        """None or one."""
        if not self.variable:
            return []
        loads = self.section.moments.loads(self.situation.phase)
        with _in_row(self.section, self.situation, _VARIABLE):
            return [loads.total("M_Q", "Moment des actions variables", self.variable)]

    def _terms(
        self, *, in_slab: bool, is_loaded: bool
    ) -> tuple[list[Force], list[Area], list[Moment], list[Resisting]]:
        """Each force with its area, and each moment with its section."""
        steps = self.steps[-1:] if in_slab else self.steps
        moments, sections = [step.M for step in steps], [step.section for step in steps]
        if is_loaded and self.M_Q:
            moments += self.M_Q
            sections.append(self.section.properties.under_variable_loads(self.situation.phase))
        return [step.N for step in steps], [step.section.elastic.A for step in steps], moments, sections

    def at(self, z: Length, *, in_slab: bool = False, is_loaded: bool = True) -> Stress:
        """At any level, on a silent sheet."""
        forces, areas, moments, sections = self._terms(in_slab=in_slab, is_loaded=is_loaded)
        return self.section.sheet.calc(rules.normal_stress, z, forces, areas, moments, [s.elastic for s in sections])

    def _state(self, place: Place, name: str, title: str, *, is_loaded: bool) -> Stress:
        """By the section moduli at the faces, and wherever several moments act."""
        forces, areas, moments, sections = self._terms(in_slab=place.tag in SLAB, is_loaded=is_loaded)
        calc, elastic = self.section.sheet.calc, [s.elastic for s in sections]
        is_central = any(abs(si(place.z) - si(s.z_G)) < _NEAR_THE_CENTROID for s in elastic)
        with _in_row(self.section, self.situation, place.row):
            if is_central or not (place.is_face or len(moments) > 1):
                return calc(rules.normal_stress.named(name, title), place.z, forces, areas, moments, elastic)
            moduli = [self.section.properties.modulus(s, place) for s in sections]
            return calc(rules.fibre_stress.named(name, title), forces, areas, moments, moduli)

    def fibre(self, fibre: str) -> Stress:
        levels, face = self.section.keys.levels, fibre.removeprefix("e_")
        if abs(levels[fibre] - levels[face]) < 1e-9:
            fibre = face

        def state() -> Stress:
            place, title = self.section.properties.fibre(fibre), f"Contrainte {FIBRES[fibre]}"
            return self._state(place, f"sigma_{fibre}", title, is_loaded=True)

        return self._stated.once(fibre, state)

    def least(self, fibres: Sequence[str]) -> Stress:
        return min(map(self.fibre, fibres), key=si)

    def greatest(self, fibres: Sequence[str]) -> Stress:
        return max(map(self.fibre, fibres), key=si)

    def gain(self, rank: int) -> Stress:
        """Of a layer of cables, when the concrete beside it comes back to zero."""

        def state() -> Stress:
            k, place = rank + 1, self.section.properties.cable(rank)
            sigma = self._state(place, f"sigma_bp{k}", f"Contrainte à vide du béton au lit {k}", is_loaded=False)
            with _in_row(self.section, self.situation, place.row):
                return self.section.sheet.calc(rules.return_to_zero.named(f"Delta_prime_sigma_p{k}"), sigma)

        return self._stated.once(rank, state)
