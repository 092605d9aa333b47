"""The outlines of steel sections and the flat walls that they are made of. In metres, from the centroid."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from notes_engine.mechanics.geometry import Array, Point, Region, arc

NOTHING = Region(())


@dataclass(frozen=True, eq=False)
class Wall:
    """The flat width c of a plate. An outstand runs from its root to its free edge."""

    tag: str
    is_vertical: bool
    start: float
    end: float
    offset: float
    """Of its mid-plane, across the wall."""
    t: float
    is_outstand: bool = False
    flow_origin: float = 0.0
    """Where the shear flow is nil under a force across the wall."""

    @property
    def c(self) -> float:
        return abs(self.end - self.start)

    def point(self, along: float, across: float = 0.0) -> Point:
        return (self.offset + across, along) if self.is_vertical else (along, self.offset + across)

    def strip(self, start: float, end: float) -> Region:
        (y_0, z_0), (y_1, z_1) = self.point(start, -self.t / 2), self.point(end, self.t / 2)
        return Region.rectangle((y_0, y_1), (z_0, z_1))

    def moved(self, dy: float, dz: float) -> "Wall":
        along, across = (dz, dy) if self.is_vertical else (dy, dz)
        shifted = {name: getattr(self, name) + along for name in ("start", "end", "flow_origin")}
        return replace(self, offset=self.offset + across, **shifted)


@dataclass(frozen=True, eq=False)
class Shape:
    region: Region
    walls: tuple[Wall, ...] = ()
    unsheared: tuple[Region, Region] = (NOTHING, NOTHING)
    """What is left outside the shear area of a force along y, and along z."""
    shear_points: tuple[tuple[float, float, float, float], ...] = ()
    """For a section without walls: y, z, and S / t for a force along y and along z."""

    def centred(self) -> "Shape":
        dy, dz = (-round(region.z_G, 12) for region in (self.region.transposed, self.region))
        left, right = (region.moved(dy, dz) for region in self.unsheared)
        return Shape(
            self.region.moved(dy, dz),
            tuple(wall.moved(dy, dz) for wall in self.walls),
            (left, right),
            self.shear_points,
        )

    def about(self, axis: str) -> Region:
        """The region, turned so that `axis` is horizontal."""
        return self.region if axis == "y" else self.region.transposed

    def is_symmetric_about(self, axis: str) -> bool:
        region = self.about(axis)
        return abs(sum(region.extent)) < 1e-9 and abs(region.moment(3)) < 1e-9 * region.moment(2)

    @cached_property
    def stress_points(self) -> Array:
        """Rows of y, z, and S / t for a force along y and along z: corners, and both faces of each wall."""
        rows = [(y, z, 0.0, 0.0) for y, z in self.region.vertices] + list(self.shear_points)
        for wall in self.walls:
            region = self.about("y" if wall.is_vertical else "z")
            places = set(self._span(wall))
            if wall.start * wall.end < 0:
                places.add(0.0)
            for s in sorted(places):
                if wall.is_outstand:
                    along = abs(wall.end**2 - s**2) / 2
                else:
                    along = region.first_moment(s) / min(region.width(s - 1e-9), region.width(s + 1e-9))
                across = abs((s - wall.flow_origin) * wall.offset)
                flows = (across, along) if wall.is_vertical else (along, across)
                rows += [(*wall.point(s, side * wall.t / 2), *flows) for side in (-1, 1)]
        return np.array(rows)

    @staticmethod
    def _span(wall: Wall) -> list[float]:
        return list(np.linspace(wall.start, wall.end, 17))


def _mirrored(half: list[Point]) -> Region:
    return Region.of(half + [(-y, z) for y, z in reversed(half)])


def _outstands(tag: str, root: float, tip: float, z: float, t: float) -> list[Wall]:
    return [Wall(tag, False, side * root, side * tip, z, t, True, side * tip) for side in (1, -1)]


def i_section(top: Point, web: Point, bottom: Point, r: float = 0.0) -> Shape:
    """Each plate is (width, thickness), the web's width being its height between the flanges."""
    (b_top, t_top), (h_w, t_w), (b_bottom, t_bottom) = top, web, bottom
    root = t_w / 2 + r
    half = [
        (b_bottom / 2, -t_bottom),
        (b_bottom / 2, 0.0),
        *arc((root, r), r, 270, 180),
        *arc((root, h_w - r), r, 180, 90),
    ]
    region = _mirrored([*half, (b_top / 2, h_w), (b_top / 2, h_w + t_top)])
    wall = Wall("w", True, r, h_w - r, 0, t_w)
    flanges = _outstands("fs", root, b_top / 2, h_w + t_top / 2, t_top) + _outstands(
        "fi", root, b_bottom / 2, -t_bottom / 2, t_bottom
    )
    return Shape(region, (*flanges, wall), (NOTHING, region - wall.strip(0, h_w))).centred()


