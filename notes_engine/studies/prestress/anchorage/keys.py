"""The keys of the study "bpel-about": the anchors at the end of a rib."""

from functools import cached_property
from itertools import pairwise
from typing import Annotated, Self

from pydantic import Field, model_validator

from notes_engine.errors import NoteError
from notes_engine.framework.fields import Label, one_of
from notes_engine.framework.measures import AnyForce, BarArea, Count, Measure, Size, TendonForce
from notes_engine.framework.model import IfOmitted, Model
from notes_engine.mechanics import diffusion, webs
from notes_engine.parts.contour import NamedContour
from notes_engine.parts.materials.prestress import Age, Duct, Level, NamedMaterials, Strength
from notes_engine.quantities import kinds
from notes_engine.quantities.kinds import Given
from notes_engine.quantities.registry import si, u
from notes_engine.studies.prestress.actions.study import NamedActions
from notes_engine.studies.prestress.cable.study import CableStudy, NamedCable
from notes_engine.studies.prestress.study import PrestressStudy

_TENSILE = IfOmitted("Sans « f_tj », la résistance du béton à la traction se déduit de celle à la compression.")
_SLOPE_GAP = 0.03
_LEVEL_GAP = 0.05
"""As a share of the depth."""


def _text(size: float) -> str:
    return f"{round(size, 3) + 0.0:g}".replace(".", ",")


class AnchorLevel(Model):
    cote: Level = Field(description="Cote des ancrages")
    pente: Annotated[Given, Measure(kinds.RATIO, "-0,6", "0,6")] = Field(
        description="Pente des câbles, négative s'ils descendent en entrant dans la poutre"
    )
    plaque: Size = Field(description="Côté de la plaque")
    nombre: Annotated[int, Field(ge=1, le=12)] = Field(1, description="Nombre d'ancrages côte à côte dans une nervure")
    entraxe: Size | None = Field(None, description="Leur entraxe ; ils sont centrés sur la nervure")

    def places(self, width: float) -> list[float]:
        return [width / 2 + (k - (self.nombre - 1) / 2) * si(self.entraxe or 0) for k in range(self.nombre)]


class SlabPiece(Model):
    longueur: Size = Field(description="Longueur du tronçon")
    epaisseur: list[Size] = Field(
        min_length=1, max_length=2, description="Épaisseur, ou épaisseurs au début et à la fin"
    )


class Outstand(Model):
    nom: Label = Field(description="Nom du débord")
    troncons: list[SlabPiece] = Field(
        min_length=1, max_length=10, description="Du bord libre, ou du milieu de la dalle, vers la nervure"
    )

    @cached_property
    def pieces(self) -> list[diffusion.SlabPiece]:
        return [(si(piece.longueur), si(piece.epaisseur[0]), si(piece.epaisseur[-1])) for piece in self.troncons]

    @property
    def length(self) -> float:
        return sum(length for length, _, _ in self.pieces)

    @property
    def area(self) -> float:
        return sum(length * (first + last) / 2 for length, first, last in self.pieces)


class AnchorPhase(Model):
    nom: Label = Field(description="Nom de la phase")
    age: Age | None = Field(None, description="Âge du béton, pour l'étude de câble ; absent à long terme")
    f_cj: Strength | None = Field(None, description="Résistance du béton, avant 28 jours")
    f_tj: Annotated[Given, Measure(kinds.STRESS, "1 MPa", "4,2 MPa"), _TENSILE] | None = Field(
        None, description="Résistance à la traction imposée"
    )
    force: TendonForce | None = Field(None, description="Force d'un câble, à la place de celle de l'étude de câble")
    superstructures: bool = Field(False, description="Celles de l'étude d'actions sont en place")
    V: AnyForce = Field(
        0 * u.MN, description="Effort tranchant du tablier, positif si l'appui le porte, en plus de l'étude d'actions"
    )


class AnchorSteel(Model):
    surface: BarArea = Field(description="Aciers de surface en place")
    eclatement: BarArea = Field(description="Aciers d'éclatement en place")


