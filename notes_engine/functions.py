"""The functions that a calculation can print. They take numbers, quantities or arrays."""

import math
from typing import Any

import numpy as np

from notes_engine.quantities.foreign import own
from notes_engine.quantities.registry import Quantity, is_quantity, si, u
from notes_engine.quantities.solving import integral, interpolate, root, solve

# `round` is left out, so that `import *` does not replace Python's.
__all__ = [
    "acos", "asin", "atan", "atan2", "cbrt", "ceil", "clip", "cos", "cot", "cumsum", "exp", "floor", "integral",
    "interpolate", "log", "log10", "mean", "pi", "root", "sin", "solve", "sqrt", "tan",
]  # fmt: skip

pi = math.pi


def _pure(x: Quantity) -> Any:
    """A ratio as a number, an angle in radians; anything with a dimension raises."""
    x = own(x)
    return x.m_as(u.dimensionless) if is_quantity(x) else x


def _apply(name: str, x: Any) -> Any:
    return getattr(np, name)(x) if isinstance(x, np.ndarray) else getattr(math, name)(x)


def _exact_zero(name: str, angle: Any) -> Any:
    """cos 90° is 0, not 6e-17: dividing by it must fail. The noise grows with the angle."""
    y, size = _apply(name, angle), abs(angle)
    is_significant = (abs(y) > 1e-7) | ((abs(y) > 1e-15) & (abs(y) > 1e-12 * size))
    return y * is_significant + 0.0


def sqrt(x: Quantity) -> Quantity:
    if is_quantity(x):
        return type(x)(_apply("sqrt", x.magnitude), x.units**0.5)
    if is_quantity(ours := own(x)):
        _apply("sqrt", ours.magnitude)  # Raises on a negative value.
        return x**0.5
    return _apply("sqrt", x)


def cbrt(x: Quantity) -> Quantity:
    if not is_quantity(x):
        x = own(x)
    elif x.dimensionless:
        x = _pure(x)
    else:  # pint could not convert the cube root of a mix such as m·mm².
        x = x.to_base_units()
    return type(x)(_apply("cbrt", x.magnitude), x.units ** (1 / 3)) if is_quantity(x) else _apply("cbrt", x)


def sin(angle: Quantity) -> float:
    return _exact_zero("sin", _pure(angle))


def cos(angle: Quantity) -> float:
    return _exact_zero("cos", _pure(angle))


def tan(angle: Quantity) -> float:
    return sin(angle) / cos(angle)


def cot(angle: Quantity) -> float:
    return cos(angle) / sin(angle)


def _angle(name: str, x: Quantity) -> Quantity:
    x = _pure(x)
    return Quantity(getattr(np, f"arc{name}")(x) if isinstance(x, np.ndarray) else getattr(math, f"a{name}")(x), u.rad)


def asin(x: Quantity) -> Quantity:
    return _angle("sin", x)


def acos(x: Quantity) -> Quantity:
    return _angle("cos", x)


def atan(x: Quantity) -> Quantity:
    return _angle("tan", x)


def atan2(y: Quantity, x: Quantity) -> Quantity:
    """The direction of the point (x, y), from −180° to 180°."""
    y, x = own(y), own(x)
    y + x  # Raises unless the dimensions agree.
    if np.any((si(x) == 0) & (si(y) == 0)):
        raise ZeroDivisionError
    angle = np.arctan2(si(y) + 0.0, si(x))
    return Quantity(angle if np.ndim(angle) else float(angle), u.rad)


def exp(x: Quantity) -> float:
    return _apply("exp", _pure(x))


def log(x: Quantity) -> float:
    """The natural logarithm."""
    return _apply("log", _pure(x))


def log10(x: Quantity) -> float:
    return _apply("log10", _pure(x))


def floor(x: Quantity) -> float:
    """Rounds down, ignoring floating-point noise: 0,3 m / 0,1 m gives 3."""
    return _apply("floor", np.round(_pure(x), 10))


def ceil(x: Quantity) -> float:
    return _apply("ceil", np.round(_pure(x), 10))


def round(x: Quantity, decimals: int = 0) -> float:
    """As by hand or in a spreadsheet: 2,5 gives 3, where Python's gives 2."""
    x, scale = _pure(x), 10.0**decimals
    rounded = np.sign(x) * np.floor(np.round(abs(x) * scale, 10) + 0.5) / scale + 0.0
    return rounded if np.ndim(rounded) else float(rounded)


def clip(x: Quantity, low: Quantity, high: Quantity) -> Quantity:
    """`x`, brought within its bounds."""
    if np.any(low > high):
        raise ValueError("clip : la borne basse dépasse la borne haute.")
    return np.clip(x, low, high) if np.ndim(x) else min(max(x, low), high)


def mean(values: Any) -> Quantity:
    first, *others = values
    return sum(others, first) / (len(others) + 1)


def cumsum(values: Any) -> Quantity:
    """The running totals."""
    items = [own(x) for x in values]
    return np.cumsum(Quantity.from_list(items) if is_quantity(items[0]) else np.array(items, dtype=float))
