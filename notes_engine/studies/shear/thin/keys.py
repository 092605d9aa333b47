"""The keys of the study "cisaillement-mince"."""

from typing import Annotated, ClassVar, Self

from pydantic import Field, model_validator

from notes_engine.errors import NoteError
from notes_engine.framework.forces import Case, or_table
from notes_engine.framework.measures import AnyForce, StressLimit
from notes_engine.framework.study import Study
from notes_engine.parts.thin_sections import NamedThinSection


class ShearCase(Case):
    has_limit_state: ClassVar[bool] = False
    V_y: AnyForce | None = Field(None, description="Effort tranchant vers la droite")
    V_z: AnyForce | None = Field(None, description="Effort tranchant vers le haut")


class ThinKeys(Study):
    section: NamedThinSection = Field(description="Section étudiée")
    cas: Annotated[list[ShearCase], Field(min_length=1), or_table(ShearCase)] = Field(
        description="Au plus 20 cas, tous détaillés"
    )
    tau_limite: StressLimit | None = Field(
        None, description="Si elle est donnée, le cisaillement maximal lui est comparé"
    )

    @model_validator(mode="after")
    def _loaded(self) -> Self:
        if len(self.cas) > 20 or not all(case.has("V_y") or case.has("V_z") for case in self.cas):
            raise NoteError("il faut de 1 à 20 cas, chacun avec un « V_y » ou un « V_z » non nul.")
        return self
