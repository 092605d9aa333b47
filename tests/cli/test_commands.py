import os
import subprocess
import sys
import sysconfig

import pytest

from notes_engine.cli.main import main
from notes_engine.system.resources import TEMPLATES
from tests.support import ROOT, ndc

KINDS = sorted(path.name for path in (TEMPLATES / "starters").glob("[a-z]*.*"))


@pytest.mark.parametrize("starter", KINDS)
def test_every_starter_passes_and_is_never_overwritten(tmp_path, monkeypatch, capsys, starter):
    kind, extension = starter.split(".")
    monkeypatch.chdir(tmp_path)
    assert [main(["new"]), main(["new", kind]), main(["check", f"note.{extension}"]), main(["new", kind])] == [
        0,
        0,
        0,
        2,
    ]
    output = capsys.readouterr()
    assert kind in output.out
    assert "existe déjà" in output.err
    assert [path.name for path in tmp_path.iterdir()] == [f"note.{extension}"]


def test_a_failing_check_is_written_and_exits_1(tmp_path, capsys):
    (path := tmp_path / "n.py").write_text(
        'from notes_engine import *\nnote = Note("N")\nnote.check("[bold]Appui", 3, 2)'
    )
    assert main(["build", str(path), "-o", str(tmp_path / "n.json")]) == 1
    assert (tmp_path / "n.json").exists()
    assert "[bold]Appui 3 2 1,500 non vérifié" in " ".join(capsys.readouterr().out.split())


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("x = 1", "doit définir une variable « note »"),
        ("x = 1\ny = (", "n.py, ligne 2 : syntaxe Python"),
        ("from notes_engine import *\nquantity('3 mN')", "n.py, ligne 2 : « mN »"),
        ("from notes_engine import *\n\nu.m * 1 + u.kN * 1", "n.py, ligne 3 : les unités"),
        ("raise SystemExit(0)", "avant sa fin"),
    ],
)
def test_a_bad_script_exits_2(tmp_path, capsys, source, message):
    (path := tmp_path / "n.py").write_text(source)
    assert main(["build", str(path)]) == 2
    assert message in capsys.readouterr().err
    assert not (tmp_path / "n.pdf").exists()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["build"], "il manque FICHIER"),
        (["bulid"], "est inconnu"),
        (["check", "absente.toml"], "introuvable"),
        (["build", "a.toml", "-o", "a.doc"], "format de sortie"),
    ],
)
def test_bad_arguments(arguments, message):
    done = ndc(*arguments)
    assert (done.returncode, message in done.stderr, "Traceback" in done.stderr) == (2, True, False)


def test_help_does_not_import_the_stack():
    imports = ndc("--help", env=os.environ | {"PYTHONPROFILEIMPORTTIME": "1"}).stderr
    assert "notes_engine.cli.main" in imports
    assert [
        name for name in ("pint", "numpy", "weasyprint", "matplotlib", "pydantic", "jinja2") if name in imports
    ] == []


def test_the_wheel_works_outside_the_checkout(tmp_path):
    subprocess.run(
        [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path],
        cwd=ROOT,
        check=True,
        capture_output=True,
    )
    install = [
        sys.executable,
        "-m",
        "pip",
        "install",
        "--no-deps",
        "--no-index",
        "--target",
        tmp_path / "site",
        *tmp_path.glob("*.whl"),
    ]
    subprocess.run(install, check=True, capture_output=True)
    # -S leaves out the editable install of the checkout.
    paths = os.pathsep.join([str(tmp_path / "site"), sysconfig.get_path("purelib")])
    for arguments in (["new", "python"], ["build", "note.py"]):
        command = [sys.executable, "-S", tmp_path / "site" / "bin" / "ndc", *arguments]
        subprocess.run(command, cwd=tmp_path, env=os.environ | {"PYTHONPATH": paths}, check=True, capture_output=True)
    assert (tmp_path / "note.pdf").read_bytes().startswith(b"%PDF")
