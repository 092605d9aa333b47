"""A steel section under one case: what all its checks draw on, each stated when the first of them needs it."""

from dataclasses import dataclass
from functools import cached_property

from notes_engine.checks.steel.shear import FlangeInduced
from notes_engine.codes.en1993 import cross_sections as clauses
from notes_engine.framework.context import Context
from notes_engine.framework.forces import Action
from notes_engine.parts.steel.member import Member, state_member
from notes_engine.parts.steel.section import Family
from notes_engine.quantities.kinds import Force, Moment
from notes_engine.quantities.registry import at_most, si
from notes_engine.studies.steel.section.classes import section_class
from notes_engine.studies.steel.section.effective import EffectiveSections
from notes_engine.studies.steel.section.keys import ELASTIC, SteelCase, SteelKeys
from notes_engine.studies.steel.section.loads import Loads, state_loads
from notes_engine.studies.steel.section.net import NetSection


@dataclass(frozen=True)
class CrossSection:
    """What the cases of a study share, on one sheet."""

    member: Member
    net: NetSection | None
    effective: EffectiveSections
    flange_induced: FlangeInduced
    actions: tuple[Action, ...]
    method: str

    def loads(self, case: SteelCase) -> Loads:
        return state_loads(self.member, self.actions, case)


def state_section(context: Context, keys: SteelKeys) -> CrossSection:
    member = state_member(context, keys.section, keys.raidisseurs)
    net = NetSection(context, member, {holes.tag: holes for holes in keys.holes}) if keys.holes else None
    effective, flange_induced = EffectiveSections(context, member), FlangeInduced(context, member)
    return CrossSection(member, net, effective, flange_induced, keys.actions, keys.methode)


@dataclass(frozen=True, eq=False)
class LoadedSection:
    section: CrossSection
    member: Member
    loads: Loads
    section_class: int

    @property
    def is_plastic(self) -> bool:
        return self.section_class <= 2 and self.section.method != ELASTIC

    def N_Rd(self) -> Force:
        if self.loads.N_size < 0:
            return self.section.net.N_t_Rd() if self.section.net else self.member.N_pl_Rd
        return self.section.effective.in_compression().N_c_Rd if self.section_class == 4 else self.member.N_pl_Rd

    def M_Rd(self, axis: str, M: Moment) -> Moment:
        if self.section_class == 4:
            return self.section.effective.in_bending(axis, is_positive=si(M) > 0).M_c_Rd
        return self.member.M_Rd(axis, is_plastic=self.is_plastic)

    def V_Rd(self, direction: str) -> Force:
        return self.section.net.V_Rd(direction) if self.section.net else self.member.V_pl_Rd(direction)

    @property
    def has_one_shear_area(self) -> bool:
        """For two shear forces."""
        return self.member.family is Family.FLAT and len(self.loads.V) == 2

    @cached_property
    def shears(self) -> dict[str, Force]:
        """The force on each shear area."""
        if not self.has_one_shear_area:
            return self.loads.V
        resultant = clauses.resultant.named("V_Ed", "Effort tranchant résultant")
        return {"z": self.member.sheet.calc(resultant, *self.loads.V.values())}

    @cached_property
    def high_shears(self) -> list[str]:
        """The directions in which shear reduces the yield strength."""
        return [d for d, V in self.shears.items() if not at_most(abs(si(V)), 0.5 * si(self.V_Rd(d)))]

    @cached_property
    def rhos(self) -> dict[str, float]:
        """In those directions. The others are stated too, as nil."""
        calc = self.member.sheet.calc
        rhos = {d: calc(clauses.shear_reduction.indexed(d), V, self.V_Rd(d)) for d, V in self.shears.items()}
        return {d: rhos[d] for d in self.high_shears}

    @cached_property
    def linear_sum(self) -> float:
        """In class 4, the axial force acts at the gross centroid, and so bends the effective section."""
        loads, moments, calc = self.loads, dict(self.loads.M), self.member.sheet.calc
        resistances = [self.N_Rd() for _ in loads.axial]
        if self.section_class == 4 and loads.N is not None and loads.N_size > 0:
            e_N = self.section.effective.in_compression().e_N
            if abs(si(e_N)) > 1e-9:
                moments["y"] = calc(clauses.shifted_moment, [moments["y"]] if "y" in moments else [], loads.N, e_N)
        resistances += [self.M_Rd(axis, M) for axis, M in moments.items()]
        return calc(clauses.linear_sum, [*loads.axial, *moments.values()], resistances)

    def weakened_sum(self, directions: list[str], name: str = "eta_V") -> float:
        """`linear_sum`, at the yield strength that shear along `directions` leaves."""
        criterion = clauses.with_reduced_strength.named(name)
        return self.member.sheet.calc(criterion, self.linear_sum, [self.rhos[d] for d in directions])


def classify(section: CrossSection, loads: Loads) -> LoadedSection:
    return LoadedSection(section, section.member, loads, section_class(loads, is_elastic=section.method == ELASTIC))
