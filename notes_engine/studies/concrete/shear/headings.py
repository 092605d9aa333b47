"""Where the lines of a concrete web land: the subsections of the study, and the parts of a load case."""

from typing import NamedTuple

from notes_engine.note.chapters import CASES

DATA, PROPERTIES, FORCES = "Données", "Caractéristiques de la section", "Sollicitations"
RATIOS, DIAGRAM = "Taux de travail", "Effort tranchant le long de la poutre"
OUTLINE = DATA, PROPERTIES, FORCES, RATIOS, DIAGRAM, CASES


class Part(NamedTuple):
    """The arguments of `Sheet.group`. Parts of one title are printed as one."""

    title: str
    rank: int


OWN_SIZES = Part("Dimensions propres à cette section", 0)
LOADS, INCLINED_FORCES, DESIGN_FORCES = (Part(FORCES, rank) for rank in (1, 2, 3))
CONCRETE_ALONE = Part("Résistance du béton seul", 4)
LEVER_ARM = Part("Bras de levier", 5)
TRUSS = Part("Résistance du treillis", 6)
REQUIRED_STEEL = Part("Armatures nécessaires", 7)
WEB_CHECKS = Part("Vérification de l'âme", 8)
DETAILING = Part("Dispositions constructives", 9)
WORST_LEVEL = Part("Niveau le plus défavorable de l'âme", 10)
LANDMARKS = Part("Niveaux remarquables, sur la largeur nominale", 11)


def junction(name: str, rank: int) -> Part:
    return Part(f"Jonction « {name} »", LANDMARKS.rank + rank)
