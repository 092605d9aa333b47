"""Numbers and units as engineers spell them. One list serves note files, `quantity()`, `u` and `.to()`."""

import math
import re
import unicodedata
from collections import Counter
from functools import lru_cache

from notes_engine.errors import NoteError

LINEAR_METRE = "linear_metre"
"""The metre of kN·m/m and cm²/m, which must not cancel the one above it."""

DEFINITIONS = (
    f"{LINEAR_METRE} = meter = ml",
    "psf = force_pound / foot ** 2",
    "ksf = kip / foot ** 2",
    "plf = force_pound / foot",
    "klf = kip / foot",
    "pcf = force_pound / foot ** 3",
    "kcf = kip / foot ** 3",
)

_NUMBER = re.compile(
    r"""(?P<sign>[-+]?)\ ?
    (?P<digits>
        \d{1,3}(?:[ ']\d{3})+(?:[.,]\d+)?(?!\d)    # 210 000,5
      | [1-9]\d{0,2}(?:\.\d{3})+,\d+               # 1.234,5
      | [1-9]\d{0,2}(?:,\d{3})+\.\d+               # 1,234.5
      | \d+(?:[.,]\d*)? | [.,]\d+
    )
    (?:[eE](?P<e>[-+]?\d{1,3}) | \ ?[×xX*·]\ ?10\ ?(?:\^|\*\*)\(?(?P<power>[-+]?\d{1,3})\)?)?""",
    re.VERBOSE,
)

# Keys are in lower case. A short list is safer than pint's, in which "ml" is a volume and "Nm" a yarn count.
_TONNES = dict.fromkeys(("t", "tf", "tonf", "tonne", "tonnes"), "tf")
_FORCES = {"n": "N", "dan": "daN", "kn": "kN", "mn": "MN", "kgf": "kgf"} | _TONNES
_LENGTHS = {"m": "m", "ml": "m", "mm": "mm", "cm": "cm", "dm": "dm", "km": "km"}
_IMPERIAL = (
    {name: name for name in ("inch", "ft", "yd", "kip", "lbf", "lb", "psi", "ksi", "psf", "ksf", "plf", "klf")}
    | {"pcf": "pcf", "kcf": "kcf", "in": "inch", "kips": "kip", "lbs": "lb", "mph": "mph", "°f": "delta_degF"}
    | {"kipft": "kip*ft", "kipin": "kip*inch", "lbfft": "lbf*ft", "lbfin": "lbf*inch"}
)
_UNITS = (
    _FORCES
    | _LENGTHS
    | _IMPERIAL
    | {force + length: f"{_FORCES[force]}*{length}" for force in _FORCES for length in ("m", "cm", "mm")}
    | {"mkn": "kN*m", "mdan": "daN*m", "mkgf": "kgf*m", "mkg": "kgf*m", "kgm": "kgf*m", "kgcm": "kgf*cm"}
    | {"pa": "Pa", "kpa": "kPa", "mpa": "MPa", "gpa": "GPa", "hpa": "hPa", "bar": "bar", "bars": "bar"}
    | {"kg": "kg", "hz": "Hz"}
    | {"%": "percent", "‰": "permille", "°": "degree", "deg": "degree", "rad": "rad", "mrad": "mrad"}
    | {"gon": "grade", "grad": "grade", "tr": "turn", "tour": "turn", "tours": "turn", "rpm": "rpm"}
    | {"°c": "delta_degC", "k": "kelvin", "s": "s", "min": "min", "h": "hour", "kw": "kW", "kj": "kJ"}
    | {"j": "day", "jour": "day", "jours": "day", "an": "year", "ans": "year"}
)
# Only their case tells these from a mass, from mm·N, from the symbol of a torque and from other symbols.
_CASED_UNITS = {"kG": "kgf", "mMN": "MN*m", "mt": "tf*m"} | {name: name for name in ("W", "MW", "MJ", "ms", "μm")}
_IN_PYTHON = {name: name for name in ("t", "tonne", "tonnes", "J", "mN", "mPa", "nm", "mL")}
"""Where pint's own meaning is one that a script may rely on: a tonne is a mass, and J a joule."""
_TIMES = re.compile(r" ?[.·⋅∙•*×] ?| ?(?<=[NnTtf ])[xX] ?|(?<=[A-Za-z]) ?[-_] ?(?=[A-Za-z])| ")
_FACTOR = re.compile(r"(?P<name>°[cf]|[°%‰]|[^\W\d_]+)(?:\^?(?P<power>-?\d))?", re.IGNORECASE)

