"""BPEL 83: shear in service and at failure. The guide is silent on slabs and on cracked webs: these follow BPEL 91."""

from notes_engine.codes.standards import BPEL, BPEL_91, BPEL_GUIDE
from notes_engine.derivation.bounds import bounded
from notes_engine.derivation.calculation import calculation
from notes_engine.functions import atan, sin, sqrt, tan
from notes_engine.quantities.kinds import Amount, Area, Force, Length, Stress
from notes_engine.quantities.registry import u

SHEAR = BPEL_GUIDE.at("chapitre 4")
STIRRUPS = BPEL.at("art. 7.3,22")
STRUTS = BPEL.at("art. 7.3,3")
SLABS = BPEL_91.at("art. 9.6")
IN_TENSION = BPEL_91.at("art. 7.2")


@calculation("Épaisseur nette des âmes", clause=SHEAR)
def net_width(b_0: Length, k: float, n_g: float, phi: Length) -> Length:
    b_n = b_0 - k * n_g * phi
    return b_n


@calculation("Contrainte de cisaillement", clause=SHEAR)
def shear_stress(V: Force, z: Length, b_n: Length) -> Stress:
    tau = abs(V) / (z * b_n)
    return tau


@calculation("Compression")
def mean_stress(N: Force, B_n: Area) -> Stress:
    sigma_x = N / B_n
    return sigma_x


@calculation("Contrainte normale rare la plus défavorable")
def stress_at_level(sigma_inf: Stress, sigma_sup: Stress, z: Length, z_inf: Length, z_sup: Length) -> Stress:
    sigma_x = sigma_inf + (sigma_sup - sigma_inf) * (z - z_inf) / (z_sup - z_inf)
    return sigma_x


@calculation("Contrainte normale corrigée de l'écart sur l'effort normal")
def shifted_stress(sigma_x0: Stress, N: Force, P: Force, B_n: Area) -> Stress:
    sigma_x = sigma_x0 + (N - P) / B_n
    return sigma_x


@calculation("Compression transversale", clause=SHEAR)
def transverse_stress(F_t: Force, b_n: Length, s_prime_t: Length) -> Stress:
    sigma_t = F_t / (b_n * s_prime_t)
    return sigma_t


@calculation("Cisaillement admissible", clause=SHEAR)
def admissible(f_cj: Stress, f_tj: Stress, sigma_x: Stress, sigma_t: Stress) -> Stress:
    sigma_m = sigma_x + sigma_t  # Somme des contraintes normales
    q_1 = (0.4 * f_tj * (f_tj + sigma_m)).to("MPa**2")  # Borne du critère de traction
    q_2 = (2 * f_tj / f_cj * (0.6 * f_cj - sigma_m) * (f_tj + sigma_m)).to("MPa**2")  # Borne du critère de compression
    q = bounded(sigma_x * sigma_t + min(q_1, q_2), 0 * u.MPa**2).to("MPa**2")  # Carré du cisaillement admissible
    tau_lim = sqrt(q)  # Cisaillement admissible
    return tau_lim


@calculation("Cisaillement admissible", clause=SHEAR)
def admissible_without_squeeze(f_cj: Stress, f_tj: Stress, sigma_x: Stress) -> Stress:
    """`admissible` where no active stirrup compresses the concrete across the beam."""
    q_1 = (0.4 * f_tj * (f_tj + sigma_x)).to("MPa**2")  # Borne du critère de traction
    q_2 = (2 * f_tj / f_cj * (0.6 * f_cj - sigma_x) * (f_tj + sigma_x)).to("MPa**2")  # Borne du critère de compression
    q = bounded(min(q_1, q_2), 0 * u.MPa**2).to("MPa**2")  # Carré du cisaillement admissible
    tau_lim = sqrt(q)  # Cisaillement admissible
    return tau_lim


@calculation("Cisaillement admissible du béton tendu", clause=IN_TENSION)
def admissible_in_tension(f_tj: Stress, sigma_t: Stress) -> Stress:
    q = (0.4 * f_tj * (f_tj + 2 * sigma_t / 3)).to("MPa**2")  # Carré du cisaillement admissible
    tau_lim = sqrt(q)  # Cisaillement admissible
    return tau_lim


