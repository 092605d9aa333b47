"""A note takes a column of pandas by rank, where pandas takes it by label. What would differ is refused."""

from numbers import Integral
from typing import Any

from notes_engine.derivation.syntax import Unprintable
from notes_engine.quantities.foreign import in_another_order


class Labels:
    """The columns that one calculation has taken as arrays."""

    def __init__(self) -> None:
        self._columns: dict[str, Any] = {}

    def meet(self, name: str, column: Any) -> None:
        if self._columns.get(name) is column:
            return
        for other, known in self._columns.items():
            if other != name and in_another_order(known, column):
                raise Unprintable(
                    f"les lignes de « {other} » et de « {name} » ne sont pas dans le même ordre : rangez-les avant le "
                    "calcul par .reindex(…), ou prenez-les rang par rang par .to_numpy()."
                )
        self._columns[name] = column

    def require_ranks(self, name: str, length: int) -> None:
        """Before an element is read in a computed array, which has lost its labels."""
        for other, column in self._columns.items():
            labels = list(getattr(column, "index", ()))
            if len(labels) == length and any(isinstance(x, Integral) and x != rank for rank, x in enumerate(labels)):
                raise Unprintable(
                    f"l'indice de « {name} » peut être un rang, ou un numéro de ligne de « {other} » : écrivez "
                    f"{other}.to_numpy() et comptez à partir de 0, ou lisez d'abord la ligne voulue."
                )
