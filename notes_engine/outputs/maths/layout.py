"""Lays a maths tree out as TeX does: fractions on the axis, scripts, and brackets and radicals that stretch."""

from dataclasses import dataclass, replace

from notes_engine.derivation import mathtree as tree
from notes_engine.derivation.mathtree import Face, Glyphs, Node
from notes_engine.outputs.maths import fonts
from notes_engine.outputs.maths.boxes import Box, rule, side_by_side, text
from notes_engine.outputs.maths.breaking import PRODUCT, RELATION, SUM, Atom, joined, wrapped

AXIS = 0.253
THICKNESS = 0.052
_RELATIONS = "=<>≤≥≠≈≃∼→⇒⇔∈≡:"
_BREAKS = dict.fromkeys(_RELATIONS, RELATION) | dict.fromkeys("+−±", SUM) | dict.fromkeys("×⋅", PRODUCT)
_FONTS = {Face.ITALIC: fonts.ITALIC, Face.BOLD: fonts.BOLD}
_UNIT_POWERS = {"2": "²", "3": "³"}


@dataclass(frozen=True)
class Style:
    room: float
    """The width past which a piece is broken over lines."""
    size: float = 1.0
    display: bool = True
    script: bool = False
    nested: bool = False

    def scripted(self) -> "Style":
        return replace(self, size=max(self.size * 0.72, 0.55), display=False, script=True)

    def narrower(self, by: float) -> "Style":
        return replace(self, room=max(self.room - by, 4))


def _symbol(node: Node | None) -> str:
    return node.text if isinstance(node, Glyphs) and node.face is Face.OPERATOR else ""


def _is_function(node: Node) -> bool:
    base = node.base if isinstance(node, tree.Scripts) else node
    return isinstance(base, Glyphs) and (base.face is Face.FUNCTION or base.text in ("∑", "∏", "∫"))


def _is_word(node: Node | None) -> bool:
    return isinstance(node, Glyphs) and node.face is Face.UPRIGHT


def atoms(node: Node, style: Style) -> list[Atom]:
    """A row as the pieces between which a line may be broken."""
    nodes = tree.children(node)
    result: list[Atom] = []
    for place, child in enumerate(nodes):
        mark = _symbol(child)
        previous, following = nodes[place - 1] if place else None, nodes[place + 1 : place + 2]
        is_unary = (
            previous is None
            or _symbol(previous) in {*_BREAKS, "(", "[", ";", ","}
            or (isinstance(previous, tree.Space) and _symbol(nodes[place - 2]) == ";")
        )
        if mark in _BREAKS and not style.script and (mark in _RELATIONS or not is_unary):
            space = text(" ", fonts.REGULAR, style.size)
            result.append(Atom(text(f"{mark} ", fonts.REGULAR, style.size), _BREAKS[mark], space))
        elif mark in (";", ",") and not style.script:
            result += [
                Atom(text(mark, fonts.REGULAR, style.size)),
                Atom(Box(), SUM, text(" ", fonts.REGULAR, style.size)),
            ]
        elif isinstance(child, tree.Space) and following and _is_word(previous) and _is_word(following[0]):
            result.append(Atom(Box(), PRODUCT, box(child, style)))
        elif not (isinstance(child, tree.Space) and _symbol(previous) == ";"):
            result += _pieces(child, style)
            if (
                _is_function(child)
                and following
                and not isinstance(following[0], tree.Fenced)
                and not _symbol(following[0])
            ):
                result.append(Atom(Box(0.167 * style.size)))
    return result


def _pieces(node: Node, style: Style) -> list[Atom]:
    match node:
        case tree.Fenced():
            return _fenced(node, style)
        case tree.Scripts(base=tree.Fenced() as base):
            *before, last = _fenced(base, style.narrower(1.5))
            return [*before, replace(last, box=_scripts(last.box, node, style))]
        case tree.Row(children=(_, _, *_)):
            return atoms(node, style)
    return [Atom(box(node, style))]


def stacked(node: Node, style: Style) -> Box:
    """A row, over several lines if it is too wide, centred on the axis."""
    lines = wrapped(atoms(node, style), style.room)
    if len(lines) == 1:
        return lines[0]
    return _centred(_column(lines, [0.0] * len(lines), 0.35 * style.size), style)


def _column(lines: list[Box], offsets: list[float], gap: float) -> Box:
    column, y = Box(), 0.0
    for place, (line, x) in enumerate(zip(lines, offsets, strict=True)):
        y -= max(line.height, 0.7) + gap + max(lines[place - 1].depth, 0.2) if place else 0
        column.place(line, x, y)
    return column


