"""Scripts that extend a TOML note, and modules that a project or an office shares."""

import os
import shutil
import sys

import pytest
from pytest import approx

from notes_engine import Note, NoteError, calculation, load_note, u, value_of, write
from notes_engine.archive.reading import open_issued
from notes_engine.cli.main import main
from notes_engine.inputs.folders import drawn_on, notes_in
from notes_engine.inputs.loading import load
from notes_engine.review.changes import Changes
from tests.support import EXAMPLES, Results, ndc

FORMULAS = """
from pathlib import Path
from notes_engine import calculation

FACTOR = float(Path(__file__).with_name("facteur.txt").read_text())

@calculation("Moment")
def moment(q, L):
    M_Ed = FACTOR * q * L**2 / 8
    return M_Ed
"""
SCRIPT = """
from notes_engine import Note, u
note = Note("Poutre")
note.check("Flexion", note.calc(moment, 8 * u.kN / u.m, 5 * u.m), 60 * u.kN * u.m)
"""
EXTENSION = """
from notes_engine import calculation, load_note, u, value_of

@calculation("Réaction")
def reaction(M, L):
    R = 4 * M / L
    return R

note = load_note("{}")
note.section("Appui")
note.check("Appui", note.calc(reaction, value_of(note, "M_y_Ed"), 6 * u.m), 20 * u.kN)
"""


@calculation("Charge la plus forte")
def heaviest(P):
    P_max = max(P)
    return P_max


def put(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text, "utf-8")


def shared(folder, place, head="", style="bureau", module="formules"):
    """A project whose one note takes its formula from `place`."""
    files = {
        "projet/projet.toml": f'format = 1\n[document]\nstyle = "{style}"',
        f"projet/{style}/bureau.toml": "",
        f"{place}/formules.py": FORMULAS,
        f"{place}/facteur.txt": "1.5",
        "projet/poutre/note.py": f"import sys, pathlib\n{head}\nfrom {module} import moment\n{SCRIPT}",
    }
    put(folder, files)
    return folder / "projet" / "poutre" / "note.py"


def run(capsys, *arguments):
    status = main(list(map(str, arguments)))
    return status, "".join(capsys.readouterr())


@pytest.mark.parametrize(
    ("place", "head", "module"),
    [
        ("projet/bureau", "sys.path.insert(0, '../bureau')", "formules"),
        ("projet/bureau", "sys.path.insert(0, str(pathlib.Path('../bureau').resolve()))", "formules"),
        ("projet/bureau", "", "formules"),
        ("projet", "", "formules"),
        ("projet/outils", "sys.path.append('../outils')", "formules"),
        ("projet/bureau/acier", "", "acier.formules"),
    ],
)
def test_a_shared_module_is_a_source_and_is_never_stale(tmp_path, place, head, module):
    script, search_path = shared(tmp_path, place, head, module=module), list(sys.path)
    formulas = tmp_path / place / "formules.py"
    before = Results(script)
    assert before("M_Ed", "kN*m") == approx(37.5)
    assert {formulas, formulas.with_name("facteur.txt")} <= set(before.note.files)
    saved = formulas.stat()
    formulas.write_text(FORMULAS.replace("/ 8", "/ 4"))
    os.utime(formulas, ns=(saved.st_atime_ns, saved.st_mtime_ns))
    assert load(script).checks[0].ratio == approx(75 / 60)
    assert sys.path == search_path and module.partition(".")[0] not in sys.modules


def test_an_office_outside_the_project_is_archived_verified_and_rebuilt(tmp_path, capsys):
    head = f"sys.path.insert(0, {str(tmp_path / 'siege' / 'python')!r})"
    script = shared(tmp_path, "siege/python/acier", head, module="acier.formules")
    put(tmp_path, {"siege/bureau.toml": "", "siege/python/acier/__init__.py": ""})
    pdf, office = script.with_suffix(".pdf"), ("--office", tmp_path / "siege")
    assert run(capsys, "build", script, *office)[0] == 0
    names = {f"_bureau/python/acier/{name}" for name in ("__init__.py", "formules.py", "facteur.txt")}
    assert set(open_issued(pdf).sources) == {"projet.toml", "poutre/note.py", "_bureau/bureau.toml", *names}
    assert run(capsys, "diff", pdf, script, *office)[0] == 0
    put(tmp_path, {"siege/python/acier/formules.py": f"{FORMULAS}# Relu."})
    status, said = run(capsys, "diff", pdf, script, *office)
    assert status == 1 and "_bureau/python/acier/formules.py" in said
    assert run(capsys, "verify", pdf, "--trust")[0] == 0
    shutil.rmtree(tmp_path / "siege")
    run(capsys, "extract", pdf, "-o", copy := tmp_path / "ailleurs")
    assert run(capsys, "build", copy / "poutre", "--office", copy / "_bureau")[0] == 0
    assert (copy / "poutre" / "note.pdf").read_bytes() == pdf.read_bytes()


def test_a_module_from_elsewhere_is_named(tmp_path, capsys):
    script = shared(tmp_path, "perso", "sys.path.insert(0, '../../perso')")
    status, said = run(capsys, "build", script)
    assert status == 0 and "ATTENTION : la note emploie « facteur.txt », « formules.py »" in said
    status, said = run(capsys, "verify", script.with_suffix(".pdf"), "--trust")
    assert status == 2 and "qu'elle ne porte pas" in said
    assert "ATTENTION" in ndc("check", tmp_path / "projet").stdout


