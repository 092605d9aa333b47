"""The shear resistance of a section without links: cracked in bending, or by (6.4) if it is not."""

import math
from typing import NamedTuple

from notes_engine.codes.en1992 import shear as clauses
from notes_engine.derivation.ledger import Coefficient
from notes_engine.derivation.plain import plain
from notes_engine.quantities.kinds import Force, Stress
from notes_engine.quantities.registry import si
from notes_engine.studies.concrete.shear.headings import CONCRETE_ALONE
from notes_engine.studies.concrete.shear.levels import worst_level
from notes_engine.studies.concrete.shear.sizes import Sizes
from notes_engine.studies.concrete.shear.web import Level, Web

_SINGLE_SPAN = r"La formule (6.4) ne vaut que pour une travée isostatique, ce que déclare la donnée de $\alpha_l$."


class ConcreteAlone(NamedTuple):
    V_Rd_c: Force
    is_uncracked: bool


def resistance(sizes: Sizes) -> ConcreteAlone:
    with sizes.web.sheet.group(*CONCRETE_ALONE):
        if (uncracked := _uncracked(sizes)) is not None:
            return ConcreteAlone(uncracked, is_uncracked=True)
        return ConcreteAlone(_cracked(sizes), is_uncracked=False)


def _cracked(sizes: Sizes) -> Force:
    web, stresses = sizes.web, sizes.forces.mean_stress
    calc, parameter, A_sl = web.sheet.calc, web.context.parameter, sizes.A_sl
    k, rho_l = calc(clauses.size_factor, sizes.d), calc(clauses.steel_ratio, A_sl, sizes.b_w, sizes.d)
    v_c = calc(clauses.cracked_strength, parameter("C_Rd"), parameter("gamma_C"), k, rho_l, web.concrete.f_ck)
    v_min, k_1 = _minimum_strength(web, k), parameter("k_sigma_cp") if stresses else Coefficient(0)
    return calc(clauses.cracked_resistance, v_c, v_min, k_1, stresses, web.concrete.f_cd, sizes.b_w_nom, sizes.d)


def _minimum_strength(web: Web, k: float) -> Stress:
    calc, parameter, element, f_ck = web.sheet.calc, web.context.parameter, web.keys.element, web.concrete.f_ck
    if not web.is_french:
        return calc(clauses.recommended_minimum, parameter("k_v_poutre"), k, f_ck)
    if element in ("poutre", "dalle"):
        return calc(clauses.french_beam_minimum, parameter("k_v_poutre"), parameter("gamma_C"), k, f_ck)
    k_v = parameter("k_v_voile" if element == "voile" else "k_v_dalle")
    return calc(clauses.french_plate_minimum, k_v, parameter("gamma_C"), f_ck)


def _uncracked(sizes: Sizes) -> Force | None:
    """None unless the user allows it and the section is uncracked in bending."""
    web, station, forces, calc = sizes.web, sizes.station, sizes.forces, sizes.web.sheet.calc
    if not station.is_prestressed or web.keys.alpha_l is None or station.M is None:
        return None
    (_, f_ctd), (sigma_cp,) = web.concrete.f_ctk_and_f_ctd, forces.mean_stress
    alpha_l = web.datum("alpha_l", web.keys, "alpha_l")
    pulls = [N for N in forces.axial_loads if si(N) < 0]

    def transmitted(tag: str, sigma: Stress) -> Stress:
        if si(alpha_l) == 1:
            return sigma
        return calc(clauses.transmitted_stress.indexed(tag), alpha_l, sigma, sigma_cp, pulls, web.section.A)

    top = Level("sup", web.profile.height, "Fibre supérieure", "de la fibre supérieure")
    bottom = Level("inf", 0, "Fibre inférieure", "de la fibre inférieure")
    sigma_sup, sigma_inf = (transmitted(level.tag, forces.stress(level)) for level in (top, bottom))
    if not calc(clauses.is_uncracked, sigma_sup, sigma_inf, f_ctd):
        return None
    web.sheet.text(_SINGLE_SPAN)
    I, S_G = web.section.I, web.first_moment(web.centroid)
    at_centroid = calc(clauses.uncracked_resistance.indexed("G"), I, sizes.b_w_nom, S_G, f_ctd, alpha_l, sigma_cp)
    share, strength, reduced = si(alpha_l), si(f_ctd), plain(clauses.transmitted_stress.formula)
    others = si(sigma_cp), list(map(si, pulls)), web.profile.region.area

    def severity(sigma: float, unit_shear: float) -> float:
        return unit_shear / math.sqrt(max(strength + reduced(share, sigma, *others), 1e-9))

    sigma, b, S = worst_level(sizes, severity)
    at_level = calc(clauses.uncracked_resistance_at_level.indexed("d"), I, b, S, f_ctd, transmitted("d", sigma))
    return calc(clauses.least_uncracked_resistance, at_centroid, at_level)
