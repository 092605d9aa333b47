"""The phases that a prestressed section goes through, and whether those given can stand for them."""

from collections.abc import Sequence

from notes_engine.note.programme import Point, Topic
from notes_engine.parts.materials.prestress import same_age
from notes_engine.quantities.registry import si
from notes_engine.studies.prestress.section import phases
from notes_engine.studies.prestress.section.keys import Phase, SectionKeys

STRESSING = Topic(phases.STRESSING_KEY, "la phase de mise en tension")
OPENING = Topic(phases.OPENING_KEY, "la phase de mise en service")
LONG_TERM = Topic(phases.LONG_TERM_KEY, "l'exploitation à long terme")
SLAB_CASTING = Topic("coulage-hourdis", "la phase de coulage du hourdis")
SLAB_SHRINKAGE = Topic("retrait-hourdis", "le retrait et le fluage différentiels du hourdis")

_LEAST_LOSSES = 0.08
"""Of the jacking stress, by the end of the losses."""
_LEAST_DEFERRED = 0.05
"""Relaxation, shrinkage and creep take more than this share of the initial tension."""
_NO_DEFERRED_LOSS = (
    "Les « tensions » baissent de moins de 5 % entre l'exécution et le long terme : "
    "donnez les tensions initiales à la mise en tension, et les tensions finales à long terme."
)


def named(some: Sequence[Phase]) -> str:
    return ("Phases " if len(some) > 1 else "Phase ") + ", ".join(f"« {phase.nom} »" for phase in some)


def phase_points(keys: SectionKeys) -> list[Point]:
    return [_stressing(keys), *_slab(keys), _opening(keys), _long_term(keys)]


def _lacks_deferred_losses(keys: SectionKeys) -> bool:
    """Then either the typed tensions of the stressing are not the initial ones, or the last are not the final ones."""
    if not (final := phases.long_term(keys)):
        return False
    by_layer = zip(*(phase.tensions for phase in keys.phases if not phase.in_service), strict=True)
    initial = [max(map(si, tensions)) for tensions in by_layer]
    return any(
        first and si(last) > (1 - _LEAST_DEFERRED) * first for first, last in zip(initial, final.tensions, strict=False)
    )


def _comes_later(keys: SectionKeys, phase: Phase) -> bool:
    """Whether the first phase shows that the cables were stressed before it."""
    if phase is not keys.phases[0]:
        return False
    if phase.peek("injectes"):
        return True
    moments = keys.typed_moments(phase)
    has_finishes = any(map(si, moments.peek("superstructures"))) if moments else phase.peek("superstructures")
    loads_later = any(si(point.charges) for study in keys.studies for point in study.stations)
    return bool(has_finishes) and (loads_later or not keys.has_only_studies)


def _stressing(keys: SectionKeys) -> Point:
    assumed, found = phases.assumed_stressings(keys), dict[str, Phase]()
    for rank, layer in enumerate(keys.layers):
        if study := layer.cable.etude:
            phase = phases.stressing(keys, study) or next((p for p in assumed if same_age(p.age, study.age)), None)
        elif not (phase := next((p for p in keys.phases if rank in keys.stressed(p)), None)):
            continue
        if phase is None or phase.in_service:
            return STRESSING.open("Ajoutez une phase d'exécution au jour où chaque famille de câbles est tendue.")
        if _comes_later(keys, phase):
            reason = "les conduits y sont déjà injectés, ou les superstructures en place. Ajoutez une phase avant elle."
            return STRESSING.open(f"{named([phase])} : {reason}")
        found[phase.nom] = phase
    if _lacks_deferred_losses(keys):
        return STRESSING.open(_NO_DEFERRED_LOSS)
    return STRESSING.included(f"{named(list(found.values()))}.")


def _slab(keys: SectionKeys) -> list[Point]:
    """The beam alone carries what the last phase before the slab says, so that phase must hold the wet slab."""
    early = [keys.typed_moments(phase) for phase in keys.phases if phase.avant_hourdis]
    later = [keys.typed_moments(phase) for phase in keys.phases if not phase.avant_hourdis]
    if not (early and later and early[-1] and later[0]):
        return []
    carried = abs(si(early[-1].g) + max(map(si, early[-1].Q_ec), default=0, key=abs))
    if abs(si(later[0].g)) > 1.02 * carried:
        casting = SLAB_CASTING.open(
            "Le poids propre croît après le coulage : ce surplus est mis sur la section complète, comme si la poutre "
            "était étayée. Sinon, ajoutez une phase « avant_hourdis » qui porte le béton frais."
        )
    else:
        casting = SLAB_CASTING.included("La poutre seule porte tout le poids propre.")
    return [casting, SLAB_SHRINKAGE.open()]


def _opening(keys: SectionKeys) -> Point:
    if phase := phases.opening(keys) or next(iter(phases.assumed_opening(keys)), None):
        return OPENING.included(f"{named([phase])}.")
    return OPENING.open(
        "Ajoutez une phase d'exploitation à l'âge de l'ouverture, quand la précontrainte est plus forte."
    )


def _long_term(keys: SectionKeys) -> Point:
    phase = phases.long_term(keys) or next(iter(phases.assumed_long_term(keys)), None)
    if phase is None:
        return LONG_TERM.open("Ajoutez une phase d'exploitation sans « age », toutes pertes faites.")
    if any(si(tension) > (1 - _LEAST_LOSSES) * keys.materiaux.jacking for tension in phase.tensions):
        return LONG_TERM.open(
            f"{named([phase])} : ses « tensions » ont perdu moins de 8 %, trop peu pour être finales."
        )
    if _lacks_deferred_losses(keys):
        return LONG_TERM.open(_NO_DEFERRED_LOSS)
    return LONG_TERM.included(f"{named([phase])}.")
