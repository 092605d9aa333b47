"""What terms mean once they are added or compared."""

import math

from notes_engine.derivation.expression import Expression, Literal, chain, nodes
from notes_engine.derivation.senses.data import (
    ABSOLUTE_CURE,
    ANGLES,
    BARE,
    REVOLUTIONS_CURE,
    SCALES,
    Trap,
    constant,
    is_pi,
)
from notes_engine.derivation.values import Sense
from notes_engine.quantities.display import quantity_text, unit_text
from notes_engine.quantities.registry import is_quantity, si


def _bare_angle(term: Expression) -> Trap:
    number = f"{si(term.result):g}"
    return Trap(
        f"un angle est ajouté ou comparé à un nombre sans unité ({quantity_text(si(term.result))}), qui serait lu en radians : "
        f"écrivez {number} * u.deg, ou {number} * u.rad. Pour un nombre de degrés, écrivez angle / u.deg ; pour des radians, angle / u.rad."
    )


def of_terms(found: list[tuple[Expression, Sense]], signs: str | None) -> Sense:
    """They are added, with their `signs`, or else compared."""
    senses = {sense for _, sense in found}
    if len(senses) == 1 and senses.isdisjoint(SCALES):
        return senses.pop()
    if not senses.isdisjoint(ANGLES):
        return Sense.RADIANS if _is_linear_loss(found, signs) else _of_angles(found, senses, is_sum=signs is not None)
    if not senses.isdisjoint((*SCALES, Sense.DIFFERENCE)):
        return _of_temperatures(found, signs)
    if Sense.FREQUENCY in senses and not senses.isdisjoint((Sense.TURNS, Sense.PULSATION)):
        raise Trap(f"une fréquence en Hz est mêlée à une vitesse de rotation. {REVOLUTIONS_CURE}")
    if Sense.PERCENT in senses:
        return _of_percentages(found, is_sum=signs is not None)
    return max(senses, key=lambda sense: sense.value)


def _of_percentages(found: list[tuple[Expression, Sense]], *, is_sum: bool) -> Sense:
    others = [(abs(si(term.result)), sense) for term, sense in found if sense is not Sense.PERCENT and si(term.result)]
    for size, sense in others:
        if sense in BARE and (size >= 2 if is_sum else size > 1):
            units = (unit_text(t.result.units) for t, s in found if s is Sense.PERCENT and is_quantity(t.result))
            raise Trap(
                f"une valeur en {next(units, '%')} est {'ajoutée' if is_sum else 'comparée'} à un nombre sans unité "
                f"({quantity_text(size)}) : donnez-lui aussi son unité (u.percent, u.permille)."
            )
    return Sense.NUMBER if others and is_sum else Sense.PERCENT


def _is_linear_loss(found: list[tuple[Expression, Sense]], signs: str | None) -> bool:
    """1 − 0,18 θ can only be in radians if a number of degrees would make it negative."""
    if not signs or "+" in signs or constant(found[0][0]) != 1:
        return False
    angles = [term for term, sense in found if sense in ANGLES]
    are_weighted = all(any(0.1 <= constant(factor) < 1 for factor in chain(term)[0]) for term in angles)
    return are_weighted and all(math.degrees(si(term.result)) > 1 and not chain(term)[1] for term in angles)


def _of_angles(found: list[tuple[Expression, Sense]], senses: set[Sense], *, is_sum: bool) -> Sense:
    """The least bare number that can only be meant as degrees depends on how sure the angle is to be one."""
    has_pi = any(is_pi(node) for term, _ in found for node in nodes(term))
    least = (
        10 if senses.isdisjoint((Sense.DEGREES, Sense.ARC)) else 4 if has_pi else 0 if Sense.DEGREES in senses else 2
    )
    others = [(term, sense) for term, sense in found if sense not in ANGLES and si(term.result)]
    for term, sense in others:
        size = abs(si(term.result))
        is_typed = sense in BARE or (not is_sum and sense is Sense.RADIANS and 0 < constant(term) < 0.05)
        if (is_typed and size >= least) or (sense is Sense.NUMBER and size > max(least, 2 * math.pi)):
            if not is_sum:
                raise Trap(
                    f"une valeur en ° est comparée à un nombre sans unité ({quantity_text(si(term.result))}), qui serait "
                    "lu en radians : donnez-lui aussi son unité (u.deg, u.rad)."
                )
            raise _bare_angle(term)
    if others and is_sum:
        return Sense.RADIANS
    return max(senses.intersection(ANGLES), key=lambda sense: sense.value)


def _of_temperatures(found: list[tuple[Expression, Sense]], signs: str | None) -> Sense:
    """A temperature less another is a difference; 273,15 K takes one from one scale to the other."""
    marks = "+" * len(found) if signs is None else "+" + signs
    count = dict.fromkeys(SCALES, 0)
    shift = 0
    for (term, sense), mark in zip(found, marks, strict=True):
        if signs is not None and sense in SCALES and isinstance(term, Literal) and 273 <= si(term.result) <= 273.16:
            shift += 1 if mark == "+" else -1
        elif sense in SCALES:
            count[sense] += 1 if mark == "+" else -1
    scales = [scale for scale in SCALES if count[scale]]
    if not scales:
        return Sense.KELVIN if shift > 0 else Sense.DIFFERENCE
    if len(scales) == 1 and not shift:
        return scales[0]
    if signs is not None and Sense.FAHRENHEIT not in scales:
        kelvins, celsius = count[Sense.KELVIN], count[Sense.CELSIUS]
        if shift == celsius:
            return Sense.KELVIN if kelvins + celsius else Sense.DIFFERENCE
        if shift == -kelvins:
            return Sense.CELSIUS if kelvins + celsius else Sense.DIFFERENCE
    raise Trap(f"des températures de deux échelles sont mêlées. {ABSOLUTE_CURE}")
