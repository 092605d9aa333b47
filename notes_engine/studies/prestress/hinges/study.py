"""The study "bpel-rotules": the factor on traffic at failure of one span, with plastic hinges over its supports."""

import math
from typing import NamedTuple, Self

import numpy as np
from pydantic import Field, model_validator

from notes_engine.codes.bpel import actions as rules
from notes_engine.codes.bpel.materials import ACTIONS
from notes_engine.errors import NoteError, OutOfScope
from notes_engine.framework import arithmetic
from notes_engine.framework.context import Context
from notes_engine.mechanics.geometry import Array
from notes_engine.note.note import Note
from notes_engine.note.programme import Point, Topic
from notes_engine.note.prose import literal
from notes_engine.parts.materials.prestress import Strengths
from notes_engine.quantities import kinds
from notes_engine.quantities.kinds import Moment
from notes_engine.quantities.numbers import significant
from notes_engine.quantities.registry import si
from notes_engine.studies.prestress.actions.study import ActionsStudy
from notes_engine.studies.prestress.cable.keys import MM
from notes_engine.studies.prestress.section.properties import Situation
from notes_engine.studies.prestress.section.study import NamedSection, SectionStudy
from notes_engine.studies.prestress.section.ultimate import Failure
from notes_engine.studies.prestress.study import PrestressStudy

DESIGN_FACTOR = 1.6
COLLAPSE = Topic("ruine", "la charge de ruine de la travée en flexion")
OTHER_SPANS = Topic("ruine-autres-travees", "la charge de ruine des autres travées")
CONVOY = Topic("ruine-convoi", "la charge de ruine sous le convoi")
PEAK = Topic("ruine-section", "la charge de ruine dans la section la plus sollicitée de la travée")
_NEAR_THE_PEAK = 0.15
"""As a share of the span."""


class Hinge(NamedTuple):
    k: float
    M_Q: Moment
    capacity: float


def _first(context: Context, hinges: list[Hinge]) -> float:
    formula = arithmetic.least.named("k_1", "Coefficient à la première rotule")
    return context.sheet.calc(formula, [hinge.k for hinge in hinges])


def _compared(support: SectionStudy, alone: float, with_spans: float, limit: float) -> str:
    def told(symbol: str, rotation: float) -> str:
        verdict = "respecte" if abs(rotation) <= limit else "dépasse"
        return f"${symbol}$ ({significant(1000 * abs(rotation), 3).text}\u00a0mrad) la {verdict}"

    first, second = told("\\Delta\\Omega", alone), told("\\Delta\\Omega_t", with_spans)
    return (
        f"Pour l'étude « {literal(support.titre)} », la limite vaut {significant(1000 * limit, 3).text}\u00a0mrad. "
        f"La rotation sans rotule en travée {first} ; la rotation avec les rotules en travée {second}."
    )


