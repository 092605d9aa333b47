"""The checks that must hold at every level of an uncracked web: (6.4) at the ultimate limit state, annex QQ in service."""

import math
from collections.abc import Callable
from functools import cache, cached_property, partial

from notes_engine.codes.en1992 import shear as clauses
from notes_engine.derivation.plain import plain
from notes_engine.errors import OutOfScope
from notes_engine.framework.cases import Checker, Selection
from notes_engine.mechanics import beam_stresses
from notes_engine.mechanics.search import greatest
from notes_engine.parts.materials.properties import (
    ConcreteProperties,
)
from notes_engine.parts.section_properties import ON_OUTLINE
from notes_engine.quantities import kinds
from notes_engine.quantities.kinds import Force, Length, Modulus, Stress
from notes_engine.quantities.registry import si
from notes_engine.studies.concrete.shear.keys import Point
from notes_engine.studies.concrete.shear.web import Loaded, Web

CRACKING = "Fissuration de l'âme"
_WORST = "le plus défavorable"
_AT_A_FACE = (
    "Ce niveau est une fibre extrême, sans cisaillement : c'est la flexion seule qui y tend l'âme. Si elle la fissure, "
    "le critère ne peut pas être satisfait, et l'ouverture des fissures est à justifier par ailleurs."
)
Severity = Callable[[float, float], float]
"""Of a level, from its normal stress and its shear stress under a unit force, in SI."""


def _worst_level(loaded: Loaded, severity: Severity) -> tuple[Stress, Length, Modulus]:
    """Searches the whole web, and tells the normal stress, the width and the first moment at the level found."""
    profile, found = loaded.web.profile, loaded.context.found
    widths = loaded.web.least_thickness(loaded.throat), loaded.b_w_nom
    t_min, b_w_nom = map(si, widths)
    width, inertia = plain(clauses.width_at_level.formula), profile.region.inertia

    def at(z: float) -> float:
        unit_shear = profile.first_moment(z) / (inertia * width(profile.thickness(z), t_min, b_w_nom))
        return severity(loaded.plain_stress(z), unit_shear)

    z = greatest(at, profile.web, samples=13)
    is_at_a_face = min(z, profile.height - z) < 1e-8
    level = found(
        "z_d", round(z, 8), kinds.LENGTH, f"Cote du niveau {_WORST}", "Recherchée sur toute la hauteur de l'âme"
    )
    t = found("t_d", profile.thickness(z), kinds.LENGTH, "Épaisseur des âmes réunies à ce niveau", ON_OUTLINE)
    first_moment = 0.0 if is_at_a_face else profile.first_moment(z)
    S = found("S_d", first_moment, kinds.MODULUS, "Moment statique à ce niveau", ON_OUTLINE)
    return loaded.stress_at("d", level, _WORST), loaded.calc(clauses.width_at_level.indexed("d"), t, *widths), S


def uncracked_resistance(loaded: Loaded) -> Force | None:
    """None unless the user allows it and the section is uncracked in bending."""
    web, keys, point, calc = loaded.web, loaded.keys, loaded.point, loaded.calc
    if not point.is_prestressed or keys.alpha_l is None or point.M is None:
        return None
    f_ctd, (sigma_cp,) = ConcreteProperties(loaded.context, keys.beton).f_ctk_and_f_ctd[1], loaded.mean_stress
    alpha_l = web.datum("alpha_l", keys, "alpha_l", "Part transmise de la précontrainte")
    pulls = [N for N in loaded.axial_loads if si(N) < 0]

    def transmitted(tag: str, sigma: Stress) -> Stress:
        if si(alpha_l) == 1:
            return sigma
        return calc(clauses.transmitted_stress.indexed(tag), alpha_l, sigma, sigma_cp, pulls, web.section.A)

    fibres = (
        transmitted("sup", loaded.stress("sup", web.profile.height, "de la fibre supérieure")),
        transmitted("inf", loaded.stress("inf", 0, "de la fibre inférieure")),
    )
    if not calc(clauses.is_uncracked, *fibres, f_ctd):
        return None
    web.sheet.text("La formule (6.4) ne vaut que pour une travée isostatique, ce que déclare la donnée de $\\alpha_l$.")
    S_G = web.first_moment("G", web.profile.region.z_G, "au centre de gravité")
    formula = clauses.uncracked_resistance.indexed("G")
    at_centroid = calc(formula, web.section.I, loaded.b_w_nom, S_G, f_ctd, alpha_l, sigma_cp)
    share, strength, reduced = si(alpha_l), si(f_ctd), plain(clauses.transmitted_stress.formula)
    others = si(sigma_cp), list(map(si, pulls)), web.profile.region.area

    def severity(sigma: float, unit_shear: float) -> float:
        return unit_shear / math.sqrt(max(strength + reduced(share, sigma, *others), 1e-9))

    sigma, b, S = _worst_level(loaded, severity)
    formula_at_level = clauses.uncracked_resistance_at_level.indexed("d")
    at_level = calc(formula_at_level, web.section.I, b, S, f_ctd, transmitted("d", sigma))
    return calc(clauses.least_uncracked_resistance, at_centroid, at_level)


