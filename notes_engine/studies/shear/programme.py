"""What the two studies of shear by beam theory check, and what they leave to others."""

from typing import NamedTuple

from notes_engine.codes import topics
from notes_engine.note.programme import Point, Topic

GREATEST_SHEAR = "Cisaillement maximal"
SHEAR_STRESS = Topic("cisaillement", "la contrainte de cisaillement")


class Principal(NamedTuple):
    topic: Topic
    title: str
    """Of its check."""
    key: str
    """Of its limit."""
    side: int
    """1 for compression, -1 for tension."""

    @property
    def tag(self) -> str:
        return "c" if self.side > 0 else "t"


PRINCIPAL = (
    Principal(
        Topic("traction-principale", "la traction principale"), "Traction principale maximale", "traction_limite", -1
    ),
    Principal(
        Topic("compression-principale", "la compression principale"),
        "Compression principale maximale",
        "compression_limite",
        1,
    ),
)


def shared_points(*, has_limit: bool) -> list[Point]:
    no_limit = "Elle est calculée, sans être comparée à une limite : donnez « tau_limite »."
    return [
        SHEAR_STRESS.checked(GREATEST_SHEAR) if has_limit else SHEAR_STRESS.open(no_limit),
        topics.SHEAR.open("L'étude donne des contraintes élastiques, et n'applique aucun règlement."),
        topics.TORSION.open("L'effort tranchant est supposé passer par le centre de cisaillement."),
    ]
