"""Reads a table: a cell by its keys, or a value between two rows."""

import ast
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

import numpy as np

from notes_engine.derivation import arithmetic, cells
from notes_engine.derivation.binder import Binder
from notes_engine.derivation.cells import shown
from notes_engine.derivation.expression import Cases, Comparison, Entry, Expression, Literal, operands
from notes_engine.derivation.ledger import Coefficient, adopted, as_text, is_numeric, is_text
from notes_engine.derivation.senses import mixed
from notes_engine.derivation.syntax import Unprintable, is_lookup
from notes_engine.derivation.values import Origin
from notes_engine.errors import NoteError
from notes_engine.quantities.foreign import own
from notes_engine.quantities.registry import Quantity, is_quantity, si
from notes_engine.quantities.solving import segment

_MOST_CASES = 250
_MOST_WATCHED = 60


@dataclass(frozen=True)
class _Key:
    node: ast.expr | None
    """None for an attribute."""
    x: Any


def key(binder: Binder, node: ast.expr) -> Any:
    if isinstance(node, ast.Slice):
        return slice(*(end and key(binder, end) for end in (node.lower, node.upper, node.step)))
    x = own(binder.peek(node) if is_lookup(node) else binder.python(node))
    if is_quantity(x) and x.unitless:
        x = si(x)
    return int(x) if isinstance(x, float) and x.is_integer() else x


def subscripts(binder: Binder, node: ast.Subscript) -> str:
    """What the last brackets add to a name."""
    keys = _path(binder, node)[1][len(_path(binder, node.value)[1]) :]
    words = [step.x for step in keys if step.node]
    if cells.is_selection(tuple(words)):
        return "_choisi"
    return "".join(f".{word}" if isinstance(word, str) else f"_{word}" for word in words)


def _path(binder: Binder, node: ast.expr) -> tuple[ast.expr, list[_Key]]:
    """The table, and the keys and attributes that follow it."""
    if isinstance(node, ast.Subscript):
        table, keys = _path(binder, node.value)
        parts = node.slice.elts if isinstance(node.slice, ast.Tuple) else [node.slice]
        if len(parts) > 1 and cells.is_selection(whole := tuple(key(binder, part) for part in parts)):
            return table, [*keys, _Key(node.slice, whole)]
        is_by_rank = isinstance(node.value, ast.Attribute) and node.value.attr in cells.BY_RANK
        for rank, part in enumerate(parts):
            if rank and is_by_rank:  # In frame.iloc[i, j] both are ranks; in frame.iloc[i][j], j is a label.
                keys.append(_Key(None, "iloc"))
            keys.append(_Key(part, key(binder, part)))
        return table, keys
    if isinstance(node, ast.Attribute) and (found := _path(binder, node.value))[1]:
        return found[0], [*found[1], _Key(None, node.attr)]
    return node, []


def _cell(table: Any, step: _Key, name: str) -> Any:
    return getattr(table, step.x) if step.node is None else cells.cell(table, step.x, name)


def peek(binder: Binder, node: ast.expr) -> Any:
    table, keys = _path(binder, node)
    x = binder.python(table)
    for step in keys:
        x = _cell(x, step, ast.unparse(table))
    return x


def _bound(binder: Binder, step: _Key) -> Expression | None:
    """A key that depends on the data."""
    node = step.node
    if node is None or not any(isinstance(part, ast.Name) for part in ast.walk(node)):
        return None
    if is_numeric(step.x) and not cells.is_selection(step.x):
        with suppress(Unprintable):  # Such as np.argmax(F), which is then stated as a fact.
            expression = binder.single(node)
            return expression if any(operands(expression)) else None
    elif is_lookup(node) and not cells.is_selection(step.x):
        return held(binder, node)
    elif isinstance(node, ast.IfExp) and binder.host.is_authored:
        return _bound(binder, _Key(node.body if binder.test(node.test) else node.orelse, step.x))
    elif isinstance(node, ast.Compare) and is_text(step.x) and binder.host.is_authored:
        binder.test(node)
        return None
    if binder.host.is_authored:
        binder.rely_on(node)
        if not cells.is_selection(step.x):
            binder.choices.facts.append(_fact(node, step.x))
        elif not isinstance(step.x, slice):
            binder.choices.facts.append(f"Éléments choisis par {ast.unparse(node)}")
    return None


def held(binder: Binder, node: ast.expr) -> Expression | None:
    """What a name or a cell holds, if a change of the data could change it."""
    if isinstance(node, ast.Constant):
        return None
    x = binder.peek(node)
    if binder.host.is_authored and (cell := read(replace(binder, whole=node), node)):
        return cell
    if isinstance(node, ast.Subscript) and isinstance(binder.peek(node.value), str):
        binder.rely_on(node.value)
        return None
    return binder.host.known(x, binder.local(node))


