"""The lever arm of a concrete web, by hand. m, MN and MPa."""

import math
import random

import pytest
from pytest import approx

from tests.studies.concrete.notes import F_YD, LINKS, RECTANGLE, TEE, TENDON, strips, web

STEEL = 20e-4 * F_YD


@pytest.mark.parametrize(
    ("outline", "forces", "z"),
    [
        (RECTANGLE, 'N = "0 MN"', 0.81),
        (RECTANGLE, 'N = "2 MN", M = "0.5 MN.m"', 0.9 - (2 + STEEL) / 8 / 2),
        (RECTANGLE, 'N = "2 MN", M = "1.8 MN.m"', (0.9 + math.sqrt(0.81 - 2 * 2.6 / 8)) / 2),
        (RECTANGLE, 'N = "7 MN"', 0.45),
        (RECTANGLE, 'N = "-0.2 MN"', 0.8),
        (RECTANGLE, 'N = "-0.2 MN", M = "0.4 MN.m"', 0.81),
        (TEE, f'{TENDON}, M = "0.5 MN.m"', 0.81),
        (TEE, f'{TENDON}, M = "-0.5 MN.m"', 0.9 - (2 + STEEL) / 8 / 2),
        (TEE, TENDON, 0.9 - (2 + STEEL) / 8 / 2),
        (RECTANGLE, f'{TENDON}, bras_levier = "0.6 m"', 0.6),
    ],
)
def test_the_lever_arm(tmp_path, outline, forces, z):
    results = web(tmp_path, f"{LINKS}\ncot_theta = 2", outline, "recommande", elu=f'V = "0.5 MN", {forces}')
    assert results("V_Rd_s", "MN") == approx(1e-3 * z * F_YD * 2)


def test_the_block_is_weaker_in_strong_concrete_and_towards_a_narrow_face(tmp_path):
    row = 'V = "0.5 MN", N = "3 MN", M = "-0.1 MN.m"'
    assert web(tmp_path, beton="C70/85", elu=row)("sigma_c", "MPa") == approx(0.9 * 70 / 1.5)
    assert web(tmp_path, outline=strips((1, 0.8, 0.4)), elu=row)("sigma_c", "MPa") == approx(18)


def test_the_reversed_convention_gives_the_same_face(tmp_path):
    results = web(tmp_path, f'{LINKS}\nM_positif = "tend le haut"', TEE, elu=f'V = "0.5 MN", {TENDON}, M = "0.5 MN.m"')
    assert results("z", "m") == approx(0.9 - (2 + STEEL) / 16)


@pytest.mark.parametrize(("forces", "d"), [('N = "2 MN", M = "2.5 MN.m"', 0.9), ('N = "-0.1 MN"', 0.45)])
def test_no_equilibrium_is_out_of_scope(tmp_path, forces, d):
    check = web(tmp_path, d=d, elu=f'V = "0.1 MN", {forces}').check("Effort tranchant")
    assert (check["verdict"], "« z »" in check["reason"]) == ("hors domaine", True)


@pytest.mark.parametrize(
    ("z", "forces", "is_open"),
    [
        ("", TENDON, True),
        ("", f'{TENDON}, M = "1 MN.m"', False),
        ('z = "0.81 m"', TENDON, True),  # The block of 2.87 MN is 0.36 m deep, which gives 0.72 m.
        ('z = "0.72 m"', TENDON, False),
        ('z = "0.88 m"', 'M = "0 MN.m"', True),  # The bars alone need a block of 0.11 m, which gives 0.846 m.
        ('z = "0.84 m"', 'M = "0 MN.m"', False),
        ('z = "0.81 m"', f'{TENDON}, M = "1.8 MN.m"', True),  # The equilibrium gives 0.65 m.
        ('z = "0.65 m"', f'{TENDON}, M = "1.8 MN.m"', False),
        ('z = "0.81 m"', f'{TENDON}, M = "0.1 MN.m"', False),  # No chord is in tension.
    ],
)
def test_a_doubtful_lever_arm_is_an_open_point(tmp_path, z, forces, is_open):
    results = web(tmp_path, f"{LINKS}\n{z}", elu=f'V = "0.3 MN", {forces}')
    assert ("bras-de-levier" in results.open) == is_open
    assert ("etudes[1].z" in results.remarks("assumed")) == (not z)


@pytest.mark.parametrize("seed", range(8))
def test_the_load_factor_brings_the_ratio_to_one(tmp_path, seed):
    rng = random.Random(seed)
    V, N, M = rng.uniform(0.5, 0.9), rng.uniform(0.2, 1), rng.uniform(0, 0.6)

    def under(k):
        return web(tmp_path, elu=f'V = "{k * V} MN", N = "{k * N} MN", M = "{k * M} MN.m", P = "1 MN", alpha_P = "5°"')

    assert under(under(1).all("alpha_ult")[0]).check("Effort tranchant")["ratio"] == approx(1, rel=1e-5)
