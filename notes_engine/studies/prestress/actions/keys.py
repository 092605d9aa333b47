"""The keys of the study "bpel-actions", and the elastic beam that they describe."""

from functools import cached_property
from typing import Annotated, ClassVar, Self

import numpy as np
from pydantic import Field, model_validator

from notes_engine.codes.bpel import actions as rules
from notes_engine.codes.bpel import materials
from notes_engine.errors import NoteError
from notes_engine.framework import arithmetic
from notes_engine.framework.context import Context
from notes_engine.framework.fields import one_of
from notes_engine.framework.forces import Case, MomentSign, or_table, require_convention
from notes_engine.framework.measures import Abscissa, AnyMoment, LineLoad, Span, Temperature
from notes_engine.framework.model import IfOmitted
from notes_engine.mechanics import layers
from notes_engine.mechanics.beam import Beam, Forces, mesh
from notes_engine.parts.contour import NamedContour
from notes_engine.parts.materials.prestress import NamedMaterials, Strengths
from notes_engine.quantities import kinds
from notes_engine.quantities.kinds import Amount
from notes_engine.quantities.registry import Quantity, si, u
from notes_engine.studies.prestress.cable.keys import MM
from notes_engine.studies.prestress.cable.study import NamedCable
from notes_engine.studies.prestress.effects import Loads
from notes_engine.studies.prestress.study import PrestressStudy

BridgeClass = Annotated[int, Field(ge=1, le=3)]


class Traffic(Case):
    names_repeat: ClassVar[bool] = True
    nom: Annotated[str, one_of("Q_r", "Q_t", "Q_rp")] = Field(
        description="Chaussée, trottoirs ou convoi, en valeur nominale"
    )
    x: Abscissa = Field(description="Abscisse")
    M_max: AnyMoment = Field(description="Moment maximal")
    M_min: AnyMoment = Field(description="Moment minimal")


def _dominant(greatest: float, least: float) -> int:
    """The sign of an envelope that is at least twice as large on one side; otherwise 0."""
    if greatest > 2 * abs(least):
        return 1
    return -1 if -least > 2 * abs(greatest) else 0


