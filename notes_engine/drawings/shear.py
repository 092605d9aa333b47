"""A solid section: its outline, its shear stresses, and Mohr's circle."""

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from notes_engine.drawings import canvas as pen
from notes_engine.drawings.canvas import Point, canvas, number
from notes_engine.mechanics.geometry import Array, Region
from notes_engine.note.blocks import Picture

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_LEVELS = 10


def level_notes(region: Region) -> list[tuple[Point, str]]:
    """The level and the width at each vertex, unless they are too many or the overall size says it all."""
    (left, right), (bottom, top) = region.transposed.extent, region.extent
    levels = sorted({round(level, 9) for level in region.vertices[:, 1]})
    if len(levels) > _MOST_LEVELS or math.isclose(region.area, (right - left) * (top - bottom)):
        return []
    notes = []
    for level in levels:
        sizes = region.width(level + 1e-8), region.width(level - 1e-8)
        widths = dict.fromkeys(number(round(1000 * size, 1)) for size in sizes if size > 1e-6)
        text = f"z = {number(1000 * level)}"
        if widths:
            text += f", largeur {' puis '.join(widths)}"
        edge = max(point[0] for point in region.vertices if abs(point[1] - level) < 1e-8)
        notes.append(((edge, level), text))
    return notes


def paper_height(region: Region, labels: int) -> float:
    """In mm, of an outline with so many labels beside it. A plain rectangle needs little."""
    (left, right), (bottom, top) = region.transposed.extent, region.extent
    most = 44 if len(region.vertices) > 4 else 26
    return max(min(100 * (top - bottom) / (right - left), most), 14, 4 * labels)


def dimensioned(axes: "Axes", mm: float, region: Region) -> None:
    y, z = region.transposed.extent, region.extent
    pen.region(axes, region, pen.CONCRETE)
    pen.dimension(axes, mm, (y[0], z[1]), (y[1], z[1]), 4)
    pen.dimension(axes, mm, (y[0], z[0]), (y[0], z[1]), -5)


def outline(region: Region, marks: Sequence[tuple[float, str]] = ()) -> Picture:
    """With its overall size and the levels of its vertices. `marks` are labelled levels."""
    y, z = region.transposed.extent, region.extent
    notes = [((y[1], level), text) for level, text in marks] + level_notes(region)
    with canvas(paper_height(region, len(notes)) + 11) as sheet:
        axes, mm = sheet.sketch(y, z, (14, 2, 56 if notes else 14, 9))
        dimensioned(axes, mm, region)
        for level, _ in marks:
            pen.line(axes, [(y[0] / 2, level), (y[1], level)], pen.ALERT, linestyle="-.")
        pen.callouts(axes, mm, notes, y[1] + 6 * mm)
        return sheet.picture()


def profile(region: Region, levels: Array, stresses: Array, peak: Point) -> Picture:
    y, z = region.transposed.extent, region.extent
    with canvas(max(min(paper_height(region, 0), 70 * (z[1] - z[0]) / (y[1] - y[0])), 20) + 4) as sheet:
        axes, mm = sheet.sketch(y, z, (8, 2, 92, 2))
        pen.region(axes, region, pen.CONCRETE)
        origin, scale = axes.get_xlim()[0] + 92 * mm, 40 * mm / peak[1]
        curve = list(zip(origin + np.abs(stresses) * scale, levels, strict=True))
        pen.polygon(axes, [(origin, z[0]), *curve, (origin, z[1])], pen.COMPRESSION)
        pen.line(axes, [(y[0] - 2 * mm, region.z_G), (origin, region.z_G)], pen.ALERT, linestyle="-.")
        pen.label(axes, origin - mm, region.z_G + 0.5 * mm, "G", "right", "bottom", color=pen.ALERT)
        pen.callouts(axes, mm, [((origin + 40 * mm, peak[0]), f"{number(peak[1] / 1e6)} MPa")], origin + 46 * mm)
        return sheet.picture()


def cut(region: Region, ends: tuple[Point, Point], tau: float) -> Picture:
    y, z = region.transposed.extent, region.extent
    with canvas(paper_height(region, 1) + 4) as sheet:
        axes, mm = sheet.sketch(y, z, (14, 2, 40, 2))
        pen.region(axes, region, pen.CONCRETE)
        pen.line(axes, list(ends), pen.ALERT, 2, zorder=4)
        middle = (ends[0][0] + ends[1][0]) / 2, (ends[0][1] + ends[1][1]) / 2
        pen.callouts(axes, mm, [(middle, f"{number(tau / 1e6)} MPa")], y[1] + 6 * mm)
        return sheet.picture()


def mohr(sigma: float, tau: float) -> Picture:
    """In MPa, compression to the right."""
    centre, radius = sigma / 2, math.hypot(sigma / 2, tau)
    with canvas(36) as sheet:
        axes, mm = sheet.sketch((centre - radius, centre + radius), (-radius, radius), (30, 4.5, 30, 5))
        angles = np.linspace(0, 2 * math.pi, 91)
        pen.line(
            axes, list(zip(centre + radius * np.cos(angles), radius * np.sin(angles), strict=True)), pen.STEEL, 1.1
        )
        pen.line(axes, [(centre - radius - 5 * mm, 0), (centre + radius + 26 * mm, 0)], pen.INK)
        pen.line(axes, [(0, -radius - 2 * mm), (0, radius + 3 * mm)], pen.INK)
        pen.line(axes, [(sigma, tau), (0, -tau)], pen.ALERT, 0.7, marker="o", markersize=3)
        pen.label(axes, centre + radius + 27 * mm, 0, "σ", style="italic")
        pen.label(axes, -mm, radius + 3 * mm, "τ", "right", style="italic")
        white = {"facecolor": "white", "edgecolor": "none", "pad": 0.5}
        side, (near, far) = (1, ("left", "right")) if sigma >= 0 else (-1, ("right", "left"))  # Outside the circle.
        text = f"V ({number(sigma)} ; {number(tau)})"
        pen.label(axes, sigma + 2 * side * mm, tau + mm, text, near, "bottom", bbox=white)
        pen.label(axes, -2 * side * mm, -tau - mm, "H", far, "top")
        pen.label(axes, centre - radius - mm, 0.7 * mm, number(centre - radius), "right", "bottom")
        pen.label(axes, centre + radius + mm, -0.7 * mm, number(centre + radius), "left", "top")
        return sheet.picture()
