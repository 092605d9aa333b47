"""The national parameters of a note, as its studies ask for them. Which exist, and their values, is for `codes` to say."""

from collections.abc import Mapping
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Parameter:
    name: str
    value: float
    description: str
    subject: str
    rank: int
    """Among the parameters of the note, which are printed by subject."""
    source: str
    key: str
    symbol: str | None = None
    """Where its name is a word of the note file rather than a symbol."""


@dataclass(frozen=True)
class Annex:
    set_name: str
    parameters: Mapping[str, Parameter]
    asked: set[str] = field(default_factory=set)
    """The names of those that some study has used."""
