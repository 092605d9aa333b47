"""What a whole expression means."""

from collections.abc import Sequence

from notes_engine.derivation.expression import Expression, Literal, Operand, Operation, Sum, Variable, chain
from notes_engine.derivation.senses.data import (
    ABSOLUTE_CURE,
    BARE,
    ROUNDINGS,
    SELECTIONS,
    TRIGONOMETRIC,
    Trap,
    of_datum,
    of_value,
)
from notes_engine.derivation.senses.products import Product
from notes_engine.derivation.senses.sums import of_terms
from notes_engine.derivation.values import Sense
from notes_engine.quantities.display import quantity_text
from notes_engine.quantities.registry import is_quantity, si


def mixed(terms: Sequence[Expression], signs: str | None = None) -> Sense:
    """Of terms that are added, with their `signs`, or else compared."""
    return of_terms([(term, sense_of(term)) for term in terms], signs)


def _of_product(expression: Expression) -> Sense:
    above, below = ([(factor, sense_of(factor)) for factor in side] for side in chain(expression))
    senses = {sense for _, sense in above + below}
    is_pure = not is_quantity(expression.result) or expression.result.dimensionless
    if senses == {Sense.NUMBER} or (not is_pure and senses <= {Sense.NUMBER, Sense.RADIANS, *BARE}):
        return Sense.NUMBER
    product = Product(above, below)
    product.refuse_traps()
    if not is_pure:
        return product.of_dimensioned()
    return product.of_angles(expression) if product.has_angles(expression) else product.of_numbers(expression)


def _of_function(call: Operation) -> Sense:
    name, argument = call.operator, call.arguments[0]
    if name in SELECTIONS:
        return mixed(call.arguments) if len(call.arguments) > 1 else sense_of(argument)
    sense, *others = map(sense_of, call.arguments)
    power = si(call.arguments[1].result) if name == "**" else None
    if name in TRIGONOMETRIC and sense is Sense.BARE_DEGREES:
        raise Trap(
            f"{name} prend un nombre sans unité ({quantity_text(si(argument.result))}), qui serait lu en radians : donnez à "
            'chaque angle son unité, par exemple 45 * u.deg ou quantity("32°"), ou u.rad si ce sont bien des radians.'
        )
    if name in ROUNDINGS and sense in (Sense.DEGREES, Sense.ARC, Sense.PERCENT):
        unit = "u.percent" if sense is Sense.PERCENT else "u.deg"
        raise Trap(
            f"cet arrondi dépend de l'unité : écrivez-le sur un nombre, par exemple {name}(x / {unit}) * {unit}."
        )
    if sense is Sense.DEGREES and (name in ("sqrt", "cbrt", "log", "log10") or (power is not None and power % 1)):
        raise Trap(
            "cet angle serait pris en radians : écrivez angle / u.deg pour son nombre de degrés, ou angle / u.rad."
        )
    if sense in (Sense.CELSIUS, Sense.FAHRENHEIT) and power == 4:
        raise Trap(f"un rayonnement se calcule sur la température absolue. {ABSOLUTE_CURE}")
    if name in ("asin", "acos", "atan", "atan2"):
        return Sense.ARC if is_quantity(call.result) else Sense.RADIANS
    if name == "integral":
        mixed(call.arguments[2:])
        return Sense.NUMBER
    if name in ROUNDINGS:
        return sense if sense in BARE else Sense.BARE
    return Sense.BARE if name not in TRIGONOMETRIC and {sense, *others} <= {*BARE} else Sense.NUMBER


def sense_of(expression: Expression) -> Sense:
    """Raises `Trap` on a part that would be misread."""
    if expression.sense:
        return expression.sense
    match expression:
        case Operand(value=value, index=index, local=local):
            return of_value(value, index, local)
        case Literal(result=x):
            return of_datum(x)
        case Variable(result=x):
            return of_datum(x) if is_quantity(x) else Sense.NUMBER
        case Sum(signs=signs, arguments=terms):
            return mixed(terms, signs)
        case Operation(operator="*" | "/"):
            return _of_product(expression)
        case Operation():
            return _of_function(expression)
    return Sense.RADIANS
