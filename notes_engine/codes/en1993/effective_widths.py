"""The part of a class 4 plate that buckles: EN 1993-1-5 § 4.4. ψ is the ratio of its edge stresses, at most 1.

The tables stop at ψ = −3, or −1 for an outstand whose free edge is stretched: a lower ratio takes their last value.
"""

from notes_engine.codes.standards import EN_1993_1_5
from notes_engine.derivation.bounds import bounded
from notes_engine.derivation.calculation import calculation
from notes_engine.functions import sqrt
from notes_engine.mechanics.layers import Elastic
from notes_engine.quantities.kinds import Area, Inertia, Length, Modulus

CLAUSE, SECTION = EN_1993_1_5.at("4.4"), EN_1993_1_5.at("4.3")
INTERNAL, OUTSTAND = EN_1993_1_5.at("tableau 4.1"), EN_1993_1_5.at("tableau 4.2")


@calculation("Coefficient de voilement", clause=INTERNAL)
def internal_factor(psi: float) -> float:
    if psi >= 0:  # La paroi est entièrement comprimée
        k_sigma = 8.2 / (1.05 + psi)
    elif psi > -1:  # La compression l'emporte sur la traction
        k_sigma = 7.81 - 6.29 * psi + 9.78 * psi**2
    else:  # La traction l'emporte sur la compression
        k_sigma = 5.98 * (1 - bounded(psi, -3)) ** 2
    return k_sigma


@calculation("Coefficient de voilement, le bord libre étant le plus comprimé", clause=OUTSTAND)
def tip_factor(psi: float) -> float:
    k_sigma = 0.57 - 0.21 * bounded(psi, -3) + 0.07 * bounded(psi, -3) ** 2
    return k_sigma


@calculation("Coefficient de voilement, le bord appuyé étant le plus comprimé", clause=OUTSTAND)
def root_factor(psi: float) -> float:
    if psi >= 0:  # La paroi est entièrement comprimée
        k_sigma = 0.578 / (psi + 0.34)
    else:  # Le bord libre est tendu
        k_sigma = 1.7 - 5 * bounded(psi, -1) + 17.1 * bounded(psi, -1) ** 2
    return k_sigma


@calculation("Élancement réduit de la paroi", clause=CLAUSE)
def plate_slenderness(lambda_: float, epsilon: float, k_sigma: float) -> float:
    lambda_bar_p = lambda_ / (28.4 * epsilon * sqrt(k_sigma))
    return lambda_bar_p


@calculation("Coefficient de réduction", clause=CLAUSE)
def internal_reduction(lambda_bar_p: float, psi: float) -> float:
    if lambda_bar_p <= 0.5 + sqrt(0.085 - 0.055 * bounded(psi, -3)):  # La paroi est entièrement efficace
        rho = 1.0
    else:  # Une partie de la paroi voile
        rho = (lambda_bar_p - 0.055 * (3 + bounded(psi, -3))) / lambda_bar_p**2
    return rho


@calculation("Coefficient de réduction", clause=CLAUSE)
def outstand_reduction(lambda_bar_p: float) -> float:
    if lambda_bar_p <= 0.748:  # La paroi est entièrement efficace
        rho = 1.0
    else:  # Une partie de la paroi voile
        rho = min((lambda_bar_p - 0.188) / lambda_bar_p**2, 1)
    return rho


@calculation(clause=INTERNAL)
def internal_widths(c: Length, psi: float, rho: float) -> tuple[Length, Length]:
    if psi >= 0:  # La paroi est entièrement comprimée
        Delta_c = (1 - rho) * c  # Largeur inefficace
        b_e1 = 2 * rho * c / (5 - psi)  # Largeur efficace contre le bord le plus comprimé
    else:  # Seule la partie comprimée est réduite
        Delta_c = (1 - rho) * c / (1 - psi)  # Largeur inefficace
        b_e1 = 0.4 * rho * c / (1 - psi)  # Largeur efficace contre le bord le plus comprimé
    return Delta_c, b_e1


@calculation("Largeur inefficace", clause=OUTSTAND)
def tip_width(c: Length, psi: float, rho: float) -> Length:
    if psi >= 0:  # La paroi est entièrement comprimée
        Delta_c = (1 - rho) * c
    else:  # Seule la partie comprimée est réduite
        Delta_c = (1 - rho) * c / (1 - psi)
    return Delta_c


@calculation(clause=OUTSTAND)
def root_widths(c: Length, psi: float, rho: float) -> tuple[Length, Length]:
    if psi >= 0:  # La paroi est entièrement comprimée
        Delta_c = (1 - rho) * c  # Largeur inefficace
        b_e1 = rho * c  # Largeur efficace contre le bord appuyé
    else:  # Seule la partie comprimée est réduite
        Delta_c = (1 - rho) * c / (1 - psi)  # Largeur inefficace
        b_e1 = rho * c / (1 - psi)  # Largeur efficace contre le bord appuyé
    return Delta_c, b_e1


@calculation("Aire inefficace", clause=CLAUSE)
def lost_area(n: float, Delta_c: Length, t: Length) -> Area:
    Delta_A = n * Delta_c * t
    return Delta_A


@calculation("Position du centre de la partie inefficace")
def centre_after(edge: Length, kept: list[Length], Delta_c: Length) -> Length:
    z = edge + sum(kept) + Delta_c / 2
    return z


@calculation("Position du centre de la partie inefficace")
def centre_before(edge: Length, kept: list[Length], Delta_c: Length) -> Length:
    z = edge - sum(b for b in kept) - Delta_c / 2
    return z


@calculation("Rapport des contraintes aux bords de la paroi", clause=CLAUSE)
def stress_ratio(first: Length, second: Length, centroid: list[Length]) -> float:
    """`first` is the more compressed edge."""
    psi = (second - sum(centroid)) / (first - sum(centroid))
    return psi


@calculation(clause=SECTION)
def effective_area(A: Area, areas: list[Area], levels: list[Length]) -> tuple[Area, Length]:
    """Levels are measured from the gross centroid."""
    A_eff = A - sum(areas)  # Aire efficace
    e = -sum(a * z for a, z in zip(areas, levels, strict=True)) / A_eff  # Décalage du centre de gravité
    return A_eff, e


@calculation("Inertie de la section efficace", clause=SECTION)
def effective_inertia(
    I: Inertia, areas: list[Area], depths: list[Length], levels: list[Length], A_eff: Area, e: Length
) -> Inertia:
    I_eff = I - sum(a * (z**2 + d**2 / 12) for a, d, z in zip(areas, depths, levels, strict=True)) - A_eff * e**2
    return I_eff


@calculation("Module de la section efficace", clause=SECTION)
def effective_modulus(I_eff: Inertia, high: Length, low: Length, e: Length) -> Modulus:
    W_eff = I_eff / max(high - e, e - low)
    return W_eff


@calculation("Section efficace", clause=SECTION)
def without_parts(gross: Elastic, areas: list[Area], depths: list[Length], levels: list[Length]) -> Elastic:
    A = gross.A - sum(areas)  # Aire
    z_G = (
        gross.A * gross.z_G - sum(a * z for a, z in zip(areas, levels, strict=True))
    ) / A  # Cote du centre de gravité
    I = (  # Inertie
        gross.I
        + gross.A * (gross.z_G - z_G) ** 2
        - sum(a * (d**2 / 12 + (z - z_G) ** 2) for a, d, z in zip(areas, depths, levels, strict=True))
    )
    return Elastic(A, z_G, I)
