"""A prestressed section with its ducts and bars, and its diagrams of stress and strain side by side."""

import textwrap
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import TYPE_CHECKING, Any, NamedTuple

from notes_engine.drawings import canvas as pen
from notes_engine.drawings.canvas import Canvas, Point, canvas, number
from notes_engine.mechanics.geometry import Region
from notes_engine.mechanics.webs import walls
from notes_engine.note.blocks import Picture

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Stretch = tuple[float, float]
"""Of concrete along a horizontal."""

_BARS: dict[str, Any] = {"linestyle": (0, (0.01, 2)), "dash_capstyle": "round"}
_BAR_COVER, _MOST_LEVELS = 0.04, 10


class Ducts(NamedTuple):
    number: int
    diameter: float
    z: float


def _stretches(region: Region, z: float) -> list[Stretch]:
    return [(wall.left, wall.right) for wall in walls(region, z)]


def _levels(region: Region) -> list[float]:
    return sorted({round(float(level), 9) for level in region.vertices[:, 1]})


def _room(region: Region, low: float, high: float) -> list[Stretch]:
    """Where there is concrete all the way between two levels."""
    corners = [level + side for level in _levels(region) for side in (-1e-7, 1e-7) if low < level + side < high]
    room = _stretches(region, low + 1e-7)
    for z in (*corners, high - 1e-7):
        overlaps = ((max(a, c), min(b, d)) for a, b in room for c, d in _stretches(region, z))
        room = [(start, end) for start, end in overlaps if start < end]
    return room


def duct_centres(region: Region, ducts: Ducts) -> list[float]:
    """Shared among the webs and centred on them. Those that find no room at their level are left out."""
    middles = [(low + high) / 2 for low, high in pairwise(_levels(region))]
    webs, diameter = _stretches(region, min(middles, key=region.width)), ducts.diameter
    room = [(a, b) for a, b in _room(region, ducts.z - diameter / 2, ducts.z + diameter / 2) if b - a >= diameter]
    centres: list[float] = []
    for rank, (left, right) in enumerate(webs if room else ()):
        axis = (left + right) / 2
        start, end = min(room, key=lambda stretch: max(stretch[0] - axis, axis - stretch[1]))
        count = min(len(range(rank, ducts.number, len(webs))), int((end - start) / diameter))
        if count:
            width = min(max(right - left, 2 * diameter * count), end - start)
            first = min(max(axis - width / 2, start), end - width)
            centres += [first + width * (k + 0.5) / count for k in range(count)]
    return centres


def bar_rows(region: Region, z: float) -> list[Stretch]:
    covers = ((start, end, min(_BAR_COVER, (end - start) / 4)) for start, end in _stretches(region, z))
    return [(start + cover, end - cover) for start, end, cover in covers]


def _widths(beam: Region) -> list[tuple[Point, str]]:
    """The total width at the level of each corner, if they are few."""
    levels, notes = _levels(beam), []
    for level in levels if len(levels) <= _MOST_LEVELS else ():
        sizes = (beam.width(level + side) for side in (1e-8, -1e-8))
        widths = " puis ".join(dict.fromkeys(number(round(1000 * size, 1)) for size in sizes if size > 1e-6))
        edge = max(y for y, z in beam.vertices if abs(z - level) < 1e-8)
        notes.append(((edge, level), f"z = {number(1000 * level)}" + (f", largeur {widths}" if widths else "")))
    return notes


def _legend(axes: "Axes", *, has_bars: bool, has_cover_zone: bool, has_slab: bool) -> None:
    from matplotlib.lines import Line2D
    from matplotlib.patches import Patch

    duct = Line2D([], [], linestyle="", marker="o", markersize=4, color=pen.INK, markerfacecolor="white")
    entries: dict[str, Any] = {"Conduits": duct}
    if has_bars:
        entries["Armatures passives"] = Line2D([], [], color=pen.INK, linewidth=1.3, **_BARS)
    if has_cover_zone:
        entries["Section d'enrobage"] = Patch(facecolor=pen.COMPRESSION)
    if has_slab:
        entries["Hourdis"] = Patch(facecolor="white", edgecolor=pen.INK, linewidth=0.4)
    axes.legend(entries.values(), entries, loc="lower left", ncols=4, fontsize=8.5, borderaxespad=0, borderpad=0.1)


def cut(beam: Region, slab: Region, ducts: Sequence[Ducts], bars: Sequence[float], cover_zone: Point | None) -> Picture:
    """`slab` may be empty. `bars` are the levels of their layers, and `cover_zone` lies between two levels."""
    whole, notes = beam + slab, _widths(beam)
    y, z = whole.transposed.extent, whole.extent
    with canvas(max(min(106 * (z[1] - z[0]) / (y[1] - y[0]), 46), 4 * len(notes) - 8) + 16) as sheet:
        from matplotlib.patches import Circle

        axes, mm = sheet.sketch(y, z, (9, 7, 55, 9))
        pen.region(axes, beam, pen.CONCRETE, edgecolor="none")
        if cover_zone:
            pen.region(axes, beam.between(*cover_zone), pen.COMPRESSION, edgecolor="none")
        pen.region(axes, whole, "none")
        for level in bars:
            for start, end in bar_rows(whole, level):
                pen.line(axes, [(start, level), (end, level)], pen.INK, min(max(0.07 / mm, 0.9), 1.4), **_BARS)
        for layer in ducts:
            for centre in duct_centres(beam, layer):
                style: dict[str, Any] = {"facecolor": "white", "edgecolor": pen.INK, "linewidth": 0.4, "zorder": 3}
                axes.add_patch(Circle((centre, layer.z), layer.diameter / 2, **style))
        pen.dimension(axes, mm, (y[0], z[1]), (y[1], z[1]), 4)
        pen.dimension(axes, mm, (y[0], z[0]), (y[0], z[1]), -5)
        pen.callouts(axes, mm, notes, y[1] + 6 * mm)
        _legend(axes, has_bars=bool(bars), has_cover_zone=bool(cover_zone), has_slab=bool(slab.rings))
        return sheet.picture()


