"""What a composite floor beam needs justified."""

from collections.abc import Iterator, Sequence

from notes_engine.checks.steel import shear
from notes_engine.checks.steel.programme import INTERACTION, web_points
from notes_engine.codes import topics
from notes_engine.note.programme import Point, Topic
from notes_engine.parts.materials.imposed_strengths import imposed_strengths
from notes_engine.parts.steel.member import Member
from notes_engine.parts.steel.web_panel import FLANGE_INDUCED
from notes_engine.studies.composite.floor.keys import FloorCase, FloorSlab

BENDING, WITH_SHEAR = "Flexion sous moment", "Flexion et effort tranchant sous moment"
ENOUGH_BARS = "Aire minimale des armatures d'un moment plastique"
"""How the titles of the checks begin."""

WIDTH = Topic("largeur-participante", "la largeur participante de la dalle")
PLASTIC_BARS = Topic("armatures-minimales", "l'aire minimale d'armatures sur appui")
MESH_DUCTILITY_OPEN = Topic("ductilite-treillis", "la ductilité du treillis soudé").open(
    "Il compte dans le moment plastique, ce qui exige la classe B ou C. Son nom ne la garantit pas, et beaucoup de "
    "treillis sont de classe A : citez son certificat, ou ne comptez que les barres."
)


def _shear(member: Member, cases: Sequence[FloorCase], hogging: Sequence[FloorCase]) -> Iterator[Point]:
    if not any(case.has("V") for case in cases):
        yield topics.SHEAR.open("Aucun cas ne porte d'effort tranchant : donnez « V » sur appui.")
        return
    yield topics.SHEAR.checked(shear.SHEAR)
    yield INTERACTION.included(
        "Le moment résistant est réduit si l'effort tranchant dépasse la moitié de sa valeur résistante.",
        optional=[WITH_SHEAR],
    )
    if without := [case.nom for case in hogging if case.V is None]:
        topic = Topic("effort-tranchant-appui", "l'effort tranchant qui accompagne un moment négatif")
        yield topic.open(f"Il peut réduire le moment résistant : donnez « V » au cas « {without[0]} ».")
    yield from web_points(member, ["z"])


def _width(slab: FloorSlab, *, has_both_signs: bool) -> Point:
    if has_both_signs:
        return WIDTH.open(
            "Elle n'est pas la même en travée et sur appui : faites une étude pour chaque signe du moment."
        )
    if slab.largeur is None:
        return WIDTH.included("Elle est déduite de la portée équivalente.")
    return WIDTH.open(
        "Elle est imposée : pour la faire calculer, remplacez « largeur » par « portee_equivalente » et "
        "« largeurs_disponibles »."
    )


def _beyond_the_section(*, is_hogging: bool, is_held: bool) -> Iterator[Point]:
    connection = "La connexion est supposée complète."
    if is_held:
        connection += " « semelle_maintenue » suppose de plus les espacements de la NF EN 1994-1-1, § 6.6.5.5."
    yield topics.CONNECTION.open(connection)
    if is_hogging:
        yield topics.LATERAL_BUCKLING.open(
            "Sous moment négatif, la semelle inférieure est supposée tenue latéralement."
        )
        yield topics.CRACKING.open(
            "Restent à justifier l'ouverture des fissures, le ferraillage minimal et l'ancrage des armatures."
        )
    else:
        yield topics.LATERAL_BUCKLING.not_applicable("Une fois durcie, la dalle tient la semelle comprimée.")
    yield topics.CONSTRUCTION.open("Sans étais, le profilé porte seul le béton frais, et peut déverser.")
    yield topics.DEFLECTIONS.open("Seul l'état limite ultime est vérifié.")
    yield topics.PATCH_LOADS.open("L'âme reste à vérifier aux appuis et sous toute charge ponctuelle.")
    yield topics.JOINTS.open()


def programme(
    member: Member, slab: FloorSlab, cases: Sequence[FloorCase], hogging: Sequence[FloorCase], *, is_held: bool
) -> list[Point]:
    """`member` is silent; `hogging` are those of the cases that stretch the slab."""
    points = [topics.BENDING.checked(BENDING), *_shear(member, cases, hogging)]
    is_welded, flange = shear.has_thin_web(member.section, "y"), topics.FLANGE_INDUCED_BUCKLING
    if is_welded and hogging:
        points.append(flange.checked(FLANGE_INDUCED))
    elif is_welded:
        points.append(
            flange.included("Il est vérifié si la semelle supérieure est comprimée.", optional=[FLANGE_INDUCED])
        )
    points.append(_width(slab, has_both_signs=0 < len(hogging) < sum(case.has("M") for case in cases)))
    points += imposed_strengths([(member.section.acier, member.section.thickest)])
    return [*points, *_beyond_the_section(is_hogging=bool(hogging), is_held=is_held)]


def bars_point(*, are_counted: bool, are_needed: bool) -> Point:
    if are_counted:
        return PLASTIC_BARS.included("Elle est atteinte : les armatures comptent dans le moment plastique.")
    if are_needed:
        return PLASTIC_BARS.checked(ENOUGH_BARS)
    return PLASTIC_BARS.open(
        "Les armatures ne l'atteignent pas : elles ne sont pas comptées, et le profilé résiste seul. Augmentez-les, "
        "ou vérifiez que l'analyse globale néglige aussi la dalle sur appui."
    )
