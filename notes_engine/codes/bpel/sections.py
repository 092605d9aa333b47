"""BPEL 83: normal stresses in service and at failure. Levels z run up from the soffit."""

from typing import NamedTuple

from notes_engine.codes.standards import BPEL, BPEL_GUIDE
from notes_engine.derivation.bounds import bounded
from notes_engine.derivation.calculation import calculation
from notes_engine.functions import cot, pi
from notes_engine.mechanics.layers import Elastic
from notes_engine.quantities.kinds import Amount, Area, Force, Inertia, Length, Modulus, Moment, Stress
from notes_engine.quantities.registry import u

STRESSES = BPEL_GUIDE.at("chapitre 3")
CLASS_III = BPEL.at("art. 6.1,24")
MINIMUM = BPEL.at("art. 6.1,32")
SHIFT = BPEL.at("art. 6.3,33")
CRACKED_RATIO = 15
"""The modular ratio of the cracked section, which its formulas print as a number."""
BAR_MODULUS = 200_000 * u.MPa
FREQUENT_BAR_LIMIT = 60 * u.MPa


class Steel(NamedTuple):
    A: Area
    z: Length


@calculation("Aire des conduits")
def duct_area(n: float, phi: Length) -> Area:
    A_c = n * pi * phi**2 / 4
    return A_c


@calculation(clause=STRESSES)
def net_section(gross: Elastic, ducts: list[Steel]) -> Elastic:
    B = gross.A - sum(c.A for c in ducts)  # Aire nette
    z_G = (gross.A * gross.z_G - sum(c.A * c.z for c in ducts)) / B  # Cote du centre de gravité net
    I = gross.I + gross.A * (gross.z_G - z_G) ** 2 - sum(c.A * (c.z - z_G) ** 2 for c in ducts)  # Inertie nette
    return Elastic(B, z_G, I)


@calculation(clause=STRESSES)
def homogenised_section(net: Elastic, steel: list[Steel]) -> Elastic:
    B = net.A + sum(5 * s.A for s in steel)  # Aire homogénéisée
    z_G = (net.A * net.z_G + sum(5 * s.A * s.z for s in steel)) / B  # Cote du centre de gravité homogénéisé
    I = net.I + net.A * (net.z_G - z_G) ** 2 + sum(5 * s.A * (s.z - z_G) ** 2 for s in steel)  # Inertie homogénéisée
    return Elastic(B, z_G, I)


@calculation("Module de flexion algébrique")
def section_modulus(section: Elastic, z: Length) -> Modulus:
    W = section.I / (z - section.z_G)
    return W


@calculation("Force de précontrainte")
def prestress_force(cables: list[Steel], tensions: list[Stress]) -> Force:
    P = sum(c.A * s for c, s in zip(cables, tensions, strict=True))
    return P


@calculation("Moment isostatique sur la section nette")
def prestress_moment(cables: list[Steel], tensions: list[Stress], z_G: Length) -> Moment:
    M_P = sum(c.A * s * (c.z - z_G) for c, s in zip(cables, tensions, strict=True))
    return M_P


@calculation("Moment isostatique sur la section brute")
def moment_on_gross_section(M_P: Moment, P: Force, z_G_n: Length, z_G: Length) -> Moment:
    M_P_mb = M_P + P * (z_G_n - z_G)
    return M_P_mb


@calculation()
def later_forces(P: Force, M: Moment, P_0: Force, M_0: Moment, z_G0: Length, z_G: Length) -> tuple[Force, Moment]:
    Delta_P = P - P_0  # Précontrainte ajoutée depuis le coulage du hourdis
    Delta_M = M - M_0 - P_0 * (z_G0 - z_G)  # Moment ajouté depuis le coulage du hourdis
    return Delta_P, Delta_M


@calculation("Contrainte normale")
def normal_stress(
    z: Length, forces: list[Force], areas: list[Area], moments: list[Moment], sections: list[Elastic]
) -> Stress:
    sigma = sum(N / B for N, B in zip(forces, areas, strict=True)) + sum(
        M * (z - s.z_G) / s.I for M, s in zip(moments, sections, strict=True)
    )
    return sigma


@calculation("Contrainte normale")
def fibre_stress(forces: list[Force], areas: list[Area], moments: list[Moment], moduli: list[Modulus]) -> Stress:
    sigma = sum(N / B for N, B in zip(forces, areas, strict=True)) + sum(
        M / W for M, W in zip(moments, moduli, strict=True)
    )
    return sigma


