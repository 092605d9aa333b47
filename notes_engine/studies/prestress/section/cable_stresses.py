"""The stresses of the concrete at each cable, as a section gives them.

They set the losses, which set them in turn: a few passes settle both.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from statistics import fmean
from typing import Self

from notes_engine.codes.bpel import materials as rules
from notes_engine.codes.bpel.actions import RARE
from notes_engine.framework.context import Context
from notes_engine.parts.materials.prestress import same_age
from notes_engine.quantities.registry import si
from notes_engine.studies.prestress.cable.losses import AT_POINT
from notes_engine.studies.prestress.cable.study import CableStudy
from notes_engine.studies.prestress.section.cross_section import Section, Situation
from notes_engine.studies.prestress.section.keys import Phase, SectionKeys
from notes_engine.studies.prestress.section.stresses import Stresses
from notes_engine.studies.prestress.section.tensions import ConcreteStresses

_PASSES, _SETTLED = 30, 1e3
"""A pass divides the error by ten or so; the stresses are settled once they move by less than 0.001 MPa."""


@dataclass(frozen=True)
class CableStresses:
    section: Section
    """Silent, with the tensions that `recomputed` leads to."""
    phases: Sequence[Phase]
    """In the order of time."""
    typed: ConcreteStresses

    @classmethod
    def settled(cls, keys: SectionKeys, context: Context, phases: Sequence[Phase]) -> Self:
        """`phases` are the given and the assumed ones."""
        silent, studies = context.background, keys.stressed_studies(phases)
        dated = sorted(phases, key=lambda phase: (math.inf if phase.age is None else si(phase.age), phase.in_service))
        stresses = typed = {study.key(): study.losses(silent).typed(si(keys.x)) for study in studies}
        for _ in range(_PASSES):
            trial = cls(Section.of(keys, silent, stresses), dated, typed)
            found = {study.key(): trial._next_pass(study) for study in studies}
            if all(abs(found[k][name] - stresses[k][name]) < _SETTLED for k in found for name in AT_POINT):
                break
            stresses = found
        return trial

    @property
    def recomputed(self) -> ConcreteStresses:
        return self.section.prestress.recomputed

    @property
    def x(self) -> float:
        return float(si(self.section.keys.x))

    def since_stressing(self, study: CableStudy) -> list[Phase]:
        return [phase for phase in self.phases if phase.age is None or phase.age >= study.age]

    def stressing(self, study: CableStudy) -> Phase | None:
        first = self.since_stressing(study)[0]
        return first if same_age(first.age, study.age) else None

    def at_rest(self, phase: Phase, z: float) -> float:
        """Under the probable loads: halfway between the least and the greatest permanent moments."""
        sides = (Stresses.of(self.section, Situation(phase, RARE, "m", side)) for side in (1, -1))
        return fmean(stresses.at(z, is_loaded=False) for stresses in sides)

    def _load(self, phase: Phase) -> float:
        return fmean(sum(k * M for k, M in self.section.moments.worst(phase, RARE, side)[0]) for side in (1, -1))

    def forces(self, phase: Phase) -> tuple[float, float]:
        """Those of `at_rest`, on the net section."""
        P, M_P = self.section.prestress.on_net_section(phase, "m")
        return P, self._load(phase) + M_P + sum(self.section.moments.secondary(phase, "m"))

    def _step(self, phase: Phase, ranks: Sequence[int], moment: float, z: float) -> float:
        """What a moment and the stressing of these layers add at the level z, on the section of that phase."""
        cables, net = self.section.layers.cables, self.section.properties.net(phase.avant_hourdis)
        forces = [(cables[k].A * self.section.prestress.tension(phase, k, "m"), cables[k].z) for k in ranks]
        moment += sum(P * (level - net.z_G) for P, level in forces)
        return float(sum(P for P, _ in forces) / net.A + moment * (z - net.z_G) / net.I)

    def _at_stressing(self, study: CableStudy, phase: Phase, z: float) -> float:
        """The first cables take up the self-weight as they are stressed; later ones only add their own effect."""
        keys = self.section.keys
        earlier = {k for other in self.phases[: self.phases.index(phase)] for k in keys.stressed(other)}
        earlier |= {k for k, layer in enumerate(keys.layers) if (own := layer.cable.etude) and own.age < study.age}
        if not earlier:
            return self.at_rest(phase, z)
        return self._step(phase, [k for k in keys.stressed(phase) if k not in earlier], 0, z)

    def _later(self, phases: Sequence[Phase], z: float) -> float:
        stressed, total = self.section.keys.stressed, 0.0
        for before, after in pairwise(phases):
            added = [k for k in stressed(after) if k not in stressed(before)]
            total += self._step(after, added, self._load(after) - self._load(before), z)
        return total

    def _next_pass(self, study: CableStudy) -> dict[str, float]:
        """A stress whose phase the section does not have stays as it was typed."""
        found, phases, z = dict(self.typed[study.key()]), self.since_stressing(study), study.level(self.x)
        first, is_final = self.stressing(study), phases[-1].age is None
        reached = [self.at_rest(phase, z) for phase in phases]
        if is_final:
            found["sigma_b"] = reached[-1]
        if first:
            found["Delta_sigma_b1"] = self._at_stressing(study, first, z)
        if first and is_final:
            found["Delta_sigma_b2"] = self._later(phases, z)
        else:
            reached.append(found["sigma_M"])
        return found | {"sigma_M": max(reached)}

    def gap(self, study: CableStudy, phase: Phase) -> float:
        """By how much the tension of the study exceeds the recomputed one."""
        silent = self.section.context
        recomputed = study.tension(silent, self.x, phase.age, self.recomputed[study.key()])
        return study.tension(silent, self.x, phase.age) - recomputed

    def is_underestimated(self, study: CableStudy) -> bool:
        tolerance = self.section.sheet.calc(rules.tension_tolerance, study.materiaux.jacking)
        return any(self.gap(study, phase) < -tolerance for phase in self.since_stressing(study))
