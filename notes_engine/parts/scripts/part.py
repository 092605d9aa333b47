"""A named set of properties."""

from collections.abc import Mapping

from notes_engine.derivation.ledger import in_unit, unit_of
from notes_engine.derivation.values import Datum
from notes_engine.errors import NoteError
from notes_engine.quantities.display import quantity_text
from notes_engine.quantities.registry import Quantity


class NoSuchProperty(NoteError, AttributeError):
    """Also an AttributeError, for `hasattr` and `copy`."""


def stated(x: Quantity, datum: Datum) -> Quantity:
    """A copy of `x` that a note prints as `datum` says."""
    copy = in_unit(x, unit_of(x))
    copy.datum = datum
    return copy


class Part:
    name: str
    properties: Mapping[str, Quantity]
    _withheld: Mapping[str, str]
    """Why it lacks a property that one would expect."""

    def __init__(self, name: str, properties: Mapping[str, Quantity], withheld: Mapping[str, str]) -> None:
        vars(self).update(properties, name=name, properties=properties, _withheld=withheld)

    def __getattr__(self, name: str) -> Quantity:
        if name.startswith("_"):
            raise AttributeError(name)
        # No nearest spelling is proposed: W_pl_y is not a slip for W_pl_z.
        reason = self._withheld.get(name) or f"Ses propriétés sont : {', '.join(self.properties)}."
        raise NoSuchProperty(f"{self.name} n'a pas de propriété « {name} ». {reason}")

    def __setattr__(self, name: str, value: object) -> None:
        raise NoteError(f"Les propriétés de {self.name} ne se modifient pas : donnez « {name} » par note.given().")

    def __str__(self) -> str:
        return self.name

    def __repr__(self) -> str:
        return "\n  ".join([self.name, *(f"{name} = {quantity_text(x)}" for name, x in self.properties.items())])
