"""The index of a note's symbols."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import takewhile

from notes_engine.derivation.numbered import Line
from notes_engine.derivation.symbols import GREEK
from notes_engine.derivation.values import Value

_TERSE = 27
"""A description shorter than this, such as "Aire", means little without the title of its calculation."""
_NUMBERED = re.compile(r"\d+$")
_DANGLING = re.compile(
    r"(?:,| :| (?:de|du|des|la|le|les|par|sous|sur|à|au|en|depuis|avec|combinaison)| \([^)]*| «[^»]*)+$"
)
_STEM_WORDS = 3
_QUALIFIER = re.compile(r", | : | \(")


@dataclass(frozen=True)
class Notation:
    value: Value
    line: Line
    meaning: str


def _alphabetical(value: Value) -> tuple[str, bool, int, str, str]:
    base = value.symbol.split("_")[0]
    latin = re.sub(r"\\[A-Za-z]+|[\W\d]", "", base) or value.name
    letter = next((char for char, name in GREEK.items() if f"\\{name}" in base), latin[0])
    indices = re.sub(r"\\(?:mathrm|mathit|text)|[\\{}]", "", value.symbol.partition("_")[2])
    return unicodedata.normalize("NFD", letter.lower()), letter.isupper(), len(base), base, indices.lower()


def _merged(entries: Sequence[Notation]) -> Notation:
    """Meanings that begin alike and differ by what follows, such as a load case, are one: their common words."""
    first, meanings = entries[0], {entry.meaning for entry in entries}
    if len(meanings) == 1:
        return first
    columns = zip(*(meaning.split(" ") for meaning in meanings), strict=False)
    shared = [words[0] for words in takewhile(lambda words: len({word.rstrip(",") for word in words}) == 1, columns)]
    words = " ".join(shared)
    if words.count("$") % 2:  # They part within a formula.
        words = words.rpartition("$")[0].rstrip()
    return replace(first, meaning=_DANGLING.sub("", words))


def _with_series_joined(entries: Sequence[Notation]) -> list[Notation]:
    """A_s1, A_s2… are one entry, if they follow one another from 1 and mean the same but for their number."""
    series: dict[tuple[str, str], list[Notation]] = defaultdict(list)
    for entry in entries:
        symbol, meaning = entry.value.symbol, entry.meaning
        if number := _NUMBERED.search(entry.value.name):
            symbol, meaning = symbol.replace(number[0], "#"), re.sub(rf" {number[0]}\b", " #", meaning)
        series[symbol, meaning].append(entry)
    joined = []
    for members in series.values():
        members.sort(key=lambda entry: (len(entry.value.name), entry.value.name))
        if len(members) > 1 and all(entry.value.name.endswith(str(k)) for k, entry in enumerate(members, 1)):
            joined.append(replace(members[0], meaning=f"{members[0].meaning}, etc."))
        else:
            joined += members
    return joined


def notations(lines: Iterable[Line], headings: Mapping[Line, str]) -> list[Notation]:
    """Each symbol once for each of its meanings, Latin letters first. `headings` are the titles of calculations."""
    alike: dict[tuple[str, str], list[Notation]] = defaultdict(list)
    for line in lines:
        if line.value:
            meaning = line.value.description
            if line in headings and 0 < len(meaning) < _TERSE and headings[line].lower() not in meaning.lower():
                meaning += f" ({headings[line][0].lower()}{headings[line][1:]})"
            stem = " ".join(_QUALIFIER.split(meaning)[0].split(" ")[:_STEM_WORDS])
            alike[line.value.symbol, stem].append(Notation(line.value, line, meaning))
    described = {symbol for symbol, stem in alike if stem}
    kept = [_merged(entries) for (symbol, stem), entries in alike.items() if stem or symbol not in described]
    return sorted(_with_series_joined(kept), key=lambda entry: _alphabetical(entry.value))
