"""The levels at which an uncracked web is checked: its landmarks, and the worst, which is searched."""

from collections.abc import Callable

from notes_engine.codes.en1992 import shear as clauses
from notes_engine.derivation.plain import plain
from notes_engine.mechanics.search import greatest
from notes_engine.parts.section_properties import ON_OUTLINE
from notes_engine.quantities import kinds
from notes_engine.quantities.kinds import Length, Modulus, Stress
from notes_engine.quantities.registry import si
from notes_engine.studies.concrete.shear.sizes import Sizes
from notes_engine.studies.concrete.shear.web import Level, Web

WORST = "le plus défavorable"
Severity = Callable[[float, float], float]
"""Of a level, from its normal stress and its shear stress under a unit force, in SI."""


def worst_level(sizes: Sizes, severity: Severity) -> tuple[Stress, Length, Modulus]:
    """Searches the whole web, and states the normal stress, the width and the first moment at the level found."""
    web, forces, profile = sizes.web, sizes.forces, sizes.web.profile
    widths = web.least_thickness(sizes.throat), sizes.b_w_nom
    t_min, b_w_nom = map(si, widths)
    width, inertia = plain(clauses.width_at_level.formula), profile.region.inertia

    def at(z: float) -> float:
        unit_shear = profile.first_moment(z) / (inertia * width(profile.thickness(z), t_min, b_w_nom))
        return severity(forces.plain_stress(z), unit_shear)

    def found(name: str, size: float, kind: kinds.Kind, description: str, source: str = ON_OUTLINE) -> Length:
        return web.context.found(name, size, kind, description, source, of=sizes.station)

    z = greatest(at, profile.web, samples=13)
    is_at_a_face = min(z, profile.height - z) < 1e-8
    level = found("z_d", round(z, 8), kinds.LENGTH, f"Cote du niveau {WORST}", "Cherchée sur toute l'âme")
    t = found("t_d", profile.thickness(z), kinds.LENGTH, "Épaisseur des âmes réunies à ce niveau")
    S = found("S_d", 0.0 if is_at_a_face else profile.first_moment(z), kinds.MODULUS, "Moment statique à ce niveau")
    b = web.sheet.calc(clauses.width_at_level.indexed("d"), t, *widths)
    return forces.stress_at("d", level, WORST), b, S


def landmarks(web: Web) -> list[Level]:
    """The centroid, and the highest and lowest levels where the section is no wider than there."""
    region = web.profile.region
    narrow = [
        z
        for z in region.vertices[:, 1]
        if 0 < z < web.profile.height
        and min(region.width(z + 1e-8), region.width(z - 1e-8)) <= 1.001 * region.width(region.z_G)
    ]
    found = [web.centroid]
    if max(narrow, default=0) > region.z_G:
        found.append(Level("as", float(max(narrow)), "Haut de l'âme", "du haut de l'âme"))
    if min(narrow, default=web.profile.height) < region.z_G:
        found.append(Level("ai", float(min(narrow)), "Bas de l'âme", "du bas de l'âme"))
    return found
