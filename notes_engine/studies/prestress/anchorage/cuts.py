"""The search for the worst cut of an end block's rib or slab, in every phase. SI numbers; nothing is printed."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple, Self

import numpy as np

from notes_engine.codes.bpel import anchorage as rules
from notes_engine.framework.sweep import Sweep
from notes_engine.mechanics.diffusion import Cut, SlabPiece
from notes_engine.mechanics.search import Interval, greatest
from notes_engine.quantities.registry import si
from notes_engine.studies.prestress.anchorage.data import Rib
from notes_engine.studies.prestress.anchorage.keys import AnchorageKeys
from notes_engine.studies.prestress.anchorage.loads import Loading, Stage

NO_DIFFUSION = 1e-3
"""In pascals."""
_SILENT = Sweep()


class Place(NamedTuple):
    """A cut under a loading. `thickness` is that of the slab, and None in the rib."""

    loading: Loading
    cut: Cut
    thickness: float | None
    name: str

    def has_the_diffusion_of(self, other: "Place") -> bool:
        """The loads of the deck change nothing to it."""
        return self.loading.stage is other.loading.stage and self[1:] == other[1:]


class Stretch(NamedTuple):
    """The cuts of a rib, or of one piece of an outstand."""

    at: Callable[[float], Place]
    intervals: list[Interval]


def _rib_stretches(loading: Loading) -> list[Stretch]:
    block = loading.block
    return [Stretch(lambda t: Place(loading, block.rib_cut(t), None, "nervure"), block.rib_intervals)]


def _slab_stretches(keys: AnchorageKeys, loading: Loading) -> list[Stretch]:
    """The greatest transverse tension of the slab is applied at every cut: it runs on across the rib."""
    block = loading.block
    runs = [(side.nom, side.pieces[: k + 1]) for side in keys.debords for k in range(len(side.pieces))]

    def tension(pieces: Sequence[SlabPiece], share: float) -> float:
        return -block.slab_cut(pieces, share)[0].N_t

    N_t = -max(tension(pieces, greatest(partial(tension, pieces), [(0, 1)])) for _, pieces in runs)

    def at(name: str, pieces: Sequence[SlabPiece], share: float) -> Place:
        cut, thickness = block.slab_cut(pieces, share)
        return Place(loading, cut._replace(N_t=N_t), thickness, name)

    return [Stretch(partial(at, *run), [(0, 1)]) for run in runs]


def _in_si(rib: Rib) -> Rib:
    return Rib(si(rib.e), si(rib.b_n), si(rib.sigma_s))


def _by_stage(loadings: Sequence[Loading]) -> list[list[Loading]]:
    groups: dict[Stage, list[Loading]] = {}
    for loading in loadings:
        groups.setdefault(loading.stage, []).append(loading)
    return list(groups.values())


@dataclass(frozen=True)
class Panel:
    name: str
    of: str
    """As in "de la nervure"."""
    length: float
    """Of regularisation."""
    stretches: Callable[[Loading], list[Stretch]]
    rib: Rib
    """In SI numbers."""

    @classmethod
    def of_rib(cls, keys: AnchorageKeys, rib: Rib) -> Self:
        return cls("nervure", "de la nervure", keys.section.height, _rib_stretches, _in_si(rib))

    @classmethod
    def of_slab(cls, keys: AnchorageKeys, rib: Rib) -> Self:
        return cls("hourdis", "du hourdis", keys.deck_width, partial(_slab_stretches, keys), _in_si(rib))

    def shears(self, place: Place) -> tuple[float, float]:
        """τ_d and τ_g."""
        cut, loading = place.cut, place.loading
        e, b_n = place.thickness or self.rib.e, place.thickness or self.rib.b_n
        return _SILENT.calc(
            rules.diffusion_shear, cut.V_x, e, self.length, loading.V, cut.S, loading.block.inertia, b_n
        )

    def _steel(self, place: Place) -> float:
        """Where no cut needs any, the most sheared one shows it."""
        tau_d, cut = self.shears(place)[0], place.cut
        if abs(tau_d) <= NO_DIFFUSION:
            return 0.0
        A_c = _SILENT.calc(rules.stitching, cut.V_x, tau_d, place.loading.stage.f_t, cut.N_t, self.rib.sigma_s)
        return float(A_c + 1e-18 * abs(tau_d))

    def _worst(self, loadings: Sequence[Loading], measure: Callable[[Place], float]) -> Place:
        def worst(stretch: Stretch) -> Place:
            return stretch.at(greatest(lambda t: measure(stretch.at(t)), stretch.intervals, samples=5, steps=16))

        return max((worst(stretch) for loading in loadings for stretch in self.stretches(loading)), key=measure)

    def most_sheared(self, loadings: Sequence[Loading]) -> list[Place]:
        """In each phase."""
        return [self._worst(own, lambda place: self.shears(place)[1]) for own in _by_stage(loadings)]

    def governing(self, places: Sequence[Place]) -> Place:
        return max(places, key=lambda place: self.shears(place)[1] / place.loading.stage.f_t)

    def most_stitched(self, loadings: Sequence[Loading]) -> Place:
        """The steel does not depend on the loads of the deck."""
        return self._worst([own[0] for own in _by_stage(loadings)], self._steel)

    def profile(self, through: Place) -> list[Place]:
        """Cuts from one end to the other of the rib or of the outstand where that one lies, under its loading."""
        places = (
            stretch.at(t)
            for stretch in self.stretches(through.loading)
            for interval in stretch.intervals
            for t in np.linspace(*interval, 13).tolist()
        )
        return [place for place in places if place.name == through.name]
