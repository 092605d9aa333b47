"""The situations of a section: all of them swept, the governing ones told, and their summary."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from notes_engine.codes.bpel.actions import ULTIMATE
from notes_engine.drawings import charts
from notes_engine.errors import OutOfScope
from notes_engine.framework.cases import ALL_CHECKS, Selection, swept, tell_governing, worst_verdict
from notes_engine.framework.sweep import Outcomes
from notes_engine.note.blocks import Picture, Verdict
from notes_engine.note.note import Note
from notes_engine.note.tables import Column
from notes_engine.quantities.registry import si, u
from notes_engine.studies.prestress.section.properties import Section, Situation
from notes_engine.studies.prestress.section.service import Service
from notes_engine.studies.prestress.section.ultimate import Failure


@dataclass(frozen=True)
class Case:
    situation: Situation
    outcomes: Outcomes
    row: dict[str, float | None]


def _verify(section: Section, situation: Situation, selection: Selection) -> dict[str, float | None]:
    """On a silent sheet, gives the row of the situation in the summary table."""
    if situation.family == ULTIMATE:
        failure = Failure(section, situation)
        failure.verify(selection)
        if not section.context.is_silent:
            return {}
        try:
            return {"N_u": failure.N_u, "M_u": failure.M_u, "M_lim": failure.limit[0]}
        except OutOfScope:
            return {"N_u": failure.N_u, "M_u": failure.M_u, "M_lim": None}
    service = Service(section, situation, selection)
    service.verify()
    if not section.context.is_silent:
        return {}
    stresses = service.stresses
    M = stresses.M_G + sum(stresses.M_Q) + section.prestress(situation.phase, situation.level)[1]
    return {"P": stresses.P, "M": M} | {f"sigma_{fibre}": stresses.fibre(fibre) for fibre in stresses.fibres}


def sweep(silent: Section, situations: Sequence[Situation]) -> list[Case]:
    return [Case(s, *swept(silent.context.sheet, partial(_verify, silent, s, ALL_CHECKS))) for s in situations]


def tell(note: Note, told: Section, cases: Sequence[Case]) -> None:
    names, verifiers = [c.situation.name for c in cases], [partial(_verify, told, c.situation) for c in cases]
    tell_governing(note, names, [case.outcomes for case in cases], verifiers)


def unsatisfied(outcomes: Outcomes, besides: Collection[str] = ()) -> Outcomes:
    return {title: o for title, o in outcomes.items() if o.verdict is not Verdict.PASSED and title not in besides}


def worse_than(case: Case, others: Sequence[Case]) -> Case:
    """Keeps the checks that none of the others has as severe."""

    def is_worse(title: str) -> bool:
        same = title.removesuffix(case.situation.suffix)
        return all(case.outcomes[title].severity > c.outcomes[same].severity for c in others if same in c.outcomes)

    return replace(case, outcomes={title: outcome for title, outcome in case.outcomes.items() if is_worse(title)})


def recapitulate(note: Note, cases: Sequence[Case]) -> None:
    for is_ultimate, caption in ((False, "Contraintes en section non fissurée"), (True, "Moments ultimes")):
        if kept := [case for case in cases if (case.situation.family == ULTIMATE) == is_ultimate]:
            _tabulate(note, caption, [(case.situation.name, case.row, case.outcomes) for case in kept])


def _tabulate(note: Note, caption: str, rows: list[tuple[str, dict[str, float | None], Outcomes]]) -> None:
    columns = [Column("Cas", [name for name, _, _ in rows])]
    for name in dict.fromkeys(name for _, values, _ in rows for name in values):
        unit = {"s": u.MPa, "M": u.MN * u.m}.get(name[0], u.MN)
        sizes = [values.get(name) for _, values, _ in rows]
        columns.append(Column("", [None if x is None else x / 1e6 for x in sizes], name, unit=unit))
    ratios = [
        max(checks.values(), key=lambda outcome: outcome.severity).ratio if checks else None for _, _, checks in rows
    ]
    verdicts = [worst_verdict(checks) if checks else None for _, _, checks in rows]
    note.table(caption, [*columns, Column("Taux", ratios, is_ratio=True), Column("Verdict", verdicts)])


def interaction(section: Section, situations: list[Situation]) -> Picture:
    curve, points = [], []
    for situation in situations:
        failure = Failure(section, situation)
        solver, is_block = failure.solver(), section.keys.diagramme == "rectangulaire"
        states = [
            solver.at(t, is_block and t <= 2) for t in np.r_[0, np.linspace(0.74, 1, 20), np.linspace(1.02, 3, 40)]
        ]
        curve += [(state.N / 1e6, state.M / 1e6) for state in states][:: situation.side]
        points.append((si(failure.N_u) / 1e6, si(failure.M_u) / 1e6))
    return charts.domain({"Domaine de résistance": curve}, points, "Effort normal (MN)", "Moment (MN·m)")
