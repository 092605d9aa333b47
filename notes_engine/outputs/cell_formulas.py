"""An expression as a spreadsheet formula. Cells hold numbers in their printed units; formulas convert as needed."""

import math
from collections.abc import Callable, Mapping, Sequence
from copy import copy

from notes_engine.derivation.expression import (
    Cases,
    Comparison,
    Expression,
    Operand,
    Operation,
    Pi,
    Root,
    Sum,
    Unknown,
    Variable,
    is_integral,
)
from notes_engine.derivation.ledger import unit_of
from notes_engine.derivation.numbered import Line
from notes_engine.derivation.values import Value
from notes_engine.outputs.cell_solvers import SHEET, Solvers
from notes_engine.quantities.display import UnitSystem
from notes_engine.quantities.registry import NOISE, Unit, si, si_factor, u

_SUM, _PRODUCT, _POWER, _ATOM = range(4)
_FORMS = {
    "log": "LN({})",
    "cot": "(1/TAN({}))",
    "floor": "INT(ROUND({},10))",
    "ceil": "(-INT(-ROUND({},10)))",
    "trunc": "TRUNC(ROUND({},10))",
    "round": "ROUND(ROUND({},10),{})",
    "cbrt": "(SIGN({0})*ABS({0})^(1/3))",
    "atan2": "ATAN2({1},{0})",
}
_OVER_RANGES = {"+": "SUM", "min": "MIN", "max": "MAX"}
_MOST_ARGUMENTS = 250
_LONGEST_TABLE = 6000
"""Characters. A spreadsheet takes formulas of 8 192."""
_LONGEST_TERMS = 3500
"""Characters, past which each term has a cell of its own. A comparison writes one of its sides twice."""
Term = tuple[str, int]


def _within(term: Term, needed: int) -> str:
    return term[0] if term[1] >= needed else f"({term[0]})"


def _number(x: float) -> Term:
    return f"{x:.15G}", _ATOM if x >= 0 else _SUM


def _quoted(text: str) -> str:
    """A string in a formula holds 255 characters."""
    parts = (text[start : start + 120].replace('"', '""') for start in range(0, len(text) or 1, 120))
    return "(" + "&".join(f'"{part}"' for part in parts) + ")"


def _scaled(term: Term, factor: float) -> Term:
    if math.isclose(factor, 1, rel_tol=1e-13):
        return term
    return f"{_within(term, _PRODUCT)}{'*' if factor > 1 else '/'}{_number(max(factor, 1 / factor))[0]}", _PRODUCT


