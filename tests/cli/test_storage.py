"""A failed, interrupted or killed write loses nothing. The traits of Windows are simulated."""

import errno
import os
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

import pytest

from notes_engine.cli.status import explained
from notes_engine.errors import NoteError, file_trouble
from notes_engine.outputs.writing import save
from notes_engine.system import bundle, storage
from tests.support import ROOT


def contents(folder):
    return {
        path.relative_to(folder).as_posix(): path.read_bytes()
        for path in folder.rglob("*")
        if path.is_file() and "__pycache__" not in path.parts
    }


def lock(monkeypatch, name):
    """As Windows does while a reader has the file open."""
    real = Path.replace

    def replace(source, target):
        if Path(target).name == name:
            raise PermissionError(errno.EACCES, "Access is denied")
        return real(source, target)

    monkeypatch.setattr(Path, "replace", replace)


def without_links(monkeypatch):
    def link(*_):
        raise OSError(errno.EPERM, "Incorrect function")

    monkeypatch.setattr(os, "link", link)


def pair(folder, pdf):
    attached = bundle.attachments({"sources/n.toml": pdf}, {}, [])
    return {folder / "n.zip": bundle.zipped(attached, pdf), folder / "n.pdf": pdf}


@pytest.mark.parametrize("name", ["n.pdf", "n.zip"])
def test_a_locked_file_leaves_the_old_pdf_with_its_own_zip(tmp_path, monkeypatch, name):
    save(pair(tmp_path, b"old"))
    before = contents(tmp_path)
    with monkeypatch.context() as patch:
        lock(patch, name)
        with pytest.raises(NoteError, match=f"{name} : .*fermez le fichier"):
            save(pair(tmp_path, b"new"))
    assert contents(tmp_path) == before
    save(pair(tmp_path, b"new"))
    assert contents(tmp_path) == {path.name: content for path, content in pair(tmp_path, b"new").items()}


@pytest.mark.parametrize("name", ["n.tex", "1.png", "2.png", "3.png"])
def test_a_locked_file_leaves_the_old_tex_with_its_own_figures(tmp_path, monkeypatch, name):
    save({tmp_path / file: b"old" for file in ("f/1.png", "f/2.png", "n.tex")})
    before = contents(tmp_path)
    lock(monkeypatch, name)
    with pytest.raises(NoteError, match=name):
        save({tmp_path / file: b"new" for file in ("f/1.png", "f/2.png", "f/3.png", "n.tex")})
    assert contents(tmp_path) == before


@pytest.mark.parametrize("kind", ["foreign", "completed", "no zip"])
def test_a_zip_that_holds_anything_else_is_kept(tmp_path, kind):
    if kind == "completed":
        save(pair(tmp_path, b"old"))
    with zipfile.ZipFile(tmp_path / "n.zip", "a") as archive:
        archive.writestr("plan.dwg", "plan")
    if kind == "no zip":
        (tmp_path / "n.zip").write_text("texte")
    before = contents(tmp_path)
    with pytest.raises(NoteError, match=r"n\.zip : .*renommez-le"):
        save(pair(tmp_path, b"new"))
    assert contents(tmp_path) == before


@pytest.mark.parametrize("successes", range(3))
@pytest.mark.parametrize(("code", "words"), [(errno.ENOSPC, "disque est plein"), (errno.EROFS, "lecture seule")])
def test_a_disk_that_fails_at_any_file(tmp_path, monkeypatch, successes, code, words):
    save(pair(tmp_path, b"old"))
    before, calls = contents(tmp_path), iter(range(9))

    def fsync(_):
        if next(calls) == successes:
            raise OSError(code, os.strerror(code))

    monkeypatch.setattr(os, "fsync", fsync)
    with pytest.raises(NoteError, match=words):
        save(pair(tmp_path, b"new"))
    assert contents(tmp_path) == before


@pytest.mark.parametrize(("name", "kept"), [("a", b"old"), ("b", b"new")])
def test_ctrl_c_just_after_a_renaming(tmp_path, monkeypatch, name, kept):
    storage.write_together({tmp_path / "a": b"old", tmp_path / "b": b"old"})
    real = Path.replace

    def replace(source, target):
        real(source, target)
        if target.name == name and target.read_bytes() == b"new":
            raise KeyboardInterrupt

    monkeypatch.setattr(Path, "replace", replace)
    with pytest.raises(KeyboardInterrupt):
        storage.write_together({tmp_path / "a": b"new", tmp_path / "b": b"new"})
    assert contents(tmp_path) == {"a": kept, "b": kept}


@pytest.mark.parametrize("has_links", [True, False])
def test_what_must_not_be_replaced_undoes_the_rest(tmp_path, monkeypatch, has_links):
    if not has_links:
        without_links(monkeypatch)
    storage.write_atomically(tmp_path / "b", b"issued", may_replace=False)
    files = {tmp_path / "a": b"new", tmp_path / "b": b"new"}
    with pytest.raises(NoteError, match="porte déjà ce nom"):
        storage.write_together(files, never_replacing=files)
    assert contents(tmp_path) == {"b": b"issued"}


def test_a_full_temporary_folder_is_no_internal_error(monkeypatch):
    monkeypatch.delenv("NDC_DEBUG", raising=False)
    full = OSError(errno.ENOSPC, "No space left on device")
    named = OSError(errno.ENOSPC, "No space left on device", str(Path(tempfile.gettempdir(), "police")))
    for fault in (full, named):
        assert all(words in explained(fault) for words in ("dossier temporaire", "disque est plein", "TMPDIR"))
    assert explained(OSError(errno.EROFS, "Read-only", "n.pdf")).startswith("Erreur : n.pdf : le disque est en lecture")
    assert "Erreur interne" in explained(OSError("autre chose"))

    def none():
        raise FileNotFoundError(errno.ENOENT, "No usable temporary directory")

    monkeypatch.setattr(tempfile, "gettempdir", none)
    assert "dossier temporaire est plein ou en lecture seule" in explained(full)


def test_a_sharing_violation_of_windows():
    error = PermissionError(errno.EACCES, "The process cannot access the file")
    error.winerror = 32
    assert "ouvert dans un autre programme" in file_trouble(error)


KILLED = """
import multiprocessing, os, signal, time
from pathlib import Path
from notes_engine.cli import workers

def job(path):
    os.kill(os.getppid(), signal.SIGKILL)
    time.sleep(20)
    path.touch()

if __name__ == "__main__":
    context = multiprocessing.get_context({method!r})
    multiprocessing.get_context = lambda *_: context
    list(workers.each(job, [Path("late")]))
"""


@pytest.mark.skipif(sys.platform == "win32", reason="no SIGKILL")
@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_workers_end_with_a_killed_command(tmp_path, method):
    (tmp_path / "command.py").write_text(KILLED.format(method=method))
    environment = os.environ | {"PYTHONPATH": str(ROOT)}
    # The pipes stay open, and this waits, for as long as a worker lives.
    done = subprocess.run(
        [sys.executable, "command.py"], cwd=tmp_path, env=environment, capture_output=True, check=False
    )
    assert done.returncode == -9 and not (tmp_path / "late").exists()
