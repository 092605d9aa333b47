"""What a steel member needs justified, from its shape and from the forces that it is given."""

from collections.abc import Iterator

from notes_engine.checks.steel import shear
from notes_engine.checks.steel.programme import INTERACTION, web_points
from notes_engine.codes import topics
from notes_engine.note.programme import Point, Topic
from notes_engine.parts.materials.imposed_strengths import imposed_strengths
from notes_engine.parts.steel.hollow_sections import Box
from notes_engine.parts.steel.member import Member
from notes_engine.parts.steel.open_sections import OpenSection, Tee, WeldedI
from notes_engine.parts.steel.section import Family
from notes_engine.parts.steel.web_panel import FLANGE_INDUCED
from notes_engine.quantities.registry import at_most
from notes_engine.studies.steel.section import angles
from notes_engine.studies.steel.section.keys import Acting
from notes_engine.studies.steel.section.net import NET_CHECKS

AXIAL = Topic("effort-normal", "la résistance à l'effort normal")
HOLES = Topic("trous", "la section nette")

_HOLES_OUT_OF_SCOPE = HOLES.open("Ces trous sortent du domaine de l'étude.")
_CLOSED = (Family.BOX, Family.RECTANGULAR_TUBE, Family.CIRCULAR_TUBE)
_EFFECTIVE = "Contraintes normales de la section efficace"
_INTERACTIONS = (
    "Effort normal et effort tranchant",
    "Flexion d'axe y et",
    "Flexion d'axe z et",
    "Flexion composée",
    "Flexion déviée",
    "Somme linéaire",
    "Contrainte normale",
    "Critère de von Mises",
    "Section efficace et effort tranchant",
    "Voilement selon",
    _EFFECTIVE,
)


def _shear(acting: Acting) -> Iterator[Point]:
    missing = acting.unknown_shears
    keys = " et ".join(f"« V_{direction} »" for direction in missing)
    cure = f"Un moment est donné sans effort tranchant : ajoutez {keys} aux cas, même nul."
    if acting.directions:
        yield topics.SHEAR.checked(shear.SHEAR, optional=["Contrainte de cisaillement"])
        for direction in missing:
            yield Topic(f"{topics.SHEAR.key}-{direction}", f"{topics.SHEAR.subject} selon {direction}").open(cure)
    elif missing:
        yield topics.SHEAR.open(cure)
    elif acting.axes:
        yield topics.SHEAR.not_applicable("L'effort tranchant donné est nul.")


def _resistances(member: Member, acting: Acting) -> Iterator[Point]:
    if titles := [title for title, sign in (("Compression", 1), ("Traction", -1)) if acting.has("N", sign)]:
        yield AXIAL.checked(*titles, optional=[] if acting.are_combined else [_EFFECTIVE])
    if acting.axes:
        yield topics.BENDING.checked("Flexion d'axe")
    yield from _shear(acting)
    holes = member.section.trous if isinstance(member.section, OpenSection) else []
    if isinstance(member.section, OpenSection) and member.section.objection_to_holes:
        yield _HOLES_OUT_OF_SCOPE
        return
    if not all(pattern.are_for_fasteners for pattern in holes):
        yield HOLES.open("La section a une ouverture, qui sort du domaine de l'étude.")
        return
    if acting.are_combined:
        yield INTERACTION.included("Les efforts d'un même cas sont pris ensemble.", optional=_INTERACTIONS)
    if holes:
        yield HOLES.included("Les trous comptent en traction et au cisaillement.", optional=[NET_CHECKS])
    yield from imposed_strengths(
        [(member.section.acier, member.section.thickest)], ["f_y", "f_u"] if holes else ["f_y"]
    )
    yield from web_points(member, acting.directions)
    if any(shear.has_thin_web(member.section, axis) for axis in acting.axes):
        yield topics.FLANGE_INDUCED_BUCKLING.checked(FLANGE_INDUCED)


