"""The webs of a prestressed section and the ducts that cross them, as its outline shows them. SI numbers."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from notes_engine.mechanics import webs
from notes_engine.mechanics.geometry import Region, root
from notes_engine.mechanics.search import Interval, bands, greatest

_BESIDE = 1e-9
_OVERHANG = 1.5
"""A section this many times wider than its webs has a flange, which must be tied to them."""


@dataclass(frozen=True)
class DuctLayer:
    count: int
    diameter: float
    z: float

    @property
    def extent(self) -> Interval:
        return self.z - self.diameter / 2, self.z + self.diameter / 2


@dataclass(frozen=True)
class Flange:
    depth: float
    """Haunches included."""
    first_moment: float
    """Of all that overhangs the webs, about the centroid of the section."""


@dataclass(frozen=True)
class Webs:
    outline: Region
    """Of the beam, without a slab cast later."""
    region: Region
    """What resists in the phase at hand."""
    layers: Sequence[DuctLayer]

    @property
    def height(self) -> float:
        return self.outline.extent[1]

    @cached_property
    def _bands(self) -> list[Interval]:
        """A deep band is web too, however thin a neck beside it."""
        deep = [band for band in bands(self.outline) if band[1] - band[0] > max(map(self.outline.width, band)) / 2]
        return sorted({*webs.web_bands(self.outline), *deep})

    def holds(self, z: float) -> bool:
        return any(low - 2 * _BESIDE <= z <= high + 2 * _BESIDE for low, high in self._bands)

    def is_in_middle(self, z: float) -> bool:
        return 0.2 * self.height <= z <= 0.8 * self.height

    def thickness(self, z: float) -> float:
        """Of all the webs, square to each; at a step, on its thinner side."""
        sides = [level for level in (z - _BESIDE, z + _BESIDE) if 0 < level < self.height]
        return min(webs.thickness(self.outline, level) for level in sides)

    def flow(self, z: float) -> float:
        """S/I. With a slab cast later, the greater of the beam's and the whole section's."""
        return max(abs(region.first_moment(z)) / region.inertia for region in {self.outline, self.region})

    @cached_property
    def least_thickness(self) -> float:
        """Over the middle three fifths of the depth, since a rib may end in a point."""
        return min(
            self.thickness(z) for band in bands(self.outline, 0.2 * self.height, 0.8 * self.height) for z in band
        )

    def levels(self, ducts: float = 0.0) -> list[Interval]:
        """All those of the webs, but for a pointed tip, where ducts of this total width have no room."""
        least = max(min(2 * ducts, self.least_thickness / 2), self.least_thickness / 20)

        def surplus(z: float) -> float:
            return self.thickness(z) - least

        found = list(self._bands)
        if surplus(found[0][0]) < 0 < surplus(found[0][1]):
            found[0] = root(surplus, *found[0], 1e-7), found[0][1]
        if surplus(found[-1][1]) < 0 < surplus(found[-1][0]):
            found[-1] = found[-1][0], root(surplus, *found[-1], 1e-7)
        return found

    def most_sheared(self, ducts: float = 0.0) -> float:
        """The level of the greatest τ, once ducts of this total width are taken off."""

        def stress(z: float) -> float:
            net = self.thickness(z) - ducts
            return self.flow(z) / net if net > 0 else math.inf

        return greatest(stress, self.levels(ducts))

    @cached_property
    def throat(self) -> float:
        return self.most_sheared()

    @cached_property
    def walls(self) -> list[webs.Wall]:
        return webs.walls(self.outline, self.throat)

    @property
    def counts(self) -> set[int]:
        """How many walls the levels of the webs cut."""
        return {len(webs.walls(self.outline, (low + high) / 2)) for low, high in self.levels()}

    @property
    def aspect(self) -> float:
        """The thickness over the depth."""
        return round(self.thickness(self.throat) / self.region.extent[1], 9)

    @property
    def is_strip(self) -> bool:
        """Whether it could be a strip cut out of a slab."""
        width = round(self.thickness(self.throat), 9)
        return width >= max(1, self.height) and math.isclose(self.region.area, width * self.height, rel_tol=1e-6)

    @cached_property
    def flanges(self) -> dict[int, Flange]:
        """1 for one above the webs, -1 for one below."""
        region, width, found = self.region, self.outline.width(self.throat), {}
        for side, part in ((1, bands(region, low=self.throat)), (-1, bands(region, high=self.throat))):
            if wide := [band for band in part if max(map(region.width, band)) > _OVERHANG * width]:
                low, high = wide[0][0], wide[-1][1]
                of_webs = width * (high - low) * ((low + high) / 2 - region.z_G)
                found[side] = Flange(high - low, abs(region.first_moment(low) - region.first_moment(high) - of_webs))
        return found

    @cached_property
    def crossing(self) -> list[DuctLayer]:
        """The layers that lie in the webs, and not in a flange or a heel."""
        widest = _OVERHANG * max(self.thickness(self.throat), self.least_thickness)
        return [layer for layer in self.layers if self.holds(layer.z) and self.thickness(layer.z) <= widest]

    @property
    def side_by_side(self) -> int:
        """The most ducts that one level of the webs cuts, each layer being taken as one row."""
        tops = [layer.extent[1] - 1e-6 for layer in self.crossing]
        return max((sum(x.count for x in self.crossing if x.extent[0] < z < x.extent[1]) for z in tops), default=0)

    def fits_one_row(self, layer: DuctLayer) -> bool:
        """A layer that does not can only be the mean of several."""
        return layer.count * layer.diameter < self.thickness(layer.z)

    def fewest_ducts(self, layer: DuctLayer, web_count: int) -> int:
        """At one level, if the layer is shared among the webs and stacked as high as the section allows."""
        rows = max(math.floor(2 * min(layer.z, self.height - layer.z) / layer.diameter), 1)
        stacked = math.ceil(layer.count / rows) if self.fits_one_row(layer) else 0
        return max(min(layer.count, web_count), stacked)
