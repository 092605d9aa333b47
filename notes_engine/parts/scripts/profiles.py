"""A profile of the catalogue, with the properties of the outline that the steel study uses."""

import math
from functools import cache

from notes_engine.codes.en1993 import shear_areas
from notes_engine.codes.en1993.cross_sections import SHEAR
from notes_engine.codes.en1993.steel_grades import DENSITY, UNIT_WEIGHT
from notes_engine.derivation.ledger import in_unit
from notes_engine.derivation.values import Datum
from notes_engine.errors import NoteError
from notes_engine.mechanics import torsion
from notes_engine.mechanics.geometry import Region
from notes_engine.parts.profiles import rolled_sections
from notes_engine.parts.profiles.rolled_sections import Angle, Profile, Tube
from notes_engine.parts.scripts.part import Part, stated
from notes_engine.quantities.registry import Quantity, u

Rows = dict[str, tuple[Quantity, str]]
"""Each property with its description."""

_SYMBOLS = {"mass": "m", "weight": "g"}
_GIVE_IT = "Prenez-la au catalogue du fabricant, et donnez-la par note.given()."
_NOT_PRINCIPAL = "Les axes principaux d'une cornière sont inclinés sur ses ailes : voyez I_u et I_v."


def _sizes(named: Profile | Angle | Tube) -> Rows:
    if isinstance(named, Profile):
        sizes = {
            "h": (named.h, "Hauteur"),
            "b": (named.b, "Largeur"),
            "t_w": (named.t_w, "Épaisseur de l'âme"),
            "t_f": (named.t_f, "Épaisseur des semelles"),
            "r": (named.r, "Rayon des congés"),
            "h_w": (named.h - 2 * named.t_f, "Hauteur de l'âme entre les semelles"),
        }
        if named.is_tapered:
            sizes["r_2"] = named.r_2, "Rayon des bords"
    elif isinstance(named, Angle):
        sizes = {
            "h": (named.h, "Largeur de l'aile verticale"),
            "b": (named.b, "Largeur de l'aile horizontale"),
            "t": (named.t, "Épaisseur"),
            "r": (named.r, "Rayon du congé"),
            "r_2": (named.r_2, "Rayon des bords"),
        }
    elif named.is_round:
        sizes = {"d": (named.h, "Diamètre extérieur"), "t": (named.t, "Épaisseur")}
    else:
        sizes = {"h": (named.h, "Hauteur"), "b": (named.b, "Largeur"), "t": (named.t, "Épaisseur")}
    return {name: (size * u.mm, text) for name, (size, text) in sizes.items()}


def _centimetres(size: float, power: int, unit: Quantity = u.m) -> Quantity:
    return Quantity(float(size), unit**power).to(u.cm**power)


def _about(axis: str, inertia: float, area: float) -> Rows:
    return {
        f"I_{axis}": (_centimetres(inertia, 4), f"Moment d'inertie autour de l'axe {axis}"),
        f"i_{axis}": (_centimetres(math.sqrt(inertia / area), 1), f"Rayon de giration autour de l'axe {axis}"),
    }


def _bending(axis: str, region: Region, *, is_principal: bool) -> Rows:
    """`region` is centred, and turned so that `axis` is horizontal."""
    rows = _about(axis, region.inertia, region.area)
    elastic = _centimetres(region.inertia / max(map(abs, region.extent)), 3)
    if not is_principal:
        return rows | {f"W_el_{axis}": (elastic, f"Module élastique autour de l'axe {axis}, qui n'est pas principal")}
    return rows | {
        f"W_el_{axis}": (elastic, f"Module élastique autour de l'axe {axis}"),
        f"W_pl_{axis}": (_centimetres(region.plastic_modulus, 3), f"Module plastique autour de l'axe {axis}"),
    }


def _unsymmetric(named: Profile | Angle | Tube, region: Region) -> Rows:
    y_G, z_G = (_centimetres(-turned.extent[0], 1) for turned in (region.transposed, region))
    if isinstance(named, Profile) and named.is_channel:
        return {"y_G": (y_G, "Distance du centre de gravité au dos de l'âme")}
    if not isinstance(named, Angle):
        return {}
    I_y, I_z = region.inertia, region.transposed.inertia
    radius = math.hypot((I_y - I_z) / 2, region.product)
    alpha = math.degrees(math.atan2(-2 * region.product, I_y - I_z) / 2)
    return {
        "y_G": (y_G, "Distance du centre de gravité au dos de l'aile verticale"),
        "z_G": (z_G, "Distance du centre de gravité au dos de l'aile horizontale"),
        **_about("u", (I_y + I_z) / 2 + radius, region.area),
        **_about("v", (I_y + I_z) / 2 - radius, region.area),
        "alpha": (alpha * u.degree, "Angle de l'axe principal u sur l'axe y"),
    }


