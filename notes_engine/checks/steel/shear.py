"""The checks of a steel web, which a bare section and a floor beam share."""

from functools import partial

from notes_engine.codes.en1993 import cross_sections as clauses
from notes_engine.codes.en1993 import shear_buckling
from notes_engine.errors import OutOfScope
from notes_engine.framework.cases import Checker
from notes_engine.mechanics import layers
from notes_engine.parts.steel.hollow_sections import Box
from notes_engine.parts.steel.member import Member
from notes_engine.parts.steel.open_sections import WeldedI
from notes_engine.parts.steel.section import WALL_NAMES, Family, SteelSection
from notes_engine.parts.steel.web_panel import FLANGE_INDUCED, WebPanel
from notes_engine.quantities.kinds import Area, Force
from notes_engine.quantities.registry import at_most, si

SHEAR, BUCKLING = "Effort tranchant", "Voilement par cisaillement"
"""How the titles of those checks begin."""
ACROSS = {"y": "z", "z": "y"}
"""The direction of the shear force that goes with a moment about each axis."""

_OUTSTAND_IN_SHEAR = 21
"""Times ε. The standard has no shear buckling rule for a plate with a free edge, so a slender one is refused."""
_STOCKY_TUBE = 60
"""Up to this ratio of its greater side to its thickness, a tube of any grade is within the flange-induced limit."""


def _resistance(member: Member, direction: str) -> Force:
    for wall in member.shape.walls:
        is_loaded = wall.is_outstand and wall.is_vertical == (direction == "z")
        if is_loaded and not at_most(member.slenderness(wall.tag), _OUTSTAND_IN_SHEAR * member.epsilon):
            raise OutOfScope(
                f"Le voilement par cisaillement d'une paroi en console d'élancement supérieur à {_OUTSTAND_IN_SHEAR} ε n'est pas traité."
            )
    if member.family in (Family.CIRCULAR_TUBE, Family.FLAT):
        width, t = map(si, member.stated.sizes.values())
        limit = 60 * member.epsilon if member.family is Family.FLAT else 90 * member.epsilon**2
        if direction == "z" and not at_most(width / t, limit):
            raise OutOfScope("Cette paroi est trop mince : son voilement par cisaillement n'est pas traité.")
    member.buckling_panel(direction)
    return member.V_pl_Rd(direction)


def check_shear(checker: Checker, member: Member, direction: str, V: Force) -> WebPanel | None:
    """Gives the panel, if it buckles before it yields."""
    checker.check(f"{SHEAR} selon {direction}", clauses.SHEAR, lambda: V, partial(_resistance, member, direction))
    if panel := member.buckling_panel(direction):
        checker.check(f"{BUCKLING} selon {direction}", shear_buckling.RESISTANCE, lambda: V, lambda: panel.V_bw_Rd)
    return panel


def has_thin_web(section: SteelSection, axis: str) -> bool:
    """Whether a moment about `axis` might push a flange into a web. Every rolled section is far from it."""
    if section.family is Family.RECTANGULAR_TUBE:
        side = 2 * max(section.shape.about(name).extent[1] for name in "yz")
        return not at_most(side, _STOCKY_TUBE * si(section.thickest))
    return isinstance(section, Box) or (isinstance(section, WeldedI) and axis == "y")


def _flange_area(member: Member, axis: str, tag: str) -> Area:
    sizes, calc = member.stated.sizes, member.sheet.calc
    if isinstance(member.section, WeldedI):
        calculation = layers.rectangle_area.named(f"A_fc_{tag}", f"Aire de {WALL_NAMES[tag]}, comprimée")
        return calc(calculation, sizes[f"b_{tag}"], member.stated.thicknesses[tag])
    width, t = (sizes["b"], sizes["t_f"]) if axis == "y" else (sizes["h"], sizes["t_w"])
    return calc(shear_buckling.shared_flange_area, width, t)


def check_flange_induced(checker: Checker, member: Member, axis: str, *, is_positive: bool, is_plastic: bool) -> None:
    if not has_thin_web(member.section, axis):
        return
    panel, tag = member.panel(ACROSS[axis]), "fs" if is_positive else "fi"
    title = FLANGE_INDUCED if axis == "y" else f"{FLANGE_INDUCED}, sous moment d'axe z"

    def limit() -> float:
        return panel.flange_induced_limit(member.f_y, _flange_area(member, axis, tag), is_plastic=is_plastic)

    checker.check(
        title,
        shear_buckling.FLANGE_INDUCED,
        lambda: member.shared(("h_w/t_w", axis), lambda: panel.slenderness, FLANGE_INDUCED),
        lambda: member.shared(("flange-induced", axis, tag, is_plastic), limit, FLANGE_INDUCED),
    )
