"""Workbooks, recalculated by LibreOffice once their stored results are dropped."""

import subprocess

import numpy as np
import openpyxl
import pytest
from pytest import approx

from notes_engine import Note, calculation, u, write
from notes_engine.functions import atan, ceil, cot, floor, log, sqrt
from notes_engine.inputs.loading import load
from notes_engine.note.outline import outline
from tests.support import NOTES, needs

pytestmark = needs("soffice")


def recalculated(note, folder, **edits):
    write(note, folder / "note.xlsx")
    book = openpyxl.load_workbook(folder / "note.xlsx")
    rows = list(book["Calcul"].iter_rows(min_row=6))
    for row in rows:
        row[3].value = edits.get(row[8].value, row[3].value)
    book.save(folder / "bare.xlsx")
    command = [
        "soffice",
        f"-env:UserInstallation={(folder / 'profile').as_uri()}",
        "--headless",
        "--convert-to",
        "xlsx",
        "--outdir",
        folder / "out",
    ]
    subprocess.run([*command, folder / "bare.xlsx"], check=True, capture_output=True)
    sheet, found = openpyxl.load_workbook(folder / "out" / "bare.xlsx", data_only=True)["Calcul"], {}
    for row, computed in zip(rows, sheet.iter_rows(min_row=6, values_only=True), strict=True):
        found.setdefault(computed[8], []).append((computed[3], computed[5], row[3].data_type == "f"))
    return found, sheet


@pytest.mark.parametrize("name", NOTES)
def test_every_line_of_every_example(tmp_path, name):
    note = load(NOTES[name])
    found, sheet = recalculated(note, tmp_path)
    for line in outline(note).lines:
        sizes, states, are_live = zip(*found[line.id], strict=True)
        assert "À RECALCULER" not in states, line.id
        if line.value:
            assert sizes == approx(np.atleast_1d(line.value.magnitude), rel=1e-9, abs=1e-11), line.id
            assert set(are_live) == {line.value.origin == "formula"}
    assert [found[check.line.id][0][1] for check in note.checks if check.line] == [
        check.verdict for check in note.checks if check.line
    ]
    assert not sheet["B3"].value


@calculation("Essai", units={"c": "mm"})
def awkward(a, b, x, angles):
    c = -(a**2) / (b * -a) * u.mm - (a - b)
    d = floor(a / b) + ceil(-a / b) + log(x) - (-x) ** 2 + 2 ** (-x) + cot(atan(x))
    e = sqrt(a * b).to("cm")
    m = max(angles) + sum(angles)
    if a > b:
        f = a
    else:
        f = b
    return c, d, e, m, f


def test_an_input_changes_the_results_and_stale_lines_warn(tmp_path):
    note = Note("=SUM(A1)")
    a, b = note.given("a", 2 * u.m, "=1+1", source="@x"), note.given("b", 300 * u.mm, "b")
    f = note.calc(awkward, a, b, 1.5, np.arange(9.0) * u.deg)[-1]
    note.solved("y", 1 * u.m, "Racine")
    note.check("+Portée", f, note.given("L", 2.5 * u.m, "L"))
    found, sheet = recalculated(note, tmp_path, b=3000)
    expected = [2000**2 / 3000 / 2000 + 1000, np.log(1.5) - 2.25 + 2**-1.5 + 1 / 1.5, 100 * 6**0.5, 44]
    assert [found[name][0][0] for name in "cdem"] == approx(expected)
    assert [found[name][0][1] for name in ("b", "condition", "y", "portee/taux")] == [
        "donnée modifiée",
        "À RECALCULER",
        "À RECALCULER",
        "vérifié, sous réserve",
    ]
    assert sheet["B3"].value.startswith("ATTENTION") and (sheet["B1"].value, sheet["B8"].value) == ("=SUM(A1)", "=1+1")
