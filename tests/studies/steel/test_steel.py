"""Expected values are derived by hand from the clauses, in N and mm."""

import math
import random

import numpy as np
import pytest
from pytest import approx

from notes_engine import NoteError
from notes_engine.parts.profiles.rolled_sections import profile
from tests.studies.fibres import fibres, plastic_moment
from tests.studies.steel.notes import drilled, path, rolled, sized, study, welded
from tests.support import Results

STOCKY = welded((200, 16), (300, 10), (200, 16))
A, W_Y, W_Z = 9400, 200 * 16 * 316 + 10 * 300**2 / 4, 2 * 16 * 200**2 / 4 + 300 * 10**2 / 4
I_Y, I_Z = (200 * 332**3 - 190 * 300**3) / 12, 2 * 16 * 200**3 / 12 + 300 * 10**3 / 12
N_PL, V_PL = A * 0.235, 1.2 * 3000 * 0.235 / math.sqrt(3)
BOX = sized("caisson", hauteur=400, largeur=300, epaisseur_ame=12, epaisseur_semelle=16)
TEE = sized("te", hauteur=120, largeur=150, epaisseur_ame=12, epaisseur_semelle=14)
TUBE = sized("tube-rectangulaire", hauteur=200, largeur=100, epaisseur=8) + 'formage = "chaud"\n'
ROUND = sized("tube-circulaire", diametre=200, epaisseur=8)
FLAT = sized("plat", largeur=200, epaisseur=10)


def ratio(results, title):
    return results.check(title)["ratio"]


@pytest.mark.parametrize("name", ["HEA 300", "HE300A", "he 300 a", "hea300"])
def test_profile_names(name):
    assert (profile(name).name, profile("ipe360").h) == ("HEA 300", 360)


@pytest.mark.parametrize(
    ("section", "along_z", "along_y"),
    [
        (STOCKY, 3600, 6400),
        (rolled("IPE 360"), 3514, 2 * 170 * 12.7),
        (rolled("UPN 200"), 3220 - 2 * 75 * 11.5 + 20 * 11.5, 2 * 75 * 11.5),  # Catalogue area: 32.2 cm².
        (BOX, 1.2 * 2 * 368 * 12, 2 * 300 * 16),
        (TEE, 12 * 113, 150 * 14),
        (TEE + 'conge = "10 mm"\n', 106 * 12 + 200 * (1 - math.pi / 4) + 32 * 7, 150 * 14),
        (TUBE, 4475 * 2 / 3, 4475 / 3),  # 2 t (b + h − 2 t) − (4 − π)(12² − 8²)
        (ROUND, 2 * 192 * 8, None),
        (FLAT, 2000, 2000),
    ],
)
def test_shear_areas(tmp_path, section, along_z, along_y):
    results = study(tmp_path, section, V_y=1, V_z=1)
    assert results("A_v_z", "mm**2") == approx(along_z, rel=2e-3)
    assert results.all("A_v_y", "mm**2") == approx([along_y] if along_y else [], rel=2e-3)


@pytest.mark.parametrize(
    ("section", "grade", "forces", "expected"),
    [
        (rolled("IPE 600"), "S355", {"M_y": 100}, 1),
        (rolled("IPE 600"), "S355", {"M_y": 100, "N": 900}, 2),  # α = 0.71: 39.1 < 42.8 ≤ 45.0
        (rolled("IPE 600"), "S355", {"M_y": 500, "N": 1500}, 3),
        (rolled("IPE 600"), "S355", {"N": 100}, 4),
        (rolled("IPE 600"), "S355", {"M_z": 10}, 1),
        (rolled("HEA 300"), "S275", {"M_y": 10}, 2),
        (rolled("HEA 300"), "S355", {"M_z": 10}, 3),
        (welded((400, 10), (400, 10), (150, 20)), "S235", {"M_y": 10}, 4),
        (welded((400, 10), (400, 10), (150, 20)), "S235", {"M_y": -10}, 1),
        (sized("te", hauteur=200, largeur=200, epaisseur_ame=10, epaisseur_semelle=20), "S235", {"M_y": 5}, 1),
        (sized("te", hauteur=200, largeur=200, epaisseur_ame=10, epaisseur_semelle=20), "S235", {"M_y": -5}, 4),
        (sized("tube-rectangulaire", hauteur=300, largeur=150, epaisseur=5), "S235", {"M_y": 5}, 1),
        (sized("tube-rectangulaire", hauteur=300, largeur=150, epaisseur=5), "S235", {"M_z": 5, "M_y": 0.1}, 4),
        *(
            (sized("tube-circulaire", diametre=d, epaisseur=5), "S235", {"N": 1}, k)
            for k, d in enumerate((250, 350, 450, 451), 1)
        ),
    ],
)
def test_class_under_the_actual_forces(tmp_path, section, grade, forces, expected):
    assert study(tmp_path, section, grade, **forces)("classe") == expected


