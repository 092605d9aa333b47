"""What a study of one's own is written with. docs/architecture.md shows one."""

from notes_engine.framework.cases import EACH_CASE, Checker
from notes_engine.framework.context import Context
from notes_engine.framework.extension.cases import check_cases
from notes_engine.framework.forces import Case, or_table
from notes_engine.framework.measures import Measure
from notes_engine.framework.model import IfOmitted
from notes_engine.framework.study import Study
from notes_engine.note.chapters import CASES
from notes_engine.note.programme import Point, Topic
from notes_engine.parts.materials.keys import NamedBars, NamedConcrete
from notes_engine.parts.materials.properties import BarProperties, ConcreteProperties
from notes_engine.quantities import kinds
from notes_engine.quantities.kinds import Given

__all__ = [
    "CASES",
    "EACH_CASE",
    "BarProperties",
    "Case",
    "Checker",
    "ConcreteProperties",
    "Context",
    "Given",
    "IfOmitted",
    "Measure",
    "NamedBars",
    "NamedConcrete",
    "Point",
    "Study",
    "Topic",
    "check_cases",
    "kinds",
    "or_table",
]
