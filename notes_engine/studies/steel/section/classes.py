"""The class of a steel section under the forces of one case.

The plastic diagram keeps the axial force and raises the moment until the whole section yields.
"""

from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from dataclasses import dataclass

from notes_engine.codes.en1993 import classification as clauses
from notes_engine.mechanics.shapes import Wall
from notes_engine.note.chapters import CASES
from notes_engine.parts.steel.outline import CLASS
from notes_engine.parts.steel.plates import buckling_factor
from notes_engine.parts.steel.properties import OTHER_AXIS
from notes_engine.parts.steel.section import WALL_NAMES, Family
from notes_engine.parts.steel.walls import DIAGRAM, LIMITS
from notes_engine.quantities.registry import at_most, si
from notes_engine.studies.steel.section.loads import Loads

_NIL = 1e-3
"""Pascals."""


@dataclass(frozen=True, eq=False)
class _LoadedWall:
    loads: Loads
    wall: Wall
    gradient: float
    """The moment that makes the stress vary along it."""
    is_squeezed: bool
    """The other moment compresses it."""
    is_misled: bool
    """On an asymmetric section, raising a small moment would relieve a wall that the axial force in fact compresses."""
    edges: tuple[float, float]
    """The elastic stresses at its start and at its end."""

    @property
    def name(self) -> str:
        return WALL_NAMES[self.wall.tag]

    @property
    def is_wholly_compressed(self) -> bool:
        return (self.is_squeezed or self.is_misled) and min(self.edges) >= 0

    def _in(self, column: str) -> AbstractContextManager[None]:
        return self.loads.member.walls.under_forces(self.wall.tag, column)

    def _uniform_class(self) -> float:
        return self.loads.member.walls.uniform_class(self.wall.tag, is_outstand=self.wall.is_outstand)

    def _uncompressed_class(self) -> float:
        member, name = self.loads.member, f"classe_{self.wall.tag}"
        description = f"Classe de {self.name}, non comprimée"
        if member.walls.are_all_stocky or (member.walls.has_equal(self.wall.tag) and member.walls.is_stocky(self.wall)):
            return member.sheet.alias(name, self._uniform_class(), description)
        return member.sheet.given(name, 1, description, clause=clauses.SECTION_CLASS)

    def _whole_share(self) -> float:
        name, description = f"alpha_{self.wall.tag}", f"Part comprimée de {self.name}"
        return self.loads.member.sheet.given(name, 1, description, source="Valeur la plus défavorable")

    def _compressed_share(self) -> float:
        loads, wall, member = self.loads, self.wall, self.loads.member
        # The class of a flange, or of a wall that the other moment wholly compresses, does not count on a gradient.
        if (wall.is_outstand and not wall.is_vertical) or self.is_wholly_compressed:
            return self._whole_share()
        before = member.properties.area_before(wall.tag, from_above=self.gradient > 0)
        areas = [member.sheet.calc(clauses.compressed_area, member.A, loads.axial, member.f_yd)]
        parallel = [other for other in member.shape.walls if other.is_vertical == wall.is_vertical]
        if self.is_squeezed:
            if len(parallel) == 1:
                return self._whole_share()
            description = f"Distance de {self.name} au centre de gravité"
            offset = member.properties.length(f"e_{wall.tag}", abs(wall.offset), description)
            M = loads.M["z" if wall.is_vertical else "y"]
            areas.append(member.sheet.calc(clauses.couple_area, M, offset, member.f_yd))
        share = clauses.compressed_share.indexed(wall.tag, f"Part comprimée de {self.name}")
        thicknesses = [member.walls.thickness(wall.tag) for _ in parallel]
        return member.sheet.calc(share, areas, before, member.walls.c(wall.tag), thicknesses)

    def _plastic_limits(self, alpha: float) -> tuple[float, float]:
        wall, member = self.wall, self.loads.member
        if not wall.is_outstand:
            return member.sheet.calc(clauses.internal_plastic_limits.indexed(wall.tag), alpha, member.walls.epsilon)
        is_tip_compressed = (
            not wall.is_vertical or self.is_wholly_compressed or self.gradient * (wall.end - wall.start) > 0
        )
        limits = clauses.outstand_plastic_limits.indexed(wall.tag)
        return member.sheet.calc(limits, alpha, member.walls.epsilon, is_tip_compressed)

    def _stress_ratio(self) -> float:
        loads, wall, member = self.loads, self.wall, self.loads.member
        levels = member.properties.edges(wall) if wall.is_vertical and "y" in loads.M else (None, None)
        stresses = [
            loads.stated_stress(wall.point(edge), f"{wall.tag}{rank}", f"du bord {rank} de {self.name}", z)
            for rank, edge, z in zip((1, 2), (wall.start, wall.end), levels, strict=True)
        ]
        return member.sheet.calc(clauses.stress_ratio.indexed(wall.tag), *stresses)

    def _elastic_limit(self) -> float | None:
        """None if the elastic stresses do not compress the wall. Its lines follow the table, being too long for it."""
        tag, sheet, epsilon = self.wall.tag, self.loads.member.sheet, self.loads.member.walls.epsilon
        if max(self.edges) <= _NIL:
            return None
        psi = self._stress_ratio()
        if not self.wall.is_outstand:
            return sheet.calc(clauses.internal_elastic_limit.indexed(tag), psi, epsilon)
        k_sigma = buckling_factor(sheet, tag, psi, True, self.edges[1] >= self.edges[0])
        return sheet.calc(clauses.outstand_elastic_limit.indexed(tag), k_sigma, epsilon)

    def plastic_class(self) -> float:
        member, tag = self.loads.member, self.wall.tag
        if not self.gradient and not self.is_squeezed and self.edges[0] <= _NIL:
            return self._uncompressed_class()
        if member.walls.is_stocky(self.wall) or not self.gradient:
            return self._uniform_class()
        with self._in(DIAGRAM):
            alpha = self._compressed_share()
        if alpha <= 1e-9:
            return self._uncompressed_class()
        with self._in(LIMITS):
            limits = self._plastic_limits(alpha)
        slenderness = member.walls.slenderness(tag)
        elastic_limit = None if at_most(slenderness, limits[1]) else self._elastic_limit()
        by_limits = clauses.class_by_limits.indexed(tag, f"Classe de {self.name}")
        with self._in(LIMITS) if elastic_limit is None else nullcontext():
            return member.sheet.calc(by_limits, slenderness, *limits, elastic_limit)

    def may_buckle_elastically(self) -> bool:
        """A wall that the plastic diagram mostly stretches may be compressed in the elastic state."""
        walls, limit = self.loads.member.walls, 14 if self.wall.is_outstand else 42
        return bool(self.gradient) and walls.slenderness(self.wall.tag) > limit * walls.epsilon

    def elastic_class(self) -> float:
        member, tag = self.loads.member, self.wall.tag
        if (limit := self._elastic_limit()) is None:
            return 3
        by_limit = clauses.elastic_class.indexed(f"{tag}_el", f"Classe de {self.name}")
        return member.sheet.calc(by_limit, member.walls.slenderness(tag), limit)


