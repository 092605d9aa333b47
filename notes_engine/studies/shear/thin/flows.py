"""One load case of a thin-walled section: the flow in every wall, then the most sheared point worked in full."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from notes_engine.drawings import thin_walls as drawings
from notes_engine.framework.context import Context
from notes_engine.mechanics import thin_walls
from notes_engine.mechanics.geometry import Array
from notes_engine.mechanics.thin_walls import Flow
from notes_engine.note.blocks import Grid
from notes_engine.note.note import Note
from notes_engine.note.tables import Column
from notes_engine.parts.thin_sections import ThinSection
from notes_engine.quantities import kinds
from notes_engine.quantities.kinds import Amount, Force, Length, Stress
from notes_engine.quantities.registry import si, u
from notes_engine.studies.shear.thin.keys import ShearCase
from notes_engine.studies.shear.thin.section import Properties, without_noise

_DIRECTIONS = {"y": "Vers la droite", "z": "Vers le haut"}
_FORCE, _RATE, _SUM = "Effort tranchant", "Flux par unité de moment statique", "Équilibre"
_FORCES = Grid("", "Direction", (_FORCE, _RATE, _SUM))
_THICKNESS, _START, _POINT, _FLOW = "Épaisseur", "Début de la paroi", "Point étudié", "Flux au début"
_WALL = Grid("", "Paroi", (_THICKNESS, _START, _POINT, _FLOW))


@dataclass(frozen=True)
class WallFlows:
    """In SI units."""

    section: ThinSection
    case: ShearCase
    flow: Flow

    @cached_property
    def peaks(self) -> Array:
        return self.flow.at(self.flow.peaks)

    @property
    def scale(self) -> float:
        return float(np.abs(self.peaks).max())

    @cached_property
    def starts(self) -> Array:
        return without_noise(self.flow.at(0.0), self.scale)

    @cached_property
    def resultants(self) -> Array:
        walls = self.section.walls
        return without_noise(self.flow.mean[:, None] * walls.vectors, self.scale * walls.lengths.max())

    @cached_property
    def worst(self) -> int:
        """The first of the most sheared walls."""
        t = self.section.walls.t
        return int(np.argmax(np.round(np.abs(self.peaks) / t / self.scale * t.min(), 9)))


def greatest_shear(
    note: Note, context: Context, section: ThinSection, properties: Properties, case: ShearCase
) -> Stress:
    V_y, V_z = (_force(note, context, case, axis) for axis in "yz")
    rates = _rate(note, "y", V_y, V_z, properties), _rate(note, "z", V_z, V_y, properties)
    flows = WallFlows(section, case, section.walls.flow(si(V_y), si(V_z)))
    _equilibrium(note, context, flows)
    caption = "Flux de cisaillement : sens, et maximum de chaque paroi en kN/m"
    note.drawing(caption, lambda: drawings.flows(section.walls, flows.flow))
    _tabulate(note, flows)
    _cell_constants(note, flows)
    return _worst_point(note, context, flows, properties, rates)


def _force(note: Note, context: Context, case: ShearCase, axis: str) -> Force:
    key, description = f"V_{axis}", f"Effort tranchant {_DIRECTIONS[axis].lower()}"
    with note.cell(_FORCES, _DIRECTIONS[axis], _FORCE):
        if getattr(case, key) is None:
            return context.found(key, 0, kinds.FORCE, description, "Non donné", of=case)
        return context.datum(key, case, key, description)


def _rate(note: Note, axis: str, V: Force, V_other: Force, properties: Properties) -> Amount:
    I, I_other = (properties.I_z, properties.I_y) if axis == "y" else (properties.I_y, properties.I_z)
    with note.cell(_FORCES, _DIRECTIONS[axis], _RATE):
        if si(properties.I_yz):
            return note.calc(thin_walls.skew_flow_rate.named(f"k_{axis}"), V, I, V_other, I_other, properties.I_yz)
        return note.calc(thin_walls.flow_rate.named(f"k_{axis}"), V, I)


def _equilibrium(note: Note, context: Context, flows: WallFlows) -> None:
    sums = without_noise(flows.resultants.sum(axis=0), np.abs(flows.resultants).max())
    for axis, size in zip("yz", sums, strict=True):
        with note.cell(_FORCES, _DIRECTIONS[axis], _SUM):
            description = f"Résultante des flux {_DIRECTIONS[axis].lower()}"
            context.found(f"R_{axis}", size, kinds.FORCE, description, "Somme des flux", of=flows.case)


def _tabulate(note: Note, flows: WallFlows) -> None:
    walls, kN_per_m = flows.section.walls, u.kN / u.m
    ends, peaks = without_noise(flows.flow.at(1.0), flows.scale), without_noise(flows.peaks, flows.scale)
    columns = [
        Column("Paroi", flows.section.labels),
        Column("", walls.t * 1e3, "t", unit=u.mm),
        Column("Début", flows.starts / 1e3, "phi_1", unit=kN_per_m),
        Column("Fin", ends / 1e3, "phi_2", unit=kN_per_m),
        Column("Extrême", peaks / 1e3, "phi_max", unit=kN_per_m),
        Column("", np.abs(peaks) / walls.t / 1e6, "tau", unit=u.MPa),
        Column("Résultante", flows.resultants[:, 0] / 1e3, "F_y", unit=u.kN),
        Column("Résultante", flows.resultants[:, 1] / 1e3, "F_z", unit=u.kN),
    ]
    note.table("Flux dans chaque paroi, positif de son premier nœud vers le second", columns, marked=flows.worst)


def _cell_constants(note: Note, flows: WallFlows) -> None:
    walls, source = flows.section.walls, "Annule la torsion de la cellule"
    for cell, rank in enumerate(thin_walls.spanning_tree(len(walls.nodes), walls.ends)[1], 1):
        description = f"Constante de la cellule {cell}, ouverte au début de la paroi {flows.section.labels[rank]}"
        size = float(flows.starts[rank]) * u.N / u.m
        note.solved(f"phi_c{cell}", size, description, source=source, unit=u.kN / u.m, key=flows.case.key())


def _worst_point(
    note: Note, context: Context, flows: WallFlows, properties: Properties, rates: tuple[Amount, Amount]
) -> Stress:
    walls, rank = flows.section.walls, flows.worst
    label, xi, start = flows.section.labels[rank], flows.flow.peaks[rank], walls.nodes[walls.ends[rank][0]]
    point = start + xi * walls.vectors[rank]

    def length(column: str, name: str, size: float, description: str) -> Length:
        with note.cell(_WALL, label, column):
            if column == _POINT:
                return context.found(name, size, kinds.LENGTH, description, "Maximum du flux", of=flows.case)
            return context.found(name, size, kinds.LENGTH, f"{description} ({label})", "", of=flows.section)

    t = length(_THICKNESS, "t", walls.t[rank], "Épaisseur de la paroi")
    y_1 = length(_START, "y_1", start[0], "Position horizontale du début de la paroi")
    z_1 = length(_START, "z_1", start[1], "Cote du début de la paroi")
    s = length(_POINT, "s", xi * walls.lengths[rank], "Distance du point au début de la paroi")
    y_P = length(_POINT, "y_P", point[0], "Position horizontale du point")
    z_P = length(_POINT, "z_P", point[1], "Cote du point")
    with note.cell(_WALL, label, _FLOW):
        size = flows.starts[rank]
        phi_0 = context.found(
            "phi_0", size, kinds.LINE_LOAD, "Flux au début de la paroi", "Équilibre des nœuds", of=flows.case
        )
    S_z = note.calc(thin_walls.wall_moment.named("S_z"), t, s, y_1, y_P, properties.y_G)
    S_y = note.calc(thin_walls.wall_moment.named("S_y"), t, s, z_1, z_P, properties.z_G)
    return note.calc(thin_walls.wall_stress, phi_0, rates[0], S_z, rates[1], S_y, t)
