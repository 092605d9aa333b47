"""Every kind of picture, printed, and judged by veraPDF. tests/test_examples.py does the same for the examples."""

import base64
import io
import re
import shutil
import subprocess

import pytest
from PIL import Image
from pypdf import PdfReader, PdfWriter
from pypdf.generic import BooleanObject, NameObject, NumberObject

from notes_engine import Note, u
from notes_engine.archive.reading import open_issued
from notes_engine.archive.verification import verify
from notes_engine.errors import NoteError
from notes_engine.inputs.loading import load
from notes_engine.outputs.writing import rendered, write
from tests import pictures as made
from tests.pictures import DARK, LIGHT, QUARTER, drawing, quarters
from tests.support import ndc, needs, pdf_text, toml_note
from tests.verapdf import broken_rules

RASTERS = made.rasters()
BLENDED = "<</ExtGState<</G<</ca 0.5/BM/Multiply/TR/Identity/OP true/OPM 1>>>>>>"
TURNED = {
    "plain.pdf": drawing(),
    "90.pdf": drawing("0 1.5 -1.5 0 120 0 cm 0.4444 0 0 1 0 0 cm " + QUARTER, Rotate="90"),
    "180.pdf": drawing("-1 0 0 -1 120 80 cm " + QUARTER, Rotate="180"),
    "270.pdf": drawing("0 -1.5 1.5 0 0 80 cm 0.4444 0 0 1 0 0 cm " + QUARTER, Rotate="-90"),
    "cropped.pdf": drawing("0 0 120 80 re f 0.5 0 0 0.5 50 10 cm " + QUARTER, CropBox="[50 10 110 50]"),
}
VECTORS = TURNED | {
    "type3.pdf": made.plotted(3),
    "truetype.pdf": made.plotted(42),
    "blended.pdf": drawing(f"q /G gs /Tag <</MCID 0>> BDC {QUARTER} EMC", Resources=BLENDED),
    "scan.pdf": made.saved(made.quarter().convert("1"), "PDF"),
    "photograph.pdf": made.saved(made.quarter().convert("RGB"), "PDF"),
}
OTHERS = made.extremes() | {
    "inside.svg": made.holding(RASTERS["cmyk.jpg"]),
    "flowed.svg": made.svg(
        '<flowRoot><flowRegion><rect width="110" height="60"/></flowRegion><flowPara>Vue B-B</flowPara></flowRoot>'
    ),
    "cmyk.pdf": drawing("0 0 0 1 k 0 0 9 9 re f"),
    "site.jpg": made.saved(made.quarter(), "JPEG", exif=made.exif(located=True)),
}
FIGURES = RASTERS | VECTORS | OTHERS


def note_of(folder, files, head=""):
    made.write_all(folder, files)
    images = ", ".join(f'{{fichier = "{name}", legende = "{name}"}}' for name in files)
    return toml_note(folder, f'[[etudes]]\ntype = "texte"\ntitre = "Plans"\nimages = [{images}]', head=head)


def office_in(folder):
    held = f"data:image/jpeg;base64,{base64.b64encode(RASTERS['cmyk.jpg']).decode()}"
    files = {
        "bureau.toml": b'logo = "logo.tif"',
        "logo.tif": RASTERS["cmyk.tif"],
        "fond.jpg": RASTERS["cmyk.jpg"],
        "cachet.tif": RASTERS["deep.tif"],
        "bureau.css": f".cover {{ background: url(fond.jpg) no-repeat }} .kind {{ background: url({held}) }}".encode(),
        "cover.html": b'{% include "standard/cover.html" %}<img src="cachet.tif">',
    }
    (folder / "bureau").mkdir()
    made.write_all(folder / "bureau", files)


@pytest.fixture(scope="module")
def album(tmp_path_factory):
    folder = tmp_path_factory.mktemp("album")
    office_in(folder)
    write(load(note_of(folder, FIGURES, 'style = "bureau"')), folder / "note.pdf")
    return folder / "note.pdf"


