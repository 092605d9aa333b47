"""The reactions of the girder, and its premise that it rests on every support."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from notes_engine.codes.en1990 import bridge_combinations
from notes_engine.codes.en1990.bridge_combinations import ANNEX, PERMANENT, STATIC_EQUILIBRIUM, VARIABLE, WEIGHTS
from notes_engine.framework import arithmetic
from notes_engine.framework.combinations import Combination, Effects, Rule, Variant, governing
from notes_engine.framework.combining import Terms
from notes_engine.framework.context import Context
from notes_engine.mechanics.geometry import Array
from notes_engine.note.note import Note
from notes_engine.note.programme import Topic
from notes_engine.note.tables import Column
from notes_engine.quantities import kinds
from notes_engine.quantities.kinds import Amount
from notes_engine.quantities.registry import u
from notes_engine.studies.bridge.analysis import Analysis
from notes_engine.studies.bridge.cases import CHARACTERISTIC, CONSTRUCTION, ULTIMATE, combination_name, origin
from notes_engine.studies.bridge.diagrams import Diagram
from notes_engine.studies.bridge.keys import BridgeKeys

UPLIFT = "Soulèvement"
HOLD_DOWNS = Topic("anti-soulevement", "les dispositifs anti-soulèvement")
EQUILIBRIUM = "équilibre statique"
_TAGS = {CHARACTERISTIC: "ELS", ULTIMATE: "ELU", EQUILIBRIUM: "EQU", CONSTRUCTION: "constr"}
_LEAST, _GREATEST = {"R_stb": -1, "R_dst": 1}, {"R_stb": 1, "R_dst": -1}


def may_lift(bridge: BridgeKeys) -> list[int]:
    """The supports that nothing holds down. The computed loads cannot lift a single span."""
    if len(bridge.spans) == 1 and not bridge.effets:
        return []
    return [support for support in range(len(bridge.supports)) if support not in bridge.appuis_ancres]


@dataclass(frozen=True)
class _Reactions:
    """Of one variant of an action, on each support. `lift` is the part that pulls upwards."""

    action: str
    label: str
    net: Array
    lift: Array | None = None

    def at(self, support: int) -> Variant:
        net = float(round(self.net[support]))
        lift = max(-net, 0.0 if self.lift is None else float(round(self.lift[support])))
        return Variant(self.action, self.label, {"R_stb": net + lift, "R_dst": lift})


_State = tuple[bool, list[_Reactions]]
"""Whether it is at long term, and the variants of the actions that it bears."""


def _with_weights_split(effects: Effects) -> Effects:
    split = dict(effects)
    for action in effects.keys() & WEIGHTS:
        for key, dropped in ((action, "R_dst"), (bridge_combinations.destabilising(action), "R_stb")):
            split[key] = [Variant(action, v.label, {**v.forces, dropped: 0.0}) for v in effects[action]]
    return split


@dataclass(frozen=True)
class _Case:
    support: int
    is_long_term: bool
    combination: Combination
    is_equilibrium: bool

    @property
    def R(self) -> float:
        return self.combination.total("R_stb") - self.combination.total("R_dst")

    @property
    def severity(self) -> tuple[float, float]:
        """Grows as the ratio does, and is defined even if nothing presses on the support."""
        down, up = self.combination.total("R_stb"), self.combination.total("R_dst")
        return round(up / (up + down), 9) if up else 0.0, round(up)


class Reactions:
    def __init__(self, analysis: Analysis, families: Mapping[str, Sequence[Rule]]) -> None:
        self.analysis, self.bridge, self.beam = analysis, analysis.bridge, analysis.beam
        self.supports, ages = range(len(self.bridge.supports)), (False, True)
        self.in_service = {age: list(self._in_service(analysis.diagrams[age])) for age in ages}
        in_service, stages = list(self.in_service.items()), [stage for age in ages for stage in self._stages(age)]
        self.cases = {
            CHARACTERISTIC: self._cases(in_service, families[CHARACTERISTIC]),
            ULTIMATE: self._cases(in_service, families[ULTIMATE]),
            EQUILIBRIUM: self._cases(in_service, families[ULTIMATE], is_equilibrium=True),
            CONSTRUCTION: self._cases(stages, families[CONSTRUCTION])
            + self._cases(stages, families[CONSTRUCTION], is_equilibrium=True),
        }

    def _stages(self, is_long_term: bool) -> list[_State]:
        """One by one, lest static equilibrium should take the two parts of the slab's weight from different stages."""
        weights = [self._of(diagram) for diagram, _ in self.analysis.stages(is_long_term)]
        steel = [weight for weight in weights if weight.action == "Ga"]
        return [(is_long_term, [*steel, slab]) for slab in weights if slab.action == "Gd"]

    def _of(self, diagram: Diagram) -> _Reactions:
        return _Reactions(diagram.action, diagram.label, self.beam.reactions(diagram.forces.V), diagram.lift)

    def _bounds(self, action: str, diagrams: Sequence[Diagram]) -> list[Array]:
        """The least and greatest reactions of a variable action."""
        beam, analysis = self.beam, self.analysis
        if action == "TS" and analysis.tandem:
            each = beam.reactions(analysis.tandem.forces.V)
            return [each.min(axis=0), each.max(axis=0)]
        if action in analysis.spread:
            each = analysis.spread[action] * beam.reactions(beam.patches.V)
            return [np.minimum(each, 0).sum(axis=0), np.maximum(each, 0).sum(axis=0)]
        # Given rows may be envelopes, whose two sides of a support belong to different positions of the load.
        V = np.array([diagram.forces.V for diagram in diagrams])
        low, high = V.min(axis=0), V.max(axis=0)
        return [
            beam.reactions(np.column_stack([right[:, 0], left[:, 1]])) for right, left in ((low, high), (high, low))
        ]

    def _in_service(self, diagrams: Sequence[Diagram]) -> Iterator[_Reactions]:
        for action in dict.fromkeys(diagram.action for diagram in diagrams):
            own = [diagram for diagram in diagrams if diagram.action == action]
            if action in PERMANENT or action == "T":
                yield from map(self._of, own)
            else:
                yield from (_Reactions(action, VARIABLE[action], bound) for bound in self._bounds(action, own))

    def _cases(self, states: Sequence[_State], rules: Sequence[Rule], *, is_equilibrium: bool = False) -> list[_Case]:
        """The least and the greatest reaction of each support, in each state."""
        if is_equilibrium:
            rules = [bridge_combinations.equilibrium(rule) for rule in rules]
        cases = []
        for support in self.supports:
            for is_long_term, variants in states:
                effects: dict[str, list[Variant]] = {}
                for reactions in variants:
                    effects.setdefault(reactions.action, []).append(reactions.at(support))
                if is_equilibrium:
                    combinations = [governing(rules, _with_weights_split(effects), _LEAST)]
                else:
                    combinations = [governing(rules, effects, aim) for aim in (_LEAST, _GREATEST)]
                cases += [_Case(support, is_long_term, each, is_equilibrium) for each in combinations]
        return cases

    def _tabulate_actions(self, note: Note) -> None:
        rows: dict[tuple[str, str], Array] = {}
        everything = [*self.in_service[False], *self.in_service[True]]
        for action in dict.fromkeys(reactions.action for reactions in self.in_service[True]):
            each = np.array([reactions.net for reactions in everything if reactions.action == action]).round()
            if np.ptp(each, axis=0).any():
                rows[action, "maximale"], rows[action, "minimale"] = each.max(axis=0), each.min(axis=0)
            else:
                rows[action, "unique"] = each[0]
        columns = [Column("Action", [action for action, _ in rows]), Column("Valeur", [which for _, which in rows])]
        for support in self.supports:
            sizes = [row[support] / 1e3 + 0.0 for row in rows.values()]
            columns.append(Column(f"Appui {support}", sizes, f"R_{support}", unit=u.kN))
        note.table("Réactions de chaque action", columns)

    def _tabulate_combined(self, note: Note) -> None:
        columns = [Column("Appui", [str(support) for support in self.supports])]
        for family, cases in self.cases.items():
            for pick in (max, min) if family in (CHARACTERISTIC, ULTIMATE) else (min,):
                sizes = [pick(case.R for case in cases if case.support == k) / 1e3 for k in self.supports]
                columns.append(Column("", sizes, f"R_{pick.__name__}_{_TAGS[family]}", unit=u.kN))
        note.table("Réactions combinées", columns)

    def _parts(self, context: Context, case: _Case) -> tuple[Amount, Amount]:
        clause = STATIC_EQUILIBRIUM if case.is_equilibrium else ANNEX
        terms, name = Terms(context, case.combination, clause, origin(self.bridge)), combination_name(case.combination)
        up, down = (
            terms.total({force: f"Réaction {kind}"}, kinds.FORCE, force, f"Réactions {kind}s, combinaison « {name} »")
            for force, kind in (("R_dst", "déstabilisante"), ("R_stb", "stabilisante"))
        )
        return up, down

    @staticmethod
    def _name(family: str, case: _Case) -> str:
        return f"{family}, appui {case.support}, {'long' if case.is_long_term else 'court'} terme"

    def _check(self, note: Note, context: Context, family: str, supports: Sequence[int]) -> None:
        case = max((case for case in self.cases[family] if case.support in supports), key=lambda case: case.severity)
        name = self._name(family, case)
        with note.section(f"Cas « {name} »", case=name):
            up, down = self._parts(context, case)
            note.calc(arithmetic.remainder.named("R_min", "Réaction minimale"), down, [up])
            if case.R < 0:
                note.text(
                    "**La poutre quitte cet appui, et l'analyse globale ne vaut plus.** Lestez-la, ou prévoyez un "
                    "dispositif anti-soulèvement et déclarez-le par « appuis_ancres »."
                )
            note.check(f"{UPLIFT}, {family}", up, down, clause=STATIC_EQUILIBRIUM if case.is_equilibrium else ANNEX)

    def _hold_downs(self, note: Note, context: Context) -> None:
        pulled = []
        for support in sorted(set(self.bridge.appuis_ancres)):
            own = [(family, case) for family, cases in self.cases.items() for case in cases if case.support == support]
            family, case = min(own, key=lambda pair: pair[1].R)
            if case.R < 0:
                pulled.append(str(support))
                with note.section(f"Ancrage de l'appui {support}"):
                    note.text(f"La plus forte traction est celle du cas « {self._name(family, case)} ».")
                    up, down = self._parts(context, case)
                    note.calc(arithmetic.remainder.named("F_t_Ed", "Traction de calcul de l'ancrage"), up, [down])
        if pulled:
            where = f"les appuis {', '.join(pulled)}" if len(pulled) > 1 else f"l'appui {pulled[0]}"
            context.settle(
                HOLD_DOWNS.open(
                    f"L'analyse suppose la poutre retenue sans jeu sur {where} ; la note donne la traction à reprendre."
                )
            )
        else:
            context.settle(HOLD_DOWNS.not_applicable("Aucun appui ancré n'est tendu."))
            context.unused(self.bridge, "appuis_ancres", "Aucun de ces appuis ne se soulève.")

    def tell(self, note: Note, context: Context) -> None:
        note.method("pont-reactions")
        if self.bridge.effets:
            note.text(
                "La réaction d'un effet donné est le saut de son effort tranchant. Pour une action variable autre que "
                "le gradient, elle est bornée par les valeurs extrêmes de chaque côté de l'appui."
            )
        self._tabulate_actions(note)
        self._tabulate_combined(note)
        if supports := may_lift(self.bridge):
            note.method("pont-soulevement")
            for family in self.cases:
                self._check(note, context, family, supports)
        if self.bridge.appuis_ancres:
            self._hold_downs(note, context)
