"""The names of steel profiles, as engineers and analysis programs write them. Nothing here knows which sizes exist."""

import re
import unicodedata
from dataclasses import dataclass, field

SQUARE, RECTANGULAR, ROUND = "SHS", "RHS", "CHS"
ANGLE = "L"
_LARGEST_SQUARE_SIDE = 400

_NUMBER = r"\d{1,4}(?:[.,]\d{1,2})?(?!\d)"
_TIMES = r"\ ?[X*/]\ ?"
_GAP = r"\ ?-?\ ?"
_NAME = re.compile(
    rf"""(?P<several> (?<![\d.,]) (?: 1/2\ ? | [2-4]\ ?[X*]\ ? | ^[2-4] | ^2\ (?=L|CA|U) ) | (?<![^\W\d]) )
    (?: (?P<beam> (?:IPE|HE) (?:{_GAP}(?:AA|[ABCMORV]))? | IPN|INP|UPN|UNP|UPE|UAP|PFC|HD|HL|HP|UB|UC )
        {_GAP} (?P<depth>\d{{2,4}}) (?!\d)
        (?: (?P<mass>(?:\ ?[X*]\ ?{_NUMBER}){{1,2}}) | [\ -]? (?P<variant>AA|[ABCMORV]) (?![\w'’]|\ ?=) )?
      | (?: (?P<angle> L|LNP|CAEP?|CAIP?|CORNI[EÈ]RE(?:\ L)? )
          | (?:(?P<before>[CH]F){_GAP})?
            (?P<tube> [SRC]HS|TC|TCAR|TR|TREC|TRON|ROND|QRO|RRO|RO
                    | TUBE (?:\ (?:CARR[EÉ]|RECT(?:\.|ANGULAIRE)?|ROND|CIRCULAIRE))? )
            (?:{_GAP}(?P<after>[CH]F))? (?P<diameter>\ ?[Ø∅⌀Φ])? )
        {_GAP} (?P<sizes>{_NUMBER} (?:{_TIMES}{_NUMBER})+ ) (?:\ ?MM)?
    )""",
    re.VERBOSE,
)
_SYNONYMS = {"INP": "IPN", "UNP": "UPN"}
_TUBES = {
    SQUARE: ("SHS", "TC", "TCAR", "QRO", "TUBE CARRE", "TUBE CARRÉ"),
    RECTANGULAR: ("RHS", "TR", "TREC", "RRO", "TUBE", "TUBE RECT", "TUBE RECT.", "TUBE RECTANGULAIRE"),
    ROUND: ("CHS", "TRON", "ROND", "RO", "TUBE ROND", "TUBE CIRCULAIRE"),
}
_FORMING = {"CF": "froid", "HF": "chaud"}


@dataclass(frozen=True)
class Designation:
    series: str
    sizes: tuple[float, ...]
    several: str = ""
    """Holds "2 x" or "1/2" for a section that is made from the profile, and so is another one."""
    forming: str = field(default="", compare=False)
    """Holds "chaud" or "froid" if the name of a tube says so."""

    def __str__(self) -> str:
        sizes = "x".join(f"{size:g}" for size in self.sizes).replace(".", ",")
        return f"{self.several} {self.series} {sizes}".lstrip()


def _numbers(text: str) -> tuple[float, ...]:
    return tuple(float(number.replace(",", ".")) for number in re.findall(_NUMBER, text))


def _beam(found: re.Match[str]) -> tuple[str, tuple[float, ...]]:
    series = re.sub("[ -]", "", found["beam"])
    if series in ("IPE", "HE"):
        series += found["variant"] or ""
    series = re.sub("^IPE(?=.)", "IPE ", _SYNONYMS.get(series, series))
    return series, (float(found["depth"]), *_numbers(found["mass"] or ""))


def _angle(found: re.Match[str]) -> tuple[str, tuple[float, ...]] | None:
    *legs, t = _numbers(found["sizes"])
    is_unequal = len(set(legs)) > 1
    if len(legs) > 2 or found["angle"].startswith("CAE" if is_unequal else "CAI"):
        return None
    return ANGLE, (max(legs), min(legs), t)


def _tube(found: re.Match[str]) -> tuple[str, tuple[float, ...]] | None:
    *sides, t = _numbers(found["sizes"])
    series = next(series for series, words in _TUBES.items() if found["tube"] in words)
    if series == ROUND or found["diameter"]:
        is_round = series == ROUND or found["tube"] in ("TUBE", "TC", "TR")
        return (ROUND, (sides[0], t)) if is_round and len(sides) == 1 else None
    if len(sides) == 2 and sides[0] == sides[1]:
        return SQUARE, (sides[0], t)
    if series == RECTANGULAR:
        return (RECTANGULAR, (*sides, t)) if len(sides) == 2 else None
    # Some write TC for « tube circulaire », and a square tube is stronger than the round one of its width.
    may_be_round = found["tube"] == "TC" and (sides[0] % 5 != 0 or sides[0] > _LARGEST_SQUARE_SIDE)
    return (SQUARE, (sides[0], t)) if len(sides) == 1 and not may_be_round else None


def _designation(found: re.Match[str]) -> Designation | None:
    """None if the letters and the figures disagree, or leave the shape in doubt."""
    read = _beam if found["beam"] else _angle if found["angle"] else _tube
    if (parts := read(found)) is None:
        return None
    count = found["several"].strip()
    several = count if count in ("", "1/2") else f"{count[0]} x"
    return Designation(*parts, several, _FORMING.get(found["before"] or found["after"], ""))


def _plain(text: str) -> str:
    text = unicodedata.normalize("NFKC", text).upper().replace("×", "X").replace("⁄", "/").replace("_", " ")
    return " ".join(re.sub("[−–‐‑]", "-", text).split())


def all_in(text: str) -> set[Designation | None]:
    """None stands for the name of a profile that cannot be made out."""
    return {_designation(found) for found in _NAME.finditer(_plain(text))}


def read(text: str) -> Designation | None:
    """Of a text that holds a name and nothing else."""
    text = _plain(text)
    found = _NAME.fullmatch(text)
    if not found and not re.search("[X*/]", text):  # With a single figure, a space anywhere is harmless.
        found = _NAME.fullmatch(re.sub("[ -]", "", text))
    if not found or (found["variant"] and found["beam"] not in ("IPE", "HE")):
        return None
    return _designation(found)
