"""What the tension of a cable rests on, and what is assumed of its keys."""

from itertools import pairwise

import numpy as np

from notes_engine.framework.context import Context
from notes_engine.note.programme import Point, Topic
from notes_engine.quantities.registry import si
from notes_engine.studies.prestress.cable.keys import MM, CableKeys

LOSSES = Topic("pertes", "les pertes de précontrainte")
CONCRETE_STRESSES = Topic("contraintes-au-cable", "les contraintes du béton au droit du câble")
ANCHORAGES = Topic("ancrages", "les zones d'ancrage")
DUCT_COVER = Topic("enrobage-conduits", "l'enrobage des conduits")
_LEAST_RADIUS = 1 / 3
"""Of that of the outline, whose strips may merge several webs and so hide part of its perimeter."""


def duct_cover(cover: float, duct: float) -> list[Point]:
    """None or one."""
    if cover >= duct - MM:
        return []
    return [DUCT_COVER.open("Il reste moins d'un diamètre de béton entre un conduit et l'intrados ou l'extrados.")]


def _understated_losses(keys: CableKeys) -> list[str]:
    """The floors are well under the usual values of any system or climate."""
    slopes = [keys.path.piece(x).slope(x) for x in np.linspace(*keys.path.ends, 41)]
    is_low = {
        "le frottement en courbe (« f »)": keys.f < 0.04 and np.ptp(slopes) > 1e-3,
        "le frottement en ligne (« phi »)": si(keys.phi) < 5e-4,
        "le recul d'ancrage (« recul »)": si(keys.recul) < MM / 2 and not keys.materiaux.peek("barres"),
        "le retrait (« retrait »)": keys.retrait < 1e-4,
    }
    doubts = []
    if low := [loss for loss in is_low if is_low[loss]]:
        doubts.append(f"Une valeur nulle ou anormalement faible est donnée pour {', '.join(low)}.")
    if si(keys.rayon_moyen) < _LEAST_RADIUS * keys.outline_radius:
        doubts.append("« rayon_moyen » est très inférieur à celui du contour, ce qui minore le retrait.")
    return doubts


def programme(keys: CableKeys) -> list[Point]:
    losses = LOSSES.included("Frottement, recul d'ancrage, raccourcissement du béton, retrait, fluage et relaxation.")
    if doubts := _understated_losses(keys):
        losses = LOSSES.open(" ".join(doubts))
    return [
        losses,
        *duct_cover(keys.cover, si(keys.gaine)),
        CONCRETE_STRESSES.open(
            "Les pertes dépendent des « points » donnés, que seule une étude « bpel-section » de ce câble recoupe."
        ),
        ANCHORAGES.open("Ajoutez une étude « bpel-about » de ce câble."),
    ]


def account(keys: CableKeys, context: Context) -> None:
    if not keys.materiaux.relaxation:
        steel = {"TBR": "à très basse relaxation (TBR)", "RN": "à relaxation normale (RN)"}
        sentence = f"D'après « rho_1000 », les aciers sont {steel[keys.materiaux.relaxation_class]}."
        context.assume(keys.materiaux, "relaxation", sentence)
    if not any(si(point.charges) for point in keys.stations):
        context.unused(keys, "age_charges", "Aucun point ne donne de « charges ».")
    elif keys.age_charges is None:
        sentence = "Les « charges » des points agissent à partir de 28 jours, et jamais le jour de la mise en tension."
        context.assume(keys, "age_charges", sentence)
    if any(isinstance(other, CableKeys) and other.peek("points_de") is keys for other in context.studies):
        return
    start, end = si(keys.trace[0].x[0]), si(keys.trace[-1].x[1])
    for before, after in pairwise(keys.points):
        if si(after.x) <= start + MM:
            context.unused(before, "x", "Ce point précède le tracé donné.")
        if si(before.x) >= end - MM:
            context.unused(after, "x", "Ce point est au-delà du tracé donné.")
