"""The figures of a concrete web. They only show keys, so they peek at them."""

import math
from collections import defaultdict
from collections.abc import Sequence

from notes_engine.drawings import charts, concrete_web
from notes_engine.drawings.charts import Curve
from notes_engine.drawings.concrete_web import DuctRow, TensionBars
from notes_engine.errors import OutOfScope
from notes_engine.framework.context import CONVENTIONS, Context
from notes_engine.note.note import Note
from notes_engine.parts.contour import Contour
from notes_engine.parts.section_figure import draw_once
from notes_engine.quantities.registry import si, si_factor, u
from notes_engine.studies.concrete.shear.headings import DATA, ULTIMATE_RATIOS
from notes_engine.studies.concrete.shear.keys import ShearKeys
from notes_engine.studies.concrete.shear.ultimate import Ultimate
from notes_engine.studies.concrete.shear.web import Web

_DEMAND = "Effort de calcul, en valeur absolue"


def draw_signs(note: Note, context: Context, keys: ShearKeys) -> None:
    if any(station.is_prestressed or station.N_s is not None for station in (*keys.elu, *keys.els)):
        caption = "Signes des angles d'un câble et des hourdis (effet Résal)"
        with note.assumption(CONVENTIONS):
            context.once(caption, lambda: note.drawing(caption, concrete_web.resal_signs))


def draw_section(note: Note, web: Web, contour: Contour) -> None:
    """The bars are those of the study, on each side that a moment stretches."""
    keys, caption, layers, row = web.keys, contour.caption, [], None
    if keys.elu and (area := si(keys.peek("A_sl"))):
        sign = -1 if keys.peek("M_positif") == "tend le haut" else 1
        moments = [sign * si(station.peek("M") or 0) for station in keys.elu]
        sides = {1 if moment > 0 else -1 for moment in moments if moment}
        layers = [TensionBars(side, si(keys.peek("d")), area) for side in sorted(sides or {1})]
        if not sides:
            caption += " ; faute de moment, les armatures sont figurées en bas"
    if ducts := keys.peek("gaines"):
        low, high = max(web.profile.web, key=lambda band: band[1] - band[0])
        row = DuctRow((low + high) / 2, ducts.peek("nombre"), si(ducts.peek("diametre")))
    with note.under(DATA):
        draw_once(
            web.context,
            (id(contour), caption, *layers, row),
            caption,
            lambda: concrete_web.section(contour.region, layers, row),
        )


def _plotted(case: Ultimate) -> dict[str, float]:
    sizes = {_DEMAND: abs(case.forces.V_Ed)}
    try:
        sizes |= {"Béton seul": case.concrete_alone.V_Rd_c, "Bielles": case.truss.V_Rd_max}
        if case.web.keys.cadres:
            sizes["Cadres"] = case.truss.V_Rd_s
    except OutOfScope:
        pass  # The curves of its resistances have a gap.
    return sizes


def draw_shear_diagram(note: Note, cases: Sequence[Ultimate]) -> None:
    """At each abscissa, the greatest force and the least resistances. `cases` are on a silent sheet."""
    found: dict[str, dict[float, list[float]]] = defaultdict(lambda: defaultdict(list))
    for case in cases:
        if case.station.x is not None:
            for label, size in _plotted(case).items():
                found[label][si(case.station.x)].append(size)
    x, unit = sorted(found[_DEMAND]), note.ledger.system.force
    if len(x) < 2:
        return
    curves, scale = [], si_factor(u(unit).units)
    for label, sizes in found.items():
        worst = max if label == _DEMAND else min
        curves.append(Curve(label, [worst(sizes[at] or [math.nan]) / scale for at in x], is_limit=label != _DEMAND))
    with note.under(ULTIMATE_RATIOS):
        caption = "Effort tranchant de calcul et résistances, le long de la poutre"
        note.drawing(caption, lambda: charts.along(x, curves, f"Effort ({unit})", height=28))
