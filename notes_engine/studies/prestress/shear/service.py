"""Shear in service: the worst level of the webs, the centroid, and the levels and junctions that the user names."""

import math
from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from notes_engine.codes.bpel import shear as rules
from notes_engine.codes.bpel.actions import RARE
from notes_engine.derivation.plain import plain
from notes_engine.drawings import charts
from notes_engine.mechanics.search import Interval, greatest
from notes_engine.note.blocks import Picture
from notes_engine.note.prose import literal
from notes_engine.parts.section_properties import ON_OUTLINE
from notes_engine.quantities import kinds
from notes_engine.quantities.kinds import Length, Stress
from notes_engine.quantities.numbers import significant
from notes_engine.quantities.registry import si
from notes_engine.studies.prestress.section.cross_section import Situation
from notes_engine.studies.prestress.section.properties import FIBRES
from notes_engine.studies.prestress.section.stresses import Stresses
from notes_engine.studies.prestress.shear.data import Sheared
from notes_engine.studies.prestress.shear.keys import Junction, Root
from notes_engine.studies.prestress.shear.programme import AT_CENTROID, AT_WORST_LEVEL, DUCTS, at_place

_NO_STRENGTH = 1e12
"""Stands for the ratio where the limit is nil."""


class Diagram(NamedTuple):
    """The normal stress of one combination."""

    at_soffit: float
    slope: float
    state: Stresses
    in_slab: bool
    is_shifted: bool = False

    def at(self, z: float) -> float:
        return self.at_soffit + self.slope * z


class Level(NamedTuple):
    ratio: float
    z: float
    ducts: int


