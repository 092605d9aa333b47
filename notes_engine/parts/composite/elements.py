"""The plates, the slab and the bars of a composite section. Each states a property when it is first needed."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from notes_engine.codes.en1993 import classification
from notes_engine.codes.en1994 import bending, serviceability
from notes_engine.framework.context import Context
from notes_engine.framework.sweep import Sheet
from notes_engine.mechanics import layers
from notes_engine.note.blocks import Grid
from notes_engine.parts.composite import outline
from notes_engine.parts.composite.outline import CLASS_SYMBOLS, DATA
from notes_engine.quantities.kinds import Area, Length, Stress

NAMES = {
    "c": "la dalle",
    "r": "le renformis",
    "fs": "la semelle supérieure",
    "w": "l'âme",
    "fi": "la semelle inférieure",
}
"""By tag, from the top down."""


def _without_article(name: str) -> str:
    return name.removeprefix("la ").removeprefix("le ").removeprefix("l'")


def label(name: str) -> str:
    """An element as a table or a figure names it."""
    return _without_article(name).capitalize().replace("supérieure", "sup.").replace("inférieure", "inf.")


ROWS = tuple(map(label, NAMES.values()))
AREA, CENTRE = "Aire", "Cote du centre"
GRADE, SLENDERNESS = "Coefficient de nuance", "Élancement"
ULTIMATE_LIMIT, SERVICE_LIMIT = "Contrainte limite à l'ELU", "Contrainte limite à l'ELS"
PLASTIC_FORCE = "Effort plastique"
_COLUMNS = {
    outline.AREAS: (AREA, CENTRE),
    outline.SLENDERNESSES: (GRADE, SLENDERNESS),
    outline.PLATE_LIMITS: (ULTIMATE_LIMIT, SERVICE_LIMIT),
    outline.PLASTIC_FORCES: (PLASTIC_FORCE,),
}


@contextmanager
def tabulated(sheet: Sheet, name: str, column: str, *, key: str = "") -> Iterator[None]:
    """The lines added inside the `with` are a property of the element `name`."""
    place = next(place for place, columns in _COLUMNS.items() if column in columns)
    with place.on(sheet, key), sheet.cell(Grid("", "Élément", _COLUMNS[place], ROWS), label(name), column):
        yield


@dataclass(frozen=True, eq=False)
class Plate:
    context: Context
    tag: str
    width: Length
    depth: Length
    f_y: Stress
    area: Area
    z_top: Length
    z: Length

    @property
    def name(self) -> str:
        """With its article: "l'âme"."""
        return NAMES[self.tag]

    @cached_property
    def noun(self) -> str:
        """As the title of a check ends."""
        return _without_article(self.name)

    @cached_property
    def epsilon(self) -> float:
        formula = classification.grade_factor.indexed(self.tag, f"Coefficient de nuance de {self.name}")
        with tabulated(self.context.sheet, self.name, GRADE, key=DATA):
            return self.context.sheet.calc(formula, self.f_y)

    @cached_property
    def f_yd(self) -> Stress:
        formula = bending.design_yield_strength.indexed(self.tag, f"Limite de calcul de {self.name}")
        with tabulated(self.context.sheet, self.name, ULTIMATE_LIMIT, key=DATA):
            return self.context.sheet.calc(formula, self.f_y, self.context.parameter("gamma_M0"))

    @cached_property
    def service_limit(self) -> Stress:
        formula = serviceability.steel_limit.indexed(self.tag, f"Contrainte limite de {self.name}")
        with tabulated(self.context.sheet, self.name, SERVICE_LIMIT):
            return self.context.sheet.calc(formula, self.f_y, self.context.parameter("gamma_M_ser"))


class WebPlate(Plate):
    @cached_property
    def slenderness(self) -> float:
        sheet, formula = self.context.sheet, classification.slenderness.indexed("w", "Élancement de l'âme")
        with tabulated(sheet, self.name, SLENDERNESS, key=DATA), sheet.symbols(CLASS_SYMBOLS):
            return sheet.calc(formula, self.depth, self.width)


@dataclass(frozen=True, eq=False)
class FlangePlate(Plate):
    t_w: Length

    @cached_property
    def slenderness(self) -> float:
        sheet = self.context.sheet
        formula = classification.welded_outstand_slenderness.indexed(self.tag, f"Élancement de {self.name}")
        with tabulated(sheet, self.name, SLENDERNESS, key=DATA), sheet.symbols(CLASS_SYMBOLS):
            return sheet.calc(formula, self.width, self.t_w, self.depth)

    @cached_property
    def compressed_class(self) -> int:
        """If nothing holds it."""
        sheet = self.context.sheet
        formula = classification.outstand_class.indexed(self.tag, f"Classe de {self.name} comprimée")
        symbols = {f"classe_{self.tag}": rf"\mathrm{{Cl}}_{{\mathrm{{{self.tag},c}}}}"}  # Stretched, it is of class 1.
        with outline.COMPRESSED_FLANGES.on(sheet), sheet.symbols(symbols):
            return sheet.calc(formula, self.slenderness, self.epsilon)


class Haunch(NamedTuple):
    depth: Length
    top_width: Length
    bottom_width: Length


@dataclass(frozen=True, eq=False)
class Slab:
    sheet: Sheet
    b_eff: Length
    depth: Length
    z_top: Length
    haunch: Haunch | None

    @cached_property
    def z(self) -> Length:
        with tabulated(self.sheet, NAMES["c"], CENTRE, key=DATA):
            return self.sheet.calc(layers.middle.named("z_c", "Cote du centre de la dalle"), self.z_top, self.depth)

    def haunch_areas(self) -> list[Area]:
        """Empty without a haunch."""
        return [self.sheet.calc(serviceability.haunch_area, *self.haunch)] if self.haunch else []


@dataclass(frozen=True)
class BarRow:
    """One layer, counted from 1."""

    rank: int
    area: Area
    z: Length

    @property
    def tag(self) -> str:
        return f"s{self.rank}"

    @property
    def name(self) -> str:
        return f"la nappe {self.rank}"


@dataclass(frozen=True)
class Elements:
    bottom: FlangePlate
    web: WebPlate
    top: FlangePlate
    slab: Slab
    bars: tuple[BarRow, ...]

    @property
    def plates(self) -> tuple[FlangePlate, WebPlate, FlangePlate]:
        return self.bottom, self.web, self.top
