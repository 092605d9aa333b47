"""The interaction of N, M_y, M_z and V on a section of class 1 or 2."""

from dataclasses import dataclass
from functools import cached_property, partial

from notes_engine.codes.en1993 import cross_sections as clauses
from notes_engine.errors import OutOfScope
from notes_engine.framework.cases import Checker
from notes_engine.parts.steel.outline import Subject, stated_once
from notes_engine.parts.steel.section import Family
from notes_engine.quantities.kinds import Area, Force, Moment
from notes_engine.quantities.registry import at_most, si
from notes_engine.studies.steel.section.keys import LINEAR_SUM
from notes_engine.studies.steel.section.loaded import LoadedSection


@dataclass(frozen=True)
class BiaxialPoint:
    m_y: float
    m_z: float
    alpha: float
    beta: float


@dataclass(frozen=True, eq=False)
class _Reduced(Subject):
    """The resistances that the shear forces of one case leave, then its axial force."""

    loaded: LoadedSection

    @cached_property
    def A_V(self) -> Area:
        member, rhos = self.loaded.member, self.loaded.rhos
        if not rhos:
            return member.A
        # Weakening only the shear area of an asymmetric section would move its centroid off the line of the force.
        parts = [member.A if member.family is Family.OTHER else member.A_v(d) for d in rhos]
        area = clauses.reduced_by_shear.named("A_V", "Aire réduite par l'effort tranchant")
        return self.sheet.calc(area, member.A, list(rhos.values()), parts)

    @cached_property
    def N_V_Rd(self) -> Force:
        if not self.loaded.rhos:
            return self.loaded.member.N_pl_Rd
        force = clauses.axial_resistance.named("N_V_Rd", "Résistance à l'effort normal, réduite par l'effort tranchant")
        return self.sheet.calc(force, self.A_V, self.loaded.member.f_yd)

    @stated_once()
    def M_V_Rd(self, axis: str) -> Moment:
        member, rhos = self.loaded.member, self.loaded.rhos
        if not rhos:
            return member.M_Rd(axis, is_plastic=True)
        modulus = clauses.reduced_by_shear.named(f"W_V_{axis}", f"Module d'axe {axis} réduit par l'effort tranchant")
        W_pl, parts = member.properties.W_pl(axis), [member.properties.sheared_modulus(axis, d) for d in rhos]
        W = self.sheet.calc(modulus, W_pl, list(rhos.values()), parts)
        title = f"Moment résistant d'axe {axis} réduit par l'effort tranchant"
        return self.sheet.calc(clauses.bending_resistance.named(f"M_V_{axis}_Rd", title), W, member.f_yd)

    @cached_property
    def n(self) -> float:
        N = self.loaded.loads.N
        return 0.0 if N is None else self.sheet.calc(clauses.axial_ratio, N, self.N_V_Rd)

    @property
    def is_exhausted(self) -> bool:
        """Shear and axial force leave nothing for bending."""
        if self.loaded.loads.N is not None and (si(self.N_V_Rd) <= 0 or at_most(1, self.n)):
            return True
        return any(si(self.M_V_Rd(axis)) <= 0 for axis in self.loaded.loads.M)

    def _require_some_left(self) -> None:
        if self.is_exhausted:
            raise OutOfScope(
                "L'effort normal ou l'effort tranchant épuise à lui seul la section : il ne reste rien pour la flexion."
            )

    @stated_once()
    def _share(self, name: str, width: str, thickness: str) -> float:
        sizes = self.loaded.member.dimensions.sizes
        return self.sheet.calc(clauses.web_share.named(name), self.A_V, sizes[width], sizes[thickness])

    def M_N_Rd(self, axis: str) -> Moment:
        self._require_some_left()
        member, N, calc = self.loaded.member, self.loaded.loads.N, self.sheet.calc
        M_Rd, n, name = self.M_V_Rd(axis), self.n, f"M_N_{axis}_Rd"
        if N is None:
            return M_Rd
        if member.family is Family.FLAT:
            return calc(clauses.solid_with_axial.named(name), M_Rd, n)
        if member.family is Family.CIRCULAR_TUBE:
            return calc(clauses.round_with_axial.named(name), M_Rd, n)
        is_an_i = member.family is Family.SYMMETRIC_I
        a = self._share("a", "b", "t_f") if is_an_i or axis == "y" else self._share("a_f", "h", "t_w")
        if is_an_i and axis == "z":
            formula, is_reduced = clauses.minor_with_axial, calc(clauses.reduces_minor_moment, n, a)
        elif is_an_i and not self.loaded.rhos:
            formula, is_reduced = clauses.major_with_axial, calc(clauses.reduces_major_moment, n, N, member.N_w_Rd)
        else:
            formula, is_reduced = clauses.major_with_axial, True
        if not is_reduced:
            return self.sheet.alias(name, M_Rd, formula.title)
        return calc(formula.named(name), M_Rd, n, a)

    def linear_sum(self) -> float:
        loads = self.loaded.loads
        if self.loaded.rhos:
            self._require_some_left()
        resistances = [self.N_V_Rd for _ in loads.axial] + [self.M_V_Rd(axis) for axis in loads.M]
        return self.sheet.calc(clauses.linear_sum, [*loads.axial, *loads.M.values()], resistances)

    def biaxial(self) -> tuple[float, BiaxialPoint]:
        self._require_some_left()
        M, n, calc = self.loaded.loads.M, self.n, self.sheet.calc
        if self.loaded.loads.N is None:
            n = self.sheet.given("n", 0, "Effort normal relatif", source="Pas d'effort normal")
        if self.loaded.member.family is Family.SYMMETRIC_I:
            alpha, beta = calc(clauses.i_exponents, n)
        else:
            alpha = beta = calc(clauses.tube_exponent, n)
        M_y_Rd, M_z_Rd = self.M_N_Rd("y"), self.M_N_Rd("z")
        point = BiaxialPoint(abs(si(M["y"])) / si(M_y_Rd), abs(si(M["z"])) / si(M_z_Rd), alpha, beta)
        return calc(clauses.biaxial, M["y"], M_y_Rd, M["z"], M_z_Rd, alpha, beta), point


