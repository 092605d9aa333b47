"""Workbooks, recalculated by LibreOffice once their stored results are dropped."""

import subprocess

import numpy as np
import openpyxl
import pytest
from pytest import approx

from notes_engine import Note, calculation, u, write
from notes_engine.functions import (
    atan,
    atan2,
    cbrt,
    ceil,
    clip,
    cot,
    cumsum,
    floor,
    integral,
    log,
    mean,
    root,
    solve,
    sqrt,
)
from notes_engine.inputs.loading import load
from notes_engine.note.outline import outline
from tests.derivation.test_loops_and_tables import formulas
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


C_PE = {"A": {1: -1.4, 10: -1.2}, 'B "bis"': {1: -1.1, 10: -0.8}}
NAMES = {1: "petite", 10: "grande"}


@calculation("Essai")
def advanced(zone, area, r, V, x, n, F):
    C = C_PE[zone][area]
    word = NAMES[area]
    k = 2 * np.interp(r, [0.5, 1, 2, 3], [0.45, 0.6, 0.7, 0.8])
    s = round(r) + round(r / 3, 2) + int(-r) + r // 1 + clip(r, 1, 2) + mean(F) / u.kN
    a = cbrt(V)
    t = atan2(-r, 1)
    N = cumsum(F)
    y = root(lambda y: y**3 - V, 0, 9 * u.m)
    I = integral(lambda z: z**2, 0, a)
    p, q = solve([[1, 1], [x, -a]], [F[n], 0])
    S = sum(k * r for k in range(n + 1))
    return C, word, k, s, t, N, y, I, p, q, S


def test_tables_and_solvers_are_live(tmp_path):
    note = Note("Essai")
    forces = note.given("F", np.array([10.0, 30.0]) * u.kN)
    note.calc(advanced, note.given("zone", "A"), 1, 1.4, 8 * u.m**3, 1 * u.m, 1, forces)
    note.check("Efforts", forces, note.given("R", np.array([20.0, 40.0]) * u.kN))
    found, _ = recalculated(note, tmp_path, zone='B "bis"', area=10, r=2.6, V=27, n=0, R=16)
    expected = {"C": -0.8, "k": 1.52, "s": 3 + 0.87 - 2 + 2 + 2 + 20, "a": 3, "t": -np.degrees(np.arctan(2.6))}
    expected |= {"y": 3, "I": 9, "p": 7.5, "q": 2.5, "efforts/taux": 30 / 16}
    assert {name: found[name][0][0] for name in expected} == approx(expected)
    assert (found["word"][0][0], found["N"][1][0], found["efforts/taux"][0][1]) == ("grande", 40, "non vérifié")
    assert [name for name, cells in found.items() if cells[0][1] == "À RECALCULER"] == ["S"]

    found, _ = recalculated(note, tmp_path, zone="C", r=3.5, V=1000)
    assert {name for name, cells in found.items() if cells[0][1] == "À RECALCULER"} == {"C", "k", "r_y"}


def test_a_key_that_is_worked_out_is_followed_or_flagged(tmp_path):
    """With d = "long", n = 2 and x = 1. None stands for a line that must be flagged."""
    cases = {
        "y = K[NAMES[n]]": 0.7,
        "y = d": "long",
        "y = 2 * factor(d)": 1.4,
        "y = root(lambda t: t - K[d], 0, 2)": 0.7,
        "y = integral(lambda t: sqrt(x**2 - t**2), 0, x)": np.pi / 4,
        "y = integral(lambda t: 1 / (t - x + 0.3) ** 2, 0, 1)": None,
        "y = root(lambda t: integral(lambda s: s, 0, t) - x, 0, 9)": None,
        "y = root(lambda t: t**2 - 4, 0, 9 if x > 1.5 else -9)": None,
        "y = root(lambda t: (t - 1) * (t - 2 * n + 2.4) * (t - 4 * n + 4.4), 0, 9)": None,
        "y = interpolate(0.5, [0, n, 1.5], [0, 1, 2])": None,
        "T = np.array([x, 5, n]); y = sum(T[1:]) + sum(T[[0, 2]])": 10,
        "y = K[d.lower()]": None,
        "y = K[word(x)]": None,
        "y = K['court' if x > 1.5 else 'long']": None,
        "y = 1 if NAMES[n] == 'court' else 2": None,
        "y = Z[np.argmax(F * x)]": None,
        "y = clip(3, n, 1.5)": None,
        "y, z = solve(MATRICES[d], [1, 2])": None,
        "T = [K[d], 2]; y = T[0]": None,
        "y = 2 * Quantity(K[d], 'm')": None,
    }
    note = Note("Essai")
    data = note.given("d", "court"), note.given("n", 1), note.given("x", 2)
    note.given("exposed", True)
    for rank, f in enumerate(formulas(tmp_path, list(cases))):
        note.section(f"s{rank}")
        note.calc(f, *data)
    found, _ = recalculated(note, tmp_path)
    assert not [id for id, cells in found.items() if cells[0][1] == "À RECALCULER"]

    found, _ = recalculated(note, tmp_path, d="long", n=2, x=1, exposed="faux")
    assert found["exposed"][0][1] == "À RECALCULER"
    for rank, (body, expected) in enumerate(cases.items()):
        states = [cells[0][1] for id, cells in found.items() if str(id).startswith(f"s{rank}/")]
        assert ("À RECALCULER" in states) == (expected is None), body
        assert expected is None or found[f"s{rank}/y"][0][0] == approx(expected), body
