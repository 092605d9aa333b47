"""Which flange of the outline each junction belongs to. The keys do not say: its sizes and the moments do."""

from collections.abc import Sequence
from typing import NamedTuple

from notes_engine.mechanics.strips import Flange
from notes_engine.quantities.registry import si
from notes_engine.studies.concrete.shear.forces import Forces
from notes_engine.studies.concrete.shear.keys import Junction
from notes_engine.studies.concrete.shear.web import Web

_MARGIN = 1.1
"""An outline is often simpler than the structure, and a first moment is rounded."""


class Placed(NamedTuple):
    junction: Junction
    sides: list[int]
    """Those of the flanges that it may cut."""
    is_presumed: bool
    """Only its being declared compressed tells its flange."""


def _fits(junction: Junction, flange: Flange) -> bool:
    return not is_too_thick(junction, [flange]) and si(junction.moment_statique) <= _MARGIN * flange.first_moment


def is_too_thick(junction: Junction, flanges: Sequence[Flange]) -> bool:
    return all(si(junction.epaisseur) > _MARGIN * flange.depth for flange in flanges)


def is_understated(junctions: Sequence[Junction], flange: Flange, webs: int) -> bool:
    """The outstands hang on two faces of each web at most, so one cut takes at least that share of them."""
    return all(_MARGIN * si(junction.moment_statique) < flange.outstands / (2 * webs) for junction in junctions)


def place(web: Web) -> list[Placed]:
    """`web` is on a silent sheet."""
    if not (web.keys.elu and web.keys.jonctions):
        return []
    flanges = web.profile.flanges
    cases = [Forces(web, station) for station in web.keys.elu if station.M is not None]
    compressed = [side for side in flanges if all(case.face_stress(side) >= 0 for case in cases)]
    found = []
    for junction in web.keys.jonctions:
        sides = [side for side, flange in flanges.items() if _fits(junction, flange)] or list(flanges)
        as_declared = sides if junction.tendue else [side for side in sides if side in compressed] or sides
        found.append(Placed(junction, as_declared, len(as_declared) < len(sides)))
    return found


def is_stretched_after_all(placed: Placed, forces: Forces) -> bool:
    """A junction is declared once, and the moment may change sign along the beam."""
    if placed.junction.tendue or forces.station.M is None:
        return False
    return any(forces.face_stress(side) < 0 for side in placed.sides)
