"""The moments of each phase of a section: typed, from the study of the actions, or implied by another phase."""

from dataclasses import dataclass, replace
from functools import cached_property

from notes_engine.codes.bpel import actions
from notes_engine.framework.combinations import Rule
from notes_engine.framework.context import Context
from notes_engine.quantities import kinds
from notes_engine.quantities.kinds import Force, Moment
from notes_engine.quantities.registry import si
from notes_engine.studies.prestress.actions.study import ActionsStudy
from notes_engine.studies.prestress.effects import Loads, Terms
from notes_engine.studies.prestress.section import phases
from notes_engine.studies.prestress.section.before_cases import SERVICE_MOMENTS, BeforeCases, heading_of
from notes_engine.studies.prestress.section.keys import Phase, SectionKeys
from notes_engine.studies.prestress.section.tensions import Prestress


@dataclass(frozen=True)
class PhaseMoments:
    keys: SectionKeys
    context: Context
    prestress: Prestress
    stated: BeforeCases

    def loads(self, phase: Phase) -> Loads:
        general = self.keys.moments if phase.in_service and not phase.moments else None
        if general and (general.precontrainte or not phases.secondary_reference(self.keys, phase)):
            return self.stated.under(
                self._general_heading, "moments", lambda: self._state(phase), in_ids=SERVICE_MOMENTS
            )
        return self.stated.of_phase(phase, "moments", lambda: self._state(phase))

    @cached_property
    def _general_heading(self) -> str:
        """The moments of the study have a heading of their own only if several phases take them."""
        sharing = [phase for phase in self.keys.phases if phase.in_service and not phase.peek("moments")]
        return heading_of(sharing[0]) if len(sharing) == 1 else SERVICE_MOMENTS

    def families(self, phase: Phase) -> dict[str, list[Rule]]:
        return self.loads(phase).families(self.keys.bridge_class if phase.in_service else None)

    def worst(self, phase: Phase, family: str, side: int) -> tuple[Terms, Terms]:
        """The permanent and the variable terms of the family's worst combination."""
        return self.loads(phase).worst(self.families(phase)[family], side)

    def secondary(self, phase: Phase, level: str) -> list[Moment]:
        """None or one."""

        def state() -> list[Moment]:
            loads = self.loads(phase)
            if loads.is_scaled and level != "m":
                return loads.prestress(level, self.prestress.force(phase, level), self.prestress.force(phase, "m"))
            return loads.prestress(level)

        return self.stated.of_phase(phase, ("secondary", level), state)

    def on_beam_alone(self, level: str, side: int) -> tuple[Force, Moment]:
        """What the beam carries when the slab begins to act."""
        phase = [phase for phase in self.keys.phases if phase.avant_hourdis][-1]
        loads = self.loads(phase)

        def state() -> tuple[Force, Moment]:
            P, M_P = self.prestress.on_net_section(phase, level)
            terms = self.worst(phase, actions.RARE, side)[0] + [(1.0, M) for M in (M_P, *self.secondary(phase, level))]
            return P, loads.total("M_0", f"Moment de la poutre seule sous $P_{level}$", terms)

        has_choice = any(len(loads.variants.get(action, ())) > 1 for action in actions.PERMANENT)
        return self.stated.of_phase(phase, ("beam alone", level, side if has_choice else 0), state)

    def _state(self, phase: Phase) -> Loads:
        keys = self.keys
        if typed := keys.typed_moments(phase):
            loads = Loads.typed(self.context, "M", kinds.MOMENT, typed)
        elif keys.actions:
            return self._from_study(keys.actions, phase)
        else:
            loads = Loads.self_weight(self.context, phases.self_weight(keys))
        if loads.of_prestress:
            return loads
        if keys.actions:
            return replace(loads, of_prestress=self._secondary_from_study(keys.actions, phase))
        if reference := phases.secondary_reference(keys, phase):
            return replace(loads, of_prestress=(self._secondary_in_proportion(reference, phase),))
        return loads

    def _from_study(self, study: ActionsStudy, phase: Phase) -> Loads:
        f_c = None if phase.in_service else si(phase.f_cj or self.keys.materiaux.f_c28)
        found = study.moments(self.context, si(self.keys.x), phase.age, f_c)
        if not (phase.in_service or phase.superstructures):
            del found["superstructures"]
        return Loads.found(self.context, found, study.source)

    def _secondary_from_study(self, study: ActionsStudy, phase: Phase) -> tuple[Moment, ...]:
        secondary = study.moments(self.context, si(self.keys.x), phase.age).get("precontrainte", [])
        if secondary:
            sentence = f"La phase « {phase.nom} » garde le moment hyperstatique de l'étude « {study.titre} »."
            self.context.assume(phase, "moments.precontrainte", sentence)
        return Loads.found(self.context, {"precontrainte": secondary}, study.source).of_prestress

    def _secondary_in_proportion(self, reference: Phase, phase: Phase) -> Moment:
        context, typed, where = self.context, self.keys.typed_moments(reference), f"de la phase « {reference.nom} »"
        assert typed
        sentence = (
            f"Le moment hyperstatique de la phase « {phase.nom} » est celui {where}, au prorata de la précontrainte."
        )
        context.assume(phase, "moments.precontrainte", sentence)
        known, key = typed.precontrainte[0], typed.key("precontrainte[1]")
        unit, force = context.system.unit_for(known), self.prestress.probable_force(reference)
        M = context.sheet.given("M_href", known, f"Moment hyperstatique {where}", key=key, unit=unit)
        P_ref = context.found("P_ref", force, kinds.FORCE, f"Précontrainte {where}", self.keys.source)
        formula = actions.in_proportion.named("M_hm", "Moment hyperstatique sous $P_m$")
        return context.sheet.calc(formula, M, self.prestress.force(phase, "m"), P_ref)
