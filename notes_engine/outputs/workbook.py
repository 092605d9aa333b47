"""The note as a workbook: inputs as cells, and each line as a live formula on them.

Text goes through `write_string`, or is quoted within a formula, so nothing that a user typed can become a formula.
"""

import datetime
import io
from typing import Any

import numpy as np
import xlsxwriter

from notes_engine.derivation.expression import is_integral, nodes
from notes_engine.derivation.linear import readable
from notes_engine.derivation.numbered import Line
from notes_engine.derivation.values import Origin, Value
from notes_engine.errors import NoteError
from notes_engine.note.blocks import Check, Section, Verdict, lines_of
from notes_engine.note.outline import Outline
from notes_engine.outputs.cell_formulas import CellFormulas
from notes_engine.outputs.cell_solvers import Solvers
from notes_engine.outputs.web import plain_words
from notes_engine.quantities.display import unit_text
from notes_engine.quantities.registry import NOISE, Quantity

_HEADINGS = {
    "Ligne": 6,
    "Désignation": 52,
    "Symbole": 16,
    "Valeur": 13,
    "Unité": 9,
    "État": 27,
    "Valeur de la note": 16,
    "Article et origine": 50,
    "Identifiant": 40,
}
NUMBER, MEANING, SYMBOL, VALUE, UNIT, STATE, PRINTED, SOURCE, ID = range(len(_HEADINGS))
MODIFIED, STALE = "donnée modifiée", "À RECALCULER"
_FIRST_ROW, _LONGEST_FORMULA = 5, 8192
_ADVICE = (
    "Les cases jaunes sont les données. Les cases bleues ne sont pas des formules : elles viennent d'un solveur, d'un contour ou d'une autre étude. "
    "Seuls les cas détaillés dans la note sont repris : après une modification, un autre cas peut gouverner."
)