def test_a_web_that_only_the_elastic_diagram_compresses_can_still_be_class_4(tmp_path):
    section = welded((600, 40), (1500, 5), (200, 20))
    assert study(tmp_path, section, M_y=100)("classe") == 1
    assert study(tmp_path, section, options='methode = "elastique"', M_y=100)("lambda_3_w") > 300
    assert (
        study(tmp_path, welded((600, 40), (1500, 3), (300, 40)), "S460", 'methode = "elastique"', M_y=100)("classe")
        == 4
    )


def test_a_negligible_moment_does_not_improve_the_class_of_a_compressed_tee(tmp_path):
    section = sized("te", hauteur=320, largeur=300, epaisseur_ame=6, epaisseur_semelle=20)
    results = study(tmp_path, section, N=1200, M_y=0.001)
    assert (results("classe"), results.note.ok) == (4, False)


def test_unsafe_shortcuts_are_not_taken(tmp_path):
    tee = sized("te", hauteur=200, largeur=200, epaisseur_ame=12, epaisseur_semelle=15)
    assert not study(tmp_path, tee, N=-770, V_z=297).note.ok  # Fibres in equilibrium about the centroid give 299 kN.
    flat = study(tmp_path, sized("plat", largeur=100, epaisseur=40), V_y=500, V_z=500)
    assert ratio(flat, "Effort tranchant résultant") == approx(500e3 * math.sqrt(6) / (4000 * 225))
    pierced = sized("te", hauteur=200, largeur=300, epaisseur_ame=10, epaisseur_semelle=20) + drilled(33, ame=[(0, 45)])
    assert not study(tmp_path, pierced, options='methode = "elastique"', M_y=25).note.ok  # The net stress is 313 MPa.


def test_moment_with_axial_force(tmp_path):
    a = 3000 / A
    assert ratio(study(tmp_path, STOCKY, N=340, M_y=100), "Flexion composée d'axe y") == approx(100e6 / (W_Y * 235))
    expected = 100e6 / (W_Y * 235 * 0.5 / (1 - a / 2))
    assert ratio(study(tmp_path, STOCKY, N=-N_PL / 2, M_y=100), "Flexion composée d'axe y") == approx(expected)
    expected = 30e6 / (W_Z * 235 * (1 - ((0.5 - a) / (1 - a)) ** 2))
    assert ratio(study(tmp_path, STOCKY, N=N_PL / 2, M_z=30), "Flexion composée d'axe z") == approx(expected)


def test_biaxial_bending_with_axial_force_and_the_linear_sum(tmp_path):
    a, forces = 3000 / A, {"N": 0.3 * N_PL, "M_y": 120, "M_z": -30}
    expected = (120e6 / (W_Y * 235 * 0.7 / (1 - a / 2))) ** 2 + (30e6 / (W_Z * 235)) ** 1.5
    assert ratio(study(tmp_path, STOCKY, **forces), "Flexion déviée") == approx(expected)
    linear = study(tmp_path, STOCKY, options='methode = "somme-lineaire"', **forces)
    assert ratio(linear, "Somme linéaire") == approx(0.3 + 120e6 / (W_Y * 235) + 30e6 / (W_Z * 235))


