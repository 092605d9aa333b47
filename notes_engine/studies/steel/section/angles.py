"""The checks of a single angle, which takes an axial force and nothing else."""

from functools import partial

from notes_engine.codes.en1993 import classification
from notes_engine.codes.en1993 import cross_sections as clauses
from notes_engine.errors import OutOfScope
from notes_engine.framework.cases import Checker
from notes_engine.note.programme import Topic
from notes_engine.parts.steel.member import Member
from notes_engine.parts.steel.named_sections import NO_BENT_ANGLE
from notes_engine.parts.steel.plates import buckled_part
from notes_engine.quantities.kinds import Force
from notes_engine.studies.steel.section.classes import ahead_of_resistances
from notes_engine.studies.steel.section.loads import Loads

BENDING = "Flexion et effort tranchant de la cornière"
ECCENTRICITY_OPEN = Topic("attache-excentree", "l'excentrement de l'attache de la cornière").open(
    "L'effort est supposé centré. Une attache par une seule aile réduit la résistance (NF EN 1993-1-8, § 3.10.3 et 4.13)."
)


def _class(loads: Loads) -> int:
    member, sizes = loads.member, loads.member.dimensions.sizes
    with ahead_of_resistances(loads):
        result = member.sheet.calc(classification.angle_class, sizes["h"], sizes["b"], sizes["t"], member.walls.epsilon)
    member.sheet.text(f"Sous ces efforts, **la section est de classe {'3 au plus' if result == 3 else '4'}**.")
    return round(result)


def _slender_resistance(member: Member) -> Force:
    """Class 4 often comes from the mean of the legs alone, while EN 1993-1-5 leaves both wholly effective."""
    sheet, h, t = member.sheet, member.dimensions.sizes["h"], member.dimensions.sizes["t"]
    slenderness = sheet.calc(classification.slenderness.indexed("h", "Élancement de la plus grande aile"), h, t)
    psi = sheet.given("psi_h", 1, "Rapport des contraintes de l'aile", source="Compression uniforme")
    if buckled_part(sheet, "h", h, slenderness, member.walls.epsilon, psi, is_outstand=True):
        raise OutOfScope(
            "Une aile de cette cornière voile, ce qui excentre l'effort : la flexion qui en résulte n'est pas traitée."
        )
    sheet.text("Les ailes sont entièrement efficaces : l'aire efficace est l'aire brute.")
    return member.N_pl_Rd


def verify(checker: Checker, loads: Loads) -> int:
    """Gives the class under the axial force."""
    member, N = loads.member, loads.N
    section_class = _class(loads) if loads.N_size > 0 else 1
    with member.sheet.ids_under("Vérifications"):
        if N is not None:
            title, clause = ("Traction", clauses.TENSION) if loads.N_size < 0 else ("Compression", clauses.COMPRESSION)
            resistance = partial(_slender_resistance, member) if section_class == 4 else lambda: member.N_pl_Rd
            checker.check(title, clause, lambda: N, resistance)
        if (loads.M or loads.V) and checker.selection.includes(BENDING):
            member.sheet.out_of_scope(BENDING, NO_BENT_ANGLE, clause=clauses.GENERAL)
    return section_class
