"""What holds for several load cases is stated once, under a heading that comes before them."""

from collections.abc import Callable, Hashable
from typing import TypeVar

from notes_engine.framework.context import StatedOnce
from notes_engine.framework.sweep import Sheet
from notes_engine.studies.prestress.section.keys import Phase

T = TypeVar("T")
PROPERTIES, SERVICE_MOMENTS, PHASES = "Caractéristiques mécaniques", "Moments en exploitation", "Phase « "


class BeforeCases(StatedOnce):
    def __init__(self, sheet: Sheet) -> None:
        super().__init__()
        self._sheet = sheet

    def under(self, heading: str, key: Hashable, state: Callable[[], T]) -> T:
        def under_its_heading() -> T:
            with self._sheet.under(heading):
                return state()

        return self.once(key, under_its_heading)

    def of_phase(self, phase: Phase, key: Hashable, state: Callable[[], T]) -> T:
        return self.under(f"{PHASES}{phase.nom} »", (phase.nom, key), state)
