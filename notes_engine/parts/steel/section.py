"""What every steel section gives: its shape, and its own dimensions stated on a sheet."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from enum import Enum, auto
from functools import cached_property
from typing import Annotated

from pydantic import Field

from notes_engine.codes.en1993 import shear_areas
from notes_engine.derivation.calculation import Calculation
from notes_engine.framework import arithmetic
from notes_engine.framework.context import Context
from notes_engine.framework.fields import reference
from notes_engine.framework.measures import Size, Thickness
from notes_engine.framework.model import Model
from notes_engine.mechanics.shapes import Shape
from notes_engine.note.blocks import Grid
from notes_engine.parts.materials.keys import NamedSteel
from notes_engine.parts.steel.plates import millimetres
from notes_engine.quantities.kinds import Amount, Area, Length
from notes_engine.quantities.registry import si, u

WALL_NAMES = {"fs": "la semelle supérieure", "w": "l'âme", "fi": "la semelle inférieure"}
WALL_ROWS = {"fs": "Semelle supérieure", "w": "Âme", "fi": "Semelle inférieure"}
ShearArea = tuple[Calculation[..., Area], *tuple[Amount | list[Amount], ...]]


class Family(Enum):
    """Which interaction formulas the Eurocode has for a section."""

    SYMMETRIC_I = auto()
    BOX = auto()
    RECTANGULAR_TUBE = auto()
    CIRCULAR_TUBE = auto()
    FLAT = auto()
    ANGLE = auto()
    OTHER = auto()


@dataclass(frozen=True)
class FlatWidth:
    """The width c of a wall: `whole` less `parts`, halved for the outstands of a flange."""

    whole: Length
    parts: list[Length] = field(default_factory=list)
    is_halved: bool = False


@dataclass(frozen=True)
class Dimensions:
    """Those of a section, once stated."""

    sizes: Mapping[str, Length]
    shear_area: Callable[[str, Area], ShearArea]
    """The clause and its arguments, given the direction and the gross area."""
    widths: Mapping[str, FlatWidth] = field(default_factory=dict)
    """By wall. One that is missing is measured on the outline."""
    thicknesses: Mapping[str, Length] = field(default_factory=dict)
    panels: Mapping[str, tuple[Length, list[Length]]] = field(default_factory=dict)
    """By direction: the height and thicknesses of the walls that may buckle in shear."""


def in_one_row(context: Context, data: Mapping[str, str], state: Callable[[str, str], Length]) -> dict[str, Length]:
    """A table of dimensions. `data` describes each by its name; `state` takes the two."""
    if len(data) < 3:  # They would take no less room.
        return {name: state(name, description) for name, description in data.items()}
    grid, sizes = Grid("", "", tuple(data.values())), {}
    for name, description in data.items():
        with context.sheet.cell(grid, "", description):
            sizes[name] = state(name, description)
    return sizes


def web_height(context: Context, h: Length, t_f: Length) -> Length:
    return context.sheet.calc(arithmetic.remainder.named("h_w", "Hauteur de l'âme entre les semelles"), h, [t_f, t_f])


class SteelSection(Model):
    acier: NamedSteel = Field(description="Acier de la section")

    @cached_property
    def shape(self) -> Shape:
        raise NotImplementedError

    @property
    def family(self) -> Family:
        return Family.OTHER

    @property
    def thickest(self) -> Length:
        return max(wall.t for wall in self.shape.walls) * u.m

    def labels(self) -> dict[str, str]:
        """For the drawing, by wall."""
        return {wall.tag: f"Épaisseur {millimetres(wall.t)}" for wall in self.shape.walls}

    def state(self, context: Context) -> Dimensions:
        raise NotImplementedError

    def _sizes(self, context: Context, **keys: tuple[str, str]) -> dict[str, Length]:
        descriptions = {name: description for name, (_, description) in keys.items()}
        return in_one_row(context, descriptions, lambda name, text: context.datum(name, self, keys[name][0], text))


def welded_shear_area(context: Context, h_w: Length, webs: list[Length], direction: str, A: Area) -> ShearArea:
    if direction == "y":
        return shear_areas.welded_along_flanges, A, h_w, webs
    return shear_areas.welded_along_webs, h_w, webs, context.parameter("eta")


class FlangesAndWeb(Model):
    hauteur: Size = Field(description="Hauteur hors tout")
    largeur: Size = Field(description="Largeur hors tout")
    epaisseur_ame: Thickness = Field(description="Épaisseur d'une âme")
    epaisseur_semelle: Thickness = Field(description="Épaisseur d'une semelle")

    @property
    def _metres(self) -> tuple[float, float, float, float]:
        return si(self.hauteur), si(self.largeur), si(self.epaisseur_ame), si(self.epaisseur_semelle)


OVERALL = {"h": ("hauteur", "Hauteur"), "b": ("largeur", "Largeur")}
WALLS = {"t_w": ("epaisseur_ame", "Épaisseur d'âme"), "t_f": ("epaisseur_semelle", "Épaisseur de semelle")}


NamedSteelSection = Annotated[SteelSection, reference("sections", SteelSection, "une section en acier")]
