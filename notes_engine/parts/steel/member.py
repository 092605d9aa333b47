"""A steel section stated on a sheet: the properties and resistances that all its load cases share.

Each is told the first time that a case needs it, in a section that comes before the cases.
"""

from collections.abc import Callable, Hashable
from dataclasses import replace
from functools import cached_property
from typing import TypeVar

from notes_engine.codes.en1993 import classification
from notes_engine.codes.en1993 import cross_sections as clauses
from notes_engine.drawings import steel as drawings
from notes_engine.framework.context import Context, StatedOnce
from notes_engine.mechanics.shapes import NOTHING
from notes_engine.parts.materials.imposed_strengths import require_ductile
from notes_engine.parts.materials.properties import (
    steel_strength,
)
from notes_engine.parts.steel.section import WALL_NAMES, Family, SteelSection
from notes_engine.parts.steel.web_panel import Stiffening, WebPanel
from notes_engine.quantities import kinds
from notes_engine.quantities.kinds import Amount, Area, Force, Inertia, Kind, Length, Modulus, Moment, Stress

T = TypeVar("T")
DATA, RESISTANCES = "Données", "Résistances de la section"
OTHER_AXIS = {"y": "z", "z": "y"}


class Member(StatedOnce):
    def __init__(self, context: Context, section: SteelSection, stiffening: Stiffening) -> None:
        super().__init__()
        self.context, self.sheet, self.section, self.stiffening = context, context.sheet, section, stiffening
        self.shape, self.family = section.shape, section.family
        self.sheet.drawing("Coupe de la section (cotes en mm)", lambda: drawings.section(self.shape, section.labels()))
        self.stated = section.state(context)
        self.f_y = steel_strength(context, "f_y", "f_y", section.acier, section.thickest, "")
        require_ductile(section.acier, self.f_y)
        self.A: Area = self.measured("A", lambda: self.shape.region.area, kinds.AREA, "Aire")

    @cached_property
    def is_symmetric(self) -> dict[str, bool]:
        return {axis: self.shape.is_symmetric_about(axis) for axis in "yz"}

    def shared(self, key: Hashable, tell: Callable[[], T], heading: str = RESISTANCES) -> T:
        def told() -> T:
            with self.sheet.under(heading):
                return tell()

        return self.once(key, told)

    def measured(self, name: str, size: Callable[[], float], kind: Kind, description: str) -> Amount:
        return self.shared(
            name, lambda: self.context.found(name, size(), kind, description, "Calculé sur le contour"), DATA
        )

    def coordinate(self, name: str, size: float, description: str) -> Length:
        """From the centroid."""
        return self.measured(name, lambda: round(size, 10), kinds.LENGTH, description)

    def I(self, axis: str) -> Inertia:
        return self.measured(
            f"I_{axis}", lambda: self.shape.about(axis).inertia, kinds.INERTIA, f"Inertie d'axe {axis}"
        )

    def W_pl(self, axis: str) -> Modulus:
        region = self.shape.about(axis)
        return self.measured(
            f"W_pl_{axis}", lambda: region.plastic_modulus, kinds.MODULUS, f"Module plastique d'axe {axis}"
        )

    def fibres(self, axis: str) -> tuple[Length, Length]:
        """The highest and lowest coordinates across the axis."""
        (low, high), name = self.shape.about(axis).extent, OTHER_AXIS[axis]
        return (
            self.coordinate(f"{name}_max", high, f"Plus grande coordonnée {name} de la section"),
            self.coordinate(f"{name}_min", low, f"Plus petite coordonnée {name} de la section"),
        )

    def W_el(self, axis: str) -> Modulus:
        def tell() -> Modulus:
            reach = max(map(abs, self.shape.about(axis).extent))
            v = self.coordinate(f"v_{axis}", reach, f"Distance de l'axe {axis} à la fibre extrême")
            return self.sheet.calc(clauses.elastic_modulus.indexed(axis), self.I(axis), v)

        return self.shared(("W_el", axis), tell)

    def sheared_modulus(self, axis: str, direction: str) -> Modulus:
        """What the plastic modulus loses if the shear area of a force along `direction` takes no bending."""
        left = self.shape.unsheared["yz".index(direction)]
        if left is NOTHING:
            return self.W_pl(axis)
        if self.family is Family.SYMMETRIC_I and (axis, direction) == ("y", "z"):
            sizes = self.stated.sizes
            return self.shared("W_w", lambda: self.sheet.calc(clauses.web_modulus, sizes["h_w"], sizes["t_w"]))
        left = left if axis == "y" else left.transposed
        return self.measured(
            f"W_v_{axis}{direction}",
            lambda: self.shape.about(axis).plastic_modulus - left.plastic_modulus,
            kinds.MODULUS,
            f"Part du module d'axe {axis} due à l'aire cisaillée selon {direction}",
        )

    @cached_property
    def f_yd(self) -> Stress:
        gamma_M0 = self.context.parameter("gamma_M0")
        return self.shared("f_yd", lambda: self.sheet.calc(clauses.design_strength, self.f_y, gamma_M0))

    @cached_property
    def epsilon(self) -> float:
        return self.shared("epsilon", lambda: self.sheet.calc(classification.grade_factor, self.f_y), DATA)

    def c(self, tag: str) -> Length:
        return self.shared(("c", tag), self.stated.widths[tag], DATA)

    def slenderness(self, tag: str) -> float:
        def tell() -> float:
            calculation = classification.slenderness.indexed(tag, f"Élancement de {WALL_NAMES[tag]}")
            return self.sheet.calc(calculation, self.c(tag), self.stated.thicknesses[tag])

        return self.shared(("lambda", tag), tell, DATA)

    @cached_property
    def N_pl_Rd(self) -> Force:
        return self.shared("N_pl", lambda: self.sheet.calc(clauses.axial_resistance, self.A, self.f_yd))

    def M_Rd(self, axis: str, is_plastic: bool) -> Moment:
        def tell() -> Moment:
            tag, word, W = ("pl", "plastique", self.W_pl) if is_plastic else ("el", "élastique", self.W_el)
            calculation = clauses.bending_resistance.named(
                f"M_{tag}_{axis}_Rd", f"Moment résistant {word} d'axe {axis}"
            )
            return self.sheet.calc(calculation, W(axis), self.f_yd)

        return self.shared(("M_Rd", axis, is_plastic), tell)

    def A_v(self, direction: str) -> Area:
        def tell() -> Area:
            formula, *arguments = self.stated.shear_area(direction, self.A)
            return self.sheet.calc(formula.indexed(direction), *arguments)

        return self.shared(("A_v", direction), tell)

    def V_pl_Rd(self, direction: str) -> Force:
        def tell() -> Force:
            calculation = clauses.plastic_shear.named(
                f"V_pl_{direction}_Rd", f"Résistance plastique à l'effort tranchant selon {direction}"
            )
            return self.sheet.calc(calculation, self.A_v(direction), self.f_yd)

        return self.shared(("V_pl", direction), tell)

    def panel(self, direction: str) -> WebPanel:
        """The walls along a shear force. Transverse stiffeners count only for the vertical ones."""

        def made() -> WebPanel:
            stiffening, suffix = (self.stiffening, "") if direction == "z" else (Stiffening(), "y")
            return WebPanel(self.context, *self.stated.panels[direction], self.f_y, self.epsilon, stiffening, suffix)

        return self.once(("walls", direction), made)

    def buckling_panel(self, direction: str) -> WebPanel | None:
        """None unless its walls buckle in shear before they yield."""

        def tell() -> WebPanel | None:
            if direction not in self.stated.panels:
                return None
            panel = self.panel(direction)
            return panel if panel.buckles and panel.V_bw_Rd is not None else None

        return self.shared(("panel", direction), tell)

    @cached_property
    def needs_stiffeners(self) -> bool:
        """Whether its web would buckle in shear without intermediate ones. For a silent member."""
        return "z" in self.stated.panels and replace(self.panel("z"), stiffening=Stiffening()).buckles
