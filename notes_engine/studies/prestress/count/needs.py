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
from notes_engine.studies.prestress.section.cross_section import Situation
from notes_engine.studies.prestress.section.stresses import Stresses

TO_ADD, NUMBER = "Câbles à ajouter", "Nombre de câbles"
_LIMITS = {"I": {RARE: 0}, "II": {RARE: 1, FREQUENT: 0}, "III": {LASTING: 0}}
"""The tension allowed on the side of the cables, in f_t28."""
_MARGINS = Grid("", "Classe et famille", ("Marge sur la contrainte admise", "Câbles ajoutés aux autres familles"))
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
            for k, family in enumerate(keys.familles):
                change = _state(keys, context, name, k, margins[k], effects[k], changes)
                found.append(Need(name, level, family, margins[k], change, keys.in_place(family) + changes[k]))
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
    keys: CountKeys, context: Context, name: str, rank: int, margin: float, effects: list[Stress], changes: list[int]
) -> float:
    sheet, family, names = context.sheet, keys.familles[rank], [literal(family.nom) for family in keys.familles]
    row, others = f"{name}, {names[rank]}", [k for k in range(len(changes)) if k != rank]
    with sheet.cell(_MARGINS, row, _MARGINS.columns[0]):
        description = f"Marge sur la contrainte admise ({names[rank]})"
        sigma = context.found(f"sigma_{rank + 1}", margin, kinds.STRESS, description, family.etude.source)
    with sheet.cell(_MARGINS, row, _MARGINS.columns[1]):
        counts = [
            context.found(f"n_{k + 1}", changes[k], kinds.RATIO, f"Câbles ajoutés ({names[k]})", "Après arrondi")
            for k in others
        ]
    with sheet.cell(_NEEDS, row, _NEEDS.columns[0]):
        formula = rules.cables_to_add.named(f"Delta_n_{rank + 1}", f"Câbles à ajouter ({names[rank]})")
        return float(si(sheet.calc(formula, sigma, [effects[k] for k in others], counts, effects[rank])))


def tabulate(note: Note, rows: Sequence[Need]) -> None:
    columns = [
        Column("Classe", [row.name for row in rows]),
        Column("Précontrainte", [f"P{row.level}" for row in rows]),
        Column("Famille", [row.family.nom for row in rows]),
        Column("Marge", [row.margin / 1e6 for row in rows], "sigma", unit=u.MPa, decimals=2),
        Column("À ajouter", [row.change for row in rows], "Delta_n", unit=u.dimensionless, decimals=2),
        Column("Retenu", [row.retained for row in rows], "n", unit=u.dimensionless),
    ]
    with note.section(NUMBER):
        note.table("Câbles nécessaires", columns)