def test_what_0_1_0_did_not_record_is_no_change(tmp_path):
    today = Results(shared(tmp_path, "projet")).data
    former = today | {"inputs": {"programme": today["inputs"]["programme"]}}
    assert Changes(former, today).groups
    assert not Changes(former | {"engine": "0.1.0"}, today).groups


def test_mistakes_in_a_shared_module(tmp_path):
    script = shared(tmp_path, "perso")
    with pytest.raises(NoteError, match=r"ligne 3 : le module « formules » est introuvable. Placez-le"):
        load(script)
    put(tmp_path, {"projet/bureau/formules.py": "import reglages\n1 / 0", "projet/reglages.py": ""})
    with pytest.raises(NoteError, match=r"formules.py, ligne 2 : division par zéro"):
        load(script)
    assert "reglages" not in sys.modules


def test_the_watch_covers_an_office_outside_the_project(tmp_path):
    script = shared(tmp_path, "siege", style="../siege")
    assert drawn_on(script) == drawn_on(tmp_path / "projet") == [tmp_path / "projet", tmp_path / "siege"]


@pytest.fixture
def project(tmp_path):
    ignored = shutil.ignore_patterns("*.pdf", "archives", "poutre.toml", "poteau.toml")
    return shutil.copytree(EXAMPLES / "projet", tmp_path / "projet", ignore=ignored)


def test_a_script_extends_a_toml_note(project, capsys):
    put(project, {"appui/note.py": EXTENSION.format("../panne.toml")})
    script, pdf = project / "appui" / "note.py", project / "appui" / "note.pdf"
    assert notes_in(project) == [script]
    assert run(capsys, "build", script)[0] == 0
    issued = open_issued(pdf)
    assert {"panne.toml", "projet.toml", "appui/note.py", "bureau/bureau.toml"} <= set(issued.sources)
    results = issued.results()
    assert results["document"]["structure"] == "Halle de stockage (exemple)"
    assert results["checks"][-1]["ratio"] == approx(4 * 18 / 6 / 20)
    (reaction,) = (value for value in results["values"] if value["name"] == "R")
    assert reaction["operands"][0].startswith("panne/")
    assert run(capsys, "verify", pdf, "--trust")[0] == 0
    put(project, {"panne.toml": (project / "panne.toml").read_text("utf-8").replace("IPE 160", "IPE 180")})
    assert "sections.panne.profil : IPE 160 → IPE 180" in run(capsys, "diff", pdf, script)[1]


@pytest.mark.parametrize(
    ("script", "base"), [("note.py", "note.toml"), ("note.py", "base.toml"), ("a.py", "note.toml")]
)
def test_a_toml_note_beside_its_script_has_the_project(project, script, base):
    put(project, {f"appui/{script}": EXTENSION.format(base)})
    (project / "panne.toml").rename(project / "appui" / base)
    note = load(project / "appui" / script)
    assert (note.root, note.office) == (project, project / "bureau") and project / "projet.toml" in note.files
    assert script != "note.py" or load(project / "appui").source.name == script


def test_a_loaded_note_tells_its_own_mistakes(project, tmp_path, capsys):
    put(tmp_path, {"loin/note.py": EXTENSION.format("../projet/panne.toml")})
    assert "hors du dossier" in run(capsys, "check", tmp_path / "loin")[1]
    put(project, {"a.py": EXTENSION.format("panne.toml"), "panne.toml": "format = 1\nportee = 2"})
    status, said = run(capsys, "check", project / "a.py")
    assert status == 2 and "panne.toml, ligne 2" in said
    for name, words in (("absente.toml", "introuvable"), ("a.py", "lit une note TOML")):
        with pytest.raises(NoteError, match=words):
            load_note(project / name)


def test_values_by_name_or_id(project, tmp_path):
    note = load_note(project / "panne.toml")
    assert note.source is None  # Its PDF must not claim that the TOML file alone recomputes it.
    with pytest.raises(NoteError, match="Vouliez-vous écrire « M_y_Ed »"):
        value_of(note, "M_y_Edd")
    note.given("h", 3 * u.m)
    with pytest.raises(NoteError, match=r"(?s)désigne 2 valeurs.*panne/.*/h : 160.*\n  /h : 3"):
        value_of(note, "h")
    assert value_of(note, "/h") == 3 * u.m
    other = Note("Autre")
    other.check("Flexion", value_of(note, "M_y_Ed"), 20 * u.kN * u.m)
    assert Results(other).data["values"][0]["remark"] == "Note EXEMPLE-HAL-003"
    note.table("Charges", {"P": [1 * u.kN, 2 * u.kN]})
    note.check("Charge", note.calc(heaviest, value_of(note, "P")), 3 * u.kN)
    write(note, tmp_path / "note.html")
    assert note.checks[-1].ratio == approx(2 / 3)
    assert [v["remark"] for v in Results(note).data["values"] if v["id"] == "P"] == ["Tableau « Charges »"]


def test_a_note_with_no_check_is_no_success_under_an_office(tmp_path, capsys):
    flattering = '<p class="outcome">{% if not note.failed %}Tout est vérifié.{% endif %}</p>'
    script = 'from notes_engine import Note\nnote = Note("Essai")'
    put(tmp_path, {"note.py": script, "bureau/bureau.toml": "", "bureau/verdict.html": flattering})
    assert run(capsys, "build", tmp_path, "-o", tmp_path / "a.html", "--office", tmp_path / "bureau")[0] == 0
    page = (tmp_path / "a.html").read_text("utf-8")
    assert "Tout est vérifié" not in page and page.count('with-reserves reserved">\n<b>Cette note ne comporte') == 2
    assert run(capsys, "check", tmp_path, "--strict")[0] == 1
