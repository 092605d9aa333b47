"""Issued notes: PDF/A, the same bytes, extraction, verification, projects and their dossier."""

import csv
import hashlib
import io
import json
import os
import shutil
import zipfile

import pytest
from pypdf import PdfReader, PdfWriter
from pypdf.generic import DecodedStreamObject, NameObject

from notes_engine.archive import dossier, inventory
from notes_engine.archive.reading import open_issued
from notes_engine.cli.main import main
from notes_engine.note.programme import Standing
from notes_engine.review.changes import Changes
from notes_engine.system import bundle
from tests.support import EXAMPLES, ROOT, ndc, needs, pdf_text, toml_note

FIXTURE = ROOT / "tests" / "fixtures" / "format-1.pdf"
INDICE_B = '[[indices]]\nindice = "B"\ndate = 2026-05-04\nmodification = "Charges"\n\n[sections.'


def project(folder):
    shutil.copytree(EXAMPLES / "projet", folder, ignore=shutil.ignore_patterns("*.pdf", "archives", "poutre.toml"))
    return folder


def names(folder):
    return sorted(path.name for path in folder.iterdir())


def edit(path, old, new):
    assert old in path.read_text("utf-8")
    path.write_text(path.read_text("utf-8").replace(old, new, 1), "utf-8")


def run(capsys, *arguments):
    status = main(list(map(str, arguments)))
    return status, "".join(capsys.readouterr())


@pytest.fixture(scope="module")
def issued(tmp_path_factory):
    folder = project(tmp_path_factory.mktemp("issued") / "a")
    assert ndc("build", folder / "poteau.toml").returncode == 0
    return folder / "poteau.pdf"


def repacked(issued, path, change):
    """The same pages, with other attachments."""
    attached, writer = dict(open_issued(issued).attached), PdfWriter()
    manifest = json.loads(attached[bundle.MANIFEST])
    change(attached, manifest)
    writer.append(issued)
    for name, content in (attached | {bundle.MANIFEST: json.dumps(manifest).encode()}).items():
        writer.add_attachment(name, content)
    writer.write(path)
    return path


def forged(name, old, new):
    def change(attached, manifest):
        assert old in attached[name]
        attached[name] = attached[name].replace(old, new)
        next(entry for entry in manifest["files"] if entry["attachment"] == name)["sha256"] = bundle.sha256(
            attached[name]
        )

    return change


def test_pdfa_requirements_that_can_be_checked_here(issued):
    reader, content = PdfReader(issued), issued.read_bytes()
    root, metadata = reader.root_object, reader.root_object["/Metadata"].get_data().decode()
    assert 'pdfaid:part="3"' in metadata and 'pdfaid:conformance="B"' in metadata and "2026-03-02" in metadata
    assert (
        content.startswith(b"%PDF-1.7\n%")
        and min(content[10:14]) > 127
        and "/ID" in reader.trailer
        and not reader.is_encrypted
    )
    (intent,) = root["/OutputIntents"]
    assert intent["/S"] == "/GTS_PDFA1" and intent["/DestOutputProfile"].get_data()[36:40] == b"acsp"
    for font in reader.pages[0]["/Resources"]["/Font"].values():
        assert "/FontFile2" in font.get_object()["/DescendantFonts"][0]["/FontDescriptor"]
    links = [note.get_object() for page in reader.pages for note in page.get("/Annots", [])]
    assert links and {(link["/Subtype"], link["/F"]) for link in links} == {("/Link", 4)}
    assert not {"/OpenAction", "/AA", "/AcroForm"} & set(root) and "/JavaScript" not in root["/Names"]
    names = root["/Names"]["/EmbeddedFiles"]["/Names"]
    assert names[::2] == sorted(names[::2]) and list(root["/AF"]) == names[1::2]
    for item in (reference.get_object() for reference in root["/AF"]):
        assert {"/F", "/UF", "/AFRelationship"} <= set(item) and "/Subtype" in item["/EF"]["/F"]
        assert item["/EF"]["/F"]["/Params"]["/ModDate"].startswith("D:20260302")


