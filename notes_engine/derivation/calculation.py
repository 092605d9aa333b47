"""A printable function, and the decorator of the engine's own clauses."""

import ast
import inspect
import re
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property, update_wrapper
from tokenize import TokenError
from typing import Any, Generic, ParamSpec, TypeVar, Union, get_args, get_origin, get_type_hints

import pint

from notes_engine.derivation import source
from notes_engine.derivation.values import Clause
from notes_engine.errors import FormulaError, NoteError
from notes_engine.quantities import reading
from notes_engine.quantities.display import SYSTEMS, UnitSystem, tidied, unit_system, unit_text
from notes_engine.quantities.foreign import own
from notes_engine.quantities.kinds import Kind
from notes_engine.quantities.numbers import checked_digits
from notes_engine.quantities.registry import Quantity, Unit, is_quantity, u

P = ParamSpec("P")
R = TypeVar("R")


def _alternatives(hint: object) -> tuple[object, ...]:
    return get_args(hint) if get_origin(hint) is Union else (hint,)


def read_unit(text: str | Unit) -> Unit:
    if isinstance(text, pint.Unit):
        return tidied(own(1 * text).units)
    if not isinstance(text, str):
        raise NoteError(f'une unité est un texte, par exemple "cm²", et non {text!r}.')
    try:
        return reading.unit(text)
    except NoteError as refusal:
        try:
            return Unit(text)
        except (pint.PintError, ValueError, TypeError, SyntaxError, AssertionError, TokenError):
            raise refusal from None


def chosen_system(units: str | Sequence[str], digits: int) -> UnitSystem:
    """From the name of a system, or a list of units that may hold one."""
    names: list[Any] = list(units) if isinstance(units, list | tuple) else [units]
    systems = [name for name in names if isinstance(name, str) and name in SYSTEMS]
    if isinstance(units, str) and not systems:
        with suppress(NoteError):
            return chosen_system([reading.unit(units)], digits)
        systems = names  # Refused below, with the nearest name.
    system = unit_system(systems[0] if systems else "batiment")
    preferred = tuple(read_unit(name) for name in names if not any(name is other for other in systems[:1]))
    return replace(system, preferred=preferred, digits=checked_digits(digits))


@dataclass(frozen=True)
class Wishes:
    """How an author wants results shown: all those of a kind, or each by its name."""

    units: tuple[Unit, ...] = ()
    digits: int | None = None
    named_units: Mapping[str, Unit] = field(default_factory=dict)
    named_digits: Mapping[str, int] = field(default_factory=dict)
    symbols: Mapping[str, str] = field(default_factory=dict)


class Formula:
    """What all the renamed copies of a calculation share."""

    def __init__(
        self, function: Callable[..., Any], empirical: Mapping[str, str], wishes: Wishes | None = None
    ) -> None:
        self.function = function
        self.wishes = wishes
        """None for the engine's own clauses, whose results are in the note's units."""
        self.units = {name: read_unit(unit) for name, unit in empirical.items()}

    @cached_property
    def source(self) -> source.Source:
        text = source.read(self.function)
        code = self.function.__code__
        place = text.place(text.definition)
        wishes, variables = self.wishes or Wishes(), {*code.co_varnames, *code.co_cellvars}
        variables |= {node.arg for node in ast.walk(text.definition) if isinstance(node, ast.arg)}
        named = {"units": wishes.named_units, "digits": wishes.named_digits, "symbols": wishes.symbols}
        for keyword, names in {"empirical": self.units, **named}.items():
            if unknown := set(names) - variables:
                raise FormulaError(
                    f"{keyword} déclare « {min(unknown)} », qui n'est pas une variable de la fonction.", place
                )
        if self.units and not text.returned:
            raise FormulaError("une formule empirique nomme son résultat puis le renvoie (return f_ctm).", place)
        if u.degree in self.units.values() and re.search(
            r"\b(a|arc)?(sin|cos|tan|cot)\(", ast.unparse(text.definition)
        ):
            raise FormulaError(
                "la trigonométrie prend des angles avec leur unité : retirez les degrés de empirical.", place
            )
        return text

    @cached_property
    def signature(self) -> inspect.Signature:
        return inspect.signature(self.function)

    @cached_property
    def kinds(self) -> dict[str, Kind]:
        try:
            hints = get_type_hints(self.function, include_extras=True)
        except (NameError, TypeError, SyntaxError):  # Annotations are the user's own business.
            return {}
        arms = ((name, arm) for name, hint in hints.items() for arm in _alternatives(hint))
        return {name: kind for name, arm in arms for kind in get_args(arm) if isinstance(kind, Kind)}

    def arguments(self, args: tuple[Any, ...], kwargs: Mapping[str, Any]) -> inspect.BoundArguments:
        try:
            bound = self.signature.bind(*args, **kwargs)
        except TypeError:
            raise FormulaError(
                f"« {self.function.__name__} » attend les arguments {', '.join(self.signature.parameters)} ; "
                f"elle reçoit {', '.join([*['…'] * len(args), *kwargs]) or 'une liste vide'}."
            ) from None
        bound.apply_defaults()
        return bound

    def bare(self, name: str, x: Any) -> Any:
        """The number that an empirical formula takes for `x`."""
        x, unit = own(x), self.units.get(name, u.dimensionless)
        if not is_quantity(x) and unit == u.dimensionless:
            return x
        if is_quantity(x) and x.dimensionality == unit.dimensionality:
            return x.m_as(unit)
        cure = f"doit être une grandeur convertible en {unit_text(unit)}" if name in self.units else "a une unité"
        raise FormulaError(
            f"Formule empirique « {self.function.__name__} » : « {name} » {cure}. "
            "Vérifiez sa valeur, et son unité dans empirical={…}."
        )

    def dressed(self, name: str, x: Any) -> Any:
        return Quantity(x, self.units[name]) if name in self.units else x


