"""A notebook given to the commands."""

import json
import sys

import pytest

from notes_engine import NoteError
from notes_engine.archive.reading import open_issued
from notes_engine.cli.main import main
from notes_engine.inputs.folders import is_project, notes_in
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


def test_a_project_takes_only_the_notebooks_that_are_notes(tmp_path):
    kept = [notebook(tmp_path / name, START) for name in ("a/note.ipynb", "note.ipynb", "poutre.ipynb")]
    kept.append(notebook(tmp_path / "socle.ipynb", "from notes_engine import *\nnote = load_note('socle.toml')"))
    for name in ("socle.toml", "voile.toml", "abime.ipynb"):
        (tmp_path / name).write_text("")
    notebook(tmp_path / "voile.ipynb", START)
    notebook(tmp_path / ".ipynb_checkpoints" / "note.ipynb", START)
    notebook(tmp_path / "b" / "note.ipynb", "x = 1")
    notebook(tmp_path / "brouillon.ipynb", "note = 12")
    assert notes_in(tmp_path) == [*kept, tmp_path / "voile.toml"]
    assert is_project(tmp_path)
    assert not is_project(tmp_path / "a")
