"""The first regularisation behind the anchors of a rib: symmetric prisms in both planes."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from notes_engine.codes.bpel import anchorage as rules
from notes_engine.derivation.ledger import Coefficient
from notes_engine.framework import arithmetic
from notes_engine.framework.context import Context
from notes_engine.note.blocks import Grid
from notes_engine.note.note import Note
from notes_engine.parts.materials.prestress import Strengths
from notes_engine.quantities import kinds
from notes_engine.quantities.kinds import Area, Force, Stress
from notes_engine.quantities.registry import si, u
from notes_engine.studies.prestress.anchorage import loads
from notes_engine.studies.prestress.anchorage.data import FITTED, Anchors, Level, Rib, symmetric_depths
from notes_engine.studies.prestress.anchorage.keys import AnchorageKeys, AnchorSteel

_STRESSES = "Compression moyenne, contrainte et résultante d'éclatement"
_VERTICAL = Grid("", "Prisme", (f"{_STRESSES}, aciers",))
_HORIZONTAL = Grid("", "Prisme", ("Largeur", _STRESSES))
PRIMED = {
    "sigma_te": r"\sigma'_{\mathrm{te}}",
    "sigma_xm": r"\sigma'_{\mathrm{xm}}",
    "R": "R'",
    "A_s": r"A'_{\mathrm{s}}",
    "A_e": r"A'_{\mathrm{e}}",
    "A_ej": r"A'_{\mathrm{ej}}",
}
"""The symbols of the horizontal plane, whose values have the names of those of the vertical one."""


class Prism(NamedTuple):
    sigma_te: Stress
    sigma_xm: Stress
    R: Force


@dataclass(frozen=True)
class LocalSteel:
    surface: Area
    bursting: Area
    depth: float
    """Over which the bursting steel is spread."""


def _check_concrete(note: Note, context: Context, keys: AnchorageKeys, plane: str, prisms: Sequence[Prism]) -> None:
    """With the weakest concrete of any phase."""
    strengths, stages = Strengths(context, keys.materiaux), loads.stages(keys, context)
    f_c = strengths.f_c(min(stages, key=lambda stage: stage.f_c).concrete)
    weakest = min(stages, key=lambda stage: stage.f_t).concrete
    f_t = strengths.f_t(strengths.f_c(weakest), weakest)
    bursting = strengths.anchorage_share(1.25, f_t, "sigma_te_lim", "Contrainte d'éclatement admise")
    formula = rules.two_thirds.named("sigma_xm_lim", "Compression admise dans un prisme")
    crushing = strengths.anchorage_limit(formula, f_c)
    sigma_te, sigma_xm = max((p.sigma_te for p in prisms), key=si), max((p.sigma_xm for p in prisms), key=si)
    note.check(f"Éclatement, plan {plane}", sigma_te, bursting, clause=rules.DIFFUSION)
    note.check(f"Compression des prismes, plan {plane}", sigma_xm, crushing, clause=rules.DIFFUSION)


def _check_steel(note: Note, context: Context, plane: str, needed: LocalSteel, placed: AnchorSteel | None) -> None:
    if placed is None:
        return
    surface = context.field("A_s_disp", placed, "surface", u.cm**2)
    bursting = context.field("A_e_disp", placed, "eclatement", u.cm**2)
    note.check(f"Aciers de surface, plan {plane}", needed.surface, surface, clause=rules.DIFFUSION)
    note.check(f"Aciers d'éclatement, plan {plane}", needed.bursting, bursting, clause=rules.DIFFUSION)


def in_vertical_plane(note: Note, context: Context, keys: AnchorageKeys, rib: Rib, anchors: Anchors) -> LocalSteel:
    prisms, areas, levels = list[Prism](), list[Area](), anchors.levels
    for level in levels:
        k = level.rank
        with note.cell(_VERTICAL, f"Niveau {k}", _VERTICAL.columns[0]):
            formula = rules.prism.indexed(str(k), f"Prisme du niveau {k}")
            prisms.append(prism := Prism(*note.calc(formula, level.F, level.a, level.d, rib.e)))
            share = Coefficient(1 if k in (1, len(levels)) else 1.5)
            steel = rules.prism_steel.named(f"A_e{k}", f"Aciers d'éclatement du niveau {k}")
            areas.append(note.calc(steel, [prism.R], share, rib.sigma_s))
    _check_concrete(note, context, keys, "vertical", prisms)
    A_s, A_e = note.calc(rules.local_steel, max((level.F for level in levels), key=si), areas, rib.sigma_s)
    needed = LocalSteel(A_s, A_e, max(si(level.d) for level in levels))
    _check_steel(note, context, "vertical", needed, keys.aciers_verticaux)
    return needed


def _horizontal_prism(context: Context, F_0: Force, level: Level, width: float, *, is_inner: bool) -> Prism:
    sheet, k = context.sheet, level.rank
    tag, row, which = str(k), f"Niveau {k}", f"du niveau {k}"
    if is_inner:
        tag, row, which = f"{k}i", f"Intérieur {k}", f"intérieur du niveau {k}"
    with sheet.cell(_HORIZONTAL, row, "Largeur"):
        d = context.found(f"d_prime_{tag}", width, kinds.LENGTH, f"Largeur du prisme {which}", FITTED)
    with sheet.cell(_HORIZONTAL, row, _STRESSES):
        return Prism(*sheet.calc(rules.prism.indexed(tag, f"Prisme {which}"), F_0, level.a, d, level.d))


def _file_areas(note: Note, rib: Rib, outer: dict[int, Prism], inner: dict[int, Prism]) -> list[Area]:
    """Of the outer file of anchors, and of an inner one if it may need more. Prisms go by the rank of their level."""
    areas = [note.calc(rules.prism_steel, [prism.R for prism in outer.values()], Coefficient(1), rib.sigma_s)]
    if governing := {k: prism.R for k, prism in inner.items() if si(prism.R) > 1.5 * si(outer[k].R)}:
        others = [prism.R for k, prism in outer.items() if k not in governing]
        areas.append(note.calc(rules.inner_file_steel, others, list(governing.values()), rib.sigma_s))
    return areas


def _file_force(note: Note, anchors: Anchors) -> Force:
    description = "Force d'une file verticale d'ancrages"
    if len(anchors.levels) == 1:
        return note.alias("F_file", anchors.F_0, description)
    return note.calc(arithmetic.total.named("F_file", description), [anchors.F_0 for _ in anchors.levels])


def in_horizontal_plane(note: Note, context: Context, keys: AnchorageKeys, rib: Rib, anchors: Anchors) -> LocalSteel:
    """The narrowest prism of a level is the most compressed, but a wider one may burst more."""
    note.text("Chaque largeur de prisme de chaque niveau est étudiée ; les aciers reprennent un ancrage par niveau.")
    outer, inner, depth = dict[int, Prism](), dict[int, Prism](), 0.0
    for level in anchors.levels:
        widths = symmetric_depths(level.places, si(rib.e))
        depth = max(depth, *widths)
        outer[level.rank] = _horizontal_prism(context, anchors.F_0, level, min(widths), is_inner=False)
        if max(widths) > min(widths) + 1e-9:
            inner[level.rank] = _horizontal_prism(context, anchors.F_0, level, max(widths), is_inner=True)
    _check_concrete(note, context, keys, "horizontal", [*outer.values(), *inner.values()])
    areas = _file_areas(note, rib, outer, inner)
    F_file = _file_force(note, anchors)
    A_s, A_e = note.calc(rules.local_steel, F_file, areas, rib.sigma_s)
    needed = LocalSteel(A_s, A_e, depth)
    _check_steel(note, context, "horizontal", needed, keys.aciers_horizontaux)
    return needed
