"""Hears matplotlib when a figure's font lacks a character."""

import logging
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager

from notes_engine.errors import NoteError

_IN_TEXT = r"Glyph (\d+) .*missing from"
_IN_MATHS = r"does not have a glyph for .*\[U\+([0-9a-fA-F]+)\], substituting"


@contextmanager
def all_letters_drawn(*, as_outlines: bool) -> Iterator[None]:
    """In outlines, such a character would be an empty box. Left as text, it is the page that finds it a font."""
    codes: set[int] = set()

    def is_other(record: logging.LogRecord) -> bool:
        if found := re.search(_IN_MATHS, record.getMessage()):
            codes.add(int(found[1], 16))
        return not found

    logger = logging.getLogger("matplotlib.mathtext")
    logger.addFilter(is_other)
    try:
        with warnings.catch_warnings(record=True) as heard:
            warnings.filterwarnings("always", _IN_TEXT)
            yield
    finally:
        logger.removeFilter(is_other)
    for warning in heard:
        if found := re.match(_IN_TEXT, str(warning.message)):
            codes.add(int(found[1]))
        else:
            warnings.showwarning(warning.message, warning.category, warning.filename, warning.lineno)
    if as_outlines and codes:
        names = ", ".join(f"U+{code:04X}" for code in sorted(codes))
        raise NoteError(
            f"La police de cette figure n'a pas tous les caractères de ses textes ({names}) : remplacez-les, ou "
            "donnez à matplotlib une police qui les contient (font.family)."
        )
