"""A steel section stated on a sheet, with the resistances that all its load cases share."""

from dataclasses import dataclass, replace
from functools import cached_property

from notes_engine.codes.en1993 import cross_sections as clauses
from notes_engine.codes.en1993 import shear_buckling
from notes_engine.framework.context import Context
from notes_engine.mechanics.shapes import Shape
from notes_engine.parts.materials.imposed_strengths import require_ductile
from notes_engine.parts.materials.properties import steel_strength
from notes_engine.parts.steel.open_sections import WeldedI
from notes_engine.parts.steel.outline import (
    DIMENSIONS,
    GRADE,
    RESISTANCES,
    Place,
    Subject,
    among_data,
    stated_once,
)
from notes_engine.parts.steel.properties import Properties
from notes_engine.parts.steel.section import Dimensions, Family, SteelSection
from notes_engine.parts.steel.walls import Walls
from notes_engine.parts.steel.web_panel import Stiffening, WebPanel
from notes_engine.parts.steel.welded_properties import WeldedProperties
from notes_engine.quantities.kinds import Area, Force, Moment, Stress

IN_AXIAL, IN_BENDING, IN_SHEAR, IN_BUCKLING = (Place(RESISTANCES, rank) for rank in (0, 1, 3, 4))
_DESIGN_STRENGTH, _STIFFENERS = among_data(GRADE.rank, RESISTANCES), among_data(3, RESISTANCES)


@dataclass(frozen=True, eq=False)
class Member(Subject):
    section: SteelSection
    stiffening: Stiffening
    dimensions: Dimensions
    properties: Properties
    walls: Walls
    f_y: Stress
    A: Area

    @cached_property
    def shape(self) -> Shape:
        return self.section.shape

    @cached_property
    def family(self) -> Family:
        return self.section.family

    @cached_property
    def f_yd(self) -> Stress:
        with _DESIGN_STRENGTH.on(self.sheet):
            return self.sheet.calc(clauses.design_strength, self.f_y, self.context.parameter("gamma_M0"))

    @cached_property
    def N_pl_Rd(self) -> Force:
        with IN_AXIAL.on(self.sheet):
            return self.sheet.calc(clauses.axial_resistance, self.A, self.f_yd)

    @cached_property
    def N_w_Rd(self) -> Force:
        """Of the web of an I."""
        sizes = self.dimensions.sizes
        with IN_AXIAL.on(self.sheet):
            return self.sheet.calc(clauses.web_axial_resistance, sizes["h_w"], sizes["t_w"], self.f_yd)

    @stated_once()
    def M_Rd(self, axis: str, *, is_plastic: bool) -> Moment:
        tag, word = ("pl", "plastique") if is_plastic else ("el", "élastique")
        W = self.properties.W_pl(axis) if is_plastic else self.properties.W_el(axis)
        resistance = clauses.bending_resistance.named(f"M_{tag}_{axis}_Rd", f"Moment résistant {word} d'axe {axis}")
        with IN_BENDING.about(axis).on(self.sheet):
            return self.sheet.calc(resistance, W, self.f_yd)

    @cached_property
    def M_f_Rd(self) -> Moment:
        """Of the flanges alone."""
        with IN_BENDING.on(self.sheet):
            return self.sheet.calc(shear_buckling.flange_moment, self.properties.flanges_modulus(), self.f_yd)

    @cached_property
    def tau_Rd(self) -> Stress:
        with IN_SHEAR.on(self.sheet):
            return self.sheet.calc(clauses.shear_strength, self.f_yd)

    @stated_once(IN_SHEAR)
    def A_v(self, direction: str) -> Area:
        formula, *arguments = self.dimensions.shear_area(direction, self.A)
        return self.sheet.calc(formula.indexed(direction), *arguments)

    @stated_once(IN_SHEAR)
    def V_pl_Rd(self, direction: str) -> Force:
        description = f"Résistance plastique à l'effort tranchant selon {direction}"
        resistance = clauses.plastic_shear.named(f"V_pl_{direction}_Rd", description)
        return self.sheet.calc(resistance, self.A_v(direction), self.f_yd)

    @stated_once()
    def panel(self, direction: str) -> WebPanel:
        """The walls along a shear force. Transverse stiffeners count only for the vertical ones."""
        stiffening, suffix = (self.stiffening, "") if direction == "z" else (Stiffening(), "y")
        height, thicknesses = self.dimensions.panels[direction]
        return WebPanel(self.context, height, thicknesses, self.f_y, self.walls.epsilon, stiffening, suffix)

    @stated_once(IN_BUCKLING)
    def buckling_panel(self, direction: str) -> WebPanel | None:
        """None unless its walls buckle in shear before they yield."""
        if direction not in self.dimensions.panels:
            return None
        panel = self.panel(direction)
        with _STIFFENERS.on(self.sheet):
            _ = panel.a  # A datum, stated with the others.
        with self.sheet.symbols({"lambda": "h/t"}):
            if not panel.buckles:
                return None
        _ = panel.V_bw_Rd  # Stated here rather than in a load case.
        return panel

    @cached_property
    def needs_stiffeners(self) -> bool:
        """Whether its web would buckle in shear without intermediate ones. For a silent member."""
        return "z" in self.dimensions.panels and replace(self.panel("z"), stiffening=Stiffening()).buckles


def state_member(context: Context, section: SteelSection, stiffening: Stiffening) -> Member:
    """States its dimensions, its yield strength and its area. The rest waits for a case that needs it."""
    with DIMENSIONS.on(context.sheet):
        dimensions = section.state(context)
    with GRADE.on(context.sheet):
        f_y = steel_strength(context, "f_y", "f_y", section.acier, section.thickest, "")
    require_ductile(section.acier, f_y)
    kind = WeldedProperties if isinstance(section, WeldedI) else Properties
    properties = kind(context, section, dimensions)
    walls = Walls(context, properties, f_y)
    return Member(context, section, stiffening, dimensions, properties, walls, f_y, properties.area())
