"""Writes a note in the format that the file's extension names, all of it or nothing."""

import re
from collections.abc import Callable
from dataclasses import replace
from json import dumps, loads
from pathlib import Path

from notes_engine import bundle
from notes_engine.errors import NoteError, suggestion
from notes_engine.note.live import is_unwritten
from notes_engine.note.note import Note
from notes_engine.note.outline import outline
from notes_engine.outputs import json
from notes_engine.review.changes import Changes, Results
from notes_engine.storage import write_atomically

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

    from notes_engine.outputs import office

    style = office.load(note.office)
    style = replace(style, logo=note.logo or style.logo)
    if suffix == ".tex":
        from notes_engine.outputs import tex

        document, pictures = tex.render(content, style, re.sub(r"[^A-Za-z0-9-]", "-", path.stem) + "-figures")
        return {path.parent / name: picture for name, picture in pictures.items()} | {path: document.encode()}
    values = {bundle.VALUES: json.render(content).encode()}
    if previous:
        if previous["document"]["number"] != note.identity.number:
            raise NoteError(
                f"L'indice précédent porte un autre numéro de document (« {previous['document']['number']} ») : nommez celui de cette note."
            )
        content.changes = Changes(previous, loads(values[bundle.VALUES]))
        values[bundle.PREVIOUS] = dumps(previous, ensure_ascii=False).encode()
    if suffix == ".html":
        from notes_engine.outputs import web

        return {path: web.render(content, style).encode()}

    from notes_engine.outputs import pdf

    attacher = pdf.Attacher(note, style, values, pdfa2)
    pages = pdf.render(content, style, progress, attacher, "pdf/a-2b" if pdfa2 else "pdf/a-3b")
    return ({path.with_suffix(".zip"): bundle.zipped(attacher.attached, pages)} if pdfa2 else {}) | {path: pages}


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
    for target, content in files.items():
        write_atomically(target, content)
