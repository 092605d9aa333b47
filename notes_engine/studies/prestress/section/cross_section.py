"""A prestressed section on one sheet, stated or silent, and the situations in which it is checked."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

from notes_engine.framework.context import Context
from notes_engine.framework.sweep import Sheet
from notes_engine.parts.materials.prestress import Strengths
from notes_engine.studies.prestress.section.before_cases import BeforeCases
from notes_engine.studies.prestress.section.keys import Phase, SectionKeys
from notes_engine.studies.prestress.section.phase_moments import PhaseMoments
from notes_engine.studies.prestress.section.properties import Properties
from notes_engine.studies.prestress.section.steel import Layers, state_layers
from notes_engine.studies.prestress.section.tensions import ConcreteStresses, Prestress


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
    def combination(self) -> str:
        return f"{self.family}, P{self.level}, M {'max' if self.side > 0 else 'min'}"

    @property
    def name(self) -> str:
        return f"{self.phase.nom}, {self.combination}"


@dataclass(frozen=True)
class Section:
    keys: SectionKeys
    context: Context
    strengths: Strengths
    layers: Layers
    properties: Properties
    prestress: Prestress
    moments: PhaseMoments

    @classmethod
    def of(cls, keys: SectionKeys, context: Context, recomputed: ConcreteStresses | None = None) -> Self:
        """States its layers of steel; the rest is stated when it is needed."""
        layers, stated = state_layers(keys, context), BeforeCases(context.sheet)
        properties = Properties(keys, context, layers, stated)
        prestress = Prestress(keys, context, properties, stated, recomputed or {})
        moments = PhaseMoments(keys, context, prestress, stated)
        return cls(keys, context, Strengths(context, keys.materiaux), layers, properties, prestress, moments)

    @property
    def sheet(self) -> Sheet:
        return self.context.sheet

    def state_phases(self, phases: Sequence[Phase]) -> None:
        """In their order, before any case asks for them."""
        levels = dict.fromkeys("m" if self.keys.elu_seul else "m" + self.keys.service_levels)
        for early in dict.fromkeys(phase.avant_hourdis for phase in phases):
            self.properties.net(early)
        for phase in phases:
            self.moments.loads(phase)
            for level in levels:
                for rank in self.keys.stressed(phase):
                    self.prestress.tension(phase, rank, level)
