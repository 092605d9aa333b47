"""One section as a hinge: the factor on traffic that exhausts it, and how far it can then turn."""

from typing import NamedTuple

from notes_engine.codes.bpel import actions as rules
from notes_engine.errors import OutOfScope
from notes_engine.framework.context import Context
from notes_engine.note.blocks import Grid
from notes_engine.note.prose import literal
from notes_engine.parts.section_properties import ON_OUTLINE
from notes_engine.quantities import kinds
from notes_engine.quantities.kinds import Moment
from notes_engine.studies.prestress.section.cross_section import Situation
from notes_engine.studies.prestress.section.study import SectionStudy
from notes_engine.studies.prestress.section.ultimate import Failure

_GRID = Grid("", "Moments à l'ELU", ("Résistant", "Permanent pondéré, avec $P_m$", "Chaussée et trottoir, nominal"))


class Hinge(NamedTuple):
    k: float
    M_Q: Moment
    capacity: float
    """Of rotation, in radians."""


def state_hinge(context: Context, study: SectionStudy, side: int, tag: str) -> Hinge:
    """In the last phase of its study. `side` is 1 in a span and -1 over a support."""
    sheet, section, phase = context.sheet, study.silent(context), study.phases[-1]
    failure = Failure.of(section, Situation(phase, rules.ULTIMATE, "m", side))
    permanent, traffic = section.moments.loads(phase).worst(section.moments.families(phase)[rules.ULTIMATE][:1], side)
    if not traffic:
        raise OutOfScope(f"Le trafic ne sollicite pas « {study.titre} » dans le sens de la rotule.")

    def moment(column: int, name: str, size: float, description: str) -> Moment:
        with sheet.cell(_GRID, literal(phase.nom), _GRID.columns[column]):
            return context.found(f"M_{name}_{tag}", size, kinds.MOMENT, description, study.source)

    with sheet.section(study.titre):
        M_lim = moment(0, "lim", failure.limit.M, "Moment résistant")
        size = sum(k * M for k, M in permanent + failure.prestress)
        M_perm = moment(1, "perm", size, "Moment permanent pondéré, précontrainte comprise")
        M_Q = moment(2, "Q", sum(M for _, M in traffic), "Moment nominal de chaussée et de trottoir")
        chi = context.found(f"chi_{tag}", failure.limit.chi, kinds.PER_LENGTH, "Courbure à la rupture", study.source)
        h = context.found("h", failure.face.height, kinds.LENGTH, "Hauteur de la section", ON_OUTLINE)
        k = sheet.calc(rules.load_factor.indexed(tag), M_lim, M_perm, M_Q)
        return Hinge(k, M_Q, sheet.calc(rules.rotation_limit.indexed(tag, "Rotation limite, en radians"), chi, h))
