"""Compares the pages of an issued note with those composed again from its sources."""

from contextlib import closing
from itertools import zip_longest

import numpy as np

from notes_engine.archive.reading import drawing, reader_of

_SHADES = 48
"""Out of 255. Two programs that embed the same font may shade the edges of its letters differently."""


def unlike(issued: bytes, fresh: bytes) -> list[str]:
    """Of pages that are drawn alike, those that look different because of a font or a picture."""
    from pypdfium2 import PdfDocument

    if fresh == issued:
        return []
    found = []
    with closing(PdfDocument(issued)) as theirs, closing(PdfDocument(fresh)) as ours:
        for number, pair in enumerate(zip(theirs, ours, strict=True), 1):
            a, b = (page.render(draw_annots=False).to_numpy().astype(np.int16) for page in pair)
            if a.shape != b.shape or np.abs(a - b).max() > _SHADES:
                found.append(f"Page {number}, une image ou une police n'est pas celle du recalcul.")
    return found


def differences(issued: bytes, fresh: bytes) -> list[str]:
    if fresh == issued:
        return []
    theirs, ours, faults = reader_of(issued).pages, reader_of(fresh).pages, []
    if len(ours) != len(theirs):
        faults.append(f"Le recalcul donne {len(ours)} pages, et non {len(theirs)}.")
    for number, pair in enumerate(zip(theirs, ours, strict=False), 1):
        if drawing(pair[0]) != drawing(pair[1]):
            lines = zip_longest(*(page.extract_text().splitlines() for page in pair), fillvalue="")
            found = next(
                (f"on lit « {a[:90]} » au lieu de « {b[:90]} »" for a, b in lines if a != b), "son dessin diffère"
            )
            faults.append(f"La page {number} n'est pas celle du recalcul : {found}.")
    return faults


def _borrowed_fonts(content: bytes) -> set[str]:
    """The names of those that are not the engine's. All the pages share their fonts."""
    fonts = reader_of(content).pages[0]["/Resources"]["/Font"].values()
    names = {font.get_object().get("/BaseFont", "").rpartition("+")[2] for font in fonts}
    return {name for name in names if name.partition("-")[0] != "Note"}


def borrows_other_fonts(issued: bytes, fresh: bytes) -> bool:
    """Whether the note needs a font of the system, and this one gives another than its author's."""
    return bool(ours := _borrowed_fonts(fresh)) and ours != _borrowed_fonts(issued)
