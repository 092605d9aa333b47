"""Binds a call: to a function that prints, to a method of a quantity, or to another calculation."""

import ast
import inspect
from collections.abc import Hashable, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from notes_engine.derivation import arithmetic, integrals, lookups
from notes_engine.derivation.binder import Binder
from notes_engine.derivation.bounds import bounded
from notes_engine.derivation.calculation import Calculation
from notes_engine.derivation.causes import EMPIRICAL_CURE
from notes_engine.derivation.expression import Comparison, Expression, Literal, Operand, Variable, nodes
from notes_engine.derivation.ledger import is_numeric
from notes_engine.derivation.senses import converted, sense_of
from notes_engine.derivation.syntax import CONVERSIONS, Elementwise, is_lookup, unprintable, variable_of
from notes_engine.derivation.values import Sense
from notes_engine.quantities.display import tidied
from notes_engine.quantities.foreign import as_array, own
from notes_engine.quantities.reading import quantity
from notes_engine.quantities.registry import Quantity, Unit, si, u

_CURE = (
    "Écrivez-le avec abs, min, max, sum et les fonctions de notes_engine.functions. S'il s'agit de votre propre "
    "fonction, décorez-la par @calculation, ou passez son résultat en argument."
)
_REDUCTIONS = ("sum", "min", "max", "mean", "cumsum")
_OVER_AXES = (np.sum, np.min, np.amin, np.max, np.amax, np.mean, np.average)
_ROOT = "x = root(lambda x: formule, borne basse, borne haute)"
_INSTEAD_OF_SCIPY = {
    **dict.fromkeys(("brentq", "brenth", "bisect", "fsolve", "newton", "root", "root_scalar"), _ROOT),
    "quad": "I = integral(lambda x: formule, borne basse, borne haute)",
    "interp1d": "y = interpolate(x, abscisses, ordonnées)",
    "solve": "a, b = solve(matrice, second membre)",
}


def function_of(binder: Binder, node: ast.expr) -> Any:
    """What a call calls, unless that is a method of something computed."""
    if not isinstance(node, ast.Call) or not is_lookup(node.func):
        return None
    if isinstance(node.func, ast.Attribute):
        owner = binder.peek(node.func.value)
        if is_numeric(as_array(owner) if node.func.attr in _REDUCTIONS else owner):
            return None
    return binder.python(node.func)


def refuse_foreign(binder: Binder, node: ast.Call) -> None:
    """Names what prints, in place of a solver of scipy."""
    function = function_of(binder, node)
    name = getattr(function, "__name__", type(function).__name__)
    if str(getattr(function, "__module__", "")).startswith("scipy") and name in _INSTEAD_OF_SCIPY:
        raise unprintable(node, f"Écrivez, avec notes_engine.functions : {_INSTEAD_OF_SCIPY[name]}.")


def name_of(function: Any) -> str:
    return arithmetic.FUNCTIONS.get(function, "") if isinstance(function, Hashable) else ""


def target_unit(binder: Binder, node: ast.expr, x: Quantity) -> Unit | None:
    """That of a final `.to(…)` on a result `x`."""
    match node:
        case ast.Call(ast.Attribute(attr="to"), [target]):
            wanted = binder.python(target)
            return tidied(Quantity(x).to(wanted if isinstance(wanted, str) else own(1 * wanted).units).units)
    return None


