"""The study "bpel-cable": the tension along a post-tensioned cable, at any date."""

from collections.abc import Mapping
from typing import Annotated, ClassVar

from notes_engine.framework.context import Context
from notes_engine.framework.fields import reference
from notes_engine.note.note import Note
from notes_engine.note.programme import Point
from notes_engine.quantities.kinds import Amount
from notes_engine.quantities.registry import si
from notes_engine.studies.prestress.cable import data, programme, tensions
from notes_engine.studies.prestress.cable.data import DATA
from notes_engine.studies.prestress.cable.keys import CableKeys
from notes_engine.studies.prestress.cable.losses import SET_AND_SHRINKAGE, Losses
from notes_engine.studies.prestress.study import JACKING_TITLE

ALONG, ONE_POINT = "Tension le long du câble", "Calcul détaillé d'un point"


class CableStudy(CableKeys):
    """Tension d'un câble de post-tension (BPEL 83)"""

    outline: ClassVar[tuple[str, ...]] = JACKING_TITLE, DATA, ALONG, SET_AND_SHRINKAGE, ONE_POINT

    def programme(self, context: Context) -> list[Point]:
        return programme.programme(self)

    def justify(self, note: Note, context: Context) -> None:
        programme.account(self, context)
        with note.section(DATA):
            data.describe_path(note, self)
        losses = self.losses(context)
        with note.under(DATA):
            data.state_comparisons(context, self)
        with note.section(ONE_POINT, key="detail"):
            tensions.work_point(note, losses)
        with note.section(ALONG, key="tension"):
            tensions.tabulate(note, self.losses(context.background))

    def losses(self, context: Context) -> Losses:
        return context.once((CableStudy, self.key()), lambda: Losses.of(self, context))

    def tension(
        self, context: Context, x: float, age: Amount | None = None, stresses: Mapping[str, float] | None = None
    ) -> float:
        """The probable one, for another study; at the end of the losses if there is no age.

        `stresses` of the concrete replace those of the points.
        """
        if age is not None and age < self.age:
            return 0.0
        losses = self.losses(context.background)
        values = context.background.once((Losses, self.key(), x), lambda: losses.at(x))
        if stresses:
            values = losses.completed({**values, **stresses})
        return float(values["sigma_pm"] if age is None else losses.dated(values, si(age)))


NamedCable = Annotated[CableStudy, reference("etudes", CableStudy, "une étude « bpel-cable » placée plus haut")]
