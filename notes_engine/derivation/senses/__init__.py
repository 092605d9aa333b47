"""Follows angles, percentages, temperatures and revolutions through a formula.

To pint, 32° is the number 0,5585 and 5 % the number 0,05, so `45 + phi / 2` and `p / 100` compute without a murmur.
Each such reading is refused here unless the formula shows that its author means it.
"""

from notes_engine.derivation.senses.data import (
    ANGLES,
    SCALES,
    SELECTIONS,
    SPEEDS,
    TRIGONOMETRIC,
    Trap,
    converted,
    has_degrees,
    is_angle_name,
    of_datum,
    of_value,
)
from notes_engine.derivation.senses.formulas import mixed, sense_of

__all__ = [
    "ANGLES",
    "SCALES",
    "SELECTIONS",
    "SPEEDS",
    "TRIGONOMETRIC",
    "Trap",
    "converted",
    "has_degrees",
    "is_angle_name",
    "mixed",
    "of_datum",
    "of_value",
    "sense_of",
]
