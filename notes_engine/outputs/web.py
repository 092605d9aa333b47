"""The note as one offline HTML file, in which a reviewer follows each value."""

import io
import re
from collections import defaultdict
from collections.abc import Iterable
from typing import Any

from markupsafe import Markup

from notes_engine.derivation.linear import readable
from notes_engine.derivation.values import Line, Origin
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
        for value in dict.fromkeys(reference.value for reference in line.references):
            users[value].append(outline.numbers[line])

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
            "uses": users[value],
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


def render(outline: Outline, office: Office) -> str:
    drawn = drawings(outline.figures)
    page = html.render(
        outline, office, Painter(), lambda figure: html.data_uri(drawn[figure]), Markup(_FACES), _facts(outline)
    )

    def inlined(match: re.Match[str]) -> str:
        if not office.folder:
            raise NoteError(f"Un modèle demande le fichier « {match[2]} », hors d'un dossier de bureau d'études.")
        content = read_within(office.folder / match[2], [office.folder])
        picture = pictures.from_style(office.folder / match[2], content)
        return match[1] + html.data_uri(picture or Picture(content, "application/octet-stream"))

    page = re.sub(r"""(<img\b[^>]*?\bsrc=")(?!data:)([^"]+)""", inlined, page)
    page = re.sub(
        r"(?s)<style>.*?</style>",
        lambda style: re.sub(r"""(url\(["']?)(?!["']?data:)([^"')]+)""", inlined, style[0]),
        page,
    )
    return page.replace(_FACES, embedded_faces(page, fonts.ALL), 1)
