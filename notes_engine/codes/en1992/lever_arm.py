"""The lever arm of a concrete truss. EN 1992-1-1 § 6.2.3 (1) allows 0.9 d only where there is no axial force."""

from notes_engine.codes.en1992.shear import TRUSS
from notes_engine.codes.standards import EN_1992_1_1
from notes_engine.derivation.bounds import bounded
from notes_engine.derivation.calculation import calculation
from notes_engine.quantities.kinds import Area, Force, Length, Moment, Stress

BLOCK = EN_1992_1_1.at("3.1.7")


@calculation("Bras de levier", clause=TRUSS)
def lever_arm(d: Length) -> Length:
    z = 0.9 * d
    return z


@calculation("Coefficient du diagramme rectangulaire", clause=BLOCK, empirical={"f_ck": "MPa"})
def block_factor(f_ck: Stress) -> float:
    eta_c = min(1 - (f_ck - 50) / 200, 1)
    return eta_c


@calculation("Contrainte du diagramme rectangulaire", clause=BLOCK)
def block_stress(eta_c: float, f_cd: Stress, narrows: bool) -> Stress:
    if narrows:  # La zone comprimée se rétrécit vers la fibre extrême
        sigma_c = 0.9 * eta_c * f_cd
    else:  # La zone comprimée ne se rétrécit pas vers la fibre extrême
        sigma_c = eta_c * f_cd
    return sigma_c


@calculation("Effort de la membrure comprimée, armatures plastifiées", clause=TRUSS)
def chord_force(N_Ed: Force, A_sl: Area, f_yd: Stress) -> Force:
    F_c = bounded(N_Ed + A_sl * f_yd, 0)
    return F_c


@calculation("Moment rapporté aux armatures tendues", clause=TRUSS)
def moment_about_steel(M: Moment, N_Ed: Force, d: Length, v: Length) -> Moment:
    M_s = abs(M) + N_Ed * (d - v)
    return M_s


@calculation("Effort de la zone comprimée", clause=BLOCK)
def block_resultants(sigma_c: Stress, A_cc: Area, d: Length, c: Length) -> tuple[Force, Moment]:
    F_cc = sigma_c * A_cc  # Effort de la zone comprimée
    M_cc = F_cc * (d - c)  # Moment de la zone comprimée autour des armatures
    return F_cc, M_cc


@calculation("Bras de levier sous un effort normal", clause=TRUSS)
def lever_arm_of_block(d: Length, c: Length) -> Length:
    z = min(d - c, 0.9 * d)
    return z


@calculation("Bras de levier sous une traction, au plus l'écart entre deux nappes de même enrobage", clause=TRUSS)
def lever_arm_in_tension(d: Length, c: Length, h: Length) -> Length:
    z = min(d - c, 0.9 * d, 2 * d - h)
    return z
