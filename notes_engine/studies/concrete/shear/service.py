"""The cracking of one section's web in service, by annex QQ."""

from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass, replace
from functools import cache, cached_property, partial
from typing import Self

from notes_engine.codes.en1992.web_cracking import WEB_CRACKING, biaxial_tensile_strength
from notes_engine.derivation.plain import plain
from notes_engine.errors import OutOfScope
from notes_engine.framework.cases import Checker, Selection
from notes_engine.mechanics import beam_stresses
from notes_engine.note.blocks import Grid
from notes_engine.quantities.kinds import Length, Modulus, Stress
from notes_engine.quantities.registry import si
from notes_engine.studies.concrete.shear.forces import Forces
from notes_engine.studies.concrete.shear.headings import LANDMARKS, WORST_LEVEL
from notes_engine.studies.concrete.shear.keys import Station
from notes_engine.studies.concrete.shear.levels import WORST, landmarks, worst_level
from notes_engine.studies.concrete.shear.sizes import Sizes, UncrackedSizes
from notes_engine.studies.concrete.shear.web import Level, Web

CRACKING = "Fissuration de l'âme"
_AT_A_FACE = (
    "Ce niveau est une fibre extrême, sans cisaillement : c'est la flexion seule qui y tend l'âme. Si elle la fissure, "
    "le critère ne peut pas être satisfait, et l'ouverture des fissures est à justifier par ailleurs."
)
_STRESSES = "Cisaillement, contrainte normale, contraintes principales et résistance en traction"
_LANDMARKS = Grid("", "Niveau", (_STRESSES,))


@dataclass(frozen=True)
class Service:
    web: Web
    station: Station
    forces: Forces
    sizes: Sizes

    @classmethod
    def of(cls, web: Web, station: Station) -> Self:
        forces = Forces(web, station)
        return cls(web, station, forces, UncrackedSizes(web, station, forces))

    def check(self, selection: Selection) -> None:
        """At the landmarks, on the least width; then at the worst level, on its own width."""
        sheet = self.web.sheet
        checker = Checker(sheet, selection, tabulates_factors=True)
        for level in self.web.once("landmarks", partial(landmarks, self.web)):
            with sheet.group(*LANDMARKS):
                row = partial(sheet.cell, _LANDMARKS, level.name, _STRESSES)
                self._check_level(checker, level.tag, level.where, partial(self._at_landmark, level), row)
        with sheet.group(*WORST_LEVEL):
            self._check_level(checker, "d", WORST, self._at_worst_level, nullcontext)

    @property
    def is_cracked_in_bending(self) -> bool:
        return min(map(self.forces.face_stress, (1, -1))) < -si(self._strengths[1])

    @cached_property
    def _strengths(self) -> tuple[Stress, Stress]:
        """f_ck and f_ctk"""
        return self.web.concrete.f_ck, self.web.concrete.f_ctk_and_f_ctd[0]

    def _shear(self, tag: str, where: str, S: Modulus, b: Length) -> Stress:
        formula = beam_stresses.jouravsky.indexed(tag, f"Cisaillement au niveau {where}")
        return self.web.sheet.calc(formula, self.forces.V_Ed, S, b, self.web.section.I)

    def _at_landmark(self, level: Level) -> tuple[Stress, Stress]:
        tau = self._shear(level.tag, level.where, self.web.first_moment(level), self.sizes.b_w_nom)
        if level is not self.web.centroid:
            return self.forces.stress(level), tau
        if self.forces.axial:
            return self.forces.mean_stress[0], tau
        return self.forces.stress(replace(level, tag="G0")), tau

    def _at_worst_level(self) -> tuple[Stress, Stress]:
        V, (f_ck, f_ctk) = abs(si(self.forces.V_Ed)), map(si, self._strengths)
        principal, strength = plain(beam_stresses.principal_stresses.formula), plain(biaxial_tensile_strength.formula)

        def severity(sigma: float, unit_shear: float) -> float:
            tension, compression = principal(sigma, V * unit_shear)
            try:
                return float(-tension / strength(compression, f_ck, f_ctk))
            except OutOfScope:
                return 1e9 * float(compression / f_ck)  # Worse than any ratio.

        sigma, b, S = worst_level(self.sizes, severity)
        if not si(S) and si(sigma) < 0:
            self.web.sheet.text(_AT_A_FACE)
        return sigma, self._shear("d", WORST, S, b)

    def _check_level(
        self,
        checker: Checker,
        tag: str,
        where: str,
        stresses: Callable[[], tuple[Stress, Stress]],
        place: Callable[[], AbstractContextManager[None]],
    ) -> None:
        """The lines land in `place`, and the verdict after it."""
        if not checker.selection.includes(title := f"{CRACKING} au niveau {where}"):
            return
        calc = self.web.sheet.calc

        @cache
        def tension_and_strength() -> tuple[Stress, Stress]:
            with place():
                sigma_1, sigma_3 = calc(beam_stresses.principal_stresses.indexed(tag), *stresses())
                return sigma_1, calc(biaxial_tensile_strength.indexed(tag), sigma_3, *self._strengths)

        check = checker.check if self.forces.follows_the_tendons else checker.interaction
        check(title, WEB_CRACKING, lambda: tension_and_strength()[0], lambda: tension_and_strength()[1])
