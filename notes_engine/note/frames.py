"""Reads a DataFrame or a Series as columns of a table. pandas is optional, so only the user's script imports it."""

import datetime
import sys
from decimal import Decimal
from numbers import Integral, Real
from typing import Any

import numpy as np

from notes_engine.derivation.ledger import is_numeric, unit_of
from notes_engine.errors import NoteError
from notes_engine.quantities import numbers
from notes_engine.quantities.display import quantity_text
from notes_engine.quantities.registry import is_quantity


def is_pandas(x: object) -> bool:
    pandas = sys.modules.get("pandas")
    return pandas is not None and isinstance(x, pandas.DataFrame | pandas.Series)


def label(x: Any) -> str:
    """A heading, or a cell of a column of text."""
    if isinstance(x, tuple):
        return " ".join(filter(None, map(label, x)))
    if isinstance(x, bool | np.bool_):
        return "oui" if x else "non"
    if isinstance(x, datetime.datetime) and x.time() != datetime.time():
        return f"{x:%d/%m/%Y %H:%M:%S}"
    if isinstance(x, datetime.date):
        return f"{x:%d/%m/%Y}"
    if (pandas := sys.modules.get("pandas")) and isinstance(x, pandas.Interval):
        return f"{'[' if x.closed_left else ']'}{label(x.left)} ; {label(x.right)}{']' if x.closed_right else '['}"
    if isinstance(x, Real) and not isinstance(x, Integral) and np.isfinite(size := float(x)):
        return numbers.significant(size, numbers.typed_digits(size)).text
    return quantity_text(x) if is_quantity(x) else str(x)


def _cell(x: Any) -> Any:
    if sys.modules["pandas"].isna(x.magnitude if is_quantity(x) else x) is True:
        return None
    return float(x) if isinstance(x, Decimal) else x


def _as_text(values: list[Any]) -> list[str | None]:
    return [None if x is None else label(x) for x in values]


def cells(series: Any) -> list[Any]:
    """None where a cell is empty. One word makes it a column of text."""
    values = [_cell(x) for x in series]
    return values if all(x is None or is_numeric(x) for x in values) else _as_text(values)


def _index_columns(index: Any) -> list[tuple[str, list[Any]]]:
    """None if it only ranks the rows. Whole numbers there are names, such as those of nodes."""
    if index.names == [None] and set(index) == set(range(len(index))):
        return []
    columns = []
    for level, name in enumerate(index.names):
        values = cells(index.get_level_values(level))
        if name is None or all(isinstance(x, Integral) for x in values):
            values = _as_text(values)
        unnamed = f"Repère {level + 1}" if index.nlevels > 1 else "Repère"
        columns.append((unnamed if name is None else label(name), values))
    return columns


def as_mapping(frame: Any) -> dict[str, list[Any]]:
    if frame.ndim == 1:
        values = cells(frame)
        if len({unit_of(x).dimensionality for x in values if is_numeric(x)}) > 1:  # A list of data, each with its unit.
            frame = type(frame)(_as_text(values), index=frame.index, name=frame.name)
        frame = frame.to_frame("Valeur" if frame.name is None else frame.name)
    columns = [(label(heading), cells(series)) for heading, series in frame.items()]
    # set_index(drop=False) leaves the same column twice.
    columns[:0] = [
        (heading, values)
        for heading, values in _index_columns(frame.index)
        if not any(heading == other and _as_text(values) == _as_text(own) for other, own in columns)
    ]
    headings = [heading for heading, _ in columns]
    for heading in headings:
        if headings.count(heading) > 1:
            raise NoteError(f"Deux colonnes de ce tableau s'appellent « {heading} » : renommez l'une d'elles.")
    return dict(columns)
