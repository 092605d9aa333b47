"""The state in which an expression is bound. `binding` completes it; the modules that it calls on know only this."""

import ast
from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Protocol

from notes_engine.derivation.expression import Comparison, Expression, Literal, Operand
from notes_engine.derivation.labels import Labels
from notes_engine.derivation.syntax import Elementwise, Unprintable, unprintable
from notes_engine.quantities.registry import Quantity


class Host(Protocol):
    """The running calculation."""

    is_authored: bool
    labels: Labels

    def operand(self, x: Quantity, local: str, index: int | None = None) -> Operand: ...
    def known(self, x: Any, local: str) -> Operand | None: ...
    def call(self, node: ast.Call, binder: "Binder") -> Any: ...
    def entry(self, name: str, expression: Expression) -> Any: ...
    def solution(self, node: ast.Call, binder: "Binder") -> Any: ...
    def symbol(self, local: str) -> str: ...


@dataclass
class Choices:
    """Why a branch was taken."""

    comparisons: list[Comparison] = field(default_factory=list)
    facts: list[str] = field(default_factory=list)
    guards: list[Comparison] = field(default_factory=list)
    """Not printed: a text or a count that the line was written for."""

    def rely_on(self, expression: Expression | None) -> None:
        if expression is not None and (expression.live or not isinstance(expression, Literal)):
            self.guards.append(Comparison(expression, "==", Literal(expression.result)))


@dataclass(frozen=True)
class Binder(ABC):
    host: Host
    names: dict[str, Any]
    choices: Choices
    items: Mapping[str, Expression] = field(default_factory=dict)
    """The variables of the comprehensions being unrolled, or of an integral."""
    element: tuple[int, int] | None = None
    """The index and the length, while arrays are taken element by element."""
    whole: ast.expr | None = None
    """The right-hand side of the line."""
    arrays: dict[ast.expr, list[Expression]] = field(default_factory=dict)
    """The terms of what is taken whole, which are the same for each element of the line."""
    turn: tuple[int, ...] = ()
    """The rank in each loop being unrolled: a call is made once in each turn."""

    def python(self, node: ast.expr) -> Any:
        if isinstance(node, ast.Name) and node.id in self.names:
            return self.names[node.id]
        return eval(compile(ast.fix_missing_locations(ast.Expression(node)), "<formule>", "eval"), self.names)

    def each(self, node: ast.expr) -> tuple[list[Expression], bool]:
        """The expression, or one for each element if it holds arrays; and whether it does."""
        try:
            return [replace(self, element=None).bind(node)], False
        except Elementwise as array:
            length = array.length
        return [replace(self, element=(index, length)).bind(node) for index in range(length)], True

    def single(self, node: ast.expr) -> Expression:
        try:
            return replace(self, element=None).bind(node)
        except Elementwise:
            raise unprintable(node, "Il faut ici une seule valeur, et non un tableau.") from None

    def given(self, name: str, x: Any, item: Expression | None = None) -> "Binder":
        """With one more variable."""
        items = {other: held for other, held in self.items.items() if other != name}
        return replace(self, names=self.names | {name: x}, items=items | ({name: item} if item else {}), arrays={})

    def rank(self, length: int, local: str) -> int:
        """That of the element being bound."""
        if self.element is None:
            raise Elementwise(length)
        if length != self.element[1]:
            raise Unprintable(
                f"« {local} » a {length} éléments, les autres tableaux de la ligne en ont {self.element[1]}."
            )
        return self.element[0]

    def of_each(self, terms: list[Expression], local: str) -> Expression:
        return terms[self.rank(len(terms), local)]

    @abstractmethod
    def bind(self, node: ast.expr) -> Expression: ...

    @abstractmethod
    def peek(self, node: ast.expr) -> Any:
        """What a name, an attribute or a cell holds."""

    @abstractmethod
    def unit(self, node: ast.expr) -> Quantity | None:
        """One of `u.MPa` or of `u.kN / u.m**3`, from any registry."""

    @abstractmethod
    def local(self, node: ast.expr) -> str: ...

    @abstractmethod
    def leaf(self, x: Any, local: str) -> Expression: ...

    @abstractmethod
    def terms(self, node: ast.expr) -> list[Expression]:
        """The elements of a list, an array or a comprehension."""

    @abstractmethod
    def test(self, node: ast.expr) -> bool: ...

    @abstractmethod
    def rely_on(self, node: ast.expr) -> None: ...
