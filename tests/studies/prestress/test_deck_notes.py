"""How the notes of a cable, a deck, an end block and a web in shear read."""

import numpy as np
import pytest
from pytest import approx

from notes_engine import u
from notes_engine.codes.bpel import shear
from notes_engine.drawings import anchorage, deck
from notes_engine.note.blocks import Paragraphs, Section
from notes_engine.note.outline import outline
from tests.studies.prestress import prestressed
from tests.studies.prestress.test_anchorages import about, run
from tests.support import Results, printed, toml_note

ROWS = [(4, 0.5, -0.1), (10, 0, -0.4)]


def headings(chapter):
    return [block.title for block in chapter.blocks if isinstance(block, Section)]


@pytest.fixture
def labels(monkeypatch):
    """The texts of the figures drawn during a test, with their abscissae."""
    texts = {}
    monkeypatch.setattr(deck.pen, "label", lambda axes, x, z, text, *_, **__: texts.setdefault(text, x))
    return texts


@pytest.fixture(scope="module")
def two_spans(tmp_path_factory):
    body = prestressed.deck((10, 10), ROWS, level=0.3) + prestressed.deck_section("pile", 10, 0.01, 0.95)
    return Results(toml_note(tmp_path_factory.mktemp("deck"), body))


def test_the_tables_of_a_cable_come_before_its_worked_point(two_spans):
    chapter = outline(two_spans.note).chapters[0]
    assert headings(chapter) == [
        "Données",
        "Tension le long du câble",
        "Recul d'ancrage et retrait",
        "Calcul détaillé d'un point",
    ]
    assert two_spans("z_p", "m", "c/tension/cote-du-cable-et-contraintes-du-beton") == approx([0.3, 0.3])


def test_the_moments_on_the_pier_are_worked_from_their_coefficients(two_spans):
    """On two equal spans, -q l²/8 and 3/2 of the moment that cancels the curvature."""
    assert (two_spans("m_q", "m**2"), two_spans("k_theta")) == approx((-100 / 8, 1.5))
    assert two_spans("M_g_x", "MN*m") == approx(-0.05 * 100 / 8)
    assert any(row.startswith("M_θ = k_θ") and "M_θ0" in row for row in printed(two_spans.note))


def test_only_the_actions_of_the_deck_are_defined(two_spans):
    chapter = outline(two_spans.note).chapters[1]
    text = " ".join(block.markdown for block in chapter.walk() if isinstance(block, Paragraphs))
    assert "classe 1 au sens du fascicule 61" in text and "Qr la charge de chaussée" in text
    assert "trottoir" not in text and "convoi" not in text


def test_the_elevation_names_the_supports_and_the_sections(two_spans, labels):
    (figure,) = [figure for figure in outline(two_spans.note).figures if figure.caption.startswith("Élévation")]
    figure.picture()
    assert {"C0", "P1", "C2"} <= labels.keys() and labels["PILE\nx = 10"] == approx(10)


def test_traffic_typed_hogging_positive_is_printed_sagging_positive(tmp_path):
    rows = [(x, -least, -greatest) for x, greatest, least in ROWS]
    results = Results(toml_note(tmp_path, prestressed.deck((10, 10), rows, 'moment_positif = "tend le haut"')))
    assert results("M_Qr_max", "MN*m") == approx([0.5, 0]) and results("M_Qr_min", "MN*m") == approx([-0.1, -0.4])
    assert results("M_max", "MN*m", "a/actions/moments-du-trafic") == approx([0.1, 0.4])


def test_a_path_gives_its_low_point_and_its_live_anchor(labels):
    xs = np.linspace(0, 20, 41).tolist()
    deck.cable([(x, 0.2 + (x - 10) ** 2 / 250) for x in xs], [], 1, [1])
    assert labels["z = 0,2"] == approx(10) and labels["Ancrage\npassif"] < 0 and labels["Ancrage\nactif"] > 20


def test_an_end_block_gives_its_steel_first_and_draws_it(tmp_path, labels):
    content = outline(run(tmp_path, about()).note)
    assert headings(content.chapters[0])[:3] == ["Données", "Aciers nécessaires", "Prismes, plan vertical"]
    content.figures[1].picture()
    assert "Surface : 1,92 cm²" in labels  # 0.04 × 1.44 MN / 300 MPa.


def test_a_zone_that_needs_no_steel_is_not_drawn(labels):
    zones = [anchorage.Zone("Surface", 2e-4, 0), anchorage.Zone("Éclatement", 8e-4, 0.4)]
    anchorage.steel(0.6, 1.5, [*zones, anchorage.Zone("Couture", 0, 1)], zones)
    assert "400" in labels and not any(text.startswith("Couture") for text in labels)


@pytest.mark.parametrize("sigma_x", [-4, -1, 0, 6, 18, 25])
def test_the_short_criteria_are_the_general_ones_with_no_transverse_stress(sigma_x):
    arguments = 35 * u.MPa, 2.7 * u.MPa, sigma_x * u.MPa
    for short, general in (
        (shear.admissible_without_squeeze, shear.admissible),
        (shear.former_admissible_without_squeeze, shear.former_admissible),
    ):
        assert short(*arguments).m_as("MPa") == approx(general(*arguments, 0 * u.MPa).m_as("MPa"))


def test_the_plan_of_a_slab_shows_a_strip_of_it(labels):
    zones = [anchorage.Zone("Surface", 2e-4, 0), anchorage.Zone("Éclatement", 8e-4, 0.4)]
    anchorage.steel(4.6, 0.9, zones, zones)
    assert "Plan partiel : aciers horizontaux" in labels and labels["Élévation : aciers verticaux"] > 20


def test_an_end_block_states_the_spacing_of_its_anchors(tmp_path):
    anchors = '[{cote = "0.7 m", pente = 0, plaque = "0.2 m", nombre = 2, entraxe = "0.28 m"}]'
    assert run(tmp_path, about(ancrages=anchors))("s_1", "m") == approx(0.28)


def test_a_second_section_says_where_its_combinations_are(tmp_path):
    sections = [prestressed.section([(4, 0.5)], 'g = "0.1 MN.m"', name) for name in "ab"]
    body = prestressed.MATERIALS + prestressed.strips((1, 0.5, 0.5)) + "".join(sections)
    content = outline(Results(toml_note(tmp_path, body)).note)
    sentences = [block.markdown for block in content.chapters[1].walk() if isinstance(block, Paragraphs)]
    assert any(text.startswith("Les combinaisons en exploitation sont celles de l'étude") for text in sentences)
    strains = {line.description for line in content.lines if line.value and line.value.name == "epsilon_b"}
    assert {text.split()[4] for text in strains} == {"supérieure", "inférieure"}
