"""BPEL 83: materials, the tension of a post-tensioned cable, and its characteristic values."""

from notes_engine.codes.standards import BPEL, BPEL_GUIDE
from notes_engine.derivation.bounds import bounded
from notes_engine.derivation.calculation import calculation
from notes_engine.functions import exp
from notes_engine.quantities.kinds import Amount, Area, Length, Stress
from notes_engine.quantities.registry import u

LOSSES = BPEL_GUIDE.at("chapitre 2")
ACTIONS = BPEL_GUIDE.at("chapitre 1")
MU_0 = {"TBR": 0.43, "RN": 0.30}
VERY_LOW_RELAXATION = 2.5
"""The rho_1000 of the class TBR, in per cent."""


@calculation(
    "Résistance du béton à la traction", clause=BPEL_GUIDE.at("chapitre 3"), empirical={"f_cj": "MPa", "f_tj": "MPa"}
)
def tensile_strength(f_cj: Stress) -> Stress:
    f_tj = 0.6 + 0.06 * f_cj
    return f_tj


@calculation("Module instantané du béton", clause=LOSSES, empirical={"f_cj": "MPa", "E_ij": "MPa"})
def modulus(f_cj: Stress) -> Stress:
    E_ij = 11_000 * f_cj ** (1 / 3)
    return E_ij


@calculation("Tension à l'origine des fils et torons", clause=LOSSES)
def strand_jacking(f_prg: Stress, f_peg: Stress) -> Stress:
    sigma_p0 = min(0.8 * f_prg, 0.9 * f_peg)
    return sigma_p0


@calculation("Tension à l'origine des barres", clause=LOSSES)
def bar_jacking(f_prg: Stress) -> Stress:
    sigma_p0 = 0.7 * f_prg
    return sigma_p0


@calculation("Tension après frottement", clause=LOSSES)
def after_friction(sigma_p0: Stress, f: float, alpha: float, phi: Amount, s: Length) -> Stress:
    sigma_f = sigma_p0 * exp(-f * alpha - phi * s)
    return sigma_f


@calculation("Tension après recul d'ancrage", clause=LOSSES)
def after_set(sigma_f: Stress, sigma_a: Stress, f: float, alpha: float, phi: Amount, s: Length) -> Stress:
    sigma_g = min(sigma_f, sigma_a * exp(f * alpha + phi * s))
    return sigma_g


@calculation("Contrôle : recul correspondant à la perte", clause=LOSSES)
def set_check(sigma_moy: Stress, d: Length, E_p: Stress) -> Length:
    g_calc = sigma_moy * d / E_p
    return g_calc


@calculation("Perte par déformation instantanée du béton", clause=LOSSES)
def elastic_loss(E_p: Stress, Delta_sigma_b1: Stress, E_ij: Stress, Delta_sigma_b2: Stress, E_i28: Stress) -> Stress:
    Delta_sigma_e = E_p * (Delta_sigma_b1 / (2 * E_ij) + Delta_sigma_b2 / E_i28)
    return Delta_sigma_e


@calculation("Fraction du retrait acquise", clause=LOSSES, empirical={"t": "day", "r_m": "cm", "r": ""})
def evolution(t: Amount, r_m: Length) -> float:
    r = t / (t + 9 * r_m)
    return r


@calculation("Perte par retrait", clause=LOSSES)
def shrinkage_loss(E_p: Stress, epsilon_r: float, r: float) -> Stress:
    Delta_sigma_r = E_p * epsilon_r * (1 - r)
    return Delta_sigma_r


@calculation("Perte par fluage", clause=LOSSES)
def creep_loss(sigma_b: Stress, sigma_M: Stress, E_p: Stress, E_ij: Stress) -> Stress:
    Delta_sigma_fl = (sigma_b + sigma_M) * E_p / E_ij
    return Delta_sigma_fl


@calculation("Perte par relaxation", clause=LOSSES)
def relaxation_loss(rho_1000: float, sigma_pi: Stress, f_prg: Stress, mu_0: float) -> Stress:
    Delta_sigma_rho = 0.06 * rho_1000 * bounded(sigma_pi / f_prg - mu_0, 0) * sigma_pi
    return Delta_sigma_rho


@calculation("Perte différée totale", clause=LOSSES)
def deferred_loss(Delta_sigma_r: Stress, Delta_sigma_fl: Stress, Delta_sigma_rho: Stress) -> Stress:
    Delta_sigma_d = Delta_sigma_r + Delta_sigma_fl + 5 / 6 * Delta_sigma_rho
    return Delta_sigma_d


@calculation("Tension à une date", clause=LOSSES)
def tension_at_date(sigma_pi: Stress, r: float, Delta_sigma_d: Stress) -> Stress:
    sigma_pj = sigma_pi - r * Delta_sigma_d
    return sigma_pj


@calculation("Tension initiale avant les charges ultérieures", clause=LOSSES)
def before_later_loads(sigma_pi: Stress, E_p: Stress, Delta_sigma_b2: Stress, E_i: Stress) -> Stress:
    sigma_pi_0 = sigma_pi + E_p * Delta_sigma_b2 / E_i
    return sigma_pi_0


@calculation("Excès de la tension employée")
def overestimate(sigma_p: Stress, sigma_p_rec: Stress) -> Stress:
    Delta_sigma_exc = bounded(sigma_p - sigma_p_rec, 0 * u.MPa)
    return Delta_sigma_exc


@calculation("Écart admis : l'incertitude sur la tension à l'origine", clause=ACTIONS)
def tension_tolerance(sigma_p0: Stress) -> Stress:
    """The term of the characteristic tensions that does not depend on the losses."""
    Delta_sigma_adm = 0.02 * sigma_p0
    return Delta_sigma_adm


@calculation("Tension caractéristique maximale", clause=ACTIONS)
def upper_tension(sigma_p0: Stress, sigma_pm: Stress) -> Stress:
    sigma_p1 = 1.02 * sigma_p0 - 0.8 * (sigma_p0 - sigma_pm)
    return sigma_p1


@calculation("Tension caractéristique minimale", clause=ACTIONS)
def lower_tension(sigma_p0: Stress, sigma_pm: Stress) -> Stress:
    sigma_p2 = 0.98 * sigma_p0 - 1.2 * (sigma_p0 - sigma_pm)
    return sigma_p2


@calculation(
    "Ferraillage de peau", clause=BPEL.at("art. 6.1,31"), empirical={"l_p": "m", "B": "cm**2", "A_peau": "cm**2"}
)
def skin_steel(l_p: Length, B: Area) -> Area:
    A_peau = max(3 * l_p, B / 1000)
    return A_peau
