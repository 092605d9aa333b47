"""What differs between the JSON of two notes. Things are matched by id, so a new section disturbs nothing."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from notes_engine.quantities import numbers
from notes_engine.review.pairing import Pair, Side, across_releases, by_id
from notes_engine.system import bundle

Results = Mapping[str, Any]
ABSENT = "—"
_SAME = 1e-9
COVER = {
    "title": "titre",
    "number": "numero",
    "structure": "ouvrage",
    "owner": "maitre_ouvrage",
    "engineer": "maitre_oeuvre",
    "contractor": "entreprise",
    "design_office": "bureau_etudes",
    "purpose": "objet",
}
"""The key of each field of a note's identity."""


@dataclass(frozen=True)
class Change:
    id: str
    label: str
    before: str
    after: str


def _close(a: float | None, b: float | None) -> bool:
    return a is b if a is None or b is None else math.isclose(a, b, rel_tol=_SAME, abs_tol=1e-12)


def is_later(release: str, other: str) -> bool:
    one, two = ([int(part) for part in text.split(".") if part.isdecimal()] for text in (release, other))
    return one > two


def entries(results: Results) -> list[Results]:
    """The numbers of a note, then its texts."""
    return [*results["values"], *results.get("texts", [])]


def _sizes(value: Results) -> list[float | None]:
    return value["value"] if isinstance(value["value"], list) else [value["value"]]


def _in_unit(value: Results, unit: str) -> list[float | None] | None:
    if value["unit"] == unit:
        return _sizes(value)
    from notes_engine.quantities.registry import Quantity

    one = Quantity(1.0, value["unit"])
    return [x and x * one.m_as(unit) for x in _sizes(value)] if one.is_compatible_with(unit) else None


def _text(size: float | None, unit: str, digits: int) -> str:
    unit = unit.replace("**2", "²").replace("**3", "³").replace("**4", "⁴").replace("**", "^").replace("*", "·")
    return ABSENT if size is None else f"{numbers.significant(size, digits).text} {unit}".strip()


def amount(value: Results | None) -> str:
    if value is None:
        return ABSENT
    if isinstance(value["value"], str):
        return f"« {value['value']} »"
    sizes = _sizes(value)
    return _text(sizes[0], value["unit"], numbers.DIGITS) if len(sizes) == 1 else f"{len(sizes)} valeurs"


def _compared(old: Results | None, new: Results | None) -> tuple[str, str] | None:
    """With enough digits to tell them apart; of a column, the first cell that differs."""
    if old and new and any(isinstance(value["value"], str) for value in (old, new)):
        return None if old["value"] == new["value"] else (amount(old), amount(new))
    if old is None or new is None or (before := _in_unit(old, new["unit"])) is None or len(before) != len(_sizes(new)):
        return amount(old), amount(new)
    first = 0 if "line" in new else 1  # A line prints its array from F₀.
    for rank, pair in enumerate(zip(before, _sizes(new), strict=True), first):
        if not _close(*pair):
            texts = ([_text(x, new["unit"], digits) for x in pair] for digits in range(numbers.DIGITS, 13))
            a, b = next(pair for pair in texts if pair[0] != pair[1])
            where = f" (rang {rank})" if len(before) > 1 else ""
            return a + where, b + where
    return None


def _only_grew(old: Results, new: Results) -> bool:
    """Whether a column keeps all its cells, in order, among new ones."""
    if isinstance(old["value"], str) or isinstance(new["value"], str):
        return False
    before, cells = _in_unit(old, new["unit"]), iter(_sizes(new))
    return before is not None and all(any(_close(size, cell) for cell in cells) for size in before)


def _highest(results: Results) -> str:
    ratios = [ratio for check in results["checks"] if (ratio := check.get("working_ratio", check["ratio"])) is not None]
    return numbers.ratio(max(ratios)).text if ratios else ABSENT


def same_value(old: Results, new: Results) -> bool:
    return _compared(old, new) is None


def _same_check(old: Results, new: Results) -> bool:
    return old["verdict"] == new["verdict"] and _close(old["ratio"], new["ratio"])


def _verdict(check: Results | None) -> str:
    if check is None:
        return ABSENT
    return check["verdict"] + ("" if check["ratio"] is None else f" ({numbers.ratio(check['ratio']).text})")


