"""The headings under which one girder section is stated, and their order."""

from collections.abc import Iterator
from contextlib import contextmanager

from notes_engine.framework.sweep import Sheet
from notes_engine.note.chapters import CASES

DATA = "Données"
WIDTH = "Largeur participante"
ELEMENTS = "Caractéristiques des éléments"
ELASTIC = "Caractéristiques élastiques"
CLASS = "Classe de la section"
BENDING_RESISTANCE = "Résistance à la flexion"
WEB_RESISTANCE = "Résistance de l'âme"
BREATHING = "Respiration de l'âme"
FORCES = "Sollicitations"
RATIOS = "Taux"

OUTLINE = (DATA, WIDTH, ELEMENTS, ELASTIC, CLASS, BENDING_RESISTANCE, WEB_RESISTANCE, BREATHING, FORCES, CASES, RATIOS)
"""For a study of one section, or for each section that a bridge works in full."""

CLASS_SYMBOLS = {"lambda": "c/t", "classe": r"\mathrm{Cl}"}
"""λ is left to the reduced slenderness."""


def sign(sagging: bool) -> str:
    return "positif" if sagging else "négatif"


@contextmanager
def placed(sheet: Sheet, heading: str, group: str, rank: int, *, key: str = "") -> Iterator[None]:
    """In a group of a heading. Ids begin with `key`; without one, they are those of the place that asks for the lines."""
    with sheet.under(heading, key=key, keeps_ids=not key), sheet.group(group, rank):
        yield
