"""What a steel section's resistances rest on, and what its note says of the rest. By hand, in N and mm."""

import math
import random

import pytest
from pytest import approx

from notes_engine import NoteError
from notes_engine.parts.profiles.rolled_sections import profile
from tests.studies.steel.notes import drilled, path, rolled, sized, study, welded
from tests.support import Results

FLANGE_INDUCED = "Flambement de la semelle dans le plan de l'âme"
STOCKY = welded((200, 16), (300, 10), (200, 16))
SLENDER = welded((300, 16), (1200, 8), (300, 16))
FLAT = sized("plat", largeur=200, epaisseur=10)
IPE = rolled("IPE 300")
F_UD = 0.9 * 360 / 1.25
ALWAYS_OPEN = {"assemblages", "fatigue"}
BEAM = {"deversement", "charges-concentrees", "fleches"}


def ratio(results, title):
    return results.check(title)["ratio"]


def rectangular(height, width, thickness=8):
    return sized("tube-rectangulaire", hauteur=height, largeur=width, epaisseur=thickness)


def imposed(folder, section, keys, **forces):
    head = f'[materiaux.m]\ntype = "acier"\nnuance = "S355"\n{keys}'
    return Results(path(folder, section, [forces], "m", head=head))


@pytest.mark.parametrize(
    ("section", "options", "forces", "expected"),
    [
        (welded((600, 40), (1800, 5), (300, 40)), "", {"M_y": 1}, 360 / (0.4 * 210_000 / 225 * math.sqrt(9 / 24))),
        (welded((600, 40), (1800, 5), (300, 40)), "", {"M_y": -1}, 360 / (0.55 * 210_000 / 225 * math.sqrt(9 / 12))),
        (STOCKY, 'methode = "elastique"', {"M_y": 1}, 30 / (0.55 * 210_000 / 235 * math.sqrt(30 / 32))),
        (rectangular(400, 100, 4), "", {"M_y": 1}, 98 / (0.55 * 210_000 / 235 * math.sqrt(392 / 50))),
    ],
)
def test_flange_induced_buckling(tmp_path, section, options, forces, expected):
    assert ratio(study(tmp_path, section, options=options, **forces), FLANGE_INDUCED) == approx(expected)


def test_flange_induced_buckling_of_a_box_on_its_side(tmp_path):
    box = sized("caisson", hauteur=400, largeur=300, epaisseur_ame=14, epaisseur_semelle=16)
    limit = 0.4 * 210_000 / 235 * math.sqrt(272 * 16 / (400 * 14 / 2))
    assert ratio(study(tmp_path, box, M_z=1), f"{FLANGE_INDUCED}, sous moment d'axe z") == approx(17 / limit)


@pytest.mark.parametrize("name", ["IPE 80", "IPE 600", "HEA 300", "HEA 1000", "HEM 300", "UPN 400"])
def test_rolled_sections_need_no_such_check(name):
    p = profile(name)
    h_w = p.h - 2 * p.t_f
    assert h_w / p.t_w < 0.4 * 210_000 / 460 * math.sqrt(h_w * p.t_w / (p.b * p.t_f)) / 3


@pytest.mark.parametrize("forces", [{"N": 10}, {"V_z": 10}, {"M_y": 10}])
def test_an_opening_is_out_of_scope(tmp_path, forces):
    results = study(tmp_path, IPE + drilled(40, ame=[(0, 150)]), **forces)
    (check,) = results.data["checks"]
    assert (check["verdict"], "trous[1].diametre" in check["reason"]) == ("hors domaine", True)
    assert (results("d_0_w", "mm"), "trous" in results.open) == (40, True)
    assert study(tmp_path, IPE + drilled(39, ame=[(0, 150)]), **forces).note.ok


def test_compressed_holes_are_printed_and_said_to_be_filled(tmp_path):
    results = study(tmp_path, IPE + drilled(22, ame=[(0, 150)]), N=100)
    assert results("d_0_w", "mm") == 22
    assert "remplis" in results.remarks("assumed")["sections.s.trous"]
    assert "sections.s.trous[1].diametre" in results.remarks("unused")
    assert not study(tmp_path, IPE + drilled(22, ame=[(0, 150)]), N=-100).remarks("unused")