def bind(binder: Binder, node: ast.Call) -> Expression:
    function = function_of(binder, node)
    if isinstance(node.func, ast.Attribute) and function is None:
        return _method(binder, node, node.func)
    if isinstance(function, Calculation):
        if binder.items:
            raise unprintable(node, "Appelez ce calcul sur sa propre ligne, hors de la somme ou de l'intégrale.")
        return binder.leaf(binder.host.call(node, binder), function.__name__)
    is_constant = all(is_lookup(part) and not isinstance(part, ast.Name) for part in node.args)
    is_maker = function is quantity or getattr(function, "__name__", "").lstrip("_") == "Quantity"
    if function is len or (is_constant and is_maker):
        for part in node.args if binder.host.is_authored else ():
            lookups.rely_on_keys(binder, part)
        return Literal(own(binder.python(node)))
    if function is np.array and len(node.args) == 1:
        return binder.of_each(binder.terms(node.args[0]), ast.unparse(node))
    if isinstance(node.func, ast.Attribute) and node.func.attr == "get" and len(node.args) == 1:
        cell = ast.Subscript(node.func.value, node.args[0], ast.Load())
        return replace(binder, whole=cell if node is binder.whole else None).bind(cell)
    if isinstance(node.func, ast.Attribute) and node.func.attr == "get" and len(node.args) == 2:
        table, (key, default) = node.func.value, node.args
        if isinstance(binder.peek(table), Mapping):
            cell = ast.Subscript(table, key, ast.Load())
            chosen = cell if binder.test(ast.Compare(key, [ast.In()], [table])) else default
            return replace(binder, whole=chosen if node is binder.whole else None).bind(chosen)
    if isinstance(node.func, ast.Attribute) and node.func.attr == "to_numpy" and not (node.args or node.keywords):
        return binder.bind(ast.Attribute(node.func.value, "values", ast.Load()))
    if name_of(function) and function in _OVER_AXES and node.args and (result := _over_axis(binder, node, function)):
        return result
    if function is bounded:
        return _bounded(binder, *node.args)
    if name := name_of(function):
        node = (
            _by_position(node, function)
            if name in ("round", "clip", "interpolate", "integral", "root", "solve")
            else node
        )
        if not node.keywords and (result := _function(binder, node, name, function)):
            return result
    refuse_foreign(binder, node)
    raise unprintable(node, _CURE)


def _over_axis(binder: Binder, node: ast.Call, function: Any) -> Expression | None:
    """numpy's second argument is an axis, and without one it reduces several arrays to a single number."""
    name, (values, *axes) = name_of(function), node.args
    others = [ast.unparse(other) for other in (*axes, *node.keywords)]
    if others == ["axis=0"] or (others == ["0"] and name in ("sum", "mean")):
        return _reduced(binder, name, values)
    try:
        count = len(replace(binder, element=None, arrays={}).terms(values))
    except Elementwise:
        raise unprintable(node, "Ajoutez axis=0 pour les prendre élément par élément.") from None
    if axes and (count > 1 or name == "sum"):
        cure = f", ou écrivez np.{name}imum(a, b)" if name in ("min", "max") else ""
        raise unprintable(node, f"Pour numpy, le second argument est un axe : retirez-le{cure}.")
    return None


def _bounded(binder: Binder, x: ast.expr, *bounds: ast.expr) -> Expression:
    """A workbook keeps both bounds, since other data may reach them."""
    shown = whole = binder.bind(x)
    for name, node in zip(("max", "min"), bounds, strict=False):
        if not (isinstance(node, ast.Constant) and node.value is None):
            bound = binder.bind(node)
            whole, held = (arithmetic.extreme(name, [inner, bound]) for inner in (whole, shown))
            if si(held.result) != si(shown.result):
                shown = held
    return replace(shown, live=whole)


def _by_position(node: ast.Call, function: Any) -> ast.Call:
    """`round(x, ndigits=1)` is `round(x, 1)`."""
    if node.keywords:
        with suppress(TypeError, ValueError):
            given = inspect.signature(function).bind(*node.args, **{str(k.arg): k.value for k in node.keywords})
            if not given.kwargs and len(given.args) <= 3:
                return ast.Call(node.func, list(given.args), [])
    return node


