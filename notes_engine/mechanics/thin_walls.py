"""The shear flow in a thin-walled section, open or with any number of cells, on its centre lines. SI units.

A flow is positive from a wall's first node to its second. The forces pass through the shear centre, so no cell twists:
the integral of flow over thickness is then a difference of warping between nodes, which makes one linear system.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from notes_engine.derivation.calculation import calculation
from notes_engine.mechanics.geometry import Array, Point
from notes_engine.quantities.kinds import Amount, Force, Inertia, Length, Modulus, Stress

_ALIGNED = np.cos(np.radians(20))


def spanning_tree(count: int, ends: Sequence[tuple[int, int]]) -> tuple[list[int], list[int]]:
    """The nodes that are not joined to the first, and the walls that each close a cell."""
    group, closing = list(range(count)), []
    for rank, (a, b) in enumerate(ends):
        if group[a] == group[b]:
            closing.append(rank)
        group = [group[a] if mark == group[b] else mark for mark in group]
    return [node for node, mark in enumerate(group) if mark != group[0]], closing


@dataclass(frozen=True)
class Flow:
    coefficients: Array
    """For each wall, q = c₀ + c₁ ξ + c₂ ξ², where ξ runs from 0 to 1."""

    def at(self, xi: Array | float) -> Array:
        c_0, c_1, c_2 = self.coefficients.T
        return c_0 + c_1 * xi + c_2 * xi**2

    @property
    def mean(self) -> Array:
        return self.coefficients @ np.array([1, 1 / 2, 1 / 3])

    @cached_property
    def peaks(self) -> Array:
        """The ξ of the greatest flow in each wall."""
        _, c_1, c_2 = self.coefficients.T
        vertex = np.clip(np.divide(-c_1, 2 * c_2, out=np.zeros(len(c_1)), where=c_2 != 0), 0, 1)
        candidates = np.stack([0 * vertex, 0 * vertex + 1, vertex])
        return candidates[np.argmax(np.round(np.abs(self.at(candidates)), 6), axis=0), np.arange(len(vertex))]


@dataclass(frozen=True, eq=False)
class ThinWalls:
    nodes: Array
    ends: Sequence[tuple[int, int]]
    t: Array

    @cached_property
    def _spans(self) -> tuple[Array, Array]:
        """The first node of each wall, and the vector to its second."""
        first, second = (self.nodes[list(ranks)] for ranks in zip(*self.ends, strict=True))
        return first, second - first

    @property
    def vectors(self) -> Array:
        return self._spans[1]

    @cached_property
    def lengths(self) -> Array:
        return np.hypot(*self.vectors.T)

    @cached_property
    def area(self) -> float:
        return float(self.lengths @ self.t)

    @cached_property
    def centroid(self) -> Array:
        return (self.lengths * self.t) @ (self._spans[0] + self.vectors / 2) / self.area

    @cached_property
    def starts(self) -> Array:
        """From the centroid."""
        return self._spans[0] - self.centroid

    @cached_property
    def inertia(self) -> Array:
        """[[∫y², ∫yz], [∫yz, ∫z²]]"""
        middles, weights = self.starts + self.vectors / 2, self.lengths * self.t
        return (middles.T * weights) @ middles + (self.vectors.T * weights) @ self.vectors / 12

    @cached_property
    def slenderness(self) -> float:
        """The greatest width over thickness of a panel, which runs on through a node that is no corner or junction."""
        panels, directions = np.arange(len(self.ends)), self.vectors / self.lengths[:, None]
        for node in range(len(self.nodes)):
            meeting = [rank for rank, ends in enumerate(self.ends) if node in ends]
            if len(meeting) == 2 and abs(directions[meeting[0]] @ directions[meeting[1]]) > _ALIGNED:
                panels[panels == panels[meeting[1]]] = panels[meeting[0]]
        return max(float(self.lengths[panels == k].sum() / self.t[panels == k].min()) for k in set(panels))

    def flow(self, V_y: float, V_z: float) -> Flow:
        slopes, weights = np.linalg.solve(self.inertia, [V_y, V_z]), self.lengths * self.t
        c_1, c_2 = -weights * (self.starts @ slopes), -weights * (self.vectors @ slopes) / 2
        incidence = np.zeros((len(self.ends), len(self.nodes)))
        for wall, (a, b) in enumerate(self.ends):
            incidence[wall, [a, b]] = -1, 1
        conductance, unwarped = self.t / self.lengths, -(c_1 / 2 + c_2 / 3)
        gathered = incidence.T @ unwarped + (incidence > 0).T @ (c_1 + c_2)
        warping = np.linalg.solve(((incidence.T * conductance) @ incidence)[1:, 1:], -gathered[1:])
        return Flow(np.stack([unwarped + conductance * (incidence[:, 1:] @ warping), c_1, c_2], axis=1))

    @cached_property
    def shear_centre(self) -> Point:
        first = self._spans[0]
        arms = first[:, 0] * self.vectors[:, 1] - first[:, 1] * self.vectors[:, 0]
        return float(self.flow(0, 1).mean @ arms), float(-self.flow(1, 0).mean @ arms)


@calculation("Flux par unité de moment statique")
def flow_rate(V: Force, I: Inertia) -> Amount:
    """On principal axes. `I` is the inertia that resists the bending of `V`."""
    k = V / I
    return k


@calculation("Flux par unité de moment statique")
def skew_flow_rate(V: Force, I: Inertia, V_other: Force, I_other: Inertia, I_yz: Inertia) -> Amount:
    k = (V * I_other - V_other * I_yz) / (I * I_other - I_yz**2)
    return k


@calculation("Moment statique de la paroi jusqu'au point étudié")
def wall_moment(t: Length, s: Length, first: Length, here: Length, centroid: Length) -> Modulus:
    S = t * s * ((first + here) / 2 - centroid)
    return S


@calculation("Contrainte de cisaillement maximale")
def wall_stress(phi_0: Amount, k_y: Amount, S_z: Modulus, k_z: Amount, S_y: Modulus, t: Length) -> Stress:
    phi = phi_0 - k_y * S_z - k_z * S_y  # Flux au point le plus cisaillé
    tau_max = abs(phi) / t  # Contrainte de cisaillement maximale
    return tau_max
