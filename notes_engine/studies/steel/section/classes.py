"""The class of a steel section under the forces of one case.

The plastic diagram keeps the axial force and raises the moment until the whole section yields.
"""

from notes_engine.codes.en1993 import classification as clauses
from notes_engine.codes.en1993 import cross_sections
from notes_engine.mechanics.shapes import Wall
from notes_engine.parts.steel.member import OTHER_AXIS
from notes_engine.parts.steel.plates import buckling_factor
from notes_engine.parts.steel.section import WALL_NAMES, Family
from notes_engine.quantities import kinds
from notes_engine.quantities.registry import at_most, si
from notes_engine.studies.steel.section.loads import Loads

_NIL = 1e-3
"""Pascals."""


class _WallClass:
    def __init__(self, loads: Loads, wall: Wall) -> None:
        self.loads, self.wall, self.member, self.sheet = loads, wall, loads.member, loads.member.sheet
        self.name, self.axis = WALL_NAMES[wall.tag], "y" if wall.is_vertical else "z"
        self.gradient = loads.M_size(self.axis)
        self.is_squeezed = loads.M_size(OTHER_AXIS[self.axis]) * wall.offset > 1e-9
        self.edges = loads.stress(wall.point(wall.start)), loads.stress(wall.point(wall.end))
        # On an asymmetric section, raising a small moment would relieve a wall that the axial force in fact compresses.
        self.is_misled = loads.N_size > 0 and not self.member.is_symmetric[self.axis]
        self.is_wholly_compressed = (self.is_squeezed or self.is_misled) and min(self.edges) >= 0

    def _class_1(self) -> int:
        description = f"Classe de {self.name}, non comprimée"
        return self.sheet.given(
            f"classe_{self.wall.tag}", 1, description, clause=cross_sections.GENERAL.standard.at("5.5.2")
        )

    def _alpha(self) -> float | None:
        """None if the plastic diagram does not compress the wall."""
        member, wall, loads, calc = self.member, self.wall, self.loads, self.sheet.calc
        # The class of a flange, or of a wall that the other moment wholly compresses, does not count on a gradient.
        if (wall.is_outstand and not wall.is_vertical) or self.is_wholly_compressed:
            return self.sheet.given(
                f"alpha_{wall.tag}", 1, f"Part comprimée de {self.name}", source="Valeur la plus défavorable"
            )
        region, up = member.shape.about(self.axis), self.gradient > 0
        edge = max(wall.start, wall.end) if up else min(wall.start, wall.end)
        before = member.measured(
            f"A_0_{wall.tag}_{'sup' if up else 'inf'}",
            lambda: (
                max(region.above(edge).area if up else region.area - region.above(edge).area, 0)
                * (region.extent[up] != edge)
            ),
            kinds.AREA,
            f"Aire comprimée avant d'atteindre {self.name}",
        )
        areas = [calc(clauses.compressed_area, member.A, loads.axial, member.f_yd)]
        twins = sum(other.is_vertical == wall.is_vertical for other in member.shape.walls)
        if self.is_squeezed and twins > 1:
            offset = member.coordinate(
                f"e_{wall.tag}", abs(wall.offset), f"Distance de {self.name} au centre de gravité"
            )
            areas.append(calc(clauses.couple_area, loads.M[OTHER_AXIS[self.axis]], offset, member.f_yd))
        elif self.is_squeezed:
            return self.sheet.given(
                f"alpha_{wall.tag}", 1, f"Part comprimée de {self.name}", source="Valeur la plus défavorable"
            )
        thicknesses = [member.stated.thicknesses[wall.tag]] * twins
        alpha = calc(
            clauses.compressed_share.indexed(wall.tag, f"Part comprimée de {self.name}"),
            areas,
            before,
            member.c(wall.tag),
            thicknesses,
        )
        return alpha if alpha > 1e-9 else None

    def _elastic_limit(self) -> float | None:
        wall, calc = self.wall, self.sheet.calc
        if max(self.edges) <= _NIL:
            return None
        stresses = [
            self.loads.told_stress(wall.point(s), f"{wall.tag}{k}", f"du bord {k} de {self.name}")
            for k, s in ((1, wall.start), (2, wall.end))
        ]
        psi = calc(clauses.stress_ratio.indexed(wall.tag), *stresses)
        if not wall.is_outstand:
            return calc(clauses.internal_elastic_limit.indexed(wall.tag), psi, self.member.epsilon)
        k_sigma = buckling_factor(self.sheet, wall.tag, psi, True, self.edges[1] >= self.edges[0])
        return calc(clauses.outstand_elastic_limit.indexed(wall.tag), k_sigma, self.member.epsilon)

    def tell(self, is_elastic: bool) -> int:
        """`is_elastic`: the section will be checked on its elastic stresses, under which the wall must not buckle."""
        member, wall, calc, title = self.member, self.wall, self.sheet.calc, f"Classe de {self.name}"
        if not self.gradient and not self.is_squeezed and self.edges[0] <= _NIL:
            return self._class_1()
        # No stress pattern is worse than uniform compression.
        is_stocky = at_most(member.slenderness(wall.tag), (9 if wall.is_outstand else 33) * member.epsilon)
        if is_stocky or not self.gradient:
            formula = clauses.outstand_class if wall.is_outstand else clauses.internal_class
            calculation = formula.indexed(wall.tag, f"{title} en compression uniforme")
            return member.shared(
                ("class", wall.tag), lambda: calc(calculation, member.slenderness(wall.tag), member.epsilon)
            )
        if is_elastic:
            limit = self._elastic_limit()
            return (
                3
                if limit is None
                else calc(clauses.elastic_class.indexed(f"{wall.tag}_el", title), member.slenderness(wall.tag), limit)
            )
        if (alpha := self._alpha()) is None:
            return self._class_1()
        if wall.is_outstand:
            tip_is_compressed = (
                not wall.is_vertical or self.is_wholly_compressed or self.gradient * (wall.end - wall.start) > 0
            )
            limits = calc(clauses.outstand_plastic_limits.indexed(wall.tag), alpha, member.epsilon, tip_is_compressed)
        else:
            limits = calc(clauses.internal_plastic_limits.indexed(wall.tag), alpha, member.epsilon)
        slenderness = member.slenderness(wall.tag)
        elastic_limit = None if at_most(slenderness, limits[1]) else self._elastic_limit()
        return calc(clauses.class_by_limits.indexed(wall.tag, title), slenderness, *limits, elastic_limit)


