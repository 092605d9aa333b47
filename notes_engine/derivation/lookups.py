"""Reads a table: a cell by its keys, or a value between two rows."""

import ast
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import islice, pairwise
from typing import TYPE_CHECKING, Any

import numpy as np

from notes_engine.derivation import arithmetic
from notes_engine.derivation.expression import Cases, Comparison, Entry, Expression, Literal, operands
from notes_engine.derivation.ledger import Coefficient, adopted, as_text, is_numeric, is_text
from notes_engine.derivation.senses import mixed
from notes_engine.derivation.syntax import Unknowns, is_lookup, unprintable
from notes_engine.errors import NoteError, OutOfScope
from notes_engine.quantities.display import quantity_text
from notes_engine.quantities.foreign import own
from notes_engine.quantities.numbers import typed_digits
from notes_engine.quantities.registry import Quantity, is_quantity, si
from notes_engine.quantities.solving import segment

if TYPE_CHECKING:
    from notes_engine.derivation.binding import Binder

_MOST_CASES = 250


@dataclass(frozen=True)
class _Key:
    node: ast.expr | None
    """None for an attribute."""
    x: Any


def key(binder: "Binder", node: ast.expr) -> Any:
    if isinstance(node, ast.Slice):
        raise unprintable(node, "Découpez le tableau avant d'appeler le calcul.")
    x = own(binder.peek(node) if is_lookup(node) else binder.python(node))
    if is_quantity(x) and x.unitless:
        x = si(x)
    return int(x) if isinstance(x, float) and x.is_integer() else x


def _path(binder: "Binder", node: ast.expr) -> tuple[ast.expr, list[_Key]]:
    """The table, and the keys and attributes that follow it."""
    if isinstance(node, ast.Subscript):
        table, keys = _path(binder, node.value)
        parts = node.slice.elts if isinstance(node.slice, ast.Tuple) else [node.slice]
        return table, keys + [_Key(part, key(binder, part)) for part in parts]
    if isinstance(node, ast.Attribute) and (found := _path(binder, node.value))[1]:
        return found[0], [*found[1], _Key(None, node.attr)]
    return node, []


def _rows(table: Any) -> Mapping[Any, Any] | None:
    """A table by its first key."""
    if type(table).__module__.startswith("pandas"):
        frame = getattr(table, "obj", None)  # Behind .loc, .at and .iloc, rows come first.
        if frame is None:
            return dict(table.items())
        return _rows(frame.to_numpy()) if table.name in ("iloc", "iat") else _rows(frame.T)
    if isinstance(table, Mapping):
        if not table or not all(isinstance(name, tuple) for name in table):
            return table
        nested: dict[Any, dict[Any, Any]] = {}
        for (first, *others), cell in table.items():
            nested.setdefault(first, {})[tuple(others) if len(others) > 1 else others[0]] = cell
        return nested
    return dict(enumerate(table)) if _is_sequence(table) else None


def _is_sequence(table: Any) -> bool:
    return isinstance(table, list | tuple) or bool(getattr(table, "ndim", 0) and not hasattr(table, "items"))


def _is_key(name: Any, x: Any) -> bool:
    if is_numeric(name) and is_numeric(x):
        a, b = Quantity(own(name)), Quantity(x)
        return a.is_compatible_with(b) and arithmetic.holds(a, "==", b)
    return not is_quantity(name) and not is_quantity(x) and bool(name == x)


def _shown(x: Any) -> str:
    if is_numeric(x):
        return quantity_text(own(x), typed_digits(Quantity(own(x)).magnitude))
    return f"« {as_text(x) if is_text(x) else x} »"


def _cell(table: Any, step: _Key, name: str) -> Any:
    if step.node is None:
        return getattr(table, step.x)
    if (rows := _rows(table)) is None:
        return table[step.x]
    x = step.x + len(rows) if _is_sequence(table) and isinstance(step.x, int) and step.x < 0 else step.x
    for row, cell in rows.items():
        if _is_key(row, x):
            return cell
    if hasattr(table, "__missing__"):
        return table[x]
    choices = ", ".join(map(_shown, islice(rows, 30)))
    raise OutOfScope(f"{_shown(step.x)} n'est pas une entrée du tableau « {name} ». Choix possibles : {choices}.")


