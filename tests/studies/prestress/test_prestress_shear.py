"""The study "bpel-tranchant", against hand formulas and a section cut into thin fibres."""

import math
import random

import numpy as np
import pytest
from pytest import approx

from notes_engine.errors import NoteError
from tests.studies.prestress.prestressed import F_SU, F_T, MATERIALS, deck, deck_section, section, strips, study
from tests.support import Results, toml_note

WORST = "Cisaillement en service au niveau le plus défavorable"
CENTROID = "Cisaillement en service au centre de gravité"
BARE = "Dalle sans armatures transversales"
LINKS = 'cadres = {aire = "10 cm2", espacement = "0.2 m"}'
RECTANGLE, SLAB = strips((1, 0.5, 0.5)), strips((0.5, 6, 6))
TEE = strips((0.2, 3, 3), (1.3, 0.3, 0.3))
P_1, P_2 = 1.02 * 1440 - 0.8 * 240, 0.98 * 1440 - 1.2 * 240
"""Tensions, in MPa."""


def shear(folder, outline, layers, keys, V=0.5, M=0.0, efforts="", **options):
    forces = f'flexion = "s"\nefforts = {{g = "{V} MN"{efforts}}}\n{keys}'
    body = MATERIALS + outline + section(layers, f'g = "{M} MN.m"', **options) + study("bpel-tranchant", "v", forces)
    return Results(toml_note(folder, body))


def fibre_ratios(rows, count, level, V, M, ducts):
    """The level of each fibre, its τ/τ_lim, and its τ."""
    h, n = sum(row[0] for row in rows), 4000
    depths = [np.linspace(0, 1, 2 * n + 1)[1::2] for _ in rows]
    tops = h - np.cumsum([0] + [row[0] for row in rows])
    z = np.concatenate([top - d * row[0] for top, d, row in zip(tops, depths, rows, strict=False)])
    b = np.concatenate([a + d * (c - a) for d, (_, a, c) in zip(depths, rows, strict=True)])
    dA = b * np.repeat([row[0] / n for row in rows], n)
    z_G, hole = dA @ z / dA.sum(), count * math.pi * 0.03**2
    S = np.cumsum(dA * (z - z_G)) - dA * (z - z_G) / 2
    tau = V * S / (dA @ (z - z_G) ** 2) / (b - ducts * 0.03)
    B_n = dA.sum() - hole
    z_n = (dA @ z - hole * level) / B_n
    I_n = dA @ (z - z_n) ** 2 - hole * (level - z_n) ** 2
    limits = []
    for P in (count * P_1 / 1000, count * P_2 / 1000):
        sigma = P / B_n + (M + P * (level - z_n)) * (z - z_n) / I_n
        limits.append(np.minimum(0.4 * F_T, 2 * F_T / 40 * (24 - sigma)) * (F_T + sigma))
    return z, tau / np.sqrt(np.min(limits, axis=0)), tau


@pytest.mark.parametrize("seed", range(12))
def test_the_search_agrees_with_every_fibre(tmp_path, seed):
    pick = random.Random(seed).uniform
    top, bottom = round(pick(0.3, 0.7), 3), round(pick(0.3, 0.5), 3)
    rows = [(0.2, 2, 2), (0.6, top, 0.35), (0.5, 0.35, bottom), (0.2, 1.6, 1.6)]
    rows = [rows, rows[:3], [(1.4, top + 0.3, bottom)]][seed % 3]
    level, M = round(pick(0.45, 0.9), 3), round(pick(-0.15, 0.45), 3)
    results = shear(tmp_path, strips(*rows), [(4, level)], f"ames = 1\ngaines = 1\n{LINKS}", M=M + 4.5 * (0.8 - level))
    _, ratios, _ = fibre_ratios(rows, 4, level, 0.5, M + 4.5 * (0.8 - level), 1)
    assert results.check(WORST)["ratio"] == approx(ratios.max(), rel=1e-3)


def test_a_root_fails_where_the_centroid_passes(tmp_path):
    rows = [(0.2, 2, 2), (1.1, 0.3, 0.3), (0.2, 2, 2)]
    results = shear(tmp_path, strips(*rows), [(4, 0.75)], f"ames = 1\ngaines = 1\n{LINKS}", V=0.85, M=2.4)
    _, ratios, _ = fibre_ratios(rows, 4, 0.75, 0.85, 2.4, 1)
    assert results.check(CENTROID)["ok"] and ratios.max() > 1
    assert results.check(WORST)["ratio"] == approx(ratios.max(), rel=1e-3)
    assert results("z_E", "m") == approx(0.2)


