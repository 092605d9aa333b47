"""A Python note: a script that defines `note`. It is the user's own code, and runs with the user's rights."""

import os
import runpy
import traceback
from pathlib import Path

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
        file = Path(frame.filename)
        if file.parent == workspace.script.parent:
            return f"{path.parent / file.name}, ligne {frame.lineno}"
        if any(map(file.is_relative_to, workspace.folders)) and not is_installed(file):
            return f"{file}, ligne {frame.lineno}"
    return str(path)


def _cause(error: BaseException) -> str:
    if isinstance(error, ModuleNotFoundError) and error.name:
        return (
            f"le module « {error.name} » est introuvable. Placez-le dans le dossier de la note, du projet ou du bureau "
            "d'études (clé « style » de projet.toml, ou option --office), ou installez-le."
        )
    return cause(error)


def load(path: Path, workspace: Workspace) -> Note:
    script = workspace.script
    content = read_within(path, [script.parent])
    os.environ.setdefault("MPLBACKEND", "agg")
    try:
        with workspace.entered():
            note = runpy.run_path(str(script), run_name="__note__").get("note")
    except (Exception, SystemExit) as error:
        if isinstance(error, InputError) or (isinstance(error, NoteError) and error.place):
            raise
        raise NoteError(_cause(error), _place(error, path, workspace)) from error
    if not isinstance(note, Note):
        raise NoteError(
            'ce fichier doit définir une variable « note », par exemple note = Note("Poutre P1").', str(path)
        )
    workspace.attach(note)
    note.files[script] = content
    return note
