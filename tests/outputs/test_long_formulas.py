"""Formulas longer than a cell takes stay live."""

import subprocess

import numpy as np
import openpyxl
from pytest import approx

from notes_engine import Note, calculation, u, write
from notes_engine.functions import root
from notes_engine.outputs import cell_formulas
from tests.support import needs

pytestmark = needs("soffice")


@calculation("Moment")
def moment(F, z):
    M = sum(a * b for a, b in zip(F, z))  # noqa: B905
    return M


@calculation("Toutes les formes")
def forms(a, b, c):
    d = a * b - (b * c - a) + c * c
    e = max(a * b, b * c, a * c) / (a * a + b * b + c)
    x = root(lambda x: a * x * x + b * x - c * c, 0, 10)
    return d, e, x


def edited(note, folder, edits):
    """The values by symbol, once these inputs are changed."""
    write(note, folder / "note.xlsx")
    book = openpyxl.load_workbook(folder / "note.xlsx")
    assert "Termes" in book.sheetnames
    assert max(len(str(cell.value)) for sheet in book for row in sheet for cell in row) < 8192
    for row in book["Calcul"].iter_rows(min_row=6):
        row[3].value = edits.get(row[2].value, row[3].value)
    book.save(folder / "bare.xlsx")
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "xlsx", "--outdir", folder / "out"]
    subprocess.run([*command, folder / "bare.xlsx"], check=True, capture_output=True)
    sheet = openpyxl.load_workbook(folder / "out" / "bare.xlsx", data_only=True)["Calcul"]
    return {row[2]: row[3] for row in sheet.iter_rows(min_row=6, values_only=True)}


def test_long_formulas_follow_their_inputs(tmp_path, monkeypatch):
    note, ranks = Note("Essai"), np.arange(1.0, 500)
    note.calc(moment, F=ranks * u.kN, z=ranks * u.m)
    # The sum of the squares up to 499 is 499 × 500 × 999 / 6; the third force then gains 1 000 kN, at 3 m.
    assert edited(note, tmp_path, {"F [2]": 1003})["M"] == approx(41_541_750 + 3000)

    monkeypatch.setattr(cell_formulas, "_LONGEST_TERMS", 12)
    note = Note("Essai")
    note.calc(forms, a=1.0, b=2.0, c=3.0)
    values = edited(note, tmp_path, {"a": 2, "b": 4, "c": 4})
    assert [values[name] for name in "dex"] == approx([8 - 14 + 16, 16 / 24, 2])  # 2x² + 4x = 16 at x = 2.
