"""The studies "bpel-actions", "bpel-rotules" and "bpel-nombre-cables", recomputed by hand."""

import itertools
import math

import numpy as np
import pytest
from pytest import approx

from notes_engine.errors import NoteError
from notes_engine.note.blocks import Paragraphs
from tests.studies.prestress.prestressed import F_SU, F_T, MATERIALS, deck, deck_section, section, strips, study
from tests.support import Results, toml_note

UPLIFT = "Soulèvement des appuis"
E_I = 11000 * 40 ** (1 / 3) / 6
"""Of the deck's rectangle."""


def run(folder, body):
    return Results(toml_note(folder, body))


def pier_moment(end, middle):
    """Of a unit load on three symmetric spans."""
    return -(end**3 + middle**3) / (4 * (2 * end + 3 * middle))


@pytest.mark.parametrize("end", [7, 10, 16])
def test_a_short_end_span_lifts_off(tmp_path, end):
    rows = [(end / 2, 0.5, -0.6), (end, 0.1, -1.3), (end + 12, 1.2, -0.1)]
    results = run(tmp_path, deck([end, 24, end], rows, "symetrique = true"))
    unit, traffic = end / 2 + pier_moment(end, 24) / end, 1.6 * 0.6 / (end / 2)
    if unit < 0:
        assert results("R_s", "MN", "soulevement/R_s") == approx(1.35 * 0.07 * unit - traffic)
        assert results.check(UPLIFT)["verdict"] == "non vérifié"
    else:
        assert results.check(UPLIFT)["ratio"] == approx(traffic / (0.06 * unit))
    assert results.point("soulevement")["status"] == "traité"


def test_the_secondary_reaction_of_the_cables_counts(tmp_path):
    # A straight cable above the centroid hogs the pier by 1.5 P e, which lifts the abutments; P1 at stressing governs.
    results = run(tmp_path, deck([12, 12], [(6, 0.1, -0.001), (12, 0, -0.01)], level=0.9))
    P_1 = 0.004 * (1.02 * 1440 - 0.8 * (1440 - results("sigma_pi", "MPa", "c/detail")))
    assert results.check(UPLIFT)["ratio"] == approx(1.5 * P_1 * 0.4 / 12 / (0.05 * 4.5), rel=1e-6)


def test_a_bound_that_fails_is_out_of_scope(tmp_path):
    check = run(tmp_path, deck([10, 24, 10], [(10, 0.1, -1.3)], "symetrique = true")).check(UPLIFT)
    assert check["verdict"] == "hors domaine" and "deux tiers" in check["reason"]


def test_a_pier_is_bounded_by_its_neighbours(tmp_path):
    rows = [(15, 2, -0.01), (30, 0.1, -2), (33, 1.5, -1.5), (37, 0.5, -0.5)]
    results = run(tmp_path, deck([30, 3, 8], rows))
    # The equation of three moments, for a unit load.
    M_1, M_2 = np.linalg.solve([[66, 3], [3, 22]], [-(30**3 + 27) / 4, -(27 + 8**3) / 4])
    unit = 5.5 + (M_1 - M_2) / 3 - M_2 / 8
    assert results("R_s", "MN", "reactions")[2] == approx(1.6 * (3.5 / 3 + 1.5 / 8) - 1.35 * 0.07 * unit)
    assert not results.check(UPLIFT)["ok"]


def test_what_the_abscissae_leave_out_is_open(tmp_path):
    results = run(tmp_path, deck([16, 20, 16], [(7, 1, -0.3), (16, 0.1, -1)]) + deck_section("s", 16, 0.01, 0.95))
    assert "x = 7 m" in results.point("abscisses")["reason"]
    assert "26 ; 36 ; 45,6 m" in results.point("sections-critiques")["reason"]
    assert "16 ; 36 ; 52 m" in results.point("soulevement")["reason"]
    assert results.point("tassements", "A")["status"] == "ouvert"


