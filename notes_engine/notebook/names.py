"""Which variables a cell reads and sets, from its text."""

import ast
import dis
import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from inspect import CO_NEWLOCALS
from types import CodeType, FunctionType
from typing import Any

from notes_engine.derivation.calculation import Calculation

_TITLED = (
    *("section", "assumption", "aside", "revision", "text", "table", "figure", "image"),
    *("given", "solved", "calc", "check", "out_of_scope", "not_checked"),
)
_QUESTIONS = ("value_of", "checks", "ok")
_BRANCHING = (ast.If, ast.For, ast.While, ast.Try, ast.Match)


@dataclass
class Names:
    loaded: set[str] = field(default_factory=set)
    taken: set[str] = field(default_factory=set)
    """Loaded before the cell sets them."""
    stored: set[str] = field(default_factory=set)
    surely_stored: set[str] = field(default_factory=set)
    """Outside any branch or loop."""
    only_filled: set[str] = field(default_factory=set)
    """Used only as in `data["b"] = …`, which can be done twice."""
    titles: set[tuple[str, str]] = field(default_factory=set)
    """The methods of a note that it calls, each with its first argument."""
    has_star: bool = False
    consulted: set[str] = field(default_factory=set)
    """Those of which it asks a verdict or a value, as in `note.checks`."""

    @property
    def sections(self) -> set[str]:
        return {title for method, title in self.titles if method == "section"}


def _accesses(code: CodeType, *, is_top: bool = True) -> Iterator[tuple[bool, str]]:
    """In order, whether each is a store. A function's are left to the cells that use it."""
    for step in dis.get_instructions(code):
        if step.opname in ("LOAD_NAME", "LOAD_GLOBAL"):
            yield False, step.argval
        elif step.opname in ("STORE_NAME", "STORE_GLOBAL") and is_top:
            yield True, step.argval
        elif isinstance(inner := step.argval, CodeType) and (
            not is_top or inner.co_name.startswith("<") or not inner.co_flags & CO_NEWLOCALS
        ):
            yield from _accesses(inner, is_top=False)


def _title(call: ast.Call) -> tuple[str, str] | None:
    if not (isinstance(call.func, ast.Attribute) and call.func.attr in _TITLED and call.args):
        return None
    if call.func.attr == "calc":
        return "calc", re.sub(r"\b\d[\d.,]*", "", ast.unparse(call))
    return call.func.attr, ast.unparse(call.args[0])


def _body(text: str) -> list[ast.stmt]:
    """With the code that a magic such as %%time runs in place of its call."""
    statements = []
    for statement in ast.parse(text).body:
        match statement:
            case ast.Expr(
                ast.Call(
                    ast.Attribute(attr="run_cell_magic" | "run_line_magic"),
                    [ast.Constant("time" | "capture" | "prun"), *_, ast.Constant(str(inner))],
                )
            ):
                statements += _body(inner)
            case _:
                statements.append(statement)
    return statements


def names_of(text: str) -> Names:
    names = Names()
    try:
        body = _body(text)
        flags = ast.PyCF_ALLOW_TOP_LEVEL_AWAIT
        codes = [compile(ast.Module([statement], []), "<cell>", "exec", flags) for statement in body]
    except (SyntaxError, ValueError):
        return names  # The cell does not run either.
    for statement, code in zip(body, codes, strict=True):
        for is_store, name in _accesses(code):
            (names.stored if is_store else names.loaded).add(name)
            if is_store and not isinstance(statement, _BRANCHING):
                names.surely_stored.add(name)
            if not is_store and name not in names.stored:
                names.taken.add(name)
    nodes = [node for statement in body for node in ast.walk(statement)]
    targets = [target for node in nodes if isinstance(node, ast.Assign) for target in node.targets]
    filled = {target.value for target in targets if isinstance(target, ast.Subscript | ast.Attribute)}
    names.only_filled = names.loaded - {node.id for node in nodes if isinstance(node, ast.Name) and node not in filled}
    names.titles = {title for node in nodes if isinstance(node, ast.Call) and (title := _title(node))}
    names.has_star = any(isinstance(node, ast.alias) and node.name == "*" for node in nodes)
    asked = [node.value for node in nodes if isinstance(node, ast.Attribute) and node.attr in _QUESTIONS]
    names.consulted = {node.id for node in asked if isinstance(node, ast.Name)}
    return names


def _functions(x: Any, depth: int = 3) -> Iterator[FunctionType]:
    """Those that using `x` may run."""
    parts: Iterable[Any] = ()
    if isinstance(x, FunctionType):
        yield x
    if isinstance(x, Calculation):
        yield from _functions(x.formula.function)
    elif isinstance(x, type):
        parts = [item for kind in x.__mro__ if kind.__module__ == "__main__" for item in vars(kind).values()]
    elif isinstance(x, property):
        parts = [x.fget]
    elif isinstance(x, list | tuple | dict):
        parts = list(x.values() if isinstance(x, dict) else x)[:100]
    elif type(x).__module__ == "__main__":
        parts = [type(x)]
    elif type(x).__module__ in ("builtins", "functools"):
        parts = filter(callable, [getattr(x, name, None) for name in ("__wrapped__", "__func__", "func")])
    for part in parts if depth else ():
        yield from _functions(part, depth - 1)


def reached_from(loaded: set[str], variables: Mapping[str, Any]) -> set[str]:
    """The variables that the notebook's own functions read, when these names are used."""
    found: set[str] = set()
    waiting = list(loaded)
    while waiting:
        for function in _functions(variables.get(waiting.pop())):
            if function.__globals__ is variables:
                new = {name for _, name in _accesses(function.__code__, is_top=False)} - found
                found |= new
                waiting += new
    return found
