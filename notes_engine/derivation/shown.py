"""The unit in which the result of a line is shown."""

import re
from collections.abc import Sequence

from notes_engine.derivation.causes import EMPIRICAL_CURE
from notes_engine.derivation.expression import Expression, Literal, Operand, Operation, Sum, chain, nodes, operands
from notes_engine.derivation.ledger import Ledger, unit_of
from notes_engine.derivation.senses import ANGLES, SCALES, SPEEDS, has_degrees, is_angle_name, of_datum, sense_of
from notes_engine.derivation.values import Sense
from notes_engine.errors import NoteError
from notes_engine.quantities.display import is_angle, is_per_metre, tidied
from notes_engine.quantities.natural import natural_unit
from notes_engine.quantities.registry import Unit, is_quantity, si, u

_MAY_NAME_ANGLE = re.compile(r"(psi|gamma|omega|epsilon|pente|azimut|[ψγωε])(?![a-z])")
"""Too often something else to say what a bare datum is, but enough for a multiple of an angle."""


def _units(expression: Expression) -> list[Unit]:
    leaves = (node for node in nodes(expression) if not isinstance(node, Operation | Sum))
    return [tidied(leaf.result.units) for leaf in leaves if is_quantity(leaf.result)]


def _of_number(name: str, expression: Expression, sense: Sense) -> Unit:
    """Degrees are for what is surely an angle, and per cent for what is still a percentage."""
    unit, units = unit_of(expression.result), _units(expression)
    is_named = is_angle_name(name) or _MAY_NAME_ANGLE.match(name)
    if is_angle(unit) and (sense in (Sense.DEGREES, Sense.ARC) or (is_named and sense in (*ANGLES, Sense.RADIANS))):
        if turns := [other for other in units if has_degrees(other)]:
            return u.degree if u.degree in turns else turns[0] if is_angle(turns[0]) else u.turn
        return next((other for other in units if is_angle(other)), u.degree)
    # ξ_eq = k ξ is still a percentage, which A_s = ρ A_c is not.
    stems = {x.local.partition("_")[0] for x in operands(expression) if unit_of(x.result) == unit}
    is_percentage = sense is Sense.PERCENT or (sense is Sense.NUMBER and name.partition("_")[0] in stems)
    return unit if is_percentage and unit in (u.percent, u.permille) else u.dimensionless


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
    if (
        is_angle(unit)
        and unit_of(expression.result) == u.rad
        and any(unit_of(x.result) == u.rad for x in operands(expression))
    ):
        return u.rad
    if sense_of(expression) is Sense.FREQUENCY and has_degrees(unit):  # Else n / 2π would come back in rpm.
        return u.Hz
    earlier = [ledger.handed_in[operand.value] for operand in operands(expression) if operand.value in ledger.handed_in]
    if isinstance(expression, Operand) or unit == ledger.system.pressure_unit:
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


def _natural(ledger: Ledger, name: str, expression: Expression) -> Unit | None:
    x = expression.result
    if x.dimensionality == u.Hz.dimensionality:
        return _of_speed(name, expression)
    if isinstance(expression, Sum):  # What is added to a moment per metre is one too.
        data = [unit_of(term.result) for term in expression.arguments if isinstance(term, Operand)]
        if spread := next(filter(is_per_metre, data), None):
            return spread
    divides_area = any(unit_of(factor.result).is_compatible_with(u.m**2) for factor in chain(expression)[0])
    return natural_unit(abs(si(x)), x.units, name, _units(expression), ledger.system, divides_area=divides_area)


def as_expected(ledger: Ledger, name: str, expression: Expression, preferred: Sequence[Unit]) -> Unit:
    """For an author's own formula: a unit asked for its kind, else that which its operands suggest."""
    unit = in_system(ledger, name, expression)
    if not isinstance(expression, Literal | Operand) and not unit.dimensionless and sense_of(expression) not in SCALES:
        natural = _natural(ledger, name, expression)
        unit = unit if natural is None else natural
    return next((wanted for wanted in (*preferred, *ledger.system.preferred) if _is_alike(wanted, unit)), unit)
