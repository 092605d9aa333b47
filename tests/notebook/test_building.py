"""A notebook given to the commands."""

import json
import sys

import pytest

from notes_engine import NoteError
from notes_engine.archive.reading import open_issued
from notes_engine.cli.main import main
from notes_engine.inputs.folders import is_project, notes_in, own_notes
from notes_engine.inputs.loading import load
from notes_engine.note.outline import outline

START = "from notes_engine import *\nnote = Note('Essai')"


def notebook(path, *texts, run=0):
    output = {"output_type": "stream", "name": "stdout", "text": f"sortie {run}"}
    code = {"cell_type": "code", "execution_count": run, "metadata": {"scrolled": run}, "outputs": [output]}
    cells = [{"cell_type": "markdown", "metadata": {}, "source": "# Titre"}]
    cells += [code | {"id": f"c{run}-{rank}", "source": text} for rank, text in enumerate(texts)]
    path.parent.mkdir(exist_ok=True)
    path.write_text(json.dumps({"cells": cells, "metadata": {"run": run}, "nbformat": 4, "nbformat_minor": 5}))
    return path


def test_it_is_built_attached_without_outputs_and_verified(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "IPython", None)
    (tmp_path / "charges.py").write_text("E = 3\n")
    texts = (
        f"%matplotlib inline\n%pip install rien\n!pip install rien\n{START}\nfrom IPython.display import display",
        "%%time\n@calculation\ndef twice(E):\n    F = 2 * E  # Double\n    return F",
        "from charges import E\n%time F = note.calc(twice, E)\nR = (28\n% 20)\ndisplay(note.check('C', F, R))\nnote?",
        "write(note, 'autre.pdf')",
    )
    path, pdf = notebook(tmp_path / "note.ipynb", *texts), tmp_path / "note.pdf"
    assert main(["build", str(tmp_path)]) == 0
    assert not (tmp_path / "autre.pdf").exists()
    issued = open_issued(pdf)
    assert sorted(issued.sources) == ["charges.py", "note.ipynb"]
    assert b"sortie" not in issued.sources["note.ipynb"]
    assert issued.results()["checks"][0]["ratio"] == 6 / 8
    assert main(["verify", str(pdf)]) == 2
    assert main(["verify", "--trust", str(pdf)]) == 0
    fingerprint = outline(load(path)).fingerprint
    notebook(path, *texts, "", run=7)
    assert outline(load(path)).fingerprint == fingerprint
    assert main(["diff", str(pdf), str(path)]) == main(["explain", str(path), "F"]) == main(["check", str(path)]) == 0


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("x = 1\ny = z", "cellule 3, ligne 2 : le nom « z »"),
        ("%matplotlib inline\nx = = 1", "cellule 3, ligne 2 : syntaxe"),
        ("@calculation\ndef f(a):\n    b = a / 0\n    return b\nnote.calc(f, 1)", "cellule 3, ligne 3 : division"),
        ("%run autre.py", "cellule 3, ligne 1 : la commande « %run »"),
        ("%%bash\nls", "cellule 3, ligne 1 : la commande « %%bash »"),
        ("import IPython", r"notes-engine\[notebook\]"),
        ("del note", "doit définir une variable « note »"),
    ],
)
def test_a_fault_names_its_cell_and_line(tmp_path, monkeypatch, text, words):
    monkeypatch.setitem(sys.modules, "IPython", None)
    with pytest.raises(NoteError, match=words):
        load(notebook(tmp_path / "note.ipynb", START, text))


@pytest.mark.parametrize("content", ["{", "[]", '{"cells": [{"cell_type": "code", "source": 3}]}'])
def test_a_damaged_file_is_refused(tmp_path, content):
    (tmp_path / "note.ipynb").write_text(content)
    with pytest.raises(NoteError, match="pas un notebook lisible"):
        load(tmp_path)


SCRIPT = f"{START}\nnote.check('C', 1, 2)"


def test_a_project_counts_a_notebook_once_it_names_it(tmp_path, capsys):
    (tmp_path / "note.py").write_text(SCRIPT)
    (tmp_path / "projet.toml").write_text("format = 1")
    for name in ("note.ipynb", "essai.ipynb", "voile/note.ipynb"):
        notebook(tmp_path / name, START, "note.check('C', 3, 2)")
    assert main(["check", str(tmp_path)]) == 0
    assert "non calculés : essai.ipynb, note.ipynb, voile/note.ipynb." in capsys.readouterr().err
    (tmp_path / "projet.toml").write_text('format = 1\nnotebooks = ["voile/note.ipynb"]')
    assert main(["check", str(tmp_path)]) == 1
    assert "non calculés : essai.ipynb, note.ipynb." in capsys.readouterr().err


@pytest.mark.parametrize(
    ("listed", "words"), [('"a.ipynb"', "une liste"), ('["a.ipynb"]', "corrigez"), ('["note.ipynb"]', "même PDF")]
)
def test_a_faulty_list_of_notebooks_is_refused(tmp_path, listed, words):
    (tmp_path / "note.py").write_text(SCRIPT)
    notebook(tmp_path / "note.ipynb", START)
    (tmp_path / "projet.toml").write_text(f"notebooks = {listed}")
    with pytest.raises(NoteError, match=words):
        notes_in(tmp_path)


def test_a_notebook_replaces_the_note_beside_it_only_by_extending_it(tmp_path):
    for name in ("note.toml", "note.ipynb"):
        (tmp_path / name).write_text("")
    assert notes_in(tmp_path) == own_notes(tmp_path) == [tmp_path / "note.toml"]
    path = notebook(tmp_path / "note.ipynb", "note = load_note('note.toml')")
    assert notes_in(tmp_path) == own_notes(tmp_path) == [path]


def test_a_folder_with_no_other_note_takes_the_notebooks_that_make_one(tmp_path):
    kept = [notebook(tmp_path / name, START) for name in ("a/note.ipynb", "note.ipynb", "poutre.ipynb")]
    (tmp_path / "abime.ipynb").write_text("")
    notebook(tmp_path / ".ipynb_checkpoints" / "note.ipynb", START)
    notebook(tmp_path / "b" / "note.ipynb", "x = 1")
    notebook(tmp_path / "brouillon.ipynb", "note = 12")
    assert notes_in(tmp_path) == kept
    assert is_project(tmp_path)
    assert not is_project(tmp_path / "a")
