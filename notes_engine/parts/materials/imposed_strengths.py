"""What must hold of the strengths that a user imposes on a steel."""

from collections.abc import Iterable, Sequence

from notes_engine.codes.en1993 import steel_grades
from notes_engine.errors import OutOfScope
from notes_engine.note.programme import Point, Topic
from notes_engine.parts.materials.keys import Steel
from notes_engine.quantities.kinds import Length, Stress
from notes_engine.quantities.registry import at_most

IMPOSED = Topic("resistances-acier", "les résistances imposées à l'acier")
_LEAST_HARDENING = 1.1
"""f_u / f_y, in EN 1993-1-1 § 3.2.2."""


def _is_guaranteed(steel: Steel, which: str, thickness: Length) -> bool:
    try:
        return at_most(steel.peek(which), getattr(steel_grades.strengths(steel.peek("nuance"), thickness), which))
    except OutOfScope:
        return False


def imposed_strengths(plates: Iterable[tuple[Steel, Length]], used: Sequence[str] = ("f_y",)) -> list[Point]:
    """An open point if a strength `used` is above what the product standard guarantees at one of these thicknesses."""
    doubtful = dict.fromkeys(
        f"« {steel.key(which)} »"
        for steel, thickness in plates
        for which in used
        if steel.peek(which) is not None and not _is_guaranteed(steel, which, thickness)
    )
    if not doubtful:
        return []
    return [
        IMPOSED.open(
            f"Pour cette nuance et cette épaisseur, la norme de produit ne garantit pas la valeur de "
            f"{' ni de '.join(doubtful)} : retirez-la, ou citez ce qui la justifie."
        )
    ]


def require_ductile(steel: Steel, f_y: Stress) -> None:
    f_u = steel.peek("f_u")
    if f_u is not None and not at_most(_LEAST_HARDENING * f_y, f_u):
        raise OutOfScope(
            f"« {steel.key('f_u')} » ne dépasse pas de 10 % la limite d'élasticité : cet acier n'a pas la "
            "ductilité que suppose l'Eurocode 3 (NF EN 1993-1-1, § 3.2.2)."
        )
