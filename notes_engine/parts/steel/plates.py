"""The plates of a welded girder, and what a class 4 plate loses: shared by steel and composite sections."""

from dataclasses import dataclass
from typing import Self

from pydantic import Field, model_validator

from notes_engine.codes.en1993 import effective_widths as clauses
from notes_engine.drawings.canvas import number
from notes_engine.errors import NoteError
from notes_engine.framework.measures import Size, Thickness
from notes_engine.framework.model import Model
from notes_engine.framework.sweep import Sheet
from notes_engine.quantities.kinds import Length
from notes_engine.quantities.registry import at_most, si


class Flange(Model):
    largeur: Size = Field(description="Largeur")
    epaisseur: Thickness = Field(description="Épaisseur")

    @model_validator(mode="after")
    def _flat(self) -> Self:
        require_thinner(self.epaisseur, self.largeur, "la largeur")
        return self


class Web(Model):
    hauteur: Size = Field(description="Hauteur entre les semelles")
    epaisseur: Thickness = Field(description="Épaisseur")

    @model_validator(mode="after")
    def _flat(self) -> Self:
        require_thinner(self.epaisseur, self.hauteur, "la hauteur")
        return self


def require_thinner(thickness: Length, width: Length, name: str) -> None:
    if thickness >= width:
        raise NoteError(f"l'épaisseur doit être inférieure à {name} : les avez-vous interverties ?")


def require_web_within(web: Web, *flanges: Flange) -> None:
    if any(flange.largeur <= web.epaisseur for flange in flanges):
        raise NoteError("l'âme est plus épaisse que la largeur d'une semelle : vérifiez « ame.epaisseur ».")


def millimetres(*lengths: Length) -> str:
    return " × ".join(number(1000 * si(length)) for length in lengths)


@dataclass(frozen=True)
class Loss:
    """From the more compressed edge, `kept` is effective, then `width` is not."""

    kept: list[Length]
    width: Length


def buckling_factor(sheet: Sheet, suffix: str, psi: float, is_outstand: bool, from_tip: bool) -> float:
    formula = clauses.internal_factor if not is_outstand else clauses.tip_factor if from_tip else clauses.root_factor
    return sheet.calc(formula.indexed(suffix), psi)


@dataclass(frozen=True)
class Reduction:
    k_sigma: float
    lambda_bar_p: float
    rho: float


def reduction(
    sheet: Sheet, suffix: str, slenderness: float, epsilon: float, psi: float, *, is_outstand: bool, from_tip: bool
) -> Reduction:
    k_sigma = buckling_factor(sheet, suffix, psi, is_outstand, from_tip)
    reduced = sheet.calc(clauses.plate_slenderness.indexed(suffix), slenderness, epsilon, k_sigma)
    if is_outstand:
        rho = sheet.calc(clauses.outstand_reduction.indexed(suffix), reduced)
    else:
        rho = sheet.calc(clauses.internal_reduction.indexed(suffix), reduced, psi)
    return Reduction(k_sigma, reduced, rho)


def loss(
    sheet: Sheet, suffix: str, c: Length, psi: float, rho: float, *, is_outstand: bool, from_tip: bool
) -> Loss | None:
    if at_most(1, rho):
        return None
    if is_outstand and from_tip:
        return Loss([], sheet.calc(clauses.tip_width.indexed(suffix), c, psi, rho))
    formula = clauses.root_widths if is_outstand else clauses.internal_widths
    width, kept = sheet.calc(formula.indexed(suffix), c, psi, rho)
    return Loss([kept], width)


def buckled_part(
    sheet: Sheet,
    suffix: str,
    c: Length,
    slenderness: float,
    epsilon: float,
    psi: float,
    *,
    is_outstand: bool,
    from_tip: bool = True,
) -> Loss | None:
    """`from_tip` says that the free edge of an outstand is its more compressed one."""
    rho = reduction(sheet, suffix, slenderness, epsilon, psi, is_outstand=is_outstand, from_tip=from_tip).rho
    return loss(sheet, suffix, c, psi, rho, is_outstand=is_outstand, from_tip=from_tip)
