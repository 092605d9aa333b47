"""What a prestressed section needs in shear."""

from collections.abc import Iterator

from notes_engine.codes import topics
from notes_engine.framework.context import Context
from notes_engine.note.programme import Point, Topic
from notes_engine.quantities import kinds
from notes_engine.quantities.numbers import significant
from notes_engine.quantities.registry import si
from notes_engine.studies.prestress.actions.analysis import least_self_weight_shear
from notes_engine.studies.prestress.effects import Loads
from notes_engine.studies.prestress.section import phases
from notes_engine.studies.prestress.shear.keys import Junction, ShearKeys

AT_CENTROID = "Cisaillement en service au centre de gravité"
AT_WORST_LEVEL = "Cisaillement en service au niveau le plus défavorable"
BARE_SLAB = "Dalle sans armatures transversales"

IN_SERVICE = Topic("cisaillement-els", "le cisaillement en service")
GIVEN_JUNCTIONS = Topic("jonctions-donnees", "les jonctions données")
SLAB_JOINT = Topic("reprise-hourdis", "la couture du hourdis coulé sur les poutres")
PHASES = Topic("phases-tranchant", "l'effort tranchant dans les autres phases")
CABLES = Topic("tranchant-precontrainte", "l'effort tranchant dû à la précontrainte")
ACTIONS = Topic("actions-tranchant", "l'effort tranchant des autres actions")
SELF_WEIGHT = Topic("poids-propre", "l'effort tranchant dû au poids propre")
DUCTS = Topic("conduits", "la disposition des conduits dans les âmes")
PUNCHING = Topic("poinconnement", "le poinçonnement de la dalle et la concentration de l'effort tranchant aux appuis")
NORMAL_FORCE = Topic("effort-normal", "l'effort normal donné pour l'effort tranchant")
RESAL = Topic("effet-resal", "l'effet Résal")

_OTHER_ACTIONS = {
    "Fl": "fluage",
    "Qrp": "Q_rp",
    "Δθ": "gradient",
    "ΔT": "temperature",
    "W": "vent",
    "Qec": "Q_ec",
    "Qea": "Q_ea",
}


def at_place(name: str) -> str:
    return f"Cisaillement en service ({name})"


def _limit_states(keys: ShearKeys) -> Iterator[Point]:
    levels = [at_place(place.nom) for place in keys.enracinements]
    yield IN_SERVICE.checked(AT_WORST_LEVEL, AT_CENTROID, *levels)
    if keys.is_slab:
        yield topics.SHEAR.checked("Bielles", optional=(BARE_SLAB, "Armatures d'âme", "Espacement des cadres"))
        yield PUNCHING.open("L'effort tranchant est supposé uniforme sur la largeur de la dalle.")
    else:
        yield topics.SHEAR.checked(
            "Bielles", "Armatures d'âme minimales", optional=("Armatures d'âme", "Espacement des cadres")
        )


def _ties(keys: ShearKeys, junction: Junction, side: int) -> bool:
    """Whether this cut can be the one beside a web. One of the two faces of each web takes at least the mean share of
    the flange; half of that allows for a cut beyond the haunch."""
    flange, z = keys.webs.flanges[side], si(junction.cote)
    share = si(junction.aire) * abs(z - keys.webs.region.z_G) * 2 * keys.web_count
    is_thin_enough = si(junction.epaisseur) <= 1.05 * flange.depth
    return bool(side * (z - keys.webs.throat) > 0 and is_thin_enough and share >= flange.first_moment / 2)


def _junctions(keys: ShearKeys) -> Iterator[Point]:
    titles = [title for j in keys.jonctions for title in (at_place(j.nom), f"Couture ({j.nom})", f"Bielles ({j.nom})")]
    if missing := [side for side in keys.webs.flanges if not any(_ties(keys, j, side) for j in keys.jonctions)]:
        sides = ((1, "de la membrure supérieure"), (-1, "de la membrure inférieure"))
        which = " et ".join(name for side, name in sides if side in missing)
        cure = f"Donnez dans « jonctions » les coupures {which}"
        if titles:
            cure += ", au nu des âmes, avec l'épaisseur du contour et toute l'aire qu'elles isolent"
        yield topics.JUNCTIONS.open(f"{cure}.")
        if titles:
            yield GIVEN_JUNCTIONS.checked(*titles)
    elif titles:
        yield topics.JUNCTIONS.checked(*titles)
    slab = keys.flexion.hourdis
    if slab and slab.pose == "sur les poutres" and not keys.stage.avant_hourdis:
        yield SLAB_JOINT.open()


