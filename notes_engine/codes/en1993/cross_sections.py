"""The resistance of steel cross-sections: EN 1993-1-1 § 6.2. Compression is positive."""

from notes_engine.codes.standards import EN_1993_1_1
from notes_engine.derivation.bounds import bounded
from notes_engine.derivation.calculation import calculation
from notes_engine.functions import sqrt
from notes_engine.quantities.kinds import Amount, Area, Force, Inertia, Length, Modulus, Moment, Stress

GENERAL, NET, TENSION = EN_1993_1_1.at("6.2.1"), EN_1993_1_1.at("6.2.2.2"), EN_1993_1_1.at("6.2.3")
COMPRESSION, BENDING, SHEAR = EN_1993_1_1.at("6.2.4"), EN_1993_1_1.at("6.2.5"), EN_1993_1_1.at("6.2.6")
WITH_SHEAR, PLASTIC, ELASTIC = EN_1993_1_1.at("6.2.8"), EN_1993_1_1.at("6.2.9.1"), EN_1993_1_1.at("6.2.9.2")
EFFECTIVE, WITH_BOTH = EN_1993_1_1.at("6.2.9.3"), EN_1993_1_1.at("6.2.10")


@calculation("Limite d'élasticité de calcul", clause=GENERAL)
def design_strength(f_y: Stress, gamma_M0: float) -> Stress:
    f_yd = f_y / gamma_M0
    return f_yd


@calculation("Résistance plastique à l'effort normal", clause=TENSION)
def axial_resistance(A: Area, f_yd: Stress) -> Force:
    N_pl_Rd = A * f_yd
    return N_pl_Rd


@calculation("Résistance à la compression de la section efficace", clause=COMPRESSION)
def effective_axial_resistance(A_eff: Area, f_yd: Stress) -> Force:
    N_c_Rd = A_eff * f_yd
    return N_c_Rd


@calculation("Aire déduite sur la ligne de rupture", clause=NET)
def hole_deduction(t: Length, n: float, d_0: Length, staggers: list[Length], pitches: list[Length]) -> Area:
    Delta_A = t * (n * d_0 - sum(s**2 / (4 * p) for s, p in zip(staggers, pitches, strict=True)))
    return Delta_A


@calculation("Résistance ultime de calcul", clause=TENSION)
def ultimate_strength(f_u: Stress, gamma_M2: float) -> Stress:
    f_ud = 0.9 * f_u / gamma_M2
    return f_ud


@calculation(clause=TENSION)
def tension_resistance(N_pl_Rd: Force, A_net: Area, f_ud: Stress) -> Force:
    N_u_Rd = A_net * f_ud  # Résistance ultime de la section nette
    N_t_Rd = min(N_pl_Rd, N_u_Rd)  # Résistance à la traction de la section percée
    return N_t_Rd


@calculation("Aire de cisaillement nette", clause=NET)
def net_shear_area(A_v: Area, deductions: list[Area], eta: float | None) -> Area:
    """`eta` is given where it has enlarged `A_v`, so that a hole takes its full share."""
    if eta is None:  # L'aire de cisaillement est celle des parois
        A_v_net = A_v - sum(deductions)
    else:  # L'aire de cisaillement est celle de l'âme, majorée
        A_v_net = A_v - eta * sum(deductions)
    return A_v_net


@calculation("Rupture de la section nette par cisaillement, par analogie avec la traction", clause=TENSION)
def net_shear(A_v_net: Area, f_ud: Stress) -> Force:
    V_u_Rd = A_v_net * f_ud / sqrt(3)
    return V_u_Rd


@calculation("Plus faible des résistances à l'effort tranchant", clause=WITH_SHEAR)
def least_shear_resistance(V_pl_Rd: Force, V_other_Rd: Force) -> Force:
    V_Rd = min(V_pl_Rd, V_other_Rd)
    return V_Rd


