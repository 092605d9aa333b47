"""The separate walls that a level cuts in an outline, and which levels are web rather than slab.

Jouravsky's V·S/I is a flow along the walls. Over the horizontal width it gives only the vertical component of the
stress; over the thickness, square to each wall, it gives the stress itself: τ = V·S / (I · thickness(region, z)).
"""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from notes_engine.mechanics.geometry import Region
from notes_engine.mechanics.search import Interval, bands

_TAPER = math.radians(15)
"""Faces that diverge by more than this belong to a haunch, not to a tapered wall."""
_FLAT = math.radians(61)
"""A face further than this from the vertical is the top or the soffit of a slab."""
_FLANGE = 2.0
"""A wall wider than this many times all the webs together is a slab."""


@dataclass(frozen=True)
class Wall:
    left: float
    right: float
    faces: tuple[float, float]
    """The angle of each face from the vertical, in radians, positive if it leans to the right as it rises."""

    @property
    def width(self) -> float:
        """Horizontal."""
        return self.right - self.left

    @property
    def inclination(self) -> float:
        """From the vertical, signed as `faces`. A haunch on one face does not incline a wall."""
        first, second = self.faces
        if abs(first - second) <= _TAPER:
            return (first + second) / 2
        return min(first, second, key=abs) if first * second > 0 else 0.0

    @property
    def thickness(self) -> float:
        """Square to the wall."""
        return self.width * math.cos(self.inclination)

    @property
    def is_upright(self) -> bool:
        return max(map(abs, self.faces)) < _FLAT


def walls(region: Region, z: float) -> list[Wall]:
    """Just above the level z, from left to right. An outline given by strips has its webs merged into one."""
    y_0, z_0, y_1, z_1 = region.edge_ends
    crosses = (z_0 <= z) != (z_1 <= z)
    slopes = (y_1 - y_0)[crosses] / (z_1 - z_0)[crosses]
    faces = sorted(zip((y_0[crosses] + (z - z_0[crosses]) * slopes).tolist(), np.arctan(slopes).tolist(), strict=True))
    pairs = zip(faces[::2], faces[1::2], strict=True)
    return [Wall(left, right, (first, second)) for (left, first), (right, second) in pairs]


def thickness(region: Region, z: float) -> float:
    """Of all the walls just above z, each measured square to itself. It equals `region.width(z)` if none leans."""
    return sum(wall.thickness for wall in walls(region, z))


@lru_cache(maxsize=32)
def web_bands(region: Region) -> tuple[Interval, ...]:
    """Those of `search.bands` that cut a web, steep haunches included, from the bottom up. Never empty.

    A section with no flange is all web. Kerbs, which take next to no shear, are left out.
    """
    every = bands(region)
    sheared = [
        max((region.first_moment(z) / region.width(z), z) for z in (low, (low + high) / 2, high)) for low, high in every
    ]
    peak, throat = max(sheared)
    widest = _FLANGE * region.width(throat)

    def cuts_a_web(band: Interval) -> bool:
        return any(wall.is_upright and wall.width <= widest for z in band for wall in walls(region, z))

    runs: list[list[int]] = [[]]
    for rank, band in enumerate(every):
        if sheared[rank][1] == throat or cuts_a_web(band):
            runs[-1].append(rank)
        else:
            runs.append([])
    return tuple(every[rank] for run in runs if any(sheared[k][0] > peak / 3 for k in run) for rank in run)
