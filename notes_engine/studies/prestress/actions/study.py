"""The study "bpel-actions": the moments of a continuous prestressed deck, action by action, and their envelopes."""

from typing import Annotated, ClassVar

from notes_engine.framework.context import Context
from notes_engine.framework.fields import reference
from notes_engine.note.note import Note
from notes_engine.note.programme import Point
from notes_engine.quantities.kinds import Amount
from notes_engine.studies.prestress.actions import analysis, data, moments, programme, uplift
from notes_engine.studies.prestress.actions.analysis import Moments
from notes_engine.studies.prestress.actions.data import ACTIONS, UPLIFT_KEY
from notes_engine.studies.prestress.actions.keys import Deck
from notes_engine.studies.prestress.effects import Loads
from notes_engine.studies.prestress.study import JACKING_TITLE

MOMENTS, ENVELOPES = "Moments", "Enveloppes"


class ActionsStudy(Deck):
    """Moments d'un tablier continu précontraint (BPEL 83)"""

    outline: ClassVar[tuple[str, ...]] = JACKING_TITLE, ACTIONS, MOMENTS, ENVELOPES, uplift.TITLE

    def programme(self, context: Context) -> list[Point]:
        return programme.programme(self, context)

    def justify(self, note: Note, context: Context) -> None:
        with note.section(ACTIONS):
            data.describe_deck(note, context, self)
            data.state_permanent_loads(context, self)
        M_theta_0 = data.state_gradient(note, context, self)
        rows = [self.moments(context, x) for x in self.abscissae]
        traffic = moments.traffic_columns(note, self, rows)
        with note.section(MOMENTS):
            moments.explain(note, context, self, rows, M_theta_0)
            moments.tabulate(note, self, rows, traffic)
        with note.section(ENVELOPES):
            moments.envelopes(note, context, self, rows)
        if self.is_continuous:
            with note.section(uplift.TITLE, key=UPLIFT_KEY):
                uplift.check(note, context, self)

    def moments(self, context: Context, x: float, age: Amount | None = None, f_c: float | None = None) -> Moments:
        """For another study. With the concrete's strength `f_c`, in construction."""
        return analysis.moments(self, context, x, age, f_c)

    def loads(self, context: Context, moments: Moments) -> Loads:
        return Loads.found(context, moments, self.source)


NamedActions = Annotated[ActionsStudy, reference("etudes", ActionsStudy, "une étude « bpel-actions » placée plus haut")]
