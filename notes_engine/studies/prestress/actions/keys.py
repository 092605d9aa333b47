"""The keys of the study "bpel-actions", and the elastic beam that they describe."""

from functools import cached_property
from typing import Annotated, ClassVar, Self

import numpy as np
from pydantic import Field, model_validator

from notes_engine.errors import NoteError
from notes_engine.framework.fields import one_of
from notes_engine.framework.forces import Case, MomentSign, or_table, require_convention
from notes_engine.framework.measures import Abscissa, AnyMoment, LineLoad, Span, Temperature
from notes_engine.framework.model import IfOmitted
from notes_engine.mechanics.beam import Beam, Forces, mesh, names_of_supports
from notes_engine.parts.contour import NamedContour
from notes_engine.parts.materials.prestress import NamedMaterials
from notes_engine.quantities.registry import Quantity, si, u
from notes_engine.studies.prestress.cable.keys import MM
from notes_engine.studies.prestress.cable.study import NamedCable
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

    @property
    def support_names(self) -> list[str]:
        """The abutments, and the piers between them."""
        return names_of_supports(len(self.travees))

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
