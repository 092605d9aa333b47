"""The study "bpel-section": every phase and combination of a prestressed section, the governing ones in full."""

from typing import Annotated, ClassVar, Self

from pydantic import model_validator

from notes_engine.framework.context import Context
from notes_engine.framework.fields import reference
from notes_engine.framework.study import Study
from notes_engine.note.chapters import CASES
from notes_engine.note.note import Note
from notes_engine.note.programme import Point
from notes_engine.quantities.registry import si
from notes_engine.studies.prestress.cable.keys import MM
from notes_engine.studies.prestress.cable.programme import CONCRETE_STRESSES
from notes_engine.studies.prestress.cable.study import CableStudy
from notes_engine.studies.prestress.section import guards, phases
from notes_engine.studies.prestress.section.assumed_phases import ASSUMED_PHASES, check_assumed_phases
from notes_engine.studies.prestress.section.before_cases import PHASES, PROPERTIES, SERVICE_MOMENTS
from notes_engine.studies.prestress.section.cases import situations, sweep, tell
from notes_engine.studies.prestress.section.cross_check import CROSS_CHECK, SECOND_RUN, cross_check
from notes_engine.studies.prestress.section.cross_section import Section
from notes_engine.studies.prestress.section.data import DATA, check_strengths, describe
from notes_engine.studies.prestress.section.keys import SectionKeys
from notes_engine.studies.prestress.section.minimum_steel import SKIN, check_skin
from notes_engine.studies.prestress.section.phase_programme import LONG_TERM, OPENING
from notes_engine.studies.prestress.section.programme import doubt_layers, programme
from notes_engine.studies.prestress.section.recap import RECAP, recapitulate
from notes_engine.studies.prestress.section.remarks import remark
from notes_engine.studies.prestress.study import JACKING_TITLE


class SectionStudy(SectionKeys):
    """Section précontrainte en flexion (BPEL 83)"""

    outline: ClassVar[tuple[str, ...]] = (
        JACKING_TITLE,
        DATA,
        PROPERTIES,
        SERVICE_MOMENTS,
        PHASES,
        RECAP,
        CASES,
        SKIN,
        ASSUMED_PHASES,
        CROSS_CHECK,
        SECOND_RUN,
    )

    @model_validator(mode="after")
    def _possible(self) -> Self:
        guards.check(self)
        return self

    def justify(self, note: Note, context: Context) -> None:
        silent = self.silent(context)
        remark(self, context)
        check_strengths(note, self)
        stated = describe(note, context, silent)
        stated.state_phases(self.phases)
        cases = sweep(silent, situations(silent, self.phases))
        recapitulate(note, silent, cases)
        tell(note, stated, cases)
        check_skin(stated)
        cases = [*cases, *check_assumed_phases(note, stated, silent, cases)]
        cross_check(note, context, self, cases)
        doubt_layers(self, context, cases)

    def silent(self, context: Context) -> Section:
        return context.background.once((Section, self.key()), lambda: Section.of(self, context.background))

    def programme(self, context: Context) -> list[Point]:
        return programme(self, context)

    def justifies(self, other: Study, key: str) -> bool:
        if isinstance(other, CableStudy):
            return key == CONCRETE_STRESSES.key and any(other is study for study in self.stressed_studies(self.phases))
        if not isinstance(other, SectionStudy) or not self._is_same_section(other):
            return False
        return bool({OPENING.key: phases.opening(self), LONG_TERM.key: phases.long_term(self)}.get(key))

    def _is_same_section(self, other: "SectionStudy") -> bool:
        if not (self.has_only_studies and other.has_only_studies) or self.elu_seul or self.hourdis or other.hourdis:
            return False
        is_same_place = self.section is other.section and abs(si(self.x) - si(other.x)) < MM
        return is_same_place and self._steel == other._steel and self.classe == other.classe

    @property
    def _steel(self) -> list[object]:
        bars = [(si(bar.peek("aire")), si(bar.peek("cote"))) for bar in self.barres]
        return [id(self.materiaux), *(id(cable.etude) for cable in self.cables), *bars]


NamedSection = Annotated[SectionStudy, reference("etudes", SectionStudy, "une étude « bpel-section » placée plus haut")]
