"""The plastic moment of a composite floor beam, about the centroid of its steel: EN 1994-1-1 § 6.2.1.2.

F is the force in the slab: its concrete in sagging, its bars in hogging. Root fillets count as web, which is safe.
"""

from notes_engine.codes.standards import EN_1994_1_1
from notes_engine.derivation.calculation import calculation
from notes_engine.errors import OutOfScope
from notes_engine.quantities.kinds import Amount, Area, Force, Length, Moment, Stress

PLASTIC, WITH_SHEAR = EN_1994_1_1.at("6.2.1.2"), EN_1994_1_1.at("6.2.2.4")
DESIGN_STRENGTH = EN_1994_1_1.at("2.4.1.2")
SHORT_TERM, MINIMUM_BARS, CRACKING = EN_1994_1_1.at("5.4.2.2"), EN_1994_1_1.at("5.5.1 (5)"), EN_1994_1_1.at("7.4.2")


@calculation("Aire des armatures participantes", clause=PLASTIC)
def bar_area(a_s: Amount, b_eff: Length) -> Area:
    A_s = a_s * b_eff
    return A_s


@calculation("Bras de levier des armatures", clause=PLASTIC)
def bar_arm(Z_a: Length, h_p: Length, h_c: Length, h_s: Length) -> Length:
    d = Z_a + h_c + h_p - h_s
    return d


@calculation("Bras de levier de la dalle", clause=PLASTIC)
def slab_arm(Z_a: Length, h_p: Length, h_c: Length) -> Length:
    d = Z_a + h_p + h_c / 2
    return d


@calculation(clause=PLASTIC)
def axis_in_slab(F_a: Force, F_c: Force, Z_a: Length, h_p: Length, h_c: Length) -> tuple[Length, Moment]:
    if F_a <= F_c:  # L'axe neutre plastique est dans la dalle
        x_pl = h_c * F_a / F_c  # Hauteur de béton comprimé
        M_pl_Rd = F_a * (Z_a + h_p + h_c - x_pl / 2)  # Moment résistant plastique
    else:
        raise OutOfScope("L'axe neutre plastique n'est pas dans la dalle.")
    return x_pl, M_pl_Rd


@calculation(clause=PLASTIC)
def axis_is_in_flange(F_a: Force, F: Force, b_f: Length, t_f: Length, f_yd: Stress) -> bool:
    if F_a < F:  # Les armatures sont plus résistantes que le profilé
        raise OutOfScope(
            "L'effort des armatures dépasse celui du profilé : l'axe neutre est hors du profilé. Réduisez leur aire."
        )
    elif F_a - F <= 2 * f_yd * b_f * t_f:  # L'axe neutre plastique est dans la semelle supérieure  # noqa: SIM103
        return True
    else:  # L'axe neutre plastique est dans l'âme
        return False


@calculation(clause=PLASTIC)
def axis_in_flange(F_a: Force, F: Force, d: Length, Z_a: Length, b_f: Length, f_yd: Stress) -> tuple[Length, Moment]:
    Z_p = (F_a - F) / (2 * f_yd * b_f)  # Profondeur de l'axe neutre sous le dessus du profilé
    M_pl_Rd = F * d + (F_a - F) * (Z_a - Z_p / 2)  # Moment résistant plastique
    return Z_p, M_pl_Rd


@calculation(clause=PLASTIC)
def axis_in_web(
    F_a: Force, F: Force, d: Length, Z_a: Length, b_f: Length, t_f: Length, t_w: Length, f_yd: Stress
) -> tuple[Length, Moment]:
    F_f = 2 * f_yd * b_f * t_f  # Double de l'effort plastique de la semelle supérieure
    Z_p = (F_a - F - F_f) / (2 * f_yd * t_w)  # Profondeur de l'axe neutre sous la semelle
    z_p = t_f + Z_p  # Profondeur de l'axe neutre sous le dessus du profilé
    M_pl_Rd = F * d + F_f * (Z_a - t_f / 2) + 2 * f_yd * t_w * Z_p * (Z_a - t_f - Z_p / 2)  # Moment résistant plastique
    return z_p, M_pl_Rd


@calculation("Distance du centre de la dalle à celui de la section non fissurée", clause=CRACKING)
def slab_offset(A: Area, Z_a: Length, h_p: Length, h_c: Length, b_eff: Length, n_0: float) -> Length:
    z_0 = A * (Z_a + h_p + h_c / 2) / (A + b_eff * h_c / n_0)
    return z_0


@calculation(clause=WITH_SHEAR)
def sheared_steel(A: Area, A_v: Area, t_w: Length, f_yd: Stress, rho: float) -> tuple[Force, Length]:
    """A plate that works at (1 − ρ) f_yd is a thinner one that works at f_yd."""
    F_a_V = (A - rho * A_v) * f_yd  # Effort plastique du profilé, réduit par l'effort tranchant
    t_w_V = (1 - rho) * t_w  # Épaisseur équivalente de l'âme
    return F_a_V, t_w_V


@calculation("Largeur équivalente d'une semelle, dont la racine est cisaillée", clause=WITH_SHEAR)
def sheared_flange(b: Length, t_w: Length, r: Length, rho: float) -> Length:
    """The shear area takes half its thickness; spreading that over the whole is safe."""
    b_V = b - rho * (t_w + 2 * r) / 2
    return b_V


@calculation("Profondeur du centre de gravité du profilé, dont l'âme est affaiblie", clause=WITH_SHEAR)
def sheared_centroid(A: Area, Z_a: Length, A_w: Area, t_f: Length, h_w: Length, rho: float) -> Length:
    Z_a_V = (A * Z_a - rho * A_w * (t_f + h_w / 2)) / (A - rho * A_w)
    return Z_a_V


@calculation("Effort des armatures que le profilé peut équilibrer", clause=WITH_SHEAR)
def balanced_bars(F_s: Force, F_a_V: Force) -> Force:
    F_s_V = min(F_s, F_a_V)
    return F_s_V


@calculation("Moment résistant, que l'effort tranchant ne peut augmenter", clause=WITH_SHEAR)
def capped_moment(M_V: Moment, M_Rd: Moment) -> Moment:
    M_V_Rd = min(M_V, M_Rd)
    return M_V_Rd
