"""Holds each study to the programme that it declared, once the whole note is computed."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from notes_engine.errors import StudyFault, suggestion
from notes_engine.framework.study import Chapter, Study
from notes_engine.note.blocks import Verdict
from notes_engine.note.programme import Point, Remark, Status


def _with_checks(point: Point, chapter: Chapter) -> Point:
    checks = chapter.checks
    if point.status is not Status.CHECKED:
        return point
    missing = [title for title in point.required if not any(check.title.startswith(title) for check in checks)]
    if not chapter.is_whole or (missing and any(check.verdict is Verdict.OUT_OF_SCOPE for check in checks)):
        point = replace(point, status=Status.OPEN, reason="L'étude sort du domaine de sa méthode avant de conclure.")
    elif missing:
        raise StudyFault(f"la vérification « {missing[0]} », au programme de cette étude, n'a pas été faite.")
    titles = point.required + point.optional
    return replace(point, checks=tuple(check.id for check in checks if check.title.startswith(titles)))


def _closed(point: Point, study: Study, others: Sequence[Chapter], references: Mapping[str, str]) -> Point:
    if point.status is not Status.OPEN:
        return point
    if covering := [f"« {other.title} »" for other in others if other.study.justifies(study, point.key)]:
        word = "Études" if len(covering) > 1 else "Étude"
        return replace(point, status=Status.ELSEWHERE, reason=f"{word} {', '.join(covering)} de cette note.")
    if point.key in references:
        return replace(point, status=Status.ELSEWHERE, reason=_cited(references[point.key]))
    return point


def _cited(reference: str) -> str:
    return f"Selon l'auteur de la note : {reference.rstrip('. ')}."


def concluded(chapter: Chapter, chapters: Sequence[Chapter], references: Mapping[str, str]) -> list[Point]:
    """`references` are the justifications that the user gives for the whole note."""
    study, others = chapter.study, [other for other in chapters if other.is_whole and other is not chapter]
    points = [_with_checks(point, chapter) for point in chapter.points]
    points = [_closed(point, study, others, {**references, **study.justifications}) for point in points]
    return [replace(point, study=chapter.title) for point in points]


def idle_references(path: str, references: Mapping[str, str], points: Sequence[Point], owner: str) -> Iterator[Remark]:
    """The justifications that close none of these points."""
    for key, reference in references.items():
        same = [point for point in points if point.key == key]
        if any(point.reason == _cited(reference) for point in same):
            continue
        reason = "Ce point n'est pas ouvert."
        if not same:
            advice = suggestion(key, [point.key for point in points if point.status is Status.OPEN])
            reason = f"Aucun point du programme ne porte ce nom. {advice}".rstrip()
        yield Remark(f"{path}.{key}", reason, owner)
