"""A thin-walled section: its nodes, and its shear flow."""

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from notes_engine.drawings import canvas as pen
from notes_engine.drawings.canvas import canvas, number
from notes_engine.mechanics.geometry import Array
from notes_engine.mechanics.thin_walls import Flow, ThinWalls
from notes_engine.note.blocks import Picture

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_POINTS_PER_MM = 72 / 25.4
_WALL = "#b9c2cc"
_GREATEST_FLOW = 6
"""On paper, in mm."""
_MOST_LABELS = 20
_XI = np.linspace(0, 1, 21)


def _scale(points: Array) -> float:
    """The length that one paper millimetre stands for."""
    width, height = np.ptp(points, axis=0)
    return float(max(width / 96, height / 42))


def nodes(section: ThinWalls, names: Sequence[str]) -> Picture:
    """The walls at their thickness, the named nodes, the centroid G and the shear centre C."""
    points = np.vstack([section.nodes, section.shear_centre])
    low, high = points.min(axis=0), points.max(axis=0)
    with canvas((high - low)[1] / _scale(points) + 14) as sheet:
        axes, mm = sheet.sketch((low[0], high[0]), (low[1], high[1]), (20, 9, 20, 5))
        for (a, b), t in zip(section.ends, section.t, strict=True):
            width = max(t / mm * _POINTS_PER_MM, 1)
            pen.line(axes, [section.nodes[a], section.nodes[b]], _WALL, width, solid_capstyle="butt")
        (left, bottom), (right, top) = section.nodes.min(axis=0), section.nodes.max(axis=0)
        pen.dimension(axes, mm, (left, low[1]), (right, low[1]), -7)
        pen.dimension(axes, mm, (low[0], bottom), (low[0], top), -6)
        for rank, ((y, z), name) in enumerate(zip(section.nodes, names, strict=True)):
            clear = max(t for ends, t in zip(section.ends, section.t, strict=True) if rank in ends) / 2
            pen.line(axes, [(y, z)], pen.INK, 0, marker="o", markersize=2.5, zorder=4)
            pen.label(axes, y + clear + 0.5 * mm, z + 2.8 * mm, name, zorder=5)
        is_crowded = math.dist(section.centroid, section.shear_centre) < 4 * mm
        centres = (section.centroid, "G", "+", 1 if is_crowded else -1), (section.shear_centre, "C", "x", -1)
        for (y, z), name, marker, side in centres:
            pen.line(axes, [(y, z)], pen.ALERT, 0, marker=marker, markersize=4, zorder=4)
            pen.label(axes, y + 3 * side * mm, z, name, "center", color=pen.ALERT, zorder=5)
        return sheet.picture()


def _outwards(section: ThinWalls, rank: int) -> Array:
    """The normal to a wall that points away from the centroid."""
    along = section.vectors[rank]
    normal: Array = np.array([-along[1], along[0]]) / section.lengths[rank]
    return normal if normal @ (section.starts[rank] + along / 2) >= 0 else -normal


def _arrow(axes: "Axes", point: Array, direction: Array) -> None:
    angle = math.degrees(math.atan2(direction[1], direction[0]))
    pen.line(axes, [(point[0], point[1])], pen.INK, 0, marker=(3, 0, angle - 90), markersize=5, zorder=4)


def flows(section: ThinWalls, flow: Flow) -> Picture:
    """Along each wall, with arrows for its direction and its peak in kN/m."""
    mm, peaks, sizes = _scale(section.nodes), flow.at(flow.peaks), flow.at(_XI[:, None])
    scale, ranks = _GREATEST_FLOW * mm / np.abs(peaks).max(), range(len(section.ends))
    lines = [
        section.nodes[a] + _XI[:, None] * along for (a, _), along in zip(section.ends, section.vectors, strict=True)
    ]
    curves, spots = [], []
    for rank in ranks:
        normal = _outwards(section, rank)
        curves.append(lines[rank] + np.abs(sizes[:, rank, None]) * scale * normal)
        foot = lines[rank][0] + np.clip(flow.peaks[rank], 0.3, 0.7) * section.vectors[rank]
        spots.append(foot + (abs(peaks[rank]) * scale + (2 + 3 * abs(normal[0])) * mm) * normal)
    drawn = np.vstack([section.nodes, *curves, *spots])
    low, high = drawn.min(axis=0), drawn.max(axis=0)
    with canvas((high - low)[1] / mm + 4) as sheet:
        axes, _ = sheet.sketch((low[0], high[0]), (low[1], high[1]), (10, 2, 10, 2))
        for rank, line in enumerate(lines):
            pen.line(axes, [line[0], line[-1]], pen.STEEL, 1, solid_capstyle="butt", zorder=3)
            pen.polygon(axes, [line[0], *curves[rank], line[-1]], pen.COMPRESSION, alpha=0.6, linewidth=0.4)
            for place in (5, 15):
                if abs(sizes[place, rank]) * scale > 0.15 * mm:
                    _arrow(axes, line[place], np.sign(sizes[place, rank]) * section.vectors[rank])
            if len(lines) <= _MOST_LABELS:
                y, z = spots[rank]
                pen.label(axes, y, z, number(round(abs(peaks[rank]) / 1e3, 6)), "center", size=8)
        return sheet.picture()
