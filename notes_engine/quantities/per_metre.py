"""Results per metre. By dimension a moment per metre is a force, and an area per metre a length.

The symbol alone does not tell them apart: A is also the side of a footing or an amplitude, and m a weight.
"""

import re
from collections.abc import Sequence

from notes_engine.quantities.display import is_per_metre
from notes_engine.quantities.registry import Unit, si_factor, u

_MOST_STEEL = 0.03
"""In m²/m: 300 cm²/m is more than any slab holds, and 3 cm less than any side of a footing."""


def is_strength(unit: Unit) -> bool:
    """A unit of stress for a material, as against a load."""
    return bool(unit.dimensionality == u.Pa.dimensionality and si_factor(unit) > 5e5)


def _is_moment(name: str, operands: Sequence[Unit]) -> bool:
    is_weight = all(operand.is_compatible_with(u.N) for operand in operands) or any(
        operand.is_compatible_with(u.m**3) and not is_per_metre(operand) for operand in operands
    )
    return bool(re.match(r"[Mm](?![a-df-z])", name)) and not is_weight


def _is_steel(size: float, name: str, operands: Sequence[Unit], divides_area: bool) -> bool:
    if size > _MOST_STEEL:
        return False
    if divides_area or any(is_per_metre(operand) for operand in operands):
        return bool(re.match(r"A(?![a-rt-z])|a_?s", name))
    return bool(re.match(r"A(?![a-rt-z])" if any(map(is_strength, operands)) else r"A_?(s|min|req)", name))


def per_metre_unit(
    size: float, unit: Unit, name: str, operands: Sequence[Unit], *, divides_area: bool, is_imperial: bool
) -> Unit | None:
    """For a result of `size` in SI units, of the dimension of `unit`, if it is one per metre, or per foot."""
    alike = [operand for operand in operands if operand.dimensionality == unit.dimensionality]
    if alike and len(alike) == len(operands) and all(map(is_per_metre, alike)):
        return alike[0]
    section, span = (u.inch, u.ft) if is_imperial else (u.cm, u.m)
    if unit.dimensionality == u.N.dimensionality and _is_moment(name, operands):
        wanted = u.kip * u.inch / u.ft if is_imperial else u.kN * u.m / u.ml
    elif unit.dimensionality == u.m.dimensionality and _is_steel(size, name, operands, divides_area):
        wanted = section**2 / span
    elif any(map(is_per_metre, operands)) and re.match(r"[WI](?![a-z])", name):
        wanted = section ** (3 if name[0] == "W" else 4) / span
    else:
        return None
    if wanted.dimensionality != unit.dimensionality:
        return None
    return next(filter(is_per_metre, alike), wanted)
