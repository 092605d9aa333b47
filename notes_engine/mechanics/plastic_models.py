"""The plastic models of an I section in J. Dehard's course, drawn beside the Eurocode's curves for comparison.

They count the fillets with the web: A_w = A − 2 b t_f.
"""

from notes_engine.derivation.calculation import calculation
from notes_engine.functions import sqrt
from notes_engine.quantities.kinds import Area, Length, Modulus


@calculation("Part de l'âme dans le module plastique")
def web_part(A: Area, b: Length, t_f: Length, t_w: Length, W_pl_y: Modulus) -> float:
    k = (A - 2 * b * t_f) ** 2 / (4 * t_w * W_pl_y)
    return k


@calculation("Moment relatif, l'âme suivant le critère de von Mises")
def with_shear(k: float, v: float) -> float:
    m = 1 - k * (1 - sqrt(1 - v**2))
    return m


@calculation("Moment relatif d'axe z que laisse un moment d'axe y")
def biaxial(
    m_y: float, k: float, h: Length, b: Length, t_w: Length, t_f: Length, W_pl_y: Modulus, W_pl_z: Modulus
) -> float:
    if m_y <= k:  # Le moment d'axe y ne plastifie qu'une partie de l'âme
        z_M = sqrt(m_y * W_pl_y / t_w)
        m_z = 1 - z_M * t_w**2 / (2 * W_pl_z)
    else:  # Il plastifie l'âme et une partie des semelles
        y_M = W_pl_y * (1 - m_y) / (2 * t_f * (h - t_f))
        m_z = 2 * y_M * t_f * (b - y_M) / W_pl_z
    return m_z
