"""How the note of a concrete web reads: its order, its formulas and its figure."""

import pytest
from pytest import approx

from notes_engine.drawings.concrete_web import DuctRow, duct_centres
from notes_engine.mechanics.geometry import Region
from notes_engine.note.blocks import Section
from notes_engine.note.outline import outline
from tests.studies.concrete.notes import BOX, LINKS, TENDON, web
from tests.support import printed

DUCTS = 'gaines = {nature = "non-injectee", diametre = "80 mm", nombre = 2}'


def titles(section):
    return [block.title for block in section.blocks if isinstance(block, Section)]


@pytest.fixture(scope="module")
def box(tmp_path_factory):
    rows = [f'V = "{V} MN", M = "-2 MN.m", {TENDON}' for V in (1, 0.5)]
    return web(tmp_path_factory.mktemp("box"), f"{LINKS}\n{DUCTS}", BOX, b=0.8, d=1.9, elu=rows)


def test_a_case_runs_from_its_forces_to_its_checks(box):
    (chapter,) = outline(box.note).chapters
    assert titles(chapter) == [
        "Données",
        "Caractéristiques de la section",
        "Taux de travail à l'ELU",
        "Cas « C1 »",
    ]
    assert titles(chapter.blocks[-1])[:5] == [
        "Résistance du béton seul",
        "Bras de levier",
        "Bielles et cadres",
        "Vérification de l'âme",
        "Dispositions constructives",
    ]


def test_no_line_refers_forward(box):
    lines = {value["id"]: value["line"] for value in box.data["values"] if "line" in value}
    pairs = [(lines[used], value["line"]) for value in box.data["values"] for used in value.get("operands", [])]
    assert pairs and all(used < line for used, line in pairs)


def test_a_width_of_the_study_is_a_property_and_keeps_its_id(box):
    properties = outline(box.note).chapters[0].blocks[1]
    assert "s/cas-c1/b_w_nom" in [line.id for block in properties.blocks for line in getattr(block, "lines", ())]


def test_the_figure_shows_the_bars_the_ducts_and_the_depth(box):
    drawing = outline(box.note).figures[-1].picture().content.decode()
    assert all(text in drawing for text in ("d = 1 900", "Armatures tendues, 20 cm²", "2 gaines Ø 80"))


def test_ducts_are_shared_among_the_webs():
    webs = Region.rectangle((0, 0.4), (0, 1)) + Region.rectangle((2, 2.4), (0, 1))
    assert [y for y, _ in duct_centres(webs, DuctRow(0.5, 3, 0.05))] == approx([0.125, 0.275, 2.2])


@pytest.mark.parametrize(("angle", "is_printed"), [(90, False), (60, True)])
def test_the_angle_of_vertical_links_is_in_no_formula(tmp_path, angle, is_printed):
    results = web(tmp_path, LINKS.replace("}", f', angle = "{angle}°"}}'), elu='V = "0.4 MN"')
    assert any("sin" in row for row in printed(results.note)) is is_printed


def test_a_guard_is_printed_where_it_bites(tmp_path):
    # A mean tension of 10 MPa takes 1.5 MPa from a strength of about 0.45 MPa.
    results = web(tmp_path, jeu="recommande", elu='V = "0.1 MN", N = "-4 MN"')
    assert results("V_Rd_c", "MN") == 0
    assert any("max(max(" in row for row in printed(results.note))
    assert not any("max(max(" in row for row in printed(web(tmp_path, elu='V = "0.1 MN"').note))
