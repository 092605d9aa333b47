"""The checks of a prestressed section in one serviceability situation."""

from collections.abc import Callable, Mapping, Sequence
from functools import cached_property

from notes_engine.codes.bpel import sections as rules
from notes_engine.codes.bpel.actions import FREQUENT, LASTING, RARE
from notes_engine.framework import arithmetic
from notes_engine.framework.cases import Checker, Selection
from notes_engine.framework.sweep import Outcomes
from notes_engine.mechanics.reinforced import Face
from notes_engine.parts.materials.prestress import FRESH
from notes_engine.parts.section_properties import ON_OUTLINE
from notes_engine.quantities import kinds
from notes_engine.quantities.kinds import Area, Stress
from notes_engine.quantities.registry import si, u
from notes_engine.studies.prestress.section.cracked import Cracked
from notes_engine.studies.prestress.section.properties import Section, Situation, Stresses

BEAM, SLAB, COVER = ("inf", "sup"), ("h_inf", "h_sup"), ("e_inf", "e_sup")
OVERSTRESS = "Surtension des câbles"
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


class Service:
    def __init__(self, section: Section, situation: Situation, selection: Selection) -> None:
        self.section, self.situation, self.calc = section, situation, section.calc
        self.keys, self.strengths = section.keys, section.strengths
        self.checker, self.stresses = Checker(section.context.sheet, selection), Stresses(section, situation)
        self.when = situation.family if situation.phase.in_service else "en exécution"
        self.f_c = self.strengths.f_c(situation.phase)

    def _check(self, title: str, demand: Callable[[], Stress], limit: Callable[[], Stress]) -> bool:
        return self.checker.check(f"{title} ({self.when})", rules.STRESSES, demand, limit)

    @cached_property
    def is_cracked(self) -> bool:
        return self.keys.classe == "III" and si(self.stresses.least(BEAM)) < 0

    @cached_property
    def cracked(self) -> Cracked:
        return Cracked(self.stresses)

    def verify(self) -> None:
        keys, family = self.keys, self.situation.family
        if keys.joint_non_arme and family == RARE and self.situation.level == "m":
            self._no_tension(JOINT, self.stresses.fibres)
        if (self.situation.level == "m") != (keys.precontrainte == "probable"):
            return
        if family != FREQUENT:
            self._compression()
        if keys.classe == "I" and family == RARE:
            self._no_tension("Non-décompression de la section", self.stresses.fibres)
        if keys.classe == "II" and family == RARE:
            self._tension(_IN_COVER, COVER, 1, self.f_c)
            self._tension(_OUT_OF_COVER, BEAM, 1.5, self.f_c)
        if (keys.classe, family) in (("II", FREQUENT), ("III", LASTING)):
            self._no_tension(_COMPRESSED_COVER, COVER)
        if keys.classe != "I" and family == RARE:
            if self.stresses.is_staged:
                self._tension("Traction du hourdis", SLAB, 1.5, self._slab_strength())
                side = 1 if self.stresses.least(SLAB) is self.stresses.fibre("h_sup") else -1
                self._minimum_steel("du hourdis", Face(keys.slab, side), SLAB)
            if not keys.joint_non_arme:
                for side in (1, -1):
                    self._minimum_steel("supérieur" if side > 0 else "inférieur", Face(keys.section.region, side), BEAM)
        if keys.classe == "III" and family != LASTING and self.is_cracked:
            self._steel()

    def _slab_strength(self) -> Stress:
        phase = self.situation.phase
        return self.f_c if phase.f_cj_hourdis is None else self.strengths.f_c(phase, "f_cj_hourdis")

    def _compression(self) -> None:
        phase = self.situation.phase
        is_fresh = phase.age is not None and phase.age <= FRESH
        k = 0.5 if self.situation.family == LASTING else 0.55 if is_fresh else 0.6
        is_probable = self.keys.precontrainte == "probable"

        def greatest(fibres: Sequence[str]) -> Stress:
            sigma = max(map(self.stresses.fibre, fibres), key=si)
            if self.is_cracked:
                return max(self.cracked.beam_stress() if fibres == BEAM else self.cracked.slab_stress(), sigma, key=si)
            return (
                sigma
                if si(sigma) > 0
                else self.section.context.found("sigma_c", 0, kinds.STRESS, "Compression", "Aucune fibre comprimée")
            )

        self._check(
            "Compression du béton",
            lambda: greatest(BEAM),
            lambda: self.strengths.compression_limit(k, self.f_c, is_probable=is_probable),
        )
        if self.stresses.is_staged:
            self._check(
                "Compression du hourdis",
                lambda: greatest(SLAB),
                lambda: self.strengths.compression_limit(k, self._slab_strength(), is_probable=is_probable),
            )

    def _tension(self, title: str, fibres: Sequence[str], k: float, f_c: Stress) -> None:
        def limit() -> Stress:
            f_t = self.strengths.f_t(f_c)
            return f_t if k == 1 else self.strengths.outer_tension_limit(f_t)

        self._check(title, lambda: self.calc(rules.tension_part, self.stresses.least(fibres)), limit)

    def _no_tension(self, title: str, fibres: Sequence[str]) -> None:
        """A limit of zero gives no ratio, so what bending takes away is set against the mean compression."""
        if self.checker.selection.includes(f"{title} ({self.when})"):
            lost, mean = self.calc(
                rules.decompression, self.stresses.P, self.stresses.net.A, self.stresses.least(fibres)
            )
            self._check(title, lambda: lost, lambda: mean)

    def _minimum_steel(self, which: str, face: Face, fibres: Sequence[str]) -> None:
        title = f"Ferraillage minimal {which}{self.situation.suffix}"
        if not self.checker.selection.includes(title):
            return
        sigma, opposite = map(self.stresses.fibre, fibres[:: -face.side])
        if si(sigma) >= 0:
            return
        found, f_c = self.section.context.found, self.f_c if fibres == BEAM else self._slab_strength()
        slope = (si(opposite) - si(sigma)) / face.height
        depth = face.height if si(opposite) <= 0 else -si(sigma) / slope
        B, S = face.integrals(depth, 2)
        found("h_t", depth, kinds.LENGTH, "Hauteur tendue", "Lue sur le diagramme des contraintes")
        B_t = found("B_t", B, kinds.AREA, "Aire du béton tendu", ON_OUTLINE)
        N_Bt = found("N_Bt", -si(sigma) * B - slope * S, kinds.FORCE, "Résultante des tractions", ON_OUTLINE)
        needed = self.calc(rules.minimum_steel, B_t, N_Bt, self.strengths["f_e"], self.strengths.f_t(f_c), sigma)
        self.checker.check(
            title,
            rules.MINIMUM,
            lambda: needed,
            lambda: self._bars_within(face, depth) if fibres == BEAM else self._slab_bars(),
        )

    def _bars_within(self, face: Face, depth: float) -> Area:
        """A tension zone thinner than the cover is served by the nearest layer."""
        bars = [(face.depth(si(bar.z)), bar.A) for bar in self.section.bars if face.depth(si(bar.z)) > 0]
        reach = max(depth, min((d for d, _ in bars if d <= 0.15), default=0))
        if areas := [A for d, A in bars if d <= reach]:
            total = (
                areas[0]
                if len(areas) == 1
                else self.calc(arithmetic.total.named("A_s", "Armatures de la zone tendue"), areas)
            )
            return self.calc(rules.in_square_centimetres, total)
        return self._no_bars()

    def _no_bars(self) -> Area:
        return self.section.context.sheet.solved(
            "A_s", 0 * u.cm**2, "Armatures de la zone tendue", source="Aucune n'est donnée", unit=u.cm**2
        )

    def _slab_bars(self) -> Area:
        slab = self.keys.hourdis
        return (
            self.section.context.field("A_s_h", slab, "armatures", u.cm**2)
            if slab and slab.armatures
            else self._no_bars()
        )

    def _steel(self) -> None:
        strengths, is_rare, phase = self.strengths, self.situation.family == RARE, self.situation.phase

        def bar_limit() -> Stress:
            if is_rare:
                return strengths.rare_bar_limit
            return strengths.frequent_bar_limit

        def cable_limit() -> Stress:
            return strengths.overstress_limit

        def bar_stress() -> Stress:
            sigma = self.cracked.bar_stress()
            if self.keys.predimensionnement and phase.in_service:
                self.cracked.estimate_steel(bar_limit(), cable_limit() if is_rare else None)
            return sigma

        self._check(
            f"Traction des armatures {'inférieures' if self.stresses.least(BEAM) is self.stresses.fibre('inf') else 'supérieures'}",
            bar_stress,
            bar_limit,
        )
        if is_rare and (phase.in_service or phase.injectes):
            self._check(OVERSTRESS, lambda: self.cracked.overstress(), cable_limit)
