"""The study "section-acier": one steel cross-section under forces that the user gives."""

from collections.abc import Iterator
from functools import cached_property, partial
from typing import Annotated, Self

from pydantic import Field, model_validator

from notes_engine.checks.steel.programme import name_unused_stiffeners
from notes_engine.checks.steel.shear import ACROSS
from notes_engine.codes.en1993 import cross_sections as clauses
from notes_engine.errors import NoteError, OutOfScope
from notes_engine.framework import forces
from notes_engine.framework.cases import ALL_CHECKS, Selection, check_cases, swept
from notes_engine.framework.context import Context
from notes_engine.framework.fields import one_of
from notes_engine.framework.forces import Action, AxialSign, Case, MomentSign, or_table
from notes_engine.framework.measures import AnyForce, AnyMoment
from notes_engine.framework.study import Study
from notes_engine.framework.sweep import Outcomes
from notes_engine.note.note import Note
from notes_engine.note.programme import Point
from notes_engine.parts.steel.holes import Holes
from notes_engine.parts.steel.member import DATA, Member
from notes_engine.parts.steel.open_sections import OpenSection
from notes_engine.parts.steel.section import Family, NamedSteelSection
from notes_engine.parts.steel.web_panel import Stiffening
from notes_engine.studies.steel.section import angles, curves, remarks
from notes_engine.studies.steel.section.loads import Loads
from notes_engine.studies.steel.section.net import NetSection
from notes_engine.studies.steel.section.plastic import BiaxialPoint
from notes_engine.studies.steel.section.programme import Acting, programme
from notes_engine.studies.steel.section.verification import BIAXIAL, METHODS, Verification

_RESULTANTS = {"M": "Moment résultant", "V": "Effort tranchant résultant"}


class SteelCase(Case):
    N: AnyForce | None = Field(None, description="Effort normal")
    V_y: AnyForce | None = Field(None, description="Effort tranchant horizontal")
    V_z: AnyForce | None = Field(None, description="Effort tranchant vertical")
    M_y: AnyMoment | None = Field(None, description="Moment autour de l'axe horizontal")
    M_z: AnyMoment | None = Field(None, description="Moment autour de l'axe vertical")


class _Subject:
    def __init__(self, context: Context, study: "SteelStudy") -> None:
        self.member = Member(context, study.section, study.raidisseurs)
        self.net = NetSection(self.member, study.holes) if study.holes else None
        self.method, self.actions = study.methode, study.actions

    def _loads(self, case: SteelCase) -> Loads:
        context = self.member.context
        told = {a.key: a.state(context, case) for a in self.actions if case.has(a.key)}
        pairs = {name: {axis: told[f"{name}_{axis}"] for axis in "yz" if f"{name}_{axis}" in told} for name in "MV"}
        if self.member.family is Family.CIRCULAR_TUBE:  # Any axis is a principal one.
            for name, axis in (("M", "y"), ("V", "z")):
                parts = list(pairs[name].values())
                if len(parts) == 2:
                    parts = [context.sheet.calc(clauses.resultant.named(f"{name}_Ed", _RESULTANTS[name]), *parts)]
                pairs[name] = dict(zip(axis, parts, strict=False))
        return Loads(self.member, told.get("N"), pairs["M"], pairs["V"])

    def _run(self, case: SteelCase, selection: Selection, method: str) -> int:
        """Gives the class."""
        if self.member.family is Family.ANGLE:
            return angles.verify(self._loads(case), selection)
        return Verification(self._loads(case), self.net, method, selection).run().classe

    def verify(self, case: SteelCase, selection: Selection) -> int:
        return self._run(case, selection, self.method)

    def _outcomes(self, case: SteelCase, method: str) -> Outcomes:
        return swept(self.member.sheet, partial(self._run, case, ALL_CHECKS, method))[0]

    def method_matters(self, cases: list[SteelCase]) -> bool:
        """Whether another method would change a check. For the silent subject, like what follows."""
        others = [method for method in METHODS if method != self.method]
        return any(
            self._outcomes(case, other) != self._outcomes(case, self.method) for case in cases for other in others
        )

    def _plastic(self, cases: list[SteelCase], group: str) -> Iterator[Verification]:
        """The plastic cases that have M_y, and V_z or M_z as `group` says."""
        for loads in map(self._loads, cases):
            if "y" in loads.M and "z" in {"V": loads.V, "M": loads.M}[group]:
                done = Verification(loads, self.net, self.method, Selection(frozenset([BIAXIAL])))
                if done.is_plastic:
                    yield done

    def _sheared(self, cases: list[SteelCase]) -> Iterator[tuple[float, float]]:
        for done in self._plastic(cases, "V"):
            yield (
                abs(done.loads.V["z"] / self.member.V_pl_Rd("z")),
                abs(done.loads.M["y"] / self.member.M_Rd("y", True)),
            )

    def _biaxial(self, cases: list[SteelCase]) -> Iterator[BiaxialPoint]:
        return filter(None, (done.run().biaxial_point for done in self._plastic(cases, "M")))

    def draw_curves(self, note: Note, cases: list[SteelCase]) -> None:
        """The cases are run again only if an output draws the figures."""
        is_sheared, is_biaxial = any(self._sheared(cases)), any(self._biaxial(cases))
        if is_sheared or is_biaxial:
            with note.section("Courbes d'interaction"):
                if is_sheared:
                    note.drawing(curves.SHEAR, lambda: curves.shear(self.member, list(self._sheared(cases))))
                if is_biaxial:
                    note.drawing(curves.BIAXIAL, lambda: curves.biaxial(self.member, list(self._biaxial(cases))))


class SteelStudy(Study):
    """Section en acier"""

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

    def programme(self, context: Context) -> list[Point]:
        return programme(Member(context.silent(), self.section, self.raidisseurs), self.acting)

    def calculate(self, note: Note, context: Context) -> None:
        context.conventions("acier-conventions")
        with note.under(DATA):
            told = _Subject(context, self)
        if isinstance(self.section, OpenSection) and (objection := self.section.objection_to_holes):
            raise OutOfScope(objection)
        silent = _Subject(context.silent(), self)
        if len(self.cas) > 1 or self.cas[0].reading:
            with note.under("Sollicitations"):
                forces.tabulate(note, self.cas, self.key("cas"))
        if told.net:
            told.net.require_fastener_holes()
        check_cases(note, (told, silent), silent.member.sheet, self.cas, _Subject.verify)
        if told.net:
            told.net.describe()
        if self.section.family is not Family.ANGLE:
            silent.draw_curves(note, self.cas)
        remarks.on_signs(context, self, silent.member, self.acting, is_drilled=bool(self.holes))
        remarks.on_method(context, self, matters=silent.method_matters(self.cas))
        name_unused_stiffeners(context, silent.member, is_sheared=self.acting.has("V_z"))
        alike = [other for other in context.studies if isinstance(other, SteelStudy) and other.section is self.section]
        remarks.on_holes(context, self.section, self.holes, self.acting, [other.acting for other in alike])
