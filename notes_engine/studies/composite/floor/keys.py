"""The keys of a floor beam: its section, its slab, its bars and its cases."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from notes_engine.errors import NoteError
from notes_engine.framework import forces
from notes_engine.framework.fields import reference
from notes_engine.framework.forces import Case, MomentSign, or_table
from notes_engine.framework.measures import AnyForce, AnyMoment, BarArea, BarsPerMetre, Measure, Size, Span
from notes_engine.framework.model import IfOmitted, Model
from notes_engine.framework.study import Study
from notes_engine.parts.materials.keys import NamedBars, NamedConcrete
from notes_engine.parts.steel.named_sections import Rolled
from notes_engine.parts.steel.open_sections import WeldedI
from notes_engine.parts.steel.web_panel import Stiffening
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


class FloorKeys(Study):
    section: Annotated[Rolled | WeldedI, reference("sections", (Rolled, WeldedI), "un profilé ou un I soudé")] = Field(
        description="Profilé en I"
    )
    dalle: FloorSlab
    armatures: FloorBars | None = Field(None, description="Nécessaires sous moment négatif")
    semelle_maintenue: bool = Field(False, description="Les connecteurs rendent la semelle supérieure de classe 1")
    raidisseurs: Stiffening = Stiffening()
    cas: Annotated[list[FloorCase], Field(min_length=1), or_table(FloorCase)] = Field(
        description="Cas, ou un tableau d'efforts"
    )
    M_positif: Annotated[MomentSign, IfOmitted("Un moment positif tend le bas de la poutre.")] = Field(
        "", description="« tend le bas » (par défaut) ou « tend le haut »"
    )

    @model_validator(mode="after")
    def _possible(self) -> Self:
        if (isinstance(self.section, Rolled) and not self.section.is_an_i) or self.section.trous:
            raise NoteError("la section d'une poutre de plancher doit être un I sans trous.")
        if self.armatures and self.armatures.profondeur >= self.dalle.epaisseur + self.dalle.nervures:
            raise NoteError("les armatures sont hors de la dalle : leur « profondeur » se mesure depuis le dessus.")
        forces.require_convention(self.cas, "M", "M_positif", self.M_positif, '"tend le bas" ou "tend le haut"')
        return self

    @property
    def hogging(self) -> list[FloorCase]:
        sign = -1 if self.M_positif == "tend le haut" else 1
        return [case for case in self.cas if sign * case.M.magnitude < 0]
