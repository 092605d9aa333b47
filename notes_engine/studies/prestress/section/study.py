"""The study "bpel-section": every phase and combination of a prestressed section, the governing ones in full."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Annotated

from notes_engine.codes.bpel import materials
from notes_engine.codes.bpel.actions import ADVICE, RARE, ULTIMATE
from notes_engine.drawings import shear as drawings
from notes_engine.framework.combining import tabulate_rules
from notes_engine.framework.context import Context
from notes_engine.framework.fields import reference
from notes_engine.framework.study import Study
from notes_engine.note.note import Note
from notes_engine.note.programme import Point
from notes_engine.quantities.registry import at_most, si, u
from notes_engine.studies.prestress.cable.keys import MM
from notes_engine.studies.prestress.cable.programme import CONCRETE_STRESSES, LOSSES
from notes_engine.studies.prestress.cable.study import CableStudy
from notes_engine.studies.prestress.section import cable_stresses, phases
from notes_engine.studies.prestress.section.cases import (
    Case,
    interaction,
    recapitulate,
    sweep,
    tell,
    unsatisfied,
    worse_than,
)
from notes_engine.studies.prestress.section.keys import Phase, SectionKeys
from notes_engine.studies.prestress.section.phase_programme import LONG_TERM, OPENING
from notes_engine.studies.prestress.section.programme import AGED_STRENGTH, LAYERS, programme
from notes_engine.studies.prestress.section.properties import Section, Situation
from notes_engine.studies.prestress.section.remarks import remark
from notes_engine.studies.prestress.section.service import OVERSTRESS, depends_on_cover_zone


class SectionStudy(SectionKeys):
    """Section précontrainte en flexion (BPEL 83)"""

    def silent(self, context: Context) -> Section:
        return context.background.once((Section, self.key()), lambda: Section(self, context.background))

    @property
    def service_levels(self) -> str:
        return "m" if self.precontrainte == "probable" else "12"

    def programme(self, context: Context) -> list[Point]:
        return programme(self, context)

    def justifies(self, other: Study, key: str) -> bool:
        if isinstance(other, CableStudy):
            return key == CONCRETE_STRESSES.key and any(other is study for study in self._compared)
        if not isinstance(other, SectionStudy) or not self._is_same_section(other):
            return False
        return bool({OPENING.key: phases.opening(self), LONG_TERM.key: phases.long_term(self)}.get(key))

    def _is_same_section(self, other: "SectionStudy") -> bool:
        if not (self.has_only_studies and other.has_only_studies) or self.elu_seul or self.hourdis or other.hourdis:
            return False
        is_same_place = self.section is other.section and abs(si(self.x) - si(other.x)) < MM
        return is_same_place and self._steel == other._steel and self.classe == other.classe

    @property
    def _steel(self) -> list[object]:
        bars = [(si(bar.peek("aire")), si(bar.peek("cote"))) for bar in self.barres]
        return [id(self.materiaux), *(id(cable.etude) for cable in self.cables), *bars]

    @property
    def _compared(self) -> list[CableStudy]:
        """The cable studies that some phase finds stressed."""
        return [s for s in self.studies if any(phase.age is None or phase.age >= s.age for phase in self.phases)]

    def _situations(self, section: Section, some: Sequence[Phase]) -> list[Situation]:
        situations = []
        for phase in some:
            loads, suffix = section.loads(phase), self._suffix(phase)
            for family, rules in section.families(phase).items():
                is_single = family != ULTIMATE and loads.worst(rules, 1) == loads.worst(rules, -1)
                sides = (1,) if is_single else (1, -1)
                situations += [
                    Situation(phase, family, level, side, suffix) for level in self._levels(family) for side in sides
                ]
        return situations

    def _suffix(self, phase: Phase) -> str:
        if any(phase is given for given in self.phases):
            return ""
        if not phase.in_service:
            return " (mise en tension)"
        return " (long terme)" if phase.age is None else " (mise en service)"

    def _levels(self, family: str) -> str:
        if family == ULTIMATE:
            return "m"
        if self.elu_seul:
            return ""
        if self.service_levels == "12" and self.joint_non_arme and family == RARE:
            return "12m"
        return self.service_levels

    def justify(self, note: Note, context: Context) -> None:
        silent, assumed = self.silent(context), phases.assumed(self)
        remark(self, context)
        with note.section("Données"):
            marks = [(layer.level, f"Câbles, lit {rank}") for rank, layer in enumerate(self.layers, 1)]
            note.drawing(
                "Coupe de la section, en largeurs totales (cotes en mm)",
                lambda: drawings.outline(self.whole, marks),
            )
            self._introduce(note, context, silent)
            if self.studies or self.actions:
                context.datum("x", self, "x", "Abscisse de la section")
            told = Section(self, context)
        for early in dict.fromkeys(phase.avant_hourdis for phase in self.phases):
            told.net(early)
        self._state(told, self.phases)
        self._check_premises(note, context, told)
        cases = sweep(silent, self._situations(silent, self.phases))
        tell(note, told, cases)
        with note.section("Récapitulation"):
            recapitulate(note, cases)
            last = [
                c.situation for c in cases if c.situation.family == ULTIMATE and c.situation.phase is self.phases[-1]
            ]
            note.drawing(f"Courbe d'interaction, phase « {self.phases[-1].nom} »", partial(interaction, silent, last))
        if assumed:
            cases += self._check_assumed(note, context, told, assumed, cases)
        if not self.has_only_studies:
            told.strengths.sigma_p0  # noqa: B018  The typed tensions were held against it.
        if self._compared:
            dated = [phase for phase in assumed if not phases.is_assumed_opening(self, phase)]
            self._compare(note, context, [*self.phases, *dated], cases)
        if self.has_lumped_layers:
            self._doubt_layers(context, cases)

    def _doubt_layers(self, context: Context, cases: Sequence[Case]) -> None:
        """The outer layers take more overstress than their mean, and carry the cover zone further."""
        cure = "donnez « nappes » dans l'étude de câble"
        if not self.mean_cables:
            cure = "les conduits d'un lit ne tiennent pas côte à côte, répartissez-les en plusieurs lits"
        if any(title.startswith(OVERSTRESS) for case in cases for title in case.outcomes):
            context.settle(LAYERS.open(f"La surtension n'est vérifiée qu'à la cote moyenne des câbles : {cure}."))
        elif not self.peek("section_enrobage") and any(depends_on_cover_zone(c.outcomes, c.row) for c in cases):
            reason = "Le béton est tendu hors d'une section d'enrobage déduite de la seule cote moyenne des câbles"
            context.settle(LAYERS.open(f"{reason} : {cure}."))

    def _check_assumed(
        self, note: Note, context: Context, told: Section, assumed: Sequence[Phase], given: Sequence[Case]
    ) -> list[Case]:
        """Told apart from the given phases, which keep their own governing cases."""
        for phase in assumed:
            if phase.in_service and not any(own.in_service for own in self.phases):
                when = "toutes pertes faites" if phase.age is None else "à la date la plus précoce"
                how = f"elle prend les « moments » en exploitation de l'étude, {when}"
            elif phases.is_assumed_opening(self, phase):
                how = "elle reprend les actions de la première phase d'exploitation, à la date la plus précoce"
            elif phase.in_service:
                how = "elle reprend les actions de la dernière phase d'exploitation, toutes pertes faites"
            elif self.actions and self.actions.is_continuous:
                how = "à l'âge et à la résistance de l'étude de câble, sous le poids propre et le gradient d'exécution"
            else:
                how = "à l'âge et à la résistance de l'étude de câble, sous tout le poids propre et lui seul"
            context.assume(self, "phases", f"La phase « {phase.nom} » est ajoutée : {how}.")
        silent = self.silent(context)
        with note.section("Phases présumées"):
            note.text(
                "Ces phases ne sont pas parmi celles qui sont données, mais les données suffisent à les vérifier. "
                "Seules sont détaillées les vérifications plus défavorables que dans les phases données."
            )
            self._tabulate_rules(note, context, silent, assumed)
            self._state(told, assumed)
            cases = sweep(silent, self._situations(silent, assumed))
            tell(note, told, [worse_than(case, given) for case in cases])
            with note.section("Récapitulation"):
                recapitulate(note, cases)
        return cases

    def _compare(self, note: Note, context: Context, every: Sequence[Phase], cases: Sequence[Case]) -> None:
        comparison = cable_stresses.Comparison(self, context, every)
        context.settle(CONCRETE_STRESSES.checked(cable_stresses.TITLE))
        with note.assumption("Contraintes du béton au câble"):
            context.once("bpel-contraintes-au-cable", lambda: note.method("bpel-contraintes-au-cable"))
        for study in comparison.studies:
            with note.section(f"Recoupement de l'étude « {study.titre} »"):
                comparison.tell(note, study)
            if comparison.is_underestimated(study):
                reason = "Les « points » du câble surestiment ses pertes : reportez-y les contraintes recalculées."
                context.settle(LOSSES.open(reason))
            elif not comparison.stressing(study):
                context.settle(
                    LOSSES.open(
                        "Faute de phase de mise en tension, les « points » du câble ne sont recoupés qu'en partie."
                    )
                )
        again = sweep(comparison.section, [case.situation for case in cases])
        known = {title for case in cases for title in unsatisfied(case.outcomes)}
        lost = [replace(case, outcomes=unsatisfied(case.outcomes, known)) for case in again]
        if any(case.outcomes for case in lost):
            with note.section("Contre-calcul avec les tensions recalculées", key="contre-calcul"):
                note.text(
                    "Ces vérifications ne sont satisfaites qu'avec les contraintes du béton données à l'étude de câble."
                )
                tell(note, Section(self, context, comparison.stresses), lost)

    def _state(self, told: Section, some: Sequence[Phase]) -> None:
        """The phases in their order, before any case asks for them."""
        for phase in some:
            told.loads(phase)
            for level in dict.fromkeys("m" if self.elu_seul else "m" + self.service_levels):
                for rank in told.stressed(phase):
                    told.tension(phase, rank, level)

    def _check_premises(self, note: Note, context: Context, told: Section) -> None:
        if any(map(self.exceeds_f_c28, self.phases)):
            reason = (
                "Une section ne se justifie pas avec une résistance supérieure à celle de 28 jours : retirez « f_cj »."
            )
            note.out_of_scope(AGED_STRENGTH, reason)
        slab_strengths = [f_c for phase in self.phases if (f_c := phase.peek("f_cj_hourdis")) is not None]
        if self.hourdis and not all(at_most(f_c, self.materiaux.f_c28) for f_c in slab_strengths):
            reason = (
                "Le hourdis ne se justifie pas avec une résistance supérieure à « f_c28 » : retirez « f_cj_hourdis »."
            )
            note.out_of_scope(f"{AGED_STRENGTH} (hourdis)", reason)
        if self.peau:
            with note.section("Ferraillage de peau"):
                needed = note.calc(
                    materials.skin_steel, context.field("l_p", self.peau, "parement"), told.gross(False).A
                )
                placed = context.field("A_s_peau", self.peau, "aire", u.cm**2)
                note.check("Ferraillage de peau", needed, placed, clause=materials.skin_steel.clause)

    def _introduce(self, note: Note, context: Context, silent: Section) -> None:
        if not self.elu_seul:
            is_probable = self.precontrainte == "probable"
            prestress = "sa valeur probable $P_m$" if is_probable else "ses valeurs caractéristiques $P_1$ et $P_2$"
            advice = " Pour {}, le guide conseille {}.".format(*ADVICE[self.ouvrage]) if self.ouvrage else ""
            note.text(f"La section est vérifiée en classe {self.classe}, la précontrainte ayant {prestress}.{advice}")
        with note.assumption("Justification des sections"):
            context.once("bpel-section", lambda: note.method("bpel-section"))
        self._tabulate_rules(note, context, silent, self.phases)

    def _tabulate_rules(self, note: Note, context: Context, silent: Section, some: Sequence[Phase]) -> None:
        for in_service in dict.fromkeys(phase.in_service for phase in some):
            alike = [phase for phase in some if phase.in_service == in_service]
            actions = frozenset(action for phase in alike for action in silent.loads(phase).variants)
            families = silent.families(max(alike, key=lambda phase: len(silent.loads(phase).variants)))
            if not (self.actions and in_service):
                caption = f"Combinaisons en {'exploitation' if in_service else 'exécution'}, hors précontrainte"
                context.once(
                    (caption, actions, self.bridge_class),
                    partial(tabulate_rules, note, families, actions.__contains__, caption),
                )


NamedSection = Annotated[SectionStudy, reference("etudes", SectionStudy, "une étude « bpel-section » placée plus haut")]
