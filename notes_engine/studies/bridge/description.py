"""The chapter of the girder's geometry and of its actions."""

from functools import partial

from notes_engine.drawings import elevation
from notes_engine.framework.context import Context
from notes_engine.note.note import Note
from notes_engine.note.tables import Column
from notes_engine.quantities.registry import si, u
from notes_engine.studies.bridge import given
from notes_engine.studies.bridge.keys import BridgeKeys
from notes_engine.studies.bridge.layout import Layout, slab_weight, steel_weight
from notes_engine.studies.bridge.loading import SHRINKAGE
from notes_engine.studies.bridge.names import section_name, support_names
from notes_engine.studies.bridge.widths import Deck, state_deck

_LOADS = {
    "contreventement": ("g_e", "Poids des entretoises et des raidisseurs"),
    "superstructures_max": ("g_s_max", "Poids maximal des superstructures"),
    "superstructures_min": ("g_s_min", "Poids minimal des superstructures"),
    "udl": ("q_UDL", "Charge répartie de trafic reprise par la poutre"),
    "essieu": ("Q_TS", "Charge de chacun des deux essieux du tandem"),
    "trottoir": ("q_f", "Charge de trottoir"),
    "trottoir_combinaison": ("q_fc", "Charge de trottoir combinée avec le trafic"),
    "gradient_positif": ("Delta_T_pos", "Écart linéaire de température, dessus plus chaud"),
    "gradient_negatif": ("Delta_T_neg", "Écart linéaire de température, dessous plus chaud"),
    "tassement": ("d_set", "Tassement de chaque appui, tour à tour"),
}
_CREEP = {
    "fluage": ("phi_L", "Coefficient de fluage, poids et tassements"),
    "fluage_retrait": ("phi_S", "Coefficient de fluage, retrait"),
}


def _draw_elevation(note: Note, bridge: BridgeKeys) -> None:
    supports = dict(zip(support_names(bridge), bridge.supports, strict=True))
    pours = [(si(pour.debut), si(pour.fin)) for pour in bridge.betonnage]
    note.drawing("Élévation de la poutre (cotes en m)", partial(elevation.girder, supports, bridge.joints, pours))


def _tabulate_segments(note: Note, layout: Layout) -> None:
    bridge = layout.bridge
    firsts = [layout.segments.index(rank) for rank in range(len(bridge.troncons))]
    columns = [
        Column("Tronçon", [str(rank + 1) for rank in range(len(firsts))]),
        Column("Section", [section_name(segment.section) for segment in bridge.troncons]),
        Column("Début", bridge.joints[:-1], unit=u.m),
        Column("Fin", bridge.joints[1:], unit=u.m),
    ]
    if bridge.charges.poids_propre:
        columns += [
            Column("Poids de la poutre", [steel_weight(layout.analysed[k]) / 1e3 for k in firsts], unit=u.kN / u.m),
            Column("Poids de la dalle", [slab_weight(layout.sections[k]) / 1e3 for k in firsts], unit=u.kN / u.m),
        ]
    note.table("Tronçons de la poutre", columns)


def _tabulate_pours(note: Note, bridge: BridgeKeys) -> None:
    pours, key = bridge.betonnage, bridge.key("betonnage")
    columns = [
        Column("Plot", [str(rank + 1) for rank in range(len(pours))]),
        Column("Début", [si(pour.debut) for pour in pours], key=key, unit=u.m),
        Column("Fin", [si(pour.fin) for pour in pours], key=key, unit=u.m),
    ]
    note.table("Ordre de bétonnage", columns)


def _state_loads(context: Context, bridge: BridgeKeys) -> None:
    loads = bridge.charges
    for key, (name, description) in _LOADS.items():
        if getattr(loads, key):
            context.datum(name, loads, key, description)
    if loads.retrait:
        context.datum("epsilon_cs", loads, "retrait", SHRINKAGE)
    for key, (name, description) in _CREEP.items():
        if getattr(bridge, key) is not None:
            context.datum(name, bridge, key, description)


def describe(note: Note, context: Context, layout: Layout) -> Deck:
    bridge = layout.bridge
    with note.section("Géométrie et actions"):
        _draw_elevation(note, bridge)
        deck = state_deck(context, bridge)
        _tabulate_segments(note, layout)
        if bridge.betonnage:
            _tabulate_pours(note, bridge)
        _state_loads(context, bridge)
        if bridge.effets:
            given.tell(note, context, bridge)
    return deck