def _fact(node: ast.expr, x: Any) -> str:
    return f"{ast.unparse(node)} : {shown(x).strip('« »')}"


def rely_on_keys(binder: Binder, node: ast.expr) -> None:
    """For a whole row or an object taken from a table."""
    for step in _path(binder, node)[1]:
        if (expression := _bound(binder, step)) and step.node:
            binder.choices.rely_on(expression)
            binder.choices.facts.append(_fact(step.node, step.x))


def listed(binder: Binder, node: ast.expr) -> tuple[list[Any], str] | None:
    """What Python would go through in a list or a dictionary, and a name for it. None for an array or a formula."""
    match node:
        case ast.Call(function, [inner], []) if is_lookup(function) and binder.peek(function) in (list, tuple):
            return listed(binder, inner)
        case ast.Call(ast.Attribute(table, "keys" | "values" | "items" as part), [], []) if is_lookup(table):
            items = getattr(binder.peek(table), part)()
        case table if is_lookup(table) and isinstance(items := binder.peek(table), list | tuple | Mapping):
            part = "keys" if isinstance(items, Mapping) else "values"
        case _:
            return None
    rely_on_keys(binder, table)
    return list(items), f"{binder.local(table)}.x" if part == "keys" else binder.local(table)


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
    if expression is None or (rows := cells.rows(table)) is None:
        try:
            yield from _cells(_cell(table, step, ""), others)
        except (NoteError, AttributeError, TypeError):
            return
        return
    if cells.is_ranked(table) and isinstance(step.x, int) and step.x < 0:
        rows = {**rows, **{rank - len(rows): inner for rank, inner in rows.items()}}
    for row, inner in rows.items():
        if (literal := _entry(row)) and is_text(row) == is_text(step.x):
            for tests, cell in _cells(inner, others):
                yield (Comparison(expression, "==", literal), *tests), cell


def _cases(
    chosen: Expression, cases: Sequence[tuple[tuple[Comparison, ...], Expression]], tests: tuple[Comparison, ...]
) -> Cases:
    """The case that applies comes first, and alone if the table is too large for a formula."""
    return Cases(chosen.result, ((tests, chosen), *(cases if len(cases) <= _MOST_CASES else ())))


def selected(binder: Binder, node: ast.expr) -> list[Expression] | None:
    """The elements that a slice, a mask or a list of ranks takes from an array."""
    if not isinstance(node, ast.Subscript) or isinstance(node.slice, ast.Tuple):
        return None
    x, elements = key(binder, node.slice), selected(binder, node.value)
    if elements is None:
        if not cells.is_selection(x) or not is_numeric(array := peek(binder, node.value)) or np.ndim(own(array)) != 1:
            return None
        elements = [binder.host.operand(array, binder.local(node.value), rank) for rank in range(len(array))]
    rely_on_keys(binder, node)
    return [elements[rank] for rank in np.atleast_1d(np.arange(len(elements))[x]).tolist()]


def read(binder: Binder, node: ast.expr) -> Expression | None:
    """A cell of an array or of a table. None for what is merely a named value, such as `props["h"]`."""
    table_node, keys = _path(binder, node)
    if not keys:
        return None
    table, name, x = binder.python(table_node), binder.local(table_node), peek(binder, node)
    if (chosen := selected(binder, node)) is not None:
        return binder.of_each(chosen, ast.unparse(node)) if np.ndim(si(own(x))) else chosen[0]
    steps = [(step, _bound(binder, step)) for step in keys]
    tests = tuple(Comparison(bound, "==", _entry(step.x) or Literal(step.x)) for step, bound in steps if bound)
    if is_numeric(table) and np.ndim(own(table)) == 1 and not cells.is_selection(keys[0].x):
        element = binder.host.operand(table, name, range(len(table))[keys[0].x])
        if element.value.origin is Origin.FORMULA:
            binder.host.labels.require_ranks(name, len(table))
        if not tests:
            return element
        elements = [
            (t, binder.host.operand(table, name, t[0].right.result % len(table))) for t, _ in _cells(table, steps)
        ]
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
    if name.rpartition(".")[2] in cells.INDEXERS:
        name = name.rpartition(".")[0]
    steps = [(step, bound) for step, bound in steps if step.node or step.x not in cells.INDEXERS]
    where = " et ".join(_place(step, is_bound=bool(bound)) for step, bound in steps)
    remark = f"Lu dans le tableau {name.removeprefix('self.')} pour {where}"
    cell = replace(cell, live=_cases(cell, others, tests), remark=remark)
    if node is binder.whole:
        return cell
    # The columns of one row, and the turns of one sum, each get a symbol of their own.
    for step, bound in steps:
        if not bound and isinstance(step.x, str | int) and str(step.x).replace("_", "").isalnum():
            name += f".{step.x}" if isinstance(step.x, str) else f"_{step.x}"
    return binder.leaf(binder.host.entry(name, cell), name)


