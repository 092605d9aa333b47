"""Takes in the quantities of a user's own pint registry, and those of forallpeople, by their value.

A unit's name only chooses how the value is shown: in another registry, `t` may be a force and `kip` anything.
"""

import math
import re
import sys
from contextlib import suppress
from typing import Any

import numpy as np
import pint

from notes_engine.errors import NoteError
from notes_engine.quantities.registry import Quantity, Unit, is_quantity, si, u

_OURS = frozenset({float, int, str, bool, Quantity, Unit, type(None)})
_SI = ("kg", "m", "s", "A", "cd", "K", "mol")
"""In the order of forallpeople's dimensions."""
_FALSE_FRIENDS = {"number_meter": "Nm est un titre de fil", "milliliter": "ml est un millilitre"}


def is_physical(x: object) -> bool:
    """forallpeople is never imported here. Its module replaces itself, so its class is known by name."""
    return (
        type(x).__name__ == "Physical"
        and type(x).__module__.startswith("forallpeople")
        and "forallpeople" in sys.modules
    )


def _unit_named(items: Any) -> Unit:
    return Unit(u.UnitsContainer({u.get_name(name): power for name, power in items}))


def _from_pint(x: Any) -> Quantity:
    names = dict(x.unit_items())
    for name, trouble in _FALSE_FRIENDS.items():
        if any(own.endswith(name) for own in names):
            raise NoteError(
                f'dans votre registre pint, {trouble} : écrivez kN * m et kN / m, ou quantity("250 kNm"), quantity("10 kN/ml").'
            )
    kind = type(x)
    if kind(0.0, x.units).to_root_units().magnitude:  # A temperature on its scale.
        return Quantity(x.m_as("degC"), u.degC)
    root = kind(1.0, x.units).to_root_units()
    try:
        one = Quantity(float(root.magnitude), _unit_named(root.unit_items()))
    except pint.PintError:
        raise NoteError(
            f"l'unité « {'·'.join(names)} » de votre registre pint ne se ramène pas au système international : donnez un nombre."
        ) from None
    with suppress(pint.PintError):
        namesake = Quantity(1.0, _unit_named(names.items()))
        if namesake.to_root_units().units == one.units and math.isclose(si(namesake), si(one), rel_tol=1e-12):
            return Quantity(x.magnitude, namesake.units)
    usual = (u.m, u.kN, u.kN * u.m, u.kN / u.m, u.kPa if si(one) < 1e5 else u.MPa, u.kN / u.m**3)
    return x.magnitude * next((one.to(unit) for unit in usual if one.is_compatible_with(unit)), one.to_base_units())


def _from_physical(x: Any) -> Quantity:
    base = Quantity(x.value, _unit_named((name, power) for name, power in zip(_SI, x.dimensions, strict=True) if power))
    with suppress(Exception):  # Whatever it prints as its unit, if that is one of ours.
        shown = base.to(re.sub(r"\blb\b", "lbf", str(x).partition(" ")[2]))  # Its pound is a force.
        if shown.units != u.degC:
            return Quantity(float(f"{shown.magnitude:.15g}"), shown.units)
    return base


def _from_objects(array: np.ndarray) -> Any:
    items = [own(item) for item in array]
    if all(is_quantity(item) and item.is_compatible_with(items[0]) for item in items):
        return Quantity(np.array([item.m_as(items[0].units) for item in items], dtype=float), items[0].units)
    return array


def own(x: Any) -> Any:
    """`x` in our registry if it is a quantity from elsewhere, and else as it is."""
    if type(x) in _OURS:
        return x
    if isinstance(x, pint.Quantity) or (hasattr(type(x), "unit_items") and hasattr(type(x), "to_root_units")):
        return x if isinstance(x, u.Quantity) else _from_pint(x)
    if is_physical(x):
        return _from_physical(x)
    if isinstance(x, np.ndarray) and x.dtype == object and x.ndim == 1 and len(x):
        return _from_objects(x)
    if type(x).__name__ == "MaskedArray" and x.dtype.kind in "iuf":  # A masked element is a missing one.
        return x.astype(float).filled(np.nan)
    return x


def is_series(x: object) -> bool:
    """A column of pandas, which is never imported here."""
    return type(x).__name__ == "Series" and hasattr(x, "to_numpy")


def in_another_order(first: Any, second: Any) -> bool:
    """Whether two columns have a label at different ranks: pandas pairs them by label, and a note by rank."""
    if not (is_series(first) and is_series(second)) or len(first) != len(second):
        return False
    ours, theirs = list(getattr(first, "index", ())), list(getattr(second, "index", ()))
    return ours != theirs and any(a != b and a in second.index for a, b in zip(ours, theirs, strict=True))


def as_array(x: Any) -> Any:
    """A column of pandas as an array, and anything else as it is."""
    return own(x.to_numpy()) if is_series(x) else x


def one_of(x: Any, name: str) -> Quantity | None:
    """One unit, if `x` is a unit of any registry, or forallpeople's unit of that name."""
    if isinstance(x, pint.Unit):
        return own(1 * x)
    if is_physical(x):
        with suppress(Exception):
            one = Quantity(1, name)
            if one.is_compatible_with(given := own(x)) and math.isclose(si(one), si(given), rel_tol=1e-9):
                return one
    return None