def _is_summed(loaded: LoadedSection) -> bool:
    """On request, or where the Eurocode has no formula."""
    family = loaded.member.family
    has_no_exponents = len(loaded.loads.M) == 2 and family in (Family.BOX, Family.FLAT)
    return loaded.section.method == LINEAR_SUM or family is Family.OTHER or has_no_exponents


def _check_with_shear(checker: Checker, reduced: _Reduced) -> None:
    loads = reduced.loaded.loads
    if (N := loads.N) is not None:
        checker.interaction("Effort normal et effort tranchant", clauses.WITH_BOTH, lambda: N, lambda: reduced.N_V_Rd)
    for axis in loads.M:
        demand, resistance = partial(loads.M.__getitem__, axis), partial(reduced.M_V_Rd, axis)
        checker.interaction(f"Flexion d'axe {axis} et effort tranchant", clauses.WITH_SHEAR, demand, resistance)


def check(checker: Checker, loaded: LoadedSection) -> None:
    loads, reduced = loaded.loads, _Reduced(loaded.member.context, loaded)
    if loaded.high_shears:
        _check_with_shear(checker, reduced)
    if not loads.are_combined:
        return
    if _is_summed(loaded):
        checker.interaction("Somme linéaire", clauses.GENERAL, reduced.linear_sum)
    elif len(loads.M) == 2:
        checker.interaction("Flexion déviée", clauses.PLASTIC, lambda: reduced.biaxial()[0])
    else:
        ((axis, M),) = loads.M.items()
        checker.interaction(f"Flexion composée d'axe {axis}", clauses.PLASTIC, lambda: M, partial(reduced.M_N_Rd, axis))


def biaxial_point(loaded: LoadedSection) -> BiaxialPoint | None:
    """None unless the case is checked in plastic biaxial bending."""
    if len(loaded.loads.M) < 2 or not loaded.is_plastic or _is_summed(loaded):
        return None
    reduced = _Reduced(loaded.member.context, loaded)
    return None if reduced.is_exhausted else reduced.biaxial()[1]
