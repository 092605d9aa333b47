"""A project: a folder of notes, and the file that holds what they share."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from notes_engine.framework.model import Model
from notes_engine.inputs.document import Parameters, Shared
from notes_engine.inputs.folders import PROJECT
from notes_engine.inputs.toml_file import TomlFile
from notes_engine.note.files import respelt
from notes_engine.note.note import Note
from notes_engine.review.changes import COVER

_KEYS = "format", "notebooks", "document", "parametres", "materiaux", "sections"


@dataclass(frozen=True)
class Project:
    file: TomlFile
    shared: Shared
    parameters: dict[str, Any]
    named: dict[str, dict[str, Model | None]]

    @property
    def office(self) -> Path | None:
        return respelt(self.shared.style, self.file.folder) if self.shared.style else None

    def complete(self, note: Note) -> None:
        """What the note says of itself comes first."""
        blank = {name: getattr(self.shared, key, "") for name, key in COVER.items() if not getattr(note.identity, name)}
        note.identity = replace(note.identity, **blank)
        note.logo, note.office, note.root = note.logo or self.shared.logo, note.office or self.office, self.file.folder
        note.files |= self.file.surroundings.files


def read_project(folder: Path, *, needs_office: bool = True) -> Project | None:
    if not (folder / PROJECT).is_file():
        return None
    file = TomlFile(folder / PROJECT, _KEYS)
    shared, parameters = (
        file.problems.validated(Shared, ("document",), file.data.get("document", {})),
        file.data.get("parametres", {}),
    )
    if parameters:
        file.problems.validated(Parameters, ("parametres",), parameters)
    if shared and needs_office:
        file.office(shared.style)
    named = file.named({})
    file.problems.raise_any()
    assert shared
    return Project(file, shared, parameters, named)
