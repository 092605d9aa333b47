"""Composes `formula = numbers = result` with just enough digits, and lets no row out before it is read back."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from notes_engine.derivation.expression import Comparison, Expression, Literal, Operand, keys, operands
from notes_engine.derivation.latex import Binding, Piece, Writer, amount
from notes_engine.derivation.ledger import in_unit, is_array, unit_of
from notes_engine.derivation.numbered import Reference
from notes_engine.derivation.radians import in_radians, to_convert
from notes_engine.derivation.readback import Mismatch, verify_comparison, verify_definition, verify_residual
from notes_engine.derivation.senses import has_degrees
from notes_engine.derivation.symbols import Symbols, indexed, looseness, text
from notes_engine.derivation.values import Value
from notes_engine.errors import ReadBackError
from notes_engine.quantities.display import angle_power
from notes_engine.quantities.numbers import DIGITS, MOST_DIGITS
from notes_engine.quantities.registry import Quantity, Unit, is_quantity

_RELATIONS = {"<": "<", "<=": r"\le", ">": ">", ">=": r"\ge", "==": "=", "!=": r"\ne"}


_PRINTING = ContextVar("printing", default=True)


@contextmanager
def unprinted() -> Iterator[None]:
    """For a run that gives only numbers and verdicts: lines are computed as ever, but their rows are left empty."""
    token = _PRINTING.set(False)
    try:
        yield
    finally:
        _PRINTING.reset(token)


class Rows:
    """The rows of one line, which share its references."""

    def __init__(
        self,
        symbols: Symbols,
        expressions: Iterable[Expression],
        target: tuple[str, str] = ("", ""),
        unprinted: Iterable[Operand] = (),
    ) -> None:
        """`target` is the printed and the source name of the value being defined."""
        expressions = list(expressions)
        used = [operand for expression in expressions for operand in operands(expression)]
        used += [*(key for expression in expressions for key in keys(expression)), *unprinted]
        # An operand takes the symbol of the line that defines it, unless that symbol would then mean two things.
        meanings = defaultdict(set)
        for operand in used:
            meanings[operand.value.name].add(operand.value)
        self._places: dict[tuple[Value, int | None], int] = {}
        self._amounts: list[Quantity] = []
        self._printed: list[str] = []
        self.references: list[Reference] = []
        for operand in used:
            if (operand.value, operand.index) in self._places:
                continue
            name, symbol = operand.value.name, operand.value.symbol
            if len(meanings[name]) > 1 or (name == target[0] and operand.local != target[1]):
                name, symbol = operand.local, symbols.of(operand.local)
            printed = symbol if operand.index is None else symbols.of(name, operand.index)
            while printed in self._printed:
                symbol = printed = indexed(printed, "bis")
            self._places[operand.value, operand.index] = len(self.references)
            self.references.append(Reference(operand.value, symbol, operand.index))
            self._printed.append(printed)
            self._amounts.append(0 if operand.value.is_text else operand.result)

    def _link(self, operand: Operand, piece: Piece) -> Piece:
        return Piece(rf"\href{{{self._places[operand.value, operand.index]}}}{{{piece.latex}}}", piece.binding)

    def _symbol(self, operand: Operand, _: Quantity) -> Piece:
        latex = self._printed[self._places[operand.value, operand.index]]
        return self._link(operand, Piece(latex, (Binding.ATOM, Binding.PRODUCT, Binding.SUM)[looseness(latex)]))

    def in_symbols(self, expression: Expression) -> str:
        """For a sentence: without links."""
        radians = to_convert(expression, is_angle=True)
        return re.sub(r"\\href\{\d+\}", "", Writer(self._symbol, r"\cdot", radians).write(expression))

    def _steps(self, expression: Expression, digits: int, is_angle: bool) -> list[str]:
        def number(operand: Operand, x: Quantity) -> Piece:
            return self._link(operand, amount(x, max(digits, operand.value.digits)))

        radians = to_convert(expression, is_angle=is_angle)
        numbers = Writer(number, r"\times", radians, digits).write(expression)
        if not any(operands(expression)):
            return [numbers]
        return [Writer(self._symbol, r"\cdot", radians, digits).write(expression), numbers]

    def _chain(self, expression: Expression, result: Quantity, digits: int, result_digits: int) -> str:
        is_leaf = isinstance(expression, Literal | Operand)
        steps = self._steps(expression, digits, is_leaf or angle_power(unit_of(result)) == 1)
        if is_leaf and unit_of(result) == unit_of(expression.result):
            return " = ".join(steps)
        return " = ".join([*steps, amount(result, result_digits).latex])

    def definition(
        self, symbol: str, expression: Expression, result: Quantity, *, empirical: bool = False, shown: int = DIGITS
    ) -> str:
        """`shown` is the number of figures of the result."""
        return _read_back(
            lambda digits: [f"{symbol} = {self._chain(expression, result, max(digits, shown), shown)}"],
            lambda row: verify_definition(row, self._amounts, result, empirical=empirical, digits=shown),
        )

    def residual(self, symbol: str, expression: Expression, scale: Quantity, *, empirical: bool = False) -> str:
        """An equation with its solution put in. `scale` is its largest term."""
        zero = amount(scale * 0, DIGITS).latex
        return _read_back(
            lambda digits: [rf"{' = '.join([symbol, *self._steps(expression, digits, False)])} \approx {zero}"],
            lambda row: verify_residual(row, self._amounts, scale, empirical=empirical),
        )

    def comparison(self, comparison: Comparison, unit_for: Callable[[Expression], Unit]) -> str:
        sides = comparison.left, comparison.right
        results = [
            side.result if isinstance(side, Literal | Operand) else in_unit(side.result, unit_for(side))
            for side in sides
        ]
        if any(x != 0 and not is_quantity(x) for x in results):  # A calculator compares an angle with it in radians.
            results = [in_radians(x) if has_degrees(unit_of(x)) else x for x in results]

        def row(digits: int, result_digits: int) -> str:
            left, right = (self._chain(side, x, digits, result_digits) for side, x in zip(sides, results, strict=True))
            return f"{left} {_RELATIONS[comparison.relation]} {right}"

        return _read_back(
            lambda digits: (row(digits, shown) for shown in sorted({DIGITS, digits})),
            lambda row: verify_comparison(row, self._amounts, *results),
        )


def stated(symbols: Symbols, value: Value, typed: Quantity = None) -> tuple[str, ...]:
    """The rows of a value that no formula gives. `typed` is the form the user gave, if it was converted."""

    def row(index: int | None) -> str:
        forms = [x if index is None else x[index] for x in (typed, value.quantity) if x is not None]
        symbol = value.symbol if index is None else symbols.of(value.name, index)
        return _read_back(
            lambda digits: [" = ".join([symbol, *(amount(x, max(digits, value.digits)).latex for x in forms)])],
            lambda row: verify_definition(row, (), forms[-1]),
        )

    return tuple(map(row, range(len(value.quantity)))) if is_array(value.quantity) else (row(None),)


def worded(value: Value) -> tuple[str]:
    """The row of a text, which has nothing to read back."""
    return (f"{value.symbol} = {text(value.quantity)}",)


def _read_back(candidates: Callable[[int], Iterable[str]], verify: Callable[[str], None]) -> str:
    """A small difference of large numbers needs more digits; a row that is wrong fails with any number of them."""
    if not _PRINTING.get():
        return ""
    failure = ""
    for digits in range(DIGITS, MOST_DIGITS + 1):
        for row in candidates(digits):
            try:
                verify(row)
            except Mismatch as mismatch:
                failure = f"{mismatch} : {row}"
            else:
                return row
    raise ReadBackError(
        f"la ligne imprimée ne redonne pas son résultat ({failure}). La note n'est pas écrite. "
        "Décomposez la formule en plusieurs lignes, et signalez ce cas aux auteurs de notes-engine."
    )