class Calculation(Generic[P, R]):
    __name__: str

    def __init__(self, formula: Formula, title: str, clause: Clause | None) -> None:
        update_wrapper(self, formula.function)
        self.formula = formula
        self.title = title
        self.clause = clause
        self.suffix = ""
        self.results: tuple[str, ...] = ()
        self.owner: tuple[Any, ...] = ()
        """The object of which it is a method, if it is one."""

    def __get__(self, instance: Any, _: type | None = None) -> "Calculation[..., R]":
        """A calculation that a class merely holds takes no `self`."""
        if instance is None or self.owner or next(iter(self.formula.signature.parameters), "") != "self":
            return self
        method = self.renamed(self.results, self.suffix, self.title)
        method.owner = (instance,)
        return method

    def __call__(self, *args: P.args, **kwargs: P.kwargs) -> R:
        formula = self.formula
        if not formula.units:
            return formula.function(*self.owner, *args, **kwargs)
        bound = formula.arguments((*self.owner, *args), kwargs)
        bound.arguments.update({name: formula.bare(name, x) for name, x in bound.arguments.items()})
        result, names = formula.function(*bound.args, **bound.kwargs), formula.source.returned
        if isinstance(result, tuple):
            return tuple(map(formula.dressed, names, result))  # type: ignore[return-value]
        return formula.dressed(names[0], result)

    def named(self, name: str, title: str = "") -> "Calculation[P, R]":
        """The same calculation, printing its result under another name."""
        return self.renamed((name,), self.suffix, title)

    def indexed(self, suffix: str, title: str = "") -> "Calculation[P, R]":
        """The same calculation, printing every variable that it defines with one more subscript."""
        return self.renamed(self.results, suffix, title)

    def under(self, clause: Clause) -> "Calculation[P, R]":
        variant = self.renamed(self.results, self.suffix, self.title)
        variant.clause = clause
        return variant

    def renamed(self, results: tuple[str, ...], suffix: str, title: str) -> "Calculation[P, R]":
        variant = object.__new__(type(self))
        variant.__dict__ = self.__dict__ | {"results": results, "suffix": suffix, "title": title or self.title}
        return variant


def calculation(
    title: str = "", *, clause: str | Clause | None = None, empirical: Mapping[str, str] | None = None
) -> Callable[[Callable[P, R]], Calculation[P, R]]:
    """Makes a clause printable by `Note.calc`; called directly, it prints nothing.

    `empirical` gives the unit in which each dimensioned variable, results included, is taken as a bare number.
    """
    return lambda function: Calculation(Formula(function, empirical or {}), title, Clause.of(clause))