Powers = dict[str, int]
"""By pint's name of each unit."""


def plain(text: str) -> str:
    """One kind of space, minus and exponent."""
    text = re.sub("[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+", lambda match: "^" + match[0], text.replace("º", "°").replace("’", "'"))
    text = re.sub("[−–‐‑]", "-", unicodedata.normalize("NFKC", text))
    return " ".join(re.sub("[\u200b\u2060\ufeff]", "", text).split())


def leading_number(text: str) -> tuple[float, str] | None:
    if not (match := _NUMBER.match(text)):
        return None
    digits = re.sub(r"[ ']|[.,](?=.*[.,])", "", match["digits"]).replace(",", ".")
    value = float(f"{match['sign']}{digits}e{match['e'] or match['power'] or 0}")
    return (value, text[match.end() :].strip()) if math.isfinite(value) else None


def _factor(text: str, whole: str, in_python: bool) -> Powers:
    match = _FACTOR.fullmatch(text)
    name, power = (match["name"], int(match["power"] or 1)) if match else ("", 1)
    if in_python and name in _IN_PYTHON:
        return {name: power}
    if name in ("l", "L") and re.search(r"/ ?(s|min|h|j)\b", whole):  # Alone, L is the symbol of a length.
        return {"liter": power}
    if not (known := _CASED_UNITS.get(name) or _UNITS.get(name.lower())):
        raise NoteError(f"unité « {whole} » inconnue. Écrivez par exemple mm, m, cm², kN, kN.m, kN/m ou MPa.")
    if re.fullmatch(r"m([Nn](m|cm|mm)?|[Pp][Aa])", name):
        mega = "MPa" if known == "MPa" else f"MN{name[2:]}"
        raise NoteError(f"« {name} » commence par un m minuscule (milli). Vouliez-vous écrire « {mega} » (méga) ?")
    first, _, second = known.partition("*")
    return {first: 1, second: power} if second else {first: power}


@lru_cache(maxsize=512)
def terms(text: str, *, in_python: bool = False) -> tuple[Powers, Powers]:
    """The numerator and the denominator, before anything cancels."""
    written = re.sub(r"° ([cCF])\b", r"°\1", plain(text).replace("**", "^"))
    sides = Counter[str](), Counter[str]()
    for index, part in enumerate(written.split("/")):
        part = part.strip()
        factors = _TIMES.split(part.strip("()"))
        if index and len(factors) > 1 and not part.startswith("("):
            raise NoteError(f"unité « {text} » ambiguë : mettez le dénominateur entre parenthèses.")
        if index == 0 and part in ("", "1"):
            continue
        for factor in factors:
            sides[min(index, 1)].update(_factor(factor, text, in_python))
    return dict(sides[0]), dict(sides[1])


def expression(text: str, *, in_python: bool = False) -> str:
    """For pint to read. A kilogram is a mass, except in kg/cm² and kg/mm², which only ever stand for stresses."""
    above, below = terms(text, in_python=in_python)
    if above == {"kg": 1} and below in ({"cm": 2}, {"mm": 2}):
        above = {"kgf": 1}
    if below == {"m": 1} and above.get("m", 0) > 0 and above != below:
        below = {LINEAR_METRE: 1}
    powers = [*above.items(), *((name, -power) for name, power in below.items())]
    return "*".join(f"{name}**{power}" for name, power in powers if power)


@lru_cache(maxsize=1024)
def for_pint(text: str) -> str:
    """A unit named in a script. What the list does not know is left to pint, and so is a temperature on its scale."""
    if text.strip() in ("ml", "°C", "°F") or text.count("(") > 1 or text.lstrip().startswith("("):
        return text
    try:
        return expression(text, in_python=not re.search(r"ml\b|\.", text))  # t/ml and t.m are never masses.
    except NoteError:
        return text
