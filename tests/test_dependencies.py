"""What the package imports is declared, with bounds that hold together."""

import ast
import sys
import tomllib
from importlib.metadata import packages_distributions, requires, version

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name
from packaging.version import Version

from tests.support import ROOT

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]


def by_name(lines):
    return {canonicalize_name(requirement.name): requirement for requirement in map(Requirement, lines)}


REQUIRED = by_name(PROJECT["dependencies"])


def bounds(requirement, *operators):
    return [Version(bound.version) for bound in requirement.specifier if bound.operator in operators]


def imported():
    for path in (ROOT / "notes_engine").rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Import):
                yield from (alias.name.partition(".")[0] for alias in node.names)
            elif isinstance(node, ast.ImportFrom) and not node.level:
                yield node.module.partition(".")[0]


def test_every_import_is_declared():
    declared, owners = {*REQUIRED, *by_name(PROJECT["optional-dependencies"]["notebook"])}, packages_distributions()
    modules = set(imported()) - sys.stdlib_module_names - {"notes_engine"}
    assert {name for name in modules if declared.isdisjoint(map(canonicalize_name, owners.get(name, [])))} == set()


@pytest.mark.parametrize("name", REQUIRED)
def test_the_tested_version_is_within_bounds(name):
    assert bounds(REQUIRED[name], ">=") and REQUIRED[name].specifier.contains(version(name), prereleases=True)


@pytest.mark.parametrize("name", ["handcalcs", "latex2mathml", "pint", "pydyf", "pypdf", "weasyprint"])
def test_a_library_whose_internals_serve_has_a_ceiling(name):
    assert bounds(REQUIRED[name], "<")


def test_no_floor_is_below_weasyprints_own():
    theirs = by_name(line for line in requires("weasyprint") if "extra" not in line)
    shared = theirs.keys() & REQUIRED.keys()
    assert shared and [name for name in shared if bounds(REQUIRED[name], ">=") < bounds(theirs[name], ">=")] == []
