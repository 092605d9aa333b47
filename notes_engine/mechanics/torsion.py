"""Torsion and warping constants of rolled sections and tubes, in closed form and in any one unit of length."""

import math


def of_rolled_i(h: float, b: float, t_w: float, t_f: float, r: float) -> tuple[float, float]:
    """I_t and I_w, as the makers' catalogues compute them for parallel flanges."""
    junction = ((r + t_w / 2) ** 2 + (r + t_f) ** 2 - r**2) / (2 * r + t_f)  # The circle inscribed in it.
    plates = 2 / 3 * (b - 0.63 * t_f) * t_f**3 + (h - 2 * t_f) * t_w**3 / 3
    return plates + 2 * t_w / t_f * (0.145 + 0.1 * r / t_f) * junction**4, t_f * b**3 * (h - t_f) ** 2 / 24


def of_channel(h: float, b: float, t_w: float, t_f: float, r: float) -> tuple[float, float]:
    """I_t with a fitted term for each corner, and the I_w of its mid-line; for parallel flanges."""
    web, fillet = t_w / t_f, r / t_f
    factor = -0.0908 + 0.2621 * web + 0.1231 * fillet - 0.0752 * web * fillet - 0.0945 * web**2
    junction = 2 * (3 * r + t_w + t_f - math.sqrt(2 * (2 * r + t_w) * (2 * r + t_f)))
    I_t = 2 / 3 * b * t_f**3 + (h - 2 * t_f) * t_w**3 / 3 + 2 * factor * junction**4 - 0.42 * t_f**4
    width, depth = b - t_w / 2, h - t_f
    flange, wall = width * t_f, depth * t_w
    return I_t, flange * width**2 * depth**2 / 12 * (3 * flange + 2 * wall) / (6 * flange + wall)


def of_rectangular_tube(h: float, b: float, t: float, outer: float, inner: float) -> float:
    """I_t: Bredt's term on the mid-line, and the walls' own."""
    radius = (outer + inner) / 2
    perimeter = 2 * (h + b - 2 * t) - 2 * radius * (4 - math.pi)
    enclosed = (h - t) * (b - t) - radius**2 * (4 - math.pi)
    return 4 * enclosed**2 * t / perimeter + perimeter * t**3 / 3
