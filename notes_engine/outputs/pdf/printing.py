"""Prints HTML with WeasyPrint, which is allowed no network and only the note's own folders."""

import contextlib
import gc
import importlib
import logging
import warnings
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit
from urllib.request import url2pathname

from notes_engine.errors import NoteError
from notes_engine.note.blocks import Picture
from notes_engine.note.files import read_within
from notes_engine.note.outline import Outline
from notes_engine.outputs import html
from notes_engine.outputs.easel import drawn_aside
from notes_engine.outputs.office import Office
from notes_engine.outputs.pdf import library
from notes_engine.outputs.pdf.stamps import Stamp, Stamper
from notes_engine.outputs.templating import Templates
from notes_engine.resources import TEMPLATES, font_folder


class _Listener(logging.Handler):
    def __init__(self, progress: Callable[[str], None]) -> None:
        super().__init__()
        self.progress, self.errors = progress, list[str]()

    def emit(self, record: logging.LogRecord) -> None:
        message = record.getMessage()
        if record.levelno >= logging.ERROR:
            self.errors.append(message[:200])
        elif "Creating layout - Page" in message:
            self.progress(f"Mise en page : page {message.partition('Page ')[2].split()[0]}")


@contextlib.contextmanager
def _listening(progress: Callable[[str], None]) -> Iterator[None]:
    """WeasyPrint only logs a picture or link that it drops; a note with a hole in it must not be written."""
    listener, logger, steps = (
        _Listener(progress),
        logging.getLogger("weasyprint"),
        logging.getLogger("weasyprint.progress"),
    )
    level, collecting = steps.level, gc.isenabled()
    logger.addHandler(listener)
    steps.setLevel(logging.INFO)
    gc.disable()  # Layout makes many objects and frees few: collecting them only costs time.
    try:
        yield
    finally:
        logger.removeHandler(listener)
        steps.setLevel(level)
        if collecting:
            gc.enable()
    if listener.errors:
        raise NoteError(
            f"Un élément de la note ne s'imprime pas ; vérifiez vos images et modèles ({listener.errors[0]})."
        )


def _laid_out(
    source: str,
    folders: list[Path],
    stamps: Mapping[str, Stamp],
    picture: Callable[[int], Picture] | None = None,
    office: Office | None = None,
) -> Any:
    weasyprint, refused = library.load(), []

    class Fetcher(weasyprint.URLFetcher):  # type: ignore[misc,name-defined]
        def fetch(self, url: str, headers: Any = None) -> Any:
            parts = urlsplit(url)
            if parts.scheme == "figure" and picture:
                found = picture(int(parts.path))
                return weasyprint.urls.URLFetcherResponse(url, found.content, {"Content-Type": found.media_type})
            try:
                if parts.scheme != "data":
                    if parts.scheme != "file" or parts.netloc:
                        raise NoteError("réseau")
                    content = read_within(path := Path(url2pathname(parts.path)), folders)
                    if office:
                        office.keep(path, content)
                return super().fetch(url, headers)
            except (NoteError, OSError):
                refused.append(url)
                raise

    document = weasyprint.HTML(string=source, base_url=f"{folders[0].as_uri()}/", url_fetcher=Fetcher()).render(
        cache=dict(stamps)
    )
    if refused:
        raise NoteError(
            f"Un modèle ou une image demande « {refused[0][:200]} ». Une note ne lit que des fichiers existants du "
            "dossier du bureau d'études, et jamais le réseau : copiez-y ce fichier."
        )
    return document


def render(
    outline: Outline,
    office: Office,
    progress: Callable[[str], None],
    finisher: Callable[[Any, Any], None],
    variant: str,
) -> bytes:
    with drawn_aside(outline.figures) as picture, _listening(progress):
        library.load()
        progress("Composition des formules")
        stamper = Stamper()
        source = html.render(outline, office, stamper, lambda figure: f"figure:{outline.figures.index(figure)}")
        progress("Figures")
        folders = [folder for folder in (office.folder, TEMPLATES, font_folder()) if folder]
        document = _laid_out(source, folders, stamper.stamps, picture, office)
        for page in document.pages:
            stamper.link(page)
        progress("Écriture du PDF")
        return _archival(document, finisher=finisher, pdf_variant=variant)


def of_template(name: str, office: Office, **context: Any) -> bytes:
    """A document that is not a note."""
    source = Templates(office, {}, autoescape=True).render(name, office=office, font_faces=html.font_faces(), **context)
    with _listening(lambda _: None):
        return _archival(
            _laid_out(source, [folder for folder in (office.folder, TEMPLATES, font_folder()) if folder], {}),
            pdf_variant="pdf/a-2b",
        )


def _archival(document: Any, **options: Any) -> bytes:
    with warnings.catch_warnings(
        action="ignore", category=ResourceWarning
    ):  # WeasyPrint leaves its colour profile open.
        try:
            return document.write_pdf(**options)
        finally:
            document.color_profiles.clear()


def warm_up() -> None:
    """Imports what every note needs, before workers are forked."""
    library.load()
    for name in ("matplotlib.figure", "matplotlib.backends.backend_svg"):
        importlib.import_module(name)


def of_picture(picture: Picture) -> bytes:
    """A one-page PDF just the size of a picture."""

    def page(size: str) -> Any:
        style = f"{html.font_faces()} @page {{ size: {size}; margin: 0 }} body {{ margin: 0 }} img {{ display: block }}"
        return _laid_out(
            f'<style>{style}</style><img id="picture" src="figure:0">', [font_folder()], {}, lambda _: picture
        )

    with _listening(lambda _: None):
        _, _, width, height = page("5000mm").pages[0].anchors["picture"]
        return page(f"{width}px {height + 0.1}px").write_pdf()
