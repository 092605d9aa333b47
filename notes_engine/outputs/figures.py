"""Draws a note's figures on another core, while this one typesets."""

import os
import pickle
import sys
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress

from notes_engine.note.blocks import Figure, Picture


@contextmanager
def drawn_meanwhile(figures: Sequence[Figure]) -> Iterator[Callable[[int], Picture]]:
    """Gives the picture of each figure, by rank. Whatever the other process fails to deliver is drawn here."""
    # Figures are closures, which only a fork can pass on; and only on Linux is a fork safe.
    if not figures or sys.platform != "linux" or "matplotlib" in sys.modules:
        yield lambda rank: figures[rank].picture()
        return
    source, sink = os.pipe()
    with warnings.catch_warnings(action="ignore", category=DeprecationWarning):  # The progress spinner is a thread.
        child = os.fork()
    if child == 0:
        try:
            os.close(source)
            with os.fdopen(sink, "wb") as pipe:
                pickle.dump([figure.picture() for figure in figures], pipe)
        finally:
            os._exit(0)
    os.close(sink)
    pictures: list[Picture] = []
    try:
        with os.fdopen(source, "rb") as results:

            def picture(rank: int) -> Picture:
                if not pictures:
                    with suppress(EOFError, pickle.UnpicklingError):
                        pictures.extend(pickle.load(results))
                return pictures[rank] if pictures else figures[rank].picture()

            yield picture
    finally:
        os.waitpid(child, 0)
