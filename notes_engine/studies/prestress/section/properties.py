"""A prestressed section on a sheet: its properties, its tensions and moments by phase, its uncracked stresses."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TypeVar

from notes_engine.codes.bpel import actions, materials
from notes_engine.codes.bpel import sections as rules
from notes_engine.codes.bpel.sections import Steel
from notes_engine.framework import arithmetic
from notes_engine.framework.combinations import Rule
from notes_engine.framework.context import Context, StatedOnce
from notes_engine.mechanics.geometry import Region
from notes_engine.mechanics.layers import Elastic
from notes_engine.mechanics.reinforced import Face
from notes_engine.parts.materials.prestress import Strengths
from notes_engine.parts.section_properties import ON_OUTLINE
from notes_engine.quantities import kinds
from notes_engine.quantities.kinds import Amount, Force, Length, Moment, Stress
from notes_engine.quantities.registry import si, u
from notes_engine.studies.prestress.effects import Loads
from notes_engine.studies.prestress.section.keys import Phase, SectionKeys
from notes_engine.studies.prestress.section.phase_moments import moments_of
from notes_engine.studies.prestress.section.phases import secondary_reference

T = TypeVar("T")
FIBRES = {
    "inf": "de la fibre inférieure",
    "sup": "de la fibre supérieure",
    "h_inf": "de la sous-face du hourdis",
    "h_sup": "du dessus du hourdis",
    "e_inf": "du bas de la section d'enrobage",
    "e_sup": "du haut de la section d'enrobage",
}


@dataclass(frozen=True)
class Situation:
    """`level` is one of m, 1 and 2; `side` is 1 for the greatest moment and -1 for the least."""

    phase: Phase
    family: str
    level: str
    side: int
    suffix: str = ""
    """Sets the checks of an assumed phase apart, where their titles do not say when they hold."""

    @property
    def name(self) -> str:
        return f"{self.phase.nom}, {self.family}, P{self.level}, M {'max' if self.side > 0 else 'min'}"


class Section(StatedOnce):
    """`cables` follow `keys.layers`. `stresses`, by key of a cable study, replace those of its points."""

    def __init__(
        self, keys: SectionKeys, context: Context, stresses: Mapping[str, Mapping[str, float]] | None = None
    ) -> None:
        super().__init__()
        self._stresses = stresses or {}
        self.keys, self.context, self.calc = keys, context, context.sheet.calc
        self.strengths = Strengths(context, keys.materiaux)
        self.cables: list[Steel] = []
        self._ducts: list[Steel] = []
        for rank, layer in enumerate(keys.layers, 1):
            cable = layer.cable
            n = context.datum(f"n_{rank}", layer.counted, "nombre", f"Nombre de câbles du lit {rank}")
            area = context.datum(f"a_p{rank}", cable.owner, "aire", "Section d'un câble", u.mm**2)
            duct = context.datum(f"phi_{rank}", cable.owner, "gaine", "Diamètre d'un conduit")
            if cable.etude:
                z = context.found(f"z_p{rank}", layer.level, kinds.LENGTH, "Cote du lit", cable.etude.source)
            else:
                z = context.datum(f"z_p{rank}", cable, "cote", "Cote du lit")
            self.cables.append(Steel(self.calc(arithmetic.product.named(f"A_p{rank}", "Section du lit"), n, area), z))
            self._ducts.append(
                Steel(self.calc(rules.duct_area.named(f"A_c{rank}", "Aire des conduits du lit"), n, duct), z)
            )
        self.bars = [
            Steel(
                context.datum(f"A_s{k}", bar, "aire", f"Armatures passives, lit {k}"),
                context.datum(f"z_s{k}", bar, "cote", f"Cote du lit {k}"),
            )
            for k, bar in enumerate(keys.barres, 1)
        ]

    def shared(self, heading: str, key: Hashable, tell: Callable[[], T]) -> T:
        """Told once, before the load cases."""

        def aside() -> T:
            with self.context.sheet.under(heading):
                return tell()

        return self.once(key, aside)

    def _property(self, key: Hashable, tell: Callable[[], T]) -> T:
        return self.shared("Caractéristiques mécaniques", key, tell)

    def region(self, early: bool) -> Region:
        return self.keys.section.region if early else self.keys.whole

    def gross(self, early: bool) -> Elastic:
        def tell() -> Elastic:
            region, tag, of = self.region(early), "_0" * early, "de la poutre seule" if early else "de la section brute"
            return Elastic(
                self.context.found(f"B{tag}", region.area, kinds.AREA, f"Aire {of}", ON_OUTLINE),
                self.context.found(f"z_G{tag}", region.z_G, kinds.LENGTH, f"Centre de gravité {of}", ON_OUTLINE),
                self.context.found(f"I{tag}", region.inertia, kinds.INERTIA, f"Inertie {of}", ON_OUTLINE),
            )

        return self._property(("gross", early), tell)

    def net(self, early: bool = False) -> Elastic:
        formula = rules.net_section.indexed("n0" if early else "n", "Section nette" + " de la poutre seule" * early)
        return self._property(("net", early), lambda: self.calc(formula, self.gross(early), self._ducts))

    def under_variable_loads(self, phase: Phase) -> Elastic:
        if not phase.in_service or phase.avant_hourdis or self.keys.charges_variables == "nette":
            return self.net(phase.avant_hourdis)
        stressed = self.stressed(phase)
        steel = [self.cables[k] for k in stressed] + self.bars * (self.keys.charges_variables != "homogene")
        formula = rules.homogenised_section.indexed("h", "Section homogénéisée")
        return self._property(("homogenised", *stressed), lambda: self.calc(formula, self.net(), steel))

    @cached_property
    def levels(self) -> dict[str, float]:
        levels = {"inf": 0.0, "sup": self.keys.section.height}
        if self.keys.hourdis:
            levels |= dict(zip(("h_inf", "h_sup"), self.keys.slab.extent, strict=True))
        return levels | dict(zip(("e_inf", "e_sup"), self.keys.cover_zone, strict=True))

    def level(self, fibre: str) -> Length:
        size, description = self.levels[fibre], f"Cote {FIBRES[fibre]}"
        source = (
            ON_OUTLINE
            if fibre[0] != "e"
            else "Donnée de l'étude"
            if self.keys.section_enrobage
            else "Déduite des câbles"
        )
        return self._property(fibre, lambda: self.context.found(f"z_{fibre}", size, kinds.LENGTH, description, source))

    def depth(self, face: Face, z: Length, name: str) -> Length:
        """From the compressed face."""
        if face.side < 0:
            return z
        top = self.level("sup" if face.level <= self.levels["sup"] else "h_sup")
        formula = arithmetic.remainder.named(f"d_{name}", "Profondeur du lit")
        return self._property((name, face.level), lambda: self.calc(formula, top, [z]))

    def _given(self, phase: Phase, rank: int, key: str) -> tuple[Amount, str] | None:
        place = sum(not layer.cable.etude for layer in self.keys.layers[:rank])
        values = [] if self.keys.layers[rank].cable.etude else getattr(phase, key)
        return (values[place], phase.key(f"{key}[{place + 1}]")) if values else None

    def _probable(self, phase: Phase, rank: int) -> float:
        if study := self.keys.layers[rank].cable.etude:
            return study.tension(self.context, si(self.keys.x), phase.age, self._stresses.get(study.key()))
        return float(si((self._given(phase, rank, "tensions") or (0,))[0]))

    def stressed(self, phase: Phase) -> list[int]:
        return self.keys.stressed(phase)

    def force(self, phase: Phase) -> float:
        """The probable one, without a line on the sheet."""
        return float(sum(si(self.cables[k].A) * self._probable(phase, k) for k in self.stressed(phase)))

    def tension(self, phase: Phase, rank: int, level: str) -> Stress:
        def tell() -> Stress:
            name, description = f"sigma_p{level}_{rank + 1}", f"Tension du lit {rank + 1} sous $P_{level}$"
            study = self.keys.layers[rank].cable.etude
            if given := self._given(phase, rank, {"m": "tensions", "1": "tensions_max", "2": "tensions_min"}[level]):
                return self.context.sheet.given(name, given[0], description, key=given[1], unit=u.MPa)
            if study and level == "m":
                source = "Avec les contraintes du béton recalculées" if self._stresses else study.source
                return self.context.found(name, self._probable(phase, rank), kinds.STRESS, description, source)
            formula = materials.upper_tension if level == "1" else materials.lower_tension
            sigma_p0 = Strengths(self.context, study.materiaux).sigma_p0 if study else self.strengths.sigma_p0
            return self.calc(formula.named(name, description), sigma_p0, self.tension(phase, rank, "m"))

        return self._of_phase(phase, (rank, level), tell)

    def _of_phase(self, phase: Phase, key: Hashable, tell: Callable[[], T]) -> T:
        return self.shared(f"Phase « {phase.nom} »", (phase.nom, key), tell)

    def prestress(self, phase: Phase, level: str, *, on_gross: bool = False) -> tuple[Force, Moment]:
        """The force, and its moment about the centroid of the net or of the gross section."""

        def tell() -> tuple[Force, Moment]:
            ranks, section = self.stressed(phase), (self.gross if on_gross else self.net)(phase.avant_hourdis)
            title = f"Précontrainte $P_{level}$ sur la section {'brute' if on_gross else 'nette'}"
            tensions = [self.tension(phase, k, level) for k in ranks]
            return self.calc(
                rules.prestress.indexed(level + "b" * on_gross, title),
                [self.cables[k] for k in ranks],
                tensions,
                section.z_G,
            )

        return self._of_phase(phase, ("prestress", level, on_gross), tell)

    def loads(self, phase: Phase) -> Loads:
        general = self.keys.moments if phase.in_service and not phase.moments else None
        if general and (general.precontrainte or not secondary_reference(self.keys, phase)):
            return self.shared("Moments en exploitation", "moments", lambda: moments_of(self, phase))
        return self._of_phase(phase, "moments", lambda: moments_of(self, phase))

    def secondary(self, phase: Phase, level: str) -> list[Moment]:
        def tell() -> list[Moment]:
            loads = self.loads(phase)
            if loads.is_scaled and level != "m":
                return loads.prestress(level, self.prestress(phase, level)[0], self.prestress(phase, "m")[0])
            return loads.prestress(level, None, None)

        return self._of_phase(phase, ("secondary", level), tell)

    def families(self, phase: Phase) -> dict[str, list[Rule]]:
        return self.loads(phase).families(self.keys.bridge_class if phase.in_service else None)

    def locked(self, level: str, side: int) -> tuple[Force, Moment]:
        """What the beam carries alone when the slab begins to act."""
        phase = [phase for phase in self.keys.phases if phase.avant_hourdis][-1]

        def tell() -> tuple[Force, Moment]:
            (P, M_P), loads = self.prestress(phase, level), self.loads(phase)
            terms = loads.worst(self.families(phase)[actions.RARE], side)[0]
            terms += [(1, M) for M in (M_P, *self.secondary(phase, level))]
            return P, loads.total("M_0", f"Moment de la poutre seule sous $P_{level}$", terms)

        has_choice = any(len(self.loads(phase).variants.get(action, ())) > 1 for action in actions.PERMANENT)
        return self._of_phase(phase, ("locked", level, side * has_choice), tell)


class Stresses(StatedOnce):
    """Of the uncracked section, in one situation; at ULS, under the factored permanent loads as in the guide."""

    def __init__(self, section: Section, situation: Situation) -> None:
        super().__init__()
        self.section, self.situation, self.calc = section, situation, section.calc
        phase, level = situation.phase, situation.level
        loads = section.loads(phase)
        permanent, self._variable = loads.worst(section.families(phase)[situation.family], situation.side)
        self.P, M_P = section.prestress(phase, level)
        secondary = [(1.0, M) for M in section.secondary(phase, level)]
        self.M_G = loads.total(
            "M_G", "Moment permanent" + ", hyperstatique compris" * len(secondary), permanent + secondary
        )
        M = self.calc(arithmetic.total.named("M_n", "Moment à vide sur la section nette"), [self.M_G, M_P])
        self.net = section.net(phase.avant_hourdis)
        self.is_staged = bool(section.keys.hourdis) and not phase.avant_hourdis
        self.steps = [(self.P, M, self.net)]
        if self.is_staged:
            (P_0, M_0), beam = section.locked(level, situation.side), section.net(True)
            later = self.calc(rules.later_forces, self.P, M, P_0, M_0, beam.z_G, self.net.z_G)
            self.steps = [(P_0, M_0, beam), (*later, self.net)]

    @cached_property
    def M_Q(self) -> list[Moment]:
        """None or one."""
        loads = self.section.loads(self.situation.phase)
        return [loads.total("M_Q", "Moment des actions variables", self._variable)] if self._variable else []

    def at(self, z: Length, name: str, title: str, *, in_slab: bool = False, is_loaded: bool = True) -> Stress:
        steps, variable = self.steps[-1:] if in_slab else self.steps, self.M_Q if is_loaded else []
        sections = [s for _, _, s in steps] + [
            self.section.under_variable_loads(self.situation.phase) for _ in variable
        ]
        forces, areas, moments = [N for N, _, _ in steps], [s.A for _, _, s in steps], [M for _, M, _ in steps]
        return self.calc(rules.normal_stress.named(name, title), z, forces, areas, moments + variable, sections)

    def fibre(self, fibre: str) -> Stress:
        levels = self.section.levels
        if fibre[0] == "e" and abs(levels[fibre] - levels[fibre[2:]]) < 1e-9:
            fibre = fibre[2:]
        title = f"Contrainte {FIBRES[fibre]}"
        return self.once(
            fibre, lambda: self.at(self.section.level(fibre), f"sigma_{fibre}", title, in_slab=fibre[0] == "h")
        )

    @property
    def fibres(self) -> Sequence[str]:
        return ("inf", "sup", "h_inf", "h_sup") if self.is_staged else ("inf", "sup")

    def least(self, fibres: Sequence[str]) -> Stress:
        return min(map(self.fibre, fibres), key=si)

    def gain(self, rank: int) -> Stress:
        """Of a cable, when the concrete beside it comes back to zero."""

        def tell() -> Stress:
            k = rank + 1
            sigma = self.at(
                self.section.cables[rank].z, f"sigma_bp{k}", f"Contrainte à vide au lit {k}", is_loaded=False
            )
            return self.calc(rules.return_to_zero.named(f"Delta_prime_sigma_p{k}", rules.return_to_zero.title), sigma)

        return self.once(rank, tell)
