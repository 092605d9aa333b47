"""What a prestressed section needs justified, from its keys."""

import math
from collections.abc import Sequence

import numpy as np

from notes_engine.codes import topics
from notes_engine.codes.bpel import materials
from notes_engine.framework.context import Context
from notes_engine.framework.sweep import Sweep
from notes_engine.note.programme import Point, Topic
from notes_engine.quantities.registry import at_most, si
from notes_engine.studies.prestress.cable.programme import duct_cover
from notes_engine.studies.prestress.cable.study import CableStudy
from notes_engine.studies.prestress.section import phases
from notes_engine.studies.prestress.section.cases import Case
from notes_engine.studies.prestress.section.keys import Cables, Moments, Phase, SectionKeys
from notes_engine.studies.prestress.section.phase_programme import named, phase_points
from notes_engine.studies.prestress.section.service import OVERSTRESS, depends_on_cover_zone

SECONDARY = Topic("hyperstatique", "le moment hyperstatique de précontrainte")
CREEP = Topic("fluage", "la redistribution par fluage")
RANGE = Topic("fourchette", "la fourchette de précontrainte")
LAYERS = Topic("nappes", "la cote des nappes extrêmes de câbles")
CABLE_LEVEL = Topic("cote-cables", "la cote des câbles dans une poutre de hauteur variable")
SKIN = Topic("peau", "le ferraillage de peau")
FACES = Topic("parement", "la longueur de parement du ferraillage de peau")
DRY_JOINTS = Topic("joints", "la compression des joints entre voussoirs")
SHIFT = Topic("decalage", "la règle du décalage")
AGED_STRENGTH = "Résistance du béton après 28 jours"

_ISOSTATIC = "La travée est isostatique."
_OR_ISOSTATIC = "ou isostatique = true pour une travée indépendante."
_LEAST_ULTIMATE_TRAFFIC = 0.85
"""1.07 (Qr + Qt) is at least 0.89 times 1.2 Qr + Qt."""
_RANGE_ROUNDING = 0.005
_SAME_PRESTRESS = 0.03
"""Of the force, and of the depth for its level: a mean cable and its layers differ by about 1 %."""


def programme(keys: SectionKeys, context: Context) -> list[Point]:
    service = phases.in_service(keys)
    points = [*_limit_states(keys), *phase_points(keys), *_prestress(keys, context)]
    if service:
        points += [_traffic(keys, service), _finishes(keys, service), _gradient(keys, service), _creep(keys, service)]
        points.append(
            topics.SETTLEMENT.not_applicable(_ISOSTATIC)
            if keys.is_isostatic
            else topics.SETTLEMENT.open("Les appuis sont supposés fixes en altitude.")
        )
        points.append(topics.FATIGUE.open())
    points += [topics.SHEAR.open("Ajoutez une étude « bpel-tranchant » de cette section."), topics.TORSION.open()]
    if keys.hourdis or keys.ouvrage == "poutres-prefabriquees":
        points.append(topics.LATERAL_BUCKLING.open("Une poutre isolée peut déverser au levage et à la pose."))
    return [*points, topics.TRANSVERSE_BENDING.open()]


def _limit_states(keys: SectionKeys) -> list[Point]:
    points = [topics.BENDING.checked("Flexion ultime", optional=[AGED_STRENGTH])]
    if keys.decalage:
        is_central = abs(2 * si(keys.decalage.cote) - keys.region(keys.phases[-1].avant_hourdis).extent[1]) < 1e-9
        central = SHIFT.open("À mi-hauteur, les armatures de « decalage » ne sont dans aucune membrure.")
        points.append(central if is_central and not keys.hourdis else SHIFT.checked("Règle du décalage"))
    if keys.elu_seul:
        points.append(topics.SERVICE_STRESSES.open("L'étude s'en tient à l'ELU : retirez « elu_seul »."))
    else:
        others = "Compression du", "Traction", "Non-décompression", "Surtension"
        points.append(topics.SERVICE_STRESSES.checked("Compression du béton", optional=others))
        if keys.classe != "I":
            how = "Vérifié dans chaque zone que les combinaisons rares tendent."
            points.append(topics.MINIMUM_BARS.included(how, optional=["Ferraillage minimal"]))
        if keys.ouvrage == "voussoirs-prefabriques" and keys.classe != "I" and not keys.joint_non_arme:
            points.append(DRY_JOINTS.open("Vérifiez la section d'un joint, avec joint_non_arme = true."))
    if keys.peau:
        points.append(SKIN.checked("Ferraillage de peau"))
        # Even a strip cut out of a slab has two faces.
        if not at_most(1.9 * max(np.ptp(keys.section.region.vertices, axis=0)), si(keys.peau.parement)):
            points.append(FACES.open("« parement » est trop court pour faire le tour de la section."))
    elif keys.joint_non_arme:
        points.append(SKIN.not_applicable("Aucune armature passive ne traverse ce joint."))
    else:
        points.append(SKIN.open("Donnez « peau »."))
    return points


