"""The keys of the study "effort-tranchant"."""

from typing import Annotated, Self

from pydantic import Field, PrivateAttr, model_validator

from notes_engine.errors import NoteError
from notes_engine.framework import forces
from notes_engine.framework.fields import Label, one_of
from notes_engine.framework.forces import AxialSign, Case, MomentSign, or_table
from notes_engine.framework.measures import (
    Abscissa,
    AnyForce,
    AnyMoment,
    BarArea,
    BarsPerMetre,
    Count,
    Measure,
    Size,
    Slope,
    TendonForce,
)
from notes_engine.framework.model import IfOmitted, Model
from notes_engine.framework.study import Study
from notes_engine.mechanics.strips import strips
from notes_engine.parts.contour import NamedContour
from notes_engine.parts.materials.keys import NamedBars, NamedConcrete
from notes_engine.quantities import kinds
from notes_engine.quantities.kinds import Amount, Given
from notes_engine.quantities.numbers import significant
from notes_engine.quantities.registry import si, u

Cotangent = Annotated[float | None, Measure(kinds.RATIO, "0,1", "5")]
TensionSteel = Annotated[Given, Measure(kinds.AREA, "0 cm²", "1 m²")]
ROUNDING = 1.001
"""A width that is typed may exceed the outline's by this factor."""
_AS_THE_STUDY = IfOmitted(
    "Une section qui ne donne pas sa largeur d'âme, sa hauteur utile, ses armatures ou l'espacement de ses cadres "
    "prend ceux de l'étude."
)
_MOST_FAVOURABLE = IfOmitted("Les bielles de l'âme prennent, pour chaque cas, l'inclinaison admise la plus favorable.")


class Ducts(Model):
    nature: Annotated[str, one_of("metal-injectee", "plastique-injectee", "non-injectee", "non-adherente")] = Field(
        description="metal-injectee, plastique-injectee, non-injectee ou non-adherente"
    )
    diametre: Size = Field(description="Diamètre extérieur")
    nombre: Count = Field(description="Gaines au niveau le plus défavorable, toutes âmes réunies")


class Links(Model):
    aire: BarArea = Field(description="Section de tous les brins d'un cours")
    espacement: Size = Field(description="Espacement des cours")
    angle: Annotated[Given, Measure(kinds.ANGLE, "45°", "90°"), IfOmitted("Les cadres sont droits.")] = Field(
        90 * u.degree, description="Angle avec la fibre moyenne"
    )
    espacement_transversal: Size | None = Field(None, description="Espacement des brins")


class Junction(Model):
    nom: Label = Field(description="Nom de la jonction")
    epaisseur: Size = Field(description="Épaisseur de la membrure à la jonction")
    moment_statique: Annotated[Given, Measure(kinds.MODULUS, "1 cm³", "1000 m³")] = Field(
        description="Moment statique de la partie de membrure que coupe la jonction"
    )
    tendue: bool = Field(description="La membrure est tendue")
    couture: BarsPerMetre = Field(description="Armatures transversales en place")
    cot_theta: (
        Annotated[Cotangent, IfOmitted("Les bielles d'une jonction prennent la plus grande cotangente admise.")] | None
    ) = Field(None, description="Par défaut, la plus grande valeur admise")


class Tendon(Model):
    P: TendonForce = Field(description="Force du câble")
    angle: Slope = Field(description="Positif s'il descend vers les x croissants")


