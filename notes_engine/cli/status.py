"""Exit statuses, and the words for a failure."""

import errno
import os
from pathlib import Path

from notes_engine.errors import InputError, NoteError, file_trouble

REFUSED = 2


def _disk_trouble(fault: OSError) -> str:
    """The engine names the files that it fails to write; what is left is a library's work in the temporary folder."""
    import tempfile

    cure = "Rien n'est écrit. Pour en employer un autre, nommez-le dans la variable d'environnement TMPDIR."
    try:
        folder = tempfile.gettempdir()
    except OSError:
        return f"le dossier temporaire est plein ou en lecture seule ; libérez de la place. {cure}"
    if isinstance(fault.filename, str | Path):
        if not Path(fault.filename).is_relative_to(folder):
            return f"{fault.filename} : {file_trouble(fault)}."
        return f"{fault.filename}, dans le dossier temporaire : {file_trouble(fault)}. {cure}"
    if fault.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG, errno.EROFS):
        return f"écriture impossible, sans doute dans le dossier temporaire {folder} : {file_trouble(fault)}. {cure}"
    return ""


def explained(fault: Exception) -> str:
    if isinstance(fault, NoteError):
        return "\n".join(
            f"Erreur : {problem}" for problem in (fault.problems if isinstance(fault, InputError) else [fault])
        )
    if os.environ.get("NDC_DEBUG"):
        raise fault
    if isinstance(fault, OSError) and (trouble := _disk_trouble(fault)):
        return f"Erreur : {trouble}"
    return (
        f"Erreur interne ({type(fault).__name__} : {fault}). Rien n'est écrit. Relancez avec la variable "
        "d'environnement NDC_DEBUG=1 et transmettez le résultat aux auteurs de notes-engine."
    )


def say(text: str) -> None:
    """A file from elsewhere must not drive the terminal."""
    print("".join(c if c.isprintable() or c.isspace() else "?" for c in text))
