"""From columns of values to a table, which is summarised when it is too long to read."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from notes_engine.derivation.ledger import Ledger, adopted, as_text, in_unit, is_numeric, is_text, unit_of
from notes_engine.derivation.values import Origin, Value
from notes_engine.errors import NoteError
from notes_engine.note import frames
from notes_engine.note.blocks import Table, TableColumn
from notes_engine.quantities import numbers
from notes_engine.quantities.registry import Quantity, Unit, u

MOST_ROWS = 120
"""A longer table prints its first and last rows and its extremes; the JSON holds all of it."""


@dataclass(frozen=True)
class Column:
    """`name` is printed as a symbol, under `label`. A cell may be None where the column does not apply."""

    label: str
    values: Any
    name: str = ""
    is_ratio: bool = False
    key: str = ""
    """Where the user gave the column, if it is an input."""
    unit: Unit = None
    """If given, the values are plain numbers in this unit."""
    decimals: int | None = None
    """At least this many, and as many as the other such columns in its unit. A datum is still printed whole."""


def named_columns(columns: Any) -> list[Column]:
    """From a mapping, a DataFrame or a Series. A heading that could be a Python name, over numbers, is a symbol."""
    if frames.is_pandas(columns):
        columns = frames.as_mapping(columns)
    if not isinstance(columns, Mapping):
        raise NoteError('Donnez les colonnes d\'un tableau par un dictionnaire, {"x": […], "M": […]}, ou un DataFrame.')
    result = []
    for key, values in columns.items():
        heading = frames.label(key)
        if frames.is_pandas(values) and values.ndim == 1:
            values = frames.cells(values)
        if isinstance(values, str) or not np.iterable(values):
            raise NoteError(f"La colonne « {heading} » doit être une liste de valeurs.")
        values = values if is_numeric(values) else list(values)
        is_symbol = heading.isidentifier() and any(map(is_numeric, values))
        result.append(Column("", values, heading) if is_symbol else Column(heading, values))
    return result


def _as_array(column: Column, ledger: Ledger) -> Quantity | None:
    """Empty cells become NaN. None for a column of text."""
    name = column.name or column.label
    if column.is_ratio or column.unit is not None:
        unit = u.dimensionless if column.unit is None else column.unit
        return in_unit(Quantity(np.array(column.values, dtype=float), unit), unit)
    if is_numeric(column.values):
        array = adopted(name, column.values)
        return in_unit(array, ledger.datum_unit(array))
    filled = [x for x in column.values if x is not None]
    if not any(map(is_numeric, filled)):
        return None
    if len({unit_of(adopted(name, x)).dimensionality for x in filled}) > 1:
        raise NoteError(f"La colonne « {name} » mêle des grandeurs de natures différentes : faites-en deux colonnes.")
    unit = ledger.datum_unit(adopted(name, filled[0]))
    sizes = [np.nan if x is None else Quantity(adopted(name, x)).m_as(unit) for x in column.values]
    return in_unit(Quantity(np.array(sizes, dtype=float), unit), unit)


def _summary(count: int, values: Sequence[Value]) -> list[int]:
    rows = {*range(10), *range(count - 3, count)}
    for value in values:
        if np.isnan(value.magnitude).all():
            continue
        rows |= {int(np.nanargmin(value.magnitude)), int(np.nanargmax(value.magnitude))}
    return sorted(rows)


def _even_decimals(columns: Sequence[Column], values: Sequence[Value | None], unit: Unit) -> int:
    """The most that the columns in this unit ask for. Each keeps four figures or three decimals: `verify` expects them."""
    counts = [0]
    for column, value in zip(columns, values, strict=True):
        if value and column.decimals is not None and value.unit == unit:
            largest = np.nanmax(np.abs(value.magnitude), initial=1)
            counts += [column.decimals, numbers.DIGITS - len(str(int(largest)))]
    return max(counts)


def _cells(value: Value, rows: Sequence[int], is_ratio: bool, decimals: int | None) -> tuple[str, ...]:
    sizes = [float(value.magnitude[row]) for row in rows]
    filled = [x for x in sizes if not np.isnan(x)]
    digits = max(map(numbers.typed_digits, filled), default=0) if value.origin is Origin.INPUT else numbers.DIGITS
    printed = iter(map(numbers.ratio, filled) if is_ratio else numbers.column(filled, digits, decimals))
    return tuple("—" if np.isnan(x) else next(printed).text for x in sizes)


def _word(x: object) -> str:
    if x is None:
        return "—"
    return as_text(x) if is_text(x) else str(x)


def make_table(
    ledger: Ledger, id: str, caption: str, columns: Sequence[Column], marked: int | None, keep: Sequence[int] = ()
) -> Table:
    """`marked` and `keep` are rows that a summary must not drop."""
    lengths = {len(column.values) for column in columns}
    if len(lengths) != 1 or 0 in lengths:
        raise NoteError(f"Tableau « {caption} » : il faut des colonnes non vides et de même longueur.")
    count = lengths.pop()
    if marked is not None and marked not in range(count):
        raise NoteError(f"Tableau « {caption} » : marked est le rang d'une de ses lignes, de 0 à {count - 1}.")
    values: list[Value | None] = []
    for column in columns:
        name = column.name or column.label
        if (
            isinstance(known := column.values, np.ndarray | Quantity)
            and is_numeric(known)
            and (found := ledger.find(known))
        ):
            values.append(found)
        elif (array := _as_array(column, ledger)) is None:
            values.append(None)
        else:
            origin = Origin.INPUT if column.key else Origin.TABLE
            values.append(ledger.enter(name, array, origin, column.label, column.key, id=f"{id}/{name}"))
    rows = list(range(count))
    if count > MOST_ROWS:
        rows = sorted({*_summary(count, [value for value in values if value]), *keep, marked or 0})
    texts, printed = {}, []
    for column, value in zip(columns, values, strict=True):
        if value:
            is_even = column.decimals is not None and value.origin is not Origin.INPUT
            cells = _cells(
                value, rows, column.is_ratio, _even_decimals(columns, values, value.unit) if is_even else None
            )
            printed.append(TableColumn(column.label, cells, value, bool(column.name)))
        else:
            whole = texts[column.label or column.name] = tuple(map(_word, column.values))
            printed.append(TableColumn(column.label or column.name, tuple(whole[row] for row in rows)))
    return Table(id, caption, tuple(printed), texts, None if marked is None else rows.index(marked), count - len(rows))
