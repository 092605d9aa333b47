"""Writes an expression in LaTeX, with symbols or with numbers.

handcalcs writes sums, products, quotients, roots and functions. Powers, signs, bars and brackets are written here,
round its output, because it brackets every base and hides a formula that starts with a minus.
"""

from collections.abc import Callable
from dataclasses import dataclass
from enum import IntEnum

from notes_engine.derivation.expression import Entry, Expression, Literal, Operand, Operation, Pi, Sum, Variable
from notes_engine.derivation.ledger import unit_of
from notes_engine.derivation.radians import in_radians
from notes_engine.derivation.shapes import written
from notes_engine.quantities.display import unit_latex
from notes_engine.quantities.numbers import DIGITS, MOST_DIGITS, significant, typed_digits
from notes_engine.quantities.registry import Quantity, is_quantity, si

_TERMS_AT_ONCE = 6
_FENCES = {"abs": ("|", "|"), "floor": (r"\lfloor ", r"\rfloor "), "ceil": (r"\lceil ", r"\rceil ")}
_NAMES = {"round": r"\operatorname{arrondi}", "atan2": r"\operatorname{atan}_{2}"}
"""Functions that handcalcs does not know."""


class Binding(IntEnum):
    """How tightly a piece holds together; it gets brackets where a tighter one is needed."""

    SUM = 0
    NEGATIVE = 1
    PRODUCT = 2
    ATOM = 3


@dataclass(frozen=True)
class Piece:
    latex: str
    binding: Binding = Binding.ATOM

    def within(self, needed: Binding) -> str:
        return self.latex if self.binding >= needed else rf"\left({self.latex}\right)"


def amount(x: Quantity, digits: int) -> Piece:
    printed = significant(x.magnitude if is_quantity(x) else x, digits)
    unit = unit_latex(unit_of(x))
    if printed.mantissa < 0:
        return Piece(printed.latex + unit, Binding.NEGATIVE)
    return Piece(printed.latex + unit, Binding.PRODUCT if unit or printed.exponent else Binding.ATOM)


def _is(expression: Expression, operator: str) -> bool:
    return isinstance(expression, Operation) and expression.operator == operator


def _opens_with_minus(factor: Expression) -> bool:
    """`-a * b` is written as the author wrote it, without brackets."""
    return _is(factor, "neg") or (isinstance(factor, Literal) and si(factor.result) < 0)


def _factors(expression: Expression) -> list[Expression]:
    if isinstance(expression, Operation) and expression.operator == "*":
        return [factor for argument in expression.arguments for factor in _factors(argument)]
    return [expression]


