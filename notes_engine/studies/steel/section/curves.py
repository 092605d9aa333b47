"""The interaction curves of a plastic section, with its cases on them."""

from collections.abc import Sequence

import numpy as np

from notes_engine.codes.en1993 import cross_sections as clauses
from notes_engine.drawings import charts
from notes_engine.mechanics import plastic_models
from notes_engine.note.blocks import Picture
from notes_engine.parts.steel.member import Member
from notes_engine.parts.steel.section import Family
from notes_engine.studies.steel.section.plastic import BiaxialPoint

SHEAR = "Interaction du moment et de l'effort tranchant, sans les autres efforts"
BIAXIAL = "Interaction des deux moments"
_STEPS = np.linspace(0, 1, 101)


def _course_sizes(member: Member) -> tuple[float, float, float, float, float]:
    """k, h, b, t_w and t_f, for the course's models."""
    b, t_w, t_f = (member.stated.sizes[name] for name in ("b", "t_w", "t_f"))
    return (
        plastic_models.web_part(member.A, b, t_f, t_w, member.W_pl("y")),
        2 * member.shape.region.extent[1],
        b,
        t_w,
        t_f,
    )


def shear(member: Member, points: Sequence[tuple[float, float]]) -> Picture:
    share = member.sheared_modulus("y", "z") / member.W_pl("y")
    limit = [(v, 1 - share * clauses.shear_reduction(v, 1.0)) for v in _STEPS]
    curves = {"Eurocode 3": [*limit, (1.0, 0.0)]}
    if member.family is Family.SYMMETRIC_I:
        curves["Modèle de von Mises"] = [(v, plastic_models.with_shear(_course_sizes(member)[0], v)) for v in _STEPS]
    labels = "Effort tranchant selon z, rapporté à sa résistance", "Moment d'axe y, rapporté\nau moment plastique"
    return charts.domain(curves, points, *labels)


def biaxial(member: Member, points: Sequence[BiaxialPoint]) -> Picture:
    worst = max(points, key=lambda point: point.m_y**point.alpha + point.m_z**point.beta)
    curves = {"Eurocode 3, cas déterminant": [(m, (1 - m**worst.alpha) ** (1 / worst.beta)) for m in _STEPS]}
    if member.family is Family.SYMMETRIC_I:
        sizes = *_course_sizes(member), member.W_pl("y"), member.W_pl("z")
        curves["Modèle plastique, sans effort normal"] = [(m, plastic_models.biaxial(m, *sizes)) for m in _STEPS]
    labels = "Moment d'axe y, rapporté à sa résistance réduite", "Moment d'axe z, rapporté\nà sa résistance réduite"
    return charts.domain(curves, [(p.m_y, p.m_z) for p in points], *labels)
