"""The envelopes of a bridge girder against their limits."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from functools import partial

import numpy as np

from notes_engine.checks.composite.service import SERVICE
from notes_engine.checks.composite.ultimate import BENDING, SHEAR
from notes_engine.drawings import charts
from notes_engine.drawings.charts import Curve
from notes_engine.framework.sweep import Outcomes
from notes_engine.note.note import Note
from notes_engine.studies.bridge.cases import CHARACTERISTIC, CONSTRUCTION, FREQUENT, ULTIMATE, BridgeCase
from notes_engine.studies.bridge.layout import Layout, Station

_Pick = Callable[[Iterable[float]], float]


class Envelopes:
    def __init__(self, note: Note, layout: Layout, cases: Sequence[BridgeCase], outcomes: Sequence[Outcomes]) -> None:
        self.note, self.layout = note, layout
        self._at: dict[Station, list[tuple[BridgeCase, Outcomes]]] = defaultdict(list)
        for case, checks in zip(cases, outcomes, strict=True):
            self._at[case.station].append((case, checks))

    def _along(
        self, pick: _Pick, size: Callable[[BridgeCase, Outcomes], float | None], scale: float = 1e-6
    ) -> list[float]:
        found = (
            [x for pair in self._at[station] if (x := size(*pair)) is not None] for station in self.layout.stations
        )
        return [pick(sizes) * scale if sizes else math.nan for sizes in found]

    def _both(self, label: str, size: Callable[[BridgeCase, Outcomes], float | None]) -> list[Curve]:
        return [Curve(label, self._along(pick, size)) for pick in (max, min)]

    def _demands(self, label: str, title: str) -> list[Curve]:
        return self._both(label, lambda _, checks: checks[title].demand if title in checks else None)

    def _limits(self, label: str, title: str, signs: Sequence[int] = (1, -1), *, by_sign: bool = False) -> list[Curve]:
        def limit(sign: int) -> list[float]:
            def size(_: BridgeCase, checks: Outcomes) -> float | None:
                applies = title in checks and (not by_sign or sign * (checks[title].demand or 0) > 0)
                return checks[title].resistance if applies else None

            return self._along(min, size, sign * 1e-6)

        return [Curve(label, limit(sign), is_limit=True) for sign in signs]

    def _draw(self, caption: str, y_label: str, curves: list[Curve]) -> None:
        x, supports = (
            [station.x for station in self.layout.stations],
            np.cumsum([0, *self.layout.bridge.spans]).tolist(),
        )
        shown = [curve for curve in curves if not np.isnan(curve.values).all()]
        if shown:
            self.note.drawing(caption, lambda: charts.along(x, shown, y_label, supports))

    def draw(self) -> None:
        moments = [
            curve for family in (ULTIMATE, CHARACTERISTIC) for curve in self._both(family, partial(_moment, family))
        ]
        plastic = self._limits("Résistance plastique, si elle s'applique", BENDING, by_sign=True)
        self._draw("Enveloppes du moment fléchissant", "Moment (MN·m)", moments + plastic)
        self._draw(
            "Enveloppe de l'effort tranchant à l'ELU",
            "Effort tranchant (MN)",
            self._demands(ULTIMATE, SHEAR) + self._limits("Résistance", SHEAR),
        )
        for prefix, state in (
            (SERVICE, "à l'ELS caractéristique"),
            (BENDING, "à l'ELU, là où la section est justifiée en élasticité"),
        ):
            curves = []
            for part in ("inférieure", "supérieure"):
                title = f"{prefix}, semelle {part}"
                curves += self._demands(f"Fibre {part}", title) + self._limits(f"Limite, semelle {part[:3]}.", title)
            self._draw(f"Contraintes de la charpente {state}", "Contrainte (MPa)", curves)
        ratios = [
            Curve(family, self._along(max, partial(_worst, family), 1))
            for family in (ULTIMATE, CHARACTERISTIC, FREQUENT, CONSTRUCTION)
        ]
        self._draw(
            "Plus grand taux de travail de chaque section",
            "Taux",
            [*ratios, Curve("Limite", [1.0] * len(self._at), is_limit=True)],
        )
        self.note.text(
            "Ces courbes comprennent les critères d'interaction, qui peuvent dépasser le taux de travail de la synthèse. "
            "Hors des sections déterminantes, elles ne retiennent que les extrêmes de M et de V ; les tableaux par "
            "tronçon couvrent tous les couples."
        )


def _moment(family: str, case: BridgeCase, _: Outcomes) -> float | None:
    return case.M if case.family == family else None


def _worst(family: str, case: BridgeCase, checks: Outcomes) -> float | None:
    ratios = [outcome.ratio for outcome in checks.values() if outcome.ratio is not None]
    return max(ratios) if ratios and case.family == family else None
