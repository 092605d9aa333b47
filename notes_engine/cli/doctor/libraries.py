"""The libraries that the package declares, against those installed."""

import operator
import re
from importlib import import_module, metadata
from typing import NamedTuple

from notes_engine.cli.doctor.findings import Finding, State, pip, told

_MODULES = {
    "fonttools": "fontTools.ttLib",
    "latex2mathml": "latex2mathml.converter",
    "markdown-it-py": "markdown_it",
    "matplotlib": "matplotlib.figure",
    "pillow": "PIL.Image",
    "pydantic": "pydantic.main",
    "rich": "rich.console",
}
_RELATIONS = {
    ">=": operator.ge,
    ">": operator.gt,
    "<=": operator.le,
    "<": operator.lt,
    "==": operator.eq,
    "!=": operator.ne,
}


class Requirement(NamedTuple):
    name: str
    bounds: str

    def admits(self, version: str) -> bool:
        """Without `packaging`, which may be what is broken. The package's own bounds are plain numbers."""
        bounds = re.findall(r"([<>=!]=|[<>])\s*([\d.]+)", self.bounds)
        return all(_RELATIONS[relation](_release(version), _release(bound)) for relation, bound in bounds)


def _release(version: str) -> list[int]:
    numbers = re.findall(r"\d+", re.split(r"[^\d.]", version)[0])
    return [*map(int, numbers), 0, 0, 0, 0][:4]


def required(extra: str = "") -> list[Requirement]:
    """Nothing if the package was never installed."""
    try:
        lines = metadata.requires("notes-engine") or []
    except metadata.PackageNotFoundError:
        return []
    found = []
    for line in lines:
        wanted, _, marker = line.partition(";")
        extras = re.findall(r"extra\s*==\s*.([\w-]+)", marker) or [""]
        if extra in extras and (match := re.match(r"([\w.-]+)(?:\[.*\])?(.*)", wanted)):
            found.append(Requirement(match[1].lower(), match[2].strip()))
    return found


def reinstalling(requirement: Requirement) -> str:
    return pip(f'--force-reinstall "{requirement.name}{requirement.bounds}"')


def examined(requirement: Requirement) -> Finding:
    name, bounds = requirement
    try:
        version = metadata.version(name)
    except metadata.PackageNotFoundError:
        return Finding(State.FAULT, "n'est pas installée.", pip(f'"{name}{bounds}"'))
    if not requirement.admits(version):
        return Finding(State.FAULT, f"version {version}, alors qu'il faut {bounds}.", pip(f'"{name}{bounds}"'))
    if name != "weasyprint":  # Importing it loads Pango, which is examined apart.
        try:
            import_module(_MODULES.get(name, name.replace("-", "_")))
        except Exception as error:
            return Finding(State.FAULT, f"version {version}, inutilisable ({told(error)}).", reinstalling(requirement))
    return Finding(State.GOOD, version)
