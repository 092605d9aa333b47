"""The properties of steel, concrete and bars, each stated once in a note's assumptions, under its material."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass
from typing import TypeVar

from notes_engine.codes.en1992 import concrete
from notes_engine.codes.en1993 import steel_grades
from notes_engine.codes.en1994 import bending
from notes_engine.codes.standards import EN_1992_1_1, EN_1993_1_1
from notes_engine.derivation.calculation import Calculation
from notes_engine.derivation.values import Clause
from notes_engine.errors import OutOfScope
from notes_engine.framework.context import Context
from notes_engine.parts.materials.keys import Bars, Concrete, Steel
from notes_engine.quantities.display import quantity_text
from notes_engine.quantities.kinds import Length, Stress
from notes_engine.quantities.registry import si, u

T = TypeVar("T")
_STEEL = "Acier de construction"
_GRADES, _STEEL_CONSTANTS, _CONCRETE, _BARS = range(4)
"""Their order in the note."""


def steel_modulus(context: Context) -> Stress:
    def state() -> Stress:
        description, clause = "Module d'élasticité de l'acier", EN_1993_1_1.at("3.2.6")
        return context.sheet.given("E_a", steel_grades.E, description, unit=u.MPa, clause=clause)

    return context.material(_STEEL, _STEEL_CONSTANTS, "E_a", state)


def steel_poisson(context: Context) -> float:
    def state() -> float:
        description, clause = "Coefficient de Poisson de l'acier", EN_1993_1_1.at("3.2.6")
        return context.sheet.given("nu", steel_grades.POISSON, description, clause=clause)

    return context.material(_STEEL, _STEEL_CONSTANTS, "nu", state)


def steel_strength(context: Context, which: str, name: str, steel: Steel, thickness: Length, part: str) -> Stress:
    """`which` is "f_y" or "f_u". It depends on the plate, so it is stated with the section."""
    grade = steel.peek("nuance")
    sentence = f"Nuance {grade} : ses résistances sont données avec chaque section."
    context.material(_STEEL, _GRADES, grade, lambda: context.sheet.text(sentence))
    description = {"f_y": "Limite d'élasticité", "f_u": "Résistance à la traction"}[which] + f" {part}".rstrip()
    if getattr(steel, which) is not None:
        return context.datum(name, steel, which, description)
    row = steel_grades.strengths(steel.nuance, thickness)
    source = f"{steel.nuance}, {row.range}"
    return context.sheet.given(
        name, getattr(row, which), description, source=source, key=steel.key("nuance"), clause=row.clause
    )


@dataclass(frozen=True)
class ConcreteProperties:
    context: Context
    material: Concrete

    def _once(self, key: Hashable, state: Callable[[], T]) -> T:
        material = self.material
        subject = f"Béton {material.classe}" if material.classe else f"Béton de {quantity_text(material.strength)}"
        return self.context.material(subject, _CONCRETE, key, state)

    def _derived(self, formula: Calculation[..., T], *arguments: float) -> T:
        return self._once(formula.formula, lambda: self.context.sheet.calc(formula, *arguments))

    def _require_normal_weight(self) -> None:
        if self.material.classe.startswith("L"):
            raise OutOfScope("Un béton léger n'est admis que pour la résistance plastique d'une section mixte.")

    @property
    def f_ck(self) -> Stress:
        material = self.material

        def state() -> Stress:
            description = f"Résistance caractéristique du béton {material.classe}".rstrip()
            clause = EN_1992_1_1.at("tableau 3.1") if material.classe else None
            key = material.key("classe" if clause else "f_ck")
            return self.context.sheet.given("f_ck", material.strength, description, key=key, unit=u.MPa, clause=clause)

        return self._once(("f_ck", si(material.strength)), state)

    @property
    def f_cd(self) -> Stress:
        self._require_normal_weight()
        parameter = self.context.parameter
        return self._derived(concrete.design_strength, parameter("alpha_cc"), self.f_ck, parameter("gamma_C"))

    def composite_f_cd(self, clause: Clause | None = None) -> Stress:
        """That of Eurocode 4. `clause` replaces that of the bridge code."""
        formula = bending.concrete_design_strength
        return self._derived(formula.under(clause) if clause else formula, self.f_ck, self.context.parameter("gamma_C"))

    @property
    def f_ctm(self) -> Stress:
        self._require_normal_weight()
        return self._derived(concrete.tensile_strength, self.f_ck)

    @property
    def f_ctk_and_f_ctd(self) -> tuple[Stress, Stress]:
        return self._derived(concrete.lower_tensile_strengths, self.f_ctm, self.context.parameter("gamma_C"))

    @property
    def E_cm(self) -> Stress:
        if (imposed := self.material.E_cm) is None:
            self._require_normal_weight()
            return self._derived(concrete.secant_modulus, self.f_ck)

        def state() -> Stress:
            key = self.material.key("E_cm")
            return self.context.sheet.given("E_cm", imposed, "Module sécant du béton", key=key, unit=u.MPa)

        return self._once(("E_cm", si(imposed)), state)


@dataclass(frozen=True)
class BarProperties:
    context: Context
    material: Bars

    def _once(self, key: str, state: Callable[[], Stress]) -> Stress:
        return self.context.material(f"Armatures {self.material.nuance}", _BARS, key, state)

    @property
    def f_sk(self) -> Stress:
        bars = self.material

        def state() -> Stress:
            description, clause = f"Limite d'élasticité des armatures {bars.nuance}", EN_1992_1_1.at("3.2.2")
            key = bars.key("nuance")
            return self.context.sheet.given("f_sk", bars.strength, description, key=key, unit=u.MPa, clause=clause)

        return self._once("f_sk", state)

    @property
    def f_sd(self) -> Stress:
        arguments = self.f_sk, self.context.parameter("gamma_S")
        return self._once("f_sd", lambda: self.context.sheet.calc(concrete.bar_design_strength, *arguments))
