"""Data of a concrete web that the outline, the moments or the verdict put in doubt."""

import math

import pytest
from pytest import approx

from tests.studies.concrete.notes import F_CTK, F_YD, LINKS, RECTANGLE, TEE, strips, web

V = 'V = "0.3 MN"'
RIB, I_BEAM = strips((1, 0.6, 0.3)), strips((0.2, 2), (0.6, 0.4), (0.2, 2))
I_BEAM_INERTIA = (2 - 1.6 * 0.6**3) / 12


@pytest.mark.parametrize(
    ("b", "moment", "width", "is_replaced"),
    [
        (0.45, ', M = "0.2 MN.m"', 0.39, True),  # At the bars, 0.7 m below the top.
        (0.39, ', M = "0.2 MN.m"', 0.39, False),
        (0.39, ', M = "-0.2 MN.m"', 0.321, True),  # At the compression chord, 0.07 m above the soffit.
        (0.45, "", 0.321, True),
        (0.39, "", 0.39, False),
    ],
)
def test_a_tapered_rib_takes_its_least_width(tmp_path, b, moment, width, is_replaced):
    results = web(tmp_path, f"{LINKS}\ncot_theta = 1.0", RIB, b=b, d=0.7, elu=V + moment)
    assert results("V_Rd_max", "MN") == approx(0.528 * 20 * width * 0.63 / 2)
    assert results("rho_w") == approx(1e-3 / b)
    assert ("etudes[1].b_w" in results.remarks("assumed")) == is_replaced
    assert any("faute de moment" in r["text"] for r in results.data["assumed"]) == (not moment and not is_replaced)
    assert not results.remarks("unused")


def junctions(*items):
    rows = (
        f'{{nom = "J{k}", epaisseur = "{h} m", moment_statique = "{S} m3", tendue = {pulled}, couture = "9 cm2/m"}}'
        for k, (h, S, pulled) in enumerate(items, 1)
    )
    return f"{LINKS}\njonctions = [{', '.join(rows)}]"


def test_each_flange_is_stretched_once_the_moment_changes_sign(tmp_path):
    keys = junctions((0.2, 0.064, "true"), (0.2, 0.064, "false"))
    results = web(tmp_path, keys, I_BEAM, elu=[f'{V}, M = "0.4 MN.m"', f'{V}, M = "-0.4 MN.m"'])
    assert results.check("Coutures de la jonction « J2 »")["ratio"] == approx(
        0.3 * 0.064 / I_BEAM_INERTIA / (1.25 * F_YD * 9e-4)
    )
    assert "prise tendue" in results.remarks("assumed")["etudes[1].jonctions[2].tendue"]


def test_two_compressed_junctions_leave_the_stretched_flange_open(tmp_path):
    results = web(tmp_path, junctions(*[(0.2, 0.064, "false")] * 2), I_BEAM, elu=f'{V}, M = "0.4 MN.m"')
    assert "autres-jonctions" in results.open
    assert "membrure supérieure" in results.remarks("assumed")["etudes[1].jonctions[1].tendue"]


def test_its_thickness_tells_the_flange_of_a_junction(tmp_path):
    outline = strips((0.3, 2), (0.6, 0.4), (0.1, 2))
    results = web(tmp_path, junctions((0.3, 0.06, "false")), outline, elu=f'{V}, M = "-0.4 MN.m"')
    assert "prise tendue" in results.remarks("assumed")["etudes[1].jonctions[1].tendue"]


@pytest.mark.parametrize(("h", "S", "is_open"), [(0.2, 0.0356, False), (0.4, 0.0356, True), (0.2, 0.02, True)])
def test_a_junction_is_held_against_the_outline(tmp_path, h, S, is_open):
    # One outstand is 0.8 m by 0.2 m, at 0.222 m from the centroid.
    assert ("dimensions-jonctions" in web(tmp_path, junctions((h, S, "true")), TEE, elu=V).open) == is_open


