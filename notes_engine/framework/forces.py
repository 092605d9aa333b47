"""Load cases, written in the note file or read from a table, and the signs that they follow."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import Annotated, Any, ClassVar, Self

from pydantic import Field, PlainValidator, PrivateAttr, ValidationInfo, ValidatorFunctionWrapHandler, WrapValidator

from notes_engine.errors import NoteError
from notes_engine.framework import arithmetic
from notes_engine.framework.context import Context
from notes_engine.framework.fields import Label, Surroundings, Text, one_of
from notes_engine.framework.model import Model
from notes_engine.framework.table_reading import TableReading
from notes_engine.note.note import Note
from notes_engine.note.prose import literal
from notes_engine.note.tables import Column
from notes_engine.quantities import kinds
from notes_engine.quantities.kinds import Amount
from notes_engine.quantities.registry import Quantity, si, si_factor, u

AxialSign = Annotated[str, one_of("compression", "traction")]
MomentSign = Annotated[str, one_of("tend le bas", "tend le haut")]


def is_load(model: type[Model], key: str) -> bool:
    measure = model.measures().get(key)
    return measure is not None and measure.kind in (kinds.FORCE, kinds.MOMENT, kinds.LINE_LOAD)


class LimitState(StrEnum):
    ULTIMATE = "ELU"
    SERVICE = "ELS"


class Case(Model):
    names_repeat: ClassVar[bool] = False
    has_limit_state: ClassVar[bool] = True
    nom: Label = Field(description="Nom du cas")
    _reading: TableReading | None = PrivateAttr(None)

    def scaled(self, factor: float) -> Self:
        """The same case under greater or smaller forces. Override it where some, such as a prestress, do not vary."""
        loads = {key: x for key in self.measures() if is_load(type(self), key) and (x := self.peek(key)) is not None}
        # Faster than pint's product, and a large table asks for it at each row.
        return self.model_copy(update={key: Quantity(factor * x.magnitude, x.units) for key, x in loads.items()})

    @property
    def omits_a_force(self) -> bool:
        return any(is_load(type(self), key) and self.peek(key) is None for key in self.measures())

    def has(self, key: str) -> bool:
        """Given, and not nil."""
        return (x := getattr(self, key)) is not None and bool(x.magnitude)

    def place_in_table(self, row: str, reading: TableReading) -> None:
        self._path, self._reading = row, reading

    def key(self, name: str = "") -> str:
        return f"{self._path}, {name}" if self._reading else super().key(name)

    @property
    def reading(self) -> str:
        """The table that it comes from; empty for a case written in the note file."""
        return self._reading.place if self._reading else ""

    @property
    def table(self) -> TableReading | None:
        return self._reading


def _texts(given: object) -> list[str]:
    items = given if isinstance(given, list) else [given]
    if not items or not all(
        isinstance(x, str | int | float) and not isinstance(x, bool) and str(x).strip() for x in items
    ):
        raise NoteError('il faut une valeur, une plage ou un motif, ou leur liste : 12, "1 à 8", "ELU*", [3, 5].')
    return [str(item) for item in items]


def _text_or_list(given: object) -> str | list[str]:
    texts = given if isinstance(given, list) else [given]
    if not texts or not all(isinstance(text, str) for text in texts):
        raise NoteError("il faut un texte entre guillemets, ou une liste de textes entre crochets.")
    return list(map(str, texts)) if isinstance(given, list) else str(given)


LabelValues = Annotated[list[str], PlainValidator(_texts)]
OneOrSeveral = Annotated[str | list[str], PlainValidator(_text_or_list)]


class ForceTable(Model):
    """Tableau d'efforts, à la place d'une liste de cas"""

    fichier: Text = Field(description="Fichier texte ou classeur du dossier de la note")
    logiciel: Text = Field(
        "", description="Logiciel qui l'a exporté : il en donne les en-têtes, les axes et les signes"
    )
    feuille: OneOrSeveral = Field("", description='Feuille du classeur, liste de feuilles ou motif : "CO*"')
    lignes: dict[str, LabelValues] = Field(
        {}, description='Lignes à lire, par barre, noeud, x, section, cas, etat, ligne ou en-tête : { barre = "1 à 8" }'
    )
    sauf: dict[str, LabelValues] = Field({}, description="Lignes à écarter, désignées de même")
    lignes_masquees: Annotated[str, one_of("lire", "ecarter")] = Field(
        "lire", description="« lire » ou « ecarter » les lignes qu'un filtre masque"
    )
    axe_fort: Annotated[str, one_of("y", "z")] = Field(
        "", description="Axe du tableau autour duquel la section fléchit dans le plan de son âme : « y » ou « z »"
    )
    colonnes: dict[str, OneOrSeveral] = Field(
        {}, description='En-tête de chaque clé, s\'il diffère : { M_y = "Mf" } ; une liste pour une enveloppe'
    )
    unites: dict[str, Text] = Field({}, description='Unités, si le tableau ne les donne pas : { M_y = "kN.m" }')
    ignorer: list[Text] = Field([], description="Colonnes et feuilles volontairement laissées de côté")
    reactions: bool = Field(False, description="Ces réactions d'appui sont bien les efforts de la section")
    decimale: Annotated[str, one_of(",", ".")] = Field("", description="Séparateur décimal, s'il est ambigu")

    def selects(self, key: str) -> bool:
        return key in (name.lower().replace("é", "e") for name in self.lignes)


@dataclass(frozen=True)
class Request:
    """What a study expects of a table."""

    case: type[Case]
    state: LimitState | None = None
    profile: str | None = None
    """The designation of its section, if it has one."""
    is_characteristic: bool = False

    @staticmethod
    def of(case: type[Case], key: str, section: object = None) -> "Request":
        """For the list of cases that a study calls `key`."""
        state = LimitState.SERVICE if key.startswith("els") else LimitState.ULTIMATE
        has_state = case.has_limit_state and not case.names_repeat
        return Request(case, state if has_state else None, getattr(section, "designation", None), key == "els")


def or_table(case: type[Case]) -> WrapValidator:
    """Lets a list of cases be replaced by a `ForceTable`."""

    def read(given: object, inline: ValidatorFunctionWrapHandler, info: ValidationInfo) -> Any:
        assert isinstance(info.context, Surroundings)
        if isinstance(given, dict) and "nom" not in given:
            request = Request.of(case, info.field_name or "", info.data.get("section"))
            return info.context.read_cases(ForceTable.model_validate(given), request, info.context)
        cases = inline(given)
        names = [item.nom for item in cases]
        if not case.names_repeat and len(set(names)) < len(names):
            raise NoteError(
                f"deux cas s'appellent « {next(n for n in names if names.count(n) > 1)} » : renommez l'un d'eux."
            )
        return cases

    return WrapValidator(read)


def any_nonzero(cases: Sequence[Case], key: str) -> bool:
    return any(case.has(key) for case in cases)


def require_convention(
    cases: Sequence[Case], key: str, setting: str, given: str, choices: str, *, always: bool = False
) -> None:
    """A program that exports a table has its own signs; and engineers do not agree on the sign of N."""
    if not given and cases and (always or cases[0].reading) and any_nonzero(cases, key):
        raise NoteError(f"le signe de « {key} » est ambigu : ajoutez à l'étude {setting} = {choices}.")


@dataclass(frozen=True)
class Action:
    """A key of a case, as the note states it."""

    key: str
    symbol: str
    description: str
    is_reversed: bool = False

    def state(self, context: Context, case: Case) -> Amount | None:
        if getattr(case, self.key) is None:
            return None
        if not self.is_reversed:
            return context.datum(self.symbol, case, self.key, self.description)
        given = context.datum(f"{self.key}_saisi", case, self.key, f"{self.description}, avec le signe des données")
        return context.sheet.calc(arithmetic.opposite.named(self.symbol, self.description), given)


def columns(note: Note, cases: Sequence[Case], key: str) -> list[Column]:
    """As the user gave them, signs included."""
    found = [Column("Cas", [case.nom for case in cases])]
    for name in type(cases[0]).measures():
        given = [case.peek(name) for case in cases]
        if filled := [x for x in given if x is not None]:
            unit = u.m if name == "x" else note.ledger.system.unit_for(filled[0])
            values = [None if x is None else si(x) / si_factor(unit) for x in given]
            found.append(Column("", values, name, key=key, unit=unit))
    return found


def tabulate(note: Note, cases: Sequence[Case], key: str, caption: str = "Sollicitations de calcul") -> None:
    if cases[0].reading:
        note.text(f"Les sollicitations sont lues dans le fichier {literal(cases[0].reading)}.")
    note.table(caption, columns(note, cases, key))
