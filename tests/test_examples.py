"""Every example, through the command, to the PDF."""

import os
import re

import pytest

from notes_engine.derivation.rows import unprinted
from tests.support import NOTES, Results, missing_glyphs, ndc, needs, outside_frame, pdf_text, under_verdicts
from tests.verapdf import broken_rules


@needs("pdftotext")
@pytest.mark.parametrize("name", NOTES)
def test_it_builds_cleanly(tmp_path, name):
    done = ndc("build", NOTES[name], "-o", tmp_path / "note.pdf", env=os.environ | {"PYTHONWARNINGS": "default"})
    assert (done.returncode, done.stderr) == (int(name == "pont-caisson"), "")
    assert outside_frame(tmp_path / "note.pdf") == missing_glyphs(tmp_path / "note.pdf") == []
    assert under_verdicts(tmp_path / "note.pdf") == []
    assert re.findall(r"[$\\{}]|\bNone\b|\bnan\b", pdf_text(tmp_path / "note.pdf")) == []
    assert broken_rules(tmp_path / "note.pdf") == []  # Last, since it skips where Java is missing.


@pytest.mark.parametrize("name", NOTES)
def test_no_number_comes_from_nowhere(name):
    results = Results(NOTES[name])
    with unprinted():
        assert Results(NOTES[name]).data["checks"] == results.data["checks"]
    values = results.data["values"]
    assert [value["id"] for value in values if "line" in value and not value.get("description")] == []
    lines = {value["id"]: value.get("line") for value in values}
    assert all(lines[operand] for value in values for operand in value.get("operands", []))