def _shear(named: Profile | Angle | Tube, A: Quantity) -> Rows:
    if isinstance(named, Angle):
        return {}
    h, b, remark = named.h * u.mm, named.b * u.mm, ""
    if isinstance(named, Profile):
        t_w, t_f, r = (size * u.mm for size in (named.t_w, named.t_f, named.r))
        along_y, remark = shear_areas.flanges(b, [t_f, t_f]), " : les semelles seules"
        if named.is_channel:
            along_z = shear_areas.rolled_channel(A, b, t_f, t_w, r)
        else:  # η is a national choice, and 1 is safe.
            along_z = shear_areas.rolled_i(A, b, t_f, t_w, r, h - 2 * t_f, 1.0)
    elif named.is_round:
        along_y = along_z = shear_areas.circular_tube(A)
    else:
        along_y, along_z = shear_areas.rectangular_tube(A, b, h), shear_areas.rectangular_tube(A, h, b)
    return {
        "A_v_y": (in_unit(along_y, u.cm**2), f"Aire de cisaillement selon y{remark}"),
        "A_v_z": (in_unit(along_z, u.cm**2), "Aire de cisaillement selon z"),
    }


def _torsion(named: Profile | Angle | Tube, forming: str) -> Rows:
    """Nothing for sloped flanges and angles, which no closed form fits well enough."""
    from notes_engine.parts.steel.hollow_sections import corner_radii

    if isinstance(named, Tube):
        if named.is_round:
            I_t = math.pi * (named.h**4 - (named.h - 2 * named.t) ** 4) / 32
        else:
            outer, inner = (1000 * radius for radius in corner_radii(named.t / 1000, forming))
            I_t = torsion.of_rectangular_tube(named.h, named.b, named.t, outer, inner)
        return {"I_t": (_centimetres(I_t, 4, u.mm), "Inertie de torsion")}
    if isinstance(named, Angle) or named.is_tapered:
        return {}
    constants = torsion.of_channel if named.is_channel else torsion.of_rolled_i
    I_t, I_w = constants(named.h, named.b, named.t_w, named.t_f, named.r)
    return {
        "I_t": (_centimetres(I_t, 4, u.mm), "Inertie de torsion"),
        "I_w": (_centimetres(I_w, 6, u.mm), "Inertie de gauchissement"),
    }


def _forming(named: Profile | Angle | Tube, given: str) -> tuple[str, str]:
    """How a tube was formed, and the name under which the profile is printed."""
    if given not in ("", "chaud", "froid"):
        raise NoteError(f'« forming » vaut "chaud" ou "froid", et non {given!r}.')
    if not isinstance(named, Tube):
        if given:
            raise NoteError(f"{named.name} n'est pas un tube : retirez « forming ».")
        return "", named.name
    if given and named.forming and given != named.forming:
        raise NoteError(f"Ce nom est celui d'un tube formé à {named.forming} : corrigez-le, ou retirez « forming ».")
    forming = given or named.forming
    if named.is_round:
        return forming, named.name
    return forming or "froid", f"{named.name}, formé à {forming}" if forming else f"{named.name}, supposé formé à froid"


@cache
def _part(named: Profile | Angle | Tube, forming: str, source: str) -> Part:
    from notes_engine.parts.steel.named_sections import Rolled

    section = Rolled.model_construct(profil=named, formage=forming)
    section.require_possible()
    shape, is_angle = section.shape, isinstance(named, Angle)
    A = _centimetres(shape.region.area, 2)
    rows = _sizes(named) | {"A": (A, "Aire de la section")}
    for axis in "yz":
        rows |= _bending(axis, shape.about(axis), is_principal=not is_angle)
    rows |= _unsymmetric(named, shape.region) | _shear(named, A) | _torsion(named, forming)
    rows["mass"] = (A * DENSITY).to(u.kg / u.m), "Masse linéique, à 7 850 kg/m³"
    rows["weight"] = (A * UNIT_WEIGHT).to(u.kN / u.m), "Poids propre, à 78,5 kN/m³"
    clauses = {"A_v_z": SHEAR, "A_v_y": SHEAR if isinstance(named, Tube) else None}
    properties = {
        name: stated(x, Datum(_SYMBOLS.get(name, name), description, source, clauses.get(name)))
        for name, (x, description) in rows.items()
    }
    withheld = {"I_t": _GIVE_IT, "I_w": _GIVE_IT}
    if is_angle:
        withheld |= dict.fromkeys(("W_pl_y", "W_pl_z", "A_v_y", "A_v_z"), _NOT_PRINCIPAL)
    return Part(named.name, properties, withheld)


def profile(name: str, *, forming: str = "") -> Part:
    """Such as "HEA 300" or "RHS 200x100x6,3". A tube is cold-formed unless its name or `forming` says "chaud"."""
    named = rolled_sections.profile(name)
    return _part(named, *_forming(named, forming))
