"""The flat width and the slenderness of each wall of a steel section, and its class in uniform compression."""

from contextlib import AbstractContextManager
from dataclasses import dataclass
from functools import cached_property

from notes_engine.codes.en1993 import classification as clauses
from notes_engine.mechanics.shapes import Wall
from notes_engine.note.blocks import Grid
from notes_engine.parts.steel.outline import CLASS, DATA, GRADE, RESISTANCES, Place, Subject, stated_once
from notes_engine.parts.steel.properties import Properties
from notes_engine.parts.steel.section import WALL_NAMES, WALL_ROWS
from notes_engine.quantities import kinds
from notes_engine.quantities.kinds import Length, Stress
from notes_engine.quantities.registry import at_most

_BOTH = "f"
"""The tag of two equal flanges, which are worked once."""
_NAMES, _ROWS = {_BOTH: "chaque semelle"} | WALL_NAMES, {_BOTH: "Semelles"} | WALL_ROWS
_SLENDERNESS, _CLASS = "Largeur droite et élancement", "Classe en compression uniforme"
_GRID = Grid("", "Paroi", (_SLENDERNESS, _CLASS), tuple(_ROWS.values()))
DIAGRAM, LIMITS = "Diagramme plastique", "Élancements limites et classe"
_SIZES, _CLASSES = Place(CLASS, 0, DATA), Place(CLASS, 0, RESISTANCES)


@dataclass(frozen=True, eq=False)
class Walls(Subject):
    properties: Properties
    f_y: Stress

    @cached_property
    def _equal_flanges(self) -> tuple[str, ...]:
        return ("fs", "fi") if self.properties.is_symmetric["y"] else ()

    @cached_property
    def epsilon(self) -> float:
        with GRADE.on(self.sheet):
            return self.sheet.calc(clauses.grade_factor, self.f_y)

    def under_forces(self, tag: str, column: str) -> AbstractContextManager[None]:
        """A cell of the table that classes the walls under given forces. `column` is `DIAGRAM` or `LIMITS`."""
        return self.sheet.cell(Grid("", "Paroi", (DIAGRAM, LIMITS)), WALL_ROWS[tag], column)

    def has_equal(self, tag: str) -> bool:
        return tag in self._equal_flanges

    def is_stocky(self, wall: Wall) -> bool:
        """Of class 1 in uniform compression, than which no stress pattern is worse."""
        return at_most(self.slenderness(wall.tag), (9 if wall.is_outstand else 33) * self.epsilon)

    @cached_property
    def are_all_stocky(self) -> bool:
        """The web comes first, as the least likely to be."""
        return all(map(self.is_stocky, reversed(self.properties.shape.walls)))

    def thickness(self, tag: str) -> Length:
        return self.properties.dimensions.thicknesses["fs" if tag == _BOTH else tag]

    @stated_once(_SIZES)
    def c(self, tag: str) -> Length:
        sheet, description = self.sheet, f"Largeur droite de {_NAMES[tag]}"
        width = self.properties.dimensions.widths.get("fs" if tag == _BOTH else tag)
        if width and not width.parts:
            return width.whole
        if self.has_equal(tag):
            return sheet.alias(f"c_{tag}", self.c(_BOTH), description)
        with sheet.cell(_GRID, _ROWS[tag], _SLENDERNESS):
            if width is None:
                size = next(wall.c for wall in self.properties.shape.walls if wall.tag == tag)
                return self.properties.measured(f"c_{tag}", size, kinds.LENGTH, description)
            formula = clauses.outstand_width if width.is_halved else clauses.clear_width
            return sheet.calc(formula.indexed(tag, description), width.whole, width.parts)

    @stated_once(_SIZES)
    def slenderness(self, tag: str) -> float:
        sheet, c, description = self.sheet, self.c(tag), f"Élancement de {_NAMES[tag]}"
        if self.has_equal(tag):
            return sheet.alias(f"lambda_{tag}", self.slenderness(_BOTH), description)
        with sheet.cell(_GRID, _ROWS[tag], _SLENDERNESS):
            return sheet.calc(clauses.slenderness.indexed(tag, description), c, self.thickness(tag))

    @stated_once(_CLASSES)
    def uniform_class(self, tag: str, *, is_outstand: bool) -> float:
        sheet, slenderness = self.sheet, self.slenderness(tag)
        description = f"Classe de {_NAMES[tag]} en compression uniforme"
        if self.has_equal(tag):
            return sheet.alias(f"classe_{tag}", self.uniform_class(_BOTH, is_outstand=is_outstand), description)
        formula, epsilon = clauses.outstand_class if is_outstand else clauses.internal_class, self.epsilon
        with sheet.cell(_GRID, _ROWS[tag], _CLASS):
            return sheet.calc(formula.indexed(tag, description), slenderness, epsilon)
