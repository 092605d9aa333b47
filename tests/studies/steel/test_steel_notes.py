"""How the notes of a steel section and of a floor beam read."""

import numpy as np
import pytest
from pytest import approx

from notes_engine.drawings import charts
from notes_engine.drawings import floor as floor_drawings
from notes_engine.note.blocks import Group, Paragraphs, Section
from notes_engine.note.outline import outline
from tests.studies.steel.notes import drilled, path, rolled, study, welded
from tests.support import EXAMPLES, Results, printed, toml_note


def headings(chapter):
    return [block.title for block in chapter.blocks if isinstance(block, Section) and not isinstance(block, Group)]


def value(results, id):
    return next(value for value in results.data["values"] if value["id"] == id)


def words(figure):
    return figure.picture().content.decode()


@pytest.fixture(scope="module")
def girder(tmp_path_factory):
    section = welded((400, 14), (1200, 8), (300, 16))
    return study(tmp_path_factory.mktemp("girder"), section, "S355", N=250, M_y=1450, V_z=420)


@pytest.fixture(scope="module")
def floor():
    return Results(EXAMPLES / "poutre-plancher")


def test_the_class_comes_before_the_resistances_and_the_effective_sections(girder):
    assert headings(outline(girder.note).chapters[0]) == [
        "Données et caractéristiques",
        "Sollicitations",
        "Classe de la section",
        "Résistances de la section",
        "Section efficace en compression",
        "Section efficace sous moment positif d'axe y",
        "Flambement de la semelle dans le plan de l'âme",
        "Cas « C0 »",
    ]
    section_class = value(girder, "s/cas-c0/classe-de-la-section/classe")
    assert section_class["line"] < value(girder, "s/section-efficace-en-compression/psi_fs_N")["line"]


def test_no_line_uses_a_later_one(girder, floor):
    for results in (girder, floor):
        lines = {v["id"]: v["line"] for v in results.data["values"] if "line" in v}
        uses = [(v["line"], lines[used]) for v in results.data["values"] for used in v.get("operands", ())]
        assert uses and all(used <= line for line, used in uses)


def test_a_welded_section_is_derived_from_its_plates(girder):
    z_G = (5600 * 1223 + 9600 * 616 + 4800 * 8) / 20000
    own = (400 * 14**3 + 8 * 1200**3 + 300 * 16**3) / 12
    I_y = own + 5600 * (1223 - z_G) ** 2 + 9600 * (616 - z_G) ** 2 + 4800 * (8 - z_G) ** 2
    expected = {"A": 20000, "z_prime_G": z_G, "I_y": I_y, "z_w1": 16 - z_G, "z_fs_sup": 1223 - z_G, "z_max": 1230 - z_G}
    found = {name: value(girder, f"s/donnees/{name}") for name in expected}
    assert {name: entry["value"] for name, entry in found.items()} == approx(expected)
    assert {entry["origin"] for entry in found.values()} == {"formula"}


def test_a_compressed_flange_is_reduced_once(girder):
    again = value(girder, "s/section-efficace-sous-moment-positif-d-axe-y/rho_fs_y")
    assert again["same_as"] == "s/section-efficace-en-compression/rho_fs_N"


def test_equal_flanges_are_classed_once(tmp_path):
    results = study(tmp_path, rolled("HE 300 A"), N=500)
    assert {value(results, f"s/donnees/lambda_{tag}")["same_as"] for tag in ("fs", "fi")} == {"s/donnees/lambda_f"}
    assert results("lambda_fi") == approx((300 - 8.5 - 2 * 27) / 2 / 14)


def test_a_guard_shows_only_where_it_bites(girder, floor):
    assert not any("max(ψ" in row for row in printed(girder.note))
    shares = [row for row in printed(floor.note) if row.startswith("α = ") and "A_c" in row]
    assert ["min(" in row for row in shares] == [True, False]  # 20 cm² of bars compress the whole web.


def test_an_effective_section_shows_what_it_loses(girder):
    # λp = 150 / (28.4 × 0.8136 × 2) = 3.246 and ρ = 0.2872: 855.4 mm are lost, between two widths of 172.3 mm.
    assert "Âme : 855,4 inefficaces, à 172,3 du bord haut" in words(outline(girder.note).figures[1])


