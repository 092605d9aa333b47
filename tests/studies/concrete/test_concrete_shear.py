"""Against structuralcodes with the recommended parameters, and by hand for the rest. N, mm and MPa."""

import math
import random
import warnings

import pytest
from pytest import approx

from notes_engine import NoteError
from tests.support import Results, toml_note

with warnings.catch_warnings(action="ignore"):
    from structuralcodes.codes import ec2_2004

LINKS = 'cadres = {aire = "200 mm2", espacement = "200 mm"}'
F_YD = 500 / 1.15


def study(folder, point, keys=LINKS, jeu="recommande", f_ck=30, b=400, d=900, A_sl=3000, family="elu"):
    body = f"""
[sections.s]
type = "contour"
bandes = [{{hauteur = "{d + 100} mm", largeur = "{b} mm"}}]
[materiaux.b]
type = "beton"
f_ck = "{f_ck} MPa"
[[etudes]]
type = "effort-tranchant"
titre = "S"
beton = "b"
armatures = "B500B"
section = "s"
b_w = "{b} mm"
d = "{d} mm"
A_sl = "{A_sl} mm2"
N_positif = "compression"
{family} = [{{nom = "C", {point}}}]
{keys}
"""
    return Results(toml_note(folder, body, jeu))


@pytest.mark.parametrize("seed", range(25))
def test_against_structuralcodes(tmp_path, seed):
    rng = random.Random(seed)
    f_ck, b, d, angle = (
        rng.choice([20, 30, 45, 60]),
        rng.randint(200, 900),
        rng.randint(150, 1500),
        rng.choice([45, 70, 90]),
    )
    A_sl, area, f_cd, cot = (
        round(rng.uniform(0, 0.025) * b * d),
        b * (d + 100),
        f_ck / 1.5,
        round(rng.uniform(1, 2.49), 2),
    )
    N, theta = round(rng.choice([0, rng.uniform(0, 0.9)]) * f_cd * area), math.degrees(math.atan(1 / cot))
    keys = f'cadres = {{aire = "200 mm2", espacement = "200 mm", angle = "{angle}°"}}\ncot_theta = {cot}\nz = "{0.9 * d} mm"'
    results = study(tmp_path, f'V = "9 MN", P = "{N} N", alpha_P = "0°"', keys, f_ck=f_ck, b=b, d=d, A_sl=A_sl)
    assert results("V_Rd_c", "N") == approx(ec2_2004.VRdc(f_ck, d, A_sl, b, N, area, f_cd))
    assert results("V_Rd_s", "N") == approx(ec2_2004.VRds(200, 200, 0.9 * d, theta, 500, angle))
    assert results("V_Rd_max", "N") == approx(ec2_2004.VRdmax(b, 0.9 * d, f_ck, theta, N, area, f_cd, angle))
    assert results("a_sw_req", "mm") == approx(ec2_2004.Asw_s_required(9e6, 0.9 * d, theta, F_YD, angle))


def test_uncracked_resistance_only_while_uncracked(tmp_path):
    def V_Rd_c(M):
        return study(tmp_path, f'V = "0,1 MN", M = "{M} kN.m", P = "2 MN", alpha_P = "0°"', "alpha_l = 1")(
            "V_Rd_c", "N"
        )

    f_ctd = 0.7 * 0.3 * 30 ** (2 / 3) / 1.5
    assert V_Rd_c(0) == approx(400 * 2000 / 3 * math.sqrt(f_ctd**2 + 5 * f_ctd))
    # At a share y of the half depth, S falls as 1 − y² and the stress is 5 + 6 y.
    shares = [k / 10_000 for k in range(-9999, 1)]
    least = min(math.sqrt(f_ctd**2 + (5 + 6 * y) * f_ctd) / (1 - y**2) for y in shares)
    assert V_Rd_c(400) == approx(400 * 2000 / 3 * least)
    assert V_Rd_c(450) == approx(ec2_2004.VRdc(30, 900, 3000, 400, 2e6, 4e5, 20))


@pytest.mark.parametrize(
    ("element", "v_min"),
    [("poutre", 0.053 * 2**1.5), ("dalle", 0.053 * 2**1.5), ("dalle-redistribution", 0.34), ("voile", 0.35)],
)
def test_the_french_minimum(tmp_path, element, v_min):
    results = study(tmp_path, 'V = "10 kN"', f'element = "{element}"', "france-batiment", d=150, A_sl=0)
    assert results("V_Rd_c", "N") == approx(v_min / 1.5 * math.sqrt(30) * 400 * 150)
    assert results.note.ok == (element != "poutre")  # A beam needs its minimum links.


