"""The study "poutre-plancher": the plastic resistance of a composite floor beam with full shear connection."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from notes_engine.checks.steel import shear
from notes_engine.checks.steel.programme import name_unused_stiffeners
from notes_engine.codes.en1993 import cross_sections
from notes_engine.codes.en1994 import floor_beam as clauses
from notes_engine.errors import NoteError, OutOfScope
from notes_engine.framework import forces
from notes_engine.framework.cases import Checker, Selection, check_cases
from notes_engine.framework.context import Context
from notes_engine.framework.fields import reference
from notes_engine.framework.forces import Action, MomentSign, or_table
from notes_engine.framework.model import IfOmitted
from notes_engine.framework.study import Study
from notes_engine.note.note import Note
from notes_engine.note.programme import Point
from notes_engine.parts.composite.girder import require_covered
from notes_engine.parts.steel.member import DATA, Member
from notes_engine.parts.steel.named_sections import Rolled
from notes_engine.parts.steel.open_sections import WeldedI
from notes_engine.parts.steel.web_panel import Stiffening
from notes_engine.quantities.kinds import Force, Moment
from notes_engine.quantities.registry import at_most, si
from notes_engine.studies.composite.floor import programme
from notes_engine.studies.composite.floor.keys import FloorBars, FloorCase, FloorSlab
from notes_engine.studies.composite.floor.programme import BENDING, ENOUGH_BARS, WITH_SHEAR
from notes_engine.studies.composite.floor.section import SIGNS, Bent, FloorSection


class _Beam:
    def __init__(self, context: Context, study: "FloorBeamStudy") -> None:
        self.context, self.sheet, self.study = context, context.sheet, study
        require_covered(study.dalle.beton)
        if isinstance(study.section, Rolled) and study.section.is_tapered:
            raise OutOfScope(
                f"Le moment plastique mixte suppose des semelles d'épaisseur constante, que n'a pas un "
                f"{study.section.designation}."
            )
        self.member = Member(context, study.section, study.raidisseurs)
        self.section = FloorSection(self.member, study.dalle, study.armatures if study.hogging else None)

    def _plastic(self, sagging: bool) -> Bent:
        return self.section.plastic(sagging, is_held=self.study.semelle_maintenue)

    def within_method(self, sagging: bool) -> Bent | None:
        """None where the check of bending is out of scope, and says why."""
        try:
            return self._plastic(sagging)
        except OutOfScope:
            return None

    def _V_Rd(self) -> Force:
        member = self.member
        if (panel := member.buckling_panel("z")) is None:
            return member.V_pl_Rd("z")
        least = cross_sections.least_shear_resistance.under(clauses.WITH_SHEAR)
        return member.shared("V_Rd", lambda: self.sheet.calc(least, member.V_pl_Rd("z"), panel.V_bw_Rd))

    def _with_shear(self, checker: Checker, sagging: bool, M_Ed: Moment, V_Ed: Force) -> None:
        def resistance() -> Moment:
            rho = self.sheet.calc(cross_sections.shear_reduction.under(clauses.WITH_SHEAR), V_Ed, self._V_Rd())
            reduced, whole = self.section.M_V_Rd(sagging, rho), self._plastic(sagging).M_Rd
            # In S420 and S460, a weaker web raises the axis, and may so raise β by more than it lowers the moment.
            return reduced if at_most(reduced, whole) else self.sheet.calc(clauses.capped_moment, reduced, whole)

        if si(M_Ed) and not at_most(abs(si(V_Ed)), 0.5 * si(self._V_Rd())):
            checker.interaction(f"{WITH_SHEAR} {SIGNS[sagging]}", clauses.WITH_SHEAR, lambda: M_Ed, resistance)

    def verify(self, case: FloorCase, selection: Selection) -> None:
        checker, section = Checker(self.sheet, selection), self.section
        M_Ed = Action("M", "M_Ed", "Moment de calcul", self.study.M_positif == "tend le haut").state(self.context, case)
        V_Ed = Action("V", "V_Ed", "Effort tranchant de calcul").state(self.context, case) if case.has("V") else None
        sagging = si(M_Ed) >= 0
        checker.check(f"{BENDING} {SIGNS[sagging]}", clauses.PLASTIC, lambda: M_Ed, lambda: self._plastic(sagging).M_Rd)
        if V_Ed is not None:
            shear.check_shear(checker, self.member, "z", V_Ed)
        if (bent := self.within_method(sagging)) is None:
            return
        if V_Ed is not None:
            self._with_shear(checker, sagging, M_Ed, V_Ed)
        if not (sagging or section.counts_bars or at_most(-si(M_Ed), si(bent.M_Rd))):  # The steel alone is not enough.
            checker.check(ENOUGH_BARS, clauses.MINIMUM_BARS, lambda: section.A_s_min, lambda: section.A_s)
        if bent.compresses_steel:
            shear.check_flange_induced(checker, self.member, "y", is_positive=sagging, is_plastic=True)


class FloorBeamStudy(Study):
    """Poutre de plancher mixte"""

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

    def programme(self, context: Context) -> list[Point]:
        member = Member(context.silent(), self.section, self.raidisseurs)
        return programme.programme(member, self.dalle, self.cas, self.hogging, is_held=self.semelle_maintenue)

    def calculate(self, note: Note, context: Context) -> None:
        context.conventions("plancher-conventions")
        with note.under(DATA):
            told = _Beam(context, self)
        silent = _Beam(context.silent(), self)
        silent.section.require_possible_width()
        if len(self.cas) > 1 or self.cas[0].reading:
            with note.under("Sollicitations"):
                forces.tabulate(note, self.cas, self.key("cas"))
        check_cases(note, (told, silent), silent.sheet, self.cas, _Beam.verify)
        self._settle_bars(context, silent)
        self._name_unused(context, silent)

    def _settle_bars(self, context: Context, silent: _Beam) -> None:
        if self.hogging and (bent := silent.within_method(sagging=False)):
            are_needed = any(not at_most(abs(si(case.M)), si(bent.M_Rd)) for case in self.hogging)
            context.settle(programme.bars_point(are_counted=silent.section.counts_bars, are_needed=are_needed))
            if silent.section.counts_bars and self.armatures and self.armatures.has_mesh:
                context.settle(programme.MESH_DUCTILITY_OPEN)

    def _name_unused(self, context: Context, silent: _Beam) -> None:
        bent = silent.within_method(sagging=True) if len(self.hogging) < len(self.cas) else None
        if len(self.hogging) == len(self.cas) or (bent and not bent.compresses_steel):
            context.unused(self, "semelle_maintenue", "Aucun cas ne comprime la semelle supérieure.")
        name_unused_stiffeners(context, silent.member, is_sheared=forces.any_nonzero(self.cas, "V"))
