"""The cells that a kernel has run, what each took from the others, and which of them no longer hold."""

import re
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field
from types import ModuleType
from typing import Any

from notes_engine.note.lookup import value_of
from notes_engine.note.note import Note
from notes_engine.notebook.digests import digest
from notes_engine.notebook.names import Names, names_of, reached_from

ADDITIONS = "<note>"
"""Among a run's variables, stands for what it added to notes."""

_SHELL_NAMES = re.compile(r"_+|_i+|_i?\d+|_[iod]h|__\w+__|In|Out|exit|quit|get_ipython|open")


@dataclass(eq=False)
class Cell:
    id: str | None
    run: "Run | None" = None
    """The last one; None once the cell is deleted."""


@dataclass(eq=False)
class Run:
    cell: Cell
    text: str
    count: int
    names: Names
    previous: "Run | None"
    reads: list[tuple[str, "Run", object]] = field(default_factory=list)
    """Each variable, the run that had set it, and its digest."""
    gives: dict[str, object] = field(default_factory=dict)
    additions: list[object] = field(default_factory=list)
    awaited: set[Cell] = field(default_factory=set)
    """The cells that must set its variables again before it is run."""
    has_failed: bool = False
    is_outdated: bool = False
    """For a reason that its variables do not show."""

    @property
    def label(self) -> str:
        line = next((line.strip() for line in self.text.splitlines() if line.strip()), "")
        return f"[{self.count}] « {line if len(line) <= 48 else line[:47] + '…'} »"


def _is_same_cell(old: Run, text: str, new: Names) -> bool:
    """Without an id. In doubt it is another cell, since a wrong match would drop a check."""
    names = old.names
    if old.text.strip() == text.strip():
        return True
    if names.sections or new.sections:
        return names.sections == new.sections and (names.titles <= new.titles or bool(names.stored & new.stored))
    if names.titles:
        return names.titles <= new.titles and names.stored <= new.stored
    return bool(names.stored) and names.stored == new.stored and not new.titles and not new.taken & new.stored