@calculation("Condition de ductilité de la zone tendue", clause=BENDING)
def ductility(A_t: Area, deductions: list[Area], f_ud: Stress, f_yd: Stress) -> float:
    k = (A_t - sum(deductions)) * f_ud / (A_t * f_yd)
    return k


@calculation("Moment résistant", clause=BENDING)
def bending_resistance(W: Modulus, f_yd: Stress) -> Moment:
    M_c_Rd = W * f_yd
    return M_c_Rd


@calculation("Module élastique de la fibre la plus éloignée", clause=BENDING)
def elastic_modulus(I: Inertia, v: Length) -> Modulus:
    W_el = I / v
    return W_el


@calculation("Résistance plastique à l'effort tranchant", clause=SHEAR)
def plastic_shear(A_v: Area, f_yd: Stress) -> Force:
    V_pl_Rd = A_v * f_yd / sqrt(3)
    return V_pl_Rd


@calculation("Contrainte de cisaillement résistante", clause=SHEAR)
def shear_strength(f_yd: Stress) -> Stress:
    tau_Rd = f_yd / sqrt(3)
    return tau_Rd


@calculation("Contrainte de cisaillement", clause=SHEAR)
def shear_stress(forces: list[Force], flows: list[Area], inertias: list[Inertia]) -> Stress:
    """`flows` are the ratios S / t."""
    tau_Ed = sum(abs(V) * s / I for V, s, I in zip(forces, flows, inertias, strict=True))
    return tau_Ed


@calculation("Cisaillement moyen de l'âme, pour comparaison", clause=SHEAR)
def mean_shear_stress(V: Force, h_w: Length, t_w: Length) -> Stress:
    tau_moy = abs(V) / (h_w * t_w)
    return tau_moy


@calculation("Contrainte normale", clause=ELASTIC)
def normal_stress(
    axial: list[Force], A: Area, moments: list[Moment], arms: list[Length], inertias: list[Inertia]
) -> Stress:
    sigma_Ed = sum(N / A for N in axial) + sum(M * v / I for M, v, I in zip(moments, arms, inertias, strict=True))
    return sigma_Ed


@calculation("Contrainte équivalente de von Mises", clause=GENERAL)
def von_mises(sigma: Stress, tau: Stress) -> Stress:
    sigma_eq = sqrt(sigma**2 + 3 * tau**2)
    return sigma_eq


@calculation("Réduction due à l'effort tranchant", clause=WITH_SHEAR)
def shear_reduction(V_Ed: Force, V_Rd: Force) -> float:
    if abs(V_Ed) <= 0.5 * V_Rd:  # L'effort tranchant ne réduit pas les autres résistances
        rho = 0.0
    else:  # L'effort tranchant réduit la limite d'élasticité de l'aire cisaillée
        rho = bounded((2 * abs(V_Ed) / V_Rd - 1) ** 2, None, 1)
    return rho


@calculation(clause=WITH_SHEAR)
def web_modulus(h_w: Length, t_w: Length) -> Modulus:
    A_w = h_w * t_w  # Aire de l'âme
    W_w = A_w**2 / (4 * t_w)  # Module plastique de l'âme
    return W_w


@calculation("Grandeur réduite par l'effort tranchant", clause=WITH_SHEAR)
def reduced_by_shear(whole: Amount, rhos: list[float], parts: list[Amount]) -> Amount:
    X_V = bounded(whole - sum(rho * part for rho, part in zip(rhos, parts, strict=True)), 0)
    return X_V


@calculation("Effort normal relatif", clause=PLASTIC)
def axial_ratio(N_Ed: Force, N_Rd: Force) -> float:
    n = abs(N_Ed) / N_Rd
    return n


@calculation("Part de l'aire hors des deux parois", clause=PLASTIC)
def web_share(A: Area, b: Length, t: Length) -> float:
    a = min(bounded((A - 2 * b * t) / A, 0), 0.5)
    return a