def test_a_floor_beam_is_classed_before_its_plastic_moment(floor):
    chapter = outline(floor.note).chapters[0]
    assert headings(chapter)[1:5] == [
        "Aire minimale des armatures",
        "Classe de la section",
        "Résistances de la section",
        "Moment plastique négatif",
    ]
    assert any("de classe 2" in block.markdown for block in chapter.walk() if isinstance(block, Paragraphs))
    assert value(floor, "appui-fort/moment-plastique-negatif/z_p")["same_as"].endswith("/Z_p")


def test_a_floor_is_drawn_once_with_its_slab_and_its_axis_from_the_top(floor):
    figures = outline(floor.note).figures
    assert [figure.caption.split()[0] for figure in figures[:3]] == ["Coupe", "Contraintes", "Contraintes"]
    assert all(text in words(figures[0]) for text in ("IPE 360", "Dalle : 70", "Nervures : 60", "Armatures, à 30"))
    assert "à 10,51 sous le dessus du profilé" in words(figures[1])


def test_a_modulus_reads_as_in_a_catalogue_and_keeps_its_unit():
    modulus = next(
        v for v in Results(EXAMPLES / "sections-acier" / "note.toml").data["values"] if v["name"] == "W_pl_y"
    )
    assert r"1\,383\ \mathrm{cm}^{3}" in modulus["latex"] and modulus["unit"] == "mm**3"  # HE 300 A


DRILLED = welded((300, 20), (500, 12), (220, 15)) + drilled(18, ame=[(0, 120), (50, 200)])


def test_a_case_that_fails_on_its_net_shear_area_is_drawn_outside_the_curve(tmp_path, monkeypatch):
    results = study(tmp_path, DRILLED, "S355", M_y=-990, V_z=900)
    monkeypatch.setattr(charts, "side_by_side", list)
    (domain,) = outline(results.note).figures[-1].picture()
    ((v, m),) = domain.points
    assert v == approx(900e3 / (1.2 * (500 - 36) * 12 * 0.9 * 470 / 1.25 / 3**0.5))
    assert not results.check("Flexion d'axe y et effort tranchant")["ok"]
    assert m > np.interp(v, *zip(*domain.curves["Eurocode 3"], strict=True))


def test_a_second_study_of_a_drilled_section_does_not_repeat_its_holes(tmp_path):
    second = '\n[[etudes]]\ntype = "section-acier"\ntitre = "T"\nsection = "s"\ncas = [{nom = "D", V_z = "90 kN"}]\n'
    file = path(tmp_path, DRILLED, [{"V_z": 200}], "S355", "")
    file.write_text(file.read_text("utf-8") + second, "utf-8")
    results = Results(file)
    content = outline(results.note)
    assert [table.caption for table in content.tables] == ["Centres des trous de l'âme"]
    assert [line.value.name for line in content.lines if line.value].count("d_tot_w") == 1
    assert results.all("d_tot_w", "mm") == approx([36, 36]) and len(results.all("x", "mm")) == 2


def test_an_edge_beam_is_drawn_off_centre_and_each_class_says_its_moment(tmp_path, monkeypatch):
    body = f"""
[sections.s]
acier = "S355"
{rolled("HE 260 A")}
[[etudes]]
type = "poutre-plancher"
titre = "S"
section = "s"
dalle = {{beton = "C30/37", epaisseur = "80 mm", portee_equivalente = "6 m", largeurs_disponibles = ["0.4 m", "1.4 m"]}}
armatures = {{acier = "B500B", aire = "12 cm2", profondeur = "35 mm"}}
cas = [{{nom = "T", M = "300 kN.m"}}, {{nom = "A", M = "-300 kN.m"}}]
"""
    monkeypatch.setattr(floor_drawings, "section", lambda floor, name: floor.edges)
    content = outline(Results(toml_note(tmp_path, body, "france-batiment")).note)
    assert content.figures[0].picture() == approx((-0.4, 6 / 8))
    groups = {block.title: block for block in content.chapters[0].walk() if isinstance(block, Group)}
    sentences = [block.markdown for block in groups["Sous moment positif"].blocks if isinstance(block, Paragraphs)]
    assert "l'âme est de classe 1" in sentences[0] and "n'est pas une résistance" in sentences[1]
    assert "Sous moment négatif" in groups
