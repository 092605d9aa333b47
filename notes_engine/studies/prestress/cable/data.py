"""The data of a cable: its path, its layers, and what its losses depend on."""

from dataclasses import dataclass
from typing import Self

from notes_engine.drawings import deck
from notes_engine.framework.context import Context
from notes_engine.note.note import Note
from notes_engine.note.tables import Column
from notes_engine.parts.section_properties import ON_OUTLINE
from notes_engine.quantities import kinds
from notes_engine.quantities.kinds import Amount, Area, Length
from notes_engine.quantities.registry import si, u
from notes_engine.studies.prestress.cable.keys import ENDS, CableKeys

DATA = "Données"


@dataclass(frozen=True)
class CableData:
    n: Amount
    A: Area
    f: float
    phi: Amount
    g: Length
    j: Amount
    epsilon_r: float
    r_m: Length

    @classmethod
    def stated(cls, keys: CableKeys, context: Context) -> Self:
        return cls(
            context.field("n", keys, "nombre"),
            context.field("A", keys, "aire"),
            context.field("f", keys, "f"),
            context.field("phi", keys, "phi"),
            context.field("g", keys, "recul", u.mm),
            context.field("j", keys, "age", u.day),
            context.field("epsilon_r", keys, "retrait"),
            context.field("r_m", keys, "rayon_moyen", u.cm),
        )


def describe_path(note: Note, keys: CableKeys) -> None:
    _draw(note, keys)
    _tabulate_pieces(note, keys)
    if keys.nappes:
        _tabulate_offsets(note, keys)


def state_comparisons(context: Context, keys: CableKeys) -> None:
    """What the programme holds the duct and the mean radius against."""
    context.found("r_contour", keys.outline_radius, kinds.LENGTH, "Aire sur périmètre, pour comparaison", ON_OUTLINE)
    context.found("c_min", keys.cover, kinds.LENGTH, "Enrobage vertical minimal d'un conduit", "Lu sur le tracé")


def _draw(note: Note, keys: CableKeys) -> None:
    xs, height, live_ends = keys.drawn_abscissae, keys.section.height, ENDS[keys.ancrages_actifs]
    path = [(x, keys.level(x)) for x in xs]
    layers = [list(zip(xs, levels, strict=True)) for levels in zip(*map(keys.layer_levels, xs), strict=True)]
    subject = "Tracé du câble moyen et, en tirets, des nappes" if layers else "Tracé du câble"
    note.drawing(f"{subject} (cotes en m, hauteurs dilatées)", lambda: deck.cable(path, layers, height, live_ends))


def _tabulate_pieces(note: Note, keys: CableKeys) -> None:
    pieces = [segment.piece for segment in keys.trace]
    sizes: dict[str, list[float | None]] = {
        "x_1": [piece.x_1 for piece in pieces],
        "z_1": [piece.z_1 for piece in pieces],
        "x_2": [piece.x_2 for piece in pieces],
        "z_2": [piece.z_2 for piece in pieces],
        "R": [1 / piece.curvature if piece.curvature else None for piece in pieces],
    }
    caption = "Tracé du câble, répété en miroir" if keys.symetrique else "Tracé du câble"
    note.table(caption, [Column("", values, name, key=keys.key("trace"), unit=u.m) for name, values in sizes.items()])


def _tabulate_offsets(note: Note, keys: CableKeys) -> None:
    xs = sorted({si(x) for layer in keys.nappes for x in layer.x}) or list(keys.path.ends)
    columns = [Column("", xs, "x", unit=u.m)]
    for rank, layer in enumerate(keys.nappes, 1):
        label = f"{layer.nombre} câbles" if layer.nombre > 1 else "1 câble"
        columns.append(Column(label, [layer.offset(x) for x in xs], f"e_{rank}", key=layer.key(), unit=u.m))
    note.table("Écart de chaque nappe au câble moyen", columns)
