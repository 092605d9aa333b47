"""A sweep that keeps the units. It is slower than one on floats, and takes whatever a note does."""

from collections.abc import Hashable
from typing import Any, ParamSpec, TypeVar

from notes_engine.derivation import recorder
from notes_engine.derivation.calculation import Calculation
from notes_engine.derivation.ledger import Ledger
from notes_engine.derivation.record import Record
from notes_engine.derivation.rows import unprinted
from notes_engine.errors import StudyFault
from notes_engine.framework.sweep import Outcome, Sweep
from notes_engine.note.checks import make_check
from notes_engine.quantities.display import UnitSystem
from notes_engine.quantities.kinds import Amount
from notes_engine.quantities.registry import Quantity, Unit, is_quantity

P = ParamSpec("P")
R = TypeVar("R")
A = TypeVar("A", bound=Amount)


def _scalar(x: Quantity) -> tuple[object, ...] | None:
    """What tells an argument from any other; None for an array or an object, which may change."""
    size, unit = (x.magnitude, x.units) if is_quantity(x) else (x, None)
    return (type(size), size, unit) if isinstance(size, int | float | str) else None


class SweepWithUnits(Sweep):
    keeps_units = True

    def __init__(self, system: UnitSystem) -> None:
        super().__init__()
        self._system = system
        self._results: dict[Hashable, Any] = {}
        """A resistance is often the same for all the cases."""
        self.left_open: list[str] = []

    def _record(self) -> Record:
        return Record(Ledger(self._system))

    def calc(self, calculation: Calculation[P, R], /, *args: P.args, **kwargs: P.kwargs) -> R:
        arguments = tuple(map(_scalar, (*calculation.owner, *args, *kwargs.values())))
        key = calculation.formula, tuple(kwargs), arguments
        if None in arguments or key not in self._results:
            with unprinted():
                self._results[key] = recorder.run(self._record(), calculation, args, kwargs)
        return self._results[key]

    def given(self, name: str, value: A, *_: Any, unit: Unit = None, **__: Any) -> A:
        return Quantity(value).to(unit) if unit is not None and is_quantity(value) else value

    solved = alias = given

    def check(
        self, title: str, demand: float, resistance: float | None = None, *, absolute: bool = False, **_: Any
    ) -> None:
        if title in self.outcomes:
            raise StudyFault(f"un cas fait deux fois la vérification « {title} » : donnez un titre à chacune.")
        with unprinted():
            check = make_check(self._record(), "", title, demand, resistance, None, absolute)
        self._keep(title, Outcome(check.verdict, check.ratio))

    def not_checked(self, *subjects: str, **_: Any) -> None:
        self.left_open += subjects

    figure = image = Sweep._nothing
