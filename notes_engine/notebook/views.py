"""A note, or a cell's share of it, as a notebook shows it: the note's own typesetting, and plain text."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import lru_cache, partial
from html import unescape
from typing import Any
from uuid import uuid4

from markupsafe import Markup

from notes_engine.derivation.linear import readable
from notes_engine.derivation.numbered import Line
from notes_engine.note.blocks import Block, Check, Data, Figure, Paragraphs, Recall, Section, Table, lines_of
from notes_engine.note.note import Note
from notes_engine.note.outline import Outline, outline
from notes_engine.note.programme import Standing, Status
from notes_engine.outputs import html, web
from notes_engine.outputs.maths import fonts
from notes_engine.outputs.maths.painter import Painter
from notes_engine.outputs.office import Office
from notes_engine.quantities import numbers
from notes_engine.quantities.display import unit_text

_NOTICE = Markup(
    '<p class="tex2jax_ignore mathjax_ignore" style="padding: 6px 10px; border-left: 3px solid #b8860b; '
    'background: #fdf6e3; color: #000">{}</p>'
)
# A front end drops the styles of a notebook that it does not trust. A fraction would then read as a product, so it
# takes those same styles to show the typeset form and to hide the text.
_FRAME = Markup(
    '<div id="{id}" class="tex2jax_ignore mathjax_ignore"><style>{style}</style><pre class="as-text">{text}</pre>'
    '<div class="sheet" style="display: none">{body}</div></div>'
)


@dataclass(frozen=True)
class View:
    text: str
    html: Callable[[], str]


def notice(text: str) -> View:
    return View(text, lambda: str(_NOTICE.format(text)))


def _line(content: Outline, line: Line) -> Iterator[str]:
    words = " — ".join(web.plain_words(str(part)) for part in (line.description, line.remark, line.clause) if part)
    yield f"({content.numbers[line]}) {words}".rstrip()
    yield from (f"    {readable(row)}" for row in line.rows)


def _table(table: Table) -> Iterator[str]:
    columns = []
    for column in table.columns:
        unit = unit_text(column.value.unit) if column.value else ""
        label = column.label or (column.value.name if column.value else "")
        cells = [f"{label} ({unit})" if unit else label, *column.cells]
        columns.append([cell.rjust(max(map(len, cells))) for cell in cells])
    yield from ("    " + "  ".join(row) for row in zip(*columns, strict=True))
    if table.omitted:
        yield f"    Extrait : {table.omitted} lignes ne sont pas imprimées."


def _text(content: Outline, block: Block) -> Iterator[str]:
    for line in lines_of(block):
        yield from _line(content, line)
    match block:
        case Section():
            yield f"{content.numbers[block]} {block.title}"
        case Paragraphs() | Recall():
            yield block.markdown.strip()
        case Check():
            ratio = "" if block.ratio is None else f" (taux {numbers.ratio(block.ratio).text})"
            yield f"{block.title} : {block.verdict}{ratio}. {web.plain_words(block.reason)}".rstrip()
        case Table():
            yield f"Tableau {content.numbers[block]} — {web.plain_words(block.caption)}"
            yield from _table(block)
        case Figure():
            yield f"Figure {content.numbers[block]} — {web.plain_words(block.caption)}"


@lru_cache(maxsize=256)
def _face(font: fonts.Font, characters: frozenset[str]) -> str:
    return web.embedded_faces("".join(characters), [font])


def _faces(body: str, style: str) -> str:
    """Each output carries its fonts, since any other may be cleared."""
    characters = frozenset(unescape(re.sub("<[^>]*>", "", body)))
    wanted = [fonts.REGULAR, fonts.ITALIC, fonts.BOLD]
    if any(not fonts.has(fonts.REGULAR, c) for c in characters if not c.isspace()) or "<code" in body:
        wanted.append(fonts.FALLBACK)
    wanted += [font for font in fonts.SIZES if font.family in style]
    return "\n".join(_face(font, characters) for font in wanted)


def _scoped(style: str, id: str) -> str:
    """The rules of the printed note, kept from the rest of the page."""
    style = re.sub(r"(?s)/\*.*?\*/|@page[^{]*\{(?:[^{}]|\{[^{}]*\})*\}", "", style)

    def scope(rule: re.Match[str]) -> str:
        selectors = (".sheet" if part.strip() == "body" else part.strip() for part in rule[1].split(","))
        return ",".join(f"#{id} {selector}" for selector in selectors) + rule[2]

    return re.sub(r"([^{}]+)(\{[^{}]*\})", scope, style)


def _typeset(content: Outline, blocks: list[Block], text: str, **context: Any) -> str:
    id, painter, office = f"ndc-{uuid4().hex[:12]}", Painter(), Office()
    drawn = web.drawings(block for block in blocks if isinstance(block, Figure))
    templates = html.templates(content, office, painter, lambda figure: html.data_uri(drawn[figure]))
    items = [(block, Section("", "", [block])) for block in blocks]
    body = templates.render("notebook.html", note=content, office=office, items=items, **context)
    body = re.sub(r'(<\w+[^<>]*?) (?:id|href)="[^"]*"', r"\1", body)  # They would be met again in other outputs.
    maths = str(painter.css())
    style = _scoped(templates.render("notebook.css") + maths, id) + _faces(body, maths)
    style = re.sub(r'(?<=[ :"])Note\b', id, style)  # Each output has its own cut of the fonts.
    return str(_FRAME.format(id=id, style=Markup(style), text=text, body=Markup(body)))


def _in_order(content: Outline) -> list[Block]:
    chapters = [content.assumptions, *content.chapters] if content.assumptions.blocks else content.chapters
    return [block for chapter in chapters for block in (chapter, *chapter.walk())]


def part(note: Note, added: set[object]) -> View:
    content = outline(note)
    blocks: list[Block] = []
    for block in _in_order(content):
        if isinstance(block, Data) and (lines := [line for line in block.lines if line in added]):
            blocks.append(Data(lines))
        elif block in added:
            blocks.append(block)
    remarks = [f"Indice {revision.index} : {revision.change}" for revision in note.revisions if revision in added]
    subjects = [point.subject for point in note.points if point in added and point.status is Status.OPEN]
    if subjects:
        remarks.append(f"À justifier par ailleurs : {' ; '.join(dict.fromkeys(subjects))}.")
    text = "\n".join([*(row for block in blocks for row in _text(content, block)), *remarks])
    return View(text, partial(_typeset, content, blocks, text, remarks=remarks, is_whole=False, pending=""))


def whole(note: Note, pending: str, *, is_void: bool = False) -> View:
    """A note with cells to run again gives no verdict."""
    content = outline(note)
    blocks, checks = [] if is_void else _in_order(content), content.all_checks
    if pending:
        head = [f"La note n'est pas à jour : elle ne conclut pas. {pending}"]
    else:
        standing = Standing(len(checks), sum(not check.ok for check in checks), tuple(content.exclusions))
        head = [f"Verdict : {standing.verdict}." if checks else "Cette note ne comporte aucune vérification."]
        head += [f"À justifier par ailleurs : {subject}." for subject in content.exclusions]
        head += [f"- {check.title} : {check.verdict}" for check in checks]
    text = "\n".join([note.identity.title, *head, "", *(row for block in blocks for row in _text(content, block))])
    return View(text, partial(_typeset, content, blocks, text, remarks=[], is_whole=True, pending=pending))