def _function(binder: Binder, node: ast.Call, name: str, function: Any) -> Expression | None:
    match name, node.args:
        case _, [values] if name in _REDUCTIONS:
            return _reduced(binder, name, values)
        case "sum", [values, start]:
            return arithmetic.total([binder.bind(start), *binder.terms(values)])
        case "dot", [first, second] if len(binder.terms(first)) == len(binder.terms(second)):
            pairs = zip(binder.terms(first), binder.terms(second), strict=True)
            return arithmetic.total([arithmetic.binary("*", *pair) for pair in pairs])
        case "interpolate", [x, xs, ys]:
            return lookups.interpolated(binder, binder.bind(x), xs, ys, must_rise=function is np.interp)
        case "clip", [x, ast.Constant(value=None), high]:
            return arithmetic.extreme("min", [binder.bind(x), binder.bind(high)])
        case "clip", [x, low, ast.Constant(value=None)]:
            return arithmetic.extreme("max", [binder.bind(x), binder.bind(low)])
        case "integral", [ast.Lambda() as integrand, low, high]:
            return integrals.bind(binder, integrand, binder.bind(low), binder.bind(high))
        case ("root", [ast.Lambda(), _, _]) | ("solve", [_, _]):
            if binder.items:
                raise unprintable(node, "Résolvez l'équation sur sa propre ligne, hors de la somme ou de l'intégrale.")
            unknown = variable_of(node.args[0]) if isinstance(node.args[0], ast.Lambda) else "x"
            return binder.leaf(binder.host.solution(node, binder), unknown)
        case "root" | "integral", _:
            raise unprintable(node, f"Écrivez {name}(lambda x: formule, borne basse, borne haute).")
        case "floor" | "ceil" | "round", [ast.Call(ast.Attribute(attr="to"), [_]) as inner, *decimals]:
            return _rounded_in_its_unit(binder, function, inner, decimals)
    arguments = [binder.bind(argument) for argument in node.args]
    if name == "clip" and len(arguments) == 3:
        _keep_in_order(binder, *arguments[1:])
    return arithmetic.extreme(name, arguments) if name in ("min", "max") else arithmetic.applied(function, arguments)


def _keep_in_order(binder: Binder, low: Expression, high: Expression) -> None:
    """Bounds that cross are refused, so a workbook must flag them."""
    parts = [*nodes(low), *nodes(high)]
    data = [part for part in parts if isinstance(part, Operand)]
    if data and all(part.index is None for part in data) and not any(isinstance(part, Variable) for part in parts):
        binder.choices.guards.append(Comparison(low, "<=", high))


def _rounded_in_its_unit(binder: Binder, function: Any, node: ast.Call, others: list[ast.expr]) -> Expression | None:
    """`round(h.to("cm"))` is a whole number of centimetres."""
    inner, decimals = binder.bind(node), [binder.bind(other) for other in others]
    unit = target_unit(binder, node, inner.result)
    if unit == u.dimensionless or function not in (round, np.round, np.floor, np.ceil):
        return arithmetic.applied(function, [inner, *decimals])
    one = Literal(Quantity(1, unit))
    count = replace(arithmetic.binary("/", inner, one), result=inner.result.m_as(unit), sense=Sense.NUMBER)
    rounded = arithmetic.applied(function, [count, *decimals])
    return rounded and arithmetic.binary("*", rounded, one)


def _method(binder: Binder, node: ast.Call, method: ast.Attribute) -> Expression:
    if method.attr in CONVERSIONS:
        inner = binder.bind(method.value)
        unit = target_unit(binder, node, inner.result)
        if unit is None:
            return inner
        sense = converted(sense_of(inner), unit)
        return inner if sense is sense_of(inner) else replace(inner, sense=sense)
    if method.attr in _REDUCTIONS and not node.args and not node.keywords:
        return _reduced(binder, method.attr, method.value)
    raise unprintable(node, EMPIRICAL_CURE if method.attr == "m_as" else _CURE)


def _reduced(binder: Binder, name: str, node: ast.expr) -> Expression:
    terms = binder.terms(node) if is_lookup(node) or name == "cumsum" else replace(binder, arrays={}).terms(node)
    if name == "cumsum":
        return arithmetic.total(terms[: binder.rank(len(terms), ast.unparse(node)) + 1])
    if name == "sum":
        return arithmetic.total(terms)
    if not terms:
        raise unprintable(node, "Cette liste est vide : traitez ce cas par un if.")
    return arithmetic.mean(terms) if name == "mean" else arithmetic.extreme(name, terms)
