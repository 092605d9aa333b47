"""Where the lines of a steel section land. Each is stated once, the first time that a load case needs it."""

from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import wraps
from typing import Any, Concatenate, ParamSpec, TypeVar

from notes_engine.framework.context import Context
from notes_engine.framework.sweep import Sheet

P = ParamSpec("P")
R = TypeVar("R")

DESCRIPTION = "Données et caractéristiques"
DATA = "Données"
"""What stands for it in ids."""
FORCES = "Sollicitations"
CLASS = "Classe de la section"
RESISTANCES = "Résistances de la section"
RATIOS = "Taux de travail"

SYMBOLS = {
    "lambda": "c/t",
    "classe": r"\mathrm{Cl}",
}
"""λ is left to the reduced slendernesses."""


@dataclass(frozen=True)
class Place:
    heading: str
    rank: int = 0
    """The order under the heading."""
    key: str = ""
    """What stands for the heading in ids, if not its title."""

    def about(self, axis: str) -> "Place":
        """The axis z comes after y, at the next rank."""
        return self if axis == "y" else replace(self, rank=self.rank + 1)

    @contextmanager
    def on(self, sheet: Sheet, title: str = "") -> Iterator[None]:
        with sheet.under(self.heading, key=self.key), sheet.group(title, self.rank):
            yield


def among_data(rank: int, key: str = DATA) -> Place:
    return Place(DESCRIPTION, rank, key)


def among_properties(rank: int, key: str = DATA) -> Place:
    """They follow all the data."""
    return Place(DESCRIPTION, 100 + rank, key)


FIGURE, DIMENSIONS, GRADE = among_data(0), among_data(1), among_data(2)


@dataclass(frozen=True, eq=False)
class Subject:
    """A part of a member, with methods that are `stated_once`."""

    context: Context
    stated: dict[Hashable, Any] = field(default_factory=dict, init=False, repr=False)

    @property
    def sheet(self) -> Sheet:
        return self.context.sheet


AnySubject = TypeVar("AnySubject", bound=Subject)


def stated_once(
    place: Place | None = None,
) -> Callable[[Callable[Concatenate[AnySubject, P], R]], Callable[Concatenate[AnySubject, P], R]]:
    """The method runs once for given arguments, and its lines land at `place` unless it chooses one itself."""

    def decorate(method: Callable[Concatenate[AnySubject, P], R]) -> Callable[Concatenate[AnySubject, P], R]:
        @wraps(method)
        def once(subject: AnySubject, /, *args: P.args, **kwargs: P.kwargs) -> R:
            key = method, *args, *kwargs.values()
            if key in subject.stated:
                return subject.stated[key]
            if place is None:
                result = method(subject, *args, **kwargs)
            else:
                with place.on(subject.sheet):
                    result = method(subject, *args, **kwargs)
            subject.stated[key] = result
            return result

        return once

    return decorate
