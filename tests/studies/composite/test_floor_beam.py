import math
import random

import numpy as np
import pytest
from pytest import approx

from tests.studies.fibres import fibres, plastic_moment
from tests.studies.steel.notes import rolled, welded
from tests.support import EXAMPLES, Results, toml_note

IPE_360 = rolled("IPE 360")


def study(
    folder, M, section=IPE_360, area=800, width=1250, concrete="C25/30", bars="B500B", grade="S235", V=None, options=""
):
    shear = "" if V is None else f', V = "{V} kN"'
    cases = M if isinstance(M, str) else f'[{{nom = "C", M = "{M} kN.m"{shear}}}]'
    body = f"""
[sections.s]
acier = "{grade}"
{section}
[[etudes]]
type = "poutre-plancher"
titre = "S"
section = "s"
dalle = {{beton = "{concrete}", epaisseur = "70 mm", nervures = "60 mm", largeur = "{width} mm"}}
armatures = {{acier = "{bars}", aire = "{area} mm2", profondeur = "30 mm"}}
cas = {cases}
{options}
"""
    return Results(toml_note(folder, body, "france-batiment"))


def layers(top, web, bottom, rho, area, width, sagging):
    """A welded S235 beam under the slab of `study`, its web at (1 − ρ) f_y."""
    low, high, weak = bottom[1], bottom[1] + web[0], 235 * (1 - rho)
    steel = high + top[1]
    slab = (*fibres(steel + 60, steel + 130, width), 0.85 * 25 / 1.5, 0)
    return [
        (*fibres(0, low, bottom[0]), 235, 235),
        (*fibres(low, high, web[1]), weak, weak),
        (*fibres(high, steel, top[0]), 235, 235),
        slab if sagging else (np.array([steel + 100.0]), np.array([area]), 0, 500 / 1.15),
    ]


def test_the_articles_cases(tmp_path):
    results = Results(EXAMPLES / "poutre-plancher")
    for name, expected in (("appui-fort", (10.51, 390.19, 2)), ("appui-faible", (92.18, 315.61, 1))):
        # The article's own lever arm would give 317.81 kN·m in the web case.
        ours = results("Z_p", "mm", name), results("M_pl_Rd", "kN*m", name), results("classe_w", "", name)
        assert ours == approx(expected, rel=1e-3)
    assert results("b_eff", "m", "travee") == approx(8.5 / 4)
    assert study(tmp_path, -1, welded((170, 12.7), (334.6, 8), (170, 12.7)))("M_pl_Rd", "kN*m") == approx(
        310.13, rel=1e-4
    )


@pytest.mark.parametrize("seed", range(14))
def test_closed_forms_against_integration(tmp_path, seed):
    rng = random.Random(seed)
    top, bottom, sagging = (rng.randint(180, 220), 15), (rng.randint(120, 180), 14), seed % 2
    area, width = rng.randint(1300, 4000), rng.choice([200, 1200, 3500])
    results = study(tmp_path, 1 if sagging else -1, welded(top, (300, 10), bottom), area, width)
    parts = layers(top, (300, 10), bottom, 0, area, width, sagging)
    assert results("M_pl_Rd", "N*mm") == approx(plastic_moment(parts, sagging)[0], rel=1e-6)


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"concrete": "C16/20"}, "C20/25"),
        ({"concrete": "LC70/77"}, "LC60/66"),
        ({"bars": "B500A"}, "ductilité"),
        ({"area": 4500}, "dépasse celui du profilé"),
        ({"area": 500, "section": welded((100, 10), (200, 8), (300, 30))}, "sous l'âme"),
        ({"width": 5100}, "etudes[1].dalle.largeur"),  # 40 × 490 / 4 + 170 = 5070.
        ({"area": 2500, "grade": "S355"}, "classe 1 ou 2"),
        ({"section": rolled("HEA 300"), "grade": "S355", "area": 2000}, "classe 1 ou 2"),
    ],
)
def test_each_limit_of_the_method(tmp_path, changes, reason):
    (check,) = study(tmp_path, -1, **changes).data["checks"]
    assert (check["verdict"], reason in check["reason"]) == ("hors domaine", True)


def test_beta_and_lightweight_concrete(tmp_path):
    results = study(tmp_path, 1, width=2000, concrete="LC30/33", grade="S460")
    beta = np.interp(results("x_pl", "mm") / 490, [0.15, 0.4], [1, 0.85])
    assert results("M_Rd", "kN*m") == approx(beta * results("M_pl_Rd", "kN*m"))
    assert beta < 1


HOGGING, WITH_SHEAR = "Flexion sous moment négatif", "Flexion et effort tranchant sous moment négatif"
V_PL = 3514 * 0.235 / math.sqrt(3)  # The catalogue's A_v.


def test_shear_is_checked_or_open(tmp_path):
    results = study(tmp_path, -100, V=-600)
    assert results.check("Effort tranchant selon z")["ratio"] == approx(600 / V_PL, rel=1e-3)
    assert "effort-tranchant" not in results.open
    assert "effort-tranchant" in study(tmp_path, -100).open
    assert WITH_SHEAR not in study(tmp_path, -100, V=0.499 * V_PL).titles
    cases = '[{nom = "A", M = "-100 kN.m"}, {nom = "B", M = "0 kN.m", V = "400 kN"}]'
    assert "effort-tranchant-appui" in study(tmp_path, cases).open


