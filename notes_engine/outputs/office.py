"""A design office's own folder: its name, logo, colour, CSS and templates."""

import os
import re
import tomllib
from dataclasses import dataclass, field, replace
from pathlib import Path

from notes_engine.errors import NoteError, suggestion
from notes_engine.note import pictures
from notes_engine.note.blocks import Picture
from notes_engine.note.files import decoded, read_within, typed_path

_KEYS = ("nom", "logo", "couleur")


@dataclass(frozen=True)
class Office:
    folder: Path | None = None
    name: str = ""
    logo: Picture | None = None
    colour: str = "#1f3a5f"
    files: dict[Path, bytes] = field(default_factory=dict)
    """Those that have served."""

    def keep(self, path: Path, content: bytes) -> bytes:
        path = Path(os.path.normpath(path))
        if self.folder and path.is_relative_to(self.folder):
            self.files[path] = content
        return content


def load(folder: Path | None) -> Office:
    if folder is None:
        return Office()
    folder = folder.resolve()
    settings = folder / "bureau.toml"
    if not settings.is_file():
        raise NoteError("ce dossier de bureau d'études doit contenir un fichier bureau.toml, même vide.", str(folder))
    content = read_within(settings, [folder])
    try:
        keys = tomllib.loads(decoded(content))
    except NoteError as refusal:
        raise NoteError(str(refusal), str(settings)) from None
    except tomllib.TOMLDecodeError as error:
        line = re.search(r"line (\d+)", str(error))
        place = f"{settings}, ligne {line[1]}" if line else str(settings)
        raise NoteError(
            'syntaxe TOML incorrecte ; écrivez par exemple logo = "images/logo.png", avec des guillemets droits, des '
            "espaces ordinaires, et des / dans un chemin.",
            place,
        ) from None
    for key, value in keys.items():
        if key not in _KEYS:
            raise NoteError(f"clé « {key} » inconnue. {suggestion(key, _KEYS)}", str(settings))
        if not isinstance(value, str):
            raise NoteError(f"« {key} » doit être un texte entre guillemets.", str(settings))
    colour = keys.get("couleur", Office.colour)
    if not re.fullmatch("#[0-9a-fA-F]{6}", colour):
        raise NoteError('« couleur » s\'écrit en hexadécimal, par exemple "#1f3a5f".', str(settings))
    office = Office(folder, keys.get("nom", ""), None, colour, {settings: content})
    if "logo" not in keys:
        return office
    try:
        logo = typed_path(keys["logo"], folder)
        return replace(office, logo=pictures.from_file(logo, office.keep(logo, read_within(logo, [folder]))))
    except NoteError as refusal:
        raise NoteError(str(refusal), f"{settings}, « logo »") from None
