"""The keys that hold a text, a choice, a file or the name of an entry. A validator refuses with a French `NoteError`."""

import json
import re
from collections.abc import Callable, Collection
from dataclasses import dataclass, field
from difflib import get_close_matches
from pathlib import Path
from typing import Annotated, Any

from pydantic import AfterValidator, PlainValidator, ValidationInfo

from notes_engine.errors import NoteError, bare, suggestion
from notes_engine.framework.model import Model
from notes_engine.note import pictures, prose
from notes_engine.note.blocks import Picture
from notes_engine.note.files import read_within, typed_path

LITERAL_CURE = "entourez ce texte d'apostrophes, '…', ou de trois, '''…''', s'il en contient lui-même"
_ESCAPES = {"\b": r"\b", "\f": r"\f", "\r": r"\r"}


class AlreadyReported(NoteError):
    """A name refers to something whose own mistakes are listed."""


@dataclass
class Surroundings:
    """What a model may refer to while it is read."""

    folders: list[Path]
    """The note's own first."""
    read_cases: Callable[..., Any]
    """Reads a table of forces, which is the job of `inputs`."""
    named: dict[str, dict[str, Model | None]] = field(default_factory=dict)
    files: dict[Path, bytes] = field(default_factory=dict)

    def read(self, name: object) -> tuple[Path, bytes]:
        if not isinstance(name, str):
            raise NoteError("il faut un nom de fichier entre guillemets.")
        path = typed_path(name, self.folders[0])
        content = self.files[path.resolve()] = read_within(path, self.folders)
        return path, content


def choice(given: object, choices: Collection[str]) -> str:
    if not isinstance(given, str) or given not in choices:
        raise NoteError(f"« {given} » n'est pas une valeur admise. {suggestion(str(given), choices)}")
    return given


def one_of(*choices: str) -> PlainValidator:
    return PlainValidator(lambda given: choice(given, choices))


def _name_advice(name: str, group: str, names: Collection[str]) -> str:
    """A name with figures, such as HEA300, tells a size or a grade: only the same one, spelt otherwise, is proposed."""
    if same := [other for other in names if bare(other) == bare(name)]:
        return f"Vouliez-vous écrire « {same[0]} » ?"
    if names and not re.search(r"\d", "".join([name, *get_close_matches(name.lower(), map(str.lower, names), n=1)])):
        return suggestion(name, names)
    key = name if re.fullmatch("[A-Za-z0-9_-]+", name) else json.dumps(name, ensure_ascii=False)
    defined = f" Noms définis : {', '.join(names)}." if names else ""
    return f"Ajoutez une table [{group}.{key}].{defined}"


def reference(
    group: str,
    kind: type[Model] | tuple[type[Model], ...],
    what: str,
    shorthand: Callable[[str], Model | None] | None = None,
) -> PlainValidator:
    """The name of an entry of `[group]`, which must be `what`. `shorthand` reads a designation such as "S355"."""

    def resolve(name: object, info: ValidationInfo) -> Model:
        assert isinstance(info.context, Surroundings)
        entries = info.context.named.get(group, {})
        if not isinstance(name, str):
            raise NoteError(f"il faut le nom, entre guillemets, d'une entrée de [{group}].")
        if name not in entries:
            if shorthand and (model := shorthand(name)):
                return model
            advice = _name_advice(name, group, entries)
            raise NoteError(f"« {name} » n'est pas défini dans [{group}]. {advice}")
        if (model := entries[name]) is None:
            raise AlreadyReported(name)
        if not isinstance(model, kind):
            raise NoteError(f"« {name} » n'est pas {what}.")
        return model

    return PlainValidator(resolve)


def _picture(name: object, info: ValidationInfo) -> Picture:
    assert isinstance(info.context, Surroundings)
    return pictures.from_file(*info.context.read(name), page=(info.data or {}).get("page"))


def _markdown(text: str) -> str:
    prose.tokens(_text(text))
    return text


def swallowed(command: str) -> str:
    return f"entre guillemets, le {command[:2]} de « {command} » devient un caractère de contrôle : {LITERAL_CURE}."


def _text(text: str) -> str:
    if found := re.search("([\0-\b\v-\x1f])([A-Za-z]*)", text):
        if found[1] in _ESCAPES:
            raise NoteError(swallowed(_ESCAPES[found[1]] + found[2]))
        raise NoteError(f"ce texte contient un caractère de contrôle (U+{ord(found[1]):04X}) : effacez-le.")
    return text


def _label(text: str) -> str:
    if not text.strip() or len(text) > 300:
        raise NoteError("il faut un texte de 1 à 300 caractères.")
    return _text(text)


Text = Annotated[str, AfterValidator(_text)]
Label = Annotated[str, AfterValidator(_label)]
Markdown = Annotated[str, AfterValidator(_markdown)]
PictureFile = Annotated[Picture, PlainValidator(_picture)]
