"""The strengths of structural steels, by thickness."""

from dataclasses import dataclass

from notes_engine.codes.standards import EN_10025, EN_10025_5, EN_10210_10219
from notes_engine.derivation.values import Clause, Standard
from notes_engine.errors import OutOfScope
from notes_engine.quantities.kinds import Amount
from notes_engine.quantities.registry import at_most, u

E = 210_000 * u.MPa
G = 81_000 * u.MPa
POISSON = 0.3
DENSITY = 7850 * u.kg / u.m**3
UNIT_WEIGHT = 78.5 * u.kN / u.m**3

# (f_y, f_u) in MPa up to each thickness. S420 and S460 take the lower of their N and M qualities.
# The M quality stops at 120 mm, and so do they.
GRADES = {
    "S235": ((235, 360), (225, 360), (215, 360), (215, 360), (215, 360), (195, 350)),
    "S275": ((275, 410), (265, 410), (255, 410), (245, 410), (235, 410), (225, 400)),
    "S355": ((355, 470), (345, 470), (335, 470), (325, 470), (315, 470), (295, 450)),
    "S420": ((420, 520), (400, 520), (390, 500), (370, 480), (360, 470), (340, 460)),
    "S460": ((460, 540), (440, 540), (430, 530), (410, 510), (400, 500), (380, 490)),
}


@dataclass(frozen=True)
class Product:
    """A quality that has the f_y of its grade, but its own standard or a lower f_u."""

    standard: Standard
    f_u: tuple[int, ...]
    """Up to each thickness, as far as the product goes."""


# The product standards are recalled. No value is above table 3.1 of EN 1993-1-1, which a test holds them against.
# A designation does not say whether a tube is hot-finished or cold-formed, so it takes the lower of the two.
PRODUCTS = {
    "S275N": Product(EN_10025, (370, 370, 370, 370, 370, 350)),
    "S275M": Product(EN_10025, (370, 370, 360, 350, 350, 350)),
    "S355M": Product(EN_10025, (470, 470, 450, 440, 440, 430)),
    "S235W": Product(EN_10025_5, (360, 360, 340, 340, 340, 340)),
    "S355W": Product(EN_10025_5, (470, 470, 470, 470, 470, 450)),
    "S235H": Product(EN_10210_10219, (360, 360, 340)),
    "S275H": Product(EN_10210_10219, (410, 410, 410)),
    "S355H": Product(EN_10210_10219, (470, 470, 470)),
    "S275NH": Product(EN_10210_10219, (370, 370, 370)),
    "S355NH": Product(EN_10210_10219, (470, 470, 470)),
    "S420NH": Product(EN_10210_10219, (520, 520, 520)),
    "S460NH": Product(EN_10210_10219, (540, 540, 540)),
    "S275MH": Product(EN_10210_10219, (360, 360)),
    "S355MH": Product(EN_10210_10219, (450, 450)),
    "S420MH": Product(EN_10210_10219, (500, 500)),
    "S460MH": Product(EN_10210_10219, (530, 530)),
}


@dataclass(frozen=True)
class Strengths:
    f_y: Amount
    f_u: Amount
    range: str
    clause: Clause


def strengths(grade: str, thickness: Amount) -> Strengths:
    """`grade` is a key of `GRADES` or of `PRODUCTS`."""
    rows = GRADES[grade[:4]]
    product = PRODUCTS.get(grade) or Product(EN_10025, tuple(f_u for _, f_u in rows))
    lower = 0
    thicknesses = (16, 40, 63, 80, 100, 120 if grade in ("S420", "S460") else 150)
    for upper, (f_y, _), f_u in zip(thicknesses, rows, product.f_u, strict=False):
        if at_most(thickness, upper * u.mm):
            limits = f"{lower} < t ≤ {upper} mm" if lower else f"t ≤ {upper} mm"
            return Strengths(f_y * u.MPa, f_u * u.MPa, limits, Clause(product.standard))
        lower = upper
    raise OutOfScope(f"Les résistances de l'acier {grade} ne sont tabulées que jusqu'à {lower} mm d'épaisseur.")
