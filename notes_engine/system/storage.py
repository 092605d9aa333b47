"""Puts files in place only once they are all whole, so that a build that fails or is killed loses nothing."""

import os
import secrets
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path

from notes_engine.errors import NoteError, file_trouble


@contextmanager
def _writing(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise NoteError(f"écriture impossible : {file_trouble(error)}.", str(path)) from None


def _hidden_beside(path: Path) -> Path:
    return path.with_name(f".{secrets.token_hex(6)}.tmp")


def _fill(path: Path, content: bytes) -> None:
    with path.open("xb") as file:
        file.write(content)
        file.flush()
        os.fsync(file.fileno())


def _publish(temporary: Path, path: Path) -> None:
    try:
        os.link(temporary, path)
    except OSError:
        if os.path.lexists(path):
            raise FileExistsError from None
        temporary.rename(path)  # A file system without links.


def _undo(placed: list[Path], former: dict[Path, Path]) -> None:
    for path in reversed(placed):
        with suppress(OSError):
            if path in former:
                former.pop(path).replace(path)  # Should this fail too, the copy is no longer among those to delete.
            else:
                path.unlink()


def write_together(files: Mapping[Path, bytes], *, never_replacing: Collection[Path] = ()) -> None:
    """All or none. They take their places in the order given, once nothing is left to do but rename them."""
    staged, former, placed = dict[Path, Path](), dict[Path, Path](), list[Path]()
    try:
        for rank, (path, content) in enumerate(files.items(), 1):
            with _writing(path):
                path.parent.mkdir(parents=True, exist_ok=True)
                staged[path] = _hidden_beside(path)
                _fill(staged[path], content)
                if rank < len(files) and path.is_file():  # The last has no successor whose failure would undo it.
                    former[path] = _hidden_beside(path)
                    _fill(former[path], path.read_bytes())
        for path, temporary in staged.items():
            try:
                with _writing(path):
                    if path in never_replacing:
                        _publish(temporary, path)
                    else:
                        temporary.replace(path)
                placed.append(path)
            except KeyboardInterrupt:
                if path not in placed and not temporary.exists():  # It came between the renaming and its record.
                    placed.append(path)
                raise
    except BaseException:
        if len(placed) < len(files):
            _undo(placed, former)
        raise
    finally:
        for temporary in (*staged.values(), *former.values()):
            with suppress(OSError):
                temporary.unlink()


def write_atomically(path: Path, content: bytes, *, may_replace: bool = True) -> None:
    write_together({path: content}, never_replacing=() if may_replace else [path])


def require_replaceable(path: Path) -> None:
    """Tells before a long computation that a file is open elsewhere: Windows then refuses even to give it its own name."""
    if path.is_file():
        with _writing(path):
            path.replace(path)
