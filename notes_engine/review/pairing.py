"""Pairs the values of two releases, and tells what a release adds or drops from what the data do."""

import re
from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

Entry = Mapping[str, Any]
Pair = tuple[str, Any, Any]
"""An id, and what bears it before and after; None where it is absent."""
Same = Callable[[Entry, Entry], bool]
_CASE = re.compile(r"(.*?)/cas-[^/]*")


def by_id(old: Sequence[Entry], new: Sequence[Entry]) -> list[Pair]:
    before, after = ({item["id"]: item for item in items} for items in (old, new))
    return [(id, before.get(id), after.get(id)) for id in {**after, **before}]


def _family(id: str) -> str:
    return re.sub(r"~\d+", "", id)


def _uses(item: Entry) -> list[int]:
    return [int(found[1]) if (found := re.search(r"~(\d+)$", part)) else 1 for part in item["id"].split("/")]


def _aligned(old: Sequence[Entry], new: Sequence[Entry], same: Same) -> Iterator[tuple[Entry, Entry]]:
    """In order. The longer side skips an item when a later one is the better match."""
    i = j = 0
    while i < len(old) and j < len(new):
        spare = len(new) - j - (len(old) - i)
        if not same(old[i], new[j]):
            j += next((k for k in range(1, spare + 1) if same(old[i], new[j + k])), 0)
            i += next((k for k in range(1, 1 - spare) if same(old[i + k], new[j])), 0)
        yield old[i], new[j]
        i, j = i + 1, j + 1


def across_releases(old: Sequence[Entry], new: Sequence[Entry], same: Same) -> list[Pair]:
    """Namesakes are numbered M, M~2…, so a line that a release adds or drops renumbers those that follow it."""
    families: dict[tuple[str, bool], tuple[list[Entry], list[Entry]]] = defaultdict(lambda: ([], []))
    for side, items in enumerate((old, new)):
        for item in sorted(items, key=_uses):  # A release may print them in another order.
            families[_family(item["id"]), isinstance(item.get("value"), str)][side].append(item)
    former = {after["id"]: before for sides in families.values() for before, after in _aligned(*sides, same)}
    kept = {item["id"] for item in former.values()}
    return [
        *((item["id"], former.get(item["id"]), item) for item in new),
        *((item["id"], item, None) for item in old if item["id"] not in kept),
    ]


def _path(key: str) -> str:
    """Without its brackets, where a note's inputs have names and its values have ranks."""
    return re.sub(r"\[[^]]*\]", "", key) + "."


def _section(id: str) -> str:
    return id.rpartition("/")[0]


def _sections(items: Sequence[Entry]) -> set[str]:
    paths = [item["id"].split("/") for item in items]
    return {"/".join(path[:depth]) for path in paths for depth in range(1, len(path))}


def _chapter(id: str) -> str:
    return id.partition("/")[0]


@dataclass(frozen=True)
class Side:
    """One of two notes whose release and data both differ."""

    own: Sequence[Entry]
    other: Sequence[Entry]
    moved: Collection[str]
    """The ids, in this note, of the values that both notes have and that differ."""
    keys: Collection[str]
    """The inputs that differ."""
    is_script: bool
    same: Same

    @cached_property
    def _sections(self) -> set[str]:
        """Of the other note."""
        return _sections(self.other)

    @cached_property
    def _paths(self) -> set[str]:
        return set(map(_path, self.keys))

    def _is_given(self, value: Entry) -> bool:
        """Whether it may state an input that differs."""
        path = _path(value.get("key", ""))
        return bool(value.get("key")) and any(other.startswith(path) or path.startswith(other) for other in self._paths)

    @cached_property
    def reached(self) -> set[str]:
        """The values that a changed datum, or a moved value, flows into."""
        reached, shared = set(self.moved), {value["id"] for value in self.other}
        for value in self.own:
            is_new_datum = value["id"] not in shared and self._is_given(value)
            if is_new_datum or not reached.isdisjoint(value.get("operands", ())):
                reached.add(value["id"])
        return reached

    @cached_property
    def drawn_on(self) -> set[str]:
        """The values that this note alone has and that flow into a reached one, as a resistance does into a new check."""
        drawn_on, shared = set[str](), {value["id"] for value in self.other}
        for value in reversed(self.own):
            if value["id"] in self.reached or value["id"] in drawn_on:
                drawn_on |= set(value.get("operands", ())) - shared
        return drawn_on

    @cached_property
    def _chapters(self) -> set[str]:
        return set(map(_chapter, self.reached))

    def _is_restated(self, value: Entry) -> bool:
        """Release 0.1.0 gave a text no line, and made a datum `TABLE.key` of a cell that is now looked up."""
        if isinstance(value["value"], str):
            return not any(isinstance(other["value"], str) for other in self.other)
        is_cell = "." in value["name"] if value["origin"] == "input" else not value.get("operands")
        return is_cell and any(
            _section(other["id"]) == _section(value["id"]) and self.same(value, other) for other in self.other
        )

    def comes_of_data(self, item: Entry) -> bool:
        """For a value or a check that this note alone has: whether the data explain it, and not the release."""
        id = item["id"]
        if self.is_script:
            return "value" not in item or not self._is_restated(item)
        if id in self.drawn_on or not self.reached.isdisjoint((id, item.get("demand"), item.get("resistance"))):
            return True
        if _chapter(id) not in self._sections:
            return _chapter(id) != "hypotheses"
        return _family(id) in self._moved_families or self._is_in_another_case(id)

    def _is_in_another_case(self, id: str) -> bool:
        """Whether its load case has come to govern in the place of one that the other note works."""
        case = _CASE.match(id)
        if not case or case[0] in self._sections or _chapter(id) not in self._chapters:
            return False
        return case[1] in self._lost_cases

    @cached_property
    def _lost_cases(self) -> set[str]:
        """The sections in which the other note works a case that this one does not."""
        cases = filter(None, map(_CASE.fullmatch, self._sections - _sections(self.own)))
        return {case[1] for case in cases}

    @cached_property
    def _moved_families(self) -> set[str]:
        return set(map(_family, self.moved))
