"""The keys of a steel section's study, and the forces that they hold."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Annotated, Self

from pydantic import Field, model_validator

from notes_engine.checks.steel.shear import ACROSS
from notes_engine.errors import NoteError
from notes_engine.framework import forces
from notes_engine.framework.fields import one_of
from notes_engine.framework.forces import Action, AxialSign, Case, MomentSign, or_table
from notes_engine.framework.measures import AnyForce, AnyMoment
from notes_engine.framework.study import Study
from notes_engine.parts.steel.holes import Holes
from notes_engine.parts.steel.open_sections import OpenSection
from notes_engine.parts.steel.section import NamedSteelSection
from notes_engine.parts.steel.web_panel import Stiffening

METHODS = PLASTIC, ELASTIC, LINEAR_SUM = "plastique", "elastique", "somme-lineaire"


class SteelCase(Case):
    N: AnyForce | None = Field(None, description="Effort normal")
    V_y: AnyForce | None = Field(None, description="Effort tranchant horizontal")
    V_z: AnyForce | None = Field(None, description="Effort tranchant vertical")
    M_y: AnyMoment | None = Field(None, description="Moment autour de l'axe horizontal")
    M_z: AnyMoment | None = Field(None, description="Moment autour de l'axe vertical")


@dataclass(frozen=True)
class Acting:
    """The forces of all the cases, in the signs of the calculation."""

    signs: Mapping[str, frozenset[int]]
    """By key; empty for a force that is nil or absent in every case."""
    unknown_shears: Sequence[str]
    """The directions in which no case is sheared, although a bent one does not say that its shear force is nil."""
    are_combined: bool
    """Some case has two forces."""

    def has(self, key: str, sign: int = 0) -> bool:
        return sign in self.signs[key] if sign else bool(self.signs[key])

    @property
    def axes(self) -> list[str]:
        return [axis for axis in "yz" if self.has(f"M_{axis}")]

    @property
    def directions(self) -> list[str]:
        return [direction for direction in "yz" if self.has(f"V_{direction}")]

    def bends_about(self, axis: str) -> bool:
        """A shear force makes a moment further along the member."""
        return self.has(f"M_{axis}") or self.has(f"V_{ACROSS[axis]}")

    @property
    def bends(self) -> bool:
        return self.bends_about("y") or self.bends_about("z")


class SteelKeys(Study):
    section: NamedSteelSection = Field(description="Section étudiée")
    cas: Annotated[list[SteelCase], Field(min_length=1), or_table(SteelCase)] = Field(
        description="Cas à l'état limite ultime, ou un tableau d'efforts"
    )
    N_positif: AxialSign = Field(
        "", description="« compression » ou « traction » ; obligatoire s'il y a un effort normal"
    )
    M_positif: MomentSign = Field("", description="« tend le bas » (par défaut) ou « tend le haut »")
    M_z_positif: Annotated[str, one_of("tend la gauche", "tend la droite")] = Field(
        "", description="« tend la gauche » (par défaut) ou « tend la droite » ; l'âme d'un U est à gauche"
    )
    methode: Annotated[str, one_of(*METHODS)] = Field(
        "plastique", description="« plastique » (si la classe le permet), « elastique » ou « somme-lineaire »"
    )
    raidisseurs: Stiffening = Stiffening()

    @model_validator(mode="after")
    def _signs(self) -> Self:
        if not any(forces.any_nonzero(self.cas, key) for key in SteelCase.measures()):
            raise NoteError("aucun cas ne porte d'effort : donnez N, V_y, V_z, M_y ou M_z.")
        forces.require_convention(
            self.cas, "N", "N_positif", self.N_positif, '"compression" ou "traction"', always=True
        )
        shape = self.section.shape
        if self.holes or not shape.is_symmetric_about("y"):
            forces.require_convention(self.cas, "M_y", "M_positif", self.M_positif, '"tend le bas" ou "tend le haut"')
        if not shape.is_symmetric_about("z"):
            forces.require_convention(
                self.cas, "M_z", "M_z_positif", self.M_z_positif, '"tend la gauche" ou "tend la droite"'
            )
        return self

    @property
    def holes(self) -> list[Holes]:
        return self.section.trous if isinstance(self.section, OpenSection) else []

    @property
    def actions(self) -> tuple[Action, ...]:
        return (
            Action("N", "N_Ed", "Effort normal", self.N_positif == "traction"),
            Action("V_y", "V_y_Ed", "Effort tranchant selon y"),
            Action("V_z", "V_z_Ed", "Effort tranchant selon z"),
            Action("M_y", "M_y_Ed", "Moment d'axe y", self.M_positif == "tend le haut"),
            Action("M_z", "M_z_Ed", "Moment d'axe z", self.M_z_positif == "tend la droite"),
        )

    @cached_property
    def acting(self) -> Acting:
        signs = {}
        for action in self.actions:
            sizes = [getattr(case, action.key).magnitude for case in self.cas if case.has(action.key)]
            signs[action.key] = frozenset(1 if (size > 0) != action.is_reversed else -1 for size in sizes)
        unknown = [
            direction
            for axis, direction in ACROSS.items()
            if not signs[f"V_{direction}"]
            and any(case.has(f"M_{axis}") and getattr(case, f"V_{direction}") is None for case in self.cas)
        ]
        return Acting(signs, unknown, any(sum(map(case.has, signs)) > 1 for case in self.cas))
