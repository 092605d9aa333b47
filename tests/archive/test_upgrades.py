"""PDFs that release 0.1.0 wrote from its starters and from scripts, under this release."""

import re
import shutil

import pytest

from notes_engine.archive import dossier, inventory
from notes_engine.archive.page_reading import read_pages
from notes_engine.archive.page_text import runs_of
from notes_engine.archive.printed import Findings
from notes_engine.archive.reading import open_issued
from notes_engine.cli.reviewing import results_of
from notes_engine.errors import NoteError
from notes_engine.inputs.loading import load
from notes_engine.review.changes import Changes
from tests.archive.editing import RELEASED, run

BRIDGES = {"pont-mixte", "bpel-tablier"}
UNMOVED = sorted({path.stem for path in RELEASED.glob("*.pdf")} - BRIDGES - {"script-refuse"})


@pytest.mark.parametrize("name", UNMOVED)
def test_a_note_whose_values_have_not_moved(name, capsys):
    status, said = run(capsys, "verify", "--trust", RELEASED / f"{name}.pdf")
    assert status == 0 and "notes-engine 0.1.0 (ici " in said and "Lues dans les pages" in said


def test_the_longest_note_is_read():
    issued = open_issued(RELEASED / "bpel-tablier.pdf")
    assert read_pages(issued.content, issued.results()) == Findings()


def test_corrections_are_told_apart_from_what_is_intact_and_what_is_added(capsys):
    status, said = run(capsys, "verify", RELEASED / "pont-mixte.pdf")
    intact, _, rest = said.partition("Ce que cette version du logiciel ajoute")
    added, _, corrected = rest.partition("Ce que cette version du logiciel corrige")
    assert status == 1 and "PAS cohérente" not in said
    assert "Lues dans les pages" in intact and "Points ouverts" in added and "Effort tranchant (poutre)" in corrected


def test_a_note_that_this_release_refuses(capsys):
    status, said = run(capsys, "verify", "--trust", RELEASED / "script-refuse.pdf")
    assert status == 2 and "Cette version du logiciel refuse" in said and "Lues dans les pages" in said


def edited(name, old, new, folder):
    """From the issued note to its source, edited and computed today."""
    issued = open_issued(RELEASED / f"{name}.pdf")
    (source,) = issued.extract(folder)
    text = source.read_text("utf-8")
    assert text.count(old) == 1
    source.write_text(text.replace(old, new), "utf-8")
    return Changes(issued.results(), results_of(source, with_formulas=False))


def test_one_load_changed_across_the_upgrade(tmp_path):
    changes = edited("section-acier", 'M_z = "8 kN', 'M_z = "9 kN', tmp_path)
    names = {id.rpartition("/")[2] for id in changes.ids}
    assert {"M_z_Ed", "flexion-d-axe-z", "eta_yz"} <= names and "flexion-d-axe-y" not in names
    assert not any("cas-appui" in id for id in changes.ids)
    assert list(changes.groups) == ["Données", "Taux de travail", "Valeurs"]
    assert all(change.id.endswith("M_z") for change in changes.inputs)


def test_what_the_release_adds_is_not_marked_with_a_load(tmp_path):
    changes = edited("section-mixte", 'M = "24 MN', 'M = "25 MN', tmp_path)
    assert changes.ids and not any("charpente-seule" in id or "materiaux" in id for id in changes.ids)
    assert "Ajouts de notes-engine" in changes.additions[0]


def test_the_resistance_that_a_new_force_calls_for_is_marked(tmp_path):
    changes = edited("section-acier", 'M_z = "8 kN.m"', 'M_z = "8 kN.m", V_y = "9 kN"', tmp_path)
    assert {"V_y_Ed", "V_pl_y_Rd", "A_v_y"} <= {id.rpartition("/")[2] for id in changes.ids}


