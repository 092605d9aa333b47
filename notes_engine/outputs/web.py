"""The note as one offline HTML file, in which a reviewer follows each value."""

import io
import re
from collections import defaultdict
from collections.abc import Iterable
from html import unescape
from typing import Any
from urllib.parse import unquote, urlsplit

from markupsafe import Markup, escape

from notes_engine.derivation.linear import readable
from notes_engine.derivation.numbered import Line
from notes_engine.derivation.values import Origin
from notes_engine.errors import NoteError
from notes_engine.note import pictures, prose
from notes_engine.note.blocks import Figure, Picture
from notes_engine.note.files import read_within
from notes_engine.note.outline import Outline
from notes_engine.outputs import html
from notes_engine.outputs.maths import fonts
from notes_engine.outputs.maths.painter import Painter
from notes_engine.outputs.office import Office
from notes_engine.quantities.display import quantity_text
from notes_engine.system.resources import font_folder

_FACES = "/* <faces> */"
"""No text of a note can be taken for it, since its brackets would be escaped."""
_PARTS = re.compile(r"""(?s)<!--.*?-->|<style>.*?</style>|<img\b[^>]*>|\sstyle="[^"<>]*url\([^"<>]*"(?=[^<>]*>)""")
_IN_IMAGE = re.compile(r"""(^<img\b[^>]*?\ssrc=)(["'])(.*?)\2""")
_IN_STYLE = re.compile(
    r"""(?s)/\*.*?\*/|@import[^;]*;|(?<![^\s:,])url\(\s*(?P<quote>["']?)(?P<address>.*?)(?P=quote)\s*\)"""
)
"""A comment and an import, which are left as they are, or an address."""


def plain_words(text: str) -> str:
    return "".join(readable(part) if is_maths else part for is_maths, part in prose.runs(text))


def embedded_faces(text: str, wanted: Iterable[fonts.Font]) -> Markup:
    """Each font is cut down to the characters in use."""
    from fontTools import subset

    def address(font: fonts.Font) -> str:
        options, content = (
            subset.Options(layout_features=[], hinting=False, drop_tables=["FFTM", "MATH", "GPOS", "GSUB", "kern"]),
            io.BytesIO(),
        )
        with subset.load_font(font_folder() / f"{font.file}.ttf", options) as face:
            cutter = subset.Subsetter(options)
            cutter.populate(text="".join(set(text + text.upper())) + "–.0123456789")
            cutter.subset(face)
            face.save(content)
        return html.data_uri(Picture(content.getvalue(), "font/ttf"))

    return html.font_faces(address, wanted)


def _facts(outline: Outline) -> dict[str, dict[str, Any]]:
    users = defaultdict(list)
    for line in outline.lines:
        for number in dict.fromkeys(outline.numbers[reference.value] for reference in line.references):
            users[number].append(outline.numbers[line])

    def facts(line: Line) -> dict[str, Any]:
        if not (value := line.value):
            return {"meaning": plain_words(line.description) or "Condition", "value": "", "origin": "", "uses": []}
        if getattr(value.magnitude, "ndim", 0):
            size = "voir le tableau"
        else:
            size = value.quantity if value.is_text else quantity_text(value.quantity, value.digits)
        kind = {Origin.INPUT: "Donnée", Origin.FORMULA: "Calculée"}.get(value.origin)
        origin = " — ".join(plain_words(str(part)) for part in (kind, line.remark, line.clause) if part)
        return {
            "meaning": plain_words(value.description),
            "value": f"{readable(value.symbol)} = {size}",
            "origin": origin,
            "uses": users[outline.numbers[line]],
        }

    return {outline.numbers[line]: facts(line) for line in outline.lines}


def drawings(figures: Iterable[Figure]) -> dict[Figure, Picture]:
    drawn = {figure: figure.picture() for figure in figures}
    lettered = [
        figure for figure, picture in drawn.items() if picture.media_type == pictures.SVG and b"Note" in picture.content
    ]
    if lettered:  # A picture does not see the fonts of its page.
        style = f"<style>{embedded_faces(''.join(drawn[f].content.decode(errors='ignore') for f in lettered), (fonts.REGULAR, fonts.ITALIC))}</style>"
        drawn |= {
            f: Picture(drawn[f].content.replace(b"</svg>", style.encode() + b"</svg>"), pictures.SVG) for f in lettered
        }
    return drawn


def _inlined(address: str, office: Office) -> str:
    if not address or address.startswith(("data:", "#")):
        return address
    if not office.folder or urlsplit(address).netloc:
        raise NoteError(f"Un modèle demande le fichier « {address[:200]} », hors d'un dossier de bureau d'études.")
    path = office.folder / unquote(urlsplit(address).path)
    content = read_within(path, [office.folder])
    return html.data_uri(pictures.from_style(path, content) or Picture(content, "application/octet-stream"))


def _with_its_files(page: str, office: Office) -> str:
    """Those that an office's templates and CSS name, found as they are for the PDF."""

    def in_style(match: re.Match[str]) -> str:
        if match["address"] is None:
            return match[0]
        return f"url({match['quote']}{_inlined(match['address'], office)}{match['quote']})"

    def in_image(match: re.Match[str]) -> str:
        return f"{match[1]}{match[2]}{escape(_inlined(unescape(match[3]), office))}{match[2]}"

    def in_part(match: re.Match[str]) -> str:
        if match[0].startswith("<!--"):
            return match[0]
        if match[0].startswith("<img"):  # Its other attributes hold the words of a caption.
            return _IN_IMAGE.sub(in_image, match[0])
        return _IN_STYLE.sub(in_style, match[0])

    return _PARTS.sub(in_part, page)


def render(outline: Outline, office: Office) -> str:
    drawn = drawings(outline.figures)
    page = html.render(
        outline, office, Painter(), lambda figure: html.data_uri(drawn[figure]), Markup(_FACES), _facts(outline)
    )
    page = _with_its_files(page, office)
    return page.replace(_FACES, embedded_faces(page, fonts.ALL), 1)
