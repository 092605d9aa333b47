"""The passive steel that a section needs whatever its loads: in each zone in tension, and in its skin."""

from collections.abc import Sequence

from notes_engine.codes.bpel import materials
from notes_engine.codes.bpel import sections as rules
from notes_engine.mechanics.reinforced import Face
from notes_engine.parts.section_properties import ON_OUTLINE
from notes_engine.quantities import kinds
from notes_engine.quantities.kinds import Area, Stress
from notes_engine.quantities.registry import si, u
from notes_engine.studies.prestress.section.cross_section import Section

SKIN = "Ferraillage de peau"
_DEEPEST_COVER = 0.15
"""In metres."""
_IN_TENSION = "Armatures de la zone tendue"


def needed_in_tension(section: Section, face: Face, stresses: Sequence[Stress], f_c: Stress) -> tuple[Area, float]:
    """With the depth of the zone. `stresses` are those of `face`, which is in tension, and of the opposite one."""
    (sigma, opposite), found, strengths = stresses, section.context.found, section.strengths
    slope = (si(opposite) - si(sigma)) / face.height
    depth = face.height if si(opposite) <= 0 else -si(sigma) / slope
    B, S = face.integrals(depth, 2)
    found("h_t", depth, kinds.LENGTH, "Hauteur tendue", "Lue sur le diagramme des contraintes")
    B_t = found("B_t", B, kinds.AREA, "Aire du béton tendu", ON_OUTLINE)
    N_Bt = found("N_Bt", -si(sigma) * B - slope * S, kinds.FORCE, "Résultante des tractions", ON_OUTLINE)
    return section.sheet.calc(rules.minimum_steel, B_t, N_Bt, strengths["f_e"], strengths.f_t(f_c), sigma), depth


def bars_within(section: Section, face: Face, depth: float) -> Area:
    """A tension zone thinner than the cover is served by the nearest layer."""
    bars = [(d, bar.A) for bar in section.layers.bars if (d := face.depth(si(bar.z))) > 0]
    reach = max(depth, min((d for d, _ in bars if d <= _DEEPEST_COVER), default=0))
    areas, sheet = [A for d, A in bars if d <= reach], section.sheet
    if not areas:
        return _no_bars(section)
    placed = sheet.calc(rules.placed_steel, areas)
    if len(areas) > 1:
        sheet.alias("A_s", placed, _IN_TENSION, u(f"{section.context.system.length}**2").units)
    return placed


def slab_bars(section: Section) -> Area:
    slab = section.keys.hourdis
    if slab and slab.armatures:
        return section.context.field("A_s_h", slab, "armatures", u.cm**2)
    return _no_bars(section)


def _no_bars(section: Section) -> Area:
    return section.sheet.solved("A_s", 0 * u.cm**2, _IN_TENSION, source="Aucune n'est donnée", unit=u.cm**2)


def check_skin(section: Section) -> None:
    if not (skin := section.keys.peau):
        return
    sheet, field = section.sheet, section.context.field
    with sheet.section(SKIN):
        length, placed = (
            field("l_p", skin, "parement"),
            section.context.datum("A_s_peau", skin, "aire", "Armatures de peau en place", u.cm**2),
        )
        needed = sheet.calc(materials.skin_steel, length, section.properties.gross().A)
        sheet.check(SKIN, needed, placed, clause=materials.skin_steel.clause)
