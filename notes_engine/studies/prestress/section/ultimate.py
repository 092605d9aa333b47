"""A prestressed section at failure, in one situation."""

from functools import cached_property

from notes_engine.codes.bpel import sections as rules
from notes_engine.codes.bpel.actions import ULTIMATE
from notes_engine.codes.bpel.sections import Steel
from notes_engine.errors import OutOfScope
from notes_engine.framework import arithmetic
from notes_engine.framework.cases import Checker, Selection
from notes_engine.mechanics.geometry import root
from notes_engine.mechanics.reinforced import Face, Layer, Ultimate
from notes_engine.parts.section_properties import ON_OUTLINE
from notes_engine.quantities import kinds
from notes_engine.quantities.kinds import Amount, Area, Moment
from notes_engine.quantities.registry import si, u
from notes_engine.studies.prestress.section.properties import Section, Situation, Stresses


class Failure:
    def __init__(self, section: Section, situation: Situation) -> None:
        self.section, self.situation, self.calc = section, situation, section.calc
        phase, strengths = situation.phase, section.strengths
        self.N_u, M_P = section.prestress(phase, "m", on_gross=True)
        loads = section.loads(phase)
        permanent, variable = loads.worst(section.families(phase)[ULTIMATE], situation.side)
        self.prestress = [(1.0, M) for M in (M_P, *section.secondary(phase, "m"))]
        self.M_u = loads.total("M_u", "Moment ultime au centre de gravité brut", permanent + variable + self.prestress)
        self.face = Face(section.region(phase.avant_hourdis), situation.side)
        self.z_G = section.gross(phase.avant_hourdis).z_G
        young = [strengths.f_c(phase, "f_cj_hourdis")] if phase.f_cj_hourdis is not None and situation.side > 0 else []
        self.f_bu = strengths.f_bu(min([strengths.f_c(phase), *young], key=si))
        self.f_su, self.f_pu, self.E_s = strengths.f_su, strengths.f_pu, strengths.E_s
        self.bars = {k: bar for k, bar in enumerate(section.bars, 1) if si(bar.z) < self.face.region.extent[1]}
        self.bonded = section.stressed(phase) if phase.in_service or phase.injectes else []

    @cached_property
    def _at_rest(self) -> Stresses:
        return Stresses(self.section, self.situation)

    def solver(self, bars: list[tuple[float, float]] | None = None) -> Ultimate:
        """`bars` holds (A, z), to replace those of the section."""
        section, phase = self.section, self.situation.phase
        bars = [(si(bar.A), si(bar.z)) for bar in self.bars.values()] if bars is None else bars
        steel = [Layer(A, z, si(self.E_s), si(self.f_su), may_push=section.keys.barres_comprimees) for A, z in bars]
        for k in self.bonded:
            data = (
                *section.cables[k],
                section.strengths["E_p"],
                self.f_pu,
                section.tension(phase, k, "m"),
                self._at_rest.gain(k),
            )
            steel.append(Layer(*map(si, data)))
        return Ultimate(self.face, steel, si(self.f_bu), si(self.z_G))

    @cached_property
    def limit(self) -> tuple[Moment, Amount]:
        """The resisting moment under N_u, and the curvature."""
        section, calc, found = self.section, self.calc, self.section.context.found
        state = self.solver().under(si(self.N_u), section.keys.diagramme == "rectangulaire")
        if (
            self.face.side < 0
            and self.situation.phase.f_cj_hourdis is not None
            and section.keys.hourdis
            and 0.8 * state.y > section.keys.slab.extent[0]
        ):
            raise OutOfScope("Sous moment négatif, la compression atteint le hourdis encore jeune.")
        y = found(
            "y",
            state.y,
            kinds.LENGTH,
            f"Hauteur comprimée, depuis {'le dessus' if self.face.side > 0 else 'le dessous'}",
        )
        chi = calc(
            rules.curvature,
            found("epsilon_b", state.strain, kinds.RATIO, f"Raccourcissement du béton (pivot {state.pivot})"),
            y,
        )
        if state.is_block:
            B_x = found(
                "B_x",
                state.N_concrete / si(self.f_bu),
                kinds.AREA,
                "Aire du béton sur la hauteur $0{,}8\\,y$",
                ON_OUTLINE,
            )
            N_B = calc(arithmetic.product.named("N_B", "Compression du béton"), B_x, self.f_bu)
        else:
            N_B = found(
                "N_B",
                state.N_concrete,
                kinds.FORCE,
                "Compression du béton",
                "Parabole-rectangle intégrée sur le contour",
            )
        z_B = found("z_B", state.z_concrete, kinds.LENGTH, "Cote de cette compression", ON_OUTLINE)
        bars = {
            k: bar
            for k, bar in self.bars.items()
            if section.keys.barres_comprimees or self.face.depth(si(bar.z)) > state.y
        }
        if len(bars) < len(self.bars):
            section.context.sheet.text("Les armatures passives situées dans la zone comprimée sont négligées.")
        steel: list[Steel] = [*bars.values(), *(section.cables[k] for k in self.bonded)]
        stresses = [
            calc(
                rules.bar_stress.named(f"sigma_s{k}", f"Traction des armatures, lit {k}"),
                self.E_s,
                chi,
                section.depth(self.face, bar.z, f"s{k}"),
                y,
                self.f_su,
            )
            for k, bar in bars.items()
        ]
        for k in self.bonded:
            formula = rules.overstress.named(f"Delta_sigma_p{k + 1}", f"Surtension des câbles, lit {k + 1}")
            d, tension = (
                section.depth(self.face, section.cables[k].z, f"p{k + 1}"),
                section.tension(self.situation.phase, k, "m"),
            )
            stresses.append(
                calc(formula, self._at_rest.gain(k), section.strengths["E_p"], chi, d, y, self.f_pu, tension)
            )
        return calc(rules.limit_forces, N_B, z_B, steel, stresses, self.z_G)[1], chi

    def _oriented(self, M: Moment, name: str, title: str) -> Moment:
        return M if self.face.side > 0 else self.calc(arithmetic.opposite.named(name, f"{title}, changé de signe"), M)

    def verify(self, selection: Selection) -> None:
        checker, side = Checker(self.section.context.sheet, selection), self.face.side

        def demand() -> Moment:
            self.limit  # noqa: B018
            M = self._oriented(self.M_u, "M_Ed", "Moment ultime")
            return M if si(M) >= 0 else self.calc(rules.moment_part, M)

        title = f"Flexion ultime, moment {'positif' if side > 0 else 'négatif'}{self.situation.suffix}"
        checker.check(title, rules.STRESSES, demand, lambda: self._oriented(self.limit[0], "M_Rd", "Moment résistant"))
        shift, context = self.section.keys.decalage, self.section.context
        if shift and self.face.depth(si(shift.cote)) > self.face.height / 2:
            checker.check(
                f"Règle du décalage{self.situation.suffix}",
                rules.SHIFT,
                self._strictly_needed,
                lambda: context.field("A_s_dec", shift, "aire", u.cm**2),
            )

    def _strictly_needed(self) -> Area:
        keys, context = self.section.keys, self.section.context
        assert keys.decalage
        level, most = si(keys.decalage.cote), self.face.region.area / 10

        def margin(area: float) -> float:
            state = self.solver([(area, level)]).under(si(self.N_u), keys.diagramme == "rectangulaire")
            return float(self.face.side * (state.M - si(self.M_u)))

        if margin(most) < 0:
            raise OutOfScope("Aucune section d'armatures n'équilibre le moment ultime.")
        h = context.found("h", self.face.height, kinds.LENGTH, "Hauteur de la section", ON_OUTLINE)
        self.calc(rules.shift_length, h, context.field("beta", keys.decalage, "beta", u.deg))
        area = 0 if margin(0) >= 0 else root(margin, 0, most, 1e-10)
        description = "Armatures strictement nécessaires, à prolonger sur cette longueur"
        return context.sheet.solved(
            "A_s_nec",
            area * u.m**2,
            description,
            source="Section pour laquelle le moment résistant égale le moment ultime",
            unit=u.cm**2,
        )
