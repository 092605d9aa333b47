"""The keys of the study "bpel-entrainement"."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from notes_engine.errors import NoteError
from notes_engine.framework.measures import AnyMoment, AnyStress, BarArea, Measure, TendonForce
from notes_engine.parts.materials.prestress import Level
from notes_engine.quantities import kinds
from notes_engine.quantities.kinds import Given
from notes_engine.quantities.registry import si
from notes_engine.studies.prestress.section.study import NamedSection
from notes_engine.studies.prestress.study import PrestressStudy


class TieBackKeys(PrestressStudy):
    flexion: NamedSection = Field(description="Étude qui donne la section nette et les matériaux")
    force: TendonForce = Field(description="Force de calcul sous l'ancrage")
    aire: Annotated[Given, Measure(kinds.AREA, "10 cm²", "10 m²")] = Field(description="Aire de béton entraînée")
    contrainte: AnyStress | None = Field(None, description="Compression minimale du béton à l'ancrage, sans ce câble")
    N: TendonForce | None = Field(None, description="Ou effort normal, sans ce câble")
    M: AnyMoment | None = Field(None, description="Moment concomitant au centre de gravité, positif s'il tend le bas")
    cote: Level | None = Field(None, description="Cote de l'ancrage, depuis l'intrados")
    armatures: BarArea = Field(description="Armatures longitudinales en place dans cette aire")

    @model_validator(mode="after")
    def _possible(self) -> Self:
        if {x is None for x in (self.N, self.M, self.cote)} != {self.contrainte is not None}:
            raise NoteError("donnez soit « contrainte », soit « N », « M » et « cote ».")
        if self.cote is not None and (self.flexion.hourdis or si(self.cote) > self.flexion.section.height):
            raise NoteError("il faut une « cote » dans une section coulée en une fois ; sinon, donnez « contrainte ».")
        if not si(self.armatures) < si(self.aire) <= self.flexion.whole.area:
            raise NoteError(
                "l'« aire » entraînée doit contenir les « armatures », et tenir dans la section de « flexion »."
            )
        return self