@calculation("Résistance de l'âme à l'effort normal", clause=PLASTIC)
def web_axial_resistance(h_w: Length, t_w: Length, f_yd: Stress) -> Force:
    N_w_Rd = h_w * t_w * f_yd
    return N_w_Rd


@calculation(clause=PLASTIC)
def reduces_major_moment(n: float, N_Ed: Force, N_w_Rd: Force) -> bool:
    """For an I section whose web is not weakened by shear."""
    if n <= 0.25 and abs(N_Ed) <= 0.5 * N_w_Rd:  # L'effort normal ne réduit pas le moment résistant d'axe y  # noqa: SIM103
        return False
    else:  # L'effort normal réduit le moment résistant d'axe y
        return True


@calculation("Moment résistant réduit par l'effort normal", clause=PLASTIC)
def major_with_axial(M_Rd: Moment, n: float, a: float) -> Moment:
    M_N_Rd = M_Rd * min((1 - n) / (1 - 0.5 * a), 1)
    return M_N_Rd


@calculation(clause=PLASTIC)
def reduces_minor_moment(n: float, a: float) -> bool:
    if n <= a:  # L'effort normal ne réduit pas le moment résistant d'axe z  # noqa: SIM103
        return False
    else:  # L'effort normal mobilise une part des semelles
        return True


@calculation("Moment résistant réduit par l'effort normal", clause=PLASTIC)
def minor_with_axial(M_Rd: Moment, n: float, a: float) -> Moment:
    M_N_Rd = M_Rd * (1 - ((n - a) / (1 - a)) ** 2)
    return M_N_Rd


@calculation("Moment résistant réduit par l'effort normal", clause=PLASTIC)
def round_with_axial(M_Rd: Moment, n: float) -> Moment:
    M_N_Rd = M_Rd * (1 - n**1.7)
    return M_N_Rd


@calculation("Moment résistant réduit par l'effort normal", clause=PLASTIC)
def solid_with_axial(M_Rd: Moment, n: float) -> Moment:
    M_N_Rd = M_Rd * (1 - n**2)
    return M_N_Rd


@calculation(clause=PLASTIC)
def i_exponents(n: float) -> tuple[float, float]:
    alpha = 2  # Exposant du moment d'axe y
    beta = max(5 * n, 1)  # Exposant du moment d'axe z
    return alpha, beta


@calculation("Exposant d'un tube rectangulaire", clause=PLASTIC)
def tube_exponent(n: float) -> float:
    if n < 0.9:  # Le dénominateur reste positif
        alpha = min(1.66 / (1 - 1.13 * n**2), 6)
    else:  # L'exposant est à son plafond
        alpha = 6
    return alpha


@calculation("Critère de flexion déviée", clause=PLASTIC)
def biaxial(M_y: Moment, M_y_Rd: Moment, M_z: Moment, M_z_Rd: Moment, alpha: float, beta: float) -> float:
    eta_yz = (abs(M_y) / M_y_Rd) ** alpha + (abs(M_z) / M_z_Rd) ** beta
    return eta_yz


@calculation("Somme des taux de travail", clause=GENERAL)
def linear_sum(demands: list[Amount], resistances: list[Amount]) -> float:
    eta_1 = sum(abs(E) / R for E, R in zip(demands, resistances, strict=True))
    return eta_1


@calculation("Moment augmenté par le décalage du centre de gravité", clause=EFFECTIVE)
def shifted_moment(moments: list[Moment], N_Ed: Force, e_N: Length) -> Moment:
    M_y_tot = sum(moments) - N_Ed * e_N
    return M_y_tot


@calculation("Taux de travail avec la limite d'élasticité réduite", clause=WITH_SHEAR)
def with_reduced_strength(eta_1: float, rhos: list[float]) -> float:
    """η₁ ≤ 1 − ρ, written so as not to divide by zero."""
    eta_V = eta_1 + sum(rhos)
    return eta_V


@calculation("Résultante")
def resultant(first: Amount, second: Amount) -> Amount:
    R = sqrt(first**2 + second**2)
    return R
