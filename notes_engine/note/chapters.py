"""The sections of a note, and the place among them at which it is being written."""

import re
import unicodedata
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from itertools import takewhile

from notes_engine.derivation.ledger import Ledger
from notes_engine.note.blocks import Block, Section
from notes_engine.note.live import Follower, journaled


def slug(title: str) -> str:
    letters = "".join(c for c in unicodedata.normalize("NFKD", title.lower()) if not unicodedata.combining(c))
    return "-".join(re.findall(r"\w+", letters)) or "sans-titre"


class _Opened:
    """A section that has just begun. In a `with`, the sections begun inside it become its subsections."""

    def __init__(self, note: "Chapters") -> None:
        self._note = note

    def __enter__(self) -> None:
        self._note._enter_section()

    def __exit__(self, *_: object) -> None:
        self._note._leave_section()

    def _ipython_display_(self) -> None:
        """Its heading is shown with the rest of what the cell added."""


class Chapters:
    """Where a note puts each block; `Note` makes the blocks."""

    def __init__(self, ledger: Ledger) -> None:
        self.ledger = ledger
        self.follower: Follower | None = None
        self.assumptions = Section("hypotheses", "Hypothèses")
        self.body = Section("", "Calculs")
        self._path = [self.body]
        self._depth = 1
        self._above: list[Section] = []
        self._outer: list[tuple[list[Section], int, list[Section]]] = []
        """Where each open `with` began."""
        self.ledger.new_id(self.assumptions.id)

    @journaled
    def section(self, title: str, *, key: str = "", case: str = "") -> _Opened:
        """Begins a section. `key` replaces the title in the ids of its values."""
        self._move(self._path[: self._depth], self._depth)
        section = Section(self.ledger.new_id(slug(key or title)), title, case=case)
        self._add(section)
        self._move([*self._path, section], self._depth)
        return _Opened(self)

    def assumption(self, title: str) -> AbstractContextManager[None]:
        """What is added inside the `with` goes under this heading of the chapter of assumptions."""
        return self._under(title, is_assumption=True)

    def aside(self, title: str) -> AbstractContextManager[None]:
        """What is added inside the `with` holds for all load cases, and goes under this heading before them."""
        return self._under(title, is_assumption=False)

    def _path_above_cases(self) -> list[Section]:
        return (
            list(takewhile(lambda section: not section.case, self._path)) if self._case else self._path[: self._depth]
        )

    @property
    def _case(self) -> str:
        return next((section.case for section in self._path if section.case), "")

    @contextmanager
    def _under(self, title: str, *, is_assumption: bool) -> Iterator[None]:
        self._enter_heading(title, is_assumption)
        try:
            yield
        finally:
            self._leave_heading()

    @journaled
    def _enter_heading(self, title: str, is_assumption: bool) -> None:
        path = [self.assumptions] if is_assumption else self._above or self._path_above_cases()
        blocks = path[-1].blocks
        section = next((block for block in blocks if isinstance(block, Section) and block.title == title), None)
        if section is None:
            section = Section(self.ledger.unique(f"{path[-1].id}/{slug(title)}"), title)
            cases = (place for place, block in enumerate(blocks) if isinstance(block, Section) and block.case)
            blocks.insert(next(cases, len(blocks)), section)
        self._outer.append((self._path, self._depth, self._above))
        self._move([*path, section], len(path) + 1)
        self._above = path

    @journaled
    def _leave_heading(self) -> None:
        path, depth, self._above = self._outer.pop()
        self._move(path, depth)

    @journaled
    def _enter_section(self) -> None:
        self._outer.append((self._path, self._depth, self._above))
        self._depth = len(self._path)

    @journaled
    def _leave_section(self) -> None:
        _, depth, _ = self._outer.pop()
        self._move(self._path[:depth], depth)

    def _check_id(self, title: str) -> str:
        """Without the load case, so that a check keeps its id when another case comes to govern."""
        return self.ledger.unique(f"{(self._path_above_cases() if self._case else self._path)[-1].id}/{slug(title)}")

    def _move(self, path: list[Section], depth: int) -> None:
        self._path, self._depth, self.ledger.scope = path, depth, path[-1].id

    def _add(self, block: Block) -> None:
        self._path[-1].blocks.append(block)
