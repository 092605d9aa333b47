"""Writes a note in the format that the file's extension names, all of it or nothing."""

import re
import zipfile
from collections.abc import Callable, Mapping
from contextlib import suppress
from json import dumps, loads
from pathlib import Path

from notes_engine.errors import NoteError, file_trouble, suggestion
from notes_engine.note.files import MOST_BYTES
from notes_engine.note.live import is_unwritten
from notes_engine.note.note import Note
from notes_engine.note.outline import outline
from notes_engine.outputs import json
from notes_engine.outputs.preflight import prepare
from notes_engine.review.changes import Results
from notes_engine.system import bundle
from notes_engine.system.storage import write_together

FORMATS = (".pdf", ".json", ".html", ".xlsx", ".tex")


def check_target(path: Path) -> None:
    if path.suffix.lower() not in FORMATS:
        raise NoteError(f"format de sortie « {path.suffix} » inconnu. {suggestion(path.suffix, FORMATS)}", str(path))


def rendered(
    note: Note,
    path: Path,
    progress: Callable[[str], None] = lambda _: None,
    previous: Results | None = None,
    *,
    pdfa2: bool = False,
) -> dict[Path, bytes]:
    """The main file comes last, so that it never names a file that is not there yet."""
    content, suffix = outline(note), path.suffix.lower()
    if not all(row for line in content.lines for row in line.rows):
        raise NoteError(
            "Cette commande n'écrit aucun fichier : placez l'appel à write() sous « if __name__ == '__main__' »."
        )
    if path.resolve() in note.files:
        raise NoteError("ce fichier est une donnée de la note : choisissez un autre nom de sortie.", str(path))
    if suffix == ".json":
        return {path: json.render(content).encode()}
    if suffix == ".xlsx":
        from notes_engine.outputs import workbook

        return {path: workbook.render(content)}

    style = prepare(note, content, None if suffix == ".tex" else previous)
    if suffix == ".tex":
        from notes_engine.outputs import tex

        document, pictures = tex.render(content, style, re.sub(r"[^A-Za-z0-9-]", "-", path.stem) + "-figures")
        return {path.parent / name: picture for name, picture in pictures.items()} | {path: document.encode()}
    values = {bundle.VALUES: json.render(content).encode()}
    if previous:
        values[bundle.PREVIOUS] = dumps(previous, ensure_ascii=False).encode()
    if suffix == ".html":
        from notes_engine.outputs import characters, web

        characters.require_printable(note)
        return {path: web.render(content, style).encode()}

    from notes_engine.outputs import characters, pdf

    characters.require_in(note, content)  # Typesetting tells the rest, in templates and drawings.
    attacher = pdf.Attacher(note, style, values, pdfa2)
    pages = pdf.render(content, style, progress, attacher, "pdf/a-2b" if pdfa2 else "pdf/a-3b")
    return ({path.with_suffix(".zip"): bundle.zipped(attacher.attached, pages)} if pdfa2 else {}) | {path: pages}


def require_own_zip(path: Path) -> None:
    """Only a zip that holds nothing but what the engine put in it may be replaced."""
    if not path.is_file():
        return
    try:
        with zipfile.ZipFile(path) as archive, archive.open(bundle.MANIFEST) as file:
            manifest = loads(file.read(MOST_BYTES))
            listed = {bundle.MANIFEST, *(entry["attachment"] for entry in manifest["files"])}
            is_ours = "pdf" in manifest and listed.issuperset(archive.namelist())
    except OSError as error:
        raise NoteError(f"{file_trouble(error)}.", str(path)) from None
    except Exception:  # A foreign or damaged file can make the parsers raise anything.
        is_ours = False
    if not is_ours:
        raise NoteError(
            "--pdfa2 écrirait les sources de la note à la place de ce zip, qui contient autre chose : "
            "renommez-le, ou choisissez un autre nom de sortie.",
            str(path),
        )


def _require_unsigned(path: Path) -> None:
    """A signature cannot be made again from the sources."""
    with suppress(OSError):  # Writing it will tell what is wrong with the file.
        if re.search(rb"/ByteRange\s*\[\s*0\s+\d", path.read_bytes()):
            raise NoteError(
                "ce PDF porte une signature, qui serait perdue : déplacez-le, ou choisissez un autre nom de sortie.",
                str(path),
            )


def save(files: Mapping[Path, bytes]) -> None:
    """Writes what `rendered` gave."""
    *others, main = files
    if main.suffix.lower() == ".pdf":
        _require_unsigned(main)
    for path in others:
        if path.suffix == ".zip":
            require_own_zip(path)
    # The main file is the one that a reader holds open: it is tried before the files that go with it are replaced.
    order = [*(path for path in others if not path.exists()), main, *others] if main.exists() else files
    write_together({path: files[path] for path in order})


def write(
    note: Note, path: str | Path, *, office: str | Path | None = None, progress: Callable[[str], None] | None = None
) -> None:
    """Writes `note` in the format of the extension. `office` is a design office's folder; `progress` hears each stage."""
    path, own = Path(path), note.office
    check_target(path)
    if is_unwritten.get():
        return
    if pending := note.pending():
        raise NoteError(f"La note n'est pas écrite, car elle n'est pas à jour. {pending}")
    note.office = Path(office) if office else own
    try:
        files = rendered(note, path, progress or (lambda _: None))
    finally:
        note.office = own
    save(files)
