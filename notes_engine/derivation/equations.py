"""Solves an equation or a linear system, and prints each unknown, then each equation with its residual."""

import ast
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from notes_engine import functions
from notes_engine.derivation import arithmetic, lookups
from notes_engine.derivation.binder import Binder, Choices
from notes_engine.derivation.expression import (
    Expression,
    Literal,
    Operation,
    Root,
    Sum,
    Unknown,
    is_integral,
    nodes,
    operands,
)
from notes_engine.derivation.ledger import in_unit, is_numeric, unit_of
from notes_engine.derivation.lines import Lines, Target
from notes_engine.derivation.numbered import Line
from notes_engine.derivation.rows import Rows, stated
from notes_engine.derivation.senses import mixed, sense_of
from notes_engine.derivation.syntax import is_lookup, unprintable, variable_of
from notes_engine.derivation.values import Origin, Value
from notes_engine.errors import NoteError
from notes_engine.quantities.display import quantity_text
from notes_engine.quantities.numbers import DIGITS
from notes_engine.quantities.registry import Quantity, is_quantity, si
from notes_engine.quantities.solving import PRECISION

Handle = Callable[[Value, str], Any]
"""Gives the object that stands for a value in the running calculation, under a local name."""


def _unknown(lines: Lines, target: Target, x: Quantity, data: Sequence[Expression]) -> Value:
    """Its unit is chosen as that of a result made from `data`."""
    unit = lines.unit(target, Operation(x, "solve", tuple(data), sense=sense_of(Literal(x))))
    found = in_unit(Quantity(float(x), unit) if lines.empirical else x, unit)
    return lines.ledger.enter(
        target.name, found, Origin.SOLVED, target.description, digits=max(lines.digits(target), DIGITS)
    )


def _state(lines: Lines, value: Value, source: Rows, remark: str, **details: Any) -> None:
    lines.add(value, stated(lines.symbols, value), source, remark, **details)


def _residual(lines: Lines, target: Target, equation: Expression, otherwise: Quantity, choices: Choices) -> None:
    """It is weighed against the largest term, or else against `otherwise`."""
    sense_of(equation)
    terms = equation.arguments if isinstance(equation, Sum) else ()
    scale = abs(max((term.result for term in terms), key=lambda x: abs(si(x)), default=0)) or abs(otherwise)
    if abs(si(equation.result)) > PRECISION * si(scale):
        raise NoteError(
            f"l'équation n'est pas satisfaite là où elle change de signe (résidu : {quantity_text(equation.result)}) : "
            "elle y saute ou y devient infinie. Revoyez-la, ou ses bornes."
        )
    sized = replace(equation, result=scale)
    is_whole = not any(power % 1 for power in unit_of(scale).dimensionality.values())
    scale = in_unit(scale, lines.unit(target, sized)) if is_quantity(scale) and is_whole else scale
    rows = Rows(lines.symbols, [equation])
    row = rows.residual(lines.symbols.of(target.name), equation, scale, empirical=bool(lines.empirical))
    value = lines.ledger.enter(target.name, scale * 0.0, Origin.FORMULA, target.description)
    remark = "Le résidu est inférieur à $10^{-9}$ " + ("du plus grand terme" if terms else "de sa valeur aux bornes")
    lines.add(
        value, [row], rows, remark, expressions=(equation,), comparisons=tuple(choices.guards), allowance=scale * 1e-6
    )


def root(lines: Lines, binder: Binder, node: ast.Call, target: Target, handle: Handle) -> Any:
    function = node.args[0]
    assert isinstance(function, ast.Lambda)
    name, low, high = variable_of(function), binder.single(node.args[1]), binder.single(node.args[2])
    mixed([low, high])
    lines.condition(binder.choices, "")
    evaluated = binder.python(function)
    x = functions.root(evaluated, low.result, high.result)
    value, start = _unknown(lines, target, x, [low, high]), len(lines.record.lines)
    inner = replace(binder, choices=Choices()).given(name, found := handle(value, name))
    equation = inner.single(function.body)
    lines.condition(inner.choices, "")

    # Of the lines that the equation gave rise to, those that depend on the root come after it.
    dependent, later, arisen = {value}, list[Line](), lines.record.lines[start:]
    del lines.record.lines[start:]
    for line in arisen:
        is_dependent = any(reference.value in dependent for reference in line.references)
        (later if is_dependent else lines.record.lines).append(line)
        if is_dependent and line.value:
            dependent.add(line.value)
    data = [operand for operand in operands(equation) if operand.value not in dependent]
    # A workbook searches for the root only of an equation that is one formula.
    is_direct = all(operand.value is value or operand in data for operand in operands(equation))
    is_direct = is_direct and not any(map(is_integral, nodes(equation)))
    source = Rows(lines.symbols, [low, high], unprinted=data)
    _state(
        lines,
        value,
        source,
        f"Racine, entre ${source.in_symbols(low)}$ et ${source.in_symbols(high)}$, de l'équation qui suit",
        expressions=(Root(x, value, equation, low, high),) if is_direct else (),
        equations=(f"{Rows(lines.symbols, [equation]).in_symbols(equation)} = 0",),
    )
    lines.record.lines += later
    bounds = max((evaluated(x * 0 + end.result) for end in (low, high)), key=lambda y: abs(si(y)))
    residual = Target("", f"r_{target.name}", f"Équation dont ${value.symbol}$ est la racine")
    _residual(lines, residual, equation, bounds, inner.choices)
    return found


