"""What an end block carries in each phase: the force of its cables, and the shear force of the deck."""

from dataclasses import dataclass, replace

from notes_engine.errors import NoteError
from notes_engine.framework.context import Context
from notes_engine.framework.model import Model
from notes_engine.mechanics.diffusion import Anchor, EndBlock
from notes_engine.parts.materials.prestress import Strengths
from notes_engine.quantities.kinds import Amount
from notes_engine.quantities.registry import si
from notes_engine.studies.prestress.actions.loads import line_loads
from notes_engine.studies.prestress.anchorage.keys import AnchorageKeys, AnchorPhase

_AGREES = 0.98
"""A typed force this near to that of the cable study is the same one, rounded."""


@dataclass(frozen=True, eq=False)
class Stage:
    """A phase of the note file, or the stressing that they leave out."""

    name: str
    phase: AnchorPhase | None
    concrete: Model
    """Whose keys give the strengths."""
    f_c: float
    f_t: float
    force: float
    computed_force: float | None
    """That of the cable study."""
    age: Amount | None
    shears: tuple[float, ...]
    """Of the whole deck, prestress apart."""


@dataclass(frozen=True, eq=False)
class Loading:
    stage: Stage
    block: EndBlock
    V: float
    """Of one rib, its cables included."""


def cable_force(keys: AnchorageKeys, context: Context, age: Amount | None, end: int) -> float:
    assert keys.cable
    return keys.cable.tension(context, keys.cable.path.ends[end], age) * float(si(keys.cable.aire))


def _permanent_shears(keys: AnchorageKeys, context: Context, *, with_finishes: bool) -> list[float]:
    if not keys.actions:
        return [0.0]
    loads = line_loads(keys.actions, context.background)
    unit = keys.actions.beam.distributed(1.0).V
    reaction = float(-unit[-1, 1] if keys.end else unit[0, 0])
    return [(loads.g + q) * reaction for q in (loads.finishes if with_finishes else [0])]


def _strengths(keys: AnchorageKeys, context: Context, concrete: Model) -> tuple[float, float]:
    strengths = Strengths(context.background, keys.materiaux)
    return strengths.f_c(concrete), strengths.f_t(strengths.f_c(concrete), concrete)


def _given(keys: AnchorageKeys, context: Context, phase: AnchorPhase) -> list[Stage]:
    """The phase; then the same under the force of the cable study, if a smaller one is typed."""
    age, computed = phase.age if keys.cable else None, None
    is_young = phase.f_cj is not None and phase.f_cj < keys.materiaux.f_c28
    if keys.cable and not (is_young and age is None):  # Without an age, the cable study gives the long term.
        computed = cable_force(keys, context, age, keys.end) or None
    force = float(si(phase.force)) if phase.force else computed
    assert force
    shears = tuple(si(phase.V) + V for V in _permanent_shears(keys, context, with_finishes=phase.superstructures))
    stage = Stage(phase.nom, phase, phase, *_strengths(keys, context, phase), force, computed, age, shears)
    if computed and force < _AGREES * computed:
        return [stage, replace(stage, name=f"{phase.nom} (force de l'étude de câble)", force=computed)]
    return [stage]


def _stages(keys: AnchorageKeys, context: Context) -> list[Stage]:
    given, cable = [stage for phase in keys.phases for stage in _given(keys, context, phase)], keys.cable
    if not cable:
        return given
    jacking = [Strengths(context.background, owner.materiaux).sigma_p0 for owner in (keys, cable)]
    if abs(jacking[0] / jacking[1] - 1) > 1e-6:
        raise NoteError("« materiaux » ne donne pas la tension à l'origine de l'étude « cable » : prenez les siens.")
    force, (f_c, f_t) = cable_force(keys, context, cable.age, keys.end), _strengths(keys, context, cable)
    if any(stage.force >= _AGREES * force and stage.f_c <= f_c * (1 + 1e-9) for stage in given):
        return given
    # Without a study of actions, the dead load's shear lies between nothing and that of the first phase.
    shears = _permanent_shears(keys, context, with_finishes=False) if keys.actions else {0.0, *given[0].shears}
    name = "Mise en tension (étude de câble)"
    return [Stage(name, None, cable, f_c, f_t, force, force, cable.age, tuple(sorted(shears))), *given]


def stages(keys: AnchorageKeys, context: Context) -> list[Stage]:
    return context.background.once((Stage, keys.key()), lambda: _stages(keys, context))


def loadings(keys: AnchorageKeys, context: Context) -> list[Loading]:
    found = []
    for stage in stages(keys, context):
        anchors = [Anchor(stage.force * a.nombre, si(a.cote), si(a.pente), si(a.plaque)) for a in keys.levels]
        block = EndBlock(keys.section.region, keys.nervures, anchors)
        found += [Loading(stage, block, V / keys.nervures + block.V) for V in stage.shears]
    return found


def restraint_shears(keys: AnchorageKeys, context: Context, stage: Stage) -> tuple[float, float]:
    """The end reactions of a continuous deck under its prestress and its thermal gradient."""
    assert keys.actions
    spans = [float(si(span)) for span in keys.actions.travees]
    span = spans[-keys.end]
    in_construction = stage.f_c < si(keys.materiaux.f_c28)
    x = sum(spans) - span if keys.end else span
    moments = keys.actions.moments(context, x, stage.age, stage.f_c if in_construction else None)
    return moments["precontrainte"][0] / span, moments["gradient"][0] / span


def with_restraints(keys: AnchorageKeys, context: Context, given: list[Loading]) -> list[Loading]:
    """The least and the greatest shear force of each phase. The global shear stress is greatest under one of them."""
    found = []
    for stage in stages(keys, context):
        secondary, gradient = restraint_shears(keys, context, stage)
        own = [loading for loading in given if loading.stage is stage]
        shears = [loading.V + (secondary + V) / keys.nervures for loading in own for V in (0, gradient)]
        found += [replace(own[0], V=V) for V in (min(shears), max(shears))]
    return found
