"""What becomes of a picture file, before any output."""

import io
import re
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from PIL import Image, ImageCms, ImageFile, PngImagePlugin
from pypdf import PdfWriter
from pypdf.generic import ArrayObject, NameObject, NumberObject

from notes_engine import Note
from notes_engine.errors import NoteError
from notes_engine.inputs.loading import load
from notes_engine.note import pictures
from notes_engine.note.outline import outline
from tests import pictures as made
from tests.pictures import DARK, LIGHT, QUARTER, drawing, exif, quarter, quarters, saved, svg
from tests.support import toml_note

RASTERS, EXTREMES = made.rasters(), made.extremes()
UPRIGHT = pytest.approx([DARK, LIGHT, LIGHT, LIGHT], abs=4)


def read(name, content, page=None):
    return pictures.from_file(Path(name), content, page)


def pixels(picture):
    content = picture.content
    if picture.media_type == pictures.SVG:
        content = made.base64.b64decode(re.search(rb'base64,([^"]*)', content)[1])
    return Image.open(io.BytesIO(content))


@pytest.mark.parametrize("name", RASTERS | EXTREMES)
def test_every_raster_comes_out_upright_in_eight_bits_and_bare(name, caplog):
    image = pixels(read(name, (RASTERS | EXTREMES)[name]))
    assert image.format in ("PNG", "JPEG") and image.mode in ("L", "LA", "RGB", "RGBA") and image.size == (120, 80)
    assert quarters(image) == (UPRIGHT if name in RASTERS else [0, 255, 255, 255])
    assert not {"exif", "icc_profile"} & set(image.info) and not caplog.text


def test_a_colour_profile_is_applied():
    # Swapping the tags of the red and blue primaries makes a space in which (200, 0, 0) is blue.
    profile = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()
    profile = profile.replace(b"rXYZ", b"?XYZ").replace(b"bXYZ", b"rXYZ").replace(b"?XYZ", b"bXYZ")
    profile = profile.replace("sRGB".encode("utf-16-be"), "xBGR".encode("utf-16-be"))
    content = saved(Image.new("RGBA", (4, 4), (200, 0, 0, 128)), "PNG", icc_profile=profile)
    assert pixels(read("a.png", content)).getpixel((0, 0)) == pytest.approx((0, 0, 200, 128), abs=2)


def test_a_sound_jpeg_is_not_compressed_again():
    content = saved(Image.effect_noise((64, 64), 50), "JPEG", exif=exif(), comment="secret") + b"secret"
    picture = read("a.jpg", content)
    assert pixels(picture).tobytes() == Image.open(io.BytesIO(content)).tobytes()
    assert b"secret" not in picture.content


def test_a_photograph_is_reduced_and_a_line_drawing_is_not():
    shades = np.tile(np.linspace(0, 255, 4000).astype(np.uint8), (400, 1))
    photograph = pixels(read("a.png", saved(Image.fromarray(shades), "PNG")))
    assert (photograph.format, photograph.size) == ("JPEG", (2043, 204))  # 173 mm at 300 dpi.
    lines = np.full((400, 4000), 255, np.uint8)
    lines[:, ::50] = 0
    assert pixels(read("a.png", saved(Image.fromarray(lines), "PNG"))).tobytes() == lines.tobytes()


def test_the_pixels_of_a_fax_are_made_square():
    assert pixels(read("a.tif", saved(quarter((120, 40)), "TIFF", dpi=(200, 100)))).size == (120, 80)


@pytest.mark.parametrize("size", [(9933, 14043), (19866, 28086)])
def test_the_limit_is_given_in_pixels(size):
    content = bytearray(saved(quarter().convert("1"), "BMP"))
    content[18:26] = b"".join(side.to_bytes(4, "little") for side in size)
    with pytest.raises(NoteError, match="limite de 89 millions de pixels"):
        read("a0.bmp", bytes(content))


def test_a_truncated_file_is_refused_even_once_weasyprint_is_imported(monkeypatch):
    monkeypatch.setattr(ImageFile, "LOAD_TRUNCATED_IMAGES", True)
    with pytest.raises(NoteError, match="illisible, abîmée"):
        read("a.jpg", saved(Image.effect_noise((64, 64), 50), "JPEG")[:-400])
    assert ImageFile.LOAD_TRUNCATED_IMAGES


