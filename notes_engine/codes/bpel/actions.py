"""BPEL 83: characteristic actions and the combinations for road bridges."""

from notes_engine.codes.bpel.materials import ACTIONS
from notes_engine.derivation.calculation import calculation
from notes_engine.framework.combinations import Rule, Term
from notes_engine.quantities.kinds import Amount, Force, Inertia, Length, Moment, Stress

RARE, FREQUENT, LASTING, ULTIMATE = "rare", "fréquente", "quasi permanente", "ELU"
PERMANENT = ("G", "G'", "Fl", "Qec")
FREQUENT_SHARE = {1: 0.6, 2: 0.4, 3: 0.2}
"""By class of bridge."""
ADVICE = {
    "poutres-prefabriquees": (
        "des travées indépendantes à poutres préfabriquées",
        "la classe III, avec la fourchette de précontrainte",
    ),
    "coule-sur-cintre": (
        "un ouvrage coulé sur cintre général",
        "la classe III, avec la fourchette de précontrainte et le gradient thermique, y compris en exécution",
    ),
    "voussoirs-prefabriques": (
        "un ouvrage à voussoirs préfabriqués",
        "la classe I sous la précontrainte probable, complétée par la classe II avec la fourchette si les câbles sont très longs ou très déviés",
    ),
    "voussoirs-coules-en-place": (
        "un ouvrage à voussoirs coulés en place",
        "la classe II, avec la fourchette de précontrainte",
    ),
    "cintre-deplacable": (
        "un ouvrage coulé sur cintre déplaçable ou autolanceur",
        "la classe II, avec la fourchette de précontrainte",
    ),
    "pousse": ("un ouvrage poussé", "la classe II, avec la fourchette de précontrainte"),
}


def _rule(name: str, permanent: float, **variable: float) -> Rule:
    names = {"T": "ΔT", "theta": "Δθ"}
    terms = [Term(action, permanent, 1) for action in PERMANENT]
    return Rule(name, (*terms, *(Term(names.get(action, action), k) for action, k in variable.items())))


def in_service(bridge_class: int) -> dict[str, list[Rule]]:
    """Qr and Qt are nominal; Qs and Qu are traffic already brought to its characteristic value at SLS and ULS.

    The guide leaves to the contract the traffic that goes with a leading ΔT: it is taken at its frequent value.
    """
    psi = FREQUENT_SHARE[bridge_class]
    frequent = {"Qr": round(1.2 * psi, 2), "Qt": psi, "Qs": psi}
    return {
        RARE: [
            _rule("Trafic", 1, Qr=1.2, Qt=1, Qs=1, T=0.6, theta=0.5),
            _rule("Convoi", 1, Qrp=1, T=0.6, theta=0.5),
            _rule("Gradient", 1, T=0.6, theta=1),
            _rule("Température", 1, **frequent, T=1, theta=0.5),
            _rule("Vent", 1, W=1, T=0.6, theta=0.5),
        ],
        FREQUENT: [
            _rule("Trafic", 1, **frequent),
            _rule("Gradient", 1, theta=0.5),
            _rule("Température", 1, T=0.5),
            _rule("Vent", 1, W=0.2),
        ],
        LASTING: [_rule("À vide", 1)],
        ULTIMATE: [
            _rule("Trafic", 1.35, Qr=1.6, Qt=1.6, Qu=1.5),
            _rule("Convoi", 1.35, Qrp=1.35),
            _rule("Vent", 1.35, W=1.5),
        ],
    }


IN_CONSTRUCTION = {
    RARE: [
        _rule("Chantier", 1, Qea=1, T=0.6, theta=0.5, W=1),
        _rule("Température", 1, Qea=1, T=1, theta=0.5, W=1),
        _rule("Gradient", 1, Qea=1, T=0.6, theta=1, W=1),
    ],
    ULTIMATE: [_rule("Chantier", 1.35, Qea=1.5, W=1.3), _rule("Vent", 1.35, Qea=1.3, W=1.5)],
}


@calculation("Superstructures", clause=ACTIONS)
def finishes(g_c: Amount, others: list[Amount]) -> tuple[Amount, Amount]:
    g_prime_1 = 1.4 * g_c + sum(others)  # Superstructures, valeur maximale
    g_prime_2 = 0.8 * g_c + sum(others)  # Superstructures, valeur minimale
    return g_prime_1, g_prime_2


@calculation("Superstructures", clause=ACTIONS)
def resurfaced_finishes(g_c: Amount, g_r: Amount, others: list[Amount]) -> tuple[Amount, Amount]:
    g_prime_1 = 1.2 * (g_c + g_r) + sum(others)  # Superstructures, valeur maximale
    g_prime_2 = 0.8 * g_c + sum(others)  # Superstructures, valeur minimale
    return g_prime_1, g_prime_2


@calculation("Redistribution forfaitaire par fluage", clause=ACTIONS)
def creep_effect(S_1: Amount, S_2: Amount) -> Amount:
    S_fl = (S_2 - S_1) / 2
    return S_fl


@calculation("Moment qui annule la courbure thermique", clause=ACTIONS)
def gradient_moment(E_i: Stress, I: Inertia, alpha: Amount, Delta_theta: Amount, h: Length) -> Moment:
    M_theta = E_i * I * alpha * Delta_theta / h
    return M_theta


@calculation("Réaction minimale du trafic")
def least_reaction(moments: list[Moment], distances: list[Length], M_appui: Moment) -> Force:
    """A lower bound, from the least moment on each side and the greatest on the support: loads between only add."""
    R_Q = sum((M - M_appui) / d for M, d in zip(moments, distances, strict=True))
    return R_Q


@calculation("Effet de la précontrainte caractéristique")
def in_proportion(S_m: Amount, P_d: Amount, P_m: Amount) -> Amount:
    S_d = S_m * P_d / P_m
    return S_d


@calculation("Coefficient du trafic qui épuise la section", clause=ACTIONS)
def load_factor(M_lim: Moment, M_perm: Moment, M_Q: Moment) -> float:
    k = (M_lim - M_perm) / M_Q
    return k


@calculation("Coefficient du trafic à la formation du mécanisme", clause=ACTIONS)
def mechanism_factor(
    k_t: float, M_Qt: Moment, shares: list[float], factors: list[float], moments: list[Moment]
) -> float:
    K = (k_t * M_Qt - sum(s * k * M for s, k, M in zip(shares, factors, moments, strict=True))) / (
        M_Qt - sum(s * M for s, M in zip(shares, moments, strict=True))
    )
    return K


@calculation("Moment redistribué", clause=ACTIONS)
def redistributed(k: float, K: float, M_Q: Moment) -> Moment:
    M_bar = (k - K) * M_Q
    return M_bar


@calculation("Rotation de la rotule", clause=ACTIONS)
def hinge_rotation(lengths: list[Length], moments: list[Moment], E_i: Stress, I: Inertia) -> float:
    Delta_Omega = -sum(f * M for f, M in zip(lengths, moments, strict=True)) / (E_i * I)
    return Delta_Omega


@calculation("Rotation limite", clause=ACTIONS)
def rotation_limit(chi: Amount, h: Length) -> float:
    Delta_alpha_lim = chi * h / 3
    return Delta_alpha_lim


@calculation("Rotation si les rotules en travée s'épuisent aussi", clause=ACTIONS)
def rotation_with_span_hinges(Delta_Omega: float, xi: float, Delta_alpha_lim: float) -> float:
    Delta_Omega_t = Delta_Omega - 2 * xi * Delta_alpha_lim
    return Delta_Omega_t
