"""A steel section, its effective section, and the holes of one of its plates."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from notes_engine.drawings import canvas as pen
from notes_engine.drawings.canvas import Point, canvas, number
from notes_engine.mechanics.geometry import Region
from notes_engine.mechanics.shapes import Shape, Wall
from notes_engine.note.blocks import Picture


@dataclass(frozen=True)
class Strip:
    """The part of a wall between two coordinates along it."""

    name: str
    wall: Wall
    start: float
    end: float


def section(shape: Shape, labels: Mapping[str, str]) -> Picture:
    y, z = shape.about("z").extent, shape.about("y").extent
    is_wider_above = shape.region.width(z[1] - 1e-4) > shape.region.width(z[0] + 1e-4) + 1e-3
    with canvas(38 if shape.walls else 30) as sheet:
        axes, mm = sheet.sketch(y, z, (45, 1.5, 45, 10.5) if is_wider_above else (45, 6, 45, 6))
        pen.region(axes, shape.region, pen.STEEL)
        if is_wider_above:
            pen.dimension(axes, mm, (y[0], z[1]), (y[1], z[1]), 6.5)
        elif y[1] - y[0] > 5 * mm:
            pen.dimension(axes, mm, (y[0], z[0]), (y[1], z[0]), -4.8)
        else:
            pen.label(axes, 0, z[0] - mm, number(1000 * (y[1] - y[0])), "center", "top")
        pen.dimension(axes, mm, (y[0], z[0]), (y[0], z[1]), -6)
        for start, end, name in (((0, 0), (y[1] + 3 * mm, 0), "y"), ((0, z[1]), (0, z[1] + 3 * mm), "z")):
            pen.line(axes, [start, end], pen.ALERT, linestyle="-.")
            pen.label(axes, end[0] + 0.7 * mm, end[1] + 1.2 * mm, name, style="italic", color=pen.ALERT)
        spots = {wall.tag: wall.point(0.3 * wall.start + 0.7 * wall.end) for wall in reversed(shape.walls)}
        pen.callouts(axes, mm, [(spots[tag], text) for tag, text in labels.items()], y[1] + 12 * mm)
        return sheet.picture()


def _thickened(wall: Wall, start: float, end: float, mm: float) -> Region:
    """Thick enough on paper for its colour to show."""
    return replace(wall, t=max(wall.t, 1.3 * mm)).strip(start, end)


def _place(strip: Strip) -> str:
    wall = strip.wall
    if wall.is_outstand and abs(strip.start - wall.end) < 1e-9:
        return "au bord libre"
    if strip.start > strip.end:
        kept, edge = max(wall.start, wall.end) - strip.start, "haut" if wall.is_vertical else "droit"
    else:
        kept, edge = strip.start - min(wall.start, wall.end), "bas" if wall.is_vertical else "gauche"
    return f"à {number(1000 * kept)} du bord {edge}"


def effective_section(shape: Shape, lost: Sequence[Strip]) -> Picture:
    y, z = shape.about("z").extent, shape.about("y").extent
    with canvas(34) as sheet:
        axes, mm = sheet.sketch(y, z, (30, 2, 85, 2))
        pen.region(axes, shape.region, pen.STEEL)
        for wall in shape.walls:
            pen.region(axes, _thickened(wall, wall.start, wall.end, mm), pen.STEEL)
        notes = {}
        for strip in sorted(lost, key=lambda strip: strip.wall.point(strip.start)):  # The rightmost has the leader.
            wall, width = strip.wall, number(1000 * abs(strip.end - strip.start))
            pen.region(axes, _thickened(wall, strip.start, strip.end, mm), "white")
            notes[strip.name] = (
                wall.point((strip.start + strip.end) / 2),
                f"{strip.name} : {width} inefficaces, {_place(strip)}",
            )
        pen.dimension(axes, mm, (y[0], z[0]), (y[0], z[1]), -6)
        pen.callouts(axes, mm, list(notes.values()), y[1] + 8 * mm)
        return sheet.picture()


def holes(points: Sequence[Point], diameter: float, width: float, path: Sequence[int]) -> Picture:
    margin = max(2.5 * diameter, 0.15 * width)
    x = min(x for x, _ in points) - margin, max(x for x, _ in points) + margin
    with canvas(40) as sheet:
        from matplotlib.patches import Circle

        axes, mm = sheet.sketch(x, (0, width), (25, 2.5, 25, 2.5))
        pen.polygon(axes, pen.rectangle(x, (0, width)), pen.COMPRESSION)
        for rank, point in enumerate(points, 1):
            axes.add_patch(Circle(point, diameter / 2, facecolor="white", edgecolor=pen.INK))
            if len(points) <= 40:
                pen.label(
                    axes, point[0] + 0.4 * diameter + mm / 2, point[1] - 0.4 * diameter, str(rank), va="top", size=8
                )
        through = [points[k] for k in path]
        pen.line(
            axes, [(through[0][0], -2 * mm), *through, (through[-1][0], width + 2 * mm)], pen.ALERT, 1.1, linestyle="--"
        )
        pen.dimension(axes, mm, (x[0], 0), (x[0], width), -6)
        pen.callouts(
            axes,
            mm,
            [((x[1], y), f"y = {number(1000 * y)}") for y in sorted({round(y, 6) for _, y in points})[:10]],
            x[1] + 6 * mm,
        )
        return sheet.picture()
