"""The tension along a cable, in two tables and a figure, and one of their rows worked in full."""

from collections.abc import Mapping, Sequence

import numpy as np

from notes_engine.drawings import charts
from notes_engine.note.blocks import Grid, Picture
from notes_engine.note.note import Note
from notes_engine.note.tables import Column
from notes_engine.quantities import kinds
from notes_engine.quantities.registry import si, u
from notes_engine.studies.prestress.cable.keys import MM, CableKeys
from notes_engine.studies.prestress.cable.losses import AT_POINT, Losses

Rows = Sequence[Mapping[str, float]]
_DATES = Grid("", "Date", ("Âge du béton", "Durée, fraction des pertes différées acquise, et tension"))


def work_point(note: Note, losses: Losses) -> None:
    keys = losses.keys
    losses.context.found("x", keys.detailed_abscissa, kinds.LENGTH, "Abscisse du point", "Point choisi")
    values = losses.at(keys.detailed_abscissa)
    for rank, date in enumerate(keys.dates, 1):
        with note.cell(_DATES, str(rank), _DATES.columns[0]):
            t = note.given("t", date, "Âge du béton", key=keys.key(f"dates[{rank}]"), unit=u.day)
        with note.cell(_DATES, str(rank), _DATES.columns[1]):
            losses.dated(values, t)


def _tabulated_abscissae(keys: CableKeys) -> list[float]:
    """The two halves of a symmetric cable differ if it is jacked at one end only."""
    xs = keys.abscissae
    if keys.symetrique and keys.ancrages_actifs != "deux":
        return [*xs, *(sum(keys.path.ends) - x for x in reversed(xs[:-1]))]
    return xs


def _stresses(rows: Rows, *names: str) -> list[Column]:
    return [Column("", [row[name] / 1e6 for row in rows], name, unit=u.MPa) for name in names]


def _force(keys: CableKeys, rows: Rows, name: str, stress: str) -> Column:
    return Column("", [row[stress] * keys.nombre * si(keys.aire) / 1e6 for row in rows], name, unit=u.MN)


def _instantaneous(note: Note, keys: CableKeys, x: Column, rows: Rows) -> list[Column]:
    level = Column("", [keys.level(at) for at in x.values], "z_p", unit=u.m, decimals=4)
    first, *concrete, level = note.merged_table(
        "Cote du câble et contraintes du béton", [x, *_stresses(rows, *AT_POINT), level]
    )
    layers: list[Column] = []
    if keys.nappes:
        by_layer = enumerate(zip(*map(keys.layer_levels, x.values), strict=True), 1)
        layers = [Column("", list(levels), f"z_nappe_{rank}", unit=u.m, decimals=4) for rank, levels in by_layer]
        layers = note.merged_table("Cote des nappes", [x, *layers])[1:]
    losses = [
        *_stresses(rows, "sigma_f", "sigma_g", "Delta_sigma_e", "sigma_pi"),
        _force(keys, rows, "P_i", "sigma_pi"),
    ]
    return [first, level, *layers, *concrete, *note.merged_table("Pertes instantanées", [x, *losses])[1:]]


def _deferred(silent: Losses, x: Column, rows: Rows) -> list[Column]:
    names = "Delta_sigma_fl", "Delta_sigma_rho", "Delta_sigma_d", "sigma_pm", "sigma_p1", "sigma_p2"
    columns = [x, *_stresses(rows, *names), _force(silent.keys, rows, "P_m", "sigma_pm")]
    for date in silent.keys.dates:
        label = f"À {si(date) / si(1 * u.day):g} j".replace(".", ",")
        columns.append(Column(label, [silent.dated(row, si(date)) / 1e6 for row in rows], "sigma_pj", unit=u.MPa))
    return columns


def _chart(silent: Losses) -> Picture:
    xs = np.linspace(*silent.keys.path.ends, 121).tolist()
    rows = [silent.at(x) for x in xs]
    sizes = {name: [row[name] / 1e6 for row in rows] for name in ("sigma_f", "sigma_g", "sigma_pi", "sigma_pm")}
    curves = [
        charts.Curve("Après frottement", sizes["sigma_f"]),
        charts.Curve("Après recul", sizes["sigma_g"], peaks="none"),
        charts.Curve("Initiale", sizes["sigma_pi"], peaks="both"),
        charts.Curve("Finale", sizes["sigma_pm"], peaks="both"),
    ]
    return charts.along(xs, curves, "Tension (MPa)", height=30)


def tabulate(note: Note, silent: Losses) -> None:
    keys = silent.keys
    xs = _tabulated_abscissae(keys)
    x, rows = Column("", xs, "x", unit=u.m), [silent.at(at) for at in xs]
    worked = next((rank for rank, at in enumerate(xs) if abs(at - keys.detailed_abscissa) < MM), None)
    note.table("Cotes, compression du béton au câble et pertes instantanées", _instantaneous(note, keys, x, rows))
    note.table("Pertes différées", _deferred(silent, x, rows), marked=worked)
    note.drawing("Tension le long du câble", lambda: _chart(silent))
