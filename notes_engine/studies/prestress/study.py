"""What every study of a prestressed bridge begins with: the conventions, and the cap on the jacking stress."""

from typing import ClassVar, Self

from pydantic import model_validator

from notes_engine.codes.bpel import materials as rules
from notes_engine.errors import NoteError
from notes_engine.framework.context import Context
from notes_engine.framework.study import Study
from notes_engine.note.note import Note
from notes_engine.note.programme import Topic
from notes_engine.parts.materials.prestress import PrestressMaterials, Strengths
from notes_engine.quantities.registry import at_most

JACKING = Topic("tension-origine", "le plafond de la tension à l'origine")
JACKING_TITLE = "Tension à l'origine"
"""The heading of that check, which comes first in the outline of a study that has its own materials."""


def _fail_jacking(note: Note, context: Context, strengths: Strengths) -> None:
    context.settle(JACKING.checked(JACKING_TITLE))
    with note.section(JACKING_TITLE):
        note.text(
            "Le calcul emploie la tension $T_0$ donnée, bien qu'elle dépasse le plafond réglementaire. Si elle n'est que "
            "la limite de l'agrément, et que les câbles sont tendus au plafond, retirez `T_0`."
        )
        note.check(JACKING_TITLE, strengths.sigma_p0, strengths.jacking_cap, clause=rules.LOSSES)


class PrestressStudy(Study):
    has_bars: ClassVar[bool] = True

    def _own_materials(self) -> PrestressMaterials | None:
        """Some studies take theirs from another."""
        materials = vars(self).get("materiaux")
        return materials if isinstance(materials, PrestressMaterials) else None

    @model_validator(mode="after")
    def _knows_its_bars(self) -> Self:
        if self.has_bars and (materials := self._own_materials()) and materials.f_e is None:
            raise NoteError("ajoutez « f_e » aux matériaux : les armatures passives en dépendent.")
        return self

    def calculate(self, note: Note, context: Context) -> None:
        context.conventions("bpel-conventions")
        if (materials := self._own_materials()) and not at_most(materials.jacking, materials.jacking_cap):
            context.once(
                (JACKING, materials.key()), lambda: _fail_jacking(note, context, Strengths(context, materials))
            )
        self.justify(note, context)

    def justify(self, note: Note, context: Context) -> None:
        raise NotImplementedError

    @property
    def source(self) -> str:
        return f"Étude « {self.titre} »"
