"""The elastic stresses of a steel section, each at the point where it is greatest."""

from functools import cached_property

import numpy as np

from notes_engine.codes.en1993 import cross_sections as clauses
from notes_engine.mechanics.geometry import Array
from notes_engine.parts.steel.member import OTHER_AXIS
from notes_engine.quantities import kinds
from notes_engine.quantities.kinds import Stress
from notes_engine.quantities.registry import si
from notes_engine.studies.steel.section.loads import Loads


def _first_largest(values: Array) -> int:
    """Not the one that rounding happens to favour among symmetric points."""
    return int(np.argmax(values >= values.max() * (1 - 1e-9)))


class Elastic:
    def __init__(self, loads: Loads) -> None:
        self.loads, self.member, self.points = loads, loads.member, loads.member.shape.stress_points

    @cached_property
    def _sigma(self) -> Array:
        centre, along_y, along_z = self.loads.stress_plane
        return centre + along_y * self.points[:, 0] + along_z * self.points[:, 1]

    @cached_property
    def _tau(self) -> Array:
        unit = [abs(si(self.loads.V.get(d, 0.0))) / self.member.shape.about(OTHER_AXIS[d]).inertia for d in "yz"]
        return self.points[:, 2:] @ unit

    def _told_tau(self, row: int, tag: str, where: str) -> Stress:
        member, V = self.member, self.loads.V
        y, z = (f"{1000 * x:.0f}".replace("-", "−") for x in np.round(self.points[row, :2], 3) + 0.0)
        flows = [
            member.context.found(
                f"s_{d}_{tag}",
                self.points[row, 2 + (d == "z")],
                kinds.AREA,
                f"Rapport $S/t$ selon {d} {where}",
                f"Point y = {y} mm, z = {z} mm",
            )
            for d in V
        ]
        calculation = clauses.shear_stress.named(f"tau_{tag}", f"Contrainte de cisaillement {where}")
        return member.sheet.calc(calculation, list(V.values()), flows, [member.I(OTHER_AXIS[d]) for d in V])

    def normal(self) -> Stress:
        y, z = self.points[_first_largest(abs(self._sigma)), :2]
        return self.loads.told_stress((y, z), "Ed", "du point le plus sollicité")

    def shear(self) -> Stress:
        return self._told_tau(_first_largest(self._tau), "Ed", "au point le plus cisaillé")

    def equivalent(self) -> Stress:
        row = _first_largest(self._sigma**2 + 3 * self._tau**2)
        sigma = self.loads.told_stress((self.points[row, 0], self.points[row, 1]), "P", "du point critique")
        return self.member.sheet.calc(clauses.von_mises, sigma, self._told_tau(row, "P", "au point critique"))
