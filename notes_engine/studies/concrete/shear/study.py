"""The study "effort-tranchant": a reinforced or prestressed web to Eurocode 2, at one section or along a beam."""

import math
from collections import defaultdict

from notes_engine.codes import topics
from notes_engine.drawings import charts
from notes_engine.drawings import concrete_web as drawings
from notes_engine.drawings.charts import Curve
from notes_engine.errors import OutOfScope
from notes_engine.framework import forces
from notes_engine.framework.cases import Selection, check_cases
from notes_engine.framework.context import Context
from notes_engine.framework.study import Study
from notes_engine.note import programme
from notes_engine.note.note import Note
from notes_engine.quantities.registry import si, si_factor, u
from notes_engine.studies.concrete.shear import doubts, flanges, remarks
from notes_engine.studies.concrete.shear import programme as concrete_programme
from notes_engine.studies.concrete.shear.checks import Ultimate
from notes_engine.studies.concrete.shear.keys import Point, ShearKeys
from notes_engine.studies.concrete.shear.levels import Service, web_cracking
from notes_engine.studies.concrete.shear.web import DATA, Web


class ConcreteShearStudy(ShearKeys):
    """Effort tranchant d'une poutre en béton armé ou précontraint"""

    def programme(self, context: Context) -> list[programme.Point]:
        return list(concrete_programme.programme(self, context.annex.set_name))

    def justifies(self, other: Study, key: str) -> bool:
        """One limit state of the same web, at all the abscissae of `other`."""
        states = {topics.SHEAR.key: ("elu", "els"), concrete_programme.WEB_CRACKING.key: ("els", "elu")}
        if key not in states or not isinstance(other, ConcreteShearStudy) or not self.section:
            return False
        if self.section is not other.section:
            return False
        if self.beton.strength != other.beton.strength or si(self.b_w) > si(other.b_w):
            return False
        own, needed = _abscissae(self.peek(states[key][0])), _abscissae(other.peek(states[key][1]))
        return None not in needed and needed <= own

    def calculate(self, note: Note, context: Context) -> None:
        context.conventions("tranchant-conventions")
        remarks.of_keys(context, self)
        with note.under(DATA):
            if any(point.is_prestressed or point.N_s is not None for point in (*self.elu, *self.els)):
                note.drawing("Signes des angles d'un câble et des hourdis (effet Résal)", drawings.resal_signs)
            webs = Web(context, self), Web(context.silent(), self)
        for key, state in (("elu", "à l'ELU"), ("els", "à l'ELS")):
            if len(points := getattr(self, key)) > 1 or (points and points[0].reading):
                with note.under("Sollicitations"):
                    forces.tabulate(note, points, self.key(key), f"Sollicitations {state}")
        if self.elu:
            cases = self._ultimate(note, webs)
            remarks.of_results(context, self, cases)
            doubts.at_ultimate(context, self, cases)
            self._plot(note, context, cases)
        if self.els:
            check_cases(note, webs, webs[1].sheet, self.els, web_cracking, "Taux de travail à l'ELS")
            in_service = [Service(webs[1], point) for point in self.els]
            doubts.in_service(context, self, in_service)
            if not self.elu:
                remarks.of_widths(context, self, in_service)

    def _ultimate(self, note: Note, webs: tuple[Web, Web]) -> list[Ultimate]:
        """Gives each case as it was computed silently, under its own forces."""
        cases: list[Ultimate] = []
        junctions = flanges.place(webs[1])

        def verify(web: Web, point: Point, selection: Selection) -> None:
            (checks := Ultimate(web, point, selection, junctions)).run()
            if web.context.is_silent and not point.is_trial:
                cases.append(checks)

        check_cases(note, webs, webs[1].sheet, self.elu, verify, "Taux de travail à l'ELU")
        return cases

    @staticmethod
    def _plot(note: Note, context: Context, cases: list[Ultimate]) -> None:
        curves: dict[str, dict[float, list[float]]] = defaultdict(lambda: defaultdict(list))
        for case in cases:
            if case.point.x is not None:
                for label, size in _plotted(case).items():
                    curves[label][si(case.point.x)].append(size)
        x, scale = sorted(curves[_DEMAND]), si_factor(u(context.system.force).units)
        if len(x) < 2:
            return
        shown = [
            Curve(
                label,
                [(max if label == _DEMAND else min)(sizes[at] or [math.nan]) / scale for at in x],
                label != _DEMAND,
            )
            for label, sizes in curves.items()
        ]
        with note.section("Effort tranchant le long de la poutre"):
            note.drawing(
                "Effort tranchant de calcul et résistances",
                lambda: charts.along(x, shown, f"Effort tranchant ({context.system.force})"),
            )


_DEMAND = "Effort de calcul, en valeur absolue"


def _abscissae(points: list[Point]) -> set[float | None]:
    return {None if point.x is None else round(si(point.x), 3) for point in points}


def _plotted(checks: Ultimate) -> dict[str, float]:
    sizes = {_DEMAND: abs(checks.V_Ed)}
    try:
        sizes |= {"Béton seul": checks.V_Rd_c, "Bielles": checks.crushing()}
        return sizes | ({"Cadres": checks.V_Rd_s} if checks.keys.cadres else {})
    except OutOfScope:
        return sizes
