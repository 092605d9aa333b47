"""Writing numbers the French way."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Decimal

from notes_engine.errors import NoteError

DIGITS = 4
MOST_DIGITS = 14
THIN_SPACE = "\u202f"
SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


@dataclass(frozen=True)
class Printed:
    """A rounded number: mantissa × 10 ** exponent."""

    mantissa: Decimal
    exponent: int = 0

    def __float__(self) -> float:
        return float(self.mantissa.scaleb(self.exponent))

    def _mantissa(self, minus: str, space: str, comma: str) -> str:
        whole, _, decimals = f"{abs(self.mantissa):,f}".partition(".")
        return minus * (self.mantissa < 0) + whole.replace(",", space) + (comma + decimals if decimals else "")

    @property
    def text(self) -> str:
        power = f"\u00a0×\u00a010{str(self.exponent).translate(SUPERSCRIPTS)}" if self.exponent else ""
        return self._mantissa("−", THIN_SPACE, ",") + power

    @property
    def latex(self) -> str:
        power = rf" \times 10^{{{self.exponent}}}" if self.exponent else ""
        return self._mantissa("-", r"\,", "{,}") + power


def _decimal(x: float) -> Decimal:
    """Without floating-point noise, so that 8.4525 rounds as it does by hand."""
    return Decimal(f"{x:.{MOST_DIGITS}g}")


def fixed(x: float, decimals: int) -> Printed:
    if abs(x) >= 1e12:
        return significant(x)
    return Printed(_decimal(x).quantize(Decimal(1).scaleb(-decimals), ROUND_HALF_UP))


def significant(x: float, digits: int = DIGITS) -> Printed:
    """Rounds to `digits` figures, but never within the whole part of a number below a million."""
    exact = _decimal(x)
    if not exact:
        return Printed(Decimal(0))
    last = exact.adjusted() - digits + 1
    rounded = exact.quantize(Decimal(1).scaleb(min(last, 0) if exact.adjusted() < 6 else last), ROUND_HALF_UP)
    size = rounded.adjusted()
    exponent = size if size < -3 else size - size % 3 if size >= 6 else 0
    return Printed(rounded.scaleb(-exponent).normalize(), exponent)


def typed_digits(x: float) -> int:
    """The figures needed to show a datum whole; the usual number if it looks computed."""
    count = len(_decimal(x).normalize().as_tuple().digits)
    return max(count, DIGITS) if count <= 8 else DIGITS


def checked_digits(count: object) -> int:
    if isinstance(count, bool) or not isinstance(count, int) or not 2 <= count <= 10:
        raise NoteError(f"digits est un nombre de chiffres significatifs, de 2 à 10, et non {count!r}.")
    return count


def ratio(x: float) -> Printed:
    """Three decimals, or as many as it takes not to print a failing ratio as 1."""
    decimals = 3
    while x > 1 and float(fixed(x, decimals)) <= 1 and decimals < MOST_DIGITS:
        decimals += 1
    return fixed(x, decimals)


def column(values: Sequence[float], digits: int = DIGITS, decimals: int | None = None) -> list[Printed]:
    """One number of decimals for a whole column, but for the cells that this would put out by more than 1 %."""
    if decimals is not None:
        return [fixed(x, decimals) for x in values]
    printed = [significant(x, digits) for x in values]
    sizes = [abs(x) for x in values if x]
    if not sizes or max(sizes) >= 1e7 or max(sizes) < 1e-3:
        return printed
    room = max(digits + 1 - _decimal(max(sizes)).adjusted() - 1, 0)
    needed = max(-int(p.mantissa.scaleb(p.exponent).as_tuple().exponent) for p in printed)
    decimals = min(max(needed, 0), room)
    return [_cell(x, decimals, digits) for x in values]


def _cell(x: float, decimals: int, digits: int) -> Printed:
    if x and abs(x) < 10**-decimals:
        return significant(x, digits)
    cell = fixed(x, decimals)
    if abs(float(cell) - x) > 0.01 * abs(x):
        return significant(x, 3)
    return ratio(x) if x > 1 and float(cell) == 1 else cell
