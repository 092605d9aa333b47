"""What a prestressed deck needs of its actions, and the abscissae where it must be checked."""

from collections.abc import Iterable, Iterator
from itertools import pairwise

import numpy as np

from notes_engine.codes import topics
from notes_engine.errors import NoteError
from notes_engine.framework.context import Context
from notes_engine.framework.model import Model
from notes_engine.note.programme import Point, Topic
from notes_engine.quantities.registry import si
from notes_engine.studies.prestress.actions import uplift
from notes_engine.studies.prestress.actions.keys import Deck
from notes_engine.studies.prestress.cable.keys import MM
from notes_engine.studies.prestress.cable.study import CableStudy

SECTIONS = Topic("abscisses", "les sections aux abscisses du trafic")
CRITICAL_SECTIONS = Topic("sections-critiques", "les sections sur pile et en travée")
SECONDARY = Topic("hyperstatique", "les moments hyperstatiques de précontrainte")
KNOWN_UPLIFT = Topic("soulevement-partiel", "le soulèvement sous les actions connues")

_NEAR_THE_PEAK = 0.15
"""Of the span."""
_LESSER_SIDE = 0.2
"""Below this share of the other extreme, a moment of traffic may be left out."""


def _listed(xs: Iterable[float]) -> str:
    return " ; ".join(f"{round(x, 3):g}".replace(".", ",") for x in xs) + " m"


def _require_symmetry(deck: Deck, context: Context) -> None:
    def resultant(x: float) -> list[float]:
        cables = [cable for cable in deck.cables if cable.covers(x)]
        forces = [cable.nombre * si(cable.aire) * cable.tension(context, x) for cable in cables]
        return [sum(forces), sum(P * c.level(x) for P, c in zip(forces, cables, strict=True)) / deck.section.height]

    length = float(deck.beam.supports[-1])
    for x in np.linspace(0.013, 0.487, 12) * length:  # Clear of the round abscissae where cables end.
        left, right = resultant(x), resultant(length - x)
        if not np.allclose(left, right, rtol=0, atol=0.02 * left[0]):
            raise NoteError(
                f"« symetrique » contredit les « cables » de l'étude « {deck.titre} » : leur force ou leur tracé "
                f"diffère entre les abscisses {_listed([x, length - x])}."
            )


def section_studies(deck: Deck, context: Context) -> list[Model]:
    """Those that take their moments from the deck. They refer to this study, so their class cannot be imported here."""
    studies = [study for study in context.studies if {"actions", "x", "phases"} <= type(study).model_fields.keys()]
    return [study for study in studies if study.peek("actions") is deck]


def _sections(deck: Deck, context: Context) -> Point:
    checked = [
        image
        for study in section_studies(deck, context)
        if any(phase.in_service for phase in study.peek("phases"))
        for image in deck.mirrored(si(study.peek("x")))
    ]
    ends = deck.beam.supports[[0, -1]]
    if left := [x for x in deck.abscissae if all(abs(x - other) > MM for other in (*checked, *ends))]:
        return SECTIONS.open(f"Aucune étude « bpel-section » ne vérifie en exploitation x = {_listed(left)}.")
    return SECTIONS.included("Chacune a son étude de section.")


def _critical_sections(deck: Deck) -> Point:
    beam, xs = deck.beam, [image for x in deck.abscissae for image in deck.mirrored(x)]
    sagging = (beam.distributed(1.0) + beam.patterned(1.0).M_max).M[:, 0]
    missing = [pier for pier in beam.supports[1:-1] if all(abs(x - pier) > MM for x in xs)]
    for start, end in pairwise(beam.supports):
        within = (start + MM < beam.nodes[:-1]) & (beam.nodes[:-1] < end - MM)
        peak = beam.nodes[:-1][within][sagging[within].argmax()]
        if not any(start + MM < x < end - MM and abs(x - peak) <= _NEAR_THE_PEAK * (end - start) for x in xs):
            missing.append(peak)
    if not missing:
        return CRITICAL_SECTIONS.included("Le trafic est donné sur chaque pile et près du maximum de chaque travée.")
    spans = [si(span) for span in deck.travees]
    hint = ""
    if spans == spans[::-1] and deck.is_continuous and not deck.symetrique:
        hint = ", ou déclarez symetrique = true"
    return CRITICAL_SECTIONS.open(
        f"Donnez « trafic » sur chaque pile et dans chaque travée : vers x = {_listed(sorted(missing))}{hint}."
    )


