"""The keys of the study "bpel-section", and what follows from them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Annotated, Self

from pydantic import Field, model_validator

from notes_engine.codes.bpel.actions import ADVICE
from notes_engine.errors import NoteError
from notes_engine.framework.fields import Label, one_of
from notes_engine.framework.measures import Abscissa, AnyMoment, BarArea, Count, Measure, Size, Span
from notes_engine.framework.model import IfOmitted, Model
from notes_engine.mechanics.geometry import Region
from notes_engine.parts.contour import NamedContour
from notes_engine.parts.materials.prestress import Age, Duct, Level, NamedMaterials, Strength, Tension
from notes_engine.quantities import kinds
from notes_engine.quantities.kinds import Amount, Given
from notes_engine.quantities.registry import at_most, si, u
from notes_engine.studies.prestress.actions.keys import BridgeClass
from notes_engine.studies.prestress.actions.study import NamedActions
from notes_engine.studies.prestress.cable.keys import CableLayer
from notes_engine.studies.prestress.cable.study import CableStudy, NamedCable
from notes_engine.studies.prestress.effects import Effects
from notes_engine.studies.prestress.study import PrestressStudy

Moments = Effects[AnyMoment]
_STAGED = "voussoirs-prefabriques", "voussoirs-coules-en-place", "cintre-deplacable", "pousse"


class Cables(Model):
    etude: NamedCable | None = Field(None, description="Étude de câble qui donne tout le reste, tensions comprises")
    nombre: Count | None = Field(None, description="Ou nombre de câbles du lit")
    aire: BarArea | None = Field(None, description="Section d'un câble")
    gaine: Duct | None = Field(None, description="Diamètre d'un conduit")
    cote: Level | None = Field(None, description="Cote du lit, depuis l'intrados")

    @model_validator(mode="after")
    def _one_way(self) -> Self:
        if {x is None for x in (self.nombre, self.aire, self.gaine, self.cote)} != {self.etude is not None}:
            raise NoteError("donnez soit « etude » seule, soit « nombre », « aire », « gaine » et « cote ».")
        if si(self.owner.aire) > math.pi * si(self.owner.gaine) ** 2 / 4:
            raise NoteError("le câble ne tient pas dans sa gaine : « aire » est la section d'un seul câble.")
        return self

    @property
    def owner(self) -> "Cables | CableStudy":
        """The model that holds the number, the area and the duct."""
        return self.etude or self

    @property
    def count(self) -> int:
        assert self.owner.nombre
        return self.owner.nombre

    def level(self, x: Amount | None) -> float:
        return self.etude.level(si(x)) if self.etude else float(si(self.cote))


@dataclass(frozen=True)
class Layer:
    """Cables at one level. `counted` is the model that holds their `nombre`."""

    cable: Cables
    counted: Cables | CableStudy | CableLayer
    level: float

    @property
    def count(self) -> int:
        assert self.counted.nombre
        return self.counted.nombre


class BarLayer(Model):
    aire: BarArea = Field(description="Section du lit")
    cote: Level = Field(description="Cote du lit, depuis l'intrados")


class Slab(Model):
    largeur: Size = Field(description="Largeur du hourdis coulé en place")
    epaisseur: Size = Field(description="Épaisseur de ce hourdis")
    pose: Annotated[str, one_of("entre les poutres", "sur les poutres")] = Field(description="Position du hourdis")
    armatures: BarArea | None = Field(None, description="Armatures longitudinales du hourdis")


class Skin(Model):
    parement: Span = Field(description="Longueur de parement de la section")
    aire: BarArea = Field(description="Armatures longitudinales réparties sur ce parement")


class Shift(Model):
    cote: Level = Field(description="Cote des armatures de la membrure tendue")
    aire: BarArea = Field(description="Armatures prolongées de part et d'autre")
    beta: Annotated[Given, Measure(kinds.ANGLE, "30°", "45°")] = Field(
        30 * u.deg, description="Inclinaison des bielles"
    )


class Phase(Model):
    nom: Label = Field(description="Nom de la phase")
    situation: Annotated[str, one_of("execution", "exploitation")] = Field(description="Jeu de combinaisons")
    age: Age | None = Field(None, description="Âge du béton, pour les études de câble ; absent à long terme")
    f_cj: Strength | None = Field(None, description="Résistance du béton, avant 28 jours")
    f_cj_hourdis: Strength | None = Field(None, description="Résistance du hourdis, avant 28 jours")
    avant_hourdis: bool = Field(False, description="La poutre résiste seule")
    injectes: Annotated[
        bool, IfOmitted("En exécution, les conduits ne sont pas injectés : les câbles ne prennent aucune surtension.")
    ] = Field(False, description="En exécution, les conduits sont déjà injectés")
    superstructures: Annotated[
        bool, IfOmitted("En exécution, les superstructures de l'étude d'actions ne sont pas en place.")
    ] = Field(False, description="En exécution, celles de l'étude d'actions sont en place")
    tensions: list[Tension] = Field(
        [], description="Tension probable de chaque lit sans étude ; 0 s'il n'est pas tendu"
    )
    tensions_max: list[Tension] = Field([], description="Tensions sous P1, si elles sont imposées")
    tensions_min: list[Tension] = Field([], description="Tensions sous P2, si elles sont imposées")
    moments: Moments | None = Field(
        None, description="Moments cumulés à cette phase, s'ils diffèrent de ceux de l'étude"
    )

    @property
    def in_service(self) -> bool:
        return self.situation == "exploitation"


class SectionKeys(PrestressStudy):
    materiaux: NamedMaterials = Field(description="Matériaux")
    section: NamedContour = Field(description="Section brute ; celle de la poutre seule s'il y a un hourdis")
    hourdis: Slab | None = Field(None, description="Hourdis coulé en seconde phase")
    cables: list[Cables] = Field(min_length=1, max_length=12, description="Lits de câbles")
    barres: list[BarLayer] = Field([], max_length=12, description="Lits d'armatures passives")
    x: Abscissa | None = Field(
        None, description="Abscisse de la section, nécessaire avec une étude de câble ou d'actions"
    )
    actions: NamedActions | None = Field(None, description="Étude qui donne les moments et la classe du pont")
    moments: Moments | None = Field(None, description="Ou moments en exploitation, positifs s'ils tendent le bas")
    classe_pont: BridgeClass | None = Field(None, description="Classe du pont, de 1 à 3")
    phases: list[Phase] = Field(min_length=1, max_length=20, description="Phases, dans l'ordre")
    classe: Annotated[str, one_of("I", "II", "III")] = Field(
        "", description="Classe de vérification ; inutile avec elu_seul"
    )
    precontrainte: Annotated[
        str,
        one_of("fourchette", "probable"),
        IfOmitted("À l'ELS, la précontrainte prend ses deux valeurs caractéristiques."),
    ] = Field("fourchette", description="P1 et P2, ou Pm seule si le marché le prescrit")
    section_enrobage: list[Level] = Field(
        [], max_length=2, description="Cotes qui la bornent ; par défaut, des câbles au parement voisin"
    )
    charges_variables: Annotated[
        str,
        one_of("homogene", "homogene avec barres", "nette"),
        IfOmitted("Les actions variables s'appliquent à la section homogénéisée, sans les armatures passives."),
    ] = Field("homogene", description="Section qui reprend les actions variables")
    joint_non_arme: bool = Field(False, description="Aucune armature passive ne traverse la section")
    peau: Skin | None = Field(None, description="Ferraillage de peau")
    predimensionnement: bool = Field(False, description="En classe III, estime les armatures nécessaires")
    hauteur_utile: Size | None = Field(
        None, description="Hauteur utile du prédimensionnement ; par défaut, celle du câble moyen"
    )
    diagramme: Annotated[
        str,
        one_of("rectangulaire", "parabole-rectangle"),
        IfOmitted("À l'ELU, le béton suit le diagramme rectangulaire partout où il est admis."),
    ] = Field("rectangulaire", description="Loi du béton à l'ELU")
    barres_comprimees: bool = Field(
        False, description="Des cadres tiennent les barres comprimées, qui comptent alors à l'ELU"
    )
    decalage: Annotated[
        Shift | None,
        IfOmitted(
            "Les câbles et les armatures se prolongent assez de part et d'autre de la section pour la règle du décalage."
        ),
    ] = Field(None, description="Applique la règle du décalage")
    elu_seul: bool = Field(False, description="Ne vérifie pas l'ELS")
    ouvrage: Annotated[str, one_of(*ADVICE)] = Field(
        "", description="Type d'ouvrage, qui règle le programme et rappelle la classe conseillée"
    )
    isostatique: bool | None = Field(
        None, description="La travée est indépendante ; par défaut, d'après l'étude d'actions ou le type d'ouvrage"
    )

    @cached_property
    def slab(self) -> Region:
        if not self.hourdis:
            return Region(())
        b, e, h = si(self.hourdis.largeur), si(self.hourdis.epaisseur), self.section.height
        if self.hourdis.pose == "sur les poutres":
            return Region.rectangle((-b / 2, b / 2), (h, h + e))
        edge = self.section.region.width(h - 1e-9) / 2
        return Region.rectangle((edge, edge + b / 2), (h - e, h)) + Region.rectangle((-edge - b / 2, -edge), (h - e, h))

    @cached_property
    def whole(self) -> Region:
        return self.section.region + self.slab

    def region(self, early: bool) -> Region:
        """`early` is before the slab acts."""
        return self.section.region if early else self.whole

    @cached_property
    def levels(self) -> dict[str, float]:
        """Of the fibres: those of the beam, of its slab and of the cover zone."""
        levels = {"inf": 0.0, "sup": self.section.height}
        if self.hourdis:
            levels |= dict(zip(("h_inf", "h_sup"), self.slab.extent, strict=True))
        return levels | dict(zip(("e_inf", "e_sup"), self.cover_zone, strict=True))

    @property
    def service_levels(self) -> str:
        """The values of the prestress at which the serviceability limit state is checked."""
        return "m" if self.precontrainte == "probable" else "12"

    @cached_property
    def layers(self) -> list[Layer]:
        """One for each entry of `cables`, or for each layer of its study."""
        layers = []
        for cable in self.cables:
            if (study := cable.etude) and study.nappes:
                levels = study.layer_levels(si(self.x))
                layers += [Layer(cable, *pair) for pair in zip(study.nappes, levels, strict=True)]
            else:
                layers.append(Layer(cable, cable.owner, cable.level(self.x)))
        return layers

    @property
    def studies(self) -> list[CableStudy]:
        return list({id(cable.etude): cable.etude for cable in self.cables if cable.etude}.values())

    def stressed_studies(self, phases: Sequence[Phase]) -> list[CableStudy]:
        """Those that one of these phases finds stressed."""
        return [s for s in self.studies if any(phase.age is None or phase.age >= s.age for phase in phases)]

    @property
    def has_only_studies(self) -> bool:
        return all(cable.etude for cable in self.cables)

    @property
    def mean_cables(self) -> list[CableStudy]:
        """Those that stand for several tendons, without saying where each lies."""
        return [study for study in self.studies if study.nombre > 1 and not study.nappes]

    @property
    def has_lumped_layers(self) -> bool:
        """Whether a layer is only the mean of several: its ducts would not even fit side by side."""
        width = self.section.region.width
        return bool(self.mean_cables) or any(c.count * si(c.cable.owner.gaine) > width(c.level) for c in self.layers)

    def stressed(self, phase: Phase) -> list[int]:
        """The ranks of the layers."""
        typed = iter(phase.tensions)

        def is_stressed(study: CableStudy | None) -> bool:
            return bool(phase.age is None or phase.age >= study.age if study else si(next(typed)))

        return [rank for rank, layer in enumerate(self.layers) if is_stressed(layer.cable.etude)]

    def bonded(self, phase: Phase) -> list[int]:
        """The ranks of the layers that are stressed and grouted."""
        return self.stressed(phase) if phase.in_service or phase.injectes else []

    @cached_property
    def cover_zone(self) -> tuple[float, float]:
        """A layer at mid-depth is as near to one face as to the other."""
        if self.section_enrobage:
            low, high = sorted(map(si, self.section_enrobage))
            return low, high
        edges = [c.level + side * 1.5 * si(c.cable.owner.gaine) for c in self.layers for side in (-1, 1)]
        h, levels = self.section.height, [layer.level for layer in self.layers]
        low = 0.0 if at_most(min(levels), h / 2) else max(min(edges), 0)
        return low, h if at_most(h / 2, max(levels)) else min(max(edges), h)

    def typed_moments(self, phase: Phase) -> Moments | None:
        return phase.moments or (self.moments if phase.in_service else None)

    @property
    def all_moments(self) -> list[Moments]:
        """Without counting as a use of them."""
        return [moments for owner in (self, *self.phases) if (moments := owner.peek("moments"))]

    def _gives(self, *names: str) -> bool:
        """Whether one of these moments is typed somewhere, and is not nil."""
        values = [moments.peek(name) for moments in self.all_moments for name in names]
        return any(
            si(M) for value in values if value is not None for M in (value if isinstance(value, list) else [value])
        )

    @property
    def is_known_continuous(self) -> bool:
        if self.actions and len(self.actions.travees) > 1:
            return True
        return self._gives("precontrainte", "gradient", "fluage")

    @property
    def is_isostatic(self) -> bool:
        if self.isostatique is not None:
            return self.isostatique
        return not self.is_known_continuous and (bool(self.actions) or self.ouvrage == "poutres-prefabriquees")

    @property
    def is_staged(self) -> bool:
        """Its static scheme changes while it is built."""
        return self.ouvrage in _STAGED or self._gives("fluage", "fluage_forfaitaire")

    def exceeds_f_c28(self, phase: Phase) -> bool:
        return phase.f_cj is not None and not at_most(phase.f_cj, self.materiaux.f_c28)

    @property
    def needs_bridge_class(self) -> bool:
        return self.needs_bridge_class_in(self.phases)

    def needs_bridge_class_in(self, phases: list[Phase]) -> bool:
        typed = [moments for phase in phases if (moments := self.typed_moments(phase))]
        return not self.elu_seul and any(
            moments.peek(name) for moments in typed for name in ("Q_r", "Q_t", "trafic_els")
        )

    @property
    def bridge_class(self) -> int:
        return self.classe_pont or (self.actions.classe_pont if self.actions else 1)
