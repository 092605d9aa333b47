"""The keys of the study "bpel-cable": a path, and the stresses of the concrete along it."""

import math
from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise
from typing import Annotated, Any, ClassVar, Self

import numpy as np
from pydantic import Field, model_validator

from notes_engine.errors import NoteError
from notes_engine.framework.fields import one_of, reference
from notes_engine.framework.measures import Abscissa, BarArea, Count, Measure, Size
from notes_engine.framework.model import IfOmitted, Model
from notes_engine.mechanics.tendon import Path, Piece
from notes_engine.parts.contour import NamedContour
from notes_engine.parts.materials.prestress import (
    MATURE,
    Age,
    Duct,
    Level,
    NamedMaterials,
    Offset,
    Strength,
)
from notes_engine.quantities import kinds
from notes_engine.quantities.kinds import Amount, Given
from notes_engine.quantities.registry import at_most, si, u
from notes_engine.studies.prestress.study import PrestressStudy

ConcreteStress = Annotated[Given, Measure(kinds.STRESS, "-40 MPa", "40 MPa")]
ENDS = {"origine": (0,), "fin": (1,), "deux": (0, 1)}
MM = 1e-3
_OFF_CENTRE = 5 * MM
"""How far the centroid of the layers may lie from the path, for levels rounded to the centimetre."""


class Segment(Model):
    x: list[Abscissa] = Field(min_length=2, max_length=2, description="Abscisses du début et de la fin")
    z: list[Level] = Field(min_length=2, max_length=2, description="Cotes du début et de la fin, depuis l'intrados")
    rayon: Annotated[Given, Measure(kinds.LENGTH, "-100 km", "100 km")] | None = Field(
        None, description="Rayon d'une parabole, positif dans un creux ; absent pour une droite"
    )

    @model_validator(mode="after")
    def _possible(self) -> Self:
        if si(self.x[1]) < si(self.x[0]) + 10 * MM:
            raise NoteError("un tronçon va vers les abscisses croissantes, sur 1 cm au moins.")
        if self.rayon is not None and abs(si(self.rayon)) < 1:
            raise NoteError("le « rayon » est inférieur à 1 m. Pour une droite, retirez cette clé.")
        if max(abs(self.piece.slope(si(x))) for x in self.x) > 0.6:
            raise NoteError("la pente de ce tronçon dépasse 60 % : le calcul suppose un câble peu incliné.")
        return self

    @property
    def piece(self) -> Piece:
        curvature = 0 if self.rayon is None else 1 / si(self.rayon)
        return Piece(si(self.x[0]), si(self.z[0]), si(self.x[1]), si(self.z[1]), curvature)


class Point(Model):
    x: Abscissa = Field(description="Abscisse")
    mise_en_tension: ConcreteStress = Field(
        description="Compression du béton au câble, apportée par la mise en tension"
    )
    charges: Annotated[
        ConcreteStress,
        IfOmitted("Aux points sans « charges », aucune charge permanente ne s'ajoute après la mise en tension."),
    ] = Field(0 * u.MPa, description="Variation due aux charges permanentes appliquées après la mise en tension")
    finale: ConcreteStress = Field(description="Compression finale du béton au câble")
    maximale: (
        Annotated[
            ConcreteStress,
            IfOmitted("La compression maximale du béton au câble est la plus forte de celles qui sont données."),
        ]
        | None
    ) = Field(None, description="Compression maximale du béton au câble ; par défaut, la plus forte des trois")

    @model_validator(mode="after")
    def _possible(self) -> Self:
        if self.maximale is not None and not at_most(si(self.finale), si(self.maximale)):
            raise NoteError("« maximale » est inférieure à « finale » : corrigez-la, ou retirez-la.")
        return self

    def stress(self, key: str) -> float:
        if key == "maximale" and self.maximale is None:
            reached = self.mise_en_tension, self.mise_en_tension + self.charges, self.finale
            return max(float(si(x)) for x in reached)
        return float(si(getattr(self, key)))


class CableLayer(Model):
    nombre: Count = Field(description="Nombre de câbles de la nappe")
    ecart: Offset | None = Field(None, description="Écart constant au tracé, positif vers le haut")
    x: list[Abscissa] = Field([], max_length=200, description="Ou abscisses, d'un bout à l'autre du tracé")
    ecarts: list[Offset] = Field([], max_length=200, description="Et écart à chacune, interpolé entre elles")

    @model_validator(mode="after")
    def _one_way(self) -> Self:
        if (self.ecart is None) != bool(self.ecarts) or len(self.x) != len(self.ecarts):
            raise NoteError("donnez soit « ecart », soit les listes « x » et « ecarts », de même longueur.")
        return self

    def offset(self, x: float) -> float:
        if self.ecart is not None:
            return float(si(self.ecart))
        return float(np.interp(x, [si(at) for at in self.x], [si(offset) for offset in self.ecarts]))


