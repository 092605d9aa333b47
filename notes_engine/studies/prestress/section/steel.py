"""The layers of cables and of bars of a section, stated in tables."""

from dataclasses import dataclass

from notes_engine.codes.bpel import sections as rules
from notes_engine.codes.bpel.sections import Steel
from notes_engine.framework import arithmetic
from notes_engine.framework.context import Context
from notes_engine.note.blocks import Grid
from notes_engine.quantities import kinds
from notes_engine.quantities.kinds import Length
from notes_engine.quantities.registry import si, u
from notes_engine.studies.prestress.section.keys import BarLayer, Layer, SectionKeys

_CABLES = Grid("", "Lit", ("Nombre", "Section d'un câble", "Diamètre d'un conduit", "Cote"))
_AREAS = Grid("", "Lit", ("Section d'acier", "Aire des conduits"))
_BARS = Grid("", "Lit", ("Section", "Cote"))


def cable_row(number: int) -> str:
    return f"Câbles {number}"


def bar_row(number: int) -> str:
    return f"Barres {number}"


@dataclass(frozen=True)
class Layers:
    cables: list[Steel]
    """In the order of `SectionKeys.layers`, like `ducts`."""
    ducts: list[Steel]
    bars: list[Steel]

    def bars_below(self, top: float) -> dict[int, Steel]:
        """By their number: those of a slab that is not yet cast are left out."""
        return {number: bar for number, bar in enumerate(self.bars, 1) if si(bar.z) < top}


def state_layers(keys: SectionKeys, context: Context) -> Layers:
    cables = [_state_cables(context, layer, number) for number, layer in enumerate(keys.layers, 1)]
    bars = [_state_bars(context, bar, number) for number, bar in enumerate(keys.barres, 1)]
    return Layers([steel for steel, _ in cables], [ducts for _, ducts in cables], bars)


def _state_cables(context: Context, layer: Layer, number: int) -> tuple[Steel, Steel]:
    """Their steel, and their ducts."""
    sheet, owner, row = context.sheet, layer.cable.owner, cable_row(number)
    with sheet.cell(_CABLES, row, "Nombre"):
        n = context.datum(f"n_{number}", layer.counted, "nombre", f"Nombre de câbles du lit {number}")
    with sheet.cell(_CABLES, row, "Section d'un câble"):
        area = context.datum(f"a_p{number}", owner, "aire", f"Section d'un câble du lit {number}", u.mm**2)
    with sheet.cell(_CABLES, row, "Diamètre d'un conduit"):
        duct = context.datum(f"phi_{number}", owner, "gaine", f"Diamètre d'un conduit du lit {number}")
    with sheet.cell(_CABLES, row, "Cote"):
        z = _state_level(context, layer, number)
    with sheet.cell(_AREAS, row, "Section d'acier"):
        A_p = sheet.calc(arithmetic.product.named(f"A_p{number}", f"Section des câbles du lit {number}"), n, area)
    with sheet.cell(_AREAS, row, "Aire des conduits"):
        A_c = sheet.calc(rules.duct_area.named(f"A_c{number}", f"Aire des conduits du lit {number}"), n, duct)
    return Steel(A_p, z), Steel(A_c, z)


def _state_level(context: Context, layer: Layer, number: int) -> Length:
    name, description = f"z_p{number}", f"Cote du lit de câbles {number}"
    if study := layer.cable.etude:
        return context.found(name, layer.level, kinds.LENGTH, description, study.source)
    return context.datum(name, layer.cable, "cote", description)


def _state_bars(context: Context, bar: BarLayer, number: int) -> Steel:
    with context.sheet.cell(_BARS, bar_row(number), "Section"):
        A = context.datum(f"A_s{number}", bar, "aire", f"Armatures passives, lit {number}")
    with context.sheet.cell(_BARS, bar_row(number), "Cote"):
        return Steel(A, context.datum(f"z_s{number}", bar, "cote", f"Cote du lit d'armatures {number}"))
