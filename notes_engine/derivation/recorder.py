"""Runs a calculation statement by statement, and records a line for each."""

import ast
import inspect
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

import numpy as np

from notes_engine.derivation import calls, conditions, lookups, shown
from notes_engine.derivation.binder import Binder, Choices
from notes_engine.derivation.binding import PythonBinder
from notes_engine.derivation.calculation import Calculation
from notes_engine.derivation.causes import cause
from notes_engine.derivation.expression import Expression, Literal
from notes_engine.derivation.ledger import as_text, is_array, is_numeric, is_text
from notes_engine.derivation.lines import Target
from notes_engine.derivation.record import Record
from notes_engine.derivation.scope import Scope
from notes_engine.derivation.symbols import indexed
from notes_engine.derivation.syntax import is_lookup, unprintable
from notes_engine.errors import FormulaError, NoteError, OutOfScope, ReadBackError
from notes_engine.quantities.foreign import own
from notes_engine.quantities.registry import Quantity, si


def run(record: Record, calculation: Calculation[..., Any], args: tuple[Any, ...], kwargs: Mapping[str, Any]) -> Any:
    arguments = calculation.formula.arguments((*calculation.owner, *args), kwargs).arguments
    return _Run(record, calculation).result(arguments)


class _Returned(Exception):
    def __init__(self, result: Any) -> None:
        self.result = result


