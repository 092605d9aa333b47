"""What factors mean once they are multiplied."""

import math

from notes_engine.derivation.expression import Expression, Literal, Operand, Pi, operands
from notes_engine.derivation.senses.data import (
    ABSOLUTE_CURE,
    ANGLES,
    BARE,
    REVOLUTIONS_CURE,
    SCALES,
    SPEEDS,
    Trap,
    constant,
    has_degrees,
    is_angle_name,
    is_pi,
    of_number,
)
from notes_engine.derivation.values import Sense
from notes_engine.quantities.display import is_angle, unit_text
from notes_engine.quantities.registry import is_quantity, si_factor, u

_RIGHT_ANGLES = (90, 180, 360)
_SLOPES = (15, 30, 45, 60)
"""Dividing a datum in degrees by one of these, as snow coefficients do, is meant to give a number."""


def _is_radian(x: float) -> bool:
    """Whether it is the number of degrees in a radian."""
    return 57.2 < x < 57.4


def _is_count(node: Expression) -> bool:
    return not is_quantity(node.result) and node.result >= 2 and node.result % 1 == 0


def _is_rate(node: Expression) -> bool:
    return is_quantity(node.result) and node.result.dimensionality == u.Hz.dimensionality


class Product:
    def __init__(self, above: list[tuple[Expression, Sense]], below: list[tuple[Expression, Sense]]) -> None:
        self.above, self.below = above, below
        self.top, self.bottom = ([constant(factor) for factor, _ in side] for side in (above, below))
        self.pi = sum(is_pi(factor) for factor, _ in above) - sum(is_pi(factor) for factor, _ in below)
        self.variables = [
            [(factor, sense) for factor, sense in side if not constant(factor) and not isinstance(factor, Pi)]
            for side in (above, below)
        ]
        self.coefficient = math.prod(filter(None, self.top)) / math.prod(filter(None, self.bottom))

    def power(self, *senses: Sense) -> int:
        return sum(sense in senses for _, sense in self.above) - sum(sense in senses for _, sense in self.below)

    def refuse_traps(self) -> None:
        self._refuse_counted_degrees()
        self._refuse_counted_percents()
        self._refuse_turns_as_hertz()
        self._refuse_celsius_as_kelvins()

    def _refuse_counted_degrees(self) -> None:
        if self.power(*ANGLES) <= 0:
            return
        has_datum = any(sense is Sense.DEGREES and any(operands(factor)) for factor, sense in self.above)
        divisors = [x for x in self.bottom if x in _RIGHT_ANGLES or (has_datum and x in _SLOPES)]
        if divisors or any(map(_is_radian, self.bottom)) or any(0.0174 <= x <= 0.0175 for x in self.top):
            raise Trap(
                "un angle est traité comme un nombre de degrés. Un angle porte son unité, et passe tout seul en radians : "
                f"retirez cette conversion, ou divisez par ({divisors[0] if divisors else 90:g} * u.deg)."
            )

    def _refuse_counted_percents(self) -> None:
        power = self.power(Sense.PERCENT)
        side = self.above if power > 0 else self.below
        units = [factor.result.units for factor, sense in side if sense is Sense.PERCENT and is_quantity(factor.result)]
        if not power or not units:
            return
        scale = round(1 / si_factor(units[0]))
        if power > 0 and scale in (100, 1000) and scale in self.bottom:
            raise Trap(
                f"une valeur en {unit_text(units[0])} est divisée par {scale}, ce que son unité fait déjà : retirez cette division."
            )
        if power > 0:  # 0,012 RH. Beside bare data, a small coefficient may be a change of their units.
            has_bare_data = any(isinstance(factor, Operand) and sense in BARE for factor, sense in self.above)
            is_counted = any(0 < x <= 0.02 for x in self.top) and not has_bare_data
        else:  # 5 / ξ
            is_counted = self.coefficient >= 4 and not self.pi and not self.variables[0] and len(self.variables[1]) == 1
        if is_counted and scale == 100:
            raise Trap(
                "une valeur en % est traitée comme un nombre de pour cent, alors que 5 % vaut 0,05 : "
                'écrivez (x / u.percent) pour ce nombre, ou x.to("") pour la fraction.'
            )

    def _refuse_turns_as_hertz(self) -> None:
        turns, hertz = self.power(Sense.TURNS), self.power(Sense.FREQUENCY)
        is_converted = turns * self.pi > 0 or (turns > 0 and 60 in self.bottom)
        is_inverse = turns < 0 and not self.variables[0] and self.pi <= 0
        is_by_hertz = hertz * self.power(Sense.TURNS, Sense.PULSATION) < 0 and not self.pi
        if is_converted or is_inverse or is_by_hertz:
            raise Trap(f"une vitesse de rotation est traitée comme une fréquence. {REVOLUTIONS_CURE}")
        if hertz == 1 and self.coefficient == 60 and len(self.above) == 2 and not self.below:
            raise Trap('60 * f reste une fréquence en Hz : la vitesse de rotation est (f * u.tr).to("rpm").')

    def _refuse_celsius_as_kelvins(self) -> None:
        has_kelvins = any(is_quantity(f.result) and "kelvin" in f.result._units for f, _ in self.above + self.below)
        readings = self.power(Sense.CELSIUS, Sense.FAHRENHEIT)
        divides_kelvins = readings < 0 and has_kelvins and not self.power(Sense.DIFFERENCE)
        if divides_kelvins or readings * self.power(Sense.KELVIN) < 0:
            raise Trap(f"une température en °C tient la place d'une température absolue. {ABSOLUTE_CURE}")

    def of_dimensioned(self) -> Sense:
        top, bottom = (
            [pair for pair in side if is_quantity(pair[0].result) and not pair[0].result.unitless]
            for side in self.variables
        )
        if len(top) == 1 and top[0][1] in SPEEDS and [sense for _, sense in bottom] == [Sense.DEGREES]:
            return Sense.FREQUENCY  # n / u.tr
        if len(top) != 1 or bottom:
            return Sense.NUMBER
        if top[0][1] in SPEEDS and self.pi:
            return Sense.PULSATION if self.pi > 0 else Sense.FREQUENCY
        return top[0][1] if top[0][1] in (*SPEEDS, *SCALES, Sense.DIFFERENCE) else Sense.NUMBER

    def has_angles(self, expression: Expression) -> bool:
        is_angular = is_quantity(expression.result) and is_angle(expression.result.units)
        return is_angular or any(sense in ANGLES for _, sense in self.above + self.below)

    def of_angles(self, expression: Expression) -> Sense:
        angles = [(factor, sense) for factor, sense in self.above if sense in ANGLES]
        is_angular = is_quantity(expression.result) and is_angle(expression.result.units)
        if self.power(*ANGLES) == 0 and not is_angular:  # angle / u.deg is a number of degrees.
            is_in_degrees = any(isinstance(f, Literal) and f.result == 1 * u.deg for f, _ in self.below)
            return Sense.BARE_DEGREES if is_in_degrees else Sense.NUMBER
        if (self.pi < 0 and 180 in self.top) or any(map(_is_radian, self.top)):
            return Sense.BARE_DEGREES
        if self.pi < 0 or self.power(*ANGLES) not in (0, 1) or any(_is_rate(factor) for factor, _ in self.below):
            return Sense.NUMBER
        if not angles:
            return Sense.DEGREES if has_degrees(expression.result.units) else Sense.WEIGHTED
        written = [sense for factor, sense in angles if isinstance(factor, Literal)]
        if written or len(angles) > 1:  # x * u.deg, or a share of an angle.
            return (written or [angles[0][1]])[0]
        weights = [factor for factor, sense in self.variables[0] if sense not in ANGLES]
        if angles[0][1] is Sense.DEGREES:  # So many times an angle is an angle.
            weights = [factor for factor in weights if not _is_count(factor)]
        if weights or self.pi or any(sense is Sense.NUMBER for _, sense in self.variables[1]):
            return Sense.WEIGHTED
        return angles[0][1] if angles[0][1] is Sense.DEGREES or self.coefficient in (0.5, 1, 2) else Sense.WEIGHTED

    def of_numbers(self, expression: Expression) -> Sense:
        top, bottom = ([sense for _, sense in side] for side in self.variables)
        if self.pi > 0:
            return Sense.RADIANS
        if top == [Sense.PERCENT] and set(bottom) <= {*BARE}:
            if self.coefficient in (100, 1000):
                return Sense.BARE
            # Who writes 40 ρ knows that ρ is a fraction.
            return Sense.PERCENT if self.coefficient <= 10 else Sense.NUMBER
        if self.pi < 0 and 180 in self.top:
            return Sense.BARE_DEGREES
        if not top and not bottom:
            return of_number(self.coefficient, may_be_angle=True)
        if any(is_quantity(factor.result) for side in self.variables for factor, _ in side):
            return Sense.NUMBER
        if Sense.RADIANS in top or self.coefficient < 0.1:
            return Sense.RADIANS
        if bottom and abs(expression.result) < 0.5:  # A slope, such as δ / H.
            return Sense.BARE
        is_named = any(
            isinstance(f, Operand) and is_angle_name(f.local) and s is Sense.BARE_DEGREES for f, s in self.above
        )
        if is_named or (top == [Sense.BARE_DEGREES] and not bottom) or any(x in (45, 90, 180, 360) for x in self.top):
            return Sense.BARE_DEGREES
        return Sense.BARE if set(top + bottom) <= {*BARE} else Sense.NUMBER
