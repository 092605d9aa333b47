"""The study "bpel-tranchant": the webs and slab junctions of a prestressed section in shear."""

from typing import ClassVar

from notes_engine.codes import topics
from notes_engine.framework.context import Context
from notes_engine.framework.study import Study
from notes_engine.note.note import Note
from notes_engine.note.programme import Point
from notes_engine.studies.prestress.shear import data, programme, service, ultimate
from notes_engine.studies.prestress.shear.keys import ShearKeys

DATA, SERVICE, ULTIMATE = "Données", "État limite de service", "État limite ultime"


class ShearStudy(ShearKeys):
    """Effort tranchant d'une section précontrainte (BPEL 83)"""

    outline: ClassVar[tuple[str, ...]] = DATA, SERVICE, ULTIMATE

    def programme(self, context: Context) -> list[Point]:
        return programme.programme(self, context)

    def justifies(self, other: Study, key: str) -> bool:
        return key == topics.SHEAR.key and other is self.flexion

    def justify(self, note: Note, context: Context) -> None:
        with note.section(DATA):
            stated = data.state(note, context, self)
        with note.section(SERVICE, key="els"):
            in_service = service.justify(stated)
        with note.section(ULTIMATE, key="elu"):
            ultimate.justify(stated, in_service)