def test_a_tapered_rib_takes_its_width_at_each_level(tmp_path):
    rows = [(1.2, 1.2, 0.4)]
    results = shear(tmp_path, strips(*rows), [(4, 0.7)], f"ames = 1\ngaines = 1\n{LINKS}")
    z, _, tau = fibre_ratios(rows, 4, 0.7, 0.5, 0, 1)
    assert results("b_0", "m", "donnees") == approx(0.4 + 0.8 * 0.7 / 1.2)
    assert results("z_E", "m", "elu") == approx(z[tau.argmax()], abs=1e-3)
    flows = tau * (0.4 + 0.8 * z / 1.2 - 0.03)
    assert results("tau_u", "MPa") == approx(1.35 * tau.max() * flows.max() / flows[tau.argmax()], rel=1e-3)
    assert results("b_0_min", "m") == approx(0.4 + 0.8 * 0.2)


def test_a_pointed_rib_has_no_duct_in_its_tip(tmp_path):
    results = shear(tmp_path, strips((1.5, 1.5, 0)), [(2, 1.0)], f"ames = 1\ngaines = 2\n{LINKS}", V=0.3)
    z, ratios, _ = fibre_ratios([(1.5, 1.5, 0)], 2, 1.0, 0.3, 0, 2)
    assert results.check(WORST)["ratio"] == approx(ratios[z > 0.15].max(), rel=1e-3)


def box(lean=0.0, left=0.3):
    """Two webs, 0.3 m wide across, between slabs 0.2 m thick."""
    outer = [[-2 + lean, 0], [2 - lean, 0], [2, 2], [-2, 2]]
    low, high = 2 - 0.9 * lean, 2 - 0.1 * lean
    void = [[left - low, 0.2], [low - 0.3, 0.2], [high - 0.3, 1.8], [left - high, 1.8]]
    return f'[sections.s]\ntype = "contour"\nunite = "m"\npoints = {outer}\nvides = [{void}]\n'


def test_inclined_webs_take_their_true_thickness(tmp_path):
    results = shear(tmp_path, box(lean=1), [(2, 1.1)], LINKS)
    assert results("b_0", "m", "donnees") == approx(0.6 * 2 / math.sqrt(5))
    assert (results("n_a"), results("n_g")) == (2, 2)
    assert {"etudes[2].ames", "etudes[2].gaines"} <= results.remarks("assumed").keys()


def test_the_thinner_web_sets_the_spacing(tmp_path):
    assert shear(tmp_path, box(left=0.2), [(2, 1)], LINKS)("s_t_max", "m") == approx(0.6)


@pytest.mark.parametrize(
    ("outline", "layers", "keys", "message"),
    [
        (RECTANGLE, [(2, 0.5)], 'ames = 1\nbras_de_levier = "0.8 m"', "0,6667 m"),
        (RECTANGLE, [(2, 0.5)], "gaines = 2", "« ames » manque"),
        (RECTANGLE, [(2, 0.5)], "ames = 1\ngaines = 0", "au moins 1 conduit"),
        (RECTANGLE, [(2, 0.5)], 'ames = 1\ngaine = "40 mm"', "inférieure aux 60 mm"),
        (RECTANGLE, [(2, 0.5)], 'element = "dalle"', "demande une section pleine"),
        (RECTANGLE, [(2, 0.5)], 'ames = 1\nN = ["2.6 MN", "2.4 MN", "2.2 MN"]', "la plus forte"),
        (
            RECTANGLE,
            [(2, 0.5)],
            'ames = 1\netriers_actifs = {aire = "1 cm2", espacement = "1 m", force = "0.3 MN"}',
            "cours entier",
        ),
        (
            TEE,
            [(2, 0.9)],
            'ames = 1\njonctions = [{nom = "J", aire = "0.2 m2", cote = "1.4 m", epaisseur = "2 m", armatures = "9 cm2/m"}]',
            "excède",
        ),
        (SLAB, [(20, 0.25)], "ames = 1\ngaines = 1", "au moins 3 conduit"),
        (box(), [(4, 1)], "ames = 1", "en montre 2"),
        (box(), [(4, 1)], "ames = 3", "en montre 2"),
        (box(), [(4, 1)], "gaines = 1", "au moins 2 conduit"),
    ],
)
def test_contradictions_are_refused(tmp_path, outline, layers, keys, message):
    with pytest.raises(NoteError, match=message):
        shear(tmp_path, outline, layers, keys)