def test_tubes_and_flats_with_axial_force(tmp_path):
    area, modulus = math.pi * 192 * 8, (200**3 - 184**3) / 6
    results = study(tmp_path, ROUND, N=area * 0.235 / 2, M_y=30, M_z=40)
    assert ratio(results, "Flexion composée d'axe y") == approx(50e6 / (modulus * 235 * (1 - 0.5**1.7)), rel=2e-4)
    assert ratio(study(tmp_path, FLAT, N=235, M_y=10), "Flexion composée d'axe y") == approx(10e6 / (1e5 * 235 * 0.75))
    results = study(tmp_path, TUBE, N=4475.3 * 0.235 / 2, M_y=20, M_z=10)
    power, a_f = 1.66 / (1 - 1.13 / 4), 1 - 3200 / 4475.3
    m_y, m_z = (
        20 / results("M_pl_y_Rd", "kN*m") / (0.5 / 0.75),
        10 / results("M_pl_z_Rd", "kN*m") / (0.5 / (1 - a_f / 2)),
    )
    assert ratio(results, "Flexion déviée") == approx(m_y**power + m_z**power, rel=1e-3)


def test_shear_reduces_axial_and_bending_resistance_together(tmp_path):
    results = study(tmp_path, STOCKY, N=800, M_y=100, V_z=0.75 * V_PL)
    area = A - 0.25 * 3600
    n, a = 800e3 / (area * 235), (area - 6400) / area
    assert ratio(results, "Flexion composée d'axe y") == approx(
        100e6 / ((W_Y - 0.25 * 225e3) * 235 * (1 - n) / (1 - a / 2))
    )


@pytest.mark.parametrize("seed", range(5))
def test_unequal_flanges_with_shear_stay_below_the_exact_moment(tmp_path, seed):
    rng = random.Random(seed)
    top, bottom, v = (rng.randint(100, 250), 20), (rng.randint(100, 250), 25), rng.uniform(0.55, 1)
    results = study(tmp_path, welded(top, (300, 12), bottom), M_y=10, V_z=v * 1.2 * 3600 * 0.225 / math.sqrt(3))
    web = 225 * (1 - (2 * v - 1) ** 2)
    parts = [
        (*fibres(0, 25, bottom[0]), 225, 225),
        (*fibres(25, 325, 12), web, web),
        (*fibres(325, 345, top[0]), 225, 225),
    ]
    assert 0.95 < results("M_V_y_Rd", "N*mm") / plastic_moment(parts, True)[0] < 1 + 1e-6


def test_elastic_stresses(tmp_path):
    results = study(tmp_path, STOCKY, options='methode = "elastique"', N=200, M_y=200, M_z=10, V_z=400)
    assert results("sigma_Ed", "MPa") == approx(200e3 / A + 200e6 * 166 / I_Y + 10e6 * 100 / I_Z)
    assert results("tau_Ed", "MPa") == approx(400e3 * W_Y / 2 / (I_Y * 10))
    sigma, tau = 200e3 / A + 200e6 * 150 / I_Y + 10e6 * 5 / I_Z, 400e3 * 3200 * 158 / (I_Y * 10)
    assert results("sigma_eq", "MPa") == approx(math.hypot(sigma, math.sqrt(3) * tau))  # At the top of the web.
    assert results("tau_moy", "MPa") == approx(400e3 / 3000)
    assert study(tmp_path, FLAT, options='methode = "elastique"', V_z=100)("tau_Ed", "MPa") == approx(
        1.5 * 100e3 / 2000
    )


def effective_oracle(top, web, bottom, f_y, bending):
    """EN 1993-1-5 § 4.4 on a pile of fibres; the top is compressed."""
    epsilon = math.sqrt(235 / f_y)

    def flange(b, t):
        slender = (b - web[1]) / 2 / t / (28.4 * epsilon * math.sqrt(0.43))
        return web[1] + (b - web[1]) * (min((slender - 0.188) / slender**2, 1) if slender > 0.748 else 1)

    low, high = bottom[1], bottom[1] + web[0]
    flanges = [fibres(0, low, bottom[0] if bending else flange(*bottom)), fibres(high, high + top[1], flange(*top))]

    def centroid(parts):
        z, a = (np.concatenate(x) for x in zip(*parts, strict=True))
        return a.sum(), z @ a / a.sum(), (z - z @ a / a.sum()) ** 2 @ a

    z_G = centroid([*flanges, fibres(low, high, web[1])])[1]
    psi = (low - z_G) / (high - z_G) if bending else 1
    k = 4 if not bending else 7.81 - 6.29 * psi + 9.78 * psi**2 if psi > -1 else 5.98 * (1 - psi) ** 2
    slender = web[0] / web[1] / (28.4 * epsilon * math.sqrt(k))
    rho, depth = min((slender - 0.055 * (3 + psi)) / slender**2, 1), high - z_G if bending else web[0]
    near = (0.4 if bending else 0.5) * rho * depth
    return centroid([*flanges, fibres(high - near, high, web[1]), fibres(low, high - near - (1 - rho) * depth, web[1])])


