"""The study "cisaillement-mince": the shear flow of a thin-walled section."""

from typing import ClassVar

from notes_engine.codes import topics
from notes_engine.framework.context import Context
from notes_engine.note.chapters import CASES
from notes_engine.note.note import Note
from notes_engine.note.programme import Point
from notes_engine.studies.shear import programme
from notes_engine.studies.shear.thin.flows import greatest_shear
from notes_engine.studies.shear.thin.keys import ThinKeys
from notes_engine.studies.shear.thin.section import describe_walls, state_properties

_DATA = "Données et caractéristiques"
_STOCKY = 30
"""No usual steel buckles in shear below this ratio of width to thickness: 72 ε / η is 35 for S690."""


class ThinStudy(ThinKeys):
    """Flux de cisaillement d'une section à parois minces"""

    outline: ClassVar[tuple[str, ...]] = (_DATA, CASES)

    def programme(self, context: Context) -> list[Point]:
        points = programme.shared_points(has_limit=self.tau_limite is not None)
        if self.section.walls.slenderness > _STOCKY:
            reason = f"Une paroi est plus de {_STOCKY} fois plus large qu'épaisse, et l'étude ignore sa stabilité."
            points.append(topics.SHEAR_BUCKLING.open(reason))
        return points

    def calculate(self, note: Note, context: Context) -> None:
        with note.section(_DATA, key="Données"):
            note.method("cisaillement-mince")
            describe_walls(note, context, self.section)
            limit = None
            if self.tau_limite is not None:
                limit = context.datum("tau_lim", self, "tau_limite", "Cisaillement admis")
            properties = state_properties(note, context, self.section)
        for case in self.cas:
            with note.section(f"{CASES}{case.nom} »"):
                tau = greatest_shear(note, context, self.section, properties, case)
                if limit is not None:
                    note.check(f"{programme.GREATEST_SHEAR}, {case.nom}", tau, limit)
