"""The chapters "Câbles à ajouter" and "Nombre de câbles": what each class asks of each family."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from notes_engine.codes.bpel import sections as rules
from notes_engine.codes.bpel.actions import FREQUENT, LASTING, RARE
from notes_engine.errors import OutOfScope
from notes_engine.framework.context import Context
from notes_engine.note.blocks import Grid
from notes_engine.note.note import Note
from notes_engine.note.prose import literal
from notes_engine.note.tables import Column
from notes_engine.quantities import kinds
from notes_engine.quantities.kinds import Stress
from notes_engine.quantities.registry import si, u
from notes_engine.studies.prestress.count.keys import CountKeys, Family
from notes_engine.studies.prestress.count.one_cable import in_column
from notes_engine.studies.prestress.section.cross_section import Situation
from notes_engine.studies.prestress.section.stresses import Stresses

TO_ADD, NUMBER = "Câbles à ajouter", "Nombre de câbles"
_LIMITS = {"I": {RARE: 0}, "II": {RARE: 1, FREQUENT: 0}, "III": {LASTING: 0}}
"""The tension allowed on the side of the cables, in f_t28."""
_NEEDS = Grid("", "Classe et famille", ("Câbles à ajouter, avant arrondi",))
_PASSES, _MOST_CABLES = 100, 1000


class Need(NamedTuple):
    """Of one family, in one class and under one value of the prestress."""

    name: str
    level: str
    family: Family
    margin: float
    change: float
    retained: int


def needs(keys: CountKeys, context: Context, level: str, effects: list[list[Stress]]) -> list[Need]:
    found = []
    for name in _LIMITS:
        margins = [_margin(context, family, name, level) for family in keys.familles]
        changes = _solve(keys, margins, [[si(c) for c in row] for row in effects])
        with context.sheet.under(f"{TO_ADD} sous P2", key=f"classe {name}"):
            exact = _state(keys, context, name, margins, effects, changes)
        for k, family in enumerate(keys.familles):
            found.append(Need(name, level, family, margins[k], exact[k], keys.in_place(family) + changes[k]))
    return found


def _margin(context: Context, family: Family, name: str, level: str) -> float:
    section = family.etude.silent(context)
    f_t = section.strengths.f_t(section.strengths.f_c())

    def stress(combinations: str) -> float:
        return Stresses.of(section, Situation(family.phase, combinations, level, family.side)).fibre(family.fibre)

    return float(min(stress(combinations) + k * f_t for combinations, k in _LIMITS[name].items()))


def _solve(keys: CountKeys, margins: list[float], effects: list[list[float]]) -> list[int]:
    """Each family in turn takes what the others leave it to do, until none changes."""
    changes = [0] * len(margins)
    for _ in range(_PASSES if all(row[k] > 0 for k, row in enumerate(effects)) else 0):
        before = list(changes)
        for k, (family, row) in enumerate(zip(keys.familles, effects, strict=True)):
            from_others = sum(c * n for j, (c, n) in enumerate(zip(row, changes, strict=True)) if j != k)
            need = max(-(margins[k] + from_others) / row[k], family.minimum - keys.in_place(family))
            changes[k] = keys.pas * math.ceil(need / keys.pas)
        if changes == before:
            return changes
        if max(changes) > _MOST_CABLES:
            break
    raise OutOfScope("Aucun nombre de câbles ne satisfait toutes les sections : les effets hyperstatiques l'emportent.")


def _state(
    keys: CountKeys, context: Context, name: str, margins: list[float], effects: list[list[Stress]], changes: list[int]
) -> list[float]:
    """What each family must add before rounding, once the others have theirs."""
    sheet, names, row = context.sheet, [literal(family.nom) for family in keys.familles], f"Classe {name}"
    stated_margins, added, exact = [], [], []
    for k, family in enumerate(keys.familles):
        with in_column(context, keys, "Marge de contrainte", k, row):
            description = f"Marge sur la contrainte admise ({names[k]})"
            stated_margins.append(
                context.found(f"sigma_{k + 1}", margins[k], kinds.STRESS, description, family.etude.source)
            )
        if len(names) > 1:
            with in_column(context, keys, "Câbles ajoutés", k, row):
                description = f"Câbles ajoutés ({names[k]})"
                added.append(context.found(f"n_{k + 1}", changes[k], kinds.RATIO, description, "Après arrondi"))
            for _ in names[2:]:  # It has an id for each of the other families.
                sheet.alias(f"n_{k + 1}", added[k])
    for k, on_family in enumerate(effects):
        others = [j for j in range(len(names)) if j != k]
        formula = rules.cables_to_add.named(f"Delta_n_{k + 1}", f"Câbles à ajouter ({names[k]})")
        with sheet.cell(_NEEDS, f"{name}, {names[k]}", _NEEDS.columns[0]):
            terms = [on_family[j] for j in others], [added[j] for j in others]
            exact.append(float(si(sheet.calc(formula, stated_margins[k], *terms, on_family[k]))))
    return exact


def tabulate(note: Note, rows: Sequence[Need]) -> None:
    columns = [
        Column("Classe", [row.name for row in rows]),
        Column("Précontrainte", [f"P{row.level}" for row in rows]),
        Column("Famille", [row.family.nom for row in rows]),
        Column("Marge", [row.margin / 1e6 for row in rows], "sigma", unit=u.MPa, decimals=3),
        Column("À ajouter", [row.change for row in rows], "Delta_n", unit=u.dimensionless, decimals=3),
        Column("Retenu", [row.retained for row in rows], "n", unit=u.dimensionless),
    ]
    with note.section(NUMBER):
        note.table("Câbles nécessaires", columns)
