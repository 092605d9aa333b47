"""The effect of each action on one force at one section, and their worst combination."""

from collections.abc import Collection, Mapping, Sequence
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass
from functools import cached_property
from typing import Annotated, Any, Generic, NamedTuple, Self, TypeVar

from pydantic import Field, model_validator

from notes_engine.codes.bpel import actions as rules
from notes_engine.codes.bpel.materials import ACTIONS
from notes_engine.errors import NoteError
from notes_engine.framework.combinations import Rule, Variant, governing
from notes_engine.framework.combining import summed
from notes_engine.framework.context import Context
from notes_engine.framework.model import IfOmitted, Model
from notes_engine.note.blocks import Grid
from notes_engine.quantities.kinds import MOMENT, Amount, Kind
from notes_engine.quantities.registry import si

T = TypeVar("T")
LEVELS = "m12"
"""The probable, upper and lower values of the prestress, in the order of the lists that give them."""
BY_LEVEL = Grid("", "Précontrainte", tuple(f"Sous $P_{level}$" for level in LEVELS))
Terms = list[tuple[float, Amount]]
"""Each is a factor and an effect."""


class _Action(NamedTuple):
    letter: str
    """In the combinations."""
    subscript: str
    title: str


_ACTIONS = {
    "g": _Action("G", "g", "Poids propre"),
    "superstructures": _Action("G'", "sup", "Superstructures"),
    "fluage": _Action("Fl", "fl", "Fluage"),
    "Q_r": _Action("Qr", "Qr", "Charges de chaussée"),
    "Q_t": _Action("Qt", "Qt", "Charges de trottoir"),
    "Q_rp": _Action("Qrp", "Qrp", "Convoi exceptionnel ou militaire"),
    "trafic_els": _Action("Qs", "Qs", "Trafic, valeur caractéristique de service"),
    "trafic_elu": _Action("Qu", "Qu", "Trafic, valeur caractéristique ultime"),
    "gradient": _Action("Δθ", "theta", "Gradient thermique"),
    "temperature": _Action("ΔT", "T", "Variation de température"),
    "vent": _Action("W", "W", "Vent"),
    "Q_ec": _Action("Qec", "Qec", "Charges d'exécution connues"),
    "Q_ea": _Action("Qea", "Qea", "Charges d'exécution aléatoires"),
}
_SINGLE = "g", "fluage", "gradient"
"""The keys that hold one value, and not a list."""
_CREEP = _ACTIONS["fluage"].letter
_EXTREMES = {
    "": ("Valeur ou maximum", ""),
    "max": ("Valeur ou maximum", ", maximum"),
    "min": ("Minimum", ", minimum"),
}
_BY_ACTION = Grid("", "Action", tuple(dict.fromkeys(column for column, _ in _EXTREMES.values())))
TRAFFIC_KEYS = "Q_r", "Q_t", "Q_rp", "trafic_els", "trafic_elu"
_ABSENT = IfOmitted("Une action dont l'effet n'est pas donné (convoi, vent, température…) est prise nulle.")


