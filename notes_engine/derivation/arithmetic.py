"""The operations that a formula may use: each computes its result and keeps what it was made of."""

import math
import operator
import statistics
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from notes_engine import functions
from notes_engine.derivation.expression import Comparison, Expression, Literal, Nothing, Operation, Pi, Sum
from notes_engine.derivation.ledger import unit_of
from notes_engine.derivation.senses import ANGLES, Trap, converted, mixed, sense_of
from notes_engine.derivation.values import Sense
from notes_engine.errors import NoteError
from notes_engine.quantities.display import is_angle
from notes_engine.quantities.registry import NOISE, Quantity, at_most, is_quantity, si, u

_UNARY = ("sqrt", "sin", "cos", "tan", "exp", "log", "log10", "floor", "ceil", "sinh", "cosh", "tanh")
FUNCTIONS: dict[Any, str] = {
    **{getattr(module, name): name for module in (math, np) for name in (*_UNARY, "hypot", "radians", "degrees")},
    **{getattr(functions, name): name for name in functions.__all__ if name != "pi"},
    **{getattr(math, f"a{name}"): f"a{name}" for name in ("sin", "cos", "tan")},
    **{getattr(np, f"arc{name}"): f"a{name}" for name in ("sin", "cos", "tan")},
    **dict.fromkeys((abs, math.fabs, np.abs), "abs"),
    **dict.fromkeys((min, np.min, np.amin, np.minimum), "min"),
    **dict.fromkeys((max, np.max, np.amax, np.maximum), "max"),
    **dict.fromkeys((sum, math.fsum, np.sum), "sum"),
    **dict.fromkeys((pow, math.pow, np.power), "**"),
    **dict.fromkeys((round, np.round, np.around, np.rint, functions.round), "round"),
    **dict.fromkeys((int, math.trunc, np.trunc), "trunc"),
    **dict.fromkeys((math.atan2, np.arctan2), "atan2"),
    **dict.fromkeys((math.cbrt, np.cbrt), "cbrt"),
    **dict.fromkeys((np.mean, np.average, statistics.mean, statistics.fmean), "mean"),
    np.clip: "clip",
    np.cumsum: "cumsum",
    np.dot: "dot",
    np.interp: "interpolate",
    np.linalg.solve: "solve",
    float: "float",
    np.deg2rad: "radians",
    np.rad2deg: "degrees",
}
_ONE_ARGUMENT = (*_UNARY, "abs", "cot", "asin", "acos", "atan")
_OPERATORS = {"*": operator.mul, "/": operator.truediv, "**": operator.pow}
_OPPOSITES = {"<": ">=", "<=": ">", ">": "<=", ">=": "<", "==": "!=", "!=": "=="}


def binary(symbol: str, left: Expression, right: Expression) -> Expression:
    first = left.result
    if symbol == "**" and is_quantity(first) and first.dimensionless:
        first = si(first)  # pint does not round exponents, so it could not convert (mm/m)**(2/3) later on.
    return Operation(_OPERATORS[symbol](first, right.result), symbol, (left, right))


def negative(argument: Expression) -> Expression:
    if type(argument) is Literal and not argument.live:
        return Literal(-argument.result)
    return Operation(-argument.result, "neg", (argument,))


def total(terms: Sequence[Expression], signs: str = "") -> Expression:
    """Terms that cancel give exactly 0, not a leftover of 1e-16 that no printed digits could reproduce."""
    signed = zip("+" + (signs or "+" * len(terms)), terms, strict=False)
    kept = [(sign, term) for sign, term in signed if not isinstance(term, Nothing)]
    if not kept:
        return Nothing(0)
    terms = [kept[0][1] if kept[0][0] == "+" else negative(kept[0][1]), *(term for _, term in kept[1:])]
    signs = "".join(sign for sign, _ in kept[1:])
    if not signs:
        return terms[0]
    result = terms[0].result
    for sign, term in zip(signs, terms[1:], strict=True):
        result = result + term.result if sign == "+" else result - term.result
    if abs(si(result)) <= NOISE * max(abs(si(term.result)) for term in terms):
        result = abs(result) * 0.0
    return Sum(result, signs, tuple(terms))


def extreme(name: str, arguments: Sequence[Expression]) -> Expression:
    if len(arguments) == 1:
        return arguments[0]
    results = [argument.result for argument in arguments]
    result = min(results) if name == "min" else max(results)
    if not is_quantity(result) and result == 0:  # max(F, 0) is still a force.
        result = next((x * 0.0 + 0 for x in results if is_quantity(x)), result)
    return Operation(result, name, tuple(arguments))