def test_the_manifest(issued):
    attached = {name: content for name, (content,) in PdfReader(issued).attachments.items()}
    manifest = json.loads(attached.pop("manifeste.json"))
    assert {entry["attachment"]: entry["sha256"] for entry in manifest["files"]} == {
        name: hashlib.sha256(data).hexdigest() for name, data in attached.items()
    }
    assert set(attached) == {"valeurs.json", "poteau.toml", "projet.toml", "bureau.toml"}
    assert manifest["format"] == 1 and {"notes-engine", "pint", "weasyprint"} <= set(manifest["engine"])


def test_same_bytes_from_extracted_sources_elsewhere(issued, tmp_path):
    assert ndc("extract", issued, "-o", tmp_path / "ailleurs é").returncode == 0
    other = os.environ | {
        "TZ": "Asia/Tokyo",
        "PYTHONHASHSEED": "7",
        "LC_ALL": "C",
        "XDG_CACHE_HOME": str(tmp_path / "cache"),
    }
    assert ndc("build", "poteau.toml", cwd=tmp_path / "ailleurs é", env=other).returncode == 0
    assert (tmp_path / "ailleurs é" / "poteau.pdf").read_bytes() == issued.read_bytes()


def test_an_intact_note_verifies(issued, capsys):
    status, said = run(capsys, "verify", issued)
    assert status == 0 and "texte des pages" in said and "pas une signature" in said


def test_an_edited_attachment(issued, tmp_path, capsys):
    path = repacked(issued, tmp_path / "x.pdf", lambda attached, _: attached.update({"poteau.toml": b"format = 1"}))
    assert (found := run(capsys, "verify", path))[0] == 1 and "« poteau.toml » a été modifiée" in found[1]
    assert run(capsys, "extract", path)[0] == 2


def test_an_edited_input_with_its_checksum_redone(issued, tmp_path, capsys):
    status, said = run(
        capsys, "verify", repacked(issued, tmp_path / "x.pdf", forged("poteau.toml", b"450 kN", b"460 kN"))
    )
    assert status == 1 and "450 kN → 460 kN" in said and "n'est pas celle du recalcul : on lit" in said


def test_an_edited_page(issued, tmp_path, capsys):
    writer, stream = PdfWriter(clone_from=issued), DecodedStreamObject()
    stream.set_data(writer.pages[2]["/Contents"].get_data() + b"\n1 g 50 50 400 400 re f")
    writer.pages[2][NameObject("/Contents")] = writer._add_object(stream)
    writer.pages[3].cropbox.bottom = 400
    writer.write(tmp_path / "x.pdf")
    status, said = run(capsys, "verify", tmp_path / "x.pdf")
    assert (
        status == 1
        and "La page 4 a été recadrée" in said
        and "La page 3 a été modifiée" in said
        and "page 2" not in said
    )


def test_under_a_newer_engine_moved_values_are_listed(issued, tmp_path, capsys):
    def older(attached, manifest):
        manifest["engine"]["notes-engine"] = "0.0.9"
        forged("valeurs.json", b'"value": 450.0', b'"value": 451.0')(attached, manifest)

    status, said = run(capsys, "verify", repacked(issued, tmp_path / "x.pdf", older))
    assert status == 1 and "0.0.9" in said and "451 kN → 450 kN" in said


def test_the_archive_of_format_one_still_opens(tmp_path, capsys):
    assert run(capsys, "verify", FIXTURE)[0] == 0
    assert run(capsys, "extract", FIXTURE, "-o", tmp_path)[0] == 0
    assert run(capsys, "diff", FIXTURE, tmp_path / "poutre.toml")[0] == 0


def test_a_newer_release_says_what_it_adds_to_a_note_that_it_confirms(capsys):
    status, said = run(capsys, "verify", FIXTURE)
    assert status == 0 and "Points ouverts selon cette version" in said


def test_a_project_filed_by_the_last_release_needs_no_new_indice(tmp_path, capsys):
    folder = project(tmp_path / "p")
    for name in ("panne", "poteau"):
        (folder / f"{name}.toml").unlink()
    (folder / "poutre.toml").write_bytes(open_issued(FIXTURE).sources["poutre.toml"])
    (folder / "archives").mkdir()
    shutil.copy(FIXTURE, folder / "archives" / "EXEMPLE-HAL-001_A.pdf")
    status, said = run(capsys, "archive", folder)
    assert status == 0 and "déjà archivé" in said and "ATTENTION" not in said
    listing = (folder / "archives" / "bordereau.csv").read_text("utf-8-sig")
    assert "vérifié sous réserve (6 points ouverts) : le flambement et le déversement des barres" in listing
    assert run(capsys, "archive", folder, "--strict")[0] == 1


