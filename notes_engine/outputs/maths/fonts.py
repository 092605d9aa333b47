"""The fonts of a note, and the measures of their glyphs in ems."""

from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from notes_engine.system.resources import font_folder


@dataclass(frozen=True, eq=False)
class Font:
    file: str
    family: str
    italic: bool = False
    bold: bool = False

    @property
    def path(self) -> Path:
        return font_folder() / f"{self.file}.ttf"


REGULAR = Font("STIXGeneral", "Note")
ITALIC = Font("STIXGeneralItalic", "Note", italic=True)
BOLD = Font("STIXGeneralBol", "Note", bold=True)
BOLD_ITALIC = Font("STIXGeneralBolIta", "Note", italic=True, bold=True)
FALLBACK = Font("DejaVuSans", "Note Fallback")
SIZES = tuple(Font(f"STIXSiz{name}SymReg", f"Note {name}") for name in ("One", "Two", "Three", "Four"))
"""Ever larger brackets and radicals, at the usual code points."""
ALL = (REGULAR, ITALIC, BOLD, BOLD_ITALIC, FALLBACK, *SIZES)


def is_reserved(family: str) -> bool:
    """Fontconfig compares names without case or spaces."""
    return family.replace(" ", "").lower() in {font.family.replace(" ", "").lower() for font in ALL}


@dataclass(frozen=True)
class Glyph:
    font: Font
    advance: float
    top: float = 0.0
    bottom: float = 0.0
    left: float = 0.0
    right: float = 0.0
    index: int = 0


@cache
def _opened(font: Font) -> Any:
    from fontTools.ttLib import TTFont

    with font.path.open("rb") as file:
        return TTFont(file)


@cache
def _tables(font: Font) -> tuple[Any, Any, Any, int, Any]:
    tables = _opened(font)
    return tables.getBestCmap(), tables["hmtx"], tables["glyf"], tables["head"].unitsPerEm, tables.getReverseGlyphMap()


def has(font: Font, character: str) -> bool:
    return ord(character) in _tables(font)[0]


def outline(font: Font, character: str) -> tuple[Any, str, int]:
    """fontTools' set of glyphs, the character's name in it, and its units to the em."""
    names, _, _, em, _ = _tables(font)
    return _opened(font).getGlyphSet(), names[ord(character)], em


@cache
def glyph(font: Font, character: str) -> Glyph:
    """From the first font that has the character."""
    if character == "\u202f":  # STIX lacks it; text shapers make it from half a space.
        return Glyph(font, glyph(font, " ").advance / 2)
    for candidate in (font, REGULAR, FALLBACK):
        if has(candidate, character):
            names, widths, outlines, em, indices = _tables(candidate)
            name = names[ord(character)]
            top, bottom, left, right = (
                getattr(outlines[name], side, 0) / em for side in ("yMax", "yMin", "xMin", "xMax")
            )
            return Glyph(candidate, widths[name][0] / em, top, bottom, left, right, indices[name])
    return Glyph(FALLBACK, 1.0, 0.8, -0.2, 0, 1.0)