def peek(binder: "Binder", node: ast.expr) -> Any:
    table, keys = _path(binder, node)
    x = binder.python(table)
    for step in keys:
        x = _cell(x, step, ast.unparse(table))
    return x


def _bound(binder: "Binder", step: _Key) -> Expression | None:
    """A key that depends on the data."""
    node = step.node
    if node is None or not any(isinstance(part, ast.Name) for part in ast.walk(node)):
        return None
    if not is_numeric(step.x):
        return binder.host.known(binder.peek(node), binder.local(node)) if is_lookup(node) else None
    expression = binder.single(node)
    return expression if any(operands(expression)) else None


def rely_on_keys(binder: "Binder", node: ast.expr) -> None:
    """For a whole row or an object taken from a table."""
    for step in _path(binder, node)[1]:
        if (expression := _bound(binder, step)) and step.node:
            binder.choices.rely_on(expression)
            binder.choices.facts.append(f"{ast.unparse(step.node)} : {_shown(step.x).strip('« »')}")


def _entry(x: Any) -> Expression | None:
    if is_text(x):
        return Literal(as_text(x))
    return Entry(own(x)) if is_numeric(x) and not np.ndim(own(x)) and np.isfinite(si(own(x))) else None


def _cells(table: Any, steps: Sequence[tuple[_Key, Expression | None]]) -> Iterator[tuple[tuple[Comparison, ...], Any]]:
    """Every cell that other values of the keys could give."""
    if not steps:
        yield (), table
        return
    (step, expression), *others = steps
    if expression is None or (rows := _rows(table)) is None:
        try:
            yield from _cells(_cell(table, step, ""), others)
        except (NoteError, AttributeError, TypeError):
            return
        return
    for row, inner in rows.items():
        if (literal := _entry(row)) and is_text(row) == is_text(step.x):
            for tests, cell in _cells(inner, others):
                yield (Comparison(expression, "==", literal), *tests), cell


def _cases(
    chosen: Expression, cases: Sequence[tuple[tuple[Comparison, ...], Expression]], tests: tuple[Comparison, ...]
) -> Cases:
    """The case that applies comes first, and alone if the table is too large for a formula."""
    return Cases(chosen.result, ((tests, chosen), *(cases if len(cases) <= _MOST_CASES else ())))


def read(binder: "Binder", node: ast.expr) -> Expression | None:
    """A cell of an array or of a table. None for what is merely a named value, such as `props["h"]`."""
    table_node, keys = _path(binder, node)
    if not keys:
        return None
    table, name, x = binder.python(table_node), binder.local(table_node), peek(binder, node)
    steps = [(step, _bound(binder, step)) for step in keys]
    tests = tuple(Comparison(bound, "==", _entry(step.x) or Literal(step.x)) for step, bound in steps if bound)
    if is_numeric(table) and np.ndim(own(table)) == 1:
        element = binder.host.operand(table, name, range(len(table))[keys[0].x])
        if not tests:
            return element
        elements = [(t, binder.host.operand(table, name, t[0].right.result)) for t, _ in _cells(table, steps)]
        return replace(element, live=_cases(element, elements, tests))
    if not tests or isinstance(x, Coefficient) or not (is_text(x) or (is_numeric(x) and not np.ndim(own(x)))):
        rely_on_keys(binder, node)
        return None

    def cell_of(x: Any) -> Expression | None:
        return (is_numeric(x) and binder.host.known(x, name)) or _entry(x)

    cell = cell_of(x if is_text(x) else adopted(name, x))
    assert cell
    others = [
        (t, found) for t, other in _cells(table, steps) if (found := cell_of(other)) and is_text(other) == is_text(x)
    ]
    name = name.removesuffix(".loc").removesuffix(".at").removesuffix(".iloc").removesuffix(".iat")
    where = [
        f"{ast.unparse(step.node)} = {_shown(step.x)}" if bound and step.node else _shown(step.x)
        for step, bound in steps
    ]
    cell = replace(
        cell,
        live=_cases(cell, others, tests),
        remark=f"Lu dans le tableau {name.removeprefix('self.')} pour {' et '.join(where)}",
    )
    return cell if node is binder.whole else binder.leaf(binder.host.entry(name, cell), name)


