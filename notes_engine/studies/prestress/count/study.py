"""The study "bpel-nombre-cables": how many cables each class asks for, the families acting on one another."""

from typing import ClassVar

from notes_engine.framework.context import Context
from notes_engine.note.note import Note
from notes_engine.note.programme import Point
from notes_engine.note.prose import literal
from notes_engine.studies.prestress.count.keys import CountKeys
from notes_engine.studies.prestress.count.needs import NUMBER, TO_ADD, needs, tabulate
from notes_engine.studies.prestress.count.one_cable import ONE_CABLE, unit_effects
from notes_engine.studies.prestress.count.programme import programme, remark


class CountStudy(CountKeys):
    """Nombre de câbles nécessaire dans chaque classe (BPEL 83)"""

    outline: ClassVar[tuple[str, ...]] = (ONE_CABLE, TO_ADD, NUMBER)

    def programme(self, context: Context) -> list[Point]:
        return programme(self, context)

    def justify(self, note: Note, context: Context) -> None:
        remark(self, context)
        self._introduce(note)
        under_P2 = needs(self, context, "2", unit_effects(self, context, "2"))
        under_Pm = needs(self, context.background, "m", unit_effects(self, context.background, "m"))
        tabulate(note, [*under_P2, *under_Pm])

    def _introduce(self, note: Note) -> None:
        floors = ", ".join(
            f"{literal(family.nom)} : {self.in_place(family)} en place, {family.minimum} au moins"
            for family in self.familles
        )
        note.text(
            "Chaque famille doit rendre à la fibre voisine de ses câbles la contrainte que la classe exige à la dernière phase. "
            "C'est une estimation : la fibre opposée, la compression et les aciers sont à vérifier avec le nombre retenu. "
            f"Les câbles s'ajoutent ou se retirent par {self.pas} ({floors})."
        )
