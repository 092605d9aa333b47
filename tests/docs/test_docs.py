import re

from notes_engine import Note
from notes_engine.inputs import reference
from tests.support import ROOT, module


def test_the_input_reference_is_up_to_date():
    assert (ROOT / "docs" / "input-reference.md").read_text("utf-8") == reference.whole(), "run `make docs`"


def test_links_between_pages_lead_somewhere():
    for page in [ROOT / "README.md", *(ROOT / "docs").rglob("*.md")]:
        for target in re.findall(r"\]\(([^)#]+)", page.read_text("utf-8")):
            assert (page.parent / target).exists(), f"{page.name}: {target}"


def test_the_code_of_the_formulas_page_runs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    code = "\n".join(re.findall(r"```python\n(.*?)```", (ROOT / "docs" / "formulas.md").read_text("utf-8"), re.DOTALL))
    note = module(tmp_path, code).note
    assert isinstance(note, Note)
    assert note.ok
    assert (tmp_path / "p1.pdf").exists()


def test_the_code_of_the_reuse_page_runs(tmp_path, monkeypatch):
    monkeypatch.chdir(ROOT / "examples" / "projet")
    code = "\n".join(re.findall(r"```python\n(.*?)```", (ROOT / "docs" / "reuse.md").read_text("utf-8"), re.DOTALL))
    assert module(tmp_path, code).note.checks[-1].title == "Échantignole"