class HingeStudy(PrestressStudy):
    """Charge de ruine d'une travée et rotation des rotules (BPEL 83)"""

    travee: NamedSection = Field(description="Section la plus sollicitée de la travée")
    appuis: list[NamedSection] = Field(
        min_length=1, max_length=2, description="Sections sur ses appuis intermédiaires, dans l'ordre"
    )

    @property
    def actions(self) -> ActionsStudy:
        assert self.travee.actions
        return self.travee.actions

    @property
    def span(self) -> int:
        return int(np.searchsorted(self.actions.beam.supports, si(self.travee.x))) - 1

    @property
    def inner(self) -> list[int]:
        return [k for k in (self.span, self.span + 1) if 0 < k < len(self.actions.travees)]

    @model_validator(mode="after")
    def _possible(self) -> Self:
        for study in (self.travee, *self.appuis):
            if (
                not study.actions
                or study.actions is not self.travee.actions
                or not study.phases[-1].in_service
                or study.phases[-1].moments
            ):
                raise NoteError(
                    "ces sections doivent tirer leurs moments de la même étude d'actions et finir en exploitation."
                )
        places = self.actions.beam.supports[self.inner]
        if len(places) != len(self.appuis) or any(
            abs(si(s.x) - x) > MM for s, x in zip(self.appuis, places, strict=True)
        ):
            raise NoteError(
                "« appuis » attend une section sur chaque appui intermédiaire qui borde la travée, dans l'ordre."
            )
        if min(abs(self.actions.beam.supports - si(self.travee.x))) < MM:
            raise NoteError("la section « travee » est sur un appui.")
        return self

    def programme(self, context: Context) -> list[Point]:
        points = [COLLAPSE.checked("Charge de ruine", optional=["Rotation de la rotule"])]
        deck = self.actions
        done = {other.span for other in context.studies if isinstance(other, HingeStudy) and other.actions is deck}
        if deck.symetrique:
            done |= {len(deck.travees) - 1 - span for span in done}
        if left := [str(span + 1) for span in range(len(deck.travees)) if span not in done]:
            which = f"la travée {left[0]}" if len(left) == 1 else f"les travées {', '.join(left)}"
            points.append(OTHER_SPANS.open(f"Ajoutez une étude « bpel-rotules » pour {which}."))
        if any(row.nom == "Q_rp" for row in deck.trafic):
            points.append(CONVOY.open("Seules les charges de chaussée et de trottoir sont augmentées."))
        if not any(self._is_near_the_peak(study) for study in (self.travee, *self._other_sections(context))):
            points.append(PEAK.open(f"Ajoutez une section de cette travée vers {significant(self._peak, 3).text} m."))
        return points

    @property
    def _peak(self) -> float:
        """Where a hinge forms in the span: at its middle, or at 0.4 of it from an abutment."""
        start, end = self.actions.beam.supports[self.span : self.span + 2]
        share = 0.5 + 0.1 * (self.span in self.inner) - 0.1 * (self.span + 1 in self.inner)
        return float(start + share * (end - start))

    def _is_near_the_peak(self, study: SectionStudy) -> bool:
        return bool(abs(si(study.x) - self._peak) <= _NEAR_THE_PEAK * si(self.actions.travees[self.span]) + MM)

    def _other_sections(self, context: Context) -> list[SectionStudy]:
        """Those of the same span, any of which may give way before `travee`."""
        start, end = self.actions.beam.supports[self.span : self.span + 2]
        return [
            study
            for study in context.studies
            if isinstance(study, SectionStudy) and study is not self.travee and study.actions is self.actions
            if start + MM < si(study.x) < end - MM and study.phases[-1].in_service
            if any(moments[0] > 0 for name, moments in self.actions.traffic_at(si(study.x)).items() if name != "Q_rp")
        ]

    def _mechanism(
        self, context: Context, study: SectionStudy, span: Hinge, supports: list[Hinge]
    ) -> tuple[float, list[float]]:
        """K, and the share of each support's moment that the section receives."""
        ends, length = self.actions.beam.supports, si(self.actions.travees[self.span])
        description = "Part du moment sur appui reçue en travée"
        shares = [
            context.found(
                f"xi_{tag}", 1 - abs(si(study.x) - ends[k]) / length, kinds.RATIO, description, "Position de la section"
            )
            for k, tag in zip(self.inner, self._tags, strict=True)
        ]
        factors, moments = [hinge.k for hinge in supports], [hinge.M_Q for hinge in supports]
        return context.sheet.calc(rules.mechanism_factor, span.k, span.M_Q, shares, factors, moments), shares

    def _factor_at(self, context: Context, study: SectionStudy, supports: list[Hinge], is_ductile: bool) -> float:
        """If the span gave way at this other section."""
        span = self._hinge(context, study, 1, "t")
        if is_ductile:
            K, _ = self._mechanism(context, study, span, supports)
            if all(si(hinge.k) < si(K) for hinge in supports):
                return K
        return _first(context, [*supports, span])

    def _check_weaker_section(
        self, context: Context, supports: list[Hinge], is_ductile: bool, factor: float, retained: float
    ) -> None:
        plain = [Hinge(*map(si, hinge)) for hinge in supports]
        others = [(self._factor_at(context.background, s, plain, is_ductile), s) for s in self._other_sections(context)]
        least, study = min(others, key=lambda pair: pair[0], default=(math.inf, self.travee))
        if least < si(retained) * (1 - 1e-9):
            with context.sheet.section("Section plus faible de la même travée", key="autre section"):
                context.sheet.text(f"« {literal(study.titre)} » s'épuise sous un coefficient plus faible.")
                found = self._factor_at(context, study, supports, is_ductile)
                context.sheet.check(f"Charge de ruine : {study.titre}", factor, found, clause=ACTIONS)

    @property
    def _tags(self) -> list[str]:
        return ["a"] if len(self.appuis) == 1 else ["a1", "a2"]

    def _hinge(self, context: Context, study: SectionStudy, side: int, tag: str) -> Hinge:
        note = context.sheet
        section, phase = study.silent(context), study.phases[-1]
        failure = Failure(section, Situation(phase, rules.ULTIMATE, "m", side))
        permanent, traffic = section.loads(phase).worst(section.families(phase)[rules.ULTIMATE][:1], side)
        if not traffic:
            raise OutOfScope(f"Le trafic ne sollicite pas « {study.titre} » dans le sens de la rotule.")
        with note.section(study.titre):
            note.text(f"Les moments sont ceux de la phase « {literal(phase.nom)} ».")
            M_lim, M_perm, M_Q = (
                context.found(f"M_{name}_{tag}", size, kinds.MOMENT, text, study.source)
                for name, size, text in (
                    ("lim", failure.limit[0], "Moment résistant"),
                    (
                        "perm",
                        sum(k * M for k, M in permanent + failure.prestress),
                        "Moment permanent pondéré, précontrainte comprise",
                    ),
                    ("Q", sum(M for _, M in traffic), "Moment nominal de chaussée et de trottoir"),
                )
            )
            chi = context.found(f"chi_{tag}", failure.limit[1], kinds.PER_LENGTH, "Courbure à la rupture", study.source)
            h = context.found("h", failure.face.height, kinds.LENGTH, "Hauteur de la section", study.source)
            k = note.calc(rules.load_factor.indexed(tag, rules.load_factor.title), M_lim, M_perm, M_Q)
            return Hinge(k, M_Q, note.calc(rules.rotation_limit.indexed(tag, "Rotation limite, en radians"), chi, h))

    def _flexibility(self) -> Array:
        """Times EI, between the hinged supports; the others stay continuous."""
        spans = np.array([si(span) for span in self.actions.travees])
        whole = np.diag((spans[:-1] + spans[1:]) / 3) + np.diag(spans[1:-1] / 6, 1) + np.diag(spans[1:-1] / 6, -1)
        hinged = [k - 1 for k in self.inner]
        return np.linalg.inv(np.linalg.inv(whole)[np.ix_(hinged, hinged)]).astype(float)

    def justify(self, note: Note, context: Context) -> None:
        note.text(
            "Le coefficient 1,6 du trafic routier est augmenté jusqu'à épuiser une section, puis jusqu'à former un mécanisme. "
            "Le résultat ne vaut que pour la flexion, et ne dispense pas des vérifications de chaque section."
        )
        supports = [self._hinge(context, study, -1, tag) for study, tag in zip(self.appuis, self._tags, strict=True)]
        span = self._hinge(context, self.travee, 1, "t")
        with note.section("Redistribution"):
            first = _first(context, [*supports, span])
            K, shares = self._mechanism(context, self.travee, span, supports)
            if all(si(hinge.k) < si(K) for hinge in supports):
                is_reached = self._rotations(note, context, supports, span, K, shares, si(first) < DESIGN_FACTOR)
            else:
                is_reached = False
                note.text("La travée s'épuise avant un appui : aucune redistribution n'est retenue.")
            factor = note.given("gamma_Q", DESIGN_FACTOR, "Coefficient réglementaire du trafic", clause=ACTIONS)
            note.check("Charge de ruine", factor, K if is_reached else first, clause=ACTIONS)
        self._check_weaker_section(context, supports, is_reached, factor, K if is_reached else first)

    def _rotations(
        self,
        note: Note,
        context: Context,
        supports: list[Hinge],
        span: Hinge,
        K: float,
        shares: list[float],
        is_needed: bool,
    ) -> bool:
        strengths = Strengths(context, self.actions.materiaux)
        moments = [note.calc(rules.redistributed, hinge.k, K, hinge.M_Q) for hinge in supports]
        I = context.found("I", self.actions.section.region.inertia, kinds.INERTIA, "Inertie brute", self.actions.source)
        note.text(
            "Deux rotations d'un appui sont comparées à sa limite : $\\Delta\\Omega$, quand les appuis sont seuls "
            "plastifiés, et $\\Delta\\Omega_t$, quand la travée et sa voisine, supposée semblable, épuisent aussi "
            "leur capacité de rotation. La seconde décide si $K$ est retenu."
        )
        is_reached = True
        for study, hinge, share, row in zip(self.appuis, supports, shares, self._flexibility(), strict=True):
            lengths = [
                context.found(
                    f"f_{k}",
                    f,
                    kinds.LENGTH,
                    "Souplesse de la poutre, multipliée par sa rigidité",
                    "Équation des trois moments",
                )
                for k, f in enumerate(row, 1)
            ]
            rotation = note.calc(rules.hinge_rotation, lengths, moments, strengths.E_i(strengths.f_c()), I)
            if is_needed or abs(si(rotation)) <= si(hinge.capacity):  # A redistribution that is given up fails nothing.
                note.check(
                    f"Rotation de la rotule : {study.titre}", rotation, hinge.capacity, clause=ACTIONS, absolute=True
                )
            total = note.calc(rules.rotation_with_span_hinges, rotation, share, span.capacity)
            note.text(_compared(study, si(rotation), si(total), si(hinge.capacity)))
            is_reached &= abs(si(total)) <= si(hinge.capacity)
        if not is_reached:
            note.text("$K$ n'est donc qu'un majorant : le coefficient à la première rotule, $k_1$, est retenu.")
        return is_reached
