"""The study "section-mixte": one composite section under forces that the user gives."""

from collections.abc import Sequence
from functools import partial

from notes_engine.checks.composite.bare import Bare
from notes_engine.checks.composite.programme import SHRINKAGE, account_for_bars
from notes_engine.checks.composite.service import BREATHING, SHORTEST_SPAN, Service, simple_breathing
from notes_engine.checks.composite.ultimate import BENDING, INTERACTION, Ultimate
from notes_engine.framework import forces
from notes_engine.framework.cases import ALL_CHECKS, Selection, check_cases, swept
from notes_engine.framework.context import Context
from notes_engine.framework.sweep import Outcomes
from notes_engine.note.blocks import Verdict
from notes_engine.note.note import Note
from notes_engine.note.programme import Point
from notes_engine.parts.composite.girder import Girder
from notes_engine.studies.composite.section import programme, width
from notes_engine.studies.composite.section.keys import SectionCase, SectionKeys
from notes_engine.studies.composite.section.loading import loading, steel_moment
from notes_engine.studies.composite.section.programme import UNEQUAL_SPANS

_FAMILIES = {"elu": "à l'ELU", "els": "caractéristiques", "els_frequent": "fréquentes"}


class CompositeSectionStudy(SectionKeys):
    """Section mixte d'une poutre de pont"""

    def programme(self, context: Context) -> list[Point]:
        return programme.programme(self)

    def calculate(self, note: Note, context: Context) -> None:
        with note.under("Données"):
            girder = Girder(context, self.section)
        silent = Girder(context.silent(), self.section)
        width.check(note, girder, self)
        self._check_family(note, (girder, silent), "elu")
        self._check_family(note, (girder, silent), "els")
        self._breathing(note, (girder, silent))
        self._bare_steel(note, (girder, silent))
        self._settle_by_resistance(context, silent)
        account_for_bars(context, self.section, is_hogging=self.is_hogging)
        self._account_for_creep(context)

    def _check_family(self, note: Note, girders: tuple[Girder, Girder], key: str) -> None:
        cases: Sequence[SectionCase] = getattr(self, key)
        if not cases:
            return
        if len(cases) > 1 or cases[0].reading:
            with note.under("Sollicitations"):
                forces.tabulate(note, cases, self.key(key), f"Sollicitations {_FAMILIES[key]}")
        caption = f"Taux sous les sollicitations {_FAMILIES[key]}"
        check_cases(note, girders, girders[1].sheet, cases, partial(self._verify, key), caption)

    def _verify(self, family: str, girder: Girder, case: SectionCase, selection: Selection) -> int | None:
        if family == "elu":
            return Ultimate(girder, loading(self, girder, case, bool(self.travees_inegales)), selection).run()
        service = Service(girder, loading(self, girder, case), selection)
        if family == "els":
            service.characteristic()
        else:
            service.frequent()
        return None

    def _breathing(self, note: Note, girders: tuple[Girder, Girder]) -> None:
        girder, context = girders[0], girders[0].context
        if self.meets_simple_breathing:
            self._set_aside_frequent_cases(context)
        else:
            self._check_family(note, girders, "els_frequent")
        if self.portee is None and not self.meets_simple_breathing:
            return
        with note.section(BREATHING):
            if self.portee is None:
                context.assume(
                    self, "portee", "La respiration de l'âme est vérifiée pour la portée la plus défavorable."
                )
                span = note.given("L", SHORTEST_SPAN, "Portée de la travée", source="Valeur la plus défavorable")
            else:
                span = context.datum("L", self, "portee", "Portée de la travée")
            simple_breathing(girder, span, ALL_CHECKS, bool(self.els_frequent))

    def _set_aside_frequent_cases(self, context: Context) -> None:
        if self.els_frequent:
            reason = "L'âme satisfait le critère simple de respiration : le critère précis n'est pas exigé."
            context.unused(self, "els_frequent", reason)
        for case in self.els_frequent:
            for key in case.measures():
                case.has(key)  # Once read, it is no forgotten load.

    def _bare_steel(self, note: Note, girders: tuple[Girder, Girder]) -> None:
        """Whatever the class of the composite section, the steel has carried `M_a` alone."""

        def verify(girder: Girder, case: SectionCase, selection: Selection) -> None:
            Bare(girder, steel_moment(self, girder, case), None, selection, "a").run()

        cases = [
            case.model_copy(update={"nom": f"{case.nom}, charpente seule"}) for case in self.elu if case.has("M_a")
        ]
        if cases:
            check_cases(note, girders, girders[1].sheet, cases, verify, "Taux de la charpente seule")

    def _settle_by_resistance(self, context: Context, silent: Girder) -> None:
        """The limit of 0.9 bears on a plastic sagging moment, and shrinkage on the stresses of an uncracked section."""

        def bending(case: SectionCase, spans_are_unequal: bool) -> Outcomes:
            selection = Selection(frozenset({BENDING, INTERACTION}))
            return swept(silent.sheet, Ultimate(silent, loading(self, silent, case, spans_are_unequal), selection).run)[
                0
            ]

        limited: list[Verdict] = []
        elastic = list(self.els)
        if not self.meets_simple_breathing:
            elastic += self.els_frequent
        for case in self.elu:
            if max(self.moments(case)) < 0:
                continue
            outcomes = bending(case, True)
            if BENDING not in outcomes:  # Elastic checks are named after a fibre.
                elastic.append(case)
            elif self.moments(case)[0] >= 0 and outcomes[BENDING].ratio is not None:
                limited += [outcome.verdict for outcome in outcomes.values()]
        self._settle_unequal_spans(context, limited)
        if any(self.moments(case)[1] >= 0 for case in elastic):
            context.settle(SHRINKAGE.open("Ses contraintes isostatiques ne sont pas ajoutées à celles des moments."))

    def _settle_unequal_spans(self, context: Context, verdicts: Sequence[Verdict]) -> None:
        """`verdicts` are those of the plastic sagging checks, under the limit."""
        if not verdicts:
            context.unused(self, "travees_inegales", "Aucun cas n'est vérifié sur un moment plastique positif.")
        elif self.travees_inegales:
            context.settle(UNEQUAL_SPANS.included("Elle est appliquée au moment résistant."))
        elif self.travees_inegales is not None:
            context.settle(UNEQUAL_SPANS.not_applicable("L'auteur de la note l'écarte : travees_inegales = false."))
        elif all(verdict is Verdict.PASSED for verdict in verdicts):
            sentence = (
                "Le moment positif n'est pas limité à 0,9 fois le moment plastique ; il respecterait cette limite."
            )
            context.assume(self, "travees_inegales", sentence)
        else:
            reason = (
                "Cette limite est dépassée. Elle s'impose si un appui voisin est de classe 3 ou 4, entre deux portées "
                "de rapport inférieur à 0,6 : donnez travees_inegales = true ou false."
            )
            context.settle(UNEQUAL_SPANS.open(reason))

    def _account_for_creep(self, context: Context) -> None:
        """`M_L` is a part of `M`: where no stress needs it, no load is forgotten."""
        reason = "Cette part de M ne se distingue du reste que dans les contraintes d'une section à dalle comprimée."
        for case in self.all_cases:
            # Reading it spares the other rows of its table the same remark.
            if case.is_watched and not case.was_read("M_L") and case.peek("M_L") is not None:
                case.has("M_L")
                context.unused(case, "M_L", reason)
