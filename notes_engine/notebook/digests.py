"""Tells whether a variable still holds the same thing, by its content."""

import hashlib
import linecache
import pickle
from enum import Enum
from functools import cached_property
from types import CodeType, FunctionType, ModuleType, SimpleNamespace
from typing import Any
from uuid import uuid4
from weakref import WeakKeyDictionary

import pint

from notes_engine.derivation.calculation import Calculation
from notes_engine.note.blocks import Check
from notes_engine.note.note import Note

_ALIKE = ("IPython", "ipykernel", "pint", "notes_engine.note.note", "notes_engine.quantities.registry")
"""Their objects hold no datum, and change as they are merely used."""
_marks: WeakKeyDictionary[object, str] = WeakKeyDictionary()


def _text(code: CodeType) -> list[str]:
    """With its comments, which a calculation prints."""
    last = max((line for *_, line in code.co_lines() if line), default=0)
    return linecache.getlines(code.co_filename)[code.co_firstlineno - 1 : last]


def _content(x: Any) -> Any:
    """What stands for an object that pickle would refuse, or would only name; None for any other."""
    if isinstance(x, pint.Quantity):
        return x.magnitude, x.units
    if isinstance(x, pint.Unit):
        return sorted(x._units.items())
    if isinstance(x, ModuleType):
        return x.__name__
    if isinstance(x, Note):
        return "note"
    if isinstance(x, Check):
        return x.title, x.verdict.value, x.ratio
    if isinstance(x, Calculation):
        return x.formula.function, x.formula.units, x.formula.wishes, x.title, x.clause, x.suffix, x.results, x.owner
    if isinstance(x, CodeType):
        return x.co_code, x.co_consts, x.co_names, _text(x)
    if isinstance(x, FunctionType) and (x.__module__ == "__main__" or "<" in x.__qualname__):
        cells = zip(x.__code__.co_freevars, x.__closure__ or (), strict=True)
        return (
            x.__code__,
            x.__defaults__,
            x.__kwdefaults__,
            [c.cell_contents for name, c in cells if name != "__class__"],
        )
    if isinstance(x, property):
        return [x.fget]
    if isinstance(x, cached_property):
        return [x.func]
    if isinstance(x, staticmethod | classmethod):
        return [x.__func__]
    if isinstance(x, type) and x.__module__ == "__main__":
        own = {
            name: item
            for name, item in vars(x).items()
            if isinstance(item, FunctionType) or not name.startswith(("__", "_abc"))
        }
        return x.__name__, x.__bases__, own
    if type(x).__module__.startswith(_ALIKE):
        return type(x).__name__
    if type(x).__module__.startswith("matplotlib"):  # Merely drawing a figure changes it.
        return _marks.setdefault(x, uuid4().hex)
    if (
        type(x).__module__.startswith(("__main__", "notes_engine."))
        and hasattr(x, "__dict__")
        and not isinstance(x, float | str | Enum)
    ):
        state = {
            name: item
            for name, item in vars(x).items()
            if not isinstance(getattr(type(x), name, None), cached_property)
        }
        return (
            type(x),
            state,
            list(x.items() if isinstance(x, dict) else x) if isinstance(x, tuple | list | dict) else None,
        )
    return None


class _Pickler(pickle.Pickler):
    def reducer_override(self, x: Any) -> Any:
        content = _content(x)
        return NotImplemented if content is None else (list, (content,))


def digest(x: object) -> object:
    """Equal for equal contents. An object whose content cannot be read is equal only to itself."""
    sink = hashlib.sha256()
    pickler = _Pickler(SimpleNamespace(write=sink.update), protocol=4)
    pickler.fast = True  # Or else two equal lists would differ by which of their items are shared.
    try:
        pickler.dump(x)
    except Exception:
        if isinstance(x, list | tuple | dict):
            items = [*x, *x.values()] if isinstance(x, dict) else x
            return [_Itself(item) if isinstance(item, list | tuple | dict) else digest(item) for item in items]
        return _Itself(x)
    return sink.digest()


class _Itself:
    def __init__(self, x: object) -> None:
        self.x = x

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Itself) and other.x is self.x
