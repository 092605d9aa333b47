"""An expression once its names are resolved and its branches chosen. Each node holds its Python result."""

from collections.abc import Iterator
from dataclasses import KW_ONLY, dataclass

from notes_engine.derivation.values import Sense, Value
from notes_engine.quantities.registry import Quantity


@dataclass(frozen=True, eq=False)
class Expression:
    result: Quantity
    _: KW_ONLY
    sense: Sense | None = None
    """Where it does not follow from the parts."""
    live: "Expression | None" = None
    """What a workbook computes instead, where the page shows only the row or the element that applies."""
    remark: str = ""


@dataclass(frozen=True, eq=False)
class Literal(Expression):
    """A number written in the source, with or without a unit; or a text."""


@dataclass(frozen=True, eq=False)
class Nothing(Literal):
    """The sum of an empty list, which a longer sum leaves out."""


@dataclass(frozen=True, eq=False)
class Entry(Literal):
    """A cell of a table, which may have been computed and so is not printed with all its figures."""


@dataclass(frozen=True, eq=False)
class Pi(Expression):
    pass


@dataclass(frozen=True, eq=False)
class Operand(Expression):
    value: Value
    local: str
    """What the formula's source calls it."""
    index: int | None = None


@dataclass(frozen=True, eq=False)
class Variable(Expression):
    """That of an integral, held at one point."""

    symbol: str


@dataclass(frozen=True, eq=False)
class Operation(Expression):
    operator: str
    """`*`, `/`, `**`, `neg` or the name of a function."""
    arguments: tuple[Expression, ...]


@dataclass(frozen=True, eq=False)
class Sum(Expression):
    signs: str
    """One `+` or `-` for each term but the first."""
    arguments: tuple[Expression, ...]


@dataclass(frozen=True)
class Comparison:
    """Always the true statement: a test that failed is held as its opposite."""

    left: Expression
    relation: str
    right: Expression


@dataclass(frozen=True, eq=False)
class Cases(Expression):
    """The first whose conditions all hold; an error if none does. The first is the one that applies today."""

    cases: tuple[tuple[tuple[Comparison, ...], Expression], ...]


@dataclass(frozen=True, eq=False)
class Root(Expression):
    unknown: Value
    equation: Expression
    low: Expression
    high: Expression


@dataclass(frozen=True, eq=False)
class Unknown(Expression):
    """The one at `rank` in a linear system. Each row ends with its right-hand side."""

    rows: tuple[tuple[Expression, ...], ...]
    rank: int


def nodes(expression: Expression) -> Iterator[Expression]:
    """All that is printed, from the top down."""
    yield expression
    if isinstance(expression, Operation | Sum):
        for argument in expression.arguments:
            yield from nodes(argument)


def is_integral(expression: Expression) -> bool:
    return isinstance(expression, Operation) and expression.operator == "integral"


def operands(expression: Expression) -> Iterator[Operand]:
    return (node for node in nodes(expression) if isinstance(node, Operand))


def keys(expression: Expression) -> Iterator[Operand]:
    """The values that choose a row of a table, and are not printed in the formula."""
    for node in nodes(expression):
        if isinstance(node.live, Cases):
            for comparison in node.live.cases[0][0]:
                yield from operands(comparison.left)
                yield from keys(comparison.left)


def chain(expression: Expression) -> tuple[list[Expression], list[Expression]]:
    """The factors above and below the bar."""
    if not isinstance(expression, Operation) or expression.operator not in ("*", "/") or expression.sense:
        return [expression], []
    (above, below), (top, bottom) = map(chain, expression.arguments)
    return (above + top, below + bottom) if expression.operator == "*" else (above + bottom, below + top)
