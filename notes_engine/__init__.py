"""French calculation notes in which what is printed is what was computed."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from notes_engine.derivation.authored import calculation
    from notes_engine.errors import NoteError, OutOfScope
    from notes_engine.inputs.loading import load_note
    from notes_engine.note.lookup import value_of
    from notes_engine.note.note import Note
    from notes_engine.outputs.writing import write
    from notes_engine.parts.scripts.materials import concrete, steel
    from notes_engine.parts.scripts.profiles import profile
    from notes_engine.quantities.reading import quantity
    from notes_engine.quantities.registry import Quantity, u

__all__ = [
    "Note",
    "NoteError",
    "OutOfScope",
    "Quantity",
    "calculation",
    "concrete",
    "load_note",
    "profile",
    "quantity",
    "steel",
    "u",
    "value_of",
    "write",
]

# Imported on first use, so that `ndc --help` does not load pint or WeasyPrint.
_MODULES = {
    "Note": "note.note",
    "NoteError": "errors",
    "OutOfScope": "errors",
    "Quantity": "quantities.registry",
    "calculation": "derivation.authored",
    "concrete": "parts.scripts.materials",
    "load_note": "inputs.loading",
    "profile": "parts.scripts.profiles",
    "quantity": "quantities.reading",
    "steel": "parts.scripts.materials",
    "u": "quantities.registry",
    "value_of": "note.lookup",
    "write": "outputs.writing",
}


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_MODULES[name]}"), name)
