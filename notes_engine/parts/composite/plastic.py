"""The plastic neutral axis and moment of a stack of layers, wherever the axis falls."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum

from notes_engine.codes.en1994 import bending as clauses
from notes_engine.drawings import composite as drawings
from notes_engine.drawings.canvas import number
from notes_engine.framework import arithmetic
from notes_engine.framework.sweep import Sheet
from notes_engine.mechanics import layers as stack
from notes_engine.parts.composite.girder import Girder, Plate
from notes_engine.parts.materials.properties import (
    BarProperties,
    ConcreteProperties,
)
from notes_engine.quantities.kinds import Force, Length, Moment
from notes_engine.quantities.registry import at_most, si


class Material(Enum):
    STEEL = "takes both"
    CONCRETE = "takes compression only"
    BARS = "takes tension only"


@dataclass(frozen=True)
class Layer:
    tag: str
    name: str
    material: Material
    F: Force
    z: Length
    z_top: Length
    depth: Length
    stress: float
    """In Pa, for the figure."""
    widths: tuple[Length, ...] = ()
    """Top and bottom, for a trapezoid."""


@dataclass(frozen=True)
class Plastic:
    M_pl_Rd: Moment
    z_pl: Length
    layers: tuple[Layer, ...]
    """From the compressed face."""
    cut: int
    x: Length

    def is_compressed(self, tag: str) -> bool:
        """Even partly."""
        rank = [layer.tag for layer in self.layers].index(tag)
        return rank < self.cut or (rank == self.cut and si(self.x) > 1e-9)


def _cut(layers: Sequence[Layer]) -> int:
    """The first layer that, compressed with all those before it, can balance those after it."""
    for rank in range(len(layers)):
        compression = sum(si(layer.F) for layer in layers[: rank + 1] if layer.material is not Material.BARS)
        if at_most(
            sum(si(layer.F) for layer in layers[rank + 1 :] if layer.material is not Material.CONCRETE), compression
        ):
            return rank
    raise AssertionError("the last layer has nothing after it")


def resist(
    sheet: Sheet, layers: Sequence[Layer], sagging: bool, suffix: str = "", name: str = "M_pl_Rd", title: str = ""
) -> Plastic:
    rank = _cut(layers)
    cut = layers[rank]
    compressed = [layer for layer in layers[:rank] if layer.material is not Material.BARS]
    stretched = [layer for layer in layers[rank + 1 :] if layer.material is not Material.CONCRETE]
    sheet.text(f"L'axe neutre plastique est dans {cut.name}.")
    balance = clauses.unbalanced_force.indexed(
        suffix, f"Effort à équilibrer par {cut.name} (traction moins compression)"
    )
    Delta_F = sheet.calc(balance, [layer.F for layer in stretched], [layer.F for layer in compressed])
    if cut.material is Material.BARS:
        x, own, z_pl = 0.0, [], sheet.calc(clauses.axis_at_bars.indexed(suffix), Delta_F, cut.F, cut.z)
    else:
        if cut.widths:
            x, M_x = sheet.calc(clauses.cut_haunch.indexed(suffix), Delta_F, cut.F, cut.depth, *cut.widths)
        else:
            formula = clauses.cut_steel if cut.material is Material.STEEL else clauses.cut_slab
            x, M_x = sheet.calc(formula.indexed(suffix), Delta_F, cut.F, cut.depth)
        own = [M_x]
        if sagging:
            z_pl = sheet.calc(clauses.axis_below.indexed(suffix), cut.z_top, x)
        else:
            z_pl = sheet.calc(clauses.axis_above.indexed(suffix), cut.z_top, cut.depth, x)
    whole = compressed + stretched
    moment = sheet.calc(
        clauses.plastic_moment.named(name, title), own, [k.F for k in whole], [k.z for k in whole], z_pl
    )
    return Plastic(moment, z_pl, tuple(layers), rank, x)


def plate_layer(girder: Girder, plate: Plate) -> Layer:
    def tell() -> Layer:
        calculation = clauses.plate_force.named(f"F_{plate.tag}", f"Effort plastique de {plate.name}")
        F = girder.sheet.calc(calculation, plate.area, plate.f_y, girder.context.parameter("gamma_M0"))
        return Layer(
            plate.tag, plate.name, Material.STEEL, F, plate.z, plate.z_top, plate.depth, si(F) / si(plate.area)
        )

    return girder.once(("layer", plate.tag), tell)


def _concrete_layers(girder: Girder) -> list[Layer]:
    calc, f_cd = girder.sheet.calc, ConcreteProperties(girder.context, girder.section.beton).composite_f_cd()
    F_c = calc(clauses.slab_force, girder.b_eff, girder.h_c, f_cd)
    stress = si(F_c) / (si(girder.b_eff) * si(girder.h_c))
    layers = [Layer("c", "la dalle", Material.CONCRETE, F_c, girder.z_c, girder.h, girder.h_c, stress)]
    if girder.haunch:
        h_r, *widths = girder.haunch
        z_top = calc(arithmetic.remainder.named("z_c_inf", "Cote du dessous de la dalle"), girder.h, [girder.h_c])
        F_r = calc(clauses.haunch_force, widths[0], widths[1], h_r, f_cd)
        z_r = calc(stack.trapezoid_middle.named("z_r", "Cote du centre du renformis"), z_top, h_r, *widths)
        layers.append(Layer("r", "le renformis", Material.CONCRETE, F_r, z_r, z_top, h_r, stress, tuple(widths)))
    return layers


def _bar_layers(girder: Girder) -> list[Layer]:
    layers = []
    for bars in girder.bars:
        assert girder.section.armatures
        name, f_sd = f"la nappe {bars.tag[1:]}", BarProperties(girder.context, girder.section.armatures).f_sd
        F = girder.sheet.calc(clauses.bar_force.named(f"F_{bars.tag}", f"Effort plastique de {name}"), bars.area, f_sd)
        layers.append(Layer(bars.tag, name, Material.BARS, F, bars.z, bars.z, 0.0, si(f_sd)))
    return sorted(layers, key=lambda layer: si(layer.z))


def gross(girder: Girder, sagging: bool) -> Plastic:
    """Concrete counts only in sagging, and bars only in hogging."""

    def tell() -> Plastic:
        sheet, sign = girder.sheet, "positif" if sagging else "négatif"
        with sheet.under(f"Moment plastique {sign}"):
            sheet.method(f"mixte-plastique-{'positif' if sagging else 'negatif'}")
            steel = [plate_layer(girder, plate) for plate in girder.plates]
            result = resist(
                sheet, _concrete_layers(girder) + steel[::-1] if sagging else steel + _bar_layers(girder), sagging
            )
            draw(girder, result, sagging, f"Contraintes plastiques sous moment {sign}")
        return result

    return girder.once(("plastic", sagging), tell)


def _blocks(plastic: Plastic, sagging: bool) -> list[drawings.StressBlock]:
    blocks, z_pl = [], si(plastic.z_pl)
    for layer in plastic.layers:
        top, bottom = si(layer.z_top), si(layer.z_top) - si(layer.depth)
        if layer.material is Material.BARS:
            pieces = [(top, top, True)] * (top > z_pl)
        else:
            pieces = [
                (low, high, up)
                for low, high, up in ((bottom, min(top, z_pl), False), (max(bottom, z_pl), top, True))
                if high > low
            ]
        for low, high, is_above in pieces:
            stress = layer.stress if is_above == sagging else -layer.stress
            if stress > 0 or layer.material is not Material.CONCRETE:
                name = layer.name.removeprefix("la ").removeprefix("le ").removeprefix("l'").capitalize()
                name = name.replace("supérieure", "sup.").replace("inférieure", "inf.")
                blocks.append(
                    drawings.StressBlock(low, high, stress, stress, f"{name} : {drawings.megapascals(stress)}")
                )
    return blocks


def draw(girder: Girder, plastic: Plastic, sagging: bool, caption: str) -> None:
    z_pl = si(plastic.z_pl)
    girder.sheet.drawing(
        f"{caption} (ANP : axe neutre plastique)",
        lambda: drawings.stresses(girder.section.parts(), _blocks(plastic, sagging), z_pl, f"ANP : {number(z_pl)} m"),
    )
