"""The study "bpel-entrainement": the tension behind an anchor set in the run of a slab."""

from notes_engine.codes.bpel import anchorage as rules
from notes_engine.codes.bpel import sections
from notes_engine.errors import OutOfScope
from notes_engine.framework.context import Context
from notes_engine.note.note import Note
from notes_engine.note.programme import Point
from notes_engine.parts.materials.prestress import Strengths
from notes_engine.parts.section_properties import SectionProperties
from notes_engine.quantities.kinds import Stress
from notes_engine.quantities.registry import si, u
from notes_engine.studies.prestress.tie_back import programme
from notes_engine.studies.prestress.tie_back.keys import TieBackKeys

_GREATEST_COMPRESSION = 0.6


class TieBackStudy(TieBackKeys):
    """Effet d'entraînement derrière un ancrage intermédiaire (BPEL 83)"""

    def programme(self, context: Context) -> list[Point]:
        return programme.programme(self, context)

    def justify(self, note: Note, context: Context) -> None:
        note.method("bpel-entrainement")
        F, Omega = context.field("F", self, "force"), context.field("Omega", self, "aire")
        placed = context.datum("A_l_disp", self, "armatures", "Armatures longitudinales dans cette aire", u.cm**2)
        sigma_b = self._compression(note, context)
        sigma_s = Strengths(context, self.flexion.materiaux).diffusion_limit
        context.settle(programme.compared(self, context, si(sigma_b), si(sigma_s)))
        needed = note.calc(rules.tie_back, F, Omega, sigma_b, sigma_s)
        note.check(programme.TITLE, needed, placed, clause=rules.DIFFUSION)

    def _compression(self, note: Note, context: Context) -> Stress:
        if self.contrainte is None:
            sigma_b = self._from_forces(note, context)
        else:
            sigma_b = context.field("sigma_b", self, "contrainte")
        if si(sigma_b) > _GREATEST_COMPRESSION * si(self.flexion.materiaux.f_c28):
            raise OutOfScope(
                "La compression minimale dépasse 0,6 f_c28, que le béton ne doit atteindre sous aucune combinaison : "
                "vérifiez « contrainte », ou « N » et « M »."
            )
        return sigma_b

    def _from_forces(self, note: Note, context: Context) -> Stress:
        z, N = context.field("z", self, "cote"), context.field("N", self, "N")
        M = context.datum("M", self, "M", "Moment concomitant au centre de gravité")
        sizes = self.flexion.silent(context).properties.net()
        properties = SectionProperties(context, subject="de la section nette", source=self.flexion.source)
        net = properties.elastic((sizes.A, sizes.z_G, sizes.I), ("B_n", "z_G_n", "I_n"))
        formula = sections.normal_stress.named("sigma_b", "Compression du béton à l'ancrage")
        return note.calc(formula, z, [N], [net.A], [M], [net])
