"""Where the lines of a concrete web land: the subsections of the study, and the parts of a load case."""

from typing import NamedTuple

from notes_engine.note.chapters import CASES

DATA, PROPERTIES, RATIOS = "Données", "Caractéristiques de la section", "Taux de travail"
ULTIMATE_RATIOS, SERVICE_RATIOS = f"{RATIOS} à l'ELU", f"{RATIOS} à l'ELS"
OUTLINE = DATA, PROPERTIES, RATIOS, CASES


class Part(NamedTuple):
    """The arguments of `Sheet.group`. Parts of one title are printed as one; with no title, they only order lines."""

    title: str
    rank: int


LOADS, INCLINED_FORCES, OWN_SIZES, DESIGN_FORCES = (Part("", rank) for rank in range(4))
CONCRETE_ALONE = Part("Résistance du béton seul", 4)
LEVER_ARM = Part("Bras de levier", 5)
TRUSS, REQUIRED_STEEL = (Part("Bielles et cadres", rank) for rank in (6, 7))
WEB_CHECKS = Part("Vérification de l'âme", 8)
DETAILING = Part("Dispositions constructives", 9)
WORST_LEVEL = Part("Niveau le plus défavorable de l'âme", 10)
LANDMARKS = Part("Niveaux remarquables, sur la largeur nominale", 11)


def junction(name: str, rank: int) -> Part:
    return Part(f"Jonction « {name} »", LANDMARKS.rank + rank)
