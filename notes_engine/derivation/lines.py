"""Writes the lines of one run of a calculation: values, texts, conditions and residuals."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from notes_engine.derivation import shown
from notes_engine.derivation.binder import Choices
from notes_engine.derivation.calculation import Calculation, Wishes
from notes_engine.derivation.expression import Entry, Expression, Literal, Operand, Operation, keys, nodes, operands
from notes_engine.derivation.ledger import adopted, in_unit, unit_of
from notes_engine.derivation.numbered import Line
from notes_engine.derivation.record import ELEMENTS_WORKED, Record
from notes_engine.derivation.rows import Rows, worded
from notes_engine.derivation.senses import ANGLES, SCALES, SPEEDS, TRIGONOMETRIC, converted, has_degrees, sense_of
from notes_engine.derivation.values import Origin, Sense, Value
from notes_engine.errors import NoteError
from notes_engine.quantities.display import is_angle, unit_text
from notes_engine.quantities.numbers import DIGITS, typed_digits
from notes_engine.quantities.registry import Quantity, Unit, is_quantity, si, u


@dataclass(frozen=True)
class Target:
    """The value that a line defines."""

    local: str
    name: str
    """As it is printed."""
    description: str = ""
    unit: Unit = None
    """If the line names one."""


def _is_rounding(expression: Expression) -> bool:
    """Of a number, or to so many units."""
    if not isinstance(expression, Operation):
        return False
    if expression.operator == "*":
        return _is_rounding(expression.arguments[0]) and isinstance(expression.arguments[1], Literal)
    return expression.operator in ("round", "floor", "ceil", "trunc")


def _guarding(choices: Choices) -> list[Operand]:
    return [operand for guard in choices.guards for operand in operands(guard.left)]


def _stored_sense(sense: Sense, unit: Unit) -> Sense | None:
    """What the next lines must know of a value, beyond its unit."""
    if is_angle(unit):
        return Sense.ARC if sense is Sense.ARC or not has_degrees(unit) else Sense.DEGREES
    if unit == u.dimensionless:
        return Sense.WEIGHTED if sense in ANGLES else Sense.NUMBER if sense is Sense.PERCENT else sense
    if unit in SCALES.values():
        return sense if sense in SCALES else Sense.DIFFERENCE
    return sense if sense in SPEEDS and unit == u.s**-1 else None


def _takes_radians(expression: Expression) -> bool:
    """Whether a bare number stands in a sine with nothing, such as π, to tell the reader that it is in radians."""
    calls = (node for node in nodes(expression) if getattr(node, "operator", "") in TRIGONOMETRIC)
    return any(not is_angle(unit_of(call.arguments[0].result)) for call in calls)  # type: ignore[attr-defined]


class Lines:
    def __init__(self, record: Record, calculation: Calculation[..., Any]) -> None:
        self.record, self.ledger, self.symbols = record, record.ledger, record.ledger.symbols
        self.clause, self.empirical = calculation.clause, calculation.formula.units
        self.is_authored = calculation.formula.wishes is not None
        self.wishes = calculation.formula.wishes or Wishes()

    def unit(self, target: Target, expression: Expression) -> Unit:
        if self.empirical:
            if not unit_of(expression.result).dimensionless:
                raise NoteError(
                    "une formule empirique calcule sur des nombres sans unité : retirez les unités de la ligne."
                )
            return self.empirical.get(target.local, u.dimensionless)
        if target.unit is not None:
            return target.unit
        if (wanted := self.wishes.named_units.get(target.local)) is not None:
            if wanted.dimensionality != unit_of(expression.result).dimensionality:
                found = unit_text(shown.in_system(self.ledger, target.name, expression)) or "nombre sans unité"
                raise NoteError(
                    f"units demande « {target.local} » en {unit_text(wanted)}, mais la formule le donne en {found}."
                )
            converted(sense_of(expression), wanted)
            return wanted
        if self.is_authored:
            return shown.as_expected(self.ledger, target.name, expression, self.wishes.units)
        return shown.in_system(self.ledger, target.name, expression)

    def digits(self, target: Target) -> int:
        return self.wishes.named_digits.get(target.local) or self.wishes.digits or self.ledger.system.digits

    def add(self, value: Value, rows: Sequence[str], source: Rows, remark: str, **details: Any) -> None:
        references = tuple(source.references)
        self.record.lines.append(
            Line(
                value.id,
                value,
                tuple(rows),
                references,
                value.description,
                self.clause,
                remark,
                units=self.empirical,
                **details,
            )
        )

    def value(self, target: Target, expressions: list[Expression], elementwise: bool, choices: Choices) -> Value:
        for expression in expressions:
            if isinstance(si(expression.result), complex):
                raise ArithmeticError("puissance d'un nombre négatif")
            adopted(target.name, expression.result)
        sense = max(map(sense_of, expressions), key=lambda sense: sense.value)
        unit = self.unit(target, max(expressions, key=lambda e: abs(si(e.result))))
        empirical, digits = bool(self.empirical), self.digits(target)
        sizes = [float(e.result) if empirical else Quantity(e.result).m_as(unit) for e in expressions]
        if self.is_authored and _is_rounding(expressions[0]):  # Else 1 234,57 would be rounded again, to 1 235.
            digits = max(digits, *map(typed_digits, sizes))
        result = in_unit(Quantity(np.array(sizes) if elementwise else sizes[0], unit), unit)

        if elementwise:
            worked = range(len(sizes)) if len(sizes) <= ELEMENTS_WORKED else [int(np.argmax(np.abs(sizes)))]
            for index in set(range(len(sizes))) - set(worked):
                unseen = Rows(self.symbols, [expressions[index]])
                unseen.definition(self.symbols.of(target.name), expressions[index], result[index], empirical=empirical)
            steps = [(self.symbols.of(target.name, index), expressions[index], result[index]) for index in worked]
        else:
            steps = [(self.symbols.of(target.name), expressions[0], result)]
        rows = Rows(self.symbols, (step[1] for step in steps), (target.name, target.local), _guarding(choices))
        printed = [rows.definition(*step, empirical=empirical, shown=digits) for step in steps]

        if isinstance(expressions[0], Entry):
            digits = max(digits, typed_digits(sizes[0]))
        stored = None if empirical and unit != u.dimensionless else _stored_sense(sense, unit)
        value = self.ledger.enter(
            target.name, result, Origin.FORMULA, target.description, digits=max(digits, DIGITS), sense=stored
        )
        remarks = [node.remark for _, expression, _ in steps for node in nodes(expression) if node.remark]
        if self.is_authored and _takes_radians(steps[0][1]):
            remarks.append("Angles en radians")
        remarks.append(self._empirical_remark(target, expressions[0]))
        remark = " ; ".join(dict.fromkeys(filter(None, remarks)))
        self.add(value, printed, rows, remark, expressions=tuple(expressions), comparisons=tuple(choices.guards))
        return value

    def text(self, target: Target, expression: Expression, choices: Choices) -> Value:
        value = self.ledger.enter(target.name, expression.result, Origin.FORMULA, target.description)
        sides = [side for comparison in choices.comparisons for side in (comparison.left, comparison.right)]
        rows = Rows(self.symbols, [expression, *sides], unprinted=[*keys(expression), *_guarding(choices)])
        tests = (*choices.comparisons, *choices.guards)
        self.add(value, worded(value), rows, expression.remark, expressions=(expression,), comparisons=tests)
        return value

    def condition(self, choices: Choices, comment: str, *, silent_facts: bool = False) -> None:
        facts = "" if comment or (silent_facts and not choices.guards) else " ; ".join(dict.fromkeys(choices.facts))
        if not (choices.comparisons or comment or facts):
            return
        sides = [side for comparison in choices.comparisons for side in (comparison.left, comparison.right)]
        rows = Rows(self.symbols, sides, unprinted=_guarding(choices))
        printed = dict.fromkeys(rows.comparison(comparison, self._unit_of_side) for comparison in choices.comparisons)
        remarks = dict.fromkeys(filter(None, (facts, *(node.remark for side in sides for node in nodes(side)))))
        line = Line(self.ledger.new_id("condition"), None, tuple(printed), tuple(rows.references), comment, self.clause)
        tests = (*choices.comparisons, *choices.guards)
        self.record.lines.append(replace(line, remark=" ; ".join(remarks), comparisons=tests, units=self.empirical))

    def _unit_of_side(self, side: Expression) -> Unit:
        if (
            self.is_authored
            and is_quantity(side.result)
            and not any(power % 1 for power in side.result.dimensionality.values())
        ):
            return shown.as_expected(self.ledger, "", side, self.wishes.units)
        return self.ledger.system.unit_for(side.result)

    def _empirical_remark(self, target: Target, expression: Expression) -> str:
        used = {operand.value.name: operand.local for operand in operands(expression)} | {target.name: target.local}
        units = [
            f"${self.symbols.of(name)}$ en {unit_text(self.empirical[own])}"
            for name, own in used.items()
            if own in self.empirical and unit_text(self.empirical[own])
        ]
        return f"Formule empirique : {', '.join(units)}" if units else ""
