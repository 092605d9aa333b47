"""The keys `lignes` and `sauf`: which rows of a whole model's table belong to a study."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from fnmatch import fnmatchcase
from functools import cached_property

from notes_engine.errors import NoteError, suggestion
from notes_engine.inputs.tables.columns import Columns, called
from notes_engine.inputs.tables.findings import listed
from notes_engine.inputs.tables.headings import cell_at, letters_of, name_of, text_of
from notes_engine.inputs.tables.rows import Line
from notes_engine.inputs.tables.vocabulary import Role, state_of
from notes_engine.parts.profiles.rolled_sections import designation_in

ROW = "ligne"
_KEYS = [Role.MEMBER, Role.NODE, Role.STATION, Role.CASE, Role.SECTION, Role.STATE, ROW]
_NUMBER = r"\d+(?:[.,]\d+)?"
_RANGE = re.compile(rf"(\D*?) ?({_NUMBER}) ?(?:à|a|to|-|–|\.\.) ?(\1)? ?({_NUMBER})", re.IGNORECASE)
_NUMBERED = re.compile(rf"(\D*?) ?({_NUMBER})(?:[+-]| ?[(:].*| - .*| (?:ELU|ULS|ELS|SLS).*)?")
"""As in "12", "B12", "4 (C)", "4 : ELU" or the side "2,5+" of a station."""
_RANKED = re.compile(r"(\D*?) ?(\d+)[^\d.,+][^+]*")
"""A range also takes "12 bis", "4 vent" and "CO2/1", but no sum such as "1,35 G + 1,5 Q"."""
_MESH = re.compile(r"(\d+)[.,]\d+")
"""Element 7.2 belongs to member 7."""


def _plain(text: str) -> str:
    return "".join(text.casefold().split())


def _numbered(text: str, form: re.Pattern[str] = _NUMBERED) -> tuple[str, float] | None:
    match = form.fullmatch(text)
    return (letters_of(match[1]), float(match[2].replace(",", "."))) if match else None


def _matches(wanted: str, text: str) -> bool:
    if _plain(wanted) == _plain(text):
        return True
    if re.search(r"[*?]", wanted):
        return fnmatchcase(_plain(text), _plain(wanted).replace("[", "[[]"))
    if (span := _RANGE.fullmatch(wanted)) and (found := _numbered(text) or _numbered(text, _RANKED)):
        low, high = sorted(float(span[rank].replace(",", ".")) for rank in (2, 4))
        return found[0] == letters_of(span[1]) and low <= found[1] <= high
    if re.fullmatch(rf"\D*{_NUMBER}", wanted) and _numbered(text) == _numbered(wanted):
        return True
    return (name := designation_in(wanted)) is not None and name == designation_in(text)


def _items(given: str) -> list[str]:
    """A list of whole numbers and ranges may be one text, as programs write it: "1 3 5à9", or "1, 3, 5-9"."""
    parts = re.split(r"\s*;\s*|,\s+|\s+", re.sub(r"\s*(à|-|–|\.\.|\bto\b|\ba\b)\s*", r"\1", given.strip()))
    is_list = len(parts) > 1 and all(re.fullmatch(r"\d+((à|a|to|-|–|\.\.)\d+)?", part) for part in parts)
    return parts if is_list else [given.strip()]


@dataclass
class Criterion:
    """One key of `lignes` or of `sauf`, over all the sheets."""

    key: str
    wanted: list[str]
    met: set[str] = field(default_factory=set)
    _verdicts: dict[str, bool] = field(default_factory=dict)

    def accepts(self, text: str) -> bool:
        if text not in self._verdicts:
            met = {wanted for wanted in self.wanted if self._takes(wanted, text)}
            self.met |= met
            self._verdicts[text] = bool(met)
        return self._verdicts[text]

    @cached_property
    def name(self) -> str:
        return name_of(self.key)

    def _takes(self, wanted: str, text: str) -> bool:
        if self.name == ROW and "!" in wanted:
            (sheet, _, rows), (own, _, number) = wanted.rpartition("!"), text.rpartition("!")
            return fnmatchcase(own, sheet.replace("[", "[[]")) and _matches(rows, number)
        if self.name == ROW and "!" in text:
            return False
        if self.name == Role.STATE and wanted.upper() in ("ELU", "ELS") and state_of(text) == wanted.upper():
            return True
        mesh = _MESH.fullmatch(text) if self.name == Role.MEMBER else None
        return _matches(wanted, text) or bool(mesh and _matches(wanted, mesh[1]))

    def label(self, columns: Columns, row_prefix: str) -> Callable[[Line], str]:
        """What it reads of each row of this sheet."""
        key = self.name
        if key == ROW:
            return lambda line: f"{row_prefix}{line.number}"
        if key == Role.STATE:
            return lambda line: line.labels.get(Role.STATE) or line.state or ""
        if key == Role.SECTION and any(map(designation_in, self.wanted)):
            return lambda line: line.profile or line.labels.get(Role.SECTION, "")
        if key in _KEYS and (columns.has(role := Role(key)) or (role is Role.CASE and columns.name)):
            return lambda line: line.labels.get(role, "")
        if len(headings := called(columns.header.headings, self.key)) != 1:
            choices = [h.shown for h in columns.header.headings if h.text]
            choices += [key for key in _KEYS if key in (ROW, Role.STATE) or columns.has(Role(key))]
            raise NoteError(
                f"aucune colonne ne donne « {self.key} », pour choisir les lignes. {suggestion(self.key, choices)}"
            )
        if len(roles := columns.labels.get(headings[0], ())) == 1 and list(columns.labels.values()).count(roles) == 1:
            return lambda line: line.labels.get(roles[0], "")
        return lambda line: text_of(cell_at(line.cells, headings[0].place))

    def require_met(self, setting: str) -> None:
        """A misspelt value would leave its rows out."""
        for wanted in self.wanted:
            if wanted not in self.met:
                seen = listed([f"« {text} »" for text in self._verdicts if text]) or "aucune"
                raise NoteError(
                    f"aucune ligne n'a « {wanted} » pour « {setting}.{self.key} ». Valeurs du tableau : {seen}."
                )


def criteria(given: Mapping[str, Sequence[str]]) -> list[Criterion]:
    return [Criterion(key, [item for text in texts for item in _items(text)]) for key, texts in given.items()]


def described(given: Sequence[Criterion], link: str) -> str:
    return f" {link} ".join(f"{criterion.key} = {listed(criterion.wanted)}" for criterion in given)
