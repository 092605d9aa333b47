"""The cracked section of class III."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

from notes_engine.codes.bpel import sections as rules
from notes_engine.errors import OutOfScope
from notes_engine.framework import arithmetic
from notes_engine.mechanics import reinforced
from notes_engine.mechanics.layers import Elastic
from notes_engine.mechanics.reinforced import Face
from notes_engine.note.blocks import Grid
from notes_engine.parts.section_properties import ON_OUTLINE
from notes_engine.quantities import kinds
from notes_engine.quantities.kinds import Amount, Area, Force, Length, Moment, Stress
from notes_engine.quantities.registry import si
from notes_engine.studies.prestress.section.cross_section import Section
from notes_engine.studies.prestress.section.properties import Place, face_name
from notes_engine.studies.prestress.section.stresses import Stresses

_GRID = Grid("", "Section fissurée", ("Béton", "Béton et aciers"))
_INTEGRALS = (
    ("B", kinds.AREA, "Aire"),
    ("S", kinds.MODULUS, "Moment statique"),
    ("J", kinds.INERTIA, "Moment quadratique"),
)


def _on_beam_alone(stresses: Stresses) -> tuple[Force, Moment, Elastic]:
    P_0, M_0, beam = stresses.steps[0]
    return P_0, M_0, beam.elastic


def _resultant(stresses: Stresses) -> tuple[Force, Length]:
    """Of the forces that the section takes once its concrete is back to zero, and its level."""
    section, phase = stresses.section, stresses.situation.phase
    calc, ranks = section.sheet.calc, section.keys.bonded(phase)
    forces, moments = [], [stresses.M_n, *stresses.M_Q]
    if stresses.is_staged:
        R_f, M_f = calc(rules.slab_force, *section.properties.slab(), *_on_beam_alone(stresses))
        forces, moments = [R_f], [*moments, M_f]
    if not ranks:
        section.context.found("Delta_prime_sigma_p", 0, kinds.STRESS, "Surtension des câbles", "Conduits non injectés")
    cables, gains = [section.layers.cables[k] for k in ranks], [stresses.gain(k) for k in ranks]
    if cables or forces:
        N = calc(rules.resultant, stresses.P, cables, gains, forces)
    else:
        N = section.sheet.alias("N", stresses.P, rules.resultant.title)
    return N, calc(rules.resultant_level, stresses.P, stresses.net.z_G, moments, cables, gains, N)


def _homogenised(section: Section, face: Face, y: Length, steel: list[tuple[Area, Place]]) -> list[Amount]:
    """The area, and the first and second moments about the compressed face."""
    of_steel = section.properties.cracked_steel(face, steel) if steel else ()
    sheet, totals = section.sheet, []
    for power, ((letter, kind, noun), size) in enumerate(zip(_INTEGRALS, face.integrals(si(y)), strict=True)):
        with sheet.cell(_GRID, noun, _GRID.columns[0]):
            concrete = section.context.found(f"{letter}_y", size, kind, f"{noun} du béton comprimé", ON_OUTLINE)
        with sheet.cell(_GRID, noun, _GRID.columns[1]):
            formula = rules.with_steel.named(f"{letter}_bar", f"{noun} de la section fissurée")
            totals.append(sheet.calc(formula, concrete, list(of_steel[power : power + 1])))
    return totals


@dataclass(frozen=True)
class Cracked:
    """The stress at the depth d from `face` is K (y - d); the resultant N lies at the depth `delta`."""

    stresses: Stresses
    face: Face
    N: Force
    delta: Length
    y: Length
    K: Amount
    sigma_b: Stress

    @classmethod
    def of(cls, stresses: Stresses) -> Self:
        section, phase = stresses.section, stresses.situation.phase
        properties, calc, region = section.properties, section.sheet.calc, section.keys.region(phase.avant_hourdis)
        N, z_N = _resultant(stresses)
        steel = [(properties.bonded_area(k), properties.cable(k)) for k in section.keys.bonded(phase)]
        steel += [(bar.A, properties.bar(k)) for k, bar in section.layers.bars_below(region.extent[1]).items()]
        layers = [(rules.CRACKED_RATIO * si(A), si(place.z)) for A, place in steel]
        face, depth = reinforced.cracked(region, layers, si(z_N))
        delta = z_N
        if face.side > 0:
            formula = arithmetic.remainder.named("delta", "Profondeur de la résultante")
            delta = calc(formula, properties.top(face), [z_N])
        y = section.context.found("y", depth, kinds.LENGTH, f"Hauteur comprimée, depuis {face_name(face)}")
        _, K, sigma_b = calc(rules.cracked_equilibrium, N, y, *_homogenised(section, face, y, steel))
        cracked = cls(stresses, face, N, delta, y, K, sigma_b)
        if stresses.is_staged:
            cracked._require_compressed_slab()
        return cracked

    @property
    def _section(self) -> Section:
        return self.stresses.section

    def _require_compressed_slab(self) -> None:
        P_0, M_0, beam = _on_beam_alone(self.stresses)
        for z in self._section.keys.slab.extent:
            gap = si(P_0) / si(beam.A) + si(M_0) * (z - si(beam.z_G)) / si(beam.I)
            if not max(gap, 0) <= si(self.K) * (si(self.y) - self.face.depth(z)):
                raise OutOfScope(
                    "Le hourdis n'est pas entièrement comprimé : la méthode de la force fictive ne s'applique pas."
                )

    def beam_stress(self) -> Stress:
        """Under a slab cast on top, `sigma_b` is at a level that the beam does not reach."""
        section, level = self._section, self._section.properties.level
        if self.face.level <= section.keys.levels["sup"] + 1e-9:
            return self.sigma_b
        return section.sheet.calc(rules.cracked_beam_stress, self.K, self.y, level("h_sup"), level("sup"))

    def slab_stress(self) -> Stress:
        """The fictitious stress is taken off again."""
        top, bottom = map(self._section.properties.level, ("h_sup", "h_inf"))

        def at(z: Length, where: str) -> Stress:
            formula = rules.cracked_slab_stress.named("sigma_h", f"Compression {where} du hourdis, section fissurée")
            return self._section.sheet.calc(formula, self.K, self.y, top, z, *_on_beam_alone(self.stresses))

        return max(at(top, "du dessus"), at(bottom, "de la sous-face"), key=si)

    @property
    def deepest_bar(self) -> Place:
        bars = map(self._section.properties.bar, self._section.layers.bars_below(self.face.region.extent[1]))
        if not (deepest := max(bars, key=lambda bar: self.face.depth(si(bar.z)), default=None)):
            raise OutOfScope("La section est fissurée et n'a pas d'armatures passives : ajoutez des « barres ».")
        return deepest

    def bar_stress(self) -> Stress:
        d = self._section.properties.depth(self.face, self.deepest_bar)
        formula = rules.steel_stress.named("sigma_s", "Traction des armatures passives")
        return self._section.sheet.calc(formula, self.K, d, self.y, [])

    @cached_property
    def _most_stretched(self) -> int:
        """The rank of a layer of cables."""

        def gain(k: int) -> float:
            depth = self.face.depth(si(self._section.layers.cables[k].z))
            return float(si(self.stresses.gain(k)) + rules.CRACKED_RATIO * si(self.K) * depth)

        return max(self._section.keys.stressed(self.stresses.situation.phase), key=gain)

    def overstress(self) -> Stress:
        k, properties = self._most_stretched, self._section.properties
        d = properties.depth(self.face, properties.cable(k))
        formula = rules.steel_stress.named("Delta_sigma_p", f"Surtension du lit {k + 1}")
        return self._section.sheet.calc(formula, self.K, d, self.y, [self.stresses.gain(k)])

    def _effective_depth(self, ranks: list[int]) -> Length:
        keys, context = self._section.keys, self._section.context
        if keys.hauteur_utile is not None:
            return context.field("d", keys, "hauteur_utile")
        cables = [self._section.layers.cables[k] for k in ranks]
        mean = sum(si(c.A) * self.face.depth(si(c.z)) for c in cables) / sum(si(c.A) for c in cables)
        return context.found("d", mean, kinds.LENGTH, "Profondeur du câble moyen", "Moyenne des lits")

    def estimate_steel(self, limit: Stress, overstress_limit: Stress | None) -> None:
        """In service. `overstress_limit` is None where only the bars are limited."""
        section, calc = self._section, self._section.sheet.calc
        ranks = section.keys.bonded(self.stresses.situation.phase)
        d = self._effective_depth(ranks)
        if overstress_limit is not None:
            formula = arithmetic.remainder.named("Delta_second_sigma_lim", "Surtension encore disponible")
            limit = min(limit, calc(formula, overstress_limit, [self.stresses.gain(self._most_stretched)]), key=si)
        if si(limit) > 0:
            bonded = [section.properties.bonded_area(k) for k in ranks]
            calc(rules.preliminary_steel, self.N, d, self.delta, limit, bonded)
