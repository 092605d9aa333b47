"""The effect of each action on one force at one section, and their worst combination."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Annotated, Generic, Self, TypeVar

from pydantic import Field, model_validator

from notes_engine.codes.bpel import actions as rules
from notes_engine.codes.bpel.materials import ACTIONS
from notes_engine.errors import NoteError
from notes_engine.framework.combinations import Rule, Variant, governing
from notes_engine.framework.combining import summed
from notes_engine.framework.context import Context
from notes_engine.framework.model import IfOmitted, Model
from notes_engine.quantities.kinds import Amount, Kind
from notes_engine.quantities.registry import si

T = TypeVar("T")
LEVELS = "m12"
"""The probable, upper and lower values of the prestress, in the order of the lists that give them."""
_KEYS = {
    "g": ("G", "g", "Poids propre"),
    "superstructures": ("G'", "sup", "Superstructures"),
    "fluage": ("Fl", "fl", "Fluage"),
    "Q_r": ("Qr", "Qr", "Charges de chaussée"),
    "Q_t": ("Qt", "Qt", "Charges de trottoir"),
    "Q_rp": ("Qrp", "Qrp", "Convoi exceptionnel ou militaire"),
    "trafic_els": ("Qs", "Qs", "Trafic, valeur caractéristique de service"),
    "trafic_elu": ("Qu", "Qu", "Trafic, valeur caractéristique ultime"),
    "gradient": ("Δθ", "theta", "Gradient thermique"),
    "temperature": ("ΔT", "T", "Variation de température"),
    "vent": ("W", "W", "Vent"),
    "Q_ec": ("Qec", "Qec", "Charges d'exécution connues"),
    "Q_ea": ("Qea", "Qea", "Charges d'exécution aléatoires"),
}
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


@dataclass
class Loads:
    """`letter` is the force's symbol. Each effect is stated before the load cases, when first used."""

    context: Context
    letter: str
    kind: Kind
    variants: dict[str, list[Variant]] = field(default_factory=dict)
    _told: dict[tuple[str, str], Amount] = field(default_factory=dict)
    _prestress: list[Amount] = field(default_factory=list)

    def _state(self, name: str, value: Amount, description: str, key: str, source: str) -> Amount:
        if key:
            unit = self.context.system.unit_for(value)
            return self.context.sheet.given(f"{self.letter}_{name}", value, description, key=key, unit=unit)
        return self.context.found(f"{self.letter}_{name}", value, self.kind, description, source)

    def add(self, key: str, values: Sequence[Amount], origin: str = "", source: str = "") -> None:
        """User's quantities that stand at the key `origin`, or SI numbers that come from `source`."""
        action, name, description = _KEYS[key]
        for rank, value in enumerate(values, 1):
            tag = "" if len(values) == 1 else "max" if rank - 1 == (si(values[1]) > si(values[0])) else "min"
            where = origin and origin + f"[{rank}]" * (key not in ("g", "fluage", "gradient"))
            text = description + {"": "", "max": ", effet algébrique maximal", "min": ", effet algébrique minimal"}[tag]
            self._keep(action, tag, self._state(f"{name}_{tag}".rstrip("_"), value, text, where, source))

    def _keep(self, action: str, tag: str, told: Amount) -> None:
        self._told[action, tag] = told
        self.variants.setdefault(action, []).append(Variant(action, tag, {"S": si(told)}))
        if action == "Fl":
            self.variants[action].append(Variant(action, "nul", {"S": 0.0}))

    def add_prestress(self, values: Sequence[Amount], origin: str = "", source: str = "") -> None:
        noun = "Moment hyperstatique" if self.letter == "M" else "Effet de la précontrainte"
        self._prestress = [
            self._state(
                f"{'h' if self.letter == 'M' else 'P'}{level}",
                value,
                f"{noun} sous $P_{level}$",
                origin and f"{origin}[{rank}]",
                source,
            )
            for rank, (level, value) in enumerate(zip(LEVELS, values, strict=False), 1)
        ]

    def keep_prestress(self, told: Amount) -> None:
        """The probable effect, already on the sheet."""
        self._prestress = [told]

    def read(self, effects: "Effects[Amount]") -> Self:
        for key in _KEYS:
            if (given := getattr(effects, key)) is not None:
                self.add(key, given if isinstance(given, list) else [given], effects.key(key))
        if effects.fluage_forfaitaire:
            texts = "Effet permanent avec le phasage", "Effet permanent sur l'ouvrage construit d'emblée"
            S_1, S_2 = (
                self._state(
                    f"S{k + 1}",
                    effects.fluage_forfaitaire[k],
                    texts[k],
                    effects.key(f"fluage_forfaitaire[{k + 1}]"),
                    "",
                )
                for k in (0, 1)
            )
            self._keep(
                "Fl", "", self.context.sheet.calc(rules.creep_effect.named(f"{self.letter}_fl", "Fluage"), S_1, S_2)
            )
        self.add_prestress(effects.precontrainte, effects.key("precontrainte"))
        return self

    @property
    def is_scaled(self) -> bool:
        return len(self._prestress) == 1

    def prestress(self, level: str, P_d: Amount, P_m: Amount) -> list[Amount]:
        """None or one effect. If only the probable one is known, it follows the force at the section."""
        if self.is_scaled and level != "m":
            formula = rules.in_proportion.named(f"{self.letter}_hd", f"Effet de la précontrainte sous $P_{level}$")
            return [self.context.sheet.calc(formula, self._prestress[0], P_d, P_m)]
        return self._prestress[LEVELS.index(level) :][:1]

    def worst(self, family: Sequence[Rule], side: int) -> tuple[list[tuple[float, Amount]], list[tuple[float, Amount]]]:
        """The permanent and the variable terms, as (factor, effect)."""
        picks = [(k, v) for k, v in governing(family, self.variants, {"S": side}).picks if v.forces["S"]]
        permanent, variable = (
            [(k, self._told[v.action, v.label]) for k, v in picks if (v.action in rules.PERMANENT) == wanted]
            for wanted in (True, False)
        )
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
