"""The catalogue of profiles. All sizes are in mm."""

import csv
import math
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from notes_engine.errors import NoteError
from notes_engine.parts.profiles import profile_names
from notes_engine.parts.profiles.profile_names import ANGLE, RECTANGULAR, ROUND, SQUARE, Designation

_FORMS = (
    "Écrivez la série et la taille d'un seul profilé ; pour une cornière, « L aile x aile x épaisseur » ; pour un "
    "tube, « SHS côté x épaisseur », « RHS hauteur x largeur x épaisseur » ou « CHS diamètre x épaisseur », en mm."
)
_TUBE_SIDES, _TUBE_WALLS = (10, 2500), (1, 65)
"""Wider than any maker's range, and narrow enough to catch centimetres or a lost comma."""


@dataclass(frozen=True)
class Profile:
    """An I, an H or a channel."""

    name: str
    h: float
    b: float
    t_w: float
    t_f: float
    r: float
    r_2: float

    @property
    def is_channel(self) -> bool:
        return self.name.startswith("U")

    @property
    def is_tapered(self) -> bool:
        return self.r_2 > 0


@dataclass(frozen=True)
class Angle:
    name: str
    h: float
    """The longer leg."""
    b: float
    t: float
    r: float
    r_2: float


@dataclass(frozen=True)
class Tube:
    """Its name gives its sizes, so that no table lists them."""

    name: str
    h: float
    b: float
    t: float
    is_round: bool
    forming: str
    """Empty unless its name says it."""


def _rows(file: str) -> list[list[str]]:
    lines = Path(__file__).with_name(file).read_text("utf-8").splitlines()
    return list(csv.reader(line for line in lines if not line.startswith("#")))[1:]


@cache
def catalogue() -> dict[str, Profile | Angle]:
    found: dict[str, Profile | Angle] = {
        name: Profile(name, *map(float, sizes)) for name, *sizes in _rows("rolled_sections.csv")
    }
    for row in _rows("angles.csv"):
        sizes = tuple(map(float, row))
        name = str(Designation(ANGLE, sizes[:3]))
        found[name] = Angle(name, *sizes)
    return found


def designation_in(text: str) -> str | None:
    """The one profile that a free text names, even of a size or a series that the catalogue lacks."""
    found = profile_names.all_in(text)
    return str(found.pop()) if len(found) == 1 and None not in found else None


def _tube(given: object, named: Designation) -> Tube:
    *sides, t = named.sizes
    h, b = sides[0], sides[-1]
    if h < b:
        raise NoteError(
            f"« {given} » ne dit pas si le tube est debout ou couché. Debout, écrivez d'abord son grand côté ; couché, "
            'décrivez-le par type = "tube-rectangulaire".'
        )
    if not (_TUBE_SIDES[0] <= b <= h <= _TUBE_SIDES[1] and _TUBE_WALLS[0] <= t <= min(_TUBE_WALLS[1], b / 4)):
        raise NoteError(f"« {given} » n'a pas les cotes d'un tube : écrivez-les en mm, l'épaisseur en dernier.")
    return Tube(str(named), h, b, t, named.series == ROUND, named.forming)


def _advice(named: Designation) -> str:
    """Never a profile of another series, nor one that is greater in any of its figures."""
    known = [other for name in catalogue() if (other := profile_names.read(name))]
    if named.series == "HE":
        by_mass = " Les HE que seule leur masse désigne ne sont pas au catalogue." if len(named.sizes) > 1 else ""
        return f"Il manque la lettre de sa série.{by_mass}"
    if named.series == ANGLE and named.sizes[2] > named.sizes[1] / 4:  # L 100x50 gives two legs, not a thickness.
        return "Écrivez ses deux ailes, puis son épaisseur, en mm : « L aile x aile x épaisseur »."
    family = [other for other in known if other.series == named.series]
    if not family:
        series = ", ".join([*sorted({other.series for other in known}), SQUARE, RECTANGULAR, ROUND])
        return f"La série {named.series} n'est pas au catalogue, qui contient : {series}."
    if len(named.sizes) == 1 and any(other.sizes[0] == named.sizes[0] for other in family):
        return f"Ajoutez sa masse en kg/m : « {named} x masse »."
    alike = [other for other in family if len(other.sizes) == len(named.sizes)]
    lighter = [other for other in alike if all(a <= b for a, b in zip(other.sizes, named.sizes, strict=True))]
    missing = f"Le catalogue n'a pas cette taille dans la série {named.series}"
    if lighter:
        return f"{missing} ; la plus proche en dessous est « {max(lighter, key=lambda d: math.prod(d.sizes))} »."
    return f"{missing} : vérifiez son nom."


def profile(given: object) -> Profile | Angle | Tube:
    """Reads "HEA 300", "HE300A", "ipe360", "CAE 100x10" or "RHS 200x100x6,3"."""
    named = profile_names.read(str(given))
    if named is None:
        raise NoteError(f"profilé « {given} » inconnu ou ambigu. {_FORMS}")
    if named.several:
        raise NoteError(
            f"« {given} » : les sections faites de plusieurs profilés ou d'un demi ne sont pas au catalogue."
        )
    if named.series in (SQUARE, RECTANGULAR, ROUND):
        return _tube(given, named)
    if str(named) not in catalogue():
        raise NoteError(f"profilé « {given} » inconnu. {_advice(named)}")
    return catalogue()[str(named)]
