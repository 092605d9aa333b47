"""The slab, the bars and the cases of a floor beam."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from notes_engine.errors import NoteError
from notes_engine.framework.forces import Case
from notes_engine.framework.measures import AnyForce, AnyMoment, BarArea, BarsPerMetre, Measure, Size, Span
from notes_engine.framework.model import IfOmitted, Model
from notes_engine.parts.materials.keys import NamedBars, NamedConcrete
from notes_engine.quantities import kinds
from notes_engine.quantities.kinds import Given
from notes_engine.quantities.registry import u
from notes_engine.quantities.reinforcement import MESH_STEEL


class FloorSlab(Model):
    beton: NamedConcrete = Field(description="Béton, normal ou léger")
    epaisseur: Size = Field(description="Épaisseur de béton au-dessus des nervures")
    nervures: Annotated[Given, Measure(kinds.LENGTH, "0 mm", "300 mm"), IfOmitted("La dalle est pleine.")] = Field(
        0 * u.mm, description="Hauteur des nervures ; nulle pour une dalle pleine"
    )
    largeur: Size | None = Field(None, description="Largeur participante, si elle est connue")
    portee_equivalente: Span | None = Field(None, description="Sinon, distance entre les points de moment nul")
    largeurs_disponibles: list[Size] = Field(
        [], max_length=2, description="Et, de chaque côté, le demi-entraxe ou le débord"
    )

    @model_validator(mode="after")
    def _one_width(self) -> Self:
        if (self.largeur is None) != (self.portee_equivalente is not None) or bool(self.largeurs_disponibles) != (
            self.largeur is None
        ):
            raise NoteError("donnez soit « largeur », soit « portee_equivalente » et « largeurs_disponibles ».")
        return self


class FloorBars(Model):
    acier: NamedBars = Field(description="Acier des armatures")
    aire: BarArea | None = Field(None, description="Aire dans la largeur participante")
    aire_par_metre: BarsPerMetre | None = Field(None, description="Ou aire par mètre de largeur")
    profondeur: Size = Field(description="Distance de leur centre à la face supérieure de la dalle")

    @model_validator(mode="after")
    def _one_area(self) -> Self:
        if (self.aire is None) == (self.aire_par_metre is None):
            raise NoteError("donnez soit « aire », soit « aire_par_metre ».")
        return self

    @property
    def has_mesh(self) -> bool:
        return MESH_STEEL in self.how_read("aire_par_metre")


class FloorCase(Case):
    M: AnyMoment = Field(description="Moment à l'état limite ultime")
    V: AnyForce | None = Field(None, description="Effort tranchant concomitant")
