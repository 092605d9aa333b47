"""The keys of the study "cisaillement-plein"."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from notes_engine.errors import NoteError
from notes_engine.framework.measures import Abscissa, AnyForce, AnyMoment, Measure, Span, StressLimit
from notes_engine.framework.model import IfOmitted, Model
from notes_engine.framework.study import Study
from notes_engine.parts.contour import NamedContour
from notes_engine.quantities import kinds
from notes_engine.quantities.kinds import Given
from notes_engine.quantities.registry import si


class Cantilever(Model):
    longueur: Span = Field(description="Longueur de la console")
    E: Annotated[Given, Measure(kinds.STRESS, "1 GPa", "300 GPa")] = Field(description="Module d'élasticité")
    nu: Annotated[float, Measure(kinds.RATIO, "0", "0,5")] = Field(description="Coefficient de Poisson")


class SolidKeys(Study):
    section: NamedContour = Field(description="Section étudiée")
    V: AnyForce = Field(description="Effort tranchant vertical")
    N: Annotated[AnyForce, IfOmitted("L'effort normal est pris nul.")] | None = Field(
        None, description="Effort normal, positif en compression"
    )
    M: Annotated[AnyMoment, IfOmitted("Le moment est pris nul.")] | None = Field(
        None, description="Moment, positif s'il tend le bas"
    )
    niveau: Abscissa | None = Field(
        None, description="Cote du cercle de Mohr ; par défaut, celle du cisaillement maximal"
    )
    console: Annotated[Cantilever | None, IfOmitted("Faute de « console », aucune flèche n'est calculée.")] = Field(
        None, description="Pour comparer les flèches d'effort tranchant et de flexion"
    )
    tau_limite: StressLimit | None = Field(
        None, description="Si elle est donnée, le cisaillement maximal lui est comparé"
    )
    traction_limite: StressLimit | None = Field(None, description="Limite de la plus forte traction principale")
    compression_limite: StressLimit | None = Field(None, description="Limite de la plus forte compression principale")

    @model_validator(mode="after")
    def _possible(self) -> Self:
        if not self.V.magnitude:
            raise NoteError("l'effort tranchant « V » est nul : il n'y a rien à calculer.")
        if self.niveau is not None and not 0 < si(self.niveau) < self.section.height:
            raise NoteError("« niveau » est hors de la section : il se mesure depuis son dessous.")
        return self

    @property
    def has_normal_stress(self) -> bool:
        return bool(self.N or self.M)