class Station(Case):
    # One section of the beam, with its forces.
    x: Abscissa | None = Field(None, description="Abscisse, pour le graphique")
    V: AnyForce | None = Field(None, description="Effort tranchant, égal à dM/dx, sans l'effet isostatique des câbles")
    V_G: AnyForce | None = Field(None, description="Ou, à l'ELU, sa part permanente…")
    V_Q: AnyForce | None = Field(
        None, description="… et sa part variable (trafic routier, ou exploitation d'un bâtiment), non pondérées"
    )
    N: AnyForce | None = Field(None, description="Effort normal, sans les câbles")
    M: AnyMoment | None = Field(None, description="Moment total, précontrainte comprise, au centre de gravité")
    P: TendonForce | None = Field(None, description="Force du câble moyen")
    alpha_P: Slope | None = Field(None, description="Son angle, positif s'il descend vers les x croissants")
    cables: list[Tendon] = Field([], description="Ou chaque câble")
    N_s: AnyForce | None = Field(None, description="Effet Résal : compression du hourdis supérieur")
    alpha_s: Slope | None = Field(
        None, description="Son angle, positif s'il monte vers les x croissants, en s'écartant de la fibre moyenne"
    )
    N_i: AnyForce | None = Field(None, description="Compression du hourdis inférieur")
    alpha_i: Slope | None = Field(
        None, description="Son angle, positif s'il descend vers les x croissants, en s'écartant de la fibre moyenne"
    )
    b_w: Annotated[Size, _AS_THE_STUDY] | None = Field(None, description="Largeur d'âme, si elle diffère ici")
    d: Annotated[Size, _AS_THE_STUDY] | None = Field(None, description="Hauteur utile, si elle diffère ici")
    A_sl: Annotated[TensionSteel, _AS_THE_STUDY] | None = Field(
        None, description="Armatures tendues, si elles diffèrent ici"
    )
    s: Annotated[Size, _AS_THE_STUDY] | None = Field(None, description="Espacement des cadres, s'il diffère ici")
    # Not "z": in a table, that heading is a coordinate.
    bras_levier: Size | None = Field(None, description="Bras de levier z, s'il diffère ici")
    _is_trial: bool = PrivateAttr(False)

    def scaled(self, factor: float) -> Self:
        """The tendons keep their force."""
        return super().scaled(factor).trial(P=self.peek("P"))

    def trial(self, **changes: object) -> Self:
        """A variant that is only asked whether it resists its forces."""
        copy = self.model_copy(update=changes)
        copy._is_trial = True
        return copy

    @property
    def is_trial(self) -> bool:
        return self._is_trial

    @property
    def is_stressed(self) -> bool:
        """By an axial force or by tendons."""
        return self.is_prestressed or self.has("N")

    @property
    def is_prestressed(self) -> bool:
        return self.has("P") or any(cable.P.magnitude for cable in self.cables)

    def require_whole(self) -> None:
        for group in (("V_G", "V_Q"), ("P", "alpha_P"), ("N_s", "alpha_s", "N_i", "alpha_i")):
            if len({getattr(self, key) is None for key in group}) > 1:
                raise NoteError(f"dans « {self.nom} », les clés {', '.join(group)} vont ensemble.")
        if (self.V is None) == (self.V_G is None):
            raise NoteError(f"dans « {self.nom} », donnez soit « V », soit « V_G » et « V_Q ».")
        if self.has("P") and self.cables:
            raise NoteError(
                f"dans « {self.nom} », donnez soit « P » et « alpha_P », soit « cables » : "
                "la précontrainte serait comptée deux fois."
            )


Stations = Annotated[list[Station], or_table(Station)]
WITHOUT_DUCTS = {
    "pre-tension": "La précontrainte est appliquée par pré-tension, sans gaine.",
    "exterieure": "Les câbles sont extérieurs au béton.",
    "hors-ames": "Les gaines passent hors des âmes.",
}