def _place(step: _Key, *, is_bound: bool) -> str:
    if step.node and (is_bound or (isinstance(step.node, ast.Name) and is_numeric(step.x))):
        return f"{ast.unparse(step.node)} = {shown(step.x)}"
    return f"l'indice {shown(step.x)}" if is_numeric(step.x) else shown(step.x)


def written_table(binder: Binder, node: ast.expr, name: str) -> Any:
    """A dictionary, list or matrix written out in a calculation, which later lines read. None for anything else."""
    is_array = isinstance(node, ast.Call) and is_lookup(node.func) and binder.python(node.func) is np.array
    inner = node.args[0] if isinstance(node, ast.Call) and is_array and node.args else node
    if isinstance(inner, ast.Dict):
        rows = {binder.python(k): cell for k, cell in zip(inner.keys, inner.values, strict=True) if k}
        return {k: _written(binder, cell, f"{name}_{k}" if str(k).isalnum() else name) for k, cell in rows.items()}
    if isinstance(inner, ast.List | ast.Tuple) and (
        not is_array or any(isinstance(row, ast.List) for row in inner.elts)
    ):
        return [_written(binder, cell, f"{name}_{rank}") for rank, cell in enumerate(inner.elts)]
    return None


def _written(binder: Binder, node: ast.expr, name: str) -> Any:
    """A cell that takes a formula gets a line, so that nothing is computed out of sight."""
    if (inner := written_table(binder, node, name)) is not None:
        return inner
    if is_lookup(node):
        rely_on_keys(binder, node)
        return binder.peek(node)
    cell = binder.single(node)
    return binder.host.entry(name, cell) if any(operands(cell)) else cell.result


def _points(binder: Binder, node: ast.expr) -> list[Expression]:
    """A named list becomes one datum, which the note prints whole, unless its values have lines of their own."""
    found = listed(binder, node)
    if not found and is_lookup(node) and not is_numeric(column := binder.peek(node)):
        rely_on_keys(binder, node)
        found = list(column), binder.local(node)
    if found:
        items, name = found
        if items and all(map(is_numeric, items)) and not any(binder.host.known(item, "") for item in items):
            sizes = [Quantity(own(item)) if item != 0 else item for item in items]
            unit = next((size.units for size in sizes if is_quantity(size)), "")
            array = Quantity(np.array([size.m_as(unit) if is_quantity(size) else 0 for size in sizes], float), unit)
            return [binder.host.operand(array, name, rank) for rank in range(len(items))]
    return [Entry(term.result) if not any(operands(term)) else term for term in binder.terms(node)]


def _keep_in_order(binder: Binder, abscissae: Sequence[Expression]) -> None:
    """A table out of order is refused, so a workbook must flag it. A longer one keeps only two rows there."""
    if binder.host.is_authored and len(abscissae) <= _MOST_WATCHED:
        relation = "<" if si(abscissae[0].result) < si(abscissae[1].result) else ">"
        pairs = [(a, b) for a, b in pairwise(abscissae) if any(operands(a)) or any(operands(b))]
        binder.choices.guards += [Comparison(a, relation, b) for a, b in pairs]


def interpolated(binder: Binder, x: Expression, xs: ast.expr, ys: ast.expr, *, must_rise: bool) -> Expression:
    abscissae, ordinates = (_points(replace(binder, element=None), node) for node in (xs, ys))
    mixed([x, *abscissae])
    rank = segment(x.result, [point.result for point in abscissae], len(ordinates))
    if must_rise and si(abscissae[0].result) > si(abscissae[1].result):
        raise NoteError(
            "np.interp se trompe sur des abscisses décroissantes : prenez interpolate dans notes_engine.functions."
        )
    _keep_in_order(binder, abscissae)
    cases: list[tuple[tuple[Comparison, ...], Expression]] = []
    for (x_1, y_1), (x_2, y_2) in pairwise(zip(abscissae, ordinates, strict=True)):
        share = arithmetic.binary("/", arithmetic.total([x, x_1], "-"), arithmetic.total([x_2, x_1], "-"))
        y = arithmetic.total([y_1, arithmetic.binary("*", share, arithmetic.total([y_2, y_1], "-"))])
        low, high = sorted((x_1, x_2), key=lambda point: si(point.result))
        cases.append(((Comparison(x, ">=", low), Comparison(x, "<=", high)), y))
    tests, y = cases.pop(rank)
    rows = " et ".join(f"({shown(abscissae[k].result)} ; {shown(ordinates[k].result)})" for k in (rank, rank + 1))
    return replace(y, live=_cases(y, cases, tests), remark=f"Interpolation linéaire entre {rows}")