def tee(h: float, b: float, t_w: float, t_f: float, r: float = 0.0) -> Shape:
    root, under = t_w / 2 + r, h - t_f
    region = _mirrored([(t_w / 2, 0.0), *arc((root, under - r), r, 180, 90), (b / 2, under), (b / 2, h)])
    stem = Wall("w", True, under - r, 0, 0, t_w, True)
    walls = (*_outstands("fs", root, b / 2, h - t_f / 2, t_f), stem)
    return Shape(region, walls, (NOTHING, region - stem.strip(0, h - t_f / 2 if not r else under))).centred()


def _flange_face(root: float, tip: float, level: Point, slope: float, r: float, toe: float) -> list[Point]:
    """The inner face of a top flange, from the web to the tip. It passes through the point `level`."""
    angle = math.degrees(math.atan(slope))

    def face(y: float) -> float:
        return level[1] + slope * (y - level[0])

    root_level = face(root + r) - r * math.hypot(1, slope)
    toe_level = face(tip - toe) + toe * math.hypot(1, slope)
    return [*arc((root + r, root_level), r, 180, 90 + angle), *arc((tip - toe, toe_level), toe, angle - 90, 0)]


def tapered_i(h: float, b: float, t_w: float, t_f: float, r: float, toe: float) -> Shape:
    """An IPN. Its flanges slope by 14 %, and are t_f thick at a quarter of their width."""
    quarter = [*_flange_face(t_w / 2, b / 2, (b / 4, h / 2 - t_f), 0.14, r, toe), (b / 2, h / 2)]
    region = _mirrored([(y, -z) for y, z in reversed(quarter)] + quarter)
    straight = float(quarter[0][1])
    web = Wall("w", True, -straight, straight, 0, t_w)
    top, bottom = (
        _outstands(tag, t_w / 2 + r, b / 2, side * (h - t_f) / 2, t_f) for tag, side in (("fs", 1), ("fi", -1))
    )
    return Shape(region, (*top, *bottom, web), (NOTHING, region - web.strip(t_f - h / 2, h / 2 - t_f))).centred()


def channel(h: float, b: float, t_w: float, t_f: float, r: float, toe: float = 0.0) -> Shape:
    """Its web on the left. With rounded toes it is a UPN, whose flanges taper and are t_f thick at some gauge."""
    slope, gauge = (0.08, b / 2) if h <= 300e-3 + 1e-9 else (0.05, (b + t_w) / 2)
    face = _flange_face(t_w, b, (gauge, h / 2 - t_f), slope if toe else 0, r, toe)
    half = [*face, (b, h / 2), (0.0, h / 2)]
    region = Region.of(half + [(y, -z) for y, z in reversed(half)])
    web = Wall("w", True, t_f + r - h / 2, h / 2 - t_f - r, t_w / 2, t_w)
    flanges = [
        Wall(tag, False, t_w + r, b, side * (h - t_f) / 2, t_f, True, b) for tag, side in (("fs", 1), ("fi", -1))
    ]
    return Shape(region, (*flanges, web), (NOTHING, region - web.strip(-h / 2, h / 2))).centred()


