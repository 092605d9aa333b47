"""What a composite section needs justified, from the cases that it is given."""

from collections.abc import Sequence

from notes_engine.checks.composite import programme as shared
from notes_engine.codes import topics
from notes_engine.note.programme import Point, Topic
from notes_engine.quantities.registry import at_most, si
from notes_engine.studies.composite.section import width
from notes_engine.studies.composite.section.keys import SectionCase, SectionKeys

SERVICE_SHEAR = Topic("cisaillement-els", "le cisaillement de l'âme en service")
UNEQUAL_SPANS = Topic("travees-inegales", "la limitation du moment positif à 0,9 fois le moment plastique")
ULTIMATE_CASES = Topic("cas-elu", "l'état limite ultime sous les efforts extrêmes")
SERVICE_CASES = Topic("cas-els", "les contraintes en service sous les efforts extrêmes")
_SAGGING, _HOGGING = "un moment positif", "un moment négatif"


def _extremes(study: SectionKeys, cases: Sequence[SectionCase]) -> dict[str, float]:
    """A force that no case gives is left out: another point is then open for it."""
    moments = [study.moments(case)[0] for case in cases]
    extremes = {_SAGGING: max(0, *moments), _HOGGING: -min(0, *moments)}
    if shears := [abs(si(case.peek("V"))) for case in cases if case.peek("V") is not None]:
        extremes["un effort tranchant"] = max(shears)
    if on_steel := [M - M_c for M, M_c in (study.moments(case) for case in cases if case.peek("M_a") is not None)]:
        extremes[f"{_SAGGING} sur la charpente seule"] = max(0, *on_steel)
        extremes[f"{_HOGGING} sur la charpente seule"] = -min(0, *on_steel)
    return extremes


def _unreached(study: SectionKeys, lesser: Sequence[SectionCase], greater: Sequence[SectionCase]) -> str:
    """The forces that are greater under the lesser combination, which shows that a case of the other is missing."""
    if not lesser:
        return ""
    bounds = _extremes(study, greater)
    sizes = _extremes(study, lesser).items()
    return " et ".join(name for name, size in sizes if name in bounds and not at_most(size, bounds[name]))


def _missing_ultimate_cases(study: SectionKeys) -> list[Point]:
    if forces := _unreached(study, [*study.els, *study.els_frequent], study.elu):
        return [ULTIMATE_CASES.open(f"Un cas de service a {forces} qu'aucun cas « elu » n'atteint.")]
    return []


def _missing_service_cases(study: SectionKeys) -> list[Point]:
    reasons = []
    if forces := _unreached(study, study.els_frequent, study.els):
        reasons.append(f"Un cas « els_frequent » a {forces} qu'aucun cas « els » n'atteint.")
    if study.elu:
        ultimate, service = _extremes(study, study.elu), _extremes(study, study.els)
        reasons += [
            f"Un cas « elu » a {sign}, mais aucun cas « els » n'en a."
            for sign in (_SAGGING, _HOGGING)
            if ultimate[sign] and not service[sign]
        ]
    return [SERVICE_CASES.open(" ".join(reasons))] if reasons else []


def _ultimate(study: SectionKeys) -> list[Point]:
    if not study.elu:
        subjects = topics.BENDING, topics.SHEAR, topics.FLANGE_INDUCED_BUCKLING
        return [topic.open("Donnez des cas « elu ».") for topic in subjects]
    shear = shared.SHEAR_CHECKED
    if study.elu[0].peek("V") is None:
        shear = topics.SHEAR.open("Il peut aussi réduire le moment résistant : donnez « V » dans les cas « elu ».")
    points = [shared.BENDING_CHECKED, shear, shared.FLANGE_INDUCED_CHECKED, *_missing_ultimate_cases(study)]
    if any(case.has("M_a") for case in study.elu):
        points.append(shared.BARE_CHECKED)
    return points


def _service(study: SectionKeys) -> list[Point]:
    if not study.els:
        return [topics.SERVICE_STRESSES.open("Donnez des cas « els ».")]
    points = [shared.SERVICE_CHECKED, *_missing_service_cases(study)]
    if study.els[0].peek("V") is None:
        points.append(SERVICE_SHEAR.open("Donnez « V » dans les cas « els »."))
    return points


def _breathing(study: SectionKeys) -> Point:
    if study.portee is None and not (study.els_frequent or study.meets_simple_breathing):
        return shared.WEB_BREATHING.open("Donnez « portee », ou des cas « els_frequent ».")
    return shared.BREATHING_CHECKED


def _construction(study: SectionKeys) -> Point:
    if any(case.peek("M_a") is None for case in study.elu) or not study.elu:
        return topics.CONSTRUCTION.open(
            "La charpente seule n'est vérifiée en flexion que dans les cas « elu » qui donnent « M_a »."
        )
    return topics.CONSTRUCTION.open(
        "Restent les étapes intermédiaires, l'effort tranchant de la charpente seule et sa mise en place."
    )


def _is_propped(study: SectionKeys) -> bool:
    """Every case says that the steel alone takes nothing."""
    return all(case.peek("M_a") is not None and not si(case.peek("M_a")) for case in study.all_cases)


def programme(study: SectionKeys) -> list[Point]:
    section, is_hogging = study.section, study.is_hogging
    return [
        *width.points(study),
        *_ultimate(study),
        *_service(study),
        _breathing(study),
        shared.lateral_buckling(is_hogging=is_hogging, is_unpropped=not _is_propped(study)),
        _construction(study),
        shared.shear_lag([(section, width.least_equivalent_span(study))]),
        *shared.details([section], is_hogging=is_hogging),
    ]
