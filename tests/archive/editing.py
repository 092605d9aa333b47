"""Issued notes, and what people do to them."""

import json

from pypdf import PdfWriter
from pypdf.generic import DecodedStreamObject, NameObject

from notes_engine.archive.reading import open_issued
from notes_engine.cli.main import main
from notes_engine.system import bundle
from tests.support import ROOT

RELEASED = ROOT / "tests" / "fixtures" / "0.1.0" / "issued"
SOURCE = """format = 1
[document]
titre = "Essai"
numero = "N1"
[[indices]]
indice = "{index}"
date = 2026-03-02
modification = "Émission"
[parametres]
jeu = "france-batiment"
[sections.poutre]
type = "profile"
profil = "IPE 360"
acier = "S275"
[[etudes]]
type = "section-acier"
titre = "Poutre"
section = "poutre"
cas = [{{ nom = "ELU", M_y = "{moment} kN.m" }}]
"""


def built(folder, index, moment, *options):
    (folder / "note.toml").write_text(SOURCE.format(index=index, moment=moment), "utf-8")
    assert main(["build", str(folder / "note.toml"), *map(str, options)]) in (0, 1)
    return folder / "note.pdf"


def run(capsys, *arguments):
    capsys.readouterr()
    status = main(list(map(str, arguments)))
    return status, "".join(capsys.readouterr())


def redraw(writer, page, change):
    stream = DecodedStreamObject()
    stream.set_data(change(page["/Contents"].get_data()))
    page[NameObject("/Contents")] = writer._add_object(stream)


def assembled(path, pages, source, values=None, typesetter=None, **engine):
    """These pages with the attachments of `source`, and every checksum done again."""
    writer, attached = PdfWriter(), dict(open_issued(source).attached)
    manifest = json.loads(attached[bundle.MANIFEST])
    for page in pages:
        writer.add_page(page)
    if values:
        attached[bundle.VALUES] = json.dumps(values).encode()
    manifest["engine"] |= engine
    if typesetter:
        manifest["typesetter"] = typesetter
    manifest["pages"] = [bundle.sha256(page["/Contents"].get_data()) for page in writer.pages]
    for entry in manifest["files"]:
        entry["sha256"] = bundle.sha256(attached[entry["attachment"]])
    for name, content in (attached | {bundle.MANIFEST: json.dumps(manifest).encode()}).items():
        writer.add_attachment(name, content)
    writer.write(path)
    return path
