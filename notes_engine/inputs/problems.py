"""Collects the mistakes of a note file, each with its line, its key and what to do."""

import json
import re
from collections.abc import Iterator, Mapping
from itertools import pairwise
from typing import Any, TypeVar, get_args

from pydantic import ValidationError, WrapValidator
from pydantic_core import ErrorDetails

from notes_engine.errors import InputError, NoteError, suggestion
from notes_engine.framework.fields import AlreadyReported, Surroundings, choice
from notes_engine.framework.forces import Case, ForceTable
from notes_engine.framework.measures import Measure
from notes_engine.framework.model import Model
from notes_engine.inputs.toml_text import Path
from notes_engine.quantities.reading import of_kind

M = TypeVar("M", bound=Model)

_MOST_LISTED = 100
_OTHER_PACKAGE = "Si cette étude vient d'un autre paquet, installez-le."
_TYPES = {
    "string_type": "il faut un texte entre guillemets.",
    "bool_type": "il faut true ou false, sans guillemets.",
    "float_type": "il faut un nombre, sans guillemets ni unité.",
    "int_type": "il faut un nombre entier, sans guillemets.",
    "list_type": "il faut une liste : des tables [[…]] à doubles crochets, ou des valeurs entre crochets.",
    "model_type": "il faut une table : [nom], ou { clé = valeur, … }.",
    "dict_type": "il faut une table : [nom], ou { clé = valeur, … }.",
    "too_short": "cette liste est trop courte : il faut au moins {min_length} élément(s).",
    "too_long": "cette liste est trop longue : il faut au plus {max_length} éléments.",
    "greater_than_equal": "il faut au moins {ge}.",
    "greater_than": "il faut plus de {gt}.",
    "less_than": "il faut moins de {lt}.",
    "less_than_equal": "il faut au plus {le}.",
}


def key_text(path: Path) -> str:
    return "".join(f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in path).lstrip(".")


def models_in(annotation: Any) -> Iterator[type[Model]]:
    if isinstance(annotation, type) and not get_args(annotation) and issubclass(annotation, Model):
        yield annotation
    for argument in get_args(annotation):
        yield from models_in(argument)


def _owner(model: type[Model], location: Path) -> type[Model]:
    for name, following in pairwise(location):
        if isinstance(name, str) and name in model.model_fields:
            model = next(models_in(model.model_fields[name].annotation), model)
            if issubclass(model, Case) and isinstance(following, str):
                return ForceTable
    return model


def _missing(owner: type[Model], name: str) -> str:
    field = owner.model_fields[name]
    examples = [f'{name} = "{item.kind.example}"' for item in field.metadata if isinstance(item, Measure)]
    meaning = f" ({field.description})" if field.description else ""
    return f"cette clé manque{meaning}. Ajoutez-la{f', par exemple {examples[0]}' if examples else ''}."


def _file_for_table(model: type[Model], error: ErrorDetails) -> str:
    """The cure for a file's name given where the table that holds it is wanted."""
    given, names = error["input"], [part for part in error["loc"] if isinstance(part, str)]
    if error["type"] not in ("list_type", "model_type") or not names or not isinstance(given, str):
        return ""
    key = names[-1]
    field = _owner(model, error["loc"][: len(error["loc"]) - error["loc"][::-1].index(key)]).model_fields.get(key)
    inner = next(models_in(field.annotation), None) if field else None
    if field is None or inner is None or not re.search(r"\.[A-Za-z]\w{1,3}$", given):
        return ""
    file = json.dumps(given.replace("\\", "/"), ensure_ascii=False)
    if issubclass(inner, Case) and any(isinstance(item, WrapValidator) for item in field.metadata):
        return f"pour lire un tableau, écrivez {key} = {{ fichier = {file} }}."
    if "legende" in inner.model_fields:
        return f'écrivez {key} = [{{ fichier = {file}, legende = "…" }}].'
    return ""