class InService:
    """The greatest shear meets the worst normal stress, which covers every pairing of the two."""

    def __init__(self, data: Sheared) -> None:
        self.data, self.keys, self.webs = data, data.keys, data.webs
        self.note, self.context, self.calc = data.note, data.context, data.calc
        self.levels = self.keys.flexion.service_levels
        self.strengths = data.concrete(in_slab=False)
        self.points: list[tuple[float, float]] = []
        self.meets_tension = False
        self.V = data.worst(RARE, self.levels, "V", "Effort tranchant rare")
        self._states = [
            Stresses.of(data.section, Situation(data.phase, RARE, level, side))
            for level in self.levels
            for side in (1, -1)
        ]

    def _diagrams(self, *, in_slab: bool = False, with_N: bool = False) -> list[Diagram]:
        """`with_N` adds those that the key `N` shifts: the section's own stay, since its moments are not known."""
        diagrams = []
        for state in self._states:
            low, high = (state.at(z, in_slab=in_slab) for z in (0.0, 1.0))
            diagrams.append(Diagram(low, high - low, state, in_slab))
            if with_N and self.keys.N:
                shift = (si(self.data.forces[state.situation.level]) - state.P) / si(self.data.B_n)
                diagrams.append(Diagram(low + shift, high - low, state, in_slab, is_shifted=True))
        return diagrams

    def _limit(self, f_c: float, f_t: float, sigma_x: float, sigma_t: float) -> float:
        if sigma_x < 0 and self.keys.takes_bpel91_in_tension:
            return float(plain(rules.admissible_in_tension.formula)(f_t, sigma_t))
        return float(plain(rules.admissible.formula)(f_c, f_t, sigma_x, sigma_t))

    def _worst_in(self, intervals: Sequence[Interval], ducts: int, diagrams: Sequence[Diagram]) -> Level:
        V, lost, (f_c, f_t) = abs(si(self.V)), self.data.lost_width(ducts), map(si, self.strengths)
        squeeze = si(self.data.F_t) / si(self.data.spacing) if self.keys.etriers_actifs else 0.0

        def ratio(z: float) -> float:
            if (b_n := self.webs.thickness(z) - lost) <= 0:
                return math.inf
            stresses = [diagram.at(z) for diagram in diagrams]
            limit, sigma = min((self._limit(f_c, f_t, sigma, squeeze / b_n), sigma) for sigma in stresses)
            # Where nothing resists, the level to show is the one furthest out of the domain.
            return V * self.webs.flow(z) / b_n / limit if limit else _NO_STRENGTH * (1 + abs(sigma) / f_c)

        z = greatest(ratio, intervals)
        return Level(ratio(z), z, ducts)

    def _search(self) -> Level:
        keys, webs, diagrams = self.keys, self.webs, self._diagrams(with_N=True)
        found = [self._worst_in(webs.levels(self.data.lost_width(keys.duct_count)), keys.duct_count, diagrams)]
        for layer in webs.crossing:
            if (ducts := webs.fewest_ducts(layer, keys.web_count)) > keys.duct_count:
                found.append(self._worst_in([layer.extent], ducts, diagrams))
        worst = max(found)
        for layer in webs.crossing:
            if layer.count > max(keys.duct_count, webs.fewest_ducts(layer, keys.web_count)):
                which = f"{layer.count} câbles de la cote {significant(layer.z, 3).text} m"
                self.context.assume(keys, "gaines", f"Les {which} sont supposés répartis sur plusieurs niveaux.")
                in_one_row = self._worst_in([layer.extent], layer.count, diagrams)
                if webs.fits_one_row(layer) and worst.ratio <= 1 < in_one_row.ratio:
                    cure = "donnez leurs lits réels à l'étude de flexion, ou augmentez « gaines »"
                    self.context.settle(
                        DUCTS.open(f"La section ne suffit plus si les {which} sont côte à côte : {cure}.")
                    )
        return worst

    def at_worst_level(self) -> None:
        data, worst, levels = self.data, self._search(), self.webs.levels()
        low, high = (significant(round(z, 6), 4).text for z in (levels[0][0], levels[-1][1]))
        what = "La dalle est parcourue" if self.keys.is_slab else "Les âmes sont parcourues"
        self.note.text(
            f"{what} de la cote {low}\u00a0m à la cote {high}\u00a0m, "
            "avec l'épaisseur, le moment statique et la contrainte normale de chaque niveau."
        )
        diagrams, ends = self._diagrams(with_N=True), (levels[0][0], levels[-1][1])
        if self.keys.takes_bpel91_in_tension and any(d.at(z) < 0 for d in diagrams for z in ends):
            self.meets_tension = True
            self.note.text("**Aux niveaux où le béton est tendu, le critère est celui du BPEL 91.**")
        if self.keys.N:
            self.note.text(
                "La contrainte normale est celle de l'étude de flexion, "
                "corrigée de l'écart sur l'effort normal quand il est défavorable."
            )
        source = "Obtenue par recherche sur la hauteur"
        level = worst.z if worst.z > 1e-6 else 0.0
        z = self.context.found("z_E", level, kinds.LENGTH, "Cote du niveau le plus défavorable", source)
        n_g = None
        if worst.ducts != self.keys.duct_count:
            description = "Nombre de conduits à ce niveau"
            n_g = self.context.found("n_g", worst.ducts, kinds.RATIO, description, self.keys.flexion.source)
        b_n = data.net(data.gross(worst.z), n_g)
        self._at(AT_WORST_LEVEL, z, data.arm_at(worst.z), b_n, diagrams)

    def at_centroid(self) -> Length | None:
        """Gives the thickening of each web, if one is needed."""
        data = self.data
        if data.is_staged:
            z_G = self.context.found("z_G", data.region.z_G, kinds.LENGTH, "Cote du centre de gravité", ON_OUTLINE)
            return self._at(AT_CENTROID, z_G, data.arm, data.b_n, self._diagrams())
        tau, sigma_t = self.calc(rules.shear_stress, self.V, data.arm, data.b_n), data.transverse(data.b_n, "sigma_t")
        f_c, f_t = map(si, self.strengths)
        N = min(
            (data.forces[level] for level in self.levels),
            key=lambda N: self._limit(f_c, f_t, si(N) / si(data.B_n), si(sigma_t)),
        )
        sigma_x = self.calc(rules.mean_stress, N, data.B_n)
        return self._thickening(data.b_n, tau, self._check(AT_CENTROID, tau, sigma_x, sigma_t, self.strengths))

    def at_root(self, place: Root) -> None:
        data, z = self.data, self.context.field("z_E", place, "cote")
        self._at(at_place(place.nom), z, data.arm_at(si(z)), data.net(data.gross(si(z))), self._diagrams())

    def at_junction(self, junction: Junction) -> None:
        data, strengths = self.data, self.data.concrete(in_slab=True)
        tau, sigma_t = self.calc(rules.shear_stress, self.V, *data.junction(junction)), data.transverse(None, "sigma_t")
        diagrams, z = self._diagrams() + self._diagrams(in_slab=True), data.junction_level(junction)
        sigma_x = self._normal(diagrams, z, sigma_t, strengths)
        self._check(at_place(junction.nom), tau, sigma_x, sigma_t, strengths)
        if not self.keys.N:
            return
        shifted = self._diagrams(with_N=True)
        if not math.isclose(self._governing(shifted, si(z), sigma_t, strengths).at(si(z)), si(sigma_x), abs_tol=1):
            with self.note.section("Sous l'effort normal donné", key="effort normal"):
                self.note.text("La contrainte de l'étude de flexion est corrigée de l'écart sur $N$, divisé par $B_n$.")
                sigma_x = self._normal(shifted, z, sigma_t, strengths)
                self._check(f"{at_place(junction.nom)}, sous l'effort normal donné", tau, sigma_x, sigma_t, strengths)

    def _at(self, title: str, z: Length, arm: Length, b_n: Length, diagrams: Sequence[Diagram]) -> Length | None:
        tau, sigma_t = self.calc(rules.shear_stress, self.V, arm, b_n), self.data.transverse(b_n, "sigma_t")
        sigma_x = self._normal(diagrams, z, sigma_t, self.strengths)
        return self._thickening(b_n, tau, self._check(title, tau, sigma_x, sigma_t, self.strengths))

    def _governing(
        self, diagrams: Sequence[Diagram], z: float, sigma_t: Stress, strengths: tuple[Stress, Stress]
    ) -> Diagram:
        f_c, f_t = map(si, strengths)
        return min(diagrams, key=lambda diagram: (self._limit(f_c, f_t, diagram.at(z), si(sigma_t)), diagram.at(z)))

    def _normal(
        self, diagrams: Sequence[Diagram], z: Length, sigma_t: Stress, strengths: tuple[Stress, Stress]
    ) -> Stress:
        """Between the two fibres that the bending study tabulates for the governing case."""
        diagram = self._governing(diagrams, si(z), sigma_t, strengths)
        state, levels = diagram.state, self.data.section.keys.levels
        found, source = self.context.found, self.keys.flexion.source
        self.note.text(f"Le cas de flexion le plus défavorable à ce niveau est « {literal(state.situation.name)} ».")
        fibres = ("h_inf", "h_sup") if diagram.in_slab and state.is_staged else ("inf", "sup")
        low, high = (
            found(f"sigma_{f}", state.fibre(f), kinds.STRESS, f"Contrainte {FIBRES[f]}", source) for f in fibres
        )
        z_low, z_high = (found(f"z_{f}", levels[f], kinds.LENGTH, f"Cote {FIBRES[f]}", ON_OUTLINE) for f in fibres)
        if not diagram.is_shifted:
            return self.calc(rules.stress_at_level, low, high, z, z_low, z_high)
        formula = rules.stress_at_level.named("sigma_x0", "Contrainte de l'étude de flexion")
        own = self.calc(formula, low, high, z, z_low, z_high)
        P = found("P", state.P, kinds.FORCE, "Précontrainte de ce cas", source)
        return self.calc(rules.shifted_stress, own, self.data.forces[state.situation.level], P, self.data.B_n)

    def _check(
        self, title: str, tau: Stress, sigma_x: Stress, sigma_t: Stress, strengths: tuple[Stress, Stress]
    ) -> Stress | None:
        """Gives the limit if τ exceeds it and thicker concrete would help."""
        f_c, f_t = strengths
        if si(sigma_x) < 0 and self.keys.takes_bpel91_in_tension:
            self.meets_tension = True
            limit, clause = self.calc(rules.admissible_in_tension, f_t, sigma_t), rules.IN_TENSION
        else:
            limit, clause = self.calc(rules.admissible, f_c, f_t, sigma_x, sigma_t), rules.SHEAR
        if self.keys.courbe_ip1:
            self.calc(rules.former_admissible, f_c, f_t, sigma_x, sigma_t)
        self.points.append((si(sigma_x) / 1e6, si(tau) / 1e6))
        if not si(limit) and si(sigma_x) < 0:
            reason = (
                f"Une traction de {significant(-si(sigma_x) / 1e6, 3).text}\u00a0MPa fissure le béton à ce niveau, et les "
                "critères du BPEL 83 ne valent qu'en béton non fissuré. Réduisez cette traction, "
                "ou appliquez le critère du BPEL 91 par traction_bpel91 = true."
            )
            self.note.out_of_scope(title, reason, clause=clause)
            return None
        is_ok = self.note.check(title, tau, limit, clause=clause).ok
        if not si(limit):
            self.note.text("La compression épuise à elle seule le second critère : aucun cisaillement n'est admis.")
        return None if is_ok or not si(limit) else limit

    def _thickening(self, b_n: Length, tau: Stress, limit: Stress | None) -> Length | None:
        if limit is None or self.keys.is_slab:
            return None
        extra = self.calc(rules.thickening, b_n, self.data.n_a, tau, limit)
        size = significant(100 * si(extra), 3).text
        self.note.text(f"**Les âmes sont trop minces à ce niveau : chacune doit être épaissie de {size}\u00a0cm.**")
        return extra

    def domain(self) -> Picture:
        f_c, f_t = map(si, self.strengths)
        name = "BPEL 83, et BPEL 91 en traction" if self.keys.takes_bpel91_in_tension else "BPEL 83"
        curves = {name: partial(self._limit, f_c, f_t, sigma_t=0.0)}
        if active := self.keys.etriers_actifs:
            sigma_t = si(active.force) / si(active.espacement) / si(self.data.b_n)
            curves = {f"{name}, avec étriers actifs": partial(self._limit, f_c, f_t, sigma_t=sigma_t)} | curves
        if self.keys.courbe_ip1:
            curves["IP1"] = partial(plain(rules.former_admissible.formula), f_c, f_t, sigma_t=0.0)
        xs = np.linspace(min(-f_t, *(1e6 * sigma for sigma, _ in self.points)), 0.6 * f_c, 200)
        lines = {name: [(x / 1e6, limit(x) / 1e6) for x in xs] for name, limit in curves.items()}
        return charts.domain(lines, self.points, "Contrainte normale (MPa)", "Cisaillement (MPa)")