@pytest.mark.parametrize(("typed", "used"), [(0.6, 0.6), (0.668, 0.668), (0.68, 2 / 3)])
def test_a_lever_arm_above_the_outlines_is_only_a_rounding(tmp_path, typed, used):
    results = shear(tmp_path, RECTANGLE, [(2, 0.5)], f'ames = 1\nbras_de_levier = "{typed} m"\n{LINKS}')
    assert results("tau_u", "MPa") == approx(0.675 / used / 0.44)
    assert ("etudes[2].bras_de_levier" in results.remarks("unused")) == (typed != used)


def test_ducts_near_a_face_are_deducted_at_their_level(tmp_path):
    results = shear(tmp_path, strips((1, 0.2, 0.2)), [(1, 0.19)], f"ames = 1\ngaines = 0\n{LINKS}", V=0.1, M=0.58)
    z, ratios, _ = fibre_ratios([(1, 0.2, 0.2)], 1, 0.19, 0.1, 0.58, 1)
    assert results.check(WORST)["ratio"] == approx(ratios[abs(z - 0.19) < 0.03].max(), rel=1e-3)


@pytest.mark.parametrize(("V", "is_open"), [(0.8, False), (1.1, True)])
def test_stacked_ducts_are_an_open_point_if_the_verdict_needs_them(tmp_path, V, is_open):
    results = shear(tmp_path, RECTANGLE, [(4, 0.5)], f"ames = 1\ngaines = 1\n{LINKS}", V=V)
    assert results.check(WORST)["ok"] and ("conduits" in results.open) == is_open
    assert "plusieurs niveaux" in results.remarks("assumed")["etudes[2].gaines"]


def test_a_cracked_web_is_out_of_scope_unless_bpel_91_is_asked_for(tmp_path):
    keys = f'ames = 1\ngaines = 2\n{LINKS}\nenracinements = [{{nom = "Bas", cote = "0.05 m"}}]'
    results = shear(tmp_path, RECTANGLE, [(2, 0.5)], keys, M=0.9)
    for title in (WORST, "Cisaillement en service (Bas)"):
        assert results.check(title)["verdict"] == "hors domaine" and "fissure" in results.check(title)["reason"]
    relaxed = shear(tmp_path, RECTANGLE, [(2, 0.5)], f"{keys}\ntraction_bpel91 = true", M=0.9)
    B = 0.5 - 2 * math.pi * 0.03**2
    to_zero = 2 * P_2 / 1000 / B / (0.9 * 24)  # From the centroid to the neutral axis.
    tau = 1.5 * 0.5 / 0.44 * (1 - 4 * to_zero**2)
    assert relaxed.check(WORST)["ratio"] == approx(tau / math.sqrt(0.4 * F_T**2), rel=1e-4)
    assert relaxed("tau_lim", "MPa", "bas") == approx(math.sqrt(0.4 * F_T**2))


def test_crushed_concrete_admits_no_shear(tmp_path):
    check = shear(tmp_path, RECTANGLE, [(10, 0.5)], f"ames = 1\ngaines = 2\n{LINKS}").check(CENTROID)
    assert check["verdict"] == "non vérifié" and check["ratio"] is None


def test_a_smaller_normal_force_counts_at_every_level(tmp_path):
    results = shear(tmp_path, RECTANGLE, [(2, 0.5)], f'ames = 1\n{LINKS}\nN = ["1.1 MN", "1.2 MN", "1 MN"]')
    limit = math.sqrt(1.2 * (3 + 1 / (0.5 - 2 * math.pi * 0.03**2)))
    assert results.check(WORST)["ratio"] == approx(0.75 / 0.44 / limit)


def test_a_web_without_stirrups_fails(tmp_path):
    results = shear(tmp_path, RECTANGLE, [(2, 0.5)], "ames = 1", V=0.05)
    assert not results.check("Armatures d'âme minimales")["ok"] and "Armatures d'âme" not in results.titles


