"""An SVG as editors write it must print like the plain SVG that means the same."""

from pathlib import Path
from xml.etree import ElementTree

import pypdfium2
import pytest
from PIL import ImageChops

from notes_engine import Note, NoteError, write
from notes_engine.note import pictures
from notes_engine.outputs import pdf
from tests.pictures import svg

BOX = 'x="10" y="10" width="60" height="40"'
AT = 'x="5" y="40" font-size="20"'
HTML = (
    '<foreignObject width="99" height="50"><p xmlns="http://www.w3.org/1999/xhtml">Appui <b>C0</b></p></foreignObject>'
)
SAME = {
    "variables": (
        f"<style>:root {{--c: #cde}} rect {{fill: var(--c); stroke: var(--d, red)}}</style><rect {BOX}/>",
        f'<rect {BOX} fill="#cde" stroke="red"/>',
    ),
    "two themes": (
        f'<rect {BOX} style="fill: light-dark(rgb(9, 99, 9), var(--d, #000))"/>',
        f'<rect {BOX} fill="#096309"/>',
    ),
    "ink": (f'<rect {BOX} fill="#cde icc-color(Fogra, 0.2, 0, 0, 0)"/>', f'<rect {BOX} fill="#cde"/>'),
    "cascade": (
        f'<style>#a {{fill: red}} rect {{fill: blue; stroke: red !important}}</style><rect id="a" {BOX} fill="tan" style="stroke: tan"/>',
        f'<rect {BOX} fill="red" stroke="red"/>',
    ),
    "font": (
        '<style>text {font: italic bold 15pt/1.2 serif}</style><text y="40">HEA</text>',
        '<text y="40" font-size="20" font-style="italic" font-weight="bold" font-family="serif">HEA</text>',
    ),
    "size by name": ('<text y="40" font-size="large">HEA</text>', '<text y="40" font-size="18">HEA</text>'),
    "exponent": (
        f'<text {AT}>10<tspan style="font-size:60%;baseline-shift:super">3</tspan>N</text>',
        f'<text {AT}>10<tspan font-size="12" dy="-8">3</tspan><tspan dy="8">N</tspan></text>',
    ),
    "line end": (f"<text {AT}>12\n50</text>", f"<text {AT}>12 50</text>"),
    "halo": (
        f'<text {AT} stroke="white" stroke-width="4" paint-order="stroke">12,5</text>',
        f"<text {AT}>12,5</text>",
    ),
    "metres": (
        '<style>* {vector-effect: non-scaling-stroke}</style><g transform="scale(50)"><path d="M0 1H2" stroke="red" stroke-width="2"/></g>',
        '<path d="M0 50H100" stroke="red" stroke-width="2"/>',
    ),
    "shadow": (
        f'<filter id="f"><feOffset dx="9" dy="9"/><feBlend in="SourceGraphic"/></filter><rect {BOX} filter="url(#f)"/>',
        f"<rect {BOX}/>",
    ),
    "alternatives": (
        f'<switch>{HTML}<text {AT}>Appui C0</text></switch><switch><g/><text y="70">Not SVG</text></switch>'
        '<switch><text y="15" systemLanguage="de">Pfeiler</text><text y="15">Pile</text></switch>',
        f'<text {AT}>Appui C0</text><text y="15">Pile</text>',
    ),
}


def read(content):
    return pictures.from_file(Path("plan.svg"), content)


def printed(picture):
    document = pypdfium2.PdfDocument(pdf.of_picture(picture))
    image = document[0].render(scale=2).to_pil().convert("RGB")
    document.close()
    return image


@pytest.mark.parametrize("name", SAME)
def test_it_prints_like_its_plain_form(name, caplog):
    written, plain = map(svg, SAME[name])
    expected = printed(pictures.Picture(plain, pictures.SVG))
    assert min(expected.tobytes()) < 255
    assert max(ImageChops.difference(printed(read(written)), expected).tobytes()) < 40
    assert not caplog.text  # Nor any step of WeasyPrint's.


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (svg(HTML), "en HTML, qui s'imprime incomplet ou pas du tout (« Appui C0 »)"),
        (svg(f"<switch>{HTML}<text>App...</text></switch>"), "en HTML"),
        (svg('<text><textPath href="#p">Câble</textPath></text>'), "suit un chemin"),
        (svg('<g writing-mode="tb"><text>h</text></g>'), "vertical"),
        (svg('<text style="text-decoration: line-through">250</text>'), "barré"),
        (svg('<style>@import "a.css";</style>'), "feuille de style"),
        (svg("", size=""), "peut être coupé"),
    ],
    ids=lambda value: "" if isinstance(value, bytes) else value[:12],
)
def test_what_cannot_be_put_right_is_named(content, words, caplog):
    read(content)
    assert "« plan.svg »" in caplog.text and words in caplog.text


def test_a_browser_gets_utf8_a_namespace_and_a_frame():
    content = '<?xml version="1.0" encoding="windows-1252"?><svg width="1in" height="30pt"><text>é</text></svg>'
    content = read(content.encode("cp1252")).content
    root = ElementTree.fromstring(content)
    assert root.tag == "{http://www.w3.org/2000/svg}svg" and root.get("viewBox") == "0 0 96 40"
    assert "é" in content.decode()


def test_coordinates_beyond_the_integers_of_pdfa_are_refused():
    with pytest.raises(NoteError, match="coordonnées trop grandes"):
        read(svg("", 'viewBox="842000000 6519000000 24000 11000"'))


def test_a_drawing_that_does_not_print_is_named_by_its_caption(tmp_path):
    (tmp_path / "plan.svg").write_bytes(svg(f'<rect {BOX} opacity="half"/>'))
    note = Note("Essai")
    note.image("Coupe A-A", tmp_path / "plan.svg")
    with pytest.raises(NoteError, match="La figure « Coupe A-A » ne s'imprime pas"):
        write(note, tmp_path / "note.pdf")


def test_a_drawing_with_no_size_stays_within_the_lengths_of_latex():
    document = pypdfium2.PdfDocument(pdf.of_picture(read(svg(f"<rect {BOX}/>", 'viewBox="0 0 210 297"'))))
    (width, height), count = document[0].get_size(), len(document)
    document.close()
    assert count == 1 and height < 16383 and width / height == pytest.approx(210 / 297, rel=1e-3)
