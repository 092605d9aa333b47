"""The actions on a deck: its self-weight, its finishes, its thermal gradient and its traffic."""

from dataclasses import dataclass

from notes_engine.codes.bpel import actions as rules
from notes_engine.codes.bpel.materials import ACTIONS
from notes_engine.framework import arithmetic
from notes_engine.framework.context import Context
from notes_engine.mechanics.layers import Elastic
from notes_engine.parts.materials.prestress import Strengths
from notes_engine.quantities import kinds
from notes_engine.quantities.kinds import Amount, Moment, Stress
from notes_engine.quantities.registry import u
from notes_engine.studies.prestress.actions.keys import Deck


@dataclass(frozen=True)
class LineLoads:
    g: Amount
    finishes: list[Amount]
    """One value, or the two extremes."""


def gross(deck: Deck, context: Context) -> Elastic:
    return context.once((Elastic, deck.key()), lambda: deck.section.state(context, "B"))


def _finishes(deck: Deck, context: Context) -> list[Amount]:
    if deck.superstructures:
        return context.data("g_prime", deck, "superstructures", "Superstructures, valeur caractéristique")
    calc, g_c = context.sheet.calc, context.field("g_c", deck, "revetement")
    others = [context.field("g_e", deck, "equipements")] if deck.equipements else []
    if deck.rechargement:
        return list(calc(rules.resurfaced_finishes, g_c, context.field("g_r", deck, "rechargement"), others))
    return list(calc(rules.finishes, g_c, others))


def line_loads(deck: Deck, context: Context) -> LineLoads:
    def state() -> LineLoads:
        sheet, area = context.sheet, gross(deck, context).A
        gamma = sheet.given("gamma", 25 * u.kN / u.m**3, "Poids volumique du béton", clause=ACTIONS)
        g = sheet.calc(arithmetic.product.named("g", "Poids propre"), gamma, area)
        return LineLoads(g, _finishes(deck, context))

    return context.once((LineLoads, deck.key()), state)


def restraint(deck: Deck, context: Context, gradient: str, f_c: Stress) -> Moment:
    """The uniform moment that cancels the curvature of the key `gradient`."""
    sheet = context.sheet
    h = context.found("h", deck.section.height, kinds.LENGTH, "Hauteur de la section", "Lue sur le contour")
    alpha = sheet.given("alpha_T", 1e-5 / u.delta_degC, "Coefficient de dilatation du béton", source="Valeur usuelle")
    E_i, Delta_theta = Strengths(context, deck.materiaux).E_i(f_c), context.field("Delta_theta", deck, gradient)
    with sheet.symbols({"M_theta": r"M_{\theta 0}"}):  # The tables have the moment that the supports really create.
        return sheet.calc(rules.gradient_moment, E_i, gross(deck, context).I, alpha, Delta_theta, h)
