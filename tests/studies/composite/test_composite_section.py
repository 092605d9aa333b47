import random

import numpy as np
import pytest
from pytest import approx

from notes_engine import NoteError
from notes_engine.parts.composite.section import BarLayer
from tests.studies.fibres import fibres, plastic_moment
from tests.studies.steel.test_steel import effective_oracle
from tests.support import Results, toml_note

GIRDER = {"top": (600, 30), "web": (1225, 20), "bottom": (800, 45), "slab": (5375, 270), "haunch": None, "bars": ()}


def study(
    folder,
    case,
    steel='nuance = "S355"\nf_y = "345 MPa"',
    extra="",
    options="",
    bar_grade="B500B",
    unit=("mm", 1),
    family="elu",
    **changes,
):
    g = GIRDER | changes

    def table(keys, sizes):
        return (
            "{"
            + ", ".join(
                f'{key} = "{size * unit[1]!r} {unit[0]}"' for key, size in zip(keys.split(), sizes, strict=True)
            )
            + "}"
        )

    layers = ", ".join(f'{{aire = "{area} mm2", profondeur = "{depth} mm"}}' for area, depth in g["bars"])
    body = f"""
[materiaux.a]
type = "acier"
{steel}
[sections.s]
type = "mixte"
acier = "a"
beton = "C35/45"
armatures = "{bar_grade}"
semelle_superieure = {table("largeur epaisseur", g["top"])}
ame = {table("hauteur epaisseur", g["web"])}
semelle_inferieure = {table("largeur epaisseur", g["bottom"])}
dalle = {table("largeur epaisseur", g["slab"])}
{"renformis = " + table("hauteur largeur_inferieure largeur_superieure", g["haunch"]) if g["haunch"] else ""}
nappes = [{layers}]
{extra}
[[etudes]]
type = "section-mixte"
titre = "S"
section = "s"
{options}
""" + "".join(
        f'[[etudes.{family}]]\nnom = "C{k}"\n{text}\n'
        for k, text in enumerate([case] if isinstance(case, str) else case)
    )
    return Results(toml_note(folder, body))


def integrated(sagging, web_strength=345, **changes):
    g, parts, z = GIRDER | changes, [], 0
    for (width, depth), f in ((g["bottom"], 345), (g["web"][::-1], web_strength), (g["top"], 345)):
        parts.append((*fibres(z, z + depth, width), f, f))
        z += depth
    concrete = 0.85 * 35 / 1.5 * sagging
    if g["haunch"]:
        parts.append((*fibres(z, z + g["haunch"][0], *g["haunch"][1:]), concrete, 0))
        z += g["haunch"][0]
    parts.append((*fibres(z, z + g["slab"][1], g["slab"][0]), concrete, 0))
    parts += [
        (np.array([z + g["slab"][1] - depth]), np.array([area]), 0, 500 / 1.15 * (not sagging))
        for area, depth in g["bars"]
    ]
    return plastic_moment(parts, sagging)


@pytest.mark.parametrize(
    ("sagging", "changes", "levels"),
    [
        (True, {}, (1300, 1570)),
        (True, {"slab": (4800, 270), "haunch": (200, 600, 1400)}, (1300, 1500)),
        (True, {"slab": (4000, 270)}, (1270, 1300)),
        (True, {"slab": (1500, 270)}, (45, 1270)),
        (True, {"slab": (600, 100), "bottom": (1200, 80)}, (0, 80)),
        (False, {}, (45, 1270)),
        (False, {"bottom": (1200, 80)}, (0, 80)),
        (False, {"bars": [(40000, 50)]}, (1270, 1300)),
        (False, {"bars": [(40000, 50), (40000, 220)]}, (1349, 1351)),
    ],
)
def test_the_neutral_axis_wherever_it_falls(tmp_path, sagging, changes, levels):
    results = study(tmp_path, f'M = "{1 if sagging else -1} MN.m"', **changes)
    moment, axis = integrated(sagging, **changes)
    assert results("M_pl_Rd", "N*mm") == approx(moment, rel=1e-6)
    assert levels[0] < results("z_pl", "mm") == approx(axis, abs=0.5) and results("z_pl", "mm") < levels[1]


