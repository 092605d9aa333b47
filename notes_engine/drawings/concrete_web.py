"""A concrete section with its tension bars and ducts, and the signs of the Résal effect."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from notes_engine.drawings import canvas as pen
from notes_engine.drawings.canvas import Point, canvas, number
from notes_engine.drawings.shear import dimensioned, level_notes, paper_height
from notes_engine.mechanics.geometry import Region
from notes_engine.mechanics.webs import walls
from notes_engine.note.blocks import Picture

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True)
class TensionBars:
    side: int
    """The face from which `d` is measured: 1 for the top, -1 for the soffit."""
    d: float
    area: float


@dataclass(frozen=True)
class DuctRow:
    level: float
    count: int
    diameter: float


def duct_centres(region: Region, ducts: DuctRow) -> list[Point]:
    """Shared among the webs, and evenly spaced in each."""
    webs, centres = walls(region, ducts.level), list[Point]()
    for web, share in zip(webs, np.array_split(range(ducts.count), len(webs)), strict=True):
        gap = (web.width - len(share) * ducts.diameter) / (len(share) + 1)
        first = web.left + gap + ducts.diameter / 2
        centres += [(first + rank * (gap + ducts.diameter), ducts.level) for rank in range(len(share))]
    return centres


def _bars(axes: "Axes", mm: float, region: Region, bars: TensionBars, offset: float) -> tuple[Point, str]:
    """A line across the concrete, since the keys give an area and no layout. Returns its label."""
    (left, right), (bottom, top) = region.transposed.extent, region.extent
    face = top if bars.side > 0 else bottom
    level = face - bars.side * bars.d
    end = right
    for wall in walls(region, level + bars.side * 1e-6):
        cover = min(mm, wall.width / 5)
        end = wall.right - cover
        pen.line(axes, [(wall.left + cover, level), (end, level)], pen.INK, 1.8, solid_capstyle="butt", zorder=4)
    pen.dimension(axes, mm, (left, face), (left, level), offset, f"d = {number(1000 * bars.d)}")
    return (end, level), f"Armatures tendues, {number(1e4 * bars.area)} cm²"


def _ducts(axes: "Axes", region: Region, ducts: DuctRow) -> tuple[Point, str]:
    centres, angles = duct_centres(region, ducts), np.linspace(0, 2 * np.pi, 25)
    circle = ducts.diameter / 2 * np.column_stack([np.cos(angles), np.sin(angles)])
    for centre in centres:
        pen.polygon(axes, (centre + circle).tolist(), "white", linewidth=0.5, zorder=4)
    noun = "gaines" if ducts.count > 1 else "gaine"
    return centres[-1], f"{ducts.count} {noun} Ø {number(1000 * ducts.diameter)} (position indicative)"


def section(region: Region, layers: Sequence[TensionBars], ducts: DuctRow | None) -> Picture:
    y, z, notes = region.transposed.extent, region.extent, level_notes(region)
    with canvas(paper_height(region, len(notes) + len(layers) + 1) + 11) as sheet:
        axes, mm = sheet.sketch(y, z, (11 + 6 * len(layers), 2, 56, 9))
        dimensioned(axes, mm, region)
        for rank, bars in enumerate(layers):
            notes.append(_bars(axes, mm, region, bars, -11 - 6 * rank))
        if ducts:
            notes.append(_ducts(axes, region, ducts))
        pen.callouts(axes, mm, notes, y[1] + 6 * mm)
        return sheet.picture()


def resal_signs() -> Picture:
    with canvas(23) as sheet:
        axes, _ = sheet.sketch((0, 100), (-15, 12), (20, 1, 50, 1))
        pen.polygon(axes, [(0, -6), (100, -15), (100, 12), (0, 6)], pen.CONCRETE)
        pen.line(axes, [(-6, 0), (110, 0)], pen.INK, linestyle="-.")
        pen.line(axes, [(110, 0)], pen.INK, 0, marker=">", markersize=4)
        pen.label(axes, 113, 0, "x croissants, fibre moyenne")
        for start, end, text in (((0, 6), (100, 12), "Hourdis supérieur"), ((0, -6), (100, -15), "Hourdis inférieur")):
            pen.line(axes, [start, end], pen.STEEL, 3)
            pen.line(axes, [start, (100, start[1])], linestyle=":")
            pen.label(axes, 103, (start[1] + end[1]) / 2, f"{text} : α > 0")
        pen.line(axes, [(0, 4), (100, -4.5)], pen.ALERT, 0.9)
        pen.label(axes, 103, -5, "Câble : α > 0", color=pen.ALERT)
        return sheet.picture()
