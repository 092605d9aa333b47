"""What the end of a prestressed rib needs justified, and which of it the study "bpel-about" covers."""

from collections.abc import Iterator

from notes_engine.codes import topics
from notes_engine.framework.context import Context
from notes_engine.mechanics import webs
from notes_engine.note.programme import Point, Topic
from notes_engine.parts.materials.prestress import Strengths
from notes_engine.quantities.registry import si
from notes_engine.studies.prestress.anchorage import loads
from notes_engine.studies.prestress.anchorage.data import FORCE_CAP
from notes_engine.studies.prestress.anchorage.keys import AnchorageKeys, AnchorPhase
from notes_engine.studies.prestress.cable.keys import MM

PRISMS = Topic("prismes", "le béton des prismes d'ancrage")
VERTICAL_STEEL = Topic("aciers-verticaux", "les aciers verticaux de surface et d'éclatement")
HORIZONTAL_STEEL = Topic("aciers-horizontaux", "les aciers horizontaux de surface et d'éclatement")
RIB = Topic("diffusion-nervure", "la diffusion dans la nervure")
RIB_STEEL = Topic("couture", "les aciers de couture de la nervure")
SLAB = Topic("diffusion-hourdis", "la diffusion dans le hourdis")
SLAB_STEEL = Topic("couture-hourdis", "les aciers de couture du hourdis")
OUTSTANDS = Topic("debords", "la partie du hourdis que les débords ne décrivent pas")
BOTTOM_FLANGE = Topic("diffusion-membrure", "la diffusion dans la membrure inférieure")
THICKNESS = Topic("epaisseur", "l'éclatement horizontal dans l'épaisseur réelle")
STRESSING = Topic("mise-en-tension", "la phase de mise en tension")
DEAD_LOADS = Topic("charges-permanentes", "l'effort tranchant des charges permanentes")
RESTRAINTS = Topic("hyperstatique", "les réactions hyperstatiques")
SHEAR_SIGN = Topic("signe-tranchant", "le signe de l'effort tranchant")
TENSILE_STRENGTH = Topic("resistance-traction", "la résistance à la traction imposée")
OTHER_END = Topic("autre-about", "l'autre extrémité des câbles")
OTHER_CABLES = Topic("autres-cables", "les autres câbles ancrés à cet about")
INTERMEDIATE = Topic("ancrage-intermediaire", "la zone en arrière d'un ancrage intermédiaire")
COUPLERS = Topic("coupleurs", "les coupleurs")
PLATES = Topic("plaques", "la pression sous les plaques et leur frettage")

BY_THE_SYSTEM = "Ils relèvent de l'agrément du procédé de précontrainte."
RESTRAINED = "Cisaillement avec les réactions hyperstatiques"
LEAST_INITIAL_SHARE = 0.75
"""Of the jacking force. The instantaneous losses seldom leave less under an anchor."""
_WIDER = 1.05


def _steel(keys: AnchorageKeys, topic: Topic, key: str, *titles: str) -> Point:
    if getattr(keys, key) is None:
        return topic.open(f"Ils sont calculés, sans être comparés aux aciers en place : donnez « {key} ».")
    return topic.checked(*titles)


def _rib(keys: AnchorageKeys) -> Iterator[Point]:
    yield PRISMS.checked("Éclatement", "Compression des prismes", optional=[FORCE_CAP])
    for topic, plane in ((VERTICAL_STEEL, "vertical"), (HORIZONTAL_STEEL, "horizontal")):
        titles = f"Aciers de surface, plan {plane}", f"Aciers d'éclatement, plan {plane}"
        yield _steel(keys, topic, f"aciers_{plane[:-1]}ux", *titles)
    yield RIB.checked("Cisaillement global de la nervure")
    yield _steel(keys, RIB_STEEL, "couture", "Aciers de couture de la nervure")
    region = keys.section.region
    walls = [webs.walls(region, z) for band in webs.web_bands(region) for z in band]
    least = min(sum(wall.thickness if wall.is_upright else wall.width for wall in level) for level in walls)
    if least > _WIDER * keys.ribs_width:
        yield THICKNESS.open("La section est partout plus large que les « nervures » de cette « epaisseur ».")
    elif least < 0.99 * keys.ribs_width:
        yield THICKNESS.open("Les nervures sont inclinées : mesurez leur « epaisseur » perpendiculairement aux faces.")