class AnchorageKeys(PrestressStudy):
    materiaux: NamedMaterials = Field(description="Matériaux")
    section: NamedContour = Field(description="Section du tablier à l'about")
    nervures: Count = Field(description="Nombre de nervures, toutes semblables")
    epaisseur: Size = Field(description="Épaisseur d'une nervure")
    cable: NamedCable | None = Field(None, description="Étude qui donne les câbles")
    extremite: Annotated[str, one_of("origine", "fin"), IfOmitted("L'about étudié est celui de l'origine.")] = Field(
        "origine", description="Extrémité étudiée de ces câbles et du tablier"
    )
    aire: BarArea | None = Field(None, description="Ou section d'un câble")
    gaine: Duct | None = Field(None, description="Et diamètre d'un conduit")
    actions: NamedActions | None = Field(None, description="Étude qui donne l'effort tranchant permanent à cet about")
    ancrages: list[AnchorLevel] = Field(min_length=1, max_length=12, description="Niveaux d'ancrage d'une nervure")
    debords: list[Outstand] = Field([], max_length=2, description="Hourdis de part et d'autre de la nervure")
    phases: list[AnchorPhase] = Field(min_length=1, max_length=10, description="Phases, à partir de la mise en tension")
    aciers_verticaux: AnchorSteel | None = Field(None, description="Aciers verticaux d'une nervure")
    aciers_horizontaux: AnchorSteel | None = Field(None, description="Aciers horizontaux d'une nervure")
    couture: BarArea | None = Field(
        None, description="Total des aciers verticaux sur les deux tiers de la hauteur, depuis l'about"
    )
    couture_hourdis: BarArea | None = Field(
        None, description="Aciers transversaux du hourdis sur les deux tiers de sa largeur, depuis l'about"
    )

    @property
    def levels(self) -> list[AnchorLevel]:
        return sorted(self.ancrages, key=lambda level: si(level.cote))

    @property
    def end(self) -> int:
        """0 at the start of the cables, 1 at their end."""
        return int(self.extremite == "fin")

    @property
    def ribs_width(self) -> float:
        return self.nervures * float(si(self.epaisseur))

    @cached_property
    def slab_layouts(self) -> list[tuple[float, float]]:
        """The width and the area of all the outstands of the deck, for each way in which those given may make it up."""
        n, given = self.nervures, [(outstand.length, outstand.area) for outstand in self.debords]
        if len(given) == 1:
            counts: list[tuple[int, ...]] = [(2,), (1,)] if n == 1 else [(2 * n,), (2,), (2 * n - 2,)]
        else:
            counts = [(1, 1)] if n == 1 else [(2, 2 * n - 2), (2 * n - 2, 2), (n, n)]
        width, area = ([sum(k * x[rank] for k, x in zip(ks, given, strict=True)) for ks in counts] for rank in (0, 1))
        return list(zip(width, area, strict=True))

    @property
    def deck_width(self) -> float:
        left, right = self.section.region.transposed.extent
        return right - left

    @property
    def slab_width(self) -> float:
        """Beside the ribs."""
        return self.deck_width - self.ribs_width

    @model_validator(mode="after")
    def _possible(self) -> Self:
        if {self.aire is None, self.gaine is None} != {self.cable is not None}:
            raise NoteError("donnez soit « cable », soit « aire » et « gaine ».")
        self._check_plates()
        self._check_ribs()
        if self.debords:
            self._check_outstands()
        if self.cable and self.cable.nombre != self.nervures * sum(level.nombre for level in self.ancrages):
            raise NoteError(
                "le nombre d'ancrages de toutes les nervures diffère du nombre de câbles de l'étude « cable »."
            )
        if self.cable:
            self._check_path(self.cable)
        for phase in self.phases:
            if phase.f_cj and si(phase.f_cj) > si(self.materiaux.f_c28) * (1 + 1e-9):
                raise NoteError(f"phase « {phase.nom} » : « f_cj », d'avant 28 jours, dépasse « f_c28 ».")
            if not (phase.force or (self.cable and (phase.age is None or phase.age >= self.cable.age))):
                raise NoteError(f"phase « {phase.nom} » : donnez sa « force », ou un âge qui suit la mise en tension.")
            if phase.f_cj and phase.age is None and not phase.force:
                raise NoteError(f"phase « {phase.nom} » : donnez son « age » ou sa « force ».")
            if phase.f_cj is None and phase.age is not None and phase.age < 28 * u.day:
                raise NoteError(f"phase « {phase.nom} » : avant 28 jours, donnez « f_cj ».")
            if phase.superstructures and not self.actions:
                raise NoteError(f"phase « {phase.nom} » : « superstructures » demande une étude d'« actions ».")
        return self

    def _check_path(self, cable: CableStudy) -> None:
        """The beam may run on beyond the end of the path, by as much as its depth."""
        x, h, count = cable.path.ends[self.end], self.section.height, sum(level.nombre for level in self.ancrages)
        piece, inward = cable.path.piece(x), -1 if self.end else 1
        z = sum(level.nombre * si(level.cote) for level in self.ancrages) / count
        slope = sum(level.nombre * si(level.pente) for level in self.ancrages) / count
        if abs(slope - inward * piece.slope(x)) > _SLOPE_GAP + abs(piece.curvature) * h:
            raise NoteError(
                f"la « pente » moyenne des ancrages ({_text(slope)}) contredit le tracé de l'étude « cable » "
                f"({_text(inward * piece.slope(x))}) : elle est négative si les câbles descendent en entrant dans la poutre."
            )
        # Sections of different depths share their top.
        levels = piece.level(x), piece.level(x) + h - cable.section.height
        if min(abs(z - level) for level in levels) > (_LEVEL_GAP + abs(slope)) * h:
            raise NoteError(
                f"la « cote » moyenne des ancrages ({_text(z)} m) contredit le tracé de l'étude « cable » "
                f"({_text(levels[0])} m) : elle se mesure depuis l'intrados."
            )

    def _check_ribs(self) -> None:
        """The total width is enough; an outline by points may still share it among walls that are too thin."""
        region, e = self.section.region, si(self.epaisseur)
        for low, high in webs.web_bands(region):
            for z in (low, high):
                if sum(int(wall.width / e + 0.01) for wall in webs.walls(region, z)) < self.nervures:
                    raise NoteError(
                        f"à la cote {_text(z)} m, le contour n'a pas {self.nervures} nervure(s) de cette « epaisseur » : "
                        "vérifiez « nervures » et « epaisseur »."
                    )

    def _check_outstands(self) -> None:
        area = self.section.region.area - self.ribs_width * self.section.height
        if not any(b <= 1.05 * self.slab_width and size <= 1.1 * area for b, size in self.slab_layouts):
            raise NoteError(
                "les « debords » sont plus longs ou plus épais que le hourdis de la section : "
                "chacun va du bord libre, ou du milieu de la dalle, au nu de la nervure."
            )

    def _check_plates(self) -> None:
        e, region = si(self.epaisseur), self.section.region
        if (
            min(
                region.width(z + side)
                for z in region.vertices[:, 1]
                for side in (-1e-9, 1e-9)
                if 0 < z + side < self.section.height
            )
            < self.nervures * e - 1e-6
        ):
            raise NoteError("les nervures sont plus épaisses que la section : vérifiez « nervures » et « epaisseur ».")
        for level in self.ancrages:
            z, a = si(level.cote), si(level.plaque)
            if level.nombre > 1 and (level.entraxe is None or si(level.entraxe) < a):
                raise NoteError(
                    "des plaques voisines se chevauchent : donnez un « entraxe » au moins égal à la « plaque »."
                )
            if min(z, self.section.height - z, level.places(e)[0]) < a / 2 - 1e-9:
                raise NoteError("une plaque d'ancrage sort de la nervure : vérifiez sa « cote » et son « entraxe ».")
            if si((self.cable or self).gaine) >= a:
                raise NoteError("une plaque d'ancrage est plus petite que le conduit.")
        if any(
            si(high.cote - low.cote) < si(max(low.plaque, high.plaque)) - 1e-9 for low, high in pairwise(self.levels)
        ):
            raise NoteError(
                "les plaques de deux niveaux, ou leurs prismes, se chevauchent : écartez leurs cotes d'une plaque au moins."
            )
