"""The effective width of the slab along the girder."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from notes_engine.codes.en1994 import global_analysis as clauses
from notes_engine.derivation.ledger import Coefficient
from notes_engine.framework import arithmetic
from notes_engine.framework.context import Context, StatedOnce
from notes_engine.parts.composite.section import CompositeSection
from notes_engine.quantities.kinds import Length
from notes_engine.quantities.registry import si
from notes_engine.studies.bridge.keys import BridgeKeys

HEADING = "Largeurs participantes"


@dataclass(frozen=True)
class Zone:
    """The middle half of a span, or the quarter of it that touches a support."""

    span: int
    support: int | None = None


class Widths(StatedOnce):
    def __init__(self, context: Context, bridge: BridgeKeys) -> None:
        super().__init__()
        self.context, self.bridge, self.calc = context, bridge, context.sheet.calc
        self.spans = context.data("L", bridge, "travees", "Portée de la travée")
        self.reach = context.datum("b_d", bridge, "debord", "Débord de la dalle, depuis l'axe de la poutre")
        self.b_0 = context.datum("b_0", bridge, "ecartement_connecteurs", "Entraxe des connecteurs extrêmes")
        self.given_b_0 = self.b_0 if "ecartement_connecteurs" in bridge.model_fields_set else None
        self._supports = np.cumsum([0, *bridge.spans])

    def zone(self, x: float) -> Zone:
        span = int(np.searchsorted(self._supports, x)) - 1
        share = (x - self._supports[span]) / self.bridge.spans[span]
        return Zone(span, span if share < 0.25 else span + 1 if share > 0.75 else None)

    def _sides(self, section: CompositeSection) -> list[Length]:
        def tell() -> list[Length]:
            width = self.context.datum("b", section.dalle, "largeur", "Largeur de dalle portée par la poutre")
            inner = self.calc(
                arithmetic.remainder.named("b_i", "Largeur de dalle de l'autre côté"), width, [self.reach]
            )
            return [
                self.calc(clauses.available_width.indexed(str(k)), reach, self.b_0)
                for k, reach in ((1, self.reach), (2, inner))
            ]

        return self.once(si(section.dalle.largeur), tell)

    def _span_length(self, span: int) -> Length:
        ends = (span == 0) + (span == len(self.spans) - 1)
        calculation = clauses.equivalent_span.indexed(f"T{span + 1}", f"Portée équivalente de la travée {span + 1}")
        return self.once(
            ("span", span), lambda: self.calc(calculation, Coefficient((0.7, 0.85, 1)[ends]), [self.spans[span]])
        )

    def _own(self, section: CompositeSection, zone: Zone) -> Length:
        sides, support = self._sides(section), zone.support
        if support is None:
            title = f"Largeur participante de la travée {zone.span + 1}"
            return self.calc(
                clauses.effective_width.indexed(f"T{zone.span + 1}", title),
                self.b_0,
                sides,
                self._span_length(zone.span),
            )
        title = f"Largeur participante sur l'appui {support}"
        if support in (0, len(self.spans)):
            return self.calc(
                clauses.end_width.indexed(f"A{support}", title), self.b_0, sides, self._span_length(zone.span)
            )
        calculation = clauses.equivalent_span.indexed(f"A{support}", f"Portée équivalente sur l'appui {support}")
        L_e = self.calc(calculation, Coefficient(0.25), self.spans[support - 1 : support + 1])
        return self.calc(clauses.effective_width.indexed(f"A{support}", title), self.b_0, sides, L_e)

    def at(self, section: CompositeSection, zone: Zone) -> Length:
        """Near a support, the lesser of its width and the span's, instead of the standard's gradual change."""
        keys = {
            z: (si(section.dalle.largeur), z.support, z.span if z.support is None else None)
            for z in (Zone(zone.span), zone)
        }
        widths = [self.once(keys[z], partial(self._own, section, z)) for z in (Zone(zone.span), zone)]
        return widths[1] if si(widths[1]) < si(widths[0]) * (1 - 1e-9) else widths[0]
