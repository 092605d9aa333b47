"""The moments of one phase of a section: typed, from the study of the actions, or implied by another phase."""

from dataclasses import replace
from typing import TYPE_CHECKING

from notes_engine.codes.bpel import actions
from notes_engine.quantities import kinds
from notes_engine.quantities.registry import si
from notes_engine.studies.prestress.effects import Loads
from notes_engine.studies.prestress.section import phases
from notes_engine.studies.prestress.section.keys import Phase

if TYPE_CHECKING:
    from notes_engine.studies.prestress.section.properties import Section


def moments_of(section: "Section", phase: Phase) -> Loads:
    keys, context = section.keys, section.context
    if typed := keys.typed_moments(phase):
        loads = Loads.typed(context, "M", kinds.MOMENT, typed)
    elif keys.actions:
        f_c = None if phase.in_service else si(phase.f_cj or keys.materiaux.f_c28)
        found = keys.actions.moments(context, si(keys.x), phase.age, f_c)
        if not (phase.in_service or phase.superstructures):
            del found["superstructures"]
        return Loads.found(context, found, keys.actions.source)
    else:
        loads = Loads.self_weight(context, phases.self_weight(keys))
    return loads if loads.of_prestress else replace(loads, of_prestress=_implied_secondary(section, phase))


def _implied_secondary(section: "Section", phase: Phase) -> tuple[float, ...]:
    keys, context = section.keys, section.context
    if keys.actions:
        if secondary := keys.actions.moments(context, si(keys.x), phase.age).get("precontrainte"):
            sentence = f"La phase « {phase.nom} » garde le moment hyperstatique de l'étude « {keys.actions.titre} »."
            context.assume(phase, "moments.precontrainte", sentence)
            return Loads.found(context, {"precontrainte": secondary}, keys.actions.source).of_prestress
    elif reference := phases.secondary_reference(keys, phase):
        given, where = keys.typed_moments(reference), f"de la phase « {reference.nom} »"
        assert given
        known = given.precontrainte[0]
        M = context.sheet.given(
            "M_href",
            known,
            f"Moment hyperstatique {where}",
            key=given.key("precontrainte[1]"),
            unit=context.system.unit_for(known),
        )
        P_ref = context.found("P_ref", section.force(reference), kinds.FORCE, f"Précontrainte {where}", keys.source)
        formula = actions.in_proportion.named("M_hm", "Moment hyperstatique sous $P_m$")
        M_hm = section.calc(formula, M, section.prestress(phase, "m")[0], P_ref)
        sentence = (
            f"Le moment hyperstatique de la phase « {phase.nom} » est celui {where}, au prorata de la précontrainte."
        )
        context.assume(phase, "moments.precontrainte", sentence)
        return (M_hm,)
    return ()
