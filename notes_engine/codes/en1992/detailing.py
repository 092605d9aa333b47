"""The detailing of links: EN 1992-1-1 § 9.2.2 and § 9.3.2."""

from notes_engine.codes.standards import EN_1992_1_1
from notes_engine.derivation.calculation import calculation
from notes_engine.functions import cot, sin, sqrt
from notes_engine.quantities.kinds import Amount, Length, Stress
from notes_engine.quantities.registry import u

DETAILING, SLAB_DETAILING = EN_1992_1_1.at("9.2.2"), EN_1992_1_1.at("9.3.2")
THINNEST_SLAB = 200 * u.mm
"""That may have links."""


@calculation("Pourcentage minimal de cadres", clause=DETAILING, empirical={"f_ck": "MPa", "f_yk": "MPa"})
def minimum_ratio(f_ck: Stress, f_yk: Stress) -> float:
    rho_w_min = 0.08 * sqrt(f_ck) / f_yk
    return rho_w_min


@calculation("Pourcentage de cadres", clause=DETAILING)
def link_ratio(a_sw: Amount, b_w: Length) -> float:
    rho_w = a_sw / b_w
    return rho_w


@calculation("Pourcentage de cadres", clause=DETAILING)
def inclined_link_ratio(a_sw: Amount, b_w: Length, alpha: Amount) -> float:
    rho_w = a_sw / (b_w * sin(alpha))
    return rho_w


@calculation("Espacement longitudinal maximal", clause=DETAILING)
def longest_spacing(d: Length) -> Length:
    s_l_max = 0.75 * d
    return s_l_max


@calculation("Espacement longitudinal maximal", clause=DETAILING)
def inclined_longest_spacing(d: Length, alpha: Amount) -> Length:
    s_l_max = 0.75 * d * (1 + cot(alpha))
    return s_l_max


@calculation("Espacement transversal maximal", clause=DETAILING)
def widest_spacing(d: Length) -> Length:
    s_t_max = min(0.75 * d, 600 * u.mm)
    return s_t_max


@calculation("Espacement transversal maximal dans une dalle", clause=SLAB_DETAILING)
def widest_slab_spacing(d: Length) -> Length:
    s_t_max = 1.5 * d
    return s_t_max
