"""The study "section-mixte": one composite section under forces that the user gives."""

from typing import ClassVar

from notes_engine.framework.context import Context
from notes_engine.note.note import Note
from notes_engine.note.programme import Point
from notes_engine.parts.composite.girder import state_girder
from notes_engine.parts.composite.outline import OUTLINE
from notes_engine.studies.composite.section import programme, remarks, width
from notes_engine.studies.composite.section.keys import SectionKeys
from notes_engine.studies.composite.section.verification import Verification


class CompositeSectionStudy(SectionKeys):
    """Section mixte d'une poutre de pont"""

    outline: ClassVar[tuple[str, ...]] = OUTLINE

    def programme(self, context: Context) -> list[Point]:
        return programme.programme(self)

    def calculate(self, note: Note, context: Context) -> None:
        stated, silent = state_girder(context, self.section), state_girder(context.silent(), self.section)
        width.check(note, stated, self)
        verification = Verification(note, self, stated, silent)
        verification.ultimate()
        verification.service()
        verification.breathing()
        verification.bare_steel()
        remarks.conclude(context, self, silent)
