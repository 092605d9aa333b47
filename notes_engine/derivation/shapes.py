"""All contact with handcalcs: it writes each shape of expression once, on neutral names and sentinel numbers.

Its decorator is not used, because it prints false equations for reassignments, conversions and conditionals, and
takes tens of milliseconds a line on every call.
"""

import re
import warnings
from collections.abc import Sequence
from functools import cache
from importlib.util import find_spec

from notes_engine.errors import ReadBackError
from notes_engine.system.cache import keep, recall, stamp

# Ours, so that a `handcalcs.set_option` elsewhere in the user's program changes nothing.
_OPTIONS = {
    "decimal_separator": ".",
    "latex_block_start": "",
    "latex_block_end": "",
    "math_environment_start": "aligned",
    "math_environment_end": "aligned",
    "line_break": r"\\",
    "use_scientific_notation": False,
    "display_precision": 3,
    "underscore_subscripts": True,
    "greek_exclusions": [],
    "param_columns": 3,
    "preferred_string_formatter": "L",
    "custom_symbols": {},
    "custom_brackets": {},
}


@cache
def _template(shape: str) -> tuple[str, ...]:
    """LaTeX at the even places, slot numbers at the odd ones."""
    spec = find_spec("handcalcs")
    key = f"{shape} {stamp(__file__)} {stamp(spec.origin if spec else None)}"
    if not (latex := recall(key)):
        keep(key, latex := _rendered(shape).encode())
    return tuple(re.split(r"\\mathrm\{Q(\d+)\}", latex.decode()))


def _rendered(shape: str) -> str:
    from handcalcs.handcalcs import LatexRenderer

    slots = [f"Q{index}" for index in range(shape.count("{}"))]
    sentinels = {name: 7001 + index for index, name in enumerate(["y", *slots])}
    arguments = {"override": "symbolic", "precision": 3, "sci_not": False}
    with warnings.catch_warnings(action="ignore", category=DeprecationWarning):  # Its own use of pyparsing.
        latex = LatexRenderer(f"y = {shape.format(*slots)}", sentinels, arguments).render(_OPTIONS)
    if not (match := re.search(r"y &= (.*?)\s*\\;\s*\\end", latex, re.DOTALL)):
        raise ReadBackError(f"handcalcs n'a pas su écrire « {shape} » : réinstallez notes-engine et ses dépendances.")
    return re.sub(r"(?<=[{(]) | (?=[{}]|\\right|\\left)", "", match[1].replace(r" ,\  ", r" \,;\, "))


def written(shape: str, slots: Sequence[str], times: str) -> str:
    """The LaTeX of `shape`, Python source such as "({}*{})/{}", with `slots` in place of its braces."""
    parts = _template(shape)
    return "".join(slots[int(part)] if place % 2 else part.replace(r"\cdot", times) for place, part in enumerate(parts))
