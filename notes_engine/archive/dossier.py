"""The folder `archives` of a project: one PDF for each issued indice, never replaced, and their bordereau."""

import csv
import io
import re
import tomllib
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from notes_engine import bundle
from notes_engine.archive.reading import open_issued
from notes_engine.errors import NoteError
from notes_engine.inputs.folders import ARCHIVES, PROJECT
from notes_engine.note.files import decoded
from notes_engine.note.note import Note
from notes_engine.note.programme import Standing
from notes_engine.outputs import json
from notes_engine.outputs.writing import rendered
from notes_engine.review.changes import Changes, Results
from notes_engine.storage import write_atomically

BORDEREAU = "bordereau"
_HEADINGS = "Document", "Titre", "Indice", "Date", "Verdict", "Fichier", "SHA-256"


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

    @property
    def cells(self) -> tuple[str, ...]:
        """Under `_HEADINGS`."""
        verdict = ". ".join(filter(None, (_with_points(self.verdict, self.open_points), self.remark)))
        return self.number, self.title, self.revision, self.date, verdict, self.file, self.sha256


def _with_points(verdict: str, points: str) -> str:
    return f"{verdict} : {points}" if points else verdict


def _stem(number: str, index: str = "") -> str:
    return "_".join(re.sub(r"[^\w.-]+", "-", text).strip(".-") for text in (number, index))


def _path(root: Path, number: str, index: str) -> Path:
    return root / ARCHIVES / f"{_stem(number, index)}.pdf"


def file_name(note: Note) -> str:
    """Of its last indice, once filed."""
    return f"{_stem(note.identity.number, note.revisions[-1].index)}.pdf"


def previous_indice(note: Note) -> Results | None:
    """The values of the indice before the note's own, if the project has filed it."""
    if (
        note.root
        and len(note.revisions) > 1
        and (path := _path(note.root, note.identity.number, note.revisions[-2].index)).is_file()
    ):
        return open_issued(path).results()
    return None


def _require_history(root: Path, note: Note) -> None:
    """The cover must go on telling each issued indice as it was."""
    told = [(revision.index, revision.date.isoformat(), revision.change) for revision in note.revisions]
    for path in sorted((root / ARCHIVES).glob(f"{_stem(note.identity.number)}*.pdf")):
        results = open_issued(path).results()
        for last in results["revisions"][-1:] if results["document"]["number"] == note.identity.number else ():
            if (last["index"], last["date"], last["change"]) not in told:
                raise NoteError(
                    f"l'indice {last['index']} est émis ({path.name}) : gardez sa table [[indices]] telle quelle, et ajoutez le nouvel indice à sa suite.",
                    str(note.source),
                )


def require_distinct_numbers(notes: Sequence[Path]) -> None:
    """Otherwise the faster of two notes would be issued under their number."""
    seen: dict[str, Path] = {}
    for path in notes:
        try:
            stem = _stem(tomllib.loads(decoded(path.read_bytes()))["document"]["numero"]).lower()
        except (OSError, ValueError, LookupError, TypeError, RecursionError):
            continue  # Its own build tells what is wrong.
        if (other := seen.setdefault(stem, path)) != path:
            raise NoteError(f"cette note a le même « numero » que {other.name} : changez l'un des deux.", str(path))


def file_indice(root: Path, note: Note, *, pdfa2: bool) -> str:
    """Says what was done."""
    if not (note.identity.number and note.revisions):
        raise NoteError(
            "une note s'archive sous son numéro et son indice : donnez « numero » et une table [[indices]].",
            str(note.source),
        )
    index = note.revisions[-1].index
    path = _path(root, note.identity.number, index)
    _require_history(root, note)
    if not path.exists():
        for target, content in rendered(note, path, previous=previous_indice(note), pdfa2=pdfa2).items():
            write_atomically(target, content, may_replace=target != path)  # A zip without its PDF was never issued.
        return f"indice {index} archivé"
    issued = open_issued(path)
    changes = Changes(issued.results(), json.results(note))
    filed = set(map(bundle.content_digest, issued.sources.values()))
    files = note.files
    if changes.predates_shared_files and note.source:
        own = note.source.parent
        files = {file: content for file, content in files.items() if file.is_relative_to(own) or file.name == PROJECT}
    changed = [file.name for file, content in files.items() if bundle.content_digest(content) not in filed]
    edited = [name for name in changed if name != PROJECT]
    if changes.correction and not changed:
        warning = f"cette version du logiciel en corrige {changes.correction} (voir « ndc diff »)"
        return f"indice {index} déjà archivé ; ATTENTION, {warning}"
    if changes.groups or edited:
        what = f"{', '.join(edited)} a changé" if edited else "voir « ndc diff »"
        raise NoteError(
            f"l'indice {index} est déjà émis ({path.name}) avec un autre contenu ({what}). Ajoutez un nouvel indice.",
            str(note.source),
        )
    return f"indice {index} déjà archivé"