class _Run(Scope):
    def __init__(self, record: Record, calculation: Calculation[..., Any]) -> None:
        super().__init__(record, calculation)
        self.borrowed: set[str] = set()

    def result(self, arguments: Mapping[str, Any]) -> Any:
        with self._at(self.source.definition):
            for local, latex in self.lines.wishes.symbols.items():
                if local in arguments:
                    self.ledger.symbols.give(local, latex)
                elif (name := self._printed(local)) not in self.calculation.results or name == local:
                    self.ledger.symbols.give(
                        name, indexed(latex, suffix) if (suffix := self.calculation.suffix) else latex
                    )
            for name, x in arguments.items():
                self._receive(name, x)
        try:
            self._block(self.source.definition.body)
        except _Returned as returned:
            return returned.result
        return None

    @contextmanager
    def _at(self, node: ast.AST) -> Iterator[None]:
        try:
            with np.errstate(divide="raise", invalid="raise", over="raise"):
                yield
        except _Returned:
            raise
        except OutOfScope as error:
            if error.place or not self.lines.is_authored:
                raise
            raise OutOfScope(str(error), self.source.place(node)) from error
        except Exception as error:
            if isinstance(error, NoteError) and error.place:
                raise
            kind = ReadBackError if isinstance(error, ReadBackError) else FormulaError
            raise kind(cause(error), self.source.place(node)) from error

    def call(self, node: ast.Call, binder: Binder, names: Sequence[str] = (), description: str = "") -> Any:
        if (key := (node, binder.turn)) in self.calls:
            return self.calls[key]
        if self.formula.units:
            raise NoteError("une formule empirique n'appelle pas d'autre calcul : passez son résultat en argument.")
        callee = binder.python(node.func)
        results = tuple(map(self._printed, names)) if len(names) == max(len(callee.formula.source.returned), 1) else ()
        # The callee's lines take the rank of the call as a subscript if their symbols already mean something here.
        defined = set(callee.formula.function.__code__.co_varnames) - set(callee.formula.signature.parameters)
        given = callee.formula.arguments(
            (*callee.owner, *node.args), {word.arg or "**": word.value for word in node.keywords}
        )
        defined |= {name for name, x in given.arguments.items() if isinstance(x, ast.expr) and not is_lookup(x)}
        defined -= set(callee.formula.source.returned if results else ())
        rank = str(len(self.calls) + 1) if defined & {*self.locals, *self.borrowed} else ""
        self.borrowed |= defined
        callee = callee.renamed(results, "_".join(filter(None, (self.calculation.suffix, rank))), description)
        own_names, self.names = self.names, binder.names  # Those of an equation hold its unknown too.
        arguments = {
            name: self._outcome(x, name, f"{name}_{callee.suffix}".rstrip("_")) if isinstance(x, ast.expr) else x
            for name, x in given.arguments.items()
        }
        self.names, run = own_names, _Run(self.record, callee)
        for name, x in given.arguments.items():
            if isinstance(x, ast.Name) and is_text(arguments[name]) and (text := self.known(arguments[name], x.id)):
                run.texts[name] = text.value
        self.calls[key] = run.result(arguments)
        return self.calls[key]

    def _binder(self) -> Binder:
        return PythonBinder(self, self.names, Choices())

    def _target(self, local: str, name: str, comment: str) -> Target:
        """A title names the result of a calculation that has only one; else it heads the lines."""
        is_result = (local,) == (self.source.returned or (self.calculation.__name__,))
        is_titled = is_result and self.calculation.title and (self.calculation.results or not comment)
        return Target(local, name, self.calculation.title if is_titled else comment)

    def _block(self, statements: Sequence[ast.stmt]) -> None:
        for statement in statements:
            with self._at(statement):
                self._statement(statement)

    def _statement(self, statement: ast.stmt) -> None:
        comment = self.source.comment(statement.lineno, statement.end_lineno)
        match statement:
            case ast.Assign(targets=[target], value=value) | ast.AnnAssign(target=target, value=ast.expr() as value):
                self._assign(target, value, comment)
            case ast.AugAssign(target=ast.Name(id=name) as target, op=op, value=value):
                if is_array(self.names.get(name)):
                    raise NoteError(
                        f"cette ligne modifie le tableau « {name} » en place : écrivez « {name} = {name} … »."
                    )
                self._assign(target, ast.BinOp(ast.Name(name, ast.Load()), op, value), comment)
            case ast.If():
                self._branch(statement)
            case ast.Return(value=value):
                raise _Returned(value and self._returned(value, self.calculation.__name__, comment))
            case ast.Expr(value=ast.Call() as call) if self._is_calculation(call):
                self.call(call, self._binder())
            case ast.Expr(value=ast.Constant() | ast.Name()) | ast.Pass() | ast.AnnAssign():
                pass
            case ast.Raise() | ast.Assert() | ast.Import() | ast.ImportFrom():
                try:
                    exec(compile(ast.Module([statement], []), self.source.file, "exec"), self.names)
                except (ValueError, AssertionError) as refusal:
                    if isinstance(refusal, NoteError):
                        raise
                    raise NoteError(f"le calcul refuse ses données : {refusal or ast.unparse(statement)}") from refusal
            case _:
                raise NoteError(f"« {ast.unparse(statement)} » ne s'imprime pas : écrivez « nom = formule ».")

    def _is_calculation(self, node: ast.expr) -> bool:
        return isinstance(calls.function_of(self._binder(), node), Calculation)

    def _is_equation(self, node: ast.Call) -> bool:
        match calls.name_of(calls.function_of(self._binder(), node)), node.args:
            case ("root", [ast.Lambda(), _, _]) | ("solve", [_, _]):
                return not node.keywords
        return False

    def _assign(self, target: ast.expr, node: ast.expr, comment: str) -> None:
        parts = target.elts if isinstance(target, ast.Tuple) else [target]
        names = [part.id for part in parts if isinstance(part, ast.Name)]
        if len(names) < len(parts):
            raise NoteError(
                f"l'affectation à « {ast.unparse(target)} » ne s'imprime pas : donnez un nom simple au résultat."
            )
        if isinstance(node, ast.Call) and self._is_calculation(node):
            result = self.call(node, self._binder(), names, comment)
        elif isinstance(node, ast.Call) and self._is_equation(node):
            result = self.solution(node, self._binder(), [self._target(n, self._printed(n), comment) for n in names])
        elif isinstance(target, ast.Name):
            result = self._define(target.id, self._printed(target.id), node, comment)
        elif isinstance(node, ast.Tuple):
            result = [
                self._define(n, self._printed(n), part, comment) for n, part in zip(names, node.elts, strict=True)
            ]
        elif is_lookup(node) and isinstance(row := self._binder().peek(node), list | tuple):
            result = self._unpacked(names, node, row, comment)
        else:
            if isinstance(node, ast.Call):
                calls.refuse_foreign(self._binder(), node)
            raise NoteError("écrivez une affectation par ligne, par exemple « A = b * h ».")
        for name, x in zip(names, [result] if isinstance(target, ast.Name) else result, strict=True):
            self._set(name, x)

    def _unpacked(self, names: list[str], node: ast.expr, row: Sequence[Any], comment: str) -> Sequence[Any]:
        """Each cell of a table's row gets a line."""
        if len(names) != len(row):
            raise NoteError(f"« {ast.unparse(node)} » a {len(row)} valeurs, et la ligne en nomme {len(names)}.")
        if not isinstance(node, ast.Subscript) or not self.lines.is_authored:
            return row
        cells = (ast.Subscript(node, ast.Constant(rank), ast.Load()) for rank in range(len(row)))
        return [self._define(name, self._printed(name), cell, comment) for name, cell in zip(names, cells, strict=True)]

    def _outcome(self, node: ast.expr, local: str, name: str, comment: str = "") -> Any:
        """An argument or a result: as it is if it has a name already, else after a line of its own."""
        if isinstance(node, ast.Name | ast.Constant):
            x = self._binder().python(node)
            return self.ledger.handle(self.bare[id(x)][1]) if id(x) in self.bare else x
        if isinstance(node, ast.Call) and self._is_calculation(node):
            return self.call(node, self._binder())
        if isinstance(node, ast.List | ast.Tuple):
            parts = [self._outcome(part, local, f"{name}_{index}") for index, part in enumerate(node.elts)]
            return parts if isinstance(node, ast.List) else tuple(parts)
        return self._define(local, name, node, comment)

    def _returned(self, node: ast.expr, local: str, comment: str) -> Any:
        match node:
            case ast.Dict(keys=keys, values=values):
                names = [self._binder().python(key) for key in keys if key]
                return {name: self._returned(part, str(name), "") for name, part in zip(names, values, strict=True)}
            case ast.Call(func=ast.Name(id="locals")):
                return {name: self.names[name] for name in self.locals}
            case ast.Call(func=ast.Name(id=name)) if (
                inspect.isclass(kind := self.names.get(name)) and kind is not Quantity
            ):
                parts = [self._returned(part, f"{local}_{index}", "") for index, part in enumerate(node.args)]
                return kind(
                    *parts, **{str(word.arg): self._returned(word.value, str(word.arg), "") for word in node.keywords}
                )
            case ast.Constant(value=x) if is_numeric(x) or is_text(x):
                return self._define(local, self._printed(local), node, comment)
        return self._outcome(node, local, self._printed(local), comment)

    def _branch(self, statement: ast.If) -> None:
        binder = self._binder()
        while True:
            with self._at(statement):
                taken = binder.test(statement.test)
            if taken or len(statement.orelse) != 1 or not isinstance(statement.orelse[0], ast.If):
                break
            statement = statement.orelse[0]
        body = statement.body if taken else statement.orelse
        heading = statement.lineno if taken else (statement.body[-1].end_lineno or 0) + 1
        comment = self.source.comment(heading, body[0].lineno - 1) if body and body[0].lineno > heading else ""
        # A guard that lets the calculation through is not a choice of method.
        self.lines.condition(binder.choices, comment, silent_facts=not body)
        self._block(body)

    def _is_truth(self, node: ast.expr) -> bool:
        """`a or 2` is a number to Python."""
        if isinstance(node, ast.BoolOp):
            return all(
                self._is_truth(part) or (is_lookup(part) and isinstance(self._binder().peek(part), bool | np.bool_))
                for part in node.values
            )
        return isinstance(node, ast.Compare) or (isinstance(node, ast.UnaryOp) and isinstance(node.op, ast.Not))

    def _define(self, local: str, name: str, node: ast.expr, comment: str) -> Any:
        binder, target = self._binder(), self._target(local, name, comment)
        while isinstance(node, ast.IfExp):
            node = node.body if binder.test(node.test) else node.orelse
        binder = replace(binder, whole=node)
        if self._is_truth(node):
            return self._text(target, comment, binder.test(node), None, binder.choices)
        if is_lookup(node) and is_text(x := binder.peek(node)):
            is_datum = isinstance(node, ast.Name) and node.id in self.locals
            cell = lookups.held(binder, node) if is_datum else lookups.read(binder, node)
            return self._text(target, comment, x, cell, binder.choices)
        if self.is_authored and conditions.is_worded(binder, node) and is_text(word := binder.python(node)):
            binder.rely_on(node)
            return self._text(target, comment, word, None, binder.choices)
        if is_lookup(node) and (
            not is_numeric(x) or np.ndim(si(own(x))) == 2
        ):  # An object or a table: nothing to derive.
            lookups.rely_on_keys(binder, node)
            self.lines.condition(binder.choices, comment if binder.choices.comparisons else "")
            return x
        if self.lines.is_authored and (table := lookups.written_table(binder, node, name)) is not None:
            self.lines.condition(binder.choices, "")
            return table
        expressions, elementwise = binder.each(node)
        if not expressions:
            raise unprintable(node, "Ce tableau est vide : traitez ce cas par un if.")
        self.lines.condition(binder.choices, "")
        largest = max(expressions, key=lambda expression: abs(si(expression.result)))
        target = replace(target, unit=calls.target_unit(binder, node, largest.result))
        value = self.lines.value(target, expressions, elementwise, binder.choices)
        is_chosen = target.unit is not None or local in self.lines.wishes.named_units or self.formula.units
        is_natural = self.lines.is_authored and not is_chosen
        return self._handle(value, local, shown.handed_back(self.ledger, name, largest) if is_natural else None)

    def _text(self, target: Target, comment: str, x: Any, cell: Expression | None, choices: Choices) -> Any:
        """A word or a truth is printed, and goes on as Python has it. In a clause, it only steers the study."""
        if not self.lines.is_authored:
            self.lines.condition(choices, comment if choices.comparisons else "")
            return x
        self.lines.condition(choices, "")
        value = self.texts[target.local] = self.lines.text(target, cell or Literal(as_text(x)), choices)
        return self.ledger.handle(value) if type(x) is str else x