def _centred(content: Box, style: Style) -> Box:
    return Box().place(content, 0, AXIS * style.size - (content.height - content.depth) / 2)


def box(node: Node, style: Style) -> Box:
    match node:
        case Glyphs("∑" | "∏" | "∫" as sign) if style.display:
            font, size = (fonts.REGULAR, 1.85) if sign == "∫" else (fonts.SIZES[0], 0.92)
            ink = _ink(sign, font, size * style.size)
            return replace(_centred(ink, style), overhang=ink.overhang)
        case Glyphs(content, face):
            return text(content, _FONTS.get(face, fonts.REGULAR), style.size)
        case tree.Space(em):
            # Real spaces keep "235 MPa" one run of text, which a reader can search for.
            spaces = "\u202f" if 0.1 < em < 0.2 else " " * round(em / 0.25) if em < 0.6 else ""
            return text(spaces, fonts.REGULAR, style.size) if spaces else Box(em * style.size)
        case tree.Link(reference, body):
            return box(body, style).linked(reference)
        case tree.Fraction():
            return _fraction(node, style)
        case tree.Root():
            return _root(node, style)
        case tree.Scripts(Glyphs(unit, Face.UPRIGHT), None, Glyphs("2" | "3" as power)) if unit.isascii():
            return text(unit + _UNIT_POWERS[power], fonts.REGULAR, style.size)
        case tree.Scripts(Glyphs("∑" | "∏") as base) if style.display:
            return _limits(box(base, style), node, style)
        case tree.Scripts(base) if not isinstance(base, tree.Fenced):
            return _scripts(box(base, style), node, style)
        case tree.Accent():
            return _accent(node, style)
        case tree.Grid():
            return _grid(node, style)
    return stacked(node, style)


def _ink(character: str, font: fonts.Font, size: float) -> Box:
    """A glyph whose box is its outline, even if that lies wholly above the baseline."""
    return replace(
        Box().place(shown := text(character, font, size), 0),
        depth=-fonts.glyph(font, character).bottom * size,
        overhang=shown.overhang,
    )


def _fraction(node: tree.Fraction, style: Style) -> Box:
    size = style.size
    if style.display:
        inner = replace(style, size=max(size * 0.88, 0.7) if style.nested else size, nested=True)
    else:
        inner = replace(style, size=max(size * 0.75, 0.55))
    top, bottom = (box(part, inner.narrower(0.5)) for part in (node.top, node.bottom))
    gap, axis = (0.13 if style.display else 0.07) * size, AXIS * size
    # The least shifts put the numerators of a line on one baseline, whatever their descenders.
    up = axis + gap + max(top.depth, (0.29 if style.display else 0.1) * inner.size) + THICKNESS / 2
    down = max(bottom.height, 0.72 * inner.size) + gap + THICKNESS / 2 - axis
    margin, width = 0.08 * size, max(top.width + top.overhang, bottom.width + bottom.overhang) + 0.16 * size
    result = Box(width + 2 * margin).place(top, margin + (width - top.width) / 2, up)
    result.place(bottom, margin + (width - bottom.width) / 2, -down)
    return result.place(rule(width, THICKNESS), margin, axis - THICKNESS / 2)


def _stretched(character: str, height: float, size: float) -> Box:
    """The variant nearest in height, scaled the rest of the way."""
    variants = [fonts.glyph(font, character) for font in (fonts.REGULAR, *fonts.SIZES) if fonts.has(font, character)]
    if character == "√":
        variants = variants[:4]  # The fifth is an upright stroke.
    best = min(
        variants or [fonts.glyph(fonts.REGULAR, character)], key=lambda g: abs((g.top - g.bottom) * size - height)
    )
    return _ink(character, best.font, height / (best.top - best.bottom or 1))


def _radical(height: float, size: float) -> Box:
    """Past a few lines a scaled sign would be heavy: an upright one is lengthened by a rule."""
    if height < 4.5 * size:
        return _stretched("√", height, size)
    foot, edge = _ink("√", fonts.SIZES[3], size), fonts.glyph(fonts.SIZES[3], "√").right * size
    foot.width = edge
    return foot.place(rule(0.064 * size, height - foot.depth), edge - 0.064 * size)


