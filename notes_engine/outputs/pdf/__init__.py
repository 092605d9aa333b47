"""Writes PDF. No other package imports WeasyPrint or pydyf, or touches their objects."""

from notes_engine.outputs.pdf.attachments import Attacher, typesetter
from notes_engine.outputs.pdf.faces import undrawn
from notes_engine.outputs.pdf.library import pango_command, trouble
from notes_engine.outputs.pdf.printing import of_picture, of_template, render, warm_up

__all__ = [
    "Attacher",
    "of_picture",
    "of_template",
    "pango_command",
    "render",
    "trouble",
    "typesetter",
    "undrawn",
    "warm_up",
]
