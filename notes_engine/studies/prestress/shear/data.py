"""The data of a section in shear, stated on the note: its forces, its webs and its concrete."""

from notes_engine.codes.bpel import shear as rules
from notes_engine.derivation.ledger import Coefficient
from notes_engine.errors import OutOfScope
from notes_engine.framework.context import Context
from notes_engine.note.note import Note
from notes_engine.note.prose import literal
from notes_engine.parts.materials.prestress import Strengths
from notes_engine.parts.section_properties import ON_OUTLINE
from notes_engine.quantities import kinds
from notes_engine.quantities.kinds import Amount, Force, Length, Stress
from notes_engine.quantities.numbers import significant
from notes_engine.quantities.registry import si, u
from notes_engine.studies.prestress.effects import LEVELS, Loads
from notes_engine.studies.prestress.shear.keys import Junction, ShearKeys

_ROUNDING = 1.005


class Sheared:
    def __init__(self, keys: ShearKeys, note: Note, context: Context) -> None:
        self.keys, self.note, self.context, self.calc = keys, note, context, note.calc
        self.section, self.phase, self.webs = keys.flexion.silent(context), keys.stage, keys.webs
        self.region = self.webs.region
        self.strengths = Strengths(context, keys.flexion.materiaux)
        self._introduce()
        self.concrete(in_slab=False)
        self.loads = Loads.typed(context, "V", kinds.FORCE, keys.efforts)
        self.n_a, self.n_g, self.duct = self._web_count(), self._duct_count(), self._duct()
        self.duct_share = 0.5 if self.phase.in_service or self.phase.injectes else 1
        # A centroid that lies in a flange keeps the thickness of the webs.
        self.b_0 = self.gross(self.region.z_G if self.webs.holds(self.region.z_G) else self.webs.throat)
        self.b_n = self.net(self.b_0)
        self.arm = self._arm()
        area = self.section.properties.net(self.phase.avant_hourdis).A
        self.B_n = context.found("B_n", area, kinds.AREA, "Aire nette", keys.flexion.source)
        self.forces = {
            level: self._force(rank, level)
            for rank, level in enumerate(LEVELS)
            if level in "m" + keys.flexion.service_levels
        }
        self._junctions: dict[str, tuple[Length, Length]] = {}
        self._junction_levels: dict[str, Length] = {}
        if active := keys.etriers_actifs:
            self.F_t = context.field("F_t", active, "force")
            self.spacing = context.field("s_prime_t", active, "espacement")

    def _introduce(self) -> None:
        keys, study = self.keys, self.keys.flexion
        self.note.text(f"La phase vérifiée est « {literal(self.phase.nom)} », de l'étude « {literal(study.titre)} ».")
        if len(study.phases) > 1 and not keys.phase:
            self.context.assume(keys, "phase", f"Les efforts sont ceux de la dernière phase, « {self.phase.nom} ».")
        if keys.is_slab:
            self.note.text(
                "La section est celle d'une dalle pleine. Le guide ne traite pas des dalles : "
                "**leurs règles sont empruntées au BPEL 91**, qui les justifie à l'état limite ultime."
            )
            if not keys.element:
                sentence = "Large de cinq hauteurs au moins, la section est traitée comme une dalle pleine."
                self.context.assume(keys, "element", sentence)
        elif any(abs(wall.inclination) > 1e-3 for wall in self.webs.walls):
            self.note.text("Les âmes sont inclinées : leur épaisseur est mesurée perpendiculairement à leur plan.")
        elif keys.web_count > len(self.webs.walls):
            sentence = f"Le contour réunit les {keys.web_count} âmes : elles sont supposées égales et verticales."
            self.context.assume(keys, "ames", sentence)

    def _web_count(self) -> Amount:
        if self.keys.ames:
            return self.context.field("n_a", self.keys, "ames")
        self.context.assume(self.keys, "ames", f"Le nombre d'âmes est celui du contour : {self.keys.web_count}.")
        return self.context.found("n_a", self.keys.web_count, kinds.RATIO, "Nombre d'âmes", ON_OUTLINE)

    def _duct_count(self) -> Amount:
        keys = self.keys
        if keys.gaines == keys.duct_count:
            return self.context.field("n_g", keys, "gaines")
        deducted = f"{keys.duct_count} conduits sont déduits" if keys.duct_count > 1 else "un conduit est déduit"
        if keys.gaines is None:
            rule = "tous ceux d'un lit de câbles qui s'y trouve, et au moins un par âme"
            self.context.assume(keys, "gaines", f"À tout niveau des âmes, {deducted} : {rule}.")
        else:
            self.context.unused(keys, "gaines", f"L'étude de flexion place un lit dans les âmes : {deducted}.")
        description = "Nombre de conduits à un même niveau, pour toutes les âmes"
        return self.context.found("n_g", keys.duct_count, kinds.RATIO, description, keys.flexion.source)

    def _duct(self) -> Length:
        sizes = [layer.diameter for layer in self.webs.layers]
        if self.keys.gaine is None or (self.keys.duct_count and si(self.keys.gaine) < 0.99 * min(sizes)):
            reason = "Aucun conduit de l'étude de flexion n'est aussi petit : le plus gros est retenu."
            self.context.unused(self.keys, "gaine", reason)
            source = self.keys.flexion.source
            return self.context.found("phi", max(sizes), kinds.LENGTH, "Diamètre d'un conduit", source)
        if not self.keys.duct_count:
            self.context.unused(self.keys, "gaine", "Aucun conduit n'est déduit des âmes.")
        return self.context.field("phi", self.keys, "gaine")

    def _arm(self) -> Length:
        given, own = self.keys.bras_de_levier, 1 / self.webs.flow(self.region.z_G)
        if given is not None and si(given) <= _ROUNDING * own:
            return self.context.field("z", self.keys, "bras_de_levier")
        reason = f"Le rapport I/S du contour, {significant(own, 4).text} m, est plus faible : c'est lui qui est retenu."
        self.context.unused(self.keys, "bras_de_levier", reason)
        return self.arm_at(self.region.z_G)

    def _force(self, rank: int, level: str) -> Force:
        name, description = f"N_{level}", f"Effort normal sous $P_{level}$"
        if self.keys.N:
            return self.note.given(name, self.keys.N[rank], description, key=self.keys.key(f"N[{rank + 1}]"), unit=u.MN)
        return self.context.found(
            name, self.section.prestress.force(self.phase, level), kinds.FORCE, description, self.keys.flexion.source
        )

    @property
    def is_staged(self) -> bool:
        """Bending then stresses the centroid too."""
        return bool(self.keys.flexion.hourdis) and not self.phase.avant_hourdis

    def concrete(self, *, in_slab: bool) -> tuple[Stress, Stress]:
        """Its strengths in compression and in tension."""
        f_c = self.strengths.f_c(self.phase)
        if in_slab and self.phase.f_cj_hourdis is not None:
            f_c = min(f_c, self.strengths.f_c(self.phase, "f_cj_hourdis"), key=si)
        return f_c, self.strengths.f_t(f_c)

    def lost_width(self, ducts: int) -> float:
        return self.duct_share * ducts * float(si(self.duct))

    def gross(self, z: float) -> Length:
        width = round(self.webs.thickness(z), 7)
        return self.context.found("b_0", width, kinds.LENGTH, "Épaisseur brute des âmes", ON_OUTLINE)

    def net(self, b_0: Length, n_g: Amount | None = None) -> Length:
        b_n = self.calc(rules.net_width, b_0, Coefficient(self.duct_share), self.n_g if n_g is None else n_g, self.duct)
        if si(b_n) <= 0:
            raise OutOfScope("Les conduits occupent toute l'épaisseur des âmes : vérifiez « gaines ».")
        return b_n

    def arm_at(self, z: float) -> Length:
        arm = 1 / self.webs.flow(z)
        return self.context.found("z", arm, kinds.LENGTH, "Rapport de l'inertie au moment statique", ON_OUTLINE)

    def junction(self, junction: Junction) -> tuple[Length, Length]:
        """I/S and the thickness of the cut."""
        if junction.key() not in self._junctions:
            area, z = self.context.field("B_h", junction, "aire"), self.context.field("z_h", junction, "cote")
            self._junction_levels[junction.key()] = z
            arm = self.region.inertia / max(si(area) * abs(si(z) - self.region.z_G), 1e-9)
            description = "Rapport de l'inertie au moment statique de cette aire"
            self._junctions[junction.key()] = (
                self.context.found("z", arm, kinds.LENGTH, description, ON_OUTLINE),
                self.context.field("e_h", junction, "epaisseur"),
            )
        return self._junctions[junction.key()]

    def junction_level(self, junction: Junction) -> Length:
        self.junction(junction)
        return self._junction_levels[junction.key()]

    def worst(self, family: str, levels: str, name: str, title: str) -> Force:
        """The greatest shear, of either sign."""
        combinations = self.loads.families(self.keys.flexion.bridge_class if self.phase.in_service else None)[family]
        prestress = {
            level: [(1.0, V) for V in self.loads.prestress(level, self.forces[level], self.forces["m"])]
            for level in levels
        }
        sums = [
            [*permanent, *variable, *prestress[level]]
            for level in levels
            for permanent, variable in (self.loads.worst(combinations, side) for side in (1, -1))
        ]
        return self.loads.total(name, title, max(sums, key=lambda terms: abs(sum(k * si(V) for k, V in terms))))

    def transverse(self, b_n: Length | None, name: str) -> Stress:
        """Of the active stirrups. A flange, which has none, gives no `b_n`."""
        if b_n is None or not self.keys.etriers_actifs:
            return self.context.found(name, 0, kinds.STRESS, "Compression transversale", "Pas d'étriers actifs")
        formula = rules.transverse_stress.named(name, rules.transverse_stress.title)
        return self.calc(formula, self.F_t, b_n, self.spacing)
