"""The checks of a steel web, which a bare section and a floor beam share."""

from dataclasses import dataclass
from functools import partial

from notes_engine.codes.en1993 import cross_sections as clauses
from notes_engine.codes.en1993 import shear_buckling
from notes_engine.errors import OutOfScope
from notes_engine.framework.cases import Checker
from notes_engine.parts.steel.hollow_sections import Box
from notes_engine.parts.steel.member import Member
from notes_engine.parts.steel.open_sections import WeldedI
from notes_engine.parts.steel.outline import Place, Subject, stated_once
from notes_engine.parts.steel.section import WALL_NAMES, Family, SteelSection
from notes_engine.parts.steel.web_panel import FLANGE_INDUCED, WebPanel
from notes_engine.parts.steel.welded_properties import WeldedProperties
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
_FLANGE_INDUCED = Place(FLANGE_INDUCED)


def _resistance(member: Member, direction: str) -> Force:
    for wall in member.shape.walls:
        is_loaded = wall.is_outstand and wall.is_vertical == (direction == "z")
        if is_loaded and not at_most(member.walls.slenderness(wall.tag), _OUTSTAND_IN_SHEAR * member.walls.epsilon):
            raise OutOfScope(
                "Le voilement par cisaillement d'une paroi en console d'élancement supérieur à "
                f"{_OUTSTAND_IN_SHEAR} ε n'est pas traité."
            )
    if member.family in (Family.CIRCULAR_TUBE, Family.FLAT):
        width, t = map(si, member.dimensions.sizes.values())
        limit = 60 * member.walls.epsilon if member.family is Family.FLAT else 90 * member.walls.epsilon**2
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


@dataclass(frozen=True, eq=False)
class FlangeInduced(Subject):
    """The buckling of a compressed flange into the web."""

    member: Member

    def _is_wholly_flat(self, axis: str) -> bool:
        """The web's h / t is then the c / t that classed it."""
        return axis == "y" and isinstance(self.member.section, WeldedI | Box)

    @stated_once(_FLANGE_INDUCED)
    def _slenderness(self, axis: str) -> float:
        if self._is_wholly_flat(axis):
            return self.sheet.alias("lambda_w", self.member.walls.slenderness("w"))
        with self.sheet.symbols({"lambda": "h/t"}):
            return self.member.panel(ACROSS[axis]).slenderness

    def _flange_area(self, axis: str, tag: str) -> Area:
        properties, sizes = self.member.properties, self.member.dimensions.sizes
        if isinstance(properties, WeldedProperties):
            return self.sheet.alias(f"A_fc_{tag}", properties.plate_area(tag), f"Aire de {WALL_NAMES[tag]}, comprimée")
        width, t = (sizes["b"], sizes["t_f"]) if axis == "y" else (sizes["h"], sizes["t_w"])
        return self.sheet.calc(shear_buckling.shared_flange_area, width, t)

    @stated_once(_FLANGE_INDUCED)
    def _limit(self, axis: str, tag: str, is_plastic: bool) -> float:
        panel, A_fc = self.member.panel(ACROSS[axis]), self._flange_area(axis, tag)
        with self.sheet.symbols({"lambda": "c/t" if self._is_wholly_flat(axis) else "h/t"}):
            return panel.flange_induced_limit(self.member.f_y, A_fc, is_plastic=is_plastic)

    def check(self, checker: Checker, axis: str, *, is_positive: bool, is_plastic: bool) -> None:
        if not has_thin_web(self.member.section, axis):
            return
        title = FLANGE_INDUCED if axis == "y" else f"{FLANGE_INDUCED}, sous moment d'axe z"
        limit = partial(self._limit, axis, "fs" if is_positive else "fi", is_plastic)
        checker.check(title, shear_buckling.FLANGE_INDUCED, partial(self._slenderness, axis), limit)