def _phases(keys: ShearKeys, context: Context) -> Iterator[Point]:
    every = [*keys.flexion.phases, *phases.assumed(keys.flexion)]
    if len(every) == 1:
        return
    done = {
        other.stage.nom for other in context.studies if isinstance(other, ShearKeys) and other.flexion is keys.flexion
    }
    if left := [f"« {phase.nom} »" for phase in every if phase.nom not in done]:
        cure = f"Ajoutez une étude « bpel-tranchant », avec sa « phase », pour {', '.join(left)}."
        if len(every) > len(keys.flexion.phases):
            cure += " Une phase présumée doit d'abord être donnée à l'étude de flexion."
        yield PHASES.open(cure)
    else:
        yield PHASES.included("Chaque phase de la section a son étude d'effort tranchant.")


def _sizes(loads: Loads, *actions: str) -> list[float]:
    return [variant.forces["S"] for action in actions for variant in loads.variants.get(action, ())]


def _traffic(shears: Loads, moments: Loads) -> Point:
    road = _sizes(shears, "Qr", "Qs")
    if not any(road) and (any(_sizes(moments, "Qr", "Qs")) or not any(_sizes(shears, "Qt", "Qrp"))):
        return topics.TRAFFIC.open("Les « efforts » n'ont pas de charge de chaussée : donnez « Q_r ».")
    if any(_sizes(moments, "Qt")) and not _sizes(shears, "Qt", "Qs"):
        return topics.TRAFFIC.open("La section reçoit des charges de trottoir : donnez « Q_t » dans « efforts ».")
    weight = sum(_sizes(shears, "G"))
    for action in ("Qr", "Qs", "Qu", "Qt", "Qrp"):
        if any(sizes := _sizes(shears, action)) and weight and all(V * weight <= 0 for V in sizes):
            return topics.TRAFFIC.open(
                "Une charge de trafic ne fait que soulager le poids propre : "
                "vérifiez son signe dans « efforts », ou donnez ses deux extrêmes."
            )
    if max(map(abs, _sizes(shears, "Qu")), default=0) < 0.8 * max(map(abs, _sizes(shears, "Qs")), default=0):
        return topics.TRAFFIC.open("Dans « efforts », « trafic_elu » devrait valoir au moins 0,89 « trafic_els ».")
    return topics.TRAFFIC.included("Son effort tranchant est une donnée.")


def _self_weight(keys: ShearKeys, context: Context) -> Iterator[Point]:
    study = keys.flexion
    if not study.actions or keys.stage.moments:
        return
    least = least_self_weight_shear(study.actions, context, si(study.x), study.section.height)
    if abs(si(keys.efforts.g)) < 0.95 * least:
        yield SELF_WEIGHT.open(
            f"L'étude « {study.actions.titre} » donne au moins {significant(least / 1e6, 3).text} MN à moins d'une "
            "hauteur de cette section : corrigez « g », ou prenez l'étude de flexion de la bonne abscisse."
        )


def _normal_force(keys: ShearKeys, context: Context) -> Iterator[Point]:
    """A greater one flattens the struts, and so saves stirrups."""
    own = keys.flexion.silent(context).prestress.probable_force(keys.stage)
    if keys.N and si(keys.N[0]) > 1.05 * own:
        yield NORMAL_FORCE.open(
            f"« N » dépasse la force des câbles de l'étude « {keys.flexion.titre} », "
            f"{significant(own / 1e6, 3).text} MN : retirez cette clé, ou justifiez l'écart."
        )


def _actions(keys: ShearKeys, context: Context) -> Iterator[Point]:
    shears = Loads.typed(context.background, "V", kinds.FORCE, keys.efforts)
    moments = keys.flexion.silent(context).moments.loads(keys.stage)
    yield from _self_weight(keys, context)
    yield from _normal_force(keys, context)
    if keys.efforts.precontrainte:
        yield CABLES.included("C'est une donnée.")
    else:
        yield CABLES.open("Il peut être défavorable : donnez « precontrainte » dans « efforts », même nulle.")
    if keys.stage.in_service:
        yield _traffic(shears, moments)
    if "G'" not in shears.variants and (keys.stage.in_service or any(_sizes(moments, "G'"))):
        yield topics.FINISHES.open("Donnez « superstructures » dans « efforts ».")
    absent = [key for name, key in _OTHER_ACTIONS.items() if any(_sizes(moments, name)) and name not in shears.variants]
    if absent:
        names = ", ".join(f"« {key} »" for key in absent)
        yield ACTIONS.open(f"L'étude de flexion en tient compte : donnez {names} dans « efforts », même à zéro.")


def programme(keys: ShearKeys, context: Context) -> list[Point]:
    points = [*_limit_states(keys), *_junctions(keys), *_phases(keys, context), *_actions(keys, context)]
    if not keys.flexion.actions and not keys.is_slab:
        points.append(RESAL.open("Si la hauteur du tablier varie, il doit être compris dans les « efforts »."))
    return [*points, topics.TORSION.open(), topics.TRANSVERSE_BENDING.open()]
