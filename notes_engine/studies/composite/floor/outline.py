"""The headings of a floor beam's chapter, and their order."""

from notes_engine.note.chapters import CASES
from notes_engine.parts.steel.outline import CLASS, DESCRIPTION, FORCES, RATIOS, RESISTANCES
from notes_engine.parts.steel.web_panel import FLANGE_INDUCED

MINIMUM_BARS = "Aire minimale des armatures"
_PLASTIC = "Moment plastique"
OUTLINE = (DESCRIPTION, MINIMUM_BARS, CLASS, RESISTANCES, _PLASTIC, FLANGE_INDUCED, FORCES, CASES, RATIOS)

SIGNS = {True: "positif", False: "négatif"}
"""By whether the moment is sagging, like what follows."""
PLASTIC_MOMENT = {sagging: f"{_PLASTIC} {sign}" for sagging, sign in SIGNS.items()}
"""Also what begins the ids of all that only a moment of that sign needs, wherever it is printed."""