def written_table(binder: "Binder", node: ast.expr) -> Any:
    """A dictionary, list or matrix written out in a calculation, which later lines read. None for anything else."""
    is_array = isinstance(node, ast.Call) and is_lookup(node.func) and binder.python(node.func) is np.array
    inner = node.args[0] if isinstance(node, ast.Call) and is_array and node.args else node
    if isinstance(inner, ast.Dict):
        return {binder.python(k): _written(binder, cell) for k, cell in zip(inner.keys, inner.values, strict=True) if k}
    if isinstance(inner, ast.List | ast.Tuple) and (
        not is_array or any(isinstance(row, ast.List) for row in inner.elts)
    ):
        return [_written(binder, cell) for cell in inner.elts]
    return None


def _written(binder: "Binder", node: ast.expr) -> Any:
    """A cell that takes a formula gets a line, so that nothing is computed out of sight."""
    if (inner := written_table(binder, node)) is not None:
        return inner
    if is_lookup(node):
        return binder.peek(node)
    cell = binder.single(node)
    return (
        binder.host.entry("terme", replace(cell, remark=f"Vaut {ast.unparse(node)}"))
        if any(operands(cell))
        else cell.result
    )


def _points(binder: "Binder", node: ast.expr) -> list[Expression]:
    """A named list becomes one datum, which the note prints whole, unless its values have lines of their own."""
    if is_lookup(node) and not is_numeric(items := binder.peek(node)) and not isinstance(items, Unknowns):
        items = list(items)
        if items and all(map(is_numeric, items)) and not any(binder.host.known(item, "") for item in items):
            rely_on_keys(binder, node)
            sizes = [Quantity(own(item)) if item != 0 else item for item in items]
            unit = next((size.units for size in sizes if is_quantity(size)), "")
            array = Quantity(np.array([size.m_as(unit) if is_quantity(size) else 0 for size in sizes], float), unit)
            return [binder.host.operand(array, binder.local(node), rank) for rank in range(len(items))]
    return [Entry(term.result) if not any(operands(term)) else term for term in binder.terms(node)]


def interpolated(binder: "Binder", x: Expression, xs: ast.expr, ys: ast.expr, *, must_rise: bool) -> Expression:
    abscissae, ordinates = (_points(replace(binder, element=None), node) for node in (xs, ys))
    mixed([x, *abscissae])
    rank = segment(x.result, [point.result for point in abscissae], len(ordinates))
    if must_rise and si(abscissae[0].result) > si(abscissae[1].result):
        raise NoteError(
            "np.interp se trompe sur des abscisses décroissantes : prenez interpolate dans notes_engine.functions."
        )
    cases: list[tuple[tuple[Comparison, ...], Expression]] = []
    for (x_1, y_1), (x_2, y_2) in pairwise(zip(abscissae, ordinates, strict=True)):
        share = arithmetic.binary("/", arithmetic.total([x, x_1], "-"), arithmetic.total([x_2, x_1], "-"))
        y = arithmetic.total([y_1, arithmetic.binary("*", share, arithmetic.total([y_2, y_1], "-"))])
        low, high = sorted((x_1, x_2), key=lambda point: si(point.result))
        cases.append(((Comparison(x, ">=", low), Comparison(x, "<=", high)), y))
    tests, y = cases.pop(rank)
    rows = " et ".join(f"({_shown(abscissae[k].result)} ; {_shown(ordinates[k].result)})" for k in (rank, rank + 1))
    return replace(y, live=_cases(y, cases, tests), remark=f"Interpolation linéaire entre {rows}")