def _root(node: tree.Root, style: Style) -> Box:
    size = style.size
    body = box(node.body, style.narrower(2))
    top = max(body.height, 0.68 * size) + 0.14 * size + THICKNESS
    sign = _radical(top + max(body.depth, 0.05 * size) + 0.08 * size, size)
    result, x = Box(), 0.0
    if node.degree:
        degree = box(node.degree, style.scripted().scripted())
        x = max(degree.width - 0.55 * sign.width, 0)
        result.place(degree, x + 0.55 * sign.width - degree.width, top - 0.38 * (sign.height + sign.depth))
    result.place(sign, x, top - sign.height)
    x += sign.width
    result.place(body, x + 0.06 * size).place(
        rule(body.width + body.overhang + 0.14 * size, THICKNESS), x, top - THICKNESS
    )
    result.width += 0.05 * size
    result.height += 0.05 * size
    return result


def _fence(character: str, content: Box, style: Style) -> Box:
    size = style.size
    reach = 2 * max(content.height - AXIS * size, content.depth + AXIS * size)
    if not character:
        return Box(0.1 * size)
    if character == "|":  # The font's bar is short and tight, and reads as a 1 or an l.
        bar = rule(THICKNESS * 0.8, max(reach, 1.15 * size))
        return _centred(Box(0.36 * size).place(bar, 0.18 * size - bar.width / 2), style)
    if reach <= 1.32 * size:
        return text(character, fonts.REGULAR, size)
    return _centred(_stretched(character, reach * 1.02, size), style)


def _fenced(node: tree.Fenced, style: Style) -> list[Atom]:
    inside = atoms(node.body, style.narrower(2.5))
    content = joined(inside)
    left, right = _fence(node.left, content, style), _fence(node.right, content, style)
    if left.width + content.width + right.width <= style.room:
        return [Atom(side_by_side([left, content, right]))]
    return [Atom(left), *(atom.deeper() for atom in inside), Atom(right)]


def _scripts(base: Box, node: tree.Scripts, style: Style) -> Box:
    size, small = style.size, style.scripted()
    result = Box().place(base, 0)
    is_prime = _symbol(node.sup) in ("′", "″", "‴", "∘")
    if node.sup and is_prime:
        mark = text(_symbol(node.sup).replace("∘", "°"), fonts.REGULAR, size)
        result.place(mark, base.width + base.overhang, max(base.height - 0.62 * size, 0))
    elif node.sup:
        raised = box(node.sup, small)
        up = max(0.4 * size, base.height - 0.36 * size, raised.depth + 0.15 * size)
        result.place(raised, base.width + base.overhang + 0.02 * size, up)
    if node.sub:
        down = max((0.26 if node.sup and not is_prime else 0.18) * size, base.depth - 0.2 * size)
        lowered = box(node.sub, small)
        result.place(lowered, base.width, -down)
    return result


def _limits(sign: Box, node: tree.Scripts, style: Style) -> Box:
    below, above = (box(part, style.scripted()) if part else Box() for part in (node.sub, node.sup))
    width, gap = max(sign.width, below.width, above.width), 0.15 * style.size
    result = Box().place(sign, (width - sign.width) / 2)
    result.place(below, (width - below.width) / 2, -sign.depth - gap - below.height)
    return result.place(above, (width - above.width) / 2, sign.height + gap + above.depth)


def _accent(node: tree.Accent, style: Style) -> Box:
    size, base = style.size, box(node.base, style)
    result = Box().place(base, 0)
    lean = 0.07 * size if isinstance(node.base, Glyphs) and node.base.face is Face.ITALIC else 0
    if node.mark == tree.UNDERLINE:
        result.place(rule(base.width, THICKNESS * 0.85), 0, -base.depth - 0.12 * size)
    elif node.mark in "¯―‾":
        result.place(rule(base.width - lean, THICKNESS * 0.85), 1.3 * lean, base.height + 0.09 * size)
    else:
        character, scale = {"^": ("ˆ", 1.0), "~": ("˜", 1.0), "→": ("→", 0.55)}.get(node.mark, (node.mark, 1.0))
        mark = _ink(character, fonts.REGULAR, scale * size)
        result.place(mark, (base.width - mark.width) / 2 + lean, base.height + 0.06 * size + mark.depth)
    result.width, result.overhang = base.width, base.overhang
    return result


def _grid(node: tree.Grid, style: Style) -> Box:
    count = max(map(len, node.rows))
    cells = [[box(cell, style.narrower(style.room * 0.25)) for cell in row] for row in node.rows]
    widths = [max(row[column].width for row in cells if column < len(row)) for column in range(count)]
    lines = []
    for row in cells:
        line, x = Box(), 0.15 * style.size
        for cell, width in zip(row, widths, strict=False):
            line.place(cell, x if node.flush_left else x + (width - cell.width) / 2)
            x += width + style.size
        lines.append(line)
    result = _centred(_column(lines, [0.0] * len(lines), 0.4 * style.size), style)
    result.width += 0.15 * style.size
    return result
