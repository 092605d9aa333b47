"""What a note offers to a notebook, where a cell can be run again. Outside a kernel none of it does anything."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import wraps
from importlib import import_module
from typing import Any, Protocol, TypeVar, cast

from notes_engine.derivation.source import running_shell

F = TypeVar("F", bound=Callable[..., Any])

is_unwritten = ContextVar("unwritten", default=False)


class Follower(Protocol):
    def call(self, method: Callable[..., Any], args: tuple[Any, ...], kwargs: dict[str, Any]) -> Any:
        """Runs a method of the note on behalf of the running cell."""

    def pending(self) -> str:
        """Brings the note up to date, and says which cells must be run again, if any."""


def _session() -> Any:
    """By name, since that package stands above this one and only a kernel needs it."""
    return import_module("notes_engine.notebook.session").session_of(running_shell())


def follower(note: object) -> Follower | None:
    return _session().follow(note) if running_shell() else None


def show(item: object) -> None:
    _session().show(item)


def journaled(method: F) -> F:
    """For each method that changes a note, so that a notebook can take the change back and make it again."""

    @wraps(method)
    def call(note: Any, /, *args: Any, **kwargs: Any) -> Any:
        if note.follower is None:
            return method(note, *args, **kwargs)
        return note.follower.call(method, args, kwargs)

    return cast(F, call)


@contextmanager
def unwritten() -> Iterator[None]:
    """While a command runs a notebook, `write` does nothing: the command decides what is written."""
    token = is_unwritten.set(True)
    try:
        yield
    finally:
        is_unwritten.reset(token)