@pytest.mark.parametrize("seed", range(8))
def test_class_4_with_the_moment_of_the_shifted_centroid(tmp_path, seed):
    rng = random.Random(seed)
    plates = (
        (rng.randint(300, 500), rng.randint(10, 16)),
        (rng.randint(1200, 1600), 7),
        (rng.randint(250, 500), rng.randint(10, 16)),
    )
    results = study(tmp_path, welded(*plates), "S355", N=500, M_y=900)
    area, z_N, _ = effective_oracle(*plates, 355, bending=False)
    _, z_M, inertia = effective_oracle(*plates, 355, bending=True)
    (b_1, t_1), (h, t), (b_2, t_2) = plates
    z_G = (b_2 * t_2**2 / 2 + h * t * (t_2 + h / 2) + b_1 * t_1 * (t_2 + h + t_1 / 2)) / (b_1 * t_1 + h * t + b_2 * t_2)
    modulus = inertia / max(z_M, t_1 + h + t_2 - z_M)
    expected = (500e3 / area + (900e6 + 500e3 * (z_G - z_N)) / modulus) / 355
    assert ratio(results, "Contraintes normales de la section efficace") == approx(expected, rel=1e-6)


def test_a_slender_web_is_never_passed_without_its_buckling_check(tmp_path):
    section = welded((300, 16), (650, 10), (300, 16))  # Between 72 ε / η and 72 ε.
    slender = 65 / 86.4
    results = study(tmp_path, section, V_z=1000, M_y=900)
    assert results.check("Effort tranchant selon z")["ok"]
    assert ratio(results, "Voilement par cisaillement selon z") == approx(
        1000e3 / (0.83 / slender * 6500 * 235 / math.sqrt(3)), rel=1e-3
    )
    assert not results.note.ok
    results = study(tmp_path, section, V_z=800, M_y=900)
    W_f, eta_3 = 4800 * 666, 800 / results("V_bw_Rd", "kN")
    W_pl = W_f + 10 * 650**2 / 4
    assert ratio(results, "Voilement selon z et contraintes normales") == approx(
        900e6 / (W_pl * 235) + (1 - W_f / W_pl) * (2 * eta_3 - 1) ** 2
    )


@pytest.mark.parametrize(
    ("section", "forces"),
    [
        (sized("tube-circulaire", diametre=800, epaisseur=5), {"N": 1}),
        (sized("te", hauteur=400, largeur=200, epaisseur_ame=8, epaisseur_semelle=20), {"V_z": 1}),
        (sized("tube-circulaire", diametre=2000, epaisseur=4), {"V_z": 1}),
        (sized("plat", largeur=1000, epaisseur=4), {"V_z": 1}),
        (STOCKY, {"N": N_PL, "M_y": 1}),
    ],
)
def test_out_of_scope(tmp_path, section, forces):
    assert "hors domaine" in [check["verdict"] for check in study(tmp_path, section, **forces).data["checks"]]


@pytest.mark.parametrize(("stagger", "net"), [(0.0, 1600), (40, 1600 + 10 * 40**2 / 400), (100, 1800)])
def test_tension_on_the_worst_path(tmp_path, stagger, net):
    results = study(tmp_path, FLAT + drilled(20, plat=[(0, 50), (stagger, 150)]), N=-100)
    assert results("A_net", "mm**2") == approx(net)
    assert results("N_t_Rd", "N") == approx(min(2000 * 235, 0.9 * net * 360 / 1.25))


