"""The data of an end block: its rib, its anchors, and the depth of the prism behind each."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from notes_engine.codes.bpel import anchorage as rules
from notes_engine.codes.bpel import shear
from notes_engine.derivation.ledger import Coefficient
from notes_engine.drawings import anchorage as drawings
from notes_engine.framework import arithmetic
from notes_engine.framework.context import Context
from notes_engine.note.blocks import Grid
from notes_engine.note.note import Note
from notes_engine.parts.materials.prestress import Strengths
from notes_engine.quantities import kinds
from notes_engine.quantities.kinds import Force, Length, Stress
from notes_engine.quantities.registry import si, u
from notes_engine.studies.prestress.anchorage.keys import AnchorageKeys, AnchorLevel
from notes_engine.studies.prestress.anchorage.loads import Stage

FORCE_CAP = "Force d'un câble"
FITTED = "Entre les bords et les ancrages voisins"
_ROUNDING = 1.005
"""A force typed to three digits may exceed the one that it stands for by this much."""
_GIVEN = Grid("", "Ancrages", ("Cote", "Pente des câbles", "Côté de la plaque", "Nombre", "Entraxe"))
_DERIVED = Grid("", "Ancrages", ("Hauteur du prisme", "Force à l'origine"))


@dataclass(frozen=True)
class Rib:
    e: Length
    b_n: Length
    sigma_s: Stress
    """What its steel may bear."""


@dataclass(frozen=True)
class Level:
    """The anchors of a rib that stand at one level."""

    rank: int
    places: list[float]
    """Across the rib."""
    a: Length
    d: Length
    F: Force


@dataclass(frozen=True)
class Anchors:
    F_0: Force
    """Of one cable."""
    levels: list[Level]


def symmetric_depths(places: list[float], width: float) -> list[float]:
    """Twice the distance to the nearest edge, or the distance to the nearest neighbour."""
    gaps = [2 * places[0], *(b - a for a, b in pairwise(places)), 2 * (width - places[-1])]
    return [min(gaps[k : k + 2]) for k in range(len(places))]


def state_rib(context: Context, keys: AnchorageKeys) -> Rib:
    e, count = context.field("e", keys, "epaisseur"), max(level.nombre for level in keys.ancrages)
    n_g = context.found("n_g", count, kinds.RATIO, "Conduits à un même niveau", "Lu sur les ancrages")
    phi = context.field("phi", keys.cable or keys, "gaine")
    formula = shear.net_width.named("b_n", "Épaisseur nette")
    b_n = context.sheet.calc(formula, e, Coefficient(0.5), n_g, phi)
    return Rib(e, b_n, Strengths(context, keys.materiaux).diffusion_limit)


def _draw(note: Note, keys: AnchorageKeys, depths: Sequence[float]) -> None:
    width, height = si(keys.epaisseur), keys.section.height
    plates = [
        drawings.Plate(y, si(level.cote), si(level.plaque), depth)
        for level, depth in zip(keys.levels, depths, strict=True)
        for y in level.places(width)
    ]
    note.drawing("Ancrages et prismes d'une nervure (cotes en mm)", lambda: drawings.prisms(width, height, plates))


def _state_level(context: Context, given: AnchorLevel, rank: int, width: float, depth: float, F_0: Force) -> Level:
    sheet, row = context.sheet, f"Niveau {rank}"
    with sheet.cell(_GIVEN, row, "Cote"):
        context.datum(f"z_{rank}", given, "cote", f"Cote du niveau {rank}")
    with sheet.cell(_GIVEN, row, "Pente des câbles"):
        context.datum(f"tan_alpha_{rank}", given, "pente", "Pente des câbles")
    with sheet.cell(_GIVEN, row, "Côté de la plaque"):
        a = context.field(f"a_{rank}", given, "plaque")
    with sheet.cell(_GIVEN, row, "Nombre"):
        n = context.field(f"n_{rank}", given, "nombre")
    if given.nombre > 1:
        with sheet.cell(_GIVEN, row, "Entraxe"):
            context.datum(f"s_{rank}", given, "entraxe", f"Entraxe des ancrages du niveau {rank}")
    with sheet.cell(_DERIVED, row, "Hauteur du prisme"):
        d = context.found(f"d_{rank}", depth, kinds.LENGTH, "Hauteur du prisme", FITTED)
    with sheet.cell(_DERIVED, row, "Force à l'origine"):
        F = sheet.calc(arithmetic.product.named(f"F_{rank}", f"Force du niveau {rank}"), n, F_0)
    return Level(rank, given.places(width), a, d, F)


def state_anchors(note: Note, context: Context, keys: AnchorageKeys) -> Anchors:
    depths = symmetric_depths([si(level.cote) for level in keys.levels], keys.section.height)
    _draw(note, keys, depths)
    A_p, sigma_p0 = (
        context.field("A_p", keys.cable or keys, "aire", u.mm**2),
        Strengths(context, keys.materiaux).sigma_p0,
    )
    F_0 = note.calc(arithmetic.product.named("F_0", "Force d'un câble à l'origine"), A_p, sigma_p0)
    levels = [
        _state_level(context, given, rank, si(keys.epaisseur), depth, F_0)
        for rank, (given, depth) in enumerate(zip(keys.levels, depths, strict=True), 1)
    ]
    return Anchors(F_0, levels)


def check_force(note: Note, context: Context, stages: Sequence[Stage], F_0: Force) -> None:
    """The prisms are justified under F_0, so no phase may exceed it."""
    stage = max(stages, key=lambda stage: stage.force)
    if stage.phase and stage.phase.force and stage.force > _ROUNDING * si(F_0):
        F = context.datum("F_phase", stage.phase, "force", f"Force d'un câble, phase « {stage.name} »")
        note.check(FORCE_CAP, F, F_0, clause=rules.DIFFUSION)