@pytest.mark.parametrize(
    ("section", "direction", "area"),
    [
        (IPE + drilled(26, ame=[(0, 60), (0, 120), (0, 180), (70, 240), (70, 60)]), "z", 2568 - 4 * 26 * 7.1),
        (STOCKY + drilled(26, ame=[(0, 100), (0, 200)], semelle_inferieure=[(0, 40)]), "z", 1.2 * (300 - 52) * 10),
        (STOCKY + drilled(26, ame=[(0, 100), (0, 200)], semelle_inferieure=[(0, 40)]), "y", 6400 - 26 * 16),
        (FLAT + drilled(20, plat=[(0, 50), (0, 150)]), "y", 1600),
    ],
)
def test_holes_count_in_shear(tmp_path, section, direction, area):
    results = study(tmp_path, section, **{f"V_{direction}": 100})
    assert ratio(results, f"Section nette cisaillée selon {direction}") == approx(
        100e3 / (area * F_UD / math.sqrt(3)), rel=1e-3
    )


def test_shear_is_measured_against_the_net_web_when_it_reduces_the_moment(tmp_path):
    section = FLAT + drilled(25, plat=[(0, 50), (0, 150)])
    V = 0.55 * 1500 * F_UD / math.sqrt(3) / 1000  # 0.45 of the gross resistance.
    results = study(tmp_path, section, V_z=V, M_y=1)
    assert (results("rho_z"), results.check("Section nette fléchie")["verdict"]) == (approx(0.01), "hors domaine")


def test_a_net_section_in_tension_and_shear(tmp_path):
    section, N_u = FLAT + drilled(30, plat=[(0, 50), (0, 150)]), 1400 * F_UD / 1000
    results = study(tmp_path, section, N=-0.9 * N_u, V_z=0.75 * N_u / math.sqrt(3))
    assert ratio(results, "Section nette tendue et cisaillée") == approx(0.9 / 0.75)
    assert [check["title"] for check in results.data["checks"] if not check["ok"]] == [
        "Section nette tendue et cisaillée"
    ]


def test_elastic_stresses_do_not_hide_a_weak_net_web(tmp_path):
    section, V_u = STOCKY + drilled(30, ame=[(0, 100), (0, 200)]), 1.2 * 2400 * F_UD / math.sqrt(3) / 1000
    results = study(tmp_path, section, options='methode = "elastique"', N=9400 * 0.235 / 2, V_z=0.75 * V_u)
    assert ratio(results, "Section nette cisaillée et contraintes normales") == approx(0.5 + 0.25)


def test_two_shear_forces_on_a_flat_act_together_on_its_moment(tmp_path):
    half = 0.5 * 4000 * 0.225 / math.sqrt(3)
    results = study(tmp_path, sized("plat", largeur=100, epaisseur=40), V_y=half, V_z=half, M_y=22)
    expected = 22e6 / (100_000 * 225 * (1 - (math.sqrt(2) - 1) ** 2))
    assert ratio(results, "Flexion d'axe y et effort tranchant") == approx(expected)


@pytest.mark.parametrize(
    ("section", "forces", "title"),
    [
        (rolled("HEB 200"), {"N": 1200, "M_y": 30, "M_z": 30}, "Flexion déviée"),
        (STOCKY, {"N": 1500, "M_y": 40}, "Flexion composée d'axe y"),
        (STOCKY, {"V_z": 300, "M_y": 200}, "Flexion d'axe y et effort tranchant"),
        (STOCKY, {"V_z": 300, "N": 1500}, "Effort normal et effort tranchant"),
        (rolled("UPN 200"), {"V_z": 140, "N": 150, "M_y": 15}, "Somme linéaire"),
        (SLENDER, {"V_z": 400, "M_y": 1500}, "Voilement selon z et contraintes normales"),
        (welded((400, 10), (300, 10), (400, 10)), {"V_z": 300, "M_y": 100}, "Section efficace et effort tranchant"),
        (FLAT + drilled(30, plat=[(0, 100)]), {"N": -200, "V_z": 160}, "Section nette tendue et cisaillée"),
    ],
)
def test_each_criterion_has_the_factor_that_brings_it_to_one(tmp_path, section, forces, title):
    (factor,) = [check.load_factor for check in study(tmp_path, section, **forces).note.checks if check.title == title]
    scaled = study(tmp_path, section, **{key: factor * x for key, x in forces.items()})
    assert ratio(scaled, title) == approx(1, rel=1e-4)


