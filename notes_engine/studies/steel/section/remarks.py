"""What a steel study assumes, and the keys that it reads without their changing anything."""

from notes_engine.framework.context import Context
from notes_engine.framework.model import Model
from notes_engine.parts.steel.holes import Holes
from notes_engine.parts.steel.member import Member
from notes_engine.parts.steel.section import Family, SteelSection
from notes_engine.studies.steel.section.keys import Acting


def on_signs(context: Context, study: Model, member: Member, acting: Acting, *, is_drilled: bool) -> None:
    for force, key in (("N", "N_positif"), ("M_y", "M_positif"), ("M_z", "M_z_positif")):
        if not acting.has(force):
            context.unused(study, key, f"Aucun cas ne porte d'effort « {force} ».")
    if member.family is Family.ANGLE:  # Its moments are out of scope, whatever their signs.
        return
    if acting.has("M_y") and not study.peek("M_positif") and (is_drilled or not member.properties.is_symmetric["y"]):
        context.assume(study, "M_positif", "Un moment d'axe y positif tend le bas de la section.")
    if acting.has("M_z") and not study.peek("M_z_positif") and not member.properties.is_symmetric["z"]:
        context.assume(study, "M_z_positif", "Un moment d'axe z positif tend la gauche de la section, où est l'âme.")


def on_method(context: Context, study: Model, *, matters: bool) -> None:
    if not matters:
        context.unused(study, "methode", "Sous ces efforts, toutes les méthodes font les mêmes vérifications.")
    elif "methode" not in study.model_fields_set:
        context.assume(study, "methode", "La section est vérifiée en plasticité quand sa classe le permet.")


def _may_count(holes: Holes, acting: Acting, *, are_alone: bool) -> bool:
    """Holes in a compressed flange are deducted too, once those of another plate call for the net modulus."""
    stretching = {"fi": 1, "fs": -1}.get(holes.tag, 0) if are_alone else 0
    is_sheared = any(holes.weakens_shear(direction) for direction in acting.directions)
    return is_sheared or acting.has("N", -1) or acting.has("M_z") or acting.has("M_y", stretching)


def on_holes(
    context: Context, section: SteelSection, patterns: list[Holes], acting: Acting, everywhere: list[Acting]
) -> None:
    """`everywhere` holds the forces of each study of this section, since its holes may count in another one."""
    if patterns and (acting.has("N", 1) or acting.axes):
        sentence = "Les trous sont ronds, de jeu normal et remplis par leurs fixations : comprimés, ils sont négligés."
        context.assume(section, "trous", sentence)
    for holes in patterns:
        if not any(_may_count(holes, forces, are_alone=len(patterns) == 1) for forces in everywhere):
            reason = (
                f"Les trous {holes.plate_name} ne sont ni tendus ni cisaillés : ils n'affaiblissent pas la section."
            )
            context.unused(holes, "diametre", reason)
            context.unused(holes, "positions", reason)
