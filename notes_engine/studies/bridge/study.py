"""The study "pont-mixte": one girder of a continuous composite road bridge."""

from collections.abc import Sequence
from functools import partial
from itertools import groupby, pairwise

import numpy as np

from notes_engine.checks.composite import programme as composite
from notes_engine.checks.composite.bare import Bare
from notes_engine.checks.composite.service import PRECISE_BREATHING, Service, meets_simple_breathing, simple_breathing
from notes_engine.checks.composite.ultimate import Ultimate
from notes_engine.codes.en1990 import bridge_combinations
from notes_engine.codes.en1990.bridge_combinations import PERMANENT, VARIABLE, Factors
from notes_engine.drawings import charts, elevation
from notes_engine.drawings.charts import Curve
from notes_engine.framework import cases as checking
from notes_engine.framework.cases import Selection
from notes_engine.framework.combinations import Rule
from notes_engine.framework.combining import tabulate_rules
from notes_engine.framework.context import Context
from notes_engine.framework.sweep import Outcomes
from notes_engine.note.note import Note
from notes_engine.note.programme import Point
from notes_engine.note.tables import Column
from notes_engine.parts.composite.girder import Girder
from notes_engine.parts.materials.properties import (
    ConcreteProperties,
)
from notes_engine.quantities.display import quantity_text
from notes_engine.quantities.numbers import significant
from notes_engine.quantities.registry import si, u
from notes_engine.studies.bridge import given, programme, tables, widths
from notes_engine.studies.bridge.analysis import Analysis
from notes_engine.studies.bridge.cases import (
    CHARACTERISTIC,
    CONSTRUCTION,
    FREQUENT,
    ULTIMATE,
    BridgeCase,
    cracked_elements,
    loading,
    situations,
    uncracked_slab_stresses,
)
from notes_engine.studies.bridge.figures import Envelopes
from notes_engine.studies.bridge.keys import BridgeKeys, Loads
from notes_engine.studies.bridge.layout import Layout, Mask, slab_weight, steel_weight
from notes_engine.studies.bridge.reactions import Reactions
from notes_engine.studies.bridge.search import Search

_LOAD_SYMBOLS = {
    "contreventement": "g_e",
    "superstructures_max": "g_s_max",
    "superstructures_min": "g_s_min",
    "udl": "q_UDL",
    "essieu": "Q_TS",
    "trottoir": "q_f",
    "trottoir_combinaison": "q_fc",
    "gradient_positif": "Delta_T_pos",
    "gradient_negatif": "Delta_T_neg",
    "retrait": "epsilon_cs",
    "tassement": "d_set",
}
_LOAD_LABELS = {
    "trottoir": "Charge de trottoir",
    "trottoir_combinaison": "Charge de trottoir combinée avec le trafic",
    "gradient_negatif": "Écart linéaire de température, dessous plus chaud",
}
"""Where the key's description is a help text."""


def _verify(
    layout: Layout, girder: Girder, spans: Sequence[float], case: BridgeCase, selection: Selection
) -> int | None:
    if case.family == ULTIMATE:
        return Ultimate(girder, loading(layout, girder, case), selection).run()
    if case.family == CONSTRUCTION:
        weights = loading(layout, girder, case)
        assert weights.V_Ed
        Bare(girder, weights.M_Ed, weights.V_Ed, selection).run()
        return None
    if case.family == CHARACTERISTIC:
        Service(girder, loading(layout, girder, case), selection).characteristic()
        return None
    span = spans[layout.zones[case.station.element].span]
    simple_breathing(girder, span, selection, has_frequent_cases=True)
    if selection.includes(PRECISE_BREATHING) and not meets_simple_breathing(girder.section.ame, span):
        Service(girder, loading(layout, girder, case), selection).frequent()
    return None


def swept(layout: Layout, case: BridgeCase, selection: Selection) -> Outcomes:
    verify = partial(_verify, layout, layout.checked[case.station.element], layout.widths.spans, case, selection)
    return checking.swept(layout.context.sheet, verify)[0]


def _heading(layout: Layout, girder: Girder) -> str:
    heading = f"Section « {girder.section.key().removeprefix('sections.')} »"
    rank = [other for other in dict.fromkeys(layout.checked) if other.section is girder.section].index(girder)
    return f"{heading}, largeur participante n° {rank + 1}" if rank else heading


