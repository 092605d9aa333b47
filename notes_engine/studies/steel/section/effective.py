"""The effective properties of a class 4 section: one section for compression alone, one for each moment alone."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from notes_engine.codes.en1993 import cross_sections
from notes_engine.codes.en1993 import effective_widths as clauses
from notes_engine.drawings import steel as drawings
from notes_engine.errors import OutOfScope
from notes_engine.mechanics.shapes import Wall
from notes_engine.parts.steel import plates
from notes_engine.parts.steel.member import Member
from notes_engine.parts.steel.outline import Subject, stated_once
from notes_engine.parts.steel.plates import Loss
from notes_engine.parts.steel.properties import OTHER_AXIS
from notes_engine.parts.steel.section import WALL_NAMES, WALL_ROWS, Family
from notes_engine.quantities.kinds import Amount, Area, Force, Length, Moment
from notes_engine.quantities.registry import si

HEADING = "Section efficace"
"""How its headings begin."""


@dataclass(frozen=True)
class Compressed:
    N_c_Rd: Force
    e_N: Length


@dataclass(frozen=True)
class Bent:
    M_c_Rd: Moment
    flanges_are_whole: bool


@dataclass(frozen=True)
class _Buckling:
    """Of walls that buckle alike. A wall that is wholly effective has no loss."""

    values: dict[str, Amount]
    """All those stated, by their name without its subscripts."""
    loss: Loss | None = None


@dataclass(frozen=True)
class _LostPart:
    area: Area
    depth: Length
    level: Length
    strips: list[drawings.Strip]


def _alike(walls: Iterable[Wall]) -> list[list[Wall]]:
    groups: dict[str, list[Wall]] = {}
    for wall in walls:
        groups.setdefault(wall.tag, []).append(wall)
    return list(groups.values())


def _strip(wall: Wall, loss: Loss, *, from_start: bool) -> drawings.Strip:
    first, last = (wall.start, wall.end) if from_start else (wall.end, wall.start)
    step, kept = 1 if last > first else -1, sum(map(si, loss.kept))
    return drawings.Strip(WALL_ROWS[wall.tag], wall, first + step * kept, first + step * (kept + si(loss.width)))


@dataclass(frozen=True, eq=False)
class EffectiveSections(Subject):
    member: Member
    _uniform: dict[tuple[str, int], _Buckling] = field(default_factory=dict, init=False)
    """By the name and the number of the walls: uniform compression takes the same from them under any force."""

    def _buckling(self, walls: list[Wall], suffix: str, psi: float, *, from_start: bool) -> _Buckling:
        sheet, tag, sizes = self.sheet, walls[0].tag, self.member.walls
        support = {"is_outstand": walls[0].is_outstand, "from_tip": not from_start}
        reduced = plates.reduction(sheet, suffix, sizes.slenderness(tag), sizes.epsilon, psi, **support)
        values = {"psi": psi, "k_sigma": reduced.k_sigma, "lambda_bar_p": reduced.lambda_bar_p, "rho": reduced.rho}
        if (loss := plates.loss(sheet, suffix, sizes.c(tag), psi, reduced.rho, **support)) is None:
            return _Buckling(values)
        count = sheet.given(f"n_{suffix}", len(walls), "Nombre de parois identiques", source="Forme de la section")
        area = sheet.calc(clauses.lost_area.indexed(suffix), count, loss.width, sizes.thickness(tag))
        values |= {"Delta_c": loss.width, "n": count, "Delta_A": area}
        if loss.kept:
            values["b_e1"] = loss.kept[0]
        return _Buckling(values, loss)

    def _uniform_buckling(self, walls: list[Wall], suffix: str) -> _Buckling:
        sheet, tag = self.sheet, walls[0].tag
        if known := self._uniform.get((tag, len(walls))):
            sheet.text(f"Uniformément comprimée, {WALL_NAMES[tag]} a la même largeur efficace que plus haut.")
            for name, value in known.values.items():
                sheet.alias(f"{name}_{suffix}", value)
            return known
        description = f"Rapport des contraintes de {WALL_NAMES[tag]}"
        with sheet.group(WALL_ROWS[tag]):
            psi = sheet.given(f"psi_{suffix}", 1, description, source="Compression uniforme")
            self._uniform[tag, len(walls)] = self._buckling(walls, suffix, psi, from_start=False)
        return self._uniform[tag, len(walls)]

    def _lost_part(
        self, walls: list[Wall], buckling: _Buckling, axis: str, suffix: str, *, from_start: bool
    ) -> list[_LostPart]:
        """Its depth and its level are across `axis`."""
        wall, loss, member = walls[0], buckling.loss, self.member
        if loss is None:
            return []
        area, strips = buckling.values["Delta_A"], [_strip(each, loss, from_start=from_start) for each in walls]
        if wall.is_vertical != (axis == "y"):
            return [_LostPart(area, member.walls.thickness(wall.tag), member.properties.offset(wall), strips)]
        start, end = member.properties.edges(wall)
        centre = clauses.centre_after if (wall.end > wall.start) == from_start else clauses.centre_before
        name, edge = f"{OTHER_AXIS[axis]}_Delta_{suffix}", start if from_start else end
        return [_LostPart(area, loss.width, self.sheet.calc(centre.named(name), edge, loss.kept, loss.width), strips)]

    def _uniform_parts(self, walls: Iterable[Wall], axis: str, force: str) -> list[_LostPart]:
        parts = []
        for alike in _alike(walls):
            suffix = f"{alike[0].tag}_{force}"
            parts += self._lost_part(alike, self._uniform_buckling(alike, suffix), axis, suffix, from_start=False)
        return parts

    def _graded_parts(self, walls: Iterable[Wall], axis: str, sign: int, centroid: list[Length]) -> list[_LostPart]:
        parts, shift = [], sum(map(si, centroid))
        for alike in _alike(w for w in walls if max(sign * (w.start - shift), sign * (w.end - shift)) > 1e-9):
            wall, suffix = alike[0], f"{alike[0].tag}_{axis}"
            from_start, edges = sign * wall.start > sign * wall.end, self.member.properties.edges(wall)
            ratio = clauses.stress_ratio.indexed(suffix, f"Rapport des contraintes aux bords de {WALL_NAMES[wall.tag]}")
            with self.sheet.group(WALL_ROWS[wall.tag]):
                psi = self.sheet.calc(ratio, edges[not from_start], edges[from_start], centroid)
                buckling = self._buckling(alike, suffix, psi, from_start=from_start)
            parts += self._lost_part(alike, buckling, axis, suffix, from_start=from_start)
        return parts

    def _area(self, parts: list[_LostPart], suffix: str) -> tuple[Area, Length]:
        """With the shift of the centroid."""
        areas, levels = [part.area for part in parts], [part.level for part in parts]
        return self.sheet.calc(clauses.effective_area.indexed(suffix), self.member.A, areas, levels)

    def _draw(self, parts: list[_LostPart], heading: str) -> None:
        shape, strips = self.member.shape, [strip for part in parts for strip in part.strips]
        caption = f"{heading} (en blanc, les parties inefficaces ; cotes en mm)"
        self.sheet.drawing(caption, lambda: drawings.effective_section(shape, strips))

    def _require_flat_walls(self) -> None:
        if self.member.family is Family.CIRCULAR_TUBE:
            raise OutOfScope("Un tube circulaire de classe 4 relève des règles sur les coques (NF EN 1993-1-6).")
        if not self.member.properties.is_symmetric["z"]:
            raise OutOfScope(
                "La section efficace n'est calculée que pour une section symétrique par rapport à son axe vertical."
            )

    @stated_once()
    def in_compression(self) -> Compressed:
        self._require_flat_walls()
        member, heading = self.member, f"{HEADING} en compression"
        with self.sheet.under(heading):
            if not (parts := self._uniform_parts(member.shape.walls, "y", "N")):
                return Compressed(member.N_pl_Rd, 0.0)
            self._draw(parts, heading)
            A_eff, e_N = self._area(parts, "N")
            return Compressed(self.sheet.calc(cross_sections.effective_axial_resistance, A_eff, member.f_yd), e_N)

    @stated_once()
    def in_bending(self, axis: str, *, is_positive: bool) -> Bent:
        """The walls across the bending come first; the others take their stresses from what those leave."""
        self._require_flat_walls()
        walls, sign = self.member.shape.walls, 1 if is_positive else -1
        along = [wall for wall in walls if wall.is_vertical == (axis == "y")]
        across = [wall for wall in walls if wall not in along and sign * wall.offset > 1e-9]
        heading = f"{HEADING} sous moment {'positif' if is_positive else 'négatif'} d'axe {axis}"
        with self.sheet.under(heading):
            parts = self._uniform_parts(across, axis, axis)
            centroid = [self._area(parts, f"{axis}1")[1]] if parts else []
            parts += self._graded_parts(along, axis, sign, centroid)
            if not parts:
                return Bent(self.member.M_Rd(axis, is_plastic=False), flanges_are_whole=True)
            self._draw(parts, heading)
            return Bent(self._moment(parts, axis), flanges_are_whole=not centroid)

    def _moment(self, parts: list[_LostPart], axis: str) -> Moment:
        properties, calc = self.member.properties, self.sheet.calc
        A_eff, e = self._area(parts, axis)
        areas, depths, levels = [p.area for p in parts], [p.depth for p in parts], [p.level for p in parts]
        I_eff = calc(clauses.effective_inertia.indexed(axis), properties.I(axis), areas, depths, levels, A_eff, e)
        W_eff = calc(clauses.effective_modulus.indexed(axis), I_eff, *properties.fibres(axis), e)
        moment = cross_sections.bending_resistance.named(f"M_eff_{axis}_Rd", "Moment résistant de la section efficace")
        return calc(moment, W_eff, self.member.f_yd)
