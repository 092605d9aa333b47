"""The temporary folder in which WeasyPrint copies fonts for Fontconfig."""

import os
import shutil
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO

from notes_engine.errors import NoteError, file_trouble

PREFIX = "ndc-polices-"
_LOCK = "verrou"
_YOUNG = 60
"""Seconds during which a folder with no lock may be one that another run is just making."""


def _places() -> list[str]:
    """ASCII paths first: WeasyPrint names a font file to Fontconfig in UTF-8, then in the locale's encoding."""
    places = []
    with suppress(OSError):
        places.append(tempfile.gettempdir())
    if os.name == "nt":  # These do not bear the user's name.
        places += [os.environ[name] for name in ("PUBLIC", "PROGRAMDATA") if name in os.environ]
    else:
        places += ["/tmp", "/var/tmp"]
    return sorted(places, key=lambda place: not place.isascii())


def _lock(file: IO[bytes]) -> None:
    """Until it is closed or its process dies. On Windows, an open file is locked against removal."""
    if sys.platform != "win32":
        import fcntl

        fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)


def _sweep(place: Path) -> None:
    """Removes what killed runs have left."""
    for folder in place.glob(f"{PREFIX}*"):
        with suppress(OSError):  # It is in use, or another user's.
            if folder.is_symlink():
                continue
            lock = folder / _LOCK
            if lock.is_file() and lock.stat().st_size:
                with lock.open("r+b") as file:
                    _lock(file)
                lock.unlink()
            elif time.time() - folder.stat().st_mtime < _YOUNG:
                continue
            shutil.rmtree(folder)


def unwritable(error: OSError, place: object) -> NoteError:
    return NoteError(
        f"le dossier temporaire ne reçoit pas les polices : {file_trouble(error)}. Libérez-y de la place, ou "
        "nommez-en un autre dans la variable TMPDIR.",
        str(place),
    )


def _made() -> Path:
    failures = []
    for place in _places():
        try:
            _sweep(Path(place))
            return Path(tempfile.mkdtemp(prefix=PREFIX, dir=place))
        except OSError as error:
            failures.append(unwritable(error, place))
    raise failures[0] if failures else NoteError("Aucun dossier temporaire : nommez-en un dans la variable TMPDIR.")


def _held(folder: Path) -> IO[bytes]:
    try:
        file = (folder / _LOCK).open("wb", buffering=0)
    except OSError as error:
        raise unwritable(error, folder.parent) from None
    with suppress(OSError):  # Where there are no locks, its age protects the folder.
        _lock(file)
        file.write(b"1")  # Only a lock that is not empty has been taken.
    return file


@contextmanager
def folder() -> Iterator[Path]:
    made = _made()
    try:
        with _held(made):
            yield made
    finally:
        shutil.rmtree(made, ignore_errors=True)