@pytest.mark.parametrize(
    ("kind", "diameter", "width"),
    [
        ("non-injectee", 100, 280),
        ("plastique-injectee", 40, 352),
        ("metal-injectee", 100, 350),
        ("metal-injectee", 50, 400),
    ],
)
def test_ducts(tmp_path, kind, diameter, width):
    # The course swaps the two factors.
    results = study(
        tmp_path, 'V = "1 MN"', f'{LINKS}\ngaines = {{nature = "{kind}", diametre = "{diameter} mm", nombre = 1}}'
    )
    assert results("b_w_nom", "mm") == approx(width)


def test_tendons_and_resal_relieve_a_haunched_web_near_its_pier(tmp_path):
    point = 'V_G = "-2 MN", V_Q = "-1 MN", P = "3 MN", alpha_P = "-10°", N_s = "1 MN", alpha_s = "2°", N_i = "4 MN", alpha_i = "5°"'
    results, sine = study(tmp_path, point, jeu="france-ponts"), lambda degrees: math.sin(math.radians(degrees))
    assert results("V_Ed", "MN") == approx(-4.05 + 3 * sine(10) - sine(2) + 4 * sine(5))
    assert results("N_Ed", "MN") == approx(3 * sine(80))


@pytest.mark.parametrize(
    ("area", "expected"), [(100, 2.5), (500, math.sqrt(0.528 * 20 * 400 / (2.5 * F_YD) - 1)), (2000, 1)]
)
def test_the_best_strut_angle(tmp_path, area, expected):
    results = study(tmp_path, 'V = "1 MN"', LINKS.replace("200 mm2", f"{area} mm2"))
    assert (results("cot_theta"), results("a_l", "mm"), results("Delta_F_td", "MN")) == approx(
        (expected, 405 * expected, expected / 2)
    )


def test_links_are_sized_when_none_are_given(tmp_path):
    results = study(tmp_path, 'V = "1,5 MN"', "")
    cot = results("cot_theta")
    assert 0.528 * 20 * 400 * 810 * cot / (1 + cot**2) == approx(1.5e6)
    assert (results("a_sw_req", "mm"), results.check("Effort tranchant")["ok"]) == (
        approx(1.5e6 / (810 * F_YD * cot)),
        False,
    )


def test_axial_tension_in_france(tmp_path):
    results, factor = study(tmp_path, 'V = "0,5 MN", N = "-400 kN"', jeu="france-ponts"), 1 - 1 / (0.3 * 30 ** (2 / 3))
    assert (results("alpha_cw"), results("cot_theta")) == approx((factor, 2.5 * math.sqrt(factor)))


@pytest.mark.parametrize(
    ("point", "keys", "reason"),
    [
        ('N = "8 MN"', "", "trop petite"),
        ('N = "-1,2 MN"', LINKS, "pas couvert"),
        ('N = "0 MN"', f"{LINKS}\ncot_theta = 3", "entre 1 et 2,5"),
    ],
)
def test_out_of_scope(tmp_path, point, keys, reason):
    check = study(tmp_path, f'V = "1 kN", {point}', keys, "france-ponts").check("Effort tranchant")
    assert (check["verdict"], reason in check["reason"]) == ("hors domaine", True)


def test_detailing_and_the_junction(tmp_path):
    links = 'cadres = {aire = "200 mm2", espacement = "700 mm", espacement_transversal = "300 mm"}'
    junction = 'jonctions = [{nom = "J", epaisseur = "100 mm", moment_statique = "0,02 m3", tendue = true, couture = "5 cm2/m"}]'
    results, v = study(tmp_path, 'V = "0,5 MN"', f"{links}\n{junction}"), 0.5 * 0.02 / (0.1 * 0.4 / 12)
    expected = {
        "Pourcentage minimal de cadres": 0.08 * math.sqrt(30) / 500 / (200 / 700 / 400),
        "Espacement des cadres": 700 / 675,
        "Espacement des brins": 0.5,
        "Bielles de la jonction « J »": v / (0.528 * 20 * 1.25 / 2.5625),
        "Coutures de la jonction « J »": v * 100 / (F_YD * 1.25) / 0.5,
    }
    assert {title: results.check(title)["ratio"] for title in expected} == approx(expected)


def test_web_cracking_in_service(tmp_path):
    results = study(tmp_path, 'V = "0,8 MN", M = "0 kN.m", N = "3,2 MN"', family="els")
    assert results.check("Fissuration de l'âme au niveau du centre de gravité")["ratio"] == approx(
        1 / (0.76 * 0.21 * 30 ** (2 / 3))
    )


def test_incomplete_forces_are_refused(tmp_path):
    with pytest.raises(NoteError, match="P, alpha_P vont ensemble"):
        study(tmp_path, 'V = "1 MN", P = "1 MN"')
