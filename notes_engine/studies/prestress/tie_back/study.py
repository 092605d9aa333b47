"""The study "bpel-entrainement": the tension behind an anchor set in the run of a slab."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from notes_engine.codes.bpel import anchorage as rules
from notes_engine.codes.bpel import sections
from notes_engine.codes.bpel.actions import RARE
from notes_engine.errors import NoteError, OutOfScope
from notes_engine.framework.context import Context
from notes_engine.framework.measures import AnyMoment, AnyStress, BarArea, Measure, TendonForce
from notes_engine.mechanics.layers import Elastic
from notes_engine.note.note import Note
from notes_engine.note.programme import Point, Topic
from notes_engine.parts.materials.prestress import Level, Strengths
from notes_engine.quantities import kinds
from notes_engine.quantities.kinds import Given
from notes_engine.quantities.numbers import significant
from notes_engine.quantities.registry import si, u
from notes_engine.studies.prestress.anchorage import programme
from notes_engine.studies.prestress.section import phases
from notes_engine.studies.prestress.section.cross_section import Situation
from notes_engine.studies.prestress.section.stresses import Stresses
from notes_engine.studies.prestress.section.study import NamedSection
from notes_engine.studies.prestress.study import PrestressStudy

TIE_BACK = Topic("entrainement", "l'effet d'entraînement derrière l'ancrage")
LENGTH = Topic("longueur-aciers", "la longueur des aciers d'entraînement")
DIFFUSION = Topic("diffusion", "la diffusion transversale de l'ancrage intermédiaire")
FORCE = Topic("force-ancrage", "la force retenue sous l'ancrage")
COMPRESSION = Topic("compression-ancrage", "la compression minimale du béton à l'ancrage")
_TITLE = "Aciers d'entraînement"
_GREATEST_COMPRESSION = 0.6


class TieBackStudy(PrestressStudy):
    """Effet d'entraînement derrière un ancrage intermédiaire (BPEL 83)"""

    flexion: NamedSection = Field(description="Étude qui donne la section nette et les matériaux")
    force: TendonForce = Field(description="Force de calcul sous l'ancrage")
    aire: Annotated[Given, Measure(kinds.AREA, "10 cm²", "10 m²")] = Field(description="Aire de béton entraînée")
    contrainte: AnyStress | None = Field(None, description="Compression minimale du béton à l'ancrage, sans ce câble")
    N: TendonForce | None = Field(None, description="Ou effort normal, sans ce câble")
    M: AnyMoment | None = Field(None, description="Moment concomitant au centre de gravité, positif s'il tend le bas")
    cote: Level | None = Field(None, description="Cote de l'ancrage, depuis l'intrados")
    armatures: BarArea = Field(description="Armatures longitudinales en place dans cette aire")

    @model_validator(mode="after")
    def _possible(self) -> Self:
        if {x is None for x in (self.N, self.M, self.cote)} != {self.contrainte is not None}:
            raise NoteError("donnez soit « contrainte », soit « N », « M » et « cote ».")
        if self.cote is not None and (self.flexion.hourdis or si(self.cote) > self.flexion.section.height):
            raise NoteError("il faut une « cote » dans une section coulée en une fois ; sinon, donnez « contrainte ».")
        if not si(self.armatures) < si(self.aire) <= self.flexion.whole.area:
            raise NoteError(
                "l'« aire » entraînée doit contenir les « armatures », et tenir dans la section de « flexion »."
            )
        return self

    def programme(self, context: Context) -> list[Point]:
        points = [
            TIE_BACK.checked(_TITLE),
            LENGTH.open("L'étude ne connaît ni la longueur de régularisation, ni celle des barres."),
            DIFFUSION.open("Il faut des aciers transversaux en amont et en aval de l'ancrage, et ceux du bossage."),
            programme.PLATES.open(programme.BY_THE_SYSTEM),
            programme.COUPLERS.not_applicable("Le câble est supposé s'arrêter à cet ancrage."),
        ]
        sigma_p0 = Strengths(context.background, self.flexion.materiaux).sigma_p0
        least = sigma_p0 * min(si(cable.owner.aire) for cable in self.flexion.cables)
        if si(self.force) < programme.LEAST_INITIAL_SHARE * least:
            points.append(
                FORCE.open(
                    "La « force » est inférieure aux trois quarts de celle, à l'origine, des câbles de la section."
                )
            )
        return points

    def _least_compression(self, context: Context) -> float:
        """In the section's own rare combinations: at the anchor, or else at the level of its cables."""
        study, section = self.flexion, self.flexion.silent(context)
        levels = [layer.level for layer in study.layers] if self.cote is None else [si(self.cote)]
        states = [
            Stresses.of(section, Situation(phase, RARE, level, side))
            for phase in (*study.phases, *phases.assumed(study))
            for level in study.service_levels
            for side in (1, -1)
        ]
        return float(min(state.at(z) for state in states for z in levels))

    def _compared(self, context: Context, given: float, sigma_s: float) -> Point:
        """The anchor may lie at another abscissa than the section, so a gap is a doubt and not a contradiction."""
        least = self._least_compression(context)
        where = "au niveau de ses câbles" if self.cote is None else "à cette cote"
        found = f"L'étude « {self.flexion.titre} » descend à {significant(least / 1e6, 3).text} MPa {where}"
        if given <= least:
            return COMPRESSION.included(f"{found} : la compression retenue n'est pas plus forte.")
        needed = context.background.sheet.calc(rules.tie_back, si(self.force), si(self.aire), least, sigma_s)
        if needed <= si(self.armatures):
            return COMPRESSION.included(f"{found} : les aciers en place y suffisent aussi.")
        keys = "« contrainte »" if self.cote is None else "« N » et « M »"
        return COMPRESSION.open(
            f"{found}, ce qui demanderait {significant(1e4 * needed, 3).text} cm² : "
            f"corrigez {keys}, ou justifiez l'écart si l'ancrage est dans une autre section."
        )

    def justify(self, note: Note, context: Context) -> None:
        strengths, field = Strengths(context, self.flexion.materiaux), context.field
        F, Omega = field("F", self, "force"), field("Omega", self, "aire")
        if self.contrainte is not None:
            sigma = field("sigma_b", self, "contrainte")
        else:
            net, source = self.flexion.silent(context).properties.net(), self.flexion.source
            net = Elastic(
                context.found("B_n", net.A, kinds.AREA, "Aire nette", source),
                context.found("z_G_n", net.z_G, kinds.LENGTH, "Cote du centre de gravité", source),
                context.found("I_n", net.I, kinds.INERTIA, "Inertie nette", source),
            )
            formula = sections.normal_stress.named("sigma_b", "Compression du béton à l'ancrage")
            sigma = note.calc(
                formula, field("z", self, "cote"), [field("N", self, "N")], [net.A], [field("M", self, "M")], [net]
            )
        if si(sigma) > _GREATEST_COMPRESSION * si(self.flexion.materiaux.f_c28):
            raise OutOfScope(
                "La compression minimale dépasse 0,6 f_c28, que le béton ne doit atteindre sous aucune combinaison : "
                "vérifiez « contrainte », ou « N » et « M »."
            )
        note.text(
            "La compression est celle de la combinaison la plus défavorable, choisie par l'auteur de la note, "
            "sans l'effet isostatique du câble ancré. Elle est supposée régner sur toute l'aire entraînée."
        )
        context.settle(self._compared(context, si(sigma), si(strengths.diffusion_limit)))
        needed = note.calc(rules.tie_back, F, Omega, sigma, strengths.diffusion_limit)
        note.check(_TITLE, needed, field("A_l_disp", self, "armatures", u.cm**2), clause=rules.DIFFUSION)
        note.text(
            "Ces aciers règnent, de chaque côté de l'ancrage, sur la moitié de la longueur de régularisation augmentée de leur scellement."
        )
