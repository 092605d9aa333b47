"""The checks of the net section in shear and in bending. That of tension is the section's own."""

from functools import partial

from notes_engine.codes.en1993 import cross_sections as clauses
from notes_engine.errors import OutOfScope
from notes_engine.framework.cases import Checker
from notes_engine.parts.steel.member import Member
from notes_engine.quantities.kinds import Force
from notes_engine.quantities.registry import si
from notes_engine.studies.steel.section.loaded import LoadedSection
from notes_engine.studies.steel.section.net import NET_CHECKS, NetSection


def check(checker: Checker, loaded: LoadedSection, net: NetSection) -> None:
    for direction in loaded.shears:
        if net.weakens_shear(direction):
            demand, resistance = partial(loaded.shears.__getitem__, direction), partial(net.shear_resistance, direction)
            checker.check(f"{NET_CHECKS} cisaillée selon {direction}", clauses.NET, demand, resistance)
    if loaded.high_shears:
        _check_with_shear(checker, loaded, net)
    if loaded.loads.M and net.weakens_bending(loaded.loads):
        checker.check(f"{NET_CHECKS} fléchie", clauses.BENDING, partial(_bending_criterion, loaded, net))


def _gross_V_Rd(member: Member, direction: str) -> Force:
    panel = member.buckling_panel(direction)
    return panel.V_bw_Rd if panel else member.V_pl_Rd(direction)


def _check_with_shear(checker: Checker, loaded: LoadedSection, net: NetSection) -> None:
    loads = loaded.loads
    if (N := loads.N) is not None and loads.N_size < 0:
        title = f"{NET_CHECKS} tendue et cisaillée"
        checker.interaction(title, clauses.WITH_BOTH, lambda: N, lambda: net.N_u_V_Rd(loaded.rhos))
    # Elastic stresses and buckling are worked on the gross web, which is not enough where the net one is weaker.
    weaker = [d for d in loaded.high_shears if si(net.V_Rd(d)) < si(_gross_V_Rd(loaded.member, d))]
    if weaker and not loaded.is_plastic and (loads.M or loads.axial):
        title = f"{NET_CHECKS} cisaillée et contraintes normales"
        checker.interaction(title, clauses.WITH_SHEAR, partial(loaded.weakened_sum, weaker, "eta_V_net"))


def _bending_criterion(loaded: LoadedSection, net: NetSection) -> float:
    if loaded.section_class == 4 or loaded.high_shears:
        raise OutOfScope(
            "Des trous non négligeables ne sont pas traités en classe 4, ni sous un fort effort tranchant."
        )
    loads = loaded.loads
    resistances = [loaded.N_Rd() for _ in loads.axial]
    resistances += [net.M_u_Rd(axis, is_plastic=loaded.is_plastic) for axis in loads.M]
    return loaded.member.sheet.calc(clauses.linear_sum.named("eta_net"), [*loads.axial, *loads.M.values()], resistances)
