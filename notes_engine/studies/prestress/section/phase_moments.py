"""The moments of one phase of a section: typed, from the study of the actions, or implied by another phase."""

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
    typed, loads = keys.typed_moments(phase), Loads(context, "M", kinds.MOMENT)
    if typed:
        loads.read(typed)
    elif keys.actions:
        f_c = None if phase.in_service else si(phase.f_cj or keys.materiaux.f_c28)
        found = keys.actions.moments(context, si(keys.x), phase.age, f_c)
        if not (phase.in_service or phase.superstructures):
            del found["superstructures"]
        return keys.actions.loads(context, found)
    else:
        first = phases.self_weight(keys)
        loads.add("g", [first.g], first.key("g"))
    if not (typed and typed.precontrainte):
        _imply_secondary(section, phase, loads)
    return loads


def _imply_secondary(section: "Section", phase: Phase, loads: Loads) -> None:
    keys, context = section.keys, section.context
    if keys.actions:
        if secondary := keys.actions.moments(context, si(keys.x), phase.age).get("precontrainte"):
            loads.add_prestress(secondary, source=keys.actions.source)
            sentence = f"La phase « {phase.nom} » garde le moment hyperstatique de l'étude « {keys.actions.titre} »."
            context.assume(phase, "moments.precontrainte", sentence)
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
        loads.keep_prestress(section.calc(formula, M, section.prestress(phase, "m")[0], P_ref))
        sentence = (
            f"Le moment hyperstatique de la phase « {phase.nom} » est celui {where}, au prorata de la précontrainte."
        )
        context.assume(phase, "moments.precontrainte", sentence)
