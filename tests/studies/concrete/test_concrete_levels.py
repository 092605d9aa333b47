"""(6.4) and annex QQ over the depth of a web, by hand and against thin slices. m, MN and MPa."""

import math
import random

import numpy as np
import pytest
from pytest import approx

from tests.studies.concrete.notes import F_CTK, LINKS, TENDON, strips, web

WORST, F_CTD = "Fissuration de l'âme au niveau le plus défavorable", F_CTK / 1.5


def sliced(sizes, N, M, count=20_000):
    """The width, normal stress and S / I at the edges of thin slices of the second strip, which is the web."""
    tops = sum(s[0] for s in sizes) - np.cumsum([0] + [s[0] for s in sizes[:-1]])
    middle = (np.arange(count) + 0.5) / count
    z = np.concatenate([top - s[0] * middle for top, s in zip(tops, sizes, strict=True)])
    areas = np.concatenate([(s[1] + (s[-1] - s[1]) * middle) * s[0] / count for s in sizes])
    z_G = areas @ z / areas.sum()
    inertia, edges = areas @ (z - z_G) ** 2, np.linspace(0, 1, count + 1)
    S = np.cumsum(areas * (z - z_G))[count - 1 : 2 * count]
    stress = N / areas.sum() + M * (tops[1] - sizes[1][0] * edges - z_G) / inertia
    return sizes[1][1] + (sizes[1][-1] - sizes[1][1]) * edges, stress, S / inertia


def criterion(sigma, tau):
    radius = np.hypot(sigma / 2, tau)
    return (radius - sigma / 2) / ((1 - 0.8 * (sigma / 2 + radius) / 30) * F_CTK)


def girder(rng):
    widths = round(rng.uniform(0.25, 0.4), 3), round(rng.uniform(0.25, 0.4), 3)
    return [(0.2, round(rng.uniform(1.2, 3), 2)), (round(rng.uniform(0.8, 2), 2), *widths), (0.25, 1.0)]


@pytest.mark.parametrize("seed", range(12))
def test_annex_qq_against_brute_force(tmp_path, seed):
    rng = random.Random(seed)
    sizes, V, M, P = girder(rng), rng.uniform(0.3, 1.5), rng.uniform(-1.5, 1.5), rng.uniform(1, 5)
    ducts = 'gaines = {nature = "non-injectee", diametre = "50 mm", nombre = 1}'
    row = f'V = "{V} MN", M = "{M} MN.m", P = "{P} MN", alpha_P = "0°"'
    results = web(tmp_path, ducts, strips(*sizes), b=min(sizes[1][1:]), els=row)
    width, sigma, flow = sliced(sizes, P, M)
    # Each level loses to the duct, and to b_w, what the thinnest level between 0.1 h and 0.9 h does.
    loss = results("t_min", "m") - min(sizes[1][1:]) + 0.06
    assert 0.06 - 1e-9 <= loss < 0.065
    kept = np.maximum(width - loss, width * (1 - loss / results("t_min", "m")))
    assert results.check(WORST)["ratio"] == approx(criterion(sigma, V * flow / kept).max(), rel=1e-5)


@pytest.mark.parametrize("seed", range(12))
def test_the_uncracked_resistance_against_brute_force(tmp_path, seed):
    rng = random.Random(seed)
    sizes, M = girder(rng), rng.uniform(-0.8, 0.8)
    sizes[1] = sizes[1][:2]
    row = f'V = "0.3 MN", M = "{M} MN.m", P = "5 MN", alpha_P = "0°"'
    results = web(tmp_path, "alpha_l = 1", strips(*sizes), b=sizes[1][1], elu=row)
    width, sigma, flow = sliced(sizes, 5, M)
    assert results("V_Rd_c", "MN") == approx((width / flow * np.sqrt(F_CTD**2 + sigma * F_CTD)).min(), rel=1e-5)


def test_a_flared_web_keeps_its_check_at_the_top(tmp_path):
    sizes = [(0.2, 3), (1.6, 0.42, 0.4), (0.3, 2.5)]
    results = web(tmp_path, "", strips(*sizes), els='V = "1.9 MN", M = "-5.5 MN.m", P = "8 MN", alpha_P = "0°"')
    width, sigma, flow = sliced(sizes, 8, -5.5)
    assert results("z_d", "m") == approx(1.9)
    assert results.check(WORST)["ratio"] == approx(criterion(sigma[0], 1.9 * flow[0] / width[0]), rel=1e-5)
    assert len(results.titles) == 3
    assert [check["title"] for check in results.data["checks"] if not check["ok"]] == [WORST]


def test_a_rectangle_is_searched_to_its_faces(tmp_path):
    check = web(tmp_path, "", els='V = "10 kN", M = "0.2 MN.m"').check(WORST)
    assert check["ratio"] == approx(0.2 * 6 / 0.4 / F_CTK)


def test_a_crushed_level_is_out_of_scope(tmp_path):
    results = web(tmp_path, "", els='V = "10 kN", M = "0.6 MN.m", N = "4 MN"')  # 10 + 9 MPa > 0.6 f_ck.
    assert results.check(WORST)["verdict"] == "hors domaine"


def test_leaning_webs_count_by_their_thickness(tmp_path):
    # Two webs of horizontal width 0.3 that lean by 3 in 4, so that each is 0.24 thick.
    outline = """unite = "m"
points = [[-2.5, 2], [-1, 0], [1, 0], [2.5, 2]]
vides = [[[-2.05, 1.8], [-0.85, 0.2], [0.85, 0.2], [2.05, 1.8]]]"""
    rows = {"elu": 'V = "1 MN"', "els": 'V = "1 MN", M = "0 MN.m"'}
    results = web(tmp_path, f"{LINKS}\ncot_theta = 1", outline, b=0.6, d=1.8, **rows)
    assert results("V_Rd_max", "MN") == approx(0.528 * 20 * 0.48 * 1.62 / 2)
    assert results("tau_d", "MPa") == approx(results("S_G", "m**3") / (0.48 * results("I", "m**4")))


def test_a_prestress_not_yet_transmitted_does_not_lessen_the_tension_of_the_moment(tmp_path):
    def resistances(M):
        return web(tmp_path, "alpha_l = 0.5", elu=f'V = "0.1 MN", M = "{M} MN.m", {TENDON}')

    # At the soffit, 0.5 × 5 − 15 M against −1.35 MPa.
    assert resistances(0.25)("sigma_l_inf", "MPa") == approx(2.5 - 3.75)
    assert resistances(0.25)("V_Rd_c_G", "MN") == approx(0.4 * 2 / 3 * math.sqrt(F_CTD**2 + 2.5 * F_CTD))
    assert not resistances(0.27).all("V_Rd_c_G", "MN")


def test_the_load_factor_leaves_the_tendons_alone(tmp_path):
    results = web(tmp_path, "", els=f'V = "0.4 MN", M = "0 MN.m", {TENDON}')
    assert criterion(5, 1.5 * results("alpha_ult")) == approx(1, rel=1e-5)