@pytest.mark.parametrize(
    ("section", "forces", "expected"),
    [
        (FLAT, {"N": -10}, set()),
        (IPE, {"N": 10}, {"flambement"}),
        (IPE, {"M_y": 10, "V_z": 10}, BEAM),
        (IPE, {"M_y": 10, "V_z": 0}, BEAM),
        (IPE, {"M_y": 10}, BEAM | {"effort-tranchant"}),
        (IPE, {"M_y": 10, "V_z": 10, "M_z": 1}, BEAM | {"effort-tranchant-y"}),
        (IPE, {"M_z": 1, "V_y": 1}, {"fleches"}),
        (rolled("UPN 200"), {"M_y": 1, "V_z": 1}, BEAM | {"torsion"}),
        (SLENDER, {"M_y": 10, "V_z": 10}, BEAM | {"raidisseurs", "trainage"}),
        (FLAT, {"M_y": 1, "V_z": 1}, {"deversement", "fleches"}),
        (sized("tube-circulaire", diametre=200, epaisseur=8), {"M_y": 1, "V_z": 1}, {"fleches"}),
        (rectangular(200, 100), {"M_y": 1, "V_z": 1}, BEAM - {"deversement"}),
        (rectangular(400, 100), {"M_y": 1, "V_z": 1}, BEAM),
    ],
)
def test_open_points_follow_the_shape_and_the_forces(tmp_path, section, forces, expected):
    assert study(tmp_path, section, **forces).open == expected | ALWAYS_OPEN


def test_stiffeners_that_spare_a_web_its_buckling_check_are_an_open_point(tmp_path):
    results = study(tmp_path, SLENDER, options='raidisseurs.espacement = "0,3 m"', V_z=10)
    assert (results.point("voilement")["status"], "raidisseurs" in results.open) == ("sans objet", True)


@pytest.mark.parametrize(
    ("section", "options", "forces", "unused"),
    [
        (IPE, "", {"M_y": 1}, "N_positif"),
        (IPE, 'M_positif = "tend le bas"', {"N": 1}, "M_positif"),
        (IPE, 'M_z_positif = "tend la droite"', {"N": 1}, "M_z_positif"),
        (IPE, 'methode = "elastique"', {"N": -1}, "methode"),
        (IPE, 'methode = "elastique"', {"N": 1, "M_y": 1}, ""),
        (IPE, 'raidisseurs.espacement = "1 m"', {"N": 1, "V_z": 1}, "raidisseurs.espacement"),
        (SLENDER, 'raidisseurs.espacement = "1 m"', {"N": 1}, "raidisseurs.espacement"),
        (FLAT, 'raidisseurs.espacement = "1 m"', {"N": 1, "V_z": 1}, "raidisseurs.espacement"),
        (SLENDER, 'raidisseurs = {espacement = "3 m", montant_rigide = true}', {"N": 1, "V_z": 1}, ""),
        (IPE, "raidisseurs.montant_rigide = true", {"N": 1, "V_z": 1}, "raidisseurs.montant_rigide"),
        (
            welded((300, 16), (650, 10), (300, 16)),
            "raidisseurs.montant_rigide = true",
            {"N": 1, "V_z": 1},
            "raidisseurs.montant_rigide",
        ),
    ],
)
def test_keys_that_change_nothing_are_named_once(tmp_path, section, options, forces, unused):
    named = [remark["key"] for remark in study(tmp_path, section, options=options, **forces).data["unused"]]
    assert named == ([f"etudes[1].{unused}"] if unused else [])


def test_a_default_sign_is_stated_where_it_matters(tmp_path):
    assumed = study(tmp_path, welded((300, 16), (300, 10), (150, 16)), M_y=1).remarks("assumed")
    assert {"etudes[1].M_positif", "etudes[1].methode"} <= set(assumed)
    assert "etudes[1].M_positif" not in study(tmp_path, IPE, M_y=1).remarks("assumed")
    assert "etudes[1].M_z_positif" in study(tmp_path, rolled("UPN 200"), M_z=1).remarks("assumed")


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ('f_u = "340 MPa"', "f_u.*nuance"),
        ('f_y = "300 MPa"\nf_u = "290 MPa"', "f_u.*f_y"),
    ],
)
def test_strengths_that_contradict_their_grade_are_refused(tmp_path, keys, message):
    with pytest.raises(NoteError, match=message):
        imposed(tmp_path, IPE, keys, N=1)


def test_imposed_strengths(tmp_path):
    def plate(thickness):
        return sized("plat", largeur=400, epaisseur=thickness)

    holes = drilled(20, plat=[(0, 50)])
    assert "resistances-acier" not in imposed(tmp_path, plate(16), 'f_y = "355 MPa"', N=-1).open
    assert "resistances-acier" in imposed(tmp_path, plate(17), 'f_y = "355 MPa"', N=-1).open
    assert "resistances-acier" in imposed(tmp_path, plate(200), 'f_y = "280 MPa"', N=-1).open
    assert "resistances-acier" in imposed(tmp_path, plate(10) + holes, 'f_u = "510 MPa"', N=-1).open
    assert "materiaux.m.f_u" in imposed(tmp_path, plate(10), 'f_u = "510 MPa"', N=-1).remarks("unused")
    assert "ductilité" in imposed(tmp_path, plate(10), 'f_u = "380 MPa"', N=-1).data["checks"][0]["reason"]


