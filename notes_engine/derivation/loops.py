"""Unrolls the loops of a comprehension."""

import ast
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from notes_engine.derivation import lookups
from notes_engine.derivation.binder import Binder
from notes_engine.derivation.expression import Expression, Literal
from notes_engine.derivation.ledger import is_array, is_numeric
from notes_engine.derivation.syntax import Unprintable, is_lookup, unprintable
from notes_engine.derivation.values import Sense
from notes_engine.quantities.foreign import own
from notes_engine.quantities.registry import is_quantity, si

_MOST_TERMS = 1000


def turns(outer: Binder, loops: list[ast.comprehension]) -> Iterator[Binder]:
    loop, *inner = loops
    for rank, turn in enumerate(_assigned(outer, loop.target, loop.iter)):
        binder = replace(outer, turn=(*outer.turn, rank))
        for name, x, item in turn:
            binder = binder.given(name, x, item)
        if all(map(binder.test, loop.ifs)):
            yield from turns(binder, inner) if inner else [binder]


def _assigned(binder: Binder, target: ast.expr, source: ast.expr) -> list[list[tuple[str, Any, Expression | None]]]:
    """For each turn of a loop, its variables: name, Python value and, for a number, expression."""
    function = binder.python(source.func) if isinstance(source, ast.Call) else None
    match target, source:
        case ast.Name(id=name), ast.Call(args=bounds) if function is range:
            return [[(name, k, Literal(k, sense=Sense.NUMBER))] for k in _range(binder, bounds)]
        case ast.Tuple([ast.Name(id=name), other]), ast.Call(args=[items, *start]) if function is enumerate:
            first = _whole_numbers(binder, [*start, *(word.value for word in source.keywords)])
            turns = enumerate(_assigned(binder, other, items), *first)
            return [[(name, k, Literal(k, sense=Sense.NUMBER)), *turn] for k, turn in turns]
        case ast.Tuple(elts=targets), ast.Call(args=sources) if function is zip and len(sources) == len(targets):
            columns = [_assigned(binder, *pair) for pair in zip(targets, sources, strict=True)]
            if len(set(map(len, columns))) > 1:
                raise unprintable(source, "Les listes n'ont pas la même longueur.")
            return [[variable for part in parts for variable in part] for parts in zip(*columns, strict=True)]
        case ast.Name(id=name), ast.List(elts=parts) | ast.Tuple(elts=parts):
            return [[_written(binder, name, part)] for part in parts]
        case ast.Name() | ast.Tuple(), _ if found := lookups.listed(binder, source):
            return [_items(binder, target, source, found[0], index) for index in range(len(found[0]))]
        case ast.Name(id=name), _ if is_lookup(source) and (chosen := lookups.selected(binder, source)) is not None:
            return [[(name, element.result, element)] for element in chosen]
        case ast.Name() | ast.Tuple(), _ if is_lookup(source):
            lookups.rely_on_keys(binder, source)
            sequence = binder.peek(source)
            if not is_numeric(sequence) or np.ndim(si(own(sequence))) > 1:
                sequence = list(sequence)  # pandas goes by rank, and indexes by label.
            return [_items(binder, target, source, sequence, index) for index in range(len(sequence))]
    raise unprintable(source, "Parcourez une liste, un tableau ou range(…), ou plusieurs par zip(…).")


def _written(binder: Binder, name: str, node: ast.expr) -> tuple[str, Any, Expression | None]:
    if is_lookup(node) and not is_numeric(x := binder.peek(node)):
        lookups.rely_on_keys(binder, node)
        return name, x, None
    item = binder.single(node)
    return name, item.result, item


def _items(binder: Binder, target: ast.expr, source: ast.expr, sequence: Any, index: int) -> list[tuple[str, Any, Any]]:
    if is_numeric(sequence) and isinstance(target, ast.Name):
        return [(target.id, sequence[index], binder.host.operand(sequence, binder.local(source), index))]
    parts = (
        zip(target.elts, sequence[index], strict=True) if isinstance(target, ast.Tuple) else [(target, sequence[index])]
    )
    named = [(ast.unparse(name), x) for name, x in parts]
    return [(name, x, binder.leaf(x, f"{name}_{index}") if _is_number(x) else None) for name, x in named]


def _is_number(x: Any) -> bool:
    return is_numeric(x) and not is_array(own(x))


def _whole_numbers(binder: Binder, nodes: list[ast.expr]) -> list[int]:
    bounds = [binder.single(node) for node in nodes]
    for node, bound in zip(nodes, bounds, strict=True):
        if is_quantity(bound.result) or bound.result != round(bound.result):
            raise unprintable(node, "Les bornes de range sont des nombres entiers : arrondissez par floor ou ceil.")
        binder.choices.rely_on(bound)
    return [round(bound.result) for bound in bounds]


def _range(binder: Binder, nodes: list[ast.expr]) -> range:
    if len(ranks := range(*_whole_numbers(binder, nodes))) > _MOST_TERMS:
        raise Unprintable(f"une somme de {len(ranks)} termes ne s'imprime pas : {_MOST_TERMS} au plus.")
    return ranks
