"""The keys of the study "bpel-tranchant", and what makes them contradict the section."""

from functools import cached_property
from typing import Annotated, Self

from pydantic import Field, model_validator

from notes_engine.errors import NoteError
from notes_engine.framework.fields import Label, one_of
from notes_engine.framework.measures import AnyForce, BarArea, BarsPerMetre, Count, Measure, Size, TendonForce
from notes_engine.framework.model import IfOmitted, Model
from notes_engine.parts.materials.prestress import Duct, Grade, Level
from notes_engine.quantities import kinds
from notes_engine.quantities.kinds import Given
from notes_engine.quantities.numbers import significant
from notes_engine.quantities.registry import si
from notes_engine.studies.prestress.effects import Effects
from notes_engine.studies.prestress.section.keys import Phase
from notes_engine.studies.prestress.section.study import NamedSection
from notes_engine.studies.prestress.shear.webs import DuctLayer, Webs
from notes_engine.studies.prestress.study import PrestressStudy

Shears = Effects[AnyForce]
_ARM_TOLERANCE = 1.03
"""A lever arm worked out on the net section may differ this much from the outline's."""


class Root(Model):
    nom: Label = Field(description="Nom du niveau")
    cote: Level = Field(description="Cote de l'enracinement de l'âme")


class Junction(Model):
    nom: Label = Field(description="Nom de la jonction")
    aire: Annotated[Given, Measure(kinds.AREA, "10 cm²", "50 m²")] = Field(
        description="Aire de hourdis isolée par la coupure"
    )
    cote: Level = Field(description="Cote du centre de cette aire")
    epaisseur: Size = Field(description="Épaisseur nette à la coupure")
    armatures: BarsPerMetre = Field(description="Armatures qui traversent la coupure")


class Stirrups(Model):
    aire: BarArea = Field(description="Section d'un cours, pour toutes les âmes")
    espacement: Size = Field(description="Espacement des cours")


class ActiveStirrups(Stirrups):
    force: TendonForce = Field(description="Force minimale d'un cours, toutes pertes faites")
    f_peg: Annotated[Grade, IfOmitted("Les étriers actifs sont supposés du même acier que les câbles.")] | None = Field(
        None, description="Limite d'élasticité garantie des étriers ; par défaut, celle des câbles"
    )
    adherents: bool = Field(False, description="Ils adhèrent au béton")