class _Writer:
    def __init__(self, book: Any, outline: Outline) -> None:
        self.outline, self.book, self.sheet, self.row = outline, book, book.add_worksheet("Calcul"), _FIRST_ROW
        self.bold, self.given = book.add_format({"bold": True}), book.add_format({"bg_color": "#fff6cc"})
        self.frozen = book.add_format({"bg_color": "#dfeaf5"})
        self.rows: dict[Value, int] = {}
        self._read = {reference.value for line in outline.stated for reference in line.references}
        self._edits: dict[Section, str] = {}
        """The cell that counts the inputs changed up to the end of each chapter."""
        self._last_count = count = "0"
        for chapter in (outline.assumptions, *outline.chapters):
            for block in (chapter, *chapter.walk()):
                if isinstance(block, Section | Check) and not lines_of(block):
                    self.row += 1
                for line in lines_of(block):
                    start, self.row = self.row, self.row + _height(line)
                    if line.value:
                        self.rows[line.value] = start
                        count = f"J{self.row}" if line.value.origin is Origin.INPUT else count
            self._edits[chapter] = count
        for line, original in outline.repeats.items():
            if line.value and original.value:
                self.rows[line.value] = self.rows[original.value]
        self.formulas, self.row = CellFormulas(outline.system, self.cell, Solvers(book)), _FIRST_ROW

    def cell(self, value: Value, index: int | None = None) -> str:
        return f"D{self.rows[value] + (index or 0) + 1}"

    def _texts(self, texts: dict[int, object], style: Any = None) -> None:
        for column, text in texts.items():
            if text:
                self.sheet.write_string(self.row, column, str(text)[:32000], style)

    def _formula(self, column: int, formula: str, shown: object) -> None:
        if len(formula) > _LONGEST_FORMULA:
            raise NoteError("Une formule dépasse la longueur qu'admet un tableur : décomposez-la en plusieurs lignes.")
        self.sheet.write_formula(self.row, column, f"={formula}", None, shown)

    def write(self) -> None:
        for chapter, edits in self._edits.items():
            for block in (chapter, *chapter.walk()):
                if isinstance(block, Section):
                    self._texts({NUMBER: self.outline.numbers[block], MEANING: block.title}, self.bold)
                    self.row += 1
                elif isinstance(block, Check):
                    self._check(block)
                else:
                    for line in lines_of(block):
                        self._line(line, edits)
        self._head()

    def _line(self, line: Line, edits: str) -> None:
        source = " — ".join(plain_words(str(part)) for part in (line.clause, line.remark) if part)
        texts = {
            NUMBER: self.outline.numbers[line],
            MEANING: plain_words(line.description),
            SOURCE: source,
            ID: line.id,
        }
        if not (value := line.value):
            self._texts(texts | {MEANING: texts[MEANING] or "Condition", SYMBOL: "branche choisie"})
            if tests := [self.formulas.holds(comparison, line) for comparison in line.comparisons]:
                self._formula(
                    STATE,
                    f'IFERROR(IF(AND({",".join(tests)}),"condition remplie","{STALE}"),"{STALE}")',
                    "condition remplie",
                )
            self.row += 1
            return
        for index, size in enumerate(np.atleast_1d(value.magnitude).tolist()):
            symbol, at = readable(value.symbol), self.row + 1
            if np.ndim(value.magnitude):
                symbol += f" [{index}]"
            self._texts(texts | {SYMBOL: symbol, UNIT: unit_text(value.unit)})
            write = self.sheet.write_string if value.is_text else self.sheet.write_number
            write(self.row, PRINTED, size)
            if line.expressions:
                self._formula(VALUE, self.formulas.value(line, index), size)
                self._premises(line, at)
            elif value.origin is Origin.INPUT:
                write(self.row, VALUE, size, self.given)
                # A text that no line reads may have steered the script, or gone on under another name.
                state = STALE if value.is_text and value not in self._read else MODIFIED
                self._formula(STATE, f'IF(D{at}=G{at},"","{state}")', "")
                self._formula(ID + 1, f"{self._last_count}+(D{at}<>G{at})", 0)
                self._last_count = f"J{at}"
            else:
                self.sheet.write_number(self.row, VALUE, size, self.frozen)
                self._formula(STATE, f'IF({edits}>0,"{STALE}","valeur figée")', "valeur figée")
            self.row += 1

    def _premises(self, line: Line, at: int) -> None:
        """Flags a line that was written for another text or count, has left its table, or whose equation fails."""
        tests = list(dict.fromkeys(self.formulas.holds(comparison, line) for comparison in line.comparisons))
        if line.allowance is not None:
            tests.append(f"ABS(D{at})<={Quantity(line.allowance).magnitude:.3G}")
        if any(node.live or is_integral(node) for expression in line.expressions for node in nodes(expression)):
            tests.append(f"NOT(ISERROR(D{at}))")
        if tests:
            self._formula(STATE, f'IFERROR(IF(AND({",".join(tests)}),"","{STALE}"),"{STALE}")', "")

    def _check(self, check: Check) -> None:
        if not check.line:
            self._texts(
                {MEANING: check.title, STATE: check.verdict, SOURCE: plain_words(check.reason), ID: check.id}, self.bold
            )
            self.row += 1
            return
        at = self.row + 1
        doubts = f"D{at}<0" + (f",{self.cell(check.resistance)}<=0" if check.resistance else "")
        reserve = f'IF(COUNTIF(F{_FIRST_ROW}:F{at - 1},"{STALE}")>0,", sous réserve","")'
        verdict = f'IF(OR({doubts}),"{STALE}",IF(D{at}<=1+{NOISE:G},"{Verdict.PASSED}"&{reserve},"{Verdict.FAILED}"))'
        self._formula(STATE, f'IFERROR({verdict},"{STALE}")', str(check.verdict))
        self._line(check.line, "0")

    def _head(self) -> None:
        sheet, states, identity = self.sheet, f"F{_FIRST_ROW + 1}:F{self.row + 1}", self.outline.identity
        index = f"indice {self.outline.revisions[-1].index}" if self.outline.revisions else ""
        sheet.write_string(0, MEANING, " — ".join(filter(None, (identity.title, identity.number, index))), self.bold)
        sheet.write_string(1, MEANING, _ADVICE)
        warning = f'IF(COUNTIF({states},"{STALE}")>0,"ATTENTION : des valeurs figées ou des branches ne valent plus. Recalculez la note.","")'
        sheet.write_formula(
            2, MEANING, f"={warning}", self.book.add_format({"bold": True, "font_color": "#a01818"}), ""
        )
        reserves = [] if self.outline.all_checks else ["Cette note ne comporte aucune vérification."]
        if subjects := self.outline.exclusions:
            reserves.append(plain_words(f"Points ouverts : {' ; '.join(subjects)}."))
        if reserves:
            sheet.write_string(3, MEANING, " ".join(reserves)[:32000], self.bold)
        for column, (heading, width) in enumerate(_HEADINGS.items()):
            sheet.write_string(_FIRST_ROW - 1, column, heading, self.bold)
            sheet.set_column(column, column, width)
        sheet.set_column(ID + 1, ID + 1, options={"hidden": True})
        sheet.freeze_panes(_FIRST_ROW, 0)
        alert = self.book.add_format({"bg_color": "#a01818", "font_color": "#ffffff"})
        for text in (STALE, Verdict.FAILED, Verdict.OUT_OF_SCOPE):
            sheet.conditional_format(states, {"type": "cell", "criteria": "==", "value": f'"{text}"', "format": alert})

    def tables(self) -> None:
        sheet, row = self.book.add_worksheet("Tableaux"), 2
        sheet.write_string(
            0,
            0,
            "Les tableaux sont recopiés de la note : ils ne suivent pas les modifications de la feuille « Calcul ».",
        )
        sheet.set_column(0, 30, 16)
        for table in self.outline.tables:
            sheet.write_string(
                row, 0, f"Tableau {self.outline.numbers[table]} — {plain_words(table.caption)}", self.bold
            )
            length = 0
            for place, column in enumerate(table.columns):
                value = column.value
                parts = (
                    column.label,
                    value and column.shows_symbol and readable(value.symbol),
                    value and unit_text(value.unit) and f"({unit_text(value.unit)})",
                )
                sheet.write_string(row + 1, place, " ".join(str(part) for part in parts if part), self.bold)
                cells = value.magnitude.tolist() if value else table.texts[column.label]
                for rank, cell in enumerate(cells, row + 2):
                    if cell == cell:
                        (sheet.write_number if value else sheet.write_string)(rank, place, cell)
                length = max(length, len(cells))
            row += length + 3


def _height(line: Line) -> int:
    return int(np.size(line.value.magnitude)) if line.value else 1


def render(outline: Outline) -> bytes:
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        day = outline.revisions[-1].date if outline.revisions else datetime.date(2000, 1, 1)
        book.set_properties(
            {"title": outline.identity.title, "created": datetime.datetime.combine(day, datetime.time())}
        )
        writer = _Writer(book, outline)
        writer.write()
        writer.tables()
    return content.getvalue()
