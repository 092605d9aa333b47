"""The study "bpel-nombre-cables": how many cables each class asks for, the families acting on one another."""

import math
from typing import Annotated, Self

from pydantic import Field, model_validator

from notes_engine.codes.bpel import sections as rules
from notes_engine.codes.bpel.actions import FREQUENT, LASTING, RARE
from notes_engine.errors import NoteError, OutOfScope
from notes_engine.framework import arithmetic
from notes_engine.framework.context import Context
from notes_engine.framework.fields import Label
from notes_engine.framework.measures import Count
from notes_engine.framework.model import Model
from notes_engine.mechanics.layers import Elastic
from notes_engine.note.note import Note
from notes_engine.note.programme import Point, Topic
from notes_engine.note.prose import literal
from notes_engine.note.tables import Column
from notes_engine.parts.materials.prestress import Level, Offset
from notes_engine.quantities import kinds
from notes_engine.quantities.kinds import Stress
from notes_engine.quantities.registry import si, u
from notes_engine.studies.prestress.section import phases
from notes_engine.studies.prestress.section.properties import Situation, Stresses
from notes_engine.studies.prestress.section.study import NamedSection
from notes_engine.studies.prestress.study import PrestressStudy

_LIMITS = {"I": {RARE: 0}, "II": {RARE: 1, FREQUENT: 0}, "III": {LASTING: 0}}
"""The tension allowed on the side of the cables, in f_t28."""
ESTIMATE = Topic("nombre-cables", "le nombre de câbles nécessaire")
SECONDARY = Topic("hyperstatique-cables", "l'effet hyperstatique des câbles ajoutés ou retirés")
LOSSES = Topic("pertes-cables", "le nombre de câbles toutes pertes faites")
FAMILY = Topic("famille-cables", "les câbles en place de chaque famille")


class Family(Model):
    nom: Label = Field(description="Nom de la famille")
    etude: NamedSection = Field(description="Section que cette famille précontraint")
    cote: Level = Field(description="Cote des câbles ajoutés ou retirés")
    hyperstatique: list[Offset] = Field(
        [], description="Moment hyperstatique ou de fluage par unité de force, dans la section de chaque famille"
    )
    minimum: Count = Field(1, description="Nombre de câbles en dessous duquel on ne descend pas")

    @property
    def side(self) -> int:
        return 1 if si(self.cote) < self.etude.whole.z_G else -1

    def has_secondary_moment(self, context: Context) -> bool:
        return any(self.etude.silent(context).secondary(self.etude.phases[-1], "m"))

    def has_losses_to_come(self, context: Context) -> bool:
        study, section = self.etude, self.etude.silent(context)
        service = [phase for phase in (*study.phases, *phases.assumed_long_term(study)) if phase.in_service]
        last = study.phases[-1]
        alike = [phase for phase in service if section.stressed(phase) == section.stressed(last)]
        return min(map(section.force, alike)) < 0.99 * section.force(last)

    def on_its_side(self, context: Context) -> list[int]:
        """The stressed layers on the same side of the centroid."""
        study = self.etude
        ranks = study.silent(context).stressed(study.phases[-1])
        return [k for k in ranks if self.side * (study.whole.z_G - study.layers[k].level) > 0]


