"""The effective properties of a class 4 section: one section for compression alone, one for each moment alone."""

from dataclasses import dataclass

from notes_engine.codes.en1993 import cross_sections
from notes_engine.codes.en1993 import effective_widths as clauses
from notes_engine.drawings import steel as drawings
from notes_engine.errors import OutOfScope
from notes_engine.mechanics.geometry import Region
from notes_engine.mechanics.shapes import Wall
from notes_engine.parts.steel.member import OTHER_AXIS, Member
from notes_engine.parts.steel.plates import Loss, buckled_part
from notes_engine.parts.steel.section import WALL_NAMES, Family
from notes_engine.quantities.kinds import Area, Force, Length, Moment
from notes_engine.quantities.registry import si


@dataclass(frozen=True)
class _Hole:
    area: Area
    depth: Length
    level: Length
    regions: list[Region]


@dataclass(frozen=True)
class Compressed:
    N_c_Rd: Force
    e_N: Length


@dataclass(frozen=True)
class Bent:
    M_c_Rd: Moment
    flanges_are_whole: bool


def _loss(member: Member, wall: Wall, suffix: str, psi: float, from_start: bool) -> Loss | None:
    measures = member.c(wall.tag), member.slenderness(wall.tag), member.epsilon
    return buckled_part(member.sheet, suffix, *measures, psi, is_outstand=wall.is_outstand, from_tip=not from_start)


def _edges(member: Member, wall: Wall) -> dict[float, Length]:
    name, side = "z" if wall.is_vertical else "y", "g" * (not wall.is_vertical and wall.start < 0 and wall.end < 0)
    return {
        s: member.coordinate(
            f"{name}_{wall.tag}{rank}{side}", s, f"Coordonnée du bord {rank} de {WALL_NAMES[wall.tag]}"
        )
        for rank, s in ((1, wall.start), (2, wall.end))
    }


def _hole(member: Member, walls: list[Wall], axis: str, suffix: str, psi: float, from_start: bool) -> list[_Hole]:
    """`walls` are twins that buckle alike, at one level."""
    wall, sheet, t = walls[0], member.sheet, member.stated.thicknesses[walls[0].tag]
    if (loss := _loss(member, wall, suffix, psi, from_start)) is None:
        return []
    count = sheet.given(f"n_{suffix}", len(walls), "Nombre de parois identiques", source="Forme de la section")
    area = sheet.calc(clauses.lost_area.indexed(suffix), count, loss.width, t)
    kept, regions = sum(map(si, loss.kept)), []
    for twin in walls:
        first, last = (twin.start, twin.end) if from_start else (twin.end, twin.start)
        step = 1 if last > first else -1
        regions.append(twin.strip(first + step * kept, first + step * (kept + si(loss.width))))
    if wall.is_vertical != (axis == "y"):
        side = "sup" if wall.offset > 0 else "inf"
        level = member.coordinate(
            f"{OTHER_AXIS[axis]}_{wall.tag}_{side}", wall.offset, f"Coordonnée de {WALL_NAMES[wall.tag]}"
        )
        return [_Hole(area, t, level, regions)]
    first, last = (wall.start, wall.end) if from_start else (wall.end, wall.start)
    formula = (clauses.centre_after if last > first else clauses.centre_before).named(
        f"{OTHER_AXIS[axis]}_Delta_{suffix}"
    )
    return [_Hole(area, loss.width, sheet.calc(formula, _edges(member, wall)[first], loss.kept, loss.width), regions)]


def _twins(walls: list[Wall]) -> list[list[Wall]]:
    return [[wall for wall in walls if wall.tag == tag] for tag in dict.fromkeys(wall.tag for wall in walls)]


def _uniform_holes(member: Member, walls: list[Wall], axis: str, tag: str) -> list[_Hole]:
    holes = []
    for twins in _twins(walls):
        suffix = f"{twins[0].tag}_{tag}"
        psi = member.sheet.given(
            f"psi_{suffix}", 1, f"Rapport des contraintes de {WALL_NAMES[twins[0].tag]}", source="Compression uniforme"
        )
        holes += _hole(member, twins, axis, suffix, psi, from_start=False)
    return holes


