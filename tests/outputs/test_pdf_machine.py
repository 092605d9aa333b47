"""Printing on machines unlike this one: a network share, no Pango, a temporary folder that fills up."""

import errno
import io
import os
import subprocess
import sys
import tempfile
from pathlib import Path, PureWindowsPath

import numpy as np
import pypdf
import pypdfium2
import pytest
from matplotlib.figure import Figure
from PIL import Image, ImageFilter

from notes_engine import Note, write
from notes_engine.errors import NoteError
from notes_engine.inputs.loading import load
from notes_engine.note import pictures
from notes_engine.note.blocks import Picture
from notes_engine.outputs import pdf
from notes_engine.outputs.pdf import fetching, library, scratch, svg
from tests.support import NOTES, ROOT, ndc

SHARE = PureWindowsPath(r"\\serveur\affaires\Pont à Mousson\bureau")


class Share:
    """A folder as Windows would name it; nothing is opened."""

    joinpath = SHARE.joinpath

    def as_uri(self):
        return "file://serveur/affaires/Pont%20%C3%A0%20Mousson/bureau"


@pytest.mark.parametrize("start", ["file://serveur", "file://SERVEUR", "file:////serveur"])
def test_a_file_of_an_office_on_a_share_is_found(start):
    url = f"{start}/affaires/Pont%20%C3%A0%20Mousson/bureau/images/../fond.png?v=2"
    assert fetching.path_of(url, [Share()]) == SHARE / "fond.png"


@pytest.mark.parametrize(
    "url",
    [
        "file://autre/affaires/Pont à Mousson/bureau/fond.png",
        "file:////autre/fond.png",
        "file://serveur/affaires/Pont à Mousson/bureau-2/fond.png",
        "file://serveur/affaires/Pont à Mousson/bureau/..%5Cfond.png",
        "ftp://serveur/affaires/Pont à Mousson/bureau/fond.png",
    ],
)
def test_any_other_address_is_refused_before_it_is_opened(url):
    with pytest.raises(NoteError, match="réseau"):
        fetching.path_of(url, [Share()])


def test_the_office_and_the_engine_may_both_be_on_a_share(tmp_path, monkeypatch):
    (office := tmp_path / "bureau").mkdir()
    (office / "bureau.toml").touch()
    (office / "bureau.css").write_text("h1 { background: url(fond.jpg) }", "utf-8")
    Image.new("RGB", (7, 5), "yellow").save(office / "fond.jpg")
    local = Path.as_uri
    monkeypatch.setattr(Path, "as_uri", lambda path: local(path).replace("file://", "file://localhost"))
    write(Note("Essai"), tmp_path / "note.pdf", office=office)
    assert pypdf.PdfReader(tmp_path / "note.pdf").attachments["fond.jpg"] == [(office / "fond.jpg").read_bytes()]
    assert (office / "fond.jpg").read_bytes() in (tmp_path / "note.pdf").read_bytes()


@pytest.fixture
def temporary(tmp_path, monkeypatch):
    (folder := tmp_path / "tmp").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(folder))
    return folder


def test_no_font_is_left_behind_by_a_build_or_a_refusal(tmp_path, temporary):
    write(note := Note("Essai"), tmp_path / "note.pdf")
    note.text("\U0010fffd")
    with pytest.raises(NoteError):
        write(note, tmp_path / "note.pdf")
    assert not list(temporary.iterdir())


def test_a_killed_run_is_swept_and_a_live_one_is_not(temporary):
    code = "from notes_engine.outputs.pdf import scratch\nwith scratch.folder() as f: print(f, flush=True); input()"
    options = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True, "cwd": ROOT}
    with subprocess.Popen([sys.executable, "-c", code], env=os.environ | {"TMPDIR": str(temporary)}, **options) as run:
        theirs = Path(run.stdout.readline().strip())
        with scratch.folder():
            assert theirs.parent == temporary and theirs.is_dir()
        run.kill()
    for name in (f"{scratch.PREFIX}young", f"{scratch.PREFIX}old", "weasyprint-other"):
        (temporary / name).mkdir()
        if "young" not in name:
            os.utime(temporary / name, (0, 0))
    with scratch.folder():
        pass
    assert {path.name for path in temporary.iterdir()} == {f"{scratch.PREFIX}young", "weasyprint-other"}


def test_a_full_temporary_folder_is_named(tmp_path, temporary, monkeypatch):
    def full(path, content):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(Path, "write_bytes", full)
    with pytest.raises(NoteError, match=r"tmp : le dossier temporaire.*TMPDIR"):
        write(Note("Essai"), tmp_path / "note.pdf")
    assert not list(temporary.iterdir())


@pytest.fixture
def no_pango(tmp_path, monkeypatch):
    """WeasyPrint's import fails, here and in the processes that the test starts."""
    (folder := tmp_path / "site").mkdir()
    (folder / "weasyprint.py").write_text("raise OSError(\"cannot load library 'gobject': error 0x7e\")", "utf-8")
    monkeypatch.syspath_prepend(folder)
    monkeypatch.delitem(sys.modules, "weasyprint", raising=False)
    monkeypatch.setenv("PYTHONPATH", os.pathsep.join([str(folder), str(ROOT)]))