@pytest.mark.parametrize("V", [1, 4])
def test_a_slab_needs_no_stirrups_under_its_limit(tmp_path, V):
    results = shear(tmp_path, SLAB, [(10, 0.25)], "ames = 1", V=V)
    assert results.check(BARE)["ratio"] == approx(1.5 * 1.35 * V / (0.5 * 5.7) / 2.4)
    assert "poinconnement" in results.open and "etudes[2].element" in results.remarks("assumed")


def test_a_slab_beyond_its_limit_has_the_slab_truss(tmp_path):
    results, tau_u = shear(tmp_path, SLAB, [(10, 0.25)], f"ames = 1\n{LINKS}", V=4), 1.5 * 5.4 / (0.5 * 5.7)
    beta = max(math.atan(2 * tau_u / (12 / (3 - 10 * math.pi * 0.03**2))) / 2, math.pi / 6)
    assert results("a_t", "m") == approx(5.7 * (tau_u - 1.5) * math.tan(beta) / F_SU)
    assert results("a_t_min", "m") == approx(0.57 / F_SU)


def test_what_is_not_a_monolithic_slab_needs_stirrups(tmp_path):
    for keys, least in (
        ('ames = 1\nreprise = "soignee"', 0.1),
        ('ames = 1\nelement = "poutre"', 0.6),
        ("ames = 4", 0.6),
    ):
        results = shear(tmp_path, SLAB, [(10, 0.25)], keys)
        assert results("a_t_min", "m") == approx(5.7 * least / F_SU)
        assert not results.check("Armatures d'âme minimales")["ok"]


def test_a_strip_of_slab_is_declared(tmp_path):
    results = shear(tmp_path, strips((0.5, 1, 1)), [(2, 0.25)], f'element = "dalle"\n{LINKS}', V=0.2)
    assert results.check(BARE)["ok"] and "etudes[2].cadres" in results.remarks("unused")


def test_active_stirrups_have_their_own_steel(tmp_path):
    bars = 'etriers_actifs = {aire = "3 cm2", espacement = "0.5 m", force = "0.2 MN", f_peg = "835 MPa"}'
    assert shear(tmp_path, RECTANGLE, [(2, 0.5)], f"ames = 1\n{LINKS}\n{bars}")("n_p", "MN/m") == approx(0.501 / 1.3)


def test_flanges_without_a_junction_are_open(tmp_path):
    junction = 'jonctions = [{nom = "J", aire = "0.27 m2", cote = "1.4 m", epaisseur = "0.2 m", armatures = "9 cm2/m"}]'
    girder = strips((0.2, 3, 3), (1.1, 0.3, 0.3), (0.2, 2, 2))
    for outline, keys, is_open in (
        (RECTANGLE, "", False),
        (TEE, "", True),
        (TEE, junction, False),
        (girder, junction, True),
    ):
        assert ("jonctions" in shear(tmp_path, outline, [(2, 0.8)], f"ames = 1\n{keys}").open) == is_open


@pytest.mark.parametrize(
    ("efforts", "expected"),
    [
        ("", {"trafic", "superstructures", "tranchant-precontrainte"}),
        (', Q_r = ["-0.1 MN"], superstructures = ["0 MN"], precontrainte = ["0 MN"]', {"trafic"}),
        (', Q_r = ["0.1 MN"], superstructures = ["0 MN"], precontrainte = ["0 MN"]', set()),
    ],
)
def test_absent_actions_are_open(tmp_path, efforts, expected):
    results = shear(tmp_path, RECTANGLE, [(2, 0.5)], "ames = 1", efforts=efforts)
    own = {p["key"] for p in results.data["programme"] if p["study"] == "V" and p["status"] == "ouvert"}
    assert own - {"torsion", "flexion-transversale", "effet-resal"} == expected


def test_actions_and_phases_of_the_section_must_be_met_in_shear(tmp_path):
    early = '{nom = "Pose", situation = "execution", tensions = ["1300 MPa"], moments = {g = "0 MN.m"}}, '
    body = MATERIALS + RECTANGLE + section([(2, 0.5)], 'g = "0 MN.m", Q_rp = ["0.1 MN.m"]', earlier=early)
    keys = 'flexion = "s"\names = 1\nefforts = {g = "0.2 MN"}'
    one = Results(toml_note(tmp_path, body := body + study("bpel-tranchant", "v", keys)))
    assert (
        "« Pose »" in one.point("phases-tranchant")["reason"] and "« Q_rp »" in one.point("actions-tranchant")["reason"]
    )
    both = Results(toml_note(tmp_path, body + study("bpel-tranchant", "w", f'{keys}\nphase = "Pose"')))
    assert "phases-tranchant" not in both.open
    assert both("b_n", "m", "w/donnees") == approx(0.5 - 2 * 0.06)


