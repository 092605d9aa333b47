"""The folder `archives` of a project: one PDF for each issued indice, never replaced, and their bordereau."""

import re
import tomllib
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from notes_engine.archive import bordereau, inventory, names
from notes_engine.archive.inventory import Filed
from notes_engine.archive.reading import open_issued
from notes_engine.errors import NoteError
from notes_engine.inputs.folders import ARCHIVES, PROJECT
from notes_engine.note.files import decoded
from notes_engine.note.note import Note
from notes_engine.note.programme import Standing
from notes_engine.outputs import characters, json
from notes_engine.outputs.writing import rendered, require_own_zip
from notes_engine.review.changes import Changes, Results
from notes_engine.system import bundle
from notes_engine.system.storage import write_together

_MOST_NAMED = 5


class Filing(NamedTuple):
    """A note's last indice, as a worker hands it to the one process that writes in the folder."""

    indice: Filed
    """Without a name if it is new."""
    files: dict[str, bytes]
    """What is still to be written, by extension."""


def previous_indice(note: Note) -> Results | None:
    """The values of the indice before the note's own, if the project has filed it."""
    if not note.root or len(note.revisions) < 2:
        return None
    number, index = note.identity.number, note.revisions[-2].index
    present = {names.folded(path.name): path for path in (note.root / ARCHIVES).glob("*.pdf")}
    for name in names.possible(number, index):
        if path := present.get(names.folded(name)):
            results = open_issued(path).results()
            inventory.require_own_name(path, results)
            if (results["document"]["number"], results["revisions"][-1]["index"]) == (number, index):
                return results
    return None


def _is_told(issued: Results, note: Note) -> bool:
    """Whether the note has this indice as it was issued, but for any character that can no longer be printed."""
    told = [
        each.change
        for each in note.revisions
        if (each.index, each.date.isoformat()) == (issued["index"], issued["date"])
    ]
    if issued["change"] in told:
        return True
    parts = re.split(r"\s*\[U\+[0-9A-F]+\]\s*", characters.spelt_out(issued["change"], note.office))
    return any(re.fullmatch(".{0,12}".join(map(re.escape, parts)), change) for change in told)


def _history(note: Note, filed: Sequence[Filed]) -> list[Filed]:
    """The note's issued indices, which its cover must go on telling as they were."""
    number = note.identity.number
    own = [indice for indice in filed if indice.number == number]
    for indice in own:
        last = indice.revision
        if not _is_told(last, note):
            raise NoteError(
                f"l'indice {last['index']} est émis ({indice.name}) : gardez sa table [[indices]] telle quelle, et ajoutez le nouvel indice à sa suite.",
                str(note.source),
            )
    alike = [indice for indice in filed if names.number_key(indice.number) == names.number_key(number)]
    if alike and not own:
        raise NoteError(
            f"le numéro « {number} » ne diffère de « {alike[0].number} », déjà émis ({alike[0].name}), que par la casse "
            "ou la ponctuation : reprenez celui-ci, ou choisissez-en un autre.",
            str(note.source),
        )
    return own


def same_number(path: Path, other: Path) -> NoteError:
    return NoteError(f"cette note a le même « numero » que {other} : changez l'un des deux.", str(path))


def require_distinct_numbers(notes: Sequence[Path]) -> None:
    """Of those that can be read without being run."""
    seen: dict[str, Path] = {}
    for path in notes:
        try:
            key = names.number_key(tomllib.loads(decoded(path.read_bytes()))["document"]["numero"])
        except (OSError, ValueError, LookupError, TypeError, RecursionError):
            continue  # Its own build tells what is wrong.
        if (other := seen.setdefault(key, path)) != path:
            raise same_number(path, other)


def _correction(changes: Changes) -> str:
    words = f" ; ATTENTION, cette version du logiciel en corrige {changes.correction} (voir « ndc diff »)"
    for change in changes.verdicts[:_MOST_NAMED]:
        words += f"\n      {change.label} : {change.before} → {change.after}"
    return words


def _require_as_issued(path: Path, note: Note) -> str:
    """Gives a warning if only the engine has changed what the note concludes."""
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
        return _correction(changes)
    if changes.goes_back and not changed and (changes.groups or changes.additions):
        raise NoteError(
            f"l'indice {note.revisions[-1].index} a été émis par notes-engine {changes.old['engine']}, plus récent que ce "
            "logiciel, qui ne le calcule pas de même : mettez notes-engine à jour.",
            str(note.source),
        )
    if changes.groups or edited:
        what = f"{', '.join(edited)} a changé" if edited else "voir « ndc diff »"
        raise NoteError(
            f"l'indice {note.revisions[-1].index} est déjà émis ({path.name}) avec un autre contenu ({what}). "
            "Ajoutez un nouvel indice.",
            str(note.source),
        )
    return ""


def filing(root: Path, note: Note, filed: Sequence[Filed], *, pdfa2: bool) -> tuple[Filing, str]:
    """Writes nothing. Also gives the words for what will have been done."""
    if not (note.identity.number and note.revisions):
        raise NoteError(
            "une note s'archive sous son numéro et son indice : donnez « numero » et une table [[indices]].",
            str(note.source),
        )
    index = note.revisions[-1].index
    for indice in _history(note, filed):
        if indice.revision["index"] == index:
            warning = _require_as_issued(root / ARCHIVES / indice.name, note)
            return Filing(indice, {}), f"indice {index} déjà archivé{warning}"
    path = root / ARCHIVES / names.free(note.identity.number, index, [indice.name for indice in filed])
    if pdfa2:
        require_own_zip(path.with_suffix(".zip"))
    files = rendered(note, path, previous=previous_indice(note), pdfa2=pdfa2)
    indice = Filed(
        "", bundle.sha256(files[path]), bundle.engine()["notes-engine"], inventory.summary(json.results(note))
    )
    return Filing(indice, {target.suffix: content for target, content in files.items()}), f"indice {index} archivé"


def issue(
    root: Path,
    office_folder: Path | None,
    filed: Sequence[Filed],
    filings: Sequence[Filing],
    recomputed: Mapping[str, Standing],
) -> list[str]:
    """Files the new indices with their bordereau, or nothing. `recomputed` is what this release concludes, by name."""
    folder, indices, files = root / ARCHIVES, list(filed), dict[Path, bytes]()
    for indice, contents in filings:
        if contents:
            name = names.free(indice.number, indice.revision["index"], [other.name for other in indices])
            indices.append(indice._replace(name=name))
            # The zip comes first: without its PDF, it was never issued.
            files |= {(folder / name).with_suffix(suffix): content for suffix, content in contents.items()}
    overturned = bordereau.overturned(folder)
    entries = [
        bordereau.entry(
            indice.name,
            indice.sha256,
            indice.summary,
            indice.engine,
            recomputed.get(indice.name),
            indice.sha256 in overturned,
        )
        for indice in indices
    ]
    copies = bordereau.annotated_copy(folder)
    listings = {folder / name: content for name, content in bordereau.rendered(entries, office_folder).items()}
    write_together(
        files | copies | listings, never_replacing=[*(path for path in files if path.suffix == ".pdf"), *copies]
    )
    notices = [f"Ce qui avait été ajouté à {bordereau.CSV} est conservé dans {copy}." for copy in copies]
    return [*notices, f"Bordereau écrit : {folder / bordereau.PDF}"]