def test_half_of_a_symmetric_deck_stands_for_the_other(tmp_path):
    body = deck([16, 16], [(7, 1, -0.3), (16, 0, -1)], "symetrique = true")
    results = run(tmp_path, body + deck_section("s", 16, 0.01, 0.95) + deck_section("t", 7, 0.01, 0.05))
    assert not {"abscisses", "sections-critiques", "soulevement"} & results.open


def test_absent_actions_are_open(tmp_path):
    body = deck([16, 16], [(16, 0, 0)], 'gradient = "0 °C"', finishes='"0 kN/m"').replace('cables = ["c"]', "")
    assert {"trafic", "superstructures", "gradient", "hyperstatique"} <= run(tmp_path, body).open


def test_a_cable_left_out_of_the_deck_is_open(tmp_path):
    body = deck([16, 16], [(16, 0, -1)])
    other = body[body.index("[[etudes]]") : body.rindex("[[etudes]]")].replace('"c"', '"d"').replace('"C"', '"D"')
    assert "« D »" in run(tmp_path, body + other).point("hyperstatique")["reason"]


def test_a_single_span_has_neither_uplift_nor_gradient(tmp_path):
    results = run(tmp_path, deck([16], [(8, 1, 0)], 'gradient = "10 °C"'))
    assert {p["key"] for p in results.data["programme"] if p["study"] == "A"}.isdisjoint({"soulevement", "tassements"})
    assert "etudes[2].gradient" in results.remarks("unused")


@pytest.mark.parametrize(
    ("body", "message"),
    [
        (deck([16, 16], [(7, 0.3, -1), (16, 1, 0)]), "vérifiez leur signe"),
        (deck([16, 16], [(7, 1, -0.3)], 'moment_positif = "tend le haut"'), "vérifiez leur signe"),
        (deck([16, 18], [(7, 1, -0.3)], "symetrique = true"), "contredit les « travees »"),
        (deck([16, 16], [(7, 1, -0.3)], "symetrique = true", ends="origine", f=0.004), "contredit les « cables »"),
        (
            deck([16, 16], [(7, 1, -0.3)]).replace('"s"', '"t"', 1) + strips((1.4, 2, 2)).replace(".s]", ".t]"),
            "n'a pas la hauteur",
        ),
    ],
)
def test_contradictions_are_refused(tmp_path, body, message):
    with pytest.raises(NoteError, match=message):
        run(tmp_path, body)


def resistance(bars, cable_depth):
    """The resisting moment and the curvature of the rectangle, both steels on their plateau."""
    F_p, F_s = 0.004 * 1600 / 1.15, bars * F_SU
    x = (F_p + F_s) / (2 * 0.85 * 40 / 1.5)
    return F_p * (cable_depth - x / 2) + F_s * (0.95 - x / 2), min(0.0035 / (x / 0.8), 0.01 / (0.95 - x / 0.8))


def three_spans(bars, travee="m", extra=""):
    rows = [(7, 0.9, -0.3), (16, 0.1, -1), (25, 0.8, -0.2), (26, 0.85, -0.2), (36, 0.1, -1.1)]
    body = deck([16, 20, 16], rows, level=0.45) + deck_section("m", 26, bars, 0.05) + deck_section("e", 7, bars, 0.05)
    body += deck_section("p", 16, 0.004, 0.95) + deck_section("q", 36, 0.005, 0.95) + extra
    piers = '["p", "q"]' if travee == "m" else '["p"]'
    return body + study("bpel-rotules", "r", f'travee = "{travee}"\nappuis = {piers}')


def reserves(results, bars):
    """What traffic may add at each pier, at midspan and at 7 m."""
    unit = pier_moment(16, 20)
    M_h = 0.004 * results("sigma_pm", "MPa", "c/detail") * 0.05 * (16 + 20) * 3 / (2 * 16 + 3 * 20)
    piers = [-resistance(A, 0.45)[0] - 1.35 * 0.07 * unit - M_h for A in (0.004, 0.005)]
    M_R = resistance(bars, 0.55)[0]
    return *piers, M_R - 1.35 * 0.07 * (50 + unit) - M_h, M_R - 1.35 * 0.07 * (31.5 + unit * 7 / 16) - M_h * 7 / 16


