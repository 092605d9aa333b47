"""Whether a continuous prestressed deck stays on its supports, from the moments that traffic is given by."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from notes_engine.codes.bpel import actions as rules
from notes_engine.codes.bpel.materials import ACTIONS
from notes_engine.framework.combinations import Variant, governing
from notes_engine.framework.combining import summed
from notes_engine.framework.context import Context
from notes_engine.mechanics.beam import Forces
from notes_engine.note.note import Note
from notes_engine.note.tables import Column
from notes_engine.quantities import kinds
from notes_engine.quantities.kinds import Force
from notes_engine.quantities.numbers import significant
from notes_engine.quantities.registry import si, u
from notes_engine.studies.prestress.actions import analysis
from notes_engine.studies.prestress.actions.keys import Deck
from notes_engine.studies.prestress.actions.loads import line_loads, restraint
from notes_engine.studies.prestress.cable.keys import MM

TITLE = "Soulèvement des appuis"
_ACTIONS = {
    "G": ("R_g", "Réaction du poids propre"),
    "G'": ("R_sup", "Réaction des superstructures"),
    "Δθ": ("R_theta", "Réaction du gradient thermique"),
    "P": ("R_h", "Réaction hyperstatique la plus faible"),
    "Qr": ("R_Qr", "Réaction minimale des charges de chaussée"),
    "Qt": ("R_Qt", "Réaction minimale des charges de trottoir"),
    "Qrp": ("R_Qrp", "Réaction minimale du convoi"),
}


@dataclass(frozen=True)
class TrafficBound:
    """What `rules.least_reaction` needs, for one load at one support."""

    moments: list[float]
    distances: list[float]
    on_support: float
    is_exact: bool

    @property
    def reaction(self) -> float:
        return sum((M - self.on_support) / d for M, d in zip(self.moments, self.distances, strict=True))


def _traffic(deck: Deck, name: str, x: float) -> list[float] | None:
    return next((found[name] for image in deck.mirrored(x) if (found := deck.traffic_at(image))), None)


def _at_abutment(deck: Deck, name: str, x: float, span: float) -> TrafficBound | None:
    """Within two thirds of the end span, only loads on the other spans hog: the moment is the reaction times x."""
    places = sorted((abs(image - x), image) for given in deck.abscissae for image in deck.mirrored(given))
    for distance, place in places:
        if MM < distance <= span + MM and (moments := _traffic(deck, name, place)) and moments[1] < 0:
            return TrafficBound([moments[1]], [distance], 0.0, distance <= 2 * span / 3 + MM)
    return None


def _at_pier(deck: Deck, name: str, rank: int) -> TrafficBound | None:
    supports, last = deck.beam.supports, len(deck.travees)
    before, own, after = (
        _traffic(deck, name, supports[k]) if 0 < k < last else [0.0, 0.0] for k in (rank - 1, rank, rank + 1)
    )
    if not (before and own and after):
        return None
    return TrafficBound([before[1], after[1]], [si(span) for span in deck.travees[rank - 1 : rank + 1]], own[0], False)


def traffic_bounds(deck: Deck, rank: int) -> dict[str, TrafficBound | None]:
    """By action; None where the abscissae do not allow one."""
    bounds = {}
    for name in dict.fromkeys(row.nom for row in deck.trafic if row.has("M_max") or row.has("M_min")):
        if 0 < rank < len(deck.travees):
            bound = _at_pier(deck, name, rank)
        else:
            bound = _at_abutment(deck, name, deck.beam.supports[rank], si(deck.travees[-1 if rank else 0]))
        bounds[name.replace("_", "")] = bound
    return bounds


@dataclass(frozen=True)
class Balance:
    """One combination at one support. A term is (factor, action, reaction), and a reaction is positive upwards."""

    rank: int
    name: str
    terms: list[tuple[float, str, float]]

    @property
    def lifting(self) -> float:
        return -sum(k * R for k, _, R in self.terms if R < 0)

    @property
    def holding(self) -> float:
        return sum(k * R for k, _, R in self.terms if R > 0)

    @property
    def ratio(self) -> float:
        return self.lifting / self.holding if self.holding else np.inf


def _severity(balance: Balance) -> tuple[float, float]:
    """Rounded, so that noise does not choose between two symmetric supports."""
    return round(balance.ratio, 9), round(balance.lifting - balance.holding)


def _reaction(deck: Deck, effect: Forces, rank: int) -> float:
    node = int(np.abs(deck.beam.nodes - deck.beam.supports[rank]).argmin())
    left = effect.V[node - 1, 1] if node else 0.0
    right = effect.V[node, 0] if node < len(effect.V) else 0.0
    return round(float(right - left), 10)


def _balances(context: Context, deck: Deck, rank: int, traffic: dict[str, TrafficBound]) -> Iterator[Balance]:
    """The prestress is taken at stressing or at the end of its losses, whichever lifts more."""
    silent, f_c = context.background, si(deck.materiaux.f_c28)
    per_load, per_moment = (_reaction(deck, effect, rank) for effect in analysis.unit_effects(deck, context))
    loads = line_loads(deck, silent)
    secondary = [analysis.secondary(deck, context, age) for age in (None, *(cable.age for cable in deck.cables))]
    bare = {"G": [loads.g * per_load], "Δθ": [restraint(deck, silent, "gradient_execution", f_c) * per_moment]}
    complete = bare | {
        "G'": [q * per_load for q in loads.finishes],
        "Δθ": [restraint(deck, silent, "gradient", f_c) * per_moment],
    }
    complete |= {action: [bound.reaction] for action, bound in traffic.items()}
    for situation, families, reactions in (
        ("exploitation", rules.in_service(deck.classe_pont), complete),
        ("exécution", rules.IN_CONSTRUCTION, bare),
    ):
        variants = {action: [Variant(action, "", {"R": R}) for R in sizes] for action, sizes in reactions.items()}
        for family, levels in ((rules.RARE, slice(None)), (rules.ULTIMATE, slice(1))):
            terms = [(k, v.action, v.forces["R"]) for k, v in governing(families[family], variants, {"R": -1}).picks]
            prestress = min(_reaction(deck, effect, rank) for effects in secondary for effect in effects[levels])
            yield Balance(rank, f"{situation}, {family}", [*terms, (1.0, "P", round(prestress, 3))])


def _worst(context: Context, deck: Deck, rank: int, *, is_sure: bool) -> Balance:
    """`is_sure` leaves out the traffic whose reaction is only bounded."""
    bounds = traffic_bounds(deck, rank).items()
    traffic = {action: bound for action, bound in bounds if bound and (bound.is_exact or not is_sure)}
    return max(_balances(context, deck, rank, traffic), key=_severity)


def _state_traffic(context: Context, action: str, bound: TrafficBound) -> Force:
    found, source, moments, distances = context.found, "Moments du trafic", [], []
    for k, (M, d) in enumerate(zip(bound.moments, bound.distances, strict=True), 1):
        distances.append(found(f"d_{k}", d, kinds.LENGTH, "Distance de l'appui à une section voisine", source))
        moments.append(found(f"M_{k}", M, kinds.MOMENT, f"Moment minimal de {action} dans cette section", source))
    on_support = found("M_appui", bound.on_support, kinds.MOMENT, f"Moment maximal de {action} sur l'appui", source)
    return context.sheet.calc(rules.least_reaction.named(*_ACTIONS[action]), moments, distances, on_support)


def _state_reaction(context: Context, action: str, reaction: float, bound: TrafficBound | None) -> Force:
    if bound:
        return _state_traffic(context, action, bound)
    name, description = _ACTIONS[action]
    return context.found(name, reaction, kinds.FORCE, description, "Équation des trois moments")


def _tabulate(note: Note, deck: Deck, balances: list[Balance]) -> None:
    columns = [
        Column("", deck.beam.supports.tolist(), "x", unit=u.m),
        Column("Combinaison", [balance.name for balance in balances]),
        Column("Soulève", [balance.lifting / 1e6 for balance in balances], "R_s", unit=u.MN, decimals=3),
        Column("Retient", [balance.holding / 1e6 for balance in balances], "R_r", unit=u.MN, decimals=3),
    ]
    caption = "Réactions de la combinaison la plus défavorable à chaque appui"
    note.table(caption, [Column("Appui", deck.support_names), *columns], key="reactions")


def _governing(context: Context, deck: Deck, balances: list[Balance]) -> tuple[Balance, bool]:
    """And whether only a bound on the traffic lifts it."""
    worst = max(balances, key=_severity)
    if worst.ratio <= 1:
        return worst, False
    sure = max((_worst(context, deck, balance.rank, is_sure=True) for balance in balances), key=_severity)
    return (sure, False) if sure.ratio > 1 else (worst, True)


def _state_balance(context: Context, deck: Deck, balance: Balance) -> tuple[Force, Force]:
    """What lifts the deck, and what holds it."""
    bounds = traffic_bounds(deck, balance.rank)
    terms = [(k, _state_reaction(context, action, R, bounds.get(action))) for k, action, R in balance.terms if R]
    lifting, holding = [term for term in terms if si(term[1]) < 0], [term for term in terms if si(term[1]) > 0]
    return (
        summed(context, lifting, kinds.FORCE, "R_s", "Effets qui soulèvent", ACTIONS),
        summed(context, holding, kinds.FORCE, "R_r", "Effets qui retiennent", ACTIONS),
    )


def check(note: Note, context: Context, deck: Deck) -> None:
    note.method("bpel-soulevement")
    balances = [_worst(context, deck, rank, is_sure=False) for rank in range(len(deck.travees) + 1)]
    _tabulate(note, deck, balances)
    worst, is_doubtful = _governing(context, deck, balances)
    x = significant(deck.beam.supports[worst.rank], 5).text
    note.text(f"L'appui le plus exposé est {deck.support_names[worst.rank]}, à l'abscisse {x}\u00a0m ({worst.name}) :")
    lifting, holding = _state_balance(context, deck, worst)
    if not worst.holding:
        note.text("Aucune action ne retient cet appui : le tablier s'en décolle sous ses seules charges permanentes.")
    if not is_doubtful:
        note.check(TITLE, lifting, holding, clause=ACTIONS, absolute=True)
        return
    cure = "Ses moments ne donnent qu'un minorant de la réaction d'une pile : calculez celle-ci à part."
    if worst.rank in (0, len(deck.travees)):
        cure = "Donnez « trafic » à une abscisse distante de cet appui de moins des deux tiers de la travée."
    note.out_of_scope(TITLE, f"Le trafic peut soulever l'appui de l'abscisse {x}\u00a0m. {cure}", clause=ACTIONS)
