"""What the failure load of one span leaves open."""

from notes_engine.framework.context import Context
from notes_engine.note.programme import Point, Topic
from notes_engine.quantities.numbers import significant
from notes_engine.quantities.registry import si
from notes_engine.studies.prestress.cable.keys import MM
from notes_engine.studies.prestress.hinges.keys import HingeKeys

COLLAPSE = Topic("ruine", "la charge de ruine de la travée en flexion")
OTHER_SPANS = Topic("ruine-autres-travees", "la charge de ruine des autres travées")
CONVOY = Topic("ruine-convoi", "la charge de ruine sous le convoi")
PEAK = Topic("ruine-section", "la charge de ruine dans la section la plus sollicitée de la travée")
_NEAR_THE_PEAK = 0.15
"""As a share of the span."""


def programme(keys: HingeKeys, context: Context) -> list[Point]:
    points, deck = [COLLAPSE.checked("Charge de ruine", optional=["Rotation de la rotule"])], keys.actions
    done = {other.span for other in context.studies if isinstance(other, HingeKeys) and other.actions is deck}
    if deck.symetrique:
        done |= {len(deck.travees) - 1 - span for span in done}
    if left := [str(span + 1) for span in range(len(deck.travees)) if span not in done]:
        which = f"la travée {left[0]}" if len(left) == 1 else f"les travées {', '.join(left)}"
        points.append(OTHER_SPANS.open(f"Ajoutez une étude « bpel-rotules » pour {which}."))
    if any(row.nom == "Q_rp" for row in deck.trafic):
        points.append(CONVOY.open("Seules les charges de chaussée et de trottoir sont augmentées."))
    peak, reach = _peak(keys), _NEAR_THE_PEAK * si(deck.travees[keys.span]) + MM
    if all(abs(si(study.x) - peak) > reach for study in (keys.travee, *keys.other_sections(context))):
        points.append(PEAK.open(f"Ajoutez une section de cette travée vers {significant(peak, 3).text} m."))
    return points


def _peak(keys: HingeKeys) -> float:
    """Where a hinge forms in the span: at its middle, or at 0.4 of it from an abutment."""
    start, end = keys.actions.beam.supports[keys.span : keys.span + 2]
    share = 0.5
    if keys.span not in keys.inner:
        share = 0.4
    elif keys.span + 1 not in keys.inner:
        share = 0.6
    return float(start + share * (end - start))
