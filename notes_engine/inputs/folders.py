"""Where the notes of a project are."""

import ast
import tomllib
from contextlib import suppress
from pathlib import Path

from notes_engine.errors import NoteError
from notes_engine.inputs import notebook_file
from notes_engine.note.files import decoded

PROJECT, ARCHIVES = "projet.toml", "archives"
_PROGRAMS = (".py", notebook_file.SUFFIX)
SOURCES = (".toml", *_PROGRAMS)
_NOTEBOOKS = ("*.ipynb", "*/note.ipynb")


def extended_by(script: Path) -> list[Path]:
    """The files that its `note = load_note("…")` names, read without running it."""
    try:
        is_notebook = script.suffix == notebook_file.SUFFIX
        statements = notebook_file.statements(script) if is_notebook else ast.parse(script.read_bytes()).body
    except (NoteError, OSError, SyntaxError, ValueError):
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
    extended = {file for note in notes if note.suffix in _PROGRAMS for file in extended_by(note)}
    return [note for note in notes if note.suffix in _PROGRAMS or note.resolve() not in extended]


def _listed(folder: Path) -> list[Path] | None:
    """The notebooks that its project file names, if it has that key."""
    try:
        names = tomllib.loads(decoded((folder / PROJECT).read_bytes()))["notebooks"]
    except (NoteError, OSError, ValueError, LookupError, RecursionError):
        return None  # Reading the project tells what is wrong.
    place = f"{folder / PROJECT}, clé notebooks"
    if not isinstance(names, list) or not all(isinstance(name, str) for name in names):
        raise NoteError('écrivez une liste, par exemple notebooks = ["poutre.ipynb", "voile/note.ipynb"].', place)
    present = _matching(folder, _NOTEBOOKS)
    for name in names:
        if folder / name not in present:
            raise NoteError(
                f"« {name} » n'est ni un notebook de ce dossier, ni le note.ipynb d'un de ses sous-dossiers : "
                "corrigez ce nom, ou retirez-le.",
                place,
            )
    return [path for path in present if any(path == folder / name for name in names)]


def _extends_a_note(notebook: Path) -> bool:
    """It then stands for that note, as a note.py does."""
    return notebook.name == "note.ipynb" and not notebook.with_suffix(".py").is_file() and bool(extended_by(notebook))


def own_notes(folder: Path) -> list[Path]:
    """Those named `note`."""
    files = [file for name in ("note.toml", "note.py") if (file := folder / name).is_file()]
    if (notebook := folder / "note.ipynb").is_file() and (not files or _extends_a_note(notebook)):
        files.append(notebook)
    return without_extended(files)


def _matching(folder: Path, patterns: tuple[str, ...]) -> list[Path]:
    files = (path for pattern in patterns for path in folder.glob(pattern))
    return sorted(path for path in files if not any(part.startswith(".") for part in path.relative_to(folder).parts))


def _found_in(folder: Path) -> list[Path]:
    """Among other notes, a notebook is a working paper until the project names it: it must not change a verdict."""
    files = _matching(folder, ("*.toml", "note.py", "*/note.toml", "*/note.py"))
    files = [path for path in files if path.name not in (PROJECT, "bureau.toml", "pyproject.toml")]
    notebooks = _listed(folder)
    if notebooks is None:
        is_a_note = _extends_a_note if files else notebook_file.defines_note
        notebooks = [path for path in _matching(folder, _NOTEBOOKS) if is_a_note(path)]
    return without_extended(sorted(files + notebooks))


def notes_in(folder: Path) -> list[Path]:
    """Its TOML files and notebooks, and the note of each of its subfolders."""
    if not (notes := _found_in(folder)):
        raise NoteError("ce dossier ne contient aucune note. Créez-en une par « ndc new ».", str(folder))
    for notebook in (note for note in notes if note.suffix == notebook_file.SUFFIX):
        for other in (notebook.with_suffix(".toml"), notebook.with_suffix(".py")):
            if other in notes:
                raise NoteError(f"ce notebook et « {other.name} » écriraient le même PDF : renommez-le.", str(notebook))
    return notes


def notebooks_left_out(folder: Path, notes: list[Path]) -> list[Path]:
    """Those that make a note, and that are not among these notes of a project."""
    return [path for path in _matching(folder, _NOTEBOOKS) if path not in notes and notebook_file.defines_note(path)]


def is_project(path: Path) -> bool:
    if not path.is_dir():
        return False
    if (path / PROJECT).is_file():
        return True
    if any((path / name).is_file() for name in ("note.toml", "note.py")):
        return False
    notebook = path / "note.ipynb"
    return not notebook.is_file() or any(note != notebook for note in _found_in(path))


def project_folder(note: Path) -> Path | None:
    """The note's folder, or the one above for a note that has a folder of its own."""
    folder = note.resolve().parent
    return next(
        (place for place in [folder, folder.parent][: 1 + (note.stem == "note")] if (place / PROJECT).is_file()), None
    )


def drawn_on(note: Path) -> list[Path]:
    """The folders in which a saved file may change a note, or the notes of a project: their own and their offices."""
    notes = notes_in(note) if note.is_dir() else [note]
    notes += [file for script in notes if script.suffix in _PROGRAMS for file in extended_by(script)]
    folders = list(dict.fromkeys(project_folder(file) or file.resolve().parent for file in notes))
    for file in [*notes, *(folder / PROJECT for folder in folders)]:
        with suppress(OSError, ValueError, LookupError, TypeError, RecursionError):  # It names no office.
            folders.append((file.parent / tomllib.loads(decoded(file.read_bytes()))["document"]["style"]).resolve())
    return list(dict.fromkeys(folders))