@pytest.mark.parametrize("kind", ["JPEG", "PNG", "WEBP", "TIFF", "XMP", "SVG"])
def test_a_position_is_told_and_not_printed(kind, caplog):
    if kind == "XMP":
        content = saved(quarter(), "JPEG", xmp=b'<x exif:GPSLatitude="45,10.5N"/>')
    else:
        content = saved(quarter(), kind.replace("SVG", "JPEG"), exif=exif(located=True).tobytes())
    picture = read("site.svg", made.holding(content)) if kind == "SVG" else read("site.img", content)
    assert re.search("« site.* position GPS .* joint", caplog.text)
    assert not pixels(picture).getexif() and b"GPS" not in picture.content


def test_a_position_is_told_of_a_photograph_that_a_script_reads_itself(tmp_path, caplog):
    (tmp_path / "site.jpg").write_bytes(saved(quarter(), "JPEG", exif=exif(located=True)))
    script = (
        "from pathlib import Path\nfrom notes_engine import Note\nnote = Note('Essai')\nPath('site.jpg').read_bytes()"
    )
    (tmp_path / "note.py").write_text(script)
    assert tmp_path / "site.jpg" in load(tmp_path / "note.py").files
    assert "position GPS" in caplog.text


def test_a_raster_inside_an_svg_is_converted():
    image = pixels(read("a.svg", made.holding(RASTERS["cmyk.jpg"])))
    assert image.mode == "RGB" and quarters(image) == UPRIGHT
    with pytest.raises(NoteError, match="image illisible"):
        read("a.svg", made.holding(b"text"))


def flowed(frame, text):
    return svg(
        f'<flowRoot style="font-size:10px"><flowRegion>{frame}</flowRegion><flowPara>{text}</flowPara></flowRoot>'
    )


def test_flowed_text_becomes_lines_of_text(caplog):
    frame = '<rect x="5" y="20" width="60" height="40"/>'
    root = ElementTree.fromstring(read("a.svg", flowed(frame, "Coupe <flowSpan>sur</flowSpan> appui")).content)
    assert [item.tag.partition("}")[2] for item in root.iter()] == ["svg", "g", "text", "text"]
    assert [(line.text, line.get("x")) for line in root[0]] == [("Coupe sur", "5"), ("appui", "5")]
    assert float(root[0][1].get("y")) - float(root[0][0].get("y")) == 12.5
    assert "Coupe sur appui" in caplog.text
    assert b"rect" not in read("a.svg", flowed(frame, "")).content
    with pytest.raises(NoteError, match=r"Coupe.*Convertir en texte"):
        read("a.svg", flowed('<path d="M0 0h9v9z"/>', "Coupe"))


def test_a_page_is_chosen_in_python_and_in_toml(tmp_path, caplog):
    white = Image.new("L", (9, 9), 255)
    files = {"a.pdf": drawing("", QUARTER), "a.tif": saved(white, "TIFF", save_all=True, append_images=[quarter()])}
    made.write_all(tmp_path, files)
    for name in files:
        note = Note("Essai")
        note.image("Plan", tmp_path / name, page=2)
        study = f'[[etudes]]\ntype = "texte"\ntitre = "P"\nimages = [{{fichier = "{name}", page = 2, legende = "P"}}]'
        for source in (note, load(toml_note(tmp_path, study))):
            assert quarters(pixels(outline(source).figures[0].picture())) == UPRIGHT
    assert not caplog.text
    assert quarters(pixels(read("a.pdf", files["a.pdf"]))) == [255] * 4
    assert "a 2 pages : seule la première" in caplog.text


@pytest.mark.parametrize(
    ("name", "content", "page", "words"),
    [
        ("a.pdf", drawing("", ""), 3, "n'a que 2 pages"),
        ("a.png", RASTERS["rgb.png"], 2, "n'a qu'une page"),
        ("a.svg", svg(""), 2, "n'a qu'une page"),
        ("a.pdf", drawing(), 0, "à partir de 1"),
        ("a.pdf", drawing(), "1", "nombre entier"),
        ("a.pdf", drawing(password="secret"), 1, "mot de passe"),
        ("a.pdf", drawing()[:200], 1, "pas un PDF lisible"),
        ("a.heic", b"\0\0\0\x18ftypheic", None, "enregistrez-la dans un de ces formats"),
    ],
    ids=lambda value: "" if isinstance(value, bytes) else None,
)
def test_refusals(name, content, page, words):
    with pytest.raises(NoteError, match=words):
        read(name, content, page)


def misstated_widths():
    writer, content = PdfWriter(io.BytesIO(made.plotted(42))), io.BytesIO()
    for font in writer.pages[0]["/Resources"]["/Font"].values():
        font["/DescendantFonts"][0].get_object()[NameObject("/W")] = ArrayObject(map(NumberObject, (0, 999, 500)))
    writer.write(content)
    return content.getvalue()


