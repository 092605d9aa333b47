"""What each cell asked of one note. The note goes back to before a cell, then the later cells' calls are made again,
so that its ids, numbers and links are always those of a run from the top."""

from collections import Counter, defaultdict
from collections.abc import Callable
from contextlib import suppress
from copy import copy
from dataclasses import dataclass, field
from itertools import islice
from typing import Any

from notes_engine.derivation.values import Value
from notes_engine.note.blocks import Block, Check, Data, Section
from notes_engine.note.note import Note
from notes_engine.notebook.cells import Cell, Run
from notes_engine.notebook.digests import digest

_CHANGING = ("revisions", "points", "files", "aliases", "merged_tables", "_path", "_depth", "_above", "_outer")
_Place = tuple[Cell | None, str, int]
"""A value, whichever run made it: its cell, its name, and its rank among that cell's values of that name."""


def _blocks(note: Note) -> list[Block]:
    return [block for part in (note.assumptions, note.body) for block in (part, *part.walk())]


def contents(note: Note) -> set[object]:
    """Data are taken line by line, since those of several cells share a block."""
    found: set[object] = {*note.points, *note.revisions}
    for block in _blocks(note):
        found.update(block.lines if isinstance(block, Data) else [block])
    return found


class _State:
    def __init__(self, note: Note) -> None:
        self.contents = contents(note)
        owners: list[tuple[object, str]] = [(note, name) for name in _CHANGING]
        owners += [(part, name) for part in (note.ledger, note.ledger.symbols) for name in vars(part)]
        owners += [(block, "blocks") for block in _blocks(note) if isinstance(block, Section)]
        self._kept = [(owner, name, self._copy(getattr(owner, name))) for owner, name in owners]

    @staticmethod
    def _copy(x: Any) -> Any:
        return copy(x) if isinstance(x, list | dict | set) else x

    def restore(self) -> None:
        for owner, name, x in self._kept:
            setattr(owner, name, self._copy(x))


@dataclass(eq=False)
class _Call:
    method: Callable[..., Any]
    args: tuple[Any, ...]
    kwargs: dict[str, Any]
    outcome: object = None
    checks: list[Check] = field(default_factory=list)
    """Its result each time that it was made, if that is a check."""


@dataclass(eq=False)
class _Applied:
    """A run whose calls are in the note."""

    run: Run
    before: _State


