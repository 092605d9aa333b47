"""The unit in which a result is shown, and how a unit is written."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cache, cached_property

from notes_engine.errors import NoteError, suggestion
from notes_engine.quantities.numbers import DIGITS, SUPERSCRIPTS, significant
from notes_engine.quantities.registry import Quantity, Unit, is_quantity, si, u
from notes_engine.quantities.spelling import LINEAR_METRE

# Where French usage departs from pint's symbols.
FRENCH_SYMBOLS = {
    "degree": "°",
    "percent": "%",
    "permille": "‰",
    "day": "j",
    "year": "an",
    "delta_degree_Celsius": "°C",
    "delta_degree_Fahrenheit": "°F",
    "force_metric_ton": "tf",
    "turn": "tr",
    "revolutions_per_minute": "rpm",
    "grade": "gon",
    LINEAR_METRE: "m",
}


@dataclass(frozen=True)
class UnitSystem:
    force: str
    length: str
    summary: str
    span: str = "m"
    """The length of moments and loads."""
    stress: str = "MPa"
    pressure: str = "kN/m**2"
    preferred: tuple[Unit, ...] = ()
    """What the author of a note asks for its own formulas, each for the results of its kind."""
    digits: int = DIGITS

    @cached_property
    def _usual(self) -> dict[object, Unit]:
        force, span, weight = self.force, self.span, "kN/m**3" if self.span == "m" else "pcf"
        names = (self.stress, f"{force}*{span}", f"{force}/{span}", weight, f"{force}*{span}**2", f"1/{span}")
        return {Unit(name).dimensionality: Unit(name) for name in names}

    def unit_for(self, x: Quantity) -> Unit:
        if not is_quantity(x):
            return u.dimensionless
        if x.dimensionless:
            if is_angle(x.units):
                return u.degree
            return x.units if x.units in (u.percent, u.permille) else u.dimensionless
        if x.units in _FLOOR_LOADS and _largest(x) < 1e5:
            return self.pressure_unit
        return self.unit_of_dimension(x.units)

    @cached_property
    def pressure_unit(self) -> Unit:
        return Unit(self.pressure)

    @cached_property
    def _found(self) -> dict[Unit, Unit]:
        """Composing a unit means parsing names, for each line."""
        return {}

    def unit_of_dimension(self, unit: Unit) -> Unit:
        if unit not in self._found:
            self._found[unit] = self._composed(unit)
        return self._found[unit]

    def _composed(self, unit: Unit) -> Unit:
        dimension = unit.dimensionality
        if dimension in self._usual:
            return self._usual[dimension]
        mass, length = dimension.get("[mass]", 0), dimension.get("[length]", 0)
        composed = Unit(self.force) ** mass * Unit(self.length) ** (length - mass)
        if composed.dimensionality == dimension:
            return Unit("*".join(f"{name}**{power}" for name, power in atoms(composed)))
        if not (mass or length) and len(atoms(unit)) == 1 and u.Hz not in (unit, unit**-1):
            return unit  # Days stay days.
        base = Quantity(1, unit).to_base_units().units / u.rad ** (angle_power(unit) if mass or length else 0)
        return Unit("*".join(f"{name}**{power}" for name, power in atoms(base)))


_FLOOR_LOADS = (u.kPa, u.kN / u.m**2, u.daN / u.m**2, u.tf / u.m**2, u.kgf / u.m**2)
SYSTEMS = {
    "batiment": UnitSystem("kN", "mm", "les longueurs en mm, les forces en kN, les moments en kN·m"),
    "ponts": UnitSystem("MN", "m", "les longueurs en m, les forces en MN, les moments en MN·m"),
    "imperial": UnitSystem(
        "kip", "inch", "les longueurs en in, les forces en kip, les moments en kip·ft", "ft", "ksi", "psf"
    ),
}


def unit_system(name: str) -> UnitSystem:
    if name not in SYSTEMS:
        raise NoteError(f"Système d'unités « {name} » inconnu. {suggestion(name, SYSTEMS)}")
    return SYSTEMS[name]


@cache
def is_per_metre(unit: Unit) -> bool:
    """Whether a length stands above the bar and another below, as in kN·m/m and cm²/m."""
    powers = [power for name, power in atoms(unit) if Unit(name).dimensionality == u.m.dimensionality]
    return len(powers) == 2 and min(powers) == -1 and max(powers) > 0 and not unit.dimensionless


@cache
def tidied(unit: Unit) -> Unit:
    """With an ordinary metre wherever a linear one has none to be told from. Tonnes per ml are a load."""
    power = dict(atoms(unit)).get(LINEAR_METRE, 0)
    if not power or (power == -1 and dict(atoms(unit)).get("meter", 0) > 0 and not unit.dimensionless):
        return unit
    if unit == u.t / u.ml:
        return u.tf / u.m
    return unit * (u.m / u.ml) ** power


def _largest(x: Quantity) -> float:
    size = abs(si(x))
    return float(size.max() if hasattr(size, "max") else size)


@cache
def angle_power(unit: Unit) -> float:
    """1 for an angle or a speed of rotation, −1 for a stiffness in rotation."""
    return dict(Quantity(1.0, unit).to_root_units().unit_items()).get("radian", 0)


@cache
def is_angle(unit: Unit) -> bool:
    return bool(Quantity(1.0, unit).to_root_units().units == u.radian)


@cache
def atoms(unit: Unit) -> tuple[tuple[str, float], ...]:
    """The factors of a unit in reading order: numerator first, and a force before a length."""
    items = [(name, round(power, 9)) for name, power in Quantity(1, unit).unit_items() if abs(power) > 1e-9]
    items.sort(key=lambda item: (item[1] < 0, "[mass]" not in Unit(item[0]).dimensionality))
    return tuple((name, int(power) if power == int(power) else power) for name, power in items)


def _written(unit: Unit) -> list[tuple[str, str, float]]:
    """(separator, symbol, power) for each factor. A slash is used only where it cannot mislead."""
    items = atoms(unit)
    slash = len(items) > 1 and sum(power < 0 for _, power in items) == 1
    return [
        (
            "" if index == 0 else "/" if slash and power < 0 else "·",
            FRENCH_SYMBOLS.get(name) or u.get_symbol(name),
            abs(power) if slash else power,
        )
        for index, (name, power) in enumerate(items)
    ]


def exponent_text(power: float) -> str:
    """A Strickler coefficient is in m^(1/3)/s."""
    fraction = Fraction(power).limit_denominator(12)
    return str(fraction if abs(fraction - power) < 1e-8 else power)


@cache
def unit_text(unit: Unit) -> str:
    return "".join(
        separator + symbol + ("" if power == 1 else exponent_text(power).translate(SUPERSCRIPTS).replace("/", "⁄"))
        for separator, symbol, power in _written(unit)
    )


@cache
def unit_latex(unit: Unit) -> str:
    """With the space that separates it from its number."""
    parts = []
    for separator, symbol, power in _written(unit):
        name = r"\%" if symbol == "%" else rf"\mathrm{{{symbol}}}" if symbol.isascii() else rf"\text{{{symbol}}}"
        parts.append(separator.replace("·", r"{\cdot}") + name + ("" if power == 1 else f"^{{{exponent_text(power)}}}"))
    space = r"\ " if parts and unit != u.degree else ""
    return space + "".join(parts)


@cache
def unit_name(unit: Unit) -> str:
    """A name that any pint registry reads back as the same unit; empty for a pure number."""
    if LINEAR_METRE in dict(atoms(unit)):
        return f"{unit_name(unit * u.ml)}/m"
    short = f"{unit:~C}"
    return short if not short or (short.isascii() and short != "%" and Unit(short) == unit) else f"{unit:C}"


def quantity_text(x: Quantity, digits: int = DIGITS) -> str:
    if not is_quantity(x):
        return significant(x, digits).text
    unit = unit_text(x.units)
    space = "" if unit in ("", "°") else "\u00a0"
    return significant(x.magnitude, digits).text + space + unit