def random_girder(rng):
    return {
        "top": (rng.randint(200, 1000), rng.randint(12, 100)),
        "web": (rng.randint(400, 3000), rng.randint(10, 30)),
        "bottom": (rng.randint(200, 1300), rng.randint(15, 120)),
        "slab": (rng.randint(1200, 7000), rng.randint(150, 350)),
        "haunch": rng.choice([None, (rng.randint(30, 200), rng.randint(200, 600), rng.randint(200, 1100))]),
        "bars": [(rng.randint(500, 15000), rng.randint(30, 140)) for _ in range(rng.randint(0, 2))],
    }


@pytest.mark.parametrize("seed", range(12))
def test_random_sections_against_integration_in_any_unit(tmp_path, seed):
    rng = random.Random(seed)
    changes, unit = random_girder(rng), rng.choice([("mm", 1), ("cm", 0.1), ("m", 0.001)])
    cases = [f'M = "{sign}9 MN.m"\nM_a = "{sign}2 MN.m"\nM_L = "0 MN.m"' for sign in "+-"]
    for sagging, case in zip((True, False), cases, strict=True):
        assert study(tmp_path, case, unit=unit, **changes)("M_pl_Rd", "N*mm") == approx(
            integrated(sagging, **changes)[0], rel=1e-6
        )


SYMMETRIC = {"top": (400, 30), "web": (1000, 12), "bottom": (400, 30)}
I_STEEL = 12 * 1000**3 / 12 + 2 * 400 * 30 * (515**2 + 30**2 / 12)


def test_a_class_3_section_is_checked_on_its_stresses_and_can_fail(tmp_path):
    results = study(tmp_path, 'M = "-5 MN.m"\nM_a = "-1 MN.m"', **SYMMETRIC)
    assert results("classe") == 3
    check = results.check("Flexion, semelle inférieure")
    assert check["ratio"] == approx(5e9 * 530 / I_STEEL / 345)
    assert not check["ok"]
    assert results("M_pl_Rd", "MN*m") > 5


def test_staged_stresses_of_an_uncracked_section(tmp_path):
    shape = SYMMETRIC | {"slab": (500, 100)}
    case = 'M = "3 MN.m"\nM_a = "1 MN.m"\nM_L = "0,5 MN.m"'
    results = study(tmp_path, case, options="fluage = 2", **shape | {"top": (600, 30), "bottom": (600, 30)})
    area, inertia = 12000 + 2 * 18000, 12 * 1000**3 / 12 + 2 * 18000 * (515**2 + 75)
    steel, concrete, n_0 = -1e9 * 530 / inertia, 0, 210000 / (22000 * 4.3**0.3)
    for M, n in ((0.5e9, n_0 * 3.2), (1.5e9, n_0)):
        shift = 50000 / n * 580 / (area + 50000 / n)
        composite = inertia + area * shift**2 + 50000 / n * (100**2 / 12 + (580 - shift) ** 2)
        steel, concrete = steel - M * (530 + shift) / composite, concrete + M * (630 - shift) / composite / n
    assert (results("classe_fs"), results("sigma_fi", "MPa"), results("sigma_c", "MPa")) == approx((3, steel, concrete))


def test_what_is_missing_for_an_elastic_check_is_named(tmp_path):
    check = study(tmp_path, 'M = "-1 MN.m"', **SYMMETRIC).check("Flexion")
    assert (check["verdict"], "M_a" in check["reason"]) == ("hors domaine", True)


def test_connectors_make_the_top_flange_class_1(tmp_path):
    shape = {"slab": (3500, 270), "top": (900, 25)}
    assert study(tmp_path, 'M = "1 MN.m"', **shape)("classe_fs") == 4
    assert study(tmp_path, 'M = "1 MN.m"', extra="semelle_maintenue = true", **shape)("classe") == 1