def test_the_mechanism_of_an_inner_span(tmp_path):
    results = run(tmp_path, three_spans(0.002))
    left, right, middle, _ = reserves(results, 0.002)
    K, *moments = np.linalg.solve([[-1, 1, 0], [-1.1, 0, 1], [0.85, 0.5, 0.5]], [left, right, middle])
    assert [results(name) for name in ("k_a1", "k_a2", "k_t", "K")] == approx([-left, -right / 1.1, middle / 0.85, K])
    rotations = -np.array([[12, 20 / 6], [20 / 6, 12]]) @ moments / E_I
    assert results.all("Delta_Omega") == approx(rotations)
    assert results.all("Delta_Omega_t") == approx(rotations - resistance(0.002, 0.55)[1] / 3)
    assert results("Delta_alpha_lim_a1") == approx(resistance(0.004, 0.45)[1] / 3)
    assert results.check("Charge de ruine")["ratio"] == approx(1.6 / min(-left, -right / 1.1))
    text = " ".join(block.markdown for block in results.note.body.walk() if isinstance(block, Paragraphs))
    assert "mrad) la respecte ; la rotation avec les rotules en travée" in text and "mrad) la dépasse" in text
    assert "les travées 1, 3" in results.point("ruine-autres-travees")["reason"]


def test_the_mechanism_of_an_end_span_leaves_the_far_pier_continuous(tmp_path):
    results = run(tmp_path, three_spans(0.002, "e"))
    left, _, _, span = reserves(results, 0.002)
    K, moment = np.linalg.solve([[-1, 1], [0.9, 7 / 16]], [left, span])
    assert results("K") == approx(K)
    assert results("Delta_Omega") == approx(-(12 - (20 / 6) ** 2 / 12) * moment / E_I)


def test_a_weaker_section_of_the_span_is_checked(tmp_path):
    weak = deck_section("w", 25, 0.002, 0.05)
    body = three_spans(0.02, extra=weak).replace('M_max = "0.8 MN.m"', 'M_max = "2 MN.m"')
    results = run(tmp_path, body.replace('"0.004 m2"', '"0.015 m2"').replace('"0.005 m2"', '"0.015 m2"'))
    reserve = reserves(results, 0.002)[2] + 1.35 * 0.07 * 0.5
    assert results.check("Charge de ruine")["ok"]
    assert results.check("Charge de ruine : W")["ratio"] == approx(1.6 * 2 / reserve)


def net(layers):
    """Of a rectangle 1 m wide and 1.5 m deep."""
    holes = [(n * math.pi * 0.03**2, z) for n, z in layers]
    B = 1.5 - sum(A for A, _ in holes)
    z_G = (1.125 - sum(A * z for A, z in holes)) / B
    return B, z_G, 1.5**3 / 12 + 1.5 * (0.75 - z_G) ** 2 - sum(A * (z - z_G) ** 2 for A, z in holes)


def margins(layers, forces, z, g, Q):
    """By class, at the fibre z, for forces (P, level) on the net section of `layers`."""
    B, z_G, I = net(layers)

    def stress(M):
        return sum(P / B + P * (level - z_G) * (z - z_G) / I for P, level in forces) + M * (z - z_G) / I

    return {"I": stress(g + 1.2 * Q), "II": min(stress(g + 1.2 * Q) + F_T, stress(g + 0.72 * Q)), "III": stress(g)}


def counts(results):
    return [round(n) for n in results("n", within="cables-necessaires")]


def cheapest(holds):
    """The pair of numbers that neither family can lower."""
    return min((pair for pair in itertools.product(range(1, 25), repeat=2) if holds(*pair)), key=sum)


