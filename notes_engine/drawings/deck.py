"""A prestressed deck seen from the side: the path of a cable; the supports, the cables and the sections that are checked.

Depths are not to scale.
"""

from collections.abc import Sequence
from itertools import pairwise
from typing import TYPE_CHECKING

import numpy as np

from notes_engine.drawings import canvas as pen
from notes_engine.drawings.canvas import Point, canvas, number
from notes_engine.note.blocks import Picture

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Polyline = Sequence[Point]
_SMALL = 8
_LETTER = 1.45
"""The width of one, in paper millimetres."""


def _cable(axes: "Axes", path: Polyline, stretch: float, *, is_layer: bool = False) -> None:
    points = [(x, z * stretch) for x, z in path]
    if is_layer:
        pen.line(axes, points, pen.INK, 0.5, linestyle=(0, (4, 1.5)))
    else:
        pen.line(axes, points, pen.INK, 1.1)


def _widest(texts: Sequence[str]) -> float:
    return _LETTER * max(len(row) for text in texts for row in text.split("\n")) + 1.5


def _label_row(axes: "Axes", mm: float, z: float, labels: Sequence[tuple[float, str]], va: str) -> list[float]:
    """Gives where each label stands: none covers another, or leaves the figure."""
    left, right = axes.get_xlim()
    gap = min(_widest([text for _, text in labels]) * mm, (right - left) / len(labels))
    places = pen.spread([x for x, _ in labels], gap)
    ranks = np.argsort(np.argsort(places, kind="stable")).tolist()
    places = [
        min(max(x, left + gap * (rank + 0.5)), right - gap * (len(places) - rank - 0.5))
        for x, rank in zip(places, ranks, strict=True)
    ]
    for x, (_, text) in zip(places, labels, strict=True):
        pen.label(axes, x, z, text, "center", va, size=_SMALL)
    return places


def _turning_points(path: Polyline) -> list[Point]:
    """Its ends, and its high and low points. A level stretch counts once."""
    found, direction = [path[0]], 0
    for before, after in pairwise(path):
        if step := int(np.sign(round(after[1] - before[1], 6))):
            if step == -direction:
                found.append(before)
            direction = step
    return [*found, path[-1]]


def cable(path: Polyline, layers: Sequence[Polyline], height: float, live_ends: Sequence[int]) -> Picture:
    """`live_ends` holds 0 if the cable is jacked at its start, and 1 if at its end."""
    start, end = path[0][0], path[-1][0]
    with canvas(27) as sheet:
        axes, mm = sheet.sketch((start, end), (0, 0), (14, 9, 14, 17))
        top = 17 * mm
        pen.polygon(axes, pen.rectangle((start, end), (0, top)), pen.CONCRETE)
        for layer in layers:
            _cable(axes, layer, top / height, is_layer=True)
        _cable(axes, path, top / height)
        points = _turning_points(path)
        _label_row(axes, mm, -1.5 * mm, [(x, f"x = {number(round(x, 2))}") for x, _ in points], "top")
        _label_row(axes, mm, -5 * mm, [(x, f"z = {number(round(z, 3))}") for x, z in points], "top")
        for x, z in points:
            pen.line(axes, [(x, -mm), (x, z * top / height)], marker="o", markersize=2.4, markevery=[1])
        for rank, (x, z), side, align in ((0, path[0], -1, "right"), (1, path[-1], 1, "left")):
            words = "Ancrage\nactif" if rank in live_ends else "Ancrage\npassif"
            pen.label(axes, x + side * 1.5 * mm, min(max(z * top / height, 3 * mm), 14 * mm), words, align, size=_SMALL)
        return sheet.picture()


def _section_labels(sections: Sequence[tuple[float, str]]) -> list[tuple[float, str]]:
    """Their abscissae alone, if their names do not fit side by side."""
    named = [(x, f"{name}\nx = {number(x)}") for x, name in sections]
    if len(named) * _widest([text for _, text in named]) < pen.WIDTH:
        return named
    return [(x, f"x =\n{number(x)}") for x, _ in sections]


def elevation(
    supports: Sequence[tuple[float, str]],
    height: float,
    cables: Sequence[Polyline],
    sections: Sequence[tuple[float, str]],
) -> Picture:
    """Each support and each section is an abscissa and a name."""
    length, above = supports[-1][0], 9 if sections else 1
    with canvas(19 + above) as sheet:
        axes, mm = sheet.sketch((0, length), (0, 0), (10, 9, 10, 9 + above))
        top = 9 * mm
        pen.polygon(axes, pen.rectangle((0, length), (0, top)), pen.CONCRETE)
        for path in cables:
            _cable(axes, path, top / height)
        for x, name in supports:
            pen.polygon(axes, [(x, 0), (x - 1.8 * mm, -3 * mm), (x + 1.8 * mm, -3 * mm)], "white")
            side, align = (-1, "right") if x == 0 else (1, "left")
            pen.label(axes, x + side * 2.4 * mm, -2.2 * mm, name, align)
        for (start, _), (end, _) in pairwise(supports):
            pen.dimension(axes, mm, (start, -3 * mm), (end, -3 * mm), -4.5, number(end - start))
        if sections:
            places = _label_row(axes, mm, top + 2.2 * mm, _section_labels(sections), "bottom")
            for (x, _), place in zip(sections, places, strict=True):
                pen.line(axes, [(x, 0), (x, top + 0.7 * mm), (place, top + 2 * mm)], pen.ALERT, 0.7, linestyle="-.")
        return sheet.picture()
