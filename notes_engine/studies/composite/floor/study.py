"""The study "poutre-plancher": the plastic resistance of a composite floor beam with full shear connection."""

from functools import partial
from typing import ClassVar

from notes_engine.checks.steel.programme import name_unused_stiffeners
from notes_engine.drawings import floor as drawings
from notes_engine.errors import OutOfScope
from notes_engine.framework import forces
from notes_engine.framework.cases import check_cases
from notes_engine.framework.context import Context
from notes_engine.note.note import Note
from notes_engine.note.programme import Point
from notes_engine.parts.composite.girder import require_covered
from notes_engine.parts.steel.member import state_member
from notes_engine.parts.steel.named_sections import Rolled
from notes_engine.parts.steel.outline import FIGURE, FORCES, SYMBOLS
from notes_engine.quantities.registry import at_most, si
from notes_engine.studies.composite.floor import programme
from notes_engine.studies.composite.floor.keys import FloorKeys
from notes_engine.studies.composite.floor.outline import OUTLINE
from notes_engine.studies.composite.floor.verification import FloorBeam, state_beam, verify


class FloorBeamStudy(FloorKeys):
    """Poutre de plancher mixte"""

    outline: ClassVar[tuple[str, ...]] = OUTLINE

    def programme(self, context: Context) -> list[Point]:
        member = state_member(context.silent(), self.section, self.raidisseurs)
        return programme.programme(member, self.dalle, self.cas, self.hogging, is_held=self.semelle_maintenue)

    def calculate(self, note: Note, context: Context) -> None:
        context.conventions("plancher-conventions")
        self._require_within_method()
        with note.symbols(SYMBOLS):
            stated, silent = state_beam(context, self), state_beam(context.silent(), self)
            self._draw_section(note, context, silent)
            silent.slab.require_possible_width()
            self._tabulate_forces(note)
            check_cases(note, (stated, silent), silent.member.sheet, self.cas, verify)
        self._settle_bars(context, silent)
        self._name_unused(context, silent)

    def _require_within_method(self) -> None:
        require_covered(self.dalle.beton)
        if isinstance(self.section, Rolled) and self.section.is_tapered:
            raise OutOfScope(
                f"Le moment plastique mixte suppose des semelles d'épaisseur constante, que n'a pas un "
                f"{self.section.designation}."
            )

    def _draw_section(self, note: Note, context: Context, silent: FloorBeam) -> None:
        bars = silent.bars.keys
        floor = silent.slab.drawn(bars.peek("profondeur") if bars else None)
        name = self.section.designation if isinstance(self.section, Rolled) else "I soudé"
        sketched = " et ".join(word for word, is_there in (("nervures", floor.h_p), ("armatures", bars)) if is_there)
        caption = f"Coupe de la poutre (cotes en mm{f' ; {sketched} schématiques' if sketched else ''})"
        with FIGURE.on(note):
            context.once(floor, lambda: note.drawing(caption, partial(drawings.section, floor, name)))

    def _tabulate_forces(self, note: Note) -> None:
        if len(self.cas) > 1 or self.cas[0].reading:
            with note.under(FORCES):
                forces.tabulate(note, self.cas, self.key("cas"))

    def _settle_bars(self, context: Context, silent: FloorBeam) -> None:
        if self.hogging and (bent := silent.moments.within_method(sagging=False)):
            are_needed = any(not at_most(abs(si(case.M)), si(bent.M_Rd)) for case in self.hogging)
            context.settle(programme.bars_point(are_counted=silent.bars.is_counted, are_needed=are_needed))
            if silent.bars.is_counted and self.armatures and self.armatures.has_mesh:
                context.settle(programme.MESH_DUCTILITY_OPEN)

    def _name_unused(self, context: Context, silent: FloorBeam) -> None:
        bent = silent.moments.within_method(sagging=True) if len(self.hogging) < len(self.cas) else None
        if len(self.hogging) == len(self.cas) or (bent and not bent.compresses_steel):
            context.unused(self, "semelle_maintenue", "Aucun cas ne comprime la semelle supérieure.")
        name_unused_stiffeners(context, silent.member, is_sheared=forces.any_nonzero(self.cas, "V"))
