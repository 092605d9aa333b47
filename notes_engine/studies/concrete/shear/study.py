"""The study "effort-tranchant": a reinforced or prestressed web to Eurocode 2, at one section or along a beam."""

from typing import ClassVar

from notes_engine.codes import topics
from notes_engine.framework import forces
from notes_engine.framework.cases import Selection, check_cases
from notes_engine.framework.context import Context
from notes_engine.framework.study import Study
from notes_engine.note.note import Note
from notes_engine.note.programme import Point
from notes_engine.quantities.registry import si
from notes_engine.studies.concrete.shear import doubts, figures, flanges, programme, remarks
from notes_engine.studies.concrete.shear.headings import DATA, OUTLINE, SERVICE_RATIOS, ULTIMATE_RATIOS
from notes_engine.studies.concrete.shear.keys import ShearKeys, Station
from notes_engine.studies.concrete.shear.service import Service
from notes_engine.studies.concrete.shear.ultimate import Ultimate
from notes_engine.studies.concrete.shear.web import FORCES_RANK, Web


class ConcreteShearStudy(ShearKeys):
    """Effort tranchant d'une poutre en béton armé ou précontraint"""

    outline: ClassVar[tuple[str, ...]] = OUTLINE

    def programme(self, context: Context) -> list[Point]:
        return list(programme.programme(self, context.annex.set_name))

    def justifies(self, other: Study, key: str) -> bool:
        """One limit state of the same web, at all the abscissae of `other`."""
        states = {topics.SHEAR.key: ("elu", "els"), programme.WEB_CRACKING.key: ("els", "elu")}
        if key not in states or not isinstance(other, ConcreteShearStudy) or not self.section:
            return False
        if self.section is not other.section:
            return False
        if self.beton.strength != other.beton.strength or si(self.b_w) > si(other.b_w):
            return False
        own, needed = _abscissae(self.peek(states[key][0])), _abscissae(other.peek(states[key][1]))
        return None not in needed and needed <= own

    def calculate(self, note: Note, context: Context) -> None:
        stated, silent = Web(context, self), Web(context.silent(), self)
        _state_conventions(note, context, self)
        _describe(note, stated)
        _tabulate_forces(note, self)
        if self.elu:
            _check_ultimate(note, stated, silent)
        if self.els:
            _check_service(note, stated, silent)


def _state_conventions(note: Note, context: Context, keys: ShearKeys) -> None:
    context.conventions("tranchant-conventions")
    figures.draw_signs(note, context, keys)
    remarks.of_keys(context, keys)


def _describe(note: Note, stated: Web) -> None:
    """The other data are stated if a check needs them."""
    if contour := stated.keys.section:
        figures.draw_section(note, stated, contour)
        _ = stated.section
    _ = stated.b_w, stated.d


def _tabulate_forces(note: Note, keys: ShearKeys) -> None:
    for key, stations, state in (("elu", keys.elu, "à l'ELU"), ("els", keys.els, "à l'ELS")):
        if len(stations) > 1 or (stations and stations[0].reading):
            with note.under(DATA, key="Sollicitations"), note.group("", FORCES_RANK):
                forces.tabulate(note, stations, keys.key(key), f"Sollicitations {state}")


def _check_ultimate(note: Note, stated: Web, silent: Web) -> None:
    context, keys, junctions = stated.context, stated.keys, flanges.place(silent)
    _ = stated.concrete.f_cd  # A lightweight concrete puts the whole study out of scope.
    cases: list[Ultimate] = []

    def verify(web: Web, station: Station, selection: Selection) -> None:
        case = Ultimate.of(web, station, junctions)
        case.check(selection)
        if web is silent and not station.is_trial:
            cases.append(case)

    check_cases(note, (stated, silent), silent.sheet, keys.elu, verify, ULTIMATE_RATIOS)
    remarks.of_results(context, keys, cases)
    doubts.at_ultimate(context, keys, cases)
    figures.draw_shear_diagram(note, cases)


def _check_service(note: Note, stated: Web, silent: Web) -> None:
    context, keys = stated.context, stated.keys

    def verify(web: Web, station: Station, selection: Selection) -> None:
        Service.of(web, station).check(selection)

    check_cases(note, (stated, silent), silent.sheet, keys.els, verify, SERVICE_RATIOS)
    cases = [Service.of(silent, station) for station in keys.els]
    doubts.in_service(context, keys, cases)
    if not keys.elu:
        remarks.of_widths(context, keys, [case.sizes for case in cases])


def _abscissae(stations: list[Station]) -> set[float | None]:
    return {None if station.x is None else round(si(station.x), 3) for station in stations}
