"""The data of a section in shear, stated on the note: its forces, its webs and its concrete."""

from collections.abc import Mapping
from dataclasses import dataclass

from notes_engine.codes.bpel import shear as rules
from notes_engine.derivation.ledger import Coefficient
from notes_engine.errors import OutOfScope
from notes_engine.framework.context import Context
from notes_engine.note.note import Note
from notes_engine.note.prose import literal
from notes_engine.parts.materials.prestress import Strengths
from notes_engine.parts.section_properties import ON_OUTLINE, SectionProperties
from notes_engine.quantities import kinds
from notes_engine.quantities.kinds import Amount, Area, Force, Length, Stress
from notes_engine.quantities.numbers import significant
from notes_engine.quantities.registry import si, u
from notes_engine.studies.prestress.effects import LEVELS, Loads
from notes_engine.studies.prestress.shear.keys import ShearKeys

_ROUNDING = 1.005
_SQUEEZE, _DUCT_COUNT = "Compression transversale", "Conduits à un même niveau, pour toutes les âmes"


@dataclass(frozen=True)
class Ducts:
    """Those that one level of the webs cuts."""

    n_g: Amount
    phi: Length
    share: float
    """Of the diameter: a grouted duct counts for half."""

    def lost_width(self, count: int) -> float:
        return self.share * count * float(si(self.phi))


@dataclass(frozen=True)
class ActiveLayers:
    """Of active stirrups."""

    F_t: Force
    spacing: Length


@dataclass(frozen=True)
class Concrete:
    f_c: Stress
    f_t: Stress


@dataclass(frozen=True)
class ShearData:
    """`b_0`, `b_n` and `arm` are those of the centroid."""

    keys: ShearKeys
    note: Note
    context: Context
    concrete: Concrete
    n_a: Amount
    ducts: Ducts
    b_0: Length
    b_n: Length
    arm: Length
    B_n: Area
    active: ActiveLayers | None
    no_squeeze: Stress | None
    """The nil transverse stress of a section that has no active stirrups."""
    forces: Mapping[str, Force]
    """Normal ones, by level of prestress."""
    loads: Loads

    @property
    def strengths(self) -> Strengths:
        return Strengths(self.context, self.keys.flexion.materiaux)

    @property
    def slab_concrete(self) -> Concrete:
        """The weaker of the beam's and that of a slab cast later."""
        f_c, phase = self.concrete.f_c, self.keys.stage
        if phase.f_cj_hourdis is not None:
            f_c = min(f_c, self.strengths.f_c(phase, "f_cj_hourdis"), key=si)
        return Concrete(f_c, self.strengths.f_t(f_c))

    def worst_shear(self, family: str, levels: str, name: str, title: str) -> Force:
        """The greatest, of either sign."""
        keys, sums = self.keys, []
        combinations = self.loads.families(keys.flexion.bridge_class if keys.stage.in_service else None)[family]
        for level in levels:
            prestress = [(1.0, V) for V in self.loads.prestress(level, self.forces[level], self.forces["m"])]
            for side in (1, -1):
                permanent, variable = self.loads.worst(combinations, side)
                sums.append([*permanent, *variable, *prestress])
        return self.loads.total(name, title, max(sums, key=lambda terms: abs(sum(k * si(V) for k, V in terms))))

    def transverse(self, b_n: Length | None, name: str) -> Stress:
        """Of the active stirrups. A flange, which has none, gives no `b_n`."""
        if self.no_squeeze is not None:
            return self.note.alias(name, self.no_squeeze, _SQUEEZE)
        if b_n is None or self.active is None:
            return _no_squeeze(self.context, name)
        return self.note.calc(rules.transverse_stress.named(name, _SQUEEZE), self.active.F_t, b_n, self.active.spacing)


def _no_squeeze(context: Context, name: str) -> Stress:
    return context.found(name, 0, kinds.STRESS, _SQUEEZE, "Pas d'étriers actifs")


def gross_width(context: Context, keys: ShearKeys, z: float) -> Length:
    width = round(keys.webs.thickness(z), 7)
    return context.found("b_0", width, kinds.LENGTH, "Épaisseur brute des âmes", ON_OUTLINE)


def net_width(context: Context, b_0: Length, ducts: Ducts) -> Length:
    b_n = context.sheet.calc(rules.net_width, b_0, Coefficient(ducts.share), ducts.n_g, ducts.phi)
    if si(b_n) <= 0:
        raise OutOfScope("Les conduits occupent toute l'épaisseur des âmes : vérifiez « gaines ».")
    return b_n


def arm_at(context: Context, keys: ShearKeys, z: float) -> Length:
    source = f"Contour, à la cote {significant(round(z, 6), 4).text}\u00a0m"
    return context.found("z", 1 / keys.webs.flow(z), kinds.LENGTH, "Rapport de l'inertie au moment statique", source)


