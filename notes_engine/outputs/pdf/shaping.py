"""Asks Pango, through WeasyPrint's internals, which font file draws a text."""

from collections.abc import Iterator
from contextlib import contextmanager
from hashlib import sha256
from typing import Any

from notes_engine.errors import NoteError
from notes_engine.outputs.maths import fonts


class _Style(dict[str, Any]):
    font_config: Any


def _layout(configuration: Any, font: fonts.Font, text: str) -> Any:
    """In a style of its own, which no style sheet has touched."""
    from weasyprint.css.properties import INITIAL_VALUES
    from weasyprint.text.line_break import Layout

    style = _Style(INITIAL_VALUES)
    style.font_config = configuration
    style["font_family"], style["font_size"] = (font.family,), 14
    style["font_style"], style["font_weight"] = "italic" if font.italic else "normal", 700 if font.bold else 400
    layout = Layout(style)
    layout.set_text(text)
    return layout


def pango_version() -> str:
    from weasyprint.text.ffi import pango

    number = pango.pango_version()
    return f"{number // 10000}.{number // 100 % 100}.{number % 100}"


def font_for(configuration: Any, font: fonts.Font) -> Any:
    """Pango's font of that name, which lives as long as the configuration."""
    layout = _layout(configuration, font, "(")
    configuration.layouts.append(layout)
    return layout.get_first_line()[0].runs[0].data.item.analysis.font


def content_of(pango_font: Any) -> bytes | None:
    from weasyprint.text.fonts import get_hb_object_data, get_pango_font_hb_face

    return get_hb_object_data(get_pango_font_hb_face(pango_font)) if pango_font else None


def require_same(font: fonts.Font, content: bytes | None) -> None:
    if content != font.path.read_bytes():
        raise NoteError(
            f"Le système remplace la police des formules ({font.path.name}) par une autre, qui imprimerait de faux "
            f"signes : le PDF n'est pas écrit. Retirez toute police nommée « {font.family} » du système et du dossier "
            "du bureau d'études, ou nommez dans la variable TMPDIR un dossier dont le chemin est sans accent."
        )


def is_drawn(configuration: Any, character: str) -> bool:
    """By any font at all; one that needs no glyph, such as a joiner, is."""
    from weasyprint.text.ffi import pango

    layout = _layout(configuration, fonts.REGULAR, character)
    run = layout.get_first_line()[0].runs
    while run:
        glyphs = run.data.glyphs
        for info in glyphs.glyphs[0 : glyphs.num_glyphs]:
            if info.glyph != pango.PANGO_GLYPH_EMPTY and info.glyph & pango.PANGO_GLYPH_UNKNOWN_FLAG:
                return False
        run = run.next
    return True


@contextmanager
def namesakes_apart() -> Iterator[None]:
    """WeasyPrint embeds one file for each name, weight and slant, and writes in it the glyph numbers of any other.

    An office's font that comes in several files, one for each range of characters, would print wrong letters.
    """
    from weasyprint.pdf.fonts import Font
    from weasyprint.pdf.stream import Stream
    from weasyprint.text.fonts import get_pango_font_hb_face, get_pango_font_key

    by_name = Stream.add_font

    def by_file(stream: Any, pango_font: Any) -> tuple[Any, float]:
        font, size = by_name(stream, pango_font)
        face = get_pango_font_hb_face(pango_font)
        if face == font.hb_face:
            return font, size
        key = font.hash, face
        if key not in stream._fonts:
            other = stream._fonts[key] = Font(pango_font, *get_pango_font_key(pango_font)[1:])
            digest = sha256(other.name + other.file_content).digest()
            other.hash = "".join(chr(ord("A") + byte % 26) for byte in digest[:6])
            other.name = b"/" + other.hash.encode() + other.name[7:]
        return stream._fonts[key], size

    Stream.add_font = by_file
    try:
        yield
    finally:
        Stream.add_font = by_name
