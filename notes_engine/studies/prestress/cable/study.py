"""The study "bpel-cable": the tension along a post-tensioned cable, at any date."""

import math
from collections.abc import Mapping
from functools import cached_property
from itertools import pairwise
from typing import Annotated, Any

import numpy as np

from notes_engine.drawings import charts
from notes_engine.framework.context import Context
from notes_engine.framework.fields import reference
from notes_engine.mechanics.tendon import Piece
from notes_engine.note.note import Note
from notes_engine.note.programme import Point, Topic
from notes_engine.note.tables import Column
from notes_engine.parts.section_properties import ON_OUTLINE
from notes_engine.quantities import kinds
from notes_engine.quantities.kinds import Amount
from notes_engine.quantities.registry import si, u
from notes_engine.studies.prestress.cable.keys import MM, CableKeys
from notes_engine.studies.prestress.cable.losses import AT_POINT, Losses

LOSSES = Topic("pertes", "les pertes de précontrainte")
CONCRETE_STRESSES = Topic("contraintes-au-cable", "les contraintes du béton au droit du câble")
ANCHORAGES = Topic("ancrages", "les zones d'ancrage")
DUCT_COVER = Topic("enrobage-conduits", "l'enrobage des conduits")
_LEAST_RADIUS = 1 / 3
"""Of that of the outline, whose strips may merge several webs and so hide part of its perimeter."""


def duct_cover(cover: float, duct: float) -> list[Point]:
    """None or one."""
    if cover >= duct - MM:
        return []
    return [DUCT_COVER.open("Il reste moins d'un diamètre de béton entre un conduit et l'intrados ou l'extrados.")]