def _landmarks(web: Web) -> list[tuple[str, float, str]]:
    """The centroid, and the highest and lowest levels where the section is no wider than there."""
    region = web.profile.region
    narrow = [
        z
        for z in region.vertices[:, 1]
        if 0 < z < web.profile.height
        and min(region.width(z + 1e-8), region.width(z - 1e-8)) <= 1.001 * region.width(region.z_G)
    ]
    found = [("G", region.z_G, "du centre de gravité")]
    if max(narrow, default=0) > region.z_G:
        found.append(("as", float(max(narrow)), "du haut de l'âme"))
    if min(narrow, default=web.profile.height) < region.z_G:
        found.append(("ai", float(min(narrow)), "du bas de l'âme"))
    return found


class Service(Loaded):
    @property
    def throats(self) -> dict[int, float]:
        """An uncracked section has neither chords nor an effective depth."""
        return dict.fromkeys((1, -1), self.web.usual_throat)

    @property
    def is_cracked_in_bending(self) -> bool:
        return min(map(self.face_stress, (1, -1))) < -si(self.strengths[1])

    @cached_property
    def strengths(self) -> tuple[Stress, Stress]:
        return ConcreteProperties(self.context, self.keys.beton).f_ck, ConcreteProperties(
            self.context, self.keys.beton
        ).f_ctk_and_f_ctd[0]

    def _shear(self, tag: str, where: str, S: Modulus, b: Length) -> Stress:
        formula = beam_stresses.jouravsky.indexed(tag, f"Cisaillement au niveau {where}")
        return self.calc(formula, self.V_Ed, S, b, self.web.section.I)

    def at_landmark(self, tag: str, z: float, where: str) -> tuple[Stress, Stress]:
        tau = self._shear(tag, where, self.web.first_moment(tag, z, f"au niveau {where}"), self.b_w_nom)
        if tag == "G" and self.axial:
            return self.mean_stress[0], tau
        return self.stress("G0" if tag == "G" else tag, z, where), tau

    def at_worst_level(self) -> tuple[Stress, Stress]:
        V, (f_ck, f_ctk) = abs(si(self.V_Ed)), map(si, self.strengths)
        principal, strength = (
            plain(beam_stresses.principal_stresses.formula),
            plain(clauses.biaxial_tensile_strength.formula),
        )

        def severity(sigma: float, unit_shear: float) -> float:
            tension, compression = principal(sigma, V * unit_shear)
            try:
                return float(-tension / strength(compression, f_ck, f_ctk))
            except OutOfScope:
                return 1e9 * float(compression / f_ck)  # Worse than any ratio.

        sigma, b, S = _worst_level(self, severity)
        if not si(S) and si(sigma) < 0:
            self.web.sheet.text(_AT_A_FACE)
        return sigma, self._shear("d", _WORST, S, b)

    def check(self, checker: Checker, tag: str, where: str, stresses: Callable[[], tuple[Stress, Stress]]) -> None:
        principal = cache(lambda: self.calc(beam_stresses.principal_stresses.indexed(tag), *stresses()))

        def strength() -> Stress:
            return self.calc(clauses.biaxial_tensile_strength.indexed(tag), principal()[1], *self.strengths)

        if checker.selection.includes(title := f"{CRACKING} au niveau {where}"):
            check = checker.check if self.follows_the_tendons else checker.interaction
            check(title, clauses.WEB_CRACKING, lambda: principal()[0], strength)


def web_cracking(web: Web, point: Point, selection: Selection) -> None:
    """At the landmarks, on the least width; then at the worst level, on its own width."""
    service, checker = Service(web, point), Checker(web.sheet, selection)
    for tag, z, where in web.once("landmarks", partial(_landmarks, web)):
        service.check(checker, tag, where, partial(service.at_landmark, tag, z, where))
    service.check(checker, "d", _WORST, service.at_worst_level)