def _matrix(binder: Binder, node: ast.expr) -> list[list[Expression]]:
    match node:
        case ast.List(elts=rows) | ast.Tuple(elts=rows):
            return [binder.terms(row) for row in rows]
        case ast.Call(args=[inner], keywords=[]):
            return _matrix(binder, inner)
    if not is_lookup(node) or not all(is_numeric(x) for row in binder.peek(node) for x in row):
        raise unprintable(node, "Écrivez la matrice ligne par ligne : solve([[a, b], [c, d]], [e, f]).")
    name = binder.local(node)
    lookups.rely_on_keys(binder, node)
    return [
        [binder.leaf(x, f"{name}_{i}_{j}") if si(x) else Literal(x) for j, x in enumerate(row)]
        for i, row in enumerate(binder.peek(node))
    ]


def system(
    lines: Lines, binder: Binder, node: ast.Call, targets: Callable[[int], list[Target]], handle: Handle
) -> list[Any]:
    """`targets` names so many unknowns."""
    matrix, right = _matrix(binder, node.args[0]), binder.terms(node.args[1])
    solution = functions.solve([[term.result for term in row] for row in matrix], [term.result for term in right])
    lines.condition(binder.choices, "")
    data, names = [term for row in (*matrix, right) for term in row], targets(len(solution))
    values = [_unknown(lines, target, x, data) for target, x in zip(names, solution, strict=True)]
    found = [handle(value, target.local) for value, target in zip(values, names, strict=True)]
    unknowns = [binder.leaf(x, target.local) for x, target in zip(found, names, strict=True)]
    sides = [_left_side(row, unknowns) for row in matrix]
    rows = Rows(lines.symbols, [*sides, *right])
    equations = tuple(f"{rows.in_symbols(a)} = {rows.in_symbols(b)}" for a, b in zip(sides, right, strict=True))
    whole = tuple((*row, term) for row, term in zip(matrix, right, strict=True))
    remark = (
        f"Solution du système des {len(values)} équations qui suivent"
        if values[1:]
        else "Solution de l'équation qui suit"
    )
    for rank, (value, x) in enumerate(zip(values, solution, strict=True)):
        _state(
            lines, value, Rows(lines.symbols, data), remark, expressions=(Unknown(x, whole, rank),), equations=equations
        )
    for rank, (side, term) in enumerate(zip(sides, right, strict=True), 1):
        terms, signs = (side.arguments, side.signs) if isinstance(side, Sum) else ((side,), "")
        is_zero = isinstance(term, Literal) and not si(term.result)
        equation = side if is_zero else arithmetic.total([*terms, term], signs + "-")
        target = Target("", f"r_{rank}", f"Équation {rank} du système")
        _residual(
            lines,
            target,
            equation,
            Quantity(1, unit_of(side.result)) if is_quantity(side.result) else 1,
            binder.choices,
        )
    return found


def _left_side(row: Sequence[Expression], unknowns: Sequence[Expression]) -> Expression:
    """As one writes it by hand: no zero term, no factor of 1, and a minus between terms."""
    terms, signs = list[Expression](), ""
    for factor, unknown in zip(row, unknowns, strict=True):
        if isinstance(factor, Literal) and not si(factor.result):
            continue
        sign = "+"
        if terms and isinstance(factor, Operation) and factor.operator == "neg":
            sign, factor = "-", factor.arguments[0]
        elif terms and isinstance(factor, Literal) and si(factor.result) < 0:
            sign, factor = "-", Literal(-factor.result)
        is_one = isinstance(factor, Literal) and not is_quantity(factor.result) and factor.result == 1
        terms.append(unknown if is_one else arithmetic.binary("*", factor, unknown))
        signs += sign
    return arithmetic.total(terms, signs[1:])
