"""Roots, integrals and linear systems as spreadsheet formulas, worked on a sheet of their own."""

from collections.abc import Callable, Sequence
from typing import Any

from xlsxwriter.utility import xl_rowcol_to_cell

from notes_engine.quantities.solving import RULE_PANELS, SAMPLES, gauss_places

SHEET, TERMS = "Résolutions", "Termes"
_HALVINGS, _FEWER_PANELS = 52, 27
_AGREEMENT = 1e-3
"""Between two sums of one integral, against that of its absolute value."""

Function = Callable[[str], str]
"""Gives a formula, from the cell of its variable."""


class Terms:
    """The terms of a formula too long for one cell, on a sheet of their own."""

    def __init__(self, book: Any) -> None:
        self._book, self._sheet, self._row = book, None, 0

    def cells(self, formulas: Sequence[str]) -> tuple[list[str], str]:
        """The cell of each, and their range."""
        if self._sheet is None:
            self._sheet = self._book.add_worksheet(TERMS)
        assert self._sheet
        self._sheet.write_string(self._row, 0, "Termes d'une formule trop longue pour une seule case")
        first = self._row + 2
        for row, formula in enumerate(formulas, first):
            self._sheet.write_formula(row - 1, 0, f"={formula}", None, "")
        self._row = first + len(formulas)
        return [f"{TERMS}!A{row}" for row in range(first, self._row)], f"{TERMS}!A{first}:A{self._row - 1}"


class Solvers:
    """Each method takes formulas in the coherent units of `CellFormulas`, and gives the cell of its result."""

    def __init__(self, book: Any) -> None:
        self._book, self._sheet, self._row = book, None, 0
        self.terms = Terms(book)

    def _title(self, words: str) -> None:
        self._sheet = self._sheet or self._book.add_worksheet(SHEET)
        self._sheet.write_string(self._row + 1, 0, words)
        self._row += 2

    def _next(self, column: int) -> str:
        return str(xl_rowcol_to_cell(self._row, column))

    def _write(self, *formulas: str) -> list[str]:
        """With no stored result, so that any program computes them on opening."""
        assert self._sheet
        cells = [self._next(column) for column in range(len(formulas))]
        for column, formula in enumerate(formulas):
            self._sheet.write_formula(self._row, column, f"={formula}", None, "")
        self._row += 1
        return cells

    def _result(self, formula: str) -> str:
        return f"'{SHEET}'!{self._write(formula)[0]}"

    def root(self, function: Function, low: str, high: str) -> str:
        self._title("Racine par dichotomie : bornes, milieu, et valeur de la fonction au milieu")
        a, b, at_a, at_b = self._write(low, high, function(self._next(0)), function(self._next(1)))
        first, last = bounds = a, b
        for _ in range(_HALVINGS):
            a, b, middle, y = self._write(*bounds, f"({self._next(0)}+{self._next(1)})/2", function(self._next(2)))
            is_beyond = f"SIGN({y})=SIGN({at_a})"
            bounds = f"IF({is_beyond},{middle},{a})", f"IF({is_beyond},{b},{middle})"
        found = f"IF({at_a}=0,{first},IF(SIGN({at_a})=SIGN({at_b}),NA(),{middle}))"
        return self._result(f"IF({self._count_roots(function, first, last)}>1,NA(),{found})")

    def _count_roots(self, function: Function, low: str, high: str) -> str:
        self._title("Recherche d'autres racines : abscisse, et signe de la fonction")
        signs = [
            self._write(f"{low}+({high}-{low})*{step}/{SAMPLES}", f"SIGN({function(self._next(0))})")[1]
            for step in range(SAMPLES + 1)
        ]
        changes = f"SUMPRODUCT(--({signs[0]}:{signs[-2]}*{signs[1]}:{signs[-1]}<0))"
        return f"COUNTIF({signs[0]}:{signs[-1]},0)+{changes}"

    def integral(self, function: Function, low: str, high: str) -> str:
        """An error unless two sums agree, as they do not once a pole comes between the bounds."""
        self._title("Intégrale par la méthode de Gauss, sur deux découpages : abscisse, et valeur pondérée")
        start, span = self._write(low, f"({high})-({low})")
        fine, coarse = (self._terms(function, start, span, panels) for panels in (RULE_PANELS, _FEWER_PANELS))
        agrees = f"ABS(SUM({fine})-SUM({coarse}))<={_AGREEMENT:G}*SUMPRODUCT(ABS({fine}))"
        return self._result(f"IF({agrees},SUM({fine})*{span},NA())")

    def _terms(self, function: Function, start: str, span: str, panels: int) -> str:
        cells = [
            self._write(f"{start}+{place:.15G}*{span}", f"{share:.15G}*({function(self._next(0))})")[1]
            for place, share in gauss_places(panels)
        ]
        return f"{cells[0]}:{cells[-1]}"

    def unknown(self, rows: Sequence[Sequence[str]], rank: int) -> str:
        """Each row ends with its right-hand side."""
        self._title("Inconnue par la règle de Cramer : la matrice, puis la même avec le second membre à sa place")
        determinants = []
        for matrix in ([row[:-1] for row in rows], [[*row[:rank], row[-1], *row[rank + 1 : -1]] for row in rows]):
            cells = [self._write(*row) for row in matrix]
            determinants.append(f"MDETERM({cells[0][0]}:{cells[-1][-1]})")
        return self._result(f"{determinants[1]}/{determinants[0]}")
