"""BPEL 83, annex 4: the diffusion of prestress behind the anchors."""

from notes_engine.codes.standards import BPEL_GUIDE
from notes_engine.derivation.bounds import bounded
from notes_engine.derivation.calculation import calculation
from notes_engine.quantities.kinds import Area, Force, Inertia, Length, Modulus, Stress
from notes_engine.quantities.registry import u

DIFFUSION = BPEL_GUIDE.at("chapitre 5")


@calculation("Contrainte admise", clause=DIFFUSION)
def two_thirds(f: Stress) -> Stress:
    sigma_s_lim = 2 / 3 * f
    return sigma_s_lim


@calculation("Prisme symétrique", clause=DIFFUSION)
def prism(F: Force, a: Length, d: Length, e: Length) -> tuple[Stress, Stress, Force]:
    sigma_xm = F / (e * d)  # Compression moyenne
    sigma_te = 0.5 * (1 - a / d) * sigma_xm  # Contrainte d'éclatement
    R = 0.25 * (1 - a / d) * F  # Résultante d'éclatement
    return sigma_te, sigma_xm, R


@calculation("Aciers d'éclatement", clause=DIFFUSION)
def prism_steel(resultants: list[Force], k: float, sigma_s_lim: Stress) -> Area:
    A_ej = (sum(resultants) / (k * sigma_s_lim)).to("cm**2")
    return A_ej


@calculation("Aciers d'éclatement d'une file intérieure", clause=DIFFUSION)
def inner_file_steel(outer: list[Force], inner: list[Force], sigma_s_lim: Stress) -> Area:
    A_ej_int = ((sum(outer) + sum(inner) / 1.5) / sigma_s_lim).to("cm**2")
    return A_ej_int


@calculation("Aciers d'éclatement", clause=DIFFUSION)
def local_steel(F_max: Force, areas: list[Area], sigma_s_lim: Stress) -> tuple[Area, Area]:
    A_s = (0.04 * F_max / sigma_s_lim).to("cm**2")  # Aciers de surface
    A_e = max(max(areas), 0.15 * F_max / sigma_s_lim).to("cm**2")  # Aciers d'éclatement
    return A_s, A_e


@calculation("Cisaillement global", clause=DIFFUSION)
def diffusion_shear(
    V_x: Force, e: Length, l_r: Length, V: Force, S: Modulus, I: Inertia, b_n: Length
) -> tuple[Stress, Stress]:
    tau_d = 2 * V_x / (e * l_r)  # Cisaillement de diffusion pure
    tau = V * S / (I * b_n)  # Cisaillement selon la théorie des poutres
    tau_g = abs(tau_d + tau)  # Cisaillement global
    return tau_d, tau_g


@calculation("Aciers de couture", clause=DIFFUSION)
def stitching(V_x: Force, tau_d: Stress, f_tj: Stress, N_tc: Force, sigma_s_lim: Stress) -> Area:
    k_e = 1 - (f_tj / (3 * tau_d)) ** 2  # Terme d'écrêtement
    V_xe = abs(V_x) * bounded(k_e, 0)  # Effort tranchant écrêté
    A_c = bounded((V_xe - N_tc) / sigma_s_lim, 0 * u.cm**2).to("cm**2")  # Aciers de couture
    return A_c


@calculation("Aciers complémentaires", clause=DIFFUSION)
def additional(A_c: Area, A_s: Area, A_e: Area) -> Area:
    A_compl = bounded(A_c - A_s - A_e, 0 * u.cm**2).to("cm**2")
    return A_compl


@calculation("Aciers d'entraînement", clause=DIFFUSION)
def tie_back(F: Force, Omega: Area, sigma_b: Stress, sigma_s_lim: Stress) -> Area:
    A_l = bounded((0.5 * F - Omega * sigma_b) / sigma_s_lim, 0 * u.cm**2).to("cm**2")
    return A_l


@calculation("Contrainte admise", clause=DIFFUSION)
def share_of(k: float, f: Stress) -> Stress:
    sigma_lim = k * f
    return sigma_lim
