"""Figures and picture files, in a form that every output can print. docs/pdfa.md says what becomes of each kind."""

from numbers import Integral
from pathlib import Path

from notes_engine.errors import NoteError
from notes_engine.note.blocks import SVG, Picture
from notes_engine.note.pictures.figures import from_figure

__all__ = ["SVG", "from_address", "from_figure", "from_file", "from_style", "warn_of_position"]

_RASTERS = (".png", ".jpg", ".jpeg", ".jfif", ".tif", ".tiff", ".bmp", ".gif", ".webp")


def _is_pdf(path: Path, content: bytes) -> bool:
    return content.startswith(b"%PDF-") or (path.suffix.lower() == ".pdf" and b"%PDF-" in content[:1024])


def from_file(path: Path, content: bytes, page: int | None = None) -> Picture:
    """A figure or a logo."""
    from notes_engine.note.pictures import notices, pages, rasters, svg

    if page is not None and (isinstance(page, bool) or not isinstance(page, Integral) or page < 1):
        raise NoteError(f"« {path.name} » : « page » est un nombre entier, à partir de 1, et non {page!r}.")
    if _is_pdf(path, content):
        return pages.read(path.name, content, page)
    if path.suffix.lower() == ".svg":
        notices.page_rank(path.name, page, 1)
        return svg.read(path.name, content)
    return rasters.read(path.name, content, page)


def from_style(path: Path, content: bytes) -> Picture | None:
    """A file that an office's CSS or template names, if it is a picture. It keeps its pixels, which may set its size."""
    from notes_engine.note.pictures import pages, rasters, svg

    if _is_pdf(path, content):
        return pages.read(path.name, content, None)
    if path.suffix.lower() == ".svg":
        return svg.read(path.name, content, may_link=True)
    if path.suffix.lower() in _RASTERS or rasters.is_raster(content):
        return rasters.read(path.name, content, may_reduce=False)
    return None


def from_address(address: str) -> Picture | None:
    """The picture of a `data:` address, if it needs converting."""
    from notes_engine.note.pictures import rasters, svg

    content = svg.decoded_address(address)
    name = f"{address[:30]}…"
    if rasters.is_raster(content) and not rasters.is_plain(name, content):
        return rasters.read(name, content, may_reduce=False)
    return None


def warn_of_position(path: Path, content: bytes) -> None:
    """For a file that is attached to the note without being one of its pictures."""
    if path.suffix.lower() in (*_RASTERS, ".heic", ".pdf"):
        from notes_engine.note.pictures import rasters

        rasters.warn_of_position(path.name, content)
