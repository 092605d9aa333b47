"""The keys of the study "bpel-nombre-cables", and the cables in place of each family."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from notes_engine.errors import NoteError, OutOfScope
from notes_engine.framework.fields import Label
from notes_engine.framework.measures import Count
from notes_engine.framework.model import Model
from notes_engine.parts.materials.prestress import Level, Offset
from notes_engine.quantities.registry import si
from notes_engine.studies.prestress.section.keys import Phase
from notes_engine.studies.prestress.section.study import NamedSection
from notes_engine.studies.prestress.study import PrestressStudy


class Family(Model):
    nom: Label = Field(description="Nom de la famille")
    etude: NamedSection = Field(description="Section que cette famille précontraint")
    cote: Level = Field(description="Cote des câbles ajoutés ou retirés")
    hyperstatique: list[Offset] = Field(
        [], description="Moment hyperstatique ou de fluage par unité de force, dans la section de chaque famille"
    )
    minimum: Count = Field(1, description="Nombre de câbles en dessous duquel on ne descend pas")

    @property
    def side(self) -> int:
        return 1 if si(self.cote) < self.etude.whole.z_G else -1

    @property
    def phase(self) -> Phase:
        return self.etude.phases[-1]

    @property
    def fibre(self) -> str:
        """The one beside its cables."""
        return "inf" if self.side > 0 else "sup"

    @property
    def on_its_side(self) -> list[int]:
        """The stressed layers on the same side of the centroid."""
        study = self.etude
        return [k for k in study.stressed(self.phase) if self.side * (study.whole.z_G - study.layers[k].level) > 0]


class CountKeys(PrestressStudy):
    familles: list[Family] = Field(min_length=1, max_length=6, description="Familles de câbles")
    pas: Annotated[int, Field(ge=1, le=8)] = Field(
        1, description="Les câbles s'ajoutent par ce nombre : 2 pour deux âmes"
    )

    @model_validator(mode="after")
    def _possible(self) -> Self:
        for family in self.familles:
            if len(family.hyperstatique) not in (0, len(self.familles)):
                raise NoteError(f"famille « {family.nom} » : « hyperstatique » attend une valeur par famille.")
            if not family.phase.in_service or not 0 < si(family.cote) < family.etude.section.height:
                raise NoteError(
                    f"famille « {family.nom} » : il faut une dernière phase en exploitation, et une « cote » dans le béton."
                )
        return self

    def layers(self, family: Family) -> list[int]:
        """The stressed layers that make up a family. Two families of one section each take their side of it."""
        sharing = [other.side for other in self.familles if other.etude is family.etude]
        if len(sharing) == 1:
            return family.etude.stressed(family.phase)
        if sharing.count(family.side) > 1 or not family.on_its_side:
            raise OutOfScope(
                f"Les familles de « {family.etude.titre} » ne peuvent être distinguées : il en faut au plus une de "
                "chaque côté du centre de gravité, où la section a déjà des câbles."
            )
        return family.on_its_side

    def in_place(self, family: Family) -> int:
        return sum(family.etude.layers[k].count for k in self.layers(family))
