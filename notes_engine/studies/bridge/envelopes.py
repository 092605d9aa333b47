"""The chapter of the envelopes: forces and ratios all along the girder."""

import math

from notes_engine.checks.composite.bare import BARE
from notes_engine.framework import cases as checking
from notes_engine.framework.sweep import Outcomes
from notes_engine.note.note import Note
from notes_engine.note.tables import Column
from notes_engine.quantities.registry import u
from notes_engine.studies.bridge.figures import draw_envelopes
from notes_engine.studies.bridge.layout import Layout, Station
from notes_engine.studies.bridge.names import CHARACTERISTIC, ULTIMATE, support_names
from notes_engine.studies.bridge.search import Survey

_UNITS = {"M": u.MN * u.m, "V": u.MN}


def _tabulate_ratios(note: Note, layout: Layout, survey: Survey) -> None:
    by_segment: list[Outcomes] = [{} for _ in layout.bridge.troncons]
    for case, checks in survey:
        checking.keep_worst(by_segment[layout.segments[case.station.element]], checks)
    names = Column("Tronçon", [str(rank + 1) for rank in range(len(by_segment))])
    for is_bare, when in ((False, ""), (True, ", en construction")):
        own = [{k: v for k, v in worst.items() if k.startswith(BARE) == is_bare} for worst in by_segment]
        checking.tabulate(note, f"Plus grand taux de travail de chaque tronçon{when}", [names], own)


def _tabulate_load_factors(note: Note, survey: Survey) -> None:
    """The case that sets a factor need not govern any check, so that the note may show its forces nowhere else."""
    factors = {title: o.factor for checks in survey.outcomes for title, o in checks.items() if o.factor}
    factors = {title: factor for title, factor in factors.items() if math.isfinite(factor.size)}
    if not factors:
        return
    first = [next(case for case in survey.cases if case.name == factor.case) for factor in factors.values()]
    columns = [Column("Vérification", list(factors)), Column("Cas", [case.name for case in first])]
    for force, unit in _UNITS.items():
        columns.append(Column("", [getattr(case, force) / 1e6 for case in first], f"{force}_cas", unit=unit))
    columns.append(Column("Facteur", [factor.size for factor in factors.values()], unit=u.dimensionless))
    note.table("Cas dont les efforts, multipliés par le plus petit facteur, portent chaque critère à 1", columns)


def _support(layout: Layout, station: Station) -> str:
    """With its side on a pier, where V jumps."""
    supports = layout.bridge.supports
    if station.x not in supports:
        return ""
    name = support_names(layout.bridge)[supports.index(station.x)]
    if station.x in (supports[0], supports[-1]):
        return name
    return f"{name}, gauche" if station.end else f"{name}, droite"


def _tabulate_forces(note: Note, layout: Layout, survey: Survey) -> None:
    shown = [s for s in layout.stations if (s.x in layout.bridge.supports if s.end else s.element % 4 == 0)]
    columns = [
        Column("", [station.x for station in shown], "x", unit=u.m),
        Column("Appui", [_support(layout, station) for station in shown]),
    ]
    for family, tag in ((ULTIMATE, "ELU"), (CHARACTERISTIC, "ELS")):
        cases = [[c for c in survey.cases if c.station is station and c.family == family] for station in shown]
        for force, unit in _UNITS.items():
            for bound, pick in (("max", max), ("min", min)):
                sizes = [pick(getattr(case, force) for case in own) / 1e6 for own in cases]
                columns.append(Column("", sizes, f"{force}_{bound}_{tag}", unit=unit))
    caption = "Enveloppes des sollicitations"
    note.table(f"{caption}, une section sur quatre : un extrême peut tomber entre deux lignes", columns, key=caption)


def show_envelopes(note: Note, layout: Layout, survey: Survey) -> None:
    with note.section("Enveloppes"):
        draw_envelopes(note, layout, survey)
        _tabulate_ratios(note, layout, survey)
        _tabulate_load_factors(note, survey)
        _tabulate_forces(note, layout, survey)
