"""The shear area of each shape: EN 1993-1-1 § 6.2.6 (3)."""

from notes_engine.codes.en1993.cross_sections import SHEAR
from notes_engine.derivation.calculation import calculation
from notes_engine.functions import pi
from notes_engine.quantities.kinds import Area, Length

_TITLE = "Aire de cisaillement"


@calculation(_TITLE, clause=SHEAR)
def rolled_i(A: Area, b: Length, t_f: Length, t_w: Length, r: Length, h_w: Length, eta: float) -> Area:
    A_v = max(A - 2 * b * t_f + (t_w + 2 * r) * t_f, eta * h_w * t_w)
    return A_v


@calculation(_TITLE, clause=SHEAR)
def rolled_channel(A: Area, b: Length, t_f: Length, t_w: Length, r: Length) -> Area:
    A_v = A - 2 * b * t_f + (t_w + r) * t_f
    return A_v


@calculation("Aire de cisaillement : les semelles seules, la norme ne donnant pas ce cas")
def flanges(b: Length, thicknesses: list[Length]) -> Area:
    A_v = sum(b * t for t in thicknesses)
    return A_v


@calculation(_TITLE, clause=SHEAR)
def rolled_tee(A: Area, b: Length, t_f: Length, t_w: Length, r: Length) -> Area:
    A_v = A - b * t_f + (t_w + 2 * r) * t_f / 2
    return A_v


@calculation(_TITLE, clause=SHEAR)
def welded_tee(h: Length, t_f: Length, t_w: Length) -> Area:
    A_v = t_w * (h - t_f / 2)
    return A_v


@calculation(_TITLE, clause=SHEAR)
def welded_along_webs(h_w: Length, thicknesses: list[Length], eta: float) -> Area:
    A_v = eta * sum(h_w * t for t in thicknesses)
    return A_v


@calculation(_TITLE, clause=SHEAR)
def welded_along_flanges(A: Area, h_w: Length, thicknesses: list[Length]) -> Area:
    A_v = A - sum(h_w * t for t in thicknesses)
    return A_v


@calculation(_TITLE, clause=SHEAR)
def rectangular_tube(A: Area, along: Length, across: Length) -> Area:
    A_v = A * along / (along + across)
    return A_v


@calculation(_TITLE, clause=SHEAR)
def circular_tube(A: Area) -> Area:
    A_v = 2 * A / pi
    return A_v


@calculation("Aire de cisaillement d'une section pleine")
def solid(b: Length, t: Length) -> Area:
    A_v = b * t
    return A_v
