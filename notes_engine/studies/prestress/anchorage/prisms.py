"""The first regularisation behind the anchors of a rib: symmetric prisms in both planes."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from notes_engine.codes.bpel import anchorage as rules
from notes_engine.derivation.ledger import Coefficient
from notes_engine.drawings import anchorage as drawings
from notes_engine.framework import arithmetic
from notes_engine.framework.context import Context
from notes_engine.note.note import Note
from notes_engine.parts.materials.prestress import Strengths
from notes_engine.quantities import kinds
from notes_engine.quantities.kinds import Area, Force, Length, Stress
from notes_engine.quantities.registry import si, u
from notes_engine.studies.prestress.anchorage.keys import AnchorageKeys, AnchorSteel
from notes_engine.studies.prestress.anchorage.loads import Stage

_FIT = "Plus grand prisme entre les bords et les ancrages voisins"
_ROUNDING = 1.005
"""A force typed to three digits may exceed the one that it stands for by this much."""
FORCE_CAP = "Force d'un câble"
Prism = tuple[Stress, Stress, Force]


class LocalSteel(NamedTuple):
    surface: Area
    bursting: Area
    depth: float


def symmetric_depths(places: list[float], width: float) -> list[float]:
    """Twice the distance to the nearest edge, or the distance to the nearest neighbour."""
    gaps = [2 * places[0], *(b - a for a, b in pairwise(places)), 2 * (width - places[-1])]
    return [min(gaps[k : k + 2]) for k in range(len(places))]


@dataclass
class Prisms:
    keys: AnchorageKeys
    note: Note
    context: Context
    e: Length
    sigma_s: Stress
    stages: Sequence[Stage]

    def tell(self) -> tuple[LocalSteel, LocalSteel]:
        keys, note, context = self.keys, self.note, self.context
        levels, strengths, width = keys.levels, Strengths(context, keys.materiaux), si(self.e)
        depths = symmetric_depths([si(level.cote) for level in levels], keys.section.height)
        plates = [
            (y, si(level.cote), si(level.plaque), d)
            for level, d in zip(levels, depths, strict=True)
            for y in level.places(width)
        ]
        with note.section("Prismes symétriques"):
            note.drawing(
                "Ancrages et prismes d'une nervure (cotes en mm)",
                lambda: drawings.prisms(width, keys.section.height, plates),
            )
            F_0 = note.calc(
                arithmetic.product.named("F_0", "Force d'un câble à l'origine"),
                context.field("A_p", keys.cable or keys, "aire", u.mm**2),
                strengths.sigma_p0,
            )
            self._cap(F_0)
            forces, sides, heights = [], [], []
            for k, (level, d) in enumerate(zip(levels, depths, strict=True), 1):
                context.datum(f"z_{k}", level, "cote", f"Cote du niveau {k}")
                context.datum(f"tan_alpha_{k}", level, "pente", "Pente des câbles")
                sides.append(context.field(f"a_{k}", level, "plaque"))
                heights.append(context.found(f"d_{k}", d, kinds.LENGTH, "Hauteur du prisme", _FIT))
                forces.append(
                    note.calc(
                        arithmetic.product.named(f"F_{k}", f"Force du niveau {k}"),
                        context.field(f"n_{k}", level, "nombre"),
                        F_0,
                    )
                )
        with note.section("Plan vertical"):
            prisms = [
                note.calc(
                    rules.prism.indexed(str(k + 1), f"Prisme du niveau {k + 1}"),
                    forces[k],
                    sides[k],
                    heights[k],
                    self.e,
                )
                for k in range(len(levels))
            ]
            areas = [
                note.calc(
                    rules.prism_steel.named(f"A_e{k}", f"Aciers d'éclatement du niveau {k}"),
                    [R],
                    Coefficient(1 if k in (1, len(levels)) else 1.5),
                    self.sigma_s,
                )
                for k, (_, _, R) in enumerate(prisms, 1)
            ]
            vertical = self._conclude(
                "vertical", prisms, max(forces, key=si), areas, max(depths), keys.aciers_verticaux
            )
        with note.section("Plan horizontal"):
            return vertical, self._horizontal(F_0, sides, heights)

    def _cap(self, F_0: Force) -> None:
        """The prisms are justified under F_0, so no phase may exceed it."""
        stage = max(self.stages, key=lambda stage: stage.force)
        if stage.phase and stage.phase.force and stage.force > _ROUNDING * si(F_0):
            F = self.context.datum("F_phase", stage.phase, "force", f"Force d'un câble, phase « {stage.name} »")
            self.note.check(FORCE_CAP, F, F_0, clause=rules.DIFFUSION)

    def _prism(self, tag: str, what: str, size: float, F_0: Force, a: Length, height: Length) -> Prism:
        d = self.context.found(f"d_prime_{tag}", size, kinds.LENGTH, f"Largeur du prisme {what}", _FIT)
        return self.note.calc(rules.prism.indexed(tag, f"Prisme {what}"), F_0, a, d, height)

    def _horizontal(self, F_0: Force, sides: list[Length], heights: list[Length]) -> LocalSteel:
        """The narrowest prism of a level is the most compressed, but a wider one may burst more."""
        note, width = self.note, si(self.e)
        note.text(
            "Chaque largeur de prisme de chaque niveau est étudiée ; les aciers reprennent un ancrage par niveau."
        )
        widths = [symmetric_depths(level.places(width), width) for level in self.keys.levels]
        prisms, outer, inner = list[Prism](), list[Force](), dict[int, Force]()
        for k, (sizes, a, height) in enumerate(zip(widths, sides, heights, strict=True), 1):
            prisms.append(self._prism(str(k), f"du niveau {k}", min(sizes), F_0, a, height))
            outer.append(prisms[-1][2])
            if max(sizes) > min(sizes) + 1e-9:
                prisms.append(self._prism(f"{k}i", f"intérieur du niveau {k}", max(sizes), F_0, a, height))
                if si(prisms[-1][2]) > 1.5 * si(outer[-1]):
                    inner[k] = prisms[-1][2]
        areas = [note.calc(rules.prism_steel, outer, Coefficient(1), self.sigma_s)]
        if inner:
            others = [R for k, R in enumerate(outer, 1) if k not in inner]
            areas.append(note.calc(rules.inner_file_steel, others, list(inner.values()), self.sigma_s))
        F = note.calc(arithmetic.total.named("F_file", "Force d'une file verticale d'ancrages"), [F_0] * len(widths))
        return self._conclude("horizontal", prisms, F, areas, max(map(max, widths)), self.keys.aciers_horizontaux)

    def _conclude(
        self,
        plane: str,
        prisms: list[Prism],
        F: Force,
        areas: list[Area],
        depth: float,
        placed: AnchorSteel | None,
    ) -> LocalSteel:
        note, strengths = self.note, Strengths(self.context, self.keys.materiaux)
        f_c = strengths.f_c(min(self.stages, key=lambda stage: stage.f_c).concrete)
        weakest = min(self.stages, key=lambda stage: stage.f_t).concrete
        f_t = strengths.f_t(strengths.f_c(weakest), weakest)
        bursting = strengths.anchorage_share(1.25, f_t, "sigma_te_lim", "Contrainte d'éclatement admise")
        crushing = strengths.anchorage_limit(
            rules.two_thirds.named("sigma_xm_lim", "Compression admise dans un prisme"), f_c
        )
        note.check(
            f"Éclatement, plan {plane}", max((prism[0] for prism in prisms), key=si), bursting, clause=rules.DIFFUSION
        )
        note.check(
            f"Compression des prismes, plan {plane}",
            max((prism[1] for prism in prisms), key=si),
            crushing,
            clause=rules.DIFFUSION,
        )
        A_s, A_e = note.calc(rules.local_steel, F, areas, self.sigma_s)
        if placed:
            note.check(
                f"Aciers de surface, plan {plane}",
                A_s,
                self.context.field("A_s_disp", placed, "surface", u.cm**2),
                clause=rules.DIFFUSION,
            )
            note.check(
                f"Aciers d'éclatement, plan {plane}",
                A_e,
                self.context.field("A_e_disp", placed, "eclatement", u.cm**2),
                clause=rules.DIFFUSION,
            )
        return LocalSteel(A_s, A_e, depth)
