"""The unit in which the result of a line is shown."""

import re
from collections.abc import Sequence

from notes_engine.derivation.causes import EMPIRICAL_CURE
from notes_engine.derivation.expression import Expression, Literal, Operand, Operation, Sense, Sum, nodes, operands
from notes_engine.derivation.ledger import Ledger, unit_of
from notes_engine.derivation.senses import ANGLES, SCALES, SPEEDS, has_degrees, is_angle_name, of_datum, sense_of
from notes_engine.errors import NoteError
from notes_engine.quantities.display import is_angle, is_per_metre, tidied
from notes_engine.quantities.natural import natural_unit
from notes_engine.quantities.registry import Unit, is_quantity, si, u


def _units(expression: Expression) -> list[Unit]:
    leaves = (node for node in nodes(expression) if not isinstance(node, Operation | Sum))
    return [tidied(leaf.result.units) for leaf in leaves if is_quantity(leaf.result)]


def _of_number(name: str, expression: Expression, sense: Sense) -> Unit:
    """Degrees are for what is surely an angle, and per cent for what is still a percentage."""
    unit, units = unit_of(expression.result), _units(expression)
    if sense in ANGLES and is_angle(unit) and (sense is not Sense.WEIGHTED or is_angle_name(name)):
        if turns := [other for other in units if has_degrees(other)]:
            return u.degree if u.degree in turns else turns[0] if is_angle(turns[0]) else u.turn
        return next((other for other in units if is_angle(other)), u.degree)
    return unit if sense is Sense.PERCENT and unit in (u.percent, u.permille) else u.dimensionless


def in_system(ledger: Ledger, name: str, expression: Expression) -> Unit:
    """In the note's own units."""
    x, sense = expression.result, sense_of(expression)
    if any(abs(power - round(power)) > 1e-9 for power in unit_of(x).dimensionality.values()):
        raise NoteError(f"le résultat aurait une unité de puissance non entière. {EMPIRICAL_CURE}")
    if isinstance(expression, Literal | Operand):
        return tidied(ledger.datum_unit(x))
    if sense in SCALES:
        return SCALES[sense]
    if unit_of(x).dimensionless:
        return _of_number(name, expression, sense)
    return ledger.system.unit_for(x)


def handed_back(ledger: Ledger, name: str, expression: Expression) -> Unit:
    """A script may take the magnitude of a result, so its unit does not follow what is shown."""
    unit = in_system(ledger, name, expression)
    earlier = [ledger.handed_in[operand.value] for operand in operands(expression) if operand.value in ledger.handed_in]
    if isinstance(expression, Operand) or unit == Unit(ledger.system.pressure):
        return next((other for other in earlier if other.dimensionality == unit.dimensionality), unit)
    return unit


def _of_speed(name: str, expression: Expression) -> Unit | None:
    sense = sense_of(expression)
    if sense in SPEEDS:
        alike = [unit for unit in _units(expression) if of_datum(1 * unit) is sense]
        return alike[0] if alike else u.Hz if sense is Sense.FREQUENCY else u.rad / u.s
    if re.match(r"(omega|ω|pulsation)(?![a-z])", name):
        return u.rad / u.s
    return u.Hz if re.match(r"(f|n|fr[eé]q\w*)(?![a-z])", name) else u.s**-1


def _is_alike(wanted: Unit, unit: Unit) -> bool:
    if wanted.dimensionality != unit.dimensionality or is_per_metre(wanted) != is_per_metre(unit):
        return False
    if unit.dimensionless:
        return is_angle(wanted) and is_angle(unit)
    return of_datum(1000 * wanted) is of_datum(1000 * unit) or {of_datum(1 * wanted), of_datum(1 * unit)} == {
        Sense.TURNS,
        Sense.PULSATION,
    }


def as_expected(ledger: Ledger, name: str, expression: Expression, preferred: Sequence[Unit]) -> Unit:
    """For an author's own formula: a unit asked for its kind, else that which its operands suggest."""
    x, unit = expression.result, in_system(ledger, name, expression)
    if not isinstance(expression, Literal | Operand) and not unit.dimensionless and sense_of(expression) not in SCALES:
        if unit.dimensionality == u.Hz.dimensionality:
            natural = _of_speed(name, expression)
        else:
            natural = natural_unit(abs(si(x)), x.units, name, _units(expression), ledger.system)
        unit = unit if natural is None else natural
    return next((wanted for wanted in (*preferred, *ledger.system.preferred) if _is_alike(wanted, unit)), unit)