def hidden_layer():
    writer, content = PdfWriter(io.BytesIO(drawing())), io.BytesIO()
    layers = made.read_object(io.BytesIO(b"<</OCGs[]/D<</BaseState/OFF>>>> "), writer)
    writer.root_object[NameObject("/OCProperties")] = layers
    writer.write(content)
    return content.getvalue()


HELVETICA = "<</Font<</F<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>>>>>"
UNPRINTED = "<</Properties<</L<</Type/OCG/Name(L)/Usage<</View<</ViewState/OFF>>>>>>>>>>"
DOUBTS = [
    ("CMJN", lambda: drawing("0 0 0 1 k 0 0 9 9 re f")),
    ("CMJN", lambda: drawing("/DeviceCMYK cs 0 0 0 1 sc 0 0 9 9 re f")),
    ("CMJN", lambda: saved(quarter().convert("CMYK"), "PDF")),
    ("pas incorporée", lambda: drawing("BT /F 9 Tf (A) Tj ET", Resources=HELVETICA)),
    ("reconnue conforme", misstated_widths),
    ("reconnue conforme", lambda: made.plotted(42, ticks=(-1, 1))),  # matplotlib gives CID 0 to the minus sign.
    ("chiffré", lambda: drawing(password="")),
    ("calques masqués", hidden_layer),
    ("même aspect", lambda: drawing("/OC /L BDC 0 0 9 9 re f EMC", Resources=UNPRINTED)),
    ("codage rare", lambda: saved(quarter().convert("LA"), "PDF")),
    ("ne contrôle pas", lambda: drawing("q " * 30 + "Q " * 30)),
    ("ne contrôle pas", lambda: drawing("1 unknown")),
    ("structure", lambda: drawing("/Missing Do")),
]


@pytest.mark.parametrize(("reason", "content"), DOUBTS)
def test_a_page_in_doubt_is_rasterised_with_a_word(reason, content, caplog):
    assert read("plan.pdf", content()).vectors is None
    assert re.search(f"« plan.pdf » .* imprimé en image, à 600 points par pouce.*{reason}", caplog.text)


def test_an_annotation_is_printed(caplog):
    cloud = "[<</Type/Annot/Subtype/Square/Rect[60 0 120 40]/IC[0 0 0]/C[0 0 0]/F 4>>]"
    assert quarters(pixels(read("a.pdf", drawing(Annots=cloud)))) == pytest.approx([DARK, LIGHT, LIGHT, 0], abs=1)
    assert "annotations, dont certaines peuvent y manquer" in caplog.text


def test_links_and_autocads_invisible_comments_leave_the_vectors(caplog):
    notes = "[<</Subtype/Link/Rect[0 0 9 9]>> <</Subtype/Square/T(AutoCAD SHX Text)/Border[0 0 0]/F 64/Rect[0 0 9 9]>>]"
    assert read("a.pdf", drawing(Annots=notes)).vectors and not caplog.text


def test_a_photograph_of_one_shade_is_reduced_all_the_same():
    tags = exif()
    tags[0x8769] = {0x829A: 0.01}  # A time of exposure.
    assert pixels(read("a.jpg", saved(Image.new("L", (4000, 400), 150), "JPEG", exif=tags))).size == (2043, 204)


def test_deep_greys_whose_zero_is_white_or_that_have_no_white():
    levels = np.asarray(quarter())
    negative = saved(Image.fromarray(65535 - levels.astype(np.uint16) * 257), "TIFF", tiffinfo={262: 0})
    assert quarters(pixels(read("a.tif", negative))) == UPRIGHT
    measures = saved(Image.fromarray(levels.astype(np.int32)), "TIFF")
    assert quarters(pixels(read("a.tif", measures))) == [0, 255, 255, 255]


def test_an_animation_is_named(caplog):
    content = saved(quarter(), "GIF", save_all=True, append_images=[quarter().rotate(180)])
    assert quarters(pixels(read("a.gif", content))) == UPRIGHT and "première image" in caplog.text


def test_a_position_within_a_pdf_is_told_and_not_printed(caplog):
    content = saved(quarter(), "PDF", exif=exif(located=True))
    assert b"Exif" in content and b"Exif" not in read("rapport.pdf", content).vectors.document()
    assert "« rapport.pdf » contient la position GPS" in caplog.text


def test_a_position_in_compressed_xmp_is_told(caplog):
    chunks = PngImagePlugin.PngInfo()
    chunks.add_itxt("XML:com.adobe.xmp", '<x exif:GPSLatitude="45,10N"/>' * 3, zip=True)
    read("a.png", saved(quarter(), "PNG", pnginfo=chunks))
    assert "position GPS" in caplog.text
