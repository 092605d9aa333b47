"""What a sheared steel web needs justified, in a bare section as in a floor beam. The members are silent."""

from collections.abc import Iterator
from dataclasses import replace

from notes_engine.checks.steel import shear
from notes_engine.codes import topics
from notes_engine.framework.context import Context
from notes_engine.note.programme import Point, Topic
from notes_engine.parts.steel.member import Member

INTERACTION = Topic("interaction", "l'interaction des efforts")


def web_points(member: Member, directions: list[str]) -> Iterator[Point]:
    """For shear forces along `directions`."""
    panels = [direction for direction in directions if direction in member.dimensions.panels]
    buckles = any(member.buckling_panel(direction) for direction in panels)
    if buckles:
        yield topics.SHEAR_BUCKLING.checked(shear.BUCKLING)
    elif panels:
        yield topics.SHEAR_BUCKLING.not_applicable("L'âme se plastifie avant de voiler : voir son élancement limite.")
    if buckles or ("z" in panels and member.needs_stiffeners):
        yield topics.STIFFENERS.open(
            "La résistance de l'âme suppose des raidisseurs rigides sur appuis, et ceux que décrit « raidisseurs »."
        )


def _end_post_matters(member: Member) -> bool:
    if (panel := member.buckling_panel("z")) is None:
        return False
    other = panel.stiffening.model_copy(update={"montant_rigide": not panel.stiffening.montant_rigide})
    return bool(replace(panel, stiffening=other).V_bw_Rd != panel.V_bw_Rd)


def name_unused_stiffeners(context: Context, member: Member, *, is_sheared: bool) -> None:
    """Without a vertical shear force on a web, nothing reads these keys, which is said anyway."""
    if not is_sheared or "z" not in member.dimensions.panels:
        return
    if not (member.needs_stiffeners or member.buckling_panel("z")):
        context.unused(member.stiffening, "espacement", "L'âme ne voile pas, même sans raidisseurs intermédiaires.")
    if member.buckling_panel("z") and not _end_post_matters(member):
        context.unused(member.stiffening, "montant_rigide", "Il ne compte que pour une âme plus élancée.")
