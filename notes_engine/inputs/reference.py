"""Every key of a note file, in Markdown, from the input models."""

from collections.abc import Collection, Iterator
from typing import Literal, get_args, get_origin

from notes_engine.errors import NoteError
from notes_engine.framework.fields import choice
from notes_engine.framework.forces import ForceTable
from notes_engine.framework.model import Model
from notes_engine.framework.study import Study
from notes_engine.inputs.document import Document, Parameters, Revision
from notes_engine.inputs.problems import models_in
from notes_engine.studies.catalogue import MATERIALS, SECTIONS, STUDIES, EveryStudy

_INTRODUCTION = """# Référence des clés

Cette page vient de `ndc reference`, qui y ajoute les études des autres paquets installés. Une clé d'une table intérieure n'est
obligatoire que si cette table est donnée. Toute étude prend aussi les clés du type `"texte"`.
"""


def _rows(model: type[Model], prefix: str = "", inherited: Collection[str] = ()) -> Iterator[str]:
    named = {*MATERIALS.values(), *SECTIONS.values(), *STUDIES.values()}
    for name, field in model.model_fields.items():
        if name in inherited:
            continue
        inner, is_list = next(models_in(field.annotation), None), str(field.annotation).startswith("list")
        if inner in named:
            form = "un nom"
        elif measure := model.measures().get(name):
            form = f"{measure.kind.label}, {measure.least} à {measure.most}"
        elif get_origin(field.annotation) is Literal:
            form = ", ".join(f"« {choice} »" for choice in get_args(field.annotation))
        else:
            form = "liste" if is_list else ""
        meaning = field.description or ""
        if sentence := model.if_omitted(name):
            meaning += f". *Si omise* : {sentence}"
        yield f"| `{prefix}{name}` | {'oui' if field.is_required() else ''} | {form} | {meaning} |"
        if inner and inner not in named:
            yield from _rows(inner, f"{prefix}{name}[]." if is_list else f"{prefix}{name}.")


def _table(heading: str, model: type[Model]) -> str:
    inherited = Study.model_fields if issubclass(model, Study) and model is not Study else ()
    head = f"## {heading}\n\n| Clé | Obligatoire | Forme | Sens |\n|---|---|---|---|\n"
    return head + "".join(f"{row}\n" for row in _rows(model, "", inherited))


def summary(model: type[Model]) -> str:
    return (model.__doc__ or "").strip().partition("\n")[0]


def _typed(table: str, kind: str, model: type[Model]) -> str:
    return _table(f'`{table}`, `type = "{kind}"` : {summary(model)}', model)


def of_study(kind: str) -> str:
    studies = EveryStudy()
    return _typed("[[etudes]]", kind, studies[choice(kind, studies)])


def _of_each_study() -> Iterator[str]:
    studies = EveryStudy()
    for kind in studies:
        try:
            yield _typed("[[etudes]]", kind, studies[kind])
        except NoteError as refusal:
            yield f'## `[[etudes]]`, `type = "{kind}"`\n\nIndisponible : {refusal}\n'


def whole() -> str:
    tables = [
        _table("`[document]`", Document),
        _table("`[[indices]]`", Revision),
        _table("`[parametres]`", Parameters),
        *(_typed("[materiaux.NOM]", kind, model) for kind, model in MATERIALS.items()),
        *(_typed("[sections.NOM]", kind, model) for kind, model in SECTIONS.items()),
        *_of_each_study(),
        _table(f"`cas = {{ fichier = … }}` : [{summary(ForceTable)}](tables.md)", ForceTable),
    ]
    return "\n".join([_INTRODUCTION, *tables])