def test_a_table_gives_its_shear(tmp_path):
    (tmp_path / "e.csv").write_text("Cas;My (kN.m);Vz (kN)\nA;-100;500\n", "utf-8")
    signs = 'M_positif = "tend le bas"'
    assert not study(tmp_path, '{fichier = "e.csv"}', options=signs).note.ok
    assert "effort-tranchant" in study(tmp_path, '{fichier = "e.csv", ignorer = ["Vz"]}', options=signs).open


@pytest.mark.parametrize("seed", range(12))
def test_moment_with_shear_against_integration(tmp_path, seed):
    rng = random.Random(seed)
    top, bottom, sagging = (rng.randint(180, 220), 15), (rng.randint(120, 180), 14), seed % 2
    area, width, v = rng.randint(1300, 4000), rng.choice([200, 1200, 3500]), rng.uniform(0.55, 1)
    V = v * 1.2 * 3000 * 0.235 / math.sqrt(3)
    results = study(tmp_path, 1 if sagging else -1, welded(top, (300, 10), bottom), area, width, V=V)
    exact = plastic_moment(layers(top, (300, 10), bottom, (2 * v - 1) ** 2, area, width, sagging), sagging)[0]
    assert results("M_pl_Rd_V", "N*mm") == approx(exact, rel=1e-6)


def test_shear_weakens_the_whole_shear_area_of_a_rolled_beam(tmp_path):
    F_a = (7273 - 0.25 * 3514) * 235
    depth = F_a / (0.85 * 25 / 1.5 * 2000)
    results = study(tmp_path, 450, width=2000, V=0.75 * V_PL)
    assert results("M_pl_Rd_V", "N*mm") == approx(F_a * (310 - depth / 2), rel=1e-3)
    assert results.check("Flexion sous moment positif")["ok"]
    assert not results.note.ok


def test_the_load_factor_brings_the_interaction_to_one(tmp_path):
    (factor,) = [check.load_factor for check in study(tmp_path, -200, V=330).note.checks if check.title == WITH_SHEAR]
    assert study(tmp_path, -200 * factor, V=330 * factor).check(WITH_SHEAR)["ratio"] == approx(1, rel=1e-5)


def test_a_web_that_buckles_sets_the_shear_resistance(tmp_path):
    section, V_bw = welded((200, 12), (600, 6), (200, 12)), 0.83 * 86.4 / 100 * 3600 * 0.235 / math.sqrt(3)
    results = study(tmp_path, 100, section, width=3000, V=0.75 * V_bw)
    assert results.check("Voilement par cisaillement selon z")["ratio"] == approx(0.75, rel=1e-3)
    assert results("rho") == approx(0.25, rel=1e-2)
    assert "raidisseurs" in results.open
    stiffened = study(tmp_path, 100, section, width=3000, V=0.75 * V_bw, options='raidisseurs.espacement = "0,6 m"')
    assert stiffened("k_tau") == approx(9.34)


def test_too_few_bars_are_not_counted(tmp_path):
    least = 0.3 * 25 ** (2 / 3) / 500 * 1250 * 70  # k_c = 1.
    short = study(tmp_path, -260, area=440)
    assert short.check(HOGGING)["ratio"] == approx(260e6 / (1019e3 * 235), rel=1e-3)
    assert short.check("Aire minimale des armatures d'un moment plastique")["ratio"] == approx(least / 440)
    assert study(tmp_path, -260, area=450).note.ok
    light = study(tmp_path, -150, area=440, V=0.75 * V_PL)
    assert light("M_V_y_Rd", "N*mm") == approx((1019e3 - 0.25 * 8 * 334.6**2 / 4) * 235, rel=1e-3)
    assert (light.note.ok, "armatures-minimales" in light.open) == (True, True)


def test_the_minimum_follows_the_stresses_in_the_slab_and_the_grade(tmp_path):
    n_0 = 210 / (22 * 3.3**0.3)
    z_0 = 7273 * 275 / (7273 + 5000 * 70 / n_0)
    expected = 275 / 235 * 0.3 * 25 ** (2 / 3) / 500 * math.sqrt(1 / (1 + 35 / z_0) + 0.3) * 350_000
    assert study(tmp_path, -1, width=5000, grade="S275")("A_s_min", "mm**2") == approx(expected, rel=1e-4)
    assert study(tmp_path, -1, width=5000, concrete="LC25/28")("k_c") == 1


def test_an_axis_below_the_centroid_is_within_the_method(tmp_path):
    top, web, bottom = (120, 10), (400, 10), (200, 22)
    results = study(tmp_path, -1, welded(top, web, bottom), area=500)
    assert results("z_p", "mm") > results("Z_a", "mm")
    parts = [(*part[:2], *(x * 225 / 235 for x in part[2:])) for part in layers(top, web, bottom, 0, 500, 0, False)[:3]]
    parts.append(layers(top, web, bottom, 0, 500, 0, False)[3])
    assert results("M_pl_Rd", "N*mm") == approx(plastic_moment(parts, False)[0], rel=1e-6)