@calculation("Cisaillement qu'admettait l'instruction IP1", clause=SHEAR)
def former_admissible(f_cj: Stress, f_tj: Stress, sigma_x: Stress, sigma_t: Stress) -> Stress:
    q_IP1 = (  # Borne du critère de l'instruction IP1
        f_tj / f_cj * (0.42 * f_cj - sigma_x - sigma_t) * (0.42 * f_tj + sigma_x + sigma_t)
    ).to("MPa**2")
    tau_IP1 = sqrt(bounded(sigma_x * sigma_t + q_IP1, 0 * u.MPa**2))
    return tau_IP1


@calculation("Cisaillement qu'admettait l'instruction IP1", clause=SHEAR)
def former_admissible_without_squeeze(f_cj: Stress, f_tj: Stress, sigma_x: Stress) -> Stress:
    q_IP1 = (  # Borne du critère de l'instruction IP1
        f_tj / f_cj * (0.42 * f_cj - sigma_x) * (0.42 * f_tj + sigma_x)
    ).to("MPa**2")
    tau_IP1 = sqrt(bounded(q_IP1, 0 * u.MPa**2))
    return tau_IP1


@calculation("Surépaisseur nécessaire de chaque âme", clause=SHEAR)
def thickening(b_n: Length, n_a: float, tau: Stress, tau_lim: Stress) -> Length:
    e = (b_n / n_a * (tau / tau_lim - 1)).to("cm")
    return e


@calculation("Épaisseur des âmes épaissies")
def thickened(b: Length, n_a: float, e: Length) -> Length:
    b_prime = b + n_a * e
    return b_prime


@calculation("Inclinaison des bielles", clause=SHEAR)
def strut_angle(tau_u: Stress, sigma_xu: Stress, sigma_tu: Stress) -> Amount:
    beta_0 = 45 * u.deg - 0.5 * atan((sigma_xu - sigma_tu) / (2 * tau_u))  # Direction de la compression principale
    beta_u = max(beta_0, 30 * u.deg)  # Inclinaison des bielles
    return beta_u


@calculation("Effort ultime des étriers actifs", clause=SHEAR)
def active_stirrups(A_pt: Area, f_peg: Stress, gamma: float, s_prime_t: Length) -> Amount:
    n_p = A_pt * f_peg / (gamma * s_prime_t)
    return n_p


@calculation("Part du béton", clause=STIRRUPS)
def concrete_share(f_tj: Stress) -> Stress:
    tau_b = f_tj / 3
    return tau_b


@calculation("Armatures transversales nécessaires", clause=STIRRUPS)
def stirrups(
    b_n: Length, tau_u: Stress, concrete: list[Stress], beta_u: Amount, active: list[Amount], f_su: Stress
) -> Amount:
    a_t = bounded((b_n * (tau_u - sum(concrete)) * tan(beta_u) - sum(active)) / f_su, 0 * u.cm**2 / u.m).to("cm**2/m")
    return a_t


@calculation("Armatures transversales minimales", clause=STIRRUPS)
def least_stirrups(b_n: Length, f_su: Stress) -> Amount:
    a_t_min = (0.6 * u.MPa * b_n / f_su).to("cm**2/m")
    return a_t_min


@calculation("Armatures transversales en place")
def stirrups_placed(A_t: Area, s_t: Length) -> Amount:
    a_t_disp = (A_t / s_t).to("cm**2/m")
    return a_t_disp


@calculation("Espacement maximal", clause=STIRRUPS)
def greatest_spacing(h: Length, b_0: Length, n_a: float) -> Length:
    s_t_max = min(0.8 * h, 3 * b_0 / n_a, 1 * u.m)
    return s_t_max


@calculation("Cisaillement admis par les bielles", clause=STRUTS)
def strut_limit(f_cj: Stress, beta_u: Amount) -> Stress:
    tau_u_lim = 0.85 * f_cj / (3 * 1.5) * sin(2 * beta_u)
    return tau_u_lim


@calculation("Cisaillement admis sans armatures transversales", clause=SLABS)
def slab_limit(f_cj: Stress) -> Stress:
    tau_dalle = 0.09 * f_cj / 1.5
    return tau_dalle


@calculation("Part du béton", clause=SLABS)
def slab_concrete_share(f_tj: Stress) -> Stress:
    tau_b = f_tj / 2
    return tau_b


@calculation("Armatures transversales minimales", clause=SLABS)
def least_slab_stirrups(b_n: Length, f_su: Stress) -> Amount:
    a_t_min = (0.1 * u.MPa * b_n / f_su).to("cm**2/m")
    return a_t_min