def _slabs(keys: AnchorageKeys) -> Iterator[Point]:
    region, h = keys.section.region, keys.section.height
    bands = webs.web_bands(region)
    foot, top = bands[0][0], bands[-1][1]
    if keys.debords:
        yield SLAB.checked("Cisaillement global du hourdis")
        yield _steel(keys, SLAB_STEEL, "couture_hourdis", "Aciers de couture du hourdis")
        area = region.above(top).area - keys.ribs_width * (h - top)
        if not any(0.9 <= b / keys.slab_width <= 1.05 and 0.8 * area <= B for b, B in keys.slab_layouts):
            yield OUTSTANDS.open("Les « debords » sont plus courts ou plus minces que le hourdis de la section.")
    elif max(region.width(h - MM), region.width(top + MM)) > _WIDER * keys.ribs_width:
        yield SLAB.open("Décrivez le hourdis par « debords ».")
    else:
        yield SLAB.not_applicable("La section n'a pas de hourdis supérieur.")
    if foot > MM:
        yield BOTTOM_FLANGE.open("L'étude ne coupe verticalement que le hourdis supérieur.")


def _phases(keys: AnchorageKeys, context: Context) -> Iterator[Point]:
    stages, strengths = loads.stages(keys, context), Strengths(context.background, keys.materiaux)
    if keys.cable:
        yield STRESSING.included("Sous la force initiale et avec le béton de l'étude de câble.")
    elif max(stage.force for stage in stages) < LEAST_INITIAL_SHARE * strengths.sigma_p0 * si(keys.aire):
        yield STRESSING.open(
            "Aucune « force » n'atteint les trois quarts de la force à l'origine : ajoutez cette phase."
        )
    else:
        yield STRESSING.included("Sous la plus grande « force » donnée.")
    if any(stage.f_t > _WIDER * strengths.f_t(stage.f_c) for stage in stages):
        yield TENSILE_STRENGTH.open("Un « f_tj » dépasse de plus de 5 % la valeur du règlement : il faut des essais.")


def _under_traffic(keys: AnchorageKeys, context: Context) -> AnchorPhase | None:
    """The phase that can hold the traffic: its concrete is mature, and its `V` is more than that of the stressing."""
    given = [(stage, stage.phase) for stage in loads.stages(keys, context) if stage.phase]
    mature = [phase for stage, phase in given if stage.f_c >= si(keys.materiaux.f_c28) * (1 - 1e-9)]
    heaviest = max(mature, key=lambda phase: (si(phase.V), phase.peek("superstructures")), default=None)
    _, stressing = max(given, key=lambda pair: (pair[0].force, -si(pair[1].V)))
    dead = 0.0 if keys.actions else max(si(stressing.V), 0.0)
    return heaviest if heaviest and si(heaviest.V) > dead else None


def _actions(keys: AnchorageKeys, context: Context) -> Iterator[Point]:
    loaded = _under_traffic(keys, context)
    if keys.actions:
        yield DEAD_LOADS.included(f"{keys.actions.source}.")
        if not any(phase.superstructures for phase in keys.phases):
            yield topics.FINISHES.open("Aucune phase ne les porte : ajoutez-en une avec superstructures = true.")
        elif loaded and not loaded.superstructures:
            yield topics.FINISHES.open(f"La phase « {loaded.nom} » porte le trafic : ajoutez-y superstructures = true.")
    elif any(si(phase.V) for phase in keys.phases):
        yield DEAD_LOADS.included("Il est compris dans le « V » de chaque phase, réactions hyperstatiques incluses.")
    else:
        yield DEAD_LOADS.open("Donnez le « V » de chaque phase, ou une étude d'« actions ».")
    if loaded:
        yield topics.TRAFFIC.included(f"Elles sont supposées comprises dans le « V » de la phase « {loaded.nom} ».")
    else:
        yield topics.TRAFFIC.open("Ajoutez une phase de service, avec leur effort tranchant dans « V ».")
    if any(V < 0 for stage in loads.stages(keys, context) for V in stage.shears):
        yield SHEAR_SIGN.open("Une phase soulève l'about : « V » est positif quand l'appui porte le tablier.")
    if keys.actions and keys.actions.is_continuous:
        if keys.actions.cables:
            yield RESTRAINTS.checked(RESTRAINED)
        else:
            yield RESTRAINTS.open("Donnez ses « cables » à l'étude d'actions.")


