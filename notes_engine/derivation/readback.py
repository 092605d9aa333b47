"""Redoes a printed row, and raises `Mismatch` unless it gives its printed result."""

import operator
from collections.abc import Callable, Sequence
from contextlib import suppress

from notes_engine.derivation.calculator import (
    NOISE,
    TOLERANCE,
    Amount,
    Mismatch,
    Reader,
    agree,
    alike,
    common,
    operator_of,
    split,
    unit_amount,
)
from notes_engine.derivation.mathtree import (
    Node,
    children,
    parse,
)
from notes_engine.errors import NoteError
from notes_engine.quantities.registry import Quantity

__all__ = ["Mismatch", "verify_comparison", "verify_definition", "verify_residual"]

_RELATIONS = {"<": operator.lt, "≤": operator.le, ">": operator.gt, "≥": operator.ge, "≠": operator.ne}


def _side(reader: Reader, nodes: Sequence[Node], true: Amount, bare: Amount | None, digits: int = 4) -> Amount:
    """Checks `formula = numbers = result`, and gives the result as printed, with so many figures."""
    *steps, result = (reader.sum(part) for part in split(nodes, "=")[0])
    tolerance = max(10.0 ** (1 - digits), NOISE)
    agree(result, true, tolerance)
    for step in steps:
        if step.degrees and not step.is_free and not (result.degrees or result.is_free):
            alike([step, Amount(1)], 0)
        step = step if bare is None else Amount(step.number) * bare
        agree(step, result if digits >= 4 else true, min(tolerance, TOLERANCE))
    return result


def _checked(row: str, references: Sequence[Quantity], verify: Callable[[Reader], None]) -> None:
    amounts = [Amount.of(x) for x in references]
    try:
        if r"\int_" in row:
            with suppress(Mismatch):  # A few points confirm most integrals.
                return verify(Reader(amounts, panels=(12,)))
        verify(Reader(amounts))
    except (ArithmeticError, ValueError, IndexError) as error:
        raise Mismatch(
            "la ligne est illisible" if isinstance(error, NoteError) else "le calcul est impossible"
        ) from None


def verify_definition(
    row: str, references: Sequence[Quantity], result: Quantity, *, empirical: bool = False, digits: int = 4
) -> None:
    """`symbol = … = result`. In an empirical formula the numbers are bare, and give the result's number."""

    def verify(reader: Reader) -> None:
        nodes = children(parse(row))
        start = [operator_of(node) for node in nodes].index("=") + 1
        bare = unit_amount(result.units) if empirical and hasattr(result, "units") else None
        _side(reader, nodes[start:], Amount.of(result), bare, digits)

    _checked(row, references, verify)


def verify_residual(row: str, references: Sequence[Quantity], scale: Quantity, *, empirical: bool = False) -> None:
    """`symbol = … ≈ 0`: each form must be negligible beside `scale`, the largest term."""

    def verify(reader: Reader) -> None:
        largest = Amount.of(scale)
        _, *steps, zero = split(children(parse(row)), "=≈")[0]
        if reader.sum(zero).size:
            raise Mismatch("le résidu n'est pas nul")
        for step in map(reader.sum, steps):
            common([step, largest] if not empirical else [step, Amount(1)])
            if not abs(step.size) <= TOLERANCE * abs(largest.size):
                raise Mismatch("l'équation n'est pas satisfaite")

    _checked(row, references, verify)


def verify_comparison(row: str, references: Sequence[Quantity], left: Quantity, right: Quantity) -> None:
    """Both sides must be right, and the relation must hold between their printed results."""

    def verify(reader: Reader) -> None:
        nodes = children(parse(row))
        sides, relations = split(nodes, "".join(_RELATIONS))
        if not relations:  # An equality is one long chain.
            agree(_side(reader, nodes, Amount.of(right), None), Amount.of(left))
            return
        a, b = (_side(reader, side, Amount.of(x), None) for side, x in zip(sides, (left, right), strict=True))
        alike([a, b], 0)
        equal = abs(a.size - b.size) <= 1e-14 * abs(b.size)
        if not _RELATIONS[relations[0]](b.size if equal else a.size, b.size):
            raise Mismatch("les nombres imprimés ne satisfont pas l'inégalité")

    _checked(row, references, verify)