class Effects(Model, Generic[T]):
    """Effets des actions ; une liste donne une valeur, ou les deux extrêmes"""

    g: T = Field(description="Poids propre")
    superstructures: Annotated[list[T], _ABSENT] = Field([], max_length=2, description="Superstructures")
    precontrainte: list[T] = Field(
        [],
        max_length=3,
        description="Précontrainte (pour un moment, sa part hyperstatique) : sous Pm, ou sous Pm, P1 et P2",
    )
    fluage: Annotated[T | None, _ABSENT] = Field(None, description="Redistribution par fluage, prise entière ou nulle")
    fluage_forfaitaire: Annotated[list[T], _ABSENT] = Field(
        [], max_length=2, description="Ou effets permanents avec le phasage, puis sur l'ouvrage construit d'emblée"
    )
    Q_r: Annotated[list[T], _ABSENT] = Field([], max_length=2, description="Charges de chaussée nominales")
    Q_t: Annotated[list[T], _ABSENT] = Field([], max_length=2, description="Charges de trottoir nominales")
    Q_rp: Annotated[list[T], _ABSENT] = Field([], max_length=2, description="Convoi exceptionnel ou militaire")
    trafic_els: Annotated[list[T], _ABSENT] = Field(
        [], max_length=2, description="Ou trafic caractéristique à l'ELS : 1,2 Qr + Qt"
    )
    trafic_elu: Annotated[list[T], _ABSENT] = Field(
        [], max_length=2, description="Et trafic caractéristique à l'ELU : 1,07 (Qr + Qt)"
    )
    gradient: Annotated[T | None, _ABSENT] = Field(None, description="Gradient thermique")
    temperature: Annotated[list[T], _ABSENT] = Field([], max_length=2, description="Variation uniforme de température")
    vent: Annotated[list[T], _ABSENT] = Field([], max_length=2, description="Vent")
    Q_ec: Annotated[list[T], _ABSENT] = Field([], max_length=2, description="Charges d'exécution connues")
    Q_ea: Annotated[list[T], _ABSENT] = Field([], max_length=2, description="Charges d'exécution aléatoires")

    @model_validator(mode="after")
    def _coherent(self) -> Self:
        if bool(self.trafic_els) != bool(self.trafic_elu) or (self.trafic_els and (self.Q_r or self.Q_t)):
            raise NoteError(
                "donnez le trafic soit par « Q_r » et « Q_t », soit par « trafic_els » et « trafic_elu » ensemble."
            )
        if len(self.precontrainte) == 2:
            raise NoteError("« precontrainte » attend une valeur (Pm) ou trois (Pm, P1, P2).")
        if len(self.fluage_forfaitaire) == 1 or (self.fluage_forfaitaire and self.fluage is not None):
            raise NoteError("donnez soit « fluage », soit les deux valeurs de « fluage_forfaitaire ».")
        return self

    def require_situation(self, in_service: bool) -> None:
        """An action that the situation's combinations do not hold would be lost without a word."""
        for key in ("Q_ea",) if in_service else TRAFFIC_KEYS:
            if getattr(self, key):
                raise NoteError(
                    f"« {key} » n'entre dans aucune combinaison d'{'exploitation' if in_service else 'exécution'} : retirez cette clé."
                )


def legend(actions: Collection[str]) -> str:
    """What the letters of these actions stand for in a combination."""
    named = [action for action in _ACTIONS.values() if action.letter in actions]
    return " ; ".join(f"{action.letter} : {action.title[0].lower()}{action.title[1:]}" for action in named) + "."


def _extremes(values: Sequence[Amount]) -> tuple[str, ...]:
    """Which of them is the greatest and which the least, if there are two."""
    if len(values) < 2:
        return ("",) * len(values)
    return ("min", "max") if si(values[1]) > si(values[0]) else ("max", "min")


@dataclass(frozen=True)
class _Source:
    """States effects on one force: quantities typed in `effects`, or else SI numbers from the study that `name` cites."""

    context: Context
    letter: str
    kind: Kind
    effects: Model | None = None
    name: str = ""

    def state(self, name: str, value: Amount, description: str, key: str) -> Amount:
        name = f"{self.letter}_{name}"
        if self.effects is None:
            return self.context.found(name, value, self.kind, description, self.name)
        unit = self.context.system.unit_for(value)
        return self.context.sheet.given(name, value, description, key=self.effects.key(key), unit=unit)

    def _cell(self, is_tabulated: bool, grid: Grid, row: str, column: str) -> AbstractContextManager[None]:
        return self.context.sheet.cell(grid, row, column) if is_tabulated else nullcontext()

    def actions(self, values: Mapping[str, Sequence[Amount]]) -> dict[tuple[str, str], Amount]:
        """`values` are by key of `Effects`."""
        stated, is_tabulated = {}, sum(map(len, values.values())) > 2
        for key, given in values.items():
            action = _ACTIONS[key]
            for rank, (tag, value) in enumerate(zip(_extremes(given), given, strict=True), 1):
                name, (column, which) = f"{action.subscript}_{tag}".rstrip("_"), _EXTREMES[tag]
                with self._cell(is_tabulated, _BY_ACTION, f"{action.title} ({action.letter})", column):
                    place = key if key in _SINGLE else f"{key}[{rank}]"
                    stated[action.letter, tag] = self.state(name, value, action.title + which, place)
        return stated

    def prestress(self, values: Sequence[Amount]) -> tuple[Amount, ...]:
        subscript, noun = ("h", "Moment hyperstatique") if self.letter == "M" else ("P", "Effet de la précontrainte")
        stated = []
        for rank, (level, value) in enumerate(zip(LEVELS, values, strict=False)):
            with self._cell(len(values) > 1, BY_LEVEL, noun, BY_LEVEL.columns[rank]):
                description = f"{noun} sous $P_{level}$"
                stated.append(self.state(subscript + level, value, description, f"precontrainte[{rank + 1}]"))
        return tuple(stated)

    def creep(self, staged: Amount, at_once: Amount) -> Amount:
        S_1 = self.state("S1", staged, "Effet permanent avec le phasage", "fluage_forfaitaire[1]")
        S_2 = self.state("S2", at_once, "Effet permanent sur l'ouvrage construit d'emblée", "fluage_forfaitaire[2]")
        return self.context.sheet.calc(rules.creep_effect.named(f"{self.letter}_fl", "Fluage"), S_1, S_2)


