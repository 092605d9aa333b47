"""The concrete and steels of a prestressed bridge, and what all its studies share."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass
from typing import Annotated, ClassVar, Self

from pydantic import Field, model_validator

from notes_engine.codes.bpel import anchorage, sections
from notes_engine.codes.bpel import materials as rules
from notes_engine.derivation.calculation import Calculation
from notes_engine.derivation.ledger import Coefficient
from notes_engine.derivation.values import Clause
from notes_engine.errors import NoteError
from notes_engine.framework.context import Context
from notes_engine.framework.fields import one_of, reference
from notes_engine.framework.measures import Measure
from notes_engine.framework.model import IfOmitted, Model
from notes_engine.framework.study import Study
from notes_engine.framework.sweep import Sweep
from notes_engine.note.note import Note
from notes_engine.note.programme import Topic
from notes_engine.quantities import kinds
from notes_engine.quantities.kinds import Amount, Given, Stress
from notes_engine.quantities.registry import at_most, si, u

Strength = Annotated[Given, Measure(kinds.STRESS, "10 MPa", "60 MPa")]
Tension = Annotated[Given, Measure(kinds.STRESS, "0 MPa", "2000 MPa")]
Grade = Annotated[Given, Measure(kinds.STRESS, "600 MPa", "2400 MPa")]
Age = Annotated[Given, Measure(kinds.DURATION, "1 j", "100000 j")]
Level = Annotated[Given, Measure(kinds.LENGTH, "0 m", "50 m")]
Offset = Annotated[Given, Measure(kinds.LENGTH, "-50 m", "50 m")]
Duct = Annotated[Given, Measure(kinds.LENGTH, "10 mm", "250 mm")]
FRESH, MATURE = 3 * u.day, 28 * u.day
JACKING = Topic("tension-origine", "le plafond de la tension à l'origine")


def same_age(first: Amount, second: Amount) -> bool:
    return first is not None and second is not None and at_most(first, second) and at_most(second, first)


class PrestressMaterials(Model):
    """Béton et aciers d'un ouvrage calculé au BPEL 83"""

    f_c28: Strength = Field(description="Résistance du béton à la compression à 28 jours")
    f_e: Annotated[Given, Measure(kinds.STRESS, "200 MPa", "500 MPa")] | None = Field(
        None, description="Limite d'élasticité des armatures passives : inutile pour un câble seul"
    )
    eta: Annotated[
        float, Measure(kinds.RATIO, "1", "1,6"), IfOmitted("Les armatures passives sont à haute adhérence (η = 1,6).")
    ] = Field(1.6, description="Coefficient de fissuration des armatures passives")
    f_prg: Grade = Field(description="Contrainte de rupture garantie des câbles")
    f_peg: Grade = Field(description="Limite d'élasticité garantie des câbles")
    E_p: Annotated[
        Given,
        Measure(kinds.STRESS, "160 GPa", "210 GPa"),
        IfOmitted("Le module des câbles est celui des torons, 190 000 MPa."),
    ] = Field(190_000 * u.MPa, description="Module d'élasticité des câbles")
    barres: Annotated[bool, IfOmitted("La précontrainte est faite de fils ou de torons.")] = Field(
        False, description="La précontrainte est faite de barres, et non de fils ou de torons"
    )
    T_0: Annotated[Grade, IfOmitted("Les câbles sont tendus au plafond réglementaire.")] | None = Field(
        None, description="Tension à l'origine fixée par l'agrément ou le projet"
    )
    relaxation: Annotated[str, one_of(*rules.MU_0)] = Field(
        "", description="Classe de relaxation ; par défaut, TBR si rho_1000 ne dépasse pas 2,5, et RN sinon"
    )
    rho_1000: Annotated[Given, Measure(kinds.RATIO, "0,5", "12")] | None = Field(
        None, description="Relaxation à 1 000 heures, en pour cent"
    )
    adherence: Annotated[
        float,
        Measure(kinds.RATIO, "0", "0,5"),
        IfOmitted("Les câbles ont une adhérence de forme : ils comptent pour moitié en section fissurée."),
    ] = Field(0.5, description="Part des câbles comptée en section fissurée : 0,5, ou 0 sans adhérence de forme")

    @model_validator(mode="after")
    def _ordered(self) -> Self:
        if self.f_peg > self.f_prg:
            raise NoteError("« f_peg » dépasse « f_prg » : ces deux valeurs sont sans doute échangées.")
        if self.relaxation == "TBR" and self.rho_1000 is not None and self.rho_1000 > rules.VERY_LOW_RELAXATION:
            raise NoteError(
                "« relaxation » et « rho_1000 » se contredisent : un acier TBR ne dépasse pas 2,5 %. "
                'Écrivez relaxation = "RN", ou corrigez « rho_1000 ».'
            )
        return self

    @property
    def relaxation_class(self) -> str:
        return self.relaxation or ("RN" if self.rho_1000 > rules.VERY_LOW_RELAXATION else "TBR")

    @property
    def jacking_cap(self) -> float:
        """For the guards, like `jacking`: neither counts as a use of the keys."""
        f_prg, f_peg = si(self.peek("f_prg")), si(self.peek("f_peg"))
        calc = Sweep().calc
        return float(
            calc(rules.bar_jacking, f_prg) if self.peek("barres") else calc(rules.strand_jacking, f_prg, f_peg)
        )

    @property
    def jacking(self) -> float:
        return self.jacking_cap if self.peek("T_0") is None else float(si(self.peek("T_0")))


