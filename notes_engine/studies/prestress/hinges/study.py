"""The study "bpel-rotules": the factor on traffic at failure of one span, with plastic hinges over its supports."""

from typing import ClassVar

from notes_engine.framework.context import Context
from notes_engine.note.note import Note
from notes_engine.note.programme import Point
from notes_engine.studies.prestress.hinges.hinge import HINGES, state_hinge
from notes_engine.studies.prestress.hinges.keys import HingeKeys
from notes_engine.studies.prestress.hinges.programme import programme
from notes_engine.studies.prestress.hinges.redistribution import (
    REDISTRIBUTION,
    WEAKER_SECTION,
    check_collapse,
    check_weaker_section,
)


class HingeStudy(HingeKeys):
    """Charge de ruine d'une travée et rotation des rotules (BPEL 83)"""

    outline: ClassVar[tuple[str, ...]] = (HINGES, REDISTRIBUTION, WEAKER_SECTION)

    def programme(self, context: Context) -> list[Point]:
        return programme(self, context)

    def justify(self, note: Note, context: Context) -> None:
        note.text(
            "Le coefficient 1,6 du trafic routier est augmenté jusqu'à épuiser une section, puis jusqu'à former un mécanisme. "
            "Le résultat ne vaut que pour la flexion, et ne dispense pas des vérifications de chaque section."
        )
        with note.under(HINGES, keeps_ids=True):
            supports = [state_hinge(context, study, -1, tag) for study, tag in zip(self.appuis, self.tags, strict=True)]
            span = state_hinge(context, self.travee, 1, "t")
        collapse = check_collapse(note, context, self, span, supports)
        check_weaker_section(note, context, self, supports, collapse)
