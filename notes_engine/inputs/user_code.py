"""Tells a user's own modules and files from what is installed, while their code runs."""

import linecache
import os
import sys
import sysconfig
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import cache
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from importlib.util import source_from_cache
from pathlib import Path
from types import CodeType, ModuleType
from typing import Any

from notes_engine.system.resources import PACKAGE, TEMPLATES

_listeners: list[tuple[set[str], set[str]]] = []
"""The files opened for reading, and those opened for writing."""


@cache
def _libraries() -> tuple[Path, ...]:
    places = (sysconfig.get_path(name) for name in ("stdlib", "platstdlib", "purelib", "platlib"))
    return PACKAGE, TEMPLATES, *(Path(place).resolve() for place in places)


def is_installed(path: Path) -> bool:
    if {"site-packages", "dist-packages"} & set(path.parts):
        return True
    real = path.resolve()
    return any(real.is_relative_to(folder) for folder in _libraries())


@cache
def _start_listening() -> None:
    def hear(event: str, arguments: tuple[Any, ...]) -> None:
        if _listeners and event == "open" and isinstance(arguments[0], str | os.PathLike):
            read, written = _listeners[-1]
            heard = written if arguments[2] & (os.O_WRONLY | os.O_RDWR) else read
            heard.add(os.path.abspath(arguments[0]))  # noqa: PTH100

    sys.addaudithook(hear)


class _FromSource(SourceFileLoader):
    """Python trusts a cached module of the same size saved within the same second, which is not the one attached."""

    def get_code(self, fullname: str) -> CodeType:
        linecache.cache.pop(self.path, None)  # Where a calculation reads its own lines.
        return self.source_to_code(self.get_data(self.path), self.path)


class _Finder:
    def __init__(self, substitute: Callable[[str, Path | None], ModuleSpec | None]) -> None:
        self._substitute = substitute

    def find_spec(self, name: str, path: Sequence[str] | None, target: ModuleType | None = None) -> ModuleSpec | None:
        spec = PathFinder.find_spec(name, path, target)
        place = _place(spec)
        if place and is_installed(place):
            return spec
        if path is None:
            spec = self._substitute(name, place) or spec
        if spec and spec.origin and isinstance(spec.loader, SourceFileLoader):
            spec.origin = os.path.normpath(spec.origin)
            spec.loader = _FromSource(name, spec.origin)
        return spec


def _place(spec: ModuleSpec | None) -> Path | None:
    """The file of a module, or the folder of a package that has none."""
    if not isinstance(spec, ModuleSpec):
        return None
    if spec.has_location and spec.origin:
        return Path(spec.origin)
    with suppress(KeyError):  # Its parent package is gone.
        return next(map(Path, spec.submodule_search_locations or ()), None)
    return None


def _source(path: Path) -> Path:
    if path.parent.name == "__pycache__":
        with suppress(ValueError):
            return Path(source_from_cache(str(path)))
    return path


def _forget_modules(known: set[str]) -> list[Path]:
    """Another note may have a module of the same name, or the same one once edited."""
    new = {name: getattr(sys.modules[name], "__dict__", {}).get("__spec__") for name in set(sys.modules) - known}
    places = {name: place for name, spec in new.items() if (place := _place(spec)) and not is_installed(place)}
    for name in places:
        del sys.modules[name]
    return list(places.values())


@contextmanager
def watched(substitute: Callable[[str, Path | None], ModuleSpec | None]) -> Iterator[dict[Path, bool]]:
    """Gives, once it ends, the user's files that were read, and whether the code also wrote each.

    It leaves the import system as it found it. `substitute` may replace what an import would find.
    """
    _start_listening()
    used, known, search_path = dict[Path, bool](), set(sys.modules), list(sys.path)
    finder = _Finder(substitute)
    sys.meta_path.insert(sys.meta_path.index(PathFinder), finder)
    sys.path_importer_cache.clear()  # A relative entry of sys.path is cached as the folder that it first meant.
    _listeners.append((set(), set()))
    try:
        yield used
    finally:
        read, written = _listeners.pop()
        paths = [*map(Path, read), *(Path(os.path.normpath(place)) for place in _forget_modules(known))]
        sys.meta_path.remove(finder)
        sys.path[:] = search_path
        used |= {
            path: str(path) in written for path in map(_source, paths) if not is_installed(path) and path.is_file()
        }
