"""The minimum ratio and the spacings of one section's links."""

from notes_engine.codes.en1992 import detailing as clauses
from notes_engine.framework.cases import Checker
from notes_engine.studies.concrete.shear.truss import Truss

MINIMUM, SPACING, LEGS = "Pourcentage minimal de cadres", "Espacement des cadres", "Espacement des brins"
SLAB_DEPTH = "Épaisseur d'une dalle à cadres"


def check_detailing(checker: Checker, truss: Truss) -> None:
    web, keys, calc = truss.web, truss.web.keys, truss.web.sheet.calc
    links = keys.cadres
    if links or keys.element == "poutre":
        strengths = web.concrete.f_ck, web.bars.f_sk
        checker.check(
            MINIMUM, clauses.DETAILING, lambda: calc(clauses.minimum_ratio, *strengths), lambda: _ratio(truss)
        )
    if not links:
        return
    clause = clauses.SLAB_DETAILING if keys.is_slab else clauses.DETAILING
    longest = clauses.longest_spacing.under(clause), clauses.inclined_longest_spacing.under(clause)
    checker.check(SPACING, clause, lambda: truss.s, lambda: truss.by_angle(*longest, truss.sizes.d))
    if links.espacement_transversal is not None:
        widest = clauses.widest_slab_spacing if keys.is_slab else clauses.widest_spacing
        checker.check(
            LEGS, clause, lambda: web.datum("s_t", links, "espacement_transversal"), lambda: calc(widest, truss.sizes.d)
        )
    if keys.is_slab and keys.section:
        checker.check(
            SLAB_DEPTH,
            clause,
            lambda: web.sheet.given("h_min", clauses.THINNEST_SLAB, "Épaisseur minimale", clause=clause),
            lambda: web.h,
        )


def _ratio(truss: Truss) -> float:
    if not truss.web.keys.cadres:
        return truss.web.sheet.given("rho_w", 0, clauses.link_ratio.title, source="La poutre n'a pas de cadres")
    # Here the greater width is the safe one.
    return truss.by_angle(clauses.link_ratio, clauses.inclined_link_ratio, truss.a_sw, truss.sizes.given_width)
