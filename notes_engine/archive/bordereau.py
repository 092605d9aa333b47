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


def _remark(engine: str, issued: Standing, today: Standing | None) -> str:
    current = bundle.engine()["notes-engine"]
    if engine == current or (today and (today.verdict, today.open_points) == (issued.verdict, issued.open_points)):
        return ""
    if today is None:
        return f"Note émise par notes-engine {engine}, non recalculée par la version {current}."
    verdict = _with_points(today.verdict, " ; ".join(today.open_points))
    return f"Note émise par notes-engine {engine} ; selon la version {current}, {verdict}."


def entry(name: str, sha256: str, results: Results, engine: str, today: Standing | None) -> Entry:
    """`engine` is the release that issued the note, and `today` what this one concludes."""
    checks, revision, document = results["checks"], results["revisions"][-1], results["document"]
    standing = Standing(len(checks), sum(not check["ok"] for check in checks), tuple(results["not_checked"]))
    verdict = standing.verdict
    if today and today.unsatisfied and not standing.unsatisfied:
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
        _remark(engine, standing, today),
        document["structure"],
    )


def _cell(text: str) -> str:
    """A spreadsheet would run a cell that starts like a formula."""
    text = " ".join(text.split())
    return f"'{text}" if text.startswith(("=", "+", "-", "@")) else text


def rendered(entries: Sequence[Entry], office_folder: Path | None) -> dict[str, bytes]:
    """By name. The CSV comes first, since a PDF without it would pass for a loss."""
    from notes_engine.outputs import office, pdf

    entries = sorted(entries, key=lambda entry: (entry.number, entry.date, entry.revision))
    table = io.StringIO()
    csv.writer(table, delimiter=";").writerows([_HEADINGS, *(map(_cell, entry.cells) for entry in entries)])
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
