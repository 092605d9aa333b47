"""Shear at failure: the truss of the webs, of a slab, and of the junctions."""

from dataclasses import dataclass

from notes_engine.codes.bpel import shear as rules
from notes_engine.codes.bpel.actions import ULTIMATE
from notes_engine.derivation.ledger import Coefficient
from notes_engine.parts.section_properties import ON_OUTLINE
from notes_engine.quantities import kinds
from notes_engine.quantities.kinds import Amount, Force, Length, Stress
from notes_engine.quantities.registry import at_most, si, u
from notes_engine.studies.prestress.shear.data import ShearData, gross_width, net_width
from notes_engine.studies.prestress.shear.keys import ShearKeys, Stirrups
from notes_engine.studies.prestress.shear.levels import rare_states
from notes_engine.studies.prestress.shear.programme import BARE_SLAB
from notes_engine.studies.prestress.shear.service import InService, JunctionCut

_SAME = 1e-6
"""Two thicknesses, in metres."""
_SHEAR_STRESS = rules.shear_stress.named("tau_u", "Cisaillement ultime")


@dataclass(frozen=True)
class _Truss:
    b_0: Length
    """As it is built."""
    thickening: Length | None
    """Of each web, if the truss counts on one."""
    b_n: Length
    tau_u: Stress
    beta: Amount

    def title(self, check: str) -> str:
        return check if self.thickening is None else f"{check}, âmes épaissies"


def _most_sheared(data: ShearData) -> tuple[Length, Length]:
    """The gross and net thicknesses there. With the centroid's lever arm, they cover τ and the steel of any level."""
    keys, context = data.keys, data.context
    z = keys.webs.most_sheared(data.ducts.lost_width(keys.duct_count))
    if abs(keys.webs.thickness(z) - si(data.b_0)) < _SAME:
        return data.b_0, data.b_n
    data.note.text("L'épaisseur des âmes varie : le treillis prend celle du niveau le plus cisaillé.")
    context.found("z_E", round(z, 6), kinds.LENGTH, "Cote du niveau le plus cisaillé", ON_OUTLINE)
    b_0 = gross_width(context, keys, z)
    return b_0, net_width(context, b_0, data.ducts)


def _flat_angle(data: ShearData, reason: str) -> Amount:
    return data.note.given("beta_u", 45 * u.deg, "Inclinaison des bielles", source=reason, clause=rules.SHEAR)


def _angle(data: ShearData, tau_u: Stress, b_n: Length) -> Amount:
    keys, description = data.keys, "Compression au centre de gravité"
    if keys.reprise != "aucune" or not si(tau_u):
        return _flat_angle(data, "Reprise de bétonnage" if si(tau_u) else "Effort nul")
    if keys.is_staged:
        stresses = [state.at(keys.webs.region.z_G) for state in rare_states(data, "m")]
        least = min(*stresses, si(data.forces["m"]) / si(data.B_n))
        sigma_x = data.context.found("sigma_xu", least, kinds.STRESS, description, keys.flexion.source)
    else:
        sigma_x = data.note.calc(rules.mean_stress.named("sigma_xu", description), data.forces["m"], data.B_n)
    return data.note.calc(rules.strut_angle, tau_u, sigma_x, data.transverse(b_n, "sigma_tu"))


def _truss(data: ShearData, V_u: Force, thickening: Length | None) -> _Truss:
    note, (b_0, b_n) = data.note, _most_sheared(data)
    if thickening is not None:
        note.text("**Ce qui suit suppose les âmes épaissies** de ce que demande le centre de gravité.")
        formula = rules.thickened.named("b_prime_n", "Épaisseur nette après épaississement")
        b_n = note.calc(formula, b_n, data.n_a, thickening)
    tau_u = note.calc(_SHEAR_STRESS, V_u, data.arm, b_n)
    return _Truss(b_0, thickening, b_n, tau_u, _angle(data, tau_u, b_n))


def _is_monolithic_slab(keys: ShearKeys) -> bool:
    return keys.is_slab and keys.reprise == "aucune" and not keys.is_staged


def _is_settled_without_stirrups(data: ShearData, tau_u: Stress) -> bool:
    """Whether the check of a bare slab settles the matter, one way or the other."""
    keys, note = data.keys, data.note
    if not _is_monolithic_slab(keys):
        return False
    limit = note.calc(rules.slab_limit, data.concrete.f_c)
    if keys.cadres and not at_most(si(tau_u), si(limit)):
        note.text("Le cisaillement ultime dépasse cette valeur : la dalle a besoin de ses cadres.")
        return False
    note.check(BARE_SLAB, tau_u, limit, clause=rules.SLABS)
    data.context.unused(keys, "cadres", "La dalle résiste sans armatures transversales.")
    return True


def _concrete_share(data: ShearData) -> list[Stress]:
    """None or one."""
    if data.keys.reprise == "sans soin":
        return []
    formula = rules.slab_concrete_share if _is_monolithic_slab(data.keys) else rules.concrete_share
    return [data.note.calc(formula, data.concrete.f_t)]


