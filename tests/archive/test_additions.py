"""Notes signed, stamped, commented or changed after their issue."""

import datetime
import io
import shutil

import pytest
from pypdf import PdfWriter
from pypdf.annotations import FreeText, Highlight, Text
from pypdf.generic import (
    ArrayObject,
    DecodedStreamObject,
    DictionaryObject,
    FloatObject,
    NameObject,
    NumberObject,
    RectangleObject,
    TextStringObject,
)

from notes_engine.archive.page_text import runs_of
from notes_engine.archive.reading import issued_revision
from notes_engine.errors import NoteError
from notes_engine.outputs.writing import save
from tests.archive.editing import RELEASED, redraw, run

pytestmark = pytest.mark.filterwarnings("ignore:DSA is deprecated")
OLDER = RELEASED / "script-tableaux.pdf"
"""Its pages are read, which is quicker than composing them again."""


def signed(content, box=None):
    from asn1crypto import keys
    from asn1crypto.x509 import Certificate
    from cryptography import x509
    from cryptography.hazmat.primitives import hashes, serialization
    from cryptography.hazmat.primitives.asymmetric import ec
    from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
    from pyhanko.sign import fields, signers
    from pyhanko_certvalidator.registry import SimpleCertificateStore

    key, der = ec.generate_private_key(ec.SECP256R1()), serialization.Encoding.DER
    name, day = x509.Name([x509.NameAttribute(x509.NameOID.COMMON_NAME, "Essai")]), datetime.datetime(2026, 1, 1)
    certificate = x509.CertificateBuilder(name, name, key.public_key(), 1, day, day).sign(key, hashes.SHA256())
    private = key.private_bytes(der, serialization.PrivateFormat.PKCS8, serialization.NoEncryption())
    signer = signers.SimpleSigner(
        Certificate.load(certificate.public_bytes(der)), keys.PrivateKeyInfo.load(private), SimpleCertificateStore()
    )
    field = "Visa" if box else "Auteur"
    return signers.sign_pdf(
        IncrementalPdfFileWriter(io.BytesIO(content)),
        signers.PdfSignatureMetadata(field_name=field),
        signer=signer,
        new_field_spec=fields.SigFieldSpec(field, box=box),
    ).getvalue()


def test_two_signatures(note, tmp_path, capsys):
    content = signed(signed(note.read_bytes()), (350, 60, 540, 120))
    assert issued_revision(content) == note.read_bytes()
    (tmp_path / "x.pdf").write_bytes(content)
    status, said = run(capsys, "verify", tmp_path / "x.pdf")
    assert status == 0 and said.count("dont la validité n'est pas contrôlée") == 2
    assert "page 1 : cadre de signature" in said and "texte des pages est celui du recalcul" in said


def test_the_end_of_an_attached_pdf_is_not_that_of_the_note(note):
    writer, content = PdfWriter(clone_from=note), io.BytesIO()
    writer.add_attachment("plan.pdf", note.read_bytes())
    writer.write(content)
    assert issued_revision(content.getvalue() + b"1 0 obj") == content.getvalue()


@pytest.mark.parametrize("how", ["signed", "rewritten"])
def test_a_pdfa2_keeps_its_zip(how, tmp_path, capsys):
    path = tmp_path / "x.pdf"
    shutil.copy(RELEASED / "pdfa2.zip", tmp_path / "x.zip")
    if how == "signed":
        path.write_bytes(signed((RELEASED / "pdfa2.pdf").read_bytes()))
    else:
        PdfWriter(clone_from=RELEASED / "pdfa2.pdf").write(path)
    assert [run(capsys, command, path)[0] for command in ("verify", "extract")] == [0, 0]
    assert (tmp_path / "x-sources" / "cisaillement-mince.toml").is_file()


@pytest.mark.parametrize(
    ("page", "y", "expected", "words"),
    [(0, 60, 0, "page 1 : tampon « BON POUR EXECUTION »"), (3, 400, 1, "un ajout recouvre")],
)
def test_a_stamp_drawn_in_the_page_may_hide_no_number(note, page, y, expected, words, tmp_path, capsys):
    from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
    from pyhanko.pdf_utils.layout import BoxConstraints
    from pyhanko.stamp import TextStamp, TextStampStyle

    writer, style = (
        IncrementalPdfFileWriter(io.BytesIO(note.read_bytes())),
        TextStampStyle(stamp_text="BON POUR EXECUTION"),
    )
    TextStamp(writer, style, box=BoxConstraints(400, 100)).apply(page, 100, y)
    with (tmp_path / "x.pdf").open("wb") as file:
        writer.write(file)
    status, said = run(capsys, "verify", tmp_path / "x.pdf")
    assert status == expected and words in said


@pytest.mark.parametrize("is_appended", [True, False])
def test_comments(note, is_appended, tmp_path, capsys):
    writer = PdfWriter(note, incremental=True) if is_appended else PdfWriter(clone_from=note)
    writer.add_annotation(0, Text(text="Vu", rect=(9, 9, 30, 30)))
    writer.add_annotation(3, FreeText(text="À revoir", rect=(60, 300, 500, 500)))
    writer.write(tmp_path / "x.pdf")
    status, said = run(capsys, "verify", tmp_path / "x.pdf")
    assert status == 0 and "page 1 : commentaire « Vu »\n" in said
    assert "page 4 : commentaire « À revoir » ; ATTENTION, il peut masquer" in said


