"""A prestressed section at failure, in one situation."""

from contextlib import AbstractContextManager
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, Self

from notes_engine.codes.bpel import sections as rules
from notes_engine.codes.bpel.actions import ULTIMATE
from notes_engine.codes.bpel.sections import Steel
from notes_engine.errors import OutOfScope
from notes_engine.framework import arithmetic
from notes_engine.framework.cases import Checker
from notes_engine.mechanics import reinforced
from notes_engine.mechanics.geometry import root
from notes_engine.mechanics.reinforced import Face, Layer, Ultimate
from notes_engine.note.blocks import Grid
from notes_engine.parts.section_properties import ON_OUTLINE
from notes_engine.quantities import kinds
from notes_engine.quantities.kinds import Amount, Area, Force, Length, Moment, Stress
from notes_engine.quantities.registry import si, u
from notes_engine.studies.prestress.effects import Terms
from notes_engine.studies.prestress.section.cross_section import Section, Situation
from notes_engine.studies.prestress.section.keys import Shift
from notes_engine.studies.prestress.section.properties import face_name
from notes_engine.studies.prestress.section.stresses import Stresses

BENDING = "Flexion ultime"
_STEEL_GRID = Grid("", "", ("Aciers à la rupture, et sollicitation limite",))


class Limit(NamedTuple):
    """The resisting moment under N_u, and the curvature."""

    M: Moment
    chi: Amount


