"""The prestress of a section in each phase: the tension of each layer, their force and its moment."""

from collections.abc import Mapping
from contextlib import AbstractContextManager
from dataclasses import dataclass

from notes_engine.codes.bpel import materials
from notes_engine.codes.bpel import sections as rules
from notes_engine.codes.bpel.sections import Steel
from notes_engine.framework.context import Context
from notes_engine.note.blocks import Grid
from notes_engine.parts.materials.prestress import Strengths
from notes_engine.quantities import kinds
from notes_engine.quantities.kinds import Force, Given, Moment, Stress
from notes_engine.quantities.registry import si, u
from notes_engine.studies.prestress.effects import BY_LEVEL, LEVELS
from notes_engine.studies.prestress.section.before_cases import BeforeCases
from notes_engine.studies.prestress.section.keys import Phase, SectionKeys
from notes_engine.studies.prestress.section.properties import Properties

ConcreteStresses = Mapping[str, Mapping[str, float]]
"""By key of a cable study, then by name."""
_FORCES = Grid(
    "", "", ("Force de précontrainte et moment isostatique (indice b : sur la section brute)",), BY_LEVEL.columns
)
_TYPED = {"m": "tensions", "1": "tensions_max", "2": "tensions_min"}


@dataclass(frozen=True)
class Prestress:
    """A `level` is one of `LEVELS`, and a `rank` that of a layer, from 0."""

    keys: SectionKeys
    context: Context
    properties: Properties
    stated: BeforeCases
    recomputed: ConcreteStresses
    """Replace the stresses that a cable study was given."""

    def _typed(self, phase: Phase, rank: int, level: str) -> tuple[Given, str] | None:
        """A tension of the note file, and its key."""
        layers = self.keys.layers
        if layers[rank].cable.etude or not (values := getattr(phase, _TYPED[level])):
            return None
        place = sum(not layer.cable.etude for layer in layers[:rank])
        return values[place], phase.key(f"{_TYPED[level]}[{place + 1}]")

    def _probable(self, phase: Phase, rank: int) -> float:
        if study := self.keys.layers[rank].cable.etude:
            return study.tension(self.context, si(self.keys.x), phase.age, self.recomputed.get(study.key()))
        typed = self._typed(phase, rank, "m")
        return float(si(typed[0])) if typed else 0.0

    def probable_force(self, phase: Phase) -> float:
        """Without a line on the sheet."""
        cables = self.properties.layers.cables
        return float(sum(si(cables[k].A) * self._probable(phase, k) for k in self.keys.stressed(phase)))

    def tension(self, phase: Phase, rank: int, level: str) -> Stress:
        def in_its_cell() -> Stress:
            with self.context.sheet.cell(BY_LEVEL, f"Tension du lit {rank + 1}", BY_LEVEL.columns[LEVELS.index(level)]):
                return self._state_tension(phase, rank, level)

        return self.stated.of_phase(phase, ("tension", rank, level), in_its_cell)

    def _state_tension(self, phase: Phase, rank: int, level: str) -> Stress:
        name, description = f"sigma_p{level}_{rank + 1}", f"Tension du lit {rank + 1} sous $P_{level}$"
        context, study = self.context, self.keys.layers[rank].cable.etude
        if typed := self._typed(phase, rank, level):
            return context.sheet.given(name, typed[0], description, key=typed[1], unit=u.MPa)
        if study and level == "m":
            source = "Avec les contraintes du béton recalculées" if self.recomputed else study.source
            return context.found(name, self._probable(phase, rank), kinds.STRESS, description, source)
        formula = materials.upper_tension if level == "1" else materials.lower_tension
        sigma_p0 = Strengths(context, (study or self.keys).materiaux).sigma_p0
        return context.sheet.calc(formula.named(name, description), sigma_p0, self.tension(phase, rank, "m"))

    def _stressed(self, phase: Phase, level: str) -> tuple[list[Steel], list[Stress]]:
        ranks = self.keys.stressed(phase)
        return [self.properties.layers.cables[k] for k in ranks], [self.tension(phase, k, level) for k in ranks]

    def _in_row(self, level: str) -> AbstractContextManager[None]:
        return self.context.sheet.cell(_FORCES, BY_LEVEL.columns[LEVELS.index(level)], _FORCES.columns[0])

    def on_net_section(self, phase: Phase, level: str) -> tuple[Force, Moment]:
        """The force, and its moment about the centroid."""

        def state() -> tuple[Force, Moment]:
            z_G, calc = self.properties.net(phase.avant_hourdis).z_G, self.context.sheet.calc
            cables, tensions = self._stressed(phase, level)
            # It acts beside the force of each later phase, in the same formulas.
            symbols = {f"P_{level}": f"P_{{{level}{{,}}0}}"} if phase.avant_hourdis else {}
            with self._in_row(level), self.context.sheet.symbols(symbols):
                P = calc(rules.prestress_force.named(f"P_{level}"), cables, tensions)
                return P, calc(rules.prestress_moment.named(f"M_P_{level}"), cables, tensions, z_G)

        return self.stated.of_phase(phase, ("net", level), state)

    def force(self, phase: Phase, level: str) -> Force:
        return self.on_net_section(phase, level)[0]

    def on_gross_section(self, phase: Phase) -> tuple[Force, Moment]:
        """The probable force, and its moment about the centroid."""

        def state() -> tuple[Force, Moment]:
            (P, M_P), sheet, early = self.on_net_section(phase, "m"), self.context.sheet, phase.avant_hourdis
            centroids = self.properties.net(early).z_G, self.properties.gross(early).z_G
            P = sheet.alias("P_mb", P, "Force de précontrainte")
            with self._in_row("m"):
                return P, sheet.calc(rules.moment_on_gross_section, M_P, P, *centroids)

        return self.stated.of_phase(phase, "gross", state)
