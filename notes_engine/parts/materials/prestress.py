"""The concrete and steels of a prestressed bridge, and the stresses that they may take."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass
from enum import Enum
from typing import Annotated, Self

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
from notes_engine.framework.sweep import Sweep
from notes_engine.note.prose import literal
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


def same_age(first: Amount | None, second: Amount | None) -> bool:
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
        if self.relaxation:
            return self.relaxation
        return "TBR" if self.rho_1000 is not None and self.rho_1000 <= rules.VERY_LOW_RELAXATION else "RN"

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


class _Place(Enum):
    """Where a property stands among the materials: its subject, then its order within it."""

    MATURE_STRENGTH, YOUNG_STRENGTH, TENSILE_STRENGTH, MODULUS, DESIGN_STRENGTH = (("Béton", k) for k in range(5))
    BAR_DATA, BAR_RESULTS = (("Armatures passives", k) for k in range(2))
    CABLE_DATA, CABLE_RESULTS = (("Câbles", k) for k in range(2))
    COMPRESSION, TENSION, BAR_LIMIT, CABLE_LIMIT = (("Contraintes admises à l'ELS", k) for k in range(4))
    ANCHORAGE = "Contraintes admises dans les zones d'ancrage", 0


_RANKS = {place: rank for rank, place in enumerate(_Place, 1)}
_RANKS_OF_A_SET = 100
"""Each set of materials is printed whole, after the materials of the Eurocodes."""
_PLACES_OF_KEYS = {"f_c28": _Place.MATURE_STRENGTH, "f_e": _Place.BAR_DATA, "eta": _Place.BAR_DATA}
_COMPRESSION_TITLES = {
    0.5: "Compression admise (quasi permanente)",
    0.55: "Compression admise (jusqu'à 3 jours)",
    0.6: "Compression admise (rare ou en exécution)",
}


def _sets_of_materials(context: Context) -> list[str]:
    """The keys of those that the studies of the note name."""
    named = (vars(study).get("materiaux") for study in context.studies)
    return list(dict.fromkeys(model.key() for model in named if isinstance(model, PrestressMaterials)))


@dataclass(frozen=True)
class Strengths:
    """States each property once in the note, under its subject among the assumptions."""

    context: Context
    model: PrestressMaterials

    def _once(self, place: _Place, key: Hashable, state: Callable[[], Amount]) -> Amount:
        own = self.model.key()

        def under_its_subject() -> Amount:
            subject, rank, sets = place.value[0], _RANKS[place] + _RANKS_OF_A_SET, _sets_of_materials(self.context)
            if len(sets) > 1 and own in sets:
                subject += f" (matériaux « {literal(own.partition('.')[2])} »)"
                rank += _RANKS_OF_A_SET * sets.index(own)
            return self.context.material(subject, rank, (own, key), state)

        return self.context.once((Strengths, own, key), under_its_subject)

    def _derived(self, place: _Place, formula: Calculation[..., Amount], *arguments: Amount) -> Amount:
        key = formula.formula, formula.title, tuple(map(si, arguments))
        return self._once(place, key, lambda: self.context.sheet.calc(formula, *arguments))

    def _constant(self, place: _Place, name: str, value: Amount, description: str, clause: Clause) -> Amount:
        return self._once(place, name, lambda: self.context.sheet.given(name, value, description, clause=clause))

    def __getitem__(self, key: str) -> Amount:
        def state() -> Amount:
            description = str(PrestressMaterials.model_fields[key].description).partition(" :")[0]
            return self.context.datum("rho" if key == "adherence" else key, self.model, key, description)

        return self._once(_PLACES_OF_KEYS.get(key, _Place.CABLE_DATA), key, state)

    # Concrete

    def f_c(self, owner: Model | None = None, key: str = "f_cj") -> Stress:
        """At the age that `owner` gives it for, or at 28 days."""
        if owner is None or getattr(owner, key) is None:
            return self["f_c28"]
        description = "Résistance du béton jeune à la compression"
        return self._once(
            _Place.YOUNG_STRENGTH,
            ("f_cj", si(getattr(owner, key))),
            lambda: self.context.datum("f_cj", owner, key, description),
        )

    def f_t(self, f_c: Stress, owner: Model | None = None) -> Stress:
        """`owner` may impose it."""
        place = _Place.TENSILE_STRENGTH
        if owner and (imposed := getattr(owner, "f_tj", None)) is not None:
            return self._once(place, ("f_tj", si(imposed)), lambda: self.context.field("f_tj", owner, "f_tj"))
        return self._derived(place, self._aged(rules.tensile_strength, "f_t28", f_c), f_c)

    def E_i(self, f_c: Stress) -> Stress:
        return self._derived(_Place.MODULUS, self._aged(rules.modulus, "E_i28", f_c), f_c)

    def f_bu(self, f_c: Stress) -> Stress:
        return self._derived(_Place.DESIGN_STRENGTH, self._aged(sections.ultimate_strength, "f_bu", f_c), f_c)

    def _is_mature(self, f_c: Stress) -> bool:
        return bool(si(f_c) == si(self.model.f_c28))

    def _aged(self, formula: Calculation[..., Stress], mature_name: str, f_c: Stress) -> Calculation[..., Stress]:
        if self._is_mature(f_c):
            return formula.named(mature_name, f"{formula.title} à 28 jours")
        return formula.renamed((), "", formula.title.replace("béton", "béton jeune"))

    # Passive bars

    @property
    def E_s(self) -> Stress:
        description = "Module d'élasticité des armatures passives"
        return self._constant(_Place.BAR_DATA, "E_s", sections.BAR_MODULUS, description, sections.STRESSES)

    @property
    def f_su(self) -> Stress:
        return self._derived(_Place.BAR_RESULTS, sections.plateau, self["f_e"])

    # Cables

    @property
    def jacking_cap(self) -> Stress:
        if self.model.barres:
            return self._derived(_Place.CABLE_RESULTS, rules.bar_jacking, self["f_prg"])
        return self._derived(_Place.CABLE_RESULTS, rules.strand_jacking, self["f_prg"], self["f_peg"])

    @property
    def sigma_p0(self) -> Stress:
        """A `T_0` above the cap is used all the same: the study fails it."""
        cap = self.jacking_cap
        return cap if self.model.T_0 is None else self["T_0"]

    @property
    def mu_0(self) -> float:
        steel = self.model.relaxation_class
        description = f"Seuil de relaxation des aciers {steel}"
        return self._constant(_Place.CABLE_DATA, "mu_0", rules.MU_0[steel], description, rules.LOSSES)

    @property
    def f_pu(self) -> Stress:
        formula = sections.plateau.named("f_pu", "Contrainte de calcul des câbles")
        return self._derived(_Place.CABLE_RESULTS, formula, self["f_peg"])

    # Limits in service

    def compression_limit(self, k: float, f_c: Stress, *, is_probable: bool) -> Stress:
        """`k` is 0.5, 0.55 or 0.6. `is_probable` says that the section is checked under Pm alone."""
        title = _COMPRESSION_TITLES[k] + ("" if self._is_mature(f_c) else ", béton jeune")
        if is_probable:
            formula = sections.probable_compression.named("sigma_c_lim", f"{title}, avec $P_m$ seule")
        else:
            formula = sections.share_of.named("sigma_c_lim", title)
        return self._derived(_Place.COMPRESSION, formula, Coefficient(k), f_c)

    def outer_tension_limit(self, f_t: Stress) -> Stress:
        formula = sections.share_of.named("sigma_t_lim", "Traction admise hors de la section d'enrobage")
        return self._derived(_Place.TENSION, formula, Coefficient(1.5), f_t)

    @property
    def rare_bar_limit(self) -> Stress:
        return self._derived(_Place.BAR_LIMIT, sections.bar_limit, self["f_e"], self["eta"])

    @property
    def frequent_bar_limit(self) -> Stress:
        description, limit = "Traction admise des armatures passives (fréquente)", sections.FREQUENT_BAR_LIMIT
        return self._constant(_Place.BAR_LIMIT, "sigma_s_freq", limit, description, sections.STRESSES)

    @property
    def overstress_limit(self) -> Stress:
        formula = sections.share_of.named("Delta_sigma_p_lim", "Surtension admise des câbles")
        return self._derived(_Place.CABLE_LIMIT, formula, Coefficient(0.1), self["f_prg"])

    # Limits behind the anchors

    def anchorage_limit(self, formula: Calculation[..., Stress], *arguments: Amount) -> Stress:
        return self._derived(_Place.ANCHORAGE, formula, *arguments)

    def anchorage_share(self, k: float, of: Stress, name: str, title: str) -> Stress:
        return self.anchorage_limit(anchorage.share_of.named(name, title), Coefficient(k), of)

    @property
    def diffusion_limit(self) -> Stress:
        formula = anchorage.two_thirds.named("sigma_s_lim", "Traction admise des aciers de diffusion")
        return self.anchorage_limit(formula, self["f_e"])


NamedMaterials = Annotated[
    PrestressMaterials, reference("materiaux", PrestressMaterials, "un jeu de matériaux de type « bpel »")
]
