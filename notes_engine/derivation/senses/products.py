"""What factors mean once they are multiplied."""

import math

from notes_engine.derivation.expression import (
    Expression,
    Literal,
    Operand,
    Pi,
    Sense,
)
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
from notes_engine.quantities.display import is_angle, unit_text
from notes_engine.quantities.registry import is_quantity, si_factor, u

_ALREADY_RADIANS = (
    "Un angle porte son unité, et passe tout seul en radians : retirez cette conversion, ou divisez par 90 * u.deg."
)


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
        divides_degrees = any(x in (90, 180, 360) or 57.2 < x < 57.4 for x in self.bottom)
        if self.power(*ANGLES) > 0 and (divides_degrees or any(0.0174 <= x <= 0.0175 for x in self.top)):
            raise Trap(f"un angle est traité comme un nombre de degrés. {_ALREADY_RADIANS}")
        for factor, sense in self.above:
            scale = 1 / si_factor(factor.result.units) if sense is Sense.PERCENT and is_quantity(factor.result) else 0
            if self.power(Sense.PERCENT) > 0 and round(scale) in (100, 1000) and round(scale) in self.bottom:
                raise Trap(
                    f"une valeur en {unit_text(factor.result.units)} est divisée par {scale:g}, ce que son unité fait déjà : retirez cette division."
                )
        turns = self.power(Sense.TURNS)
        is_inverse = turns < 0 and not self.variables[0] and self.pi <= 0
        is_by_hertz = self.power(Sense.FREQUENCY) * self.power(Sense.TURNS, Sense.PULSATION) < 0 and not self.pi
        if turns * self.pi > 0 or (turns > 0 and 60 in self.bottom) or is_inverse or is_by_hertz:
            raise Trap(f"une vitesse de rotation est traitée comme une fréquence. {REVOLUTIONS_CURE}")
        has_kelvins = any(is_quantity(f.result) and "kelvin" in f.result._units for f, _ in self.above + self.below)
        readings = self.power(Sense.CELSIUS, Sense.FAHRENHEIT)
        if (readings < 0 and has_kelvins and not self.power(Sense.DIFFERENCE)) or readings * self.power(
            Sense.KELVIN
        ) < 0:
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
        if (self.pi < 0 and 180 in self.top) or any(57.2 < x < 57.4 for x in self.top):
            return Sense.BARE_DEGREES
        if self.pi < 0 or self.power(*ANGLES) not in (0, 1):
            return Sense.NUMBER
        if not angles:
            return Sense.DEGREES if has_degrees(expression.result.units) else Sense.WEIGHTED
        written = [sense for factor, sense in angles if isinstance(factor, Literal)]
        if written or len(angles) > 1:  # x * u.deg, or a share of an angle.
            return (written or [angles[0][1]])[0]
        if len(self.variables[0]) > 1 or self.pi or any(sense is Sense.NUMBER for _, sense in self.variables[1]):
            return Sense.WEIGHTED
        return angles[0][1] if angles[0][1] is Sense.DEGREES or self.coefficient in (0.5, 1, 2) else Sense.WEIGHTED

    def of_numbers(self) -> Sense:
        top, bottom = ([sense for _, sense in side] for side in self.variables)
        if self.pi > 0:
            return Sense.RADIANS
        if top == [Sense.PERCENT] and not set(bottom) - {*BARE}:
            return Sense.BARE if self.coefficient in (100, 1000) else Sense.PERCENT
        if self.pi < 0 and 180 in self.top:
            return Sense.BARE_DEGREES
        if not top and not bottom:
            return of_number(self.coefficient, may_be_angle=True)
        if any(is_quantity(factor.result) for side in self.variables for factor, _ in side):
            return Sense.NUMBER
        if Sense.RADIANS in top or self.coefficient < 0.1:
            return Sense.RADIANS
        is_named = any(
            isinstance(f, Operand) and is_angle_name(f.local) and s is Sense.BARE_DEGREES for f, s in self.above
        )
        if is_named or (top == [Sense.BARE_DEGREES] and not bottom) or any(x in (45, 90, 180, 360) for x in self.top):
            return Sense.BARE_DEGREES
        return Sense.BARE if set(top + bottom) <= {*BARE} else Sense.NUMBER
