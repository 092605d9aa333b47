"""The fonts that a PDF may use: the engine's, under names that nothing else can take; the office's; the system's."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any

from notes_engine.outputs import html
from notes_engine.outputs.maths import fonts
from notes_engine.outputs.office import Office
from notes_engine.outputs.pdf import library, scratch, shaping
from notes_engine.outputs.pdf.fetching import Files


@contextmanager
def configuration() -> Iterator[Any]:
    """WeasyPrint's font configuration, with the engine's fonts already in it."""
    weasyprint = library.load()
    from weasyprint.text.fonts import FontConfiguration

    class Configuration(FontConfiguration):  # type: ignore[misc]
        is_sealed = False

        def add_font_face(self, descriptors: dict[str, Any], fetcher: Any) -> None:
            if self.is_sealed and fonts.is_reserved(descriptors["font_family"]):
                return
            try:
                super().add_font_face(descriptors, fetcher)
            except OSError as error:
                raise scratch.unwritable(error, self._folder.parent) from None

    with scratch.folder() as folder, shaping.namesakes_apart():
        made = Configuration()
        made._folder, made.layouts = folder, []
        weasyprint.CSS(string=html.font_faces(), font_config=made, url_fetcher=Files(Office()).fetcher())
        made.is_sealed = True
        yield made


def require_own(made: Any) -> None:
    """Pango never fails: for a font that it cannot find, it silently takes another."""
    for font in fonts.ALL:
        shaping.require_same(font, shaping.content_of(shaping.font_for(made, font)))


def undrawn(characters: Iterable[str]) -> set[str]:
    """Those that neither the engine's fonts nor the system's have."""
    with configuration() as made:
        return {character for character in characters if not shaping.is_drawn(made, character)}
