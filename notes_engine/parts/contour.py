"""A solid section of any outline, as `[sections]` describes it, and its properties on a sheet."""

from functools import cached_property
from typing import Annotated, Self

from pydantic import AfterValidator, Field, model_validator

from notes_engine.drawings import shear as drawings
from notes_engine.errors import NoteError
from notes_engine.framework.context import Context
from notes_engine.framework.fields import one_of, reference
from notes_engine.framework.measures import Measure
from notes_engine.framework.model import Model
from notes_engine.mechanics.geometry import Region, crossings
from notes_engine.mechanics.layers import Elastic
from notes_engine.parts.section_figure import draw_once
from notes_engine.parts.section_properties import SectionProperties
from notes_engine.quantities import kinds
from notes_engine.quantities.kinds import Given
from notes_engine.quantities.registry import si, si_factor, u

LengthUnit = Annotated[str, one_of("m", "cm", "mm")]
Width = Annotated[Given, Measure(kinds.LENGTH, "0 mm", "100 m")]


def _finite(point: list[float]) -> list[float]:
    if len(point) != 2 or not all(abs(x) < 1e6 for x in point):
        raise NoteError("un point s'écrit [y, z], avec deux nombres sans unité.")
    return point


Coordinates = Annotated[list[float], AfterValidator(_finite)]
Ring = Annotated[list[Coordinates], Field(min_length=3, max_length=500)]


class Strip(Model):
    hauteur: Annotated[Given, Measure(kinds.LENGTH, "1 mm", "50 m")] = Field(description="Hauteur de la bande")
    largeur: Width = Field(description="Largeur totale en haut de la bande")
    largeur_bas: Width | None = Field(None, description="Largeur en bas, si elle diffère")

    @property
    def widths(self) -> tuple[float, float]:
        return si(self.largeur), si(self.largeur if self.largeur_bas is None else self.largeur_bas)


class Contour(Model):
    """Section pleine, par son contour ou par bandes"""

    bandes: list[Strip] = Field([], max_length=200, description="Bandes symétriques, de haut en bas")
    points: Ring | None = Field(None, description="Ou sommets [y, z] du contour, z vers le haut")
    vides: list[Ring] = Field([], max_length=20, description="Contours des évidements")
    unite: LengthUnit = Field("", description="Unité des points : m, cm ou mm")

    @model_validator(mode="after")
    def _possible(self) -> Self:
        if bool(self.bandes) == bool(self.points) or (self.vides and not self.points):
            raise NoteError("donnez soit « bandes », soit « points » et d'éventuels « vides ».")
        if self.points and not self.unite:
            raise NoteError('la clé « unite » manque : écrivez par exemple unite = "m".')
        widths = [width for strip in self.bandes for width in strip.widths]
        if self.bandes and (not all(widths[1:-1]) or not any(widths)):
            raise NoteError("une largeur nulle coupe la section en deux : vérifiez les « bandes ».")
        if self.points:
            rings = [Region.of(self._ring(ring)) for ring in (self.points, *self.vides)]
            corners = [tuple(point) for ring in rings for point in ring.vertices]
            if len(set(corners)) < len(corners) or crossings([edge for ring in rings for edge in ring.edges]):
                raise NoteError(
                    "deux côtés se croisent ou se touchent : donnez les sommets dans l'ordre, une fois chacun."
                )
            for rank, void in enumerate(rings[1:], 1):
                around = [ring for ring in rings if ring is not void and ring.contains(void.vertices[0])]
                if len(around) != 1 or around[0] is not rings[0]:
                    raise NoteError(f"le vide {rank} n'est pas dans la matière : vérifiez ses sommets.")
            if not 1e-6 < self.region.area < 1e3:
                raise NoteError("l'aire de ce contour est invraisemblable : vérifiez ses points et leur « unite ».")
        return self

    def _ring(self, points: list[list[float]]) -> list[tuple[float, float]]:
        scale = si_factor(getattr(u, self.unite))
        return [(scale * y, scale * z) for y, z in (points[:-1] if points[0] == points[-1] else points)]

    @cached_property
    def region(self) -> Region:
        """Its lowest point is at z = 0."""
        if self.points:
            region = Region.of(self._ring(self.points)).without(Region.of(self._ring(void)) for void in self.vides)
        else:
            half, z = [], 0.0
            for strip in self.bandes:
                half += [(strip.widths[0] / 2, z), (strip.widths[1] / 2, z := z - si(strip.hauteur))]
            region = Region.of(half + [(-y, level) for y, level in reversed(half)])
        return region.moved(-region.transposed.z_G, -region.extent[0])

    @property
    def height(self) -> float:
        return self.region.extent[1]

    @property
    def caption(self) -> str:
        subject = "Coupe de la section, ses âmes réunies sur l'axe" if len(self.bandes) > 1 else "Coupe de la section"
        return f"{subject} (cotes en mm, z depuis le dessous)"

    def draw(self, context: Context, marks: list[tuple[float, str]] | None = None) -> None:
        levels = tuple(marks or ())
        draw_once(context, (id(self), levels), self.caption, lambda: drawings.outline(self.region, levels))

    def state(self, context: Context, area: str = "A") -> Elastic:
        region = self.region
        sizes = region.area, region.z_G, region.inertia
        return SectionProperties(context, self).elastic(sizes, (area, "z_G", "I"))


NamedContour = Annotated[Contour, reference("sections", Contour, "une section de type « contour »")]
