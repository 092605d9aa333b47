"""The cracked section of class III."""

from functools import cached_property

from notes_engine.codes.bpel import sections as rules
from notes_engine.errors import OutOfScope
from notes_engine.framework import arithmetic
from notes_engine.mechanics import reinforced
from notes_engine.parts.section_properties import ON_OUTLINE
from notes_engine.quantities import kinds
from notes_engine.quantities.kinds import Force, Moment, Stress
from notes_engine.quantities.registry import si
from notes_engine.studies.prestress.section.properties import Stresses


class Cracked:
    def __init__(self, stresses: Stresses) -> None:
        section, phase = stresses.section, stresses.situation.phase
        self.stresses, self.section, self.calc = stresses, section, section.calc
        calc, found, region = section.calc, section.context.found, section.region(phase.avant_hourdis)
        self.ranks = section.stressed(phase)
        cables = [section.cables[k] for k in self.ranks]
        tensions = [section.tension(phase, k, stresses.situation.level) for k in self.ranks]
        forces, moments = self._slab() if stresses.is_staged else ([], [])
        self.is_bonded = phase.in_service or phase.injectes
        if self.is_bonded:
            gains = [stresses.gain(k) for k in self.ranks]
        else:
            gains = [found("Delta_prime_sigma_p", 0, kinds.STRESS, "Surtension", "Conduits non injectés")] * len(cables)
        self.N, z_N = calc(rules.resultant, cables, tensions, gains, forces, [stresses.M_G, *stresses.M_Q, *moments])
        self.bonded = [self._bonded_area(k) for k in self.ranks if self.is_bonded]
        self.bars = [(k, bar) for k, bar in enumerate(section.bars, 1) if si(bar.z) < region.extent[1]]
        steel = [(A, section.cables[k].z, f"p{k + 1}") for A, k in zip(self.bonded, self.ranks, strict=False)]
        steel += [(bar.A, bar.z, f"s{k}") for k, bar in self.bars]
        self.face, y = reinforced.cracked(region, [(15 * si(A), si(z)) for A, z, _ in steel], si(z_N))
        self.delta = z_N
        if self.face.side > 0:
            top = section.level("h_sup" if self.face.level > section.levels["sup"] else "sup")
            self.delta = calc(arithmetic.remainder.named("delta", "Profondeur de la résultante"), top, [z_N])
        self.y = found(
            "y", y, kinds.LENGTH, f"Hauteur comprimée, depuis {'le dessus' if self.face.side > 0 else 'le dessous'}"
        )
        B, S, J = self.face.integrals(y)
        homogenised = calc(
            rules.cracked_section,
            found("B_y", B, kinds.AREA, "Aire du béton comprimé", ON_OUTLINE),
            found("S_y", S, kinds.MODULUS, "Moment statique du béton, depuis la face comprimée", ON_OUTLINE),
            found("J_y", J, kinds.INERTIA, "Moment quadratique du béton, depuis cette face", ON_OUTLINE),
            [A for A, _, _ in steel],
            [section.depth(self.face, z, name) for _, z, name in steel],
        )
        _, self.K, self.sigma_b = calc(rules.cracked_equilibrium, self.N, self.y, *homogenised)
        if stresses.is_staged:
            self._require_compressed_slab()

    def _bonded_area(self, rank: int) -> kinds.Area:
        formula = arithmetic.product.named(f"A_pe{rank + 1}", f"Section efficace du lit {rank + 1} après fissuration")
        section = self.section
        return section.shared(
            "Caractéristiques mécaniques",
            ("bonded", rank),
            lambda: self.calc(formula, section.strengths["adherence"], section.cables[rank].A),
        )

    def _slab(self) -> tuple[list[Force], list[Moment]]:
        context, slab = self.section.context, self.section.keys.hourdis
        assert slab
        b, e, z = self.section.shared(
            "Caractéristiques mécaniques",
            "slab",
            lambda: (
                context.field("b_h", slab, "largeur"),
                context.field("e_h", slab, "epaisseur"),
                context.found("z_h", self.section.keys.slab.z_G, kinds.LENGTH, "Cote du centre du hourdis", ON_OUTLINE),
            ),
        )
        R_f, M_f = self.calc(rules.slab_force, b, e, z, *self.stresses.steps[0])
        return [R_f], [M_f]

    def _require_compressed_slab(self) -> None:
        P_0, M_0, beam = self.stresses.steps[0]
        for z in self.section.keys.slab.extent:
            gap = si(P_0) / si(beam.A) + si(M_0) * (z - si(beam.z_G)) / si(beam.I)
            if not max(gap, 0) <= si(self.K) * (si(self.y) - self.face.depth(z)):
                raise OutOfScope(
                    "Le hourdis n'est pas entièrement comprimé : la méthode de la force fictive ne s'applique pas."
                )

    def beam_stress(self) -> Stress:
        """Under a slab cast on top, `sigma_b` is at a level that the beam does not reach."""
        section = self.section
        if self.face.level <= section.levels["sup"] + 1e-9:
            return self.sigma_b
        return self.calc(rules.cracked_beam_stress, self.K, self.y, section.level("h_sup"), section.level("sup"))

    def slab_stress(self) -> Stress:
        """The fictitious stress is taken off again."""
        levels = [self.section.level(fibre) for fibre in ("h_sup", "h_inf")]
        return max(
            (
                self.calc(rules.cracked_slab_stress, self.K, self.y, levels[0], z, *self.stresses.steps[0])
                for z in levels
            ),
            key=si,
        )

    def bar_stress(self) -> Stress:
        if not self.bars:
            raise OutOfScope("La section est fissurée et n'a pas d'armatures passives : ajoutez des « barres ».")
        k, bar = max(self.bars, key=lambda pair: self.face.depth(si(pair[1].z)))
        formula = rules.steel_stress.named("sigma_s", "Traction des armatures passives")
        return self.calc(formula, self.K, self.section.depth(self.face, bar.z, f"s{k}"), self.y, [])

    @cached_property
    def _most_stretched(self) -> int:
        def gain(k: int) -> float:
            return float(si(self.stresses.gain(k)) + 15 * si(self.K) * self.face.depth(si(self.section.cables[k].z)))

        return max(self.ranks, key=gain)

    def overstress(self) -> Stress:
        k = self._most_stretched
        d = self.section.depth(self.face, self.section.cables[k].z, f"p{k + 1}")
        formula = rules.steel_stress.named("Delta_sigma_p", f"Surtension du lit {k + 1}")
        return self.calc(formula, self.K, d, self.y, [self.stresses.gain(k)])

    def estimate_steel(self, limit: Stress, overstress_limit: Stress) -> None:
        """`overstress_limit` is None where only the bars are limited."""
        section = self.section
        if section.keys.hauteur_utile is not None:
            d = section.context.field("d", section.keys, "hauteur_utile")
        else:
            cables = [section.cables[k] for k in self.ranks]
            mean = sum(si(c.A) * self.face.depth(si(c.z)) for c in cables) / sum(si(c.A) for c in cables)
            d = section.context.found("d", mean, kinds.LENGTH, "Profondeur du câble moyen", "Moyenne des lits")
        if overstress_limit is not None:
            formula = arithmetic.remainder.named("Delta_second_sigma_lim", "Surtension encore disponible")
            limit = min(limit, self.calc(formula, overstress_limit, [self.stresses.gain(self._most_stretched)]), key=si)
        if si(limit) > 0:
            self.calc(rules.preliminary_steel, self.N, d, self.delta, limit, self.bonded)
