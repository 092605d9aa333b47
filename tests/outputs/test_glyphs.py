"""A formula is drawn in the font that it was measured in, and a character that no font has is refused."""

import io
import os
import re
import shutil
import subprocess
import sys
import tempfile

import numpy as np
import pypdfium2
import pytest
from fontTools import subset
from fontTools.ttLib import TTFont
from matplotlib.figure import Figure
from PIL import Image, ImageDraw, ImageFont

from notes_engine import Note, u, write
from notes_engine.errors import NoteError
from notes_engine.inputs.loading import load
from notes_engine.outputs import characters, pdf
from notes_engine.outputs.maths import fonts
from notes_engine.outputs.maths.families import set_apart
from notes_engine.outputs.pdf import scratch
from notes_engine.system.resources import font_folder
from tests.support import ROOT, ndc, needs, pdf_text, toml_note

NOWHERE = "\U0010fffd"
"""The last private code point, which no font is likely to have."""
SANS, MONO = font_folder() / "DejaVuSans.ttf", font_folder() / "DejaVuSansMono.ttf"


def office(folder, files):
    (folder := folder / "bureau").mkdir()
    for name, content in ({"bureau.toml": ""} | files).items():
        (folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return folder


def signs():
    note = Note("Essai")
    note.text("Dans la phrase, $\\psi \\ne 1$.\n\n$$\\xi \\approx 2$$\n\nŒuvre ; Ж.")
    return note


def ink(image):
    dark = np.asarray(image.convert("L")) < 128
    rows, columns = np.flatnonzero(dark.any(1)), np.flatnonzero(dark.any(0))
    cut = dark[rows[0] : rows[-1] + 1, columns[0] : columns[-1] + 1]
    return np.asarray(Image.fromarray(cut).resize((48, 48)))


def likeness(path, character, font_file):
    """Of the pixels where the PDF says that a character is, and of that character as FreeType draws it: 0 to 1."""
    expected = Image.new("L", (400, 400), 255)
    ImageDraw.Draw(expected).text((100, 50), character, font=ImageFont.truetype(font_file, 200), fill=0)
    with pypdfium2.PdfDocument(path) as document:
        for page in document:
            text = page.get_textpage()
            if found := text.search(character, match_case=True).get_next():
                left, bottom, right, top = text.get_charbox(found[0])
                width, height = page.get_size()
                seen = ink(page.render(20, crop=(left, bottom, width - right, height - top)).to_pil())
                return (seen & ink(expected)).sum() / (seen | ink(expected)).sum()
    raise AssertionError(f"{character} is not in the text")


def assert_true_signs(path):
    for character, font in (("ψ", fonts.ITALIC), ("≠", fonts.REGULAR), ("ξ", fonts.ITALIC), ("≈", fonts.REGULAR)):
        assert likeness(path, character, font.path) > 0.75, character


def with_character(character):
    """A font whose W stands for that character."""
    font = TTFont(io.BytesIO(MONO.read_bytes()))
    for table in font["cmap"].tables:
        if table.format == 12:
            table.cmap[ord(character)] = "W"
    font.save(content := io.BytesIO())
    return content.getvalue()


def test_the_measure_of_likeness_tells_two_fonts_apart(tmp_path):
    write(signs(), tmp_path / "note.pdf")
    assert_true_signs(tmp_path / "note.pdf")
    assert likeness(tmp_path / "note.pdf", "ξ", SANS) < 0.5


FACE = '@font-face { font-family: "%s"; src: url(maison.ttf); %s }'
STYLES = {
    "namesake": FACE % ("Note", "") + FACE % ("note", "font-style: italic"),
    "imported": '@import "autre.css";',
    "forced": FACE % ("Maison", "")
    + "* { font-family: Maison !important; font-weight: bold !important } p span { text-transform: uppercase }",
}


@pytest.mark.parametrize("style", STYLES)
def test_an_office_does_not_change_the_font_of_formulas(tmp_path, style):
    files = {"bureau.css": STYLES[style], "autre.css": STYLES["namesake"], "maison.ttf": SANS.read_bytes()}
    write(signs(), tmp_path / "note.pdf", office=office(tmp_path, files))
    assert_true_signs(tmp_path / "note.pdf")
    if style == "namesake":
        assert likeness(tmp_path / "note.pdf", "Œ", SANS) > 0.75


@needs("chromium")
@pytest.mark.parametrize("style", ["namesake", "forced"])
def test_nor_in_a_browser(tmp_path, style):
    from playwright.sync_api import sync_playwright

    folder = office(tmp_path, {"bureau.css": STYLES[style], "maison.ttf": SANS.read_bytes()})
    write(signs(), tmp_path / "note.html", office=folder)
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page()
        page.goto((tmp_path / "note.html").as_uri())
        page.pdf(path=tmp_path / "seen.pdf")
    assert_true_signs(tmp_path / "seen.pdf")


def test_only_a_namesake_is_renamed():
    own = '@font-face { font-family: "Note"; src: url(a) }'
    page = f"<style>{own} p {{ font: 9pt Note, serif }}</style><p>font: Note</p>"
    assert set_apart(page, own) == page
    theirs = "<style>@font-face { font-family: 'Note'; src: url(b) }</style>"
    assert set_apart(page + theirs, own) == (
        page.replace("9pt Note", '9pt "Note du bureau", Note') + theirs.replace("'Note'", '"Note du bureau"')
    )


def test_a_font_in_two_files_prints_the_letters_of_each(tmp_path):
    files = {"bureau.css": "body { font-family: Maison }"}
    for name, codes in (("latin", range(0x20, 0x180)), ("cyrillique", range(0x400, 0x450))):
        font, cutter = TTFont(io.BytesIO(SANS.read_bytes())), subset.Subsetter()
        cutter.populate(unicodes=codes)
        cutter.subset(font)
        font.save(content := io.BytesIO())
        files[f"{name}.ttf"] = content.getvalue()
        files["bureau.css"] += f"@font-face {{ font-family: Maison; src: url({name}.ttf) }}"
    write(signs(), tmp_path / "note.pdf", office=office(tmp_path, files))
    assert likeness(tmp_path / "note.pdf", "Ж", SANS) > 0.75 and likeness(tmp_path / "note.pdf", "Œ", SANS) > 0.75


def test_an_accent_in_the_temporary_folder_under_windows_1252(tmp_path, monkeypatch):
    pdf.warm_up()
    (tmp_path / "Zoé").mkdir()
    monkeypatch.setattr("weasyprint.text.fonts.PREFERRED_ENCODING", "cp1252")
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "Zoé"))
    write(signs(), tmp_path / "note.pdf")
    assert_true_signs(tmp_path / "note.pdf")
    monkeypatch.setattr(scratch, "_places", lambda: [str(tmp_path / "Zoé")])
    with pytest.raises(NoteError, match=r"remplace la police des formules.*sans accent"):
        write(signs(), tmp_path / "other.pdf")
    assert not (tmp_path / "other.pdf").exists()


