"""The design forces of one section of a concrete web, each stated when first needed."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from notes_engine.codes.en1992 import shear as clauses
from notes_engine.codes.standards import EN_1990
from notes_engine.derivation.ledger import Coefficient
from notes_engine.derivation.plain import plain
from notes_engine.framework.combinations import combined
from notes_engine.framework.forces import Action
from notes_engine.framework.model import Model
from notes_engine.mechanics import beam_stresses
from notes_engine.note.blocks import Grid
from notes_engine.quantities.kinds import Amount, Force, Length, Moment, Stress
from notes_engine.quantities.registry import si
from notes_engine.studies.concrete.shear.headings import DESIGN_FORCES, INCLINED_FORCES, LOADS
from notes_engine.studies.concrete.shear.keys import Station
from notes_engine.studies.concrete.shear.web import Level, Web

_FORCE, _ANGLE = "Force", "Angle"
_INCLINED = Grid("", "Élément incliné", (_FORCE, _ANGLE))


class _Shear(NamedTuple):
    value: Force
    combinations: tuple[float, ...] = ()
    """The design shear under each choice of factors on `V_G` and `V_Q`, in SI."""


@dataclass(frozen=True)
class Forces:
    web: Web
    station: Station

    @property
    def _is_upside_down(self) -> bool:
        return self.web.keys.M_positif == "tend le haut"

    def _load(self, key: str, description: str, *, is_reversed: bool, name: str = "") -> Amount:
        with self.web.sheet.group(*LOADS):
            load = Action(key, name or key, description, is_reversed).state(self.web.context, self.station)
        assert load is not None
        return load

    def _inclined(self, row: str, column: str, name: str, model: Model, key: str, description: str) -> Amount:
        with self.web.sheet.group(*INCLINED_FORCES), self.web.sheet.cell(_INCLINED, row, column):
            return self.web.context.datum(name, model, key, description)

    @cached_property
    def _tendons(self) -> tuple[list[Force], list[Amount]]:
        station, forces, slopes = self.station, [], []
        for k, cable in enumerate(station.cables, 1):
            forces.append(self._inclined(f"Câble {k}", _FORCE, f"P_{k}", cable, "P", f"Force du câble {k}"))
            slopes.append(self._inclined(f"Câble {k}", _ANGLE, f"alpha_{k}", cable, "angle", f"Angle du câble {k}"))
        if station.has("P"):
            forces.append(self._inclined("Câble moyen", _FORCE, "P", station, "P", "Force de précontrainte"))
            slopes.append(self._inclined("Câble moyen", _ANGLE, "alpha_P", station, "alpha_P", "Angle du câble moyen"))
        return forces, slopes

    @property
    def _tendon_shear(self) -> float:
        forces, slopes = self._tendons
        return float(plain(clauses.design_shear.formula)(0.0, list(map(si, forces)), list(map(si, slopes)), []))

    @cached_property
    def follows_the_tendons(self) -> bool:
        """The tendons drive the shear rather than relieve it: a factor on the loads would then hide how near the
        section is to its resistance."""
        return not self.station.is_trial and si(self.V_Ed) * self._tendon_shear > 0

    def _slab(self, tag: str, word: str) -> tuple[Force, Amount]:
        row, N, alpha = f"Hourdis {word}", f"N_{tag}", f"alpha_{tag}"
        return (
            self._inclined(row, _FORCE, N, self.station, N, f"Compression du hourdis {word}"),
            self._inclined(row, _ANGLE, alpha, self.station, alpha, f"Angle du hourdis {word}"),
        )

    def _resal(self) -> list[Force]:
        if self.station.N_s is None:
            return []
        (N_s, alpha_s), (N_i, alpha_i) = self._slab("s", "supérieur"), self._slab("i", "inférieur")
        trend = "ne varie pas"
        if rise := si(alpha_s) + si(alpha_i):
            trend = "croît" if rise > 0 else "décroît"
        self.web.sheet.text(f"D'après les angles donnés, la hauteur de la poutre {trend} vers les $x$ croissants.")
        return [self.web.sheet.calc(clauses.resal, N_s, alpha_s, N_i, alpha_i)]

    def _combined(self, added: float) -> _Shear:
        """With whichever factors give the greater force once the tendons and the flanges are counted."""
        parameter = self.web.context.parameter
        gamma_Q, origin, clause = "gamma_Q", "aux charges variables", "6.4.3.2"
        if self.web.context.annex.set_name == "france-ponts":
            gamma_Q, origin, clause = "gamma_Q_trafic", "au trafic", "annexe A2"
        V_G = self._load("V_G", "Effort tranchant permanent", is_reversed=self._is_upside_down)
        V_Q = self._load("V_Q", f"Effort tranchant dû {origin}", is_reversed=self._is_upside_down)
        permanent = parameter("gamma_G_sup"), parameter("gamma_G_inf")
        choices = [[G, Q] for G in permanent for Q in (parameter(gamma_Q), Coefficient(0))]
        totals = tuple(added + G * si(V_G) + Q * si(V_Q) for G, Q in choices)
        factors, _ = max(zip(choices, totals, strict=True), key=lambda pair: round(abs(pair[1]), 3))
        formula = combined.under(EN_1990.at(clause)).named("V", "Effort tranchant des charges")
        return _Shear(self.web.sheet.calc(formula, factors, [V_G, V_Q]), totals)

    @cached_property
    def shear(self) -> _Shear:
        sheet, (forces, slopes) = self.web.sheet, self._tendons
        with sheet.group(*DESIGN_FORCES):
            resal = self._resal()
            if self.station.V is None:
                loads = self._combined(self._tendon_shear + sum(map(si, resal)))
            elif forces or resal:
                loads = _Shear(self._load("V", "Effort tranchant des charges", is_reversed=self._is_upside_down))
            else:
                description = "Effort tranchant de calcul"
                loads = _Shear(self._load("V", description, is_reversed=self._is_upside_down, name="V_Ed"))
            if not (forces or resal):
                return loads
            return _Shear(sheet.calc(clauses.design_shear, loads.value, forces, slopes, resal), loads.combinations)

    @property
    def V_Ed(self) -> Force:
        return self.shear.value

    @cached_property
    def axial_loads(self) -> list[Force]:
        if not self.station.has("N"):
            return []
        return [self._load("N", "Effort normal des charges", is_reversed=self.web.keys.N_positif == "traction")]

    @cached_property
    def axial(self) -> list[Force]:
        """Empty if there is no axial force."""
        if not self.station.is_prestressed:
            return self.axial_loads
        with self.web.sheet.group(*DESIGN_FORCES):
            return [self.web.sheet.calc(clauses.design_axial, self.axial_loads, *self._tendons)]

    @cached_property
    def mean_stress(self) -> list[Stress]:
        if not self.axial:
            return []
        with self.web.sheet.group(*DESIGN_FORCES):
            return [self.web.sheet.calc(clauses.mean_stress, self.axial[0], self.web.section.A)]

    @cached_property
    def M(self) -> Moment:
        return self._load("M", "Moment total", is_reversed=self._is_upside_down)

    @property
    def _plain_moment(self) -> float:
        return -si(self.station.M) if self._is_upside_down else si(self.station.M)

    @property
    def compressed_sides(self) -> tuple[int, ...]:
        """Those that may be: 1 is the top."""
        if not self.station.has("M"):
            return 1, -1
        return (1,) if self._plain_moment > 0 else (-1,)

    @cached_property
    def _elastic(self) -> tuple[float, float, float]:
        """The mean stress, its gradient and the level of the centroid, stated nowhere."""
        region = self.web.profile.region
        return sum(map(si, self.axial)) / region.area, self._plain_moment / region.inertia, region.z_G

    def face_stress(self, side: int) -> float:
        return self.plain_stress(self.web.profile.height if side > 0 else 0.0)

    def plain_stress(self, z: float) -> float:
        """For a search or a choice, in SI."""
        mean, gradient, z_G = self._elastic
        return mean + gradient * (z - z_G)

    def stress(self, level: Level) -> Stress:
        return self.stress_at(level.tag, self.web.height_of(level), level.where)

    def stress_at(self, tag: str, z: Length, where: str) -> Stress:
        A, z_G, I = self.web.section
        formula = beam_stresses.normal_stress.named(f"sigma_{tag}", f"Contrainte normale au niveau {where}")
        return self.web.sheet.calc(formula, self.axial, A, [self.M], z, z_G, I)