def is_intermediate(keys: AnchorageKeys) -> bool:
    """Whether the cables stop short of the end of the deck, as far as the other studies tell."""
    if not keys.cable or (keys.end and not keys.actions):
        return False
    deck_end = sum(map(si, keys.actions.travees)) if keys.end and keys.actions else 0.0
    return bool(abs(keys.cable.path.ends[keys.end] - deck_end) > keys.section.height)


def _covers_the_other_end(keys: AnchorageKeys, context: Context) -> bool:
    assert keys.cable
    path, spans = keys.cable.path, [si(span) for span in keys.actions.travees] if keys.actions else []
    (z_0, slope_0), (z_1, slope_1) = ((path.piece(x).level(x), path.piece(x).slope(x)) for x in path.ends)
    if abs(z_0 - z_1) > MM or abs(slope_0 + slope_1) > 1e-3:
        return False
    if spans and (spans != spans[::-1] or abs(sum(path.ends) - sum(spans)) > MM):
        return False
    here, there = (loads.cable_force(keys, context, keys.cable.age, end) for end in (keys.end, 1 - keys.end))
    return here >= 0.999 * there


def _cables(keys: AnchorageKeys, context: Context) -> Iterator[Point]:
    if keys.cable and _covers_the_other_end(keys, context):
        yield OTHER_END.included("Elle est symétrique, sous une force au plus égale : son ferraillage est le même.")
    elif keys.cable:
        yield OTHER_END.open(f'Ajoutez une étude « bpel-about » avec extremite = "{"origine" if keys.end else "fin"}".')
    if keys.actions:
        x = sum(map(si, keys.actions.travees)) if keys.end else 0.0
        here = [cable for cable in keys.actions.cables if abs(cable.path.ends[keys.end] - x) <= keys.section.height]
        if sum(cable.nombre for cable in here) > keys.nervures * sum(level.nombre for level in keys.ancrages):
            yield OTHER_CABLES.open("L'étude d'actions y ancre plus de câbles : il faut les étudier tous ensemble.")
    if is_intermediate(keys):
        yield INTERMEDIATE.open("Les câbles sont ancrés en partie courante : voyez « bpel-entrainement ».")
        yield COUPLERS.open("Si les câbles y sont couplés, la flexion ne compte que les deux tiers de leur force.")
    else:
        yield COUPLERS.not_applicable("Les câbles s'arrêtent à l'about.")


def programme(keys: AnchorageKeys, context: Context) -> list[Point]:
    return [
        *_rib(keys),
        *_slabs(keys),
        *_phases(keys, context),
        *_actions(keys, context),
        *_cables(keys, context),
        PLATES.open(BY_THE_SYSTEM),
    ]


def account(keys: AnchorageKeys, context: Context) -> None:
    """Says what stands for the omitted keys."""
    stages = loads.stages(keys, context)
    if stages[0].phase is None:
        context.assume(keys, "phases", "Aucune phase n'est la mise en tension : elle est reprise de l'étude de câble.")
    if not keys.cable and all(phase.f_cj is None for phase in keys.phases):
        context.assume(keys.phases[0], "f_cj", "Les câbles sont mis en tension sur un béton d'au moins 28 jours.")
    for phase in keys.phases:
        name = f"Phase « {phase.nom} » :"
        if phase.f_cj is None and phase.peek("age") is None and len(keys.phases) > 1:
            context.assume(phase, "f_cj", f"{name} le béton a sa résistance à 28 jours.")
        own = [stage for stage in stages if stage.phase is phase]
        if len(own) > 1:
            sentence = f"{name} sa « force » est inférieure à celle de l'étude de câble, qui est vérifiée aussi."
            context.assume(phase, "force", sentence)
        if phase.peek("age") is None and own[0].computed_force:
            context.assume(phase, "age", f"{name} l'étude de câble est lue à long terme.")
        if phase.force is None:
            context.assume(phase, "force", "Sans « force », un câble a la force probable de l'étude de câble.")
        if "V" not in phase.model_fields_set:
            loads_alone = "les charges permanentes et les câbles" if keys.actions else "les câbles"
            context.assume(phase, "V", f"Dans une phase sans « V », n'agissent que {loads_alone}.")
        if keys.actions and "superstructures" not in phase.model_fields_set:
            context.assume(phase, "superstructures", f"{name} les superstructures ne sont pas en place.")
    for level in keys.ancrages:
        if level.nombre == 1:
            context.unused(level, "entraxe", "Ce niveau n'a qu'un ancrage.")
        if "nombre" not in level.model_fields_set and not keys.cable:
            context.assume(level, "nombre", "Un niveau sans « nombre » n'a qu'un ancrage par nervure.")
