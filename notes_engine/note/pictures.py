"""Figures and image files as bytes that a note can carry."""

import io
import re
import warnings
from pathlib import Path
from typing import TYPE_CHECKING, Any
from xml.etree import ElementTree

from notes_engine.errors import NoteError
from notes_engine.note.blocks import Picture
from notes_engine.note.lettering import all_letters_drawn

if TYPE_CHECKING:
    from matplotlib.figure import Figure

SVG = "image/svg+xml"


def _french_ticks(figure: "Figure") -> None:
    from matplotlib.ticker import ScalarFormatter

    class French(ScalarFormatter):
        def __call__(self, x: float, pos: int | None = None) -> str:
            return super().__call__(x, pos).replace(".", ",")

    for axes in figure.axes:
        for axis in (axes.xaxis, axes.yaxis):
            if axis.isDefault_majfmt and type(axis.get_major_formatter()) is ScalarFormatter:
                axis.set_major_formatter(French(useOffset=False, useMathText=False))


def from_figure(figure: Any, *, is_ours: bool = False) -> Picture:
    """Our figures use the note's font, so their text stays text; a user's may use any, so it becomes outlines."""
    import matplotlib.text

    if not hasattr(figure, "savefig"):
        raise NoteError(
            "note.figure() attend une figure matplotlib, par exemple le premier résultat de plt.subplots()."
        )
    _french_ticks(figure)
    if is_ours:
        for text in figure.findobj(matplotlib.text.Text):
            text.set_text(text.get_text().replace("'", "’"))
    content = io.BytesIO()
    with (
        matplotlib.rc_context({"svg.hashsalt": "notes-engine", "svg.fonttype": "none" if is_ours else "path"}),
        all_letters_drawn(as_outlines=not is_ours),
    ):
        figure.savefig(
            content, format="svg", metadata={"Date": None, "Creator": None}, bbox_inches=None if is_ours else "tight"
        )
    return Picture(content.getvalue().replace(b"'STIXGeneral'", b"Note"), SVG)


def from_file(path: Path, content: bytes) -> Picture:
    from PIL import Image

    refusal = NoteError(
        f"« {path.name} » n'est pas une image PNG, JPEG ou SVG lisible : enregistrez-la dans un de ces formats."
    )
    if path.suffix.lower() == ".svg":
        try:
            root = ElementTree.fromstring(content)
        except ElementTree.ParseError:
            raise refusal from None
        if not root.tag.endswith("svg"):
            raise refusal
        for element in root.iter():
            targets = [target for name, target in element.attrib.items() if name.endswith("href")]
            if not element.tag.endswith("}a") and not all(re.match("#|data:", target) for target in targets):
                raise NoteError(f"« {path.name} » renvoie à un autre fichier ou au réseau : incorporez-y ses images.")
        return Picture(content, SVG)
    try:
        with warnings.catch_warnings(action="error"), Image.open(io.BytesIO(content), formats=["PNG", "JPEG"]) as image:
            image.load()
            return Picture(content, "image/png" if image.format == "PNG" else "image/jpeg")
    except (OSError, SyntaxError, Image.DecompressionBombError, Image.DecompressionBombWarning):
        raise refusal from None
