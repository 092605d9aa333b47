"""The chapter "Effet d'un câble": what one cable of each family does to the fibre beside each family."""

from contextlib import AbstractContextManager
from dataclasses import dataclass
from functools import partial

from notes_engine.codes.bpel import sections as rules
from notes_engine.framework import arithmetic
from notes_engine.framework.context import Context
from notes_engine.mechanics.layers import Elastic
from notes_engine.note.blocks import Grid
from notes_engine.note.prose import literal
from notes_engine.parts.section_properties import SectionProperties
from notes_engine.quantities import kinds
from notes_engine.quantities.kinds import Force, Length, Stress
from notes_engine.quantities.registry import u
from notes_engine.studies.prestress.count.keys import CountKeys, Family
from notes_engine.studies.prestress.section.cross_section import Section

ONE_CABLE, _ADDED = "Effet d'un câble", "Câbles ajoutés ou retirés"
_EFFECTS = Grid("", "", ("Compression apportée par un câble à la fibre étudiée",))


@dataclass(frozen=True)
class _Stated:
    """A family on a sheet. `number` is its subscript."""

    keys: Family
    number: int
    net: Elastic
    z: Length
    z_p: Length
    P: Force


def in_column(context: Context, keys: CountKeys, corner: str, rank: int, row: str) -> AbstractContextManager[None]:
    """A cell of the table that `corner` names, which has a column for each family."""
    columns = tuple(f"Famille {k} : {literal(family.nom)}" for k, family in enumerate(keys.familles, 1))
    return context.sheet.cell(Grid("", corner, columns), row, columns[rank])


def unit_effects(keys: CountKeys, context: Context, level: str) -> list[list[Stress]]:
    """By the section that is stressed, then by the family of the cable."""
    # P1 and P2 already stand for the characteristic prestresses.
    with context.sheet.section(f"{ONE_CABLE} sous P2", key="effet"), context.sheet.symbols({"P": "F"}):
        families = [_state(keys, context, number, level) for number in range(1, len(keys.familles) + 1)]
        arms = [[_arms(keys, context, on, of) for of in families] for on in families]
        return [
            [_effect(context, on, of, row[of.number - 1]) for of in families]
            for on, row in zip(families, arms, strict=True)
        ]


def _mean_force(keys: CountKeys, section: Section, family: Family, level: str) -> float:
    forces = (
        section.layers.cables[k].A * section.prestress.tension(family.phase, k, level) for k in keys.layers(family)
    )
    return float(sum(forces)) / keys.in_place(family)


def _state(keys: CountKeys, context: Context, k: int, level: str) -> _Stated:
    family = keys.familles[k - 1]
    section, source, name = family.etude.silent(context), family.etude.source, literal(family.nom)
    net, properties = (
        section.properties.net(),
        SectionProperties(context, None, f"de la section nette ({name})", source),
    )
    cell = partial(in_column, context, keys, "Section", k - 1)
    with cell("Aire nette"):
        B = properties.area(net.A, f"B_{k}")
    with cell("Centre de gravité"):
        z_G = properties.centroid(net.z_G, f"z_G{k}")
    with cell("Inertie nette"):
        I = properties.inertia(net.I, f"I_{k}")
    with cell("Fibre étudiée"):
        z = context.found(f"z_{k}", family.etude.levels[family.fibre], kinds.LENGTH, "Cote de la fibre étudiée", source)
    with cell("Force d'un câble"):
        force = _mean_force(keys, section, family, level)
        P = context.found(f"P_{k}", force, kinds.FORCE, f"Force d'un câble ({name})", source)
    with in_column(context, keys, _ADDED, k - 1, "Cote"):
        z_p = context.field(f"z_p{k}", family, "cote")
    for other in keys.familles:  # Each section has an id of its own for what it takes from this family.
        if other is not family:
            context.sheet.alias(f"P_{k}", P)
            if other.etude is family.etude:
                context.sheet.alias(f"z_p{k}", z_p)
    return _Stated(family, k, Elastic(B, z_G, I), z, z_p, P)


def _arms(keys: CountKeys, context: Context, on: _Stated, of: _Stated) -> list[Length]:
    """The moment in one family's section for a unit force of another: its eccentricity, and its secondary moment."""
    sheet, k, j, arms = context.sheet, on.number, of.number, []
    if of.keys.etude is on.keys.etude:
        name = f"e_{k}" if of is on else f"e_{k}{j}"
        formula = arithmetic.remainder.named(name, f"Excentricité des câbles ({literal(of.keys.nom)})")
        arms.append(sheet.calc(formula, of.z_p, [on.net.z_G]))
    if of.keys.hyperstatique:
        with in_column(context, keys, _ADDED, j - 1, f"Moment hyperstatique unitaire, section {k}"):
            given, key = of.keys.hyperstatique[k - 1], of.keys.key(f"hyperstatique[{k}]")
            arms.append(
                sheet.given(f"alpha_{k}{j}", given, "Moment hyperstatique par unité de force", key=key, unit=u.m)
            )
    return arms


def _effect(context: Context, on: _Stated, of: _Stated, arms: list[Length]) -> Stress:
    name = f"c_{on.number}{of.number}"
    title = f"Compression apportée par un câble ({literal(of.keys.nom)})"
    areas = [on.net.A] if of.keys.etude is on.keys.etude else []
    with context.sheet.cell(_EFFECTS, f"Famille {of.number}, section {on.number}", _EFFECTS.columns[0]):
        if not arms:
            return context.found(name, 0, kinds.STRESS, title, "Sans effet hyperstatique")
        return context.sheet.calc(rules.cable_effect.named(name, title), of.P, areas, arms, on.z, on.net)