def test_a_check_that_a_newer_release_adds_counts_only_if_it_fails():
    old = open_issued(FIXTURE).results()
    added = {"id": "poutre/ame", "title": "Âme", "ratio": 0.5, "ok": True, "verdict": "vérifié"}
    failing = added | {"ratio": 1.5, "ok": False, "verdict": "non vérifié"}
    newer = [old | {"engine": "9.0", "checks": [*old["checks"], check]} for check in (added, failing)]
    assert [list(Changes(old, new).groups) for new in newer] == [[], ["Verdicts"]]
    assert list(Changes(old, newer[0] | {"engine": old["engine"]}).groups) == ["Verdicts"]
    assert list(Changes(old, old | {"not_checked": []}).groups) == ["Points ouverts"]


@pytest.mark.parametrize(("ok", "groups"), [(True, []), (False, ["Verdicts"])])
def test_what_a_newer_release_moves_or_drops_counts_only_if_it_failed(ok, groups):
    base = open_issued(FIXTURE).results()
    check = {"id": "poutre/ame", "title": "Âme", "ratio": 2, "ok": ok, "verdict": "vérifié" if ok else "non vérifié"}
    value = {"id": "poutre/cas-a/M", "name": "M", "value": 1.0, "unit": "", "origin": "formula"}
    old = base | {"checks": [*base["checks"], check], "values": [*base["values"], value]}
    new = base | {"engine": "9.0", "values": [*base["values"], value | {"id": "poutre/cas-b/M"}]}
    changes = Changes(old, new)
    assert list(changes.groups) == groups and "Vérifications retirées ou déplacées : Âme." in changes.additions
    assert "au lieu de 2,000" in " ".join(changes.additions)
    assert "Valeurs" in Changes(old, new | {"engine": old["engine"]}).groups


@pytest.mark.parametrize(("cells", "differs"), [([0, 1, 5, 2], False), ([2, 1, 5], True), ([1], True), ([1, 3], True)])
def test_a_table_may_gain_rows_under_a_newer_release(cells, differs):
    base = open_issued(FIXTURE).results()
    column = {"id": "t/x", "name": "x", "value": [1, 2], "unit": "", "origin": "formula"}
    old, new = base | {"values": [column]}, base | {"engine": "9.0", "values": [column | {"value": cells}]}
    assert bool(Changes(old, new).correction) == differs


def test_the_bordereau_tells_what_this_release_makes_of_an_older_note(tmp_path):
    (tmp_path / "archives").mkdir()
    shutil.copy(FIXTURE, tmp_path / "archives" / (name := "EXEMPLE-HAL-001_A.pdf"))

    def verdict(recomputed):
        dossier.issue(tmp_path, None, inventory.take(tmp_path / "archives")[0], [], recomputed)
        listing = tmp_path / "archives" / "bordereau.csv"
        return list(csv.reader(listing.read_text("utf-8-sig").splitlines(), delimiter=";"))[1][4]

    assert (unknown := verdict({})).startswith("vérifié") and "0.1.0, non recalculée" in unknown
    corrected = verdict({name: Standing(5, 1, ("le trafic",))})
    assert corrected.startswith("non vérifié au recalcul") and "(1 sur 5), 1 point ouvert : le trafic" in corrected
    assert verdict({}).startswith("non vérifié au recalcul")  # Its source has been edited since.


def test_a_project_counts_apart_the_notes_that_check_nothing(tmp_path):
    (tmp_path / "projet.toml").write_text("format = 1")
    toml_note(tmp_path, '[[etudes]]\ntype = "texte"\ntitre = "Principe"').rename(tmp_path / "principe.toml")
    done = ndc("check", tmp_path, "--strict")
    assert done.returncode == 1
    assert "Notes satisfaites : 0 ; non satisfaites : 0 ; refusées : 0 ; sans aucune vérification : 1." in done.stdout


