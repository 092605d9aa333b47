"""Concrete and reinforcing bars: EN 1992-1-1 section 3."""

from notes_engine.codes.standards import EN_1992_1_1
from notes_engine.derivation.calculation import calculation
from notes_engine.functions import log
from notes_engine.quantities.kinds import Stress

CLASSES = {
    12: 15,
    16: 20,
    20: 25,
    25: 30,
    30: 37,
    35: 45,
    40: 50,
    45: 55,
    50: 60,
    55: 67,
    60: 75,
    70: 85,
    80: 95,
    90: 105,
}
"""The cube strength that goes with each f_ck, in MPa."""
LIGHTWEIGHT_CLASSES = {
    12: 13,
    16: 18,
    20: 22,
    25: 28,
    30: 33,
    35: 38,
    40: 44,
    45: 50,
    50: 55,
    55: 60,
    60: 66,
    70: 77,
    80: 88,
}


@calculation("Module sécant du béton", clause=EN_1992_1_1.at("tableau 3.1"), empirical={"f_ck": "MPa", "E_cm": "MPa"})
def secant_modulus(f_ck: Stress) -> Stress:
    E_cm = 22_000 * ((f_ck + 8) / 10) ** 0.3
    return E_cm


@calculation("Résistance de calcul des armatures", clause=EN_1992_1_1.at("3.2.7"))
def bar_design_strength(f_sk: Stress, gamma_S: float) -> Stress:
    f_sd = f_sk / gamma_S
    return f_sd


@calculation(
    "Résistance moyenne du béton à la traction",
    clause=EN_1992_1_1.at("tableau 3.1"),
    empirical={"f_ck": "MPa", "f_ctm": "MPa"},
)
def tensile_strength(f_ck: Stress) -> Stress:
    if f_ck <= 50:  # Béton de classe C50/60 au plus
        f_ctm = 0.3 * f_ck ** (2 / 3)
    else:  # Béton de classe supérieure à C50/60
        f_ctm = 2.12 * log(1 + (f_ck + 8) / 10)
    return f_ctm


@calculation("Résistance de calcul du béton", clause=EN_1992_1_1.at("3.1.6"))
def design_strength(alpha_cc: float, f_ck: Stress, gamma_C: float) -> Stress:
    f_cd = alpha_cc * f_ck / gamma_C
    return f_cd


@calculation("Résistance de calcul en traction", clause=EN_1992_1_1.at("3.1.6"))
def lower_tensile_strengths(f_ctm: Stress, gamma_C: float) -> tuple[Stress, Stress]:
    f_ctk = 0.7 * f_ctm  # Fractile de 5 % de la résistance en traction
    f_ctd = f_ctk / gamma_C  # Résistance de calcul en traction
    return f_ctk, f_ctd