def test_brittle_bars_are_not_counted_plastically(tmp_path):
    case, shape = 'M = "-5 MN.m"\nM_a = "0 MN.m"', {"web": (800, 25), "bottom": (700, 45), "bars": [(15000, 50)]}
    assert "Flexion" in study(tmp_path, case, **shape).titles
    assert "Flexion, armatures" in study(tmp_path, case, bar_grade="B500A", **shape).titles


@pytest.mark.parametrize(("width", "plastic"), [(9000, True), (5000, True), (1500, False)])
def test_high_grades_are_reduced_by_beta(tmp_path, width, plastic):
    case = 'M = "9 MN.m"\nM_a = "0 MN.m"\nM_L = "0 MN.m"'
    results = study(tmp_path, case, steel='nuance = "S460"', extra="semelle_maintenue = true", slab=(width, 270))
    assert ("Flexion" in results.titles) == plastic
    if plastic:
        beta = np.interp(1 - results("z_pl", "mm") / 1570, [0.15, 0.4], [1, 0.85])
        assert results.check("Flexion")["ratio"] == approx(9 / (beta * results("M_pl_Rd", "MN*m")))


@pytest.mark.parametrize(
    ("thickness", "f_y"), [(16, 355), (16.1, 345), (40, 345), (63, 335), (80, 325), (100, 315), (150, 295)]
)
def test_yield_strength_by_thickness(tmp_path, thickness, f_y):
    results = study(tmp_path, 'M = "1 MN.m"', steel='nuance = "S355"', unit=("m", 0.001), bottom=(800, thickness))
    assert results("f_y_fi", "MPa") == f_y


def test_a_plate_beyond_the_table_is_out_of_scope(tmp_path):
    results = study(tmp_path, 'M = "1 MN.m"', steel='nuance = "S355"', bottom=(800, 160))
    assert [check["verdict"] for check in results.data["checks"]] == ["hors domaine"]


def test_the_governing_case_is_the_one_worked(tmp_path):
    results = study(tmp_path, [f'M = "{M} MN.m"' for M in (5, 40, 12)])
    assert (results.check("Flexion")["case"], results.check("Flexion")["ok"]) == ("C1", False)
    assert list(results("Flexion")) == approx([M * 1e9 / integrated(True)[0] for M in (5, 40, 12)])


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"bars": [(1000, 300)]}, "hors de la dalle"),
        ({"top": (15, 10)}, "plus épaisse"),
        ({"top": (30, 300)}, "interverties"),
        ({"haunch": (50, 600, 6000)}, "plus large"),
    ],
)
def test_impossible_geometry_is_refused_by_name(tmp_path, changes, message):
    with pytest.raises(NoteError, match=message):
        study(tmp_path, 'M = "1 MN.m"', **changes)


COURSE = {"steel": 'nuance = "S355"', "haunch": (50, 600, 700)}


def test_the_courses_midspan_section_with_shear(tmp_path):
    stiffened = 'raidisseurs = {espacement = "8 m"}'
    assert study(tmp_path, 'M = "1 MN.m"\nV = "1 MN"', extra=stiffened, **COURSE)("M_f_Rd", "MN*m") == approx(
        19.781, rel=1e-4
    )
    V_Rd = study(tmp_path, 'M = "1 MN.m"\nV = "1 MN"', **COURSE)("V_Rd", "MN")
    # The course interpolates, and would give 24.545; the code lowers the web's strength and finds the axis again.
    assert study(tmp_path, f'M = "1 MN.m"\nV = "{0.75 * V_Rd} MN"', **COURSE)("M_V_Rd", "MN*m") == approx(
        24.607, rel=1e-4
    )


@pytest.mark.parametrize("seed", range(6))
def test_a_sheared_web_against_integration(tmp_path, seed):
    rng = random.Random(seed)
    shape, sign, v = (
        random_girder(rng) | {"web": (700, 25), "top": (400, 40), "bottom": (500, 45)},
        rng.choice([1, -1]),
        rng.uniform(0.5, 1),
    )
    results = study(tmp_path, f'M = "{sign} MN.m"\nV = "{v * 1.2 * 17500 * 345 / 3**0.5} N"', **shape)
    assert results("M_V_Rd", "N*mm") == approx(integrated(sign > 0, 345 * (1 - (2 * v - 1) ** 2), **shape)[0], rel=1e-6)


