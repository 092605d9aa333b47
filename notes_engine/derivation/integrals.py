"""Binds an integral. Its formula is summed on plain SI numbers, which is fast enough to look at it closely."""

import ast
import math
import operator
from collections.abc import Callable

from notes_engine import functions
from notes_engine.derivation.binder import Binder
from notes_engine.derivation.expression import Cases, Expression, Operation, Sum, Variable, is_integral, nodes
from notes_engine.derivation.ledger import in_unit, unit_of
from notes_engine.derivation.senses import has_degrees, mixed
from notes_engine.derivation.syntax import unprintable, variable_of
from notes_engine.errors import NoteError
from notes_engine.quantities.registry import Quantity, is_quantity, si
from notes_engine.quantities.solving import dressed, gauss_places, summed

_PANELS = 200
_AGREEMENT = 5e-4
"""With the workbook's rule, against the integral of the absolute value."""
_REMARK = "Intégration numérique ; le résidu, écart entre deux découpages, est inférieur à $10^{-9}$ de l'aire"
_ON_NUMBERS: dict[str, Callable[..., float]] = {
    "*": operator.mul,
    "/": operator.truediv,
    "**": math.pow,
    "neg": operator.neg,
    "abs": abs,
    "min": min,
    "max": max,
    "atan2": math.atan2,
    "round": functions.round,
    "trunc": lambda x: math.trunc(round(x, 10)),
    **{name: getattr(functions, name) for name in ("sin", "cos", "tan", "cot", "floor", "ceil")},
}
"""The others are those of `math`."""


def _on_numbers(expression: Expression) -> Callable[[float], float]:
    if isinstance(expression, Variable):
        return lambda x: x
    if not isinstance(expression, Sum | Operation) or not _varies(expression):
        constant = float(si(expression.result))
        return lambda _: constant
    parts = [_on_numbers(argument) for argument in expression.arguments]
    if isinstance(expression, Sum):
        terms = [(-1 if sign == "-" else 1, part) for sign, part in zip("+" + expression.signs, parts, strict=True)]
        return lambda x: sum([sign * part(x) for sign, part in terms])
    function = _ON_NUMBERS.get(expression.operator) or getattr(math, expression.operator)
    return lambda x: function(*[part(x) for part in parts])


def _varies(expression: Expression) -> bool:
    return any(isinstance(node, Variable) for node in nodes(expression))


def _chooses(integrand: ast.Lambda, name: str) -> bool:
    """Whether the variable picks a branch, a cell or the terms of a sum, which would change from point to point."""
    choosers = list[ast.AST]()
    for node in ast.walk(integrand):
        match node:
            case ast.IfExp(test=chooser) | ast.Subscript(slice=chooser):
                choosers.append(chooser)
            case ast.comprehension(iter=source, ifs=tests):
                choosers += [source, *tests]
            case ast.Call(ast.Attribute(attr="get"), arguments):
                choosers += arguments[:1]
    return any(isinstance(part, ast.Name) and part.id == name for chooser in choosers for part in ast.walk(chooser))


def bind(binder: Binder, integrand: ast.Lambda, low: Expression, high: Expression) -> Expression:
    name = variable_of(integrand)
    mixed([low, high])
    high.result - low.result  # Raises unless the dimensions agree.
    start, span = float(si(low.result)), float(si(high.result) - si(low.result))
    unit = unit_of(high.result if is_quantity(high.result) else low.result)
    at = Quantity(start + 0.4713 * span, Quantity(1, unit).to_base_units().units)
    variable = Variable(in_unit(at, at.units if has_degrees(unit) else unit), binder.host.symbol(name))
    body = binder.given(name, variable.result, variable).single(integrand.body)
    tests = [test for part in nodes(body) if isinstance(part.live, Cases) for test in part.live.cases[0][0]]
    has_rows = any(_varies(test.left) or _varies(test.right) for test in tests)
    is_nested = any(map(is_integral, nodes(body))) or any(map(_varies, (low, high)))
    if has_rows or is_nested or _chooses(integrand, name):
        raise unprintable(
            integrand,
            "Une intégrale porte sur une seule formule : découpez-la là où la formule change, ou écrivez min et max.",
        )

    f = _on_numbers(body)
    total, scale = summed(f, start, start + span, _PANELS)
    rough = span * sum(share * f(start + place * span) for place, share in gauss_places())
    if abs(rough - total) > _AGREEMENT * scale:
        raise NoteError(
            "la fonction varie trop brusquement, sur une petite partie de l'intervalle, pour que son intégrale puisse "
            "être refaite : découpez l'intervalle de part et d'autre de cette partie."
        )
    result = dressed(total, unit_of(body.result) * unit)
    return Operation(result, "integral", (body, variable, low, high), remark=_REMARK)
