"""The texts that a note prints, each with its place, and the refusal of a character in them."""

import html
import re
import tomllib
import unicodedata
from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import astuple
from pathlib import Path
from typing import NamedTuple
from xml.etree import ElementTree

from notes_engine.derivation.numbered import Line
from notes_engine.errors import InputError, NoteError
from notes_engine.note.blocks import Check, Derivation, Figure, LineTable, Paragraphs, Picture, Section, Table
from notes_engine.note.files import decoded
from notes_engine.note.outline import Outline
from notes_engine.note.pictures import SVG
from notes_engine.outputs.office import Office

LINE_BREAKS = frozenset("\u2028\u2029")
"""Pango draws a box for them within a line, though a font may list them."""
_MOST_PLACES = 3
_ESCAPE = re.compile(r"\\(?:u[0-9a-fA-F]{4}|U[0-9a-fA-F]{8}|x[0-9a-fA-F]{2}|N\{[\w -]+\})")
_COMMENT = re.compile(r"(?s)\{#.*?#\}|<!--.*?-->|/\*.*?\*/")


class Passage(NamedTuple):
    place: str
    text: str


def _passages(place: str, *texts: object) -> Iterator[Passage]:
    return (Passage(place, str(text)) for text in texts if text)


def _of_line(line: Line, number: str) -> Iterator[Passage]:
    place = f"Ligne ({number}) de la note"
    yield from _passages(place, line.description, line.remark, line.clause)
    if value := line.value:
        yield from _passages(place, value.description, value.symbol, value.quantity if value.is_text else "")
    yield from _passages(place, *line.rows)


def _of_table(table: Table) -> Iterator[Passage]:
    place = f"Tableau « {table.caption} »"
    yield Passage(place, table.caption)
    for column in table.columns:
        yield Passage(place, column.label)
        for rank, cell in enumerate(column.cells, 1):
            yield Passage(f"{place}, colonne « {column.label} », ligne {rank}", cell)


def of_outline(outline: Outline) -> Iterator[Passage]:
    yield from _passages("Page de garde ou objet", *astuple(outline.identity))
    for revision in outline.revisions:
        yield from _passages(f"Indice « {revision.index} »", *astuple(revision))
    section = ""
    for block, number in outline.numbers.items():
        if isinstance(block, Section):
            section = f"Section {number}" if number else section
            yield Passage(f"{section}, titre", block.title)
        elif isinstance(block, Paragraphs):
            yield Passage(f"{section}, texte", block.markdown)
        elif isinstance(block, Derivation):
            yield from _passages(f"{section}, titre d'un calcul", block.title, block.clause)
        elif isinstance(block, LineTable):
            yield from _passages(
                f"{section}, tableau", block.heading, block.grid.corner, *block.rows, *block.grid.columns
            )
        elif isinstance(block, Line):
            yield from _of_line(block, number)
        elif isinstance(block, Check):
            texts = block.title, block.reason, block.clause, block.case, block.factor_case
            yield from _passages(f"Vérification {number}", *texts)
        elif isinstance(block, Table):
            yield from _of_table(block)
        elif isinstance(block, Figure):
            yield Passage(f"Figure {number}, légende", block.caption)
    for standard in outline.standards:
        yield Passage("Documents de référence", standard.title)
    for point in outline.points:
        yield from _passages("Points à justifier", *(text for text in vars(point).values() if isinstance(text, str)))
    for remark in (*outline.assumed, *outline.unused):
        yield Passage("Remarques sur les données", remark.text)


def of_drawing(picture: Picture | None, place: str) -> Iterator[Passage]:
    if picture and picture.media_type == SVG:
        with suppress(ElementTree.ParseError):
            for element in ElementTree.fromstring(picture.content).iterfind(".//{*}text"):
                yield Passage(place, "".join(element.itertext()))


