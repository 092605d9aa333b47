"""What the user is told about a picture."""

import logging

from notes_engine.errors import NoteError


def warn(name: str, words: str) -> None:
    """Python prints it on the standard error, in a command as in a script, unless the caller handles logs."""
    logging.getLogger("notes_engine").warning("ATTENTION : « %s » %s", name, words)


def unreadable(name: str) -> NoteError:
    return NoteError(
        f"« {name} » n'est pas une image PNG, JPEG, SVG, PDF, TIFF, BMP, GIF ou WebP lisible : "
        "enregistrez-la dans un de ces formats."
    )


def page_rank(name: str, page: int | None, count: int) -> int:
    """From 0."""
    if page is None:
        if count > 1:
            warn(name, f"a {count} pages : seule la première est imprimée. Choisissez-en une par « page ».")
        return 0
    if page > count:
        pages = f"que {count} pages" if count > 1 else "qu'une page"
        raise NoteError(f"« {name} » n'a {pages} : la page {page} n'existe pas. Corrigez « page ».")
    return int(page) - 1
