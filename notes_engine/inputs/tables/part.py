"""One sheet as it is read: its rows of forces, their numbers, and what becomes of each column."""

import json
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import chain

from notes_engine.errors import NoteError, suggestion
from notes_engine.framework.forces import is_load
from notes_engine.framework.table_reading import Content, SpareColumn
from notes_engine.inputs.tables import cells, vocabulary
from notes_engine.inputs.tables.columns import Columns, called
from notes_engine.inputs.tables.findings import Findings, left_out, listed, quoted, rows_named
from notes_engine.inputs.tables.grids import is_blank
from notes_engine.inputs.tables.headings import Heading, cell_at, letters_of, text_of
from notes_engine.inputs.tables.rows import Line, Scan
from notes_engine.inputs.tables.selection import Criterion, described
from notes_engine.inputs.tables.sheets import Sheet
from notes_engine.inputs.tables.vocabulary import Role
from notes_engine.note.programme import Fate
from notes_engine.quantities.display import unit_text
from notes_engine.quantities.registry import Quantity, Unit


def _either(headings: Sequence[Heading]) -> str:
    return " ou ".join(f'"{heading.shown}"' for heading in headings)


class Part:
    def __init__(self, sheet: Sheet, file: str, *, is_alone: bool) -> None:
        assert sheet.columns
        self._row_prefix = "" if is_alone else f"{sheet.grid.name}!"
        """A bare number would name a row of every sheet."""
        self.sheet, self.columns, self.options = sheet, sheet.columns, sheet.options
        self.place = f"{file}, feuille {sheet.grid.name}" if sheet.grid.is_sheet else file
        self.findings = Findings()
        self.lines: list[Line] = []
        """Those that are cases, so far."""
        self.units: dict[Heading, Unit] = {}
        self._check_columns(self.columns)

    def exclusion(self, number: int) -> str:
        """The key that leaves this row out."""
        row = json.dumps(f"{self._row_prefix}{number}", ensure_ascii=False) if self._row_prefix else number
        return f"sauf = {{ ligne = {row} }}"

    def _refuse_header(self, message: str, heading: Heading | None = None) -> None:
        self.findings.refuse(self.columns.header.number, message, heading)

    def _check_columns(self, columns: Columns) -> None:
        table, case, headings = self.options.table, self.options.request.case, columns.header.headings
        for key in table.colonnes:
            for name in self.options.asked(key):
                if not (found := called(headings, name)):
                    advice = suggestion(name, [heading.shown for heading in headings if heading.text])
                    self._refuse_header(f"il n'y a pas de colonne « {name} ». {advice}")
                elif len(found) > 1:
                    self._refuse_header(f"deux colonnes s'appellent « {name} » : écrivez {_either(found)}.")
        for key, found in columns.read.items():
            if len(found) > 1 and key not in table.colonnes:
                cure = f"désignez la bonne par « colonnes » : {_either(found)}"
                self._refuse_header(f"deux colonnes donnent « {key} » ; {cure}.", found[1])
        for key in case.measures():
            if case.model_fields[key].is_required() and key not in (*columns.read, *table.colonnes):
                self._refuse_header(f'la colonne « {key} » manque ; désignez-la par colonnes = {{ {key} = "…" }}.')
        for heading, count in Counter(heading for found in columns.read.values() for heading in found).items():
            if count > 1:
                self._refuse_header("cette colonne est affectée à deux clés : corrigez « colonnes ».", heading)

    def select(self, wanted: Sequence[Criterion], unwanted: Sequence[Criterion]) -> None:
        """Goes through the sheet, and keeps the rows that the user's keys admit."""
        tests = [[(c.accepts, c.label(self.columns, self._row_prefix)) for c in group] for group in (wanted, unwanted)]
        hidden = self.sheet.grid.hidden_rows if self.options.table.lignes_masquees == "ecarter" else frozenset()
        outside, excepted = (
            f"hors de la sélection ({described(wanted, 'et')})",
            f"exclusion par « sauf » ({described(unwanted, 'ou')})",
        )
        for line in Scan(self.sheet, self.columns, self.findings).lines():
            # Every criterion sees every row, so that it can say which values it never met.
            admitted, refused = ([accepts(label(line)) for accepts, label in group] for group in tests)
            if line.number in hidden:
                self.findings.leave(line.number, "masquage dans le classeur")
            elif not any(refused) and (fault := self._misalignment(line)):  # Its labels cannot be trusted to select it.
                self.findings.refuse(line.number, fault)
            elif not all(admitted):
                self.findings.leave(line.number, outside)
                # Between two nodes, a station has none.
                answers = zip(wanted, admitted, tests[0], strict=True)
                is_silent = all(ok or not (label(line) or c.name == Role.NODE) for c, ok, (_, label) in answers)
                if is_silent and not (line.is_extreme or any(refused)):
                    self.findings.unlabelled.append(line.number)
            elif any(refused):
                self.findings.leave(line.number, excepted)
            else:
                self.lines.append(line)
                continue
            self.findings.leaves_cases = True

    def leave(self, lines: Sequence[Line], reason: str) -> None:
        numbers = {line.number for line in lines}
        self.lines = [line for line in self.lines if line.number not in numbers]
        for line in lines:
            self.findings.leaves_cases = self.findings.leaves_cases or not line.is_extreme
            self.findings.leave(line.number, reason)

    def check_units(self) -> None:
        """Settles the units, and looks for a doubtful decimal mark, once the rows are chosen."""
        measures = self.options.request.case.measures()
        for key, headings in self.columns.read.items():
            for heading in headings:
                try:
                    given = self.options.table.unites.get(key, "")
                    self.units[heading] = cells.column_unit(
                        heading, key, measures[key].kind, given, self.sheet.titled_units
                    )
                except NoteError as refusal:
                    self._refuse_header(str(refusal), heading)
        if not self.options.table.decimale:
            self._check_decimal_mark()

    def _check_decimal_mark(self) -> None:
        found = [
            (line, heading, cell)
            for line in self.lines
            for heading in self.units
            if isinstance(cell := cell_at(line.cells, heading.place), str)
            and re.search("[.,]", cell)
            and cells.holds_number(cell)
        ]
        separator = "" if self.sheet.grid.is_sheet else self.sheet.grid.name
        if (rank := cells.doubtful_mark([cell for *_, cell in found], separator)) is not None:
            line, heading, cell = found[rank]
            cure = 'ajoutez decimale = "," ou "."'
            self.findings.refuse(
                line.number,
                f"le séparateur de « {cell} » peut marquer les décimales ou les milliers : {cure}.",
                heading,
            )

    def sizes(self, lines: Sequence[Line], heading: Heading) -> Iterator[float]:
        """In the column's own unit, and without the cells that `values` refuses."""
        for line in lines:
            try:
                yield cells.size(cell_at(line.cells, heading.place), self.options.table.decimale)
            except NoteError:
                continue

    def _misalignment(self, line: Line) -> str:
        grid, width = self.sheet.grid, len(self.columns.header.headings)
        if grid.is_spaced and len(line.cells) != width:
            return (
                f"il y a {len(line.cells)} valeurs pour {width} colonnes. Quand des espaces séparent les colonnes, un nom "
                "n'en contient pas et aucune valeur ne manque ; sinon, séparez-les par des points-virgules."
            )
        if not grid.is_sheet and len(line.cells) > width:
            comma = "une virgule décimale sert-elle aussi de séparateur ?"
            cure = comma if grid.name == "," else "donnez un en-tête à chaque colonne, ou corrigez la ligne."
            return f"il y a plus de cellules que de colonnes ; {cure}"
        for heading in self.columns.loads:
            if cells.holds_words(cell := cell_at(line.cells, heading.place)):
                return (
                    f"« {cell} » n'est pas un nombre, sous « {heading.shown} ». Corrigez la cellule ou le décalage de la "
                    f"ligne ; si ce n'est pas un cas, ajoutez {self.exclusion(line.number)}."
                )
        return ""

    def values(self, line: Line) -> dict[str, list[tuple[Heading, Quantity]]] | None:
        """By key, with its column. A row that leaves a dimension blank takes the study's."""
        case, count = self.options.request.case, len(self.findings.problems)
        values: dict[str, list[tuple[Heading, Quantity]]] = {}
        for key, headings in self.columns.read.items():
            for heading in headings:
                cell = cell_at(line.cells, heading.place)
                if is_blank(cell) and key != "x" and not is_load(case, key):
                    continue
                try:
                    size = cells.size(cell, self.options.table.decimale)
                    value = case.measures()[key].bounded(Quantity(size, self.units[heading]), size)
                    values.setdefault(key, []).append((heading, value))
                except NoteError as refusal:
                    self.findings.refuse(line.number, str(refusal), heading)
        return values if len(self.findings.problems) == count else None

    @cached_property
    def _others(self) -> dict[Heading, list[object]]:
        """The columns that hold something in the kept rows and are neither read nor a label, with what they hold."""
        headings = list(self.columns.header.headings)
        width = max((len(line.cells) for line in self.lines), default=0)
        headings += [Heading.of(place, None) for place in range(len(headings), width)]
        taken = {*chain(*self.columns.read.values()), *self.columns.labels, self.columns.name}
        found = {
            h: [x for line in self.lines if not is_blank(x := cell_at(line.cells, h.place))]
            for h in headings
            if h not in taken
        }
        return {heading: held for heading, held in found.items() if held or heading.text}

    def _content(self, heading: Heading) -> Content:
        if heading in self.columns.ignored:
            return Content.IGNORED
        if heading.is_a_load and any(
            re.search("[1-9]", str(cell)) for cell in self._others[heading] if cells.holds_words(cell)
        ):
            return Content.NUMBERS
        if not any(map(cells.might_be_a_force, self._others[heading])):
            return Content.ZEROS if all(map(cells.holds_number, self._others[heading])) else Content.WORDS
        return (
            Content.QUANTITIES if heading.units and heading.known_units and not heading.is_a_load else Content.NUMBERS
        )

    @cached_property
    def naming(self) -> Heading | None:
        """Without a column of cases, the first column names them, unless it might hold forces."""
        if self.columns.name:
            return self.columns.name
        first = next(iter(self.columns.header.headings))
        if first in self._others:
            return first if not first.text or self._content(first) in (Content.WORDS, Content.IGNORED) else None
        roles = self.columns.labels.get(first, ())
        names_actions = self.options.request.case.names_repeat and roles and Role.STATION not in roles
        return first if (roles == (Role.OTHER,) or names_actions) and not first.units else None

    @property
    def spare_columns(self) -> list[SpareColumn]:
        return [
            SpareColumn(heading.shown, letters_of(heading.label), self._content(heading), self.place)
            for heading in self._others
            if heading != self.naming or heading in self.columns.ignored
        ]

    def _label_fate(self, heading: Heading) -> str:
        roles = [role for role in self.columns.labels.get(heading, ()) if role is not Role.OTHER]
        if not roles:
            return "Nom du cas" if heading == self.naming else "Repère, sans effet sur le calcul"
        fate = f"Repère : {', '.join(vocabulary.MEANINGS[role] for role in roles)}"
        return fate + (" ; une cellule vide reprend celle du dessus" if self.findings.carried & set(roles) else "")

    def fates(self) -> Iterator[Fate]:
        keys = {heading: key for key, headings in self.columns.read.items() for heading in headings}
        spare = {column.heading: column.content for column in self.spare_columns}
        grid = self.sheet.grid
        for heading in dict.fromkeys([*self.columns.header.headings, *self._others]):
            if heading in keys:
                unit = f"en {unit_text(self.units[heading])}" if heading in self.units else "sans unité"
                fate = f"Lue comme {keys[heading]}, {unit}"
            elif heading in self._others and heading.shown in spare:
                fate = spare[heading.shown].value
            elif heading in self.columns.labels or heading == self.naming:
                fate = self._label_fate(heading)
            else:
                continue
            yield Fate(
                f"Colonne « {heading.shown} »", fate + (" (masquée)" if heading.place in grid.hidden_columns else "")
            )
        header = self.columns.header
        rows = {number: tuple(map(text_of, row)) for number, row in grid.head if number < header.number}
        if above := [number for number, texts in rows.items() if texts not in header.rows]:
            quotes = listed([quoted(" ".join(filter(None, rows[number]))) for number in above])
            yield Fate(rows_named(above), f"{left_out(above)} : au-dessus de l'en-tête ({quotes})")
        if self.lines:
            yield Fate(rows_named([line.number for line in self.lines]), "Cas de calcul")
        if hidden := [line.number for line in self.lines if line.number in grid.hidden_rows]:
            yield Fate(
                rows_named(hidden), 'Lecture malgré un filtre ou un masquage ; lignes_masquees = "ecarter" l\'évite'
            )
        yield from self.findings.fates