class Journal:
    """The cell that makes the note is not journaled: running it again makes another note."""

    def __init__(self, note: Note, origin: Run) -> None:
        self.note, self.origin = note, origin
        self.order: dict[Cell, int] = {origin.cell: 0}
        """By first run since the note was made: a kernel is not told where a cell stands."""
        self.calls: dict[Cell, tuple[Run, list[_Call]]] = {}
        self._former: dict[Cell, Run] = {}
        """The runs that filled the note which this one replaces."""
        self.is_busy = False
        self.rewinds = 0
        self.is_filled_by_origin = False
        self._applied: list[_Applied] = []
        self._places: dict[Value, _Place] = {}
        self._handles: dict[_Place, dict[int, object]] = defaultdict(dict)
        self._ranks: Counter[str] = Counter()
        self._linked = 0

    def record(self, run: Run, method: Callable[..., Any], args: tuple[Any, ...], kwargs: dict[str, Any]) -> Any:
        """The note must end with `run`."""
        call = _Call(method, args, kwargs)
        self.calls[run.cell][1].append(call)
        try:
            return self._make(call)
        finally:
            run.additions.append(call.outcome)

    def _make(self, call: _Call) -> Any:
        asked, self.is_busy = [digest(x) for x in (*call.args, *call.kwargs.values())], True
        try:
            result = call.method(self.note, *call.args, **call.kwargs)
        except BaseException as error:  # The cell may catch it, and go on.
            call.outcome = asked, type(error)
            raise
        finally:
            self.is_busy = False
            self._link()
        call.outcome = asked, digest(result)
        if isinstance(result, Check):
            call.checks.append(result)
        return result

    def _link(self) -> None:
        """The objects that stood for a value, and that variables still hold, now stand for its successor."""
        ledger, cell = self.note.ledger, self._applied[-1].run.cell if self._applied else None
        for x, value in list(islice(ledger._by_identity.values(), self._linked, None)):
            if value not in self._places:
                self._ranks[value.name] += 1
                self._places[value] = cell, value.name, self._ranks[value.name]
                for former in self._handles[self._places[value]].values():
                    ledger.recognise(former, value)
            self._handles[self._places[value]][id(x)] = x
        self._linked = len(ledger._by_identity)

    def _rewind(self, kept: int) -> None:
        self._link()
        gone = {applied.run.cell for applied in self._applied[kept:]}
        self._applied[kept].before.restore()
        del self._applied[kept:]
        self._places = {value: place for value, place in self._places.items() if place[0] not in gone}
        for value, place in self._places.items():  # Handed out since, by `value_of`.
            for x in self._handles[place].values():
                self.note.ledger.recognise(x, value)
        self._linked = len(self.note.ledger._by_identity)
        self.rewinds += 1

    def _replay(self, run: Run) -> bool:
        """False if a call no longer gives what the cell got from it."""
        self._link()
        self._applied.append(_Applied(run, _State(self.note)))
        self._ranks.clear()
        for call in self.calls[run.cell][1]:
            expected = call.outcome
            with suppress(Exception):  # Its outcome tells.
                self._make(call)
            outcome, call.outcome = call.outcome, expected
            if outcome != expected:
                return False
        return True

    def arrange(self, stale: Callable[[], set[Cell]], last: Run | None = None) -> None:
        """Leaves in the note the cells that hold, in order, up to `last` if it is given."""
        while True:
            left_out = stale()
            wanted = [
                run
                for cell in self.order
                if cell in self.calls and (run := self.calls[cell][0]) is cell.run
                if run is last or (cell not in left_out and (last is None or self.order[cell] < self.order[last.cell]))
            ]
            kept = 0
            while kept < min(len(wanted), len(self._applied)) and self._applied[kept].run is wanted[kept]:
                kept += 1
            if kept < len(self._applied):
                self._rewind(kept)
            changed = next((run for run in wanted[kept:] if not self._replay(run)), None)
            if changed is None:
                return
            changed.is_outdated = True
            if changed is last:
                return

    def ends_with(self, run: Run) -> bool:
        return bool(self._applied) and self._applied[-1].run is run

    def succeed(self, other: "Journal") -> None:
        self._former = {cell: cell.run for cell in (*other.calls, *other.awaited()) if cell.run}
        self._former.pop(self.origin.cell, None)

    def awaited(self) -> list[Cell]:
        """The cells that filled the former note, and that have not been run to their end since."""
        return [cell for cell, run in self._former.items() if cell.run and (cell.run is run or cell.run.has_failed)]

    def missing(self, stale: set[Cell]) -> list[Cell]:
        """The cells whose share of the note is withdrawn."""
        cells = [cell for cell in self.calls if cell in stale]
        cells += [cell for cell in self.awaited() if cell not in cells]
        return [self.origin.cell, *cells] if self.is_void(stale) else cells

    def is_void(self, stale: set[Cell]) -> bool:
        """What the cell that made the note put in it cannot be taken back."""
        cell = self.origin.cell
        return self.is_filled_by_origin and (cell.run is not self.origin or cell in stale)

    def added_by(self, run: Run) -> set[object]:
        states = [applied.before.contents for applied in self._applied] + [contents(self.note)]
        if run is self.origin:
            return states[0] - {self.note.assumptions, self.note.body}
        ranks = [rank for rank, applied in enumerate(self._applied) if applied.run is run]
        return states[ranks[0] + 1] - states[ranks[0]] if ranks else set()

    def successor(self, check: Check) -> Check:
        calls = (call for _, calls in self.calls.values() for call in calls)
        return next((call.checks[-1] for call in calls if check in call.checks), check)
