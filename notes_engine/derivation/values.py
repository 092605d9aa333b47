"""What a calculation leaves behind: values, and the lines that print them."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum

from notes_engine.derivation.expression import Comparison, Expression, Sense
from notes_engine.quantities.numbers import DIGITS
from notes_engine.quantities.registry import Quantity, Unit, is_quantity, u


@dataclass(frozen=True)
class Standard:
    name: str
    title: str = ""
    edition: str = ""

    def at(self, paragraph: str) -> "Clause":
        return Clause(self, f"§ {paragraph}" if paragraph[0].isdigit() else paragraph)


@dataclass(frozen=True)
class Clause:
    standard: Standard
    paragraph: str = ""

    def __str__(self) -> str:
        return f"{self.standard.name} {self.paragraph}".strip()

    @staticmethod
    def of(clause: "str | Clause | None") -> "Clause | None":
        if not isinstance(clause, str):
            return clause
        name, *paragraph = re.split(r",?\s*(?=§|\b(?:tableau|annexe|art\.|article)\s)", clause.strip(), maxsplit=1)
        return Clause(Standard(name or clause), "".join(paragraph) if name else "") if clause.strip() else None


@dataclass(frozen=True)
class Datum:
    """How to state a quantity that carries this as its attribute `datum`, such as a property of a profile."""

    name: str
    description: str
    source: str = ""
    clause: Clause | None = None


class Origin(StrEnum):
    INPUT = "input"
    FORMULA = "formula"
    SOLVED = "solved"
    TABLE = "table"


@dataclass(frozen=True, eq=False)
class Value:
    id: str
    name: str
    quantity: Quantity
    origin: Origin
    description: str = ""
    key: str = ""
    """For an input, where the user gave it."""
    digits: int = DIGITS
    """A datum is never printed with fewer figures than it was given."""
    symbol: str = ""
    sense: Sense | None = None
    """Of a computed value; that of a datum follows from its unit, size and name."""

    @property
    def is_text(self) -> bool:
        return isinstance(self.quantity, str)

    @property
    def unit(self) -> Unit:
        return self.quantity.units if is_quantity(self.quantity) else u.dimensionless

    @property
    def magnitude(self) -> Quantity:
        return self.quantity.magnitude if is_quantity(self.quantity) else self.quantity


@dataclass(frozen=True)
class Reference:
    """A use of a value, under the symbol that the line prints for it."""

    value: Value
    symbol: str
    index: int | None = None


@dataclass(frozen=True, eq=False)
class Line:
    """One numbered line: a value and how it was obtained, or the condition that chose a branch."""

    id: str
    value: Value | None
    rows: tuple[str, ...]
    r"""LaTeX, in which `\href{k}{…}` is a use of `references[k]`."""
    references: tuple[Reference, ...] = ()
    description: str = ""
    clause: Clause | None = None
    remark: str = ""
    """For a datum, where it comes from; for a formula, what a reader must know to redo it."""
    expressions: tuple[Expression, ...] = ()
    """What was computed: one for each element of the value."""
    comparisons: tuple[Comparison, ...] = ()
    """What must still hold, once a datum is changed, for the line to apply."""
    units: Mapping[str, Unit] = field(default_factory=dict)
    """Those of an empirical formula, which computes on bare numbers."""
    equations: tuple[str, ...] = ()
    """For a value that a solver found, those that it satisfies; the lines that follow print them."""
    allowance: Quantity = None
    """For a residual, the size under which it counts as zero."""

    @property
    def latex(self) -> str:
        return r" \quad ".join(re.sub(r"\\href\{\d+\}", "", row) for row in self.rows)
