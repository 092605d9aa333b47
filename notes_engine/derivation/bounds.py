"""A bound that guards a clause against a case outside its range, and that the standard does not write."""

from notes_engine.quantities.kinds import Amount


def bounded(x: Amount, least: Amount | None = None, most: Amount | None = None) -> Amount:
    """In a calculation, a bound is printed only where it changes the result. Arguments are given by position."""
    if least is not None:
        x = max(x, least)
    return x if most is None else min(x, most)