@pytest.mark.parametrize(
    "name", ["sources/../../dehors.toml", "/dehors.toml", "sources/C:\\dehors.toml", "sources//dehors.toml"]
)
def test_extraction_stays_in_its_folder(issued, tmp_path, capsys, name):
    path = repacked(issued, tmp_path / "x.pdf", lambda _, manifest: manifest["files"][-1].update(path=name))
    status, said = run(capsys, "extract", path, "-o", tmp_path / "a" / "b")
    assert status == 2 and "hors de son dossier" in said and names(tmp_path) == ["x.pdf"]


def test_extraction_replaces_nothing_and_follows_no_link(issued, tmp_path, capsys):
    (tmp_path / "a").mkdir()
    (tmp_path / "a" / "bureau").symlink_to(tmp_path)
    (tmp_path / "poteau.toml").write_text("à moi", "utf-8")
    assert (
        run(capsys, "extract", issued, "-o", tmp_path / "a")[0]
        == run(capsys, "extract", issued, "-o", tmp_path)[0]
        == 2
    )
    assert (names(tmp_path)) == ["a", "poteau.toml"]


def test_foreign_truncated_and_oversized_files(issued, tmp_path, capsys):
    blank, large = PdfWriter(), PdfWriter()
    for writer in (blank, large):
        writer.add_blank_page(100, 100)
    entry = large.add_attachment("manifeste.json", b"0" * 50_000_001).pdf_object["/EF"]
    entry[NameObject("/F")] = large._add_object(entry["/F"].get_object().flate_encode())
    blank.write(tmp_path / "foreign.pdf")
    large.write(tmp_path / "large.pdf")
    (tmp_path / "cut.pdf").write_bytes(issued.read_bytes()[:-3000])
    (tmp_path / "text.pdf").write_text("bonjour")
    for name, words in {
        "foreign": "ne porte pas",
        "large": "dépasse 50 Mo",
        "cut": "tronqué",
        "text": "pas un PDF",
        "none": "introuvable",
    }.items():
        status, said = run(capsys, "verify", tmp_path / f"{name}.pdf")
        assert status == 2 and words in said


def test_python_runs_only_with_trust(tmp_path):
    mark = tmp_path / "ran"
    (tmp_path / "aide.py").write_text(f"open({str(mark)!r}, 'w').close()\nL = float(open('l.txt').read())\n")
    (tmp_path / "l.txt").write_text("2.5")
    (tmp_path / "note.py").write_text(
        "from notes_engine import *\nfrom aide import L\nnote = Note('N')\nnote.given('L', L * u.m, 'Portée')\n",
        "utf-8",
    )
    assert ndc("build", tmp_path).returncode == 0
    assert set(open_issued(tmp_path / "note.pdf").sources) == {"note.py", "aide.py", "l.txt"}
    mark.unlink()
    done = ndc("verify", tmp_path / "note.pdf")
    assert done.returncode == 2 and "--trust" in done.stdout
    assert ndc("explain", tmp_path / "note.pdf", "L").returncode == 0 and not mark.exists()
    assert ndc("verify", "--trust", tmp_path / "note.pdf").returncode == 0 and mark.exists()
    edit(tmp_path / "note.py", "note.given", "note.text('Tenu en tête')\nnote.given")
    assert "programme : empreinte" in ndc("diff", tmp_path / "note.pdf", tmp_path / "note.py").stdout


def test_templates_run_only_with_trust_and_pdfa2_has_a_zip(tmp_path, capsys):
    folder = project(tmp_path / "p")
    (folder / "bureau" / "bureau.css").write_text("h1 { color: {{ 'red' }} }")
    assert run(capsys, "build", folder / "panne.toml", "--pdfa2")[0] == 0
    reader = PdfReader(folder / "panne.pdf")
    assert not reader.attachments and b'pdfaid:part="2"' in reader.root_object["/Metadata"].get_data()
    assert "bureau.css" in zipfile.ZipFile(folder / "panne.zip").namelist()
    assert [run(capsys, "verify", folder / "panne.pdf", *trust)[0] for trust in ([], ["--trust"])] == [2, 0]
    assert run(capsys, "build", folder / "poteau.toml", "--pdfa2")[0] == 0
    shutil.copy(folder / "poteau.zip", folder / "panne.zip")
    assert "n'est pas celui de ce PDF" in run(capsys, "explain", folder / "panne.pdf", "1")[1]