def test_a_line_that_a_material_of_the_project_brings_is_marked():
    def results(engine, f_y, *more):
        values = [{"id": "a/f_y", "value": f_y}, *more, {"id": "a/other", "value": 1}]
        values = [{"name": "x", "unit": "", "origin": "formula"} | value for value in values]
        return open_issued(RELEASED / "pdfa2.pdf").results() | {"engine": engine, "values": values}

    lines = {"id": "a/W", "value": 1}, {"id": "a/M", "value": 1, "operands": ["a/W", "a/f_y"]}
    assert Changes(results("0.1.0", 275), results("9.0", 355, *lines)).ids == {"a/f_y", "a/W", "a/M"}
    assert not Changes(results("0.1.0", 275), results("9.0", 275, *lines)).ids


def test_open_points_that_both_releases_name_are_no_addition():
    old = open_issued(RELEASED / "pdfa2.pdf").results() | {"not_checked": ["le feu"]}
    assert not Changes(old, old | {"engine": "9.0"}).additions


def test_a_project_issued_with_characters_that_are_now_refused(tmp_path, capsys):
    issued = open_issued(RELEASED / "caracteres.pdf")
    issued.extract(tmp_path)
    source, archives = tmp_path / "n.toml", tmp_path / "archives"
    archives.mkdir()
    shutil.copy(issued.path, archives / "N1_A.pdf")
    text = re.sub(" [\uf073✅]", "", source.read_text("utf-8"))
    indice = '[[indices]]\nindice = "B"\ndate = 2026-05-04\nmodification = "Reprise"\n[parametres]'
    source.write_text(text.replace("[parametres]", indice).replace("Première", "Seconde"), "utf-8")
    with pytest.raises(NoteError, match="l'indice A est émis"):
        dossier.filing(tmp_path, load(source), inventory.take(archives)[0], pdfa2=False)
    source.write_text(text.replace("[parametres]", indice), "utf-8")
    assert run(capsys, "archive", tmp_path)[0] == 0
    for name in ("bordereau.pdf", "N1_B.pdf"):
        assert any("[U+F073]" in run.text for run in runs_of((archives / name).read_bytes()))


def test_a_case_that_comes_to_govern_is_marked(tmp_path):
    changes = edited("section-acier", 'nom = "Appui"', 'nom = "Console"', tmp_path)
    assert any("cas-console" in id for id in changes.ids) and not any("cas-travee" in id for id in changes.ids)


def test_a_script_keeps_its_cells_texts_and_units_unmarked(tmp_path):
    changes = edited("script-cellules", "12 kN.m/m", "13 kN.m/m", tmp_path)
    assert changes.ids == {"dalle/m", "dalle/A_s", "dalle/armatures", "dalle/armatures/taux"}
    assert [change.id for change in changes.inputs] == ["programme", "dalle/m"]


def test_what_the_author_of_a_script_adds_is_marked(tmp_path):
    more = 'note.given("g", 3 * u.kN, "Poids")\nnote.not_checked("le feu")\nnote.section("Dalle")'
    changes = edited("script-cellules", 'note.section("Dalle")', more, tmp_path)
    assert changes.ids == {"solives/g"} and [point.id for point in changes.open_points] == ["le feu"]


@pytest.mark.parametrize(("before", "after"), [([1, 2, 3], [1, 9, 2, 3]), ([1, 1, 2], [1, 2]), ([2], ["texte", 2])])
def test_a_namesake_added_or_dropped_shifts_no_other(before, after):
    def results(engine, sizes):
        value = {"name": "M", "unit": "", "origin": "formula"}
        values = [value | {"id": f"a/M~{rank}" if rank > 1 else "a/M", "value": x} for rank, x in enumerate(sizes, 1)]
        return open_issued(RELEASED / "pdfa2.pdf").results() | {"engine": engine, "values": values}

    assert not Changes(results("0.1.0", before), results("9.0", after)).groups
    assert Changes(results("0.1.0", before), results("9.0", [*after[:-1], 7])).correction
