"""What a note file and a project file have in common: a format, known keys, materials and sections."""

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from notes_engine.errors import NoteError, suggestion
from notes_engine.framework.fields import Surroundings, swallowed
from notes_engine.framework.model import Model
from notes_engine.inputs import toml_text
from notes_engine.inputs.problems import Problems
from notes_engine.inputs.tables.reader import read_cases
from notes_engine.note.files import decoded, read_within, respelt
from notes_engine.studies.catalogue import MATERIALS, SECTIONS

FORMAT = 1
Named = dict[str, dict[str, Model | None]]


def flattened(data: Any, path: str = "") -> Iterator[tuple[str, str]]:
    """Each key with its text. An item of a list goes by its name, if it has one of its own, and not by its rank."""
    if isinstance(data, dict):
        for key, item in data.items():
            yield from flattened(item, f"{path}.{key}".lstrip("."))
    elif isinstance(data, list) and any(isinstance(item, dict) for item in data):
        names = [isinstance(item, dict) and str(item.get("nom") or item.get("titre") or "") for item in data]
        is_named = all(names) and len(set(names)) == len(names)
        for rank, item in enumerate(data):
            yield from flattened(item, f"{path}[{names[rank] if is_named else rank + 1}]")
    elif isinstance(data, list):
        yield path, "[" + " ; ".join(text for item in data for _, text in flattened(item)) + "]"
    else:
        yield path, str(data).lower() if isinstance(data, bool) else str(data)


class TomlFile:
    def __init__(self, path: Path, keys: Sequence[str]) -> None:
        self.folder = path.resolve().parent
        self.surroundings = Surroundings([self.folder], read_cases)
        content = self.surroundings.files[path.resolve()] = read_within(path, [self.folder], toml_text.MOST_BYTES)
        try:
            text = decoded(content)
        except NoteError as refusal:
            raise NoteError(str(refusal), str(path)) from None
        self.data, lines = toml_text.parse(text, str(path))
        self.problems = Problems(str(path), lines, self.surroundings)
        self._check_format()
        for key_path, command in toml_text.swallowed_commands(text):
            self.problems.add(key_path, swallowed(command))
        for key in sorted(self.data.keys() - keys):
            self.problems.add((key,), f"clé inconnue. {suggestion(key, keys)}")

    def _check_format(self) -> None:
        version, problems = self.data.get("format"), self.problems
        if version is None:
            problems.add(("format",), f"cette clé manque. Commencez le fichier par « format = {FORMAT} ».")
        elif type(version) is int and version > FORMAT:
            problems.add(
                ("format",),
                f"ce fichier est au format {version}, plus récent que ce logiciel : mettez notes-engine à jour.",
            )
            problems.raise_any()
        elif type(version) is not int or version != FORMAT:
            problems.add(("format",), f"écrivez « format = {FORMAT} », sans guillemets.")

    def office(self, style: str) -> Path | None:
        if style and not (respelt(style, self.folder) / "bureau.toml").is_file():
            self.problems.add(
                ("document", "style"), "ce dossier est introuvable, ou ne contient pas de fichier bureau.toml."
            )
        return respelt(style, self.folder) if style else None

    def named(self, inherited: Mapping[str, Mapping[str, Model | None]]) -> Named:
        named = self.surroundings.named
        for group, kinds in (("materiaux", MATERIALS), ("sections", SECTIONS)):
            named[group] = dict(inherited.get(group, {}))
            for name, entry in self.problems.container(self.data, group, dict).items():
                if name in named[group]:
                    self.problems.add(
                        (group, name),
                        "le projet définit déjà ce nom : employez sa définition, ou choisissez un autre nom.",
                    )
                named[group][name] = self.problems.typed(kinds, (group, name), entry)
        return named
