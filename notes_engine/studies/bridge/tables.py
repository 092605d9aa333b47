"""The tables of a bridge's global analysis and of its envelopes."""

import math
from collections.abc import Sequence

from notes_engine.checks.composite.bare import BARE
from notes_engine.framework import cases as checking
from notes_engine.framework.sweep import Outcomes
from notes_engine.note.note import Note
from notes_engine.note.tables import Column
from notes_engine.quantities.registry import u
from notes_engine.studies.bridge.cases import CHARACTERISTIC, ULTIMATE, BridgeCase
from notes_engine.studies.bridge.layout import Layout, Station

_UNITS = {"M": u.MN * u.m, "V": u.MN}


def stiffness(note: Note, layout: Layout) -> None:
    girders, loads = list(dict.fromkeys(layout.analysed)), layout.bridge.charges
    imposed = {"S": loads.retrait, "D": loads.tassement}
    creeps = [None, layout.creeps["L"], *(layout.creeps[tag] for tag, size in imposed.items() if size)]
    names = Column("Section", [girder.section.key().removeprefix("sections.") for girder in girders])
    modular = [names]
    inertias = [
        names,
        Column("", [girder.b_eff for girder in girders], "b_eff", unit=u.m),
        Column("Charpente", [girder.steel.I for girder in girders], "I_a", unit=u.m**4),
        Column("Fissurée", [girder.cracked.I for girder in girders], "I_fis", unit=u.m**4),
    ]
    for creep in creeps:
        label, tag = (creep.name.split()[-1].capitalize(), creep.tag) if creep else ("Court terme", "0")
        sections = [girder.uncracked(creep) for girder in girders]
        modular.append(Column(label, [n for _, n in sections], f"n_{tag}", unit=u.dimensionless))
        inertias.append(Column(label, [section.I for section, _ in sections], f"I_{tag}", unit=u.m**4))
    note.table("Coefficients d'équivalence de l'analyse globale", modular)
    note.table("Inerties de l'analyse globale", inertias)


def ratios(note: Note, layout: Layout, cases: Sequence[BridgeCase], outcomes: Sequence[Outcomes]) -> None:
    by_segment: list[Outcomes] = [{} for _ in layout.bridge.troncons]
    for case, checks in zip(cases, outcomes, strict=True):
        checking.keep_worst(by_segment[layout.segments[case.station.element]], checks)
    names = Column("Tronçon", [str(rank + 1) for rank in range(len(by_segment))])
    for is_bare, when in ((False, ""), (True, ", en construction")):
        own = [{k: v for k, v in worst.items() if k.startswith(BARE) == is_bare} for worst in by_segment]
        checking.tabulate(note, f"Plus grand taux de travail de chaque tronçon{when}", [names], own)


def load_factors(note: Note, cases: Sequence[BridgeCase], outcomes: Sequence[Outcomes]) -> None:
    """The case that sets a factor need not govern any check, so that the note may show its forces nowhere else."""
    factors = {title: outcome.factor for checks in outcomes for title, outcome in checks.items() if outcome.factor}
    factors = {title: factor for title, factor in factors.items() if math.isfinite(factor.size)}
    if not factors:
        return
    first = [next(case for case in cases if case.name == factor.case) for factor in factors.values()]
    columns = [Column("Vérification", list(factors)), Column("Cas", [case.name for case in first])]
    for force, unit in _UNITS.items():
        columns.append(Column("", [getattr(case, force) / 1e6 for case in first], f"{force}_cas", unit=unit))
    columns.append(Column("Facteur", [factor.size for factor in factors.values()], unit=u.dimensionless))
    note.table("Cas dont les efforts, multipliés par le plus petit facteur, portent chaque critère à 1", columns)


def _side(layout: Layout, station: Station) -> str:
    """V jumps at a pier."""
    if station.x not in layout.bridge.supports[1:-1]:
        return ""
    return "gauche" if station.end else "droite"


def envelopes(note: Note, layout: Layout, cases: Sequence[BridgeCase]) -> None:
    shown = [s for s in layout.stations if (s.x in layout.bridge.supports if s.end else s.element % 4 == 0)]
    columns = [Column("", [station.x for station in shown], "x", unit=u.m)]
    if any(sides := [_side(layout, station) for station in shown]):
        columns.append(Column("Côté", sides))
    for family, tag in ((ULTIMATE, "ELU"), (CHARACTERISTIC, "ELS")):
        for force, unit in _UNITS.items():
            sizes = [[getattr(c, force) for c in cases if c.station is s and c.family == family] for s in shown]
            columns += [
                Column("", [pick(x) / 1e6 for x in sizes], f"{force}_{pick.__name__}_{tag}", unit=unit)
                for pick in (max, min)
            ]
    note.text("Le tableau suivant ne retient qu'une section sur quatre : un extrême peut tomber entre deux lignes.")
    note.table("Enveloppes des sollicitations", columns)
