"""A composite section in service: stresses under characteristic combinations, web breathing under frequent ones."""

from functools import cached_property, partial

from notes_engine.codes.en1993 import classification, cross_sections, effective_widths
from notes_engine.codes.en1994 import serviceability as clauses
from notes_engine.framework.cases import Checker, Selection
from notes_engine.framework.sweep import Sweep
from notes_engine.parts.composite.girder import BarLayer, Girder, Plate
from notes_engine.parts.composite.stresses import Loading, Stresses
from notes_engine.parts.materials.properties import (
    BarProperties,
    ConcreteProperties,
)
from notes_engine.parts.steel.plates import Web
from notes_engine.quantities.kinds import Length, Stress
from notes_engine.quantities.registry import at_most, si, u

SERVICE, BREATHING = "ELS", "Respiration de l'âme"
PRECISE_BREATHING = f"{BREATHING}, critère précis"
SHORTEST_SPAN = 20 * u.m
"""The simple criterion is no more severe for a shorter span."""


class Service:
    def __init__(self, girder: Girder, loading: Loading, selection: Selection) -> None:
        self.girder, self.loading, self.calc, self.checker = (
            girder,
            loading,
            girder.sheet.calc,
            Checker(girder.sheet, selection),
        )

    @cached_property
    def _stresses(self) -> Stresses:
        return Stresses(self.girder, self.loading.phases())

    @cached_property
    def _tau(self) -> Stress:
        assert self.loading.V_Ed
        return self.calc(clauses.web_shear, self.loading.V_Ed(), self.girder.web.depth, self.girder.web.width)

    def _steel_limit(self, plate: Plate) -> Stress:
        calculation = clauses.steel_limit.indexed(plate.tag, f"Contrainte limite de {plate.name}")
        gamma = self.girder.context.parameter("gamma_M_ser")
        return self.girder.once(("limit", plate.tag), lambda: self.calc(calculation, plate.f_y, gamma))

    def _limit(self, tag: str, name: str, parameter: str, strength: Stress) -> Stress:
        calculation = clauses.stress_limit.indexed(tag, f"Contrainte limite {name}")
        return self.girder.once(
            ("limit", tag), lambda: self.calc(calculation, self.girder.context.parameter(parameter), strength)
        )

    def _bars(self, layer: BarLayer) -> Stress:
        """At a crack, the bars take more than the fully cracked section gives them."""
        girder, fully_cracked = self.girder, self._stresses.bars(layer)
        haunch = [self.calc(clauses.haunch_area, *girder.haunch)] if girder.haunch else []
        A_ct = self.calc(clauses.stretched_concrete, girder.b_eff, girder.h_c, haunch)
        f_ctm, areas = (
            ConcreteProperties(girder.context, girder.section.beton).f_ctm,
            [bars.area for bars in girder.bars],
        )
        extra = self.calc(clauses.tension_stiffening, f_ctm, areas, A_ct, girder.cracked, girder.steel)
        return self.calc(clauses.stiffened_bar_stress, fully_cracked, extra)

    def characteristic(self) -> None:
        self.checker.attempt(f"{SERVICE}, contraintes", clauses.STEEL, self._characteristic)

    def _characteristic(self) -> None:
        girder, stresses, check = self.girder, self._stresses, self.checker.check
        context, section, web = girder.context, girder.section, girder.web
        made = [
            check(
                f"{SERVICE}, {plate.name[3:]}",
                clauses.STEEL,
                partial(stresses.flange, plate),
                partial(self._steel_limit, plate),
            )
            for plate in (girder.bottom, girder.top)
        ]
        if (layer := stresses.top_bars) and (bars := section.armatures):
            limit = lambda: self._limit("s", "des armatures", "k_3", BarProperties(context, bars).f_sk)  # noqa: E731
            check(f"{SERVICE}, armatures", clauses.CONCRETE, partial(self._bars, layer), limit)
        elif not stresses.is_cracked:
            self._concrete(f"{SERVICE}, béton", stresses)
            if self.checker.selection.includes(title := f"{SERVICE}, béton avant fluage") and (
                early := stresses.before_creep()
            ):
                self._concrete(title, early)
        if self.loading.V_Ed:
            gamma = context.parameter("gamma_M_ser")
            check(
                f"{SERVICE}, cisaillement de l'âme",
                clauses.STEEL,
                lambda: self._tau,
                partial(self.calc, clauses.shear_limit, web.f_y, gamma),
            )
            check(f"{SERVICE}, critère de von Mises", clauses.STEEL, self._von_mises, partial(self._steel_limit, web))
        elif si(web.f_y) < max(si(girder.top.f_y), si(girder.bottom.f_y)):
            check(f"{SERVICE}, âme", clauses.STEEL, stresses.worst_in_web, partial(self._steel_limit, web))
        if made[0]:
            stresses.draw("Contraintes sous la combinaison caractéristique")

    def _concrete(self, title: str, stresses: Stresses) -> None:
        def limit() -> Stress:
            return self._limit(
                "c", "du béton", "k_1", ConcreteProperties(self.girder.context, self.girder.section.beton).f_ck
            )

        if self.checker.selection.includes(title) and si(stresses.concrete()) > 0:
            self.checker.check(title, clauses.CONCRETE, stresses.concrete, limit)

    def _von_mises(self) -> Stress:
        return self.calc(cross_sections.von_mises, self._stresses.worst_in_web(), self._tau)

    def frequent(self) -> None:
        self.checker.check(PRECISE_BREATHING, clauses.BREATHING, self._breathing)

    def _breathing(self) -> float:
        girder, edges = self.girder, self._stresses.web()
        normal, sigma_cr = [max(edges, key=si)] if max(map(si, edges)) > 0 else [], None
        with girder.sheet.under(girder.SHEAR):
            sigma_E, tau_cr = girder.panel.sigma_E, girder.panel.tau_cr
        if normal:
            psi = self.calc(classification.stress_ratio.indexed("resp"), *edges)
            sigma_cr = self.calc(
                clauses.critical_normal_stress, self.calc(effective_widths.internal_factor, psi), sigma_E
            )
        return self.calc(clauses.breathing, normal, sigma_cr, self._tau, tau_cr)


def meets_simple_breathing(web: Web, span: Length) -> bool:
    """Tells nothing. Only a web that does not is held to the precise criterion."""
    return at_most(si(web.hauteur) / si(web.epaisseur), Sweep().calc(clauses.breathing_limit, si(span)))


def simple_breathing(girder: Girder, span: Length, selection: Selection, has_frequent_cases: bool) -> None:
    """A web past the simple limit is judged by the precise criterion instead."""
    checker, title = Checker(girder.sheet, selection), f"{BREATHING}, critère simple"
    if not selection.includes(title):
        return
    slenderness, limit = girder.slenderness(girder.web), girder.sheet.calc(clauses.breathing_limit, span)
    if at_most(slenderness, limit):
        checker.check(title, clauses.BREATHING, lambda: slenderness, lambda: limit)
    elif has_frequent_cases:
        girder.sheet.text("L'âme dépasse l'élancement du critère simple : le critère précis s'applique.")
    else:
        reason = (
            "L'âme dépasse l'élancement du critère simple : donnez des cas « els_frequent » pour le critère précis."
        )
        girder.sheet.out_of_scope(title, reason, clause=clauses.BREATHING)
