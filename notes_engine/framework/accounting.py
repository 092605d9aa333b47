"""Accounts for every key of a note file: one that no study read is named as unused, and one that a study looked for
and did not find says what was assumed in its place."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from notes_engine.framework.forces import Case, is_load
from notes_engine.framework.model import Model
from notes_engine.framework.study import Study
from notes_engine.note.note import Note
from notes_engine.note.programme import Point, Remark, Status, sentences
from notes_engine.note.prose import literal
from notes_engine.quantities.registry import si

_NEVER_READ = "Aucun calcul de cette note n'en dépend."
_NIL_FORCES = "Un effort qu'un cas ne donne pas est pris nul."
_GROUPS = {"materiaux": "matériau", "sections": "section"}


def _is_table(models: Sequence[Model]) -> bool:
    return bool(models) and isinstance(models[0], Case) and bool(models[0].reading)


def _holds_a_load(model: Model, name: str) -> bool:
    """Itself, or in a case or a table that it holds. Another study answers for its own loads."""
    if name not in model.model_fields_set:
        return False
    if is_load(type(model), name):
        return bool(si(model.peek(name)))
    inner = [item for item in model.submodels(name) if item.key().startswith(model.key(name)) or isinstance(item, Case)]
    return any(_holds_a_load(item, key) for item in inner for key in type(item).model_fields)


def watch(model: Model) -> None:
    """From now on, `model` and all that it holds remember which of their keys are read."""
    if model.is_watched:
        return
    model.watch()
    for name in type(model).model_fields:
        inner = model.submodels(name)
        is_table = _is_table(inner)
        for item in inner:
            if is_table and item is not inner[0]:
                item.watch(along_with=inner[0])  # A column is used as soon as one row uses it.
            else:
                watch(item)


@dataclass
class Account:
    assumed: list[Remark] = field(default_factory=list)
    unused: list[Remark] = field(default_factory=list)
    points: list[Point] = field(default_factory=list)
    """A load that nothing uses leaves a point open."""
    _seen: set[int] = field(default_factory=set)

    def _visit(self, model: Model, owner: str, rows: Sequence[Model] = ()) -> None:
        """`rows` are those of the table that `model` is the first row of."""
        self._seen.add(id(model))
        group, _, own_name = model.key().partition(".")
        if group in _GROUPS and not owner.startswith(f"{_GROUPS[group]} « {own_name.partition('.')[0]}"):
            owner = f"{_GROUPS[group]} « {own_name} »"
        for name in type(model).model_fields:
            is_given, key = name in model.model_fields_set, model.key(name)
            if name == "nom" or (isinstance(model, Study) and name in Study.model_fields):
                continue
            if is_given and not model.was_read(name):
                self._leave(rows or [model], name, owner)
            elif model.was_read(name):
                if sentence := model.how_read(name) if is_given else model.if_omitted(name):
                    self.assumed.append(Remark(key, sentence, owner))
                self._descend(model.submodels(name), key, owner)

    def _descend(self, inner: Sequence[Model], key: str, owner: str) -> None:
        distinct = inner[:1] if _is_table(inner) else inner
        if any(isinstance(case, Case) and case.omits_a_force for case in distinct):
            self.assumed.append(Remark(key, _NIL_FORCES, owner))
        for item in distinct:
            if id(item) not in self._seen and not isinstance(item, Study):
                self._visit(item, owner, inner if _is_table(inner) else ())

    def _leave(self, models: Sequence[Model], name: str, owner: str) -> None:
        key = models[0].key(name)
        self.unused.append(Remark(key, _NEVER_READ, owner))
        if any(_holds_a_load(model, name) for model in models):
            reason = "Cette charge est donnée, mais aucun calcul ne l'emploie : retirez-la, ou complétez l'étude."
            self.points.append(Point("", f"l'effet de « {key} »", Status.OPEN, reason, study=owner))

    @staticmethod
    def of(studies: Sequence[Study], named: Mapping[str, Model]) -> "Account":
        """`named` holds the materials and sections of the note's own file, by key."""
        account = Account()
        for study in studies:
            account._visit(study, study.heading(studies))
        for key, model in named.items():
            if id(model) not in account._seen:
                account.unused.append(Remark(key, "Aucune étude de cette note ne l'emploie."))
        return account


def is_named(key: str, remarks: Sequence[Remark]) -> bool:
    """Whether a remark already speaks of this key, or of a table that holds it."""
    return any(key == remark.key or key.startswith((f"{remark.key}.", f"{remark.key}[")) for remark in remarks)


def tell(note: Note) -> None:
    """Prints what the note assumed and left unused, at the end of its assumptions."""
    lists = {
        "Hypothèses prises faute de donnée": [literal(sentence) for sentence in sentences(note.assumed, note.points)],
        "Données non utilisées": [literal(remark.with_key) for remark in note.unused],
    }
    for heading, items in lists.items():
        if items:
            with note.assumption(heading):
                note.text("\n".join(f"- {' '.join(item.split())}" for item in dict.fromkeys(items)))
