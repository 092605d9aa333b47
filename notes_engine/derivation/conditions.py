"""Decides a condition, and keeps what the decision rested on: a workbook must know when it no longer holds."""

import ast
from dataclasses import replace

import numpy as np

from notes_engine.derivation import arithmetic, calls, lookups
from notes_engine.derivation.binder import Binder
from notes_engine.derivation.calculation import Calculation
from notes_engine.derivation.expression import Expression
from notes_engine.derivation.ledger import is_numeric
from notes_engine.derivation.syntax import RELATIONS, Elementwise, Unprintable, is_lookup
from notes_engine.quantities.foreign import own

_DENIALS = ("non", "faux", "no", "false", "0")
_MOST_WATCHED = 40
"""Elements of an array: a cell's formula has room for only so many tests."""


def test(binder: Binder, node: ast.expr) -> bool:
    """Each comparison that Python would make is kept in `binder.choices`."""
    match node:
        case ast.BoolOp(op=ast.And(), values=parts):
            return all(map(binder.test, parts))
        case ast.BoolOp(values=parts):
            return any(map(binder.test, parts))
        case ast.UnaryOp(op=ast.Not(), operand=operand):
            return not test(binder, operand)
        case ast.Compare(left, ops, others) if all(type(op) in RELATIONS for op in ops) and all(
            _is_number(binder, side) for side in sorted([left, *others], key=is_lookup, reverse=True)
        ):
            sides = [left, *others]
            return all(_compare(binder, sides[k], RELATIONS[type(op)], sides[k + 1]) for k, op in enumerate(ops))
        case ast.Compare(left, [ast.In() | ast.NotIn() as op], [ast.Tuple(items) | ast.List(items)]) if _is_number(
            binder, left
        ) and all(_is_number(binder, item) for item in items):
            return any(_compare(binder, left, "==", item) for item in items) == isinstance(op, ast.In)
        case ast.Compare(left=ast.Constant(), comparators=[subject]) | ast.Compare(left=subject):
            return _fact(binder, node, subject)
    if _is_number(binder, node) and not _answers(binder, node):
        return _compare(binder, node, "!=", ast.Constant(0))
    return _fact(binder, node, node)


def _is_number(binder: Binder, node: ast.expr) -> bool:
    if is_lookup(node):
        return is_numeric(binder.peek(node))
    return not (isinstance(node, ast.Tuple | ast.List | ast.Set) or is_worded(binder, node))


def is_worded(binder: Binder, node: ast.expr) -> bool:
    """Whether it is a method of a text that reads no datum but that text: `zone.upper()`."""
    match node:
        case ast.Call(ast.Attribute(value=owner), arguments, []) if not any(
            isinstance(part, ast.Name) for argument in arguments for part in ast.walk(argument)
        ):
            return isinstance(binder.peek(owner), str) if is_lookup(owner) else is_worded(binder, owner)
    return False


def _is_calculation(binder: Binder, node: ast.AST) -> bool:
    return isinstance(node, ast.Call) and isinstance(calls.function_of(binder, node), Calculation) and not binder.items


def _answers(binder: Binder, node: ast.expr) -> bool:
    """Whether it calls a calculation that gives something else than a number."""
    return (
        isinstance(node, ast.Call) and _is_calculation(binder, node) and not is_numeric(binder.host.call(node, binder))
    )


def _fact(binder: Binder, node: ast.expr, subject: ast.expr) -> bool:
    """A condition that is no comparison of numbers is left to Python, and its subject is stated."""
    state = binder.python(subject)
    if is_numeric(state) and not is_lookup(subject):
        binder.single(subject)  # Refuses what cannot be printed.
    if node is subject and isinstance(state, str) and state.strip().lower() in _DENIALS:
        raise Unprintable(
            f"« {ast.unparse(node)} » est le texte « {state} », que Python tient pour vrai : écrivez False, ou "
            f'comparez-le, {ast.unparse(node)} == "oui".'
        )
    if not (is_numeric(state) and isinstance(node, ast.Compare) and isinstance(node.ops[0], ast.Is | ast.IsNot)):
        is_truth = isinstance(state, bool | np.bool_)
        shown = "non donné" if state is None else ("oui" if state else "non") if is_truth else state
        binder.choices.facts.append(f"{ast.unparse(subject)} : {shown}")
        for side in [node.left, *node.comparators] if isinstance(node, ast.Compare) else [subject]:
            if binder.host.is_authored:
                rely_on(binder, side)
            elif is_lookup(side) and not isinstance(side, ast.Constant):
                binder.choices.rely_on(binder.host.known(binder.python(side), binder.local(side)))
    return bool(binder.python(node))


def rely_on(binder: Binder, node: ast.AST) -> None:
    """What Python works out unseen holds only while the data that it reads keep their values."""
    if isinstance(node, ast.Call) and _is_calculation(binder, node):
        name = binder.python(node.func).__name__
        binder.choices.rely_on(binder.host.known(binder.host.call(node, binder), name))
    elif isinstance(node, ast.Name | ast.Attribute | ast.Subscript) and is_lookup(node):
        if not isinstance(node, ast.Name) or node.id in binder.names:
            for datum in _data(binder, node):
                binder.choices.rely_on(datum)
    else:
        for part in ast.iter_child_nodes(node):
            is_method = isinstance(node, ast.Call) and part is node.func
            rely_on(binder, part.value if is_method and isinstance(part, ast.Attribute) else part)


def _data(binder: Binder, node: ast.expr) -> list[Expression | None]:
    x = own(binder.peek(node))
    if not (is_numeric(x) and np.ndim(x) == 1 and len(x)):
        return [lookups.held(binder, node)]
    elements = lookups.selected(binder, node) or [binder.host.operand(x, binder.local(node), k) for k in range(len(x))]
    if len(elements) > _MOST_WATCHED:
        return [arithmetic.total(elements), arithmetic.extreme("min", elements), arithmetic.extreme("max", elements)]
    return list(elements)


def _compare(binder: Binder, left: ast.expr, relation: str, right: ast.expr) -> bool:
    try:
        scalar = replace(binder, element=None)
        outcome, comparison = arithmetic.compared(scalar.bind(left), relation, scalar.bind(right))
    except Elementwise:
        raise Unprintable("une condition porte sur un tableau : testez son max(…) ou son min(…).") from None
    binder.choices.comparisons.append(comparison)
    return outcome
