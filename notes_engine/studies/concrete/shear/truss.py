"""The links and the struts of one section."""

from dataclasses import dataclass
from functools import cached_property
from typing import TypeVar

from notes_engine.codes.en1992 import shear as clauses
from notes_engine.derivation.calculation import Calculation
from notes_engine.errors import OutOfScope
from notes_engine.quantities.kinds import Amount, Force, Length, Stress
from notes_engine.quantities.numbers import significant
from notes_engine.quantities.registry import at_most, si, u
from notes_engine.studies.concrete.shear.forces import Forces
from notes_engine.studies.concrete.shear.headings import REQUIRED_STEEL, TRUSS
from notes_engine.studies.concrete.shear.lever import LeverArm
from notes_engine.studies.concrete.shear.sizes import Sizes
from notes_engine.studies.concrete.shear.web import Web, description_of

T = TypeVar("T")
_RIGHT_ANGLE = 90 * u.degree
_VERTICAL = si(_RIGHT_ANGLE) - 1e-12


def within(cotangent: float, low: float, high: float) -> float:
    if not (at_most(low, cotangent) and at_most(cotangent, high)):
        raise OutOfScope(
            f"La cotangente de l'angle des bielles doit être comprise entre {significant(low).text} et {significant(high).text}."
        )
    return cotangent


@dataclass(frozen=True)
class Truss:
    web: Web
    forces: Forces
    sizes: Sizes
    lever: LeverArm

    @cached_property
    def _alpha(self) -> Amount:
        if links := self.web.keys.cadres:
            return self.web.datum("alpha", links, "angle")
        return self.web.sheet.given("alpha", _RIGHT_ANGLE, description_of("alpha"), source="Cadres droits")

    def by_angle(self, vertical: Calculation[..., T], inclined: Calculation[..., T], *arguments: Amount) -> T:
        """The formula that suits the links. That of inclined ones takes their angle last."""
        if si(self._alpha) > _VERTICAL:
            return self.web.sheet.calc(vertical, *arguments)
        return self.web.sheet.calc(inclined, *arguments, self._alpha)

    @cached_property
    def s(self) -> Length:
        assert self.web.keys.cadres
        if self.sizes.station.s is None:
            return self.web.datum("s", self.web.keys.cadres, "espacement")
        return self.sizes.own("s")

    @cached_property
    def a_sw(self) -> Amount:
        assert self.web.keys.cadres
        return self.web.sheet.calc(clauses.link_density, self.web.datum("A_sw", self.web.keys.cadres, "aire"), self.s)

    @cached_property
    def _is_in_french_tension(self) -> bool:
        return self.web.is_french and sum(map(si, self.forces.mean_stress)) < 0

    @cached_property
    def alpha_cw(self) -> float:
        sheet, concrete, stresses = self.web.sheet, self.web.concrete, self.forces.mean_stress
        with sheet.group(*TRUSS):
            if self._is_in_french_tension:
                return sheet.calc(clauses.tension_factor, stresses[0], concrete.f_ctm)
            if sum(map(si, stresses)) <= 0:
                return sheet.given("alpha_cw", 1, clauses.compression_factor.title, source="Pas de compression")
            return sheet.calc(clauses.compression_factor, stresses[0], concrete.f_cd, self.sizes.station.is_prestressed)

    def require_scope(self) -> None:
        """The limits of α_cw on the mean stress hold with or without links."""
        _ = self.alpha_cw

    @cached_property
    def _sigma_Rd(self) -> Stress:
        return self.web.sheet.calc(clauses.strut_strength, self.alpha_cw, self.web.nu, self.web.concrete.f_cd)

    @cached_property
    def _cot_theta(self) -> float:
        web, calc = self.web, self.web.sheet.calc
        low, high = web.context.parameter("cot_theta_min"), web.context.parameter("cot_theta_max")
        with web.sheet.group(*TRUSS):
            if self._is_in_french_tension:
                low = calc(clauses.limit_in_tension.named("c_min"), low, self.alpha_cw)
                high = calc(clauses.limit_in_tension.named("c_max"), high, self.alpha_cw)
            if web.keys.cot_theta is not None:
                return within(web.datum("cot_theta", web.keys, "cot_theta"), low, high)
            struts = self._sigma_Rd, self.sizes.b_w_nom
            if not web.keys.cadres:
                return calc(clauses.flattest_strut, *struts, self.lever.z, self.forces.V_Ed, low, high)
            formulas = clauses.best_strut, clauses.inclined_best_strut
            return self.by_angle(*formulas, *struts, self.a_sw, web.bars.f_sd, low, high)

    @cached_property
    def V_Rd_s(self) -> Force:
        formulas = clauses.link_resistance, clauses.inclined_link_resistance
        with self.web.sheet.group(*TRUSS):
            return self.by_angle(*formulas, self.a_sw, self.lever.z, self.web.bars.f_sd, self._cot_theta)

    @cached_property
    def V_Rd_max(self) -> Force:
        web, sizes = self.web, self.sizes
        with web.sheet.group(*TRUSS):
            if web.keys.cadres:
                formulas = clauses.strut_resistance, clauses.inclined_strut_resistance
                return self.by_angle(*formulas, self._sigma_Rd, sizes.b_w_nom, self.lever.z, self._cot_theta)
            self.require_scope()
            return web.sheet.calc(clauses.plain_crushing, sizes.b_w_nom, sizes.d, web.nu, web.concrete.f_cd)

    def state_required_steel(self, *, needs_links: bool) -> None:
        """The links that the force needs, and what the truss adds to the longitudinal steel."""
        cot_theta, z, V_Ed = self._cot_theta, self.lever.z, self.forces.V_Ed
        with self.web.sheet.group(*REQUIRED_STEEL):
            if needs_links:
                formulas = clauses.required_links, clauses.inclined_required_links
                self.by_angle(*formulas, V_Ed, z, self.web.bars.f_sd, cot_theta)
            self.by_angle(clauses.shift, clauses.inclined_shift, V_Ed, z, cot_theta)
