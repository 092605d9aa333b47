"""The variables of a running calculation, and the values of the note that they stand for."""

import ast
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from notes_engine.derivation import equations
from notes_engine.derivation.binder import Binder, Choices
from notes_engine.derivation.calculation import Calculation
from notes_engine.derivation.expression import Expression, Operand, keys, operands
from notes_engine.derivation.labels import Labels
from notes_engine.derivation.ledger import Coefficient, as_text, in_unit, is_array, is_numeric, is_text, unit_of
from notes_engine.derivation.lines import Lines, Target
from notes_engine.derivation.record import Record
from notes_engine.derivation.senses import converted, of_value
from notes_engine.derivation.syntax import variable_of
from notes_engine.derivation.values import Sense, Value
from notes_engine.errors import NoteError
from notes_engine.quantities.foreign import own
from notes_engine.quantities.kinds import kind_label
from notes_engine.quantities.registry import Quantity, Unit, si, u
from notes_engine.quantities.solving import Unknowns


class Scope:
    def __init__(self, record: Record, calculation: Calculation[..., Any]) -> None:
        self.record, self.ledger, self.calculation = record, record.ledger, calculation
        self.formula, self.source = calculation.formula, calculation.formula.source
        function = self.formula.function
        self.names: dict[str, Any] = dict(function.__globals__)
        for name, cell in zip(function.__code__.co_freevars, function.__closure__ or (), strict=True):
            with suppress(ValueError):
                self.names[name] = cell.cell_contents
        self.locals: list[str] = []
        self.bare: dict[int, tuple[Any, Value]] = {}
        self.calls: dict[tuple[ast.Call, tuple[int, ...]], Any] = {}
        self.entries: dict[tuple[object, ...], Any] = {}
        self.unnamed: Counter[str] = Counter()
        self.labels = Labels()
        self.texts: dict[str, Value] = {}
        """By local name: a truth or a member of an enumeration cannot be known by its identity."""
        self.lines = Lines(record, calculation)
        self.is_authored = self.lines.is_authored

    def _receive(self, name: str, x: Any) -> None:
        if is_numeric(x) and not isinstance(x, Coefficient) and np.ndim(si(own(x))) != 2:  # That is a table.
            if (kind := self.formula.kinds.get(name)) and not kind.accepts(own(x)):
                raise NoteError(f"« {name} » doit être {kind.label}, et non {kind_label(own(x))}.")
            x = self._handle(self.record.value(x, name), name)
        self._set(name, x)

    def _set(self, name: str, x: Any) -> None:
        self.names[name] = x
        self.locals.append(name)

    def _handle(self, value: Value, local: str, unit: Unit = None) -> Any:
        if not self.formula.units or value.is_text:
            return self.ledger.handle(value, unit)
        number = in_unit(self._bare(value, local), u.dimensionless)
        self.bare[id(number)] = number, value
        return number

    def _bare(self, value: Value, local: str) -> Any:
        if local in self.formula.units and value.unit != u.dimensionless:
            converted(of_value(value, 0 if is_array(value.quantity) else None, local), self.formula.units[local])
        return self.formula.bare(local, value.quantity)

    def operand(self, x: Quantity, local: str, index: int | None = None) -> Operand:
        if id(x) in self.bare:
            value = self.bare[id(x)][1]
        else:
            value = self.record.value(x, local)
            x = self._bare(value, local) if self.formula.units and not value.is_text else value.quantity
        sense = Sense.BARE if local in self.formula.units else None
        return Operand(x if index is None else x[index], value, local, index, sense=sense)

    def known(self, x: Any, local: str) -> Operand | None:
        """A number that has a line already. An author's text gets one if it has none."""
        if is_text(x):
            if (value := self.texts.get(local)) and value.quantity == as_text(x):
                return Operand(value.quantity, value, local)
            return self.operand(x, local) if self.is_authored else None
        if is_numeric(x) and not is_array(own(x)) and (id(x) in self.bare or self.ledger.known_as(own(x))):
            return self.operand(x, local)
        return None

    def symbol(self, local: str) -> str:
        return self.ledger.symbols.of(local)

    def entry(self, name: str, expression: Expression) -> Any:
        """A cell of a table gets a line of its own before the formula that uses it."""
        data = (operand.value for operand in (*operands(expression), *keys(expression)))
        key = name, expression.remark, unit_of(expression.result), si(expression.result), *data
        if key not in self.entries:
            value = self.lines.value(Target(name, self._fresh(name)), [expression], False, Choices())
            self.entries[key] = self._handle(value, name)
        return self.entries[key]

    def _fresh(self, name: str) -> str:
        """For a value that the source does not name: two cells of a table may meet in one formula."""
        self.unnamed[name] += 1
        count = self.unnamed[name]
        return name if count == 1 else f"{name}_{ {2: 'bis', 3: 'ter'}.get(count, f'no{count}') }"

    def solution(self, node: ast.Call, binder: Binder, targets: Sequence[Target] = ()) -> Any:
        """Of a root or of a linear system, under the names that the line gives it."""

        def unknowns(count: int) -> list[Target]:
            if len(targets) == count:
                return list(targets)
            if len(targets) > 1:
                raise NoteError(f"ce système a {count} inconnues, et la ligne en nomme {len(targets)}.")
            whole = targets[0] if targets else Target("x", self._printed("x"))
            return [replace(whole, name=f"{whole.name}_{rank}") for rank in range(count)]

        key = node, binder.turn
        if key not in self.calls and isinstance(node.args[0], ast.Lambda):
            name = variable_of(node.args[0])
            target = targets[0] if targets else Target(name, self._fresh(self._printed(name)))
            self.calls[key] = equations.root(self.lines, binder, node, target, self._handle)
        elif key not in self.calls:
            self.calls[key] = Unknowns(equations.system(self.lines, binder, node, unknowns, self._handle))
        return self.calls[key]

    def _printed(self, local: str) -> str:
        results = self.source.returned or (self.calculation.__name__,)
        renamed = dict(zip(results, self.calculation.results, strict=False))
        return renamed.get(local) or "_".join(filter(None, (local.rstrip("_"), self.calculation.suffix)))
