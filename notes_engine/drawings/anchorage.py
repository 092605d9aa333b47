"""The end of a rib: its anchor plates with their symmetric prisms, and the zones of its steel."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from notes_engine.drawings import canvas as pen
from notes_engine.drawings.canvas import canvas, number
from notes_engine.note.blocks import Picture

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_VIEW = 27
"""The depth of the deeper view of the steel, in paper millimetres."""
_WIDEST = 1.2
"""The most of a rib's width that its plan shows, over the length of the view."""
_BARS: tuple[dict[str, Any], ...] = (
    {"width": 1.8},
    {"width": 0.8},
    {"width": 0.8, "linestyle": (0, (3, 1.5))},
)
"""Surface, bursting, stitching."""


class Plate(NamedTuple):
    y: float
    z: float
    side: float
    depth: float
    """Of its vertical prism."""


class Zone(NamedTuple):
    role: str
    area: float
    reach: float
    """From the end face; nil for steel that lies against it."""


def prisms(width: float, height: float, plates: Sequence[Plate]) -> Picture:
    """The end view stands left of the elevation."""
    start, levels = width + 0.6 * height, sorted({plate[1:] for plate in plates})
    with canvas(max(40, 4 * len(levels) + 4)) as sheet:
        axes, mm = sheet.sketch((0, start + height), (0, height), (14, 5, 45, 8))
        for span, text in (((0, width), "Vue de l'about"), ((start, start + height), "Élévation")):
            pen.polygon(axes, pen.rectangle(span, (0, height)), pen.CONCRETE)
            pen.label(axes, sum(span) / 2, -1.2 * mm, text, "center", "top")
        for y, z, a, _ in plates:
            pen.polygon(axes, pen.rectangle((y - a / 2, y + a / 2), (z - a / 2, z + a / 2)), pen.STEEL)
        for z, a, d in levels:
            pen.polygon(axes, pen.rectangle((start, start + d), (z - d / 2, z + d / 2)), pen.COMPRESSION)
            pen.polygon(axes, pen.rectangle((start - mm, start), (z - a / 2, z + a / 2)), pen.STEEL)
        names = [
            ((start + d, z), f"Niveau {k} : prisme de {number(1000 * d)}") for k, (z, _, d) in enumerate(levels, 1)
        ]
        pen.callouts(axes, mm, names, start + height + 6 * mm)
        pen.dimension(axes, mm, (0, height), (width, height), 3)
        pen.dimension(axes, mm, (0, 0), (0, height), -5)
        return sheet.picture()


def _bar_places(zone: Zone, rank: int, scale: float) -> list[float]:
    """In paper millimetres from the end face. Those of the stitching are sparser, and end their zone too."""
    if not zone.reach:
        return [0.8]
    length = scale * zone.reach
    count = max(round(length / (2.2 * rank)), 1)
    return np.linspace(0, length, count + 1)[1:].tolist()


def _view(axes: "Axes", left: float, size: tuple[float, float], scale: float, name: str, zones: Sequence[Zone]) -> None:
    """`size` is its length and its depth. The bars are drawn across it."""
    right, top = left + scale * size[0], scale * size[1]
    pen.polygon(axes, pen.rectangle((left, right), (0, top)), pen.CONCRETE)
    pen.label(axes, right + 3, _VIEW - 2, name, style="italic")
    for rank, zone in enumerate(zones):
        if not zone.area:
            continue
        for x in _bar_places(zone, rank, scale):
            pen.line(axes, [(left + x, 0.05 * top), (left + x, 0.95 * top)], pen.INK, **_BARS[rank])
        row = _VIEW - 8 - 5 * rank
        pen.line(axes, [(right + 3, row), (right + 8, row)], pen.INK, **_BARS[rank])
        pen.label(axes, right + 9.5, row, f"{zone.role} : {number(1e4 * zone.area)} cm²", size=8.5)
        if zone.reach:
            ends = (left, 0.0), (left + scale * zone.reach, 0.0)
            pen.dimension(axes, 1, *ends, -4.5 * rank, number(round(1000 * zone.reach)))


def steel(width: float, height: float, vertical: Sequence[Zone], horizontal: Sequence[Zone]) -> Picture:
    """The zones of each direction come in the order of `_BARS`."""
    length = max(height, *(zone.reach for zone in (*vertical, *horizontal)))
    # The plan of a wide rib, such as a slab, shows only a strip of it: the zones would shrink out of sight.
    shown = min(width, _WIDEST * length)
    scale = _VIEW / max(length, shown)
    plan = "Plan : aciers horizontaux" if shown == width else "Plan partiel : aciers horizontaux"
    with canvas(_VIEW + 12) as sheet:
        axes, _ = sheet.sketch((0, pen.WIDTH), (-11, _VIEW + 1), (0, 0, 0, 0))
        _view(axes, 2, (length, height), scale, "Élévation : aciers verticaux", vertical)
        _view(axes, 97, (length, shown), scale, plan, horizontal)
        return sheet.picture()
