"""Searches a solid section for its greatest shear and principal stresses under a vertical force. SI units."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np

from notes_engine.mechanics.geometry import Array, Point, Region
from notes_engine.mechanics.search import Interval, bands, greatest
from notes_engine.mechanics.wall_flows import Piece, wall_flows
from notes_engine.mechanics.webs import walls

_OBLIQUE = math.radians(50)
"""A cut more oblique than this may run along a wall into another; the cuts of the other direction measure that wall."""


class Cut(NamedTuple):
    """Through one wall, from face to face."""

    ends: tuple[Point, Point]
    is_vertical: bool
    S: float
    """The flow through it is V·S/I."""
    inclination: float
    """Of the wall, from the normal to the cut."""

    @property
    def length(self) -> float:
        return math.dist(*self.ends)

    @property
    def thickness(self) -> float:
        return self.length * math.cos(self.inclination)


def _cut(piece: Piece, place: float, is_vertical: bool) -> Cut:
    first, second = piece.span(place)
    ends = ((place, first), (place, second)) if is_vertical else ((first, place), (second, place))
    inclination = abs(piece.inclination)
    return Cut(ends, is_vertical, abs(piece.S(place)), inclination if 1e-9 < inclination < _OBLIQUE else 0.0)


def _first_greatest(cuts: Iterable[Cut], measure: Callable[[Cut], float]) -> Cut:
    """Rounding noise does not choose between the two sides of a symmetric section."""
    sizes = [(measure(cut), cut) for cut in cuts]
    most = max(size for size, _ in sizes)
    return next(cut for size, cut in sizes if size >= most - 1e-7 * abs(most))


@dataclass(frozen=True)
class SolidShear:
    """If the axes are not principal, S and I are taken about the inclined neutral axis of a vertical load."""

    region: Region

    @cached_property
    def tilt(self) -> float:
        ratio = self.region.product / self.region.transposed.inertia
        return ratio if abs(ratio) > 1e-9 else 0.0

    @cached_property
    def inertia(self) -> float:
        return self.region.inertia - self.tilt * self.region.product

    def first_moment(self, z: float) -> float:
        part = self.region.above(z)
        sideways = part.transposed.moment(1) - part.area * self.region.transposed.z_G if self.tilt else 0.0
        return part.moment(1) - part.area * self.region.z_G - self.tilt * sideways

    @cached_property
    def _bands(self) -> list[Interval]:
        return bands(self.region)

    def unit_stress(self, z: float) -> float:
        return self.first_moment(z) / (self.region.width(z) * self.inertia)

    @cached_property
    def profile(self) -> tuple[Array, Array]:
        """Levels, and the stress there under a unit force."""
        count = max(3, 200 // len(self._bands))
        levels = np.concatenate([np.linspace(low, high, count) for low, high in self._bands])
        return levels, np.array([self.unit_stress(z) for z in levels])

    @cached_property
    def peak(self) -> float:
        """The level of the greatest stress over the whole width, which need not be the centroid's."""
        z_G = self.region.z_G
        found = greatest(lambda z: abs(self.unit_stress(z)), self._bands, steps=40)
        return found if abs(self.unit_stress(found)) > abs(self.unit_stress(z_G)) * (1 + 1e-9) else z_G

    def bending(self, point: Point) -> float:
        """The compression under a unit moment that stretches the bottom, with none about the vertical."""
        return (point[1] - self.region.z_G - self.tilt * (point[0] - self.region.transposed.z_G)) / self.inertia

    @cached_property
    def _pieces(self) -> list[tuple[Piece, bool]]:
        level = wall_flows(self.region, (-self.tilt, 1.0))
        upright = wall_flows(self.region.transposed, (1.0, -self.tilt))
        return [(piece, False) for piece in level] + [(piece, True) for piece in upright]

    def stress(self, cut: Cut) -> float:
        """Along the wall, under a unit force."""
        return cut.S / (cut.thickness * self.inertia)

    @cached_property
    def most_sheared(self) -> Cut:
        """Among the horizontal and the vertical cuts of every wall."""
        return self._worst_cut(self.stress, self._pieces)

    def _runs_down_a_web(self, piece: Piece) -> bool:
        """The mean stress of such a vertical cut is not found at its ends, which are the extreme fibres."""
        y = (piece.low + piece.high) / 2
        bottom, top = piece.span(y)
        across = walls(self.region, (bottom + top) / 2)
        return any(wall.left <= y <= wall.right and wall.width < top - bottom for wall in across)

    @staticmethod
    def _worst_cut(measure: Callable[[Cut], float], pieces: Iterable[tuple[Piece, bool]]) -> Cut:
        def size(piece: Piece, is_vertical: bool, place: float) -> float:
            return measure(_cut(piece, place, is_vertical))

        def worst(piece: Piece, is_vertical: bool) -> Cut:
            margin = min(1e-7, (piece.high - piece.low) / 4)  # A piece may end in a point.
            inside = piece.low + margin, piece.high - margin
            return _cut(piece, greatest(partial(size, piece, is_vertical), [inside], steps=30), is_vertical)

        return _first_greatest((worst(*piece) for piece in pieces), measure)

    def worst_principal(self, V: float, N: float, M: float, side: int) -> tuple[Cut, Point]:
        """Of compression if `side` is 1, of tension if it is -1. On a cut, it is greatest at one of the faces."""

        def size(face: int, cut: Cut) -> float:
            sigma = N / self.region.area + M * self.bending(cut.ends[face])
            return math.hypot(sigma / 2, V * self.stress(cut)) + side * sigma / 2

        pieces = [(p, is_vertical) for p, is_vertical in self._pieces if not (is_vertical and self._runs_down_a_web(p))]
        cuts = [self._worst_cut(partial(size, face), pieces) for face in (0, 1)]
        face = int(size(1, cuts[1]) > size(0, cuts[0]) * (1 + 1e-7))
        return cuts[face], cuts[face].ends[face]

    def worst_wall(self, z: float) -> Cut:
        """The most sheared of those that a level cuts."""
        pieces = (p for p, is_vertical in self._pieces if not is_vertical and p.low - 1e-9 <= z <= p.high + 1e-9)
        cuts = (_cut(piece, z, False) for piece in pieces)
        return _first_greatest((cut for cut in cuts if cut.length > 1e-9), self.stress)

    @cached_property
    def shear_area(self) -> float:
        """For deflection: the area whose uniform stress stores the same energy."""
        points, weights = np.polynomial.legendre.leggauss(max(4, min(16, 400 // len(self._bands))))
        energy = 0.0
        for low, high in self._bands:
            levels = (low + high) / 2 + points * (high - low) / 2
            energy += (
                (high - low)
                / 2
                * sum(w * self.unit_stress(z) ** 2 * self.region.width(z) for z, w in zip(levels, weights, strict=True))
            )
        return 1 / energy
