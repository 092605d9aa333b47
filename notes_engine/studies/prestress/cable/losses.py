"""The losses of a cable at one point, on a sheet."""

from collections.abc import Mapping
from functools import cached_property

import numpy as np

from notes_engine.codes.bpel import materials as rules
from notes_engine.errors import OutOfScope
from notes_engine.framework import arithmetic
from notes_engine.framework.context import Context
from notes_engine.mechanics.tendon import Stressing
from notes_engine.parts.materials.prestress import MATURE, Strengths
from notes_engine.quantities import kinds
from notes_engine.quantities.kinds import Amount, Stress
from notes_engine.quantities.registry import at_most, si, u
from notes_engine.studies.prestress.cable.keys import ENDS, CableKeys, Point

_DATA = {
    "n": "nombre",
    "A": "aire",
    "f": "f",
    "phi": "phi",
    "g": "recul",
    "j": "age",
    "epsilon_r": "retrait",
    "r_m": "rayon_moyen",
}
AT_POINT = {
    "Delta_sigma_b1": "mise_en_tension",
    "Delta_sigma_b2": "charges",
    "sigma_b": "finale",
    "sigma_M": "maximale",
}


def described(name: str) -> str:
    """One of `AT_POINT`."""
    return str(Point.model_fields[AT_POINT[name]].description).partition(" ;")[0]


class Losses:
    def __init__(self, study: CableKeys, context: Context) -> None:
        self.study, self.context, self.calc = study, context, context.sheet.calc
        self.strengths = Strengths(context, study.materiaux)
        units = {"g": u.mm, "j": u.day, "r_m": u.cm}
        self.data = {name: context.field(name, study, key, units.get(name)) for name, key in _DATA.items()}
        slip = si(study.recul) * si(study.materiaux.E_p)
        self.stressing = Stressing(
            study.path, ENDS[study.ancrages_actifs], si(self.strengths.sigma_p0), study.f, si(study.phi), slip
        )

    @cached_property
    def shared(self) -> tuple[dict[int, Stress], Stress]:
        """The stress at each live anchor once it has set, and the loss by shrinkage."""
        anchors: dict[int, Stress] = {}
        found, E_p = self.context.found, self.strengths["E_p"]
        for end, setback in self.stressing.setbacks.items():
            if end and 0 in anchors and self.study.symetrique:
                anchors[1] = anchors[0]
                continue
            where = ("à l'origine", "à la fin")[end]
            anchors[end] = found("sigma_a", setback.stress, kinds.STRESS, f"Tension à l'ancrage après recul, {where}")
            if setback.length:
                d = found("d", setback.length, kinds.LENGTH, "Longueur touchée par le recul")
                mean = found(
                    "Delta_sigma_moy",
                    setback.lost / setback.length,
                    kinds.STRESS,
                    "Perte moyenne sur cette longueur",
                    "Intégrée le long du câble",
                )
                self.calc(rules.set_check, mean, d, E_p)
        r = self.calc(
            rules.evolution.named("r_j", "Fraction du retrait acquise à la mise en tension"),
            self.data["j"],
            self.data["r_m"],
        )
        return anchors, self.calc(rules.shrinkage_loss, E_p, self.data["epsilon_r"], r)

    def _travelled(self, x: float, end: int) -> tuple[float, float, Amount, Amount]:
        length, angle = self.study.path.travelled(x, end)
        where = ("l'origine", "la fin")[end]
        s = self.context.found("s", length, kinds.LENGTH, f"Longueur depuis {where} du câble", "Lue sur le tracé")
        alpha = self.context.found("alpha", angle, kinds.RATIO, "Déviation cumulée, en radians", "Lue sur le tracé")
        return self.data["f"], alpha, self.data["phi"], s

    def typed(self, x: float) -> dict[str, float]:
        """The stresses of the concrete, between the points given."""
        points, place = self.study.stations, self.study.folded(x)
        xs = [si(point.x) for point in points]
        return {name: float(np.interp(place, xs, [p.stress(key) for p in points])) for name, key in AT_POINT.items()}

    def stated(self, stresses: Mapping[str, float], source: str) -> dict[str, Stress]:
        return {
            name: self.context.found(name, stresses[name], kinds.STRESS, described(name), source) for name in AT_POINT
        }

    @property
    def _later_modulus(self) -> Stress:
        is_mature = at_most(si(MATURE), self.study.loading_age)
        return self.strengths.E_i(self.strengths.f_c(None if is_mature else self.study))

    def at(self, x: float) -> dict[str, Stress]:
        anchors, sigma_p0, calc = self.shared[0], self.strengths.sigma_p0, self.calc
        v = self.stated(self.typed(x), "Lue dans les points donnés")
        pulled, released = self.stressing.pulled_from(x), self.stressing.set_from(x)
        way = self._travelled(x, pulled)
        v["sigma_f"] = calc(rules.after_friction, sigma_p0, *way)
        v["sigma_g"] = calc(
            rules.after_set,
            v["sigma_f"],
            anchors[released],
            *(way if released == pulled else self._travelled(x, released)),
        )
        return self.completed(v)

    def completed(self, known: Mapping[str, Stress]) -> dict[str, Stress]:
        """From the tension once the anchors have set, and the stresses of the concrete."""
        study, calc, strengths, v = self.study, self.calc, self.strengths, dict(known)
        shrinkage, E_p, sigma_p0 = self.shared[1], strengths["E_p"], strengths.sigma_p0
        E_ij, E_i28 = strengths.E_i(strengths.f_c(study)), self._later_modulus
        v["Delta_sigma_e"] = calc(rules.elastic_loss, E_p, v["Delta_sigma_b1"], E_ij, v["Delta_sigma_b2"], E_i28)
        v["sigma_pi"] = calc(
            arithmetic.remainder.named("sigma_pi", "Tension initiale"), v["sigma_g"], [v["Delta_sigma_e"]]
        )
        v["Delta_sigma_fl"] = calc(rules.creep_loss, v["sigma_b"], v["sigma_M"], E_p, E_ij)
        v["Delta_sigma_rho"] = calc(
            rules.relaxation_loss, strengths["rho_1000"], v["sigma_pi"], strengths["f_prg"], strengths.mu_0
        )
        v["Delta_sigma_d"] = calc(rules.deferred_loss, shrinkage, v["Delta_sigma_fl"], v["Delta_sigma_rho"])
        v["sigma_pm"] = calc(
            arithmetic.remainder.named("sigma_pm", "Tension finale probable"), v["sigma_pi"], [v["Delta_sigma_d"]]
        )
        v["sigma_p1"] = calc(rules.upper_tension, sigma_p0, v["sigma_pm"])
        v["sigma_p2"] = calc(rules.lower_tension, sigma_p0, v["sigma_pm"])
        if si(v["sigma_p2"]) <= 0:
            raise OutOfScope(
                "Les pertes annulent la tension du câble : vérifiez le frottement, le recul et les contraintes du béton."
            )
        return v

    def dated(self, values: dict[str, Stress], age: Amount) -> Stress:
        elapsed = self.calc(
            arithmetic.remainder.named("Delta_t", "Durée depuis la mise en tension"), age, [self.data["j"]]
        )
        r = self.calc(rules.evolution.named("r_t", "Fraction des pertes différées acquise"), elapsed, self.data["r_m"])
        initial, later = values["sigma_pi"], values["Delta_sigma_b2"]
        if si(later) and not self.study.carries_later_loads(si(age)):
            initial = self.calc(rules.before_later_loads, initial, self.strengths["E_p"], later, self._later_modulus)
        return self.calc(rules.tension_at_date, initial, r, values["Delta_sigma_d"])
