"""What holds for several load cases is stated once, under a heading that comes before them."""

from collections.abc import Callable, Hashable
from typing import TypeVar

from notes_engine.framework.context import StatedOnce
from notes_engine.framework.sweep import Sheet
from notes_engine.studies.prestress.section.keys import Phase

T = TypeVar("T")
PROPERTIES, SERVICE_MOMENTS, PHASES = "Caractéristiques mécaniques", "Moments en exploitation", "Phase « "


def heading_of(phase: Phase) -> str:
    return f"{PHASES}{phase.nom} »"


class BeforeCases(StatedOnce):
    def __init__(self, sheet: Sheet) -> None:
        super().__init__()
        self._sheet = sheet

    def under(self, heading: str, key: Hashable, state: Callable[[], T], *, in_ids: str = "") -> T:
        """`in_ids` replaces the heading in the ids."""

        def under_its_heading() -> T:
            with self._sheet.under(heading, key=in_ids):
                return state()

        return self.once(key, under_its_heading)

    def of_phase(self, phase: Phase, key: Hashable, state: Callable[[], T]) -> T:
        return self.under(heading_of(phase), (phase.nom, key), state)
