import os
import shutil
import subprocess
import sys
import tempfile
from importlib import metadata

import pytest

from notes_engine.cli.doctor import libraries, probes, report, sample
from notes_engine.cli.doctor.findings import Finding, State
from notes_engine.cli.main import main
from notes_engine.outputs import pdf
from tests.support import ROOT, ndc


def with_modules(folder, **sources):
    """An environment in which these modules hide the installed ones."""
    for name, source in sources.items():
        (folder / f"{name}.py").write_text(source, "utf-8")
    return os.environ | {"PYTHONPATH": f"{folder}{os.pathsep}{ROOT}"}


def test_a_sound_machine(capsys):
    assert main(["doctor"]) == 0
    said = capsys.readouterr().out
    assert "ok       PDF" in said and f"numpy {metadata.version('numpy')}" in said and "DÉFAUT" not in said


def test_a_library_that_ends_python_is_named_and_the_rest_is_tried(tmp_path):
    done = ndc("doctor", env=with_modules(tmp_path, pint="import os; os._exit(9)", rich="1 / 0"))
    assert (done.returncode, done.stderr) == (2, "")
    assert "Bibliothèque pint : l'essai arrête Python" in done.stdout and '--force-reinstall "pint' in done.stdout
    assert "ZeroDivisionError" in done.stdout and "ok       Polices" in done.stdout
    assert "Aucune note ne peut être calculée" in done.stdout


def test_it_runs_with_no_library_at_all():
    command = [sys.executable, "-S", "-m", "notes_engine", "--help"]
    assert b"doctor" in subprocess.run(command, cwd=ROOT, capture_output=True, check=True).stdout
    code = "from notes_engine.cli.doctor import probes; print(probes._package().cure)"
    done = subprocess.run([sys.executable, "-S", "-c", code], cwd=ROOT, capture_output=True, check=True)
    assert b"pip install" in done.stdout


def test_another_command_sends_to_the_doctor(tmp_path):
    done = ndc("check", "note.toml", env=with_modules(tmp_path, numpy="raise ImportError('DLL load failed')"))
    assert done.returncode == 2 and "DLL load failed" in done.stderr and "ndc doctor" in done.stderr


def test_without_pango_notes_are_still_computed(monkeypatch, capsys):
    monkeypatch.setattr(pdf, "trouble", lambda: "Installez Pango.")
    asked = []

    def ask(_, subject, cure):
        asked.append(subject)
        return probes._pango() if subject == "Pango" else Finding(State.GOOD, "")

    monkeypatch.setattr(report._Examiner, "ask", ask)
    assert main(["doctor"]) == 1
    said = capsys.readouterr().out
    assert "DÉFAUT   Pango : Installez Pango." in said and "ne sont pas faits : PDF." in said and "PDF" not in asked


@pytest.mark.parametrize(
    ("version", "admitted"), [("0.25", True), ("0.25.3rc1", True), ("0.26.0", False), ("0.9", False)]
)
def test_versions(version, admitted):
    assert libraries.Requirement("pint", "<0.26,>=0.25").admits(version) is admitted


def test_a_missing_or_old_library():
    assert "pas installée" in libraries.examined(libraries.Requirement("no-such-library", ">=1")).words
    old = libraries.examined(libraries.Requirement("numpy", ">=999"))
    assert old.state is State.FAULT and old.cure.endswith('pip install "numpy>=999"')


def test_folders_that_cannot_be_written(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "file"))
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "file"))
    assert (probes._cache().state, probes._temporary().state) == (State.ADVICE, State.FAULT)


def test_what_is_optional_is_no_fault(monkeypatch):
    monkeypatch.setattr(shutil, "which", lambda _: None)
    monkeypatch.setattr(libraries, "required", lambda _: [libraries.Requirement("no-such-kernel", "")])
    assert probes._latex().state is probes._notebooks().state is State.ABSENT


def test_signs_drawn_by_another_font_are_seen_though_their_text_is_right(tmp_path):
    from matplotlib import rc_context
    from matplotlib.figure import Figure

    for family, text in (("STIXGeneral", sample.SIGNS[:-1]), ("DejaVu Sans", sample.SIGNS)):
        with rc_context({"pdf.fonttype": 42}):
            figure = Figure()
            figure.text(0.1, 0.5, text, family=family, size=20)
            figure.savefig(tmp_path / f"{family}.pdf")
    assert sample.wrong_signs(tmp_path / "STIXGeneral.pdf") == "γ"  # It is missing.
    assert {"≤", "σ"} <= set(sample.wrong_signs(tmp_path / "DejaVu Sans.pdf"))
