"""The forces of one case on a steel section, and the elastic stress that they cause at a point."""

from dataclasses import dataclass
from functools import cached_property

from notes_engine.codes.en1993 import cross_sections as clauses
from notes_engine.mechanics.geometry import Point
from notes_engine.parts.steel.member import OTHER_AXIS, Member
from notes_engine.quantities import kinds
from notes_engine.quantities.kinds import Force, Moment, Stress
from notes_engine.quantities.registry import si


@dataclass
class Loads:
    """A force that is nil is left out. N compresses, M_y compresses the top and M_z the right, when positive."""

    member: Member
    N: Force | None
    M: dict[str, Moment]
    V: dict[str, Force]

    @property
    def axial(self) -> list[Force]:
        return [] if self.N is None else [self.N]

    @cached_property
    def N_size(self) -> float:
        return 0.0 if self.N is None else si(self.N)

    def M_size(self, axis: str) -> float:
        return si(self.M.get(axis, 0.0))

    @cached_property
    def stress_plane(self) -> tuple[float, float, float]:
        """The stress at the centroid, and its slopes along y and z."""
        shape = self.member.shape
        return (
            self.N_size / shape.region.area,
            self.M_size("z") / shape.about("z").inertia,
            self.M_size("y") / shape.region.inertia,
        )

    def stress(self, point: Point) -> float:
        centre, along_y, along_z = self.stress_plane
        return centre + along_y * point[0] + along_z * point[1]

    def told_stress(self, point: Point, tag: str, where: str) -> Stress:
        member = self.member
        arms = [
            member.context.found(
                f"{OTHER_AXIS[axis]}_{tag}",
                round(point[axis == "y"], 10),
                kinds.LENGTH,
                f"Coordonnée {where}",
                "Relevé sur le contour",
            )
            for axis in self.M
        ]
        calculation = clauses.normal_stress.named(
            f"sigma_{tag}", f"Contrainte normale {where.replace('du ', 'au ', 1)}"
        )
        return member.sheet.calc(
            calculation, self.axial, member.A, list(self.M.values()), arms, [member.I(axis) for axis in self.M]
        )
