"""The class of a compressed plate: EN 1993-1-1 table 5.2. Compression is positive."""

from collections.abc import Sequence

from notes_engine.codes.standards import EN_1993_1_1
from notes_engine.derivation.bounds import bounded
from notes_engine.derivation.calculation import calculation
from notes_engine.functions import sqrt
from notes_engine.quantities.kinds import Area, Force, Length, Moment, Stress
from notes_engine.quantities.registry import u

TABLE, SECTION_CLASS = EN_1993_1_1.at("tableau 5.2"), EN_1993_1_1.at("5.5.2")


@calculation("Coefficient de nuance", clause=TABLE)
def grade_factor(f_y: Stress) -> float:
    epsilon = sqrt(235 * u.MPa / f_y)
    return epsilon


@calculation("Élancement de la paroi", clause=TABLE)
def slenderness(c: Length, t: Length) -> float:
    lambda_ = c / t
    return lambda_


@calculation("Élancement de la demi-semelle, soudures négligées", clause=TABLE)
def welded_outstand_slenderness(b: Length, t_w: Length, t: Length) -> float:
    lambda_ = (b - t_w) / (2 * t)
    return lambda_


@calculation("Classe de la paroi en console comprimée", clause=TABLE)
def outstand_class(lambda_: float, epsilon: float) -> int:
    if lambda_ <= 9 * epsilon:  # La limite de la classe 1 est respectée
        classe = 1
    elif lambda_ <= 10 * epsilon:  # La limite de la classe 2 est respectée
        classe = 2
    elif lambda_ <= 14 * epsilon:  # La limite de la classe 3 est respectée
        classe = 3
    else:  # La limite de la classe 3 est dépassée
        classe = 4
    return classe


@calculation(clause=TABLE)
def internal_plastic_limits(alpha: float, epsilon: float) -> tuple[float, float]:
    if alpha > 0.5:  # La paroi est comprimée sur plus de la moitié de sa largeur
        lambda_1 = 396 * epsilon / (13 * alpha - 1)  # Élancement limite de la classe 1
        lambda_2 = 456 * epsilon / (13 * alpha - 1)  # Élancement limite de la classe 2
    else:  # La paroi est comprimée sur la moitié de sa largeur au plus
        lambda_1 = 36 * epsilon / alpha  # Élancement limite de la classe 1
        lambda_2 = 41.5 * epsilon / alpha  # Élancement limite de la classe 2
    return lambda_1, lambda_2


@calculation("Rapport des contraintes aux bords de la paroi", clause=TABLE)
def stress_ratio(sigma_1: Stress, sigma_2: Stress) -> float:
    psi = min(sigma_1, sigma_2) / max(sigma_1, sigma_2)
    return psi


@calculation("Élancement limite de la classe 3", clause=TABLE)
def internal_elastic_limit(psi: float, epsilon: float) -> float:
    if psi > -1:  # La compression l'emporte sur la traction
        lambda_3 = 42 * epsilon / (0.67 + 0.33 * psi)
    else:  # La traction l'emporte sur la compression
        lambda_3 = 62 * epsilon * (1 - psi) * sqrt(-psi)
    return lambda_3


@calculation("Classe de la paroi", clause=TABLE)
def class_by_limits(lambda_: float, lambda_1: float, lambda_2: float, lambda_3: float | None) -> int:
    """Without `lambda_3`, no part of the plate is compressed in the elastic state, or it is not needed."""
    if lambda_ <= lambda_1:  # La limite de la classe 1 est respectée
        classe = 1
    elif lambda_ <= lambda_2:  # La limite de la classe 2 est respectée
        classe = 2
    elif lambda_3 is None or lambda_ <= lambda_3:  # La paroi peut être justifiée en élasticité
        classe = 3
    else:  # La limite de la classe 3 est dépassée
        classe = 4
    return classe


@calculation("Classe de la paroi en élasticité", clause=TABLE)
def elastic_class(lambda_: float, lambda_3: float) -> int:
    if lambda_ <= lambda_3:  # La paroi ne voile pas sous les contraintes élastiques
        classe = 3
    else:  # La limite de la classe 3 est dépassée
        classe = 4
    return classe