def over(words):
    """The page and the box of a passage of the older note."""
    run = next(run for run in runs_of(OLDER.read_bytes()) if run.page > 1 and words in run.text)
    return run.page - 1, (run.left - 2, run.baseline - 3, run.right + 2, run.baseline + 10)


def white_patch(writer, kind, box):
    form = DecodedStreamObject()
    form.set_data(b"1 g 0 0 9 9 re f")
    form.update({NameObject("/Subtype"): NameObject("/Form"), NameObject("/BBox"): RectangleObject((0, 0, 9, 9))})
    look = DictionaryObject({NameObject("/N"): writer._add_object(form)})
    return {"/Type": "/Annot", "/Subtype": kind, "/Rect": list(box), "/AP": look}


@pytest.mark.parametrize(
    ("kind", "words", "expected", "warns"),
    [
        ("ffff00", "0,811", 0, False),
        ("000000", "0,811", 0, True),
        ("/Square", "0,811", 0, True),
        ("/Stamp", "La note ne justifie", 0, True),
        ("/Widget", "0,811", 1, False),
        ("/Link", "La note ne justifie", 1, False),
    ],
)
def test_the_last_word_tells_of_what_hides_a_passage(kind, words, expected, warns, tmp_path, capsys):
    writer, (page, box) = PdfWriter(OLDER, incremental=True), over(words)
    corners = ArrayObject(FloatObject(box[rank]) for rank in (0, 3, 2, 3, 0, 1, 2, 1))
    if kind.startswith("/"):
        writer.add_annotation(page, white_patch(writer, kind, box))
    else:
        writer.add_annotation(page, Highlight(rect=box, quad_points=corners, highlight_color=kind))
    writer.write(tmp_path / "x.pdf")
    status, said = run(capsys, "verify", "--trust", tmp_path / "x.pdf")
    assert status == expected and ("ATTENTION" in said.splitlines()[-2]) == warns


def test_a_viewer_may_write_out_the_default_format_of_a_page(tmp_path, capsys):
    writer = PdfWriter(OLDER, incremental=True)
    page = writer.pages[0]
    page.update({NameObject("/Rotate"): NumberObject(0), NameObject("/CropBox"): page["/MediaBox"]})
    writer.write(tmp_path / "x.pdf")
    assert run(capsys, "verify", "--trust", tmp_path / "x.pdf")[0] == 0


def swap_fonts(writer):
    fonts = writer.pages[1]["/Resources"]["/Font"]
    first, second = list(fonts)[:2]
    fonts[first], fonts[second] = fonts.raw_get(second), fonts.raw_get(first)


def add_script(writer):
    action = {NameObject("/S"): NameObject("/JavaScript"), NameObject("/JS"): TextStringObject("1")}
    writer.root_object[NameObject("/OpenAction")] = DictionaryObject(action)


CHANGES = {
    "page": (lambda w: redraw(w, w.pages[1], lambda old: old + b"\n1 g 0 0 99 99 re f"), "page 2 a été modifiée"),
    "font": (swap_fonts, "police"),
    "turn": (lambda w: w.pages[1].update({NameObject("/Rotate"): NumberObject(90)}), "age 2"),
    "blank": (lambda w: w.add_blank_page(), "Le PDF a"),
    "file": (lambda w: w.add_attachment("autre.txt", b"1"), "« autre.txt »"),
    "script": (add_script, "un script"),
}


@pytest.mark.parametrize("is_appended", [True, False])
@pytest.mark.parametrize("name", CHANGES)
def test_any_other_change_is_a_fault(note, name, is_appended, tmp_path, capsys):
    writer = PdfWriter(note, incremental=True) if is_appended else PdfWriter(clone_from=note)
    change, words = CHANGES[name]
    change(writer)
    writer.write(tmp_path / "x.pdf")
    status, said = run(capsys, "verify", tmp_path / "x.pdf")
    assert status == 1 and words in said


@pytest.mark.parametrize(("tail", "expected"), [(b"", 0), (b" 0 g", 2)])
def test_pages_that_a_viewer_wraps_or_writes_anew(note, tail, expected, tmp_path, capsys):
    writer = PdfWriter(clone_from=note)
    for page in writer.pages:
        redraw(writer, page, lambda old: b"q\n" + old + tail + b"\nQ\n")
    writer.write(tmp_path / "x.pdf")
    status, said = run(capsys, "verify", tmp_path / "x.pdf")
    assert status == expected and ("Contrôlez l'original" in said) == bool(tail)


def test_a_signed_pdf_is_not_written_over(tmp_path):
    (tmp_path / "x.pdf").write_bytes(content := signed(OLDER.read_bytes()))
    with pytest.raises(NoteError, match="porte une signature"):
        save({tmp_path / "x.pdf": b"%PDF"})
    assert (tmp_path / "x.pdf").read_bytes() == content