class CellFormulas:
    """Works in coherent units in which a stress is in MPa: N and mm, or MN and m."""

    def __init__(self, system: UnitSystem, cell: Callable[[Value, int | None], str], solvers: Solvers) -> None:
        self._solvers, self._sheet = solvers, ""
        self._variables: dict[Value | Expression, str] = {}
        """The cells that stand for the variable of a solver."""
        self._length, self._cell = si_factor(Unit(system.length)), cell
        self._mass = 1e6 * self._length

    def _factor(self, unit: Unit) -> float:
        powers = unit.dimensionality
        return si_factor(unit) / (self._mass ** powers.get("[mass]", 0) * self._length ** powers.get("[length]", 0))

    def _operand_factor(self, operand: Operand, units: Mapping[str, Unit]) -> float:
        if not units:
            return self._factor(operand.value.unit)
        size = operand.value.magnitude if operand.index is None else operand.value.magnitude[operand.index]
        return (
            float(si(operand.result) / size)
            if size
            else si_factor(operand.value.unit) / si_factor(units.get(operand.local, u.dimensionless))
        )

    def _range(self, arguments: tuple[Expression, ...], function: str, units: Mapping[str, Unit]) -> Term | None:
        """A run of cells, where an array is taken whole."""
        first, places = arguments[0], [(a.value, a.index) if isinstance(a, Operand) else None for a in arguments]
        if (
            not isinstance(first, Operand)
            or len(places) < 7
            or places != [(first.value, k) for k in range(len(places))]
        ):
            return None
        cells = f"{self._sheet}{self._cell(first.value, 0)}:{self._cell(first.value, len(places) - 1)}"
        return _scaled((f"{function}({cells})", _ATOM), self._operand_factor(first, units))

    def _term(self, expression: Expression, units: Mapping[str, Unit]) -> Term:
        if expression.live:
            return self._term(expression.live, units)
        if isinstance(expression, Variable):
            return self._variables[expression], _ATOM
        if isinstance(expression, Operand) and expression.value in self._variables:
            return self._variables[expression.value], _ATOM
        if isinstance(expression, Operand):
            cell = self._sheet + self._cell(expression.value, expression.index), _ATOM
            return cell if expression.value.is_text else _scaled(cell, self._operand_factor(expression, units))
        if isinstance(expression, Cases):
            return self._cases(expression, units), _ATOM
        if isinstance(expression, Root | Unknown) or is_integral(expression):
            return self._solved(expression, units), _ATOM
        if isinstance(expression.result, str):
            return _quoted(expression.result), _ATOM
        if isinstance(expression, Pi):
            return "PI()", _ATOM
        if not isinstance(expression, Sum | Operation):
            unit = unit_of(expression.result)
            return _number(float(si(expression.result)) / si_factor(unit) * self._factor(unit))
        function = _OVER_RANGES.get("+" if isinstance(expression, Sum) else expression.operator, "")
        signs = expression.signs if isinstance(expression, Sum) else ()
        if function and "-" not in signs and (whole := self._range(expression.arguments, function, units)):
            return whole
        terms = [self._term(argument, units) for argument in expression.arguments]
        if sum(len(text) + 1 for text, _ in terms) > _LONGEST_TERMS:
            cells, run = self._set_apart(expression.arguments, signs, units)
            if function:
                return f"{function}({run})", _ATOM
            terms = [(cell, _ATOM) for cell in cells]
        if isinstance(expression, Sum):
            return (
                terms[0][0]
                + "".join(
                    sign + _within(term, _PRODUCT) for sign, term in zip(expression.signs, terms[1:], strict=True)
                ),
                _SUM,
            )
        match expression.operator:
            case "*" | "/" as sign:
                return _within(terms[0], _PRODUCT) + sign + _within(
                    terms[1], _PRODUCT if sign == "*" else _POWER
                ), _PRODUCT
            case "**":
                return "^".join(_within(term, _ATOM) for term in terms), _POWER
            case "neg":  # A spreadsheet reads -a^2 as (-a)^2.
                return "-" + _within(terms[0], _ATOM), _SUM
            case "min" | "max" as name:
                texts = [text for text, _ in terms]
                while len(texts) > _MOST_ARGUMENTS:
                    texts[:_MOST_ARGUMENTS] = [f"{name.upper()}({','.join(texts[:_MOST_ARGUMENTS])})"]
                return f"{name.upper()}({','.join(texts)})", _ATOM
        return _FORMS.get(expression.operator, expression.operator.upper() + "({})").format(
            *(text for text, _ in terms), 0
        ), _ATOM

    def _set_apart(
        self, arguments: Sequence[Expression], signs: Sequence[str], units: Mapping[str, Unit]
    ) -> tuple[list[str], str]:
        """The cell of each argument, with the sign that comes before it in a sum, and their range."""
        elsewhere = copy(self)
        elsewhere._sheet = "Calcul!"
        elsewhere._variables = {
            variable: cell if "!" in cell else f"'{SHEET}'!{cell}" for variable, cell in self._variables.items()
        }
        texts = [elsewhere._term(argument, units)[0] for argument in arguments]
        for place, sign in enumerate(signs, 1):
            if sign == "-":
                texts[place] = f"-({texts[place]})"
        return self._solvers.terms.cells(texts)

    def _cases(self, table: Cases, units: Mapping[str, Unit]) -> str:
        """Every row of the table. With too many, only the one that applies, and an error once it no longer does."""
        tests = ["*".join(f"({self._holds(test, units)})" for test in tests) for tests, _ in table.cases]
        results = [self._term(result, units)[0] for _, result in table.cases]
        ranks = ",".join(f"{rank}*{test}" for rank, test in enumerate(tests, 2))
        formula = f"CHOOSE(MAX(1,{ranks}),NA(),{','.join(results)})"
        if len(formula) > _LONGEST_TABLE or not 1 < len(tests) <= _MOST_ARGUMENTS:
            return f"IF({tests[0]},{results[0]},NA())"
        return formula

    def _solved(self, expression: Expression, units: Mapping[str, Unit]) -> str:
        def written(part: Expression, variable: Value | Expression | None = None, cell: str = "") -> str:
            elsewhere = copy(self)
            elsewhere._sheet, elsewhere._variables = "Calcul!", self._variables | ({variable: cell} if variable else {})
            return elsewhere._term(part, units)[0]

        match expression:
            case Root(unknown=unknown, equation=equation, low=low, high=high):
                return self._solvers.root(lambda x: written(equation, unknown, x), written(low), written(high))
            case Operation(arguments=(body, variable, low, high)):
                return self._solvers.integral(lambda x: written(body, variable, x), written(low), written(high))
        assert isinstance(expression, Unknown)
        return self._solvers.unknown([[written(term) for term in row] for row in expression.rows], expression.rank)

    def value(self, line: Line, index: int) -> str:
        assert line.value
        term = self._term(line.expressions[index], line.units)
        return _scaled(term, 1 if line.units or line.value.is_text else 1 / self._factor(line.value.unit))[0]

    def holds(self, comparison: Comparison, line: Line) -> str:
        return self._holds(comparison, line.units)

    def _holds(self, comparison: Comparison, units: Mapping[str, Unit]) -> str:
        """With the engine's own allowance for rounding."""
        left, right = (_within(self._term(side, units), _PRODUCT) for side in (comparison.left, comparison.right))
        if isinstance(comparison.right.result, str):
            return f"EXACT({left},{right})"
        noise = f"{NOISE:G}*ABS({right})"
        tests = {
            "<=": f"{left}<={right}+{noise}",
            ">=": f"{left}>={right}-{noise}",
            "==": f"ABS({left}-{right})<={noise}",
            "!=": f"{left}<>{right}",
        }
        return tests.get(comparison.relation, left + comparison.relation + right)
