"""What is slow to prepare and the same for every note, kept between runs.

An entry is sealed by a checksum and is only ever replaced whole. One that is damaged, or a folder that cannot be written,
costs time and changes nothing.
"""

import hashlib
import marshal
import os
import shutil
import sys
import tempfile
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import TypeVar

from notes_engine.errors import NoteError
from notes_engine.system.storage import write_atomically

T = TypeVar("T")


def _place(key: str) -> Path | None:
    """A key names all that its entry depends on."""
    home = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA") or os.path.expanduser("~/.cache")  # noqa: PTH111
    name = hashlib.sha256(f"{sys.version} {key}".encode()).hexdigest()[:32]
    return Path(home, "notes-engine", name) if Path(home).is_absolute() else None


def _seal(key: str, content: bytes) -> bytes:
    return hashlib.sha256(key.encode() + content).digest()


def recall(key: str) -> bytes | None:
    with suppress(OSError):
        if (path := _place(key)) and (sealed := path.read_bytes())[:32] == _seal(key, sealed[32:]):
            return sealed[32:]
    return None


def keep(key: str, content: bytes) -> None:
    with suppress(NoteError):
        if path := _place(key):
            write_atomically(path, _seal(key, content) + content)


def stamp(module_file: str | None) -> str:
    """Changes when a library is reinstalled, and costs less than asking for its version."""
    facts = Path(str(module_file)).stat()
    return f"{module_file} {facts.st_size} {facts.st_mtime_ns}"


def with_folder(key: str, make: Callable[[Path | None], T]) -> T:
    """For a library that has a cache of its own. It gets a private copy of its files, checked like any entry."""
    try:
        folder = Path(tempfile.mkdtemp())
    except OSError:
        return make(None)
    try:
        if packed := recall(key):
            for name, content in marshal.loads(packed).items():
                (folder / name).write_bytes(content)
        made = make(folder)
        if not packed:
            keep(key, marshal.dumps({path.name: path.read_bytes() for path in folder.iterdir()}))
        return made
    except Exception:
        return make(None)
    finally:
        shutil.rmtree(folder, ignore_errors=True)