@pytest.mark.parametrize(("g", "is_open"), [(0.3, True), (0.45, False)])
def test_a_self_weight_shear_below_the_beams_is_open(tmp_path, g, is_open):
    # One depth from the pier of two spans of 16 m: 0.05 × (5/8 × 16 − 1) = 0.45 MN.
    body = deck([16, 16], [(16, 0, -1)]) + deck_section("s", 16, 0.01, 0.95)
    body += study("bpel-tranchant", "v", f'flexion = "s"\names = 1\nefforts = {{g = "-{g} MN"}}')
    assert ("poids-propre" in Results(toml_note(tmp_path, body)).open) == is_open


@pytest.mark.parametrize(("M", "is_used"), [(0.1, False), (0.45, True)])
def test_the_rule_for_tension_is_used_even_if_another_level_governs(tmp_path, M, is_used):
    results = shear(tmp_path, RECTANGLE, [(2, 0.5)], "ames = 1\ntraction_bpel91 = true", M=M)
    assert results("sigma_x", "MPa", "niveau") > 0
    assert ("etudes[2].traction_bpel91" not in results.remarks("unused")) == is_used


def test_a_slab_cast_on_the_beam_takes_the_worse_of_both_sections(tmp_path):
    early = '{nom = "Pose", situation = "execution", avant_hourdis = true, tensions = ["1200 MPa"], moments = {g = "0 MN.m"}}, '
    slab = 'hourdis = {largeur = "2 m", epaisseur = "0.25 m", pose = "sur les poutres"}'
    results = shear(tmp_path, RECTANGLE, [(2, 0.5)], f"ames = 1\n{LINKS}", earlier=early, extra=slab)
    # The beam's own I/S at its centroid is 2/3 m, and nothing bends the section.
    limit = math.sqrt(1.2 * (3 + 2 * P_2 / 1000 / (0.5 - 2 * math.pi * 0.03**2)))
    assert results.check(WORST)["ratio"] == approx(0.75 / 0.44 / limit)
    assert {"reprise-hourdis", "jonctions"} <= results.open


def test_the_web_below_a_neck_is_still_a_web(tmp_path):
    results = shear(tmp_path, strips((0.2, 3, 3), (0.08, 0.25, 0.25), (1.22, 0.7, 0.7)), [(2, 0.9)], "ames = 1", M=2)
    assert results("b_0", "m", "donnees") == approx(0.7)
    assert results.check(WORST)["verdict"] == "hors domaine"


def test_it_closes_the_shear_of_its_own_section_and_names_its_assumed_phases(tmp_path):
    body = (
        deck([16, 16], [(7, 1, -0.3), (16, 0, -1)])
        + deck_section("s", 16, 0.01, 0.95)
        + deck_section("t", 7, 0.01, 0.05)
    )
    results = Results(
        toml_note(tmp_path, body + study("bpel-tranchant", "v", 'flexion = "s"\names = 1\nefforts = {g = "0.5 MN"}'))
    )
    assert [results.point("effort-tranchant", name)["status"] for name in "ST"] == ["justifié ailleurs", "ouvert"]
    assert "Mise en tension présumée" in results.point("phases-tranchant")["reason"]


def test_a_slab_is_searched_over_its_depth(tmp_path):
    rows = [(0.5, 6, 6)]
    results = shear(tmp_path, SLAB, [(20, 0.25)], f"ames = 1\n{LINKS}", V=6.3, M=1.7)
    _, ratios, _ = fibre_ratios(rows, 20, 0.25, 6.3, 1.7, 20)
    assert results.check(CENTROID)["ok"] and ratios.max() > 1
    assert results.check(WORST)["ratio"] == approx(ratios.max(), rel=1e-3)


def test_a_cracked_slab_takes_the_rule_for_tension(tmp_path):
    results = shear(tmp_path, SLAB, [(10, 0.25)], "ames = 1\ntraction_bpel91 = true", V=2, M=2.5)
    to_zero = 10 * P_2 / 1000 / (3 - 10 * math.pi * 0.03**2) / (2.5 * 16)
    tau = 1.5 * 2 / (0.5 * 5.7) * (1 - 16 * to_zero**2)
    assert results.check(WORST)["ratio"] == approx(tau / math.sqrt(0.4 * F_T**2), rel=1e-4)
    assert "etudes[2].traction_bpel91" in results.remarks("unused")


