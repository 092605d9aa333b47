"""Tells the rows of forces under a header from titles, repeated headers, extremes and legends, and labels them."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cache

from notes_engine.framework.forces import LimitState
from notes_engine.inputs.tables import vocabulary
from notes_engine.inputs.tables.cells import holds_number, is_a_spoilt_force
from notes_engine.inputs.tables.columns import Columns
from notes_engine.inputs.tables.findings import Findings
from notes_engine.inputs.tables.grids import Row, is_blank
from notes_engine.inputs.tables.headings import Header, cell_at, letters_of, text_of
from notes_engine.inputs.tables.sheets import Sheet
from notes_engine.inputs.tables.vocabulary import Role
from notes_engine.parts.profiles.rolled_sections import designation_in

_CARRIED = (Role.MEMBER, Role.CASE, Role.SECTION, Role.STATE)
"""Labels that a merged cell gives only on its first row."""
_EXTREMES = (
    "c'est un tableau de valeurs extrêmes : sous « MAX » et « MIN », ses lignes donnent des numéros de barre, de nœud et "
    "de cas, et les efforts d'une ligne ne sont pas concomitants. Exportez les valeurs, ou leur enveloppe."
)


@dataclass(slots=True)
class Line:
    """A row of forces."""

    number: int
    cells: list[object]
    labels: dict[Role, str]
    titles: tuple[str, ...]
    """Those that it stands under, the nearest first."""
    profile: str | None
    """The one that its section's label names, or else a title above it."""
    is_extreme: bool = False
    """A row called Max or Min, each force of which comes from a different case."""

    @property
    def state(self) -> LimitState | None:
        texts = self.labels.get(Role.STATE, ""), self.labels.get(Role.CASE, ""), *self.titles
        return next(filter(None, map(vocabulary.state_of, texts)), None)


_profile = cache(designation_in)


@cache
def _is_extreme(text: str) -> bool:
    return bool(vocabulary.EXTREME.fullmatch(letters_of(text)))


def _shape(text: str) -> str:
    return re.sub(r"\d+", "0", letters_of(text))


