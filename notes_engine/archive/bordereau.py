"""The list of a project's issued indices: written as CSV and PDF, and read back whatever a spreadsheet did to it."""

import csv
import io
import re
from collections.abc import Sequence
from itertools import count
from pathlib import Path
from typing import NamedTuple

from notes_engine.archive.reading import reader_of, refusing
from notes_engine.errors import NoteError
from notes_engine.note.files import decoded
from notes_engine.note.programme import Standing
from notes_engine.review.changes import Results
from notes_engine.system import bundle

CSV, PDF = "bordereau.csv", "bordereau.pdf"
_HEADINGS = "Document", "Titre", "Indice", "Date", "Verdict", "Fichier", "SHA-256"
_DIGEST = "[0-9a-fA-F]{64}"
_OVERTURNED = re.compile(r"non v\S+ au recalcul")
"""Whatever a spreadsheet made of its accents."""


class Entry(NamedTuple):
    number: str
    title: str
    revision: str
    date: str
    verdict: str
    file: str
    sha256: str
    open_points: str
    remark: str
    """On a note that another release issued."""
    structure: str

    @property
    def cells(self) -> tuple[str, ...]:
        """Under `_HEADINGS`."""
        verdict = ". ".join(filter(None, (_with_points(self.verdict, self.open_points), self.remark)))
        return self.number, self.title, self.revision, self.date, verdict, self.file, self.sha256


def _with_points(verdict: str, points: str) -> str:
    return f"{verdict} : {points}" if points else verdict


def _remark(engine: str, issued: Standing, today: Standing | None, is_overturned: bool) -> str:
    current = bundle.engine()["notes-engine"]
    if engine == current or (today and (today.verdict, today.open_points) == (issued.verdict, issued.open_points)):
        return ""
    if today is None and is_overturned:
        return f"Note émise par notes-engine {engine} ; une version plus récente en a corrigé un verdict (voir « ndc verify »)."
    if today is None:
        return f"Note émise par notes-engine {engine}, non recalculée par la version {current}."
    verdict = _with_points(today.verdict, " ; ".join(today.open_points))
    return f"Note émise par notes-engine {engine} ; selon la version {current}, {verdict}."


def standing_of(results: Results) -> Standing:
    checks = results["checks"]
    return Standing(len(checks), sum(not check["ok"] for check in checks), tuple(results["not_checked"]))


def entry(name: str, sha256: str, results: Results, engine: str, today: Standing | None, was_overturned: bool) -> Entry:
    """`engine` is the release that issued the note, and `today` what this one concludes, if its source is unchanged.

    Once the source is edited, only the former bordereau knows that a recomputation overturned the note.
    """
    revision, document, standing = results["revisions"][-1], results["document"], standing_of(results)
    verdict = standing.verdict
    is_overturned = not standing.unsatisfied and (bool(today.unsatisfied) if today else was_overturned)
    if is_overturned:
        verdict = f"non vérifié au recalcul ; à l'émission, {verdict}"
    return Entry(
        document["number"],
        document["title"],
        revision["index"],
        revision["date"],
        verdict,
        name,
        sha256,
        " ; ".join(standing.open_points),
        _remark(engine, standing, today, is_overturned),
        document["structure"],
    )


def _cell(text: str) -> str:
    """A spreadsheet would run a cell that starts like a formula."""
    text = " ".join(text.split())
    return f"'{text}" if text.startswith(("=", "+", "-", "@")) else text


def rendered(entries: Sequence[Entry], office_folder: Path | None) -> dict[str, bytes]:
    """By name. The CSV comes first, since a PDF without it would pass for a loss."""
    from notes_engine.outputs import characters, office, pdf

    entries = sorted(entries, key=lambda entry: (entry.number, entry.date, entry.revision))
    table = io.StringIO()
    csv.writer(table, delimiter=";").writerows([_HEADINGS, *(map(_cell, entry.cells) for entry in entries)])
    entries = [Entry(*cells) for cells in characters.spelt_out(list(map(list, entries)), office_folder)]
    structures = sorted({entry.structure for entry in entries} - {""})
    pages = pdf.of_template("bordereau.html", office.load(office_folder), entries=entries, structures=structures)
    return {CSV: table.getvalue().encode("utf-8-sig"), PDF: pages}


class Listing(NamedTuple):
    names: dict[str, str]
    """Of the files, by checksum: a spreadsheet rewrites numbers, dates and accents, but leaves a checksum alone."""
    is_sound: bool
    is_annotated: bool


def _rows(path: Path) -> list[list[str]]:
    """Cut at any separator, since a spreadsheet may change it, or wrap whole rows in another. No file name holds one."""
    with refusing(path, "ce fichier est illisible."):
        content = path.read_bytes()
    try:
        text = decoded(content)
    except NoteError:
        text = content.decode("ascii", "replace")
    lines = (line for line in re.split("[\r\n]+", text) if not line.startswith("sep="))
    rows = ([cell.strip() for cell in re.split('[;,\t"]', line) if cell.strip()] for line in lines)
    return [row for row in rows if row]


def read_csv(path: Path) -> Listing:
    headings, *rows = _rows(path) or [[]]
    names, is_sound, is_annotated = {}, _HEADINGS[-1] in headings, not set(headings) <= set(_HEADINGS)
    for row in rows:
        digests = [cell for cell in row if re.fullmatch(_DIGEST, cell)]
        files = [cell for cell in row if cell.lower().endswith(".pdf")]
        if digests:
            names[digests[-1].lower()] = files[-1] if files else ""
        elif files:
            is_sound = False
        if not digests or row[-1] != digests[-1]:
            is_annotated = True
    return Listing(names, is_sound, is_annotated)


def overturned(folder: Path) -> set[str]:
    """The checksums of the notes that the CSV says were issued as satisfied, and fail once recomputed."""
    rows = _rows(folder / CSV) if (folder / CSV).is_file() else []
    cells = (cell for row in rows if any(map(_OVERTURNED.fullmatch, row)) for cell in row)
    return {cell.lower() for cell in cells if re.fullmatch(_DIGEST, cell)}


def read_pdf(path: Path) -> dict[str, str]:
    """The same names by checksum, as far as an office's template prints them: a row may be deleted from the CSV."""
    with refusing(path, f"ce PDF est endommagé : retirez-le, il sera refait d'après {CSV}."):
        text = "\n".join(page.extract_text() for page in reader_of(path.read_bytes()).pages)
    return {digest: name for name, digest in re.findall(rf"(\S+\.pdf)\s*—\s*SHA-256\s*:\s*({_DIGEST})", text)}


def annotated_copy(folder: Path) -> dict[Path, bytes]:
    """Where to keep the CSV before it is rewritten, if someone has added columns or rows to it."""
    path = folder / CSV
    if not (path.is_file() and read_csv(path).is_annotated):
        return {}
    copies = (folder / f"bordereau-annote-{rank}.csv" for rank in count(1))
    return {next(copy for copy in copies if not copy.exists()): path.read_bytes()}