@dataclass(frozen=True)
class Writer:
    operand: Callable[[Operand, Quantity], Piece]
    """Writes an operand, given the quantity to show for it."""
    times: str
    radians: frozenset[Expression] = frozenset()
    """The angles that must not be printed in degrees."""
    digits: int = DIGITS

    def write(self, expression: Expression) -> str:
        return self._piece(expression).latex

    def _piece(self, expression: Expression) -> Piece:
        match expression:
            case Pi():
                return Piece(r"\pi ")
            case Literal(result=x) if expression in self.radians:
                return amount(in_radians(x), max(self.digits, DIGITS + 3))
            case Entry(result=x):
                return amount(x, max(self.digits, typed_digits(Quantity(x).magnitude)))
            case Literal(result=x):
                return amount(x, MOST_DIGITS)
            case Operand(result=x):
                return self.operand(expression, in_radians(x) if expression in self.radians else x)
            case Variable(symbol=symbol):
                return Piece(f"{{{symbol}}}")
            case Sum():
                return self._sum(expression)
            case Operation(operator="*"):
                return self._product(_factors(expression))
            case Operation(operator="/"):
                return self._quotient(expression)
            case Operation(operator="**", arguments=(base, exponent)):
                raised = self._piece(base).within(Binding.ATOM)
                return Piece(f"{raised}^{{{self._exponent(exponent)}}}", Binding.PRODUCT)
            case Operation(operator="neg", arguments=(argument,)):
                return Piece("-" + self._piece(argument).within(Binding.PRODUCT), Binding.NEGATIVE)
            case Operation(operator="integral", arguments=(body, variable, low, high)):
                f, x, a, b = (self._piece(part).latex for part in (body, variable, low, high))
                return Piece(rf"\int_{{{a}}}^{{{b}}}\left({f}\right)\,\mathrm{{d}}{x}", Binding.NEGATIVE)
            case Operation():
                return self._function(expression)
        raise TypeError(expression)

    def _sum(self, expression: Sum) -> Piece:
        first, *others = (self._piece(term) for term in expression.arguments)
        latex = first.latex
        for start in range(0, len(others), _TERMS_AT_ONCE):
            chunk = slice(start, start + _TERMS_AT_ONCE)
            shape = "{}" + "".join(f" {sign} {{}}" for sign in expression.signs[chunk])
            latex = written(shape, [latex, *(term.within(Binding.PRODUCT) for term in others[chunk])], self.times)
        return Piece(latex, Binding.SUM)

    def _slots(self, factors: list[Expression]) -> tuple[str, list[str]]:
        pieces = [self._piece(factor) for factor in factors]
        if len(pieces) == 1:
            return "{}", [pieces[0].latex]
        slots = [piece.within(Binding.PRODUCT) for piece in pieces]
        if _opens_with_minus(factors[0]):
            slots[0] = pieces[0].latex
        return "*".join(["{}"] * len(pieces)), slots

    def _product(self, factors: list[Expression]) -> Piece:
        binding = Binding.NEGATIVE if _opens_with_minus(factors[0]) else Binding.PRODUCT
        return Piece(written(*self._slots(factors), self.times), binding)

    def _quotient(self, expression: Operation) -> Piece:
        top, bottom = expression.arguments
        below = _factors(bottom)
        while isinstance(top, Operation) and top.operator == "/":  # a/b/c is one fraction.
            top, divisor = top.arguments
            below = _factors(divisor) + below
        above = _factors(top)
        cut = max((place + 1 for place, factor in enumerate(above[:-1]) if _is(factor, "/")), default=0)
        if cut:  # a/b*c/d is two fractions side by side.
            before = [self._piece(factor).within(Binding.PRODUCT) for factor in above[:cut]]
            latex = written("*".join(["{}"] * (cut + 1)), [*before, self._fraction(above[cut:], below)], self.times)
            return Piece(latex, Binding.PRODUCT)
        return Piece(self._fraction(above, below), Binding.PRODUCT)

    def _fraction(self, above: list[Expression], below: list[Expression]) -> str:
        (top, top_slots), (bottom, bottom_slots) = self._slots(above), self._slots(below)
        shape = "/".join(part if part == "{}" else f"({part})" for part in (top, bottom))
        return written(shape, top_slots + bottom_slots, self.times)

    def _exponent(self, expression: Expression) -> str:
        if isinstance(expression, Operation) and expression.operator == "/":
            parts = [self._piece(part) for part in expression.arguments]
            if all(isinstance(part, Literal) for part in expression.arguments):
                return "/".join(part.within(Binding.ATOM) for part in parts)
        return self._piece(expression).latex

    def _function(self, call: Operation) -> Piece:
        name = call.operator
        if name == "trunc":
            name = "floor" if si(call.arguments[0].result) >= 0 else "ceil"
        arguments = [self._piece(argument).latex for argument in call.arguments]
        if name == "cbrt":
            return Piece(rf"\sqrt[3]{{{arguments[0]}}}", Binding.PRODUCT)
        if name in _NAMES:
            inside = r" \,;\, ".join(arguments)
            return Piece(rf"{_NAMES[name]}\left({inside}\right)", Binding.PRODUCT)
        if name in _FENCES:
            return Piece(rf"\left{_FENCES[name][0]}{arguments[0]}\right{_FENCES[name][1]}")
        while len(arguments) > _TERMS_AT_ONCE:  # Only the separator is repeated, so one shape serves any length.
            arguments[-2:] = [r" \,;\, ".join(arguments[-2:])]
        return Piece(written(f"{name}({', '.join(['{}'] * len(arguments))})", arguments, self.times), Binding.PRODUCT)
