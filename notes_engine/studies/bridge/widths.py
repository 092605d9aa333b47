"""The effective width of the slab along the girder."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from notes_engine.codes.en1994 import global_analysis as clauses
from notes_engine.derivation.ledger import Coefficient
from notes_engine.derivation.symbols import symbol
from notes_engine.framework import arithmetic
from notes_engine.framework.context import Context
from notes_engine.framework.sweep import Sheet
from notes_engine.note.blocks import Grid
from notes_engine.parts.composite.section import CompositeSection
from notes_engine.quantities.display import quantity_text
from notes_engine.quantities.kinds import Length
from notes_engine.quantities.registry import si, u
from notes_engine.studies.bridge.keys import BridgeKeys
from notes_engine.studies.bridge.names import support_names

_SIDES = "côté du débord", "autre côté"
_SPAN, _WIDTH = "Portée équivalente", "Largeur participante"
_SIDE, _FACTOR = "Largeur en travée de rive", "Coefficient réducteur"
_ABUTMENTS = Grid("Sur les culées", "Culée", (_SIDE, _FACTOR))


@dataclass(frozen=True)
class Zone:
    """The middle half of a span, or the quarter of it that touches a support."""

    span: int
    support: int | None = None


def zone_at(bridge: BridgeKeys, x: float) -> Zone:
    supports = bridge.supports
    span = int(np.searchsorted(supports, x)) - 1
    share = (x - supports[span]) / bridge.spans[span]
    if share < 0.25:
        return Zone(span, span)
    return Zone(span, span + 1) if share > 0.75 else Zone(span)


def span_factor(span: int, count: int) -> float:
    """The equivalent span over the real one, which depends on how many of its ends are continuous."""
    if count == 1:
        return 1
    return 0.85 if span in (0, count - 1) else 0.7


@dataclass(frozen=True)
class Deck:
    """The data that all the sections share."""

    spans: list[Length]
    overhang: Length
    b_0: Length
    given_b_0: Length | None


def state_deck(context: Context, bridge: BridgeKeys) -> Deck:
    spans = context.data("L", bridge, "travees", "Portée de la travée")
    overhang = context.datum("b_d", bridge, "debord", "Débord de la dalle, depuis l'axe de la poutre")
    b_0 = context.datum("b_0", bridge, "ecartement_connecteurs", "Entraxe des connecteurs extrêmes")
    return Deck(spans, overhang, b_0, b_0 if "ecartement_connecteurs" in bridge.model_fields_set else None)


@dataclass(frozen=True)
class Widths:
    """By the whole width of a slab, and the rank of a span or of a support."""

    in_spans: Mapping[tuple[float, int], Length]
    on_supports: Mapping[tuple[float, int], Length]

    def at(self, section: CompositeSection, zone: Zone) -> Length:
        """Near a support, the lesser of its width and the span's, instead of the standard's gradual change."""
        slab = si(section.dalle.largeur)
        in_span = self.in_spans[slab, zone.span]
        if zone.support is None:
            return in_span
        on_support = self.on_supports[slab, zone.support]
        return on_support if si(on_support) < si(in_span) * (1 - 1e-9) else in_span


@dataclass(frozen=True)
class _Slab:
    """One width of slab, with what it has on each side of the connectors."""

    sheet: Sheet
    deck: Deck
    sides: list[Length]
    qualifier: str
    """Follows the name of a row, on a bridge with several widths."""

    def span_length(self, grid: Grid, span: int) -> Length:
        calculation = clauses.equivalent_span.indexed(f"T{span + 1}", f"{_SPAN} de la travée {span + 1}")
        factor = Coefficient(span_factor(span, len(self.deck.spans)))
        with self.sheet.cell(grid, f"Travée {span + 1}{self.qualifier}", _SPAN):
            return self.sheet.calc(calculation, factor, [self.deck.spans[span]])

    def in_span(self, grid: Grid, span: int, L_e: Length) -> Length:
        calculation = clauses.effective_width.indexed(f"T{span + 1}", f"{_WIDTH} de la travée {span + 1}")
        with self.sheet.cell(grid, f"Travée {span + 1}{self.qualifier}", _WIDTH):
            return self.sheet.calc(calculation, self.deck.b_0, self.sides, L_e)

    def on_pier(self, grid: Grid, support: int, name: str) -> Length:
        sheet, row = self.sheet, f"Pile {name}{self.qualifier}"
        with sheet.cell(grid, row, _SPAN):
            calculation = clauses.equivalent_span.indexed(f"A{support}", f"{_SPAN} sur la pile {name}")
            L_e = sheet.calc(calculation, Coefficient(0.25), self.deck.spans[support - 1 : support + 1])
        with sheet.cell(grid, row, _WIDTH):
            width = clauses.effective_width.indexed(f"A{support}", f"{_WIDTH} sur la pile {name}")
            return sheet.calc(width, self.deck.b_0, self.sides, L_e)

    def on_abutment(self, support: int, name: str, L_e: Length) -> Length:
        sheet, widths, factors = self.sheet, list[Length](), list[float]()
        for rank, (side, b) in enumerate(zip(_SIDES, self.sides, strict=True), 1):
            row = f"{name}, {side}{self.qualifier}"
            with sheet.cell(_ABUTMENTS, row, _SIDE):
                widths.append(sheet.calc(clauses.side_width.named(f"b_e{rank}_{name}", f"{_SIDE}, {side}"), b, L_e))
            with sheet.cell(_ABUTMENTS, row, _FACTOR):
                factor = clauses.end_factor.named(f"beta_{rank}_{name}", f"{_FACTOR} sur {name}, {side}")
                factors.append(sheet.calc(factor, widths[-1], L_e))
        calculation = clauses.end_width.indexed(f"A{support}", f"{_WIDTH} sur la culée {name}{self.qualifier}")
        return sheet.calc(calculation, self.deck.b_0, factors, widths)


def _slabs(context: Context, deck: Deck, sections: Sequence[CompositeSection]) -> dict[float, _Slab]:
    firsts: dict[float, CompositeSection] = {}
    for section in sections:
        firsts.setdefault(si(section.dalle.largeur), section)
    slabs, calc = {}, context.sheet.calc
    for width, section in firsts.items():
        b = context.datum("b", section.dalle, "largeur", "Largeur de dalle portée par la poutre")
        inner = calc(arithmetic.remainder.named("b_i", "Largeur de dalle de l'autre côté"), b, [deck.overhang])
        sides = [
            calc(clauses.available_width.indexed(str(rank), f"Largeur au-delà des connecteurs, {side}"), own, deck.b_0)
            for rank, side, own in zip((1, 2), _SIDES, (deck.overhang, inner), strict=True)
        ]
        qualifier = f", dalle de {quantity_text(width * u.m)}" if len(firsts) > 1 else ""
        slabs[width] = _Slab(context.sheet, deck, sides, qualifier)
    return slabs


def _grid(supports: Sequence[str], slabs: Sequence[_Slab]) -> Grid:
    """From left to right."""
    places = [place for rank, name in enumerate(supports[1:], 1) for place in (f"Travée {rank}", f"Pile {name}")]
    rows = tuple(place + slab.qualifier for place in places for slab in slabs)
    return Grid("En travée et sur les piles" if len(supports) > 2 else "En travée", "Zone", (_SPAN, _WIDTH), rows)


def _symbols(supports: Sequence[str]) -> dict[str, str]:
    """Ids keep A0, A1… for the supports."""
    return {f"{stem}_A{k}": symbol(f"{stem}_{name}") for k, name in enumerate(supports) for stem in ("L_e", "b_eff")}


def _widths(
    context: Context, bridge: BridgeKeys, deck: Deck, sections: Sequence[CompositeSection], zones: Sequence[Zone]
) -> Widths:
    """For each section, in the zone that goes with it."""
    slabs, names = _slabs(context, deck, sections), support_names(bridge)
    grid, L_e = _grid(names, list(slabs.values())), dict[int, Length]()
    in_spans: dict[tuple[float, int], Length] = {}
    on_supports: dict[tuple[float, int], Length] = {}
    with context.sheet.symbols(_symbols(names)):
        for section, zone in zip(sections, zones, strict=True):
            width, span, support = si(section.dalle.largeur), zone.span, zone.support
            slab = slabs[width]
            if span not in L_e:
                L_e[span] = slab.span_length(grid, span)
            if (width, span) not in in_spans:
                in_spans[width, span] = slab.in_span(grid, span, L_e[span])
            if support is None or (width, support) in on_supports:
                continue
            if support in (0, len(deck.spans)):
                on_supports[width, support] = slab.on_abutment(support, names[support], L_e[span])
            else:
                on_supports[width, support] = slab.on_pier(grid, support, names[support])
    return Widths(in_spans, on_supports)


def state_widths(
    context: Context, bridge: BridgeKeys, deck: Deck, sections: Sequence[CompositeSection], zones: Sequence[Zone]
) -> Widths:
    with context.sheet.section("Largeurs participantes"):
        context.sheet.method("pont-largeurs")
        return _widths(context, bridge, deck, sections, zones)