def test_flange_induced_buckling_of_a_welded_beam(tmp_path):
    section, title = welded((200, 15), (300, 10), (160, 14)), "Flambement de la semelle dans le plan de l'âme"
    limit = 0.4 * 210_000 / 235 * math.sqrt(3000 / (160 * 14))
    assert study(tmp_path, -1, section).check(title)["ratio"] == approx(30 / limit)
    assert title in study(tmp_path, 1, section, width=500).titles
    assert title not in study(tmp_path, 1, section, width=3500).titles  # The steel is all in tension.


def test_the_programme_follows_the_sign_of_the_moment(tmp_path):
    sagging, hogging = study(tmp_path, 100), study(tmp_path, 100, options='M_positif = "tend le haut"')
    assert hogging.open - sagging.open == {"deversement", "fissuration"}
    assert {"connexion", "construction", "fleches", "largeur-participante"} <= sagging.open
    both = study(tmp_path, '[{nom = "A", M = "-100 kN.m"}, {nom = "B", M = "100 kN.m"}]')
    assert "chaque signe" in both.point("largeur-participante")["reason"]


def test_keys_that_change_nothing_are_named(tmp_path):
    options = 'semelle_maintenue = true\nraidisseurs.espacement = "1 m"'
    unused = study(tmp_path, 100, width=2000, V=10, options=options).remarks("unused")
    assert set(unused) == {f"etudes[1].{key}" for key in ("armatures", "semelle_maintenue", "raidisseurs.espacement")}
    assert (
        not study(tmp_path, 100, width=500, options="semelle_maintenue = true")
        .remarks("unused")
        .get("etudes[1].semelle_maintenue")
    )


@pytest.mark.parametrize("seed", range(8))
def test_greater_forces_never_pass_where_smaller_ones_fail(tmp_path, seed):
    rng = random.Random(seed)
    section = rng.choice([IPE_360, welded((180, 12), (450, 6), (180, 12)), welded((140, 10), (340, 9), (200, 14))])
    M, V = rng.choice([-1, 1]) * rng.uniform(150, 400), rng.uniform(200, 450)
    rows = (f'{{nom = "C{k}", M = "{M * k / 10} kN.m", V = "{V * k / 10} kN"}}' for k in range(1, 31))
    results = study(
        tmp_path, f"[{', '.join(rows)}]", section, rng.choice([300, 800]), grade=rng.choice(["S235", "S275"])
    )
    passes = [verdict == "vérifié" for verdict in results.data["tables"][-1]["texts"]["Verdict"]]
    assert passes == sorted(passes, reverse=True)
    assert {check.id for check in results.note.checks} == {c for point in results.note.points for c in point.checks}


@pytest.mark.parametrize(("area", "verdict"), [(100, "vérifié"), (400, "hors domaine")])
def test_bars_too_few_to_count_still_compress_the_web(tmp_path, area, verdict):
    # c / t = 76. The bars bring α to 0.532 and 0.627, and the limit of class 2 from 83 to 77.1 and 63.8.
    results = study(tmp_path, -100, welded((200, 14), (456, 6.0), (200, 14)), area)
    assert results("A_s_min", "mm**2") > area
    assert results("alpha") == approx(0.5 + area * 500 / 1.15 / (2 * 235 * 456 * 6))
    assert results.check(HOGGING)["verdict"] == verdict


def test_shear_never_raises_the_moment_of_a_high_grade(tmp_path):
    # The weakened web brings the axis from the flange (β < 1) into the slab (β = 1).
    section = welded((180, 14), (500, 8), (260, 22))
    results = study(tmp_path, 1000, section, width=4480, concrete="C30/37", grade="S460", V=520)
    assert results("M_Rd_V", "kN*m") > results("M_Rd", "kN*m")
    both = results.check("Flexion et effort tranchant sous moment positif")
    assert both["ratio"] == approx(results.check("Flexion sous moment positif")["ratio"])


def test_a_floor_does_not_cite_the_bridge_code(tmp_path):
    assert "1994-2" not in str(study(tmp_path, 100).data["values"])


@pytest.mark.parametrize(
    ("bars", "M", "is_open"),
    [
        ("ST 65 C", -100, True),
        ("ST 25 C + HA 10 e=20", -100, True),
        ("HA 12 e=15", -100, False),
        ("ST 65 C", 100, False),
        ("PAF C", -100, False),  # Below the minimum, so that the steel resists alone.
    ],
)
def test_a_mesh_in_a_plastic_moment_leaves_its_ductility_open(tmp_path, bars, M, is_open):
    study(tmp_path, M)
    note = tmp_path / "note.toml"
    note.write_text(note.read_text("utf-8").replace('aire = "800 mm2"', f'aire_par_metre = "{bars}"'), "utf-8")
    assert ("ductilite-treillis" in Results(note).open) == is_open
