"""An office's folder, as its people and their tools write it."""

import re

import pytest

from notes_engine import Note, NoteError, write
from notes_engine.outputs import office
from tests.pictures import quarter, saved, write_all


def test_the_html_finds_the_files_that_the_pdf_does(tmp_path):
    style = """@import url(https://example.org/police.css);
        /* h1 { background: url(ancien.png) } */
        h1 { background: url(fond%20é.png?v=2#a); clip-path: url(#coin) } h2 { background: url( "fond é.png" ) }"""
    cover = """<!-- <img src="ancien.png"> --><img src='fond%20é.png'><p style="background: url('fond é.png')">a</p>"""
    files = {"bureau.toml": b"", "bureau.css": style.encode(), "cover.html": cover.encode()}
    write_all(tmp_path, files | {"fond é.png": saved(quarter(), "PNG")})
    note = Note('a style="b: url(c)" d')
    write(note, tmp_path / "note.html", office=tmp_path)
    page = (tmp_path / "note.html").read_text("utf-8")
    assert page.count("data:image/png;base64,") == 4 and "url(#coin)" in page


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ('nom = "Société"\n'.encode() + b"# \xe9", "bureau.toml : ce fichier n'est pas un texte lisible"),
        (b'logo = "logo.png"', "bureau.toml, « logo » : « logo.png » : fichier ou dossier introuvable"),
        (rb'logo = "images\logo.png"', "des / dans un chemin"),
    ],
)
def test_a_refusal_names_the_settings(tmp_path, content, words):
    (tmp_path / "bureau.toml").write_bytes(content)
    with pytest.raises(NoteError, match=re.escape(words)):
        office.load(tmp_path)
