"""Concrete in shear: EN 1992-1-1 § 6.2. Compression is positive.

As in the standard, vertical links have formulas of their own beside those of inclined links.
"""

from notes_engine.codes.standards import EN_1992_1_1
from notes_engine.derivation.bounds import bounded
from notes_engine.derivation.calculation import calculation
from notes_engine.errors import OutOfScope
from notes_engine.functions import cos, cot, sin, sqrt
from notes_engine.quantities.kinds import Amount, Area, Force, Inertia, Length, Modulus, Stress

GENERAL, PLAIN, TRUSS, FLANGE = (EN_1992_1_1.at(f"6.2.{k}") for k in range(1, 5))
_STRESSES = {"f_ck": "MPa", "v_min": "MPa"}
_BEST, _REQUIRED = "Cotangente la plus favorable de l'angle des bielles", "Cadres nécessaires"
_LINKS, _STRUTS, _SHIFT = "Résistance des cadres", "Résistance des bielles", "Décalage de la courbe des moments"


@calculation("Effort tranchant de calcul", clause=GENERAL)
def design_shear(V: Force, forces: list[Force], slopes: list[Amount], resal: list[Force]) -> Force:
    V_Ed = V - sum(P * sin(alpha) for P, alpha in zip(forces, slopes, strict=True)) + sum(resal)
    return V_Ed


@calculation("Effort normal de calcul", clause=GENERAL)
def design_axial(axial: list[Force], forces: list[Force], slopes: list[Amount]) -> Force:
    N_Ed = sum(axial) + sum(P * cos(alpha) for P, alpha in zip(forces, slopes, strict=True))
    return N_Ed


@calculation("Effet Résal", clause=GENERAL)
def resal(N_s: Force, alpha_s: Amount, N_i: Force, alpha_i: Amount) -> Force:
    Delta_V = N_i * sin(alpha_i) - N_s * sin(alpha_s)
    return Delta_V


@calculation("Contrainte moyenne de compression", clause=PLAIN)
def mean_stress(N_Ed: Force, A_c: Area) -> Stress:
    sigma_cp = N_Ed / A_c
    return sigma_cp


@calculation("Largeur d'âme nominale", clause=TRUSS)
def nominal_width(b_w: Length, n: float, phi: Length, is_grouted_metal: bool, webs: float) -> Length:
    """`n` ducts lie side by side in `webs` webs, whose total width is `b_w`."""
    if not is_grouted_metal:  # Gaines non injectées, gaines en plastique ou armatures non adhérentes
        b_w_nom = b_w - 1.2 * n * phi
    elif phi > b_w / (8 * webs):  # Gaines métalliques injectées, de grand diamètre
        b_w_nom = b_w - 0.5 * n * phi
    else:  # Gaines métalliques injectées, de petit diamètre
        b_w_nom = b_w
    return b_w_nom


@calculation("Largeur d'âme retenue, au plus la plus petite épaisseur du contour", clause=TRUSS)
def least_width(b_w: Length, t_min: Length) -> Length:
    b_w_eff = min(b_w, t_min)
    return b_w_eff


@calculation("Largeur d'âme nominale à ce niveau", clause=TRUSS)
def width_at_level(t: Length, t_min: Length, b_w_nom: Length) -> Length:
    """Each level loses what the thinnest does. Beyond the chords, where `t` may be less, it loses the same share."""
    b = bounded(t - t_min + b_w_nom, t * b_w_nom / t_min)
    return b


@calculation("Coefficient d'échelle", clause=PLAIN, empirical={"d": "mm"})
def size_factor(d: Length) -> float:
    k = min(1 + sqrt(200 / d), 2)
    return k


@calculation("Pourcentage d'armatures longitudinales", clause=PLAIN)
def steel_ratio(A_sl: Area, b_w: Length, d: Length) -> float:
    rho_l = min(A_sl / (b_w * d), 0.02)
    return rho_l


@calculation("Cisaillement résistant du béton fissuré", clause=PLAIN, empirical={"f_ck": "MPa", "v_c": "MPa"})
def cracked_strength(C: float, gamma_C: float, k: float, rho_l: float, f_ck: Stress) -> Stress:
    v_c = C / gamma_C * k * (100 * rho_l * f_ck) ** (1 / 3)
    return v_c


@calculation("Cisaillement résistant minimal", clause=PLAIN, empirical=_STRESSES)
def recommended_minimum(k_v: float, k: float, f_ck: Stress) -> Stress:
    v_min = k_v * k**1.5 * sqrt(f_ck)
    return v_min


@calculation("Cisaillement résistant minimal", clause=PLAIN, empirical=_STRESSES)
def french_beam_minimum(k_v: float, gamma_C: float, k: float, f_ck: Stress) -> Stress:
    """Also that of a slab with no transverse redistribution."""
    v_min = k_v / gamma_C * k**1.5 * sqrt(f_ck)
    return v_min


@calculation(
    "Cisaillement résistant minimal d'un voile, ou d'une dalle avec redistribution", clause=PLAIN, empirical=_STRESSES
)
def french_plate_minimum(k_v: float, gamma_C: float, f_ck: Stress) -> Stress:
    v_min = k_v / gamma_C * sqrt(f_ck)
    return v_min


