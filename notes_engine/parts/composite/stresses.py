"""The elastic stresses of a composite section, added up over the phases of its construction."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from notes_engine.codes.en1993 import effective_widths
from notes_engine.codes.en1994 import global_analysis
from notes_engine.drawings import composite as drawings
from notes_engine.framework.context import StatedOnce
from notes_engine.mechanics import layers
from notes_engine.mechanics.layers import Elastic
from notes_engine.parts.composite.girder import BarLayer, Creep, Girder, Plate
from notes_engine.quantities.kinds import Area, Force, Length, Moment, Stress
from notes_engine.quantities.registry import si


@dataclass(frozen=True)
class Phases:
    """A moment split by the section that takes each part."""

    M_a: Moment
    """On the steel alone."""
    M_c: Moment
    """On the composite section, in all."""
    parts: Callable[[], list[tuple[Creep | None, Moment]]]
    """`M_c` by duration; asked for only if the slab is compressed."""
    shrinkage: Callable[[], tuple[Creep, float]] | None = None
    """The free strain of the slab, whose primary stresses count only while it is uncracked."""
    is_also_short_term: bool = False
    """No other case stands for the time before creep has relieved the slab."""


@dataclass(frozen=True)
class Loading:
    M_Ed: Moment
    V_Ed: Callable[[], Force] | None
    phases: Callable[[], Phases]
    """Asked for only if elastic stresses are needed; raises `OutOfScope` if the user gave too little."""
    web_stresses: Callable[[], tuple[Stress, Stress]] | None = None
    """From the user's own staged analysis."""
    spans_are_unequal: bool = False


@dataclass(frozen=True)
class Hole:
    """A part of a class 4 plate that takes no stress."""

    area: Area
    depth: Length
    z: Length


def greater(bottom: Stress, top: Stress) -> Stress:
    """In absolute value."""
    return top if abs(si(top)) > abs(si(bottom)) * (1 + 1e-9) else bottom


