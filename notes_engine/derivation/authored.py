"""The `@calculation` of an engineer's own formulas."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from contextvars import ContextVar
from typing import Any, ParamSpec, TypeVar, overload

import numpy as np

from notes_engine.derivation import recorder
from notes_engine.derivation.calculation import Calculation, Formula, Wishes, read_unit
from notes_engine.derivation.ledger import Ledger
from notes_engine.derivation.record import Record
from notes_engine.derivation.rows import unprinted
from notes_engine.derivation.senses import Trap, of_datum
from notes_engine.derivation.symbols import outright
from notes_engine.derivation.values import Clause, Sense
from notes_engine.errors import NoteError
from notes_engine.quantities.display import SYSTEMS
from notes_engine.quantities.foreign import own
from notes_engine.quantities.numbers import checked_digits
from notes_engine.quantities.registry import Quantity, is_quantity, u

P = ParamSpec("P")
R = TypeVar("R")
Units = str | Sequence[str] | Mapping[str, str]

_GUARDING = ContextVar("guarding", default=False)


def _needs_care(x: Any) -> bool:
    """Whether it is an angle, a percentage, a temperature or a speed of rotation."""
    with suppress(NoteError):
        x = own(x)
        return is_quantity(x) and x.units != u.dimensionless and of_datum(Quantity(1, x.units)) is not Sense.NUMBER
    return False


def _sample(x: Any) -> Any:
    """A trap lies in the formula, so a few elements show it as well as all."""
    return x[:8] if isinstance(getattr(x, "magnitude", x), np.ndarray) and np.ndim(x) == 1 else x


class Authored(Calculation[P, R]):
    def __call__(self, *args: P.args, **kwargs: P.kwargs) -> R:
        """Called directly it is plain Python, but it refuses the traps that `Note.calc` would."""
        if not _GUARDING.get() and any(map(_needs_care, (*args, *kwargs.values()))):
            self._guard(tuple(map(_sample, args)), {name: _sample(x) for name, x in kwargs.items()})
        try:
            return super().__call__(*args, **kwargs)
        except ValueError as error:  # A formula with no unit of ours answers in its caller's registry.
            if "different registries" not in str(error):
                raise
        return super().__call__(*map(own, args), **{name: own(x) for name, x in kwargs.items()})

    def _guard(self, args: tuple[Any, ...], kwargs: Mapping[str, Any]) -> None:
        token = _GUARDING.set(True)
        try:
            with unprinted():
                recorder.run(Record(Ledger(SYSTEMS["batiment"])), self, args, kwargs)
        except NoteError as refusal:  # What merely cannot be printed may still be computed.
            if isinstance(refusal.__cause__, Trap):
                raise
        finally:
            _GUARDING.reset(token)


def _wishes(units: Units, digits: int | Mapping[str, int] | None, symbols: Mapping[str, str]) -> Wishes:
    listed = () if isinstance(units, Mapping) else units if isinstance(units, list | tuple) else [units]
    return Wishes(
        tuple(map(read_unit, listed)),
        None if digits is None or isinstance(digits, Mapping) else checked_digits(digits),
        {name: read_unit(unit) for name, unit in units.items()} if isinstance(units, Mapping) else {},
        {name: checked_digits(count) for name, count in digits.items()} if isinstance(digits, Mapping) else {},
        {name: outright(symbol) for name, symbol in symbols.items()},
    )


@overload
def calculation(title: Callable[P, R], /) -> Calculation[P, R]: ...


@overload
def calculation(
    title: str = "",
    *,
    clause: str | Clause | None = None,
    empirical: Mapping[str, str] | None = None,
    units: Units = (),
    digits: int | Mapping[str, int] | None = None,
    symbols: Mapping[str, str] | None = None,
) -> Callable[[Callable[P, R]], Calculation[P, R]]: ...


def calculation(
    title: Any = "",
    *,
    clause: str | Clause | None = None,
    empirical: Mapping[str, str] | None = None,
    units: Units = (),
    digits: int | Mapping[str, int] | None = None,
    symbols: Mapping[str, str] | None = None,
) -> Any:
    """Makes a function printable by `Note.calc`; called directly, it prints nothing.

    `empirical` gives the unit in which each dimensioned variable, results included, is taken as a bare number.
    `units` and `digits` set how results are shown: all of them, or each by its name. `symbols` gives LaTeX by name.
    """
    if callable(title):
        return calculation()(title)
    wishes = _wishes(units, digits, symbols or {})
    return lambda function: Authored(Formula(function, empirical or {}, wishes), title, Clause.of(clause))