@pytest.mark.parametrize("seed", range(6))
def test_an_upturned_section_under_the_opposite_moment_has_the_same_ratios(tmp_path, seed):
    rng = random.Random(seed)
    top, bottom = ((rng.randint(150, 450), rng.randint(10, 25)) for _ in range(2))
    web, M = (rng.randint(300, 1200), rng.randint(6, 12)), rng.uniform(50, 500)
    forces = {"N": rng.uniform(-500, 500), "V_z": rng.uniform(100, 700)}
    upright = study(tmp_path, welded(top, web, bottom), M_y=M, **forces)
    upturned = study(tmp_path, welded(bottom, web, top), M_y=-M, **forces)
    assert upright.titles == upturned.titles
    assert [ratio(upright, title) for title in upright.titles] == approx([ratio(upturned, t) for t in upright.titles])


@pytest.mark.parametrize("sign", [1, -1])
def test_high_shear_along_the_flanges_weakens_them_under_the_strong_moment(tmp_path, sign):
    # V = 0.9 V_pl gives ρ = 0.64. Even with its web whole, the section then keeps 138.4 kN·m of its 290.5.
    flanges, web, V = 3200 * 316, 10 * 300**2 / 4, 0.9 * 6400 * 0.235 / math.sqrt(3)
    results = study(tmp_path, STOCKY, M_y=sign * 150, V_y=V)
    assert results("M_V_y_Rd", "N*mm") == approx(0.36 * (flanges + web) * 235)
    assert not results.note.ok


@pytest.mark.parametrize(("pitch", "verdict"), [(21, "hors domaine"), (43, "hors domaine"), (44, "vérifié")])
def test_a_crowded_row_of_holes_is_out_of_scope_in_shear(tmp_path, pitch, verdict):
    section = IPE + drilled(20, ame=[(k * pitch, 150) for k in range(6)])
    assert study(tmp_path, section, V_z=100).check("Section nette cisaillée selon z")["verdict"] == verdict
    assert study(tmp_path, section, N=-100).note.ok


def test_holes_that_count_in_another_study_are_not_called_unused(tmp_path):
    note = path(tmp_path, IPE + drilled(20, ame=[(0, 150)]), [{"N": 100}])
    assert "sections.s.trous[1].diametre" in Results(note).remarks("unused")
    beam = '[[etudes]]\ntype = "section-acier"\ntitre = "P"\nsection = "s"\ncas = [{nom = "A", V_z = "50 kN"}]\n'
    note.write_text(note.read_text("utf-8") + beam, "utf-8")
    assert not Results(note).remarks("unused")


def test_a_nil_shear_in_one_case_says_nothing_of_another(tmp_path):
    span = {"M_y": 50, "V_z": 0}
    assert "effort-tranchant" in Results(path(tmp_path, IPE, [span, {"M_y": -80}])).open
    assert "effort-tranchant" not in Results(path(tmp_path, IPE, [span, {"N": 80}])).open


def test_only_plates_bent_across_their_thickness_may_lag(tmp_path):
    box = sized("caisson", hauteur=400, largeur=300, epaisseur_ame=12, epaisseur_semelle=12)
    assert "trainage" not in study(tmp_path, STOCKY, M_z=10).open
    assert "trainage" in study(tmp_path, box, M_z=10).open


def test_a_thin_tube_that_yields_before_it_buckles_keeps_its_plastic_interaction(tmp_path):
    # h_w / t = 62 is just past 72 ε / η, where χ_w = 1.16 gives more than the plastic resistance.
    area = 2 * 4 * (256 + 256 - 8) - (4 - math.pi) * (8**2 - 4**2)
    V_pl = area / 2 * 0.235 / math.sqrt(3)
    results = study(tmp_path, rectangular(256, 256, 4), M_y=30, V_z=0.95 * V_pl)
    assert results("V_bw_Rd", "kN") > V_pl
    expected = ratio(results, "Flexion d'axe y") + 0.9**2
    assert ratio(results, "Section efficace et effort tranchant") == approx(expected, rel=1e-3)
    assert ratio(results, "Voilement selon z et contraintes normales") < 1 < expected
