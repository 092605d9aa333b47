"""The sections of `[sections]` that can be drilled, given by their sizes: welded I, T and flat."""

from functools import cached_property, partial
from typing import Annotated, Self

from pydantic import Field, model_validator

from notes_engine.codes.en1993 import shear_areas
from notes_engine.errors import NoteError
from notes_engine.framework.context import Context
from notes_engine.framework.measures import Size, Thickness
from notes_engine.framework.model import IfOmitted
from notes_engine.mechanics import shapes
from notes_engine.mechanics.shapes import Shape
from notes_engine.note.blocks import Grid
from notes_engine.parts.steel.holes import Holes
from notes_engine.parts.steel.plates import Flange, Web, millimetres, require_thinner, require_web_within
from notes_engine.parts.steel.section import (
    OVERALL,
    WALL_NAMES,
    WALL_ROWS,
    WALLS,
    Dimensions,
    Family,
    FlangesAndWeb,
    FlatWidth,
    ShearArea,
    SteelSection,
    welded_shear_area,
)
from notes_engine.quantities.kinds import Area, Length
from notes_engine.quantities.registry import si

_WIDTH, _THICKNESS = "Largeur ou hauteur", "Épaisseur"
_PLATES = Grid("", "Tôle", (_WIDTH, _THICKNESS), tuple(WALL_ROWS.values()))


class OpenSection(SteelSection):
    trous: Annotated[list[Holes], IfOmitted("La section n'a aucun trou.")] = Field(
        [], description="Trous de fixation, une table par paroi"
    )

    @model_validator(mode="after")
    def _possible(self) -> Self:
        self.require_possible()
        if len({holes.paroi for holes in self.trous}) < len(self.trous):
            raise NoteError("deux tables de « trous » portent sur la même paroi : réunissez-les.")
        if not self.objection_to_holes:
            for holes in self.trous:
                holes.plate(self.shape)
        return self

    @property
    def objection_to_holes(self) -> str:
        """Why its holes are out of scope; empty if they are not."""
        return ""

    def require_possible(self) -> None:
        """Refuses dimensions that make no shape."""


def _plate(context: Context, tag: str, plate: Flange | Web, name: str, key: str) -> tuple[Length, Length]:
    """Its width, which `name` and `key` stand for, and its thickness."""
    with context.sheet.cell(_PLATES, WALL_ROWS[tag], _WIDTH):
        width = context.datum(name, plate, key, f"{key.capitalize()} de {WALL_NAMES[tag]}")
    with context.sheet.cell(_PLATES, WALL_ROWS[tag], _THICKNESS):
        return width, context.datum(f"t_{tag}", plate, "epaisseur", f"Épaisseur de {WALL_NAMES[tag]}")


class WeldedI(OpenSection):
    """Poutre soudée en I"""

    semelle_superieure: Flange
    ame: Web
    semelle_inferieure: Flange

    def require_possible(self) -> None:
        require_web_within(self.ame, self.semelle_superieure, self.semelle_inferieure)

    @cached_property
    def shape(self) -> Shape:
        top, bottom = (
            (si(flange.largeur), si(flange.epaisseur)) for flange in (self.semelle_superieure, self.semelle_inferieure)
        )
        return shapes.i_section(top, (si(self.ame.hauteur), si(self.ame.epaisseur)), bottom)

    @property
    def family(self) -> Family:
        top, bottom = (wall for wall in self.shape.walls if wall.is_outstand and wall.end > 0)
        return Family.SYMMETRIC_I if abs(top.c - bottom.c) + abs(top.t - bottom.t) < 1e-9 else Family.OTHER

    def labels(self) -> dict[str, str]:
        flanges = {"fs": self.semelle_superieure, "fi": self.semelle_inferieure}
        labels = {tag: f"Semelle {millimetres(flange.largeur, flange.epaisseur)}" for tag, flange in flanges.items()}
        return labels | {"w": f"Âme {millimetres(self.ame.hauteur, self.ame.epaisseur)}"}

    def state(self, context: Context) -> Dimensions:
        h_w, t_w = _plate(context, "w", self.ame, "h_w", "hauteur")
        sizes, widths, thicknesses = {"h_w": h_w, "t_w": t_w}, {"w": FlatWidth(h_w)}, {"w": t_w}
        for tag, flange in (("fs", self.semelle_superieure), ("fi", self.semelle_inferieure)):
            b, t = _plate(context, tag, flange, f"b_{tag}", "largeur")
            sizes |= {"b": b, "t_f": t, f"b_{tag}": b}
            widths[tag], thicknesses[tag] = FlatWidth(b, [t_w], is_halved=True), t
        shear_area = partial(welded_shear_area, context, h_w, [t_w])
        return Dimensions(sizes, shear_area, widths, thicknesses, {"z": (h_w, [t_w])})


class Tee(FlangesAndWeb, OpenSection):
    """Section en T, la semelle en haut"""

    conge: Thickness | None = Field(None, description="Rayon des congés d'un T laminé ; sans lui, le T est soudé")

    def require_possible(self) -> None:
        h, b, t_w, t_f = self._metres
        if h <= t_f + si(self.conge or 0) or b <= t_w + 2 * si(self.conge or 0):
            raise NoteError(
                "les épaisseurs et les congés ne tiennent pas dans la hauteur ou la largeur du T : vérifiez-les."
            )

    @cached_property
    def shape(self) -> Shape:
        return shapes.tee(*self._metres, si(self.conge or 0))

    def state(self, context: Context) -> Dimensions:
        radius = {"r": ("conge", "Rayon des congés")} if self.conge else {}
        sizes = self._sizes(context, **OVERALL, **WALLS, **radius)
        h, b, t_w, t_f, *fillets = sizes.values()

        def shear_area(direction: str, A: Area) -> ShearArea:
            if direction == "y":
                return shear_areas.flanges, b, [t_f]
            if fillets:
                return shear_areas.rolled_tee, A, b, t_f, t_w, fillets[0]
            return shear_areas.welded_tee, h, t_f, t_w

        widths = {"fs": FlatWidth(b, [t_w, *fillets, *fillets], is_halved=True), "w": FlatWidth(h, [t_f, *fillets])}
        return Dimensions(sizes, shear_area, widths, {"fs": t_f, "w": t_w})


class Flat(OpenSection):
    """Plat sur chant : sa largeur est verticale"""

    largeur: Size = Field(description="Largeur")
    epaisseur: Thickness = Field(description="Épaisseur")

    def require_possible(self) -> None:
        if self.epaisseur > self.largeur:
            require_thinner(self.epaisseur, self.largeur, "la largeur")

    @cached_property
    def shape(self) -> Shape:
        return shapes.flat(si(self.largeur), si(self.epaisseur))

    @property
    def family(self) -> Family:
        return Family.FLAT

    @property
    def thickest(self) -> Length:
        return self.epaisseur

    def state(self, context: Context) -> Dimensions:
        sizes = self._sizes(context, b=("largeur", "Largeur"), t=("epaisseur", "Épaisseur"))
        return Dimensions(sizes, lambda *_: (shear_areas.solid, sizes["b"], sizes["t"]), thicknesses={"p": sizes["t"]})
