"""The shear forces of one case, and the interaction of a buckling web with the normal stresses."""

from functools import partial

from notes_engine.checks.steel.shear import check_shear
from notes_engine.codes.en1993 import cross_sections as clauses
from notes_engine.codes.en1993 import shear_buckling
from notes_engine.framework.cases import Checker
from notes_engine.parts.steel.member import Member
from notes_engine.quantities.kinds import Force
from notes_engine.quantities.registry import at_most, si
from notes_engine.studies.steel.section.loaded import LoadedSection


def check(checker: Checker, loaded: LoadedSection) -> None:
    member, loads = loaded.member, loaded.loads
    if loaded.has_one_shear_area:
        resistance = partial(member.V_pl_Rd, "z")
        checker.check("Effort tranchant résultant", clauses.SHEAR, lambda: loaded.shears["z"], resistance)
    for direction, V in loads.V.items():
        panel = check_shear(checker, member, direction, V)
        if panel and (loads.M or loads.axial) and not at_most(abs(si(V)), 0.5 * si(panel.V_bw_Rd)):
            criterion = partial(_buckling_interaction, loaded, direction, panel.V_bw_Rd)
            title = f"Voilement selon {direction} et contraintes normales"
            checker.interaction(title, shear_buckling.INTERACTION, criterion)


def buckles_first(member: Member, direction: str) -> bool:
    """η may raise a tube's buckling resistance above its plastic one, which has no such factor."""
    panel = member.buckling_panel(direction)
    return panel is not None and at_most(panel.V_bw_Rd, member.V_pl_Rd(direction))


def _flanges_count(loaded: LoadedSection, direction: str) -> bool:
    """Their own moment counts only in simple bending, and if they are wholly effective."""
    loads = loaded.loads
    if direction != "z" or loads.N is not None or list(loads.M) != ["y"]:
        return False
    if loaded.section_class < 4:
        return True
    return loaded.section.effective.in_bending("y", is_positive=loads.M_size("y") > 0).flanges_are_whole


def _buckling_interaction(loaded: LoadedSection, direction: str, V_bw_Rd: Force) -> float:
    member, loads, calc = loaded.member, loaded.loads, loaded.member.sheet.calc
    if not _flanges_count(loaded, direction):
        rho = calc(clauses.shear_reduction.indexed("b"), loads.V[direction], V_bw_Rd)
        return calc(clauses.with_reduced_strength, loaded.linear_sum, [rho])
    M_f_Rd, M_pl_Rd = member.M_f_Rd, member.M_Rd("y", is_plastic=True)
    return calc(shear_buckling.interaction, loads.M["y"], M_f_Rd, M_pl_Rd, loads.V["z"], V_bw_Rd)
