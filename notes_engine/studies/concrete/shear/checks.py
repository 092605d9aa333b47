"""The shear checks of one concrete section, at the ultimate limit state."""

from collections.abc import Callable, Sequence
from functools import cache, cached_property, partial

from notes_engine.codes.en1992 import shear as clauses
from notes_engine.derivation.values import Clause
from notes_engine.errors import OutOfScope
from notes_engine.framework import arithmetic
from notes_engine.framework.cases import Checker, Selection
from notes_engine.mechanics import beam_stresses
from notes_engine.parts.materials.properties import (
    BarProperties,
    ConcreteProperties,
)
from notes_engine.quantities import kinds
from notes_engine.quantities.kinds import Amount, Force, Length, Stress
from notes_engine.quantities.numbers import significant
from notes_engine.quantities.registry import at_most, si, u
from notes_engine.studies.concrete.shear.flanges import Placed
from notes_engine.studies.concrete.shear.keys import Point
from notes_engine.studies.concrete.shear.levels import uncracked_resistance
from notes_engine.studies.concrete.shear.lever import LeverArm
from notes_engine.studies.concrete.shear.web import Loaded, Web

SHEAR, STRUTS, MINIMUM = "Effort tranchant", "Compression des bielles", "Pourcentage minimal de cadres"
SPACING, LEGS, SLAB_DEPTH = "Espacement des cadres", "Espacement des brins", "Épaisseur d'une dalle à cadres"
JUNCTION_STRUTS, STITCHING = "Bielles de la jonction", "Coutures de la jonction"
THINNEST_SLAB = 200 * u.mm


