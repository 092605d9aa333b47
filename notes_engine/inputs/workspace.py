"""The folders that a script draws on (its own, its project's and its office's), and the files that it took there."""

import contextlib
import sys
from collections.abc import Iterator
from contextvars import ContextVar
from dataclasses import dataclass, field
from importlib.machinery import ModuleSpec, PathFinder
from pathlib import Path
from typing import Literal

from notes_engine.inputs import user_code
from notes_engine.note import pictures
from notes_engine.note.files import read_within, require_within
from notes_engine.note.note import Note
from notes_engine.system import bundle

OfficeChoice = Path | Literal[False] | None
"""A folder replaces the office that a note or its project names; False is none at all."""

_SOURCES = (".py", ".csv", ".tsv", ".txt", ".dat", ".json", ".toml", ".yaml", ".yml", ".xlsx", ".xlsm", ".xls", ".ods")
_SYSTEM = ("/etc", "/proc", "/sys", "/usr")

running: ContextVar["Workspace | None"] = ContextVar("running", default=None)


def _is_hidden(path: Path) -> bool:
    return any(part.startswith(".") for part in path.parts)


def _is_a_source(path: Path) -> bool:
    """Outside a note's folders, libraries also read fonts, settings and caches."""
    if path.suffix == ".py":
        return True
    is_a_setting = _is_hidden(path) or path.name.startswith("fontlist") or any(map(path.is_relative_to, _SYSTEM))
    return path.suffix.lower() in _SOURCES and not is_a_setting


@dataclass
class Workspace:
    script: Path
    root: Path
    """The folder of its project, or its own."""
    office_choice: OfficeChoice = None
    archive: Path | None = None
    """Where the sources of an issued note were extracted, if it is being recomputed from them."""
    offices: list[Path] = field(default_factory=list)
    note_files: set[Path] = field(default_factory=set)
    """The TOML notes that it loaded."""
    _used: dict[Path, bool] = field(default_factory=dict)

    @property
    def folders(self) -> list[Path]:
        """In the order in which a module is looked for."""
        return list(dict.fromkeys([self.script.parent, self.root, *self.offices]))

    def add_office(self, named: Path | None) -> None:
        """The office that a file names. Once replaced, it still serves if the project holds it."""
        if named and (self.office_choice is None or named.resolve().is_relative_to(self.root)):
            self.offices.append(named.resolve())

    def extend_search_path(self) -> None:
        """Last, so that a project's file never hides an installed package."""
        sys.path += [str(folder) for folder in self.folders if str(folder) not in sys.path]

    def _archived_module(self, name: str, found: Path | None) -> ModuleSpec | None:
        """A path that an archived script names may lead nowhere now, or to a later state of its module."""
        if self.archive is None or (found and found.resolve().is_relative_to(self.archive)):
            return None
        holders = {folder for file in self.archive.rglob("*.py") for folder in file.parents}
        places = sorted(str(folder) for folder in holders if folder.is_relative_to(self.archive))
        return PathFinder.find_spec(name, places)

    @contextlib.contextmanager
    def entered(self) -> Iterator[None]:
        """The user's code runs inside this, in its own folder."""
        token = running.set(self)
        try:
            with contextlib.chdir(self.script.parent), user_code.watched(self._archived_module) as self._used:
                sys.path.insert(0, str(self.script.parent))
                self.extend_search_path()
                yield
        finally:
            running.reset(token)

    def attach(self, note: Note) -> None:
        """Gives the note the files that the code read, and names those that its archive cannot hold."""
        folders = self.folders
        for file in note.files:
            require_within(file, folders)
        left_out: dict[str, list[str]] = {}
        for path, is_written in sorted(self._used.items()):
            home = next((folder for folder in folders if path.is_relative_to(folder)), None)
            if home is None:  # It may be reached through a link.
                path = path.resolve()
                home = next((folder for folder in folders if path.is_relative_to(folder)), None)
            if home is None:
                if _is_a_source(path) and not is_written:
                    name = f"{path.parent.name}/{path.name}" if path.stem == "__init__" else path.name
                    left_out.setdefault(name, []).append(bundle.content_digest(path.read_bytes())[:12])
            elif home == self.script.parent or path.suffix == ".py" or not _is_hidden(path.relative_to(home)):
                content = read_within(path, folders)
                if path not in note.files:
                    pictures.warn_of_position(path, content)
                note.files.setdefault(path, content)
        note.inputs |= {bundle.LEFT_OUT + name: f"empreinte {' '.join(sums)}" for name, sums in left_out.items()}
