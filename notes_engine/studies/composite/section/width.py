"""Holds the effective width that the user gives to the most that the span allows: EN 1994-2 § 5.4.1.2."""

from notes_engine.codes.en1994 import global_analysis as clauses
from notes_engine.framework.sweep import Sweep
from notes_engine.note.note import Note
from notes_engine.note.programme import Point, Topic
from notes_engine.parts.composite.girder import Girder
from notes_engine.parts.composite.outline import WIDTH
from notes_engine.quantities.registry import at_most, si
from notes_engine.studies.composite.section.keys import SectionKeys

_TOPIC = Topic("largeur-participante", "la largeur participante de la dalle")
_CURE = "donnez « portee_equivalente », la distance entre les points de moment nul"


def least_equivalent_span(study: SectionKeys) -> float:
    """In metres; 0 if unknown. An inner span has 0.7 L, and a support a quarter of its two spans."""
    if study.portee_equivalente is not None:
        sags = any(study.moments(case)[0] > 0 for case in study.all_cases)
        if sags and study.portee is not None:  # Only over a support can it pass the span.
            return float(min(si(study.portee_equivalente), si(study.portee)))
        return float(si(study.portee_equivalente))
    if study.portee is None:
        return 0.0
    return float(si(study.portee)) * (0.25 if study.is_hogging else 0.7)


def points(study: SectionKeys) -> list[Point]:
    if study.portee is None and study.portee_equivalente is None:
        return []
    how = "Donnée par l'auteur de la note, elle est comparée à la plus grande que la portée permette."
    return [_TOPIC.included(how, optional=[WIDTH])]


def check(note: Note, girder: Girder, study: SectionKeys) -> None:
    """It makes a check only where it fails: a width at its bound is no working ratio."""
    context = girder.context
    if study.portee_equivalente is None and study.portee is None:
        sentence = f"La largeur de la dalle est supposée entièrement participante ; pour la contrôler, {_CURE}."
        context.assume(study, "portee_equivalente", sentence)
        return
    with note.under(WIDTH):
        if study.portee_equivalente is None:
            L_e = context.datum("L_e", study, "portee", "Portée équivalente, prise égale à la portée de la travée")
            sentence = f"La largeur participante est bornée d'après la portée entière ; pour préciser, {_CURE}."
            context.assume(study, "portee_equivalente", sentence)
        else:
            L_e = context.datum("L_e", study, "portee_equivalente", "Portée équivalente")
        bound = note.calc(clauses.greatest_width, girder.top.width, L_e)
        if not note.calc(clauses.width_is_possible, girder.slab.b_eff, bound):
            note.check(WIDTH, girder.slab.b_eff, bound, clause=clauses.WIDTH)
            return
    certain = Sweep().calc(clauses.greatest_width, si(girder.top.width), least_equivalent_span(study))
    if at_most(si(girder.slab.b_eff), certain):
        return
    if study.portee_equivalente is None:
        reason = f"Dans une poutre continue, elle peut dépasser ce que la portée permet : {_CURE}."
    else:
        reason = (
            "Sous moment positif, elle dépasse ce que « portee » permet : étudiez ces cas à part, avec leur largeur."
        )
    context.settle(_TOPIC.open(reason))