@pytest.mark.parametrize(("bars", "web"), [(1000, 12), (9000, 13), (16000, 20)])
def test_a_class_3_web_as_effective_class_2(tmp_path, bars, web):
    results = study(
        tmp_path,
        'M = "-2 MN.m"\nM_a = "-2 MN.m"',
        extra="classe_2_efficace = true",
        bars=[(bars, 50)],
        slab=(bars / 3, 270),
        **SYMMETRIC | {"web": (1000, web)},
    )
    strip, F_s, f = 20 * (235 / 345) ** 0.5 * web, bars * 500 / 1.15, 345 * web
    stretched = max(2 * strip - F_s / f, 0)  # The flanges balance each other.
    parts = [
        (*fibres(0, 30, 400), 345, 345),
        (*fibres(30, 30 + strip, web), 345, 345),
        (*fibres(1030 - stretched - strip, 1030, web), 345, 345),
    ]
    parts += [(*fibres(1030, 1060, 400), 345, 345), (np.array([1280.0]), np.array([bars]), 0, 500 / 1.15)]
    assert (results("classe"), results("M_eff_Rd", "N*mm")) == approx((3, plastic_moment(parts, False)[0]), rel=1e-6)


def test_class_4_is_checked_on_its_effective_section(tmp_path):
    """With no bars, the cracked section is the steel: upside down, it is the steel study's."""
    results = study(
        tmp_path, 'M = "-1 MN.m"\nM_a = "-0,3 MN.m"\nV = "0,3 MN"', top=(300, 16), web=(1400, 7), bottom=(450, 12)
    )
    _, z_G, inertia = effective_oracle((450, 12), (1400, 7), (300, 16), 345, bending=True)
    assert (results("classe"), results("sigma_fi_eff", "MPa")) == approx((4, 1e9 * (1428 - z_G) / inertia), rel=1e-6)
    assert results("M_pl_eff_Rd", "MN*m") < results("M_pl_Rd", "MN*m")


@pytest.mark.parametrize(("spacing", "rigid", "M"), [(2000, "true", 2), (800, "false", 0), (2000, "false", 5)])
def test_shear_buckling_with_the_flanges(tmp_path, spacing, rigid, M):
    stiffeners = f'raidisseurs = {{espacement = "{spacing} mm", montant_rigide = {rigid}}}'
    results = study(
        tmp_path,
        f'M = "-{M}.001 MN.m"\nM_a = "0 MN.m"\nV = "0,9 MN"',
        extra=stiffeners,
        **SYMMETRIC | {"web": (1000, 8)},
    )
    k = 5.34 + 4 * (1000 / spacing) ** 2 if spacing > 1000 else 4 + 5.34 * (1000 / spacing) ** 2
    slender = 125 / (37.4 * (235 / 345) ** 0.5 * k**0.5)
    chi, M_f = 1.37 / (0.7 + slender) if rigid == "true" else 0.83 / slender, 12000 * 345 * 1030
    c = spacing * (0.25 + 1.6 * 400 * 900 / (8 * 1000**2))
    flanges = max(400 * 900 * 345 / (c * 1.1) * (1 - ((M + 0.001) * 1e9 / M_f) ** 2), 0)
    assert results("V_Rd", "N") == approx(chi * 8000 * 345 / (3**0.5 * 1.1) + flanges, rel=1e-3)