@dataclass(frozen=True)
class Loads:
    """The effects on one force, once stated. `letter` is its symbol."""

    context: Context
    letter: str
    kind: Kind
    effects: Mapping[tuple[str, str], Amount]
    """By the letter of the action, and "max" or "min" where it has two values."""
    of_prestress: tuple[Amount, ...] = ()
    """Under Pm, or under each of `LEVELS`."""

    @classmethod
    def typed(cls, context: Context, letter: str, kind: Kind, effects: "Effects[Any]") -> Self:
        source, values = _Source(context, letter, kind, effects), {}
        for key in _ACTIONS:
            if (given := getattr(effects, key)) is not None:
                values[key] = [given] if key in _SINGLE else given
        stated = source.actions(values)
        if effects.fluage_forfaitaire:
            stated[_CREEP, ""] = source.creep(*effects.fluage_forfaitaire)
        return cls(context, letter, kind, stated, source.prestress(effects.precontrainte))

    @classmethod
    def self_weight(cls, context: Context, moments: "Effects[Any]") -> Self:
        """Of these typed moments, that one alone."""
        return cls(context, "M", MOMENT, _Source(context, "M", MOMENT, moments).actions({"g": [moments.g]}))

    @classmethod
    def found(cls, context: Context, moments: Mapping[str, Sequence[float]], source: str) -> Self:
        """Moments in SI numbers, by key of `Effects`, from the study that `source` cites."""
        study = _Source(context, "M", MOMENT, name=source)
        stated = study.actions({key: values for key, values in moments.items() if key != "precontrainte"})
        return cls(context, "M", MOMENT, stated, study.prestress(moments.get("precontrainte", [])))

    @cached_property
    def variants(self) -> dict[str, list[Variant]]:
        variants: dict[str, list[Variant]] = {}
        for (action, tag), effect in self.effects.items():
            variants.setdefault(action, []).append(Variant(action, tag, {"S": si(effect)}))
        if _CREEP in variants:
            variants[_CREEP].append(Variant(_CREEP, "nul", {"S": 0.0}))
        return variants

    @property
    def is_scaled(self) -> bool:
        return len(self.of_prestress) == 1

    def prestress(self, level: str, P_d: Amount | None = None, P_m: Amount | None = None) -> list[Amount]:
        """None or one effect. If only the probable one is known, it follows the force at the section."""
        if self.is_scaled and level != "m":
            assert P_d is not None and P_m is not None
            formula = rules.in_proportion.named(f"{self.letter}_hd", f"Effet de la précontrainte sous $P_{level}$")
            return [self.context.sheet.calc(formula, self.of_prestress[0], P_d, P_m)]
        return list(self.of_prestress[LEVELS.index(level) :][:1])

    def worst(self, family: Sequence[Rule], side: int) -> tuple[Terms, Terms]:
        """The permanent and the variable terms."""
        permanent: Terms = []
        variable: Terms = []
        for factor, variant in governing(family, self.variants, {"S": side}).picks:
            if variant.forces["S"]:
                terms = permanent if variant.action in rules.PERMANENT else variable
                terms.append((factor, self.effects[variant.action, variant.label]))
        return permanent, variable

    def total(self, name: str, title: str, terms: Sequence[tuple[float, Amount]]) -> Amount:
        return summed(self.context, terms, self.kind, name, title, ACTIONS)

    def families(self, bridge_class: int | None) -> dict[str, list[Rule]]:
        """In construction if there is no class. A rule whose leading action is absent is covered by another."""
        families = rules.IN_CONSTRUCTION if bridge_class is None else rules.in_service(bridge_class)
        leading = {"Convoi": "Qrp", "Gradient": "Δθ", "Température": "ΔT", "Vent": "W"}
        return {
            name: [rule for rule in family if leading.get(rule.name, "G") in self.variants]
            for name, family in families.items()
        }
