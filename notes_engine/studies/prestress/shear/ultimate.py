"""Shear at failure: the truss of the webs, of a slab, and of the junctions."""

from functools import cached_property

from notes_engine.codes.bpel import shear as rules
from notes_engine.codes.bpel.actions import RARE, ULTIMATE
from notes_engine.derivation.ledger import Coefficient
from notes_engine.parts.section_properties import ON_OUTLINE
from notes_engine.quantities import kinds
from notes_engine.quantities.kinds import Amount, Length, Stress
from notes_engine.quantities.registry import at_most, si, u
from notes_engine.studies.prestress.section.cross_section import Situation
from notes_engine.studies.prestress.section.stresses import Stresses
from notes_engine.studies.prestress.shear.data import Sheared
from notes_engine.studies.prestress.shear.keys import Junction
from notes_engine.studies.prestress.shear.programme import BARE_SLAB

_SAME = 1e-6
"""Two thicknesses, in metres."""


class AtFailure:
    def __init__(self, data: Sheared) -> None:
        self.data, self.keys, self.webs = data, data.keys, data.webs
        self.note, self.context, self.calc = data.note, data.context, data.calc
        self.f_c, self.f_t = data.concrete(in_slab=False)
        self.V_u = data.worst(ULTIMATE, "m", "V_u", "Effort tranchant ultime")

    @cached_property
    def f_su(self) -> Stress:
        return self.data.strengths.f_su

    def in_webs(self, extra: Length | None) -> None:
        """`extra` thickens each web."""
        data, calc, suffix = self.data, self.calc, ""
        b_0, b_n = self._most_sheared()
        if extra is not None:
            suffix = ", âmes épaissies"
            self.note.text("**Ce qui suit suppose les âmes épaissies** de ce que demande le centre de gravité.")
            b_n = calc(rules.thickened.named("b_prime_n", "Épaisseur nette après épaississement"), b_n, data.n_a, extra)
        tau_u = calc(rules.shear_stress.named("tau_u", "Cisaillement ultime"), self.V_u, data.arm, b_n)
        beta = self._angle(tau_u, b_n)
        if not self._stands_without_stirrups(tau_u):
            self._stirrups(tau_u, b_n, beta, suffix)
            self._spacing(b_0, extra, suffix)
        self.note.check(f"Bielles{suffix}", tau_u, calc(rules.strut_limit, self.f_c, beta), clause=rules.STRUTS)

    def _most_sheared(self) -> tuple[Length, Length]:
        """The gross and net thicknesses there. With the centroid's lever arm, they cover τ and the steel of any level."""
        data = self.data
        z = self.webs.most_sheared(data.lost_width(self.keys.duct_count))
        if abs(self.webs.thickness(z) - si(data.b_0)) < _SAME:
            return data.b_0, data.b_n
        self.note.text("L'épaisseur des âmes varie : le treillis prend celle du niveau le plus cisaillé.")
        self.context.found("z_E", round(z, 6), kinds.LENGTH, "Cote du niveau le plus cisaillé", ON_OUTLINE)
        b_0 = data.gross(z)
        return b_0, data.net(b_0)

    def _flat_angle(self, reason: str) -> Amount:
        return self.note.given("beta_u", 45 * u.deg, "Inclinaison des bielles", source=reason, clause=rules.SHEAR)

    def _angle(self, tau_u: Stress, b_n: Length) -> Amount:
        data, description = self.data, "Compression au centre de gravité"
        if self.keys.reprise != "aucune" or not si(tau_u):
            return self._flat_angle("Reprise de bétonnage" if si(tau_u) else "Effort nul")
        if data.is_staged:
            states = [Stresses.of(data.section, Situation(data.phase, RARE, "m", side)) for side in (1, -1)]
            least = min(*(state.at(data.region.z_G) for state in states), si(data.forces["m"]) / si(data.B_n))
            sigma_x = self.context.found("sigma_xu", least, kinds.STRESS, description, self.keys.flexion.source)
        else:
            sigma_x = self.calc(rules.mean_stress.named("sigma_xu", description), data.forces["m"], data.B_n)
        return self.calc(rules.strut_angle, tau_u, sigma_x, data.transverse(b_n, "sigma_tu"))

    @property
    def _is_monolithic_slab(self) -> bool:
        return self.keys.is_slab and self.keys.reprise == "aucune" and not self.data.is_staged

    def _stands_without_stirrups(self, tau_u: Stress) -> bool:
        """Says whether the check of a bare slab settles the matter, one way or the other."""
        if not self._is_monolithic_slab:
            return False
        limit = self.calc(rules.slab_limit, self.f_c)
        if self.keys.cadres and not at_most(si(tau_u), si(limit)):
            self.note.text("Le cisaillement ultime dépasse cette valeur : la dalle a besoin de ses cadres.")
            return False
        self.note.check(BARE_SLAB, tau_u, limit, clause=rules.SLABS)
        self.context.unused(self.keys, "cadres", "La dalle résiste sans armatures transversales.")
        return True

    def _concrete_share(self) -> list[Stress]:
        if self.keys.reprise == "sans soin":
            return []
        return [self.calc(rules.slab_concrete_share if self._is_monolithic_slab else rules.concrete_share, self.f_t)]

    def _active_share(self) -> list[Amount]:
        if not (bars := self.keys.etriers_actifs):
            return []
        area = self.context.field("A_pt", bars, "aire", u.cm**2)
        f_peg = self.data.strengths["f_peg"] if bars.f_peg is None else self.context.field("f_peg", bars, "f_peg")
        gamma = Coefficient(1.15 if bars.adherents else 1.3)
        return [self.calc(rules.active_stirrups, area, f_peg, gamma, self.data.spacing)]

    @cached_property
    def s_t(self) -> Length:
        assert self.keys.cadres
        return self.context.field("s_t", self.keys.cadres, "espacement")

    def _placed(self) -> Amount:
        if self.keys.cadres:
            return self.calc(
                rules.stirrups_placed, self.context.field("A_t", self.keys.cadres, "aire", u.cm**2), self.s_t
            )
        what = "une dalle coulée avec une reprise" if self.keys.is_slab else "une âme"
        self.note.text(f"**Aucun cadre n'est donné, alors qu'{what} en demande toujours** : complétez « cadres ».")
        description = "Armatures transversales en place"
        return self.note.given("a_t_disp", 0 * u.cm**2 / u.m, description, source="Aucun cadre", unit=u.cm**2 / u.m)

    def _stirrups(self, tau_u: Stress, b_n: Length, beta: Amount, suffix: str) -> None:
        needed = self.calc(rules.stirrups, b_n, tau_u, self._concrete_share(), beta, self._active_share(), self.f_su)
        placed = self._placed()
        if self.keys.cadres or si(needed):
            self.note.check(f"Armatures d'âme{suffix}", needed, placed, clause=rules.STIRRUPS)
        least = rules.least_slab_stirrups if self.keys.is_slab else rules.least_stirrups
        self.note.check(
            f"Armatures d'âme minimales{suffix}", self.calc(least, b_n, self.f_su), placed, clause=least.clause
        )

    def _spacing(self, b_0: Length, extra: Length | None, suffix: str) -> None:
        if not self.keys.cadres:
            return
        data, walls = self.data, self.webs.walls
        least = min(self.webs.least_thickness, len(walls) * min(wall.thickness for wall in walls))
        if least < si(b_0) - _SAME:
            description = "Épaisseur brute des âmes, toutes prises à leur minimum"
            b_0 = self.context.found("b_0_min", round(least, 7), kinds.LENGTH, description, ON_OUTLINE)
        if extra is not None:
            formula = rules.thickened.named("b_prime_0", "Épaisseur brute après épaississement")
            b_0 = self.calc(formula, b_0, data.n_a, extra)
        h = self.context.found("h", data.region.extent[1], kinds.LENGTH, "Hauteur de la section", ON_OUTLINE)
        limit = self.calc(rules.greatest_spacing, h, b_0, data.n_a)
        self.note.check(f"Espacement des cadres{suffix}", self.s_t, limit, clause=rules.STIRRUPS)

    def at_junction(self, junction: Junction) -> None:
        (arm, e), (f_c, _) = self.data.junction(junction), self.data.concrete(in_slab=True)
        tau_u = self.calc(rules.shear_stress.named("tau_u", "Cisaillement ultime"), self.V_u, arm, e)
        beta = self._flat_angle("Membrure")
        needed = self.calc(rules.stirrups, e, tau_u, [], beta, [], self.f_su)
        placed = self.context.field("a_t_disp", junction, "armatures", u.cm**2 / u.m)
        self.note.check(f"Couture ({junction.nom})", needed, placed, clause=rules.SHEAR)
        self.note.check(
            f"Bielles ({junction.nom})", tau_u, self.calc(rules.strut_limit, f_c, beta), clause=rules.STRUTS
        )