def _remark(engine: str, issued: Standing, today: Standing | None) -> str:
    current = bundle.engine()["notes-engine"]
    if engine == current or (today and (today.verdict, today.open_points) == (issued.verdict, issued.open_points)):
        return ""
    if today is None:
        return f"Note émise par notes-engine {engine}, non recalculée par la version {current}."
    verdict = _with_points(today.verdict, " ; ".join(today.open_points))
    return f"Note émise par notes-engine {engine} ; selon la version {current}, {verdict}."


def _entry(path: Path, today: Standing | None) -> tuple[Entry, Results]:
    issued = open_issued(path)
    results = issued.results()
    checks, revision = results["checks"], (results["revisions"] or [{"index": "", "date": ""}])[-1]
    standing = Standing(len(checks), sum(not check["ok"] for check in checks), tuple(results["not_checked"]))
    verdict = standing.verdict
    if today and today.unsatisfied and not standing.unsatisfied:
        verdict = f"non vérifié au recalcul ; à l'émission, {verdict}"
    document = results["document"]
    if _stem(document["number"], revision["index"]) != path.stem:
        raise NoteError("ce fichier n'a pas été classé par « ndc archive » : sortez-le de ce dossier.", str(path))
    return Entry(
        document["number"],
        document["title"],
        revision["index"],
        revision["date"],
        verdict,
        path.name,
        bundle.sha256(issued.content),
        " ; ".join(standing.open_points),
        _remark(issued.manifest["engine"]["notes-engine"], standing, today),
    ), document


def require_untouched(root: Path) -> None:
    """A new bordereau must not cover up the loss or the change of a file that the last one lists."""
    listing = root / ARCHIVES / f"{BORDEREAU}.csv"
    rows = (
        list(csv.reader(listing.read_text("utf-8-sig", "replace").splitlines(), delimiter=";"))[1:]
        if listing.is_file()
        else []
    )
    for *_, name, digest in (row for row in rows if len(row) == len(_HEADINGS)):
        path = listing.with_name(Path(name).name)
        if not path.is_file() or bundle.sha256(path.read_bytes()) != digest:
            raise NoteError(
                "ce fichier du bordereau a disparu ou a changé depuis son émission : restaurez-le.", str(path)
            )


def _cell(text: str) -> str:
    """A spreadsheet would run a cell that starts like a formula."""
    return "'" * bool(re.match(r"\s*[=+\-@]", text)) + " ".join(text.split())


def write_bordereau(root: Path, office_folder: Path | None, recomputed: Mapping[str, Standing]) -> Path:
    """`recomputed` holds what this release concludes, by the name of the filed PDF."""
    from notes_engine.outputs import office, pdf

    folder = root / ARCHIVES
    found = [_entry(path, recomputed.get(path.name)) for path in folder.glob("*.pdf") if path.stem != BORDEREAU]
    entries = sorted((entry for entry, _ in found), key=lambda entry: (entry.number, entry.date, entry.revision))
    table = io.StringIO()
    csv.writer(table, delimiter=";").writerows([_HEADINGS, *(map(_cell, entry.cells) for entry in entries)])
    structures = sorted({document["structure"] for _, document in found} - {""})
    pages = pdf.of_template("bordereau.html", office.load(office_folder), entries=entries, structures=structures)
    write_atomically(folder / f"{BORDEREAU}.csv", table.getvalue().encode("utf-8-sig"))
    write_atomically(folder / f"{BORDEREAU}.pdf", pages)
    return folder / f"{BORDEREAU}.pdf"