@pytest.mark.parametrize(("force", "angle", "is_open"), [(0.9, -5, True), (0.6, -5, False), (0.6, 5, False)])
def test_a_verdict_that_rests_on_the_sign_of_resal_is_open(tmp_path, force, angle, is_open):
    # The links resist 0.880 MN, and the flange takes 0.174 MN.
    row = f'V = "{force} MN", N_s = "0 MN", alpha_s = "0°", N_i = "2 MN", alpha_i = "{angle}°"'
    results = web(tmp_path, elu=row)
    assert (results.note.ok, "sens-resal" in results.open) == (True, is_open)


@pytest.mark.parametrize(
    ("forces", "is_open"),
    [
        # Cracked: V_Rd,c is 0.163 MN, plus 0.135 MN under the whole force or 0.027 MN under a fifth of it.
        ('V = "0.25 MN", M = "0.6 MN.m", alpha_P = "0°"', True),
        ('V = "0.18 MN", M = "0.6 MN.m", alpha_P = "0°"', False),
        # Uncracked: V_Rd,c is 0.42 MN, and the slope takes 0.174 MN.
        ('V = "0.55 MN", M = "0 MN.m", alpha_P = "10°"', True),
        ('V = "0.40 MN", M = "0 MN.m", alpha_P = "10°"', False),
    ],
)
def test_a_verdict_that_needs_the_untransmitted_force_is_open(tmp_path, forces, is_open):
    results = web(tmp_path, 'alpha_l = 0.2\nelement = "dalle"', elu=f'{forces}, P = "1 MN"')
    assert (results.note.ok, "transmission" in results.open) == (True, is_open)


def test_a_section_that_its_tendons_shear_is_quoted_at_its_own_ratio(tmp_path):
    results = web(tmp_path, f'{LINKS}\nz = "0.6 m"', elu='V = "0.02 MN", P = "3 MN", alpha_P = "12°"')
    (check,) = (check for check in results.note.checks if check.title == "Effort tranchant")
    assert check.ratio == approx((3 * math.sin(math.radians(12)) - 0.02) / (1e-3 * 0.6 * F_YD * 2.5))
    assert check.load_factor is None


@pytest.mark.parametrize(
    ("element", "b", "d", "is_open"),
    [("dalle", 0.3, 0.5, True), ("dalle", 1, 0.5, False), ("voile", 0.3, 0.5, True), ("voile", 0.2, 3, False)],
)
def test_a_beam_declared_a_slab_or_a_wall_is_open(tmp_path, element, b, d, is_open):
    results = web(tmp_path, f'element = "{element}"', None, b=b, d=d, elu='V = "50 kN"')
    assert ("nature-element" in results.open) == is_open


@pytest.mark.parametrize(("V_G", "is_open"), [(-0.25, True), (-0.05, False)])
def test_a_variable_load_may_reverse_the_shear_on_inclined_links(tmp_path, V_G, is_open):
    keys = LINKS.replace("}", ', angle = "45°"}')
    assert ("sens-cadres" in web(tmp_path, keys, elu=f'V_G = "{V_G} MN", V_Q = "0.6 MN"').open) == is_open


@pytest.mark.parametrize(("M", "is_cracked"), [(0.12, False), (0.15, True)])
def test_a_face_that_bending_cracks_in_service_is_named(tmp_path, M, is_cracked):
    results = web(tmp_path, outline=RECTANGLE, els=f'V = "0.01 MN", M = "{M} MN.m"')
    assert results.check("Fissuration de l'âme au niveau le plus défavorable")["ratio"] == approx(15 * M / F_CTK)
    assert ("fissuration" in results.open) == is_cracked


def test_a_cracked_flange_is_open_although_the_web_passes(tmp_path):
    results = web(tmp_path, outline=I_BEAM, els='V = "0.01 MN", M = "0.7 MN.m"')  # 2.54 MPa, and 1.52 in the web.
    assert (results.note.ok, "fissuration" in results.open) == (True, True)


@pytest.mark.parametrize("state", ["elu", "els"])
@pytest.mark.parametrize(("N", "is_open"), [("1,95 MN", True), ("0,5 MN", False), ("-1,95 MN", False)])
def test_an_axial_force_that_may_repeat_the_tendons(tmp_path, state, N, is_open):
    results = web(tmp_path, **{state: f'V = "0,1 MN", M = "0 MN.m", N = "{N}", P = "2 MN", alpha_P = "0°"'})
    assert ("effort-normal-cables" in results.open) == is_open
