"""The steel that an end block needs, in a table and a figure."""

from notes_engine.drawings import anchorage as drawings
from notes_engine.note.note import Note
from notes_engine.note.tables import Column
from notes_engine.quantities.kinds import Area
from notes_engine.quantities.numbers import significant
from notes_engine.quantities.registry import si, u
from notes_engine.studies.prestress.anchorage.keys import AnchorageKeys
from notes_engine.studies.prestress.anchorage.prisms import LocalSteel

STITCHED_SHARE = 2 / 3
"""Of the length of regularisation."""


def _zones(steel: LocalSteel) -> list[drawings.Zone]:
    return [
        drawings.Zone("Surface", si(steel.surface), 0),
        drawings.Zone("Éclatement", si(steel.bursting), steel.depth),
    ]


def _position(zone: drawings.Zone) -> str:
    return f"Sur {significant(zone.reach, 3).text}\u00a0m depuis l'about" if zone.reach else "Contre l'about"


def summarise(
    note: Note, keys: AnchorageKeys, vertical: LocalSteel, horizontal: LocalSteel, extra: Area, in_slab: Area | None
) -> None:
    """`extra` is what the stitching adds to the vertical steel."""
    height, width = keys.section.height, si(keys.epaisseur)
    upright = [*_zones(vertical), drawings.Zone("Complément de couture", si(extra), STITCHED_SHARE * height)]
    level = _zones(horizontal)
    rows = [*(("Verticaux", zone) for zone in upright), *(("Horizontaux", zone) for zone in level)]
    if in_slab is not None:
        rows.append(("Hourdis", drawings.Zone("Couture", si(in_slab), STITCHED_SHARE * keys.deck_width)))
    columns = [
        Column("Aciers", [direction for direction, _ in rows]),
        Column("Rôle", [zone.role for _, zone in rows]),
        Column("Position", [_position(zone) for _, zone in rows]),
        Column("", [1e4 * zone.area for _, zone in rows], "A", unit=u.cm**2, decimals=3),
    ]
    note.table("Aciers de diffusion d'une nervure", columns)
    note.drawing(
        "Zones des aciers d'une nervure (cotes en mm ; le nombre des barres est symbolique)",
        lambda: drawings.steel(width, height, upright, level),
    )