@calculation("Résistance sans armatures d'effort tranchant", clause=PLAIN)
def cracked_resistance(
    v_c: Stress, v_min: Stress, k_1: float, axial: list[Stress], f_cd: Stress, b_w: Length, d: Length
) -> Force:
    V_Rd_c = bounded(max(v_c, v_min) + sum(k_1 * min(sigma, 0.2 * f_cd) for sigma in axial), 0) * b_w * d
    return V_Rd_c


@calculation(clause=PLAIN)
def is_uncracked(sigma_sup: Stress, sigma_inf: Stress, f_ctd: Stress) -> bool:
    if min(sigma_sup, sigma_inf) > -f_ctd:  # La section n'est pas fissurée en flexion  # noqa: SIM103
        return True
    else:  # La section est fissurée en flexion
        return False


@calculation("Contrainte normale, la précontrainte n'étant transmise qu'en partie", clause=PLAIN)
def transmitted_stress(alpha_l: float, sigma_x: Stress, sigma_cp: Stress, pulls: list[Force], A_c: Area) -> Stress:
    """The moment is given whole, so its stress is reduced where it compresses and kept where it stretches."""
    sigma_l = alpha_l * sigma_x + (1 - alpha_l) * (min(sigma_x - sigma_cp, 0) + sum(N / A_c for N in pulls))
    return sigma_l


@calculation("Résistance sans armatures d'une section non fissurée, à ce niveau", clause=PLAIN)
def uncracked_resistance_at_level(I: Inertia, b: Length, S: Modulus, f_ctd: Stress, sigma: Stress) -> Force:
    V_Rd_c = I * b / S * sqrt(f_ctd**2 + sigma * f_ctd)
    return V_Rd_c


@calculation("Résistance sans armatures d'une section non fissurée", clause=PLAIN)
def least_uncracked_resistance(at_centroid: Force, at_level: Force) -> Force:
    V_Rd_c = min(at_centroid, at_level)
    return V_Rd_c


@calculation("Résistance sans armatures d'une section non fissurée, au centre de gravité", clause=PLAIN)
def uncracked_resistance(I: Inertia, b_w: Length, S: Modulus, f_ctd: Stress, alpha_l: float, sigma_cp: Stress) -> Force:
    V_Rd_c = I * b_w / S * sqrt(f_ctd**2 + alpha_l * sigma_cp * f_ctd)
    return V_Rd_c


@calculation("Réduction due à la fissuration", clause=PLAIN, empirical={"f_ck": "MPa"})
def strength_reduction(f_ck: Stress) -> float:
    nu_1 = 0.6 * (1 - f_ck / 250)
    return nu_1


@calculation("Résistance à l'écrasement sans armatures d'effort tranchant", clause=PLAIN)
def plain_crushing(b_w: Length, d: Length, nu: float, f_cd: Stress) -> Force:
    V_Rd_max = 0.5 * b_w * d * nu * f_cd
    return V_Rd_max


@calculation("Coefficient de l'état de la membrure comprimée", clause=TRUSS)
def compression_factor(sigma_cp: Stress, f_cd: Stress, is_prestressed: bool) -> float:
    if sigma_cp >= f_cd:  # La compression moyenne atteint la résistance du béton
        raise OutOfScope(
            "La compression moyenne atteint la résistance de calcul du béton : la section est trop petite."
        )
    elif not is_prestressed and sigma_cp <= 0.6 * f_cd:  # La structure n'est pas précontrainte
        alpha_cw = 1.0
    elif sigma_cp <= 0.25 * f_cd:  # La compression est faible
        alpha_cw = 1 + sigma_cp / f_cd
    elif sigma_cp <= 0.5 * f_cd:  # La compression est moyenne
        alpha_cw = 1.25
    else:  # La compression est forte
        alpha_cw = 2.5 * (1 - sigma_cp / f_cd)
    return alpha_cw


@calculation("Coefficient d'une section tendue, selon l'annexe française", clause=TRUSS)
def tension_factor(sigma_ct: Stress, f_ctm: Stress) -> float:
    if -sigma_ct < f_ctm:  # La traction moyenne ne fissure pas toute la section
        alpha_cw = 1 + sigma_ct / f_ctm
    else:  # La traction moyenne fissure toute la section
        raise OutOfScope("La traction moyenne atteint la résistance du béton en traction : ce cas n'est pas couvert.")
    return alpha_cw


@calculation("Borne de l'inclinaison des bielles en traction", clause=TRUSS)
def limit_in_tension(limit: float, alpha_cw: float) -> float:
    c = limit * sqrt(alpha_cw)
    return c


@calculation("Section des cadres par mètre", clause=TRUSS)
def link_density(A_sw: Area, s: Length) -> Amount:
    a_sw = (A_sw / s).to("cm**2/m")
    return a_sw


@calculation("Contrainte admise dans les bielles", clause=TRUSS)
def strut_strength(alpha_cw: float, nu_1: float, f_cd: Stress) -> Stress:
    sigma_Rd = alpha_cw * nu_1 * f_cd
    return sigma_Rd


