"""The properties of a welded I, derived from its three plates. z' is a level above its underside."""

from dataclasses import dataclass

from notes_engine.framework import arithmetic
from notes_engine.mechanics import layers, stacked_plates
from notes_engine.mechanics.shapes import Wall
from notes_engine.note.blocks import Grid
from notes_engine.parts.steel.outline import among_properties, stated_once
from notes_engine.parts.steel.properties import AREA, COORDINATES, INERTIAS, PARTS, Properties
from notes_engine.parts.steel.section import WALL_NAMES, WALL_ROWS
from notes_engine.quantities.kinds import Area, Inertia, Length
from notes_engine.quantities.registry import si

_AREA, _LEVEL = "Aire", "Cote du centre, depuis la face inférieure"
_GRID = Grid("", "Tôle", (_AREA, _LEVEL), tuple(WALL_ROWS.values()))
_PLATES = among_properties(0)
_UPWARDS = ("fi", "w", "fs")


@dataclass(frozen=True, eq=False)
class WeldedProperties(Properties):
    def _width(self, tag: str) -> Length:
        return self.dimensions.thicknesses[tag] if tag == "w" else self.dimensions.sizes[f"b_{tag}"]

    def _depth(self, tag: str) -> Length:
        return self.dimensions.sizes["h_w"] if tag == "w" else self.dimensions.thicknesses[tag]

    @stated_once(_PLATES)
    def plate_area(self, tag: str) -> Area:
        sides = (self._depth(tag), self._width(tag)) if tag == "w" else (self._width(tag), self._depth(tag))
        with self.sheet.cell(_GRID, WALL_ROWS[tag], _AREA):
            return self.sheet.calc(layers.rectangle_area.named(f"A_{tag}", f"Aire de {WALL_NAMES[tag]}"), *sides)

    @stated_once(_PLATES)
    def _middle(self, tag: str) -> Length:
        below = [self._depth(other) for other in _UPWARDS[: _UPWARDS.index(tag)]]
        middle = stacked_plates.middle.named(f"z_prime_{tag}", f"Cote du centre de {WALL_NAMES[tag]}")
        with self.sheet.cell(_GRID, WALL_ROWS[tag], _LEVEL):
            return self.sheet.calc(middle, below, self._depth(tag))

    @property
    def _areas(self) -> list[Area]:
        return [self.plate_area(tag) for tag in WALL_NAMES]

    @property
    def _middles(self) -> list[Length]:
        return [self._middle(tag) for tag in WALL_NAMES]

    @stated_once(AREA)
    def area(self) -> Area:
        return self.sheet.calc(arithmetic.total.named("A", "Aire de la section"), self._areas)

    @stated_once(AREA)
    def _centroid(self) -> Length:
        return self.sheet.calc(stacked_plates.centroid, self._areas, self._middles, self.area())

    @stated_once(INERTIAS)
    def I(self, axis: str) -> Inertia:
        if axis == "z":
            return self.sheet.calc(stacked_plates.minor_inertia, self._areas, [self._width(tag) for tag in WALL_NAMES])
        depths = [self._depth(tag) for tag in WALL_NAMES]
        return self.sheet.calc(stacked_plates.major_inertia, self._areas, depths, self._middles, self._centroid())

    def coordinate(self, along: str, name: str, size: float, description: str) -> Length:
        if along == "y":
            return self.length(name, size, description)
        return self._level(name, size, description)

    @stated_once(COORDINATES)
    def _level(self, name: str, size: float, description: str) -> Length:
        """`size` only tells which face or middle is meant."""
        centroid = self._centroid()
        faces = [[self._depth(tag) for tag in _UPWARDS[:count]] for count in range(4)]
        levels = [*faces, *([middle] for middle in self._middles)]
        parts = min(levels, key=lambda parts: abs(sum(map(si, parts)) - si(centroid) - size))
        return self.sheet.calc(stacked_plates.from_centroid.named(name, description), parts, centroid)

    def flange_area(self, tag: str, size: float) -> Area:
        return self.plate_area(tag)

    def _beyond(self, wall: Wall, name: str, *, is_above: bool) -> Area:
        """Only the web is classed on a plastic diagram."""
        return self._flange_as(name, "fs" if is_above else "fi")

    @stated_once(PARTS)
    def _flange_as(self, name: str, tag: str) -> Area:
        return self.sheet.alias(name, self.plate_area(tag), "Aire comprimée avant d'atteindre l'âme")
