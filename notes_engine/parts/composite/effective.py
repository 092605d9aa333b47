"""What is left of a composite section whose plates are of class 4."""

from collections.abc import Callable, Sequence
from functools import partial

from notes_engine.codes.en1993 import classification, effective_widths
from notes_engine.mechanics import layers
from notes_engine.parts.composite.classes import ElasticBuckling
from notes_engine.parts.composite.elements import FlangePlate, Plate
from notes_engine.parts.composite.girder import Girder
from notes_engine.parts.composite.stresses import EFFECTIVE, EFFECTIVE_FLANGES, Hole, Stresses, subscripted
from notes_engine.parts.steel.plates import buckled_part
from notes_engine.quantities.kinds import Area
from notes_engine.quantities.registry import at_most, si


def _state_flange_hole(flange: FlangePlate) -> Hole | None:
    sheet, tag = flange.context.sheet, flange.tag
    c = sheet.calc(classification.outstand_width.indexed(tag), flange.width, [flange.t_w])
    psi = sheet.given(f"psi_{tag}", 1, f"Rapport des contraintes de {flange.name}", source="Compression uniforme")
    loss = buckled_part(sheet, tag, c, flange.slenderness, flange.epsilon, psi, is_outstand=True)
    if loss is None:
        return None
    count = sheet.given(f"n_{tag}", 2, "Nombre de demi-semelles", source="Forme de la section")
    area = sheet.calc(effective_widths.lost_area.indexed(tag), count, loss.width, flange.depth)
    return Hole(area, flange.depth, flange.z)


def _flange_hole(girder: Girder, flange: FlangePlate) -> Hole | None:
    return girder.once(("hole", flange.tag), partial(_state_flange_hole, flange))


def flange_losses(girder: Girder, compressed: Sequence[FlangePlate]) -> dict[str, Area]:
    """Of those that are of class 4, by tag."""
    slender = [flange for flange in compressed if not at_most(flange.slenderness, 14 * flange.epsilon)]
    return {flange.tag: hole.area for flange in slender if (hole := _flange_hole(girder, flange))}


def _web_hole(case: ElasticBuckling, stresses: Stresses) -> Hole | None:
    """Stresses given by the user class the web, so they reduce it too."""
    sheet, web, tag = case.girder.sheet, case.girder.web, subscripted("w", case.suffix)
    edges = stresses.web()
    psi = case.web_ratio(edges, "eff")
    if psi is None:
        return None
    loss = buckled_part(sheet, tag, web.depth, web.slenderness, web.epsilon, psi, is_outstand=False)
    if loss is None:
        return None
    area = sheet.calc(layers.rectangle_area.named(f"Delta_A_{tag}", "Aire inefficace de l'âme"), loss.width, web.width)
    if max(map(si, edges)) <= 0 and (given := case.loading.web_stresses):
        edges = given()
    if si(edges[0]) > si(edges[1]):
        centre, edge = effective_widths.centre_after, case.girder.bottom.z_top
    else:
        centre, edge = effective_widths.centre_before, web.z_top
    return Hole(area, loss.width, sheet.calc(centre.named(f"z_Delta_{tag}"), edge, loss.kept, loss.width))


def effective_stresses(case: ElasticBuckling, buckles: Callable[[Plate], bool]) -> Stresses:
    """The web is reduced under the stresses of the section with its effective flanges; every phase then uses it."""
    girder, stresses = case.girder, case.stresses
    if not any(map(buckles, girder.plates)):
        return stresses
    slender = (flange for flange in (girder.top, girder.bottom) if buckles(flange))
    holes = [hole for flange in slender if (hole := _flange_hole(girder, flange))]
    if holes:
        stresses = Stresses(girder, stresses.phases, holes, subscripted("ef", case.suffix), EFFECTIVE_FLANGES)
    if web := _web_hole(case, stresses):
        return Stresses(girder, stresses.phases, [*holes, web], subscripted("eff", case.suffix), EFFECTIVE)
    return stresses
