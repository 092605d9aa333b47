"""The chapter "Récapitulation": a row for each case, and the diagrams of the most telling ones."""

from collections.abc import Sequence
from functools import partial

from notes_engine.codes.bpel.actions import ULTIMATE
from notes_engine.framework.cases import worst_verdict
from notes_engine.note.note import Note
from notes_engine.note.tables import Column
from notes_engine.quantities.registry import u
from notes_engine.studies.prestress.section import diagrams
from notes_engine.studies.prestress.section.cases import Case
from notes_engine.studies.prestress.section.cross_section import Section

RECAP = "Récapitulation"
_UNITS = {"sigma": u.MPa, "M": u.MN * u.m, "P": u.MN, "N": u.MN}
"""By how a name begins."""


def recapitulate(note: Note, silent: Section, cases: Sequence[Case]) -> None:
    with note.section(RECAP):
        tabulate(note, cases)
        caption = "Diagrammes des cas extrêmes (compression à droite) et courbe d'interaction"
        note.drawing(caption, partial(diagrams.picture, silent, cases))


def tabulate(note: Note, cases: Sequence[Case]) -> None:
    if service := [case for case in cases if case.situation.family != ULTIMATE]:
        _table(note, "Contraintes en section non fissurée", service)
    _table(note, "Moments ultimes", [case for case in cases if case.situation.family == ULTIMATE])


def _table(note: Note, caption: str, cases: Sequence[Case]) -> None:
    columns = [Column("Cas", [case.situation.name for case in cases])]
    for name in dict.fromkeys(name for case in cases for name in case.row):
        unit, sizes = _UNITS[name.partition("_")[0]], [case.row.get(name) for case in cases]
        columns.append(Column("", [None if x is None else x / 1e6 for x in sizes], name, unit=unit, decimals=3))
    worst = [max(case.outcomes.values(), key=lambda outcome: outcome.severity, default=None) for case in cases]
    ratios = Column("Taux", [outcome and outcome.ratio for outcome in worst], is_ratio=True)
    verdicts = Column("Verdict", [worst_verdict(case.outcomes) if case.outcomes else None for case in cases])
    note.table(caption, [*columns, ratios, verdicts])