def _active_share(data: ShearData) -> list[Amount]:
    """None or one."""
    bars, field = data.keys.etriers_actifs, data.context.field
    if bars is None or data.active is None:
        return []
    area = field("A_pt", bars, "aire", u.cm**2)
    f_peg = data.strengths["f_peg"] if bars.f_peg is None else field("f_peg", bars, "f_peg")
    gamma = Coefficient(1.15 if bars.adherents else 1.3)
    return [data.note.calc(rules.active_stirrups, area, f_peg, gamma, data.active.spacing)]


def _no_stirrups(data: ShearData) -> Amount:
    what = "une dalle coulée avec une reprise" if data.keys.is_slab else "une âme"
    data.note.text(f"**Aucun cadre n'est donné, alors qu'{what} en demande toujours** : complétez « cadres ».")
    description = "Armatures transversales en place"
    return data.note.given("a_t_disp", 0 * u.cm**2 / u.m, description, source="Aucun cadre", unit=u.cm**2 / u.m)


def _state_stirrups(data: ShearData, stirrups: Stirrups) -> tuple[Amount, Length]:
    """Their area per metre, and their spacing."""
    A_t, s_t = data.context.field("A_t", stirrups, "aire", u.cm**2), data.context.field("s_t", stirrups, "espacement")
    return data.note.calc(rules.stirrups_placed, A_t, s_t), s_t


def _check_spacing(data: ShearData, truss: _Truss, s_t: Length) -> None:
    note, found, webs, b_0 = data.note, data.context.found, data.keys.webs, truss.b_0
    h = found("h", webs.region.extent[1], kinds.LENGTH, "Hauteur de la section", ON_OUTLINE)
    least = min(webs.least_thickness, len(webs.walls) * min(wall.thickness for wall in webs.walls))
    if least < si(b_0) - _SAME:
        description = "Épaisseur brute des âmes, toutes prises à leur minimum"
        b_0 = found("b_0_min", round(least, 7), kinds.LENGTH, description, ON_OUTLINE)
    if truss.thickening is not None:
        formula = rules.thickened.named("b_prime_0", "Épaisseur brute après épaississement")
        b_0 = note.calc(formula, b_0, data.n_a, truss.thickening)
    limit = note.calc(rules.greatest_spacing, h, b_0, data.n_a)
    note.check(truss.title("Espacement des cadres"), s_t, limit, clause=rules.STIRRUPS)


def _check_stirrups(data: ShearData, truss: _Truss) -> None:
    keys, note, f_su = data.keys, data.note, data.strengths.f_su
    concrete, active = _concrete_share(data), _active_share(data)
    needed = note.calc(rules.stirrups, truss.b_n, truss.tau_u, concrete, truss.beta, active, f_su)
    placed, s_t = _state_stirrups(data, keys.cadres) if keys.cadres else (_no_stirrups(data), None)
    if keys.cadres or si(needed):
        note.check(truss.title("Armatures d'âme"), needed, placed, clause=rules.STIRRUPS)
    least = rules.least_slab_stirrups if keys.is_slab else rules.least_stirrups
    note.check(truss.title("Armatures d'âme minimales"), note.calc(least, truss.b_n, f_su), placed, clause=least.clause)
    if s_t is not None:
        _check_spacing(data, truss, s_t)


def _at_junction(data: ShearData, V_u: Force, cut: JunctionCut) -> None:
    note, name, beta = data.note, cut.junction.nom, _flat_angle(data, "Membrure")
    placed = data.context.field("a_t_disp", cut.junction, "armatures", u.cm**2 / u.m)
    tau_u = note.calc(_SHEAR_STRESS, V_u, cut.arm, cut.e)
    needed = note.calc(rules.stirrups, cut.e, tau_u, [], beta, [], data.strengths.f_su)
    note.check(f"Couture ({name})", needed, placed, clause=rules.SHEAR)
    limit = note.calc(rules.strut_limit, data.slab_concrete.f_c, beta)
    note.check(f"Bielles ({name})", tau_u, limit, clause=rules.STRUTS)


def justify(data: ShearData, in_service: InService) -> None:
    keys, note = data.keys, data.note
    if in_service.thickening is None and keys.elu_ames_epaissies:
        data.context.unused(keys, "elu_ames_epaissies", "Le centre de gravité ne demande aucune surépaisseur.")
    V_u = data.worst_shear(ULTIMATE, "m", "V_u", "Effort tranchant ultime")
    truss = _truss(data, V_u, in_service.thickening if keys.elu_ames_epaissies else None)
    if not _is_settled_without_stirrups(data, truss.tau_u):
        _check_stirrups(data, truss)
    limit = note.calc(rules.strut_limit, data.concrete.f_c, truss.beta)
    note.check(truss.title("Bielles"), truss.tau_u, limit, clause=rules.STRUTS)
    for cut in in_service.cuts:
        with note.section(cut.junction.nom):
            _at_junction(data, V_u, cut)
