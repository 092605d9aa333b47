"""What WeasyPrint may read: the note's figures, and files of the office or of the engine. Never the network."""

import mimetypes
import posixpath
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any
from urllib.parse import unquote, urlsplit
from urllib.request import url2pathname

from notes_engine.errors import NoteError
from notes_engine.note import pictures
from notes_engine.note.blocks import Picture
from notes_engine.note.files import read_within
from notes_engine.outputs.office import Office
from notes_engine.outputs.pdf import library
from notes_engine.system.resources import TEMPLATES, font_folder

_TYPES = {".css": "text/css", ".svg": "image/svg+xml"}
"""The two that decide how a file is read; Windows lets any program redefine them."""


def _segments(url: str) -> list[str]:
    """The host if there is one, then each name of the path."""
    parts = urlsplit(url)
    path = unquote(f"/{parts.netloc}/{parts.path}").replace("\\", "/")
    return posixpath.normpath("/" + path.lstrip("/")).split("/")[1:]


def _has_host(url: str) -> bool:
    parts = urlsplit(url)
    return bool(parts.netloc) or unquote(parts.path).replace("\\", "/").startswith("//")


def path_of(url: str, folders: Sequence[Path]) -> Path:
    """A folder on a network share has a host in its address. No other host is ever asked, even to resolve a path."""
    if urlsplit(url).scheme != "file":
        raise NoteError("réseau")
    if not _has_host(url):
        return Path(url2pathname(urlsplit(url).path))
    names = _segments(url)
    for folder in folders:
        start = [name.lower() for name in _segments(folder.as_uri())]
        if _has_host(folder.as_uri()) and [name.lower() for name in names[: len(start)]] == start:
            return folder.joinpath(*names[len(start) :])
    raise NoteError("réseau")


class Files:
    def __init__(self, office: Office, picture: Callable[[int], Picture] | None = None) -> None:
        self._office, self._picture, self._refused = office, picture, list[str]()
        self._folders = [folder for folder in (office.folder, TEMPLATES, font_folder()) if folder]
        self._unreadable: list[NoteError] = []
        self.base_url = self._folders[0].as_uri().rstrip("/") + "/"

    def _converted(self, convert: Callable[..., Picture | None], *arguments: object) -> Picture | None:
        try:
            return convert(*arguments)
        except NoteError as refusal:  # WeasyPrint would only log it.
            self._unreadable.append(refusal)
            raise

    def _read(self, url: str) -> tuple[bytes, str]:
        if url.startswith("figure:") and self._picture:
            found = self._picture(int(urlsplit(url).path))
            return found.content, found.media_type
        try:
            path = path_of(url, self._folders)
            content = self._office.keep(path, read_within(path, self._folders))
        except (NoteError, OSError):
            self._refused.append(url)
            raise
        if converted := self._converted(pictures.from_style, path, content):
            return converted.content, converted.media_type
        return content, _TYPES.get(path.suffix.lower()) or mimetypes.guess_type(path.name)[0] or "text/plain"

    def fetcher(self) -> Any:
        weasyprint, read, converted = library.load(), self._read, self._converted

        class Response(weasyprint.urls.URLFetcherResponse):  # type: ignore[misc,name-defined]
            path = None  # Or a picture would be read again, from its address.

        class Fetcher(weasyprint.URLFetcher):  # type: ignore[misc,name-defined]
            def fetch(self, url: str, headers: Any = None) -> Any:
                if urlsplit(url).scheme == "data":
                    if picture := converted(pictures.from_address, url):
                        return Response(url, picture.content, {"Content-Type": picture.media_type})
                    return super().fetch(url, headers)
                content, media_type = read(url)
                return Response(url, content, {"Content-Type": media_type})

        return Fetcher()

    def require_all_found(self) -> None:
        if self._unreadable:
            raise self._unreadable[0]
        if self._refused:
            raise NoteError(
                f"Un modèle ou une image demande « {self._refused[0][:200]} ». Une note ne lit que des fichiers "
                "existants du dossier du bureau d'études, et jamais le réseau : copiez-y ce fichier."
            )
