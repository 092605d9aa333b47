"""Finds a cell in whatever holds a table: dictionaries, lists, arrays, or those of pandas."""

from collections.abc import Mapping
from itertools import islice
from typing import Any

from notes_engine.derivation import arithmetic
from notes_engine.derivation.ledger import as_text, is_numeric, is_text
from notes_engine.errors import OutOfScope
from notes_engine.quantities.display import quantity_text
from notes_engine.quantities.foreign import own
from notes_engine.quantities.numbers import typed_digits
from notes_engine.quantities.registry import Quantity, is_quantity

BY_RANK = ("iloc", "iat")
INDEXERS = ("loc", "at", *BY_RANK)


def _is_pandas(table: Any) -> bool:
    return type(table).__module__.startswith("pandas")


def _pandas_rows(table: Any) -> Mapping[Any, Any] | None:
    """Behind .loc, .at and .iloc, rows come first. A label that is there twice gives all that it names."""
    if not type(table).__name__.endswith("Indexer"):
        if not hasattr(table, "items"):
            return dict(enumerate(table))
        labels = table.keys()
        return rows({label: cell if labels.is_unique else table[label] for label, cell in table.items()})
    if table.name in BY_RANK:
        return {rank: table.obj.iloc[rank] for rank in range(len(table.obj))}
    return _pandas_rows(table.obj.T)


def rows(table: Any) -> Mapping[Any, Any] | None:
    """A table by its first key."""
    if _is_pandas(table):
        return _pandas_rows(table)
    if isinstance(table, Mapping):
        if not table or not all(isinstance(name, tuple) for name in table):
            return table
        nested: dict[Any, dict[Any, Any]] = {}
        for (first, *others), found in table.items():
            nested.setdefault(first, {})[tuple(others) if len(others) > 1 else others[0]] = found
        return nested
    return dict(enumerate(table)) if is_ranked(table) else None


def is_ranked(table: Any) -> bool:
    """Whether its keys are ranks, so that −1 is the last."""
    if _is_pandas(table) and type(table).__name__.endswith("Indexer"):
        return table.name in BY_RANK
    return isinstance(table, list | tuple) or bool(getattr(table, "ndim", 0) and not hasattr(table, "items"))


def _is_key(name: Any, x: Any) -> bool:
    if is_numeric(name) and is_numeric(x):
        a, b = Quantity(own(name)), Quantity(x)
        return a.is_compatible_with(b) and arithmetic.holds(a, "==", b)
    return not is_quantity(name) and not is_quantity(x) and bool(name == x)


def shown(x: Any) -> str:
    if is_numeric(x):
        return quantity_text(own(x), typed_digits(Quantity(own(x)).magnitude))
    return f"« {as_text(x) if is_text(x) else x} »"


def is_selection(key: Any) -> bool:
    """A mask or a list of keys, alone or beside other keys, which only Python can apply."""
    if isinstance(key, tuple):
        return any(map(is_selection, key))
    return isinstance(key, list | slice) or bool(getattr(key, "ndim", 0))


def cell(table: Any, key: Any, name: str) -> Any:
    if is_selection(key) or (by_key := rows(table)) is None:
        return table[key]
    x = key + len(by_key) if is_ranked(table) and isinstance(key, int) and key < 0 else key
    for row, found in by_key.items():
        if _is_key(row, x):
            return found
    if hasattr(table, "__missing__"):
        return table[x]
    choices = ", ".join(map(shown, islice(by_key, 30)))
    raise OutOfScope(f"{shown(key)} n'est pas une entrée du tableau « {name} ». Choix possibles : {choices}.")
