"""What a concrete web needs justified, from its keys."""

from collections.abc import Iterator

from notes_engine.codes import topics
from notes_engine.codes.en1992.detailing import THINNEST_SLAB
from notes_engine.mechanics.strips import strips
from notes_engine.note.programme import Point, Topic
from notes_engine.quantities.registry import si
from notes_engine.studies.concrete.shear import detailing, junctions, ultimate
from notes_engine.studies.concrete.shear.keys import WITHOUT_DUCTS, ShearKeys
from notes_engine.studies.concrete.shear.service import CRACKING

DETAILING = Topic("dispositions-cadres", "le pourcentage minimal et l'espacement des cadres")
LEGS = Topic("espacement-brins", "l'espacement transversal des brins")
SLAB_DEPTH = Topic("epaisseur-dalle", "l'épaisseur minimale d'une dalle à cadres")
DUCTS = Topic("gaines", "l'affaiblissement de l'âme par les gaines")
LEVER_ARM = Topic("bras-de-levier", "le bras de levier")
WEB_CRACKING = Topic("fissuration-ame", "la fissuration de l'âme en service")
MEMBER = Topic("nature-element", "le fonctionnement en dalle ou en voile")
SUPPORTS = Topic("appuis", "les bielles d'appui et l'ancrage des armatures longitudinales")
PUNCHING = Topic("poinconnement", "le poinçonnement")
COLD_JOINTS = Topic("reprises", "les reprises de bétonnage")


def _ultimate(keys: ShearKeys) -> Iterator[Point]:
    if not keys.elu:
        yield topics.SHEAR.open("L'étude n'a aucune section à l'ELU : donnez « elu ».")
        return
    yield topics.SHEAR.checked(ultimate.SHEAR, ultimate.STRUTS)
    if not keys.cadres:
        if keys.element == "poutre":
            yield DETAILING.checked(detailing.MINIMUM)
        return
    yield DETAILING.checked(detailing.MINIMUM, detailing.SPACING)
    if keys.cadres.espacement_transversal is None:
        yield LEGS.open("Donnez « espacement_transversal » dans « cadres ».")
    else:
        yield LEGS.checked(detailing.LEGS)
    if keys.is_slab and keys.section:
        yield SLAB_DEPTH.checked(detailing.SLAB_DEPTH)
    elif keys.is_slab and min(si(station.d or keys.d) for station in keys.elu) < si(THINNEST_SLAB):
        yield SLAB_DEPTH.open("Une dalle à cadres doit avoir 200 mm d'épaisseur : donnez « section ».")


def _ducts(keys: ShearKeys) -> Iterator[Point]:
    if keys.gaines and keys.gaines.nombre < keys.web_count:
        yield DUCTS.open(
            "Il y a moins de gaines que d'âmes, et leur effet est réparti sur toutes : "
            "« nombre » compte les gaines de toutes les âmes réunies."
        )
    elif keys.gaines:
        yield DUCTS.included("Par la largeur d'âme nominale.")
    elif keys.is_prestressed and keys.sans_gaines:
        yield DUCTS.not_applicable(WITHOUT_DUCTS[keys.sans_gaines])
    elif keys.is_prestressed:
        yield DUCTS.open(
            "Rien n'est déduit de l'âme : donnez « gaines », ou « sans_gaines » (pre-tension, exterieure ou hors-ames)."
        )


def _member(keys: ShearKeys) -> Iterator[Point]:
    """A slab or a wall needs no minimum of links, and may take a much greater v_min."""
    if keys.element == "poutre" or not keys.elu:
        return
    width, depth = si(keys.b_w), keys.section.height if keys.section else si(keys.d)
    is_a_strip = width >= min(0.999, 4 * depth)
    is_a_wall_in_its_plane = keys.element == "voile" and depth >= 4 * width
    if not is_a_strip and not is_a_wall_in_its_plane:
        yield MEMBER.open(
            f"L'élément est déclaré « {keys.element} », mais sa section a les proportions d'une poutre : "
            "retirez « element », ou étudiez une bande d'un mètre."
        )


def _junctions(keys: ShearKeys) -> Iterator[Point]:
    flanges = len(strips(keys.section.region).flanges) if keys.section else 0
    if keys.elu and keys.jonctions:
        yield topics.JUNCTIONS.checked(junctions.JUNCTION_STRUTS, junctions.STITCHING)
    elif flanges and keys.elu:
        yield topics.JUNCTIONS.open("Le contour a des membrures : donnez « jonctions ».")
    elif keys.elu and keys.element == "poutre" and not keys.section:
        yield topics.JUNCTIONS.open("La forme de la poutre est inconnue : donnez « section », et ses « jonctions ».")
    if keys.elu and (flanges or keys.jonctions):
        yield topics.TRANSVERSE_BENDING.open("Ses armatures se cumulent avec les coutures et les cadres.")


def programme(keys: ShearKeys, set_name: str) -> Iterator[Point]:
    is_bridge = set_name == "france-ponts"
    may_be_a_prestressed_bridge = set_name == "recommande" and keys.is_prestressed
    yield from _ultimate(keys)
    yield from _member(keys)
    yield from _ducts(keys)
    yield from _junctions(keys)
    if keys.els:
        yield WEB_CRACKING.checked(CRACKING)
    elif keys.element == "poutre" and (is_bridge or may_be_a_prestressed_bridge):
        yield WEB_CRACKING.open("L'étude n'a aucune section à l'ELS : donnez « els ».")
    if not keys.elu:
        return
    yield topics.BENDING.open("Les armatures longitudinales doivent tenir compte du décalage de la courbe des moments.")
    yield SUPPORTS.open()
    if keys.is_slab:
        yield PUNCHING.open()
    elif keys.element == "poutre":
        yield topics.TORSION.open("L'étude ne reçoit aucun moment de torsion.")
    yield COLD_JOINTS.open()
    if is_bridge:
        yield topics.FATIGUE.open()