def _is_narrow(keys: SectionKeys, phase: Phase) -> bool:
    calc, jacking = Sweep().calc, keys.materiaux.jacking
    return any(
        si(low) > calc(materials.lower_tension, jacking, si(mean)) + _RANGE_ROUNDING * jacking
        or si(high) < calc(materials.upper_tension, jacking, si(mean)) - _RANGE_ROUNDING * jacking
        for low, mean, high in zip(phase.tensions_min, phase.tensions, phase.tensions_max, strict=False)
        if si(mean)
    )


def _prestress(keys: SectionKeys, context: Context) -> list[Point]:
    points = [_secondary(keys, context)]
    has_range = not keys.elu_seul and keys.precontrainte == "fourchette"
    if narrow := [phase for phase in keys.phases if has_range and _is_narrow(keys, phase)]:
        reason = "« tensions_min » et « tensions_max » sont plus resserrées que celles du règlement. Retirez-les, ou donnez « T_0 »."
        points.append(RANGE.open(f"{named(narrow)} : {reason}"))
    if any(study.section.height > keys.whole.extent[1] + 1e-3 for study in keys.studies):
        reason = (
            "La section est moins haute que celle de l'étude de câble, dont les cotes sont prises depuis son intrados."
        )
        points.append(CABLE_LEVEL.open(reason))
    for layer in keys.layers:
        duct = si(layer.cable.owner.gaine)
        points += duct_cover(min(layer.level, keys.whole.extent[1] - layer.level) - duct / 2, duct)
    return points


def _without(keys: SectionKeys, some: Sequence[Phase], *names: str) -> list[Phase]:
    """The phases whose typed moments have none of these keys."""

    def has_one(moments: Moments) -> bool:
        return any(bool(value) if isinstance(value, list) else value is not None for value in map(moments.peek, names))

    return [phase for phase in some if (moments := keys.typed_moments(phase)) and not has_one(moments)]


def _has_other_prestress(keys: SectionKeys, context: Context, phase: Phase) -> bool:
    """Whether typed layers are not the cables that the study of the actions took its secondary moment from."""
    assert keys.actions
    x, typed = si(keys.x), iter(phase.tensions)

    def of(study: CableStudy) -> tuple[float, float]:
        return study.nombre * si(study.aire) * study.tension(context, x, phase.age), study.level(x)

    def of_layer(cable: Cables) -> tuple[float, float]:
        return of(cable.etude) if cable.etude else (cable.count * si(cable.aire) * si(next(typed)), si(cable.cote))

    theirs = [of(study) for study in keys.actions.cables if study.covers(x)]
    ours = [of_layer(cable) for cable in keys.cables]
    (P, M), (P_ref, M_ref) = ((sum(F for F, _ in side), sum(F * z for F, z in side)) for side in (ours, theirs))
    if not math.isclose(P, P_ref, rel_tol=_SAME_PRESTRESS):
        return True
    return abs(M / P - M_ref / P_ref) > _SAME_PRESTRESS * keys.section.height


def _secondary(keys: SectionKeys, context: Context) -> Point:
    if keys.is_isostatic:
        return SECONDARY.not_applicable(_ISOSTATIC)
    compared = keys.phases if keys.actions and not keys.has_only_studies else []
    if apart := [phase for phase in compared if _has_other_prestress(keys, context, phase)]:
        reason = "la force ou la cote des « cables » n'est pas celle des câbles dont l'étude d'actions tire ce moment."
        return SECONDARY.open(f"{named(apart)} : {reason}")
    omitted = [] if keys.actions else _without(keys, keys.phases, "precontrainte")
    if missing := [phase for phase in omitted if not phases.secondary_reference(keys, phase)]:
        return SECONDARY.open(
            f"{named(missing)} : il est pris nul. Donnez « precontrainte » dans les moments, {_OR_ISOSTATIC}"
        )
    return SECONDARY.included("Compté dans chaque phase.")


def _understates_traffic(moments: Moments | None) -> bool:
    def extreme(values: list[object], side: int) -> float:
        return float(max([0, *(side * si(M) for M in values)]))

    return moments is not None and any(
        extreme(moments.peek("trafic_elu"), side) < _LEAST_ULTIMATE_TRAFFIC * extreme(moments.peek("trafic_els"), side)
        for side in (1, -1)
    )


def _has_side(moments: Moments, side: float, *names: str) -> bool:
    return any(side * si(M) > 0 for name in names for M in moments.peek(name))


def _loaded_side(keys: SectionKeys, moments: Moments) -> float:
    """Has the sign of the moment of a uniform load on the finished deck, which traffic can always reproduce."""
    return float(sum(map(si, moments.peek("superstructures"))) if keys.is_staged else si(moments.peek("g")))


