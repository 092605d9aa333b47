"""A Python note: a script that defines `note`. It is the user's own code, and runs with the user's rights."""

import os
import runpy
import traceback
from collections.abc import Callable
from pathlib import Path
from typing import Any

from notes_engine.derivation.causes import cause
from notes_engine.errors import InputError, NoteError
from notes_engine.inputs.user_code import is_installed
from notes_engine.inputs.workspace import Workspace
from notes_engine.note.files import read_within
from notes_engine.note.note import Note


def _place(error: BaseException, path: Path, workspace: Workspace) -> str:
    """The last line of the user's own files that led to the error."""
    if isinstance(error, SyntaxError) and error.filename:
        return f"{error.filename}, ligne {error.lineno}"
    for frame in reversed(traceback.extract_tb(error.__traceback__)):
        if frame.filename.startswith(f"{path}, cellule "):
            return f"{frame.filename}, ligne {frame.lineno}"
        file = Path(frame.filename)
        if file.parent == workspace.script.parent:
            return f"{path.parent / file.name}, ligne {frame.lineno}"
        if any(map(file.is_relative_to, workspace.folders)) and not is_installed(file):
            return f"{file}, ligne {frame.lineno}"
    return str(path)


def _cause(error: BaseException) -> str:
    if isinstance(error, ModuleNotFoundError) and error.name:
        if error.name.partition(".")[0] == "IPython":
            return (
                "cette ligne demande IPython. Installez-le par « pip install 'notes-engine[notebook]' », ou retirez-la."
            )
        return (
            f"le module « {error.name} » est introuvable. Placez-le dans le dossier de la note, du projet ou du bureau "
            "d'études (clé « style » de projet.toml, ou option --office), ou installez-le."
        )
    return cause(error)


def load(path: Path, workspace: Workspace) -> Note:
    script = workspace.script
    content = read_within(path, [script.parent])
    return computed(path, workspace, content, lambda: runpy.run_path(str(script), run_name="__note__"))


def computed(path: Path, workspace: Workspace, content: bytes, run: Callable[[], dict[str, Any]]) -> Note:
    """`run` runs the user's code and gives its variables; `content` is what the note carries of it."""
    os.environ.setdefault("MPLBACKEND", "agg")
    try:
        with workspace.entered():
            note = run().get("note")
    except (Exception, SystemExit) as error:
        if isinstance(error, InputError) or (isinstance(error, NoteError) and error.place):
            raise
        raise NoteError(_cause(error), _place(error, path, workspace)) from error
    if not isinstance(note, Note):
        raise NoteError(
            'ce fichier doit définir une variable « note », par exemple note = Note("Poutre P1").', str(path)
        )
    workspace.attach(note)
    note.files[workspace.script] = content
    return note
