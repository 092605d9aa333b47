"""The formulas of beam theory for the stresses at a point. Compression is positive."""

from notes_engine.derivation.calculation import calculation
from notes_engine.functions import atan, cos, sqrt
from notes_engine.quantities.kinds import Amount, Area, Force, Inertia, Length, Modulus, Moment, Stress


@calculation("Contrainte de cisaillement, formule de Jouravsky")
def jouravsky(V: Force, S: Modulus, b: Length, I: Inertia) -> Stress:
    tau = abs(V) * S / (b * I)
    return tau


@calculation("Épaisseur d'une paroi inclinée sur la coupure")
def true_thickness(l: Length, beta: Amount) -> Length:
    b = l * cos(beta)
    return b


@calculation("Bras de levier élastique")
def lever_arm(I: Inertia, S: Modulus) -> Length:
    Z = I / S
    return Z


@calculation("Section réduite, qui donne le cisaillement maximal")
def reduced_area(b: Length, I: Inertia, S: Modulus) -> Area:
    Omega_prime = b * I / S
    return Omega_prime


@calculation("Module de glissement")
def cantilever_deflection(F: Force, l: Length, E: Stress, nu: float, I: Inertia, Omega_1: Area) -> float:
    """Under a force at its end."""
    G = E / (2 * (1 + nu))  # Module de glissement
    f_M = abs(F) * l**3 / (3 * E * I)  # Flèche de la console en flexion
    f_V = abs(F) * l / (G * Omega_1)  # Flèche due à l'effort tranchant
    r = f_V / f_M  # Rapport des deux flèches
    return r


@calculation("Contrainte normale")
def normal_stress(axial: list[Force], A: Area, moments: list[Moment], z: Length, z_G: Length, I: Inertia) -> Stress:
    sigma_x = sum(N / A for N in axial) + sum(M * (z - z_G) / I for M in moments)
    return sigma_x


@calculation("Contrainte normale, l'axe neutre étant incliné")
def skew_normal_stress(
    axial: list[Force], A: Area, M: Moment, y: Length, z: Length, z_G: Length, k_n: float, I: Inertia
) -> Stress:
    sigma_x = sum(N / A for N in axial) + M * (z - z_G - k_n * y) / I
    return sigma_x


@calculation("Rayon du cercle de Mohr")
def principal_stresses(sigma_x: Stress, tau: Stress) -> tuple[Stress, Stress]:
    R = sqrt(sigma_x**2 / 4 + tau**2)  # Rayon du cercle de Mohr
    sigma_1 = sigma_x / 2 - R  # Contrainte principale de traction
    sigma_3 = sigma_x / 2 + R  # Contrainte principale de compression
    return sigma_1, sigma_3


@calculation("Traction principale, comptée positivement")
def principal_tension(sigma_x: Stress, tau: Stress) -> Stress:
    sigma_t_max = sqrt(sigma_x**2 / 4 + tau**2) - sigma_x / 2
    return sigma_t_max


@calculation("Compression principale")
def principal_compression(sigma_x: Stress, tau: Stress) -> Stress:
    sigma_c_max = sqrt(sigma_x**2 / 4 + tau**2) + sigma_x / 2
    return sigma_c_max


@calculation("Angle de la compression principale avec la fibre moyenne")
def principal_direction(sigma_3: Stress, tau: Stress) -> Amount:
    theta = atan(tau / sigma_3)
    return theta
