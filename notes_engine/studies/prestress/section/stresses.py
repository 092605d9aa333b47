"""The normal stresses of the uncracked section in one situation."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple, Self

from notes_engine.codes.bpel import sections as rules
from notes_engine.framework import arithmetic
from notes_engine.framework.context import StatedOnce
from notes_engine.mechanics.layers import Elastic
from notes_engine.note.blocks import Grid
from notes_engine.quantities.kinds import Area, Force, Length, Moment, Stress
from notes_engine.quantities.registry import si
from notes_engine.studies.prestress.effects import Terms
from notes_engine.studies.prestress.section.cross_section import Section, Situation
from notes_engine.studies.prestress.section.properties import FIBRE_ROWS, FIBRES, Place, Resisting

BEAM, SLAB, COVER = ("inf", "sup"), ("h_inf", "h_sup"), ("e_inf", "e_sup")
_FIBRE_GRID = Grid("", "Fibre", ("Contrainte en section non fissurée",), tuple(FIBRE_ROWS.values()))
_CABLE_GRID = Grid("", "Câbles", ("Contrainte du béton à vide", "Surtension au retour à zéro"))
_NEAR_THE_CENTROID = 0.01
"""In metres. A section modulus has no meaning there."""


class Step(NamedTuple):
    """The permanent forces that one section takes, about its centroid."""

    N: Force
    M: Moment
    section: Resisting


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
        M_G = section.moments.loads(phase).total("M_G", title, permanent + secondary)
        M_n = calc(arithmetic.total.named("M_n", "Moment à vide sur la section nette"), [M_G, M_P])
        net = section.properties.under_permanent_loads(phase.avant_hourdis)
        if phase.avant_hourdis or not section.keys.hourdis:
            return cls(section, situation, P, M_n, (Step(P, M_n, net),), variable)
        P_0, M_0 = section.moments.on_beam_alone(level, situation.side)
        beam = section.properties.under_permanent_loads(early=True)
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
        loads = self.section.moments.loads(self.situation.phase)
        return [loads.total("M_Q", "Moment des actions variables", self.variable)] if self.variable else []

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

    def _state(
        self, place: Place, name: str, title: str, cell: tuple[Grid, str], *, in_slab: bool, is_loaded: bool
    ) -> Stress:
        """`cell` is a table and the name of a row; the stress goes in its first column."""
        forces, areas, moments, sections = self._terms(in_slab=in_slab, is_loaded=is_loaded)
        sheet, (grid, row), elastic = self.section.sheet, cell, [s.elastic for s in sections]
        with sheet.cell(grid, row, grid.columns[0]):
            if any(abs(si(place.z) - si(s.z_G)) < _NEAR_THE_CENTROID for s in elastic):
                return sheet.calc(rules.normal_stress.named(name, title), place.z, forces, areas, moments, elastic)
            moduli = [self.section.properties.modulus(s, place) for s in sections]
            return sheet.calc(rules.fibre_stress.named(name, title), forces, areas, moments, moduli)

    def fibre(self, fibre: str) -> Stress:
        levels, face = self.section.keys.levels, fibre.removeprefix("e_")
        if abs(levels[fibre] - levels[face]) < 1e-9:
            fibre = face

        def state() -> Stress:
            place, title = self.section.properties.fibre(fibre), f"Contrainte {FIBRES[fibre]}"
            cell = _FIBRE_GRID, place.row
            return self._state(place, f"sigma_{fibre}", title, cell, in_slab=fibre in SLAB, is_loaded=True)

        return self._stated.once(fibre, state)

    def least(self, fibres: Sequence[str]) -> Stress:
        return min(map(self.fibre, fibres), key=si)

    def greatest(self, fibres: Sequence[str]) -> Stress:
        return max(map(self.fibre, fibres), key=si)

    def gain(self, rank: int) -> Stress:
        """Of a layer of cables, when the concrete beside it comes back to zero."""

        def state() -> Stress:
            k, sheet, place = rank + 1, self.section.sheet, self.section.properties.cable(rank)
            title, row = f"Contrainte à vide au lit {k}", f"Lit {k}"
            sigma = self._state(place, f"sigma_bp{k}", title, (_CABLE_GRID, row), in_slab=False, is_loaded=False)
            with sheet.cell(_CABLE_GRID, row, _CABLE_GRID.columns[1]):
                return sheet.calc(rules.return_to_zero.named(f"Delta_prime_sigma_p{k}"), sigma)

        return self._stated.once(rank, state)
