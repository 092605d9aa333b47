"""The drawing of a section that several studies of a note may share."""

from collections.abc import Callable, Hashable

from notes_engine.framework.context import Context
from notes_engine.note.blocks import Picture
from notes_engine.note.prose import literal


def draw_once(context: Context, subject: Hashable, caption: str, draw: Callable[[], Picture]) -> None:
    """A later study with the same `subject` names the one that shows it."""
    first = context.once(("drawn", subject), lambda: context.title)
    if first == context.title:
        context.sheet.drawing(caption, draw)
    else:
        context.sheet.text(f"La section est figurée dans l'étude « {literal(first)} ».")
