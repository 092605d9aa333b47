"""Turns a Python expression into an `Expression`: names resolved, branches chosen, sums unrolled."""

import ast
import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from notes_engine.derivation import arithmetic, calls, conditions, lookups, loops
from notes_engine.derivation.binder import Binder
from notes_engine.derivation.causes import EMPIRICAL_CURE
from notes_engine.derivation.expression import Expression, Literal, Pi, Sum
from notes_engine.derivation.ledger import Coefficient, is_array, is_numeric, is_text
from notes_engine.derivation.syntax import Unprintable, is_lookup, unprintable
from notes_engine.quantities.foreign import as_array, is_series, one_of, own
from notes_engine.quantities.registry import Quantity, is_quantity
from notes_engine.quantities.solving import Unknowns

_OPERATORS: dict[type, str] = {ast.Mult: "*", ast.Div: "/", ast.Pow: "**", ast.Add: "+", ast.Sub: "-"}


@dataclass(frozen=True)
class PythonBinder(Binder):
    def bind(self, node: ast.expr) -> Expression:
        if (one := self.unit(node)) is not None:
            return Literal(one)
        match node:
            case ast.Constant(value=number) if is_numeric(number):
                return Literal(number)
            case ast.Name(id=name) if name in self.items:
                return self.items[name]
            case ast.Attribute(attr="m" | "magnitude" | "value") if not is_lookup(node) or is_quantity(
                own(self.peek(node.value))
            ):
                raise unprintable(node, EMPIRICAL_CURE)
            case ast.Name() | ast.Attribute() | ast.Subscript() if is_lookup(node):
                return lookups.read(self, node) or self._named(node)
            case ast.UnaryOp(op=ast.USub(), operand=operand):
                return arithmetic.negative(self.bind(operand))
            case ast.UnaryOp(op=ast.UAdd(), operand=operand):
                return self.bind(operand)
            case ast.BinOp(op=ast.Add() | ast.Sub()):
                return self._sum(node)
            case ast.BinOp(op=ast.Mult() | ast.Div() | ast.Pow()):
                return self._binary(node)
            case ast.BinOp(left, ast.FloorDiv(), right):
                return arithmetic.floor_quotient(self.bind(left), self.bind(right))
            case ast.IfExp(test=test, body=body, orelse=orelse):
                return self.bind(body if self.test(test) else orelse)
            case ast.Call():
                return calls.bind(self, node)
            case ast.Subscript(value=table):
                if isinstance(table, ast.Call):
                    calls.refuse_foreign(self, table)
                raise unprintable(node, "Nommez d'abord ce tableau, sur sa propre ligne, puis lisez-y la valeur.")
            case ast.ListComp():
                raise unprintable(node, "Écrivez np.array([… for …]), ou sum(… for …).")
        raise unprintable(node, "Une formule emploie + − * / // ** et les fonctions de notes_engine.functions.")

    def peek(self, node: ast.expr) -> Any:
        return lookups.peek(self, node) if isinstance(node, ast.Attribute | ast.Subscript) else self.python(node)

    def unit(self, node: ast.expr) -> Quantity | None:
        match node:
            case ast.BinOp(op=ast.Pow(), left=base, right=power) if (one := self.unit(base)) is not None:
                return Quantity(one.magnitude ** self.python(power), one.units ** self.python(power))
            case ast.BinOp(left, ast.Mult() | ast.Div() as op, right) if (b := self.unit(right)) is not None:
                if (a := self.unit(left)) is not None:
                    return a * b if isinstance(op, ast.Mult) else a / b
            case ast.Name(id=name) | ast.Attribute(attr=name) if is_lookup(node):
                return one_of(self.peek(node), name)
        return None

    def _sum(self, node: ast.expr) -> Expression:
        terms, signs = [], ""
        while isinstance(node, ast.BinOp) and isinstance(node.op, ast.Add | ast.Sub):
            terms.append(node.right)
            signs = _OPERATORS[type(node.op)] + signs
            node = node.left
        bound, marks = list[Expression](), ""
        for sign, term in zip("+" + signs, [node, *reversed(terms)], strict=True):
            part = self.bind(term)
            # The terms of an added sum(…) join the others: its brackets are Python's, not the author's.
            if sign == "+" and isinstance(term, ast.Call) and isinstance(part, Sum) and not (part.live or part.sense):
                bound += part.arguments
                marks += sign + part.signs
            else:
                bound.append(part)
                marks += sign
        return arithmetic.total(bound, marks[1:])

    def _binary(self, node: ast.BinOp) -> Expression:
        symbol = _OPERATORS[type(node.op)]
        if symbol != "**" and self.unit(node.right) is not None:
            match node.left:
                case ast.BinOp(first, ast.Mult(), unit) if self.unit(unit) is not None:
                    return self.bind(ast.BinOp(first, ast.Mult(), ast.BinOp(unit, node.op, node.right)))
                # `235 * u.MPa` is one literal, also at the end of a product: `A * 235 * u.MPa`.
                case ast.BinOp(op=ast.Mult(), left=rest, right=ast.Constant() as number):
                    return arithmetic.binary("*", self.bind(rest), self.bind(ast.BinOp(number, node.op, node.right)))
                case items if symbol == "*" and self._is_list(items):
                    return arithmetic.binary(symbol, self.of_each(self.terms(items), ""), self.bind(node.right))
            left = self.bind(node.left)
            product = arithmetic.binary(symbol, left, self.bind(node.right))
            return Literal(product.result) if isinstance(left, Literal) else product
        left, right = self.bind(node.left), self.bind(node.right)
        is_coefficient = isinstance(left, Literal) and not isinstance(node.left, ast.Constant) and not left.sense
        if symbol == "*" and is_coefficient and left.result == 1 and not is_quantity(left.result):
            return right
        return arithmetic.binary(symbol, left, right)

    def _is_list(self, node: ast.expr) -> bool:
        return isinstance(node, ast.List | ast.Tuple) or (is_lookup(node) and type(self.peek(node)) in (list, tuple))

    def local(self, node: ast.expr) -> str:
        match node:
            case ast.Attribute(value=owner, attr="values") if is_series(self.peek(owner)):
                return self.local(owner)
            case ast.Attribute(value=owner, attr=name):
                return f"{self.local(owner)}.{name}"
            case ast.Subscript(value=owner):
                return self.local(owner) + lookups.subscripts(self, node)
        return ast.unparse(node)

    def _named(self, node: ast.expr) -> Expression:
        x = self.peek(node)
        if isinstance(x, float) and x == math.pi and self.local(node).endswith(("pi", "π")):
            return Pi(x)
        return self.leaf(x, self.local(node))

    def leaf(self, x: Any, local: str) -> Expression:
        if isinstance(x, Coefficient):
            return Literal(round(x, 10))
        if is_series(x):
            self.host.labels.meet(local, x)
            x = as_array(x)
        if isinstance(x, Unknowns):
            return self.leaf(x[rank := self.rank(len(x), local)], f"{local}_{rank}")
        if isinstance(x, list | tuple):
            raise Unprintable(
                f"« {local} » est une liste : passez un tableau (np.array([…]) * u.kN) ou écrivez sum(…)."
            )
        if is_text(x):
            raise Unprintable(
                f"« {local} » vaut « {x} », qui n'est pas un nombre : testez-le par un if, ou lisez un tableau."
            )
        return self.host.operand(x, local, self.rank(len(x), local) if is_array(own(x)) else None)

    def terms(self, node: ast.expr) -> list[Expression]:
        if node not in self.arrays:
            self.arrays[node] = self._terms(node)
        return self.arrays[node]

    def _terms(self, node: ast.expr) -> list[Expression]:
        match node:
            case ast.List(elts=parts) | ast.Tuple(elts=parts):
                return [self.bind(part) for part in parts]
            case ast.Call(function, [inner], []) if is_lookup(function) and self.peek(function) in (np.array, list):
                return self.terms(inner)
            case ast.GeneratorExp(elt=term, generators=generators) | ast.ListComp(elt=term, generators=generators):
                return [binder.bind(term) for binder in loops.turns(self, generators)]
        if (found := lookups.listed(self, node)) is not None:
            items, name = found
            return [self.leaf(item, f"{name}_{index}") for index, item in enumerate(items)]
        return self.each(node)[0]

    def test(self, node: ast.expr) -> bool:
        return conditions.test(self, node)

    def rely_on(self, node: ast.expr) -> None:
        conditions.rely_on(self, node)
