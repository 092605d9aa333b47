"""Shear in service: the worst level of the webs, the centroid, and the levels and junctions that the user names.

The greatest shear meets the worst normal stress, which covers every pairing of the two.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from notes_engine.codes.bpel import shear as rules
from notes_engine.codes.bpel.actions import RARE
from notes_engine.parts.section_properties import ON_OUTLINE, SectionProperties
from notes_engine.quantities import kinds
from notes_engine.quantities.kinds import Force, Length, Stress
from notes_engine.quantities.numbers import significant
from notes_engine.quantities.registry import si
from notes_engine.studies.prestress.section.properties import FIBRES
from notes_engine.studies.prestress.section.stresses import Stresses
from notes_engine.studies.prestress.shear import criteria, levels
from notes_engine.studies.prestress.shear.criteria import StressPoint
from notes_engine.studies.prestress.shear.data import Concrete, ShearData, arm_at, gross_width, net_width
from notes_engine.studies.prestress.shear.keys import Junction, Root
from notes_engine.studies.prestress.shear.levels import Criterion, Diagram
from notes_engine.studies.prestress.shear.programme import AT_CENTROID, AT_WORST_LEVEL, at_place

_NIL_FLOW = 1e-5
"""S h / I, which is about 1.5 at the centroid. The search stops a hair short of a face."""


@dataclass(frozen=True)
class JunctionCut:
    junction: Junction
    z: Length
    arm: Length
    e: Length


@dataclass(frozen=True)
class InService:
    """What the ultimate limit state takes from this one."""

    thickening: Length | None
    """That the centroid asks of each web."""
    cuts: list[JunctionCut]


@dataclass(frozen=True)
class _Loading:
    V: Force
    states: list[Stresses]


def _normal_stress(data: ShearData, diagram: Diagram, z: Length) -> Stress:
    """Between the two fibres that the bending study tabulates for that case."""
    calc, found, state = data.note.calc, data.context.found, diagram.state
    fibre_levels, case = data.keys.flexion.levels, f"Cas « {state.situation.name} »"
    fibres = ("h_inf", "h_sup") if diagram.in_slab and state.is_staged else ("inf", "sup")
    low, high = (found(f"sigma_{f}", state.fibre(f), kinds.STRESS, f"Contrainte {FIBRES[f]}", case) for f in fibres)
    z_low, z_high = (found(f"z_{f}", fibre_levels[f], kinds.LENGTH, f"Cote {FIBRES[f]}", ON_OUTLINE) for f in fibres)
    if not diagram.is_shifted:
        return calc(rules.stress_at_level, low, high, z, z_low, z_high)
    P = found("P", state.P, kinds.FORCE, "Précontrainte de ce cas", case)
    own = calc(rules.stress_at_level.named("sigma_x0", "Contrainte de l'étude de flexion"), low, high, z, z_low, z_high)
    return calc(rules.shifted_stress, own, data.forces[state.situation.level], P, data.B_n)


def _in_webs(
    data: ShearData, V: Force, normal: Sequence[Diagram], z: Length, arm: Length | None, b_n: Length
) -> StressPoint:
    if arm is None:
        tau = data.context.found("tau", 0, kinds.STRESS, "Contrainte de cisaillement", "Nulle sur une face libre")
    else:
        tau = data.note.calc(rules.shear_stress, V, arm, b_n)
    sigma_t = data.transverse(b_n, "sigma_t")
    diagram = Criterion.of(data, data.concrete).governing(normal, si(z), si(sigma_t))
    return StressPoint(tau, _normal_stress(data, diagram, z), sigma_t)


def _arm(data: ShearData, z: float) -> Length | None:
    """None on a free face, where the first moment is nil."""
    webs = data.keys.webs
    return arm_at(data.context, data.keys, z) if webs.flow(z) > _NIL_FLOW / webs.height else None


def _is_in_tension(data: ShearData, normal: Sequence[Diagram]) -> bool:
    """Anywhere in the webs."""
    bands = data.keys.webs.levels()
    return any(diagram.at(z) < 0 for diagram in normal for z in (bands[0][0], bands[-1][1]))


def _describe_search(data: ShearData, normal: Sequence[Diagram]) -> None:
    keys, bands = data.keys, data.keys.webs.levels()
    low, high = (significant(round(z, 6), 4).text for z in (bands[0][0], bands[-1][1]))
    what = "La dalle est parcourue" if keys.is_slab else "Les âmes sont parcourues"
    sentences = [
        f"{what} de la cote {low}\u00a0m à la cote {high}\u00a0m, "
        "avec l'épaisseur, le moment statique et la contrainte normale de chaque niveau."
    ]
    if keys.N:
        sentences.append("Celle-ci est corrigée de l'écart sur l'effort normal, quand il est défavorable.")
    if keys.takes_bpel91_in_tension and _is_in_tension(data, normal):
        sentences.append("**Aux niveaux où le béton est tendu, le critère est celui du BPEL 91.**")
    data.note.text(" ".join(sentences))


def _at_worst_level(data: ShearData, V: Force, normal: Sequence[Diagram]) -> StressPoint:
    keys, context, ducts = data.keys, data.context, data.ducts
    worst = levels.worst_level(data, si(V), normal)
    levels.doubt_stacked_ducts(data, si(V), normal, worst)
    _describe_search(data, normal)
    level, source = worst.z if worst.z > 1e-6 else 0.0, "Obtenue par recherche sur la hauteur"
    z = context.found("z_E", level, kinds.LENGTH, "Cote du niveau le plus défavorable", source)
    if worst.ducts != keys.duct_count:
        n_g = context.found("n_g", worst.ducts, kinds.RATIO, "Nombre de conduits à ce niveau", keys.flexion.source)
        ducts = replace(ducts, n_g=n_g)
    b_n = net_width(context, gross_width(context, keys, worst.z), ducts)
    point = _in_webs(data, V, normal, z, _arm(data, worst.z), b_n)
    criteria.check(data, AT_WORST_LEVEL, point, data.concrete, b_n)
    return point


def _at_centroid(data: ShearData, loading: _Loading) -> StressPoint:
    keys, calc = data.keys, data.note.calc
    if keys.is_staged:
        z_G = SectionProperties(data.context).centroid(keys.webs.region.z_G)
        return _in_webs(data, loading.V, levels.diagrams(data, loading.states), z_G, data.arm, data.b_n)
    tau, sigma_t = calc(rules.shear_stress, loading.V, data.arm, data.b_n), data.transverse(data.b_n, "sigma_t")
    criterion, forces = Criterion.of(data, data.concrete), [data.forces[k] for k in keys.flexion.service_levels]
    N = min(forces, key=lambda N: criterion.limit(si(N) / si(data.B_n), si(sigma_t)))
    return StressPoint(tau, calc(rules.mean_stress, N, data.B_n), sigma_t)


def _at_root(data: ShearData, loading: _Loading, root: Root) -> StressPoint:
    keys, context = data.keys, data.context
    z = context.field("z_E", root, "cote")
    arm, b_n = _arm(data, si(z)), net_width(context, gross_width(context, keys, si(z)), data.ducts)
    point = _in_webs(data, loading.V, levels.diagrams(data, loading.states), z, arm, b_n)
    criteria.check(data, at_place(root.nom), point, data.concrete, b_n)
    return point


def _state_cut(data: ShearData, junction: Junction) -> JunctionCut:
    context, region = data.context, data.keys.webs.region
    area, z = context.field("B_h", junction, "aire"), context.field("z_h", junction, "cote")
    arm = region.inertia / max(si(area) * abs(si(z) - region.z_G), 1e-9)
    stated = context.found("z", arm, kinds.LENGTH, "Inertie sur moment statique de cette aire", ON_OUTLINE)
    return JunctionCut(junction, z, stated, context.field("e_h", junction, "epaisseur"))


def _at_junction(data: ShearData, loading: _Loading, cut: JunctionCut, concrete: Concrete) -> list[StressPoint]:
    """A second point if the key `N` makes it worse."""
    title, z, criterion = at_place(cut.junction.nom), si(cut.z), Criterion.of(data, concrete)
    tau, sigma_t = data.note.calc(rules.shear_stress, loading.V, cut.arm, cut.e), data.transverse(None, "sigma_t")
    normal = [*levels.diagrams(data, loading.states), *levels.diagrams(data, loading.states, in_slab=True)]
    point = StressPoint(tau, _normal_stress(data, criterion.governing(normal, z, 0.0), cut.z), sigma_t)
    criteria.check(data, title, point, concrete)
    shifted = criterion.governing(levels.diagrams(data, loading.states, with_N=True), z, 0.0)
    if not data.keys.N or math.isclose(shifted.at(z), si(point.sigma_x), abs_tol=1):
        return [point]
    with data.note.section("Sous l'effort normal donné", key="effort normal"):
        corrected = replace(point, sigma_x=_normal_stress(data, shifted, cut.z))
        criteria.check(data, f"{title}, sous l'effort normal donné", corrected, concrete)
    return [point, corrected]


def _account_for_tension(data: ShearData, normal: Sequence[Diagram], points: Sequence[StressPoint]) -> None:
    keys = data.keys
    if keys.is_slab:
        data.context.unused(keys, "traction_bpel91", "Le béton tendu d'une dalle suit toujours le BPEL 91.")
    elif keys.traction_bpel91 and not _is_in_tension(data, normal) and all(si(p.sigma_x) >= 0 for p in points):
        data.context.unused(keys, "traction_bpel91", "Le béton n'est tendu à aucun des niveaux vérifiés.")


def justify(data: ShearData) -> InService:
    keys, note, prestress = data.keys, data.note, data.keys.flexion.service_levels
    method = "L'effort tranchant rare le plus fort est associé à la contrainte normale rare la plus défavorable."
    if keys.courbe_ip1:
        method += " Le critère de l'ancienne instruction IP1 n'est donné que pour mémoire."
    note.text(method)
    loading = _Loading(
        data.worst_shear(RARE, prestress, "V", "Effort tranchant rare"), levels.rare_states(data, prestress)
    )
    normal, cuts = levels.diagrams(data, loading.states, with_N=True), []
    with note.section("Niveau le plus défavorable"):
        points = [_at_worst_level(data, loading.V, normal)]
    with note.section("Centre de gravité"):
        points.append(_at_centroid(data, loading))
        thickening = criteria.check(data, AT_CENTROID, points[-1], data.concrete, data.b_n)
    for root in keys.enracinements:
        with note.section(root.nom):
            points.append(_at_root(data, loading, root))
    for junction in keys.jonctions:
        with note.section(junction.nom):
            cuts.append(_state_cut(data, junction))
            points += _at_junction(data, loading, cuts[-1], data.slab_concrete)
    _account_for_tension(data, normal, points)
    note.drawing("Domaine admissible en service", lambda: criteria.domain(data, points))
    return InService(thickening, cuts)