def _of_keys(item: object, file: Path, key: str = "") -> Iterator[Passage]:
    if isinstance(item, dict):
        for name, part in item.items():
            path = f"{key}.{name}" if key else name
            yield Passage(f"{file}, « {path} »", name)
            yield from _of_keys(part, file, path)
    elif isinstance(item, list):
        for rank, part in enumerate(item, 1):
            yield from _of_keys(part, file, f"{key}[{rank}]")
    elif isinstance(item, str):
        yield Passage(f"{file}, « {key} »", item)


def _unescaped(escape: re.Match[str]) -> str:
    try:
        return escape[0].encode().decode("unicode_escape")
    except UnicodeError:
        return escape[0]


def _as_read(text: str, suffix: str) -> str:
    """With escapes undone and a template's comments blanked, line for line."""
    if suffix in (".html", ".css"):
        text = _COMMENT.sub(lambda comment: "\n" * comment[0].count("\n"), text)
    if suffix == ".css":
        return re.sub(r"\\([0-9a-fA-F]{4,6})", lambda code: html.unescape(f"&#x{code[1]};"), text)
    if suffix == ".html":
        return html.unescape(text)
    return _ESCAPE.sub(_unescaped, text) if suffix in (".py", ".ipynb") else text


def of_files(files: Mapping[Path, bytes]) -> Iterator[Passage]:
    """By key or by line. A workbook has neither: its cells are found in the note's own tables."""
    for path, content in files.items():
        suffix = path.suffix.lower()
        with suppress(NoteError, tomllib.TOMLDecodeError):
            if suffix == ".svg":
                yield from of_drawing(Picture(content, SVG), str(path))
            elif suffix == ".toml":
                yield from _of_keys(tomllib.loads(decoded(content)), path)
            elif suffix in (".py", ".ipynb", ".csv", ".tsv", ".txt", ".html", ".css", ".md"):
                for number, line in enumerate(_as_read(decoded(content), suffix).split("\n"), 1):
                    yield Passage(f"{path}, ligne {number}", line)


def of_office(office: Office, files: Mapping[Path, bytes]) -> Iterator[Passage]:
    yield from of_files(files)
    yield from of_drawing(office.logo, "Logo")


def _shown(text: str, characters: Collection[str]) -> str:
    return "".join(f"[U+{ord(each):04X}]" if each in characters else each for each in text)


def _cure(character: str) -> str:
    if "\uf020" <= character <= "\uf0ff":
        return "Il vient de la police Symbol ou Wingdings d'un traitement de texte : retapez-le en Unicode (σ, ≤, →…)."
    if character in LINE_BREAKS:
        return "C'est un saut de ligne invisible, venu d'un copier-coller : remplacez-le par une espace."
    if unicodedata.category(character) == "Cc":
        return "C'est un caractère de commande, invisible : supprimez-le ; s'il vient d'une \\ entre guillemets, doublez-la."
    return "Supprimez-le ou remplacez-le, ou installez une police qui le contient."


def refusal(characters: Collection[str], *sources: Iterable[Passage]) -> InputError:
    """Each character is placed in the first of `sources` that holds it."""
    problems, searched = [], [list(passages) for passages in sources]
    for character in sorted(characters):
        found: dict[str, str] = {}
        for passages in searched:
            found = found or {place: text for place, text in passages if character in text}
        name = f" « {character} »" if character.isprintable() else ""
        what = f"police n'a le caractère{name} (U+{ord(character):04X})"
        if not found:
            problems.append(f"Aucune {what}, qu'imprime un modèle ou une image. {_cure(character)}")
        for place, text in list(found.items())[:_MOST_PLACES]:
            at = text.index(character)
            words = " ".join(_shown(text[max(at - 30, 0) : at + 30], characters).split())
            problems.append(f"{_shown(place, characters)} : aucune {what}, dans « {words} ». {_cure(character)}")
        if len(found) > _MOST_PLACES:
            problems[-1] += f" Autres endroits où il figure : {len(found) - _MOST_PLACES}."
    return InputError(problems)
