"""`ndc check` refuses what `ndc build` would, short of typesetting."""

import shutil

import pytest

from tests.cli.test_archive import edit, run
from tests.cli.test_dossier import FIXTURE, A

FAULTS = {
    "colour": ("bureau/bureau.toml", 'couleur = "bleu"', "hexadécimal"),
    "logo": ("bureau/bureau.toml", 'logo = "bureau.css"', "bureau.css"),
    "syntax": ("bureau/cover.html", "{% if %}", "cover.html, ligne 1"),
    "name": ("bureau/bureau.css", "\n{{ inconnu }}", "bureau.css, ligne 2"),
    "include": ("bureau/cover.html", '{% include "absent.html" %}', "introuvable"),
    "picture": ("bureau/cover.html", '<img alt="" src="absent.png">', "absent.png"),
    "maths": ("bureau/methods/lecture.md", r"Soit $\frac{a$.", "mal formée"),
    "character": ("bureau/bureau.toml", 'nom = "Bureau \uf073"', "U+F073"),
    "previous indice": (f"archives/{A}", "%PDF-1.7", "tronqué"),
}


@pytest.fixture
def folder(tmp_path):
    return shutil.copytree(FIXTURE, tmp_path / "p", ignore=shutil.ignore_patterns("solive", "tirant"))


@pytest.mark.parametrize("fault", FAULTS)
def test_both_refuse(folder, capsys, fault):
    name, text, words = FAULTS[fault]
    (folder / name).parent.mkdir(exist_ok=True)
    (folder / name).write_text(text, "utf-8")
    for arguments in (("check", folder / "panne.toml"), ("check", folder), ("build", folder / "panne.toml")):
        status, said = run(capsys, *arguments)
        assert status == 2 and words in said


def test_a_template_that_build_does_not_run_stops_nothing(folder, capsys):
    (folder / "bureau" / "note.tex").write_text("<% if %>")
    (folder / "bureau" / "a b.svg").write_text('<svg xmlns="http://www.w3.org/2000/svg"/>')
    cover = '<!-- <img src="ancien.png"> --><img src="a%20b.svg">{{ note.lines[-1].rows[0]|maths }}'
    (folder / "bureau" / "cover.html").write_text(cover)
    assert run(capsys, "check", folder / "panne.toml")[0] == 0


def test_malformed_maths_in_the_note(folder, capsys):
    edit(folder / "panne.toml", "numero", "objet = 'Soit $\\frac{a$.'\nnumero")
    status, said = run(capsys, "check", folder / "panne.toml")
    assert status == 2 and "mal formée" in said
