"""The study "pont-mixte": one girder of a continuous composite road bridge."""

from typing import ClassVar

from notes_engine.framework.context import Context
from notes_engine.note.chapters import ANY_OTHER
from notes_engine.note.note import Note
from notes_engine.note.programme import Point
from notes_engine.studies.bridge import programme
from notes_engine.studies.bridge.combinations import state_combinations
from notes_engine.studies.bridge.cracking import analyse
from notes_engine.studies.bridge.description import describe
from notes_engine.studies.bridge.envelopes import show_envelopes
from notes_engine.studies.bridge.keys import BridgeKeys
from notes_engine.studies.bridge.layout import lay_out
from notes_engine.studies.bridge.remarks import account_for_hogging, account_for_keys
from notes_engine.studies.bridge.sections import work_sections
from notes_engine.studies.bridge.supports import check_supports
from notes_engine.studies.bridge.verification import survey_girder
from notes_engine.studies.bridge.widths import state_widths


class BridgeStudy(BridgeKeys):
    """Poutre continue d'un pont routier mixte"""

    outline: ClassVar[tuple[str, ...]] = (
        "Géométrie et actions",
        "Largeurs participantes",
        "Analyse globale",
        "Combinaisons",
        "Enveloppes",
        "Réactions d'appui",
        "Section",
        ANY_OTHER,
    )

    def programme(self, context: Context) -> list[Point]:
        return programme.points(self)

    def calculate(self, note: Note, context: Context) -> None:
        layout = lay_out(context.silent(), self)
        deck = describe(note, context, layout)
        account_for_keys(context, self)
        widths = state_widths(context, deck, layout.sections, layout.zones)
        analysis = analyse(note, context, layout)
        rules = state_combinations(note, context, analysis)
        survey = survey_girder(analysis, rules)
        account_for_hogging(context, layout, survey)
        show_envelopes(note, layout, survey)
        check_supports(note, context, analysis, rules)
        work_sections(note, context, layout, deck, widths, survey)
