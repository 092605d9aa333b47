"""Where the notes of a project are."""

import ast
import tomllib
from contextlib import suppress
from pathlib import Path

from notes_engine.errors import NoteError
from notes_engine.note.files import decoded

PROJECT, ARCHIVES = "projet.toml", "archives"


def extended_by(script: Path) -> list[Path]:
    """The files that its `note = load_note("…")` names, read without running it."""
    try:
        statements = ast.parse(script.read_bytes()).body
    except (OSError, SyntaxError, ValueError):
        return []  # Its own build tells what is wrong.
    found = []
    for statement in statements:
        match statement:
            case ast.Assign([ast.Name("note")], ast.Call() as call) | ast.AnnAssign(
                ast.Name("note"), _, ast.Call() as call
            ):
                if ast.unparse(call.func).endswith("load_note"):
                    texts = [node.value for node in ast.walk(call) if isinstance(node, ast.Constant)]
                    found.append(script.parent.joinpath(*map(str, texts)).resolve())
    return [path / "note.toml" if path.is_dir() else path for path in found]


def without_extended(notes: list[Path]) -> list[Path]:
    """A TOML note that a script extends is issued once, by that script."""
    extended = {file for note in notes if note.suffix == ".py" for file in extended_by(note)}
    return [note for note in notes if note.suffix == ".py" or note.resolve() not in extended]


def notes_in(folder: Path) -> list[Path]:
    """Its TOML files, and the note of each of its subfolders."""
    files = [path for path in folder.glob("*.toml") if path.name not in (PROJECT, "bureau.toml", "pyproject.toml")]
    files += [path for name in ("note.py", "*/note.toml", "*/note.py") for path in folder.glob(name)]
    notes = sorted(path for path in files if not any(part.startswith(".") for part in path.relative_to(folder).parts))
    if not notes:
        raise NoteError("ce dossier ne contient aucune note. Créez-en une par « ndc new ».", str(folder))
    return without_extended(notes)


def is_project(path: Path) -> bool:
    return path.is_dir() and (
        (path / PROJECT).is_file() or not any((path / name).is_file() for name in ("note.toml", "note.py"))
    )


def project_folder(note: Path) -> Path | None:
    """The note's folder, or the one above for a note that has a folder of its own."""
    folder = note.resolve().parent
    return next(
        (place for place in [folder, folder.parent][: 1 + (note.stem == "note")] if (place / PROJECT).is_file()), None
    )


def drawn_on(note: Path) -> list[Path]:
    """The folders in which a saved file may change a note, or the notes of a project: their own and their offices."""
    notes = notes_in(note) if note.is_dir() else [note]
    notes += [file for script in notes if script.suffix == ".py" for file in extended_by(script)]
    folders = list(dict.fromkeys(project_folder(file) or file.resolve().parent for file in notes))
    for file in [*notes, *(folder / PROJECT for folder in folders)]:
        with suppress(OSError, ValueError, LookupError, TypeError, RecursionError):  # It names no office.
            folders.append((file.parent / tomllib.loads(decoded(file.read_bytes()))["document"]["style"]).resolve())
    return list(dict.fromkeys(folders))
