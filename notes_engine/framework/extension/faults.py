"""Finds the faults of another package's study, and lays them at that package's door."""

import os
import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, get_args

from pydantic.fields import FieldInfo

from notes_engine.derivation.causes import cause
from notes_engine.errors import FormulaError, NoteError, StudyFault
from notes_engine.framework.measures import Measure
from notes_engine.framework.model import Model
from notes_engine.framework.study import Chapter, Study
from notes_engine.note.blocks import Verdict
from notes_engine.quantities.registry import Quantity
from notes_engine.system.extensions import Extension


def _parts(annotation: Any) -> Iterator[Any]:
    yield annotation
    for argument in get_args(annotation):
        yield from _parts(argument)


def _fault_of_key(field: FieldInfo) -> str:
    parts = [*field.metadata, *_parts(field.annotation)]
    is_measured = any(isinstance(part, Measure) for part in parts)
    if not field.description:
        return 'n\'a pas de description : ajoutez-lui = Field(description="…").'
    if not is_measured and any(part is Quantity for part in parts):
        return 'n\'a pas de bornes : déclarez-la par Annotated[Given, Measure(kinds.LENGTH, "1 mm", "5 m")].'
    if is_measured and isinstance(field.default, str):
        return f'a un texte pour valeur par défaut : écrivez quantity("{field.default}").'
    return ""


def _require_sound_keys(model: type[Model], seen: set[type[Model]]) -> None:
    seen.add(model)
    for name, field in model.model_fields.items():
        if fault := _fault_of_key(field):
            raise StudyFault(f"la clé « {name} » de {model.__name__} {fault}")
        for part in _parts(field.annotation):
            is_model = isinstance(part, type) and not get_args(part) and issubclass(part, Model)
            if is_model and part not in seen and not part.__module__.startswith("notes_engine."):
                _require_sound_keys(part, seen)


def require_sound(study: type[Study]) -> None:
    if not study.__doc__:
        raise StudyFault(f"la classe {study.__name__} n'a pas de docstring : résumez-y l'étude en une ligne.")
    if isinstance(study.outline, str):
        raise StudyFault(f'« outline » est un tuple de titres : écrivez ("{study.outline}",).')
    _require_sound_keys(study, set())


def require_within_programme(chapter: Chapter) -> None:
    """Without a programme, nothing would say what the study leaves unchecked."""
    declared = tuple(title for point in chapter.points for title in point.required + point.optional)
    for check in chapter.checks:
        if check.verdict is not Verdict.OUT_OF_SCOPE and not check.title.startswith(declared):
            raise StudyFault(
                f"la vérification « {check.title} » n'est pas au programme de l'étude : faites renvoyer à programme() "
                f'Topic(…).checked("{check.title}"), et Topic(…).open() pour chaque point que l\'étude ne traite pas.'
            )


def _place(fault: Exception, extension: Extension) -> str:
    """The last line of the package that led to the fault."""
    place, root = "", extension.entry.module.partition(".")[0]
    for frame, line in traceback.walk_tb(fault.__traceback__):
        if frame.f_globals.get("__name__", "").partition(".")[0] == root:
            place = f"{frame.f_code.co_filename}, ligne {line} : "
    return place


@contextmanager
def answered_for(extension: Extension | None) -> Iterator[None]:
    """Around the code of a study, which has no `extension` if it is the engine's. A refusal of the data goes through."""
    try:
        yield
    except Exception as fault:  # Another's code can raise anything.
        is_refusal = isinstance(fault, NoteError) and not isinstance(fault, StudyFault | FormulaError)
        wants_traceback = os.environ.get("NDC_DEBUG") and not isinstance(fault, NoteError)
        if extension is None or is_refusal or wants_traceback:
            raise
        what = fault.fault if isinstance(fault, StudyFault) else cause(fault)
        place = "" if isinstance(fault, NoteError) and fault.place else _place(fault, extension)
        raise NoteError(
            f"l'étude « {extension.entry.name} » du paquet {extension.package} échoue : {place}{what} "
            "Signalez-le à l'auteur de ce paquet."
        ) from fault
