"""A composite floor beam, and its plastic stresses. In metres and pascals; levels are from the top of the steel."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from notes_engine.drawings import canvas as pen
from notes_engine.drawings.canvas import Point, canvas, number
from notes_engine.mechanics.shapes import Shape
from notes_engine.note.blocks import Picture

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_BAR_SPACING = 0.1


@dataclass(frozen=True)
class Floor:
    steel: Shape
    b_eff: float
    h_c: float
    h_p: float
    bar_depth: float | None
    """Below the top of the slab."""
    left: float
    """The part of `b_eff` that lies left of the web."""

    @property
    def edges(self) -> tuple[float, float]:
        return -self.left, self.b_eff - self.left

    @property
    def top(self) -> float:
        return self.h_p + self.h_c

    @property
    def bottom(self) -> float:
        low, high = self.steel.region.extent
        return low - high

    @property
    def half_width(self) -> float:
        """Of the steel."""
        return self.steel.about("z").extent[1]


def _soffit(h_p: float, left: float, right: float) -> list[Point]:
    """From left to right. Only the height of the ribs is known: they get a usual shape, and one lies on the beam."""
    if not h_p:
        return [(left, 0), (right, 0)]
    pitch = max(3.5 * h_p, 0.15)
    first, last = min(int(left / pitch + 0.3), 0), max(int(right / pitch - 0.3), 0)
    rib = (-0.3, h_p), (-0.18, 0), (0.18, 0), (0.3, h_p)
    ribs = [(min(max((rank + y) * pitch, left), right), z) for rank in range(first, last + 1) for y, z in rib]
    return [(left, h_p), *ribs, (right, h_p)]


def _draw(axes: "Axes", floor: Floor, left: float, right: float) -> None:
    slab = [*_soffit(floor.h_p, left, right), (right, floor.top), (left, floor.top)]
    pen.polygon(axes, slab, pen.CONCRETE, linewidth=0.4)
    pen.region(axes, floor.steel.region.moved(0, -floor.steel.region.extent[1]), pen.STEEL)
    if floor.bar_depth is not None:
        first, last = (int(0.96 * edge / _BAR_SPACING) for edge in (left, right))
        bars = [(rank * _BAR_SPACING, floor.top - floor.bar_depth) for rank in range(first, last + 1)]
        pen.line(axes, bars, pen.INK, 0, marker="o", markersize=1.5, zorder=3)


def _millimetres(length: float) -> str:
    return number(1000 * length)


def section(floor: Floor, name: str) -> Picture:
    (left, right), height = floor.edges, floor.top - floor.bottom
    start, end = min(left, -floor.half_width), max(right, floor.half_width)
    with canvas(min(max(76 * height / (end - start), 17), 25) + 9) as sheet:
        axes, mm = sheet.sketch((start, end), (floor.bottom, floor.top), (8, 2, 52, 7))
        _draw(axes, floor, left, right)
        pen.dimension(axes, mm, (left, floor.top), (right, floor.top), 3)
        pen.dimension(axes, mm, (-floor.half_width, floor.bottom), (-floor.half_width, 0), -4)
        notes = [
            ((right, floor.h_p + floor.h_c / 4), f"Dalle : {_millimetres(floor.h_c)}"),
            ((0.0, floor.bottom / 2), name),
        ]
        if floor.h_p:
            notes.append(((right, floor.h_p / 4), f"Nervures : {_millimetres(floor.h_p)}"))
        if floor.bar_depth is not None:
            notes.append(
                ((right, floor.top - floor.bar_depth), f"Armatures, à {_millimetres(floor.bar_depth)} du dessus")
            )
        pen.callouts(axes, mm, notes, end + 6 * mm)
        return sheet.picture()


def _blocks(floor: Floor, axis: float, f_yd: float, in_slab: float) -> list[tuple[str, float, float, float]]:
    """The name, the lowest and highest levels, and the stress of each."""
    above = f_yd if floor.bar_depth is None else -f_yd
    blocks = [("Profilé", floor.bottom, min(axis, 0), -above)]
    if axis < 0:
        blocks.append(("Profilé", axis, 0, above))
    if floor.bar_depth is None:
        return [*blocks, ("Dalle", max(axis, floor.h_p), floor.top, in_slab)]
    return [*blocks, ("Armatures", floor.top - floor.bar_depth, floor.top - floor.bar_depth, in_slab)]


def stresses(floor: Floor, depth: float, f_yd: float, in_slab: float) -> Picture:
    """The slab is cut short. `depth` is that of the axis below its top; `in_slab` is the stress of its concrete or,
    in hogging, of its bars."""
    axis, height = floor.top - depth, floor.top - floor.bottom
    cut = max(1.5 * floor.half_width, 0.55 * height)
    left, right = max(floor.edges[0], -cut), min(floor.edges[1], cut)
    with canvas(32) as sheet:
        reach = max(-left, right, floor.half_width)
        axes, mm = sheet.sketch((-reach, reach), (floor.bottom, floor.top), (2, 5, 134, 3))
        _draw(axes, floor, left, right)
        origin, scale = axes.get_xlim()[0] + 114 * mm, 18 * mm / max(f_yd, abs(in_slab))
        notes = []
        for name, low, high, stress in _blocks(floor, axis, f_yd, in_slab):
            end = origin + stress * scale
            colour, width = pen.COMPRESSION if stress > 0 else pen.TENSION, 0.4 if high > low else 1.2
            pen.polygon(axes, pen.rectangle((origin, end), (low, high)), colour, linewidth=width)
            notes.append(((max(end, origin), (low + high) / 2), f"{name} : {number(stress / 1e6)} MPa"))
        pen.line(axes, [(origin, floor.bottom - mm), (origin, floor.top + mm)], pen.INK, 0.6)
        pen.label(axes, origin - 2 * mm, floor.bottom - 2.8 * mm, "traction", "right", style="italic")
        pen.label(axes, origin + 2 * mm, floor.bottom - 2.8 * mm, "compression", style="italic")
        pen.callouts(axes, mm, notes, origin + 23 * mm)
        pen.line(axes, [(-reach - mm, axis), (origin + 18 * mm, axis)], pen.ALERT, 0.7, linestyle="-.")
        below, top = (-axis, "du profilé") if axis <= 0 else (depth, "de la dalle")
        text = f"ANP, à {_millimetres(below)} sous le dessus {top}"
        pen.label(axes, reach + 2 * mm, axis - 0.8 * mm, text, va="top", color=pen.ALERT)
        return sheet.picture()