def _loaded(loads: Loads, wall: Wall) -> _LoadedWall:
    axis = "y" if wall.is_vertical else "z"
    return _LoadedWall(
        loads,
        wall,
        gradient=loads.M_size(axis),
        is_squeezed=loads.M_size(OTHER_AXIS[axis]) * wall.offset > 1e-9,
        is_misled=loads.N_size > 0 and not loads.member.properties.is_symmetric[axis],
        edges=(loads.stress(wall.point(wall.start)), loads.stress(wall.point(wall.end))),
    )


def _deciding_walls(loads: Loads) -> list[_LoadedWall]:
    """Of two walls of one name, the more compressed."""
    walls: dict[str, _LoadedWall] = {}
    for wall in loads.member.shape.walls:
        loaded = _loaded(loads, wall)
        if wall.tag not in walls or sum(loaded.edges) > sum(walls[wall.tag].edges):
            walls[wall.tag] = loaded
    return list(walls.values())


def _by_walls(loads: Loads, *, is_elastic: bool) -> float:
    walls = _deciding_walls(loads)
    classes = [wall.plastic_class() for wall in walls]
    if max(classes) == 3 or (max(classes) < 3 and (is_elastic or any(wall.is_misled for wall in walls))):
        doubtful = [wall for wall, k in zip(walls, classes, strict=True) if k < 3 and wall.may_buckle_elastically()]
        classes += [k for wall in doubtful if (k := wall.elastic_class()) == 4]
    distinct = {id(k): k for k in classes}  # Equal flanges share one line.
    return loads.member.sheet.calc(clauses.section_class, list(distinct.values()))


@contextmanager
def ahead_of_resistances(loads: Loads) -> Iterator[None]:
    """Under the name of the case, unless all the cases have the same class."""
    member, sheet = loads.member, loads.member.sheet
    is_common = member.family is Family.ANGLE or member.walls.are_all_stocky
    title = "" if is_common else f"{CASES}{loads.case} »"
    with sheet.ids_under(CLASS), sheet.under(CLASS, keeps_ids=True), sheet.group(title, 1):
        yield


def needs_class(loads: Loads) -> bool:
    return loads.member.family is not Family.FLAT and (bool(loads.M) or loads.N_size > 0)


def section_class(loads: Loads, *, is_elastic: bool) -> int:
    """`is_elastic`: the section will be checked on its elastic stresses, under which no wall may buckle."""
    member, sizes = loads.member, loads.member.dimensions.sizes
    if not needs_class(loads):
        return 1
    with ahead_of_resistances(loads):
        if member.family is Family.CIRCULAR_TUBE:
            return round(si(member.sheet.calc(clauses.tube_class, sizes["d"], sizes["t"], member.walls.epsilon)))
        return round(si(_by_walls(loads, is_elastic=is_elastic)))
