"""A case of the study "section-mixte", as the checks of a composite section take it."""

from functools import cache, partial

from notes_engine.errors import OutOfScope
from notes_engine.framework import arithmetic
from notes_engine.framework.forces import Action
from notes_engine.parts.composite.elastic import Creep
from notes_engine.parts.composite.girder import Girder
from notes_engine.parts.composite.stresses import Loading, Phases
from notes_engine.quantities.kinds import Moment, Stress
from notes_engine.quantities.registry import si
from notes_engine.studies.composite.section.keys import SectionCase, SectionKeys


def _moment(study: SectionKeys, girder: Girder, case: SectionCase, key: str, description: str) -> Moment:
    action = Action(key, "M_Ed" if key == "M" else key, description, study.M_positif == "tend le haut")
    moment = action.state(girder.context, case)
    assert moment is not None, key
    return moment


def steel_moment(study: SectionKeys, girder: Girder, case: SectionCase) -> Moment:
    return _moment(study, girder, case, "M_a", "Moment repris par la charpente seule")


def _phases(study: SectionKeys, girder: Girder, case: SectionCase, M: Moment) -> Phases:
    calc = girder.sheet.calc
    if case.M_a is None:
        raise OutOfScope(
            "Les contraintes élastiques dépendent du phasage : donnez « M_a », le moment repris par la "
            "charpente seule (nul si la poutre est étayée)."
        )
    M_a = steel_moment(study, girder, case)
    M_c = calc(arithmetic.remainder.named("M_c", "Moment repris par la section mixte"), M, [M_a])
    if si(M_c) > 0 and (case.M_L is None or (case.has("M_L") and study.fluage is None)):
        raise OutOfScope(
            "Les contraintes élastiques dépendent du fluage : donnez « M_L », le moment des charges permanentes "
            "sur la section mixte, et le coefficient « fluage » de l'étude."
        )

    def parts() -> list[tuple[Creep | None, Moment]]:
        if not case.has("M_L") or study.fluage is None:
            return [(None, M_c)]
        M_L = _moment(study, girder, case, "M_L", "Moment des charges permanentes sur la section mixte")
        M_0 = calc(arithmetic.remainder.named("M_0", "Moment des charges de courte durée"), M_c, [M_L])
        return [(Creep("L", "charges permanentes", 1.1, study.fluage, study.key("fluage")), M_L), (None, M_0)]

    return Phases(M_a, M_c, parts, is_also_short_term=True)


def _web_stresses(girder: Girder, case: SectionCase) -> tuple[Stress, Stress]:
    given = case.contraintes_ame
    assert given
    bottom = girder.context.datum("sigma_d_inf", given, "bas", "Contrainte donnée en bas de l'âme")
    return bottom, girder.context.datum("sigma_d_sup", given, "haut", "Contrainte donnée en haut de l'âme")


def loading(study: SectionKeys, girder: Girder, case: SectionCase, spans_are_unequal: bool = False) -> Loading:
    M_Ed = _moment(study, girder, case, "M", "Moment de calcul")
    V_Ed = None if case.V is None else girder.context.datum("V_Ed", case, "V", "Effort tranchant de calcul")
    return Loading(
        M_Ed,
        None if V_Ed is None else lambda: V_Ed,
        partial(_phases, study, girder, case, M_Ed),
        cache(partial(_web_stresses, girder, case)) if case.peek("contraintes_ame") else None,
        spans_are_unequal,
    )