class Cells:
    def __init__(self, variables: dict[str, Any]) -> None:
        self.variables = variables
        self.all: list[Cell] = []
        """In the order of their first run."""
        self._setters: dict[str, tuple[Run, object, object]] = {}
        """Of each variable as the last cell left it: the run that set it, the object and its digest."""

    def _own(self) -> dict[str, Any]:
        return {name: x for name, x in self.variables.items() if not _SHELL_NAMES.fullmatch(name)}

    def begin(self, id: str | None, text: str, python: str, count: int, *, is_new: bool = False) -> Run:
        """`is_new` rules out a guess from the text."""
        names = names_of(python)
        cell = next((cell for cell in self.all if id and cell.id == id), None)
        if cell is None and not is_new:
            alike = [c.run for c in self.all if c.run and not c.id and _is_same_cell(c.run, text, names)]
            cell = max(alike, key=lambda run: (run.text == text, run.count)).cell if alike else None
        if cell is None:
            self.all.append(cell := Cell(id))
        if cell.run:
            cell.run.previous = None
        cell.id, cell.run = id or cell.id, Run(cell, text, count, names, cell.run)
        return cell.run

    def recall(self, history: list[tuple[int, str, str]]) -> None:
        """The cells that ran before the first note was made. Only the last state of their variables is known."""
        last = {name: text for _, text, python in history for name in names_of(python).stored}
        unknown = Cell(None)  # Stands for a star import, or a start-up file.
        unknown.run = Run(unknown, "", 0, Names(), None, gives={name: digest(x) for name, x in self._own().items()})
        self._setters = {name: (unknown.run, self.variables[name], known) for name, known in unknown.run.gives.items()}
        for count, text, python in history:
            run = self.begin(None, text, python, count)
            run.reads = self._reads(
                (run.names.taken | reached_from(run.names.loaded, self.variables)) - run.names.stored
            )
            for name in run.names.stored & self._own().keys():
                run.gives[name] = digest(self.variables[name]) if last[name] == text else text
                self._setters[name] = run, self.variables[name], run.gives[name]

    def delete(self, ids: Collection[str]) -> None:
        for cell in self.all:
            if cell.id in ids:
                cell.run = None

    def _reads(self, names: set[str]) -> list[tuple[str, Run, object]]:
        return [(name, self._setters[name][0], self._setters[name][2]) for name in sorted(names & self._setters.keys())]

    def observe(self, run: Run, earlier: Iterable[Cell], since: int) -> None:
        """Notes what the running cell has read and set so far.

        `earlier` are the cells that filled its notes before it, and `since` the count at which the last note was made.
        """
        names, variables = run.names, self._own()
        reached = reached_from(names.loaded, self.variables)
        digests = {name: digest(x) for name, x in variables.items()}
        run.gives = {name: now for name, now in digests.items() if self._is_set(run, name, now)}
        run.reads, run.awaited = [], set()
        former = (
            run.previous.reads if run.previous and run.previous.count > since and not run.previous.is_outdated else []
        )
        sources = {name: setter.cell.run for name, setter, _ in former}
        for name, setter, known in self._reads(
            names.taken | (reached - names.stored) | (names.loaded - run.gives.keys())
        ):
            source = sources.get(name)
            if setter.cell is run.cell and (name in names.only_filled or run.gives.get(name) == known):
                run.reads += [read for read in setter.reads if read[0] == name]
            elif source and name in names.only_filled and name in source.gives:
                run.reads.append((name, source, source.gives[name]))
            elif source and source is not run and source.gives.get(name, known) != known:
                # Another cell has since used the name for something else, which a run from the top would not see.
                run.reads.append((name, source, known))
                run.awaited.add(source.cell)
            else:
                run.reads.append((name, setter, known))
        if run.additions:
            run.gives[ADDITIONS] = list(run.additions)
        asked = [variables.get(name) for name in names.consulted]
        if any(isinstance(x, Note | ModuleType) for x in asked) or any(
            variables.get(name) is value_of for name in names.loaded | reached
        ):
            runs = [cell.run for cell in earlier if cell.run and ADDITIONS in cell.run.gives]
            run.reads += [(ADDITIONS, other, other.gives[ADDITIONS]) for other in runs]

    def _is_set(self, run: Run, name: str, now: object) -> bool:
        if name not in self._setters:
            return True
        (setter, held, known), names, previous = self._setters[name], run.names, run.previous
        if held is not self.variables[name] or now != known or (name in names.surely_stored and not run.has_failed):
            return True
        # It may have been set again to the very same object.
        if previous is None or not (setter.cell is run.cell or previous.gives.get(name) == now):
            return False
        return names.has_star or name in names.stored | names.loaded or previous.text == run.text

    def end(self, run: Run) -> None:
        """Once it is observed."""
        variables = self._own()
        if run.previous is None:
            self._supersede(run)
        self._setters = {name: held for name, held in self._setters.items() if name in variables}
        self._setters |= {name: (run, variables[name], known) for name, known in run.gives.items() if name in variables}

    def _supersede(self, run: Run) -> None:
        """Where an id is missing, a new cell may be an edit of another: what read the values that it changes is in doubt."""
        for name in (run.names.stored - run.names.taken) & run.gives.keys() & self._setters.keys():
            setter, _, known = self._setters[name]
            if run.cell.id and setter.cell.id:
                continue
            is_restated = not run.names.titles or bool(run.names.titles & setter.names.titles)
            if known != run.gives[name] and is_restated and not run.names.sections - setter.names.sections:
                for reader in (cell.run for cell in self.all if cell.run and cell is not run.cell):
                    reader.is_outdated |= any(read[:2] == (name, setter) for read in reader.reads)

    def stale(self) -> set[Cell]:
        """Those that failed, or that rest on a value that its cell no longer gives."""
        runs = [cell.run for cell in self.all if cell.run]
        found = {run.cell for run in runs if run.has_failed or run.is_outdated or not all(map(_holds, run.reads))}
        while more := {run.cell for run in runs if any(setter.cell in found for _, setter, _ in run.reads)} - found:
            found |= more
        return found

    def advice(self, wanted: Iterable[Cell], order: Mapping[Cell, int]) -> str:
        """Names these cells, after those that must be run before them."""
        stale, listed, lost = self.stale(), set(wanted), set()
        waiting = list(listed)
        while waiting:
            run = waiting.pop().run
            if run is None:
                continue
            for read in run.reads:
                name, setter, _ = read
                needed = {setter.cell} & (stale | run.awaited)
                if not needed - {run.cell} and not _holds(read) and self._setters.get(name, [None])[0] in (setter, run):
                    # The variable itself is wrong: a cell changed it twice over, or no longer sets it.
                    needed = {c for c in self.all if c.run and name in c.run.names.stored - c.run.names.taken}
                    if not needed:
                        lost.add(name)
                waiting += needed - listed
                listed |= needed
        cells = sorted((cell for cell in self.all if cell in listed), key=lambda cell: order.get(cell, -1))
        labels = [cell.run.label + (" (en erreur)" if cell.run.has_failed else "") for cell in cells if cell.run]
        words = f"Exécutez de nouveau {'les cellules' if len(labels) > 1 else 'la cellule'} {', '.join(labels)}"
        words = f"{words}, ou tout le notebook." if labels else "Exécutez de nouveau tout le notebook."
        return words + (f" Aucune cellule ne définit plus « {' », « '.join(sorted(lost))} »." if lost else "")


def _holds(read: tuple[str, Run, object]) -> bool:
    name, setter, known = read
    return setter.cell.run is not None and setter.cell.run.gives.get(name) == known