def _zones(layout: Layout, chosen: Mask) -> list[tuple[float, float]]:
    runs = (list(run) for is_chosen, run in groupby(range(len(chosen)), chosen.__getitem__) if is_chosen)
    return [(float(layout.nodes[run[0]]), float(layout.nodes[run[-1] + 1])) for run in runs]


def _extent(layout: Layout, girder: Girder) -> str:
    zones = _zones(layout, np.array([other is girder for other in layout.checked]))
    places = ", ".join(
        f"de {significant(round(a, 2), 5).text} à {significant(round(b, 2), 5).text} m" for a, b in zones
    )
    return (
        f"Cette section est vérifiée avec une largeur participante de {quantity_text(si(girder.b_eff) * u.m)} {places}. "
        "La coupe montre toute la dalle portée par la poutre."
    )


class BridgeStudy(BridgeKeys):
    """Poutre continue d'un pont routier mixte"""

    def programme(self, context: Context) -> list[Point]:
        return programme.points(self)

    def calculate(self, note: Note, context: Context) -> None:
        layout = Layout(context.silent(), self)
        with note.section("Géométrie et actions"):
            told_widths = widths.Widths(context, self)
            self._describe(note, context, layout)
        self._account(context)
        with note.section(widths.HEADING):
            note.method("pont-largeurs")
            b_eff = [told_widths.at(section, zone) for section, zone in zip(layout.sections, layout.zones, strict=True)]
        analysis = self._analyse(note, context, layout)
        families = self._rules(note, context, analysis)
        cases, outcomes = Search(analysis, situations(analysis, families), partial(swept, layout)).run()
        self._account_for_hogging(context, layout, cases)
        with note.section("Enveloppes"):
            Envelopes(note, layout, cases, outcomes).draw()
            tables.ratios(note, layout, cases, outcomes)
            tables.load_factors(note, cases, outcomes)
            tables.envelopes(note, layout, cases)
        with note.section("Réactions d'appui"):
            Reactions(analysis, families).tell(note, context)
        governing = checking.governing(outcomes)
        for silent_girder in dict.fromkeys(layout.checked[cases[row].station.element] for row in governing):
            with note.section(_heading(layout, silent_girder)):
                with note.under("Données"):
                    note.text(_extent(layout, silent_girder))
                    width = b_eff[layout.checked.index(silent_girder)]
                    girder = Girder(context, silent_girder.section, width, told_widths.given_b_0)
                for row, titles in governing.items():
                    if layout.checked[cases[row].station.element] is silent_girder:
                        verify = partial(_verify, layout, girder, told_widths.spans, cases[row])
                        checking.tell_case(note, cases[row].name, {t: outcomes[row][t] for t in titles}, verify)

    def _account(self, context: Context) -> None:
        """Names the keys that change nothing on this bridge, and what stands for an omitted order of pouring."""
        loads = self.charges
        if not loads.poids_propre:
            reason = "Sans « poids_propre », les poids sont ceux de « effets »."
            context.unused(loads, "contreventement", reason)
            context.unused(self, "betonnage", reason)
        else:
            if "contreventement" not in loads.model_fields_set:
                context.assume(loads, "contreventement", "Le poids des entretoises et des raidisseurs est négligé.")
            if not self.betonnage:
                sentence = "La dalle est coulée en une fois, sur toute la longueur et sans étai."
                context.assume(self, "betonnage", sentence)
        for section in self.sections:
            composite.account_for_restraints(context, section)
        if not loads.retrait:
            context.unused(self, "fluage_retrait", "Aucun retrait n'est appliqué.")
        if len(self.spans) == 1:
            for key in ("gradient_positif", "gradient_negatif", "tassement"):
                context.unused(loads, key, programme.ISOSTATIC)

    def _account_for_hogging(self, context: Context, layout: Layout, cases: Sequence[BridgeCase]) -> None:
        """A single span may hog under given effects, and only its cases can tell."""
        hogging = [case for case in cases if case.family != CONSTRUCTION and case.is_hogging]
        stretched = {id(layout.sections[case.station.element]) for case in hogging}
        for section in self.sections:
            composite.account_for_bars(context, section, is_hogging=id(section) in stretched)
        if hogging and len(self.spans) == 1:
            context.settle(composite.lateral_buckling(is_hogging=True, is_unpropped=True))
            context.settle(composite.CRACKING_OPEN)

    def _describe(self, note: Note, context: Context, layout: Layout) -> None:
        firsts = [layout.segments.index(rank) for rank in range(len(self.troncons))]
        line_load = u.kN / u.m
        columns = [
            Column("Tronçon", [str(rank + 1) for rank in range(len(firsts))]),
            Column("Section", [segment.section.key().removeprefix("sections.") for segment in self.troncons]),
            Column("Début", self.joints[:-1], unit=u.m),
            Column("Fin", self.joints[1:], unit=u.m),
        ]
        if self.charges.poids_propre:
            columns.append(
                Column("Poids de la poutre", [steel_weight(layout.analysed[k]) / 1e3 for k in firsts], unit=line_load)
            )
            columns.append(
                Column("Poids de la dalle", [slab_weight(layout.sections[k]) / 1e3 for k in firsts], unit=line_load)
            )
        note.table("Tronçons de la poutre", columns)
        if self.betonnage:
            ends = [
                Column(label, [si(getattr(pour, key)) for pour in self.betonnage], key=self.key("betonnage"), unit=u.m)
                for key, label in (("debut", "Début"), ("fin", "Fin"))
            ]
            note.table("Ordre de bétonnage", [Column("Plot", [str(k + 1) for k in range(len(self.betonnage))]), *ends])
        for key, symbol in _LOAD_SYMBOLS.items():
            if getattr(self.charges, key):
                label = _LOAD_LABELS.get(key) or str(Loads.model_fields[key].description)
                context.datum(symbol, self.charges, key, label)
        for key, symbol in (("fluage", "phi_L"), ("fluage_retrait", "phi_S")):
            if getattr(self, key) is not None:
                context.datum(symbol, self, key, str(BridgeKeys.model_fields[key].description))
        if self.effets:
            given.tell(note, context, self)

    def _analyse(self, note: Note, context: Context, layout: Layout) -> Analysis:
        stresses = uncracked_slab_stresses(Analysis(layout, np.zeros(len(layout.middles), bool)))
        factor = context.parameter("k_fissuration")
        cracked = cracked_elements(layout, stresses, factor)
        zones, supports = _zones(layout, cracked), self.supports
        limits = [
            -factor * si(ConcreteProperties(context, layout.sections[station.element].beton).f_ctm) / 1e6
            for station in layout.stations
        ]
        curves = [
            Curve("Contrainte minimale", [stress / 1e6 for stress in stresses]),
            Curve("Seuil de fissuration", limits, is_limit=True),
        ]
        with note.section("Analyse globale"):
            note.method("pont-analyse")
            x = [station.x for station in layout.stations]
            note.drawing(
                "Analyse non fissurée : contrainte sur le dessus de la dalle",
                lambda: charts.along(x, curves, "Contrainte (MPa)", supports),
            )
            note.drawing(
                "Élévation : tronçons numérotés et, en foncé, zones fissurées (cotes en m)",
                lambda: elevation.girder(supports, list(pairwise(self.joints)), zones),
            )
            if zones:
                starts, ends = zip(*zones, strict=True)
                note.table(
                    "Zones fissurées", [Column("Début", starts, "x_1", unit=u.m), Column("Fin", ends, "x_2", unit=u.m)]
                )
            else:
                note.text("Le seuil n'est atteint nulle part : l'analyse non fissurée est conservée.")
            tables.stiffness(note, layout)
        return Analysis(layout, cracked)

    def _rules(self, note: Note, context: Context, analysis: Analysis) -> dict[str, list[Rule]]:
        settlement = context.parameter("gamma_G_set") if analysis.exists("D") else 0.0
        G_sup, G_inf, traffic, other = map(
            context.parameter, ("gamma_G_sup", "gamma_G_inf", "gamma_Q_trafic", "gamma_Q")
        )
        gamma = Factors(G_sup, G_inf, settlement, traffic, other)
        families = {
            ULTIMATE: bridge_combinations.ultimate(analysis.exists, gamma),
            CHARACTERISTIC: bridge_combinations.characteristic(analysis.exists),
            FREQUENT: bridge_combinations.frequent(analysis.exists),
            CONSTRUCTION: bridge_combinations.construction(gamma),
        }
        with note.section("Combinaisons"):
            note.method("pont-combinaisons")
            note.method("pont-construction")
            note.text(
                " ; ".join(f"{key} : {name}" for key, name in (PERMANENT | VARIABLE).items() if analysis.exists(key))
                + "."
            )
            tabulate_rules(note, families, analysis.exists)
        return families