def test_two_families_with_secondary_moments(tmp_path):
    body = MATERIALS + strips((1.5, 1, 1)) + section([(6, 1.35)], 'g = "-5 MN.m", Q_r = ["-2 MN.m"]', "p")
    body += section([(4, 0.15)], 'g = "2 MN.m", Q_r = ["2 MN.m"]', "t")
    top = '{nom = "H", etude = "p", cote = "1.35 m", hyperstatique = ["-0.1 m", "-0.12 m"]}'
    bottom = '{nom = "B", etude = "t", cote = "0.15 m", hyperstatique = ["-0.05 m", "0.15 m"]}'
    results, expected = run(tmp_path, body + study("bpel-nombre-cables", "n", f"familles = [{top}, {bottom}]")), []
    for P, name in itertools.product((1.1232, 1.2), ("I", "II", "III")):

        def holds(a, b, P=P, name=name):
            pier = margins([(6, 1.35)], [(a * P, 1.35)], 1.5, -5 - P * (0.1 * (a - 6) + 0.05 * (b - 4)), -2)
            span = margins([(4, 0.15)], [(b * P, 0.15)], 0, 2 + P * (0.15 * (b - 4) - 0.12 * (a - 6)), 2)
            return pier[name] >= 0 and span[name] >= 0

        expected += cheapest(holds)
    found = counts(results)
    # A family may be spared by more cables in the other: the study keeps each at its own least.
    assert [a + b for a, b in zip(found[::2], found[1::2], strict=True)] == [
        sum(expected[k : k + 2]) for k in range(0, 12, 2)
    ]
    assert found[:2] == expected[:2]


def test_two_families_of_one_section_act_on_each_other(tmp_path):
    layers = [(2, 1.35), (4, 0.15)]
    body = MATERIALS + strips((1.5, 1, 1)) + section(layers, 'g = "1 MN.m", Q_r = ["3 MN.m", "-3 MN.m"]')
    families = 'familles = [{nom = "H", etude = "s", cote = "1.35 m"}, {nom = "B", etude = "s", cote = "0.15 m"}]'
    results = run(tmp_path, body + study("bpel-nombre-cables", "n", families))

    def holds(a, b):
        forces = [(a * 1.1232, 1.35), (b * 1.1232, 0.15)]
        return margins(layers, forces, 1.5, 1, -3)["I"] >= 0 and margins(layers, forces, 0, 1, 3)["I"] >= 0

    assert tuple(counts(results)[:2]) == cheapest(holds)
    twice = run(tmp_path, body + study("bpel-nombre-cables", "n", families.replace("1.35", "0.2")))
    assert twice.check("Domaine d'application de la méthode")["verdict"] == "hors domaine"


def test_an_unstressed_layer_is_no_cable_and_a_secondary_moment_is_asked_for(tmp_path):
    sections = section([(4, 0.15), (3, 0.3)], 'g = "2 MN.m", precontrainte = ["0.5 MN.m"]')
    body = MATERIALS + strips((1.5, 1, 1)) + sections.replace('"1200 MPa"]', '"0 MPa"]')
    results = run(
        tmp_path, body + study("bpel-nombre-cables", "n", 'familles = [{nom = "B", etude = "s", cote = "0.15 m"}]')
    )
    assert results("P_1", "MN", "n/effet") == approx(1.1232)
    assert "hyperstatique-cables" in results.open


def test_a_count_names_what_its_section_does_not_give(tmp_path):
    def open_points(level, earlier=""):
        body = MATERIALS + strips((1.5, 1, 1)) + section([(4, 0.15)], 'g = "2 MN.m"', earlier=earlier)
        family = f'familles = [{{nom = "B", etude = "s", cote = "{level} m"}}]'
        return run(tmp_path, body + study("bpel-nombre-cables", "n", family)).open & {"famille-cables", "pertes-cables"}

    assert open_points(0.15) == set()
    assert open_points(1.35) == {"famille-cables"}
    assert open_points(0.15, '{nom = "L", situation = "exploitation", tensions = ["1100 MPa"]}, ') == {"pertes-cables"}


@pytest.mark.parametrize(("x", "is_open"), [(2, True), (7, False), (25, False), (19, True)])
def test_a_span_hinge_far_from_the_peak_is_open(tmp_path, x, is_open):
    body = deck([16, 16], [(x, 1, -0.3), (16, 0, -1)]) + deck_section("t", x, 0.01, 0.05)
    body += deck_section("p", 16, 0.01, 0.95) + study("bpel-rotules", "r", 'travee = "t"\nappuis = ["p"]')
    assert ("ruine-section" in run(tmp_path, body).open) == is_open
