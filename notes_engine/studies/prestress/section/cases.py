"""The situations of a section: all of them swept, and the governing ones told."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from functools import partial

from notes_engine.codes.bpel.actions import RARE, ULTIMATE
from notes_engine.errors import OutOfScope
from notes_engine.framework.cases import ALL_CHECKS, Checker, Selection, swept, tell_governing
from notes_engine.framework.sweep import Outcomes
from notes_engine.note.blocks import Verdict
from notes_engine.note.note import Note
from notes_engine.studies.prestress.section.cross_section import Section, Situation
from notes_engine.studies.prestress.section.keys import Phase, SectionKeys
from notes_engine.studies.prestress.section.service import Service
from notes_engine.studies.prestress.section.stresses import Stresses
from notes_engine.studies.prestress.section.ultimate import Failure

Row = dict[str, float | None]
"""What the summary table gives of a situation, by name and in SI numbers."""


@dataclass(frozen=True)
class Case:
    situation: Situation
    outcomes: Outcomes
    row: Row


def situations(section: Section, phases: Sequence[Phase]) -> list[Situation]:
    keys, moments, found = section.keys, section.moments, []
    for phase in phases:
        suffix = _suffix(keys, phase)
        for family in moments.families(phase):
            is_single = family != ULTIMATE and moments.worst(phase, family, 1) == moments.worst(phase, family, -1)
            sides = (1,) if is_single else (1, -1)
            found += [
                Situation(phase, family, level, side, suffix) for level in _levels(keys, family) for side in sides
            ]
    return found


def _suffix(keys: SectionKeys, phase: Phase) -> str:
    if any(phase is given for given in keys.phases):
        return ""
    if not phase.in_service:
        return " (mise en tension)"
    return " (long terme)" if phase.age is None else " (mise en service)"


def _levels(keys: SectionKeys, family: str) -> str:
    if family == ULTIMATE:
        return "m"
    if keys.elu_seul:
        return ""
    if keys.service_levels == "12" and keys.joint_non_arme and family == RARE:
        return "12m"
    return keys.service_levels


def _verify(section: Section, situation: Situation, selection: Selection) -> Failure | Stresses:
    checker = Checker(section.sheet, selection)
    if situation.family == ULTIMATE:
        failure = Failure.of(section, situation)
        failure.verify(checker)
        return failure
    stresses = Stresses.of(section, situation)
    Service(section, situation, stresses, checker, section.strengths.f_c(situation.phase)).verify()
    return stresses


def _row(state: Failure | Stresses) -> Row:
    if isinstance(state, Stresses):
        fibres = {f"sigma_{fibre}": state.fibre(fibre) for fibre in state.fibres}
        return {"P": state.P, "M": state.M_n + sum(state.M_Q), **fibres}
    try:
        return {"N_u": state.N_u, "M_u": state.M_u, "M_lim": state.limit.M}
    except OutOfScope:
        return {"N_u": state.N_u, "M_u": state.M_u, "M_lim": None}


def sweep(silent: Section, some: Sequence[Situation]) -> list[Case]:
    cases = []
    for situation in some:
        outcomes, state = swept(silent.sheet, partial(_verify, silent, situation, ALL_CHECKS))
        cases.append(Case(situation, outcomes, _row(state)))
    return cases


def tell(note: Note, stated: Section, cases: Sequence[Case]) -> None:
    names, verifiers = [c.situation.name for c in cases], [partial(_verify, stated, c.situation) for c in cases]
    tell_governing(note, names, [case.outcomes for case in cases], verifiers)


def unsatisfied(outcomes: Outcomes, besides: Collection[str] = ()) -> Outcomes:
    return {title: o for title, o in outcomes.items() if o.verdict is not Verdict.PASSED and title not in besides}


def worse_than(case: Case, others: Sequence[Case]) -> Case:
    """Keeps the checks that none of the others has as severe."""

    def is_worse(title: str) -> bool:
        same = title.removesuffix(case.situation.suffix)
        return all(case.outcomes[title].severity > c.outcomes[same].severity for c in others if same in c.outcomes)

    return replace(case, outcomes={title: outcome for title, outcome in case.outcomes.items() if is_worse(title)})
