"""What the folder `archives` holds, checked against its bordereau before anything is added to it."""

import re
from pathlib import Path
from typing import NamedTuple

from notes_engine.archive import bordereau, names
from notes_engine.archive.reading import issued_revision, open_issued, refusing
from notes_engine.errors import InputError, NoteError
from notes_engine.inputs.folders import ARCHIVES
from notes_engine.review.changes import Results
from notes_engine.system import bundle
from notes_engine.system.storage import require_replaceable, write_atomically

SIGNED = "signes"
_WHERE_SIGNED = f"Les exemplaires signés, visés ou annotés se rangent dans le sous-dossier {ARCHIVES}/{SIGNED}"


class Filed(NamedTuple):
    name: str
    sha256: str
    engine: str
    summary: Results
    """Its results, without the values."""

    @property
    def number(self) -> str:
        return self.summary["document"]["number"]

    @property
    def revision(self) -> Results:
        return self.summary["revisions"][-1]


def summary(results: Results) -> Results:
    return {key: results[key] for key in ("document", "revisions", "checks", "not_checked")}


def _pdfs(folder: Path) -> list[Path]:
    """macOS leaves a hidden twin beside each file of a network share."""
    return sorted(path for path in folder.glob("*.pdf") if not path.name.startswith(".") and path.name != bordereau.PDF)


def _content(path: Path) -> bytes:
    with refusing(path, "ce fichier est illisible."):
        return path.read_bytes()


def require_own_name(path: Path, results: Results) -> None:
    revisions = results["revisions"]
    if not (revisions and names.fits(path.name, results["document"]["number"], revisions[-1]["index"])):
        raise NoteError(
            f"ce fichier n'a pas été classé par « ndc archive » : sortez-le de ce dossier. {_WHERE_SIGNED}.", str(path)
        )


def _filed(path: Path, listed: dict[str, str]) -> Filed:
    content = _content(path)
    digest, original = bundle.sha256(content), issued_revision(content)
    if digest not in listed and content[len(original) :].strip():
        cure = "déplacez-y celui-ci, puis relancez la commande"
        if listed.get(bundle.sha256(original)) == path.name:
            cure += ", qui en tirera l'original pour le remettre à sa place"
        elif bundle.sha256(original) not in listed:
            cure = "déplacez-y celui-ci, et gardez ici l'original s'il s'agit d'un indice de ce projet"
        raise NoteError(f"ce PDF a été signé ou complété après son émission. {_WHERE_SIGNED} : {cure}.", str(path))
    try:
        issued = open_issued(path)
        results = issued.results()
        if digest not in listed:
            with refusing(path, "les pages de ce PDF sont endommagées."):
                if issued.altered_pages:
                    raise NoteError(f"la page {issued.altered_pages[0]} a été modifiée : restaurez l'original.")
    except NoteError as refusal:
        if digest in listed:
            raise
        raise NoteError(f"{refusal} S'il n'est pas un indice émis, sortez-le de ce dossier. {_WHERE_SIGNED}.") from None
    require_own_name(path, results)
    return Filed(path.name, digest, issued.manifest["engine"]["notes-engine"], summary(results))


def _restore_from_signed(folder: Path, missing: dict[str, str]) -> list[str]:
    """A signature is added after the issued bytes, which the bordereau's checksum recognises."""
    notices = []
    for copy in _pdfs(folder / SIGNED):
        original = issued_revision(_content(copy))
        name = missing.get(digest := bundle.sha256(original))
        if name and not (path := folder / Path(name).name).exists():
            write_atomically(path, original, may_replace=False)
            notices.append(f"{path.name} est rétabli, tel qu'il fut émis, d'après {SIGNED}/{copy.name}.")
            del missing[digest]
    return notices


def _listed(folder: Path) -> tuple[dict[str, str], str]:
    """The names of the issued files by checksum, and what is wrong with the CSV."""
    table, pages = folder / bordereau.CSV, folder / bordereau.PDF
    listed, fault = dict[str, str](), ""
    if table.is_file():
        listed, is_sound, _ = bordereau.read_csv(table)
        if not is_sound:
            fault = "ce bordereau ne donne plus l'empreinte SHA-256 de chaque indice"
    elif pages.is_file():
        fault = "ce bordereau a disparu"
    if pages.is_file():
        content = _content(pages)
        if b"/ByteRange" in content or content[len(issued_revision(content)) :].strip():
            raise NoteError(
                f"ce bordereau a été signé ou complété, et serait remplacé. {_WHERE_SIGNED} : déplacez-le.", str(pages)
            )
        for digest, name in bordereau.read_pdf(pages).items():
            if not re.fullmatch(r"[\w.-]+", listed.get(digest, ""), re.ASCII):  # A spreadsheet may spoil accents.
                listed[digest] = name
    return listed, fault


def take(folder: Path) -> tuple[list[Filed], list[str]]:
    """The filed indices, and what the user should know. A new bordereau must not cover up a loss or a change."""
    listed, fault = _listed(folder)
    present = {bundle.sha256(_content(path)) for path in _pdfs(folder)}
    missing = {digest: name for digest, name in listed.items() if digest not in present}
    notices = _restore_from_signed(folder, missing) if missing else []
    filed, problems = [], {}
    for path in _pdfs(folder):
        try:
            filed.append(_filed(path, listed))
        except NoteError as refusal:
            problems[path.name] = str(refusal)
    for digest, name in missing.items():
        path = folder / name
        is_signed = name in problems and bundle.sha256(issued_revision(_content(path))) == digest
        if not is_signed:
            problems[name] = (
                f"{path} : ce fichier du bordereau a disparu ou a changé depuis son émission : restaurez-le."
            )
    if fault:
        problems[bordereau.CSV] = (
            f"{folder / bordereau.CSV} : {fault} : restaurez-le. À défaut, assurez-vous qu'aucun indice ne manque, "
            f"puis sortez de ce dossier {bordereau.CSV} et {bordereau.PDF}, qui seront refaits."
        )
    if problems:
        raise InputError(problems.values())
    for name in (bordereau.CSV, bordereau.PDF):
        require_replaceable(folder / name)
    if filed and not (folder / bordereau.CSV).is_file():
        notices.append("Le bordereau manquait : il est refait d'après les PDF présents. Vérifiez qu'aucun n'a disparu.")
    return filed, notices
