"""The interaction curves of a plastic section, with its cases on them."""

from collections.abc import Iterator, Sequence

import numpy as np

from notes_engine.codes.en1993 import cross_sections as clauses
from notes_engine.drawings import charts
from notes_engine.framework.cases import EACH_CASE
from notes_engine.mechanics import plastic_models
from notes_engine.note.blocks import Picture
from notes_engine.note.note import Note
from notes_engine.parts.steel.member import Member
from notes_engine.parts.steel.section import Family
from notes_engine.studies.steel.section.keys import SteelCase
from notes_engine.studies.steel.section.loaded import CrossSection, classify
from notes_engine.studies.steel.section.plastic import BiaxialPoint, biaxial_point

HEADING = "Courbes d'interaction"
"""For a single case. With several, the figure follows the table of their ratios."""
_STEPS = np.linspace(0, 1, 101)


def _course_sizes(member: Member) -> tuple[float, float, float, float, float]:
    """k, h, b, t_w and t_f, for the course's models."""
    b, t_w, t_f = (member.dimensions.sizes[name] for name in ("b", "t_w", "t_f"))
    return (
        plastic_models.web_part(member.A, b, t_f, t_w, member.properties.W_pl("y")),
        2 * member.shape.region.extent[1],
        b,
        t_w,
        t_f,
    )


def _shear_domain(member: Member, points: Sequence[tuple[float, float]]) -> charts.Domain:
    share = member.properties.sheared_modulus("y", "z") / member.properties.W_pl("y")
    limit = [(v, 1 - share * clauses.shear_reduction(v, 1.0)) for v in _STEPS]
    curves = {"Eurocode 3": [*limit, (1.0, 0.0)]}
    if member.family is Family.SYMMETRIC_I:
        curves["Modèle de von Mises"] = [(v, plastic_models.with_shear(_course_sizes(member)[0], v)) for v in _STEPS]
    labels = "Effort tranchant selon z, rapporté à sa résistance", "Moment d'axe y, rapporté\nau moment plastique"
    return charts.Domain(curves, points, *labels)


def _biaxial_domain(member: Member, points: Sequence[BiaxialPoint]) -> charts.Domain:
    worst = max(points, key=lambda point: point.m_y**point.alpha + point.m_z**point.beta)
    curves = {"Eurocode 3, cas déterminant": [(m, (1 - m**worst.alpha) ** (1 / worst.beta)) for m in _STEPS]}
    if member.family is Family.SYMMETRIC_I:
        sizes = *_course_sizes(member), member.properties.W_pl("y"), member.properties.W_pl("z")
        curves["Modèle plastique, sans effort normal"] = [(m, plastic_models.biaxial(m, *sizes)) for m in _STEPS]
    labels = "Moment d'axe y, rapporté à sa résistance réduite", "Moment d'axe z, rapporté\nà sa résistance réduite"
    return charts.Domain(curves, [(p.m_y, p.m_z) for p in points], *labels)


def _shear_points(silent: CrossSection, cases: Sequence[SteelCase]) -> Iterator[tuple[float, float]]:
    member = silent.member
    for loads in map(silent.loads, cases):
        if "y" in loads.M and "z" in loads.V and (loaded := classify(silent, loads)).is_plastic:
            yield abs(loads.V["z"] / loaded.V_Rd("z")), abs(loads.M["y"] / member.M_Rd("y", is_plastic=True))


def _biaxial_points(silent: CrossSection, cases: Sequence[SteelCase]) -> Iterator[BiaxialPoint]:
    for loads in map(silent.loads, cases):
        if len(loads.M) == 2 and (point := biaxial_point(classify(silent, loads))):
            yield point


def _picture(silent: CrossSection, cases: Sequence[SteelCase]) -> Picture:
    domains = []
    if sheared := list(_shear_points(silent, cases)):
        domains.append(_shear_domain(silent.member, sheared))
    if biaxial := list(_biaxial_points(silent, cases)):
        domains.append(_biaxial_domain(silent.member, biaxial))
    return charts.side_by_side(domains)


def draw(note: Note, silent: CrossSection, cases: Sequence[SteelCase]) -> None:
    """All the cases are run again only if an output draws the figure."""
    if silent.member.family is Family.ANGLE:
        return
    subjects = []
    if any(_shear_points(silent, cases)):
        subjects.append("du moment et de l'effort tranchant, sans les autres efforts")
    if any(_biaxial_points(silent, cases)):
        subjects.append("des deux moments")
    if subjects:
        with note.under(EACH_CASE if len(cases) > 1 else HEADING):
            note.drawing(f"Interaction {' ; interaction '.join(subjects)}", lambda: _picture(silent, cases))
