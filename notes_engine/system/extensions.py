"""The studies that other installed packages declare, by an entry point whose name is the study's `type`."""

from dataclasses import dataclass
from importlib.metadata import EntryPoint, entry_points

from notes_engine.errors import NoteError

GROUP = "notes_engine.studies"


@dataclass(frozen=True)
class Extension:
    entry: EntryPoint
    rivals: tuple[str, ...]
    """The other packages that declare the same type."""

    @property
    def package(self) -> str:
        """With its version."""
        return _package(self.entry)

    def load(self) -> object:
        kind = self.entry.name
        if self.rivals:
            packages = " et ".join(sorted((self.package, *self.rivals)))
            raise NoteError(f"l'étude « {kind} » est déclarée par {packages} : ne gardez qu'un de ces paquets.")
        try:
            return self.entry.load()
        except Exception as fault:  # Importing another's code can raise anything.
            raise NoteError(
                f"l'étude « {kind} » du paquet {self.package} ne se charge pas ({type(fault).__name__} : {fault}). "
                "Réinstallez ce paquet, ou signalez-le à son auteur."
            ) from fault


def _package(entry: EntryPoint) -> str:
    return f"{entry.dist.name} {entry.dist.version}" if entry.dist else entry.module


def installed() -> dict[str, Extension]:
    """Nothing is imported until it is used, so that a broken package stops only the notes that need it."""
    entries = sorted(entry_points(group=GROUP), key=lambda entry: entry.name)
    return {
        entry.name: Extension(entry, tuple(_package(x) for x in entries if x.name == entry.name and x is not entry))
        for entry in entries
    }