def _rounded(name: str, function: Callable[..., Any], arguments: Sequence[Expression]) -> Expression:
    """As by hand, and refused where Python's own function gives something else."""
    argument, *decimals = arguments
    x, places = argument.result, [round(si(count.result)) for count in decimals]
    sense_of(Operation(0, name, (argument,)))
    if not unit_of(x).dimensionless:
        unit = "u.cm" if unit_of(x).dimensionality == u.m.dimensionality else "son unité"
        cure = f"{'int' if name == 'trunc' else name}(x / {unit}) * {unit}"
        raise NoteError(f"cet arrondi dépend de l'unité : écrivez-le sur un nombre, par exemple {cure}.")
    by_hand = name if name != "trunc" else "floor" if si(x) >= 0 else "ceil"
    rounded = getattr(functions, by_hand)(x, *places)
    if abs(si(function(x, *places)) - rounded) > NOISE * abs(rounded):
        cause = (
            "Python arrondit ici autrement qu'une calculatrice"
            if name == "round"
            else "cet arrondi dépend des unités ou des erreurs d'arrondi"
        )
        raise NoteError(f"{cause} : prenez {by_hand} dans notes_engine.functions.")
    return Operation(rounded, name, tuple(arguments))


def floor_quotient(left: Expression, right: Expression) -> Expression:
    def in_python(_: Quantity) -> Quantity:
        return Quantity(left.result) // Quantity(right.result)

    return _rounded("floor", in_python, [binary("/", left, right)])


def mean(terms: Sequence[Expression]) -> Expression:
    return binary("/", total(terms), Literal(len(terms), sense=Sense.NUMBER))


def _in_radians(function: Callable[..., Any], angle: Expression) -> Expression:
    if not is_angle(unit_of(angle.result)):
        return binary("/", binary("*", angle, Pi(math.pi)), Literal(180))
    if not is_quantity(function(angle.result)):
        raise Trap("cette valeur est déjà un angle, qui passe tout seul en radians : retirez radians(…).")
    return replace(angle, sense=Sense.ARC)  # numpy only changes the unit.


def applied(function: Callable[..., Any], arguments: Sequence[Expression]) -> Expression | None:
    """None if the function is not printed with that many arguments."""
    match FUNCTIONS[function], arguments:
        case "**", [base, exponent]:
            return binary("**", base, exponent)
        case "hypot", [_, _]:
            return applied(functions.sqrt, [total([binary("**", side, Literal(2)) for side in arguments])])
        case "float", [argument]:
            float(argument.result)  # Raises on a dimension, as the direct call does.
            return replace(argument, sense=Sense.WEIGHTED) if sense_of(argument) in ANGLES else argument
        case "radians", [angle]:
            return _in_radians(function, angle)
        case "degrees", [angle] if is_quantity(angle.result) and is_quantity(function(angle.result)):
            return replace(angle, sense=converted(sense_of(angle), u.degree))
        case "degrees", [angle]:
            return replace(binary("/", binary("*", angle, Literal(180)), Pi(math.pi)), result=function(angle.result))
        case "log", [argument, base]:
            return binary("/", *(Operation(function(x.result), "log", (x,)) for x in (argument, base)))
        case "sin" | "cos" | "tan" | "cbrt" as name, [argument]:
            return Operation(getattr(functions, name)(argument.result), name, (argument,))
        case ("floor" | "ceil" | "trunc" | "round" as name, [_]) | ("round" as name, [_, _]):
            return _rounded(name, function, arguments)
        case "atan2", [y, x]:
            angle = functions.atan2(y.result, x.result)
            is_bare = function is math.atan2 or (function is np.arctan2 and not is_quantity(y.result))
            return Operation(angle.magnitude if is_bare else angle, "atan2", (y, x))
        case "clip", [x, low, high]:
            if not compared(low, "<=", high)[0]:
                raise NoteError("la borne basse de clip dépasse sa borne haute.")
            return extreme("min", [extreme("max", [x, low]), high])
        case name, [argument] if name in _ONE_ARGUMENT:
            return Operation(function(argument.result), name, (argument,))
    return None


def holds(left: Quantity, relation: str, right: Quantity) -> bool:
    """Floating-point noise counts as equality, so that the units of the data cannot change a branch."""
    if relation in ("<=", ">"):
        return at_most(left, right) == (relation == "<=")
    if relation in (">=", "<"):
        return at_most(right, left) == (relation == ">=")
    return (at_most(left, right) and at_most(right, left)) == (relation == "==")


def compared(left: Expression, relation: str, right: Expression) -> tuple[bool, Comparison]:
    mixed([left, right])
    a, b = (x if is_quantity(x) or x == 0 else Quantity(x, u.dimensionless) for x in (left.result, right.result))
    a - b  # Raises unless the dimensions agree.
    outcome = holds(a, relation, b)
    return outcome, Comparison(left, relation if outcome else _OPPOSITES[relation], right)