def angle(h: float, b: float, t: float, r: float, toe: float) -> Shape:
    """An L, its heel at the bottom left. y and z are not its principal axes, so it gives no stress in bending."""
    cut = math.degrees(math.asin(max(toe - t, 0) / toe))  # The toe of a thin leg is less than a quarter circle.
    outline = [
        (0.0, 0.0),
        *([] if cut else [(b, 0.0)]),
        *arc((b - toe, t - toe), toe, cut, 90),
        *arc((t + r, t + r), r, 270, 180),
        *arc((t - toe, h - toe), toe, 0, 90 - cut),
        *([] if cut else [(0.0, h)]),
    ]
    legs = Wall("w", True, t + r, h, t / 2, t, True, h), Wall("fi", False, t + r, b, t / 2, t, True, b)
    return Shape(Region.of(outline), legs).centred()


def _four_walls(h: float, b: float, t_w: float, t_f: float, c_w: float, c_f: float) -> tuple[Wall, ...]:
    flanges = [Wall(tag, False, -c_f / 2, c_f / 2, side * (h - t_f) / 2, t_f) for tag, side in (("fs", 1), ("fi", -1))]
    return (*flanges, *(Wall("w", True, -c_w / 2, c_w / 2, side * (b - t_w) / 2, t_w) for side in (1, -1)))


def box(h: float, b: float, t_w: float, t_f: float) -> Shape:
    """Welded, its webs between the flanges and flush with their edges."""
    h_w = h - 2 * t_f
    region = Region.rectangle((-b / 2, b / 2), (-h / 2, h / 2)) - Region.rectangle(
        (t_w - b / 2, b / 2 - t_w), (-h_w / 2, h_w / 2)
    )
    walls = _four_walls(h, b, t_w, t_f, h_w, b - 2 * t_w)
    webs = walls[2].strip(-h_w / 2, h_w / 2) + walls[3].strip(-h_w / 2, h_w / 2)
    return Shape(region, walls, (webs, region - webs))


def _rounded(h: float, b: float, r: float) -> Region:
    corners = ((1, 1), (-1, 1), (-1, -1), (1, -1))
    return Region.of(
        [p for k, (y, z) in enumerate(corners) for p in arc((y * (b / 2 - r), z * (h / 2 - r)), r, 90 * k, 90 * k + 90)]
    )


def rectangular_tube(h: float, b: float, t: float, outer: float, inner: float) -> Shape:
    region = _rounded(h, b, outer) - _rounded(h - 2 * t, b - 2 * t, inner)
    sides, top_and_bottom = (
        region.between(t - h / 2, h / 2 - t),
        region.transposed.between(t - b / 2, b / 2 - t).transposed,
    )
    return Shape(region, _four_walls(h, b, t, t, h - 3 * t, b - 3 * t), (sides, top_and_bottom))


def circular_tube(d: float, t: float) -> Shape:
    """Its shear and normal stresses are taken to peak together, since the planes of the forces are not tracked."""
    region = Region.of(arc((0, 0), d / 2, 0, 360)[:-1]) - Region.of(arc((0, 0), d / 2 - t, 0, 360)[:-1])
    flow = region.first_moment(0) / (2 * t)
    return Shape(region, shear_points=tuple((0, side * d / 2, flow, flow) for side in (1, -1)))


def flat(b: float, t: float) -> Shape:
    """Standing on edge: b is its height."""
    grid = [(y * t / 2, z * b / 2) for y in np.linspace(-1, 1, 9) for z in np.linspace(-1, 1, 17)]
    points = tuple((y, z, (t**2 / 4 - y**2) / 2, (b**2 / 4 - z**2) / 2) for y, z in grid)
    return Shape(Region.rectangle((-t / 2, t / 2), (-b / 2, b / 2)), shear_points=points)