@dataclass(frozen=True)
class Diagram:
    """Its points are (size, level); compression is positive."""

    title: str
    case: Sequence[str]
    profiles: Sequence[Sequence[Point]]
    ends: tuple[str, str]
    """What is written under it and over it."""
    neutral_axis: tuple[float, str] | None = None
    bar: Point | None = None


class Interaction(NamedTuple):
    """Its points are (N, M), in MN and m."""

    phase: str
    curve: Sequence[Point]
    cases: Sequence[Point]


_CHART_WIDTH, _BASE, _DEPTH = 47, 13.5, 21
"""In mm: the room of the interaction curve, the level of a diagram's soffit, and its height."""


def _diagram(axes: "Axes", diagram: Diagram, height: float, centre: float, room: float) -> None:
    """On axes graduated in millimetres of paper."""
    sizes = [0.0, *(size for profile in diagram.profiles for size, _ in profile), *(diagram.bar or ())[:1]]
    scale = min(room - 8, 18) / (max(sizes) - min(sizes) or 1)
    origin = centre - scale * (max(sizes) + min(sizes)) / 2

    def on_paper(size: float, z: float) -> Point:
        return origin + scale * size, _BASE + _DEPTH * z / height

    for rank, profile in enumerate(diagram.profiles):
        points = [on_paper(*point) for point in ((0, profile[0][1]), *profile, (0, profile[-1][1]))]
        pen.polygon(axes, points, "white" if rank else pen.COMPRESSION)
    pen.line(axes, [on_paper(0, 0), on_paper(0, height)], pen.INK, 0.8)
    if diagram.bar:
        pen.line(axes, [on_paper(0, diagram.bar[1]), on_paper(*diagram.bar)], pen.INK, 1.4)
    if diagram.neutral_axis:
        level, text = diagram.neutral_axis
        x, z = on_paper(0, min(max(level, 0.12 * height), 0.88 * height))
        is_top_compressed = max(diagram.profiles[0])[1] > level
        pen.label(axes, x + 0.8, z + (-1.6 if is_top_compressed else 1.6), text, size=7.5)
    pen.label(axes, centre, _BASE - 0.8, diagram.ends[0], "center", "top", size=8)
    pen.label(axes, centre, _BASE + _DEPTH + 0.6, diagram.ends[1], "center", "bottom", size=8)
    pen.label(axes, centre, _BASE + _DEPTH + 5, diagram.title, "center", "bottom", size=8)


def _case(axes: "Axes", words: Sequence[str], centre: float, room: float) -> None:
    lines = [line for part in words for line in textwrap.wrap(part, int(room / 1.2), max_lines=2, placeholder="…")]
    pen.label(axes, centre, _BASE - 4.6, "\n".join(lines[:3]), "center", "top", size=7.5, linespacing=1)


def _interaction(sheet: Canvas, interaction: Interaction) -> None:
    axes = sheet.plot_area(sheet.width - _CHART_WIDTH + 11, 9, _CHART_WIDTH - 13, _BASE + _DEPTH - 5.5)
    pen.line(axes, interaction.curve, pen.STEEL, 1.1)
    pen.line(axes, interaction.cases, pen.ALERT, 0, marker="o", markersize=3)
    axes.set_title(textwrap.shorten(f"ELU, {interaction.phase}", 30, placeholder="…"), size=8, pad=4, parse_math=False)
    axes.set_xlabel("Effort normal (MN)", size=8, labelpad=1)
    axes.set_ylabel("Moment (MN·m)", size=8, labelpad=0)
    axes.tick_params(labelsize=7.5, length=2, pad=1.5)
    axes.grid(True)


def diagrams(height: float, drawn: Sequence[Diagram], interaction: Interaction) -> Picture:
    """Neighbours of one case share its name."""
    with canvas(_BASE + _DEPTH + 9) as sheet:
        axes = sheet.plot_area(0, 0, sheet.width, sheet.height)
        axes.set(xlim=(0, sheet.width), ylim=(0, sheet.height))
        axes.set_axis_off()
        room, start = (sheet.width - _CHART_WIDTH) / max(len(drawn), 1), 0
        for rank, diagram in enumerate(drawn):
            _diagram(axes, diagram, height, (rank + 0.5) * room, room)
            if rank + 1 == len(drawn) or drawn[rank + 1].case != diagram.case:
                _case(axes, diagram.case, (start + rank + 1) / 2 * room, (rank + 1 - start) * room)
                start = rank + 1
        _interaction(sheet, interaction)
        return sheet.picture()
