"""How a table of forces was read, as its reader hands it to the study."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import Enum
from pathlib import Path

from notes_engine.note.programme import Fate, Point


class Content(Enum):
    """What a column that no key takes seems to hold, and so what becomes of it."""

    IGNORED = "Écartée par l'auteur de la note"
    WORDS = "Non lue : elle ne contient que du texte"
    ZEROS = "Non lue : elle est vide ou nulle sur les lignes retenues"
    QUANTITIES = "Non lue : ses valeurs ne sont pas des efforts"
    NUMBERS = "Non lue, alors que ses nombres peuvent être des efforts"


@dataclass(frozen=True)
class SpareColumn:
    heading: str
    name: str
    """Its heading without unit, case, accents or punctuation."""
    content: Content
    place: str = field(compare=False)


@dataclass(frozen=True)
class SpareSheet:
    name: str
    fate: str
    is_doubtful: bool = False
    """It may hold cases that nothing checks."""


@dataclass(frozen=True)
class Bar:
    """A doubt that makes the study out of scope, with its cure."""

    title: str
    reason: str


@dataclass(frozen=True)
class TableReading:
    path: Path
    place: str
    """The file and its sheets, as the note names them."""
    fates: tuple[Fate, ...]
    spare_columns: tuple[SpareColumn, ...]
    sheets: tuple[str, ...]
    spare_sheets: tuple[SpareSheet, ...]
    open_points: tuple[Point, ...]
    bars: tuple[Bar, ...]
    signs: Mapping[str, str]
    """The values of the study's sign keys that the program's preset confirms."""
    program: str
    likely_signs: Mapping[str, str]
    """Those of the program that the table seems to come from, if the user names none."""