def printed(path):
    """The greys of each figure, which lies just above its caption, as Poppler draws it."""
    subprocess.run(["pdftoppm", "-r", "72", "-gray", path, path.with_suffix("")], check=True)
    boxes = subprocess.run(["pdftotext", "-bbox", path, "-"], capture_output=True, encoding="utf-8", check=True).stdout
    found = {}
    for words, file in zip(boxes.split("<page ")[1:], sorted(path.parent.glob("*.pgm")), strict=True):
        with Image.open(file) as page:
            for top, name in re.findall(r'yMin="([\d.]+)"[^>]*>([\w-]+\.[a-z]{3,4})<', words):
                sizes = {"90.pdf": (80, 120), "270.pdf": (80, 120), "cropped.pdf": (60, 40)}
                width, height = sizes.get(name, (120, 80) if name.endswith(".pdf") else (90, 60))
                middle, bottom = (20 + 173 / 2) * 72 / 25.4, float(top) - 7
                found[name] = quarters(page.crop((middle - width / 2, bottom - height, middle + width / 2, bottom)))
    return found


def test_every_kind_of_picture_is_valid_in_both_variants(album, tmp_path):
    assert broken_rules(album) == []
    path = tmp_path / "note.pdf"
    path.write_bytes(rendered(load(album.with_suffix(".toml")), path, pdfa2=True)[path])
    assert broken_rules(path, "2b") == []


def test_the_validator_rejects_what_is_not_pdfa(album, tmp_path):
    writer = PdfWriter(clone_from=album)
    for item in writer.pages[0]["/Resources"]["/XObject"].values():
        item.get_object()[NameObject("/Interpolate")] = BooleanObject(True)
    writer.write(tmp_path / "smooth.pdf")
    assert "6.2.8-3" in broken_rules(tmp_path / "smooth.pdf")
    assert "6.6.4-2" in broken_rules(album, "2b")  # It declares part 3.
    (tmp_path / "cmyk.pdf").write_bytes(OTHERS["cmyk.pdf"])
    assert "6.2.4.3-3" in broken_rules(tmp_path / "cmyk.pdf")


@needs("pdftoppm")
def test_each_picture_prints_upright_and_in_its_own_greys(album):
    found = printed(album)
    for name in [*RASTERS, *TURNED, "inside.svg", "photograph.pdf"]:
        assert found[name] == pytest.approx([DARK, LIGHT, LIGHT, LIGHT], abs=4), name


@needs("pdftotext")
def test_drawings_stay_vectors_and_their_text_stays_text(album):
    objects = PdfReader(album).pages[0]["/Resources"]["/XObject"]
    assert sum(name[1] == "i" and item["/Subtype"] == "/Form" for name, item in objects.items()) == len(VECTORS)
    assert pdf_text(album).count("Coupe A-A, béton") == 2 and "Vue B-B" in pdf_text(album)


def test_it_verifies_elsewhere_with_the_same_bytes_and_its_sources_untouched(album, tmp_path):
    issued = open_issued(album)
    assert issued.sources["site.jpg"] == OTHERS["site.jpg"] and issued.sources["bureau/logo.tif"] == RASTERS["cmyk.tif"]
    report = verify(issued, trust=True)
    assert report.faults == report.undone == []
    shutil.copytree(album.parent, tmp_path / "copie")
    assert rendered(load(tmp_path / "copie" / "note.toml"), album)[album] == issued.content


def test_verify_sees_a_swapped_drawing(tmp_path):
    write(load(note_of(tmp_path, {"plan.pdf": drawing()})), tmp_path / "note.pdf")
    writer = PdfWriter(clone_from=tmp_path / "note.pdf")
    writer.write(tmp_path / "same.pdf")
    (form,) = writer.pages[0]["/Resources"]["/XObject"].values()
    form.get_object().set_data(b"0 0 60 40 re f")
    writer.write(tmp_path / "swapped.pdf")
    assert not verify(open_issued(tmp_path / "same.pdf"), trust=False).faults
    assert verify(open_issued(tmp_path / "swapped.pdf"), trust=False).faults


def test_a_project_its_logo_and_its_bordereau(tmp_path):
    office_in(tmp_path)
    (tmp_path / "projet.toml").write_text('format = 1\n[document]\nstyle = "bureau"\nlogo = "logo.pdf"')
    (tmp_path / "logo.pdf").write_bytes(drawing())
    head = 'numero = "N1"\n[[indices]]\nindice = "A"\ndate = 2026-01-31\nmodification = "Première émission"'
    note_of(tmp_path, {"site.jpg": OTHERS["site.jpg"]}, head)
    done = ndc("archive", tmp_path)
    assert done.returncode == 0 and "« site.jpg » contient la position GPS" in done.stderr
    (note,) = (tmp_path / "archives").glob("N1*.pdf")
    assert broken_rules(note) == broken_rules(tmp_path / "archives" / "bordereau.pdf", "2b") == []


