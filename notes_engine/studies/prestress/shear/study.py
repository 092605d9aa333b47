"""The study "bpel-tranchant": the webs and slab junctions of a prestressed section in shear."""

from notes_engine.codes import topics
from notes_engine.framework.context import Context
from notes_engine.framework.study import Study
from notes_engine.note.note import Note
from notes_engine.note.programme import Point
from notes_engine.quantities.kinds import Length
from notes_engine.studies.prestress.shear import programme
from notes_engine.studies.prestress.shear.data import Sheared
from notes_engine.studies.prestress.shear.keys import ShearKeys
from notes_engine.studies.prestress.shear.service import InService
from notes_engine.studies.prestress.shear.ultimate import AtFailure


class ShearStudy(ShearKeys):
    """Effort tranchant d'une section précontrainte (BPEL 83)"""

    def programme(self, context: Context) -> list[Point]:
        return programme.programme(self, context)

    def justifies(self, other: Study, key: str) -> bool:
        return key == topics.SHEAR.key and other is self.flexion

    def justify(self, note: Note, context: Context) -> None:
        with note.section("Données"):
            data = Sheared(self, note, context)
        with note.section("État limite de service", key="els"):
            extra = self._in_service(note, context, data)
        with note.section("État limite ultime", key="elu"):
            if extra is None and self.elu_ames_epaissies:
                context.unused(self, "elu_ames_epaissies", "Le centre de gravité ne demande aucune surépaisseur.")
            failure = AtFailure(data)
            failure.in_webs(extra if self.elu_ames_epaissies else None)
            for junction in self.jonctions:
                with note.section(junction.nom):
                    failure.at_junction(junction)

    def _in_service(self, note: Note, context: Context, data: Sheared) -> Length | None:
        """Gives the thickening that the centroid asks of each web."""
        note.text("L'effort tranchant rare le plus fort est associé à la contrainte normale rare la plus défavorable.")
        service = InService(data)
        with note.section("Niveau le plus défavorable"):
            service.at_worst_level()
        with note.section("Centre de gravité"):
            extra = service.at_centroid()
        for place in self.enracinements:
            with note.section(place.nom):
                service.at_root(place)
        for junction in self.jonctions:
            with note.section(junction.nom):
                service.at_junction(junction)
        if self.is_slab:
            context.unused(self, "traction_bpel91", "Le béton tendu d'une dalle suit toujours le BPEL 91.")
        elif self.traction_bpel91 and not service.meets_tension:
            context.unused(self, "traction_bpel91", "Le béton n'est tendu à aucun des niveaux vérifiés.")
        note.drawing("Domaine admissible en service", service.domain)
        return extra
