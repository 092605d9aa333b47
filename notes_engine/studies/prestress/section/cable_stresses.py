"""The stresses of the concrete at a cable, as a section gives them, against those that its study was given.

They set the losses, which set them in turn: a few passes settle both.
"""

import math
from collections.abc import Mapping, Sequence
from itertools import pairwise
from statistics import fmean

from notes_engine.codes.bpel import materials as rules
from notes_engine.codes.bpel.actions import RARE
from notes_engine.framework.context import Context
from notes_engine.note.blocks import Verdict
from notes_engine.note.note import Note
from notes_engine.note.tables import Column
from notes_engine.parts.materials.prestress import same_age
from notes_engine.quantities import kinds
from notes_engine.quantities.registry import si, u
from notes_engine.studies.prestress.cable.losses import AT_POINT, described
from notes_engine.studies.prestress.cable.study import CableStudy
from notes_engine.studies.prestress.section.keys import Phase, SectionKeys
from notes_engine.studies.prestress.section.properties import Section, Situation, Stresses

TITLE = "Cohérence de la tension"
_PASSES, _SETTLED = 30, 1e3
"""A pass divides the error by ten or so; the stresses are settled once they move by less than 0.001 MPa."""


class Comparison:
    """`phases` are the given and the assumed ones."""

    def __init__(self, keys: SectionKeys, context: Context, phases: Sequence[Phase]) -> None:
        self.keys, self.context, self.x = keys, context, float(si(keys.x))
        self.phases = sorted(phases, key=lambda p: (math.inf if p.age is None else si(p.age), p.in_service))
        self.studies = [study for study in keys.studies if self._since_stressing(study)]
        self.typed = {study.key(): study.losses(context.background).typed(self.x) for study in self.studies}
        self.stresses: Mapping[str, Mapping[str, float]] = self.typed
        for _ in range(_PASSES):
            self.section = Section(keys, context.background, self.stresses)
            found = {study.key(): self._recomputed(study) for study in self.studies}
            if all(abs(found[k][name] - self.stresses[k][name]) < _SETTLED for k in found for name in AT_POINT):
                break
            self.stresses = found

    def _since_stressing(self, study: CableStudy) -> list[Phase]:
        return [phase for phase in self.phases if phase.age is None or phase.age >= study.age]

    def stressing(self, study: CableStudy) -> Phase | None:
        first = self._since_stressing(study)[0]
        return first if same_age(first.age, study.age) else None

    def _at_rest(self, phase: Phase, z: float) -> float:
        """Under the probable loads: halfway between the least and the greatest permanent moments."""
        sides = (Stresses(self.section, Situation(phase, RARE, "m", side)) for side in (1, -1))
        return fmean(stresses.at(z, "", "", is_loaded=False) for stresses in sides)

    def _load(self, phase: Phase) -> float:
        loads, family = self.section.loads(phase), self.section.families(phase)[RARE]
        return fmean(sum(k * M for k, M in loads.worst(family, side)[0]) for side in (1, -1))

    def _step(self, phase: Phase, ranks: Sequence[int], moment: float, z: float) -> float:
        """What a moment and the stressing of these layers add at the level z, on the section of that phase."""
        section, net = self.section, self.section.net(phase.avant_hourdis)
        forces = [(section.cables[k].A * section.tension(phase, k, "m"), section.cables[k].z) for k in ranks]
        moment += sum(P * (level - net.z_G) for P, level in forces)
        return float(sum(P for P, _ in forces) / net.A + moment * (z - net.z_G) / net.I)

    def _at_stressing(self, study: CableStudy, phase: Phase, z: float) -> float:
        """The first cables take up the self-weight as they are stressed; later ones only add their own effect."""
        keys = self.keys
        earlier = {k for other in self.phases[: self.phases.index(phase)] for k in keys.stressed(other)}
        earlier |= {k for k, layer in enumerate(keys.layers) if (own := layer.cable.etude) and own.age < study.age}
        if not earlier:
            return self._at_rest(phase, z)
        return self._step(phase, [k for k in keys.stressed(phase) if k not in earlier], 0, z)

    def _later(self, phases: Sequence[Phase], z: float) -> float:
        total = 0.0
        for before, after in pairwise(phases):
            added = [k for k in self.keys.stressed(after) if k not in self.keys.stressed(before)]
            total += self._step(after, added, self._load(after) - self._load(before), z)
        return total

    def _recomputed(self, study: CableStudy) -> dict[str, float]:
        """A stress whose phase the section does not have stays as it was typed."""
        found, phases, z = dict(self.typed[study.key()]), self._since_stressing(study), study.level(self.x)
        first, is_final = self.stressing(study), phases[-1].age is None
        reached = [self._at_rest(phase, z) for phase in phases]
        if is_final:
            found["sigma_b"] = reached[-1]
        if first:
            found["Delta_sigma_b1"] = self._at_stressing(study, first, z)
        if first and is_final:
            found["Delta_sigma_b2"] = self._later(phases, z)
        else:
            reached.append(found["sigma_M"])
        return found | {"sigma_M": max(reached)}

    def gaps(self, study: CableStudy) -> list[tuple[float, Phase]]:
        """By how much the tension of the study exceeds the recomputed one, in each phase."""

        def gap(phase: Phase) -> float:
            recomputed = study.tension(self.context, self.x, phase.age, self.stresses[study.key()])
            return study.tension(self.context, self.x, phase.age) - recomputed

        return [(gap(phase), phase) for phase in self._since_stressing(study)]

    def is_underestimated(self, study: CableStudy) -> bool:
        tolerance = self.section.calc(rules.tension_tolerance, study.materiaux.jacking)
        return any(gap < -tolerance for gap, _ in self.gaps(study))

    def _explain(self, note: Note) -> None:
        if self.keys.hourdis:
            note.text("La contrainte à vide cumule celle de la poutre seule et celle de la section complète.")
            return
        note.text(
            "Sur la section nette, $\\sigma_{bp} = P_m/B_n + M_n (z_p - z_{G,n})/I_n$. Le moment $M_n$ réunit la moyenne "
            "des moments permanents extrêmes et ceux de la précontrainte, isostatique et hyperstatique. La variation due "
            "aux charges ultérieures se calcule de même, sous les seules charges et les seuls câbles ajoutés après la "
            "mise en tension."
        )

    def tell(self, note: Note, study: CableStudy) -> None:
        context, stresses, z = self.context, self.stresses[study.key()], study.level(self.x)
        phases = self._since_stressing(study)
        forces = [self.section.prestress(phase, "m") for phase in phases]
        moments = [
            self._load(phase) + M_P + sum(self.section.secondary(phase, "m"))
            for phase, (_, M_P) in zip(phases, forces, strict=True)
        ]
        self._explain(note)
        note.table(
            "Contrainte à vide du béton au câble, sous les charges probables et les tensions recalculées",
            [
                Column("Phase", [phase.nom for phase in phases]),
                Column("", [P / 1e6 for P, _ in forces], "P_m", unit=u.MN),
                Column("", [M / 1e6 for M in moments], "M_n", unit=u.MN * u.m),
                Column("", [z] * len(phases), "z_p", unit=u.m),
                Column("", [self._at_rest(phase, z) / 1e6 for phase in phases], "sigma_bp", unit=u.MPa),
            ],
        )
        note.table(
            "Contraintes du béton données et recalculées",
            [
                Column("Contrainte", [described(name) for name in AT_POINT]),
                Column("Clé", list(AT_POINT.values())),
                Column("Donnée", [self.typed[study.key()][name] / 1e6 for name in AT_POINT], "sigma_don", unit=u.MPa),
                Column("Recalculée", [stresses[name] / 1e6 for name in AT_POINT], "sigma_rec", unit=u.MPa),
            ],
        )
        phase = max(self.gaps(study), key=lambda pair: pair[0])[1]
        losses, after_set = study.losses(context), study.losses(context.background).at(self.x)["sigma_g"]
        sigma_g = context.found("sigma_g", after_set, kinds.STRESS, "Tension après recul d'ancrage", study.source)
        values = losses.completed(losses.stated(stresses, "Recalculée, tableau ci-dessus") | {"sigma_g": sigma_g})
        recomputed = values["sigma_pm"]
        if phase.age is not None:
            recomputed = losses.dated(values, context.datum("t", phase, "age", "Âge du béton", u.day))
        description = f"Tension employée à la phase « {phase.nom} »"
        used = context.found(
            "sigma_p", study.tension(context, self.x, phase.age), kinds.STRESS, description, study.source
        )
        excess = note.calc(rules.overestimate, used, recomputed)
        tolerance = note.calc(rules.tension_tolerance, losses.strengths.sigma_p0)
        if note.check(f"{TITLE} : {study.titre}", excess, tolerance).verdict is Verdict.FAILED:
            note.text(
                "Les « points » de l'étude de câble sous-estiment les pertes : reportez-y les contraintes recalculées."
            )
