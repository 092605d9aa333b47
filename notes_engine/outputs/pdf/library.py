"""Loads WeasyPrint, which needs the system's Pango."""

import contextlib
import ctypes.util
import io
import platform
import sys
import warnings
from collections.abc import Iterator
from typing import Any

from notes_engine.errors import NoteError

_LINUX = {
    ("debian", "ubuntu"): "sudo apt install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0",
    ("fedora", "rhel", "centos"): "sudo dnf install pango",
    ("arch",): "sudo pacman -S pango",
    ("alpine",): "sudo apk add pango harfbuzz-subset font-dejavu",
    ("suse", "opensuse"): "sudo zypper install libpango-1_0-0 libharfbuzz-subset0",
}


def pango_command() -> str:
    if sys.platform == "darwin":
        return "brew install pango"
    if sys.platform == "win32":
        return "installez MSYS2, puis dans son terminal : pacman -S mingw-w64-x86_64-pango"
    with contextlib.suppress(OSError):
        release = platform.freedesktop_os_release()
        family = {release["ID"], *release.get("ID_LIKE", "").split()}
        for names, command in _LINUX.items():
            if family & set(names):
                return command
    return "installez le paquet « pango » de votre distribution"


@contextlib.contextmanager
def _no_library_search() -> Iterator[None]:
    """For each Windows or macOS name that it tries first, cffi would run the compiler; Linux's own names need no search."""
    search = ctypes.util.find_library
    if sys.platform == "linux":
        ctypes.util.find_library = lambda name: None
    try:
        yield
    finally:
        ctypes.util.find_library = search


def load() -> Any:
    try:
        # It prints its own advice, in English; and without HarfBuzz-Subset it warns, then uses fontTools.
        with contextlib.redirect_stdout(io.StringIO()), warnings.catch_warnings(action="ignore"), _no_library_search():
            import weasyprint
    except OSError:
        raise NoteError(
            f"La bibliothèque Pango, nécessaire pour écrire un PDF, est absente. À faire : {pango_command()}"
        ) from None
    return weasyprint


def trouble() -> str | None:
    """Why no PDF can be written on this machine, with the cure; None if one can."""
    try:
        load()
    except NoteError as error:
        return str(error)
    return None
