"""The study of the architecture page, installed as another package would be."""

import json
import re
import sys
import tomllib

import pytest
from pypdf import PdfReader

from notes_engine.note.blocks import Section
from tests.archive.editing import run
from tests.support import ROOT, Results

PAGE = (ROOT / "docs" / "architecture.md").read_text("utf-8").partition("## Adding a study")[2]
CODE, DECLARATION = (re.search(rf"```{kind}\n(.*?)```", PAGE, re.DOTALL)[1] for kind in ("python", "toml"))
((GROUP, ENTRIES),) = tomllib.loads(DECLARATION)["project"]["entry-points"].items()


@pytest.fixture
def install(tmp_path, monkeypatch):
    site = tmp_path / "site"
    site.mkdir()
    (site / "platines.py").write_text(CODE, "utf-8")
    monkeypatch.syspath_prepend(site)
    monkeypatch.chdir(tmp_path)

    def declare(package="platines", version="1.0", entries=ENTRIES):
        folder = site / f"{package}.dist-info"
        folder.mkdir(exist_ok=True)
        (folder / "METADATA").write_text(f"Metadata-Version: 2.1\nName: {package}\nVersion: {version}\n")
        lines = "".join(f"{kind} = {target}\n" for kind, target in entries.items())
        (folder / "entry_points.txt").write_text(f"[{GROUP}]\n{lines}")

    yield declare
    sys.modules.pop("platines", None)


@pytest.fixture
def edited(install, tmp_path, capsys):
    """Runs `check` on the starter of the page's study, once some of its words are replaced."""

    def check(*words):
        code = CODE.replace("import Note,", "import OutOfScope, quantity, u, Note,")
        for old, new in zip(words[::2], words[1::2], strict=True):
            assert old in code
            code = code.replace(old, new)
        (tmp_path / "site" / "platines.py").write_text(code, "utf-8")
        install()
        status, *said = run(capsys, "new", "platine")
        if status == 0:
            status, *said = run(capsys, "check", "note.toml")
        return status, " ".join(" ".join(said).split())

    return check


def test_new_and_the_reference_know_it(install, tmp_path, capsys):
    install()
    assert re.search(r"platine +Pression sous une platine \(platines 1.0\)", run(capsys, "new")[1])
    for arguments in (["reference"], ["reference", "platine"]):
        assert "| `longueur` | oui | une longueur, 50 mm à 2 m |" in run(capsys, *arguments)[1]
    assert run(capsys, "new", "platine")[0] == 0
    results = Results(tmp_path / "note.toml")
    # 300 × 250 × 25 / 1.5 = 1,250 kN
    assert (results.check("Pression")["ratio"], results.check("Pression")["case"]) == (pytest.approx(0.8), "ELU 2")
    assert results.open == {"flexion-platine"}
    headings = [block.title for block in results.note.body.blocks[0].blocks if isinstance(block, Section)]
    assert headings == ["Données", "Sollicitations", "Résistance", "Cas « ELU 2 »", "Taux de travail de chaque cas"]


def test_its_note_names_it_and_is_recomputed_only_with_it(install, tmp_path, capsys):
    install()
    run(capsys, "new", "platine")
    assert run(capsys, "build", "note.toml")[0] == 0
    reader = PdfReader(tmp_path / "note.pdf")
    assert json.loads(reader.attachments["manifeste.json"][0])["extensions"] == {"platine": "platines 1.0"}
    assert "platines 1.0" in reader.pages[-1].extract_text()
    assert run(capsys, "verify", "note.pdf")[0] == 0
    for declared, here in (({"version": "1.1"}, "platines 1.1"), ({"entries": {}}, "absent")):
        install(**declared)
        status, said = run(capsys, "verify", "note.pdf")[:2]
        assert status == 2 and f"installez platines 1.0 (ici {here})" in said and "Lues dans les pages" in said
    assert "autre paquet, installez-le" in " ".join(run(capsys, "check", "note.toml")[1:])


@pytest.mark.parametrize(
    ("entries", "words"),
    [
        ({"platine": "platines:BasePlate"}, "ne gardez qu'un de ces paquets"),
        ({"semelle": "absent:Footing"}, "ne se charge pas"),
        ({"semelle": "platines:Load"}, "autre chose qu'une classe dérivée de Study"),
    ],
)
def test_a_faulty_package_stops_only_its_own_study(install, capsys, entries, words):
    install()
    install("autre", entries=entries | {"section-acier": "absent:Steel"})
    assert words in run(capsys, "new")[1] and words in run(capsys, "reference")[1]
    assert run(capsys, "new", *entries)[0] == 2
    assert run(capsys, "new", "section-acier")[0] == run(capsys, "check", "note.toml")[0] == 0


