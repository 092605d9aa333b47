"""A composite bridge girder in service: EN 1994-2 § 7.2 and EN 1993-2 §§ 7.3 and 7.4."""

from notes_engine.codes.standards import EN_1993_2, EN_1994_2
from notes_engine.derivation.calculation import calculation
from notes_engine.functions import sqrt
from notes_engine.mechanics.layers import Elastic
from notes_engine.quantities.kinds import Area, Force, Length, Stress

CONCRETE, STEEL, BREATHING = EN_1994_2.at("7.2.2"), EN_1993_2.at("7.3"), EN_1993_2.at("7.4")
STIFFENING = EN_1994_2.at("7.4.3")


@calculation("Contrainte limite", clause=CONCRETE)
def stress_limit(k: float, f_k: Stress) -> Stress:
    sigma_lim = k * f_k
    return sigma_lim


@calculation("Aire de béton tendu", clause=STIFFENING)
def stretched_concrete(b_eff: Length, h_c: Length, haunch: list[Area]) -> Area:
    A_ct = b_eff * h_c + sum(haunch)
    return A_ct


@calculation("Aire du renformis")
def haunch_area(h_r: Length, b_top: Length, b_bottom: Length) -> Area:
    A_r = h_r * (b_top + b_bottom) / 2
    return A_r


@calculation("Rigidité du béton tendu entre les fissures", clause=STIFFENING)
def tension_stiffening(f_ctm: Stress, bars: list[Area], A_ct: Area, cracked: Elastic, steel: Elastic) -> Stress:
    rho_s = sum(bars) / A_ct  # Taux d'armatures
    alpha_st = cracked.A * cracked.I / (steel.A * steel.I)  # Rapport de la section fissurée à la charpente seule
    Delta_sigma_s = 0.4 * f_ctm / (alpha_st * rho_s)  # Supplément de traction dans les armatures
    return Delta_sigma_s


@calculation("Contrainte dans les armatures, avec la rigidité du béton tendu", clause=STIFFENING)
def stiffened_bar_stress(sigma_s_0: Stress, Delta_sigma_s: Stress) -> Stress:
    """Tension is negative."""
    sigma_s = sigma_s_0 - Delta_sigma_s
    return sigma_s


@calculation("Contrainte limite de l'acier", clause=STEEL)
def steel_limit(f_y: Stress, gamma_M_ser: float) -> Stress:
    sigma_lim = f_y / gamma_M_ser
    return sigma_lim


@calculation("Cisaillement limite à l'ELS", clause=STEEL)
def shear_limit(f_y: Stress, gamma_M_ser: float) -> Stress:
    tau_lim = f_y / (sqrt(3) * gamma_M_ser)
    return tau_lim


@calculation("Contrainte de cisaillement de l'âme", clause=STEEL)
def web_shear(V_Ed: Force, h_w: Length, t_w: Length) -> Stress:
    tau_Ed = abs(V_Ed) / (h_w * t_w)
    return tau_Ed


@calculation("Élancement limite de l'âme d'un pont routier", clause=BREATHING, empirical={"L": "m"})
def breathing_limit(L: Length) -> float:
    lambda_resp = min(30 + 4 * max(L, 20), 300)
    return lambda_resp


@calculation("Contrainte normale critique", clause=BREATHING)
def critical_normal_stress(k_sigma: float, sigma_E: Stress) -> Stress:
    sigma_cr = k_sigma * sigma_E
    return sigma_cr


@calculation("Critère de respiration de l'âme", clause=BREATHING)
def breathing(sigma: Stress, sigma_cr: Stress, tau_Ed: Stress, tau_cr: Stress) -> float:
    eta_resp = sqrt((sigma / sigma_cr) ** 2 + (1.1 * tau_Ed / tau_cr) ** 2) / 1.1
    return eta_resp


@calculation("Critère de respiration de l'âme, entièrement tendue", clause=BREATHING)
def breathing_in_shear(tau_Ed: Stress, tau_cr: Stress) -> float:
    eta_resp = tau_Ed / tau_cr
    return eta_resp
