"""The fastener holes of one plate."""

import math
from dataclasses import replace
from functools import cached_property
from itertools import combinations
from typing import Annotated, Self

from pydantic import Field, model_validator

from notes_engine.drawings.canvas import number
from notes_engine.errors import NoteError
from notes_engine.framework.fields import one_of
from notes_engine.framework.measures import Measure, Thickness
from notes_engine.framework.model import Model
from notes_engine.mechanics import holes
from notes_engine.mechanics.geometry import Point, Region
from notes_engine.mechanics.shapes import Shape, Wall
from notes_engine.parts.steel.section import WALL_NAMES
from notes_engine.quantities import kinds
from notes_engine.quantities.kinds import Given
from notes_engine.quantities.registry import at_most, si, u

TAGS = {"plat": "p", "ame": "w", "semelle-superieure": "fs", "semelle-inferieure": "fi"}
LARGEST_FASTENER_HOLE = 39 * u.mm
"""The normal hole of an M36, the largest structural bolt."""
LEAST_PITCH = 2.2
"""Times the diameter, along a row: EN 1993-1-8 table 3.3."""
Position = Annotated[Given, Measure(kinds.LENGTH, "-50 m", "50 m")]


class Hole(Model):
    x: Position = Field(description="Le long de la barre")
    y: Position = Field(description="En travers, depuis le bord gauche d'une semelle, ou le bas de la section")


class Holes(Model):
    paroi: Annotated[str, one_of(*TAGS)] = Field(
        "plat", description="plat, ame, semelle-superieure ou semelle-inferieure"
    )
    diametre: Thickness = Field(description="Diamètre des trous ; au-delà de 39 mm, c'est une ouverture, hors domaine")
    positions: list[Hole] = Field(min_length=1, max_length=500, description="Centres des trous")

    @model_validator(mode="after")
    def _apart(self) -> Self:
        for (first, a), (second, b) in combinations(enumerate(self.points, 1), 2):
            if math.dist(a, b) <= si(self.diametre):
                raise NoteError(f"les trous {first} et {second} se recouvrent : vérifiez leurs positions.")
        return self

    @property
    def tag(self) -> str:
        return TAGS[self.paroi]

    @property
    def plate_name(self) -> str:
        """As in "les trous de l'âme"."""
        return f"de {WALL_NAMES[self.tag]}" if self.tag in WALL_NAMES else "du plat"

    @property
    def are_for_fasteners(self) -> bool:
        return at_most(self.diametre, LARGEST_FASTENER_HOLE)

    @cached_property
    def crowded_pair(self) -> tuple[int, int] | None:
        """The ranks of two holes of one row that are closer than fasteners may be."""
        diameter = si(self.diametre)
        for (first, a), (second, b) in combinations(enumerate(self.points, 1), 2):
            if abs(a[1] - b[1]) < diameter and not at_most(LEAST_PITCH * diameter, math.dist(a, b)):
                return first, second
        return None

    def weakens_shear(self, direction: str) -> bool:
        return self.tag == "p" or (self.tag == "w") == (direction == "z")

    @cached_property
    def points(self) -> list[Point]:
        return [(si(hole.x), si(hole.y)) for hole in self.positions]

    def plate(self, shape: Shape) -> Wall:
        """From the edge that y is measured from to the other one. Refuses a hole that is not in a flat part of it."""
        walls = [wall for wall in shape.walls if wall.tag == self.tag]
        if not shape.walls and self.tag == "p":
            walls = [Wall("p", True, *shape.region.extent, 0, 2 * shape.about("z").extent[1])]
        if not walls:
            raise NoteError(
                f"cette section n'a pas de paroi « {self.paroi} » : corrigez la clé « paroi » de ses trous."
            )
        low, high = shape.about("y" if walls[0].is_vertical else "z").extent
        if len(walls) == 2:
            low, high = -abs(walls[0].end), abs(walls[0].end)
        radius = si(self.diametre) / 2
        flats = sorted(sorted((wall.start - low, wall.end - low)) for wall in walls)
        for rank, (_, y) in enumerate(self.points, 1):
            if not any(start + radius < y < end - radius for start, end in flats):
                spans = " et ".join(f"de {number(1000 * start)} à {number(1000 * end)} mm" for start, end in flats)
                raise NoteError(
                    f"le trou {rank} de « {self.paroi} » sort de la partie plane de la paroi, qui va {spans} : "
                    "vérifiez son « y » et son diamètre."
                )
        return Wall(self.tag, walls[0].is_vertical, low, high, walls[0].offset, walls[0].t)

    def extra_thickness(self, shape: Shape) -> float:
        """What a tapered flange has above its nominal thickness, on the axis of the hole nearest to the web."""
        plate = self.plate(shape)
        if plate.is_vertical:
            return 0.0
        flange = shape.region.between(plate.offset - plate.t, plate.offset + plate.t).transposed
        thickest = max(flange.width(plate.start + y) for _, y in self.points)
        return max(round(thickest - plate.t, 6), 0.0)

    def cuts(self, shape: Shape) -> list[Region]:
        """What all the rows of holes would take from one cross-section."""
        plate, extra = self.plate(shape), self.extra_thickness(shape)
        plate = replace(plate, t=plate.t + extra, offset=plate.offset - math.copysign(extra / 2, plate.offset))
        return [
            plate.strip(plate.start + low, plate.start + high)
            for low, high in holes.bands(self.points, si(self.diametre))
        ]
