"""The general equilibrium of an end block: the worst cut of its rib or of its slab, searched in every phase."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np

from notes_engine.codes.bpel import anchorage as rules
from notes_engine.drawings import charts
from notes_engine.framework import arithmetic
from notes_engine.framework.context import Context
from notes_engine.framework.sweep import Sweep
from notes_engine.mechanics.diffusion import Cut, SlabPiece
from notes_engine.mechanics.search import Interval, greatest
from notes_engine.note.blocks import Picture
from notes_engine.note.note import Note
from notes_engine.note.prose import literal
from notes_engine.note.tables import Column
from notes_engine.parts.materials.prestress import Strengths
from notes_engine.parts.section_properties import ON_OUTLINE
from notes_engine.quantities import kinds
from notes_engine.quantities.kinds import Area, Length, Stress
from notes_engine.quantities.registry import si, u
from notes_engine.studies.prestress.anchorage.keys import AnchorageKeys
from notes_engine.studies.prestress.anchorage.loads import Loading

_FORCES = "Tableau des efforts d'une nervure"
_INTEGRATED = "Contraintes de la théorie des poutres, intégrées"
_SHEAR_LIMIT = 1.5
_NO_DIFFUSION = 1e-3
"""In pascals."""
_SILENT = Sweep()


class Sizes(NamedTuple):
    e: Length
    b_n: Length
    sigma_s: Stress


class Place(NamedTuple):
    """A cut under a loading. `thickness` is that of the slab, and None in the rib."""

    loading: Loading
    cut: Cut
    thickness: float | None
    name: str


class Stretch(NamedTuple):
    """The cuts of a rib, or of one piece of an outstand."""

    at: Callable[[float], Place]
    intervals: list[Interval]


def rib_stretches(loading: Loading) -> list[Stretch]:
    block = loading.block
    return [Stretch(lambda t: Place(loading, block.rib_cut(t), None, "nervure"), block.rib_intervals)]


def slab_stretches(keys: AnchorageKeys, loading: Loading) -> list[Stretch]:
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


@dataclass(frozen=True)
class Panel:
    keys: AnchorageKeys
    note: Note
    context: Context
    sizes: Sizes
    of: str
    """As in "de la nervure"."""
    length: float
    stretches: Callable[[Loading], list[Stretch]]

    def _searcher(self) -> Callable[[Place], tuple[float, float]]:
        """Gives τ_d and τ_g in plain numbers."""
        rib = si(self.sizes.e), si(self.sizes.b_n)

        def shears(place: Place) -> tuple[float, float]:
            (e, b_n), cut, loading = (place.thickness,) * 2 if place.thickness else rib, place.cut, place.loading
            arguments = cut.V_x, e, self.length, loading.V, cut.S, loading.block.inertia, b_n
            return _SILENT.calc(rules.diffusion_shear, *arguments)

        return shears

    def _worst(self, loadings: Sequence[Loading], measure: Callable[[Place], float]) -> Place:
        def worst(stretch: Stretch) -> Place:
            return stretch.at(greatest(lambda t: measure(stretch.at(t)), stretch.intervals, samples=5, steps=16))

        return max((worst(stretch) for loading in loadings for stretch in self.stretches(loading)), key=measure)

    def _most_sheared(self, loadings: Sequence[Loading]) -> list[Place]:
        """In each phase."""
        shears, stages = self._searcher(), dict.fromkeys(loading.stage for loading in loadings)
        return [self._worst([x for x in loadings if x.stage is stage], lambda p: shears(p)[1]) for stage in stages]

    def _governing(self, places: Sequence[Place]) -> Place:
        shears = self._searcher()
        return max(places, key=lambda place: shears(place)[1] / place.loading.stage.f_t)

    def _most_stitched(self, loadings: Sequence[Loading]) -> Place:
        shears, sigma_s = self._searcher(), si(self.sizes.sigma_s)

        def steel(place: Place) -> float:
            """Where no cut needs any, the most sheared one shows it."""
            tau_d, cut = shears(place)[0], place.cut
            if abs(tau_d) <= _NO_DIFFUSION:
                return 0.0
            A_c = _SILENT.calc(rules.stitching, cut.V_x, tau_d, place.loading.stage.f_t, cut.N_t, sigma_s)
            return float(A_c + 1e-18 * abs(tau_d))

        # The steel does not depend on the loads of the deck.
        return self._worst(list({loading.stage: loading for loading in reversed(loadings)}.values())[::-1], steel)

    def _tell(self, place: Place, *, check: str = "", steel: bool = False) -> Area | None:
        (e, b_n, sigma_s), cut, loading = self.sizes, place.cut, place.loading
        found, calc, strengths = self.context.found, self.note.calc, Strengths(self.context, self.keys.materiaux)
        self.note.text(f"Phase « {literal(loading.stage.name)} », {literal(place.name)} :")
        where = "Distance de la coupure au bord" if place.thickness else "Cote de la coupure"
        found("t", cut.t, kinds.LENGTH, where, "Cherchée sur tout le panneau")
        V_x = found("X", cut.X, kinds.FORCE, "Résultante des contraintes en deçà de la coupure", _INTEGRATED)
        if place.thickness:
            description = "Épaisseur du hourdis à la coupure"
            e = b_n = found("e_h", place.thickness, kinds.LENGTH, description, "Lue sur le débord")
        else:
            description = "Force horizontale ancrée sous la coupure"
            anchored = found("F_t", cut.anchored, kinds.FORCE, description, "Répartie sur les plaques")
            V_x = calc(arithmetic.remainder.named("V_x", "Effort tranchant de diffusion"), anchored, [V_x])
        tau_d, tau_g = calc(
            rules.diffusion_shear,
            V_x,
            e,
            found("l_r", self.length, kinds.LENGTH, "Longueur de régularisation", ON_OUTLINE),
            found("V", loading.V, kinds.FORCE, "Effort tranchant d'une nervure, câbles compris", _FORCES),
            found("S", cut.S, kinds.MODULUS, "Moment statique en deçà de la coupure", ON_OUTLINE),
            found("I", loading.block.inertia, kinds.INERTIA, "Inertie d'une nervure et de son hourdis", ON_OUTLINE),
            b_n,
        )
        f_t, A_c = strengths.f_t(strengths.f_c(loading.stage.concrete), loading.stage.concrete), None
        if steel and abs(si(tau_d)) > _NO_DIFFUSION:
            N_tc = found("N_tc", cut.N_t, kinds.FORCE, "Compression sur la coupure", _INTEGRATED)
            A_c = calc(rules.stitching, V_x, tau_d, f_t, N_tc, sigma_s)
        limit = strengths.anchorage_share(_SHEAR_LIMIT, f_t, "tau_g_lim", "Cisaillement global admis")
        if check:
            self.note.check(check, tau_g, limit, clause=rules.DIFFUSION)
        return A_c

    def _tabulate(self, places: Sequence[Place]) -> None:
        shears, stages = list(map(self._searcher(), places)), [place.loading.stage for place in places]
        columns = [
            Column("Phase", [stage.name for stage in stages]),
            Column("", [place.cut.t for place in places], "t", unit=u.m),
            Column("", [place.cut.V_x / 1e6 for place in places], "V_x", unit=u.MN),
            Column("", [tau_d / 1e6 for tau_d, _ in shears], "tau_d", unit=u.MPa),
            Column("", [tau_g / 1e6 for _, tau_g in shears], "tau_g", unit=u.MPa),
            Column("", [_SHEAR_LIMIT * stage.f_t / 1e6 for stage in stages], "tau_g_lim", unit=u.MPa),
        ]
        self.note.table(f"Coupure la plus cisaillée {self.of}, à chaque phase", columns)

    def _chart(self, worst: Place, *, of_stresses: bool) -> Picture:
        every = (
            stretch.at(t)
            for stretch in self.stretches(worst.loading)
            for interval in stretch.intervals
            for t in np.linspace(*interval, 13).tolist()
        )
        places = [place for place in every if place.name == worst.name]
        ts = [place.cut.t for place in places]
        axis = "Distance au bord (m)" if worst.thickness else "Cote de la coupure (m)"
        if not of_stresses:
            forces = charts.Curve("Effort tranchant de diffusion", [place.cut.V_x / 1e6 for place in places])
            return charts.along(ts, [forces], "Effort (MN)", x_label=axis)
        tau_d, tau_g = (np.array(list(map(self._searcher(), places))).T / 1e6).tolist()
        limit = charts.Curve("Limite", [_SHEAR_LIMIT * worst.loading.stage.f_t / 1e6] * len(ts), True)
        curves = [charts.Curve("Diffusion pure", tau_d), charts.Curve("Global", tau_g), limit]
        return charts.along(ts, curves, "Cisaillement (MPa)", x_label=axis)

    def justify(self, loadings: Sequence[Loading], placed: str) -> Area:
        """Gives the stitching steel, and checks it if the key `placed` is given."""
        self._tabulate(places := self._most_sheared(loadings))
        sheared, stitched = self._governing(places), self._most_stitched(loadings)
        is_same = sheared.loading.stage is stitched.loading.stage and sheared[1:] == stitched[1:]
        A_c = self._tell(sheared, check=f"Cisaillement global {self.of}", steel=is_same)
        if not is_same:
            A_c = self._tell(stitched, steel=True)
        if A_c is None:
            A_c = self.context.found("A_c", 0, kinds.AREA, "Aciers de couture", "Diffusion nulle")
        if getattr(self.keys, placed) is not None:
            A_c_disp = self.context.datum("A_c_disp", self.keys, placed, "Aciers de couture en place", u.cm**2)
            self.note.check(f"Aciers de couture {self.of}", A_c, A_c_disp, clause=rules.DIFFUSION)
        for what, of_stresses in (("Effort tranchant", False), ("Cisaillement", True)):
            caption = f"{what} {self.of}, phase « {sheared.loading.stage.name} »"
            self.note.drawing(caption, partial(self._chart, sheared, of_stresses=of_stresses))
        return A_c

    def check_shear(self, loadings: Sequence[Loading], title: str) -> None:
        self._tell(self._governing(self._most_sheared(loadings)), check=title)
