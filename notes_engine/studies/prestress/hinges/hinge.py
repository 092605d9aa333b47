"""One section as a hinge: the factor on traffic that exhausts it, and how far it can then turn."""

from typing import NamedTuple

from notes_engine.codes.bpel import actions as rules
from notes_engine.errors import OutOfScope
from notes_engine.framework.context import Context
from notes_engine.note.blocks import Grid
from notes_engine.quantities import kinds
from notes_engine.quantities.kinds import Amount, Kind, Moment
from notes_engine.studies.prestress.section.cross_section import Situation
from notes_engine.studies.prestress.section.study import SectionStudy
from notes_engine.studies.prestress.section.ultimate import Failure

HINGES = "Sections critiques"
_COLUMNS = {"a": "Appui", "a1": "Premier appui", "a2": "Second appui", "t": "Travée"}
_GRID = Grid("", "Dernière phase, à l'ELU", tuple(_COLUMNS.values()))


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

    def found(name: str, size: float, kind: Kind, description: str) -> Amount:
        with sheet.cell(_GRID, description, _COLUMNS[tag]):
            return context.found(name, size, kind, description, study.source)

    with sheet.ids_under(study.titre):
        M_lim = found(f"M_lim_{tag}", failure.limit.M, kinds.MOMENT, "Moment résistant")
        size = sum(k * M for k, M in permanent + failure.prestress)
        M_perm = found(f"M_perm_{tag}", size, kinds.MOMENT, "Moment permanent pondéré, avec $P_m$")
        M_Q = found(f"M_Q_{tag}", sum(M for _, M in traffic), kinds.MOMENT, "Moment nominal du trafic")
        chi = found(f"chi_{tag}", failure.limit.chi, kinds.PER_LENGTH, "Courbure à la rupture")
        with sheet.symbols({"h": f"h_{{\\mathrm{{{tag}}}}}"}):
            h = found("h", failure.face.height, kinds.LENGTH, "Hauteur de la section")
        k = sheet.calc(rules.load_factor.indexed(tag), M_lim, M_perm, M_Q)
        return Hinge(k, M_Q, sheet.calc(rules.rotation_limit.indexed(tag, "Rotation limite, en radians"), chi, h))