def _uplift(deck: Deck) -> Iterator[Point]:
    unknown = [x for k, x in enumerate(deck.beam.supports) if None in uplift.traffic_bounds(deck, k).values()]
    if not unknown:
        yield topics.UPLIFT.checked(uplift.TITLE)
        return
    yield KNOWN_UPLIFT.checked(uplift.TITLE)
    yield topics.UPLIFT.open(
        f"La réaction du trafic est inconnue en x = {_listed(unknown)} : donnez ses moments sur chaque pile, "
        "et son moment négatif dans chaque travée de rive."
    )


def _secondary(deck: Deck, context: Context) -> Point:
    if not deck.cables:
        return SECONDARY.open("Donnez dans « cables » les études des câbles.")
    others = [
        f"« {study.titre} »"
        for study in context.studies
        if isinstance(study, CableStudy) and study.section is deck.section and all(study is not c for c in deck.cables)
    ]
    if others:
        return SECONDARY.open(f"Des câbles de même section ne sont pas dans « cables » : {', '.join(others)}.")
    return SECONDARY.included("Ils sont calculés à partir des câbles.")


def _is_doubtful(deck: Deck, x: float) -> bool:
    """Whether a load has the wrong sign at x, or the road traffic lacks one that its influence line gives it."""
    given, unit = deck.traffic_at(x), deck.unit_envelope[x]
    if any(deck.sign_agreement(name, x) < 0 for name in given):
        return True
    least = _LESSER_SIDE * max(map(abs, unit))
    return any(side * own > least and side * M <= 0 for side, own, M in zip((1, -1), unit, given["Q_r"], strict=True))


def _traffic(deck: Deck) -> Point:
    if not any(row.nom == "Q_r" and (row.has("M_max") or row.has("M_min")) for row in deck.trafic):
        return topics.TRAFFIC.open("« trafic » n'a pas de charge de chaussée : donnez des lignes Q_r.")
    if doubtful := [x for x in deck.abscissae if _is_doubtful(deck, x)]:
        return topics.TRAFFIC.open(
            f"En x = {_listed(doubtful)}, un moment extrême de « trafic » est nul, ou n'a pas le signe de sa ligne "
            "d'influence."
        )
    return topics.TRAFFIC.included("Ses moments sont des données.")


def _loads(deck: Deck) -> Iterator[Point]:
    yield _traffic(deck)
    finishes = [*deck.superstructures, deck.revetement, deck.rechargement, deck.equipements]
    if any(q is not None and si(q) for q in finishes):
        yield topics.FINISHES.included("Il entre dans toutes les combinaisons d'exploitation.")
    else:
        yield topics.FINISHES.open("Il est nul : complétez « superstructures » ou « revetement ».")


def _restraints(deck: Deck, context: Context) -> Iterator[Point]:
    """What only a continuous deck has."""
    if si(deck.gradient):
        yield topics.THERMAL_GRADIENT.included("Il entre dans les combinaisons de service.")
    else:
        yield topics.THERMAL_GRADIENT.open("« gradient » est nul, alors que le tablier est continu.")
    yield _secondary(deck, context)
    yield topics.SETTLEMENT.open("Les appuis sont supposés fixes en altitude.")
    yield from _uplift(deck)


def programme(deck: Deck, context: Context) -> list[Point]:
    if deck.symetrique:
        _require_symmetry(deck, context)
    points = [_sections(deck, context), _critical_sections(deck), *_loads(deck)]
    return [*points, *_restraints(deck, context)] if deck.is_continuous else points
