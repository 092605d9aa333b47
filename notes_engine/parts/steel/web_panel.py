"""The buckling of a web, for steel and composite girders alike."""

from dataclasses import dataclass
from functools import cached_property
from typing import Annotated

from pydantic import Field

from notes_engine.codes.en1993 import shear_buckling as clauses
from notes_engine.framework.context import Context
from notes_engine.framework.measures import Measure
from notes_engine.framework.model import Model
from notes_engine.parts.materials.properties import steel_modulus, steel_poisson
from notes_engine.quantities import kinds
from notes_engine.quantities.kinds import Area, Force, Given, Length, Stress

FLANGE_INDUCED = "Flambement de la semelle dans le plan de l'âme"
"""The title of that check."""


class Stiffening(Model):
    espacement: Annotated[Given, Measure(kinds.LENGTH, "100 mm", "200 m")] | None = Field(
        default=None,
        description="Espacement des raidisseurs transversaux ; sans lui, l'âme n'est raidie que sur appuis",
    )
    montant_rigide: bool = Field(default=False, description="Le montant d'extrémité est rigide")


@dataclass(frozen=True, eq=False)
class WebPanel:
    """Its lines are stated when first asked for, wherever the sheet then stands."""

    context: Context
    h_w: Length
    thicknesses: list[Length]
    """Of each parallel web; they are equal."""
    f_y: Stress
    epsilon: float
    stiffening: Stiffening
    suffix: str = ""
    for_bridge: bool = False

    @cached_property
    def a(self) -> Length | None:
        if self.stiffening.espacement is None:
            return None
        return self.context.datum("a", self.stiffening, "espacement", "Espacement des raidisseurs transversaux")

    @cached_property
    def k_tau(self) -> float:
        return self.context.sheet.calc(clauses.buckling_factor.indexed(self.suffix), self.h_w, self.a)

    @cached_property
    def buckles(self) -> bool:
        calc, eta = self.context.sheet.calc, self.context.parameter("eta")
        if self.a is None:
            limit = calc(clauses.unstiffened_limit.indexed(self.suffix), self.epsilon, eta)
        else:
            limit = calc(clauses.stiffened_limit.indexed(self.suffix), self.epsilon, eta, self.k_tau)
        return calc(clauses.buckles, self.h_w, self.thicknesses[0], limit)

    @cached_property
    def sigma_E(self) -> Stress:
        elasticity = steel_modulus(self.context), steel_poisson(self.context)
        return self.context.sheet.calc(
            clauses.euler_stress.indexed(self.suffix), *elasticity, self.h_w, self.thicknesses[0]
        )

    @cached_property
    def tau_cr(self) -> Stress:
        return self.context.sheet.calc(clauses.critical_stress.indexed(self.suffix), self.k_tau, self.sigma_E)

    @cached_property
    def gamma_M1(self) -> float:
        return self.context.parameter("gamma_M1_pont" if self.for_bridge else "gamma_M1")

    @cached_property
    def V_bw_Rd(self) -> Force:
        calc, suffix = self.context.sheet.calc, self.suffix
        slenderness = calc(clauses.web_slenderness.indexed(suffix), self.f_y, self.tau_cr)
        chi_w = calc(
            clauses.web_factor.indexed(suffix),
            slenderness,
            self.context.parameter("eta"),
            self.stiffening.montant_rigide,
        )
        return calc(
            clauses.web_contribution.indexed(suffix), chi_w, self.f_y, self.h_w, self.thicknesses, self.gamma_M1
        )

    @cached_property
    def slenderness(self) -> float:
        """h_w / t_w, the demand of the check `FLANGE_INDUCED`."""
        return self.context.sheet.calc(clauses.depth_to_thickness.indexed(self.suffix), self.h_w, self.thicknesses[0])

    def flange_induced_limit(self, f_yf: Stress, A_fc: Area, *, is_plastic: bool) -> float:
        """Its resistance. `A_fc` is the compressed flange's area for one web; the gross area is on the safe side."""
        limit, E = clauses.flange_induced_limit.indexed(self.suffix), steel_modulus(self.context)
        return self.context.sheet.calc(limit, E, f_yf, self.h_w, self.thicknesses[0], A_fc, is_plastic)