@calculation("Classe de la section", clause=SECTION_CLASS)
def section_class(classes: Sequence[float]) -> float:
    classe = max(classes)
    return classe


@calculation("Largeur droite", clause=TABLE)
def clear_width(b: Length, parts: list[Length]) -> Length:
    c = b - sum(parts)
    return c


@calculation("Largeur de la console", clause=TABLE)
def outstand_width(b: Length, parts: list[Length]) -> Length:
    c = (b - sum(parts)) / 2
    return c


@calculation("Aire comprimée de la section plastifiée sous cet effort normal", clause=TABLE)
def compressed_area(A: Area, axial: list[Force], f_yd: Stress) -> Area:
    A_c = (A + sum(N / f_yd for N in axial)) / 2
    return A_c


@calculation("Aire que l'autre moment comprime dans les parois", clause=TABLE)
def couple_area(M: Moment, offset: Length, f_yd: Stress) -> Area:
    """The other moment is taken by two opposite walls, as a force in each."""
    A_M = abs(M) / (2 * abs(offset) * f_yd)
    return A_M


@calculation("Part comprimée de la paroi", clause=TABLE)
def compressed_share(areas: list[Area], A_0: Area, c: Length, thicknesses: list[Length]) -> float:
    alpha = bounded((sum(areas) - A_0) / (c * sum(thicknesses)), 0, 1)
    return alpha


@calculation(clause=TABLE)
def outstand_plastic_limits(alpha: float, epsilon: float, tip_is_compressed: bool) -> tuple[float, float]:
    if tip_is_compressed:  # Le bord libre est comprimé
        lambda_1 = 9 * epsilon / alpha  # Élancement limite de la classe 1
        lambda_2 = 10 * epsilon / alpha  # Élancement limite de la classe 2
    else:  # Le bord libre est tendu
        lambda_1 = 9 * epsilon / (alpha * sqrt(alpha))  # Élancement limite de la classe 1
        lambda_2 = 10 * epsilon / (alpha * sqrt(alpha))  # Élancement limite de la classe 2
    return lambda_1, lambda_2


@calculation("Élancement limite de la classe 3", clause=TABLE)
def outstand_elastic_limit(k_sigma: float, epsilon: float) -> float:
    """No stress pattern is worse than uniform compression, whose limit is rounded up to 14 ε."""
    lambda_3 = bounded(21 * sqrt(k_sigma), 14) * epsilon
    return lambda_3


@calculation("Classe de la paroi interne comprimée", clause=TABLE)
def internal_class(lambda_: float, epsilon: float) -> int:
    if lambda_ <= 33 * epsilon:  # La limite de la classe 1 est respectée
        classe = 1
    elif lambda_ <= 38 * epsilon:  # La limite de la classe 2 est respectée
        classe = 2
    elif lambda_ <= 42 * epsilon:  # La limite de la classe 3 est respectée
        classe = 3
    else:  # La limite de la classe 3 est dépassée
        classe = 4
    return classe


@calculation("Classe de la cornière comprimée", clause=TABLE)
def angle_class(h: Length, b: Length, t: Length, epsilon: float) -> int:
    """The table has no lower class for an angle, and none would raise its resistance to compression."""
    if h / t > 15 * epsilon or (b + h) / (2 * t) > 11.5 * epsilon:  # Une limite de la classe 3 est dépassée
        classe = 4
    else:  # Les deux limites de la classe 3 sont respectées
        classe = 3
    return classe


@calculation("Classe du tube", clause=TABLE)
def tube_class(d: Length, t: Length, epsilon: float) -> int:
    if d / t <= 50 * epsilon**2:  # La limite de la classe 1 est respectée
        classe = 1
    elif d / t <= 70 * epsilon**2:  # La limite de la classe 2 est respectée
        classe = 2
    elif d / t <= 90 * epsilon**2:  # La limite de la classe 3 est respectée
        classe = 3
    else:  # La limite de la classe 3 est dépassée
        classe = 4
    return classe
