"""The envelopes of a bridge girder against their limits."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from notes_engine.checks.composite.service import SERVICE
from notes_engine.checks.composite.ultimate import BENDING, SHEAR
from notes_engine.drawings import charts
from notes_engine.drawings.canvas import number
from notes_engine.drawings.charts import Curve
from notes_engine.framework.sweep import Outcomes
from notes_engine.note.note import Note
from notes_engine.quantities import numbers
from notes_engine.studies.bridge.cases import BridgeCase
from notes_engine.studies.bridge.layout import Layout, Station
from notes_engine.studies.bridge.names import CHARACTERISTIC, CONSTRUCTION, FREQUENT, ULTIMATE, support_names
from notes_engine.studies.bridge.search import Survey

_Pick = Callable[[Iterable[float]], float]
_Size = Callable[[BridgeCase, Outcomes], float | None]
"""None where a case has no such value."""
_FLANGES = "inférieure", "supérieure"


@dataclass(frozen=True)
class _Envelopes:
    """The cases of each station, from left to right."""

    stations: Sequence[Sequence[tuple[BridgeCase, Outcomes]]]

    def along(self, pick: _Pick, size: _Size, scale: float = 1e-6) -> list[float]:
        found = ([x for pair in cases if (x := size(*pair)) is not None] for cases in self.stations)
        return [pick(sizes) * scale if sizes else math.nan for sizes in found]

    def both(self, label: str, size: _Size) -> list[Curve]:
        return [Curve(label, self.along(pick, size)) for pick in (max, min)]

    def limits(self, label: str, title: str, signs: Sequence[int] = (1, -1)) -> list[Curve]:
        return [Curve(label, self.along(min, partial(_resistance, title), sign * 1e-6), True) for sign in signs]


def _moment(family: str, case: BridgeCase, _: Outcomes) -> float | None:
    return case.M if case.family == family else None


def _demand(title: str, _: BridgeCase, checks: Outcomes) -> float | None:
    return checks[title].demand if title in checks else None


def _resistance(title: str, _: BridgeCase, checks: Outcomes) -> float | None:
    return checks[title].resistance if title in checks else None


def _plastic_moment(sign: int, _: BridgeCase, checks: Outcomes) -> float | None:
    if BENDING in checks and sign * (checks[BENDING].demand or 0) > 0:
        return checks[BENDING].resistance
    return None


def _worst_ratio(family: str, case: BridgeCase, checks: Outcomes) -> float | None:
    if case.family != family:
        return None
    return max((outcome.ratio for outcome in checks.values() if outcome.ratio is not None), default=None)


def _moments(envelopes: _Envelopes) -> list[Curve]:
    curves = [c for family in (ULTIMATE, CHARACTERISTIC) for c in envelopes.both(family, partial(_moment, family))]
    for sign in (1, -1):
        plastic = envelopes.along(min, partial(_plastic_moment, sign), sign * 1e-6)
        curves.append(Curve("Résistance plastique, si elle s'applique", plastic, is_limit=True))
    return curves


def _shears(envelopes: _Envelopes) -> list[Curve]:
    return envelopes.both(ULTIMATE, partial(_demand, SHEAR)) + envelopes.limits("Résistance", SHEAR)


def _service_stresses(envelopes: _Envelopes) -> list[Curve]:
    curves = []
    for flange in _FLANGES:
        title = f"{SERVICE}, semelle {flange}"
        curves += envelopes.both(f"Fibre {flange}", partial(_demand, title))
        curves += envelopes.limits(f"Limite, semelle {flange[:3]}.", title)
    return curves


def _ultimate_stresses(envelopes: _Envelopes) -> list[Curve]:
    """Only the greatest: which cases are checked elastically changes from one station to the next."""
    curves = []
    for flange in _FLANGES:
        title = f"{BENDING}, semelle {flange}"
        greatest = envelopes.along(lambda stresses: max(map(abs, stresses)), partial(_demand, title))
        curves.append(Curve(f"Fibre {flange}", greatest, peaks="extreme"))
        curves += envelopes.limits(f"Limite, semelle {flange[:3]}.", title, [1])
    return curves


def _ratios(envelopes: _Envelopes) -> list[Curve]:
    families = ULTIMATE, CHARACTERISTIC, FREQUENT, CONSTRUCTION
    curves = [Curve(family, envelopes.along(max, partial(_worst_ratio, family), 1)) for family in families]
    return [*curves, Curve("Limite", [1.0] * len(envelopes.stations), is_limit=True)]


def draw_envelopes(note: Note, layout: Layout, survey: Survey) -> None:
    cases: dict[Station, list[tuple[BridgeCase, Outcomes]]] = {station: [] for station in layout.stations}
    for case, checks in survey:
        cases[case.station].append((case, checks))
    envelopes, x = _Envelopes(list(cases.values())), [station.x for station in cases]
    plot = partial(charts.along, x, marks=layout.bridge.supports, mark_names=support_names(layout.bridge))

    def draw(
        caption: str, y_label: str, curves: Sequence[Curve], height: float, written: Callable[[float], str] = number
    ) -> None:
        if shown := [curve for curve in curves if not np.isnan(curve.values).all()]:
            note.drawing(caption, partial(plot, shown, y_label, height=height, written=written))

    draw("Enveloppes du moment fléchissant", "Moment (MN·m)", _moments(envelopes), 36)
    draw("Enveloppe de l'effort tranchant à l'ELU", "Effort (MN)", _shears(envelopes), 30)
    stress, steel = "Contrainte (MPa)", "Contraintes de la charpente"
    draw(f"{steel} à l'ELS caractéristique", stress, _service_stresses(envelopes), 36)
    elastic = f"{steel} à l'ELU, en valeur absolue, sous les cas justifiés en élasticité"
    draw(elastic, stress, _ultimate_stresses(envelopes), 26)
    draw(
        "Plus grand taux de travail de chaque section", "Taux", _ratios(envelopes), 38, lambda x: numbers.ratio(x).text
    )
    note.text(
        "Ces courbes comprennent les critères d'interaction, qui peuvent dépasser le taux de travail de la synthèse. "
        "Hors des sections déterminantes, elles ne retiennent que les extrêmes de M et de V ; les tableaux par "
        "tronçon couvrent tous les couples."
    )
