"""What one call adds to a note: the data that it brings in, and its lines."""

from dataclasses import dataclass, field

import numpy as np

from notes_engine.derivation.ledger import Ledger, adopted, as_text, in_unit, is_text, unit_of
from notes_engine.derivation.numbered import Line
from notes_engine.derivation.rows import stated, worded
from notes_engine.derivation.values import Clause, Datum, Origin, Value
from notes_engine.quantities.numbers import DIGITS, typed_digits
from notes_engine.quantities.registry import Quantity, Unit

ELEMENTS_WORKED = 6
"""A longer array has only its largest element worked in full; the others are read back too, and tabulated."""


@dataclass
class Record:
    """Filled as the call runs, so it holds what came before a refusal."""

    ledger: Ledger
    data: list[Line] = field(default_factory=list)
    lines: list[Line] = field(default_factory=list)

    def value(self, x: Quantity, name: str, description: str = "") -> Value:
        """The value that `x` is; one that the note does not know yet becomes a datum."""
        if is_text(x):
            return self.ledger.find(x if isinstance(x, str) else as_text(x), name) or self.text(x, name, description)
        x = adopted(name, x)
        if not isinstance(label := getattr(x, "__dict__", {}).get("datum"), Datum):
            return self.ledger.find(x, name) or self.datum(x, name, Origin.INPUT, description)
        if not (value := self.ledger.known_as(x)):
            value = self.datum(x, label.name, Origin.INPUT, label.description, label.source, clause=label.clause)
            self.ledger.recognise(x, value)
        return value

    def text(self, x: object, name: str, description: str, source: str = "", clause: Clause | None = None) -> Value:
        value = self.ledger.enter(name, as_text(x), Origin.INPUT, description, name)
        self.data.append(Line(value.id, value, worded(value), description=description, clause=clause, remark=source))
        return value

    def datum(
        self,
        x: Quantity,
        name: str,
        origin: Origin,
        description: str,
        source: str = "",
        key: str = "",
        unit: Unit = None,
        clause: Clause | None = None,
        also_in: Unit = None,
    ) -> Value:
        x = adopted(name, x)
        shown = in_unit(x, self.ledger.datum_unit(x) if unit is None else unit)
        digits = DIGITS
        if origin is Origin.INPUT:
            key, digits = key or name, max(map(typed_digits, np.atleast_1d(Quantity(x).magnitude).tolist()))
        value = self.ledger.enter(name, shown, origin, description, key, digits=digits)
        first = None if also_in is None else in_unit(x, also_in)
        if origin is Origin.INPUT and unit_of(shown) != unit_of(x) and self.ledger.looks_typed(x):
            first = x
        rows = stated(self.ledger.symbols, value, first) if np.size(value.magnitude) <= ELEMENTS_WORKED else ()
        self.data.append(
            Line(
                value.id,
                value,
                rows,
                description=description,
                clause=clause,
                remark=source or ("" if clause or key == name else key),
            )
        )
        return value
