"""Writes docs/input-reference.md from the input models. Run it by `make docs`."""

from notes_engine.framework.forces import ForceTable
from notes_engine.framework.study import Study
from notes_engine.inputs.document import Document, Parameters, Revision
from notes_engine.inputs.problems import models_in
from notes_engine.studies.catalogue import MATERIALS, SECTIONS, STUDIES
from tests.support import ROOT

PATH = ROOT / "docs" / "input-reference.md"
_NAMED = {*MATERIALS.values(), *SECTIONS.values(), *STUDIES.values()}


def _rows(model, prefix="", inherited=()):
    for name, field in model.model_fields.items():
        if name in inherited:
            continue
        measure = model.measures().get(name)
        form = f"{measure.kind.label}, {measure.least} à {measure.most}" if measure else ""
        inner = next(models_in(field.annotation), None)
        is_list = str(field.annotation).startswith("list")
        form = "un nom" if inner in _NAMED else form or "liste" * is_list
        omitted = f". *Si omise* : {sentence}" if (sentence := model.if_omitted(name)) else ""
        yield f"| `{prefix}{name}` | {'yes' * field.is_required()} | {form} | {field.description or ''}{omitted} |"
        if inner and inner not in _NAMED:
            yield from _rows(inner, f"{prefix}{name}{'[]' * is_list}.")


def text():
    tables = [("`[document]`", Document), ("`[[indices]]`", Revision), ("`[parametres]`", Parameters)]
    for heading, kinds in (("[materiaux.NOM]", MATERIALS), ("[sections.NOM]", SECTIONS), ("[[etudes]]", STUDIES)):
        tables += [(f'`{heading}`, `type = "{name}"`: {model.__doc__}', model) for name, model in kinds.items()]
    tables.append((f"`cas = {{ fichier = … }}`: [{ForceTable.__doc__}](tables.md)", ForceTable))
    lines = [
        "# Input reference\n",
        "Generated from the input models by `make docs`. Descriptions are French, as in the messages. A key of an inner",
        'table is required only if that table is given. Every study also takes the keys of the type `"texte"`.',
    ]
    for heading, model in tables:
        inherited = Study.model_fields if issubclass(model, Study) and model is not Study else ()
        lines += [
            f"\n## {heading}\n",
            "| Key | Required | Form | Meaning |",
            "|---|---|---|---|",
            *_rows(model, "", inherited),
        ]
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    PATH.write_text(text(), "utf-8")
