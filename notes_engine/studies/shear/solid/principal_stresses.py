"""The principal stresses of a solid section: Mohr's circle at one point, and their extremes over the section."""

import math
from typing import NamedTuple

from notes_engine.drawings import shear as drawings
from notes_engine.mechanics import beam_stresses as theory
from notes_engine.mechanics.geometry import Point
from notes_engine.mechanics.solid_shear import Cut
from notes_engine.parts.section_properties import ON_OUTLINE
from notes_engine.quantities import kinds
from notes_engine.quantities.kinds import Length, Stress
from notes_engine.quantities.registry import si, u
from notes_engine.studies.shear.programme import PRINCIPAL, Principal
from notes_engine.studies.shear.solid.section import DATA, EXTREMES, LoadedSection
from notes_engine.studies.shear.solid.shear_stresses import Spot, at_level, coordinate, through_a_wall

_SEARCH = "Elles sont cherchées sur les deux faces de toutes les coupures, horizontales et verticales."
_MOHR = "Cercle de Mohr, en MPa, compression positive (V : plan de la section ; H : plan de la coupure)"


class Circle(NamedTuple):
    spot: Spot
    sigma: Stress


def mohr_circle(section: LoadedSection, most_sheared: Spot) -> Circle:
    """On the less compressed face of the cut."""
    note, spot = section.note, most_sheared
    if section.keys.niveau is not None:
        spot = at_level(section, section.context.datum("z_P", section.keys, "niveau", "Cote du point étudié"))
    face = min(spot.cut.ends, key=lambda point: si(section.M or 0) * section.solid.bending(point))
    if section.M is not None and (section.solid.tilt or spot.cut.is_vertical):
        note.text("Le point étudié est sur la face la moins comprimée de la paroi.")
    sigma = _normal_stress(section, face, spot.z, "f", "sigma_x")
    _, sigma_3 = note.calc(theory.principal_stresses, sigma, spot.tau)
    if si(sigma_3) > 0:
        note.calc(theory.principal_direction, sigma_3, spot.tau)
    else:
        note.solved("theta", 90 * u.degree, theory.principal_direction.title, source="Traction simple")
    note.drawing(_MOHR, lambda: drawings.mohr(si(sigma) / 1e6, si(spot.tau) / 1e6))
    return Circle(spot, sigma)


def check_extremes(section: LoadedSection, circle: Circle) -> None:
    note, keys = section.note, section.keys
    needed = [each for each in PRINCIPAL if keys.has_normal_stress or getattr(keys, each.key) is not None]
    if needed:
        with note.under(EXTREMES):
            note.text(_SEARCH)
    for principal in needed:
        with note.under(EXTREMES, key=principal.title):
            sigma = _extreme(section, circle, principal)
            if getattr(keys, principal.key) is not None:
                note.check(principal.title, sigma, _limit(section, principal))


def _limit(section: LoadedSection, principal: Principal) -> Stress:
    symbol = rf"\sigma_{{\mathrm{{{principal.tag},lim}}}}"
    with section.note.under(DATA, keeps_ids=True), section.note.symbols({"sigma_lim": symbol}):
        return section.context.field("sigma_lim", section.keys, principal.key)


def _extreme(section: LoadedSection, circle: Circle, principal: Principal) -> Stress:
    """As a positive number."""
    note, solid, tag = section.note, section.solid, principal.tag
    V, N, M = (si(force or 0) for force in (section.V, section.N, section.M))
    cut, point = solid.worst_principal(V, N, M, principal.side)
    formula = theory.principal_compression if principal.side > 0 else theory.principal_tension
    if section.M is None and _is_at(circle.spot, cut, point):
        spot = circle.spot
        for name, value, description in (
            ("z", spot.z, "Cote du point"),
            ("S", spot.S, "Moment statique en ce point"),
            ("b", spot.b, "Épaisseur de la paroi en ce point"),
            ("tau", spot.tau, "Cisaillement en ce point"),
            ("sigma_x", circle.sigma, "Contrainte normale"),
        ):
            note.alias(f"{name}_{tag}", value, description)
        return note.calc(formula.indexed("", f"{principal.title}, au point du cercle de Mohr"), circle.sigma, spot.tau)
    z = coordinate(section, f"z_{tag}", point[1], f"Cote de la {principal.title.lower()}")
    if solid.stress(cut) * solid.region.area < 1e-4:
        tau = section.context.found(f"tau_{tag}", 0, kinds.STRESS, "Cisaillement en ce point", "Fibre extrême")
    else:
        _, _, tau = through_a_wall(section, cut, tag, "en ce point")
    return note.calc(formula, _normal_stress(section, point, z, tag, f"sigma_x_{tag}"), tau)


def _is_at(spot: Spot, cut: Cut, point: Point) -> bool:
    if spot.z is None or cut.inclination:
        return False
    pairs = (spot.z, round(point[1], 6)), (spot.S, cut.S), (spot.b, cut.length)
    return all(math.isclose(si(stated), found, rel_tol=1e-9) for stated, found in pairs)


def _normal_stress(section: LoadedSection, point: Point, z: Length | None, tag: str, name: str) -> Stress:
    """`z` is the level of the point, if it is already stated."""
    context, calc, (A, z_G, I), M = section.context, section.note.calc, section.elastic, section.M
    axial = [] if section.N is None else [section.N]
    if M is None and not axial:
        return context.found(name, 0, kinds.STRESS, "Contrainte normale", "Ni effort normal, ni moment")
    if M is None:
        return calc(theory.normal_stress.named(name), axial, A, [], z_G, z_G, I)
    if z is None:
        z = coordinate(section, f"z_{tag}", point[1], "Cote du point", ON_OUTLINE)
    if not (tilt := section.solid.tilt):
        return calc(theory.normal_stress.named(name), axial, A, [M], z, z_G, I)
    y = coordinate(section, f"y_{tag}", point[0], "Position du point, à droite du centre de gravité", ON_OUTLINE)
    k_n = context.once(
        (section.solid, "tilt"), lambda: context.found("k_n", tilt, kinds.RATIO, "Pente de l'axe neutre", ON_OUTLINE)
    )
    return calc(theory.skew_normal_stress.named(name), axial, A, M, y, z, z_G, k_n, I)