class CountStudy(PrestressStudy):
    """Nombre de câbles nécessaire dans chaque classe (BPEL 83)"""

    familles: list[Family] = Field(min_length=1, max_length=6, description="Familles de câbles")
    pas: Annotated[int, Field(ge=1, le=8)] = Field(
        1, description="Les câbles s'ajoutent par ce nombre : 2 pour deux âmes"
    )

    @model_validator(mode="after")
    def _possible(self) -> Self:
        for family in self.familles:
            if len(family.hyperstatique) not in (0, len(self.familles)):
                raise NoteError(f"famille « {family.nom} » : « hyperstatique » attend une valeur par famille.")
            if not family.etude.phases[-1].in_service or not 0 < si(family.cote) < family.etude.section.height:
                raise NoteError(
                    f"famille « {family.nom} » : il faut une dernière phase en exploitation, et une « cote » dans le béton."
                )
        return self

    def programme(self, context: Context) -> list[Point]:
        points = [ESTIMATE.included("C'est une estimation, qui ne vaut pas vérification.")]
        if names := [f"« {f.nom} »" for f in self.familles if not f.hyperstatique and f.has_secondary_moment(context)]:
            cure = f"donnez « hyperstatique » pour {', '.join(names)}"
            points.append(SECONDARY.open(f"La section a un moment hyperstatique : {cure}."))
        if names := [f"« {f.nom} »" for f in self.familles if f.has_losses_to_come(context)]:
            points.append(LOSSES.open(f"Pour {', '.join(names)}, terminez les phases de la section par le long terme."))
        if names := [f"« {f.nom} »" for f in self.familles if not f.on_its_side(context)]:
            reason = "la section n'a aucun câble du même côté du centre de gravité : vérifiez la « cote »"
            points.append(FAMILY.open(f"Pour {', '.join(names)}, {reason}."))
        return points

    def _layers(self, context: Context, family: Family) -> list[int]:
        """The stressed layers that make up a family. Two families of one section each take their side of it."""
        study = family.etude
        ranks = study.silent(context).stressed(study.phases[-1])
        sharing = [other.side for other in self.familles if other.etude is study]
        own = family.on_its_side(context)
        if len(sharing) == 1:
            return ranks
        if sharing.count(family.side) > 1 or not own:
            raise OutOfScope(
                f"Les familles de « {study.titre} » ne peuvent être distinguées : il en faut au plus une de chaque "
                "côté du centre de gravité, où la section a déjà des câbles."
            )
        return own

    def _count(self, context: Context, family: Family) -> int:
        return sum(family.etude.layers[k].count for k in self._layers(context, family))

    def _force(self, context: Context, family: Family, level: str) -> float:
        """Of one cable: the mean of those in place."""
        section, phase = family.etude.silent(context), family.etude.phases[-1]
        total = sum(section.cables[k].A * section.tension(phase, k, level) for k in self._layers(context, family))
        return float(total) / self._count(context, family)

    def _state_assumptions(self, context: Context) -> None:
        for family in self.familles:
            who, placed = f"Les câbles de la famille « {family.nom} »", family.etude.layers
            if not family.hyperstatique:
                context.assume(family, "hyperstatique", f"{who} sont supposés sans effet hyperstatique.")
            if len({si(placed[k].cable.owner.aire) for k in self._layers(context, family)}) > 1:
                context.assume(family, "etude", f"{who} ont la force moyenne des câbles en place, qui sont inégaux.")
            if self._layers(context, family) != family.on_its_side(context):
                context.assume(family, "etude", f"{who} sont tous ceux de la section, quelle que soit leur cote.")
            if family.etude.hourdis:
                context.assume(family, "etude", f"{who} qui sont ajoutés ou retirés agissent sur la section complète.")

    def justify(self, note: Note, context: Context) -> None:
        self._state_assumptions(context)
        counts = [self._count(context, family) for family in self.familles]
        note.text(
            "Chaque famille doit rendre à la fibre voisine de ses câbles la contrainte que la classe exige à la dernière phase. "
            "C'est une estimation : la fibre opposée, la compression et les aciers sont à vérifier avec le nombre retenu."
        )
        floors = ", ".join(
            f"{literal(family.nom)} : {count} en place, {family.minimum} au moins"
            for family, count in zip(self.familles, counts, strict=True)
        )
        note.text(f"Les câbles s'ajoutent ou se retirent par {self.pas} ({floors}).")
        rows = []
        for level in "2m":
            sheet = context if level == "2" else context.background
            with sheet.sheet.section("Effet d'un câble sous P2", key="effet"):
                effects = [self._effects(sheet, rank, level) for rank in range(len(self.familles))]
            for name in _LIMITS:
                margins = [self._margin(context, family, name, level) for family in self.familles]
                changes = self._solve(counts, margins, [[si(c) for c in row] for row in effects])
                with sheet.sheet.section(f"Classe {name} sous P2", key=f"classe {name}"):
                    needs = [self._tell(sheet, k, margins[k], effects[k], changes) for k in range(len(margins))]
                rows += [
                    (name, f"P{level}", f.nom, margins[k] / 1e6, needs[k], counts[k] + changes[k])
                    for k, f in enumerate(self.familles)
                ]
        with note.section("Nombre de câbles"):
            cells = list(zip(*rows, strict=True))
            columns = [Column(text, cells[k]) for k, text in enumerate(("Classe", "Précontrainte", "Famille"))]
            columns += [
                Column("Marge", cells[3], "sigma", unit=u.MPa),
                Column("À ajouter", cells[4], "Delta_n", unit=u.dimensionless),
            ]
            note.table("Câbles nécessaires", [*columns, Column("Retenu", cells[5], "n", unit=u.dimensionless)])

    def _effects(self, context: Context, rank: int, level: str) -> list[Stress]:
        """Of one cable of each family, on the critical fibre of this family's section."""
        family, found, calc = self.familles[rank], context.found, context.sheet.calc
        section, source, k = family.etude.silent(context), family.etude.source, rank + 1
        net = section.net()
        net = Elastic(
            found(f"B_{k}", net.A, kinds.AREA, f"Aire nette ({family.nom})", source),
            found(f"z_G{k}", net.z_G, kinds.LENGTH, "Cote du centre de gravité", source),
            found(f"I_{k}", net.I, kinds.INERTIA, "Inertie nette", source),
        )
        z = found(
            f"z_{k}",
            section.levels["inf" if family.side > 0 else "sup"],
            kinds.LENGTH,
            "Cote de la fibre étudiée",
            source,
        )
        e = calc(
            arithmetic.remainder.named(f"e_{k}", "Excentricité des câbles"),
            context.field(f"z_p{k}", family, "cote"),
            [net.z_G],
        )
        effects = []
        for j, other in enumerate(self.familles, 1):
            force = self._force(context, other, level)
            P = found(f"P_{j}", force, kinds.FORCE, f"Force d'un câble ({other.nom})", other.etude.source)
            areas, arms = [], []
            if other is family:
                areas, arms = [net.A], [e]
            elif other.etude is family.etude:
                offset = arithmetic.remainder.named(f"e_{k}{j}", f"Excentricité des câbles ({other.nom})")
                areas, arms = [net.A], [calc(offset, context.field(f"z_p{j}", other, "cote"), [net.z_G])]
            if other.hyperstatique:
                key = other.key(f"hyperstatique[{k}]")
                arms.append(
                    context.sheet.given(
                        f"alpha_{k}{j}",
                        other.hyperstatique[rank],
                        "Moment hyperstatique par unité de force",
                        key=key,
                        unit=u.m,
                    )
                )
            formula = rules.cable_effect.named(f"c_{k}{j}", f"Compression apportée par un câble ({other.nom})")
            effects.append(
                calc(formula, P, areas, arms, z, net)
                if arms
                else found(f"c_{k}{j}", 0, kinds.STRESS, formula.title, "Sans effet hyperstatique")
            )
        return effects

    @staticmethod
    def _margin(context: Context, family: Family, name: str, level: str) -> float:
        section = family.etude.silent(context)
        f_t, fibre = section.strengths.f_t(section.strengths.f_c()), "inf" if family.side > 0 else "sup"
        return float(
            min(
                Stresses(section, Situation(family.etude.phases[-1], kind, level, family.side)).fibre(fibre) + k * f_t
                for kind, k in _LIMITS[name].items()
            )
        )

    def _solve(self, counts: list[int], margins: list[float], effects: list[list[float]]) -> list[int]:
        changes = [0] * len(margins)
        passes = 100 if all(row[k] > 0 for k, row in enumerate(effects)) else 0
        for _ in range(passes):
            before = list(changes)
            for k, (family, row) in enumerate(zip(self.familles, effects, strict=True)):
                need = (
                    -(margins[k] + sum(c * n for j, (c, n) in enumerate(zip(row, changes, strict=True)) if j != k))
                    / row[k]
                )
                changes[k] = self.pas * math.ceil(max(need, family.minimum - counts[k]) / self.pas)
            if changes == before:
                return changes
            if max(changes) > 1000:
                break
        raise OutOfScope(
            "Aucun nombre de câbles ne satisfait toutes les sections : les effets hyperstatiques l'emportent."
        )

    def _tell(self, context: Context, rank: int, margin: float, effects: list[Stress], changes: list[int]) -> float:
        family, others = self.familles[rank], [k for k in range(len(changes)) if k != rank]
        sigma = context.found(
            f"sigma_{rank + 1}",
            margin,
            kinds.STRESS,
            f"Marge sur la contrainte admise ({family.nom})",
            family.etude.source,
        )
        counts = [
            context.found(
                f"n_{k + 1}", changes[k], kinds.RATIO, f"Câbles ajoutés ({self.familles[k].nom})", "Après arrondi"
            )
            for k in others
        ]
        formula = rules.cables_to_add.named(f"Delta_n_{rank + 1}", f"Câbles à ajouter ({family.nom})")
        return float(si(context.sheet.calc(formula, sigma, [effects[k] for k in others], counts, effects[rank])))
