"""A note in a real kernel, driven as a front end drives it."""

import ast
import json
import os
import subprocess
import sys
import tempfile
from itertools import count

import pytest

from tests.support import ROOT

manager = pytest.importorskip("jupyter_client.manager")

START = "from notes_engine import *\nnote = Note('Essai')"
DATA = "note.section('Données')\nb = note.given('b', {} * u.mm, 'Largeur')\nh = note.given('h', 500 * u.mm, 'Hauteur')"
FORMULA = "@calculation('Aire')\ndef area(b, h):\n    A = {}  # Aire\n    return A"
AREA = "note.section('Aire')\nA = note.calc(area, b, h)"
CHECK = "note.check('Encombrement', A, 0.2 * u.m**2)"
# 300 × 500 mm is 0,15 m², or 0,75 of the limit; 600 × 500 mm is 1,5 of it.
CELLS = {"start": START, "data": DATA.format(300), "formula": FORMULA.format("b * h"), "area": AREA, "check": CHECK}
DATACLASS = "import dataclasses\n@dataclasses.dataclass\nclass P:\n    _q: int\np = P({})"
_PAGES = count()


class Page:
    """One notebook. `outputs` holds what stands under each cell, updates included."""

    def __init__(self, client, folder):
        self.client, self.folder, self.prefix = client, folder, next(_PAGES)
        self.outputs, self.has_ids = {}, True

    def run(self, cell, code=None, *, deleted=(), fails=False):
        content = {"code": CELLS[cell] if code is None else code, "silent": False, "stop_on_error": False}
        metadata = {"cellId": f"{self.prefix}{cell}", "deletedCells": [f"{self.prefix}{name}" for name in deleted]}
        request = self.client.session.msg("execute_request", content, metadata=metadata if self.has_ids else {})
        self.client.shell_channel.send(request)
        self.outputs[cell], error = [], ""
        while True:
            message = self.client.get_iopub_msg(timeout=120)
            kind, content = message["msg_type"], message["content"]
            if message["parent_header"].get("msg_id") != request["header"]["msg_id"]:
                continue
            if kind in ("display_data", "execute_result"):
                self.outputs[cell].append(content)
            elif kind == "update_display_data":
                for output in (output for outputs in self.outputs.values() for output in outputs):
                    if output.get("transient") == content["transient"]:
                        output["data"] = content["data"]
            elif kind == "error":
                error = content["evalue"]
            elif kind == "stream":
                assert "callback" not in content["text"], content["text"]
            elif kind == "status" and content["execution_state"] == "idle":
                assert bool(error) == fails, error
                return error or self.under(cell)

    def run_all(self):
        for cell in CELLS:
            self.run(cell)

    def under(self, cell, kind="text/plain"):
        return "\n".join(output["data"].get(kind, "") for output in self.outputs[cell])

    def value(self, expression):
        return ast.literal_eval(self.run("probe", expression))

    @property
    def state(self):
        return self.value("note.ok, [round(float(check.ratio), 6) for check in note.checks]")

    def written(self, *, fails=False):
        path = self.folder / "note.json"
        refusal = self.run("write", f"write(note, {str(path)!r})", fails=fails)
        return refusal if fails else json.loads(path.read_text("utf-8"))


@pytest.fixture(scope="module")
def client():
    with tempfile.TemporaryDirectory() as folder:
        options = {} if os.name == "nt" else {"transport": "ipc", "ip": f"{folder}/kernel"}
        kernel = manager.KernelManager(connection_file=f"{folder}/kernel.json", **options)
        kernel.start_kernel(env=os.environ | {"PYTHONPATH": str(ROOT), "IPYTHONDIR": folder}, cwd=folder)
        client = kernel.client()
        try:
            client.start_channels()
            client.wait_for_ready(timeout=120)
            yield client
        finally:
            client.stop_channels()
            kernel.shutdown_kernel(now=True)


@pytest.fixture
def page(client, tmp_path):
    yield (page := Page(client, tmp_path))
    page.run("end", "note = None")  # The next note is not this one made again.


def test_cells_run_before_the_first_note_are_followed_too(page):
    page.run("load", "load = 3")
    page.run("double", "double = 2 * load")
    page.run("start")
    page.run("check", "note.check('Charge', double, 10)")
    assert page.state == (True, [0.6])
    assert "double = 2 * load" in page.run("load", "load = 6")
    assert page.state == (False, [])


