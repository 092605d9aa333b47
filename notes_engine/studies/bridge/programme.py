"""What a composite road bridge needs: its limit states, its phases, and the actions that it always bears."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from notes_engine.checks.composite import programme as composite
from notes_engine.codes import topics
from notes_engine.codes.en1990.bridge_combinations import PERMANENT, VARIABLE
from notes_engine.note.programme import Point, Topic
from notes_engine.studies.bridge import given
from notes_engine.studies.bridge.keys import BridgeKeys
from notes_engine.studies.bridge.supports import UPLIFT, may_lift
from notes_engine.studies.bridge.widths import span_factor

REACTIONS = Topic("reactions", "les réactions d'appui")
GIVEN_EFFECTS = Topic("effets", "la description complète des effets donnés")
CONCOMITANCE = Topic("concomitance", "le pire couple de M et V sous les charges mobiles données")
SELF_WEIGHT = Topic("poids-propre", "le poids propre")
SINGLE_AXLE = Topic("essieu-unique", "l'essieu unique LM2")
FOOTWAYS = Topic("trottoirs", "les charges de trottoir")
BRAKING = Topic("freinage", "le freinage et les forces transversales du trafic")
SPECIAL_LOADS = Topic("convois", "les convois exceptionnels et la foule")
DISTRIBUTION = Topic("repartition-transversale", "la répartition transversale des charges")

_KEYS = {
    "Ga": "poids_propre",
    "Gd": "poids_propre",
    "Gs": "superstructures_max",
    "S": "retrait",
    "D": "tassement",
    "TS": "essieu",
    "UDL": "udl",
    "qf": "trottoir",
    "qfc": "trottoir_combinaison",
}
"""In `charges`."""
_NAMES = PERMANENT | VARIABLE
ISOSTATIC = "Une travée isostatique n'en reçoit aucune sollicitation."


def _lack(bridge: BridgeKeys, action: str) -> str:
    """What to give for this action to be whole; empty if it is."""
    if action in _KEYS and getattr(bridge.charges, _KEYS[action]):
        return ""
    names, variants = bridge.given(action), bridge.variants()
    if not any(row.has("M") or row.has("V") for name in names for row in variants[name]):
        places = [f"« charges.{_KEYS[action]} »"] if action in _KEYS and not names else []
        if action not in ("S", "D"):
            places.append(f"{action} dans « effets »")
        return " ou ".join(places)
    if action in VARIABLE and len(bridge.spans) > 1:
        moments = [row.M.magnitude for name in names for row in variants[name]]
        if len(names) == 1 or min(moments) >= 0 or max(moments) <= 0:
            return f"les deux extrêmes de {action} dans « effets »"
    return ""


def _actions(bridge: BridgeKeys, topic: Topic, actions: Sequence[str]) -> Point:
    lacks = {action: lack for action in actions if (lack := _lack(bridge, action))}
    if not lacks:
        return topic.included(f"Dans les combinaisons : {', '.join(actions)}.")
    missing = " ; ".join(f"{_NAMES[action]} ({lack})" for action, lack in lacks.items())
    return topic.open(f"À ajouter aux combinaisons : {missing}.")


def _self_weight(bridge: BridgeKeys) -> Point:
    if not bridge.charges.poids_propre and bridge.charges.contreventement:
        reason = (
            "Sans « poids_propre », « contreventement » n'est pas appliqué : comptez-le dans Ga, et retirez la clé."
        )
        return SELF_WEIGHT.open(reason)
    return _actions(bridge, SELF_WEIGHT, ("Ga", "Gd"))


def _footways(bridge: BridgeKeys) -> Point:
    load = bridge.charges.trottoir
    if load is not None and not load and not (bridge.given("qf") or bridge.given("qfc")):
        return FOOTWAYS.not_applicable("La charge de trottoir est donnée nulle.")
    return _actions(bridge, FOOTWAYS, ("qf", "qfc"))


def _gradient(bridge: BridgeKeys) -> Point:
    topic, loads = topics.THERMAL_GRADIENT, bridge.charges
    if bridge.given("T"):
        return _actions(bridge, topic, ("T",))
    if len(bridge.spans) == 1:
        return topic.not_applicable(ISOSTATIC)
    if absent := [f"charges.{key}" for key in ("gradient_positif", "gradient_negatif") if not getattr(loads, key)]:
        return topic.open(f"Le gradient agit dans les deux sens : donnez {given.quoted(absent, ' et ')}.")
    return topic.included("Dans les combinaisons : T, linéaire sur la hauteur.")


def _loads(bridge: BridgeKeys) -> list[Point]:
    is_continuous = len(bridge.spans) > 1
    points = [
        _self_weight(bridge),
        _actions(bridge, topics.FINISHES, ("Gs",)),
        _actions(bridge, composite.SHRINKAGE, ("S",)),
        _actions(bridge, topics.SETTLEMENT, ("D",)) if is_continuous else topics.SETTLEMENT.not_applicable(ISOSTATIC),
        _actions(bridge, topics.TRAFFIC, ("TS", "UDL")),
        _footways(bridge),
        _actions(bridge, SINGLE_AXLE, ("LM2",)),
        _actions(bridge, BRAKING, ("Ql",)),
        _actions(bridge, SPECIAL_LOADS, ("LM3", "LM4")),
        _gradient(bridge),
        _actions(bridge, topics.WIND, ("Fw", "Fwt")),
    ]
    if moving := [action for action in ("TS", "UDL", "LM2", "LM3", "LM4") if bridge.given(action)]:
        reason = (
            f"Pour {', '.join(moving)}, seuls les couples de « effets » sont essayés : ils doivent couvrir les "
            "positions intermédiaires des charges, et pas seulement les extrêmes de M et de V."
        )
        points.append(CONCOMITANCE.open(reason))
    if gaps := given.gaps(bridge):
        reason = f"Dans « effets », {' ; '.join(gaps)}. Les efforts et les réactions qui en sont tirés sont incomplets."
        points.append(replace(GIVEN_EFFECTS.open(reason), optional=(given.SHEAR_SIGN,)))
    elif bridge.effets:
        points.append(GIVEN_EFFECTS.included("Interpolés entre leurs lignes.", optional=[given.SHEAR_SIGN]))
    return points


def _uplift(bridge: BridgeKeys) -> Point:
    if may_lift(bridge):
        return topics.UPLIFT.checked(UPLIFT)
    if len(bridge.spans) == 1 and not bridge.effets:
        return topics.UPLIFT.not_applicable("Aucune des charges appliquées ne soulève une travée isostatique.")
    return topics.UPLIFT.not_applicable("Tous les appuis sont ancrés.")


def _construction(bridge: BridgeKeys) -> Point:
    stages = "l'avancement du béton à l'intérieur d'un plot"
    if not bridge.charges.poids_propre:
        stages = "les étapes intermédiaires du bétonnage"
    return topics.CONSTRUCTION.open(
        f"Restent à justifier le lancement, {stages} et les charges de construction : coffrages, personnel, matériel, "
        "vent et surpoids du béton frais."
    )


def _equivalent_spans(bridge: BridgeKeys) -> list[float]:
    """For each segment, the least among the spans and the inner supports that it reaches."""
    spans, supports, least = bridge.spans, bridge.supports, []
    for start, end in pairwise(bridge.joints):
        lengths = []
        for k, span in enumerate(spans):
            if start < supports[k + 1] and supports[k] < end:
                lengths.append(span * span_factor(k, len(spans)))
            if k and start < supports[k] + span / 4 and supports[k] - spans[k - 1] / 4 < end:
                lengths.append((spans[k - 1] + span) / 4)
        least.append(min(lengths, default=0))
    return least


def points(bridge: BridgeKeys) -> list[Point]:
    sections, is_continuous = [segment.section for segment in bridge.troncons], len(bridge.spans) > 1
    return [
        *composite.ALL_CHECKED,
        REACTIONS.included("Elles sont données par action, puis par état limite."),
        _uplift(bridge),
        *_loads(bridge),
        composite.lateral_buckling(is_hogging=is_continuous, is_unpropped=True),
        composite.shear_lag(list(zip(sections, _equivalent_spans(bridge), strict=True))),
        *composite.details(
            sections, is_hogging=is_continuous, is_edge_checked="ecartement_connecteurs" in bridge.model_fields_set
        ),
        _construction(bridge),
        DISTRIBUTION.open("Les charges sont données pour une poutre : la part qui lui revient est à justifier."),
        topics.TRANSVERSE_BENDING.open(),
        topics.DEFLECTIONS.open(),
    ]
