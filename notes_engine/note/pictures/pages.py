"""A page of a PDF as a figure: always as pixels, for a browser, and also as vectors if a PDF/A can hold them."""

import base64
import io
import logging
from contextlib import closing
from typing import Any

from PIL import Image, ImageChops

from notes_engine.errors import NoteError
from notes_engine.note.blocks import SVG, Picture
from notes_engine.note.pictures import notices, rasters
from notes_engine.note.vectors import Vectors

_PRINT_DPI, _SHEET_DPI = 600, 150
"""The least resolution on the note's page, and on the sheet at its own size."""
_PROOF_PIXELS, _PROOF_TOLERANCE = 1500, 48


def _rendered(page: Any, scale: float) -> Image.Image:
    with closing(page.render(scale=scale)) as bitmap:
        return bitmap.to_pil().convert("RGB")


def _looks_the_same(page: Any, vectors: Vectors) -> bool:
    import pypdfium2

    scale = _PROOF_PIXELS / max(page.get_size())
    with closing(pypdfium2.PdfDocument(vectors.document())) as copy:
        theirs, ours = _rendered(page, scale), _rendered(copy[0], scale)
    return theirs.size == ours.size and max(ImageChops.difference(theirs, ours).tobytes()) <= _PROOF_TOLERANCE


def _vectors(content: bytes, rank: int, page: Any) -> Vectors | str:
    """Or why there are none."""
    from pypdf import PdfReader

    from notes_engine.note.pictures.page_copy import form_of
    from notes_engine.note.pictures.page_objects import Doubt

    logging.getLogger("pypdf").setLevel(logging.CRITICAL)
    try:
        reader = PdfReader(io.BytesIO(content))
        if reader.is_encrypted:
            return "le fichier est chiffré"
        box = page.get_bbox()
        vectors = Vectors(form_of(reader, rank, box), box, page.get_rotation(), page.get_size())
        return vectors if _looks_the_same(page, vectors) else "sa copie n'aurait pas le même aspect"
    except Doubt as doubt:
        return str(doubt)
    except Exception:  # A file that a viewer repairs can make a parser raise anything.
        return "sa structure n'a pas pu être contrôlée"


def _pixels(page: Any) -> tuple[bytes, int]:
    """An SVG, which gives the pixels the size of the page; and their resolution once printed."""
    width, height = page.get_size()
    reduction = min(1, rasters.FRAME[0] * 72 / width, rasters.FRAME[1] * 72 / height)
    dpi = min(max(_PRINT_DPI, _SHEET_DPI / reduction), rasters.DRAWING_DPI)
    png = rasters.as_png(_rendered(page, dpi * reduction / 72)).content
    size = f'width="{width * 4 / 3:.2f}" height="{height * 4 / 3:.2f}"'
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" {size} viewBox="0 0 {width * 4 / 3:.2f} {height * 4 / 3:.2f}">'
        f'<image {size} preserveAspectRatio="none" href="data:image/png;base64,{base64.b64encode(png).decode()}"/></svg>'
    ).encode(), round(dpi)


def read(name: str, content: bytes, number: int | None) -> Picture:
    import pypdfium2

    try:
        with closing(pypdfium2.PdfDocument(content)) as document:
            document.init_forms()
            rank = notices.page_rank(name, number, len(document))
            page = document[rank]
            if min(page.get_size()) < 1:
                raise NoteError(f"« {name} » : la page {rank + 1} est vide une fois recadrée. Exportez-la de nouveau.")
            vectors, (pixels, dpi) = _vectors(content, rank, page), _pixels(page)
    except pypdfium2.PdfiumError as error:
        if "password" in str(error).lower():
            raise NoteError(
                f"« {name} » est protégé par un mot de passe : enregistrez-en une copie sans protection."
            ) from None
        raise NoteError(f"« {name} » n'est pas un PDF lisible : exportez-le de nouveau.") from None
    rasters.warn_of_position(name, content)
    if isinstance(vectors, Vectors):
        return Picture(pixels, SVG, vectors)
    notices.warn(
        name,
        f"(page {rank + 1}) est imprimé en image, à {dpi} points par pouce, pour que la note reste en PDF/A : {vectors}. "
        "Pour garder ses traits vectoriels, exportez-le en RVB, polices incorporées, sans annotations ni protection.",
    )
    return Picture(pixels, SVG)
