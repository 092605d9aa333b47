import builtins
import datetime
import json
import logging
import subprocess

import numpy as np
import pypdf
import pytest
from PIL import Image

from notes_engine import Note, NoteError, u, write
from tests.note.test_note import shear
from tests.support import module, needs, outside_frame, pdf_text

HOSTILE = r'<b> & {{ 7*7 }} " \ % _ </style> =SUM(A1) #1 ~ $'

pytestmark = needs("pdftotext")


@pytest.fixture(scope="module")
def full_note(tmp_path_factory):
    folder = tmp_path_factory.mktemp("full")
    note = Note(HOSTILE, number="NC-01", structure="X" * 150)
    note.revision("B", datetime.date(2026, 3, 9), HOSTILE)
    note.section(HOSTILE)
    note.check(HOSTILE, 310 * u.kN, shear(note))
    note.text(
        HOSTILE
        + r"""

Soit $\bar{\lambda}_w$ et $v'$ :

$$\int_0^L f(x)\,dx + \sum_{i=1}^n x_i = \begin{cases} 1 & \text{si } x > 0 \\ 0 & \text{sinon} \end{cases}$$"""
    )
    source = "@calculation\ndef f(F):\n    portée = sum(F)\n    σ_m = sum(F) / sqrt(sum(F * F))\n    return portée"
    note.calc(module(folder, source).f, np.arange(1001.0, 1061.0) * u.kN)
    note.table(
        HOSTILE, {HOSTILE: [HOSTILE, "[x]" + "y" * 200]} | {f"M_{k}": [-123456.0, 2.0] * u.kN for k in range(14)}
    )
    Image.new("RGB", (3000, 400), "grey").save(folder / "plan.png")
    note.image(HOSTILE, folder / "plan.png")
    write(note, folder / "note.pdf")
    return note, folder / "note.pdf"


def test_the_note_has_all_its_parts(full_note):
    reader, text = pypdf.PdfReader(full_note[1]), pdf_text(full_note[1])
    titles = [item.title for item in reader.outline if not isinstance(item, list)]
    assert titles[:5] == [
        "Sommaire",
        "1 Objet",
        "2 Synthèse des vérifications",
        "3 Documents de référence",
        "4 Hypothèses",
    ]
    assert titles[-2:] == ["6 Conclusion", "7 Notations"]
    assert text.count("NC-01 — indice B") == len(reader.pages) - 1
    for expected in (
        "Visa",
        "09/03/2026",
        f"Page 2/{len(reader.pages)}",
        "Ce que cette note ne vérifie pas",
        "SHA-256",
    ):
        assert expected in text


def test_maths_is_searchable_text(full_note):
    assert "35,1 cm² × 235 MPa" in pdf_text(full_note[1])
    assert "476,2 kN" in "".join(page.extract_text() for page in pypdf.PdfReader(full_note[1]).pages)


def test_user_text_stays_text(full_note):
    pages = pdf_text(full_note[1]).split("\f")[1:-1]
    assert all(HOSTILE in page for page in pages)


def test_nothing_runs_off_the_page(full_note):
    assert outside_frame(full_note[1]) == []
    assert "= 61 830 kN" in pdf_text(full_note[1]).replace("61830", "61 830")  # 60 × (1001 + 1060) / 2


def test_an_operand_links_to_its_line(full_note):
    reader = pypdf.PdfReader(full_note[1])
    targets = [link.get_object().get("/Dest") for page in reader.pages[2:-1] for link in page.get("/Annots", [])]
    assert targets.count("ligne-2") == 3  # f_y: as a symbol, as a number, and in the margin.
    assert set(targets) <= set(reader.named_destinations)


def test_the_same_note_gives_the_same_bytes(full_note, tmp_path, caplog):
    with caplog.at_level(logging.WARNING):
        write(full_note[0], tmp_path / "again.pdf")
    assert (tmp_path / "again.pdf").read_bytes() == full_note[1].read_bytes()
    assert [record.message for record in caplog.records if record.levelno >= logging.WARNING] == []


