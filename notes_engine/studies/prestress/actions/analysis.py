"""The forces of the elastic beam under each action. SI numbers; nothing is printed."""

from typing import NamedTuple

import numpy as np

from notes_engine.codes.bpel import materials
from notes_engine.framework.context import Context
from notes_engine.mechanics.beam import Forces
from notes_engine.parts.materials.prestress import Strengths
from notes_engine.quantities.kinds import Amount
from notes_engine.quantities.registry import si
from notes_engine.studies.prestress.actions.keys import Deck
from notes_engine.studies.prestress.actions.loads import line_loads, restraint

Moments = dict[str, list[float]]
"""By key of `Effects`."""


class UnitEffects(NamedTuple):
    of_load: Forces
    """A uniform one, on all the spans."""
    of_restraint: Forces
    """Of the moment that `restraint` gives."""


def unit_effects(deck: Deck, context: Context) -> UnitEffects:
    return context.background.once(
        (UnitEffects, deck.key()), lambda: UnitEffects(deck.beam.distributed(1.0), deck.beam.curvature(-1.0))
    )


def _secondary(deck: Deck, silent: Context, age: Amount | None) -> list[Forces]:
    calc, points = silent.sheet.calc, deck.beam.points
    primary = np.zeros((3, *points.shape))
    for cable in deck.cables:
        sigma_p0 = Strengths(silent, cable.materiaux).sigma_p0
        for (element, k), x in np.ndenumerate(points):
            if cable.covers(points[element, 1]) and (sigma := cable.tension(silent, float(x), age)):
                upper = calc(materials.upper_tension, sigma_p0, sigma)
                lower = calc(materials.lower_tension, sigma_p0, sigma)
                arm = cable.level(float(x)) - deck.section.region.z_G
                primary[:, element, k] += np.array([sigma, upper, lower]) * cable.nombre * si(cable.aire) * arm
    return [deck.beam.curvature(moment) for moment in primary]


def secondary(deck: Deck, context: Context, age: Amount | None) -> list[Forces]:
    """Under Pm, P1 and P2; at the end of the losses if there is no age."""
    silent = context.background
    return silent.once((Forces, deck.key(), None if age is None else si(age)), lambda: _secondary(deck, silent, age))


def moments(deck: Deck, context: Context, x: float, age: Amount | None = None, f_c: float | None = None) -> Moments:
    """With the concrete's strength `f_c`, in construction."""
    silent = context.background
    loads = line_loads(deck, silent)
    per_load, per_restraint = (deck.moment_at(effect, x, 10) for effect in unit_effects(deck, context))
    found = {"g": [loads.g * per_load], "superstructures": [q * per_load for q in loads.finishes]}
    if deck.is_continuous:
        gradient = "gradient_execution" if f_c else "gradient"
        found["gradient"] = [restraint(deck, silent, gradient, f_c or si(deck.materiaux.f_c28)) * per_restraint]
        found["precontrainte"] = [deck.moment_at(effect, x, 3) for effect in secondary(deck, context, age)]
    return found if f_c else found | deck.traffic_at(x)


def least_self_weight_shear(deck: Deck, context: Context, x: float, reach: float) -> float:
    """In absolute value, within `reach` of x."""
    nodes, V = deck.beam.nodes, unit_effects(deck, context).of_load.V[:, 0]
    starts, ends = np.maximum(nodes[:-1], x - reach), np.minimum(nodes[1:], x + reach)
    first, last = (V - (starts - nodes[:-1]))[starts < ends], (V - (ends - nodes[:-1]))[starts < ends]
    per_load = np.where(first * last > 0, np.minimum(abs(first), abs(last)), 0).min()
    return float(line_loads(deck, context.background).g * per_load)
