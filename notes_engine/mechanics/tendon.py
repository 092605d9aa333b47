"""A post-tensioned cable of straight and parabolic pieces: its path, friction and anchor set. SI units.

Slopes are small: lengths are measured along x, and an angle is a change of slope.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from notes_engine.errors import OutOfScope
from notes_engine.mechanics.geometry import Array, root


class Piece(NamedTuple):
    x_1: float
    z_1: float
    x_2: float
    z_2: float
    curvature: float

    def level(self, x: float) -> float:
        chord = self.z_1 + (self.z_2 - self.z_1) * (x - self.x_1) / (self.x_2 - self.x_1)
        return chord + self.curvature * (x - self.x_1) * (x - self.x_2) / 2

    def slope(self, x: float) -> float:
        return (self.z_2 - self.z_1) / (self.x_2 - self.x_1) + self.curvature * (x - (self.x_1 + self.x_2) / 2)

    @property
    def extent(self) -> tuple[float, float]:
        vertex = self.x_1 - self.slope(self.x_1) / self.curvature if self.curvature else self.x_1
        levels = self.z_1, self.z_2, self.level(min(max(vertex, self.x_1), self.x_2))
        return min(levels), max(levels)


@dataclass(frozen=True)
class Path:
    pieces: Sequence[Piece]

    @property
    def ends(self) -> tuple[float, float]:
        return self.pieces[0].x_1, self.pieces[-1].x_2

    def mirrored(self) -> "Path":
        """Followed by its image about its last point."""
        twice = 2 * self.ends[1]
        image = [Piece(twice - p.x_2, p.z_2, twice - p.x_1, p.z_1, p.curvature) for p in reversed(self.pieces)]
        return Path([*self.pieces, *image])

    def piece(self, x: float) -> Piece:
        return next((piece for piece in self.pieces if x <= piece.x_2), self.pieces[-1])

    @cached_property
    def grid(self) -> tuple[Array, Array]:
        """Abscissae, and the angle turned since the start. A junction stands twice, so that a kink counts."""
        x = [np.linspace(piece.x_1, piece.x_2, 201) for piece in self.pieces]
        slopes = np.concatenate([[piece.slope(at) for at in xs] for piece, xs in zip(self.pieces, x, strict=True)])
        return np.maximum.accumulate(np.concatenate(x)), np.cumsum(np.abs(np.diff(slopes, prepend=slopes[0])))

    def travelled(self, x: float, end: int) -> tuple[float, float]:
        """The length and the angle from an end (0 or 1); at a kink, to its far side."""
        xs, angles = self.grid
        angle = float(np.interp(x + (-1e-9 if end else 1e-9), xs, angles))
        return abs(x - self.ends[end]), float(angles[-1]) - angle if end else angle


class Setback(NamedTuple):
    stress: float
    """At the anchor, once it has set."""
    length: float
    lost: float
    """The integral of the loss over that length."""


@dataclass(frozen=True)
class Stressing:
    """`ends` are the jacked ones; two are jacked, then released, together. `slip` is g times E_p."""

    path: Path
    ends: tuple[int, ...]
    jack: float
    f: float
    phi: float
    slip: float

    def _decay(self, x: Array | float, end: int) -> Array:
        xs, angles = self.path.grid
        exponent = self.f * angles + self.phi * (xs - xs[0])
        exponent = exponent[-1] - exponent if end else exponent
        return np.exp(-(exponent if x is xs else np.interp(x, xs, exponent)))

    @cached_property
    def friction(self) -> Array:
        return np.asarray(self.jack * np.max([self._decay(self.path.grid[0], end) for end in self.ends], axis=0))

    def _set(self, end: int, limit: float) -> Setback:
        """The cable slides between its end and `limit` at most."""
        xs = self.path.grid[0]
        decay, reach = self._decay(xs, end), np.maximum(xs, limit) if end else np.minimum(xs, limit)
        inside = reach == xs
        before = np.where(inside, self.friction, np.interp(limit, xs, self.friction))
        decay = np.where(inside, decay, self._decay(limit, end))

        def lost(stress: float) -> float:
            return float(np.trapezoid(np.maximum(before - stress / decay, 0), reach))

        stress = root(lambda s: lost(s) - self.slip, 0, self.jack) if self.slip else self.jack
        gap, distance = (
            values[:: -1 if end else 1] for values in (before - stress / decay, abs(reach - self.path.ends[end]))
        )
        length = float(np.interp(0, np.maximum.accumulate(-gap), distance)) if self.slip else 0.0
        return Setback(stress, length, lost(stress))

    @cached_property
    def divide(self) -> float:
        """The point that does not move when the anchors set."""
        start, end = self.path.ends
        if len(self.ends) == 1:
            return start if self.ends[0] else end
        has_friction = self._decay(end, 0) < 1
        middle = (
            root(lambda x: float(self._decay(x, 0) - self._decay(x, 1)), start, end)
            if has_friction
            else (start + end) / 2
        )
        if all(self._set(side, middle).length < abs(middle - self.path.ends[side]) - 1e-6 for side in (0, 1)):
            return middle

        def step(x: float) -> float:
            return float(self._set(0, x).stress / self._decay(x, 0) - self._set(1, x).stress / self._decay(x, 1))

        return root(step, start + 1e-3, end - 1e-3)

    @cached_property
    def setbacks(self) -> dict[int, Setback]:
        found = {end: self._set(end, self.divide) for end in self.ends}
        if any(setback.lost < self.slip * (1 - 1e-6) for setback in found.values()):
            raise OutOfScope("Le recul d'ancrage dépasse l'allongement du câble : il ne reste aucune tension.")
        return found

    def pulled_from(self, x: float) -> int:
        return max(self.ends, key=lambda end: round(float(self._decay(x, end)), 9))

    def set_from(self, x: float) -> int:
        return self.ends[0] if len(self.ends) == 1 else int(x > self.divide + 1e-6)
