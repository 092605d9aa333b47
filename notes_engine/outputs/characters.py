"""Refuses a character that no font has, without typesetting: it would print as a blank or as an empty box."""

import base64
import io
import re
import string
import unicodedata
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from notes_engine.errors import NoteError
from notes_engine.note.files import read_within
from notes_engine.note.note import Note
from notes_engine.note.outline import Outline, outline
from notes_engine.outputs import office, passages
from notes_engine.outputs.maths import fonts
from notes_engine.system.resources import TEMPLATES

USUAL = frozenset(
    string.ascii_letters
    + string.digits
    + string.punctuation
    + "".join(map(chr, range(0xA0, 0x180)))
    + " \t\r\n\u202fαβγδεζηθικλμνξοπρστυφχψωΓΔΘΛΞΠΣΦΨΩ–—‘’“”…‰€•′″−≤≥≠≈⋅√∑∞→⌀⁻⁰⁴⁵⁶⁷⁸⁹"
)
"""Known to print, so that most notes are accepted without a font being opened."""
_FONTS = (".ttf", ".otf", ".ttc", ".woff", ".woff2")


def _font_files(folder: Path) -> Iterator[bytes]:
    for path in folder.rglob("*"):
        if path.suffix.lower() in _FONTS:
            with suppress(NoteError):
                yield read_within(path, [folder])


def _templates(folder: Path | None) -> dict[Path, bytes]:
    """Those of an office that a note would use: they replace a standard one, or are named by one that does."""
    if not folder:
        return {}
    names = {path.relative_to(TEMPLATES).as_posix() for path in TEMPLATES.rglob("*")} | {"bureau.css"}
    names -= {"bordereau.html", "notebook.html", "notebook.css", "screen.html"}
    used: dict[Path, bytes] = {}
    while names:
        path = folder / names.pop()
        if path.suffix in (".html", ".css", ".md", ".svg") and path not in used:
            with suppress(NoteError):
                used[path] = read_within(path, [folder]) if path.is_file() else b""
                names |= set(re.findall(r"\w[\w./-]*\.(?:html|css|svg)", used[path].decode(errors="ignore")))
                names = {name for name in names if ".." not in name}
    return dict(sorted(used.items()))


def _of_office_fonts(folder: Path) -> set[str]:
    from fontTools.ttLib import TTFont

    contents = list(_font_files(folder))
    for template in _templates(folder).values():
        with suppress(ValueError):
            contents += [base64.b64decode(code) for code in re.findall(rb"base64,((?:[A-Za-z0-9+/=]{4})+)", template)]
    found: set[str] = set()
    for content in contents:
        with suppress(Exception):  # What is not a sound font has no character.
            found.update(map(chr, TTFont(io.BytesIO(content), fontNumber=0).getBestCmap()))
    return found


def _lacking(characters: set[str], folder: Path | None) -> set[str]:
    own = fonts.REGULAR, fonts.FALLBACK
    characters = {each for each in characters - USUAL if not any(fonts.has(font, each) for font in own)}
    if characters and folder:
        characters -= _of_office_fonts(folder)
    if not characters:
        return characters
    from notes_engine.outputs import pdf

    if pdf.trouble():  # The system's fonts are then unknown; these have no agreed shape in any.
        return {each for each in characters if unicodedata.category(each) in ("Cc", "Co", "Cs")}
    halves = {each for each in characters if unicodedata.category(each) == "Cs"}
    return halves | pdf.undrawn(characters - halves)


def _texts(data: Any) -> Iterator[str]:
    if isinstance(data, str):
        yield data
    elif isinstance(data, dict | list):
        for item in [*data, *data.values()] if isinstance(data, dict) else data:
            yield from _texts(item)


def _translated(data: Any, table: dict[int, str]) -> Any:
    if isinstance(data, dict):
        return {key.translate(table): _translated(item, table) for key, item in data.items()}
    if isinstance(data, list):
        return [_translated(item, table) for item in data]
    return data.translate(table) if isinstance(data, str) else data


def spelt_out(data: Any, folder: Path | None) -> Any:
    """JSON data, with [U+F073] for a character that no font has: for the words of an issued note, which nobody can retype."""
    lacking = _lacking(set("".join(_texts(data))), folder)
    return _translated(data, {ord(each): f"[U+{ord(each):04X}]" for each in lacking}) if lacking else data


def require_in(note: Note, content: Outline, more: Sequence[passages.Passage] = ()) -> None:
    """The refusal names the key or line of the user's file if it can, and else the place in the note."""
    printed = [*more, *passages.of_outline(content)]
    used = set("".join(passage.text for passage in printed))
    if lacking := _lacking(used, note.office) | (used & passages.LINE_BREAKS):
        raise passages.refusal(lacking, [*passages.of_files(note.files), *more], printed)


def require_printable(note: Note) -> None:
    """In the note's own words, in its SVG files, and in its office's name and templates."""
    style = office.load(note.office)
    style = replace(style, logo=note.logo or style.logo)
    drawings = {path: content for path, content in note.files.items() if path.suffix.lower() == ".svg"}
    files = style.files | _templates(style.folder) | drawings
    require_in(note, outline(note), list(passages.of_office(style, files)))