class ShearKeys(Study):
    beton: NamedConcrete = Field(description="Béton")
    armatures: NamedBars = Field(description="Acier des cadres et des coutures")
    element: Annotated[str, one_of("poutre", "dalle", "dalle-redistribution", "voile")] = Field(
        "poutre", description="poutre, dalle, dalle-redistribution ou voile"
    )
    section: NamedContour | None = Field(
        None, description="Nécessaire avec un effort normal, des câbles, des jonctions ou des cas d'ELS"
    )
    b_w: Size = Field(description="Plus petite largeur, toutes âmes réunies")
    nombre_ames: Count = Field(1, description="Nombre d'âmes ; par défaut, celui du contour")
    d: Size = Field(description="Hauteur utile")
    z: Size | None = Field(
        None, description="Bras de levier ; par défaut 0,9 d, ou moins sous un effort normal ou des câbles"
    )
    A_sl: TensionSteel = Field(description="Armatures tendues ancrées au-delà de la section")
    gaines: Ducts | None = None
    sans_gaines: Annotated[str, one_of(*WITHOUT_DUCTS)] = Field(
        "", description="Ou pourquoi les câbles n'affaiblissent pas l'âme : pre-tension, exterieure ou hors-ames"
    )
    cadres: Links | None = Field(None, description="Sans eux, la note donne ceux qu'il faut")
    cot_theta: Annotated[Cotangent, _MOST_FAVOURABLE] | None = Field(
        None, description="Cotangente de l'angle des bielles ; par défaut, la plus favorable"
    )
    alpha_l: Annotated[float | None, Measure(kinds.RATIO, "0", "1")] = Field(
        None,
        description="Part transmise de la précontrainte ; autorise la résistance non fissurée d'une travée isostatique",
    )
    jonctions: list[Junction] = Field([], description="Jonctions entre âme et membrure")
    elu: Stations = Field([], description="Sections à l'ELU, ou un tableau")
    els: Stations = Field([], description="Sections à l'ELS, pour l'annexe QQ")
    N_positif: AxialSign = Field("", description="« compression » ou « traction » ; obligatoire avec « N »")
    M_positif: MomentSign = Field(
        "", description="« tend le bas » (par défaut) ou « tend le haut », qui inverse aussi V"
    )

    @property
    def is_prestressed(self) -> bool:
        return any(station.is_prestressed for station in (*self.elu, *self.els))

    @property
    def web_count(self) -> int:
        if self.section and self.section.points and "nombre_ames" not in self.model_fields_set:
            return max(strips(self.section.region).web_counts)
        return int(self.peek("nombre_ames"))

    @property
    def is_slab(self) -> bool:
        return self.element.startswith("dalle")

    @model_validator(mode="after")
    def _possible(self) -> Self:
        stations = [*self.elu, *self.els]
        if not stations:
            raise NoteError("l'étude n'a aucune section : donnez « elu » ou « els ».")
        self._require_sizes("", self.b_w, self.d, self.z)
        self._require_outline()
        for station in stations:
            station.require_whole()
            self._require_row(station)
        if self.gaines and self.sans_gaines:
            raise NoteError("« gaines » et « sans_gaines » se contredisent : gardez l'une des deux clés.")
        if any(station.V is None or station.M is None for station in self.els):
            raise NoteError("chaque section de « els » a besoin de « V » et de « M ».")
        is_stressed = any(station.is_stressed for station in stations)
        if not self.section and (is_stressed or self.jonctions or self.els):
            raise NoteError(
                "la clé « section » manque : l'effort normal, les câbles, les jonctions et l'ELS ont besoin du contour."
            )
        if len({junction.nom for junction in self.jonctions}) < len(self.jonctions):
            raise NoteError("deux « jonctions » portent le même nom : renommez l'une d'elles.")
        for cases in (self.elu, self.els):
            forces.require_convention(
                cases, "N", "N_positif", self.N_positif, '"compression" ou "traction"', always=True
            )
            for key in (
                "M",
                "alpha_P",
                "alpha_s",
                "alpha_i",
            ):  # The sign of V matters as soon as something is added to it.
                forces.require_convention(cases, key, "M_positif", self.M_positif, '"tend le bas" ou "tend le haut"')
        return self

    def _require_row(self, station: Station) -> None:
        where = f"dans « {station.nom} », "
        if station.s is not None and not self.cadres:
            raise NoteError(f"{where}« s » suppose des « cadres ».")
        if self.z is not None and station.d is not None and station.bras_levier is None and station in self.elu:
            raise NoteError(f"{where}« d » varie : donnez aussi « bras_levier », ou retirez « z » de l'étude.")
        if any(size is not None for size in (station.b_w, station.d, station.bras_levier)):
            self._require_sizes(where, station.b_w or self.b_w, station.d or self.d, station.bras_levier)

    def _require_sizes(self, where: str, b_w: Amount, d: Amount, z: Amount | None) -> None:
        """The same guards hold for the study's keys and for a row's."""
        if z is not None and si(z) >= si(d):
            raise NoteError(f"{where}« {'bras_levier' if where else 'z'} » doit être inférieur à « d ».")
        if self.gaines and si(self.gaines.diametre) * self.gaines.nombre * 1.2 >= si(b_w):
            raise NoteError(
                f"{where}les « gaines » occupent toute la largeur de l'âme : vérifiez leur nombre et leur diamètre."
            )
        if not self.section:
            return
        cure = "vérifiez-les, ou faites une étude par contour." if where else "vérifiez-les."
        if si(d) > self.section.height:
            raise NoteError(f"{where}« d » dépasse la hauteur de la section : {cure}")
        # Where the web is narrower elsewhere, the checks take that width: see `Sizes.b_w`.
        if si(b_w) > ROUNDING * (width := strips(self.section.region).widest_web):
            raise NoteError(
                f"{where}« b_w » dépasse la largeur d'âme du contour, qui n'est que de {significant(width).text} m : "
                f"{cure}"
            )

    def _require_outline(self) -> None:
        if not self.section:
            return
        profile = strips(self.section.region)
        if (
            self.section.points
            and "nombre_ames" in self.model_fields_set
            and self.nombre_ames not in profile.web_counts
        ):
            counts = " ou ".join(map(str, sorted(profile.web_counts)))
            raise NoteError(
                f"« nombre_ames » vaut {self.nombre_ames}, alors que le contour de « section » en a {counts} : "
                "corrigez l'un des deux, ou retirez « nombre_ames »."
            )
        for junction in self.jonctions:
            if si(junction.epaisseur) > profile.height:
                raise NoteError(
                    f"dans « {junction.nom} », « epaisseur » dépasse la hauteur de la section : vérifiez-la."
                )