def test_holes_in_a_tension_flange(tmp_path):
    def titles(diameter, M_y):
        return study(tmp_path, STOCKY + drilled(diameter, semelle_inferieure=[(0, 40), (0, 160)]), M_y=M_y)

    for results in (titles(9, 100), titles(22, -100)):  # A_f,net / A_f ≥ 0.907, or compressed.
        assert results.titles == ["Flexion d'axe y", "Flambement de la semelle dans le plan de l'âme"]
    parts = [(*fibres(0, 16, 156), 1, 1), (*fibres(16, 316, 10), 1, 1), (*fibres(316, 332, 200), 1, 1)]
    assert ratio(titles(22, 100), "Section nette fléchie") == approx(
        100e6 / (plastic_moment(parts, True)[0] * 0.9 * 360 / 1.25), rel=1e-6
    )


def test_signs_are_explicit(tmp_path):
    with pytest.raises(NoteError, match="N_positif"):
        Results(path(tmp_path, STOCKY, [{"N": 10}], options=""))
    section = welded((400, 10), (400, 10), (150, 20))
    results = Results(
        path(tmp_path, section, [{"N": 10, "M_y": 10}], options='N_positif = "traction"\nM_positif = "tend le haut"')
    )
    assert ("Traction" in results.titles, results("classe")) == (True, 1)


@pytest.mark.parametrize(
    ("section", "message"),
    [
        (rolled("IPE 365"), "IPE 360"),
        (FLAT + drilled(20, plat=[(0, 195)]), "sort de la partie plane"),
        (FLAT + drilled(20, plat=[(0, 50), (5, 55)]), "se recouvrent"),
        (STOCKY + drilled(20, plat=[(0, 50)]), "pas de paroi"),
        (STOCKY + drilled(20, semelle_inferieure=[(0, 100)]), "sort de la partie plane"),
        (sized("tube-circulaire", diametre=20, epaisseur=10), "moitié du diamètre"),
        (sized("caisson", hauteur=40, largeur=300, epaisseur_ame=12, epaisseur_semelle=20), "remplissent"),
    ],
)
def test_impossible_sections(tmp_path, section, message):
    with pytest.raises(NoteError, match=message):
        study(tmp_path, section, N=1)


SLENDER_BOX = sized("caisson", hauteur=900, largeur=600, epaisseur_ame=6, epaisseur_semelle=10)
SECTIONS = [STOCKY, BOX, SLENDER_BOX, TEE, TUBE, ROUND, FLAT, rolled("UPN 300"), rolled("HEA 300"), rolled("IPE 600")]
SECTIONS += [
    welded((500, 12), (900, 6), (250, 20)),
    sized("te", hauteur=200, largeur=300, epaisseur_ame=8, epaisseur_semelle=8),
]
SECTIONS += [rolled("IPE 360") + drilled(22, ame=[(0, 120), (30, 240)], semelle_superieure=[(0, 30)])]


@pytest.mark.parametrize("section", SECTIONS, ids=range(len(SECTIONS)))
def test_any_forces_on_any_section(tmp_path, section):
    """No verdict passes beyond the plastic bounds of the gross section; and each told check agrees with the sweep."""
    rng = random.Random(section)
    gross = study(tmp_path, section, "S355", V_z=1)
    N = gross("A", "mm**2") * 0.355
    reach = {"N": N, "V_y": N / 3, "V_z": N / 3, "M_y": N / 8, "M_z": N / 25}
    cases = [
        {key: rng.uniform(-top, top) * rng.choice([0.2, 1.2]) for key, top in reach.items() if rng.random() < 0.6}
        or {"N": 1}
        for _ in range(60)
    ]
    method = rng.choice(["plastique", "plastique", "elastique", "somme-lineaire"])
    results = Results(path(tmp_path, section, cases, "S355", f'N_positif = "compression"\nmethode = "{method}"'))
    verdicts = results.data["tables"][-1]["texts"]["Verdict"]
    assert {"vérifié", "non vérifié"} <= set(verdicts)
    claimed = {check for point in results.note.points for check in point.checks}
    assert {check.id for check in results.note.checks} == claimed
    for case, verdict in zip(cases, verdicts, strict=True):
        assert verdict != "vérifié" or abs(case.get("N", 0)) <= N
