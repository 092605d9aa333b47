"""The class of a floor beam. The slab's force acts on the steel as an axial force, which sets its web's share."""

from contextlib import AbstractContextManager

from notes_engine.codes.en1993 import classification as clauses
from notes_engine.errors import OutOfScope
from notes_engine.framework import arithmetic
from notes_engine.parts.steel.member import Member
from notes_engine.parts.steel.outline import CLASS, Place
from notes_engine.parts.steel.section import WALL_NAMES
from notes_engine.parts.steel.walls import DIAGRAM, LIMITS
from notes_engine.quantities.kinds import Force
from notes_engine.studies.composite.floor.outline import PLASTIC_MOMENT, SIGNS


def _with_the_class(member: Member, *, sagging: bool) -> AbstractContextManager[None]:
    place = Place(CLASS, 1 if sagging else 2, PLASTIC_MOMENT[sagging])
    return place.on(member.sheet, f"Sous moment {SIGNS[sagging]}")


def _flange_class(member: Member, tag: str) -> float:
    uniform = member.walls.uniform_class(tag, is_outstand=True)
    return member.sheet.alias(f"classe_{tag}", uniform, f"Classe de {WALL_NAMES[tag]}")


def _web_class(member: Member, N: Force, *, sagging: bool) -> float:
    """3 stands for 3 or 4."""
    sheet, walls = member.sheet, member.walls
    before = sheet.alias("A_0", member.properties.area_before("w", from_above=sagging))
    title = f"Aire comprimée du profilé, compte tenu de l'effort {'de la dalle' if sagging else 'des armatures'}"
    with walls.under_forces("w", DIAGRAM):
        area = sheet.calc(clauses.compressed_area.named("A_c", title), member.A, [N], member.f_yd)
        share = clauses.compressed_share.named("alpha", "Part comprimée de l'âme")
        alpha = sheet.calc(share, [area], before, walls.c("w"), [walls.thickness("w")])
    if alpha <= 1e-9:
        sheet.text("Entièrement tendue, l'âme est de classe 1.")
        return 1
    with walls.under_forces("w", LIMITS):
        limits = sheet.calc(clauses.internal_plastic_limits, alpha, walls.epsilon)
        return sheet.calc(
            clauses.class_by_limits.indexed("w", "Classe de l'âme"), walls.slenderness("w"), *limits, None
        )


def _conclude(member: Member, classes: list[float], *, sagging: bool) -> None:
    if max(classes) > 2:
        member.sheet.text(
            "**La section n'est pas de classe 1 ou 2** : le moment plastique calculé plus loin n'est pas une résistance."
        )
        raise OutOfScope(
            "La semelle comprimée ou l'âme n'est pas de classe 1 ou 2 : le moment plastique n'est pas atteint."
        )
    member.sheet.text(f"Sous moment {SIGNS[sagging]}, **la section est de classe {max(classes):.0f}**.")


def require_plastic_in_sagging(member: Member, F_c: Force, *, is_held: bool) -> None:
    """For an axis in the steel. `is_held`: the connectors keep the top flange from buckling."""
    with _with_the_class(member, sagging=True):
        if is_held:
            member.sheet.text("Maintenue par ses connecteurs, la semelle supérieure est de classe 1.")
        flange = 1 if is_held else _flange_class(member, "fs")
        N_a = member.sheet.calc(arithmetic.opposite.named("N_a", "Effort normal dans le profilé"), F_c)
        _conclude(member, [flange, _web_class(member, N_a, sagging=True)], sagging=True)


def require_plastic_in_hogging(member: Member, F_s: Force) -> None:
    with _with_the_class(member, sagging=False):
        _conclude(member, [_flange_class(member, "fi"), _web_class(member, F_s, sagging=False)], sagging=False)
