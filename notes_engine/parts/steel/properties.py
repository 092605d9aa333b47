"""The geometric properties of a steel section, integrated on its outline. Coordinates are from the centroid."""

from dataclasses import dataclass
from functools import cached_property

from notes_engine.codes.en1993 import cross_sections as clauses
from notes_engine.mechanics.shapes import NOTHING, Shape, Wall
from notes_engine.parts.section_properties import ON_OUTLINE, SectionProperties
from notes_engine.parts.steel.outline import (
    RESISTANCES,
    Subject,
    among_properties,
    stated_once,
)
from notes_engine.parts.steel.section import WALL_NAMES, Dimensions, Family, SteelSection
from notes_engine.quantities import kinds
from notes_engine.quantities.kinds import Amount, Area, Inertia, Kind, Length, Modulus

OTHER_AXIS = {"y": "z", "z": "y"}

AREA, INERTIAS, COORDINATES, MODULI = (among_properties(rank) for rank in (1, 2, 4, 5))
DERIVED_MODULI, PARTS = among_properties(7, RESISTANCES), among_properties(8)


@dataclass(frozen=True, eq=False)
class Properties(Subject):
    section: SteelSection
    dimensions: Dimensions

    @cached_property
    def shape(self) -> Shape:
        return self.section.shape

    @cached_property
    def is_symmetric(self) -> dict[str, bool]:
        return {axis: self.shape.is_symmetric_about(axis) for axis in "yz"}

    def measured(self, name: str, size: float, kind: Kind, description: str) -> Amount:
        return self.context.found(name, size, kind, description, ON_OUTLINE, of=self.section)

    @stated_once(AREA)
    def area(self) -> Area:
        return SectionProperties(self.context, self.section).area(self.shape.region.area)

    @stated_once()
    def I(self, axis: str) -> Inertia:
        size = self.shape.about(axis).inertia
        with INERTIAS.about(axis).on(self.sheet):
            return SectionProperties(self.context, self.section).inertia(size, f"I_{axis}", f"d'axe {axis}")

    @stated_once(COORDINATES)
    def length(self, name: str, size: float, description: str) -> Length:
        return self.measured(name, round(size, 10), kinds.LENGTH, description)

    def coordinate(self, along: str, name: str, size: float, description: str) -> Length:
        """Of the face or of the middle of a plate."""
        return self.length(name, size, description)

    def fibres(self, axis: str) -> tuple[Length, Length]:
        """The highest and lowest coordinates across the axis."""
        (low, high), along = self.shape.about(axis).extent, OTHER_AXIS[axis]
        return (
            self.coordinate(along, f"{along}_max", high, f"Plus grande coordonnée {along} de la section"),
            self.coordinate(along, f"{along}_min", low, f"Plus petite coordonnée {along} de la section"),
        )

    def edges(self, wall: Wall) -> tuple[Length, Length]:
        """The coordinates of its start and of its end, along it."""
        along = "z" if wall.is_vertical else "y"
        side = "g" if not wall.is_vertical and wall.start < 0 and wall.end < 0 else ""
        start, end = (
            self.coordinate(
                along, f"{along}_{wall.tag}{rank}{side}", size, f"Coordonnée du bord {rank} de {WALL_NAMES[wall.tag]}"
            )
            for rank, size in ((1, wall.start), (2, wall.end))
        )
        return start, end

    def offset(self, wall: Wall) -> Length:
        """The coordinate of its mid-plane."""
        across, side = "y" if wall.is_vertical else "z", "sup" if wall.offset > 0 else "inf"
        return self.coordinate(
            across, f"{across}_{wall.tag}_{side}", wall.offset, f"Coordonnée de {WALL_NAMES[wall.tag]}"
        )

    @stated_once()
    def W_pl(self, axis: str) -> Modulus:
        size = self.shape.about(axis).plastic_modulus
        with MODULI.about(axis).on(self.sheet):
            return self.measured(f"W_pl_{axis}", size, kinds.MODULUS, f"Module plastique d'axe {axis}")

    @stated_once(DERIVED_MODULI)
    def W_el(self, axis: str) -> Modulus:
        reach = max(map(abs, self.shape.about(axis).extent))
        v = self.length(f"v_{axis}", reach, f"Distance de l'axe {axis} à la fibre extrême")
        return self.sheet.calc(clauses.elastic_modulus.indexed(axis), self.I(axis), v)

    @stated_once(PARTS)
    def flanges_modulus(self) -> Modulus:
        size = self.shape.unsheared[1].plastic_modulus
        return self.measured("W_f", size, kinds.MODULUS, "Module plastique de la section sans âme")

    @stated_once(PARTS)
    def sheared_modulus(self, axis: str, direction: str) -> Modulus:
        """What the plastic modulus loses if the shear area of a force along `direction` takes no bending."""
        left = self.shape.unsheared["yz".index(direction)]
        if left is NOTHING:
            return self.W_pl(axis)
        if self.section.family is Family.SYMMETRIC_I and (axis, direction) == ("y", "z"):
            sizes = self.dimensions.sizes
            with DERIVED_MODULI.on(self.sheet):
                return self.sheet.calc(clauses.web_modulus, sizes["h_w"], sizes["t_w"])
        left = left if axis == "y" else left.transposed
        size = self.shape.about(axis).plastic_modulus - left.plastic_modulus
        description = f"Part du module d'axe {axis} due à l'aire cisaillée selon {direction}"
        return self.measured(f"W_v_{axis}{direction}", size, kinds.MODULUS, description)

    @stated_once(PARTS)
    def part(self, name: str, size: float, description: str) -> Area:
        return self.measured(name, size, kinds.AREA, description)

    def flange_area(self, tag: str, size: float) -> Area:
        return self.part(f"A_{tag}", size, f"Aire de {WALL_NAMES[tag]}")

    @stated_once(PARTS)
    def area_before(self, tag: str, *, from_above: bool) -> Area:
        """What a plastic diagram compresses before it reaches the wall, coming from its greater coordinates or not."""
        wall = next(wall for wall in self.shape.walls if wall.tag == tag)
        name = f"A_0_{tag}_{'sup' if from_above else 'inf'}"
        if self.is_symmetric["y" if wall.is_vertical else "z"]:
            return self.sheet.alias(name, self._beyond(wall, f"A_0_{tag}", is_above=True))
        return self._beyond(wall, name, is_above=from_above)

    def _beyond(self, wall: Wall, name: str, *, is_above: bool) -> Area:
        region = self.shape.about("y" if wall.is_vertical else "z")
        edge = max(wall.start, wall.end) if is_above else min(wall.start, wall.end)
        size = region.above(edge).area if is_above else region.area - region.above(edge).area
        if region.extent[is_above] == edge:
            size = 0.0
        return self.part(name, max(size, 0.0), f"Aire comprimée avant d'atteindre {WALL_NAMES[wall.tag]}")