@pytest.mark.parametrize(
    ("system", "cures"),
    [
        ("win32", ["UCRT64", "mingw-w64-ucrt-x86_64-pango", r"WEASYPRINT_DLL_DIRECTORIES C:\msys64", "« D:/gtk »"]),
        ("darwin", ["brew install pango", "DYLD_FALLBACK_LIBRARY_PATH=/opt/homebrew/lib"]),
        ("linux", ["LD_LIBRARY_PATH"]),
    ],
)
def test_the_cause_and_the_cure_are_told(no_pango, monkeypatch, system, cures):
    monkeypatch.setenv("WEASYPRINT_DLL_DIRECTORIES", "D:/gtk")
    monkeypatch.setattr(library.sys, "platform", system)
    assert [words for words in ["'gobject': error 0x7e", *cures] if words not in pdf.trouble()] == []


def test_a_missing_weasyprint_is_not_blamed_on_pango(monkeypatch):
    assert pdf.trouble() is None
    monkeypatch.setitem(sys.modules, "weasyprint", None)
    assert "pip" in pdf.trouble() and "Pango" not in pdf.trouble()


def test_everything_but_the_pdf_is_written_without_pango(tmp_path, no_pango):
    note = load(NOTES["panne"])
    for suffix in ("html", "xlsx", "json", "tex"):
        write(note, tmp_path / f"note.{suffix}")
        assert (tmp_path / f"note.{suffix}").stat().st_size
    assert len(pypdf.PdfReader(tmp_path / "note-figures" / "image-1.pdf").pages) == 1
    with pytest.raises(NoteError, match="Pango"):
        write(note, tmp_path / "note.pdf")
    assert ndc("check", NOTES["panne"].parent).returncode == 0


def test_without_pango_only_what_surely_has_no_shape_is_refused(tmp_path, no_pango):
    write(Note("Pont 桥"), tmp_path / "note.html")
    with pytest.raises(NoteError, match="police Symbol"):
        write(Note("Acier \uf073"), tmp_path / "note.html")


def test_without_pango_verify_goes_as_far_as_it_can(tmp_path, request):
    write(load(NOTES["panne"]), tmp_path / "note.pdf")
    request.getfixturevalue("no_pango")
    result = ndc("verify", tmp_path / "note.pdf")
    assert result.returncode in (0, 2) and "PAS cohérente" not in result.stdout
    assert "Le recalcul redonne" in result.stdout


def pixels(content):
    with pypdfium2.PdfDocument(content) as document:
        page = document[0].render(2).to_pil().convert("RGB")
    return np.asarray(page.resize((300, 150)).filter(ImageFilter.GaussianBlur(2)), float)


def chart():
    left, right = (figure := Figure((5, 2.5))).subplots(1, 2)
    left.bar([1, 2], [3, 4], alpha=0.5, hatch="/")
    left.plot([0, 3], [1, 9], "o--")
    left.set(ylim=(0, 5), title=r"$\sigma_c^2$", ylabel="Moment")
    right.imshow([[1, 2], [3, 4]])
    return figure


PLAIN = """<svg xmlns="http://www.w3.org/2000/svg" width="80mm" height="40mm" viewBox="10 0 200 100">
<style>.a { fill: #c00 } rect { fill: navy }</style><rect x="20" y="5" width="40" height="20"/>
<g transform="rotate(20 100 50) scale(1.2)"><circle class="a" cx="90" cy="40" r="15"/></g>
<text x="200" y="90" font-family="Note" font-size="24" text-anchor="end">σ ≤ 235</text>%s</svg>"""


@pytest.mark.parametrize("kind", ["ours", "user", "file"])
def test_a_figure_converted_without_pango_looks_as_weasyprint_draws_it(kind):
    if kind == "file":
        picture = Picture((PLAIN % "").encode(), pictures.SVG)
    else:
        picture = pictures.from_figure(chart(), is_ours=kind == "ours")
    difference = abs(pixels(svg.converted(picture.content)) - pixels(io.BytesIO(pdf.of_picture(picture))))
    assert difference.max() < 64


@pytest.mark.parametrize(
    ("part", "name"),
    [
        ('<path d="M0 0L9 9" marker-end="url(#m)"/>', "marker-end"),
        ("<foreignObject/>", "foreignObject"),
        ('<defs><linearGradient id="g"/></defs><path d="M0 0L9 9" fill="url(#g)"/>', "linearGradient"),
        ("<text>桥</text>", r"U\+6865"),
    ],
)
def test_what_cannot_be_converted_is_refused_and_not_left_out(no_pango, part, name):
    with pytest.raises(NoteError, match=f"« {name} ».*PNG"):
        pdf.of_picture(Picture((PLAIN % part).encode(), pictures.SVG))
