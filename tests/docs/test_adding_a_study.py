"""The study of the architecture page, installed as another package would be."""

import json
import re
import sys
import tomllib

import pytest
from pypdf import PdfReader

from notes_engine.note.blocks import Section
from tests.archive.editing import run
from tests.support import ROOT, Results

PAGE = (ROOT / "docs" / "architecture.md").read_text("utf-8").partition("## Adding a study")[2]
CODE, DECLARATION = (re.search(rf"```{kind}\n(.*?)```", PAGE, re.DOTALL)[1] for kind in ("python", "toml"))
((GROUP, ENTRIES),) = tomllib.loads(DECLARATION)["project"]["entry-points"].items()


@pytest.fixture
def install(tmp_path, monkeypatch):
    site = tmp_path / "site"
    site.mkdir()
    (site / "platines.py").write_text(CODE, "utf-8")
    monkeypatch.syspath_prepend(site)
    monkeypatch.chdir(tmp_path)

    def declare(package="platines", version="1.0", entries=ENTRIES):
        folder = site / f"{package}.dist-info"
        folder.mkdir(exist_ok=True)
        (folder / "METADATA").write_text(f"Metadata-Version: 2.1\nName: {package}\nVersion: {version}\n")
        lines = "".join(f"{kind} = {target}\n" for kind, target in entries.items())
        (folder / "entry_points.txt").write_text(f"[{GROUP}]\n{lines}")

    yield declare
    sys.modules.pop("platines", None)


def test_new_and_the_reference_know_it(install, tmp_path, capsys):
    install()
    assert re.search(r"platine +Pression sous une platine \(platines 1.0\)", run(capsys, "new")[1])
    for arguments in (["reference"], ["reference", "platine"]):
        assert "| `longueur` | oui | une longueur, 50 mm à 2 m |" in run(capsys, *arguments)[1]
    assert run(capsys, "new", "platine")[0] == 0
    results = Results(tmp_path / "note.toml")
    # 300 × 250 × 25 / 1.5 = 1,250 kN
    assert (results.check("Pression")["ratio"], results.check("Pression")["case"]) == (pytest.approx(0.8), "ELU 2")
    assert results.open == {"flexion-platine"}
    headings = [block.title for block in results.note.body.blocks[0].blocks if isinstance(block, Section)]
    assert headings == ["Données", "Résistance", "Cas « ELU 2 »", "Taux de travail de chaque cas"]


def test_its_note_names_it_and_is_recomputed_only_with_it(install, tmp_path, capsys):
    install()
    run(capsys, "new", "platine")
    assert run(capsys, "build", "note.toml")[0] == 0
    reader = PdfReader(tmp_path / "note.pdf")
    assert json.loads(reader.attachments["manifeste.json"][0])["extensions"] == {"platine": "platines 1.0"}
    assert "platines 1.0" in reader.pages[-1].extract_text()
    assert run(capsys, "verify", "note.pdf")[0] == 0
    for declared, here in (({"version": "1.1"}, "platines 1.1"), ({"entries": {}}, "absent")):
        install(**declared)
        status, said = run(capsys, "verify", "note.pdf")[:2]
        assert status == 2 and f"installez platines 1.0 (ici {here})" in said and "Lues dans les pages" in said


@pytest.mark.parametrize(
    ("entries", "words"),
    [
        ({"platine": "platines:BasePlate"}, "ne gardez qu'un de ces paquets"),
        ({"semelle": "absent:Footing"}, "ne se charge pas"),
        ({"semelle": "platines:Load"}, "autre chose qu'une classe dérivée de Study"),
    ],
)
def test_a_faulty_package_stops_only_its_own_study(install, capsys, entries, words):
    install()
    install("autre", entries=entries | {"section-acier": "absent:Steel"})
    assert words in run(capsys, "new")[1] and words in run(capsys, "reference")[1]
    assert run(capsys, "new", *entries)[0] == 2
    assert run(capsys, "new", "section-acier")[0] == run(capsys, "check", "note.toml")[0] == 0
