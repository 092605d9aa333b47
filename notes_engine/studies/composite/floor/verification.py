"""Every check that one case asks of a floor beam."""

from dataclasses import dataclass
from functools import cached_property, partial

from notes_engine.checks.steel.shear import FlangeInduced, check_shear
from notes_engine.codes.en1993 import cross_sections
from notes_engine.codes.en1994 import floor_beam as clauses
from notes_engine.framework.cases import Checker, Selection
from notes_engine.framework.context import Context
from notes_engine.framework.forces import Action
from notes_engine.parts.steel.member import IN_BUCKLING, Member, state_member
from notes_engine.quantities.kinds import Force, Moment
from notes_engine.quantities.registry import at_most, si
from notes_engine.studies.composite.floor.keys import FloorCase, FloorKeys
from notes_engine.studies.composite.floor.moments import PlasticMoments
from notes_engine.studies.composite.floor.outline import SIGNS
from notes_engine.studies.composite.floor.programme import BENDING, ENOUGH_BARS, WITH_SHEAR
from notes_engine.studies.composite.floor.slab import Reinforcement, Slab, state_slab

_SHEAR = Action("V", "V_Ed", "Effort tranchant de calcul")


@dataclass(frozen=True, eq=False)
class FloorBeam:
    """What the cases of a study share, on one sheet."""

    member: Member
    slab: Slab
    bars: Reinforcement
    moments: PlasticMoments
    flange_induced: FlangeInduced
    moment: Action

    @cached_property
    def V_Rd(self) -> Force:
        member = self.member
        if (panel := member.buckling_panel("z")) is None:
            return member.V_pl_Rd("z")
        least = cross_sections.least_shear_resistance.under(clauses.WITH_SHEAR)
        with IN_BUCKLING.on(member.sheet):
            return member.sheet.calc(least, member.V_pl_Rd("z"), panel.V_bw_Rd)


def state_beam(context: Context, keys: FloorKeys) -> FloorBeam:
    member = state_member(context, keys.section, keys.raidisseurs)
    slab = state_slab(member, keys.dalle)
    bars = Reinforcement(context, slab, keys.armatures if keys.hogging else None)
    moments = PlasticMoments(context, member, slab, bars, keys.semelle_maintenue)
    moment = Action("M", "M_Ed", "Moment de calcul", keys.M_positif == "tend le haut")
    return FloorBeam(member, slab, bars, moments, FlangeInduced(context, member), moment)


def _with_shear(beam: FloorBeam, sagging: bool, V_Ed: Force) -> Moment:
    sheet = beam.member.sheet
    rho = sheet.calc(cross_sections.shear_reduction.under(clauses.WITH_SHEAR), V_Ed, beam.V_Rd)
    reduced, whole = beam.moments.M_V_Rd(sagging, rho), beam.moments.M_Rd(sagging)
    # In S420 and S460, a weaker web raises the axis, and may so raise β by more than it lowers the moment.
    return reduced if at_most(reduced, whole) else sheet.calc(clauses.capped_moment, reduced, whole)


def verify(beam: FloorBeam, case: FloorCase, selection: Selection) -> None:
    context, checker, bars = beam.member.context, Checker(beam.member.sheet, selection), beam.bars
    M_Ed = beam.moment.state(context, case)
    assert M_Ed is not None
    V_Ed, sagging = _SHEAR.state(context, case) if case.has("V") else None, si(M_Ed) >= 0
    checker.check(f"{BENDING} {SIGNS[sagging]}", clauses.PLASTIC, lambda: M_Ed, partial(beam.moments.M_Rd, sagging))
    if V_Ed is not None:
        check_shear(checker, beam.member, "z", V_Ed)
    if (bent := beam.moments.within_method(sagging)) is None:
        return
    if V_Ed is not None and si(M_Ed) and not at_most(abs(si(V_Ed)), 0.5 * si(beam.V_Rd)):
        resistance = partial(_with_shear, beam, sagging, V_Ed)
        checker.interaction(f"{WITH_SHEAR} {SIGNS[sagging]}", clauses.WITH_SHEAR, lambda: M_Ed, resistance)
    if not (sagging or bars.is_counted or at_most(-si(M_Ed), si(bent.M_Rd))):  # The steel alone is not enough.
        checker.check(ENOUGH_BARS, clauses.MINIMUM_BARS, lambda: bars.A_s_min, lambda: bars.A_s)
    if bent.compresses_steel:
        beam.flange_induced.check(checker, "y", is_positive=sagging, is_plastic=True)
