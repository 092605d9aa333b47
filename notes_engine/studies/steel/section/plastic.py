"""The interaction of N, M_y, M_z and V on a section of class 1 or 2."""

from dataclasses import dataclass
from functools import cached_property

from notes_engine.codes.en1993 import cross_sections as clauses
from notes_engine.framework.context import StatedOnce
from notes_engine.parts.steel.section import Family
from notes_engine.quantities.kinds import Area, Force, Moment
from notes_engine.quantities.registry import at_most, si
from notes_engine.studies.steel.section.loads import Loads


@dataclass(frozen=True)
class BiaxialPoint:
    m_y: float
    m_z: float
    alpha: float
    beta: float


class Plastic(StatedOnce):
    def __init__(self, loads: Loads, rhos: dict[str, float]) -> None:
        """`rhos` holds the directions in which shear reduces the yield strength."""
        super().__init__()
        self.loads, self.rhos, self.member, self.calc = loads, rhos, loads.member, loads.member.sheet.calc

    @cached_property
    def A_V(self) -> Area:
        if not self.rhos:
            return self.member.A
        member = self.member
        # Weakening only the shear area of an asymmetric section would move its centroid off the line of the force.
        parts = [member.A if member.family is Family.OTHER else member.A_v(d) for d in self.rhos]
        calculation = clauses.reduced_by_shear.named("A_V", "Aire réduite par l'effort tranchant")
        return self.calc(calculation, member.A, list(self.rhos.values()), parts)

    @cached_property
    def N_V_Rd(self) -> Force:
        if not self.rhos:
            return self.member.N_pl_Rd
        calculation = clauses.axial_resistance.named(
            "N_V_Rd", "Résistance à l'effort normal, réduite par l'effort tranchant"
        )
        return self.calc(calculation, self.A_V, self.member.f_yd)

    def M_V_Rd(self, axis: str) -> Moment:
        member = self.member

        def tell() -> Moment:
            calculation = clauses.reduced_by_shear.named(
                f"W_V_{axis}", f"Module d'axe {axis} réduit par l'effort tranchant"
            )
            W = self.calc(
                calculation,
                member.W_pl(axis),
                list(self.rhos.values()),
                [member.sheared_modulus(axis, d) for d in self.rhos],
            )
            title = f"Moment résistant d'axe {axis} réduit par l'effort tranchant"
            return self.calc(clauses.bending_resistance.named(f"M_V_{axis}_Rd", title), W, member.f_yd)

        return self.once(("V", axis), tell) if self.rhos else member.M_Rd(axis, is_plastic=True)

    @cached_property
    def n(self) -> float:
        return 0.0 if self.loads.N is None else self.calc(clauses.axial_ratio, self.loads.N, self.N_V_Rd)

    @property
    def is_exhausted(self) -> bool:
        """Shear and axial force leave nothing for bending."""
        if self.loads.N is not None and (si(self.N_V_Rd) <= 0 or at_most(1, self.n)):
            return True
        return any(si(self.M_V_Rd(axis)) <= 0 for axis in self.loads.M)

    def _share(self, across: str, thickness: str) -> float:
        sizes = self.member.stated.sizes
        calculation = clauses.web_share.named("a" if across == "b" else "a_f")
        return self.once(across, lambda: self.calc(calculation, self.A_V, sizes[across], sizes[thickness]))

    def M_N_Rd(self, axis: str) -> Moment:
        return self.M_V_Rd(axis) if self.loads.N is None else self.once(("N", axis), lambda: self._with_axial(axis))

    def _with_axial(self, axis: str) -> Moment:
        member, family, M_Rd, n, name = self.member, self.member.family, self.M_V_Rd(axis), self.n, f"M_N_{axis}_Rd"
        if family in (Family.CIRCULAR_TUBE, Family.FLAT):
            formula = clauses.solid_with_axial if family is Family.FLAT else clauses.round_with_axial
            return self.calc(formula.named(name), M_Rd, n)
        if family is Family.SYMMETRIC_I and axis == "z":
            return self.calc(clauses.minor_with_axial.named(name), M_Rd, n, self._share("b", "t_f"))
        web, sizes = None, member.stated.sizes
        if family is Family.SYMMETRIC_I and not self.rhos:
            web = member.shared(
                "N_w", lambda: self.calc(clauses.web_axial_resistance, sizes["h_w"], sizes["t_w"], member.f_yd)
            )
        share = self._share("b", "t_f") if axis == "y" else self._share("h", "t_w")
        return self.calc(clauses.major_with_axial.named(name), M_Rd, n, share, self.loads.N, web)

    def biaxial(self) -> tuple[float, BiaxialPoint]:
        M, n = self.loads.M, self.n
        if self.loads.N is None:
            n = self.member.sheet.given("n", 0, "Effort normal relatif", source="Pas d'effort normal")
        if self.member.family is Family.SYMMETRIC_I:
            alpha, beta = self.calc(clauses.i_exponents, n)
        else:
            alpha = beta = self.calc(clauses.tube_exponent, n)
        M_y_Rd, M_z_Rd = self.M_N_Rd("y"), self.M_N_Rd("z")
        point = BiaxialPoint(abs(si(M["y"])) / si(M_y_Rd), abs(si(M["z"])) / si(M_z_Rd), alpha, beta)
        return self.calc(clauses.biaxial, M["y"], M_y_Rd, M["z"], M_z_Rd, alpha, beta), point
