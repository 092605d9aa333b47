"""The phases of a section that its data imply though they are not given, and the secondary moment that a phase omits."""

from itertools import takewhile
from typing import Any

from notes_engine.parts.materials.prestress import MATURE, same_age
from notes_engine.quantities.kinds import Amount
from notes_engine.quantities.registry import si, u
from notes_engine.studies.prestress.cable.study import CableStudy
from notes_engine.studies.prestress.section.keys import Moments, Phase, SectionKeys

STRESSING_KEY, OPENING_KEY, LONG_TERM_KEY = "mise-en-tension", "mise-en-service", "long-terme"
_ASSUMED_LONG_TERM = "Long terme présumé"
_OPENING, _LONG_TERM = 730 * u.day, 3650 * u.day
"""The latest age of an opening to traffic, and the earliest at which typed tensions count as final."""


def stressing(keys: SectionKeys, study: CableStudy) -> Phase | None:
    """The phase given for the day on which this cable is stressed."""
    return next((p for p in keys.phases if not p.in_service and same_age(p.age, study.age)), None)


def opening(keys: SectionKeys) -> Phase | None:
    """The phase given for the opening to traffic. Typed tensions that are already the last ones belie its age."""
    service = [phase for phase in keys.phases if phase.in_service]

    def is_early(phase: Phase) -> bool:
        is_young = phase.age is not None and bool(phase.age <= _OPENING)
        if phase is service[-1] or not phase.tensions:
            return is_young
        is_tauter = any(own > last for own, last in zip(phase.tensions, service[-1].tensions, strict=True))
        return is_tauter and (is_young or not keys.studies)

    return next(filter(is_early, service), None)


def long_term(keys: SectionKeys) -> Phase | None:
    """The phase given for the end of the losses."""

    def is_final(phase: Phase) -> bool:
        if phase.age is None:
            return phase.f_cj is None
        return not keys.studies and bool(phase.age >= _LONG_TERM)

    return next((phase for phase in reversed(keys.phases) if phase.in_service and is_final(phase)), None)


def _phase(origin: str, **values: Any) -> Phase:
    """Its data are cited under the key `origin`."""
    phase = Phase.model_construct(**values)
    phase.locate(origin)
    return phase


def _days(age: Amount) -> str:
    return f"{si(age) / si(1 * u.day):g} j".replace(".", ",")


def self_weight(keys: SectionKeys) -> Moments:
    """The earliest moments given, whose self-weight stands for that of an assumed stressing."""
    moments = keys.typed_moments(keys.phases[0])
    assert moments
    return moments


def assumed_stressings(keys: SectionKeys) -> list[Phase]:
    """Needs every tension from a study, and a deck whose self-weight acts from the day it is stressed."""
    if not keys.has_only_studies or keys.hourdis or keys.is_staged or STRESSING_KEY in keys.justifications:
        return []
    phases: list[Phase] = []
    for study in sorted(keys.studies, key=lambda study: (si(study.age), si(study.f_cj))):
        if stressing(keys, study) or any(same_age(phase.age, study.age) for phase in phases):
            continue
        name = f"Mise en tension présumée à {_days(study.age)}"
        f_cj = study.f_cj if study.f_cj < keys.materiaux.f_c28 else None
        phases.append(_phase(study.key(), nom=name, situation="execution", age=study.age, f_cj=f_cj))
    return [phase for phase in phases if not lacks_secondary(keys, phase)]


def _in_service_like(model: Phase, name: str, age: Amount | None = None) -> Phase:
    values = {"moments": model.moments, "avant_hourdis": model.avant_hourdis}
    return _phase(model.key(), nom=name, situation="exploitation", age=age, **values)


def in_service(keys: SectionKeys) -> list[Phase]:
    """The given phases; without any, the one that the study's own `moments` stand for, if the data allow it."""
    if given := [phase for phase in keys.phases if phase.in_service]:
        return given
    if not keys.peek("moments") or not keys.has_only_studies or keys.hourdis or LONG_TERM_KEY in keys.justifications:
        return []
    if keys.peek("classe_pont") is None and not keys.elu_seul:
        return []
    return [_phase(keys.key(), nom=_ASSUMED_LONG_TERM, situation="exploitation")]


def assumed_opening(keys: SectionKeys) -> list[Phase]:
    """None or one: the first phase in service, on the earliest day that the data allow, when the force is greatest."""
    first = next(iter(in_service(keys)), None)
    if opening(keys) or not first or not keys.has_only_studies or OPENING_KEY in keys.justifications:
        return []
    studies = [study for study in keys.studies if first.age is None or study.age <= first.age]
    ages = [phase.age for phase in takewhile(lambda phase: not phase.in_service, keys.phases)]
    ages += [age for study in studies for age in (study.age + 1 * u.day, study.peek("age_charges"))]
    age = max([MATURE, *(age for age in ages if age is not None)])
    return [_in_service_like(first, f"Mise en service présumée à {_days(age)}", age)]


def assumed_long_term(keys: SectionKeys) -> list[Phase]:
    """None or one: the last phase in service, at the end of the losses."""
    service = in_service(keys)
    if long_term(keys) or not service or not keys.has_only_studies or LONG_TERM_KEY in keys.justifications:
        return []
    return [_in_service_like(service[-1], _ASSUMED_LONG_TERM)]


def assumed(keys: SectionKeys) -> list[Phase]:
    return assumed_stressings(keys) + assumed_opening(keys) + assumed_long_term(keys)


def is_assumed_opening(keys: SectionKeys, phase: Phase) -> bool:
    return phase.in_service and phase.age is not None and all(phase is not given for given in keys.phases)


def _with_secondary(keys: SectionKeys) -> list[Phase]:
    phases = [phase for phase in keys.phases if (moments := keys.typed_moments(phase)) and moments.precontrainte]
    general = keys.peek("moments")
    if not phases and general and general.peek("precontrainte") and keys.has_only_studies:
        return [_phase(keys.key(), nom="Long terme", situation="exploitation")]
    return phases


def secondary_reference(keys: SectionKeys, phase: Phase) -> Phase | None:
    """For a phase that gives no secondary moment: one that does, with the same cables on the same static scheme."""
    if keys.actions or (keys.is_staged and not phase.in_service):
        return None
    alike = [other for other in _with_secondary(keys) if keys.stressed(other) == keys.stressed(phase)]
    return next((other for other in reversed(alike) if other.in_service or not keys.is_staged), None)


def lacks_secondary(keys: SectionKeys, phase: Phase) -> bool:
    """The study gives a secondary moment, but none that this phase can take."""
    moments = keys.typed_moments(phase)
    if keys.actions or (moments and moments.precontrainte) or secondary_reference(keys, phase):
        return False
    return any(si(M) for given in keys.all_moments for M in given.peek("precontrainte"))