@dataclass(frozen=True)
class Strengths:
    """States each property once in the note, among the assumptions."""

    context: Context
    model: PrestressMaterials

    def _once(self, key: Hashable, tell: Callable[[], Amount]) -> Amount:
        return self.context.material("Béton et aciers", 0, (self.model.key(), key), tell)

    def __getitem__(self, key: str) -> Amount:
        description = str(PrestressMaterials.model_fields[key].description).partition(" :")[0]
        return self._once(
            key, lambda: self.context.datum({"adherence": "rho"}.get(key, key), self.model, key, description)
        )

    def derived(self, formula: Calculation[..., Amount], *arguments: Amount) -> Amount:
        key = formula.formula, formula.title, tuple(map(si, arguments))
        return self._once(key, lambda: self.context.sheet.calc(formula, *arguments))

    def share(
        self, k: float, of: Stress, name: str, title: str, rule: Calculation[..., Stress] = sections.share_of
    ) -> Stress:
        formula = rule.named(name, title)
        return self._once((k, si(of), name), lambda: self.context.sheet.calc(formula, Coefficient(k), of))

    def constant(self, name: str, value: Amount, description: str, clause: Clause = sections.STRESSES) -> Amount:
        return self._once(name, lambda: self.context.sheet.given(name, value, description, clause=clause))

    def f_c(self, owner: Model | None = None, key: str = "f_cj") -> Stress:
        """At the age that `owner` gives it for, or at 28 days."""
        if owner is None or getattr(owner, key) is None:
            return self["f_c28"]
        description = "Résistance du béton jeune à la compression"
        return self._once(
            ("f_cj", si(getattr(owner, key))), lambda: self.context.datum("f_cj", owner, key, description)
        )

    def f_t(self, f_c: Stress, owner: Model | None = None) -> Stress:
        """`owner` may impose it."""
        if owner and (imposed := getattr(owner, "f_tj", None)) is not None:
            return self._once(("f_tj", si(imposed)), lambda: self.context.field("f_tj", owner, "f_tj"))
        return self.derived(self._aged(rules.tensile_strength, "f_t", f_c), f_c)

    def E_i(self, f_c: Stress) -> Stress:
        return self.derived(self._aged(rules.modulus, "E_i", f_c), f_c)

    def _aged(self, formula: Calculation[..., Stress], name: str, f_c: Stress) -> Calculation[..., Stress]:
        is_mature = si(f_c) == si(self.model.f_c28)
        return formula.named(f"{name}28", f"{formula.title} à 28 jours") if is_mature else formula

    @property
    def diffusion_limit(self) -> Stress:
        formula = anchorage.two_thirds.named("sigma_s_lim", "Traction admise des aciers de diffusion")
        return self.derived(formula, self["f_e"])

    @property
    def jacking_cap(self) -> Stress:
        if self.model.barres:
            return self.derived(rules.bar_jacking, self["f_prg"])
        return self.derived(rules.strand_jacking, self["f_prg"], self["f_peg"])

    @property
    def sigma_p0(self) -> Stress:
        """A `T_0` above the cap is used all the same: `PrestressStudy` fails it."""
        cap = self.jacking_cap
        return cap if self.model.T_0 is None else self["T_0"]


def _fail_jacking(note: Note, context: Context, strengths: Strengths) -> None:
    title = "Tension à l'origine"
    context.settle(JACKING.checked(title))
    with note.section(title):
        note.text(
            "Le calcul emploie la tension $T_0$ donnée, bien qu'elle dépasse le plafond réglementaire. Si elle n'est que "
            "la limite de l'agrément, et que les câbles sont tendus au plafond, retirez `T_0`."
        )
        note.check(title, strengths.sigma_p0, strengths.jacking_cap, clause=rules.LOSSES)


class PrestressStudy(Study):
    has_bars: ClassVar[bool] = True

    def _own_materials(self) -> PrestressMaterials | None:
        """Some studies take theirs from another."""
        materials = vars(self).get("materiaux")
        return materials if isinstance(materials, PrestressMaterials) else None

    @model_validator(mode="after")
    def _knows_its_bars(self) -> Self:
        if self.has_bars and (materials := self._own_materials()) and materials.f_e is None:
            raise NoteError("ajoutez « f_e » aux matériaux : les armatures passives en dépendent.")
        return self

    def calculate(self, note: Note, context: Context) -> None:
        context.conventions("bpel-conventions")
        if (materials := self._own_materials()) and not at_most(materials.jacking, materials.jacking_cap):
            context.once(
                (JACKING, materials.key()), lambda: _fail_jacking(note, context, Strengths(context, materials))
            )
        self.justify(note, context)

    def justify(self, note: Note, context: Context) -> None:
        raise NotImplementedError

    @property
    def source(self) -> str:
        return f"Étude « {self.titre} »"


NamedMaterials = Annotated[
    PrestressMaterials, reference("materiaux", PrestressMaterials, "un jeu de matériaux de type « bpel »")
]