class CableStudy(CableKeys):
    """Tension d'un câble de post-tension (BPEL 83)"""

    def losses(self, context: Context) -> Losses:
        return context.once((CableStudy, self.key()), lambda: Losses(self, context))

    def tension(
        self, context: Context, x: float, age: Amount | None = None, stresses: Mapping[str, float] | None = None
    ) -> float:
        """The probable one, for another study; at the end of the losses if there is no age.

        `stresses` of the concrete replace those of the points.
        """
        if age is not None and age < self.age:
            return 0.0
        losses = self.losses(context.background)
        values = context.background.once((Losses, self.key(), x), lambda: losses.at(x))
        if stresses:
            values = losses.completed({**values, **stresses})
        return float(values["sigma_pm"] if age is None else losses.dated(values, si(age)))

    def programme(self, context: Context) -> list[Point]:
        losses = LOSSES.included(
            "Frottement, recul d'ancrage, raccourcissement du béton, retrait, fluage et relaxation."
        )
        if doubts := self._understated_losses():
            losses = LOSSES.open(" ".join(doubts))
        return [
            losses,
            *duct_cover(self._cover, si(self.gaine)),
            CONCRETE_STRESSES.open(
                "Les pertes dépendent des « points » donnés, que seule une étude « bpel-section » de ce câble recoupe."
            ),
            ANCHORAGES.open("Ajoutez une étude « bpel-about » de ce câble."),
        ]

    def _understated_losses(self) -> list[str]:
        """The floors are well under the usual values of any system or climate."""
        slopes = [self.path.piece(x).slope(x) for x in np.linspace(*self.path.ends, 41)]
        is_low = {
            "le frottement en courbe (« f »)": self.f < 0.04 and np.ptp(slopes) > 1e-3,
            "le frottement en ligne (« phi »)": si(self.phi) < 5e-4,
            "le recul d'ancrage (« recul »)": si(self.recul) < MM / 2 and not self.materiaux.peek("barres"),
            "le retrait (« retrait »)": self.retrait < 1e-4,
        }
        doubts = []
        if low := [loss for loss in is_low if is_low[loss]]:
            doubts.append(f"Une valeur nulle ou anormalement faible est donnée pour {', '.join(low)}.")
        if si(self.rayon_moyen) < _LEAST_RADIUS * self._outline_radius:
            doubts.append("« rayon_moyen » est très inférieur à celui du contour, ce qui minore le retrait.")
        return doubts

    def _account(self, context: Context) -> None:
        if not self.materiaux.relaxation:
            steel = {"TBR": "à très basse relaxation (TBR)", "RN": "à relaxation normale (RN)"}
            sentence = f"D'après « rho_1000 », les aciers sont {steel[self.materiaux.relaxation_class]}."
            context.assume(self.materiaux, "relaxation", sentence)
        if not any(si(point.charges) for point in self.stations):
            context.unused(self, "age_charges", "Aucun point ne donne de « charges ».")
        elif self.age_charges is None:
            sentence = (
                "Les « charges » des points agissent à partir de 28 jours, et jamais le jour de la mise en tension."
            )
            context.assume(self, "age_charges", sentence)
        if any(isinstance(other, CableKeys) and other.peek("points_de") is self for other in context.studies):
            return
        start, end = si(self.trace[0].x[0]), si(self.trace[-1].x[1])
        for before, after in pairwise(self.points):
            if si(after.x) <= start + MM:
                context.unused(before, "x", "Ce point précède le tracé donné.")
            if si(before.x) >= end - MM:
                context.unused(after, "x", "Ce point est au-delà du tracé donné.")

    def justify(self, note: Note, context: Context) -> None:
        self._account(context)
        with note.section("Données"):
            self._draw_path(note)
            told = self.losses(context)
            context.found(
                "c_min",
                self._cover,
                kinds.LENGTH,
                "Béton minimal au-dessus ou au-dessous d'un conduit",
                "Lu sur le tracé",
            )
            description = "Aire du contour rapportée à son périmètre, pour comparaison"
            context.found("r_contour", self._outline_radius, kinds.LENGTH, description, ON_OUTLINE)
        with note.section("Recul d'ancrage et retrait"):
            note.method("bpel-cable")
            told.shared  # noqa: B018
        xs = [si(point.x) for point in self.stations if self.covers(si(point.x))] or list(self.path.ends)
        x = xs[len(xs) // 2] if self.detail is None else si(self.detail)
        with note.section("Calcul détaillé d'un point", key="detail"):
            context.found("x", x, kinds.LENGTH, "Abscisse du point", "Point choisi")
            values = told.at(x)
            for rank in range(len(self.dates)):
                told.dated(
                    values,
                    note.given("t", self.dates[rank], "Âge du béton", key=self.key(f"dates[{rank + 1}]"), unit=u.day),
                )
        if self.symetrique and self.ancrages_actifs != "deux":
            xs += [sum(self.path.ends) - x for x in reversed(xs[:-1])]
        with note.section("Tension le long du câble", key="tension"):
            self._tabulate(note, self.losses(context.background), xs)

    def _draw_path(self, note: Note) -> None:
        pieces = [segment.piece for segment in self.trace]
        columns = [
            Column("", [getattr(p, name) for p in pieces], name, key=self.key("trace"), unit=u.m)
            for name in Piece._fields[:4]
        ]
        radii = Column(
            "", [1 / p.curvature if p.curvature else None for p in pieces], "R", key=self.key("trace"), unit=u.m
        )
        note.table("Tracé du câble" + ", répété en miroir" * self.symetrique, [*columns, radii])
        xs = list(np.linspace(*self.path.ends, 121))
        curves = [charts.Curve("Câble", [self.level(x) for x in xs])]
        if self.nappes:
            self._tabulate_layers(note)
            levels = zip(*map(self.layer_levels, xs), strict=True)
            curves += [charts.Curve("Nappes", list(layer)) for layer in levels]
        curves += [charts.Curve("Intrados et extrados", [z] * len(xs), True) for z in (0, self.section.height)]
        note.drawing("Tracé du câble", lambda: charts.along(xs, curves, "Cote (m)"))

    @cached_property
    def _outline_radius(self) -> float:
        region = self.section.region
        return region.area / sum(math.dist(*edge) for edge in region.edges)

    @cached_property
    def _cover(self) -> float:
        levels = [z for piece in self.path.pieces for z in piece.extent]
        if self.nappes:
            levels += [z for x in self.path.grid[0][::10] for z in self.layer_levels(x)]
        return float(min(min(levels), self.section.height - max(levels)) - si(self.gaine) / 2)

    def _tabulate_layers(self, note: Note) -> None:
        xs = sorted({si(x) for layer in self.nappes for x in layer.x}) or list(self.path.ends)
        offsets = [
            Column(
                f"{layer.nombre} câble{'s' if layer.nombre > 1 else ''}",
                [layer.offset(x) for x in xs],
                f"e_{rank}",
                key=layer.key(),
                unit=u.m,
            )
            for rank, layer in enumerate(self.nappes, 1)
        ]
        note.table("Écart de chaque nappe au câble moyen", [Column("", xs, "x", unit=u.m), *offsets])

    def _tabulate(self, note: Note, losses: Losses, xs: list[float]) -> None:
        rows = [losses.at(x) for x in xs]

        def stresses(*names: str) -> list[Column]:
            return [
                Column("", xs, "x", unit=u.m),
                *(Column("", [row[name] / 1e6 for row in rows], name, unit=u.MPa) for name in names),
            ]

        def force(name: str, of: str) -> Column:
            return Column("", [row[of] * self.nombre * si(self.aire) / 1e6 for row in rows], name, unit=u.MN)

        levels = Column("", [self.level(x) for x in xs], "z_p", unit=u.m)
        note.table("Cote du câble et contraintes du béton", [*stresses(*AT_POINT), levels])
        if self.nappes:
            by_layer = enumerate(zip(*map(self.layer_levels, xs), strict=True), 1)
            note.table(
                "Cote des nappes", [*stresses(), *(Column("", list(z), f"z_nappe_{k}", unit=u.m) for k, z in by_layer)]
            )
        note.table(
            "Pertes instantanées",
            [*stresses("sigma_f", "sigma_g", "Delta_sigma_e", "sigma_pi"), force("P_i", "sigma_pi")],
        )
        final = stresses("Delta_sigma_fl", "Delta_sigma_rho", "Delta_sigma_d", "sigma_pm", "sigma_p1", "sigma_p2")
        dated = [
            Column(
                f"À {date.m_as(u.day):g} j".replace(".", ","),
                [losses.dated(row, si(date)) / 1e6 for row in rows],
                "sigma_pj",
                unit=u.MPa,
            )
            for date in self.dates
        ]
        note.table("Pertes différées", [*final, force("P_m", "sigma_pm"), *dated])
        names = {"sigma_f": "Après frottement", "sigma_g": "Après recul", "sigma_pi": "Initiale", "sigma_pm": "Finale"}

        def draw() -> Any:
            fine = list(np.linspace(*self.path.ends, 121))
            values = [losses.at(x) for x in fine]
            return charts.along(
                fine,
                [charts.Curve(text, [v[name] / 1e6 for v in values]) for name, text in names.items()],
                "Tension (MPa)",
            )

        note.drawing("Tension le long du câble", draw)


NamedCable = Annotated[CableStudy, reference("etudes", CableStudy, "une étude « bpel-cable » placée plus haut")]