def _introduce(context: Context, keys: ShearKeys) -> None:
    study = keys.flexion
    context.sheet.text(f"La phase vérifiée est « {literal(keys.stage.nom)} », de l'étude « {literal(study.titre)} ».")
    if len(study.phases) > 1 and not keys.phase:
        context.assume(keys, "phase", f"Les efforts sont ceux de la dernière phase, « {keys.stage.nom} ».")
    if keys.is_slab:
        context.sheet.text(
            "La section est celle d'une dalle pleine. Le guide ne traite pas des dalles : "
            "**leurs règles sont empruntées au BPEL 91**, qui les justifie à l'état limite ultime."
        )
        if not keys.element:
            sentence = "Large de cinq hauteurs au moins, la section est traitée comme une dalle pleine."
            context.assume(keys, "element", sentence)
    elif any(abs(wall.inclination) > 1e-3 for wall in keys.webs.walls):
        context.sheet.text("Les âmes sont inclinées : leur épaisseur est mesurée perpendiculairement à leur plan.")
    elif keys.web_count > len(keys.webs.walls):
        sentence = f"Le contour réunit les {keys.web_count} âmes : elles sont supposées égales et verticales."
        context.assume(keys, "ames", sentence)


def _web_count(context: Context, keys: ShearKeys) -> Amount:
    if keys.ames:
        return context.field("n_a", keys, "ames")
    context.assume(keys, "ames", f"Le nombre d'âmes est celui du contour : {keys.web_count}.")
    return context.found("n_a", keys.web_count, kinds.RATIO, "Nombre d'âmes", ON_OUTLINE)


def _duct_count(context: Context, keys: ShearKeys) -> Amount:
    if keys.gaines == keys.duct_count:
        return context.datum("n_g", keys, "gaines", _DUCT_COUNT)
    deducted = f"{keys.duct_count} conduits sont déduits" if keys.duct_count > 1 else "un conduit est déduit"
    if keys.gaines is None:
        rule = "tous ceux d'un lit de câbles qui s'y trouve, et au moins un par âme"
        context.assume(keys, "gaines", f"À tout niveau des âmes, {deducted} : {rule}.")
    else:
        context.unused(keys, "gaines", f"L'étude de flexion place un lit dans les âmes : {deducted}.")
    return context.found("n_g", keys.duct_count, kinds.RATIO, _DUCT_COUNT, keys.flexion.source)


def _duct_diameter(context: Context, keys: ShearKeys) -> Length:
    sizes = [layer.diameter for layer in keys.webs.layers]
    if keys.gaine is None or (keys.duct_count and si(keys.gaine) < 0.99 * min(sizes)):
        reason = "Aucun conduit de l'étude de flexion n'est aussi petit : le plus gros est retenu."
        context.unused(keys, "gaine", reason)
        source = keys.flexion.source
        return context.found("phi", max(sizes), kinds.LENGTH, "Diamètre d'un conduit", source)
    if not keys.duct_count:
        context.unused(keys, "gaine", "Aucun conduit n'est déduit des âmes.")
    return context.field("phi", keys, "gaine")


def _arm(context: Context, keys: ShearKeys) -> Length:
    given, own = keys.bras_de_levier, 1 / keys.webs.flow(keys.webs.region.z_G)
    if given is not None and si(given) <= _ROUNDING * own:
        return context.field("z", keys, "bras_de_levier")
    reason = f"Le rapport I/S du contour, {significant(own, 4).text} m, est plus faible : c'est lui qui est retenu."
    context.unused(keys, "bras_de_levier", reason)
    return arm_at(context, keys, keys.webs.region.z_G)


def _normal_forces(context: Context, keys: ShearKeys) -> dict[str, Force]:
    forces, study = {}, keys.flexion
    for rank, level in enumerate(LEVELS):
        if level not in f"m{study.service_levels}":
            continue
        name, description = f"N_{level}", f"Effort normal sous $P_{level}$"
        if keys.N:
            key = keys.key(f"N[{rank + 1}]")
            forces[level] = context.sheet.given(name, keys.N[rank], description, key=key, unit=u.MN)
        else:
            P = study.silent(context).prestress.force(keys.stage, level)
            forces[level] = context.found(name, P, kinds.FORCE, description, study.source)
    return forces


def state(note: Note, context: Context, keys: ShearKeys) -> ShearData:
    study, phase, webs = keys.flexion, keys.stage, keys.webs
    _introduce(context, keys)
    strengths = Strengths(context, study.materiaux)
    concrete = Concrete(f_c := strengths.f_c(phase), strengths.f_t(f_c))
    n_a = _web_count(context, keys)
    is_grouted = phase.in_service or phase.injectes
    ducts = Ducts(_duct_count(context, keys), _duct_diameter(context, keys), 0.5 if is_grouted else 1)
    # A centroid that lies in a flange keeps the thickness of the webs.
    b_0 = gross_width(context, keys, webs.region.z_G if webs.holds(webs.region.z_G) else webs.throat)
    b_n, arm = net_width(context, b_0, ducts), _arm(context, keys)
    net_area = study.silent(context).properties.net(phase.avant_hourdis).A
    B_n = SectionProperties(context, subject="de la section nette", source=study.source).area(net_area, "B_n")
    active, no_squeeze = None, None
    if bars := keys.etriers_actifs:
        active = ActiveLayers(context.field("F_t", bars, "force"), context.field("s_prime_t", bars, "espacement"))
    else:
        no_squeeze = _no_squeeze(context, "sigma_t")
    forces, loads = _normal_forces(context, keys), Loads.typed(context, "V", kinds.FORCE, keys.efforts)
    return ShearData(keys, note, context, concrete, n_a, ducts, b_0, b_n, arm, B_n, active, no_squeeze, forces, loads)
