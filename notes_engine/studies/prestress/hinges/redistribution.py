"""The chapter "Redistribution": the factor on traffic at the first hinge, then at the mechanism if the hinges can turn."""

import math
from typing import NamedTuple

import numpy as np

from notes_engine.codes.bpel import actions as rules
from notes_engine.codes.bpel.materials import ACTIONS
from notes_engine.framework import arithmetic
from notes_engine.framework.context import Context
from notes_engine.mechanics.geometry import Array
from notes_engine.note.note import Note
from notes_engine.note.prose import literal
from notes_engine.parts.materials.prestress import Strengths
from notes_engine.parts.section_properties import SectionProperties
from notes_engine.quantities import kinds
from notes_engine.quantities.numbers import significant
from notes_engine.quantities.registry import si
from notes_engine.studies.prestress.hinges.hinge import Hinge, state_hinge
from notes_engine.studies.prestress.hinges.keys import HingeKeys
from notes_engine.studies.prestress.section.study import SectionStudy

REDISTRIBUTION, WEAKER_SECTION = "Redistribution", "Section plus faible"
DESIGN_FACTOR = 1.6


class Mechanism(NamedTuple):
    span: Hinge
    supports: list[Hinge]
    K: float
    shares: list[float]
    """Of each support's moment, that the span receives."""

    @property
    def begins_at_supports(self) -> bool:
        return all(si(hinge.k) < si(self.K) for hinge in self.supports)


class Collapse(NamedTuple):
    """The factor that the rules ask for, and the one that the span reaches."""

    required: float
    reached: float
    is_ductile: bool


def _first_hinge(context: Context, hinges: list[Hinge]) -> float:
    formula = arithmetic.least.named("k_1", "Coefficient à la première rotule")
    return context.sheet.calc(formula, [hinge.k for hinge in hinges])


def _mechanism(keys: HingeKeys, context: Context, study: SectionStudy, span: Hinge, supports: list[Hinge]) -> Mechanism:
    ends, length = keys.actions.beam.supports, si(keys.actions.travees[keys.span])
    description, source = "Part du moment sur appui reçue en travée", "Position de la section"
    shares = [
        context.found(f"xi_{tag}", 1 - abs(si(study.x) - ends[k]) / length, kinds.RATIO, description, source)
        for k, tag in zip(keys.inner, keys.tags, strict=True)
    ]
    factors, moments = [hinge.k for hinge in supports], [hinge.M_Q for hinge in supports]
    K = context.sheet.calc(rules.mechanism_factor, span.k, span.M_Q, shares, factors, moments)
    return Mechanism(span, supports, K, shares)


def check_collapse(note: Note, context: Context, keys: HingeKeys, span: Hinge, supports: list[Hinge]) -> Collapse:
    with note.section(REDISTRIBUTION):
        first = _first_hinge(context, [*supports, span])
        mechanism, is_ductile = _mechanism(keys, context, keys.travee, span, supports), False
        if mechanism.begins_at_supports:
            is_ductile = _check_rotations(note, context, keys, mechanism, is_needed=si(first) < DESIGN_FACTOR)
        else:
            note.text("La travée s'épuise avant un appui : aucune redistribution n'est retenue.")
        required = note.given("gamma_Q", DESIGN_FACTOR, "Coefficient réglementaire du trafic", clause=ACTIONS)
        collapse = Collapse(required, mechanism.K if is_ductile else first, is_ductile)
        note.check("Charge de ruine", required, collapse.reached, clause=ACTIONS)
    return collapse


def _flexibility(keys: HingeKeys) -> Array:
    """Times EI, between the hinged supports; the others stay continuous."""
    spans = np.array([si(span) for span in keys.actions.travees])
    whole = np.diag((spans[:-1] + spans[1:]) / 3) + np.diag(spans[1:-1] / 6, 1) + np.diag(spans[1:-1] / 6, -1)
    hinged = [k - 1 for k in keys.inner]
    return np.linalg.inv(np.linalg.inv(whole)[np.ix_(hinged, hinged)]).astype(float)


