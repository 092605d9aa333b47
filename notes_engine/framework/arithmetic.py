"""Plain operations as calculations, for a study to name and describe."""

from notes_engine.derivation.calculation import calculation
from notes_engine.quantities.registry import Quantity


@calculation("Somme")
def total(terms: list[Quantity]) -> Quantity:
    S = sum(terms)
    return S


@calculation("Différence")
def remainder(whole: Quantity, parts: list[Quantity]) -> Quantity:
    R = whole - sum(parts)
    return R


@calculation("Valeur absolue")
def magnitude(x: Quantity) -> Quantity:
    m = abs(x)
    return m


@calculation("Plus grande valeur")
def largest(terms: list[Quantity]) -> Quantity:
    m = max(terms)
    return m


@calculation("Opposé")
def opposite(x: Quantity) -> Quantity:
    y = -x
    return y


@calculation("Plus petite valeur")
def least(terms: list[Quantity]) -> Quantity:
    m = min(terms)
    return m


@calculation("Produit")
def product(first: Quantity, second: Quantity) -> Quantity:
    P = first * second
    return P