@needs("pdftotext")
def test_one_bad_note_stops_no_other(tmp_path):
    folder = project(tmp_path / "p")
    (folder / "abimee.toml").write_text("format = ")
    (folder / "morte").mkdir()
    (folder / "morte" / "note.py").write_text("import os\nos._exit(9)")
    done = ndc("build", folder, "-o", tmp_path / "out")
    assert (
        done.returncode == 2
        and "abimee.toml, ligne 1" in done.stderr
        and "sans résultat" in done.stderr
        and "[4/4]" in done.stdout
    )
    assert (names(tmp_path / "out")) == ["panne.pdf", "poteau.pdf"]
    assert (
        "Halle de stockage" in (text := pdf_text(tmp_path / "out" / "panne.pdf"))
        and "Bureau d'études (exemple)" in text
    )


def test_a_mistake_of_the_project_names_its_file(tmp_path, capsys):
    edit(project(tmp_path / "p") / "projet.toml", "S275", "S277")
    status, said = run(capsys, "check", tmp_path / "p")
    assert status == 2 and said.count("projet.toml, ligne") == 1


@needs("pdftotext")
def test_the_life_of_an_indice(tmp_path, capsys):
    folder = project(tmp_path / "p")
    (folder / "panne.toml").unlink()
    edit(folder / "poteau.toml", "Poteau de rive", "=SUM(A1)")
    first = folder / "archives" / "EXEMPLE-HAL-002_A.pdf"
    assert run(capsys, "archive", folder)[0] == 0
    content = first.read_bytes()
    assert "déjà archivé" in run(capsys, "archive", folder)[1]
    edit(folder / "poteau.toml", "450 kN", "1450 kN")
    status, said = run(capsys, "archive", folder)
    assert status == 2 and "nouvel indice" in said
    assert run(capsys, "build", folder / "poteau.toml", "-o", first)[0] == 2
    edit(folder / "poteau.toml", "[sections.", INDICE_B)
    assert run(capsys, "archive", folder)[0] == 1 and first.read_bytes() == content
    second = first.with_name("EXEMPLE-HAL-002_B.pdf")
    assert "Modifications depuis l'indice A" in pdf_text(second) and run(capsys, "verify", second)[0] == 0
    rows = list(csv.reader(io.StringIO((folder / "archives" / "bordereau.csv").read_text("utf-8-sig")), delimiter=";"))
    assert [(row[1], row[2], row[4][:7]) for row in rows[1:]] == [
        ("'=SUM(A1)", "A", "vérifié"),
        ("'=SUM(A1)", "B", "non vér"),
    ]
    assert rows[1][6] == hashlib.sha256(content).hexdigest() and rows[1][6] in pdf_text(
        folder / "archives" / "bordereau.pdf"
    )
    assert run(capsys, "build", folder / "poteau.toml", "-o", first.with_name("brouillon.pdf"))[0] == 2
    edit(folder / "poteau.toml", 'indice = "B"', 'indice = "A0"')
    assert "l'indice B est émis" in run(capsys, "archive", folder)[1]
    shutil.copy(folder / "poteau.toml", folder / "copie.toml")
    assert "le même « numero »" in run(capsys, "archive", folder)[1]
    first.write_bytes(content + b"\n")
    assert "a changé depuis son émission" in run(capsys, "archive", folder)[1]


def test_explain_from_a_pdf_and_from_the_source(issued, capsys):
    (status, said), other = (run(capsys, "explain", path, "N_pl_Rd") for path in (issued, issued.with_suffix(".toml")))
    assert (status, said) == other and status == 0 and "f_y = 275 MPa  [donnée ; materiaux.charpente.nuance" in said
    assert "N_pl_Rd" in run(capsys, "explain", issued, "N_pl_Rdd")[1]


def test_diff_gives_the_verdicts_first(issued, tmp_path, capsys):
    path = project(tmp_path / "p") / "poteau.toml"
    assert run(capsys, "diff", issued, path)[0] == 0
    edit(path, "450 kN", "1450 kN")
    status, said = run(capsys, "diff", issued, path)
    assert status == 1 and said.startswith("Verdicts") and "etudes[poteau].cas[ELU].N : 450 kN → 1450 kN" in said
