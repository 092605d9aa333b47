"""What the studies of a note share: national parameters and materials, each stated once, when first used."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeVar

from notes_engine.codes.en1992 import concrete
from notes_engine.codes.en1993 import steel_grades
from notes_engine.codes.en1994 import bending
from notes_engine.codes.parameters import PARAMETERS, SETS
from notes_engine.codes.standards import EN_1992_1_1, EN_1993_1_1
from notes_engine.derivation.calculation import Calculation
from notes_engine.derivation.values import Clause
from notes_engine.errors import OutOfScope
from notes_engine.framework.fields import Model
from notes_engine.framework.sweep import Sheet, Sweep
from notes_engine.note.note import Note
from notes_engine.note.programme import Point, Remark
from notes_engine.parts.materials.keys import Bars, Concrete, Steel
from notes_engine.quantities.display import UnitSystem
from notes_engine.quantities.kinds import Kind
from notes_engine.quantities.registry import Quantity, Unit, si, u

T = TypeVar("T")


@dataclass(frozen=True)
class Annex:
    set_name: str
    overrides: Mapping[str, float] = field(default_factory=dict)
    asked: set[str] = field(default_factory=set)
    """The parameters that some study has used."""


class Memo:
    """Tells each thing once, however many load cases need it."""

    def __init__(self) -> None:
        self._told: dict[Hashable, Any] = {}

    def once(self, key: Hashable, tell: Callable[[], T]) -> T:
        if key not in self._told:
            self._told[key] = tell()
        return self._told[key]


class Context(Memo):
    def __init__(self, sheet: Sheet, annex: Annex, system: UnitSystem, studies: Sequence[Model] = ()) -> None:
        super().__init__()
        self.sheet, self.annex, self.system = sheet, annex, system
        self.studies = studies
        """All those of the note, later ones included."""
        self.begin("")

    def begin(self, title: str) -> None:
        """Starts the programme of the next study."""
        self.title, self.points = title, dict[str, Point]()

    def settle(self, point: Point) -> None:
        """Adds a point to the study's programme, or replaces the one declared, where only a result can tell."""
        self.points[point.key] = point

    def assume(self, model: Model, key: str, sentence: str) -> None:
        """Says what stands for an omitted key, where that depends on the other data; otherwise see `IfOmitted`."""
        if isinstance(self.sheet, Note):
            self.sheet.assumed.append(Remark(model.key(key), sentence, self.title))

    def unused(self, model: Model, key: str, reason: str) -> None:
        """Names a key that was given and read, and yet changes nothing. One that is never read names itself."""
        if isinstance(self.sheet, Note) and key in model.model_fields_set:
            self.sheet.unused.append(Remark(model.key(key), reason, self.title))

    @property
    def is_silent(self) -> bool:
        return isinstance(self.sheet, Sweep)

    def silent(self) -> "Context":
        return Context(Sweep(), self.annex, self.system, self.studies)

    @property
    def twin(self) -> "Context":
        """One silent context for the whole note, in which a study finds the results of the earlier ones."""
        return self if self.is_silent else self.once(Sweep, self.silent)

    def field(self, name: str, model: Model, key: str, unit: Unit = None) -> Quantity:
        """A datum that its key describes well enough."""
        text = str(type(model).model_fields[key].description).partition(" ;")[0].removeprefix("Ou ").removeprefix("Et ")
        return self.datum(name, model, key, text[0].upper() + text[1:], unit)

    def datum(self, name: str, model: Model, key: str, description: str, unit: Unit = None) -> Quantity:
        """A value of the note file, in the note's units so that the lines that use it are coherent."""
        value = getattr(model, key)
        if self.is_silent:
            return si(value)
        unit = self.system.unit_for(value) if unit is None else unit
        source = "" if key in model.model_fields_set else "Valeur par défaut"
        return self.sheet.given(name, value, description, source=source, key=model.key(key), unit=unit)

    def data(self, name: str, model: Model, key: str, description: str) -> list[Quantity]:
        """A list of the note file; its rank follows the name and description of each item."""
        return [
            self.sheet.given(
                f"{name}_{rank}",
                x,
                f"{description} {rank}",
                key=f"{model.key(key)}[{rank}]",
                unit=self.system.unit_for(x),
            )
            for rank, x in enumerate(getattr(model, key), 1)
        ]

    def found(
        self, name: str, size: float, kind: Kind, description: str, source: str = "Obtenu par résolution numérique"
    ) -> Quantity:
        """A result of `mechanics`, which works in SI numbers."""
        if self.is_silent:
            return float(size)
        return self.sheet.solved(name, Quantity(float(size), kind.unit), description, source=source)

    def conventions(self, method: str) -> None:
        """States the axes and signs of a kind of study, once in the note."""
        with self.sheet.assumption("Conventions"):
            self.once(method, lambda: self.sheet.method(method))

    def parameter(self, name: str, *, for_bridge: bool = False) -> float:
        self.annex.asked.add(name)
        value = self.annex.overrides.get(name, PARAMETERS[name].value(self.annex.set_name, for_bridge))
        return self.once((name, value), lambda: self._parameter(name, value))

    def _parameter(self, name: str, value: float) -> float:
        parameter, set_name = PARAMETERS[name], self.annex.set_name
        source = f"Valeur par défaut ({SETS[set_name]})" + ", à confirmer" * (set_name in parameter.to_confirm)
        key = "parametres.jeu"
        if name in self.annex.overrides:
            source, key = "Valeur donnée par l'auteur de la note", f"parametres.{name}"
        with self.sheet.assumption("Paramètres nationaux"):
            return self.sheet.given(name, value, parameter.description, source=source, key=key)

    def material(self, key: Hashable, tell: Callable[[], Quantity]) -> Quantity:
        def told() -> Quantity:
            with self.sheet.assumption("Matériaux"):
                return tell()

        return self.once(key, told)

    def _property(
        self, name: str, value: Quantity, description: str, key: str = "", clause: Clause | None = None
    ) -> Quantity:
        return self.material(
            (name, description, si(value)),
            lambda: self.sheet.given(name, value, description, key=key, unit=u.MPa, clause=clause),
        )

    def steel_modulus(self) -> Quantity:
        return self._property("E_a", steel_grades.E, "Module d'élasticité de l'acier", clause=EN_1993_1_1.at("3.2.6"))

    def steel_poisson(self) -> float:
        clause = EN_1993_1_1.at("3.2.6")
        return self.material(
            "nu",
            lambda: self.sheet.given("nu", steel_grades.POISSON, "Coefficient de Poisson de l'acier", clause=clause),
        )

    def steel_strength(self, which: str, name: str, steel: Steel, thickness: Quantity, part: str) -> Quantity:
        """`which` is "f_y" or "f_u". It depends on the plate, so it is stated with the section."""
        description = {"f_y": "Limite d'élasticité", "f_u": "Résistance à la traction"}[which] + f" {part}".rstrip()
        if getattr(steel, which) is not None:
            return self.datum(name, steel, which, description)
        row = steel_grades.strengths(steel.nuance, thickness)
        source = f"{steel.nuance}, {row.range}"
        return self.sheet.given(
            name, getattr(row, which), description, source=source, key=steel.key("nuance"), clause=row.clause
        )

    def f_ck(self, material: Concrete) -> Quantity:
        description = f"Résistance caractéristique du béton {material.classe}".rstrip()
        clause = EN_1992_1_1.at("tableau 3.1") if material.classe else None
        return self._property(
            "f_ck", material.strength, description, material.key("classe" if clause else "f_ck"), clause
        )

    def composite_f_cd(self, material: Concrete, clause: Clause | None = None) -> Quantity:
        """`clause` replaces that of the bridge code."""
        arguments, formula = (
            (self.f_ck(material), self.parameter("gamma_C")),
            bending.concrete_design_strength,
        )
        if clause:
            formula = formula.under(clause)
        return self.material(("f_cd", si(material.strength)), lambda: self.sheet.calc(formula, *arguments))

    def E_cm(self, material: Concrete) -> Quantity:
        if material.E_cm is not None:
            return self._property("E_cm", material.E_cm, "Module sécant du béton", material.key("E_cm"))
        return self._from_f_ck(material, concrete.secant_modulus)

    def f_cd(self, material: Concrete) -> Quantity:
        self._require_normal(material)
        arguments = self.parameter("alpha_cc"), self.f_ck(material), self.parameter("gamma_C")
        return self.material(
            ("EC2 f_cd", si(material.strength)), lambda: self.sheet.calc(concrete.design_strength, *arguments)
        )

    def f_ctk_and_f_ctd(self, material: Concrete) -> tuple[Quantity, Quantity]:
        arguments = self.f_ctm(material), self.parameter("gamma_C")
        return self.material(
            ("f_ctk", si(material.strength)), lambda: self.sheet.calc(concrete.lower_tensile_strengths, *arguments)
        )

    @staticmethod
    def _require_normal(material: Concrete) -> None:
        if material.classe.startswith("L"):
            raise OutOfScope("Un béton léger n'est admis que pour la résistance plastique d'une section mixte.")

    def f_ctm(self, material: Concrete) -> Quantity:
        return self._from_f_ck(material, concrete.tensile_strength)

    def _from_f_ck(self, material: Concrete, formula: Calculation[..., Quantity]) -> Quantity:
        self._require_normal(material)
        f_ck = self.f_ck(material)
        return self.material((formula, si(material.strength)), lambda: self.sheet.calc(formula, f_ck))

    def f_sk(self, bars: Bars) -> Quantity:
        description = f"Limite d'élasticité des armatures {bars.nuance}"
        return self._property("f_sk", bars.strength, description, bars.key("nuance"), EN_1992_1_1.at("3.2.2"))

    def f_sd(self, bars: Bars) -> Quantity:
        arguments = self.f_sk(bars), self.parameter("gamma_S")
        return self.material(("f_sd", bars.nuance), lambda: self.sheet.calc(concrete.bar_design_strength, *arguments))
