"""The checks of a prestressed section in one serviceability situation."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from notes_engine.codes.bpel import sections as rules
from notes_engine.codes.bpel.actions import FREQUENT, LASTING, RARE
from notes_engine.framework.cases import Checker
from notes_engine.framework.sweep import Outcomes
from notes_engine.mechanics.reinforced import Face
from notes_engine.parts.materials.prestress import FRESH
from notes_engine.quantities import kinds
from notes_engine.quantities.kinds import Area, Stress
from notes_engine.quantities.registry import si
from notes_engine.studies.prestress.section import minimum_steel
from notes_engine.studies.prestress.section.cracked import Cracked
from notes_engine.studies.prestress.section.cross_section import Section, Situation
from notes_engine.studies.prestress.section.properties import BEAM, COVER, SLAB
from notes_engine.studies.prestress.section.stresses import Stresses

BAR_STRESS, OVERSTRESS = "Traction des armatures", "Surtension des câbles"
JOINT = "Compression du joint non armé"
_IN_COVER, _OUT_OF_COVER = "Traction dans la section d'enrobage", "Traction hors de la section d'enrobage"
_COMPRESSED_COVER = "Non-décompression de la section d'enrobage"


def depends_on_cover_zone(outcomes: Outcomes, stresses: Mapping[str, float | None]) -> bool:
    """Whether a case satisfies a limit of the cover zone that the whole depth of the beam would not."""

    def ratio(start: str) -> float | None:
        return next((outcome.ratio for title, outcome in outcomes.items() if title.startswith(start)), None)

    if (inside := ratio(_IN_COVER)) is not None:
        return inside <= 1 < 1.5 * (ratio(_OUT_OF_COVER) or 0)
    inside = ratio(_COMPRESSED_COVER)
    return inside is not None and inside <= 1 and any((stresses[f"sigma_{fibre}"] or 0) < 0 for fibre in BEAM)


@dataclass(frozen=True)
class Service:
    section: Section
    situation: Situation
    stresses: Stresses
    checker: Checker
    f_c: Stress

    def verify(self) -> None:
        keys, family = self.section.keys, self.situation.family
        if keys.joint_non_arme and family == RARE and self.situation.level == "m":
            self._no_tension(JOINT, self.stresses.fibres)
        if self.situation.level not in keys.service_levels:
            return
        if family != FREQUENT:
            self._compression("Compression du béton", BEAM)
            if self.stresses.is_staged:
                self._compression("Compression du hourdis", SLAB)
        if keys.classe == "I" and family == RARE:
            self._no_tension("Non-décompression de la section", self.stresses.fibres)
        if keys.classe == "II" and family == RARE:
            self._tension(_IN_COVER, COVER, self.f_c)
            self._tension(_OUT_OF_COVER, BEAM, self.f_c)
        if (keys.classe, family) in (("II", FREQUENT), ("III", LASTING)):
            self._no_tension(_COMPRESSED_COVER, COVER)
        if keys.classe != "I" and family == RARE:
            if self.stresses.is_staged:
                self._slab_in_tension()
            if not keys.joint_non_arme:
                self._minimum_steel("supérieur", Face(keys.section.region, 1), BEAM)
                self._minimum_steel("inférieur", Face(keys.section.region, -1), BEAM)
        if family != LASTING and self._is_cracked:
            self._steel_stresses()

    def _titled(self, title: str) -> str:
        return f"{title} ({self.situation.family if self.situation.phase.in_service else 'en exécution'})"

    def _check(self, title: str, demand: Callable[[], Stress], limit: Callable[[], Stress]) -> None:
        self.checker.check(self._titled(title), rules.STRESSES, demand, limit)

    @cached_property
    def _is_cracked(self) -> bool:
        return self.section.keys.classe == "III" and si(self.stresses.least(BEAM)) < 0

    @cached_property
    def _cracked(self) -> Cracked:
        return Cracked.of(self.stresses)

    def _strength(self, fibres: Sequence[str]) -> Stress:
        phase = self.situation.phase
        if fibres == SLAB and phase.f_cj_hourdis is not None:
            return self.section.strengths.f_c(phase, "f_cj_hourdis")
        return self.f_c

    def _greatest_compression(self, fibres: Sequence[str]) -> Stress:
        sigma = self.stresses.greatest(fibres)
        if self._is_cracked:
            return max(self._cracked.beam_stress() if fibres == BEAM else self._cracked.slab_stress(), sigma, key=si)
        if si(sigma) > 0:
            return sigma
        return self.section.context.found("sigma_c", 0, kinds.STRESS, "Compression", "Aucune fibre comprimée")

    def _compression_limit(self, fibres: Sequence[str]) -> Stress:
        age, k = self.situation.phase.age, 0.6
        if self.situation.family == LASTING:
            k = 0.5
        elif age is not None and age <= FRESH:
            k = 0.55
        is_probable = self.section.keys.precontrainte == "probable"
        return self.section.strengths.compression_limit(k, self._strength(fibres), is_probable=is_probable)

    def _compression(self, title: str, fibres: Sequence[str]) -> None:
        self._check(title, lambda: self._greatest_compression(fibres), lambda: self._compression_limit(fibres))

    def _tension(self, title: str, fibres: Sequence[str], f_c: Stress) -> None:
        def limit() -> Stress:
            f_t = self.section.strengths.f_t(f_c)
            return f_t if fibres == COVER else self.section.strengths.outer_tension_limit(f_t)

        self._check(title, lambda: self.section.sheet.calc(rules.tension_part, self.stresses.least(fibres)), limit)

    def _no_tension(self, title: str, fibres: Sequence[str]) -> None:
        """A limit of zero gives no ratio, so what bending takes away is set against the mean compression."""
        if self.checker.selection.includes(self._titled(title)):
            stresses = self.stresses
            lost, mean = self.section.sheet.calc(
                rules.decompression, stresses.P, stresses.net.A, stresses.least(fibres)
            )
            self._check(title, lambda: lost, lambda: mean)

    def _slab_in_tension(self) -> None:
        self._tension("Traction du hourdis", SLAB, self._strength(SLAB))
        side = 1 if self.stresses.least(SLAB) is self.stresses.fibre("h_sup") else -1
        self._minimum_steel("du hourdis", Face(self.section.keys.slab, side), SLAB)

    def _minimum_steel(self, which: str, face: Face, fibres: Sequence[str]) -> None:
        title = f"Ferraillage minimal {which}{self.situation.suffix}"
        if not self.checker.selection.includes(title):
            return
        stresses = [self.stresses.fibre(fibre) for fibre in fibres[:: -face.side]]
        if si(stresses[0]) >= 0:
            return
        needed, depth = minimum_steel.needed_in_tension(self.section, face, stresses, self._strength(fibres))

        def placed() -> Area:
            if fibres == SLAB:
                return minimum_steel.slab_bars(self.section)
            return minimum_steel.bars_within(self.section, face, depth)

        self.checker.check(title, rules.MINIMUM, lambda: needed, placed)

    def _steel_stresses(self) -> None:
        strengths, is_rare, phase = self.section.strengths, self.situation.family == RARE, self.situation.phase

        def bar_limit() -> Stress:
            return strengths.rare_bar_limit if is_rare else strengths.frequent_bar_limit

        def bar_stress() -> Stress:
            sigma = self._cracked.bar_stress()
            if self.section.keys.predimensionnement and phase.in_service:
                self._cracked.estimate_steel(bar_limit(), strengths.overstress_limit if is_rare else None)
            return sigma

        which = "inférieures" if self.stresses.least(BEAM) is self.stresses.fibre("inf") else "supérieures"
        self._check(f"{BAR_STRESS} {which}", bar_stress, bar_limit)
        if is_rare and self.section.keys.bonded(phase):
            self._check(OVERSTRESS, lambda: self._cracked.overstress(), lambda: strengths.overstress_limit)
