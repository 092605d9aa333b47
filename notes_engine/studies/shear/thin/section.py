"""A thin-walled section on the note: its drawing, its nodes and its properties."""

from dataclasses import dataclass

import numpy as np
import numpy.typing as npt

from notes_engine.drawings import thin_walls as drawings
from notes_engine.framework.context import Context
from notes_engine.mechanics.geometry import Array
from notes_engine.note.blocks import Grid
from notes_engine.note.note import Note
from notes_engine.note.tables import Column
from notes_engine.parts.section_figure import draw_once
from notes_engine.parts.section_properties import SectionProperties
from notes_engine.parts.thin_sections import ThinSection
from notes_engine.quantities import kinds
from notes_engine.quantities.kinds import Inertia, Length
from notes_engine.quantities.registry import si_factor, u

_ON_WALLS = "Calculé sur les lignes moyennes"
_AREA, _CENTROID, _INERTIA, _SHEAR_CENTRE = _COLUMNS = "Aire", "Centre de gravité", "Inerties", "Centre de cisaillement"
_MOST_ACROSS = 10
"""So few nodes take one column each, rather than one row."""
_PROPERTIES = Grid("", "", _COLUMNS)


@dataclass(frozen=True)
class Properties:
    y_G: Length
    z_G: Length
    I_y: Inertia
    I_z: Inertia
    I_yz: Inertia


def without_noise(values: npt.ArrayLike, scale: float) -> Array:
    """What symmetry should have cancelled is nil."""
    return np.where(np.abs(values) < 1e-9 * scale, 0.0, values)


def describe_walls(note: Note, context: Context, section: ThinSection) -> None:
    walls, length, key = section.walls, u(note.ledger.system.length).units, section.key()
    caption = "Nœuds, centre de gravité G et centre de cisaillement C (cotes en mm)"
    draw_once(context, id(section), caption, lambda: drawings.nodes(walls, section.names))
    y, z = walls.nodes.T / si_factor(length)
    coordinates = Column("", y, "y", key=key, unit=length), Column("", z, "z", key=key, unit=length)
    columns = [Column("Nœud", section.names), *coordinates]
    if len(section.names) > _MOST_ACROSS:
        note.table("Nœuds", columns)
        return
    note.merged_table("Nœuds", columns)
    across = [
        Column(f"Nœud {name}", pair, key=key, unit=length) for name, *pair in zip(section.names, y, z, strict=True)
    ]
    note.table("Coordonnées des nœuds", [Column("Axe", ["y", "z"]), *across])


def state_properties(note: Note, context: Context, section: ThinSection) -> Properties:
    walls, properties = section.walls, SectionProperties(context, section, source=_ON_WALLS)
    (I_z, I_yz), (_, I_y) = without_noise(walls.inertia, walls.inertia.max())
    (y_G, z_G), (y_C, z_C) = without_noise(np.array([walls.centroid, walls.shear_centre]), walls.lengths.max())
    with note.cell(_PROPERTIES, "Section", _AREA):
        properties.area(walls.area)
    with note.cell(_PROPERTIES, "Section", _CENTROID):
        centroid = properties.centroid(y_G, "y_G", "Position horizontale"), properties.centroid(z_G)
    with note.cell(_PROPERTIES, "Section", _INERTIA):
        inertias = properties.inertia(I_y, "I_y", "d'axe horizontal"), properties.inertia(I_z, "I_z", "d'axe vertical")
        product = context.found("I_yz", I_yz, kinds.INERTIA, "Produit d'inertie", _ON_WALLS, of=section)
    with note.cell(_PROPERTIES, "Section", _SHEAR_CENTRE):
        for name, size, word in (("y_C", y_C, "Position horizontale"), ("z_C", z_C, "Cote")):
            context.found(name, size, kinds.LENGTH, f"{word} du centre de cisaillement", _ON_WALLS, of=section)
    return Properties(*centroid, *inertias, product)
