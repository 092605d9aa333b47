"""The check of one point in service, and the domain that all such points must lie in."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from notes_engine.codes.bpel import shear as rules
from notes_engine.derivation.plain import plain
from notes_engine.derivation.values import Clause
from notes_engine.drawings import charts
from notes_engine.note.blocks import Grid, Picture
from notes_engine.note.note import Note
from notes_engine.quantities.kinds import Length, Stress
from notes_engine.quantities.numbers import significant
from notes_engine.quantities.registry import si
from notes_engine.studies.prestress.shear.data import Concrete, ShearData
from notes_engine.studies.prestress.shear.levels import Criterion

_BOTH_CRITERIA = Grid(
    "", "Règles", ("Critères de traction ($q_1$) et de compression ($q_2$), et cisaillement admissible",)
)
_IN_TENSION = Grid("", "Règles", ("Critère du béton tendu, et cisaillement admissible",))


@dataclass(frozen=True)
class StressPoint:
    tau: Stress
    sigma_x: Stress
    sigma_t: Stress


def _bpel83_limit(note: Note, point: StressPoint, concrete: Concrete) -> Stress:
    if si(point.sigma_t):
        return note.calc(rules.admissible, concrete.f_c, concrete.f_t, point.sigma_x, point.sigma_t)
    note.alias("sigma_m", point.sigma_x, "Somme des contraintes normales")
    return note.calc(rules.admissible_without_squeeze, concrete.f_c, concrete.f_t, point.sigma_x)


def _ip1_limit(note: Note, point: StressPoint, concrete: Concrete) -> Stress:
    if si(point.sigma_t):
        return note.calc(rules.former_admissible, concrete.f_c, concrete.f_t, point.sigma_x, point.sigma_t)
    return note.calc(rules.former_admissible_without_squeeze, concrete.f_c, concrete.f_t, point.sigma_x)


def _limit(data: ShearData, point: StressPoint, concrete: Concrete) -> tuple[Stress, Clause]:
    note = data.note
    if si(point.sigma_x) < 0 and data.keys.takes_bpel91_in_tension:
        grid, clause = _IN_TENSION, rules.IN_TENSION
        with note.cell(grid, "BPEL 91", grid.columns[0]):
            limit = note.calc(rules.admissible_in_tension, concrete.f_t, point.sigma_t)
    else:
        grid, clause = _BOTH_CRITERIA, rules.SHEAR
        with note.cell(grid, "BPEL 83", grid.columns[0]):
            limit = _bpel83_limit(note, point, concrete)
    if data.keys.courbe_ip1:
        with note.cell(grid, "IP1", grid.columns[0]):
            _ip1_limit(note, point, concrete)
    return limit, clause


def _thickening(data: ShearData, b_n: Length, tau: Stress, limit: Stress) -> Length:
    extra = data.note.calc(rules.thickening, b_n, data.n_a, tau, limit)
    size = significant(100 * si(extra), 3).text
    data.note.text(f"**Les âmes sont trop minces à ce niveau : chacune doit être épaissie de {size}\u00a0cm.**")
    return extra


def check(
    data: ShearData, title: str, point: StressPoint, concrete: Concrete, b_n: Length | None = None
) -> Length | None:
    """With the net thickness of the webs there, gives the thickening of each if one is needed and would help."""
    note, (limit, clause), extra = data.note, _limit(data, point, concrete), None
    if not si(limit) and si(point.sigma_x) < 0:
        reason = (
            f"Une traction de {significant(-si(point.sigma_x) / 1e6, 3).text}\u00a0MPa fissure le béton à ce niveau, et les "
            "critères du BPEL 83 ne valent qu'en béton non fissuré. Réduisez cette traction, "
            "ou appliquez le critère du BPEL 91 par traction_bpel91 = true."
        )
        note.out_of_scope(title, reason, clause=clause)
    else:
        is_ok = note.check(title, point.tau, limit, clause=clause).ok
        if not si(limit):
            note.text("La compression épuise à elle seule le second critère : aucun cisaillement n'est admis.")
        elif not is_ok and b_n is not None and not data.keys.is_slab:
            extra = _thickening(data, b_n, point.tau, limit)
    return extra


def domain(data: ShearData, points: Sequence[StressPoint]) -> Picture:
    criterion = Criterion.of(data, data.concrete)
    name = "BPEL 83, et BPEL 91 en traction" if criterion.takes_bpel91_in_tension else "BPEL 83"
    curves: dict[str, Callable[[float], float]] = {}
    if data.active:
        sigma_t = si(data.active.F_t) / si(data.active.spacing) / si(data.b_n)
        curves[f"{name}, avec étriers actifs"] = partial(criterion.limit, sigma_t=sigma_t)
    curves[name] = partial(criterion.limit, sigma_t=0.0)
    if data.keys.courbe_ip1:
        curves["IP1"] = partial(plain(rules.former_admissible.formula), criterion.f_c, criterion.f_t, sigma_t=0.0)
    xs = np.linspace(min(-criterion.f_t, *(si(point.sigma_x) for point in points)), 0.6 * criterion.f_c, 200).tolist()
    lines = {name: [(x / 1e6, limit(x) / 1e6) for x in xs] for name, limit in curves.items()}
    marks = [(si(point.sigma_x) / 1e6, si(point.tau) / 1e6) for point in points]
    return charts.domain(lines, marks, "Contrainte normale (MPa)", "Cisaillement (MPa)")
