"""The study "cisaillement-plein": the shear stresses of a solid section by beam theory."""

from typing import ClassVar

from notes_engine.codes import topics
from notes_engine.framework.context import Context
from notes_engine.note.note import Note
from notes_engine.note.programme import Point
from notes_engine.quantities.registry import si
from notes_engine.studies.shear import programme
from notes_engine.studies.shear.solid.deformation import shear_deformation
from notes_engine.studies.shear.solid.keys import SolidKeys
from notes_engine.studies.shear.solid.principal_stresses import check_extremes, mohr_circle
from notes_engine.studies.shear.solid.section import DATA, DEFORMATION, EXTREMES, MOHR, PROPERTIES, SHEAR, describe
from notes_engine.studies.shear.solid.shear_stresses import check_shear


class SolidStudy(SolidKeys):
    """Cisaillement d'une section pleine"""

    outline: ClassVar[tuple[str, ...]] = (DATA, PROPERTIES, SHEAR, MOHR, EXTREMES, DEFORMATION)

    def programme(self, context: Context) -> list[Point]:
        points = programme.shared_points(has_limit=self.tau_limite is not None)
        for topic, title, key, _ in programme.PRINCIPAL:
            if getattr(self, key) is not None:
                points.append(topic.checked(title))
            elif self.has_normal_stress:
                points.append(topic.open(f"Elle est calculée, sans être comparée à une limite : donnez « {key} »."))
        if si(self.N or 0) > 0:
            points.append(topics.BUCKLING.open("La pièce est comprimée, et l'étude ne porte que sur une section."))
        if self.console:
            points.append(topics.DEFLECTIONS.open("La flèche est calculée, sans être comparée à une limite."))
        return points

    def calculate(self, note: Note, context: Context) -> None:
        section = describe(note, context, self)
        with note.under(SHEAR):
            most_sheared = check_shear(section)
        with note.under(MOHR):
            circle = mohr_circle(section, most_sheared)
        check_extremes(section, circle)
        with note.under(DEFORMATION):
            shear_deformation(section)