def cut(area=0.27, level=1.4, thickness=0.2):
    sizes = f'aire = "{area} m2", cote = "{level} m", epaisseur = "{thickness} m"'
    return f'ames = 1\njonctions = [{{nom = "J", {sizes}, armatures = "9 cm2/m"}}]'


@pytest.mark.parametrize("keys", [cut(area=0.027), cut(thickness=0.9), cut(level=1.15)])
def test_a_cut_that_is_not_the_flanges_leaves_it_open(tmp_path, keys):
    assert "jonctions" in shear(tmp_path, TEE, [(2, 0.8)], keys).open


def test_a_smaller_normal_force_counts_at_a_junction(tmp_path):
    results = shear(tmp_path, TEE, [(2, 0.8)], f'{cut()}\nN = ["1.1 MN", "1.2 MN", "1 MN"]', M=0.7)
    own, shifted = results.all("sigma_x", "MPa", "els/j")
    assert own - shifted == approx((2 * P_2 / 1000 - 1) / (0.99 - 2 * math.pi * 0.03**2))
    ratios = [
        results.check(f"Cisaillement en service (J){end}")["ratio"] for end in ("", ", sous l'effort normal donné")
    ]
    assert ratios[1] / ratios[0] == approx(math.sqrt((F_T + own) / (F_T + shifted)))


@pytest.mark.parametrize(("N", "is_open"), [(2.45, False), (5, True)])
def test_a_normal_force_above_that_of_the_cables_is_open(tmp_path, N, is_open):
    results = shear(tmp_path, RECTANGLE, [(2, 0.5)], f'ames = 1\nN = ["{N} MN", "{N} MN", "{N} MN"]')
    assert ("effort-normal" in results.open) == is_open


def test_an_ultimate_traffic_far_below_that_in_service_is_open(tmp_path):
    results = shear(
        tmp_path, RECTANGLE, [(2, 0.5)], "ames = 1", efforts=', trafic_els = ["0.3 MN"], trafic_elu = ["0.03 MN"]'
    )
    assert "0,89" in results.point("trafic", "V")["reason"]


def test_ducts_that_contradict_nothing_take_the_safe_value(tmp_path):
    mean = shear(tmp_path, TEE, [(6, 0.8)], "ames = 1\ngaines = 0")
    assert mean("b_n", "m", "donnees") == approx(0.27) and "etudes[2].gaines" in mean.remarks("unused")
    in_flange = shear(tmp_path, TEE, [(2, 1.4)], 'ames = 1\ngaines = 1\ngaine = "40 mm"')
    assert in_flange("b_n", "m", "donnees") == approx(0.27) and "etudes[2].gaine" in in_flange.remarks("unused")


def test_the_stress_at_a_level_is_derived_from_the_fibres_of_the_bending_study(tmp_path):
    results = shear(tmp_path, RECTANGLE, [(2, 0.5)], f"ames = 1\ngaines = 1\n{LINKS}", M=0.2)
    mean, bending = 2 * P_2 / 1000 / (0.5 - 2 * math.pi * 0.03**2), 0.2 * 0.5 / (0.5 / 12)
    fibres = [results(name, "MPa", "niveau") for name in ("sigma_inf", "sigma_sup")]
    assert fibres == approx([mean - bending, mean + bending])
    assert results("sigma_x", "MPa", "niveau") == approx(mean + bending * (2 * results("z_E", "m", "niveau") - 1))


@pytest.mark.parametrize(("M", "face"), [(3.5, 1), (-1.5, 0)])
def test_a_free_face_has_no_shear_and_no_lever_arm(tmp_path, M, face):
    """The moment compresses that face beyond 0.6 f_c28, so that it fails with no shear at all."""
    results = shear(tmp_path, RECTANGLE, [(4, 0.3)], f"ames = 1\ngaines = 1\n{LINKS}", M=M)
    assert results.all("z_E", "m")[0] == approx(face, abs=1e-6) and results.all("tau", "MPa")[0] == 0
    assert results.all("z", "m", "v/") == approx([2 / 3]) and not results.check(WORST)["ok"]
