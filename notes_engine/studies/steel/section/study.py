"""The study "section-acier": one steel cross-section under forces that the user gives."""

from dataclasses import replace
from functools import partial
from typing import ClassVar

from notes_engine.checks.steel.programme import name_unused_stiffeners
from notes_engine.drawings import steel as drawings
from notes_engine.errors import OutOfScope
from notes_engine.framework import forces
from notes_engine.framework.cases import ALL_CHECKS, check_cases, swept
from notes_engine.framework.context import Context
from notes_engine.framework.sweep import Outcomes
from notes_engine.note.chapters import CASES
from notes_engine.note.note import Note
from notes_engine.note.programme import Point
from notes_engine.parts.steel.member import state_member
from notes_engine.parts.steel.open_sections import OpenSection
from notes_engine.parts.steel.outline import CLASS, DESCRIPTION, FIGURE, FORCES, RATIOS, RESISTANCES, SYMBOLS
from notes_engine.parts.steel.web_panel import FLANGE_INDUCED
from notes_engine.studies.steel.section import curves, effective, net, remarks
from notes_engine.studies.steel.section.keys import METHODS, SteelCase, SteelKeys
from notes_engine.studies.steel.section.loaded import CrossSection, state_section
from notes_engine.studies.steel.section.programme import programme
from notes_engine.studies.steel.section.verification import verify


class SteelStudy(SteelKeys):
    """Section en acier"""

    outline: ClassVar[tuple[str, ...]] = (
        DESCRIPTION,
        FORCES,
        CLASS,
        RESISTANCES,
        net.HEADING,
        effective.HEADING,
        FLANGE_INDUCED,
        CASES,
        RATIOS,
        curves.HEADING,
    )

    def programme(self, context: Context) -> list[Point]:
        return programme(state_member(context.silent(), self.section, self.raidisseurs), self.acting)

    def calculate(self, note: Note, context: Context) -> None:
        context.conventions("acier-conventions")
        with note.symbols(SYMBOLS):
            stated, silent = self._describe_section(note, context), state_section(context.silent(), self)
            self._tabulate_forces(note)
            self._check_cases(note, stated, silent)
        curves.draw(note, silent, self.cas)
        self._make_remarks(context, silent)

    def _describe_section(self, note: Note, context: Context) -> CrossSection:
        section = self.section
        with FIGURE.on(note):
            figure = partial(drawings.section, section.shape, section.labels())
            context.once(("section", section.key()), lambda: note.drawing("Coupe de la section (cotes en mm)", figure))
        stated = state_section(context, self)
        if isinstance(section, OpenSection) and section.objection_to_holes:
            raise OutOfScope(section.objection_to_holes)
        return stated

    def _tabulate_forces(self, note: Note) -> None:
        if len(self.cas) > 1 or self.cas[0].reading:
            with note.under(FORCES):
                forces.tabulate(note, self.cas, self.key("cas"))

    def _check_cases(self, note: Note, stated: CrossSection, silent: CrossSection) -> None:
        if stated.net:
            stated.net.require_fastener_holes()
        check_cases(note, (stated, silent), silent.member.sheet, self.cas, verify)
        if stated.net:
            stated.net.describe()

    def _make_remarks(self, context: Context, silent: CrossSection) -> None:
        remarks.on_signs(context, self, silent.member, self.acting, is_drilled=bool(self.holes))
        remarks.on_method(context, self, matters=_method_matters(silent, self.cas))
        name_unused_stiffeners(context, silent.member, is_sheared=self.acting.has("V_z"))
        alike = [other for other in context.studies if isinstance(other, SteelStudy) and other.section is self.section]
        remarks.on_holes(context, self.section, self.holes, self.acting, [other.acting for other in alike])


def _outcomes(silent: CrossSection, case: SteelCase) -> Outcomes:
    return swept(silent.member.sheet, partial(verify, silent, case, ALL_CHECKS))[0]


def _method_matters(silent: CrossSection, cases: list[SteelCase]) -> bool:
    """Whether another method would change a check."""
    others = [replace(silent, method=method) for method in METHODS if method != silent.method]
    return any(_outcomes(other, case) != _outcomes(silent, case) for case in cases for other in others)
