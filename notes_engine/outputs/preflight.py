"""What can stop a computed note from being printed, short of typesetting it. `ndc build` and `ndc check` share it."""

import re
from dataclasses import replace
from html import unescape
from json import loads
from pathlib import Path
from urllib.parse import unquote, urlsplit

from notes_engine.errors import NoteError
from notes_engine.note.files import read_within
from notes_engine.note.note import Note
from notes_engine.note.outline import Outline
from notes_engine.outputs import json, office
from notes_engine.outputs.characters import require_printable, spelt_out
from notes_engine.review.changes import Changes, Results
from notes_engine.system.resources import TEMPLATES


def prepare(note: Note, content: Outline, previous: Results | None) -> office.Office:
    """Gives the note's style, and marks in `content` what has changed since `previous`."""
    style = office.load(note.office)
    if previous:
        if previous["document"]["number"] != note.identity.number:
            raise NoteError(
                f"L'indice précédent porte un autre numéro de document (« {previous['document']['number']} ») : nommez celui de cette note."
            )
        content.changes = Changes(*spelt_out([previous, loads(json.render(content))], note.office))
    return replace(style, logo=note.logo or style.logo)


def _has_templates(folder: Path) -> bool:
    names = ["bureau.css", *(str(path.relative_to(TEMPLATES)) for path in TEMPLATES.rglob("*.*"))]
    return any((folder / name).is_file() for name in names)


def _require_pictures(document: str, folder: Path) -> None:
    for _, address in re.findall(r"""<img\s(?:[^>]*?\s)?src=(["'])(.*?)\1""", re.sub("(?s)<!--.*?-->", "", document)):
        parts = urlsplit(unescape(address))
        if parts.scheme in ("http", "https"):
            raise NoteError(
                f"un modèle demande « {address[:200]} », or une note ne lit jamais le réseau : copiez ici ce fichier.",
                str(folder),
            )
        if parts.path and not parts.scheme:
            try:
                read_within(folder / unquote(parts.path), [folder, TEMPLATES])
            except NoteError as refusal:
                raise NoteError(f"un modèle demande l'image {refusal}", str(folder)) from None


def _without_formulas(content: Outline, style: office.Office) -> str:
    """The note's HTML. Its lines need no rows, whose writing and read-back are most of what `check` saves."""
    from notes_engine.outputs import headline, html
    from notes_engine.outputs.maths.painter import Painter

    painter = Painter()
    templates = html.templates(content, style, painter, lambda _: "")
    typeset = "formula", "origins", "card", "datum", "cell", "notation"
    templates.set_filters(dict.fromkeys(typeset, lambda *_, **__: ""))
    templates.set_filters({"widths": lambda table, _: [0] * (1 + len(table.column_names))})
    templates.set_filters({"maths": lambda latex, *size, **named: latex and painter.inline(latex, *size, **named)})
    return headline.rendered(templates, headline.HTML, content, style, facts=None, font_faces="", maths_css=painter.css)


def rehearse(note: Note, content: Outline, previous: Results | None) -> None:
    """For a note that will not be written: the templates of its office, if it has any, are run for their mistakes."""
    style = prepare(note, content, previous)
    require_printable(note)
    if style.folder and _has_templates(style.folder):
        _require_pictures(_without_formulas(content, style), style.folder)