@needs("pdflatex")
def test_the_tex_compiles_with_its_text_intact(full_note, tmp_path):
    write(full_note[0], tmp_path / "note.tex")
    done = subprocess.run(["pdflatex", "-halt-on-error", "note.tex"], cwd=tmp_path, capture_output=True, check=False)
    assert done.returncode == 0, done.stdout[-1500:]
    assert "{{ 7*7 }}" in pdf_text(tmp_path / "note.pdf")
    assert "</style> =SUM(A1)" in pdf_text(tmp_path / "note.pdf")


def test_json(full_note, tmp_path):
    write(full_note[0], tmp_path / "note.json")
    data = json.loads((tmp_path / "note.json").read_text("utf-8"))
    assert (data["format"], data["checks"][0]["title"]) == (1, HOSTILE)
    assert len({value["id"] for value in data["values"]}) == len(data["values"])


def office(folder, files):
    (folder := folder / "bureau").mkdir()
    for name, content in ({"bureau.toml": ""} | files).items():
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_text(content, "utf-8")
    return folder


def test_an_office_changes_logo_colour_and_templates(tmp_path):
    files = {
        "bureau.toml": 'nom = "Bureau (exemple)"\nlogo = "logo.png"\ncouleur = "#ff0000"',
        "conclusion.html": '{% include "standard/conclusion.html" %}<p>Mention du bureau</p>',
        "methods/lecture.md": "Notre lecture.",
    }
    folder = office(tmp_path, files)
    Image.new("RGB", (40, 20)).save(folder / "logo.png")
    write(Note("Essai"), tmp_path / "note.pdf", office=folder)
    cover = pypdf.PdfReader(tmp_path / "note.pdf").pages[0]
    assert len(cover.images) == 1
    assert b"1 0 0 rg" in cover.get_contents().get_data()
    for expected in ("Bureau (exemple)", "Mention du bureau", "aucune vérification", "Notre lecture."):
        assert expected in pdf_text(tmp_path / "note.pdf")


@pytest.mark.parametrize(
    ("template", "message"),
    [
        ("{{ note.__class__.__mro__ }}", "interdite"),
        ("{{ office.folder.joinpath('bureau.toml').read_text() }}", "interdite"),
        ("{{ note.values[0].magnitude.tofile(office.folder ~ '/x') }}", "interdite"),
        ('{% include "../secret.txt" %}', "hors du dossier"),
        ('<img src="../secret.txt">', "ne lit que"),
        ('<link rel="attachment" href="../secret.txt">', "ne s'imprime pas"),
        ('<a rel="attachment" href="../secret.txt">x</a>', "ne s'imprime pas"),
        ('<link rel="stylesheet" href="reseau://exemple.invalid/a.css">', "jamais le réseau"),
        ("\n{% if %}", "conclusion.html, ligne 2"),
    ],
)
def test_templates_are_confined_and_a_failed_build_leaves_the_last_pdf(tmp_path, template, message):
    (tmp_path / "secret.txt").write_text("secret")
    (target := tmp_path / "note.pdf").write_bytes(b"previous")
    note = Note("Essai")
    note.given("x", np.array([1.0, 2.0]))
    with pytest.raises(NoteError, match=message):
        write(note, target, office=office(tmp_path, {"conclusion.html": template}))
    assert target.read_bytes() == b"previous"
    assert sorted(path.name for path in tmp_path.iterdir()) == ["bureau", "note.pdf", "secret.txt"]


def test_a_missing_pango_gives_the_install_command(tmp_path, monkeypatch):
    real = builtins.__import__

    def without_pango(name, *arguments, **options):
        if name == "weasyprint":
            raise OSError("cannot load library 'libpango-1.0-0'")
        return real(name, *arguments, **options)

    monkeypatch.setattr(builtins, "__import__", without_pango)
    monkeypatch.setattr("platform.freedesktop_os_release", lambda: {"ID": "linuxmint", "ID_LIKE": "ubuntu debian"})
    monkeypatch.setattr("sys.platform", "linux")
    with pytest.raises(NoteError, match=r"sudo apt install libpango-1\.0-0"):
        write(Note("Essai"), tmp_path / "note.pdf")
