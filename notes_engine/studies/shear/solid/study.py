"""The study "cisaillement-plein": the shear stresses of a solid section by beam theory."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from notes_engine.codes import topics
from notes_engine.errors import NoteError
from notes_engine.framework.context import Context
from notes_engine.framework.measures import Abscissa, AnyForce, AnyMoment, Measure, Span, StressLimit
from notes_engine.framework.model import IfOmitted, Model
from notes_engine.framework.study import Study
from notes_engine.mechanics import beam_stresses as theory
from notes_engine.mechanics.solid_shear import SolidShear
from notes_engine.note.note import Note
from notes_engine.note.programme import Point
from notes_engine.parts.contour import NamedContour
from notes_engine.parts.section_properties import ON_OUTLINE
from notes_engine.quantities import kinds
from notes_engine.quantities.kinds import Given
from notes_engine.quantities.registry import si
from notes_engine.studies.shear import programme
from notes_engine.studies.shear.solid.stresses import Stresses

_CANTILEVER = {"l": "longueur", "E": "E", "nu": "nu"}
_STRIPS = (
    "La section est donnée par bandes : elle est calculée avec une seule âme, verticale et centrée. "
    "Des âmes multiples ou inclinées se décrivent par « points »."
)


class Cantilever(Model):
    longueur: Span = Field(description="Longueur de la console")
    E: Annotated[Given, Measure(kinds.STRESS, "1 GPa", "300 GPa")] = Field(description="Module d'élasticité")
    nu: Annotated[float, Measure(kinds.RATIO, "0", "0,5")] = Field(description="Coefficient de Poisson")


class SolidStudy(Study):
    """Cisaillement d'une section pleine"""

    section: NamedContour = Field(description="Section étudiée")
    V: AnyForce = Field(description="Effort tranchant vertical")
    N: Annotated[AnyForce, IfOmitted("L'effort normal est pris nul.")] | None = Field(
        None, description="Effort normal, positif en compression"
    )
    M: Annotated[AnyMoment, IfOmitted("Le moment est pris nul.")] | None = Field(
        None, description="Moment, positif s'il tend le bas"
    )
    niveau: Abscissa | None = Field(
        None, description="Cote du cercle de Mohr ; par défaut, celle du cisaillement maximal"
    )
    console: Annotated[Cantilever | None, IfOmitted("Faute de « console », aucune flèche n'est calculée.")] = Field(
        None, description="Pour comparer les flèches d'effort tranchant et de flexion"
    )
    tau_limite: StressLimit | None = Field(
        None, description="Si elle est donnée, le cisaillement maximal lui est comparé"
    )
    traction_limite: StressLimit | None = Field(None, description="Limite de la plus forte traction principale")
    compression_limite: StressLimit | None = Field(None, description="Limite de la plus forte compression principale")

    @model_validator(mode="after")
    def _possible(self) -> Self:
        if not self.V.magnitude:
            raise NoteError("l'effort tranchant « V » est nul : il n'y a rien à calculer.")
        if self.niveau is not None and not 0 < si(self.niveau) < self.section.height:
            raise NoteError("« niveau » est hors de la section : il se mesure depuis son dessous.")
        return self

    @property
    def _has_normal_stress(self) -> bool:
        return bool(self.N or self.M)

    def programme(self, context: Context) -> list[Point]:
        points = programme.shared_points(has_limit=self.tau_limite is not None)
        for topic, title, key in programme.PRINCIPAL:
            if getattr(self, key) is not None:
                points.append(topic.checked(title))
            elif self._has_normal_stress:
                points.append(topic.open(f"Elle est calculée, sans être comparée à une limite : donnez « {key} »."))
        if si(self.N or 0) > 0:
            points.append(topics.BUCKLING.open("La pièce est comprimée, et l'étude ne porte que sur une section."))
        if self.console:
            points.append(topics.DEFLECTIONS.open("La flèche est calculée, sans être comparée à une limite."))
        return points

    def calculate(self, note: Note, context: Context) -> None:
        solid = SolidShear(self.section.region)
        with note.section("Données"):
            self.section.draw(context)
            section = self.section.state(context)
            if len(self.section.bandes) > 1:
                context.assume(self.section, "points", _STRIPS)
            if solid.tilt:
                note.text(
                    "Les axes ne sont pas principaux : la pièce étant libre de fléchir latéralement, inertie et "
                    "moments statiques sont pris autour de l'axe neutre, incliné."
                )
                section = section._replace(
                    I=context.found("I_n", solid.inertia, kinds.INERTIA, "Inertie autour de l'axe neutre", ON_OUTLINE)
                )
            V = context.datum("V", self, "V", "Effort tranchant")
        stresses = Stresses(note, context, solid, section, V)
        with note.section("Contraintes de cisaillement"):
            note.method("cisaillement-plein")
            spot = stresses.greatest_shear()
            if self.tau_limite is not None:
                limit = context.datum("tau_lim", self, "tau_limite", "Cisaillement admis")
                note.check(programme.GREATEST_SHEAR, spot.tau, limit)
        with note.section("Contraintes principales"):
            if self.niveau is not None:
                spot = stresses.at_level(context.datum("z_P", self, "niveau", "Cote du point étudié"))
            stresses = stresses.under(
                context.datum("N", self, "N", "Effort normal, positif en compression") if self.N else None,
                context.datum("M", self, "M", "Moment, positif s'il tend le bas") if self.M else None,
            )
            stresses.mohr(spot)
        self._extremes(note, context, stresses)
        with note.section("Déformation d'effort tranchant"):
            self._deformation(note, context, stresses)

    def _extremes(self, note: Note, context: Context, stresses: Stresses) -> None:
        for (_, title, key), side in zip(programme.PRINCIPAL, (-1, 1), strict=True):
            has_limit = getattr(self, key) is not None
            if has_limit or self._has_normal_stress:
                with note.section(title):
                    sigma = stresses.extreme(side)
                    if has_limit:
                        note.check(title, sigma, context.field("sigma_lim", self, key))

    def _deformation(self, note: Note, context: Context, stresses: Stresses) -> None:
        size, description = stresses.solid.shear_area, "Section réduite pour la déformation"
        Omega_1 = context.found("Omega_1", size, kinds.AREA, description, "Intégré sur le contour")
        note.text(
            r"Elle est définie par $\frac{1}{\Omega_1} = \frac{1}{I^2} \int \frac{S^2}{b}\,dz$, "
            "qui ne compte que la composante verticale du cisaillement."
        )
        if self.console:
            l, E, nu = (context.field(name, self.console, key) for name, key in _CANTILEVER.items())
            note.calc(theory.cantilever_deflection, stresses.V, l, E, nu, stresses.section.I, Omega_1)
