"""A solid section and its forces, stated on the note."""

from dataclasses import dataclass

from notes_engine.framework.context import Context
from notes_engine.mechanics.layers import Elastic
from notes_engine.mechanics.solid_shear import SolidShear
from notes_engine.note.note import Note
from notes_engine.parts.section_properties import SectionProperties
from notes_engine.quantities.kinds import Force, Moment
from notes_engine.studies.shear.solid.keys import SolidKeys

DATA, PROPERTIES = "Données", "Caractéristiques de la section"
SHEAR, MOHR, EXTREMES = "Contraintes de cisaillement", "Contraintes principales", "Contraintes principales extrêmes"
DEFORMATION = "Déformation d'effort tranchant"
_STRIPS = (
    "La section est donnée par bandes : elle est calculée avec une seule âme, verticale et centrée. "
    "Des âmes multiples ou inclinées se décrivent par « points »."
)
_SKEW = (
    "Les axes ne sont pas principaux : la pièce étant libre de fléchir latéralement, inertie et "
    "moments statiques sont pris autour de l'axe neutre, incliné."
)


@dataclass(frozen=True)
class LoadedSection:
    note: Note
    context: Context
    keys: SolidKeys
    solid: SolidShear
    elastic: Elastic
    """Its inertia is about the neutral axis."""
    V: Force
    N: Force | None
    M: Moment | None


def describe(note: Note, context: Context, keys: SolidKeys) -> LoadedSection:
    contour, solid = keys.section, SolidShear(keys.section.region)
    if len(contour.bandes) > 1:
        context.assume(contour, "points", _STRIPS)
    with note.under(DATA):
        contour.draw(context)
        V = context.datum("V", keys, "V", "Effort tranchant")
    with note.under(DATA, key=MOHR):
        N = context.datum("N", keys, "N", "Effort normal, positif en compression") if keys.N else None
        M = context.datum("M", keys, "M", "Moment, positif s'il tend le bas") if keys.M else None
    with note.under(PROPERTIES, key=DATA):
        elastic = contour.state(context)
        if solid.tilt:
            note.text(_SKEW)
            I_n = SectionProperties(context, contour).inertia(solid.inertia, "I_n", "autour de l'axe neutre")
            elastic = elastic._replace(I=I_n)
    return LoadedSection(note, context, keys, solid, elastic, V, N, M)