@calculation("Armatures en place")
def placed_steel(areas: list[Area]) -> Area:
    A_s_disp = sum(areas).to("cm**2")
    return A_s_disp


@calculation("Contrainte admise", clause=STRESSES)
def share_of(k: float, f: Stress) -> Stress:
    sigma_lim = k * f
    return sigma_lim


@calculation("Compression admise sous la seule précontrainte probable", clause=STRESSES)
def probable_compression(k: float, f: Stress) -> Stress:
    sigma_c_lim = 0.9 * k * f
    return sigma_c_lim


@calculation("Traction")
def tension_part(sigma: Stress) -> Stress:
    sigma_t = bounded(-sigma, 0 * u.MPa)
    return sigma_t


@calculation(clause=STRESSES)
def decompression(P: Force, B: Area, sigma: Stress) -> tuple[Stress, Stress]:
    sigma_moy = P / B  # Compression moyenne
    if sigma >= 0 * u.MPa:  # Signe de la plus faible contrainte
        sigma_dec = bounded(sigma_moy - sigma, 0 * u.MPa)  # Décompression due à la flexion
    else:  # Signe de la plus faible contrainte
        sigma_dec = sigma_moy - sigma  # Décompression due à la flexion
    return sigma_dec, sigma_moy


@calculation("Ferraillage minimal", clause=MINIMUM)
def minimum_steel(B_t: Area, N_Bt: Force, f_e: Stress, f_tj: Stress, sigma_Bt: Stress) -> Area:
    A_s_min = (B_t / 1000 + N_Bt / f_e * f_tj / abs(sigma_Bt)).to("cm**2")
    return A_s_min


@calculation("Surtension au retour à zéro du béton", clause=STRESSES)
def return_to_zero(sigma_bp: Stress) -> Stress:
    Delta_prime_sigma_p = 5 * sigma_bp
    return Delta_prime_sigma_p


@calculation("Force fictive dans le hourdis", clause=STRESSES)
def slab_force(b_h: Length, e_h: Length, z_h: Length, P_0: Force, M_0: Moment, beam: Elastic) -> tuple[Force, Moment]:
    R_f = b_h * e_h * (P_0 / beam.A + M_0 * (z_h - beam.z_G) / beam.I)  # Force fictive dans le hourdis
    M_f = R_f * z_h + M_0 * b_h * e_h**3 / (12 * beam.I)  # Moment de la force fictive par rapport à l'intrados
    return R_f, M_f


@calculation("Effort normal en section fissurée", clause=STRESSES)
def resultant(P: Force, cables: list[Steel], gains: list[Stress], forces: list[Force]) -> Force:
    N = P + sum(c.A * g for c, g in zip(cables, gains, strict=True)) + sum(forces)
    return N


@calculation("Cote de la résultante en section fissurée", clause=STRESSES)
def resultant_level(
    P: Force, z_G: Length, moments: list[Moment], cables: list[Steel], gains: list[Stress], N: Force
) -> Length:
    z_N = (P * z_G + sum(moments) + sum(c.A * g * c.z for c, g in zip(cables, gains, strict=True))) / N
    return z_N


@calculation()
def cracked_steel(areas: list[Area], depths: list[Length]) -> tuple[Area, Modulus, Inertia]:
    B_a = sum(areas)  # Aire des aciers
    S_a = sum(A * d for A, d in zip(areas, depths, strict=True))  # Moment statique des aciers
    J_a = sum(A * d**2 for A, d in zip(areas, depths, strict=True))  # Moment quadratique des aciers
    return B_a, S_a, J_a


@calculation("Section fissurée homogénéisée", clause=STRESSES)
def with_steel(concrete: Amount, steel: list[Amount]) -> Amount:
    """An area or one of its moments. `steel` holds that of all the layers, if there are any."""
    B_bar = concrete + sum(15 * x for x in steel)
    return B_bar


@calculation(clause=STRESSES)
def cracked_equilibrium(
    N: Force, y: Length, B_bar: Area, S_bar: Modulus, J_bar: Inertia
) -> tuple[Length, Amount, Stress]:
    delta_calc = (y * S_bar - J_bar) / (y * B_bar - S_bar)  # Profondeur retrouvée de $N$
    K = (N / (y * B_bar - S_bar)).to("MPa/m")  # Pente du diagramme
    sigma_b = K * y  # Compression du béton
    return delta_calc, K, sigma_b


