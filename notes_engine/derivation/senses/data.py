"""What a datum means, from its unit, its size and its name."""

import math
import re
from functools import cache

from notes_engine.derivation.expression import Expression, Literal, Pi
from notes_engine.derivation.values import Sense, Value
from notes_engine.errors import NoteError
from notes_engine.quantities.display import atoms, is_angle
from notes_engine.quantities.registry import Quantity, Unit, is_quantity, si, u

ANGLES = (Sense.DEGREES, Sense.ARC, Sense.WEIGHTED)
SCALES = {Sense.CELSIUS: u.delta_degC, Sense.FAHRENHEIT: u.delta_degF, Sense.KELVIN: u.kelvin}
SPEEDS = (Sense.TURNS, Sense.PULSATION, Sense.FREQUENCY)
TRIGONOMETRIC = ("sin", "cos", "tan", "cot")
ROUNDINGS = ("floor", "ceil", "round", "trunc")
SELECTIONS = ("min", "max", "abs", "neg")
BARE = (Sense.BARE, Sense.BARE_DEGREES)
_ANGLE_NAME = re.compile(
    r"(Delta_?|Δ_?|d_)?(alpha|beta|theta|teta|(var)?phi|delta|angle|rotation|inclinaison|[αβθφδ])(?![a-z])"
)
_DIFFERENCE_NAME = re.compile(r"delta|Δ|d_?t(?![a-z])|d_?(theta|θ)|[eé]cart|gradient|variation", re.IGNORECASE)

ABSOLUTE_CURE = (
    "La température absolue s'écrit theta + 273.15 * u.K, et son inverse T - 273.15 * u.K. "
    "S'il s'agit d'un écart de température, nommez-le Delta_T ; une constante en °C s'écrit 500 * u.delta_degC."
)
REVOLUTIONS_CURE = 'Un tour vaut 2π radians : la pulsation est n.to("rad/s") ou 2 * pi * f, et la fréquence n / u.tr ou omega / (2 * pi).'


class Trap(NoteError):
    """The formula computes, but almost surely not what its author means."""


def is_angle_name(name: str) -> bool:
    return bool(_ANGLE_NAME.match(name.rpartition(".")[2]))


@cache
def has_degrees(unit: Unit) -> bool:
    """Whether it holds an angle in another unit than the radian, which a calculator cannot take as it is."""
    return any(
        name.removeprefix("milli") != "radian" and "radian" in dict(Quantity(1.0, name).to_root_units().unit_items())
        for name, _ in atoms(unit)
    )


@cache
def of_unit(unit: Unit) -> Sense:
    if is_angle(unit):
        return Sense.DEGREES if has_degrees(unit) else Sense.ARC
    if unit.dimensionality == u.Hz.dimensionality:
        if is_angle(unit * u.s):
            return Sense.TURNS if has_degrees(unit) else Sense.PULSATION
        return Sense.FREQUENCY if atoms(unit)[0][0].endswith("hertz") else Sense.NUMBER
    if unit in (u.percent, u.permille):
        return Sense.PERCENT
    return next((sense for sense, scale in SCALES.items() if unit == scale), Sense.NUMBER)


def of_number(x: float, may_be_angle: bool) -> Sense:
    size = abs(x)
    is_typed = float(f"{size:.6g}") == size
    is_share_of_pi = any(3.14 <= size * parts <= 3.142 for parts in (1, 2, 4))
    if size < 0.05 or is_share_of_pi or (size < math.pi / 2 and not is_typed):
        return Sense.RADIANS
    if size <= 2 * math.pi and not is_typed and abs(math.degrees(size) - round(math.degrees(size), 2)) < 1e-9:
        return Sense.RADIANS
    if may_be_angle:
        return Sense.BARE_DEGREES if size > 2 * math.pi or size in (4, 5, 6) else Sense.BARE
    return Sense.BARE_DEGREES if size >= 10 and (is_typed or size > 20) else Sense.BARE


def of_datum(x: Quantity, name: str = "") -> Sense:
    """Without a name, a number of the formula itself."""
    if not is_quantity(x) or not x._units:
        return of_number(float(si(x)), not name or is_angle_name(name)) if x else Sense.NUMBER
    sense = of_unit(x.units)
    # No structure is as cold as 150 K.
    if sense in SCALES and (_DIFFERENCE_NAME.match(name) or (sense is Sense.KELVIN and abs(x.magnitude) < 150)):
        return Sense.DIFFERENCE
    return sense


def of_value(value: Value, index: int | None = None, local: str = "") -> Sense:
    x = value.quantity if index is None else value.quantity[index]
    sense = value.sense or of_datum(x, value.name)
    return Sense.DIFFERENCE if sense in SCALES and _DIFFERENCE_NAME.match(local) else sense


def is_pi(node: Expression) -> bool:
    return isinstance(node, Pi) or (isinstance(node, Literal) and 3.14 <= constant(node) <= 3.1416)


def constant(node: Expression) -> float:
    """The size of a number written in the formula, and else 0."""
    return abs(node.result) if isinstance(node, Literal) and not is_quantity(node.result) else 0


def converted(sense: Sense, unit: Unit) -> Sense:
    """After `.to(unit)`."""
    target = of_unit(unit)
    if sense is Sense.BARE_DEGREES and target in ANGLES:
        raise Trap("un nombre sans unité est converti en angle, et serait lu en radians : multipliez-le par u.deg.")
    if sense in SCALES and target is not sense:
        raise Trap(f"cette conversion changerait l'unité d'une température sans changer son zéro. {ABSOLUTE_CURE}")
    if {sense, target} in ({Sense.FREQUENCY, Sense.TURNS}, {Sense.FREQUENCY, Sense.PULSATION}):
        raise Trap(f"cette conversion confondrait tours et radians. {REVOLUTIONS_CURE}")
    if target in SCALES:
        return target if sense is target else Sense.DIFFERENCE
    return Sense.RADIANS if sense in ANGLES and target is Sense.NUMBER else target
