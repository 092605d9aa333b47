"""Plain operations as calculations, for a study to name and describe."""

from notes_engine.derivation.calculation import calculation
from notes_engine.quantities.kinds import Amount


@calculation("Somme")
def total(terms: list[Amount]) -> Amount:
    S = sum(terms)
    return S


@calculation("Différence")
def remainder(whole: Amount, parts: list[Amount]) -> Amount:
    R = whole - sum(parts)
    return R


@calculation("Valeur absolue")
def magnitude(x: Amount) -> Amount:
    m = abs(x)
    return m


@calculation("Plus grande valeur")
def largest(terms: list[Amount]) -> Amount:
    m = max(terms)
    return m


@calculation("Opposé")
def opposite(x: Amount) -> Amount:
    y = -x
    return y


@calculation("Plus petite valeur")
def least(terms: list[Amount]) -> Amount:
    m = min(terms)
    return m


@calculation("Produit")
def product(first: Amount, second: Amount) -> Amount:
    P = first * second
    return P