def test_service_stresses_and_breathing(tmp_path):
    case = 'M = "-2 MN.m"\nM_a = "-1 MN.m"\nV = "1,2 MN"'
    results, sigma = study(tmp_path, case, family="els", **SYMMETRIC), 2e9 * 500 / I_STEEL
    assert results.check("ELS, cisaillement de l'âme")["ratio"] == approx(100 * 3**0.5 / 345)
    assert results.check("ELS, critère de von Mises")["ratio"] == approx((sigma**2 + 3 * 100**2) ** 0.5 / 345)
    results, euler = (
        study(tmp_path, case, family="els_frequent", options='portee = "12 m"', **SYMMETRIC | {"web": (1000, 8)}),
        189800 * 0.008**2,
    )
    sigma = 2e9 * 500 / (I_STEEL - 4 * 1000**3 / 12)
    assert results("eta_resp") == approx(np.hypot(sigma / (23.92 * euler), 165 / (5.34 * euler)) / 1.1, rel=1e-4)
    assert results("lambda_resp") == 110
    slender = study(tmp_path, case, family="els", options='portee = "12 m"', **SYMMETRIC | {"web": (1000, 8)})
    assert slender.check("Respiration de l'âme, critère simple")["verdict"] == "hors domaine"


def test_a_depth_is_measured_to_a_named_face():
    assert BarLayer.model_fields["profondeur"].description.endswith("à la face supérieure de la dalle")


@pytest.mark.parametrize("V", [2600, 3850])
def test_the_hole_of_an_effective_class_2_web_follows_the_sheared_axis(tmp_path, V):
    results = study(
        tmp_path,
        f'M = "-26.3 MN.m"\nV = "{V} kN"\nM_a = "-8 MN.m"',
        extra="classe_2_efficace = true",
        top=(600, 70),
        web=(1160, 20),
        bottom=(800, 70),
        bars=((8954, 50), (5730, 220)),
    )
    epsilon = (235 / 345) ** 0.5
    V_Rd = 0.83 / (58 / (86.4 * epsilon)) * 23200 * 345 / (3**0.5 * 1.1)
    strip, f = 400 * epsilon, 20 * 345 * (1 - (2e3 * V / V_Rd - 1) ** 2)
    bottom, top, upper, lower = 56000 * 345, 42000 * 345, 8954 * 500 / 1.15, 5730 * 500 / 1.15
    stretched = 2 * strip + (bottom - top - upper - lower) / f
    axis = 1230 - stretched
    moment = bottom * (axis - 35) + top * (1265 - axis) + upper * (1520 - axis) + lower * (1350 - axis)
    moment += f * (strip * (axis - 70 - strip / 2) + strip**2 / 2 + stretched**2 / 2)
    assert results("M_V_Rd", "N*mm") == approx(moment, rel=1e-4)
    assert results.check("Flexion et effort tranchant")["ok"] == (V == 2600)


@pytest.mark.parametrize(("haunch", "rise", "area"), [(None, 0, 0), ((50, 600, 700), 50, 32500)])
def test_tension_stiffening_adds_to_the_bar_stress_in_service(tmp_path, haunch, rise, area):
    case = 'M = "-15.5 MN.m"\nM_a = "0 MN.m"'
    results = study(tmp_path, case, family="els", bottom=(800, 60), bars=((14500, 60),), haunch=haunch)

    def properties(parts):
        a, t, z = np.array(parts).T
        z_G = a @ z / a.sum()
        return a.sum(), z_G, a @ (t**2 / 12 + (z - z_G) ** 2)

    plates, level = [(48000, 60, 30), (24500, 1225, 672.5), (18000, 30, 1300)], 1525 + rise
    (A_a, _, I_a), (A, z_G, inertia) = properties(plates), properties([*plates, (14500, 0, level)])
    cracked = 15.5e9 * (level - z_G) / inertia
    extra = 0.4 * 0.3 * 35 ** (2 / 3) / (A * inertia / (A_a * I_a) * 14500 / (5375 * 270 + area))
    assert haunch or (cracked, extra) == approx((356.6, 71.3), abs=0.1)
    assert (results("sigma_s1", "MPa"), results("Delta_sigma_s", "MPa")) == approx((-cracked, extra))
    assert results.check("ELS, armatures")["ratio"] == approx((cracked + extra) / 400)
    assert not results.check("ELS, armatures")["ok"]
