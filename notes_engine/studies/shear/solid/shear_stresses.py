"""The shear stress of a solid section: at its centroid, at a level, and wherever it is greatest."""

import math
from typing import NamedTuple

from notes_engine.drawings import shear as drawings
from notes_engine.mechanics import beam_stresses as theory
from notes_engine.mechanics.solid_shear import Cut, SolidShear
from notes_engine.parts.section_properties import ON_OUTLINE
from notes_engine.quantities import kinds
from notes_engine.quantities.kinds import Length, Modulus, Stress
from notes_engine.quantities.registry import Quantity, si, u
from notes_engine.studies.shear.programme import GREATEST_SHEAR
from notes_engine.studies.shear.solid.section import DATA, LoadedSection

_SEARCHED = "Cherchée sur toutes les coupures"
_NOISE = 1e-6
"""A search stops this near, relatively, to a step of the outline."""


class Spot(NamedTuple):
    """A cut and its stress. `z` is stated only if the cut is horizontal."""

    cut: Cut
    z: Length | None
    S: Modulus
    b: Length
    tau: Stress


def check_shear(section: LoadedSection) -> Spot:
    """Gives the most sheared cut."""
    note, keys = section.note, section.keys
    note.method("cisaillement-plein")
    spot = _greatest(section)
    note.calc(theory.reduced_area, spot.b, section.elastic.I, spot.S)
    if keys.tau_limite is not None:
        with note.under(DATA, keeps_ids=True):
            limit = section.context.datum("tau_lim", keys, "tau_limite", "Cisaillement admis")
        note.check(GREATEST_SHEAR, spot.tau, limit)
    return spot


def at_level(section: LoadedSection, z: Length) -> Spot:
    cut, where = section.solid.worst_wall(si(z)), "au point étudié"
    if _exceeds_the_mean(section.solid, cut, si(z)):
        return Spot(cut, z, *through_a_wall(section, cut, "P", where))
    S, b = _across(section, si(z), "P", where)
    return Spot(cut, z, S, b, _tau(section, S, b, "P", where))


def coordinate(section: LoadedSection, name: str, size: float, description: str, source: str = _SEARCHED) -> Length:
    return section.context.found(name, round(size, 6) + 0.0, kinds.LENGTH, description, source)


def through_a_wall(section: LoadedSection, cut: Cut, tag: str, where: str) -> tuple[Modulus, Length, Stress]:
    found, source = section.context.found, ON_OUTLINE
    if len(section.solid.region.rings) > 1:
        source = "Statique, et gauchissement continu autour des vides"
    S = found(f"S_{tag}", cut.S, kinds.MODULUS, f"Moment statique repris par la paroi {where}", source)
    if cut.inclination:
        length = found(f"l_{tag}", cut.length, kinds.LENGTH, "Longueur de la coupure", ON_OUTLINE)
        angle = Quantity(math.degrees(cut.inclination), u.degree)
        beta = section.note.solved(f"beta_{tag}", angle, "Inclinaison de la paroi", source=ON_OUTLINE)
        b = section.note.calc(theory.true_thickness.indexed(tag), length, beta)
    else:
        b = found(f"b_{tag}", cut.length, kinds.LENGTH, f"Épaisseur de la paroi {where}", ON_OUTLINE)
    return S, b, _tau(section, S, b, tag, where)


def _tau(section: LoadedSection, S: Modulus, b: Length, tag: str, where: str) -> Stress:
    formula = theory.jouravsky.indexed(tag, f"Cisaillement {where}")
    return section.note.calc(formula, section.V, S, b, section.elastic.I)


def _width(solid: SolidShear, z: float) -> float:
    return min(solid.region.width(z + side) for side in (0, -1e-12))


def _across(section: LoadedSection, z: float, tag: str, where: str) -> tuple[Modulus, Length]:
    """Over the whole width."""
    found, solid = section.context.found, section.solid
    S = found(f"S_{tag}", abs(solid.first_moment(z)), kinds.MODULUS, f"Moment statique {where}", ON_OUTLINE)
    return S, found(f"b_{tag}", _width(solid, z), kinds.LENGTH, f"Largeur {where}", ON_OUTLINE)


def _exceeds_the_mean(solid: SolidShear, cut: Cut, z: float) -> bool:
    mean = abs(solid.first_moment(z)) / (_width(solid, z) * solid.inertia)
    return solid.stress(cut) > mean * (1 + _NOISE)


def _greatest(section: LoadedSection) -> Spot:
    solid = section.solid
    if _exceeds_the_mean(solid, solid.most_sheared, solid.peak):
        _over_the_depth(section, "moy", "moyen le plus fort")
        return _in_a_wall(section, solid.most_sheared)
    return _over_the_depth(section, "max", "maximal")


def _over_the_depth(section: LoadedSection, tag: str, which: str) -> Spot:
    """The stress at the centroid, and the greatest mean over the width. They are often one."""
    note, solid, at_centroid = section.note, section.solid, "au centre de gravité"
    level, where = f"Cote du cisaillement {which}", f"à la cote du cisaillement {which}"
    S, b = _across(section, solid.region.z_G, "G", at_centroid)
    note.calc(theory.lever_arm, section.elastic.I, S)
    if solid.peak == solid.region.z_G:
        z = note.alias(f"z_{tag}", section.elastic.z_G, level)
        note.alias(f"S_{tag}", S, f"Moment statique {where}")
        note.alias(f"b_{tag}", b, f"Largeur {where}")
        tau = _tau(section, S, b, tag, f"{which}, atteint {at_centroid}")
        note.alias("tau_G", tau, f"Cisaillement {at_centroid}")
    else:
        _tau(section, S, b, "G", at_centroid)
        z = section.context.found(f"z_{tag}", solid.peak, kinds.LENGTH, level, "Cherchée sur toute la hauteur")
        S, b = _across(section, solid.peak, tag, where)
        tau = _tau(section, S, b, tag, which)
    note.drawing(
        "Contrainte de cisaillement sur la hauteur, en moyenne sur la largeur",
        lambda: drawings.profile(
            solid.region, solid.profile[0], solid.profile[1] * si(section.V), (solid.peak, si(tau))
        ),
    )
    return Spot(solid.worst_wall(solid.peak), z, S, b, tau)


def _in_a_wall(section: LoadedSection, cut: Cut) -> Spot:
    (y_1, z_1), (y_2, z_2) = cut.ends
    direction = "verticale" if cut.is_vertical else "horizontale"
    section.note.text(f"Le cisaillement dépasse cette moyenne dans une paroi, sur une coupure {direction}.")
    coordinate(section, "y_max", (y_1 + y_2) / 2, "Position du milieu de la coupure, à droite du centre de gravité")
    z = coordinate(section, "z_max", (z_1 + z_2) / 2, "Cote du cisaillement maximal")
    S, b, tau = through_a_wall(section, cut, "max", "à cette coupure")
    section.note.drawing("Coupure la plus cisaillée", lambda: drawings.cut(section.solid.region, cut.ends, si(tau)))
    return Spot(cut, None if cut.is_vertical else z, S, b, tau)