def _relieved(keys: SectionKeys, service: Sequence[Phase], *names: str) -> list[Phase]:
    """The phases where these loads are nil, or only relieve the section: a sign is probably wrong."""

    def is_relieved(moments: Moments) -> bool:
        if side := _loaded_side(keys, moments):
            return not _has_side(moments, side, *names)
        return bool(si(moments.peek("g"))) and not any(_has_side(moments, side, *names) for side in (1, -1))

    return [phase for phase in service if (moments := keys.typed_moments(phase)) and is_relieved(moments)]


def _nil(keys: SectionKeys, some: Sequence[Phase], name: str) -> list[Phase]:
    """The phases that type this moment as zero, though the section is bent and so is not at an end of the deck."""

    def is_nil(moments: Moments) -> bool:
        return moments.peek(name) is not None and not si(moments.peek(name)) and bool(si(moments.peek("g")))

    return [phase for phase in some if (moments := keys.typed_moments(phase)) and is_nil(moments)]


def _traffic(keys: SectionKeys, service: Sequence[Phase]) -> Point:
    if any(_understates_traffic(keys.typed_moments(phase)) for phase in service):
        return topics.TRAFFIC.open("« trafic_elu » est trop faible pour venir des mêmes charges que « trafic_els ».")
    if unloaded := _without(keys, service, "Q_r", "trafic_els"):
        return topics.TRAFFIC.open(f"{named(unloaded)} : donnez « Q_r » dans les moments.")
    if relieved := _relieved(keys, service, "Q_r", "trafic_els"):
        reason = "aucun moment de chaussée n'a le signe de celui des charges permanentes. Donnez ses deux extrêmes."
        return topics.TRAFFIC.open(f"{named(relieved)} : {reason}")
    return topics.TRAFFIC.included("Par ses moments extrêmes à la section.")


def _finishes(keys: SectionKeys, service: Sequence[Phase]) -> Point:
    if missing := _without(keys, service, "superstructures"):
        return topics.FINISHES.open(f"{named(missing)} : donnez « superstructures » dans les moments.")
    if relieved := _relieved(keys, service, "superstructures"):
        reason = "le moment des « superstructures » est nul, ou de signe contraire à celui du poids propre."
        return topics.FINISHES.open(f"{named(relieved)} : {reason}")
    return topics.FINISHES.included("Compté en exploitation.")


def _gradient(keys: SectionKeys, service: Sequence[Phase]) -> Point:
    if keys.is_isostatic:
        return topics.THERMAL_GRADIENT.not_applicable(_ISOSTATIC)
    if missing := _without(keys, service, "gradient"):
        return topics.THERMAL_GRADIENT.open(f"{named(missing)} : donnez « gradient » dans les moments, {_OR_ISOSTATIC}")
    if nil := _nil(keys, service, "gradient"):
        return topics.THERMAL_GRADIENT.open(f"{named(nil)} : son moment est nul. Donnez-le, {_OR_ISOSTATIC}")
    return topics.THERMAL_GRADIENT.included("Compté en exploitation.")


def _creep(keys: SectionKeys, service: Sequence[Phase]) -> Point:
    last = service[-1:]
    if keys.is_staged and not keys.is_isostatic and _nil(keys, last, "fluage"):
        return CREEP.open("Le tablier est construit par phases, mais le moment de « fluage » est nul.")
    if keys.typed_moments(last[0]) and not _without(keys, last, "fluage", "fluage_forfaitaire"):
        return CREEP.included("Prise entière ou nulle, selon le cas le plus défavorable.")
    if keys.is_isostatic:
        return CREEP.not_applicable(_ISOSTATIC)
    if keys.is_staged:
        return CREEP.open(
            "Le tablier est construit par phases : donnez « fluage » ou « fluage_forfaitaire » dans les moments."
        )
    if keys.actions or keys.ouvrage == "coule-sur-cintre":
        return CREEP.not_applicable("Le tablier est construit d'emblée sur ses appuis définitifs.")
    return CREEP.open("Donnez « fluage » si le schéma statique change en cours de construction ; sinon, « ouvrage ».")


def doubt_layers(keys: SectionKeys, context: Context, cases: Sequence[Case]) -> None:
    """The outer layers take more overstress than their mean, and carry the cover zone further."""
    if not keys.has_lumped_layers:
        return
    cure = "donnez « nappes » dans l'étude de câble"
    if not keys.mean_cables:
        cure = "les conduits d'un lit ne tiennent pas côte à côte, répartissez-les en plusieurs lits"
    if any(title.startswith(OVERSTRESS) for case in cases for title in case.outcomes):
        context.settle(LAYERS.open(f"La surtension n'est vérifiée qu'à la cote moyenne des câbles : {cure}."))
    elif not keys.peek("section_enrobage") and any(depends_on_cover_zone(c.outcomes, c.row) for c in cases):
        reason = "Le béton est tendu hors d'une section d'enrobage déduite de la seule cote moyenne des câbles"
        context.settle(LAYERS.open(f"{reason} : {cure}."))
