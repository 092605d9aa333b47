"""The normal stresses of a section in service, and the search for the level of its webs that shear loads most.

SI numbers; nothing is printed.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple, Self

from notes_engine.codes.bpel import shear as rules
from notes_engine.codes.bpel.actions import RARE
from notes_engine.derivation.plain import plain
from notes_engine.mechanics.search import Interval, greatest
from notes_engine.quantities.numbers import significant
from notes_engine.quantities.registry import si
from notes_engine.studies.prestress.section.cross_section import Situation
from notes_engine.studies.prestress.section.stresses import Stresses
from notes_engine.studies.prestress.shear.data import Concrete, ShearData
from notes_engine.studies.prestress.shear.programme import DUCTS

_NO_STRENGTH = 1e12
"""Stands for the ratio where the limit is nil."""


class Diagram(NamedTuple):
    """The normal stress of one combination."""

    at_soffit: float
    slope: float
    state: Stresses
    in_slab: bool
    is_shifted: bool = False

    def at(self, z: float) -> float:
        return self.at_soffit + self.slope * z


class Level(NamedTuple):
    ratio: float
    z: float
    ducts: int


@dataclass(frozen=True)
class Criterion:
    f_c: float
    f_t: float
    takes_bpel91_in_tension: bool

    @classmethod
    def of(cls, data: ShearData, concrete: Concrete) -> Self:
        return cls(si(concrete.f_c), si(concrete.f_t), data.keys.takes_bpel91_in_tension)

    def limit(self, sigma_x: float, sigma_t: float) -> float:
        if sigma_x < 0 and self.takes_bpel91_in_tension:
            return float(plain(rules.admissible_in_tension.formula)(self.f_t, sigma_t))
        return float(plain(rules.admissible.formula)(self.f_c, self.f_t, sigma_x, sigma_t))

    def governing(self, diagrams: Sequence[Diagram], z: float, sigma_t: float) -> Diagram:
        return min(diagrams, key=lambda diagram: (self.limit(diagram.at(z), sigma_t), diagram.at(z)))


def rare_states(data: ShearData, levels: str) -> list[Stresses]:
    """Under these levels of prestress, for the greatest and the least moment."""
    section, phase = data.keys.flexion.silent(data.context), data.keys.stage
    return [Stresses.of(section, Situation(phase, RARE, level, side)) for level in levels for side in (1, -1)]


def diagrams(
    data: ShearData, states: Sequence[Stresses], *, in_slab: bool = False, with_N: bool = False
) -> list[Diagram]:
    """`with_N` adds those that the key `N` shifts: the section's own stay, since its moments are not known."""
    found = []
    for state in states:
        low, high = (state.at(z, in_slab=in_slab) for z in (0.0, 1.0))
        found.append(Diagram(low, high - low, state, in_slab))
        if with_N and data.keys.N:
            shift = (si(data.forces[state.situation.level]) - state.P) / si(data.B_n)
            found.append(Diagram(low + shift, high - low, state, in_slab, is_shifted=True))
    return found


def _worst_in(data: ShearData, V: float, normal: Sequence[Diagram], intervals: Sequence[Interval], ducts: int) -> Level:
    webs, lost, criterion = data.keys.webs, data.ducts.lost_width(ducts), Criterion.of(data, data.concrete)
    squeeze = si(data.active.F_t) / si(data.active.spacing) if data.active else 0.0

    def ratio(z: float) -> float:
        if (b_n := webs.thickness(z) - lost) <= 0:
            return math.inf
        stresses = [diagram.at(z) for diagram in normal]
        limit, sigma = min((criterion.limit(sigma, squeeze / b_n), sigma) for sigma in stresses)
        # Where nothing resists, the level to show is the one furthest out of the domain.
        return abs(V) * webs.flow(z) / b_n / limit if limit else _NO_STRENGTH * (1 + abs(sigma) / criterion.f_c)

    z = greatest(ratio, intervals)
    return Level(ratio(z), z, ducts)


def worst_level(data: ShearData, V: float, normal: Sequence[Diagram]) -> Level:
    keys, webs = data.keys, data.keys.webs
    found = [_worst_in(data, V, normal, webs.levels(data.ducts.lost_width(keys.duct_count)), keys.duct_count)]
    for layer in webs.crossing:
        if (ducts := webs.fewest_ducts(layer, keys.web_count)) > keys.duct_count:
            found.append(_worst_in(data, V, normal, [layer.extent], ducts))
    return max(found)


def doubt_stacked_ducts(data: ShearData, V: float, normal: Sequence[Diagram], worst: Level) -> None:
    """Says which layers are taken as stacked, and leaves a point open if the web passes only so."""
    keys, webs = data.keys, data.keys.webs
    for layer in webs.crossing:
        if layer.count <= max(keys.duct_count, webs.fewest_ducts(layer, keys.web_count)):
            continue
        which = f"{layer.count} câbles de la cote {significant(layer.z, 3).text} m"
        data.context.assume(keys, "gaines", f"Les {which} sont supposés répartis sur plusieurs niveaux.")
        in_one_row = _worst_in(data, V, normal, [layer.extent], layer.count)
        if webs.fits_one_row(layer) and worst.ratio <= 1 < in_one_row.ratio:
            cure = "donnez leurs lits réels à l'étude de flexion, ou augmentez « gaines »"
            data.context.settle(DUCTS.open(f"La section ne suffit plus si les {which} sont côte à côte : {cure}."))
