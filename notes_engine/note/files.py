"""Reading a user's files: only from the folders allowed, within a size limit, in whatever encoding Windows chose."""

import codecs
import logging
import re
import unicodedata
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from pathlib import Path

from notes_engine.errors import NoteError, bare, file_trouble
from notes_engine.system.bundle import OFFICE

MOST_BYTES = 50_000_000
_ABSOLUTE = re.compile('"?(?:[A-Za-z]:/|/|~/|file:)')
_archive: ContextVar[Path | None] = ContextVar("archive", default=None)


@contextmanager
def among_archived(folder: Path) -> Iterator[None]:
    """While a note is recomputed from the sources extracted there, its absolute paths lead to their copies."""
    token = _archive.set(folder.resolve())
    try:
        yield
    finally:
        _archive.reset(token)


def _advise(words: str) -> None:
    """On the standard error, and not in the note, whose pages must not depend on where it is computed."""
    if _archive.get() is None:
        logging.getLogger("notes_engine").warning("Conseil : %s", words)


def _folded(name: str) -> str:
    return unicodedata.normalize("NFC", name).casefold()


def respelt(name: str, folder: Path) -> Path:
    """The path as the disk spells it. Windows and macOS ignore case, so every system must find the same file."""
    path = folder
    for part in Path(name.replace("\\", "/")).parts:
        try:
            twins = sorted(other.name for other in path.iterdir() if _folded(other.name) == _folded(part))
        except OSError:
            twins = []
        if part in twins or not twins:
            path /= part
        elif len(twins) == 1:
            path /= twins[0]
        else:
            raise NoteError(f"« {part} » peut désigner « {' » ou « '.join(twins)} » : respectez les majuscules.")
    return path


def _ending_alike(name: str, folders: Sequence[Path]) -> Path | None:
    """The file of these folders that shares the longest end with an absolute path."""
    parts = [part for part in name.strip('"').split("/") if part not in ("", ".")]
    for start in range(len(parts)):
        if not any(part == ".." or ":" in part for part in parts[start:]):
            for folder in folders:
                with suppress(OSError):
                    if (path := respelt("/".join(parts[start:]), folder)).is_file():
                        return path
    return None


def script_path(name: str | Path) -> Path:
    """The file that a script names, from the current folder."""
    plain, archive = str(name).replace("\\", "/"), _archive.get()
    if not _ABSOLUTE.match(plain):
        return Path(name) if Path(name).exists() else respelt(plain, Path())
    if archive is None or Path(name).resolve().is_relative_to(archive):
        return Path(name)
    return _ending_alike(plain, [Path.cwd(), archive, archive / OFFICE]) or Path(name)


def typed_path(name: str, folder: Path) -> Path:
    """The file that a note in `folder` names, with either kind of slash."""
    if re.search("[\0-\x1f]", name):
        raise NoteError("entre guillemets, les \\ d'un chemin sont mal lues : remplacez-les par des /.")
    if not name.strip():
        raise NoteError("le nom du fichier est vide.")
    plain = name.replace("\\", "/")
    if not _ABSOLUTE.match(plain):
        path = respelt(plain, folder)
        if unicodedata.normalize("NFC", str(path)) != unicodedata.normalize("NFC", str(folder / plain)):
            _advise(f'« {name} » est lu sous son vrai nom : écrivez "{path.relative_to(folder).as_posix()}".')
        return path
    with suppress(OSError, RuntimeError):
        if Path(plain).is_absolute() and (real := Path(plain).resolve()).is_relative_to(folder.resolve()):
            path = respelt(real.relative_to(folder.resolve()).as_posix(), folder)
            _advise(f'« {name} » ne vaut que sur ce poste : écrivez "{path.relative_to(folder).as_posix()}".')
            return path
    found = _ending_alike(plain, [folder])
    if found and _archive.get():
        return found
    if found:  # It is not read in its place, since it may be another version.
        relative = found.relative_to(folder).as_posix()
        cure = f'un fichier de ce nom est à côté de la note ; si c\'est le même, écrivez seulement "{relative}"'
    else:
        last = Path(plain).name.strip('"')
        cure = f'copiez ce fichier à côté de la note, et écrivez seulement "{last}"'
    raise NoteError(f"« {name} » est un chemin absolu, hors du dossier de la note : {cure}.")


def _namesake(path: Path) -> str:
    """A file of the same folder whose name differs only by case, accents, spaces or extension."""
    stem = bare(path.name.partition(".")[0])
    try:
        names = sorted(other.name for other in path.parent.iterdir() if bare(other.name.partition(".")[0]) == stem)
    except OSError:
        return ""
    names = [name for name in names if name != path.name and not name.endswith((".toml", ".py"))]
    return f" Son dossier contient « {' », « '.join(names)} »." if names else ""


def require_within(path: Path, folders: Sequence[Path]) -> Path:
    """The real path, links followed."""
    try:
        real = path.resolve()
    except (ValueError, RuntimeError, OSError):
        raise NoteError(f"« {path.name} » n'est pas un nom de fichier valide.") from None
    if not any(real.is_relative_to(folder.resolve()) for folder in folders):
        raise NoteError(f"« {path.name} » est hors du dossier de la note ou du bureau d'études : copiez-y ce fichier.")
    return real


def read_within(path: Path, folders: Sequence[Path], most_bytes: int = MOST_BYTES) -> bytes:
    real = require_within(path, folders)
    try:
        if real.exists() and not real.is_file():
            raise IsADirectoryError
        if real.stat().st_size > most_bytes:
            raise NoteError(
                f"« {path.name} » dépasse la limite de {most_bytes // 1_000_000} Mo : allégez ou scindez ce fichier."
            )
        return real.read_bytes()
    except OSError as error:
        advice = _namesake(real) if isinstance(error, FileNotFoundError) else ""
        raise NoteError(f"« {path.name} » : {file_trouble(error)}.{advice}") from None


def _damage(content: bytes, encodings: Sequence[str]) -> str:
    """Where a text that is otherwise UTF-8 goes wrong."""
    if encodings[0].startswith("utf-8") and b"\0" not in content:
        try:
            content.decode("utf-8")
        except UnicodeDecodeError as error:
            line = len(content[: error.start + 1].splitlines())
            return f", à cause d'un caractère d'un autre codage en ligne {line}, qu'il faut retaper"
    return ""


def decoded(content: bytes) -> str:
    """UTF-8, UTF-16 or Windows-1252, with any kind of line end."""
    start = content[:200]
    if start.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        encodings = ["utf-32"]
    elif start.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encodings = ["utf-16"]
    elif start.count(0) > len(start) // 4:
        encodings = ["utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"]
    else:
        encodings = ["utf-8-sig"] if start.startswith(codecs.BOM_UTF8) else ["utf-8", "cp1252"]
    for encoding in encodings:
        try:
            text = content.decode(encoding)
        except UnicodeDecodeError:
            continue
        if "\0" not in text and not (encoding == "cp1252" and re.search("Ã[\xa0-\xbf]", text)):  # Damaged UTF-8.
            return text.replace("\r\n", "\n").replace("\r", "\n")
    raise NoteError(f"ce fichier n'est pas un texte lisible{_damage(content, encodings)} : enregistrez-le en UTF-8.")
