"""Gives WeasyPrint each numbered line or displayed formula as one box that draws its own text.

As inline boxes, one for each run of text, formulas take half the time of a whole build. A stamp is an entry of
WeasyPrint's image cache that writes the same runs, in the document's own fonts, straight into the page.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from types import SimpleNamespace
from typing import Any

from markupsafe import Markup

from notes_engine.outputs.maths import fonts
from notes_engine.outputs.maths.boxes import Box, Rule, Run
from notes_engine.outputs.maths.numbered_lines import stacks
from notes_engine.outputs.maths.painter import Painter, is_unmeasured, merged
from notes_engine.outputs.pdf import shaping

_PIXELS_PER_POINT = 4 / 3


@dataclass(frozen=True)
class Stamp:
    box: Box
    """In points."""
    targets: Sequence[str]
    embedded: dict[fonts.Font, Any]

    def get_intrinsic_size(self, resolution: float, font_size: float) -> tuple[float, float, None]:
        return self.box.width * _PIXELS_PER_POINT, (self.box.height + self.box.depth) * _PIXELS_PER_POINT, None

    def _font(self, stream: Any, style: Any, font: fonts.Font) -> Any:
        if font not in self.embedded:
            embedded = stream.add_font(shaping.font_for(style.font_config, font))[0]
            shaping.require_same(font, embedded.file_content)  # A glyph's number means nothing in another file.
            self.embedded[font] = embedded
        return self.embedded[font]

    def _shown(self, embedded: Any, run: Run) -> str:
        codes = []
        for character in run.text:
            glyph = fonts.glyph(run.font, " " if character == "\u202f" else character)
            embedded.widths.setdefault(glyph.index, round(1000 * glyph.advance))
            embedded.to_unicode.setdefault(glyph.index, character.replace("\u202f", " "))
            codes.append(f"{glyph.index:04x}" + (f">{round(500 * glyph.advance)}<" if character == "\u202f" else ""))
        return f"<{''.join(codes)}>"

    def draw(self, stream: Any, width: float, height: float, style: Any) -> None:
        baseline, operators, colour, face = (
            self.box.height,
            [f"{_PIXELS_PER_POINT:.6f} 0 0 {_PIXELS_PER_POINT:.6f} 0 0 cm BT"],
            None,
            None,
        )
        for x, y, item in sorted(self.box.items, key=lambda entry: isinstance(entry[2], Rule)):
            if isinstance(item, Rule) and face != "rule":
                operators.append("ET")
                face = "rule"
            if item.colour != colour:
                colour = item.colour
                parts = (
                    [byte / 255 for byte in bytes.fromhex(colour[1:])]
                    if colour
                    else style["color"].to("srgb").coordinates
                )
                operators.append("{:.3f} {:.3f} {:.3f} rg".format(*parts))
            if isinstance(item, Rule):
                operators.append(f"{x:.2f} {baseline - y - item.height:.2f} {item.width:.2f} {item.height:.2f} re f")
                continue
            embedded = self._font(stream, style, item.font)
            if face != (face := f"/{embedded.hash} {item.size:.2f} Tf"):
                operators.append(face)
            operators.append(f"1 0 0 -1 {x:.2f} {baseline - y:.2f} Tm [{self._shown(embedded, item)}] TJ")
        if face != "rule":
            operators.append("ET")
        stream.stream.append("\n".join(operators).encode())

    def links(
        self, left: float, top: float
    ) -> list[tuple[str, str, tuple[float, float, float, float], SimpleNamespace]]:
        found = []
        for x, y, run in self.box.items:
            if isinstance(run, Run) and run.link is not None and run.link < len(self.targets):
                start, base, size = (
                    left + x * _PIXELS_PER_POINT,
                    top + (self.box.height - y) * _PIXELS_PER_POINT,
                    run.size * _PIXELS_PER_POINT,
                )
                area = start, base - 0.8 * size, start + run.width * _PIXELS_PER_POINT, base + 0.25 * size
                found.append(("internal", self.targets[run.link], area, SimpleNamespace()))  # In place of a box.
        return found


class Stamper(Painter):
    def __init__(self) -> None:
        super().__init__()
        self.stamps: dict[str, Stamp] = {}
        self._anchored: dict[str, Stamp] = {}
        self._embedded: dict[fonts.Font, Any] = {}

    def stamped(self, boxes: Sequence[Box], targets: Sequence[str], classes: str, anchor: str = "") -> Markup:
        if any(isinstance(run, Run) and is_unmeasured(run) for box in boxes for _, _, run in box.items):
            return Markup()  # As HTML, Pango finds a system font for it.
        images = []
        for rank, box in enumerate(boxes):
            box.items, source = merged(box), f"formule:{len(self.stamps)}"
            name = anchor if anchor and not rank else source
            self.stamps[source] = self._anchored[name] = Stamp(box, targets, self._embedded)
            images.append(f'<img class="stamp {classes}" id="{name}" src="{source}">')
        return Markup("".join(images))

    def block(self, lines: Sequence[Box], points: float, targets: Sequence[str] = (), classes: str = "") -> Markup:
        boxes = stacks([line.scaled(points) for line in lines])
        return self.stamped(boxes, targets, classes) or super().block(lines, points, targets, classes)

    def link(self, page: Any) -> None:
        """Adds the links of the stamps on a laid-out page, where their anchors say that they are."""
        for name in [name for name in page.anchors if name in self._anchored]:
            page.links += self._anchored[name].links(*page.anchors[name][:2])
            if name in self.stamps:
                del page.anchors[name]