@calculation(_BEST, clause=TRUSS)
def best_strut(sigma_Rd: Stress, b_w: Length, a_sw: Amount, f_ywd: Stress, low: float, high: float) -> float:
    """The struts are strongest at 45°."""
    c_0 = sqrt(bounded(sigma_Rd * b_w / (a_sw * f_ywd) - 1, 0))  # Cotangente qui égalise les deux résistances
    cot_theta = min(max(bounded(c_0, 1), low), high)
    return cot_theta


@calculation(_BEST, clause=TRUSS)
def inclined_best_strut(
    sigma_Rd: Stress, b_w: Length, a_sw: Amount, f_ywd: Stress, low: float, high: float, alpha: Amount
) -> float:
    c_0 = sqrt(
        bounded(sigma_Rd * b_w / (a_sw * f_ywd * sin(alpha)) - 1, 0)
    )  # Cotangente qui égalise les deux résistances
    cot_theta = min(max(bounded(c_0, (1 - cos(alpha)) / sin(alpha)), low), high)
    return cot_theta


@calculation("Plus grande cotangente que les bielles supportent, avec des armatures verticales", clause=TRUSS)
def flattest_strut(sigma_Rd: Stress, b_w: Length, z: Length, V_Ed: Force, low: float, high: float) -> float:
    r = bounded(sigma_Rd * b_w * z / (2 * abs(V_Ed)), 1)  # Réserve des bielles à 45°
    cot_theta = min(max(r + sqrt(r**2 - 1), low), high)
    return cot_theta


@calculation(_LINKS, clause=TRUSS)
def link_resistance(a_sw: Amount, z: Length, f_ywd: Stress, cot_theta: float) -> Force:
    V_Rd_s = a_sw * z * f_ywd * cot_theta
    return V_Rd_s


@calculation(_LINKS, clause=TRUSS)
def inclined_link_resistance(a_sw: Amount, z: Length, f_ywd: Stress, cot_theta: float, alpha: Amount) -> Force:
    V_Rd_s = a_sw * z * f_ywd * (cot_theta + cot(alpha)) * sin(alpha)
    return V_Rd_s


@calculation(_STRUTS, clause=TRUSS)
def strut_resistance(sigma_Rd: Stress, b_w: Length, z: Length, cot_theta: float) -> Force:
    V_Rd_max = sigma_Rd * b_w * z * cot_theta / (1 + cot_theta**2)
    return V_Rd_max


@calculation(_STRUTS, clause=TRUSS)
def inclined_strut_resistance(sigma_Rd: Stress, b_w: Length, z: Length, cot_theta: float, alpha: Amount) -> Force:
    V_Rd_max = sigma_Rd * b_w * z * (cot_theta + cot(alpha)) / (1 + cot_theta**2)
    return V_Rd_max


@calculation(_REQUIRED, clause=TRUSS)
def required_links(V_Ed: Force, z: Length, f_ywd: Stress, cot_theta: float) -> Amount:
    a_sw_req = (abs(V_Ed) / (z * f_ywd * cot_theta)).to("cm**2/m")
    return a_sw_req


@calculation(_REQUIRED, clause=TRUSS)
def inclined_required_links(V_Ed: Force, z: Length, f_ywd: Stress, cot_theta: float, alpha: Amount) -> Amount:
    a_sw_req = (abs(V_Ed) / (z * f_ywd * (cot_theta + cot(alpha)) * sin(alpha))).to("cm**2/m")
    return a_sw_req


@calculation(_SHIFT, clause=TRUSS)
def shift(V_Ed: Force, z: Length, cot_theta: float) -> tuple[Force, Length]:
    Delta_F_td = 0.5 * abs(V_Ed) * cot_theta  # Traction ajoutée à la membrure tendue
    a_l = z * cot_theta / 2  # Décalage de la courbe des moments
    return Delta_F_td, a_l


@calculation(_SHIFT, clause=TRUSS)
def inclined_shift(V_Ed: Force, z: Length, cot_theta: float, alpha: Amount) -> tuple[Force, Length]:
    """Links flatter than the struts never relieve the chord."""
    Delta_F_td = 0.5 * abs(V_Ed) * bounded(cot_theta - cot(alpha), 0)  # Traction ajoutée à la membrure tendue
    a_l = z * bounded(cot_theta - cot(alpha), 0) / 2  # Décalage de la courbe des moments
    return Delta_F_td, a_l


@calculation("Cisaillement admis par les bielles", clause=FLANGE)
def flange_strut(nu: float, f_cd: Stress, cot_theta_f: float) -> Stress:
    v_Rd = nu * f_cd * cot_theta_f / (1 + cot_theta_f**2)
    return v_Rd


@calculation("Armatures de couture nécessaires", clause=FLANGE)
def stitching(v_Ed: Stress, h_f: Length, f_yd: Stress, cot_theta_f: float) -> Amount:
    a_sf_req = (v_Ed * h_f / (f_yd * cot_theta_f)).to("cm**2/m")
    return a_sf_req
