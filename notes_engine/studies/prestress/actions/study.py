"""The study "bpel-actions": the moments of a continuous prestressed deck, action by action, and their envelopes."""

from typing import Annotated

from notes_engine.drawings import charts
from notes_engine.framework import forces
from notes_engine.framework.combining import tabulate_rules
from notes_engine.framework.context import Context
from notes_engine.framework.fields import reference
from notes_engine.note.note import Note
from notes_engine.note.programme import Point
from notes_engine.note.tables import Column
from notes_engine.parts.materials.prestress import Strengths
from notes_engine.quantities.registry import u
from notes_engine.studies.prestress.actions import programme
from notes_engine.studies.prestress.actions.keys import Deck
from notes_engine.studies.prestress.actions.uplift import check_uplift
from notes_engine.studies.prestress.effects import LEVELS

_Moments = dict[str, list[float]]


class ActionsStudy(Deck):
    """Moments d'un tablier continu précontraint (BPEL 83)"""

    def programme(self, context: Context) -> list[Point]:
        return programme.programme(self, context)

    def justify(self, note: Note, context: Context) -> None:
        with note.section("Actions"):
            self._state_actions(note, context)
        rows = [self.moments(context, x) for x in self.abscissae]
        with note.section("Moments"):
            self._tabulate_moments(note, rows)
        with note.section("Enveloppes"):
            self._envelopes(note, context, rows)
        if self.is_continuous:
            with note.section("Soulèvement des appuis", key="soulevement"):
                check_uplift(note, context, self)

    def _state_actions(self, note: Note, context: Context) -> None:
        note.text(f"Le pont est de classe {self.classe_pont} au sens du fascicule 61, titre II.")
        context.data("l", self, "travees", "Portée de la travée")
        self.line_loads(context)
        if len(self.superstructures) == 1:
            sentence = "La valeur unique des superstructures sert à la fois de maximum et de minimum."
            context.assume(self, "superstructures", sentence)
        strengths = Strengths(context, self.materiaux)
        if self.is_continuous:
            self.restraint(context, "gradient", strengths.f_c())
        else:
            for key in ("gradient", "gradient_execution"):
                context.unused(self, key, "Le gradient ne crée aucun moment dans une travée indépendante.")
        forces.tabulate(note, self.trafic, self.key("trafic"), "Moments du trafic, en valeur nominale")

    def _tabulate_moments(self, note: Note, rows: list[_Moments]) -> None:
        note.text(
            "La poutre continue est élastique, d'inertie constante, et construite d'emblée sur ses appuis définitifs."
        )
        if self.is_continuous:
            note.text(
                "Le moment thermique du tableau est celui que les appuis créent en gênant la courbure thermique : "
                "il est proportionnel au moment qui annule cette courbure, sans lui être égal."
            )
        names = {
            "g": ["M_g"],
            "superstructures": ["M_sup_1", "M_sup_2"],
            "gradient": ["M_theta"],
            "precontrainte": [f"M_h{k}" for k in LEVELS],
        }
        columns = [
            Column("", [row[key][k] / 1e6 for row in rows], names[key][k], unit=u.MN * u.m)
            for key in names
            for k in range(len(rows[0].get(key, [])))
        ]
        note.table("Moments permanents, thermique et hyperstatiques à long terme", [self._column_of_x(), *columns])

    def _column_of_x(self) -> Column:
        return Column("", self.abscissae, "x", unit=u.m)

    def _envelopes(self, note: Note, context: Context, rows: list[_Moments]) -> None:
        xs, loads = self.abscissae, [self.loads(context.background, row) for row in rows]
        families = loads[0].families(self.classe_pont)
        tabulate_rules(note, families, loads[0].variants.__contains__)
        tags = dict(zip(families, ("r", "f", "qp", "u"), strict=True))
        envelopes = {
            (name, end): [sum(k * M for terms in at.worst(family, side) for k, M in terms) / 1e6 for at in loads]
            for name, family in families.items()
            for side, end in ((1, "max"), (-1, "min"))
        }
        columns = [
            Column("", values, f"M_{tags[name]}_{end}", unit=u.MN * u.m) for (name, end), values in envelopes.items()
        ]
        note.table(
            "Moments extrêmes hors précontrainte (r : rare ; f : fréquent ; qp : quasi permanent ; u : ultime)",
            [self._column_of_x(), *columns],
            key="enveloppes",
        )
        curves = [charts.Curve(name[0].upper() + name[1:], values) for (name, _), values in envelopes.items()]
        supports = [x for x in self.beam.supports if xs[0] <= x <= xs[-1]]
        note.drawing(
            "Enveloppes des moments, hors précontrainte",
            lambda: charts.along(xs, curves, "Moment (MN·m)", supports),
        )


NamedActions = Annotated[ActionsStudy, reference("etudes", ActionsStudy, "une étude « bpel-actions » placée plus haut")]
