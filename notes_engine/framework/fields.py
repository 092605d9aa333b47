"""What the input models are made of. A validator refuses with a French `NoteError`."""

import json
import re
from collections.abc import Callable, Collection
from dataclasses import dataclass, field
from difflib import get_close_matches
from functools import cache, cached_property
from pathlib import Path
from types import UnionType
from typing import TYPE_CHECKING, Annotated, Any, Union, get_args, get_origin

from pydantic import AfterValidator, BaseModel, ConfigDict, Field, PlainValidator, PrivateAttr, ValidationInfo
from pydantic.fields import FieldInfo

from notes_engine.errors import NoteError, bare, suggestion
from notes_engine.note import pictures, prose
from notes_engine.note.blocks import Picture
from notes_engine.note.files import read_within, typed_path
from notes_engine.quantities import kinds
from notes_engine.quantities.kinds import Given, Kind
from notes_engine.quantities.reading import how_read, of_kind, quantity
from notes_engine.quantities.registry import at_most, si

LITERAL_CURE = "entourez ce texte d'apostrophes, '…', ou de trois, '''…''', s'il en contient lui-même"
_ESCAPES = {"\b": r"\b", "\f": r"\f", "\r": r"\r"}

_READ = "_read"
"""Where a watched model keeps the names that were asked of it."""


@dataclass(frozen=True)
class IfOmitted:
    """Annotates a key with the sentence that the note prints when a study looks for it and does not find it."""

    sentence: str


class Model(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, strict=True, defer_build=True)
    _path: str = PrivateAttr("")
    _designations: tuple[tuple[str, str], ...] = PrivateAttr(())

    if not TYPE_CHECKING:  # The type checker would otherwise accept any attribute.

        def __getattribute__(self, name: str) -> Any:
            if (read := object.__getattribute__(self, "__dict__").get(_READ)) is not None:
                read.add(name)
            return object.__getattribute__(self, name)

    def watch(self, along_with: "Model | None" = None) -> None:
        """Starts to record what is read. What the validators cached is forgotten, since it would hide a reading."""
        state = vars(self)
        for name in state.keys() - type(self).model_fields.keys():
            del state[name]
        state[_READ] = vars(along_with)[_READ] if along_with else set()

    @property
    def is_watched(self) -> bool:
        return _READ in vars(self)

    def was_read(self, name: str) -> bool:
        return name in vars(self)[_READ]

    def peek(self, name: str) -> Any:
        """The value of a key, for code that only prints or copies it and so does not use it."""
        return vars(self)[name]

    def submodels(self, name: str) -> "list[Model]":
        """The models that a key holds."""
        value = self.peek(name)
        return [item for item in (value if isinstance(value, list) else [value]) if isinstance(item, Model)]

    @classmethod
    def if_omitted(cls, name: str) -> str:
        return next((item.sentence for item in _marks(cls.model_fields[name]) if isinstance(item, IfOmitted)), "")

    def how_read(self, name: str) -> str:
        """What was assumed in reading the designation that a key holds, such as the direction of a mesh."""
        return dict(self._designations).get(name, "")

    def remember(self, typed: object) -> None:
        """Keeps how its designations were read, which their values no longer tell. `typed` is its table in the file."""
        if not isinstance(typed, dict):
            return
        texts = {name: text for name in self.measures() if isinstance(text := typed.get(name), str)}
        self._designations = tuple((name, reading) for name, text in texts.items() if (reading := how_read(text)))
        for name, given in typed.items():
            tables = given if isinstance(given, list) else [given]
            if name in type(self).model_fields and len(inner := self.submodels(name)) == len(tables):
                for model, table in zip(inner, tables, strict=True):
                    model.remember(table)

    @classmethod
    def measures(cls) -> "dict[str, Measure]":
        """The keys that hold one quantity."""
        return _measures(cls)

    def key(self, name: str = "") -> str:
        """Where `name` stands in the note file."""
        return ".".join(filter(None, (self._path, name)))

    def locate(self, path: str) -> None:
        """A named material or section keeps the place where it was defined."""
        if self._path:
            return
        self._path = path
        for name in type(self).model_fields:
            value = self.peek(name)
            if isinstance(value, Model) and name not in self.model_fields_set:
                vars(self)[name] = value.model_copy(deep=True)  # A default is shared by all the notes.
            for rank, item in enumerate(self.submodels(name), 1):
                item.locate(self.key(f"{name}[{rank}]" if isinstance(value, list) else name))


def _marks(field: FieldInfo) -> list[object]:
    """What annotates a key. pydantic leaves that of an optional one, `Size | None`, within the union."""
    arms = get_args(field.annotation) if get_origin(field.annotation) in (Union, UnionType) else ()
    return [*field.metadata, *(item for arm in arms for item in getattr(arm, "__metadata__", ()))]


@cache
def _measures(model: type[Model]) -> "dict[str, Measure]":
    fields = model.model_fields.items()
    return {name: item for name, field in fields for item in _marks(field) if isinstance(item, Measure)}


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


@dataclass(frozen=True)
class Measure:
    """A quantity within bounds wide enough for any structure, and narrow enough to catch a wrong unit."""

    kind: Kind
    least: str
    most: str

    @cached_property
    def _bounds(self) -> tuple[float, float]:
        return si(quantity(self.least)), si(quantity(self.most))

    def read(self, given: object) -> Given:
        return self.bounded(of_kind(given, self.kind), given)

    def bounded(self, value: Given, given: object) -> Given:
        size, (least, most) = si(value), self._bounds
        if size <= 0 < least:
            raise NoteError(f"« {given} » doit être strictement positif.")
        if not (at_most(least, size) and at_most(size, most)):
            raise NoteError(
                f"« {given} » sort du domaine admis (de {self.least} à {self.most}) : vérifiez la valeur et son unité."
            )
        return value

    def __get_pydantic_core_schema__(self, source: Any, handler: Any) -> Any:
        return PlainValidator(self.read).__get_pydantic_core_schema__(source, handler)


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
Thickness = Annotated[Given, Measure(kinds.LENGTH, "1 mm", "500 mm")]
Size = Annotated[Given, Measure(kinds.LENGTH, "5 mm", "50 m")]
BarArea = Annotated[Given, Measure(kinds.AREA, "1 mm²", "1 m²")]
AnyForce = Annotated[Given, Measure(kinds.FORCE, "-1e6 MN", "1e6 MN")]
AnyMoment = Annotated[Given, Measure(kinds.MOMENT, "-1e7 MN.m", "1e7 MN.m")]
AnyStress = Annotated[Given, Measure(kinds.STRESS, "-3000 MPa", "3000 MPa")]
Span = Annotated[Given, Measure(kinds.LENGTH, "0,1 m", "500 m")]
Abscissa = Annotated[Given, Measure(kinds.LENGTH, "0 m", "10 km")]
LineLoad = Annotated[Given, Measure(kinds.LINE_LOAD, "0 kN/m", "5 MN/m")]
Temperature = Annotated[Given, Measure(kinds.TEMPERATURE, "0 °C", "60 °C")]
BarsPerMetre = Annotated[Given, Measure(kinds.AREA_PER_METRE, "0,1 cm²/m", "1000 cm²/m")]
StressLimit = Annotated[Given, Measure(kinds.STRESS, "0,01 MPa", "2000 MPa")]
TendonForce = Annotated[Given, Measure(kinds.FORCE, "0 kN", "1000 MN")]
Slope = Annotated[Given, Measure(kinds.ANGLE, "-60°", "60°")]
Count = Annotated[int, Field(ge=1, le=1000)]