@calculation("Compression du hourdis, section fissurée", clause=STRESSES)
def cracked_slab_stress(K: Amount, y: Length, h: Length, z: Length, P_0: Force, M_0: Moment, beam: Elastic) -> Stress:
    sigma_h = K * (y - h + z) - P_0 / beam.A - M_0 * (z - beam.z_G) / beam.I
    return sigma_h


@calculation("Compression de la poutre sous le hourdis, section fissurée", clause=STRESSES)
def cracked_beam_stress(K: Amount, y: Length, h: Length, z: Length) -> Stress:
    sigma_bs = K * (y - h + z)
    return sigma_bs


@calculation("Traction de l'acier", clause=STRESSES)
def steel_stress(K: Amount, d: Length, y: Length, earlier: list[Stress]) -> Stress:
    sigma_s = bounded(15 * K * (d - y) + sum(earlier), 0 * u.MPa)
    return sigma_s


@calculation("Traction admise des armatures passives", clause=CLASS_III)
def bar_limit(f_e: Stress, eta: float) -> Stress:
    sigma_s_lim = min(2 / 3 * f_e, 150 * u.MPa * eta)
    return sigma_s_lim


@calculation("Prédimensionnement des armatures", clause=STRESSES)
def preliminary_steel(N: Force, d: Length, delta: Length, sigma: Stress, bonded: list[Area]) -> tuple[Area, Area]:
    A_t = (N * ((d - delta) / (0.9 * d) - 1) / sigma).to("cm**2")  # Aciers de toute nature nécessaires
    A_s_pre = bounded(A_t - sum(bonded), 0 * u.cm**2).to("cm**2")  # Armatures passives à prévoir
    return A_t, A_s_pre


@calculation("Contrainte de calcul du béton", clause=STRESSES)
def ultimate_strength(f_cj: Stress) -> Stress:
    f_bu = 0.85 * f_cj / 1.5
    return f_bu


@calculation("Contrainte de calcul des armatures passives", clause=STRESSES)
def plateau(f_e: Stress) -> Stress:
    f_su = f_e / 1.15
    return f_su


@calculation("Courbure à la rupture")
def curvature(epsilon_b: float, y: Length) -> Amount:
    chi = epsilon_b / y
    return chi


@calculation("Contrainte des armatures", clause=STRESSES)
def bar_stress(E_s: Stress, chi: Amount, d: Length, y: Length, f_su: Stress) -> Stress:
    sigma_s = bounded(min(E_s * chi * (d - y), f_su), -f_su)
    return sigma_s


@calculation("Surtension des câbles", clause=STRESSES)
def overstress(
    Delta_prime_sigma_p: Stress, E_p: Stress, chi: Amount, d: Length, y: Length, f_pu: Stress, sigma_pm: Stress
) -> Stress:
    Delta_sigma_p = min(Delta_prime_sigma_p + E_p * chi * (d - y), f_pu - sigma_pm)
    return Delta_sigma_p


@calculation("Contrôle : effort normal équilibré", clause=STRESSES)
def limit_force(N_B: Force, steel: list[Steel], stresses: list[Stress]) -> Force:
    N_lim = N_B - sum(s.A * f for s, f in zip(steel, stresses, strict=True))
    return N_lim


@calculation("Moment résistant", clause=STRESSES)
def limit_moment(
    N_B: Force, z_B: Length, N_lim: Force, z_G: Length, steel: list[Steel], stresses: list[Stress]
) -> Moment:
    """About the centroid, from the moments about the soffit."""
    M_lim = N_B * z_B - N_lim * z_G - sum(s.A * f * s.z for s, f in zip(steel, stresses, strict=True))
    return M_lim


@calculation("Moment dans le sens étudié")
def moment_part(M: Moment) -> Moment:
    M_Ed = max(M, 0 * u.MN * u.m)
    return M_Ed


@calculation("Longueur de décalage", clause=SHIFT)
def shift_length(h: Length, beta: Amount) -> Length:
    l_d = 0.8 * h * cot(beta)
    return l_d


@calculation("Compression apportée par un câble", clause=STRESSES)
def cable_effect(P: Force, areas: list[Area], arms: list[Length], z: Length, section: Elastic) -> Stress:
    c = P * (sum(1 / B for B in areas) + sum(arms) * (z - section.z_G) / section.I)
    return c


@calculation("Câbles à ajouter", clause=STRESSES)
def cables_to_add(sigma: Stress, effects: list[Stress], counts: list[float], c: Stress) -> float:
    Delta_n = -(sigma + sum(k * n for k, n in zip(effects, counts, strict=True))) / c
    return Delta_n