def _angle_resistances(member: Member, acting: Acting) -> Iterator[Point]:
    if titles := [title for title, sign in (("Compression", 1), ("Traction", -1)) if acting.has("N", sign)]:
        yield AXIAL.checked(*titles)
    if acting.bends:
        yield topics.BENDING.checked(angles.BENDING)
    if isinstance(member.section, OpenSection) and member.section.trous:
        yield _HOLES_OUT_OF_SCOPE
    yield from imposed_strengths([(member.section.acier, member.section.thickest)])


def _is_weak_axis(member: Member, axis: str) -> bool:
    """A T or an unequal I may still tip over in its plane of symmetry, however wide its flange."""
    inertia, other = (member.shape.about(name).inertia for name in (axis, shear.ACROSS[axis]))
    return at_most(inertia, other) and (axis == "z" or member.properties.is_symmetric["y"])


def _lateral_buckling(member: Member, acting: Acting) -> Point:
    sizes = {axis: member.shape.about(axis).extent[1] - member.shape.about(axis).extent[0] for axis in "yz"}
    axes = [axis for axis in "yz" if acting.bends_about(axis)]
    if member.family in _CLOSED:
        if all(at_most(sizes[axis], 2 * sizes[shear.ACROSS[axis]]) for axis in axes):
            return topics.LATERAL_BUCKLING.not_applicable(
                "La section est fermée, et au plus deux fois plus haute que large."
            )
    elif all(_is_weak_axis(member, axis) for axis in axes):
        return topics.LATERAL_BUCKLING.not_applicable("La section n'est fléchie qu'autour de son axe faible.")
    return topics.LATERAL_BUCKLING.open("Seule la section est vérifiée : ses maintiens latéraux ne sont pas connus.")


def _torsion(member: Member, acting: Acting) -> Point:
    if any(acting.bends_about(axis) and not member.properties.is_symmetric[shear.ACROSS[axis]] for axis in "yz"):
        return topics.TORSION.open(
            "Le centre de torsion de cette section n'est pas sur la ligne de l'effort tranchant."
        )
    return topics.TORSION.not_applicable(
        "Les efforts donnés n'en comportent pas : ils passent par le centre de torsion."
    )


def _may_lag(member: Member, acting: Acting) -> bool:
    """Whether a moment is carried by plates that may be wide. The flanges of an I bent sideways act as webs."""
    if isinstance(member.section, Box):
        return bool(acting.axes)
    return isinstance(member.section, WeldedI | Tee) and acting.has("M_y")


def _beyond_the_section(member: Member, acting: Acting) -> Iterator[Point]:
    if acting.has("N", 1):
        yield topics.BUCKLING.open("Seule la section est vérifiée : la longueur de la barre n'est pas connue.")
    if member.family is Family.ANGLE:
        yield angles.ECCENTRICITY_OPEN
    elif acting.bends:
        yield _lateral_buckling(member, acting)
        yield _torsion(member, acting)
        if member.shape.walls and (acting.bends_about("y") or member.family in _CLOSED):
            yield topics.PATCH_LOADS.open("Aux appuis, et sous toute charge ponctuelle.")
        if _may_lag(member, acting):
            yield topics.SHEAR_LAG.open("Il est négligé, ce qui suppose des semelles étroites devant la portée.")
        yield topics.DEFLECTIONS.open("Les cas donnés sont à l'état limite ultime.")
    if member.context.annex.set_name == "france-ponts":
        yield topics.SERVICE_STRESSES.open("Les cas donnés sont à l'état limite ultime.")
    yield topics.JOINTS.open()
    yield topics.FATIGUE.open("Sous des charges répétées seulement : trafic, pont roulant, machine, vibrations.")


def programme(member: Member, acting: Acting) -> list[Point]:
    """`member` is silent."""
    resistances = _angle_resistances if member.family is Family.ANGLE else _resistances
    return [*resistances(member, acting), *_beyond_the_section(member, acting)]
