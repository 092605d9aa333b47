"""The study "bpel-about": the prisms of a rib's anchors, then its general equilibrium and that of the slab."""

from typing import ClassVar

from notes_engine.codes.bpel import anchorage as rules
from notes_engine.errors import OutOfScope
from notes_engine.framework.context import Context
from notes_engine.framework.study import Study
from notes_engine.note.note import Note
from notes_engine.note.programme import Point
from notes_engine.quantities.kinds import Area
from notes_engine.studies.prestress.anchorage import data, equilibrium, loads, prisms, programme, steel
from notes_engine.studies.prestress.anchorage.cuts import Panel
from notes_engine.studies.prestress.anchorage.data import Rib
from notes_engine.studies.prestress.anchorage.keys import AnchorageKeys
from notes_engine.studies.prestress.anchorage.prisms import LocalSteel
from notes_engine.studies.prestress.cable.programme import ANCHORAGES
from notes_engine.studies.prestress.study import JACKING_TITLE

DATA, STEEL, VERTICAL, HORIZONTAL = (
    "Données",
    "Aciers nécessaires",
    "Prismes, plan vertical",
    "Prismes, plan horizontal",
)
RIB, SLAB = "Équilibre général de la nervure", "Équilibre général du hourdis"
RESTRAINTS = "Effet des réactions hyperstatiques"


class AnchorageStudy(AnchorageKeys):
    """Diffusion de la précontrainte à l'about d'une nervure (BPEL 83)"""

    outline: ClassVar[tuple[str, ...]] = JACKING_TITLE, DATA, STEEL, VERTICAL, HORIZONTAL, RIB, SLAB, RESTRAINTS

    def programme(self, context: Context) -> list[Point]:
        return programme.programme(self, context)

    def justifies(self, other: Study, key: str) -> bool:
        if key == programme.OTHER_END.key and isinstance(other, AnchorageStudy):
            return other.cable is self.cable and other.end != self.end
        return key == ANCHORAGES.key and other is self.cable

    def justify(self, note: Note, context: Context) -> None:
        programme.account(self, context)
        with note.section(DATA):
            rib = data.state_rib(context, self)
        with note.under(DATA, key="Prismes symétriques"):
            anchors = data.state_anchors(note, context, self)
            data.check_force(note, context, loads.stages(self, context), anchors.F_0)
        with note.section(VERTICAL, key="Plan vertical"):
            vertical = prisms.in_vertical_plane(note, context, self, rib, anchors)
        with note.section(HORIZONTAL, key="Plan horizontal"), note.symbols(prisms.PRIMED):
            horizontal = prisms.in_horizontal_plane(note, context, self, rib, anchors)
        extra, in_slab = self._general_equilibrium(note, context, rib, vertical)
        with note.section(STEEL):
            steel.summarise(note, self, vertical, horizontal, extra, in_slab)

    def _general_equilibrium(
        self, note: Note, context: Context, rib: Rib, vertical: LocalSteel
    ) -> tuple[Area, Area | None]:
        """Gives the stitching that the rib needs beyond its `vertical` steel, and that of the slab."""
        if self.actions and programme.is_intermediate(self):
            raise OutOfScope(
                "Les câbles sont ancrés en partie courante, où l'effort tranchant n'est pas celui de l'about."
            )
        loadings, block = loads.loadings(self, context), equilibrium.Equilibrium(self, note, context, rib)
        panels, in_slab = [Panel.of_rib(self, rib)], None
        with note.section(RIB, key="nervure"):
            equilibrium.tabulate_forces(note, self, loadings)
            A_c = block.justify(panels[0], loadings, "couture", programme.RIB_STEEL)
            extra = note.calc(rules.additional, A_c, vertical.surface, vertical.bursting)
        if self.debords:
            panels.append(Panel.of_slab(self, rib))
            with note.section(SLAB, key="hourdis"):
                in_slab = block.justify(panels[1], loadings, "couture_hourdis", programme.SLAB_STEEL)
        if self.actions and self.actions.cables and self.actions.is_continuous:
            with note.section(RESTRAINTS, key="hyperstatique"):
                block.check_with_restraints(panels, loadings)
        return extra, in_slab
