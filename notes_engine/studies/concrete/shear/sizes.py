"""The widths, depth and tension steel of one section of a concrete web: its own, or else those of the study."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

from notes_engine.codes.en1992 import shear as clauses
from notes_engine.errors import OutOfScope
from notes_engine.quantities.kinds import Amount, Area, Length
from notes_engine.quantities.registry import si
from notes_engine.studies.concrete.shear.forces import Forces
from notes_engine.studies.concrete.shear.headings import OWN_SIZES
from notes_engine.studies.concrete.shear.keys import ROUNDING, Station
from notes_engine.studies.concrete.shear.web import Web, description_of


@dataclass(frozen=True)
class Sizes:
    web: Web
    station: Station
    forces: Forces

    def own(self, name: str, key: str = "") -> Amount:
        with self.web.sheet.group(*OWN_SIZES):
            return self.web.context.datum(name, self.station, key or name, description_of(name))

    @cached_property
    def d(self) -> Length:
        return self.web.d if self.station.d is None else self.own("d")

    @cached_property
    def A_sl(self) -> Area:
        return self.web.datum("A_sl", self.web.keys, "A_sl") if self.station.A_sl is None else self.own("A_sl")

    @cached_property
    def given_width(self) -> Length:
        return self.web.b_w if self.station.b_w is None else self.own("b_w")

    def _width(self, name: str, operand: Length, state: Callable[[], Length]) -> Length:
        """Derived from the section's own width, or else once for all the sections that have this `operand`."""
        if self.station.b_w is None:
            return self.web.derived((name, si(operand)), state)
        with self.web.sheet.group(*OWN_SIZES):
            return state()

    @cached_property
    def b_w(self) -> Length:
        """The width that is typed overstates a web that leans, or that tapers."""
        given = self.given_width
        if not self.is_narrowed:
            return given
        t_min = self.web.least_thickness(self.throat)
        return self._width("b_w_eff", t_min, lambda: self.web.sheet.calc(clauses.least_width, given, t_min))

    @cached_property
    def b_w_nom(self) -> Length:
        b_w, ducts = self.b_w, self.web.keys.gaines
        if ducts is None:
            return b_w
        width = self._width("b_w_nom", b_w, lambda: self.web.nominal_width(b_w, ducts))
        if si(width) <= 0:
            raise OutOfScope("Les gaines occupent toute l'épaisseur des âmes.")
        return width

    @property
    def is_narrowed(self) -> bool:
        return bool(self.web.keys.section) and not self._fits(self.throat)

    def _fits(self, level: float) -> bool:
        return si(self.given_width) <= ROUNDING * self.web.profile.thickness(level)

    @property
    def throats(self) -> dict[int, float]:
        return self.web.throats(si(self.d))

    @property
    def throat(self) -> float:
        """Without a moment, a width that suits only one side says that this side is compressed."""
        levels = sorted((self.throats[side] for side in self.forces.compressed_sides), key=self.web.profile.thickness)
        return levels[-1] if self._fits(levels[-1]) else levels[0]

    @property
    def width_depends_on_side(self) -> bool:
        if not self.web.keys.section:
            return False
        narrow, wide = sorted(map(self.web.profile.thickness, self.throats.values()))
        return min(si(self.given_width), wide) > ROUNDING * narrow


class UncrackedSizes(Sizes):
    @property
    def throats(self) -> dict[int, float]:
        """An uncracked section has neither chords nor an effective depth."""
        return dict.fromkeys((1, -1), self.web.usual_throat)