@dataclass
class Scan:
    """One pass over a sheet. What is not a row of forces goes to `findings`."""

    sheet: Sheet
    columns: Columns
    findings: Findings
    _last: Line | None = None
    _others: list[Row] = field(default_factory=list)
    """The rows with no force since the last one that had some."""

    def __post_init__(self) -> None:
        self._loads = [heading.place for heading in self.columns.loads]
        self._labelled = [(heading.place, roles) for heading, roles in self.columns.labels.items()]
        taken = {heading.place for headings in self.columns.read.values() for heading in headings}
        name = self.columns.name
        self._naming = sorted({0, name.place if name else 0} - taken)
        if name and name not in self.columns.labels:
            self._labelled.append((name.place, (Role.CASE,)))
        self._titles = self._base = tuple(reversed(self.sheet.titles))
        self._titled_profile = next(filter(None, map(_profile, self._titles)), None)
        self._texts: dict[object, str] = {}

    def _text(self, cell: object) -> str:
        if cell not in self._texts:
            self._texts[cell] = text_of(f"{cell:.6g}".replace(".", ",") if isinstance(cell, float) else cell)
        return self._texts[cell]

    def _labels(self, cells: Sequence[object]) -> dict[Role, str]:
        labels: dict[Role, str] = {}
        for place, roles in self._labelled:
            if text := self._text(cell_at(cells, place)):
                gap = "/ " if text.count("/ ") >= len(roles) - 1 else "/"  # A case may be called ELU/1.
                parts = text.split(gap, len(roles) - 1)
                for role, part in zip(roles, parts, strict=False):
                    labels[role] = f"{labels[role]}, {part.strip()}" if role in labels else part.strip()
        return labels

    def _line(self, number: int, cells: list[object]) -> Line:
        line = Line(number, cells, self._labels(cells), self._titles, None)
        if self._last and not line.labels and (preset := self.columns.options.preset) and preset.has_maxima_rows:
            line.cells = [
                above if is_blank(cell_at(cells, k)) else cells[k] for k, above in enumerate(self._last.cells)
            ]
            line.labels[Role.STEP] = "max"
        line.is_extreme = any(_is_extreme(self._text(cell_at(cells, place))) for place in self._naming) or (
            line.labels.get(Role.MEMBER, "").lower() == "total"  # As a member's name, it cannot be a sum of loads.
        )
        for role in _CARRIED if self._last and not line.is_extreme else ():
            if role not in line.labels and self._last and role in self._last.labels and not self._last.is_extreme:
                line.labels[role] = self._last.labels[role]
                self.findings.carried.add(role)
        line.profile = _profile(line.labels.get(Role.SECTION, "")) or self._titled_profile
        return line

    def _seems_a_case(self, cells: Sequence[object], neighbour: Line | None) -> bool:
        """Whether a row with no force is labelled as the rows that have some."""
        if neighbour is None or (self.sheet.grid.is_spaced and not re.search(r"[\d*]", str(cells))):
            return False
        ours, theirs = (
            {
                place: _shape(text_of(cell))
                for place, cell in enumerate(row)
                if place not in self._loads and not is_blank(cell)
            }
            for row in (cells, neighbour.cells)
        )
        has_spoilt_force = any(not is_blank(cell_at(cells, place)) for place in self._loads)
        is_labelled_alike = ours.items() <= theirs.items() or (has_spoilt_force and ours.keys() == theirs.keys())
        return is_labelled_alike or (
            len(ours) > 1 and ours.keys() == theirs.keys() and bool(ours.items() & theirs.items())
        )

    def _is_second_header(self, row: Row) -> bool:
        """A word of a title may be that of a force, but does not stand in its column."""
        loads = Columns(Header.at([row], 0), self.columns.options).loads
        return len(loads) > 1 or any(heading.units or heading.place in self._loads for heading in loads)

    def _is_a_case(self, cells: Sequence[object], following: Line | None, *, is_legend: bool) -> bool:
        """A legend may be labelled as the cases are, but has no error and no force in their columns."""
        if not (self._last or following) or any(is_a_spoilt_force(cell_at(cells, place)) for place in self._loads):
            return True
        return not is_legend and (self._seems_a_case(cells, self._last) or self._seems_a_case(cells, following))

    def _settle_others(self, following: Line | None) -> Iterator[Line]:
        """Yields those that are cases all the same, so that their cells are refused."""
        previous = self._last.number if self._last else self.columns.header.last_number
        is_legend = following is None and self._last is not None and self._others[0][0] > previous + 1
        titles = []
        last_number = max((number for number, cells in self._others if any(map(holds_number, cells))), default=0)
        for number, cells in self._others:
            texts = tuple(map(text_of, cells))
            words = " ".join(filter(None, texts))
            if texts in self.columns.header.rows:
                self.findings.leave(number, "répétition de l'en-tête")
            elif (following or number < last_number) and self._is_second_header((number, cells)):
                self.findings.refuse(
                    number, "un autre tableau commence ici : placez-le dans une autre feuille ou un autre fichier."
                )
            elif self._is_a_case(cells, following, is_legend=is_legend):
                yield self._line(number, cells)
            else:
                is_legend = following is None
                titles.append(words)
                if _profile(words) or "section" in words.lower():
                    self._titled_profile = _profile(words)
                self.findings.leave(number, "légende" if is_legend else "titre", words)
                if self._may_be_a_case(texts):
                    self.findings.unloaded.append(number)
        if titles:
            self._titles = (
                (*reversed(titles), *self._base[-1:]) if self.sheet.grid.is_sheet else tuple(reversed(titles))
            )
        self._others = []

    def _may_be_a_case(self, texts: Sequence[str]) -> bool:
        """A short name alone in the column of names, where no other column labels the rows."""
        filled = [place for place, text in enumerate(texts) if text]
        is_alone = len(filled) == 1 and filled[0] in self._naming and len(self._labelled) <= 1
        return is_alone and len(texts[filled[0]].split()) <= 3 and not re.search("[:=]", texts[filled[0]])

    def _locates_an_extreme(self, cells: Sequence[object]) -> bool:
        """Under MAX, Robot gives the member, the node and the case of each extreme, in the columns of the forces."""
        roles = (Role.MEMBER, Role.NODE, Role.CASE)
        return bool(self._last and self._last.is_extreme and vocabulary.role_of(self._text(cells[0])) in roles)

    def _is_astray(self, cells: Sequence[object]) -> bool:
        """A line of numbers is no title, even if a wrong separator keeps them from the columns of the forces."""
        if self.sheet.grid.is_sheet:
            return False
        words = [word for cell in cells for word in re.split(r"[\s;|,]+", text_of(cell)) if word]
        numbers = sum(map(holds_number, words))
        return numbers > 1 and 2 * numbers > len(words)

    def lines(self) -> Iterator[Line]:
        has_cases, grid = False, self.sheet.grid
        for number, given in grid.rows():
            if number <= self.columns.header.last_number:
                continue
            cells = grid.aligned((number, given), self.columns.header.row)
            if self._locates_an_extreme(cells):
                if not has_cases:
                    self.findings.refuse(number, _EXTREMES)
                    return
                self.findings.leave(number, "origine des valeurs extrêmes")
            elif any(holds_number(cell_at(cells, place)) for place in self._loads) or self._is_astray(cells):
                if self._others:
                    yield from self._settle_others(self._line(number, cells))
                self._last = self._line(number, cells)
                has_cases = has_cases or not self._last.is_extreme
                yield self._last
            else:
                self._others.append((number, given))
        if self._others:
            yield from self._settle_others(None)
