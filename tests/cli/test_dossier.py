"""The archives of a project. The fixture was filed by release 0.1.0: two scripts, and two indices of a TOML note."""

import csv
import hashlib
import io
import multiprocessing
import shutil
import subprocess
import sys

import pytest
from pypdf import PdfWriter

from notes_engine.archive import bordereau, inventory, names
from notes_engine.archive.reading import open_issued
from notes_engine.errors import NoteError
from tests.archive.editing import redraw
from tests.cli.test_archive import edit, run
from tests.cli.test_storage import contents, lock, without_links
from tests.support import ROOT, ndc

FIXTURE = ROOT / "tests" / "fixtures" / "project-0.1.0"
A, B = "EXEMPLE-HAL-003_A.pdf", "EXEMPLE-HAL-003_B.pdf"


@pytest.fixture
def folder(tmp_path):
    return shutil.copytree(FIXTURE, tmp_path / "affaire é")


@pytest.fixture
def archives(folder):
    return folder / "archives"


def add_indice(folder, index):
    table = f'[[indices]]\nindice = "{index}"\ndate = 2026-05-04\nmodification = "Reprise"\n\n[sections.'
    edit(folder / "panne.toml", "[sections.", table)


def rows(archives):
    return list(csv.reader(io.StringIO((archives / "bordereau.csv").read_text("utf-8-sig")), delimiter=";"))


def commented(path):
    """Saved with an incremental update, as a signature is."""
    writer, content = PdfWriter(path, incremental=True), io.BytesIO()
    writer.add_annotation(0, {"/Type": "/Annot", "/Subtype": "/Text", "/Rect": [0, 0, 9, 9]})
    writer.write(content)
    return content.getvalue()


def test_an_upgrade_with_crlf_needs_no_new_indice_and_names_the_verdict_it_changes(folder, archives, capsys):
    for path in folder.rglob("*.*"):
        if path.suffix in (".toml", ".py", ".txt", ".css"):
            path.write_bytes(path.read_bytes().replace(b"\r\n", b"\n").replace(b"\n", b"\r\n"))
    before = contents(archives)
    status, said = run(capsys, "archive", folder)
    assert status == 1 and said.count("déjà archivé") == 3 and said.count("ATTENTION") == 1
    # 80 / 100, then 80 / 50.
    assert "vérifié (0,800) → non vérifié (1,600)" in said
    assert [row[4].startswith("non vérifié au recalcul") for row in rows(archives)[1:]] == [False, False, True, False]
    after = contents(archives)
    assert set(after) == set(before) and all(after[name] == before[name] for name in before if name.startswith("EX"))


def test_the_next_indice_with_spawn_and_no_links(folder, archives, monkeypatch, capsys):
    shutil.rmtree(folder / "tirant")
    add_indice(folder, "C")
    edit(folder / "panne.toml", "19 kN.m", "20 kN.m")
    edit(folder / "solive" / "charge.txt", "12.5", "13")
    spawn = multiprocessing.get_context("spawn")
    monkeypatch.setattr(multiprocessing, "get_context", lambda *_: spawn)
    without_links(monkeypatch)
    status, said = run(capsys, "archive", folder, "--pdfa2")
    assert status == 2 and "indice C archivé" in said and "charge.txt a changé" in said
    issued = open_issued(archives / "EXEMPLE-HAL-003_C.pdf")
    assert issued.is_zipped and issued.results("valeurs-precedentes.json")["revisions"][-1]["index"] == "B"
    assert rows(archives)[3][5:] == [issued.path.name, hashlib.sha256(issued.content).hexdigest()]
    assert "19 kN.m → 20 kN.m" in run(capsys, "diff", archives / B, issued.path)[1]


def test_a_primed_or_lower_case_indice_is_its_own(folder, archives, capsys):
    for name in ("tirant", "solive"):
        shutil.rmtree(folder / name)
    for index in ("B'", "b"):
        add_indice(folder, index)
        assert f"indice {index} archivé" in run(capsys, "archive", folder)[1]
    filed = {row[2]: row[5] for row in rows(archives)[1:5]}
    assert filed["B'"] == "EXEMPLE-HAL-003_B-prime.pdf" and len({name.lower() for name in filed.values()}) == 4
    assert open_issued(archives / filed["b"]).results("valeurs-precedentes.json")["revisions"][-1]["index"] == "B'"
    edit(folder / "panne.toml", "EXEMPLE-HAL", "exemple-hal")
    assert "que par la casse" in run(capsys, "archive", folder)[1]


@pytest.mark.parametrize(
    ("number", "index", "name"),
    [("NC/01:a?", "A", "NC-01-a_A.pdf"), ("aux.1", "0", "aux-1_0.pdf"), ("N", "A’’", "N_A-prime-prime.pdf")],
)
def test_names_that_windows_allows(number, index, name):
    assert names.free(number, index, []) == name
    other = names.free(number, index, [name.upper()])
    assert other.lower() != name.lower() and names.fits(other, number, index)


def test_long_numbers_give_short_distinct_names():
    first, second = (names.free("N" * 300, index, []) for index in "AB")
    assert first != second and len(first) < 120


def test_two_scripts_cannot_share_a_number(tmp_path, capsys):
    for name in "ab":
        shutil.copytree(FIXTURE / "tirant", tmp_path / name)
    status, said = run(capsys, "archive", tmp_path)
    assert status == 2 and said.count("le même « numero »") == 2 and not (tmp_path / "archives").exists()


def resave(archives, delimiter=";", encoding="utf-8", change=lambda table: table):
    table = change([[cell.replace("2026-03-02", "02/03/2026") for cell in row] for row in rows(archives)])
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter).writerows(table)
    (archives / "bordereau.csv").write_bytes(text.getvalue().encode(encoding, "replace"))