def test_the_usual_characters_are_in_the_engines_fonts():
    unknown = {c for c in characters.USUAL if not fonts.has(fonts.REGULAR, c) and not fonts.has(fonts.FALLBACK, c)}
    assert unknown <= set("\t\r\n")


PLACES = {
    "Section 5, titre": lambda note, x: note.section(f"Appui {x}").__enter__(),
    "texte": lambda note, x: note.text(f"Soit $a_{{\\text{{{x}}}}}$."),
    r"Ligne \(1\)": lambda note, x: note.given("b", 2 * u.m, f"Largeur {x}"),
    r"Ligne \(1\) de": lambda note, x: note.given("b", 2 * u.m, source=f"Plan {x}"),
    "Vérification 1": lambda note, x: note.out_of_scope("Feu", f"Hors {x}"),
    "colonne « Cas », ligne 2": lambda note, x: note.table("Efforts", {"Cas": ["a", x], "n": [1, 2]}),
    "Points à justifier": lambda note, x: note.not_checked(f"le feu {x}"),
}


@pytest.mark.parametrize("place", PLACES)
@pytest.mark.parametrize("suffix", [".pdf", ".html"])
def test_a_character_that_no_font_has_is_refused_with_its_place(tmp_path, place, suffix):
    PLACES[place](note := Note("Essai"), NOWHERE)
    with pytest.raises(NoteError, match=rf"{place}.*U\+10FFFD"):
        write(note, tmp_path / f"note{suffix}")
    assert not list(tmp_path.iterdir())


STUDY = """
[sections.p]
type = "profile"
profil = "IPE 200"
acier = "S235"
[[etudes]]
type = "section-acier"
nom = "p"
titre = "Poutre"
section = "p"
cas = [{ nom = "ELU", M_y = "10 kN.m" }]
"""


@pytest.mark.parametrize("command", ["check", "build"])
def test_and_with_its_key(tmp_path, command):
    result = ndc(command, toml_note(tmp_path, STUDY, head='objet = "Acier \\U0010FFFD"'))
    assert result.returncode == 2
    assert re.search(r"« document\.objet » : aucune police.*U\+10FFFD", result.stderr)


def test_a_control_character_is_named_as_such():
    with pytest.raises(NoteError, match=r"a\[U\+0008\]eta.*caractère de commande"):
        characters.require_printable(Note("a\beta"))


