"""The keys of the study "bpel-rotules", and the span that they point to."""

from typing import Self

import numpy as np
from pydantic import Field, model_validator

from notes_engine.errors import NoteError
from notes_engine.framework.context import Context
from notes_engine.quantities.registry import si
from notes_engine.studies.prestress.actions.study import ActionsStudy
from notes_engine.studies.prestress.cable.keys import MM
from notes_engine.studies.prestress.section.study import NamedSection, SectionStudy
from notes_engine.studies.prestress.study import PrestressStudy


class HingeKeys(PrestressStudy):
    travee: NamedSection = Field(description="Section la plus sollicitée de la travée")
    appuis: list[NamedSection] = Field(
        min_length=1, max_length=2, description="Sections sur ses appuis intermédiaires, dans l'ordre"
    )

    @property
    def actions(self) -> ActionsStudy:
        assert self.travee.actions
        return self.travee.actions

    @property
    def span(self) -> int:
        return int(np.searchsorted(self.actions.beam.supports, si(self.travee.x))) - 1

    @property
    def inner(self) -> list[int]:
        """The ranks of its supports that are not abutments."""
        return [k for k in (self.span, self.span + 1) if 0 < k < len(self.actions.travees)]

    @model_validator(mode="after")
    def _possible(self) -> Self:
        for study in (self.travee, *self.appuis):
            if (
                not study.actions
                or study.actions is not self.travee.actions
                or not study.phases[-1].in_service
                or study.phases[-1].moments
            ):
                raise NoteError(
                    "ces sections doivent tirer leurs moments de la même étude d'actions et finir en exploitation."
                )
        places = self.actions.beam.supports[self.inner]
        if len(places) != len(self.appuis) or any(
            abs(si(s.x) - x) > MM for s, x in zip(self.appuis, places, strict=True)
        ):
            raise NoteError(
                "« appuis » attend une section sur chaque appui intermédiaire qui borde la travée, dans l'ordre."
            )
        if min(abs(self.actions.beam.supports - si(self.travee.x))) < MM:
            raise NoteError("la section « travee » est sur un appui.")
        return self

    @property
    def tags(self) -> list[str]:
        """The subscripts of those supports."""
        return ["a"] if len(self.appuis) == 1 else ["a1", "a2"]

    def other_sections(self, context: Context) -> list[SectionStudy]:
        """Those of the same span, any of which may give way before `travee`."""
        start, end = self.actions.beam.supports[self.span : self.span + 2]
        return [
            study
            for study in context.studies
            if isinstance(study, SectionStudy) and study is not self.travee and study.actions is self.actions
            if start + MM < si(study.x) < end - MM and study.phases[-1].in_service
            if any(moments[0] > 0 for name, moments in self.actions.traffic_at(si(study.x)).items() if name != "Q_rp")
        ]