class ShearKeys(PrestressStudy):
    flexion: NamedSection = Field(description="Étude qui donne la section, les matériaux et les contraintes normales")
    phase: Label = Field("", description="Phase de cette étude ; par défaut, la dernière")
    efforts: Shears = Field(description="Efforts tranchants, celui de la précontrainte compris")
    N: list[TendonForce] = Field(
        [], max_length=3, description="Effort normal sous Pm, P1 et P2, s'il diffère de celui de l'étude"
    )
    element: Annotated[str, one_of("poutre", "dalle")] = Field(
        "", description="Règles appliquées ; par défaut, celles des dalles si l'âme unique est large de cinq hauteurs"
    )
    ames: Count | None = Field(None, description="Nombre d'âmes ; par défaut, celui d'un contour donné par points")
    gaines: Annotated[int, Field(ge=0, le=1000)] | None = Field(
        None, description="Nombre de conduits à un même niveau, pour toutes les âmes ; par défaut, d'après les lits"
    )
    gaine: Duct | None = Field(None, description="Diamètre d'un conduit ; par défaut, le plus gros de l'étude")
    bras_de_levier: Size | None = Field(
        None, description="Rapport I/S au centre de gravité ; par défaut, celui du contour"
    )
    enracinements: list[Root] = Field([], max_length=4, description="Autres niveaux de l'âme à vérifier")
    jonctions: list[Junction] = Field([], max_length=8, description="Jonctions des hourdis aux âmes")
    cadres: Stirrups | None = Field(None, description="Armatures transversales passives")
    etriers_actifs: ActiveStirrups | None = Field(None, description="Précontrainte transversale des âmes")
    reprise: Annotated[
        str,
        one_of("aucune", "soignee", "sans soin"),
        IfOmitted("Le béton cisaillé est supposé coulé sans reprise de bétonnage."),
    ] = Field("aucune", description="Reprise de bétonnage dans l'âme")
    elu_ames_epaissies: bool = Field(
        False, description="L'ELU suppose la surépaisseur que l'ELS demande au centre de gravité"
    )
    traction_bpel91: bool = Field(
        False, description="Là où le béton est tendu, le critère du BPEL 91 remplace ceux du BPEL 83"
    )
    courbe_ip1: bool = Field(False, description="Donne aussi le critère de l'ancienne instruction IP1")

    @property
    def stage(self) -> Phase:
        return next(phase for phase in reversed(self.flexion.phases) if self.phase in ("", phase.nom))

    @cached_property
    def webs(self) -> Webs:
        study = self.flexion
        layers = [DuctLayer(c.count, si(c.cable.owner.gaine), c.level) for c in study.layers]
        return Webs(study.section.region, study.section.region if self.stage.avant_hourdis else study.whole, layers)

    @property
    def web_count(self) -> int:
        return self.ames or len(self.webs.walls)

    @property
    def duct_count(self) -> int:
        """If omitted, cables that run outside the webs here may enter them close by: one in each."""
        if self.gaines is None:
            return max(self.webs.side_by_side, self.web_count)
        # A layer too wide for one row is a mean, whose ducts may lie elsewhere: it contradicts nothing, but counts.
        means = [x for x in self.webs.crossing if self.webs.is_in_middle(x.z) and not self.webs.fits_one_row(x)]
        return max([self.gaines, *(self.webs.fewest_ducts(layer, self.web_count) for layer in means)])

    @property
    def is_staged(self) -> bool:
        """A slab cast later takes part. Bending then stresses the centroid too."""
        return bool(self.flexion.hourdis) and not self.stage.avant_hourdis

    @property
    def takes_bpel91_in_tension(self) -> bool:
        """A slab's rules are those of BPEL 91, under which a cracked face is within scope."""
        return self.is_slab or self.traction_bpel91

    @property
    def is_slab(self) -> bool:
        if self.element:
            return self.element == "dalle"
        return self.web_count == 1 and self.webs.aspect >= 5

    @model_validator(mode="after")
    def _possible(self) -> Self:
        if self.phase and self.phase not in (names := [phase.nom for phase in self.flexion.phases]):
            raise NoteError(
                f"« {self.phase} » n'est pas une phase de cette étude. Choix possibles : {', '.join(names)}."
            )
        self.efforts.require_situation(self.stage.in_service)
        self._check_forces()
        self._check_levels()
        self._check_webs()
        self._check_ducts()
        return self

    def _check_forces(self) -> None:
        if self.N and self.flexion.hourdis:
            raise NoteError(
                "avec un hourdis coulé en seconde phase, l'effort normal vient de l'étude de flexion : retirez « N »."
            )
        has_range = len(self.N) == 3 and self.flexion.service_levels != "m"
        if len(self.N) in (1, 2) or (has_range and not self.N[2] <= self.N[0] <= self.N[1]):
            raise NoteError(
                "« N » attend trois valeurs : sous Pm, sous P1 (la plus forte) et sous P2 (la plus faible)."
            )
        if bars := self.etriers_actifs:
            strength = self.flexion.materiaux.f_peg if bars.f_peg is None else bars.f_peg
            if si(bars.force) > si(bars.aire) * si(strength):
                raise NoteError(
                    "la « force » des « etriers_actifs » dépasse leur limite d'élasticité : "
                    "« force » et « aire » valent toutes deux pour un cours entier."
                )

    def _check_levels(self) -> None:
        whole = self.flexion.whole
        if not all(0 < si(place.cote) < self.flexion.section.height for place in self.enracinements) or any(
            si(place.cote) >= whole.extent[1] for place in self.jonctions
        ):
            raise NoteError(
                "un enracinement ou une jonction est hors de la section : sa cote se mesure depuis l'intrados."
            )
        for junction in self.jonctions:
            if si(junction.epaisseur) > whole.extent[1] or si(junction.aire) > whole.area:
                raise NoteError(f"jonction « {junction.nom} » : son « epaisseur » ou son « aire » excède la section.")
        region = self.webs.region
        arm = region.inertia / region.first_moment(region.z_G)
        if self.bras_de_levier is not None and si(self.bras_de_levier) > _ARM_TOLERANCE * arm:
            raise NoteError(
                f"« bras_de_levier » dépasse le rapport I/S du contour, {significant(arm, 4).text} m : "
                "ce n'est pas 0,9 d. Retirez cette clé."
            )

    def _check_webs(self) -> None:
        if self.ames is None and self.flexion.section.bandes and self.element != "dalle":
            raise NoteError("la clé « ames » manque : des « bandes » ne donnent que la largeur totale des âmes.")
        drawn = len(self.webs.walls)
        # One wall may stand for several, as strips do. More webs can only tighten the spacing of the stirrups.
        if drawn > 1 and (self.web_count < drawn or self.web_count not in self.webs.counts):
            raise NoteError(f"« ames » vaut {self.ames}, et le contour de la section en montre {drawn}.")
        if self.element == "dalle" and (self.web_count > 1 or not (self.webs.aspect >= 4 or self.webs.is_strip)):
            raise NoteError(
                'element = "dalle" demande une section pleine à une seule âme, large de quatre hauteurs, '
                "ou une bande rectangulaire d'un mètre au moins et plus large que haute."
            )

    def _check_ducts(self) -> None:
        webs = self.webs
        for layer in webs.crossing:
            needed = webs.fewest_ducts(layer, self.web_count)
            if self.duct_count < needed and webs.is_in_middle(layer.z):
                raise NoteError(
                    f"« gaines » vaut {self.gaines}, alors que l'étude « {self.flexion.titre} » place {layer.count} "
                    f"câble(s) dans les âmes à la cote {significant(layer.z, 3).text} m : il y a au moins {needed} "
                    "conduit(s) à un même niveau, toutes âmes comprises."
                )
        diameter = max((layer.diameter for layer in webs.crossing), default=0.0)
        if self.gaine is not None and self.duct_count and si(self.gaine) < 0.99 * diameter:
            raise NoteError(
                f"« gaine » est inférieure aux {significant(1000 * diameter, 3).text} mm des conduits de l'étude "
                f"« {self.flexion.titre} » : retirez cette clé."
            )
