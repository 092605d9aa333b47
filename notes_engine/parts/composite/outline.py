"""The headings under which one girder section is stated, and their order."""

from notes_engine.note.chapters import CASES

DATA = "Données"
WIDTH = "Largeur participante"
ELASTIC = "Caractéristiques élastiques"
CLASS = "Axe neutre plastique et classe"
BENDING_RESISTANCE = "Résistance à la flexion"
WEB_RESISTANCE = "Résistance de l'âme"
BREATHING = "Respiration de l'âme"
FORCES = "Sollicitations"
RATIOS = "Taux"

OUTLINE = (DATA, WIDTH, ELASTIC, CLASS, BENDING_RESISTANCE, WEB_RESISTANCE, BREATHING, FORCES, CASES, RATIOS)
"""For a study of one section, or for each section that a bridge works in full."""
