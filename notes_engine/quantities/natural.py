"""The unit in which an engineer expects a result, from the units of its operands, its size and its symbol."""

import re
from collections.abc import Iterator, Sequence
from functools import cache

from notes_engine.quantities.display import SYSTEMS, UnitSystem, angle_power, atoms, is_per_metre
from notes_engine.quantities.per_metre import is_strength, per_metre_unit
from notes_engine.quantities.registry import Unit, si_factor, u

_IMPERIAL = frozenset(
    {"inch", "foot", "yard", "kip", "force_pound", "pound", "pound_force_per_square_inch", "kip_per_square_inch"}
    | {"psf", "ksf", "plf", "klf", "pcf", "kcf"}
)
_WEIGHTS = frozenset({"force_metric_ton", "force_kilogram"})
"""A note converts them, so no result follows them."""
_STRESS_SYMBOL = re.compile(r"(sigma|tau|σ|τ|f|v|E|G)(?![a-z])")
_SECTION_LENGTHS = (u.mm, u.cm, u.inch)
_OTHER_UNITS = (
    *(u.kW, u.W, u.kW / u.m**2, u.W / u.m**2, u.W / u.m**2 / u.K, u.W / u.m / u.K, u.m**2 * u.K / u.W),
    *(u.m**3 / u.s, u.liter / u.s),
)
"""Of heat and flows, which no system of forces and lengths names."""


def _names(unit: Unit) -> set[str]:
    return {name for name, _ in atoms(unit)}


@cache
def _parts(unit: Unit, like: Unit) -> tuple[Unit, ...]:
    """The factors of `unit` that have the dimension of `like`."""
    factors = (u.m if name == "linear_metre" else Unit(name) for name, _ in atoms(unit))
    return tuple(factor for factor in factors if factor.dimensionality == like.dimensionality)


def _fits(size: float, unit: Unit) -> bool:
    """A deflection of 0,012 m is better said in mm, and an area of 4 840 000 mm² in m²."""
    least = 0.1 if unit in (u.m, u.ft) else 0.01
    return not size or least * 0.999 <= size / si_factor(unit) < 1e6


def _stress(size: float, name: str, operands: Sequence[Unit], system: UnitSystem) -> Unit:
    """A load on a floor or a soil, as against a stress in a material."""
    lengths = {part for operand in operands for part in _parts(operand, u.m)}
    has_stress = any(map(is_strength, operands))
    has_weight = any(
        o.dimensionality in ((u.N / u.m**3).dimensionality, (u.kg / u.m**3).dimensionality) for o in operands
    )
    is_stress = has_stress or bool(_STRESS_SYMBOL.match(name)) or not lengths.isdisjoint(_SECTION_LENGTHS)
    if has_weight and not has_stress:
        is_load = size < 1e7
    else:
        is_load = 0 < size < 1e4 if is_stress else size < 1e6
    return Unit(system.pressure if is_load else system.stress)


def _composed(size: float, unit: Unit, name: str, operands: Sequence[Unit], system: UnitSystem) -> Iterator[Unit]:
    """From the one unit of length, or of force, that the operands use."""
    powers = unit.dimensionality
    if set(powers) == {"[length]"}:
        lengths = [part for o in operands if set(o.dimensionality) == {"[length]"} for part in _parts(o, u.m)[:1]]
        if powers["[length]"] == -1 and any(map(is_per_metre, operands)):  # A count of bars per metre.
            lengths = [Unit(system.span)]
        elif any(map(is_strength, operands)) and powers["[length]"] > 0:  # A size of a section, or a deflection.
            lengths = [length for length in lengths if length in _SECTION_LENGTHS and powers["[length]"] > 1]
            if not lengths and powers["[length]"] == 2 and size >= 0.1:  # A footing, on a soil given in MPa.
                lengths = [Unit(system.span)]
        elif not lengths:
            lengths = [Unit(system.span)]
        for length in sorted(set(lengths), key=si_factor, reverse=True):
            yield length ** powers["[length]"]
    elif powers.get("[mass]") == 1 and powers.get("[time]") == -2 and len(powers) <= 3:
        forces = {part for operand in operands for part in _parts(operand, u.N)}
        if len(forces) == 1 and _names(force := forces.pop()).isdisjoint(_WEIGHTS):
            per_angle = u.rad**-1 if angle_power(unit) == -1 else u.dimensionless
            yield force * Unit(system.span) ** (powers.get("[length]", 0) - 1) * per_angle
    elif powers == u.s.dimensionality:
        yield u.day if size >= 2 * 86400 else u.hour if size >= 7200 else u.s
    else:
        yield from (other for other in _OTHER_UNITS if other.dimensionality == powers)


def natural_unit(
    size: float, unit: Unit, name: str, operands: Sequence[Unit], system: UnitSystem, *, divides_area: bool
) -> Unit | None:
    """For a result of `size` in SI units, of the dimension of `unit`. None leaves it to the note's system."""
    operands = [operand for operand in operands if not operand.dimensionless]
    if operands and all(_names(operand) & _IMPERIAL for operand in operands):
        system = SYSTEMS["imperial"]
    spread = per_metre_unit(size, unit, name, operands, divides_area=divides_area, is_imperial=system.span != "m")
    if spread is not None:
        return spread
    alike = {
        operand
        for operand in operands
        if operand.dimensionality == unit.dimensionality
        and not is_per_metre(operand)
        and angle_power(operand) == angle_power(unit)
        and _names(operand).isdisjoint({*_WEIGHTS, "gigapascal"})
    }
    is_stress = unit.dimensionality == u.Pa.dimensionality
    # A length that comes from a stress is a deflection or a depth, which owes nothing to the unit of the span.
    if unit.dimensionality == u.m.dimensionality and any(o.dimensionality == u.Pa.dimensionality for o in operands):
        alike = {operand for operand in alike if operand in _SECTION_LENGTHS or size >= 1}
    candidates = sorted(alike, key=lambda operand: (-si_factor(operand), str(operand)))
    if len(candidates) > 1 and size < 1 and u.m in candidates:
        candidates.remove(u.m)
    if not is_stress:
        candidates = [*candidates, *_composed(size, unit, name, operands, system)]
    if unit.dimensionality == u.s.dimensionality and size >= 7200:  # Nobody counts a consolidation in seconds.
        candidates = [candidate for candidate in candidates if candidate != u.s]
    if fitting := next((candidate for candidate in candidates if _fits(size, candidate)), None):
        return fitting
    if is_stress:
        return _stress(size, name, operands, system)
    return system.unit_of_dimension(unit) if system.span != "m" else None
