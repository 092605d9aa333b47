"""The shear area of a solid section, and what shear adds to the deflection of a cantilever."""

from notes_engine.mechanics.beam_stresses import cantilever_deflection
from notes_engine.quantities import kinds
from notes_engine.studies.shear.solid.section import LoadedSection

_SHEAR_AREA = (
    r"La section réduite, définie par $1/\Omega_1 = \int S^2 / (b\,I^2)\,dz$, "
    "ne compte que la composante verticale du cisaillement."
)


def shear_deformation(section: LoadedSection) -> None:
    note, context, cantilever = section.note, section.context, section.keys.console
    note.text(f"{_SHEAR_AREA} La console est chargée à son extrémité." if cantilever else _SHEAR_AREA)
    description = "Section réduite pour la déformation"
    Omega_1 = context.found("Omega_1", section.solid.shear_area, kinds.AREA, description, "Intégré sur le contour")
    if cantilever:
        l = context.field("l", cantilever, "longueur")
        E, nu = context.field("E", cantilever, "E"), context.field("nu", cantilever, "nu")
        note.calc(cantilever_deflection, section.V, l, E, nu, section.elastic.I, Omega_1)