def _area(member: Member, holes: list[_Hole], tag: str) -> tuple[Area, Length]:
    return member.sheet.calc(
        clauses.effective_area.indexed(tag), member.A, [h.area for h in holes], [h.level for h in holes]
    )


def _draw(member: Member, holes: list[_Hole], caption: str) -> None:
    if holes:
        lost = [region for hole in holes for region in hole.regions]
        member.sheet.drawing(
            f"{caption} (en pointillé, les parties inefficaces)", lambda: drawings.section(member.shape, {}, lost)
        )


def _require_flat_walls(member: Member) -> None:
    if member.family is Family.CIRCULAR_TUBE:
        raise OutOfScope("Un tube circulaire de classe 4 relève des règles sur les coques (NF EN 1993-1-6).")
    if not member.shape.is_symmetric_about("z"):
        raise OutOfScope(
            "La section efficace n'est calculée que pour une section symétrique par rapport à son axe vertical."
        )


def in_compression(member: Member) -> Compressed:
    def tell() -> Compressed:
        holes = _uniform_holes(member, list(member.shape.walls), "y", "N")
        if not holes:
            return Compressed(member.N_pl_Rd, 0.0)
        A_eff, e_N = _area(member, holes, "N")
        _draw(member, holes, "Section efficace en compression")
        return Compressed(member.sheet.calc(cross_sections.effective_axial_resistance, A_eff, member.f_yd), e_N)

    _require_flat_walls(member)
    return member.shared("effective", tell, "Section efficace en compression")


def in_bending(member: Member, axis: str, is_positive: bool) -> Bent:
    """The walls across the bending come first; the others take their stresses from what those leave."""
    sign, calc = 1 if is_positive else -1, member.sheet.calc
    heading = f"Section efficace sous moment {'positif' if is_positive else 'négatif'} d'axe {axis}"

    def tell() -> Bent:
        along = [wall for wall in member.shape.walls if wall.is_vertical == (axis == "y")]
        holes = _uniform_holes(
            member, [wall for wall in member.shape.walls if wall not in along and sign * wall.offset > 1e-9], axis, axis
        )
        centroid = [_area(member, holes, f"{axis}1")[1]] if holes else []
        shift = sum(map(si, centroid))
        for twins in _twins(
            [wall for wall in along if max(sign * (wall.start - shift), sign * (wall.end - shift)) > 1e-9]
        ):
            wall, suffix = twins[0], f"{twins[0].tag}_{axis}"
            from_start, edges = sign * wall.start > sign * wall.end, list(_edges(member, twins[0]).values())
            ratio = clauses.stress_ratio.indexed(suffix, f"Rapport des contraintes aux bords de {WALL_NAMES[wall.tag]}")
            holes += _hole(
                member, twins, axis, suffix, calc(ratio, edges[not from_start], edges[from_start], centroid), from_start
            )
        if not holes:
            return Bent(member.M_Rd(axis, is_plastic=False), True)
        A_eff, e = _area(member, holes, axis)
        columns = ([getattr(hole, name) for hole in holes] for name in ("area", "depth", "level"))
        inertia = calc(clauses.effective_inertia.indexed(axis), member.I(axis), *columns, A_eff, e)  # type: ignore[call-arg]
        W_eff = calc(clauses.effective_modulus.indexed(axis), inertia, *member.fibres(axis), e)
        _draw(member, holes, heading)
        calculation = cross_sections.bending_resistance.named(
            f"M_eff_{axis}_Rd", "Moment résistant de la section efficace"
        )
        return Bent(calc(calculation, W_eff, member.f_yd), not centroid)

    _require_flat_walls(member)
    return member.shared(("effective", axis, is_positive), tell, heading)
