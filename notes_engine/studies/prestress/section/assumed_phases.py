"""The chapter "Phases présumées". They are told apart from the given phases, which keep their own governing cases."""

from collections.abc import Sequence

from notes_engine.note.note import Note
from notes_engine.studies.prestress.section import phases, recap
from notes_engine.studies.prestress.section.cases import Case, situations, sweep, tell, worse_than
from notes_engine.studies.prestress.section.cross_section import Section
from notes_engine.studies.prestress.section.data import tabulate_combinations
from notes_engine.studies.prestress.section.keys import Phase, SectionKeys

ASSUMED_PHASES = "Phases présumées"


def check_assumed_phases(note: Note, stated: Section, silent: Section, given: Sequence[Case]) -> list[Case]:
    keys, context = stated.keys, stated.context
    if not (assumed := phases.assumed(keys)):
        return []
    for phase in assumed:
        context.assume(keys, "phases", f"La phase « {phase.nom} » est ajoutée : {_how(keys, phase)}.")
    with note.section(ASSUMED_PHASES):
        note.text(
            "Ces phases ne sont pas parmi celles qui sont données, mais les données suffisent à les vérifier. "
            "Seules sont détaillées les vérifications plus défavorables que dans les phases données."
        )
        tabulate_combinations(note, context, silent, assumed)
        cases = sweep(silent, situations(silent, assumed))
        with note.section(recap.RECAP):
            recap.tabulate(note, cases)
        stated.state_phases(assumed)
        tell(note, stated, [worse_than(case, given) for case in cases])
    return cases


def _how(keys: SectionKeys, phase: Phase) -> str:
    if phase.in_service and not any(own.in_service for own in keys.phases):
        when = "toutes pertes faites" if phase.age is None else "à la date la plus précoce"
        return f"elle prend les « moments » en exploitation de l'étude, {when}"
    if phases.is_assumed_opening(keys, phase):
        return "elle reprend les actions de la première phase d'exploitation, à la date la plus précoce"
    if phase.in_service:
        return "elle reprend les actions de la dernière phase d'exploitation, toutes pertes faites"
    if keys.actions and keys.actions.is_continuous:
        return "à l'âge et à la résistance de l'étude de câble, sous le poids propre et le gradient d'exécution"
    return "à l'âge et à la résistance de l'étude de câble, sous tout le poids propre et lui seul"
