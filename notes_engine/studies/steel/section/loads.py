"""The forces of one case on a steel section, and the elastic stress that they cause at a point."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from notes_engine.codes.en1993 import cross_sections as clauses
from notes_engine.framework.forces import Action
from notes_engine.mechanics.geometry import Point
from notes_engine.note.blocks import Grid
from notes_engine.parts.steel.member import Member
from notes_engine.parts.steel.outline import FORCES
from notes_engine.parts.steel.properties import OTHER_AXIS
from notes_engine.parts.steel.section import Family
from notes_engine.quantities import kinds
from notes_engine.quantities.kinds import Amount, Force, Length, Moment, Stress
from notes_engine.quantities.registry import si
from notes_engine.studies.steel.section.keys import SteelCase

_COLUMNS = {"N": "Effort normal", "V": "Effort tranchant", "M": "Moment"}
_GRID = Grid("", "Cas détaillé", tuple(_COLUMNS.values()))


@dataclass(frozen=True, eq=False)
class Loads:
    """A force that is nil is left out. N compresses, M_y compresses the top and M_z the right, when positive."""

    member: Member
    case: str
    N: Force | None
    M: dict[str, Moment]
    V: dict[str, Force]

    @property
    def axial(self) -> list[Force]:
        return [] if self.N is None else [self.N]

    @property
    def are_combined(self) -> bool:
        """Whether two forces cause normal stresses."""
        return len(self.M) + len(self.axial) > 1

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

    def _arm(self, axis: str, point: Point, tag: str, where: str, z: Length | None) -> Length:
        name, description = f"{OTHER_AXIS[axis]}_{tag}", f"Coordonnée {where}"
        if axis == "y" and z is not None:
            return self.member.sheet.alias(name, z, description)
        size = round(point[axis == "y"], 10)
        return self.member.context.found(name, size, kinds.LENGTH, description, "Relevé sur le contour")

    def stated_stress(self, point: Point, tag: str, where: str, z: Length | None = None) -> Stress:
        """`z` is the point's level, if a line states it already."""
        member = self.member
        arms = [self._arm(axis, point, tag, where, z) for axis in self.M]
        inertias = [member.properties.I(axis) for axis in self.M]
        stress = clauses.normal_stress.named(f"sigma_{tag}", f"Contrainte normale {where.replace('du ', 'au ', 1)}")
        return member.sheet.calc(stress, self.axial, member.A, list(self.M.values()), arms, inertias)


def _on_one_axis(member: Member, case: str, force: str, parts: dict[str, Amount], axis: str) -> dict[str, Amount]:
    """Any axis of a round tube is a principal one."""
    if len(parts) < 2:
        return dict(zip([axis], parts.values(), strict=False))
    resultant = clauses.resultant.named(f"{force}_Ed", f"{_COLUMNS[force]} résultant")
    with member.sheet.cell(_GRID, case, _COLUMNS[force]):
        return {axis: member.sheet.calc(resultant, *parts.values())}


def state_loads(member: Member, actions: Sequence[Action], case: SteelCase) -> Loads:
    """Ahead of the cases, since the class depends on them."""
    sheet, name, forces = member.sheet, case.nom, dict[str, Amount]()
    with sheet.under(FORCES, keeps_ids=True):
        for action in actions:
            if case.has(action.key):
                with sheet.cell(_GRID, name, _COLUMNS[action.key[0]]):
                    if (force := action.state(member.context, case)) is not None:
                        forces[action.key] = force
        M, V = ({axis: forces[key] for axis in "yz" if (key := f"{kind}_{axis}") in forces} for kind in "MV")
        if member.family is Family.CIRCULAR_TUBE:
            M, V = _on_one_axis(member, name, "M", M, "y"), _on_one_axis(member, name, "V", V, "z")
    return Loads(member, name, forces.get("N"), M, V)
