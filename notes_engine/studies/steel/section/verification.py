"""Every check that one case asks of a steel section."""

from functools import cached_property, partial

from notes_engine.checks.steel import shear
from notes_engine.codes.en1993 import cross_sections as clauses
from notes_engine.codes.en1993 import shear_buckling
from notes_engine.errors import OutOfScope
from notes_engine.framework.cases import Checker, Selection
from notes_engine.parts.steel.section import Family
from notes_engine.quantities import kinds
from notes_engine.quantities.kinds import Amount, Force, Moment
from notes_engine.quantities.registry import at_most, si
from notes_engine.studies.steel.section import effective
from notes_engine.studies.steel.section.classes import section_class
from notes_engine.studies.steel.section.elastic import Elastic
from notes_engine.studies.steel.section.loads import Loads
from notes_engine.studies.steel.section.net import NET_CHECKS, NetSection
from notes_engine.studies.steel.section.plastic import BiaxialPoint, Plastic

METHODS = ("plastique", "elastique", "somme-lineaire")
BIAXIAL = "Flexion déviée"


class Verification:
    def __init__(self, loads: Loads, net: NetSection | None, method: str, selection: Selection) -> None:
        self.loads, self.net, self.method = loads, net, method
        self._checker = Checker(loads.member.sheet, selection)
        self._check, self._interaction = self._checker.check, self._checker.interaction
        self.member, self.sheet = loads.member, loads.member.sheet
        self.classe = section_class(loads, method == "elastique")
        self.is_plastic = self.classe <= 2 and method != "elastique"
        self.biaxial_point: BiaxialPoint | None = None

    def run(self) -> "Verification":
        with self.sheet.section("Vérifications"):
            self._each_force()
            self._shear()
            if self.classe == 4:
                self._effective_interaction()
            elif self.is_plastic:
                self._plastic_interaction()
            else:
                self._elastic_interaction()
            if self.net:
                self._net_shear(self.net)
                self._net_bending(self.net)
            for axis in self.loads.M:
                is_positive = self.loads.M_size(axis) > 0
                shear.check_flange_induced(
                    self._checker, self.member, axis, is_positive=is_positive, is_plastic=self.is_plastic
                )
        return self

    def _N_Rd(self) -> Force:
        if self.loads.N_size < 0:
            return self.net.N_t_Rd if self.net else self.member.N_pl_Rd
        return effective.in_compression(self.member).N_c_Rd if self.classe == 4 else self.member.N_pl_Rd

    def _M_Rd(self, axis: str, M: Moment) -> Moment:
        if self.classe == 4:
            return effective.in_bending(self.member, axis, si(M) > 0).M_c_Rd
        return self.member.M_Rd(axis, self.is_plastic)

    def _each_force(self) -> None:
        if (N := self.loads.N) is not None:
            title, clause = (
                ("Traction", clauses.TENSION) if self.loads.N_size < 0 else ("Compression", clauses.COMPRESSION)
            )
            self._check(title, clause, lambda: N, self._N_Rd)
        for axis, M in self.loads.M.items():
            self._check(
                f"Flexion d'axe {axis}", clauses.BENDING, partial(self.loads.M.get, axis), partial(self._M_Rd, axis, M)
            )

    @property
    def _shares_one_area(self) -> bool:
        return self.member.family is Family.FLAT and len(self.loads.V) == 2

    @cached_property
    def _shears(self) -> dict[str, Force]:
        """The force on each shear area."""
        if not self._shares_one_area:
            return self.loads.V
        resultant = clauses.resultant.named("V_Ed", "Effort tranchant résultant")
        return {"z": self.sheet.calc(resultant, *self.loads.V.values())}

    def _shear(self) -> None:
        if self._shares_one_area:
            resistance = partial(self.member.V_pl_Rd, "z")
            self._check("Effort tranchant résultant", clauses.SHEAR, lambda: self._shears["z"], resistance)
        for direction, V in self.loads.V.items():
            panel = shear.check_shear(self._checker, self.member, direction, V)
            if panel and (self.loads.M or self.loads.axial) and not at_most(abs(si(V)), 0.5 * si(panel.V_bw_Rd)):
                self._interaction(
                    f"Voilement selon {direction} et contraintes normales",
                    shear_buckling.INTERACTION,
                    partial(self._buckling_interaction, direction, panel.V_bw_Rd),
                )

    def _buckling_interaction(self, direction: str, V_bw_Rd: Force) -> float:
        """The flanges' own moment counts only in simple bending, with flanges that are wholly effective."""
        member, loads, calc = self.member, self.loads, self.sheet.calc
        is_simple = direction == "z" and loads.N is None and list(loads.M) == ["y"]
        if not is_simple or (
            self.classe == 4 and not effective.in_bending(member, "y", loads.M_size("y") > 0).flanges_are_whole
        ):
            rho = calc(clauses.shear_reduction.indexed("b"), loads.V[direction], V_bw_Rd)
            return calc(clauses.with_reduced_strength, self._linear_sum, [rho])
        flanges = member.shape.unsheared[1]
        W_f = member.measured(
            "W_f", lambda: flanges.plastic_modulus, kinds.MODULUS, "Module plastique de la section sans âme"
        )
        M_f_Rd = member.shared("M_f", lambda: calc(shear_buckling.flange_moment, W_f, member.f_yd))
        return calc(
            shear_buckling.interaction, loads.M["y"], M_f_Rd, member.M_Rd("y", is_plastic=True), loads.V["z"], V_bw_Rd
        )

    def _V_Rd(self, direction: str) -> Force:
        return self.net.V_Rd(direction) if self.net else self.member.V_pl_Rd(direction)

    def _gross_V_Rd(self, direction: str) -> Force:
        panel = self.member.buckling_panel(direction)
        return panel.V_bw_Rd if panel else self.member.V_pl_Rd(direction)

    def _buckles_first(self, direction: str) -> bool:
        """η may raise a tube's buckling resistance above its plastic one, which has no such factor."""
        panel = self.member.buckling_panel(direction)
        return panel is not None and at_most(panel.V_bw_Rd, self.member.V_pl_Rd(direction))

    @cached_property
    def _high_shears(self) -> list[str]:
        return [d for d, V in self._shears.items() if not at_most(abs(si(V)), 0.5 * si(self._V_Rd(d)))]

    @cached_property
    def _rhos(self) -> dict[str, float]:
        reductions = {
            d: self.sheet.calc(clauses.shear_reduction.indexed(d), V, self._V_Rd(d)) for d, V in self._shears.items()
        }
        return {d: reductions[d] for d in self._high_shears}

    @cached_property
    def _linear_sum(self) -> float:
        """In class 4, the axial force acts at the gross centroid, and so bends the effective section."""
        loads, moments = self.loads, dict(self.loads.M)
        N_Rd = [self._N_Rd()] if loads.axial else []
        if self.classe == 4 and loads.N_size > 0 and abs(si(e_N := effective.in_compression(self.member).e_N)) > 1e-9:
            moments["y"] = self.sheet.calc(
                clauses.shifted_moment, [moments["y"]] if "y" in moments else [], loads.N, e_N
            )
        resistances = [self._M_Rd(axis, M) for axis, M in moments.items()]
        return self.sheet.calc(clauses.linear_sum, [*loads.axial, *moments.values()], N_Rd + resistances)

    def _effective_interaction(self) -> None:
        if self.loads.N_size > 0 or len(self.loads.M) + len(self.loads.axial) > 1:
            self._check("Contraintes normales de la section efficace", clauses.EFFECTIVE, lambda: self._linear_sum)
        # A web that buckles first has its own interaction.
        if stocky := [d for d in self._high_shears if not self._buckles_first(d)]:
            self._interaction(
                "Section efficace et effort tranchant",
                clauses.WITH_SHEAR,
                lambda: self.sheet.calc(
                    clauses.with_reduced_strength, self._linear_sum, [self._rhos[d] for d in stocky]
                ),
            )

    @cached_property
    def _plastic(self) -> Plastic:
        return Plastic(self.loads, self._rhos)

    def _M_V_Rd(self, axis: str) -> Moment:
        return self._plastic.M_V_Rd(axis)

    def _plastic_interaction(self) -> None:
        loads, family = self.loads, self.member.family
        if self._high_shears:
            if (N := loads.N) is not None:
                self._interaction(
                    "Effort normal et effort tranchant", clauses.WITH_BOTH, lambda: N, lambda: self._plastic.N_V_Rd
                )
            for axis in loads.M:
                self._interaction(
                    f"Flexion d'axe {axis} et effort tranchant",
                    clauses.WITH_SHEAR,
                    partial(loads.M.get, axis),
                    partial(self._M_V_Rd, axis),
                )
        if len(loads.M) + len(loads.axial) < 2:
            return
        has_no_exponents = len(loads.M) == 2 and family in (Family.BOX, Family.FLAT)
        if self.method == "somme-lineaire" or family is Family.OTHER or has_no_exponents:
            self._interaction("Somme linéaire", clauses.GENERAL, self._plastic_sum)
        elif len(loads.M) == 2:
            self._interaction(BIAXIAL, clauses.PLASTIC, self._biaxial)
        else:
            ((axis, M),) = loads.M.items()
            self._interaction(
                f"Flexion composée d'axe {axis}", clauses.PLASTIC, lambda: M, lambda: self._unexhausted.M_N_Rd(axis)
            )

    @property
    def _unexhausted(self) -> Plastic:
        if self._plastic.is_exhausted:
            raise OutOfScope(
                "L'effort normal ou l'effort tranchant épuise à lui seul la section : il ne reste rien pour la flexion."
            )
        return self._plastic

    def _plastic_sum(self) -> float:
        loads = self.loads
        plastic = self._unexhausted if self._high_shears else self._plastic
        resistances = [plastic.N_V_Rd] * len(loads.axial) if loads.axial else []
        return self.sheet.calc(
            clauses.linear_sum,
            [*loads.axial, *loads.M.values()],
            resistances + [plastic.M_V_Rd(axis) for axis in loads.M],
        )

    def _biaxial(self) -> float:
        criterion, self.biaxial_point = self._unexhausted.biaxial()
        return criterion

    def _elastic_interaction(self) -> None:
        member, loads, stresses, is_asked = self.member, self.loads, Elastic(self.loads), self.method == "elastique"
        if len(loads.M) + len(loads.axial) > 1:
            if self.method == "somme-lineaire":
                self._interaction("Somme linéaire", clauses.GENERAL, lambda: self._linear_sum)
            else:
                self._check("Contrainte normale", clauses.ELASTIC, stresses.normal, lambda: member.f_yd)
        if loads.V and is_asked:
            self._check("Contrainte de cisaillement", clauses.SHEAR, lambda: self._shear_stress(stresses), self._tau_Rd)
        if (loads.M or loads.axial) and (self._high_shears or (loads.V and is_asked)):
            self._check("Critère de von Mises", clauses.GENERAL, stresses.equivalent, lambda: member.f_yd)

    def _shear_stress(self, stresses: Elastic) -> Amount:
        sizes = self.member.stated.sizes
        if "z" in self.loads.V and self.member.family is Family.SYMMETRIC_I:
            flange, web = si(sizes["b"]) * si(sizes["t_f"]), si(sizes["h_w"]) * si(sizes["t_w"])
            if flange >= 0.6 * web:
                self.sheet.calc(clauses.mean_shear_stress, self.loads.V["z"], sizes["h_w"], sizes["t_w"])
        return stresses.shear()

    def _tau_Rd(self) -> Amount:
        return self.member.shared("tau_Rd", lambda: self.sheet.calc(clauses.shear_strength, self.member.f_yd))

    def _net_shear(self, net: NetSection) -> None:
        loads = self.loads
        for direction in self._shears:
            if net.weakens_shear(direction):
                title, resistance = (
                    f"{NET_CHECKS} cisaillée selon {direction}",
                    partial(net.shear_resistance, direction),
                )
                self._check(title, clauses.NET, partial(self._shears.get, direction), resistance)
        if not self._high_shears:
            return
        if loads.N_size < 0:
            title = f"{NET_CHECKS} tendue et cisaillée"
            self._interaction(title, clauses.WITH_BOTH, lambda: loads.N, lambda: net.N_u_V_Rd(self._rhos))
        # Elastic stresses and buckling are worked on the gross web, which is not enough where the net one is weaker.
        weaker = [d for d in self._high_shears if si(net.V_Rd(d)) < si(self._gross_V_Rd(d))]
        if weaker and not self.is_plastic and (loads.M or loads.axial):
            self._interaction(
                f"{NET_CHECKS} cisaillée et contraintes normales",
                clauses.WITH_SHEAR,
                lambda: self.sheet.calc(
                    clauses.with_reduced_strength.named("eta_V_net"), self._linear_sum, [self._rhos[d] for d in weaker]
                ),
            )

    def _net_bending(self, net: NetSection) -> None:
        loads = self.loads
        if not (loads.M and net.weakens_bending(loads)):
            return

        def criterion() -> float:
            if self.classe == 4 or self._high_shears:
                raise OutOfScope(
                    "Des trous non négligeables ne sont pas traités en classe 4, ni sous un fort effort tranchant."
                )
            axial = [self._N_Rd()] if loads.axial else []
            resistances = [net.M_u_Rd(axis, self.is_plastic) for axis in loads.M]
            return self.sheet.calc(
                clauses.linear_sum.named("eta_net"), [*loads.axial, *loads.M.values()], axial + resistances
            )

        self._check("Section nette fléchie", clauses.BENDING, criterion)