def _by_walls(loads: Loads, wants_elastic: bool) -> int:
    """Of two twin walls, the more compressed one decides."""
    walls: dict[str, _WallClass] = {}
    for wall in loads.member.shape.walls:
        candidate = _WallClass(loads, wall)
        if wall.tag not in walls or sum(candidate.edges) > sum(walls[wall.tag].edges):
            walls[wall.tag] = candidate
    classes = {tag: wall.tell(is_elastic=False) for tag, wall in walls.items()}
    found = list(classes.values())
    if max(found) == 3 or (max(found) < 3 and (wants_elastic or any(wall.is_misled for wall in walls.values()))):
        # A wall that the plastic diagram mostly stretches may be compressed in the elastic state.
        doubtful = [
            wall
            for tag, wall in walls.items()
            if classes[tag] < 3
            and wall.gradient
            and loads.member.slenderness(tag) > (14 if wall.wall.is_outstand else 42) * loads.member.epsilon
        ]
        found += [result for wall in doubtful if (result := wall.tell(is_elastic=True)) == 4]
    return loads.member.sheet.calc(clauses.section_class, found)


def section_class(loads: Loads, wants_elastic: bool) -> int:
    member, sheet = loads.member, loads.member.sheet
    if member.family is Family.FLAT or (not loads.M and loads.N_size <= 0):
        return 1
    with sheet.section("Classe de la section"):
        if member.family is Family.CIRCULAR_TUBE:
            result = sheet.calc(clauses.tube_class, member.stated.sizes["d"], member.stated.sizes["t"], member.epsilon)
        else:
            result = _by_walls(loads, wants_elastic)
        sheet.text(f"**La section est de classe {result:.0f}.**")
    return round(si(result))