def test_and_with_its_line_in_a_script(tmp_path):
    script = 'from notes_engine import Note\nnote = Note("Essai")\nnote.text("a \\U0010fffd")\n'
    (tmp_path / "note.py").write_text(script, "utf-8")
    with pytest.raises(NoteError, match=r"note\.py, ligne 3 : "):
        characters.require_printable(load(tmp_path / "note.py"))


@pytest.mark.parametrize(
    ("name", "content", "place"),
    [
        ("bureau.toml", f'nom = "Exemple {NOWHERE}"', "« nom »"),
        ("bureau.css", f'/* {NOWHERE} */\nh1::after {{ content: "\\10FFFD" }}', "ligne 2"),
        ("conclusion.html", "<p>\n\n&#x10FFFD;</p>", "ligne 3"),
    ],
)
def test_in_an_office(tmp_path, name, content, place):
    note = Note("Essai")
    note.office = office(tmp_path, {name: content})
    for attempt in (characters.require_printable, lambda note: write(note, tmp_path / "note.pdf")):
        with pytest.raises(NoteError, match=f"{name}, {place} : aucune police") as refusal:
            attempt(note)
        assert len(refusal.value.problems) == 1


def test_in_a_drawing(tmp_path):
    drawing = f'<svg xmlns="http://www.w3.org/2000/svg" width="90" height="30"><text y="20">a{NOWHERE}</text></svg>'
    (tmp_path / "coupe.svg").write_text(drawing, "utf-8")
    (note := Note("Essai")).image("Coupe", tmp_path / "coupe.svg")
    with pytest.raises(NoteError, match=r"coupe\.svg : aucune police"):
        characters.require_printable(note)
    with pytest.raises(NoteError, match="Figure 1 « Coupe » : aucune police"):
        write(note, tmp_path / "note.pdf")


@pytest.mark.parametrize("title", [f"a {NOWHERE}", "$a 桥$"])
def test_in_a_matplotlib_figure(title):
    (figure := Figure((2, 1))).suptitle(title)
    with pytest.raises(NoteError, match=r"U\+(10FFFD|6865)"):
        Note("Essai").figure("Courbe", figure)


def test_what_needs_no_glyph_is_accepted(tmp_path):
    note = Note("Essai")
    note.given("b", 2 * u.m, "Lar\u00adgeur\u200b e\u0301\u2060\ufe0f ✓")
    characters.require_printable(note)
    write(note, tmp_path / "note.pdf")
    assert likeness(tmp_path / "note.pdf", "✓", SANS) > 0.75


@needs("pdffonts")
def test_a_character_of_the_offices_font_is_printed(tmp_path):
    note = Note("Essai")
    note.text(f"Repère {NOWHERE}")
    note.office = office(tmp_path, {"bureau.css": FACE % ("Maison", ""), "maison.ttf": with_character(NOWHERE)})
    characters.require_printable(note)
    write(note, tmp_path / "note.pdf")
    assert b"Maison" in subprocess.run(["pdffonts", tmp_path / "note.pdf"], capture_output=True, check=True).stdout


@pytest.mark.skipif(sys.platform != "linux", reason="it installs a font through XDG_DATA_HOME")
def test_a_character_of_a_system_font_is_printed(tmp_path):
    (tmp_path / "fonts").mkdir()
    (tmp_path / "fonts" / "signes.ttf").write_bytes(content := with_character("桥"))
    script = "from notes_engine import *\nnote = Note('Essai')\nnote.given('b', 2 * u.m, 'Pont 桥')\n"
    (tmp_path / "note.py").write_text(script, "utf-8")
    variables = os.environ | {"XDG_DATA_HOME": str(tmp_path), "PYTHONPATH": str(ROOT)}
    assert ndc("check", tmp_path / "note.py", env=variables).returncode == 0
    assert ndc("build", tmp_path / "note.py", env=variables).returncode == 0
    if pdf.undrawn("桥"):  # Or another font of this machine may have drawn it.
        assert likeness(tmp_path / "note.pdf", "桥", io.BytesIO(content)) > 0.75


def test_an_invisible_line_break_is_refused_before_typesetting():
    with pytest.raises(NoteError, match=r"a\[U\+2028\]b.*saut de ligne invisible"):
        characters.require_printable(Note("a\u2028b"))


@needs("pdftotext")
def test_a_list_keeps_the_numbers_that_were_typed(tmp_path):
    note = Note("Essai")
    note.text("3. Bétonnage\n4. Décintrement")
    write(note, tmp_path / "note.pdf")
    assert "3.Bétonnage4.Décintrement" in "".join(pdf_text(tmp_path / "note.pdf").split())
