"""Loads WeasyPrint, which needs the system's Pango."""

import contextlib
import ctypes.util
import io
import os
import platform
import sys
import warnings
from collections.abc import Iterator
from typing import Any

from notes_engine.errors import NoteError

_OTHER_FORMATS = "« ndc check » et les sorties .html, .xlsx, .tex et .json fonctionnent sans cela."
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
        return (
            "installez MSYS2 dans son dossier par défaut, puis dans son terminal UCRT64 : "
            "pacman -S mingw-w64-ucrt-x86_64-pango"
        )
    with contextlib.suppress(OSError):
        release = platform.freedesktop_os_release()
        family = {release["ID"], *release.get("ID_LIKE", "").split()}
        for names, command in _LINUX.items():
            if family & set(names):
                return command
    return "installez le paquet « pango » de votre distribution"


def _if_installed() -> str:
    """How to show Python a Pango that it does not find."""
    if sys.platform == "win32":
        name = "WEASYPRINT_DLL_DIRECTORIES"
        cure = (
            "nommez le dossier de ses DLL, qui doivent être en 64 bits comme Python, puis ouvrez un nouveau terminal : "
            rf"setx {name} C:\msys64\ucrt64\bin"
        )
    elif sys.platform == "darwin":
        name = "DYLD_FALLBACK_LIBRARY_PATH"
        cure = f"nommez son dossier : export {name}=/opt/homebrew/lib (/usr/local/lib sur un Mac à processeur Intel)"
    else:
        name = "LD_LIBRARY_PATH"
        cure = f"ajoutez son dossier à la variable {name}"
    if value := os.environ.get(name):
        cure += f" ; cette variable vaut aujourd'hui « {value} »"
    return cure


def _cause(error: Exception) -> str:
    """Without the sentence that cffi adds on its own search."""
    return " ".join(str(error).partition("Additionally,")[0].split())[:400].rstrip(".") or type(error).__name__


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
    except ImportError as error:
        raise NoteError(
            f"WeasyPrint, nécessaire pour écrire un PDF, ne se charge pas. Cause : {_cause(error)}.\n"
            f"À faire : réinstallez notes-engine avec pip, qui installe WeasyPrint.\n{_OTHER_FORMATS}"
        ) from None
    except (OSError, AttributeError) as error:  # cffi raises the latter for a function that an old library lacks.
        raise NoteError(
            f"La bibliothèque Pango, nécessaire pour écrire un PDF, ne se charge pas. Cause : {_cause(error)}.\n"
            f"Si elle est absente ou trop ancienne : {pango_command()}\n"
            f"Si elle est déjà installée, {_if_installed()}\n{_OTHER_FORMATS}"
        ) from None
    return weasyprint


def trouble() -> str | None:
    """Why no PDF can be written on this machine, with the cure; None if one can."""
    try:
        load()
    except NoteError as error:
        return str(error)
    return None