def test_each_cell_shows_what_it_added_once(page):
    page.run("start")
    assert "aucune vérification" in page.run("note", "note")
    page.run_all()
    assert "b = 300 mm" in page.under("data")
    assert "Largeur" not in page.under("area")
    assert 'class="maths' in page.under("area", "text/html")
    assert "&#34;" not in page.under("area", "text/html").partition("</style>")[0]  # Its fonts would be lost.
    assert len(page.outputs["check"]) == 1
    assert "Encombrement : vérifié (taux 0,750)" in page.under("check")
    page.run("text", "note.text('<script>x</script>')\nnote.not_checked('le <b>feu')")
    assert "sous réserve" in page.run("note", "note")
    for cell in ("text", "note"):
        assert "<script" not in page.under(cell, "text/html")
        assert "<b>feu" not in page.under(cell, "text/html")


@pytest.mark.parametrize("has_ids", [True, False])
def test_running_cells_again_gives_the_note_of_a_run_from_the_top(page, has_ids):
    page.has_ids = has_ids
    rest = (
        "import datetime\nnote.revision('A', datetime.date(2026, 1, 5), 'Émission')\nnote.not_checked('le feu')\n"
        "with note.assumption('Béton'):\n    note.text('C30')\n"
        "with note.section('Suite'):\n    note.section('Détail')\n    note.table('T', {'x': [1, 2]})\n"
        "    note.calc(area, value_of(note, 'b'), h)"
    )
    page.run_all()
    page.run("rest", rest)
    first = page.written()
    for cell in ("data", "check", "formula", "area", "data"):
        page.run(cell)
        assert page.written() == first
    page.run("rest", rest)
    assert page.written() == first


@pytest.mark.parametrize("has_ids", [True, False])
def test_nothing_rests_on_a_replaced_datum(page, has_ids):
    page.has_ids = has_ids
    page.run_all()
    page.run("note", "note")
    assert "note.section('Aire')" in page.run("data", DATA.format(600))
    assert page.state == (False, [])
    assert "vérifié" not in page.under("check") + page.under("note")
    assert "note.check(" in page.written(fails=True)
    assert "retiré de la note" in page.run("check")  # With the former area.
    assert page.state == (False, [])
    page.run("area")
    page.run("check")
    assert page.state == (False, [1.5])
    assert "Exécutez" not in page.under("data") + page.under("note")
    assert [value["id"] for value in page.written()["values"]][:3] == ["donnees/b", "donnees/h", "aire/A"]


@pytest.mark.parametrize(
    ("first", "second", "use"),
    [
        ("q = 2", "q = 8", "q"),
        ("d['q'] = 2", "d['q'] = 8", "d['q']"),
        ("k = 2", "k = 8", "f()"),
        ("def g(): return 2", "def g(): return 8", "g()"),
        ("class P:\n    q = 2", "class P:\n    q = 8", "P().q"),
        (DATACLASS.format(2), DATACLASS.format(8), "p._q"),
        ("note.given('q', 2)", "note.given('q', 8)", "value_of(note, 'q')"),
    ],
)
def test_plain_python_carries_a_change_too(page, first, second, use):
    page.run("start", START + "\nd = {}\ndef f(): return k")
    page.run("source", first)
    page.run("middle", f"E = {use} + 1")
    page.run("check", "note.check('C', E, 6)")
    assert page.state == (True, [0.5])
    page.run("source", second)
    assert page.state == (False, [])
    page.run("middle", f"E = {use} + 1")
    page.run("check", "note.check('C', E, 6)")
    assert page.state == (False, [1.5])


def test_a_cell_that_builds_on_its_own_result_cannot_be_run_twice(page):
    page.run("start")
    page.run("source", "E = 8")
    for _ in range(2):
        page.run("check", "E = E / 2\nnote.check('C', E, 3)")
    assert page.state == (False, [])
    assert "E = 8" in page.written(fails=True)


def test_a_later_cell_may_reuse_a_name(page):
    page.run_all()
    page.run("second", f"{DATA.format(200)}\n{AREA}\n{CHECK}")
    assert page.state == (True, [0.75, 0.5])
    assert "Données" in page.run("area")  # It has just read the second width.
    assert page.state == (False, [0.5])
    for cell in ("data", "area"):
        page.run(cell)
    assert page.state == (True, [0.75, 0.5])


def test_a_loaded_note_a_profile_and_a_figure_survive_a_cell_run_again(page):
    source = str(ROOT / "examples" / "projet" / "panne.toml")
    page.run("start", f"from notes_engine import *\nnote = load_note({source!r})\np = profile('IPE 200')")
    page.run("data")
    page.run("formula", "@calculation\ndef mass(p, b):\n    V = p.A * b\n    return V")
    figure = "from matplotlib.figure import Figure\nfig = Figure()\nnote.figure('Vide', fig)"
    page.run("figure", figure)
    page.run("use", "V = note.calc(mass, p, b)\nnote.given('I', p.I_y)\nnote.given('f', steel('S235', 8 * u.mm).f_y)")
    first = page.written()
    for cell, code in (("data", None), ("figure", figure)):
        page.run(cell, code)
        assert page.written() == first
    assert "<img" in page.under("figure", "text/html")
    page.run("again", "note.figure('Encore', fig)")
    page.run("figure", figure)
    assert "Encore" in page.written(fails=True)