def _check_rotations(note: Note, context: Context, keys: HingeKeys, mechanism: Mechanism, *, is_needed: bool) -> bool:
    """Says whether the supports can turn as far as the mechanism asks. A redistribution that is given up fails nothing."""
    deck, strengths = keys.actions, Strengths(context, keys.actions.materiaux)
    moments = [note.calc(rules.redistributed, hinge.k, mechanism.K, hinge.M_Q) for hinge in mechanism.supports]
    I = SectionProperties(context, deck.section).inertia(deck.section.region.inertia)
    note.text(
        "Deux rotations d'un appui sont comparées à sa limite : $\\Delta\\Omega$, quand les appuis sont seuls "
        "plastifiés, et $\\Delta\\Omega_t$, quand la travée et sa voisine, supposée semblable, épuisent aussi "
        "leur capacité de rotation. La première est vérifiée ; la seconde décide seulement si $K$ est retenu."
    )
    without = rules.hinge_rotation.named("Delta_Omega", "Rotation sans rotule en travée")
    with_spans = rules.rotation_with_span_hinges.named("Delta_Omega_t", "Rotation avec les rotules en travée")
    description, source = "Souplesse de la poutre, multipliée par $EI$", "Équation des trois moments"
    is_ductile = True
    for study, hinge, share, row in zip(
        keys.appuis, mechanism.supports, mechanism.shares, _flexibility(keys), strict=True
    ):
        lengths = [context.found(f"f_{k}", f, kinds.LENGTH, description, source) for k, f in enumerate(row, 1)]
        rotation = note.calc(without, lengths, moments, strengths.E_i(strengths.f_c()), I)
        if is_needed or abs(si(rotation)) <= si(hinge.capacity):
            title = f"Rotation de la rotule : {study.titre}"
            note.check(title, rotation, hinge.capacity, clause=ACTIONS, absolute=True)
        total = note.calc(with_spans, rotation, share, mechanism.span.capacity)
        note.text(_compared(study, si(rotation), si(total), si(hinge.capacity)))
        is_ductile &= abs(si(total)) <= si(hinge.capacity)
    if not is_ductile:
        note.text("$K$ n'est donc qu'un majorant : le coefficient à la première rotule, $k_1$, est retenu.")
    return is_ductile


def _compared(support: SectionStudy, alone: float, with_spans: float, limit: float) -> str:
    def against_limit(symbol: str, rotation: float) -> str:
        verdict = "respecte" if abs(rotation) <= limit else "dépasse"
        return f"${symbol}$ ({significant(1000 * abs(rotation), 3).text}\u00a0mrad) la {verdict}"

    first, second = against_limit("\\Delta\\Omega", alone), against_limit("\\Delta\\Omega_t", with_spans)
    return (
        f"Pour l'étude « {literal(support.titre)} », la limite vaut {significant(1000 * limit, 3).text}\u00a0mrad. "
        f"La rotation sans rotule en travée {first} ; la rotation avec les rotules en travée {second}."
    )


def _factor_at(
    keys: HingeKeys, context: Context, study: SectionStudy, supports: list[Hinge], is_ductile: bool
) -> float:
    """If the span gave way at this other section."""
    span = state_hinge(context, study, 1, "t")
    if is_ductile and (mechanism := _mechanism(keys, context, study, span, supports)).begins_at_supports:
        return mechanism.K
    return _first_hinge(context, [*supports, span])


def check_weaker_section(
    note: Note, context: Context, keys: HingeKeys, supports: list[Hinge], collapse: Collapse
) -> None:
    plain, silent = [Hinge(*map(si, support)) for support in supports], context.background
    others = [
        (_factor_at(keys, silent, study, plain, collapse.is_ductile), study) for study in keys.other_sections(context)
    ]
    least, study = min(others, key=lambda pair: pair[0], default=(math.inf, keys.travee))
    if least < si(collapse.reached) * (1 - 1e-9):
        with note.section(f"{WEAKER_SECTION} de la même travée", key="autre section"):
            note.text(f"« {literal(study.titre)} » s'épuise sous un coefficient plus faible.")
            reached = _factor_at(keys, context, study, supports, collapse.is_ductile)
            note.check(f"Charge de ruine : {study.titre}", collapse.required, reached, clause=ACTIONS)
