"""The hollow sections of `[sections]`."""

from functools import cached_property, partial
from typing import Annotated, Self

from pydantic import Field, model_validator

from notes_engine.codes.en1993 import shear_areas
from notes_engine.errors import NoteError
from notes_engine.framework import arithmetic
from notes_engine.framework.context import Context
from notes_engine.framework.fields import one_of
from notes_engine.framework.measures import Size, Thickness
from notes_engine.mechanics import shapes
from notes_engine.mechanics.shapes import Shape
from notes_engine.parts.steel.plates import millimetres, require_thinner
from notes_engine.parts.steel.section import (
    OVERALL,
    WALL_NAMES,
    WALLS,
    Dimensions,
    Family,
    FlangesAndWeb,
    FlatWidth,
    SteelSection,
    web_height,
    welded_shear_area,
)
from notes_engine.quantities.kinds import Length
from notes_engine.quantities.registry import si


class Box(FlangesAndWeb, SteelSection):
    """Caisson soudé symétrique, sans débord"""

    @model_validator(mode="after")
    def _hollow(self) -> Self:
        h, b, t_w, t_f = self._metres
        if h <= 2 * t_f or b <= 2 * t_w:
            raise NoteError("les parois remplissent le caisson : vérifiez leurs épaisseurs.")
        return self

    @cached_property
    def shape(self) -> Shape:
        return shapes.box(*self._metres)

    @property
    def family(self) -> Family:
        return Family.BOX

    def state(self, context: Context) -> Dimensions:
        sizes = self._sizes(context, **OVERALL, **WALLS)
        h, b, t_w, t_f = sizes.values()
        h_w = web_height(context, h, t_f)
        c_f = context.sheet.calc(
            arithmetic.remainder.named("c_f", "Largeur des semelles entre les âmes"), b, [t_w, t_w]
        )
        widths = {"w": FlatWidth(h_w), "fs": FlatWidth(c_f), "fi": FlatWidth(c_f)}
        panels = {"z": (h_w, [t_w, t_w]), "y": (c_f, [t_f, t_f])}
        return Dimensions(
            sizes,
            partial(welded_shear_area, context, h_w, [t_w, t_w]),
            widths,
            {"fs": t_f, "fi": t_f, "w": t_w},
            panels,
        )


def corner_radii(t: float, forming: str) -> tuple[float, float]:
    """The outer and the inner one that the product standards calculate with, in metres."""
    outer = 1.5 if forming == "chaud" else 2 if t <= 0.00601 else 2.5 if t <= 0.01001 else 3
    return outer * t, t if forming == "chaud" else (outer - 1) * t


def rectangular_tube_labels(t: float, forming: str) -> dict[str, str]:
    radii = " et ".join(map(millimetres, corner_radii(t, forming)))
    return {"w": f"Épaisseur {millimetres(t)}", "fs": f"Formé à {forming}, rayons {radii}"}


def state_rectangular_tube(context: Context, sizes: dict[str, Length]) -> Dimensions:
    h, b, t = sizes.values()
    h_w = web_height(context, h, t)
    b_i = context.sheet.calc(arithmetic.remainder.named("b_i", "Largeur intérieure"), b, [t, t])
    return Dimensions(
        sizes | {"t_w": t, "t_f": t},
        lambda direction, A: (shear_areas.rectangular_tube, A, *((h, b) if direction == "z" else (b, h))),
        {tag: FlatWidth(h_w if tag == "w" else b_i, [t]) for tag in WALL_NAMES},
        dict.fromkeys(WALL_NAMES, t),
        {"z": (h_w, [t, t]), "y": (b_i, [t, t])},
    )


class RectangularTube(SteelSection):
    """Tube rectangulaire ou carré"""

    hauteur: Size = Field(description="Hauteur hors tout")
    largeur: Size = Field(description="Largeur hors tout")
    epaisseur: Thickness = Field(description="Épaisseur")
    formage: Annotated[str, one_of("chaud", "froid")] = Field(
        "froid", description="Fixe les rayons des angles ; par défaut « froid », qui donne la plus petite section"
    )

    @property
    def _radii(self) -> tuple[float, float]:
        return corner_radii(si(self.epaisseur), self.formage)

    @model_validator(mode="after")
    def _hollow(self) -> Self:
        if min(si(self.hauteur), si(self.largeur)) < 2 * (self._radii[1] + si(self.epaisseur)):
            raise NoteError(
                "l'épaisseur et les arrondis ne tiennent pas dans ce tube : vérifiez « epaisseur » et « formage »."
            )
        return self

    @cached_property
    def shape(self) -> Shape:
        return shapes.rectangular_tube(si(self.hauteur), si(self.largeur), si(self.epaisseur), *self._radii)

    @property
    def family(self) -> Family:
        return Family.RECTANGULAR_TUBE

    def labels(self) -> dict[str, str]:
        return rectangular_tube_labels(si(self.epaisseur), self.formage)

    def state(self, context: Context) -> Dimensions:
        return state_rectangular_tube(context, self._sizes(context, **OVERALL, t=("epaisseur", "Épaisseur")))


class CircularTube(SteelSection):
    """Tube circulaire"""

    diametre: Size = Field(description="Diamètre extérieur")
    epaisseur: Thickness = Field(description="Épaisseur")

    @model_validator(mode="after")
    def _hollow(self) -> Self:
        require_thinner(2 * self.epaisseur, self.diametre, "la moitié du diamètre")
        return self

    @cached_property
    def shape(self) -> Shape:
        return shapes.circular_tube(si(self.diametre), si(self.epaisseur))

    @property
    def family(self) -> Family:
        return Family.CIRCULAR_TUBE

    @property
    def thickest(self) -> Length:
        return self.epaisseur

    def state(self, context: Context) -> Dimensions:
        sizes = self._sizes(context, d=("diametre", "Diamètre extérieur"), t=("epaisseur", "Épaisseur"))
        return Dimensions(sizes, lambda _, A: (shear_areas.circular_tube, A))