class CableKeys(PrestressStudy):
    has_bars: ClassVar[bool] = False
    materiaux: NamedMaterials = Field(description="Matériaux")
    section: NamedContour = Field(description="Section la plus haute de la poutre")
    nombre: Count = Field(description="Nombre de câbles")
    aire: BarArea = Field(description="Section d'un câble")
    gaine: Duct = Field(description="Diamètre du conduit")
    trace: list[Segment] = Field(min_length=1, max_length=100, description="Tronçons, dans l'ordre")
    nappes: list[CableLayer] = Field([], max_length=8, description="Nappes dont le tracé est le câble moyen")
    symetrique: Annotated[bool, IfOmitted("Le tracé donné est celui du câble entier.")] = Field(
        False, description="Le tracé et les points donnés se répètent en miroir après leur fin"
    )
    ancrages_actifs: Annotated[str, one_of(*ENDS)] = Field(description="Extrémités mises en tension")
    f: Annotated[float, Measure(kinds.RATIO, "0", "0,6")] = Field(description="Coefficient de frottement en courbe")
    phi: Annotated[Given, Measure(kinds.PER_LENGTH, "0 /m", "0,02 /m")] = Field(
        description="Coefficient de perte en ligne"
    )
    recul: Annotated[Given, Measure(kinds.LENGTH, "0 mm", "30 mm")] = Field(description="Recul d'ancrage")
    age: Age = Field(description="Âge du béton à la mise en tension")
    f_cj: Strength = Field(description="Résistance du béton à cet âge")
    retrait: Annotated[float, Measure(kinds.RATIO, "0", "0,001")] = Field(description="Retrait final du béton")
    rayon_moyen: Size = Field(description="Rayon moyen de la section")
    points: list[Point] = Field([], max_length=200, description="Contraintes du béton, d'un bout à l'autre du tracé")
    points_de: Annotated[Any, reference("etudes", PrestressStudy, "une étude de câble")] | None = Field(
        None, description="Ou étude de câble dont les points sont repris"
    )
    age_charges: Age | None = Field(
        None, description="Âge du béton à l'application des « charges » des points ; par défaut, 28 jours"
    )
    detail: Abscissa | None = Field(None, description="Abscisse du calcul détaillé ; par défaut, le point médian")
    dates: list[Age] = Field([], max_length=4, description="Âges du béton où la tension est aussi donnée")

    @model_validator(mode="after")
    def _possible(self) -> Self:
        pieces = [segment.piece for segment in self.trace]
        for rank, (before, after) in enumerate(pairwise(pieces), 1):
            if max(abs(after.x_1 - before.x_2), abs(after.z_1 - before.z_2)) > MM:
                raise NoteError(
                    f"le câble est interrompu entre les tronçons {rank} et {rank + 1} : l'un doit commencer où l'autre finit."
                )
        for rank, piece in enumerate(pieces, 1):
            if piece.extent[0] < si(self.gaine) / 2 or piece.extent[1] > self.section.height - si(self.gaine) / 2:
                raise NoteError(
                    f"le conduit sort du béton dans le tronçon {rank} : vérifiez ses cotes et le signe de son « rayon »."
                )
        if bool(self.points) == isinstance(self.points_de, CableKeys):
            raise NoteError("donnez soit « points », soit dans « points_de » le nom d'une étude de câble.")
        if not self._spans([point.x for point in self.stations]):
            raise NoteError("les « points » doivent couvrir tout le tracé, par abscisses croissantes.")
        if self.detail is not None and not self.covers(si(self.detail)):
            raise NoteError("« detail » est hors du câble.")
        if any(date < self.age for date in self.dates):
            raise NoteError("une des « dates » précède la mise en tension.")
        if self.materiaux.rho_1000 is None:
            raise NoteError("ajoutez « rho_1000 » aux matériaux : la relaxation en dépend.")
        if self.age_charges is not None and self.age_charges < self.age:
            raise NoteError(
                "« age_charges » précède la mise en tension : ces charges ne font alors perdre aucune tension."
            )
        if self.age <= MATURE and not at_most(si(self.f_cj), si(self.materiaux.f_c28)):
            raise NoteError("« f_cj » dépasse « f_c28 » alors que le béton n'a pas plus de 28 jours.")
        if si(self.aire) > math.pi * si(self.gaine) ** 2 / 4:
            raise NoteError("le câble ne tient pas dans sa gaine : « aire » est la section d'un seul câble.")
        if self.nappes:
            self._check_layers()
        return self

    def _spans(self, abscissae: Sequence[Amount]) -> bool:
        xs = [si(x) for x in abscissae]
        return xs == sorted(set(xs)) and xs[0] <= si(self.trace[0].x[0]) + MM and xs[-1] >= si(self.trace[-1].x[1]) - MM

    def _check_layers(self) -> None:
        if sum(layer.nombre for layer in self.nappes) != self.nombre:
            raise NoteError("le total des câbles des « nappes » diffère de « nombre ».")
        if not all(self._spans(layer.x) for layer in self.nappes if layer.x):
            raise NoteError("les « x » d'une nappe doivent couvrir tout le tracé, par abscisses croissantes.")
        given = [si(x) for layer in self.nappes for x in layer.x if self.covers(si(x))]
        radius = si(self.gaine) / 2
        for x in [*given, *self.path.grid[0][::10]]:
            levels, where = self.layer_levels(x), f"à l'abscisse {x:.2f} m".replace(".", ",")
            mean = sum(layer.nombre * z for layer, z in zip(self.nappes, levels, strict=True)) / self.nombre
            if abs(mean - self.level(x)) > _OFF_CENTRE:
                raise NoteError(
                    f"{where}, le barycentre des « nappes » n'est pas sur le tracé : vérifiez leurs écarts."
                )
            if min(levels) < radius or max(levels) > self.section.height - radius:
                raise NoteError(f"{where}, une des « nappes » sort du béton : vérifiez ses écarts.")

    def folded(self, x: float) -> float:
        """The abscissa of the given half that stands for x."""
        return min(x, sum(self.path.ends) - x) if self.symetrique else x

    def layer_levels(self, x: float) -> list[float]:
        return [self.level(x) + layer.offset(self.folded(x)) for layer in self.nappes]

    @property
    def loading_age(self) -> float:
        return float(si(MATURE if self.age_charges is None else self.age_charges))

    def carries_later_loads(self, age: float) -> bool:
        """Never on the day of stressing, however late that is."""
        return at_most(self.loading_age, age) and not at_most(age, si(self.age))

    @property
    def stations(self) -> list[Point]:
        if isinstance(self.points_de, CableKeys):
            return self.points_de.stations
        return self.points

    @cached_property
    def path(self) -> Path:
        path = Path([segment.piece for segment in self.trace])
        return path.mirrored() if self.symetrique else path

    def covers(self, x: float) -> bool:
        return self.path.ends[0] - MM <= x <= self.path.ends[1] + MM

    def level(self, x: float) -> float:
        return self.path.piece(x).level(x)

    @cached_property
    def cover(self) -> float:
        """The least concrete above or below a duct."""
        levels = [z for piece in self.path.pieces for z in piece.extent]
        if self.nappes:
            levels += [z for x in self.path.grid[0][::10] for z in self.layer_levels(x)]
        return float(min(min(levels), self.section.height - max(levels)) - si(self.gaine) / 2)

    @cached_property
    def outline_radius(self) -> float:
        """The area of the outline over its perimeter."""
        region = self.section.region
        return region.area / sum(math.dist(*edge) for edge in region.edges)

    @property
    def abscissae(self) -> list[float]:
        """Those of the points that lie on the cable, or else its ends."""
        return [si(point.x) for point in self.stations if self.covers(si(point.x))] or list(self.path.ends)

    @property
    def detailed_abscissa(self) -> float:
        return self.abscissae[len(self.abscissae) // 2] if self.detail is None else si(self.detail)

    @property
    def drawn_abscissae(self) -> list[float]:
        """Close enough for a smooth curve, with each kink and each vertex of a parabola."""
        xs = np.linspace(*self.path.ends, 121).tolist()
        for piece in self.path.pieces:
            xs += [piece.x_1, piece.x_2]
            if piece.slope(piece.x_1) * piece.slope(piece.x_2) < 0:
                xs.append(piece.x_1 - piece.slope(piece.x_1) / piece.curvature)
        return sorted(set(xs))