@dataclass(frozen=True)
class Failure:
    section: Section
    situation: Situation
    face: Face
    N_u: Force
    M_u: Moment
    prestress: Terms
    """Its primary and secondary moments."""
    f_bu: Stress
    f_su: Stress
    f_pu: Stress
    E_s: Stress

    @classmethod
    def of(cls, section: Section, situation: Situation) -> Self:
        phase, strengths, moments = situation.phase, section.strengths, section.moments
        N_u, M_P = section.prestress.on_gross_section(phase)
        permanent, variable = moments.worst(phase, ULTIMATE, situation.side)
        prestress = [(1.0, M) for M in (M_P, *moments.secondary(phase, "m"))]
        title = "Moment ultime au centre de gravité brut"
        M_u = moments.loads(phase).total("M_u", title, permanent + variable + prestress)
        face = Face(section.keys.region(phase.avant_hourdis), situation.side)
        slab = [strengths.f_c(phase, "f_cj_hourdis")] if phase.f_cj_hourdis is not None and situation.side > 0 else []
        f_bu = strengths.f_bu(min([strengths.f_c(phase), *slab], key=si))
        return cls(section, situation, face, N_u, M_u, prestress, f_bu, strengths.f_su, strengths.f_pu, strengths.E_s)

    @property
    def _z_G(self) -> Length:
        return self.section.properties.gross(self.situation.phase.avant_hourdis).z_G

    @property
    def _bars(self) -> dict[int, Steel]:
        return self.section.layers.bars_below(self.face.region.extent[1])

    @property
    def _bonded(self) -> list[int]:
        return self.section.keys.bonded(self.situation.phase)

    @cached_property
    def _at_rest(self) -> Stresses:
        return Stresses.of(self.section, self.situation)

    def _tension(self, rank: int) -> Stress:
        return self.section.prestress.tension(self.situation.phase, rank, "m")

    def solver(self, bars: list[Steel] | None = None) -> Ultimate:
        """`bars` replace those of the section."""
        section, may_push = self.section, self.section.keys.barres_comprimees
        placed = self._bars.values() if bars is None else bars
        steel = [Layer(si(A), si(z), si(self.E_s), si(self.f_su), may_push=may_push) for A, z in placed]
        for k in self._bonded:
            (A, z), E_p = section.layers.cables[k], section.strengths["E_p"]
            steel.append(Layer(*map(si, (A, z, E_p, self.f_pu, self._tension(k), self._at_rest.gain(k)))))
        return Ultimate(self.face, steel, si(self.f_bu), si(self._z_G))

    def state(self, bars: list[Steel] | None = None) -> reinforced.Failure:
        """The limit diagram that balances N_u."""
        return self.solver(bars).under(si(self.N_u), self.section.keys.diagramme == "rectangulaire")

    @cached_property
    def limit(self) -> Limit:
        state, calc, found = self.state(), self.section.sheet.calc, self.section.context.found
        self._require_mature_compression(state)
        y = found("y", state.y, kinds.LENGTH, f"Hauteur comprimée, depuis {face_name(self.face)}")
        fibre = "supérieure" if self.face.side > 0 else "inférieure"
        description = f"Raccourcissement de la fibre {fibre} (pivot {state.pivot})"
        strain = found("epsilon_b", state.strain, kinds.RATIO, description)
        chi = calc(rules.curvature, strain, y)
        N_B, z_B = self._concrete(state)
        steel, stresses = self._steel(chi, y)
        with self._in_row("Équilibre"):
            N_lim = calc(rules.limit_force, N_B, steel, stresses)
        with self._in_row("Moment"):
            return Limit(calc(rules.limit_moment, N_B, z_B, N_lim, self._z_G, steel, stresses), chi)

    def _in_row(self, row: str) -> AbstractContextManager[None]:
        return self.section.sheet.cell(_STEEL_GRID, row, _STEEL_GRID.columns[0])

    def _require_mature_compression(self, state: reinforced.Failure) -> None:
        keys = self.section.keys
        has_young_slab = self.face.side < 0 and self.situation.phase.f_cj_hourdis is not None and keys.hourdis
        if has_young_slab and 0.8 * state.y > keys.slab.extent[0]:
            raise OutOfScope("Sous moment négatif, la compression atteint le hourdis encore jeune.")

    def _concrete(self, state: reinforced.Failure) -> tuple[Force, Length]:
        found, title = self.section.context.found, "Compression du béton"
        if not state.is_block:
            N_B = found("N_B", state.N_concrete, kinds.FORCE, title, "Parabole-rectangle intégrée sur le contour")
            return N_B, found("z_B", state.z_concrete, kinds.LENGTH, "Cote de cette compression", ON_OUTLINE)
        description = "Aire du béton sur la hauteur $0{,}8\\,y$"
        B_x = found("B_x", state.N_concrete / si(self.f_bu), kinds.AREA, description, ON_OUTLINE)
        z_B = found("z_B", state.z_concrete, kinds.LENGTH, "Cote du centre de cette aire", ON_OUTLINE)
        return self.section.sheet.calc(arithmetic.product.named("N_B", title), B_x, self.f_bu), z_B

    def _steel(self, chi: Amount, y: Length) -> tuple[list[Steel], list[Stress]]:
        """The layers that count, and what each adds to its tension."""
        section, sheet, properties = self.section, self.section.sheet, self.section.properties
        steel, stresses = [], []
        for k, bar in self._bars.items():
            if section.keys.barres_comprimees or self.face.depth(si(bar.z)) > si(y):
                formula = rules.bar_stress.named(f"sigma_s{k}", f"Traction des armatures, lit {k}")
                d = properties.depth(self.face, place := properties.bar(k))
                with self._in_row(place.row):
                    stresses.append(sheet.calc(formula, self.E_s, chi, d, y, self.f_su))
                steel.append(bar)
        for k in self._bonded:
            overstress = rules.overstress.named(f"Delta_sigma_p{k + 1}", f"Surtension des câbles, lit {k + 1}")
            d = properties.depth(self.face, place := properties.cable(k))
            terms = self._at_rest.gain(k), section.strengths["E_p"], chi, d, y, self.f_pu, self._tension(k)
            with self._in_row(place.row):
                stresses.append(sheet.calc(overstress, *terms))
            steel.append(section.layers.cables[k])
        return steel, stresses

    def verify(self, checker: Checker) -> None:
        suffix, shift, field = self.situation.suffix, self.section.keys.decalage, self.section.context.field
        title = f"{BENDING}, moment {'positif' if self.face.side > 0 else 'négatif'}{suffix}"
        checker.check(title, rules.STRESSES, self._demand, self._resistance)
        if shift and self.face.depth(si(shift.cote)) > self.face.height / 2:
            checker.check(
                f"Règle du décalage{suffix}",
                rules.SHIFT,
                lambda: self._strictly_needed(shift),
                lambda: field("A_s_dec", shift, "aire", u.cm**2),
            )

    def _oriented(self, M: Moment, name: str, title: str) -> Moment:
        if self.face.side > 0:
            return M
        return self.section.sheet.calc(arithmetic.opposite.named(name, f"{title}, changé de signe"), M)

    def _demand(self) -> Moment:
        self.limit  # noqa: B018  Its lines come first, so that the two terms of the check are side by side.
        M = self._oriented(self.M_u, "M_Ed", "Moment ultime")
        return M if si(M) >= 0 else self.section.sheet.calc(rules.moment_part, M)

    def _resistance(self) -> Moment:
        return self._oriented(self.limit.M, "M_Rd", "Moment résistant")

    def _strictly_needed(self, shift: Shift) -> Area:
        context, most = self.section.context, self.face.region.area / 10

        def margin(area: float) -> float:
            return float(self.face.side * (self.state([Steel(area, shift.cote)]).M - si(self.M_u)))

        if margin(most) < 0:
            raise OutOfScope("Aucune section d'armatures n'équilibre le moment ultime.")
        h = context.found("h", self.face.height, kinds.LENGTH, "Hauteur de la section", ON_OUTLINE)
        context.sheet.calc(rules.shift_length, h, context.field("beta", shift, "beta", u.deg))
        area = 0 if margin(0) >= 0 else root(margin, 0, most, 1e-10)
        description = "Armatures strictement nécessaires, à prolonger sur cette longueur"
        source = "Section pour laquelle le moment résistant égale le moment ultime"
        return context.sheet.solved("A_s_nec", area * u.m**2, description, source=source, unit=u.cm**2)