def test_a_calculation_is_redefined_and_its_faults_name_the_cell(page):
    page.run_all()
    page.run("formula", FORMULA.format("b * h / 0"))
    assert page.state == (False, [])
    assert page.run("area", fails=True).startswith("cellule [")
    page.run("formula", FORMULA.format("b * h / 2"))
    page.run("area")
    page.run("check")
    assert page.state == (True, [0.375])


def test_a_failed_emptied_or_deleted_cell_leaves_nothing(page):
    page.run_all()
    failing = "note.check('Autre', 2, 1)"
    for code in (f"{failing}\n1 / 0", "note.check("):
        page.run("other", code, fails=True)
        assert page.state == (False, [0.75])
        assert "en erreur" in page.written(fails=True)
    for code in ("pass", ""):
        page.run("other", failing)
        page.run("other", code)
        assert page.state == (True, [0.75])
    page.run("other", failing)
    page.run("any", "pass", deleted=["other"])
    assert page.state == (True, [0.75])
    page.run("any", "pass", deleted=["data"])
    assert page.state == (False, [])


def test_a_note_made_and_filled_in_one_cell_follows_its_data(page):
    page.run("source", "E = 1")
    page.run("start", START + "\nnote.check('C', E, 2)")
    assert page.value("note.ok")
    page.run("source", "E = 3")
    assert not page.value("note.ok")
    assert "vérifié" not in page.run("note", "note") + page.under("start")


def test_outside_a_kernel_ipython_is_not_imported():
    code = "import sys, notes_engine as n; n.Note('x').check('c', 1, 2); print([m for m in sys.modules if 'IPython' in m or 'notebook' in m])"
    assert subprocess.run([sys.executable, "-c", code], cwd=ROOT, capture_output=True, text=True).stdout == "[]\n"


def test_without_ids_two_members_keep_their_checks(page):
    page.has_ids = False
    page.run("start")
    for member, demand in (("P1", 3), ("P2", 1)):
        page.run("heading", f"note.section('{member}')")
        page.run("check", f"note.check('Flexion', {demand}, 2)")
    assert page.state == (False, [1.5, 0.5])


def test_without_ids_an_edit_that_is_not_recognised_still_withdraws_results(page):
    page.has_ids = False
    page.run("start")
    page.run("source", "force = 1\nlimit = 2")
    page.run("check", "note.check('Effort', force, limit)")
    page.run("source", "force = 3")
    assert page.state == (False, [])
    page.run("check", "note.check('Effort', force, limit)")
    assert page.state == (False, [1.5])


@pytest.mark.parametrize("has_ids", [True, False])
def test_a_note_made_again_waits_for_the_cells_that_had_filled_it(page, has_ids):
    page.has_ids = has_ids
    failing = "note.check('Appui', 3, 2)"
    page.run_all()
    page.run("support", failing)
    for _ in range(2):
        assert failing in page.run("start")
    page.run_all()
    assert page.state == (False, [0.75])
    for words in (page.under("start"), page.run("note", "note"), page.written(fails=True)):
        assert failing in words
        assert CHECK not in words
    page.run("support", failing)
    assert page.state == (False, [0.75, 1.5])
    assert "Exécutez" not in page.under("start") + page.under("note")


def test_a_note_made_again_does_not_wait_for_a_deleted_cell(page):
    page.run_all()
    page.run("support", "note.check('Appui', 3, 2)")
    page.run("start", deleted=["support"])
    page.run_all()
    assert page.state == (True, [0.75])


@pytest.mark.parametrize("has_ids", [True, False])
def test_a_second_note_does_not_wait_for_the_cells_of_the_first(page, has_ids):
    page.has_ids = has_ids
    page.run_all()
    page.run("second", "note = Note('Autre')")
    page.run("support", "note.check('Appui', 1, 2)")
    assert page.state == (True, [0.5])


@pytest.mark.parametrize("has_ids", [True, False])
def test_a_check_that_fails_to_run_the_first_time_holds_the_verdict(page, has_ids):
    page.has_ids = has_ids
    page.run_all()
    page.run("aside", "note.titel", fails=True)
    assert page.state == (True, [0.75])
    page.run("support", "note.check('Appui', undefined, 2)", fails=True)
    assert page.state == (False, [0.75])
    page.run("support", "note.check('Appui', 1, 2)")
    assert page.state == (True, [0.75, 0.5])