@dataclass(frozen=True)
class Changes:
    old: Results
    new: Results

    @property
    def since(self) -> str:
        return self.old["revisions"][-1]["index"] if self.old["revisions"] else ""

    @property
    def crosses_releases(self) -> bool:
        """What only one of the notes prints is then no change, unless it fails or the data explain it."""
        return self.old.get("engine") != self.new.get("engine")

    @property
    def is_upgrade(self) -> bool:
        """The same data under two releases."""
        return self.crosses_releases and not self._keys

    @property
    def goes_back(self) -> bool:
        """Whether the new note comes from the earlier release, which corrects nothing."""
        return is_later(self.old.get("engine", ""), self.new.get("engine", ""))

    @cached_property
    def _value_pairs(self) -> list[Pair]:
        sides = entries(self.old), entries(self.new)
        return across_releases(*sides, same_value) if self.crosses_releases else by_id(*sides)

    @cached_property
    def _check_pairs(self) -> list[Pair]:
        sides = self.old["checks"], self.new["checks"]
        return across_releases(*sides, _same_check) if self.crosses_releases else by_id(*sides)

    @cached_property
    def _moved(self) -> list[Pair]:
        """The values that both notes have, and that differ. A release may give a table more rows."""
        has_other_keys = self._is_edited_script or any(ABSENT in (key.before, key.after) for key in self._keys)
        may_grow = self.crosses_releases and not has_other_keys
        return [
            (id, old, new)
            for id, old, new in self._value_pairs
            if old and new and not same_value(old, new) and not (may_grow and _only_grew(old, new))
        ]

    @property
    def unmoved(self) -> int:
        return sum(bool(old and new) for _, old, new in self._value_pairs) - len(self._moved)

    @cached_property
    def _sides(self) -> tuple[Side, Side]:
        old, new, keys = entries(self.old), entries(self.new), [key.id for key in self._keys]
        is_script = "format" not in self.new["inputs"]
        return (
            Side(old, new, {value["id"] for _, value, _ in self._moved}, keys, is_script, same_value),
            Side(new, old, {value["id"] for _, _, value in self._moved}, keys, is_script, same_value),
        )

    def _comes_of_release(self, old: Results | None, new: Results | None) -> bool:
        """Whether only one note has this value or check, for no other reason than its release."""
        item = new or old
        if not (self.crosses_releases and item) or (old and new):
            return False
        return self.is_upgrade or not self._sides[old is None].comes_of_data(item)

    @property
    def additions(self) -> list[str]:
        """What an upgrade adds or no longer prints, in sentences."""
        if not self.crosses_releases:
            return []
        values, checks = (
            [pair for pair in pairs if self._comes_of_release(*pair[1:])]
            for pairs in (self._value_pairs, self._check_pairs)
        )
        sentences, added = [], f"Ajouts de notes-engine {self.new.get('engine')}"
        if not self.is_upgrade:
            added += " ou des nouvelles données, non signalés par ailleurs"
        for heading, side in ((added, 1), ("Ne figurent plus", 2)):
            counts = {
                word: sum(pair[side] is None for pair in pairs)
                for word, pairs in (("valeurs", values), ("vérifications", checks))
            }
            if listed := " ; ".join(f"{word} : {count}" for word, count in counts.items() if count):
                sentences.append(f"{heading} — {listed}.")
        if titles := [old["title"] for _, old, new in checks if new is None]:
            sentences.append(f"Vérifications retirées ou déplacées : {' ; '.join(dict.fromkeys(titles))}.")
        if self.is_upgrade and _highest(self.old) != _highest(self.new):
            sentences.append(f"Taux de travail le plus élevé : {_highest(self.new)}, au lieu de {_highest(self.old)}.")
        if (subjects := self.new["not_checked"]) and set(subjects) != set(self.old["not_checked"]):
            release = f"la version {self.new.get('engine')}" if self.goes_back else "cette version"
            sentences.append(f"Points ouverts selon {release} : {' ; '.join(subjects)}.")
        return sentences

    @property
    def correction(self) -> str:
        """What an upgrade changes, if anything."""
        if self.goes_back or not (self.is_upgrade and self.groups):
            return ""
        return "un verdict" if self.verdicts else "des valeurs, sans changer de verdict"

    @property
    def _is_edited_script(self) -> bool:
        """Its open points are its author's, whatever the release."""
        return any(key.id == "programme" for key in self._keys)

    @property
    def open_points(self) -> list[Change]:
        old, new = self.old["not_checked"], self.new["not_checked"]
        return [
            Change(subject, subject, *("ouvert" if subject in side else ABSENT for side in (old, new)))
            for subject in dict.fromkeys([*new, *old])
            if (subject in old) != (subject in new) and (not self.crosses_releases or self._is_edited_script)
        ]

    @cached_property
    def _checks(self) -> list[tuple[bool, Change]]:
        return [
            (not same, Change(id, f"{(new or old)['title']} ({id.partition('/')[0]})", _verdict(old), _verdict(new)))
            for id, old, new in self._check_pairs
            if not ((same := old and new and old["verdict"] == new["verdict"]) and _close(old["ratio"], new["ratio"]))
            and not (self._comes_of_release(old, new) and (old or new)["ok"])
        ]

    @property
    def verdicts(self) -> list[Change]:
        """Checks that appear, vanish or change verdict."""
        return [change for is_turned, change in self._checks if is_turned]

    @property
    def ratios(self) -> list[Change]:
        return [change for is_turned, change in self._checks if not is_turned]

    @cached_property
    def _values(self) -> list[tuple[Results, Change]]:
        found, moved = [], {id for id, _, _ in self._moved}
        for id, old, new in self._value_pairs:
            if (old and new and id not in moved) or self._comes_of_release(old, new):
                continue
            if texts := _compared(old, new):
                value = new or old
                found.append((value, Change(id, " : ".join(filter(None, (id, value.get("description")))), *texts)))
        return found

    def _is_keyed(self, value: Results) -> bool:
        """Whether the keys of the note files already tell of it."""
        return all("format" in results["inputs"] for results in (self.old, self.new)) and not isinstance(
            value["value"], list
        )

    @property
    def predates_shared_files(self) -> bool:
        """Release 0.1.0 recorded nothing of what a script read outside its own folder."""
        return "0.1.0" in (self.old.get("engine"), self.new.get("engine"))

    @cached_property
    def _keys(self) -> list[Change]:
        old, new = (
            r["inputs"] | {f"document.{key}": text for name, key in COVER.items() if (text := r["document"].get(name))}
            for r in (self.old, self.new)
        )
        return [
            Change(key, key, old.get(key, ABSENT), new.get(key, ABSENT))
            for key in {**new, **old}
            if old.get(key) != new.get(key)
            and not (self.predates_shared_files and key.startswith((bundle.SHARED, bundle.LEFT_OUT)))
        ]

    @property
    def inputs(self) -> list[Change]:
        return self._keys + [
            change for value, change in self._values if value["origin"] == "input" and not self._is_keyed(value)
        ]

    @property
    def values(self) -> list[Change]:
        return [
            change
            for value, change in self._values
            if value["name"] != "taux" and (value["origin"] != "input" or self._is_keyed(value))
        ]

    @cached_property
    def ids(self) -> frozenset[str]:
        """What is marked in the new note. The id of what has vanished may be another's by now."""
        changes = (change for _, change in (*self._values, *self._checks))
        marked = {change.id for change in changes if change.after != ABSENT or not self.crosses_releases}
        if self.is_upgrade:  # A material or a section of the project may have changed, which no key of the note tells.
            linked = self._sides[1].reached | self._sides[1].drawn_on
            marked |= {id for id, old, _ in self._value_pairs if old is None and id in linked}
        return frozenset(marked)

    @property
    def groups(self) -> dict[str, list[Change]]:
        groups = {
            "Verdicts": self.verdicts,
            "Points ouverts": self.open_points,
            "Données": self.inputs,
            "Taux de travail": self.ratios,
            "Valeurs": self.values,
        }
        return {title: changes for title, changes in groups.items() if changes}

    def report(self) -> Iterator[str]:
        for title, changes in self.groups.items():
            yield f"{title} ({len(changes)}) :"
            yield from (f"  {change.label} : {change.before} → {change.after}" for change in changes)
