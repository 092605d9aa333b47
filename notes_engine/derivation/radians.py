"""Which angles of a line must be printed in radians for a calculator to give the line's result."""

from collections.abc import Iterator

from notes_engine.derivation.expression import Expression, Operation, Sum, chain, nodes
from notes_engine.derivation.senses import ANGLES, SELECTIONS, TRIGONOMETRIC, has_degrees, sense_of
from notes_engine.derivation.values import Sense
from notes_engine.quantities.display import atoms
from notes_engine.quantities.registry import Quantity, Unit, is_quantity, u

_TURNING = (*ANGLES, Sense.TURNS, Sense.PULSATION)


def in_radians(x: Quantity) -> Quantity:
    unit = u.dimensionless
    for name, power in atoms(x.units):
        factor = Unit(name)
        unit *= (Quantity(1, factor).to_root_units().units if has_degrees(factor) else factor) ** power
    return x.to(u.rad / u.s if unit == u.rad / u.min else unit)


def _has_degrees(node: Expression) -> bool:
    return not isinstance(node, Operation | Sum) and is_quantity(node.result) and has_degrees(node.result.units)


def _leaves(node: Expression, is_angle: bool) -> Iterator[Expression]:
    """`is_angle` says that what uses `node` takes it as an angle, in any unit."""
    if not isinstance(node, Operation | Sum):
        if not is_angle and _has_degrees(node):
            yield node
    elif isinstance(node, Sum) or node.operator in SELECTIONS:
        is_angle = is_angle and all(sense_of(part) in _TURNING or part.result == 0 for part in node.arguments)
        for part in node.arguments:
            yield from _leaves(part, is_angle)
    elif node.operator in ("*", "/"):
        (above, below), (top, bottom) = map(chain, node.arguments)
        sides = (above + top, below + bottom) if node.operator == "*" else (above + bottom, below + top)
        angles = [[factor for factor in side if sense_of(factor) in _TURNING] for side in sides]
        power = len(angles[0]) - len(angles[1])
        kept = angles[0] + angles[1] if power == 0 or (is_angle and power == 1) else []
        for factor in sides[0] + sides[1]:
            yield from _leaves(factor, factor in kept)
    else:
        for part in node.arguments:
            yield from _leaves(part, node.operator in TRIGONOMETRIC)


def to_convert(expression: Expression, *, is_angle: bool) -> frozenset[Expression]:
    """Degrees stand where they stay an angle: in a sine, in a ratio of angles, or in a result that `is_angle`."""
    if not any(map(_has_degrees, nodes(expression))):
        return frozenset()
    return frozenset(_leaves(expression, is_angle))
