"""The headings under which one girder section is stated, and the order of its lines under each."""

from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from dataclasses import dataclass

from notes_engine.framework.sweep import Sheet
from notes_engine.note.chapters import CASES
from notes_engine.note.note import Note

DATA = "Données"
WIDTH = "Largeur participante"
PROPERTIES = "Caractéristiques de la section"
CLASS = "Classe de la section"
RESISTANCES = "Résistances"
BREATHING = "Respiration de l'âme"
FORCES = "Sollicitations"
RATIOS = "Taux"

OUTLINE = (DATA, WIDTH, PROPERTIES, CLASS, RESISTANCES, BREATHING, FORCES, CASES, RATIOS)
"""For a study of one section, or for each section that a bridge works in full."""

CLASS_SYMBOLS = {"lambda": "c/t", "classe": r"\mathrm{Cl}"}
"""λ is left to the reduced slenderness."""


def sign(sagging: bool) -> str:
    return "positif" if sagging else "négatif"


@dataclass(frozen=True)
class Place:
    """A group of lines under a heading, which they land in whenever they are computed."""

    heading: str
    rank: int
    title: str = ""

    def on(self, sheet: Sheet, key: str = "") -> AbstractContextManager[None]:
        """Ids begin with `key`; without one, they are those of the place that asks for the lines."""
        return self._entered(sheet, key) if isinstance(sheet, Note) else nullcontext()

    @contextmanager
    def _entered(self, note: Note, key: str) -> Iterator[None]:
        with note.under(self.heading, key=key, keeps_ids=not key), note.group(self.title, self.rank):
            yield


LEVELS = Place(PROPERTIES, 0)
AREAS = Place(PROPERTIES, 1)
MODULAR_RATIOS = Place(PROPERTIES, 2)
ELASTIC_SECTIONS = Place(PROPERTIES, 3)
SLENDERNESSES = Place(PROPERTIES, 4)
PLATE_LIMITS = Place(PROPERTIES, 5)
OTHER_LIMITS = Place(PROPERTIES, 6)
PLASTIC_FORCES = Place(PROPERTIES, 7)

COMPRESSED_FLANGES = Place(CLASS, 0)
UNDER_MOMENT = {True: Place(CLASS, 1, "Sous moment positif"), False: Place(CLASS, 2, "Sous moment négatif")}
"""The neutral axis, then the classes that follow from it. The key says whether the moment is sagging."""

PLASTIC_MOMENT = {
    True: Place(RESISTANCES, 0, "Moment plastique positif"),
    False: Place(RESISTANCES, 4, "Moment plastique négatif"),
}
EFFECTIVE_CLASS_2 = {
    True: Place(RESISTANCES, 1, "Classe 2 efficace sous moment positif"),
    False: Place(RESISTANCES, 5, "Classe 2 efficace sous moment négatif"),
}
FLANGES_ALONE = {
    True: Place(RESISTANCES, 2, "Moment positif des semelles seules"),
    False: Place(RESISTANCES, 6, "Moment négatif des semelles seules"),
}
MINIMUM_BARS = Place(RESISTANCES, 3, "Armatures nécessaires à un moment plastique négatif")
WEB_IN_SHEAR = Place(RESISTANCES, 7, "Résistance de l'âme au cisaillement")
WEB_UNDER_FLANGE = {
    "fs": Place(RESISTANCES, 8, "Flambement de la semelle supérieure dans le plan de l'âme"),
    "fi": Place(RESISTANCES, 9, "Flambement de la semelle inférieure dans le plan de l'âme"),
}
