"""Load cases for a study of another package: one call, on quantities throughout."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Generic

from notes_engine.errors import FormulaError, OutOfScope
from notes_engine.framework import cases, forces
from notes_engine.framework.cases import AnyCase, Checker, Selection
from notes_engine.framework.context import Context
from notes_engine.framework.extension.sweep import SweepWithUnits
from notes_engine.framework.study import Study
from notes_engine.note.note import Note
from notes_engine.note.programme import Topic

_FORCES = "Sollicitations"
_SIGNS = Topic("signes-tableau", "les signes des efforts du tableau")
_SIGNS_KEPT = (
    "Ils sont pris tels quels : contrôlez qu'ils suivent les conventions de l'étude, et non celles du logiciel."
)
_METHOD = "Domaine d'application de la méthode"
_UNCHECKED = "Cas sans vérification"
_WHY_UNCHECKED = "L'étude ne fait aucune vérification pour ce cas : justifiez-le ailleurs, et retirez-le de la liste."

Verify = Callable[[Context, AnyCase, Checker], None]


@dataclass(frozen=True)
class _Runs(Generic[AnyCase]):
    """The three ways in which a study's `verify` is run."""

    note: Note
    context: Context
    sweep: SweepWithUnits
    given: frozenset[int]
    """The identities of the user's cases."""
    verify: Verify[AnyCase]

    def run(self, where: Context, case: AnyCase, selection: Selection) -> None:
        checker = Checker(where.sheet, selection, is_absolute=False)
        if id(case) not in self.given:
            self._scaled(where, case, checker)
            return
        try:
            if where.is_silent:
                self._silent(where, case, checker)
            else:
                self._told(case, checker)
        except (FormulaError, OutOfScope) as refusal:
            raise type(refusal)(f"Cas « {case.nom} » : {refusal.message}", refusal.place) from refusal

    def _silent(self, silent: Context, case: AnyCase, checker: Checker) -> None:
        """What a case leaves open stays so, even if it governs no check."""
        silent.points, self.sweep.left_open = self.context.points, []
        self.verify(silent, case, checker)
        self.note.not_checked(*self.sweep.left_open)
        if not self.sweep.outcomes:
            self.sweep.out_of_scope(_UNCHECKED, _WHY_UNCHECKED)

    def _scaled(self, silent: Context, case: AnyCase, checker: Checker) -> None:
        """It only looks for a load factor: it settles no point, and its forces may be beyond the method."""
        silent.points = {}
        try:
            self.verify(silent, case, checker)
        except (FormulaError, OutOfScope) as refusal:
            self.sweep.out_of_scope(_METHOD, refusal.message)

    def _told(self, case: AnyCase, checker: Checker) -> None:
        self.verify(self.context, case, checker)
        if checker.selection.includes(_UNCHECKED):
            self.note.out_of_scope(_UNCHECKED, _WHY_UNCHECKED)


def check_cases(context: Context, study: Study, key: str, verify: Verify[AnyCase]) -> None:
    """Runs `verify` silently for each case of the list `key`, then on the note for those that govern a check."""
    note, given = context.sheet, getattr(study, key)
    assert isinstance(note, Note)
    if not given:
        return
    if len(given) > 1 or given[0].reading:
        with note.under(_FORCES):
            forces.tabulate(note, given, study.key(key))
    if given[0].reading:
        context.settle(_SIGNS.open(_SIGNS_KEPT))
    sweep = SweepWithUnits(context.system)
    silent = Context(sweep, context.annex, context.system, context.studies)
    runs = _Runs(note, context, sweep, frozenset(map(id, given)), verify)
    cases.check_cases(note, (context, silent), sweep, given, runs.run)