class Deck(PrestressStudy):
    materiaux: NamedMaterials = Field(description="Matériaux")
    section: NamedContour = Field(description="Section, constante sur tout le tablier")
    travees: list[Span] = Field(min_length=1, max_length=12, description="Portée")
    classe_pont: BridgeClass = Field(description="Classe du pont, de 1 à 3")
    superstructures: list[LineLoad] = Field([], max_length=2, description="Superstructures, valeur caractéristique")
    revetement: LineLoad | None = Field(None, description="Ou chape et revêtement, valeur probable")
    rechargement: LineLoad | None = Field(None, description="Rechargement prévu")
    equipements: LineLoad | None = Field(None, description="Autres équipements")
    gradient: Temperature = Field(Quantity(12, u.delta_degC), description="Gradient thermique en exploitation")
    gradient_execution: Temperature = Field(Quantity(6, u.delta_degC), description="Gradient thermique en exécution")
    cables: list[NamedCable] = Field([], description="Études des câbles, pour les moments hyperstatiques")
    trafic: Annotated[list[Traffic], Field(min_length=1), or_table(Traffic)] = Field(
        description="Moments du trafic à chaque abscisse étudiée"
    )
    moment_positif: Annotated[MomentSign, IfOmitted("Un moment de trafic positif tend la fibre inférieure.")] = Field(
        "", description="Sens des moments du trafic"
    )
    symetrique: bool = Field(
        False, description="Le tablier, ses aciers et son trafic sont symétriques : une moitié vaut pour l'autre"
    )

    @model_validator(mode="after")
    def _possible(self) -> Self:
        if bool(self.superstructures) == (self.revetement is not None) or (
            self.superstructures and (self.rechargement or self.equipements)
        ):
            raise NoteError(
                "donnez soit « superstructures », soit « revetement » et d'éventuels « rechargement » et « equipements »."
            )
        require_convention(
            self.trafic, "M_max", "moment_positif", self.moment_positif, '"tend le bas" ou "tend le haut"'
        )
        length = sum(map(si, self.travees))
        if self.abscissae[-1] > length + MM or any(cable.path.ends[1] > length + MM for cable in self.cables):
            raise NoteError("un câble ou une ligne de « trafic » dépasse la fin du tablier.")
        if len({cable.key() for cable in self.cables}) < len(self.cables):
            raise NoteError("une même étude figure deux fois dans « cables ».")
        for name in {row.nom for row in self.trafic}:
            if sorted(round(si(row.x), 3) for row in self.trafic if row.nom == name) != self.abscissae:
                raise NoteError(f"« trafic » doit donner {name} une fois, et une seule, à chacune de ses abscisses.")
        spans = [si(span) for span in self.travees]
        if self.symetrique and not np.allclose(spans, spans[::-1], rtol=0, atol=MM):
            raise NoteError("« symetrique » contredit les « travees », qui ne le sont pas.")
        for cable in self.cables:
            if abs(cable.section.height - self.section.height) > MM:
                raise NoteError(
                    f"la « section » de l'étude « {cable.titre} » n'a pas la hauteur de celle du tablier, qui est "
                    "constante : les excentricités de ce câble seraient fausses."
                )
        self._check_signs()
        return self

    @cached_property
    def unit_envelope(self) -> dict[float, tuple[float, float]]:
        """The greatest and the least moment of a unit load on any of the spans, at each abscissa."""
        envelope = self.beam.patterned(1.0)
        return {x: (self.moment_at(envelope.M_max, x, 6), self.moment_at(envelope.M_min, x, 6)) for x in self.abscissae}

    def sign_agreement(self, name: str, x: float) -> int:
        """1 if this traffic bends the beam as its influence line does, -1 if the other way, 0 if neither is plain."""
        return _dominant(*self.unit_envelope[x]) * _dominant(*self.traffic_at(x)[name])

    def _check_signs(self) -> None:
        """Refuses traffic that bends the beam the wrong way wherever its influence line leaves no doubt."""
        for name in {row.nom for row in self.trafic}:
            agreements = [self.sign_agreement(name, x) for x in self.abscissae]
            if min(agreements) < 0 and max(agreements) <= 0:
                raise NoteError(
                    f"les moments {name} de « trafic » tendent le haut en travée, ou le bas sur appui : "
                    "vérifiez leur signe et « moment_positif »."
                )

    @property
    def is_continuous(self) -> bool:
        return len(self.travees) > 1

    def mirrored(self, x: float) -> list[float]:
        """The abscissae that x stands for."""
        return [x, float(self.beam.supports[-1]) - x] if self.symetrique else [x]

    def traffic_at(self, x: float) -> dict[str, list[float]]:
        """The greatest and the least moment of each load, sagging positive; none if x is not an abscissa."""
        sign = -1 if self.moment_positif == "tend le haut" else 1
        rows = [row for row in self.trafic if abs(si(row.x) - x) <= MM]
        return {row.nom: sorted((sign * si(row.M_max), sign * si(row.M_min)), reverse=True) for row in rows}

    @cached_property
    def abscissae(self) -> list[float]:
        return sorted({round(si(row.x), 3) for row in self.trafic})

    @cached_property
    def beam(self) -> Beam:
        """Of unit stiffness: an imposed curvature is then a moment."""
        spans = [si(span) for span in self.travees]
        breaks = [
            *self.abscissae,
            *(x for cable in self.cables for piece in cable.path.pieces for x in (piece.x_1, piece.x_2)),
        ]
        nodes = mesh(spans, 10, [min(x, sum(spans)) for x in breaks])
        return Beam(spans, nodes, np.ones(len(nodes) - 1))

    def moment_at(self, effect: Forces, x: float, decimals: int) -> float:
        return round(float(np.interp(x, self.beam.nodes, [*effect.M[:, 0], effect.M[-1, 1]])), decimals)

    def line_loads(self, context: Context) -> tuple[Amount, list[Amount]]:
        def tell() -> tuple[Amount, list[Amount]]:
            calc = context.sheet.calc
            weight = context.sheet.given(
                "gamma", 25 * u.kN / u.m**3, "Poids volumique du béton", clause=materials.ACTIONS
            )
            g = calc(arithmetic.product.named("g", "Poids propre"), weight, self._gross(context).A)
            if self.superstructures:
                return g, context.data("g_prime", self, "superstructures", "Superstructures, valeur caractéristique")
            g_c = context.field("g_c", self, "revetement")
            others = [context.field("g_e", self, "equipements")] if self.equipements else []
            if self.rechargement:
                return g, list(calc(rules.resurfaced_finishes, g_c, context.field("g_r", self, "rechargement"), others))
            return g, list(calc(rules.finishes, g_c, others))

        return context.once((self.key(), "loads"), tell)

    def least_self_weight_shear(self, context: Context, x: float, reach: float) -> float:
        """In absolute value, within `reach` of x."""
        g, nodes, V = self.line_loads(context.background)[0], self.beam.nodes, self.unit_effects(context)[0].V[:, 0]
        starts, ends = np.maximum(nodes[:-1], x - reach), np.minimum(nodes[1:], x + reach)
        first, last = (V - (starts - nodes[:-1]))[starts < ends], (V - (ends - nodes[:-1]))[starts < ends]
        return float(g * np.where(first * last > 0, np.minimum(abs(first), abs(last)), 0).min())

    def _gross(self, context: Context) -> layers.Elastic:
        return context.once((self.key(), "gross"), lambda: self.section.state(context, "B"))

    def restraint(self, context: Context, key: str, f_c: Amount) -> Amount:
        alpha = context.sheet.given(
            "alpha_T", 1e-5 / u.delta_degC, "Coefficient de dilatation du béton", source="Valeur usuelle"
        )
        h = context.found("h", self.section.height, kinds.LENGTH, "Hauteur de la section", "Lue sur le contour")
        E_i = Strengths(context, self.materiaux).E_i(f_c)
        return context.sheet.calc(
            rules.gradient_moment, E_i, self._gross(context).I, alpha, context.field("Delta_theta", self, key), h
        )

    def unit_effects(self, context: Context) -> tuple[Forces, Forces]:
        """Of a uniform load, and of the moment that `restraint` gives."""
        return context.background.once(
            (self.key(), "unit"), lambda: (self.beam.distributed(1.0), self.beam.curvature(-1.0))
        )

    def secondary(self, context: Context, age: Amount) -> list[Forces]:
        """Under Pm, P1 and P2; at the end of the losses if there is no age."""
        return context.background.once(
            (self.key(), None if age is None else si(age)), lambda: self._secondary(context, age)
        )

    def _secondary(self, context: Context, age: Amount) -> list[Forces]:
        silent, points = context.background, self.beam.points
        moments = np.zeros((3, *points.shape))
        for cable in self.cables:
            sigma_p0 = Strengths(silent, cable.materiaux).sigma_p0
            for (element, k), x in np.ndenumerate(points):
                if cable.covers(points[element, 1]) and (sigma := cable.tension(silent, x, age)):
                    bounds = (
                        silent.sheet.calc(f, sigma_p0, sigma)
                        for f in (materials.upper_tension, materials.lower_tension)
                    )
                    arm = cable.level(x) - self.section.region.z_G
                    moments[:, element, k] += np.array([sigma, *bounds]) * cable.nombre * si(cable.aire) * arm
        return [self.beam.curvature(moment) for moment in moments]

    def moments(
        self, context: Context, x: float, age: Amount | None = None, f_c: float | None = None
    ) -> dict[str, list[float]]:
        """By key of `Effects`. With the concrete's strength `f_c`, in construction."""
        silent = context.background
        g, finishes = self.line_loads(silent)
        per_load, per_moment = (self.moment_at(effect, x, 10) for effect in self.unit_effects(context))
        found = {"g": [g * per_load], "superstructures": [q * per_load for q in finishes]}
        if self.is_continuous:
            restraint = self.restraint(
                silent, "gradient_execution" if f_c else "gradient", f_c or si(self.materiaux.f_c28)
            )
            found |= {
                "gradient": [restraint * per_moment],
                "precontrainte": [self.moment_at(effect, x, 3) for effect in self.secondary(context, age)],
            }
        return found if f_c else found | self.traffic_at(x)

    def loads(self, context: Context, moments: dict[str, list[float]]) -> Loads:
        return Loads.found(context, moments, self.source)
