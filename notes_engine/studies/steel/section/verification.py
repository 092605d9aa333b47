"""Every check that one case asks of a steel section, in the order of the note."""

from functools import partial

from notes_engine.codes.en1993 import cross_sections as clauses
from notes_engine.framework.cases import Checker, Selection
from notes_engine.parts.steel.section import Family
from notes_engine.studies.steel.section import angles, elastic, net_checks, plastic, shear
from notes_engine.studies.steel.section.classes import needs_class
from notes_engine.studies.steel.section.keys import SteelCase
from notes_engine.studies.steel.section.loaded import CrossSection, LoadedSection, classify


def verify(section: CrossSection, case: SteelCase, selection: Selection) -> int:
    """Gives the class."""
    sheet, loads = section.member.sheet, section.loads(case)
    checker = Checker(sheet, selection)
    if section.member.family is Family.ANGLE:
        return angles.verify(checker, loads)
    loaded = classify(section, loads)
    if needs_class(loads):
        sheet.text(f"Sous ces efforts, **la section est de classe {loaded.section_class}**.")
    with sheet.ids_under("Vérifications"):
        _check_each_force(checker, loaded)
        shear.check(checker, loaded)
        _check_interaction(checker, loaded)
        if section.net:
            net_checks.check(checker, loaded, section.net)
        for axis in loads.M:
            section.flange_induced.check(
                checker, axis, is_positive=loads.M_size(axis) > 0, is_plastic=loaded.is_plastic
            )
    return loaded.section_class


def _check_each_force(checker: Checker, loaded: LoadedSection) -> None:
    loads = loaded.loads
    if (N := loads.N) is not None:
        title, clause = ("Traction", clauses.TENSION) if loads.N_size < 0 else ("Compression", clauses.COMPRESSION)
        checker.check(title, clause, lambda: N, loaded.N_Rd)
    for axis, M in loads.M.items():
        demand = partial(loads.M.__getitem__, axis)
        checker.check(f"Flexion d'axe {axis}", clauses.BENDING, demand, partial(loaded.M_Rd, axis, M))


def _check_interaction(checker: Checker, loaded: LoadedSection) -> None:
    if loaded.section_class == 4:
        _check_effective_section(checker, loaded)
    elif loaded.is_plastic:
        plastic.check(checker, loaded)
    else:
        elastic.check(checker, loaded)


def _check_effective_section(checker: Checker, loaded: LoadedSection) -> None:
    if loaded.loads.N_size > 0 or loaded.loads.are_combined:
        checker.check("Contraintes normales de la section efficace", clauses.EFFECTIVE, lambda: loaded.linear_sum)
    # A web that buckles first has its own interaction.
    if stocky := [d for d in loaded.high_shears if not shear.buckles_first(loaded.member, d)]:
        title = "Section efficace et effort tranchant"
        checker.interaction(title, clauses.WITH_SHEAR, partial(loaded.weakened_sum, stocky))