class Ultimate(Loaded):
    def __init__(self, web: Web, point: Point, selection: Selection, junctions: Sequence[Placed]) -> None:
        super().__init__(web, point)
        self.checker, self.is_french = Checker(web.sheet, selection), web.context.annex.set_name.startswith("france")
        self.check, self.lever, self.junctions = self.checker.check, LeverArm(self), junctions
        self.needs_links = self.is_uncracked = False
        self.f_ck, self.f_cd = (
            ConcreteProperties(self.context, self.keys.beton).f_ck,
            ConcreteProperties(self.context, self.keys.beton).f_cd,
        )

    def check_force(
        self, title: str, clause: Clause, demand: Callable[[], Amount], resistance: Callable[[], Amount]
    ) -> None:
        """Tendons do not grow with the loads, and an axial force changes the resistances."""
        if self.checker.selection.includes(title):
            is_criterion = self.point.is_stressed and not self.follows_the_tendons
            (self.checker.interaction if is_criterion else self.check)(title, clause, demand, resistance)

    def run(self) -> None:
        links = self.keys.cadres
        self.check_force(SHEAR, clauses.TRUSS if links else clauses.PLAIN, lambda: self.V_Ed, self._resistance)
        self.check_force(STRUTS, clauses.TRUSS if links else clauses.PLAIN, lambda: self.V_Ed, self.crushing)
        if not self.point.is_trial:
            self._detailing()
        for rank, placed in enumerate(self.junctions, 1):
            self._junction(placed, f"f{rank}")

    def _detailing(self) -> None:
        keys, links = self.keys, self.keys.cadres
        if links or keys.element == "poutre":
            minimum = partial(
                self.calc, clauses.minimum_ratio, self.f_ck, BarProperties(self.context, keys.armatures).f_sk
            )
            self.check(MINIMUM, clauses.DETAILING, minimum, self._link_ratio)
        if not links:
            return
        clause = clauses.SLAB_DETAILING if keys.is_slab else clauses.DETAILING
        longest = clauses.longest_spacing.under(clause)
        self.check(SPACING, clause, lambda: self._s, lambda: self.calc(longest, self.d, self._alpha))
        if links.espacement_transversal is not None:
            spacing = partial(self.web.datum, "s_t", links, "espacement_transversal", "Espacement des brins")
            widest = clauses.widest_slab_spacing if keys.is_slab else clauses.widest_spacing
            self.check(LEGS, clause, spacing, lambda: self.calc(widest, self.d))
        if keys.is_slab and keys.section:
            least = partial(self.web.sheet.given, "h_min", THINNEST_SLAB, "Épaisseur minimale", clause=clause)
            depth = partial(self.web.measured, "h", keys.section.height, kinds.LENGTH, "Épaisseur de la dalle")
            self.check(SLAB_DEPTH, clause, least, depth)

    def _minimum_strength(self, k: float) -> Stress:
        parameter, element = self.context.parameter, self.keys.element
        if not self.is_french:
            return self.calc(clauses.recommended_minimum, parameter("k_v_poutre"), k, self.f_ck)
        if element in ("poutre", "dalle"):
            return self.calc(clauses.french_beam_minimum, parameter("k_v_poutre"), parameter("gamma_C"), k, self.f_ck)
        return self.calc(
            clauses.french_plate_minimum,
            parameter("k_v_voile" if element == "voile" else "k_v_dalle"),
            parameter("gamma_C"),
            self.f_ck,
        )

    @cached_property
    def V_Rd_c(self) -> Force:
        if (uncracked := uncracked_resistance(self)) is not None:
            self.is_uncracked = True
            return uncracked
        parameter, A_sl = self.context.parameter, self.A_sl
        k, rho_l = self.calc(clauses.size_factor, self.d), self.calc(clauses.steel_ratio, A_sl, self.b_w, self.d)
        v_c = self.calc(clauses.cracked_strength, parameter("C_Rd"), parameter("gamma_C"), k, rho_l, self.f_ck)
        v_min, k_1 = self._minimum_strength(k), parameter("k_sigma_cp") if self.axial else None
        return self.calc(clauses.cracked_resistance, v_c, v_min, k_1, self.mean_stress, self.f_cd, self.b_w_nom, self.d)

    @cached_property
    def _nu(self) -> float:
        return self.web.once("nu", lambda: self.calc(clauses.strength_reduction, self.f_ck))

    @cached_property
    def _is_in_french_tension(self) -> bool:
        return self.is_french and sum(map(si, self.mean_stress)) < 0

    @cached_property
    def _alpha_cw(self) -> float:
        if self._is_in_french_tension:
            return self.calc(
                clauses.tension_factor, self.mean_stress[0], ConcreteProperties(self.context, self.keys.beton).f_ctm
            )
        if sum(map(si, self.mean_stress)) <= 0:
            return self.web.sheet.given(
                "alpha_cw", 1, "Coefficient de l'état de la membrure comprimée", source="Pas de compression"
            )
        return self.calc(clauses.compression_factor, self.mean_stress[0], self.f_cd, self.point.is_prestressed)

    @cached_property
    def _sigma_Rd(self) -> Stress:
        return self.calc(clauses.strut_strength, self._alpha_cw, self._nu, self.f_cd)

    @property
    def _z(self) -> Length:
        return self.lever.z

    @cached_property
    def _alpha(self) -> Amount:
        if self.keys.cadres:
            return self.web.datum("alpha", self.keys.cadres, "angle", "Angle des cadres")
        return self.web.sheet.given("alpha", 90 * u.degree, "Angle des cadres", source="Cadres droits")

    @cached_property
    def _s(self) -> Length:
        assert self.keys.cadres
        description = "Espacement des cadres"
        return (
            self.web.datum("s", self.keys.cadres, "espacement", description)
            if self.point.s is None
            else self.own("s", description)
        )

    @cached_property
    def _a_sw(self) -> Amount:
        assert self.keys.cadres
        return self.calc(
            clauses.link_density,
            self.web.datum("A_sw", self.keys.cadres, "aire", "Section d'un cours de cadres"),
            self._s,
        )

    def _link_ratio(self) -> float:
        if not self.keys.cadres:
            return self.web.sheet.given(
                "rho_w", 0, "Pourcentage d'armatures d'effort tranchant", source="La poutre n'a pas de cadres"
            )
        # Here the greater width is the safe one.
        return self.calc(clauses.link_ratio, self._a_sw, self.given_width, self._alpha)

    @cached_property
    def _cot_theta(self) -> float:
        low, high = (self.context.parameter(f"cot_theta_{end}") for end in ("min", "max"))
        if self._is_in_french_tension:
            low, high = (
                self.calc(clauses.limit_in_tension.named(name), x, self._alpha_cw)
                for name, x in (("c_min", low), ("c_max", high))
            )
        if self.keys.cot_theta is not None:
            return _within(
                self.web.datum("cot_theta", self.keys, "cot_theta", "Cotangente de l'angle des bielles"), low, high
            )
        if self.keys.cadres:
            return self.calc(
                clauses.best_strut, self._sigma_Rd, self.b_w_nom, self._a_sw, self._f_ywd, self._alpha, low, high
            )
        return self.calc(clauses.flattest_strut, self._sigma_Rd, self.b_w_nom, self._z, self.V_Ed, low, high)

    @property
    def _f_ywd(self) -> Stress:
        return BarProperties(self.context, self.keys.armatures).f_sd

    def _resistance(self) -> Force:
        """Also tells the links that the force needs, and what the truss adds to the longitudinal steel."""
        self._alpha_cw  # Its limits hold with or without links.  # noqa: B018
        V_Rd_c, sheet = self.V_Rd_c, self.web.sheet
        self.needs_links = needs_links = not at_most(abs(si(self.V_Ed)), V_Rd_c)
        if not needs_links:
            sheet.text("Le béton seul équilibre l'effort tranchant : aucun cadre n'est exigé par le calcul.")
        if (needs_links or self.keys.cadres) and not self.point.is_trial:
            truss = self._cot_theta, self._alpha
            self.calc(clauses.shift, self.V_Ed, self._z, *truss)
            if needs_links:
                self.calc(clauses.required_links, self.V_Ed, self._z, self._f_ywd, *truss)
        if not self.keys.cadres:
            return V_Rd_c
        return self.calc(
            arithmetic.largest.named("V_Rd", "Résistance du béton seul, ou des cadres"), [V_Rd_c, self.V_Rd_s]
        )

    @cached_property
    def V_Rd_s(self) -> Force:
        return self.calc(clauses.link_resistance, self._a_sw, self._z, self._f_ywd, self._cot_theta, self._alpha)

    def crushing(self) -> Force:
        if not self.keys.cadres:
            self._alpha_cw  # noqa: B018
            return self.calc(clauses.plain_crushing, self.b_w_nom, self.d, self._nu, self.f_cd)
        return self.calc(clauses.strut_resistance, self._sigma_Rd, self.b_w_nom, self._z, self._cot_theta, self._alpha)

    def is_stretched_after_all(self, placed: Placed) -> bool:
        """A junction is declared once, and the moment may change sign along the beam."""
        if placed.junction.tendue or self.point.M is None:
            return False
        return any(self.face_stress(side) < 0 for side in placed.sides)

    def _is_stretched(self, placed: Placed) -> bool:
        if not self.is_stretched_after_all(placed):
            return placed.junction.tendue
        verb = "est tendue" if len(placed.sides) == 1 else "peut être tendue"
        self.web.sheet.text(
            f"Déclarée comprimée, la membrure {verb} par les efforts de ce cas : elle est prise tendue."
        )
        return True

    def _junction(self, placed: Placed, tag: str) -> None:
        junction = placed.junction
        datum, of = self.web.datum, f"« {junction.nom} »"

        @cache
        def terms() -> tuple[Stress, Length, float]:
            h_f = datum(f"h_{tag}", junction, "epaisseur", f"Épaisseur de la jonction {of}")
            S = datum(f"S_{tag}", junction, "moment_statique", f"Moment statique de la membrure {of}")
            formula = beam_stresses.jouravsky.under(clauses.FLANGE).named(
                f"v_Ed_{tag}", f"Cisaillement de la jonction {of}"
            )
            cotangent = self.context.parameter(
                "cot_theta_f_tendue" if self._is_stretched(placed) else "cot_theta_f_comprimee"
            )
            if junction.cot_theta is not None:
                cotangent = _within(
                    datum(f"cot_theta_{tag}", junction, "cot_theta", f"Cotangente des bielles de {of}"), 1, cotangent
                )
            return self.calc(formula, self.V_Ed, S, h_f, self.web.section.I), h_f, cotangent

        def strength() -> Stress:
            return self.calc(clauses.flange_strut.indexed(tag), self._nu, self.f_cd, terms()[2])

        def needed() -> Amount:
            return self.calc(clauses.stitching.indexed(tag), terms()[0], terms()[1], self._f_ywd, terms()[2])

        in_place = partial(datum, f"a_s{tag}", junction, "couture", f"Coutures de la jonction {of}", u.cm**2 / u.m)
        self.check_force(f"{JUNCTION_STRUTS} {of}", clauses.FLANGE, lambda: terms()[0], strength)
        self.check_force(f"{STITCHING} {of}", clauses.FLANGE, needed, in_place)


def _within(cotangent: float, low: float, high: float) -> float:
    if not (at_most(low, cotangent) and at_most(cotangent, high)):
        raise OutOfScope(
            f"La cotangente de l'angle des bielles doit être comprise entre {significant(low).text} et {significant(high).text}."
        )
    return cotangent
