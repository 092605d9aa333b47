"""The checks of one concrete section at the ultimate limit state."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Self

from notes_engine.codes.en1992 import shear as clauses
from notes_engine.derivation.values import Clause
from notes_engine.errors import OutOfScope
from notes_engine.framework import arithmetic
from notes_engine.framework.cases import Checker, Selection
from notes_engine.quantities.kinds import Amount, Force
from notes_engine.quantities.registry import at_most, si
from notes_engine.studies.concrete.shear import concrete_alone, headings
from notes_engine.studies.concrete.shear.detailing import check_detailing
from notes_engine.studies.concrete.shear.flanges import Placed
from notes_engine.studies.concrete.shear.forces import Forces
from notes_engine.studies.concrete.shear.junctions import JUNCTION_STRUTS, STITCHING, JunctionShear
from notes_engine.studies.concrete.shear.keys import Station
from notes_engine.studies.concrete.shear.lever import LeverArm
from notes_engine.studies.concrete.shear.sizes import Sizes
from notes_engine.studies.concrete.shear.truss import Truss
from notes_engine.studies.concrete.shear.web import Web

SHEAR, STRUTS = "Effort tranchant", "Compression des bielles"
_V_RD = arithmetic.largest.named("V_Rd", "Résistance du béton seul, ou des cadres")


@dataclass(frozen=True)
class Ultimate:
    web: Web
    station: Station
    forces: Forces
    sizes: Sizes
    lever: LeverArm
    truss: Truss
    junctions: Sequence[Placed]

    @classmethod
    def of(cls, web: Web, station: Station, junctions: Sequence[Placed]) -> Self:
        forces = Forces(web, station)
        sizes = Sizes(web, station, forces)
        lever = LeverArm(web, station, forces, sizes)
        return cls(web, station, forces, sizes, lever, Truss(web, forces, sizes, lever), junctions)

    def check(self, selection: Selection) -> None:
        sheet = self.web.sheet
        checker = Checker(sheet, selection, tabulates_factors=True)
        with sheet.group(*headings.WEB_CHECKS):
            self._check_web(checker)
        if not self.station.is_trial:
            with sheet.group(*headings.DETAILING):
                check_detailing(checker, self.truss)
        for rank, placed in enumerate(self.junctions, 1):
            with sheet.group(*headings.junction(placed.junction.nom, rank)):
                self._check_junction(checker, JunctionShear(self.web, self.forces, placed, f"f{rank}"))

    @cached_property
    def concrete_alone(self) -> concrete_alone.ConcreteAlone:
        return concrete_alone.resistance(self.sizes)

    @cached_property
    def is_within_scope(self) -> bool:
        """As far as the resistance of the concrete alone. To be asked on a silent sheet."""
        try:
            self.truss.require_scope()
            _ = self.concrete_alone
        except OutOfScope:
            return False
        return True

    @property
    def needs_links(self) -> bool:
        return not at_most(abs(si(self.forces.V_Ed)), self.concrete_alone.V_Rd_c)

    @property
    def uses_truss(self) -> bool:
        return self.is_within_scope and (self.web.keys.cadres is not None or self.needs_links)

    def _check_force(
        self, checker: Checker, title: str, clause: Clause, demand: Callable[[], Amount], limit: Callable[[], Amount]
    ) -> None:
        """Tendons do not grow with the loads, and an axial force changes the resistances."""
        if not checker.selection.includes(title):
            return
        if self.station.is_stressed and not self.forces.follows_the_tendons:
            checker.interaction(title, clause, demand, limit)
        else:
            checker.check(title, clause, demand, limit)

    def _check_web(self, checker: Checker) -> None:
        clause = clauses.TRUSS if self.web.keys.cadres else clauses.PLAIN
        self._check_force(checker, SHEAR, clause, lambda: self.forces.V_Ed, self._resistance)
        self._check_force(checker, STRUTS, clause, lambda: self.forces.V_Ed, lambda: self.truss.V_Rd_max)

    def _resistance(self) -> Force:
        sheet, has_links = self.web.sheet, self.web.keys.cadres is not None
        self.truss.require_scope()
        V_Rd_c, needs_links = self.concrete_alone.V_Rd_c, self.needs_links
        if not needs_links:
            sheet.text("Le béton seul équilibre l'effort tranchant : aucun cadre n'est exigé par le calcul.")
        if (needs_links or has_links) and not self.station.is_trial:
            self.truss.state_required_steel(needs_links=needs_links)
        return sheet.calc(_V_RD, [V_Rd_c, self.truss.V_Rd_s]) if has_links else V_Rd_c

    def _check_junction(self, checker: Checker, shear: JunctionShear) -> None:
        name, clause = f"« {shear.placed.junction.nom} »", clauses.FLANGE
        self._check_force(checker, f"{JUNCTION_STRUTS} {name}", clause, lambda: shear.v_Ed, shear.strut_strength)
        self._check_force(checker, f"{STITCHING} {name}", clause, shear.stitching_needed, shear.stitching_in_place)