def _key_per_metre(model: type[Model], error: ErrorDetails) -> str:
    """The cure for a value per metre given to a key that has a twin for it, such as a mesh given to `aire`."""
    twin = f"{error['loc'][-1]}_par_metre" if error["loc"] else ""
    if not (measure := _owner(model, error["loc"]).measures().get(twin)):
        return ""
    try:
        of_kind(error["input"], measure.kind)
    except NoteError:
        return ""
    return f"« {error['input']} » est {measure.kind.label} : remplacez cette clé par « {twin} »."


def _message(model: type[Model], error: ErrorDetails) -> str:
    context, location = error.get("ctx", {}), error["loc"]
    if error["type"] == "missing":
        return _missing(_owner(model, location), str(location[-1]))
    if error["type"] == "extra_forbidden":
        return f"clé inconnue. {suggestion(str(location[-1]), _owner(model, location).model_fields)}"
    if error["type"] == "literal_error":
        return f"« {error['input']} » n'est pas une valeur admise. Choix possibles : {context['expected'].replace(' or ', ', ')}."
    if isinstance(cause := context.get("error"), NoteError):
        return "" if isinstance(cause, AlreadyReported) else _key_per_metre(model, error) or str(cause)
    return _file_for_table(model, error) or _TYPES.get(error["type"], "valeur incorrecte.").format(**context)


def _after_point(table: Mapping[str, object]) -> str:
    """TOML reads [sections.P1.2] as a table 2 inside a table P1."""
    if "type" in table:
        return ""
    return next((key for key, inner in table.items() if isinstance(inner, dict) and "type" in inner), "")


class Problems:
    def __init__(self, file: str, lines: Mapping[Path, int], surroundings: Surroundings) -> None:
        self.file, self.lines, self.surroundings = file, lines, surroundings
        self._found: list[tuple[int, str]] = []

    def add(self, path: Path, message: str) -> None:
        line = next((self.lines[path[:depth]] for depth in range(len(path), 0, -1) if path[:depth] in self.lines), 0)
        place = f"{self.file}, ligne {line}" if line else self.file
        for part in message.split("\n"):
            self._found.append((line, f"{place}, « {key_text(path)} » : {part}"))

    def validated(self, model: type[M], path: Path, data: object) -> M | None:
        try:
            result = model.model_validate(data, context=self.surroundings)
        except ValidationError as refusal:
            for error in refusal.errors():
                if message := _message(model, error):
                    self.add(path + error["loc"], message)
            return None
        result.locate(key_text(path))
        result.remember(data)
        return result

    def typed(self, kinds: Mapping[str, type[Model]], path: Path, data: object) -> Model | None:
        """A table whose key `type` picks its model."""
        if not isinstance(data, dict):
            self.add(path, _TYPES["model_type"])
        elif len(path) == 2 and isinstance(path[1], str) and (end := _after_point(data)):
            self.add(path, f'un nom qui a un point va entre guillemets : [{path[0]}."{path[1]}.{end}"].')
        elif "type" not in data:
            self.add((*path, "type"), f"cette clé manque. Choix possibles : {', '.join(kinds)}.")
        else:
            try:
                model = kinds[choice(data["type"], kinds)]
            except NoteError as refusal:
                is_absent = path[0] == "etudes" and isinstance(data["type"], str) and data["type"] not in kinds
                self.add((*path, "type"), f"{refusal} {_OTHER_PACKAGE}" if is_absent else str(refusal))
            else:
                return self.validated(model, path, {key: value for key, value in data.items() if key != "type"})
        return None

    def container(self, data: Mapping[str, Any], key: str, kind: type) -> Any:
        if isinstance(found := data.get(key, kind()), kind):
            return found
        self.add((key,), _TYPES["list_type" if kind is list else "dict_type"])
        return kind()

    def raise_any(self) -> None:
        if self._found:
            messages = [message for _, message in sorted(self._found, key=lambda problem: problem[0])]
            if (more := len(messages) - _MOST_LISTED) > 0:
                messages[_MOST_LISTED:] = [f"… et {more} autres erreurs."]
            raise InputError(messages)