class Stresses(StatedOnce):
    """The slab is cracked if the moment on the composite section is hogging."""

    def __init__(
        self, girder: Girder, phases: Phases, holes: Sequence[Hole] = (), suffix: str = "", *, may_crack: bool = True
    ) -> None:
        super().__init__()
        self.girder, self.phases, self.holes, self.suffix = girder, phases, holes, suffix.rstrip("_")
        self.calc, self.is_cracked = girder.sheet.calc, may_crack and si(phases.M_c) < 0

    def _effective(self, section: Elastic, tag: str) -> Elastic:
        if not self.holes:
            return section
        areas, depths, levels = ([getattr(hole, name) for hole in self.holes] for name in ("area", "depth", "z"))
        calculation = effective_widths.without_parts.indexed(f"{tag}_{self.suffix}")
        return self.once(("section", tag), lambda: self.calc(calculation, section, areas, depths, levels))

    def _uncracked(self, creep: Creep | None) -> tuple[Elastic, float]:
        section, n = self.girder.uncracked(creep)
        return self._effective(section, creep.tag if creep else "0"), n

    @cached_property
    def _composite(self) -> tuple[list[Moment], list[Elastic], list[float]]:
        if self.is_cracked:
            return [self.phases.M_c], [self._effective(self.girder.cracked, "fis")], []
        parts = self.phases.parts()
        sections = [self._uncracked(creep) for creep, _ in parts]
        return [M for _, M in parts], [section for section, _ in sections], [n for _, n in sections]

    @cached_property
    def _shrinkage(self) -> tuple[Force, Elastic, float] | None:
        if self.is_cracked or not self.phases.shrinkage:
            return None
        creep, strain = self.phases.shrinkage()
        return self.girder.shrinkage_force(creep, strain), *self._uncracked(creep)

    def _name(self, name: str) -> str:
        return f"sigma_{name}_{self.suffix}".rstrip("_")

    def _in_steel(self, name: str, title: str, z: Length) -> Stress:
        def tell() -> Stress:
            moments, sections, _ = self._composite
            steel, primary = self._effective(self.girder.steel, "a"), []
            if self._shrinkage:
                formula = global_analysis.shrinkage_stress.named(
                    self._name(f"S_{name}"), f"Contrainte de retrait {title}"
                )
                primary.append(self.calc(formula, *self._shrinkage[:2], self.girder.z_c, z))
            calculation = layers.staged_stress.named(self._name(name), f"Contrainte {title}")
            return self.calc(calculation, z, [self.phases.M_a, *moments], [steel, *sections], primary)

        return self.once(name, tell)

    def flange(self, plate: Plate) -> Stress:
        """On its outer face."""
        if plate is self.girder.top:
            return self._in_steel("fs", "sur la fibre supérieure de la charpente", plate.z_top)
        return self._in_steel("fi", "sur la fibre inférieure de la charpente", self.girder.underside)

    def web(self) -> tuple[Stress, Stress]:
        bottom = self._in_steel("w_inf", "en bas de l'âme", self.girder.bottom.z_top)
        return bottom, self._in_steel("w_sup", "en haut de l'âme", self.girder.web.z_top)

    def worst_in_web(self) -> Stress:
        return greater(*self.web())

    def bars(self, layer: BarLayer) -> Stress:
        calculation = layers.staged_stress.named(self._name(layer.tag), f"Contrainte dans la nappe {layer.tag[1:]}")
        return self.once(layer.tag, lambda: self.calc(calculation, layer.z, *self._composite[:2], []))

    def concrete(self) -> Stress:
        def tell() -> Stress:
            girder, primary = self.girder, []
            if self._shrinkage:
                N_S, section, n = self._shrinkage
                formula = global_analysis.slab_shrinkage_stress.named(self._name("S_c"))
                primary.append(self.calc(formula, N_S, section, girder.z_c, girder.h, n, girder.b_eff, girder.h_c))
            calculation = layers.staged_concrete_stress.named(
                self._name("c"), "Contrainte sur la fibre supérieure de la dalle"
            )
            return self.calc(calculation, girder.h, *self._composite, primary)

        return self.once("c", tell)

    def before_creep(self) -> "Stresses | None":
        """The same moments at short term, where that compresses the slab more and no other case covers it."""
        phases = self.phases
        if self.is_cracked or not phases.is_also_short_term:
            return None
        moments, _, ratios = self._composite
        if not any(si(M) > 0 and n > min(ratios) for M, n in zip(moments, ratios, strict=True)):
            return None
        at_once = replace(phases, parts=lambda: [(None, phases.M_c)])
        return Stresses(self.girder, at_once, self.holes, f"ct_{self.suffix}")

    @property
    def top_bars(self) -> BarLayer | None:
        """The most stretched layer of a cracked slab."""
        return max(self.girder.bars, key=lambda layer: si(layer.z), default=None) if self.is_cracked else None

    def draw(self, caption: str) -> None:
        """Tells whichever of the extreme stresses are not told yet."""
        girder, mpa = self.girder, drawings.megapascals
        if girder.context.is_silent:
            return
        low, high = si(self.flange(girder.bottom)), si(self.flange(girder.top))
        labels = f"Fibre sup. : {mpa(high)}", f"Fibre inf. : {mpa(low)}"
        blocks = [drawings.StressBlock(0, si(girder.top.z_top), low, high, "", *labels)]
        if layer := self.top_bars:
            stress, z = si(self.bars(layer)), si(layer.z)
            blocks.append(drawings.StressBlock(z, z, stress, stress, f"Nappe {layer.tag[1:]} : {mpa(stress)}"))
        elif not self.is_cracked:
            top, h, depth = si(self.concrete()), si(girder.h), si(girder.h_c)
            slope = sum(si(M) / (n * si(s.I)) for M, s, n in zip(*self._composite, strict=True))
            if self._shrinkage:
                N_S, section, n = self._shrinkage
                slope += si(N_S * (girder.z_c - section.z_G) / section.I) / n
            blocks.append(drawings.StressBlock(h - depth, h, top - slope * depth, top, "", f"Dalle : {mpa(top)}"))
        girder.sheet.drawing(caption, lambda: drawings.stresses(girder.section.parts(), blocks, None))
