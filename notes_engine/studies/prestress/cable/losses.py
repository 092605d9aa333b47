"""The losses of a cable: those that hold for its whole length, then those at one point."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import ParamSpec, Self

import numpy as np

from notes_engine.codes.bpel import materials as rules
from notes_engine.derivation.calculation import Calculation
from notes_engine.errors import OutOfScope
from notes_engine.framework import arithmetic
from notes_engine.framework.context import Context
from notes_engine.mechanics.tendon import Stressing
from notes_engine.note.blocks import Grid
from notes_engine.parts.materials.prestress import MATURE, Strengths
from notes_engine.quantities import kinds
from notes_engine.quantities.kinds import Amount, Stress
from notes_engine.quantities.registry import at_most, si
from notes_engine.studies.prestress.cable.data import DATA, CableData
from notes_engine.studies.prestress.cable.keys import ENDS, CableKeys

P = ParamSpec("P")
SET_AND_SHRINKAGE = "Recul d'ancrage et retrait"
AT_POINT = {
    "Delta_sigma_b1": "mise_en_tension",
    "Delta_sigma_b2": "charges",
    "sigma_b": "finale",
    "sigma_M": "maximale",
}
_DESCRIPTIONS = {
    "Delta_sigma_b1": "Compression du béton due à la mise en tension",
    "Delta_sigma_b2": "Variation due aux charges ultérieures",
    "sigma_b": "Compression finale du béton au câble",
    "sigma_M": "Compression maximale du béton au câble",
}
_ENDS = "Origine", "Fin"
_SET = Grid("", "Ancrage", ("Tension après recul", "Longueur touchée", "Perte moyenne sur cette longueur"))
_LOSSES = Grid("", "Étape", ("Perte ou tension",))
_BOUNDS = Grid("", "Valeur", ("Tension caractéristique",))

_INITIAL = arithmetic.remainder.named("sigma_pi", "Tension initiale").under(rules.LOSSES)
_FINAL = arithmetic.remainder.named("sigma_pm", "Tension finale probable").under(rules.LOSSES)
_ELAPSED = arithmetic.remainder.named("Delta_t", "Durée depuis la mise en tension").under(rules.LOSSES)
_SHARE_AT_DATE = rules.evolution.named("r_t", "Fraction des pertes différées acquise")


def described(name: str) -> str:
    """One of `AT_POINT`."""
    return _DESCRIPTIONS[name]


def _anchor_set(context: Context, stressing: Stressing, end: int, E_p: Stress) -> Stress:
    """Gives the stress at that anchor once it has set."""
    sheet, found, setback = context.sheet, context.found, stressing.setbacks[end]
    where = ("à l'origine", "à la fin")[end]
    with sheet.cell(_SET, _ENDS[end], _SET.columns[0]):
        sigma_a = found("sigma_a", setback.stress, kinds.STRESS, f"Tension à l'ancrage après recul, {where}")
    if not setback.length:
        return sigma_a
    with sheet.cell(_SET, _ENDS[end], _SET.columns[1]):
        d = found("d", setback.length, kinds.LENGTH, f"Longueur touchée par le recul, {where}")
    with sheet.cell(_SET, _ENDS[end], _SET.columns[2]):
        description, source = f"Perte moyenne sur cette longueur, {where}", "Intégrée le long du câble"
        mean = found("Delta_sigma_moy", setback.lost / setback.length, kinds.STRESS, description, source)
    sheet.calc(rules.set_check, mean, d, E_p)
    return sigma_a


def _anchors(keys: CableKeys, context: Context, stressing: Stressing, E_p: Stress) -> dict[int, Stress]:
    anchors: dict[int, Stress] = {}
    for end in stressing.setbacks:
        is_mirror_image = end == 1 and 0 in anchors and keys.symetrique
        anchors[end] = anchors[0] if is_mirror_image else _anchor_set(context, stressing, end, E_p)
    return anchors


@dataclass(frozen=True)
class Losses:
    """The stresses at a point go by their symbols."""

    keys: CableKeys
    context: Context
    strengths: Strengths
    data: CableData
    stressing: Stressing
    anchors: Mapping[int, Stress]
    """The stress at each live anchor once it has set."""
    shrinkage: Stress

    @classmethod
    def of(cls, keys: CableKeys, context: Context) -> Self:
        sheet, strengths = context.sheet, Strengths(context, keys.materiaux)
        with sheet.under(DATA):
            data = CableData.stated(keys, context)
        slip = si(keys.recul) * si(keys.materiaux.E_p)
        stressing = Stressing(keys.path, ENDS[keys.ancrages_actifs], si(strengths.sigma_p0), keys.f, si(keys.phi), slip)
        with sheet.under(SET_AND_SHRINKAGE):
            sheet.method("bpel-cable")
            anchors = _anchors(keys, context, stressing, strengths["E_p"])
            formula = rules.evolution.named("r_j", "Fraction du retrait acquise à la mise en tension")
            r_j = sheet.calc(formula, data.j, data.r_m)
            shrinkage = sheet.calc(rules.shrinkage_loss, strengths["E_p"], data.epsilon_r, r_j)
        return cls(keys, context, strengths, data, stressing, anchors, shrinkage)

    def typed(self, x: float) -> dict[str, float]:
        """The stresses of the concrete, between the points given."""
        points, place = self.keys.stations, self.keys.folded(x)
        xs = [si(point.x) for point in points]
        return {name: float(np.interp(place, xs, [p.stress(key) for p in points])) for name, key in AT_POINT.items()}

    def stated(self, stresses: Mapping[str, float], source: str) -> dict[str, Stress]:
        found = self.context.found
        return {name: found(name, stresses[name], kinds.STRESS, described(name), source) for name in AT_POINT}

    def _travelled(self, x: float, end: int) -> tuple[float, float, Amount, Amount]:
        length, angle = self.keys.path.travelled(x, end)
        found, where = self.context.found, ("l'origine", "la fin")[end]
        s = found("s", length, kinds.LENGTH, f"Longueur depuis {where} du câble", "Lue sur le tracé")
        alpha = found("alpha", angle, kinds.RATIO, f"Déviation depuis {where}, en radians", "Lue sur le tracé")
        return self.data.f, alpha, self.data.phi, s

    @property
    def _later_modulus(self) -> Stress:
        is_mature = at_most(si(MATURE), self.keys.loading_age)
        return self.strengths.E_i(self.strengths.f_c(None if is_mature else self.keys))

    def _row(
        self, grid: Grid, row: str, formula: Calculation[P, Stress], /, *args: P.args, **kwargs: P.kwargs
    ) -> Stress:
        sheet = self.context.sheet
        with sheet.cell(grid, row, grid.columns[0]):
            return sheet.calc(formula, *args, **kwargs)

    def at(self, x: float) -> dict[str, Stress]:
        pulled, released = self.stressing.pulled_from(x), self.stressing.set_from(x)
        from_jack = self._travelled(x, pulled)
        from_anchor = from_jack if released == pulled else self._travelled(x, released)
        concrete = self.stated(self.typed(x), "Lue dans les points donnés")
        sigma_f = self._row(_LOSSES, "Après frottement", rules.after_friction, self.strengths.sigma_p0, *from_jack)
        sigma_g = self._row(_LOSSES, "Après recul", rules.after_set, sigma_f, self.anchors[released], *from_anchor)
        return self.completed(concrete | {"sigma_f": sigma_f, "sigma_g": sigma_g})

    def completed(self, known: Mapping[str, Stress]) -> dict[str, Stress]:
        """From the tension once the anchors have set, and the stresses of the concrete."""
        row, strengths = self._row, self.strengths
        E_p, sigma_p0, E_ij = strengths["E_p"], strengths.sigma_p0, strengths.E_i(strengths.f_c(self.keys))
        first, later, E_later = known["Delta_sigma_b1"], known["Delta_sigma_b2"], self._later_modulus
        rho_1000, f_prg, mu_0 = strengths["rho_1000"], strengths["f_prg"], strengths.mu_0
        elastic = row(_LOSSES, "Perte élastique", rules.elastic_loss, E_p, first, E_ij, later, E_later)
        sigma_pi = row(_LOSSES, "Tension initiale", _INITIAL, known["sigma_g"], [elastic])
        creep = row(_LOSSES, "Fluage", rules.creep_loss, known["sigma_b"], known["sigma_M"], E_p, E_ij)
        relaxation = row(_LOSSES, "Relaxation", rules.relaxation_loss, rho_1000, sigma_pi, f_prg, mu_0)
        deferred = row(_LOSSES, "Perte différée", rules.deferred_loss, self.shrinkage, creep, relaxation)
        sigma_pm = row(_LOSSES, "Tension finale", _FINAL, sigma_pi, [deferred])
        sigma_p1 = row(_BOUNDS, "Maximale", rules.upper_tension, sigma_p0, sigma_pm)
        sigma_p2 = row(_BOUNDS, "Minimale", rules.lower_tension, sigma_p0, sigma_pm)
        if si(sigma_p2) <= 0:
            raise OutOfScope(
                "Les pertes annulent la tension du câble : vérifiez le frottement, le recul et les contraintes du béton."
            )
        return {
            **known,
            "Delta_sigma_e": elastic,
            "sigma_pi": sigma_pi,
            "Delta_sigma_fl": creep,
            "Delta_sigma_rho": relaxation,
            "Delta_sigma_d": deferred,
            "sigma_pm": sigma_pm,
            "sigma_p1": sigma_p1,
            "sigma_p2": sigma_p2,
        }

    def dated(self, values: Mapping[str, Stress], age: Amount) -> Stress:
        calc = self.context.sheet.calc
        r = calc(_SHARE_AT_DATE, calc(_ELAPSED, age, [self.data.j]), self.data.r_m)
        initial, later = values["sigma_pi"], values["Delta_sigma_b2"]
        if si(later) and not self.keys.carries_later_loads(si(age)):
            initial = calc(rules.before_later_loads, initial, self.strengths["E_p"], later, self._later_modulus)
        return calc(rules.tension_at_date, initial, r, values["Delta_sigma_d"])