def test_an_office_picture_that_cannot_be_read_is_named(tmp_path):
    office_in(tmp_path)
    (tmp_path / "bureau" / "fond.jpg").write_bytes(b"text")
    with pytest.raises(NoteError, match=r"« fond.jpg » n'est pas une image"):
        write(load(note_of(tmp_path, {}, 'style = "bureau"')), tmp_path / "note.pdf")


def test_a_browser_gets_only_what_it_can_show(album):
    path = album.with_suffix(".html")
    page = rendered(load(album.with_suffix(".toml")), path)[path].decode()
    found = re.findall(r'<img[^>]* src="data:([^;]*);base64,([^"]*)', page)
    assert len(found) == len(FIGURES) + 2
    for kind, data in found:
        if kind != "image/svg+xml":
            with Image.open(io.BytesIO(base64.b64decode(data)), formats=["PNG", "JPEG"]) as image:
                assert image.get_format_mimetype() == kind and image.mode != "CMYK" and not image.getexif()


@needs("pdflatex")
def test_latex_gets_upright_pictures_and_vectors(tmp_path):
    files = {name: FIGURES[name] for name in ("lying.jpg", "90.pdf", "cmyk.pdf", "deep.tif")}
    write(load(note_of(tmp_path, files)), tmp_path / "note.tex")
    photograph, page, *_ = sorted((tmp_path / "note-figures").iterdir())
    with Image.open(photograph) as image:
        assert quarters(image) == pytest.approx([DARK, LIGHT, LIGHT, LIGHT], abs=4)
    assert not PdfReader(page).pages[0].images
    subprocess.run(["pdflatex", "-halt-on-error", "note.tex"], cwd=tmp_path, capture_output=True, check=True)


@pytest.mark.parametrize(
    ("style", "markup", "words"),
    [
        ("h1 { color: device-cmyk(1 0.5 0 0) }", "", "écrivez-la en RVB"),
        ("body { color: lab(20 0 0) }", "", "écrivez-la en RVB"),
        ("input { appearance: auto }", '<input value="Visa">', "champ de formulaire"),
        ("", '<a rel="attachment" href="bureau.toml">Conditions</a>', "joint un fichier"),
    ],
)
def test_an_office_cannot_make_the_claim_false(tmp_path, style, markup, words):
    made.write_all(tmp_path, {"bureau.toml": b"", "bureau.css": style.encode(), "cover.html": markup.encode()})
    note = Note("Essai")
    note.given("L", 2 * u.m)
    with pytest.raises(NoteError, match=words):
        write(note, tmp_path / "note.pdf", office=tmp_path)


def test_an_office_font_that_does_not_load_is_named(tmp_path, caplog):
    style = b"@font-face { font-family: Maison; src: url(maison.ttf) }"
    made.write_all(tmp_path, {"bureau.toml": b"", "bureau.css": style, "maison.ttf": b"text"})
    write(Note("Essai"), tmp_path / "note.pdf", office=tmp_path)
    assert re.search("police .Maison. .* ne se charge pas", caplog.text)


@needs("pdflatex")
def test_a_page_from_latex_stays_vectors_unless_it_misstates_a_width(tmp_path):
    source = r"\documentclass{article}\begin{document}Coupe $\sigma \le f_{ck}$\end{document}"
    subprocess.run(["pdflatex", "-jobname=coupe", source], cwd=tmp_path, capture_output=True, check=True)
    writer = PdfWriter(clone_from=tmp_path / "coupe.pdf")
    for font in writer.pages[0]["/Resources"]["/Font"].values():
        font["/Widths"][0] = NumberObject(100)
    writer.write(tmp_path / "fausse.pdf")
    note = Note("Essai")
    note.image("Fausse", tmp_path / "fausse.pdf")
    note.image("Juste", tmp_path / "coupe.pdf")
    write(note, tmp_path / "note.pdf")
    assert pdf_text(tmp_path / "note.pdf").count("Coupe") == 1 and broken_rules(tmp_path / "note.pdf") == []
