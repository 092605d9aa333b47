"""What a "bpel-section" assumes for want of a key, where that depends on the other keys; and the keys that do nothing."""

import math

from notes_engine.framework.context import Context
from notes_engine.parts.contour import Contour
from notes_engine.parts.materials.prestress import FRESH
from notes_engine.quantities.registry import NOISE, si
from notes_engine.studies.prestress.section.guards import is_close
from notes_engine.studies.prestress.section.keys import Phase, SectionKeys
from notes_engine.studies.prestress.section.phases import assumed, in_service


def remark(keys: SectionKeys, context: Context) -> None:
    _cables(keys, context)
    _idle_keys(keys, context)
    for phase in keys.phases:
        _phase(keys, context, phase)
    if keys.hourdis:
        context.assume(keys, "hourdis", "Le béton du hourdis a le module de celui de la poutre.")
    if not keys.elu_seul and keys.classe != "I" and not keys.section_enrobage:
        sentence = (
            "La section d'enrobage va du parement voisin des câbles jusqu'à un diamètre de conduit au-delà d'eux."
        )
        context.assume(keys, "section_enrobage", sentence)
    general = keys.peek("moments")
    sharing = [phase for phase in (*keys.phases, *assumed(keys)) if phase.in_service and not phase.moments]
    if len(sharing) > 1 and general and any(map(si, general.peek("precontrainte"))):
        sentence = (
            "Les phases d'exploitation sans « moments » propres ont le même moment hyperstatique, malgré les pertes."
        )
        context.assume(sharing[0], "moments", sentence)
    for moments in keys.all_moments:
        for name in ("Q_r", "Q_t", "Q_rp", "trafic_els"):
            if len(moments.peek(name)) == 1 and not keys.is_isostatic:
                context.assume(
                    moments, name, "Un trafic donné par un seul moment n'en produit aucun de signe contraire."
                )


def _is_same_section(first: Contour, second: Contour) -> bool:
    """Though one may be given by strips and the other by points."""
    return is_close(first, second, NOISE) and math.isclose(first.region.z_G, second.region.z_G)


def _cables(keys: SectionKeys, context: Context) -> None:
    for study in keys.mean_cables:
        sentence = (
            f"Les {study.nombre} câbles de l'étude « {study.titre} » sont pris en une seule nappe, à la cote du tracé."
        )
        context.assume(study, "nappes", sentence)
    outlines = {study.titre: study.section for study in keys.studies}
    if keys.actions:
        outlines[keys.actions.titre] = keys.actions.section
    for title, outline in outlines.items():
        if not _is_same_section(outline, keys.section):
            sentence = f"L'étude « {title} » a un autre contour : ses résultats sont pris tels quels."
            context.assume(keys, "section", sentence)
    for study in keys.actions.cables if keys.actions and keys.has_only_studies else ():
        if study.covers(si(keys.x)) and not any(study is own for own in keys.studies):
            sentence = f"Le câble de l'étude « {study.titre} » traverse la section, mais n'y compte que par son moment hyperstatique."
            context.assume(keys, "cables", sentence)


def _idle_keys(keys: SectionKeys, context: Context) -> None:
    if keys.elu_seul:
        for name in ("classe", "classe_pont", "section_enrobage", "joint_non_arme"):
            context.unused(keys, name, "Elle ne sert qu'à l'ELS, que « elu_seul » écarte.")
    else:
        if keys.classe == "I":
            context.unused(keys, "section_enrobage", "En classe I, aucune fibre n'admet de traction.")
        if not keys.needs_bridge_class_in([*keys.phases, *in_service(keys)]):
            context.unused(keys, "classe_pont", "Elle ne sert qu'à la valeur fréquente du trafic routier.")


def _phase(keys: SectionKeys, context: Context, phase: Phase) -> None:
    name = f"À la phase « {phase.nom} »"
    if keys.hourdis and not phase.avant_hourdis and phase.f_cj_hourdis is None:
        sentence = "Dans les phases sans « f_cj_hourdis », le hourdis a la résistance de la poutre."
        context.assume(phase, "f_cj_hourdis", sentence)
    if phase.age is None and phase.f_cj is not None:
        context.assume(phase, "age", f"{name}, le béton a plus de 3 jours.")
    if phase.in_service:
        return
    if phase.f_cj is None:
        context.assume(phase, "f_cj", "Dans les phases d'exécution sans « f_cj », le béton a sa résistance à 28 jours.")
    if phase.age is not None and phase.age > FRESH and not (keys.studies or keys.actions):
        context.unused(
            phase, "age", "Les tensions et la résistance sont données : l'âge ne compte que jusqu'à 3 jours."
        )
    if not (phase.moments and (phase.moments.Q_ea or phase.moments.Q_ec)):
        sentence = "Les phases d'exécution sans « Q_ec » ni « Q_ea » ne portent aucune charge de chantier."
        context.assume(phase, "moments", sentence)
