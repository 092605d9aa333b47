"""The entries of `[materiaux]`."""

from collections.abc import Callable
from functools import cached_property
from typing import Annotated, Self, cast

from pydantic import Field, PlainValidator, model_validator

from notes_engine.errors import NoteError
from notes_engine.framework.fields import reference
from notes_engine.framework.measures import Measure
from notes_engine.framework.model import Model
from notes_engine.parts.materials import designations
from notes_engine.quantities import kinds
from notes_engine.quantities.kinds import Amount, Given
from notes_engine.quantities.registry import u


class Steel(Model):
    """Acier de construction"""

    nuance: Annotated[str, PlainValidator(designations.steel_grade)] = Field(
        description="S235 à S460, avec ou sans sa qualité : S355J2H"
    )
    f_y: Annotated[Given, Measure(kinds.STRESS, "150 MPa", "460 MPa")] | None = Field(
        None, description="Limite d'élasticité imposée, pour toutes les épaisseurs"
    )
    f_u: Annotated[Given, Measure(kinds.STRESS, "250 MPa", "720 MPa")] | None = Field(
        None, description="Résistance à la traction imposée"
    )

    @model_validator(mode="after")
    def _yields_before_it_breaks(self) -> Self:
        nominal = int(self.nuance[1:4]) * u.MPa
        if self.f_u is not None and self.f_u < (nominal if self.f_y is None else self.f_y):
            other = "nuance" if self.f_y is None else "f_y"
            raise NoteError(f"« f_u » est inférieure à la limite d'élasticité : corrigez « f_u » ou « {other} ».")
        return self

    @cached_property
    def is_high_grade(self) -> bool:
        return self.nuance[:4] in ("S420", "S460") or (self.f_y is not None and self.f_y > 355 * u.MPa)


class Concrete(Model):
    """Béton"""

    classe: Annotated[str, PlainValidator(designations.concrete_class)] = Field(
        "", description="Par exemple C35/45, ou LC30/33 pour un plancher"
    )
    f_ck: Annotated[Given, Measure(kinds.STRESS, "12 MPa", "90 MPa")] | None = Field(
        None, description="Résistance caractéristique, à défaut de classe"
    )
    E_cm: Annotated[Given, Measure(kinds.STRESS, "10 GPa", "60 GPa")] | None = Field(None, description="Module imposé")

    @model_validator(mode="after")
    def _one_strength(self) -> Self:
        if bool(self.classe) == (self.f_ck is not None):
            raise NoteError('donnez soit « classe » (par exemple "C35/45"), soit « f_ck », mais pas les deux.')
        return self

    @cached_property
    def strength(self) -> Amount:
        return int(self.classe.lstrip("LC")[:2]) * u.MPa if self.classe else cast(Given, self.f_ck)


class Bars(Model):
    """Armatures passives"""

    nuance: Annotated[str, PlainValidator(designations.bar_grade)] = Field(description="Par exemple B500B ou FeE500")

    @cached_property
    def strength(self) -> Amount:
        return int(self.nuance.strip("ABCEFe")) * u.MPa

    @cached_property
    def is_ductile(self) -> bool:
        return self.nuance.endswith(("B", "C"))

    def how_read(self, name: str) -> str:
        if (grade := self.peek("nuance")).endswith(("A", "B", "C")):
            return ""
        return f"La désignation {grade} ne donne pas la classe de ductilité : la plus faible, A, est retenue."


def _named(kind: type[Model], what: str, key: str, read: Callable[[object], str]) -> PlainValidator:
    def shorthand(name: str) -> Model | None:
        return kind.model_validate({key: read(name)}) if designations.is_designation(name) else None

    return reference("materiaux", kind, what, shorthand)


NamedSteel = Annotated[Steel, _named(Steel, "un acier de construction", "nuance", designations.steel_grade)]
NamedConcrete = Annotated[Concrete, _named(Concrete, "un béton", "classe", designations.concrete_class)]
NamedBars = Annotated[Bars, _named(Bars, "un acier d'armature", "nuance", designations.bar_grade)]