SAVES = {
    "commas": (",", "cp1252"),
    "unicode text": ("\t", "utf-16"),
    "dos": (";", "cp850"),
    "macintosh": (";", "mac-roman"),
    "rows in one cell": (",", "cp1252", lambda table: [[";".join(row), "", ""] for row in table]),
    "numbers and order": (";", "utf-8", lambda table: [table[0], *(["3", *row[1:]] for row in table[:0:-1])]),
}


@pytest.mark.parametrize("how", SAVES)
def test_a_bordereau_saved_by_a_spreadsheet_still_guards(archives, how):
    (archives / "bordereau.pdf").unlink()
    resave(archives, *SAVES[how])
    assert len(inventory.take(archives)[0]) == 4 and not bordereau.annotated_copy(archives)
    (archives / B).unlink()
    with pytest.raises(NoteError, match=f"{B} : ce fichier du bordereau a disparu"):
        inventory.take(archives)


def test_a_row_deleted_with_its_file_is_still_in_the_pdf(archives):
    resave(archives, change=lambda table: [row for row in table if B not in row])
    (archives / B).unlink()
    with pytest.raises(NoteError, match=f"{B} : ce fichier du bordereau a disparu"):
        inventory.take(archives)


@pytest.mark.parametrize("content", [b"", b"PK\3\4\0\0\x81", f"Fichier;SHA-256\n{A};1,2E+63".encode(), None])
def test_an_unreadable_or_deleted_bordereau(archives, content):
    (archives / "bordereau.csv").unlink()
    if content is not None:
        (archives / "bordereau.csv").write_bytes(content)
    with pytest.raises(NoteError, match=r"bordereau\.csv : .*restaurez-le"):
        inventory.take(archives)
    for path in archives.glob("bordereau.*"):
        path.unlink()
    assert "Le bordereau manquait" in inventory.take(archives)[1][0]


def test_columns_added_to_the_bordereau_are_kept(folder, archives, capsys):
    resave(archives, change=lambda table: [[*row, "Envoi"] for row in table])
    annotated = (archives / "bordereau.csv").read_bytes()
    assert "bordereau-annote-1.csv" in run(capsys, "archive", folder)[1]
    assert (archives / "bordereau-annote-1.csv").read_bytes() == annotated and not bordereau.annotated_copy(archives)


@pytest.mark.parametrize(("name", "is_late"), [("bordereau.csv", False), ("bordereau.pdf", True)])
def test_nothing_is_filed_while_the_bordereau_is_open(folder, archives, monkeypatch, capsys, name, is_late):
    add_indice(folder, "C")
    before = contents(archives)
    lock(monkeypatch, name)
    if is_late:  # It is opened while the notes are computed.
        monkeypatch.setattr(inventory, "require_replaceable", lambda _: None)
    status, said = run(capsys, "archive", folder)
    assert status == 2 and "fermez le fichier" in said and "C archivé" not in said and contents(archives) == before


@pytest.mark.parametrize("name", ["copie signée.pdf", A, "bordereau.pdf"])
def test_a_signed_copy_stops_the_command_before_anything_is_filed(folder, archives, capsys, name):
    add_indice(folder, "C")
    original = (archives / A).read_bytes()
    (archives / name).write_bytes(commented(archives / (name if name == "bordereau.pdf" else A)))
    before = contents(archives)
    status, said = run(capsys, "archive", folder)
    assert status == 2 and "signé ou complété" in said and "archives/signes" in said and contents(archives) == before
    (archives / "signes").mkdir()
    (archives / name).rename(archives / "signes" / name)
    filed, notices = inventory.take(archives)
    assert len(filed) == 4 and len(notices) == (name == A) and (archives / A).read_bytes() == original


def test_files_that_were_not_filed(archives):
    (archives / f"._{A}").write_bytes(b"\0")
    shutil.copy(archives / A, archives / "copie.pdf")
    (archives / "plan.pdf").write_text("plan")
    with pytest.raises(NoteError) as refusal:
        inventory.take(archives)
    assert ["archives/signes" in problem for problem in refusal.value.problems] == [True, True]


def test_a_changed_page_is_not_listed_again_once_the_bordereau_is_lost(archives):
    for path in archives.glob("bordereau.*"):
        path.unlink()
    writer = PdfWriter(clone_from=archives / A)
    redraw(writer, writer.pages[1], lambda old: old + b" 1 g 0 0 500 500 re f")
    writer.write(archives / A)
    with pytest.raises(NoteError, match="la page 2 a été modifiée"):
        inventory.take(archives)


KILLED = """
import os, pathlib, sys
from notes_engine.cli.main import main
real = pathlib.Path.replace
def replace(source, target):
    if source != target and target.name == sys.argv[2]:
        os._exit(9)
    return real(source, target)
pathlib.Path.replace = replace
main(["archive", sys.argv[1]])
"""


@pytest.mark.parametrize("name", ["bordereau.csv", "bordereau.pdf"])
def test_an_archive_killed_between_two_renamings_is_finished_by_the_next(folder, archives, name):
    for script in ("tirant", "solive"):
        shutil.rmtree(folder / script)
    add_indice(folder, "C")
    assert subprocess.run([sys.executable, "-c", KILLED, folder, name], check=False).returncode == 9
    done = ndc("archive", folder)
    assert done.returncode == 0 and "indice C déjà archivé" in done.stdout
    listed = {row[6]: row[5] for row in rows(archives)[1:]}
    assert len(listed) == 5 and bordereau.read_pdf(archives / "bordereau.pdf") == listed