AREA, FORCE = "A_c0 = a * b", 'N_Ed = context.field("N_Ed", case, "N")'
CONCRETE = 'f_ck: Annotated[Given, Measure(kinds.STRESS, "12 MPa", "90 MPa")]'


def for_the_lighter_case(statement):
    return FORCE, f"{FORCE}\n        if N_Ed < 900 * u.kN:\n            {statement}"


@pytest.mark.parametrize(
    ("words", "ratio"),
    [
        ((AREA, 'A_c0 = (a - quantity("50 mm")) * b'), 0.96),  # 1,000 / (250 × 250 × 25 / 1.5)
        ((AREA, 'A_c0 = round((0.84 * a).to("cm")) * b'), 0.96),  # 25.2 cm is rounded to 25 cm
        ((AREA, "A_c0 = a * b * SHAPE['x'] / u.mm", "BEARING =", "SHAPE = {'x': 0.2 * u.cm}\nBEARING ="), 0.4),
        (
            (CONCRETE, "beton: NamedConcrete", 'f_ck = "25 MPa"', 'beton = "C30/37"', "CASES, EACH_CASE, Case,",
             "NamedConcrete, ConcreteProperties, CASES, EACH_CASE, Case,", 'context.field("f_ck", self, "f_ck")',
             "ConcreteProperties(context, self.beton).f_ck"),
            2 / 3,
        ),
    ],
)  # fmt: skip
def test_its_calculations_keep_their_units_in_every_case(edited, tmp_path, words, ratio):
    assert edited(*words)[0] == 0
    assert Results(tmp_path / "note.toml").check("Pression")["ratio"] == pytest.approx(ratio)


def test_a_load_factor_may_be_sought_beyond_its_method(edited, tmp_path):
    limit = f'{FORCE}\n        if N_Ed > 1500 * u.kN:\n            raise OutOfScope("Trop fort.")'
    assert edited("checker.check", "checker.interaction", FORCE, limit)[0] == 0
    assert Results(tmp_path / "note.toml").note.checks[0].load_factor == pytest.approx(1.25)


@pytest.mark.parametrize(
    ("words", "status", "said"),
    [
        (('"0 kN"', '"-9 MN"', '"800 kN"', '"-800 kN"'), 1, "La sollicitation est négative"),
        (for_the_lighter_case("return"), 1, "ne fait aucune vérification pour ce cas"),
        (for_the_lighter_case('context.sheet.not_checked("le glissement")'), 0, "- le glissement"),
        (for_the_lighter_case('context.settle(Topic("x", "le glissement").open())'), 0, "- le glissement"),
        ((AREA, f'if a > b:\n        raise OutOfScope("Trop longue.")\n    {AREA}'), 1, "Pression : Trop longue."),
    ],
)
def test_a_doubt_in_any_case_reaches_the_verdict(edited, words, status, said):
    found = edited(*words)
    assert found[0] == status and said in found[1]


def test_the_signs_of_a_table_are_left_open(edited, tmp_path):
    (tmp_path / "efforts.csv").write_text("Cas;N [kN]\nELU 1;500\nELU 2;250\n")
    cases = re.search(r"cas = \[.*", CODE)[0]
    assert edited(cases, 'cas = { fichier = "efforts.csv" }')[0] == 0
    results = Results(tmp_path / "note.toml")
    assert results.check("Pression")["ratio"] == pytest.approx(0.4) and "signes-tableau" in results.open


@pytest.mark.parametrize(
    ("words", "cure"),
    [
        (("def programme", "def program"), "n'est pas au programme"),
        (('checked("Pression")', 'checked("Portance")'), "n'a pas été faite"),
        (('"""Pression sous une platine"""', ""), "docstring"),
        (('Field(description="Effort de compression")', "Field()"), "« N » de Load n'a pas de description"),
        (("largeur: Side", "largeur: kinds.Length"), "Measure("),
        (('Field(description="Largeur', 'Field("1 m", description="Largeur'), 'quantity("1 m")'),
        (("largeur: Side = Field(", "largeur: Side | None = Field(None, ", 'largeur = "250 mm"', ""), "is None"),
        (('parameter("gamma_C")', 'parameter("gamma_c")'), "« gamma_C »"),
        (("check_cases(context,", "{}['x'](context,"), "platines.py, ligne"),
        ((AREA, "A_c0 = a * b * sin(30)", "BEARING =", "from math import sin\nBEARING ="), "u.deg"),
        ((AREA, "A_c0 = area(a, b)", "BEARING =", "def area(a, b): return a * b\nBEARING ="), "@calculation"),
        (for_the_lighter_case('checker.check("Pression", None, lambda: 0.5)'), "deux fois"),
    ],
)
def test_a_fault_of_the_study_is_laid_on_its_package(edited, words, cure):
    status, said = edited(*words)
    assert status == 2 and cure in said and "du paquet platines 1.0" in said and "notes-engine." not in said
