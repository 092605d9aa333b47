"""A numbered line, and its uses of other values."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field

from notes_engine.derivation.expression import Comparison, Expression
from notes_engine.derivation.values import Clause, Value
from notes_engine.quantities.registry import Quantity, Unit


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
