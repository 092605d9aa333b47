"""The elastic stresses of a steel section, each at the point where it is greatest."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from notes_engine.codes.en1993 import cross_sections as clauses
from notes_engine.framework.cases import Checker
from notes_engine.mechanics.geometry import Array
from notes_engine.parts.steel.properties import OTHER_AXIS
from notes_engine.parts.steel.section import Family
from notes_engine.quantities import kinds
from notes_engine.quantities.kinds import Stress
from notes_engine.quantities.registry import si
from notes_engine.studies.steel.section.keys import ELASTIC, LINEAR_SUM
from notes_engine.studies.steel.section.loaded import LoadedSection
from notes_engine.studies.steel.section.loads import Loads


def _first_largest(values: Array) -> int:
    """Not the one that rounding happens to favour among symmetric points."""
    return int(np.argmax(values >= values.max() * (1 - 1e-9)))


@dataclass(frozen=True, eq=False)
class _Stresses:
    loads: Loads

    @property
    def points(self) -> Array:
        return self.loads.member.shape.stress_points

    @cached_property
    def _sigma(self) -> Array:
        centre, along_y, along_z = self.loads.stress_plane
        return centre + along_y * self.points[:, 0] + along_z * self.points[:, 1]

    @cached_property
    def _tau(self) -> Array:
        unit = [abs(si(self.loads.V.get(d, 0.0))) / self.loads.member.shape.about(OTHER_AXIS[d]).inertia for d in "yz"]
        return self.points[:, 2:] @ unit

    def _stated_tau(self, row: int, tag: str, where: str) -> Stress:
        member, V = self.loads.member, self.loads.V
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
        return member.sheet.calc(calculation, list(V.values()), flows, [member.properties.I(OTHER_AXIS[d]) for d in V])

    def _state_mean_shear(self) -> None:
        """For comparison, where EN 1993-1-1 § 6.2.6 (5) allows it."""
        member, V, sizes = self.loads.member, self.loads.V, self.loads.member.dimensions.sizes
        if "z" in V and member.family is Family.SYMMETRIC_I:
            flange, web = si(sizes["b"]) * si(sizes["t_f"]), si(sizes["h_w"]) * si(sizes["t_w"])
            if flange >= 0.6 * web:
                member.sheet.calc(clauses.mean_shear_stress, V["z"], sizes["h_w"], sizes["t_w"])

    def normal(self) -> Stress:
        y, z = self.points[_first_largest(abs(self._sigma)), :2]
        return self.loads.stated_stress((y, z), "Ed", "du point le plus sollicité")

    def shear(self) -> Stress:
        self._state_mean_shear()
        return self._stated_tau(_first_largest(self._tau), "Ed", "au point le plus cisaillé")

    def equivalent(self) -> Stress:
        row = _first_largest(self._sigma**2 + 3 * self._tau**2)
        sigma = self.loads.stated_stress((self.points[row, 0], self.points[row, 1]), "P", "du point critique")
        return self.loads.member.sheet.calc(clauses.von_mises, sigma, self._stated_tau(row, "P", "au point critique"))


def check(checker: Checker, loaded: LoadedSection) -> None:
    member, loads, method = loaded.member, loaded.loads, loaded.section.method
    stresses, checks_shear = _Stresses(loads), bool(loads.V) and method == ELASTIC
    if loads.are_combined and method == LINEAR_SUM:
        checker.interaction("Somme linéaire", clauses.GENERAL, lambda: loaded.linear_sum)
    elif loads.are_combined:
        checker.check("Contrainte normale", clauses.ELASTIC, stresses.normal, lambda: member.f_yd)
    if checks_shear:
        checker.check("Contrainte de cisaillement", clauses.SHEAR, stresses.shear, lambda: member.tau_Rd)
    if (loads.M or loads.axial) and (loaded.high_shears or checks_shear):
        checker.check("Critère de von Mises", clauses.GENERAL, stresses.equivalent, lambda: member.f_yd)
