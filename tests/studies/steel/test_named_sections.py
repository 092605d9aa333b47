"""Profiles by name in a study. Expected values are by hand, in N and mm, from published areas and moduli."""

import math

import pytest
from pytest import approx

from notes_engine import NoteError
from notes_engine.parts.profiles.rolled_sections import Profile, catalogue
from tests.studies.composite import test_floor_beam as floor
from tests.studies.steel.notes import drilled, path, rolled, sized, study
from tests.support import Results

ANGLE, BENT = rolled("L 100x100x10"), "Flexion et effort tranchant de la cornière"
WHOLE_STUDY = "Domaine d'application de la méthode"
FORCES = {"N": 100, "V_y": 20, "V_z": 150, "M_y": 10, "M_z": 3}


def ratio(results, title):
    return results.check(title)["ratio"]


def verdicts(results):
    return {check["title"]: check["verdict"] for check in results.data["checks"]}


@pytest.mark.parametrize(
    ("name", "W_pl"), [("IPE A 300", 541.8), ("IPN 240", 412), ("UPE 240", 347), ("HD 400x818", 19300)]
)
def test_plastic_moments(tmp_path, name, W_pl):
    f_y = 215 if name.startswith("HD") else 235  # Its flanges are 97 mm thick.
    assert ratio(study(tmp_path, rolled(name), M_y=10), "Flexion d'axe y") == approx(1e4 / (W_pl * f_y), rel=5e-3)


def test_the_shear_area_of_a_upe(tmp_path):
    assert study(tmp_path, rolled("UPE 240"), V_z=1)("A_v_z", "mm**2") == approx(3850 - 2250 + 22 * 12.5, rel=2e-3)


def test_the_web_of_an_ipn_ends_at_its_fillets(tmp_path):
    assert study(tmp_path, rolled("IPN 200"), N=1)("c_w", "mm") == approx(159.1, abs=0.1)


def test_no_rolled_web_lets_its_flange_buckle_in():
    for p in catalogue().values():
        if isinstance(p, Profile):
            h_w = p.h - 2 * p.t_f
            assert h_w / p.t_w < 0.4 * 210_000 / 460 * math.sqrt(h_w * p.t_w / (p.b * p.t_f)) / 2, p.name


@pytest.mark.parametrize("name", ["IPN 200", "UPE 200", "HEAA 1000", "IPE AA 80", "HD 260x54,1"])
@pytest.mark.parametrize("method", ["plastique", "elastique"])
def test_every_force_at_once(tmp_path, name, method):
    results = study(tmp_path, rolled(name), "S460", f'methode = "{method}"', **FORCES)
    assert ratio(results, "Compression") >= 1e5 / (results("A", "mm**2") * 460) * (1 - 1e-9)


@pytest.mark.parametrize(
    ("named", "by_sizes"),
    [
        (rolled("RHS 200x100x6,3"), sized("tube-rectangulaire", hauteur=200, largeur=100, epaisseur=6.3)),
        (rolled("SHS 300x4"), sized("tube-rectangulaire", hauteur=300, largeur=300, epaisseur=4)),
        (rolled("CHS 168,3x5"), sized("tube-circulaire", diametre=168.3, epaisseur=5)),
    ],
)
def test_a_named_tube_is_the_tube_of_its_sizes(tmp_path, named, by_sizes):
    ours, theirs = (study(tmp_path, section, "S355J2H", **FORCES) for section in (named, by_sizes))
    assert (ours.titles, ours.open) == (theirs.titles, theirs.open)
    assert [ratio(ours, title) for title in ours.titles] == approx([ratio(theirs, title) for title in ours.titles])


def test_a_tube_is_cold_formed_unless_told(tmp_path):
    cold = study(tmp_path, rolled("TC 100x5"), N=-100)
    assert cold("A", "mm**2") == approx(1900 - (4 - math.pi) * (10**2 - 5**2), rel=1e-4)
    assert "carré SHS 100x5 est supposé formé à froid" in cold.remarks("assumed")["sections.s.formage"]
    for section in (rolled("SHS 100x5") + 'formage = "chaud"', rolled("HFSHS 100x5")):
        hot = study(tmp_path, section, N=-100)
        assert hot("A", "mm**2") == approx(1900 - (4 - math.pi) * (7.5**2 - 5**2), rel=1e-4)
        assert "sections.s.formage" not in hot.remarks("assumed") | hot.remarks("unused")


@pytest.mark.parametrize("name", ["CHS 168,3x5", "IPE 200", "L 50x5"])
def test_forming_is_named_where_it_changes_nothing(tmp_path, name):
    assert "sections.s.formage" in study(tmp_path, rolled(name) + 'formage = "chaud"', N=-1).remarks("unused")


@pytest.mark.parametrize(
    ("section", "words"),
    [(rolled("CFRHS 200x100x5") + 'formage = "chaud"', "formé à froid"), (rolled("SHS 50x12,5"), "les arrondis")],
)
def test_impossible_tubes(tmp_path, section, words):
    with pytest.raises(NoteError, match=words):
        study(tmp_path, section, N=1)


def test_an_angle_in_tension(tmp_path):
    results = study(tmp_path, ANGLE, N=-400)
    assert ratio(results, "Traction") == approx(400 / (1915 * 0.235), rel=1e-3)
    assert results.open == {"attache-excentree", "assemblages", "fatigue"}
    assert not results.remarks("unused")


@pytest.mark.parametrize(
    ("name", "grade", "classe", "area"),
    [
        ("L 100x10", "S235", 3, 1915),
        ("L 100x10", "S355", 4, 1915),  # 10 > 11.5 ε = 9.36, yet λ_p = 10 / (28.4 ε √0.43) = 0.66 loses nothing.
        ("L 150x75x10", "S235", 3, 2170),  # 15 ≤ 15 ε and 11.25 ≤ 11.5 ε.
        ("L 100x50x6", "S235", 4, None),  # 16.7 > 15 ε.
        ("L 100x8", "S355", 4, None),  # λ_p = 0.825 > 0.748.
    ],
)
def test_an_angle_in_compression(tmp_path, name, grade, classe, area):
    results = study(tmp_path, rolled(name), grade, N=100)
    assert results("classe") == classe
    assert {"flambement", "attache-excentree"} <= results.open
    if area:
        assert ratio(results, "Compression") == approx(1e5 / (area * int(grade[1:])), rel=3e-3)
    else:
        assert verdicts(results) == {"Compression": "hors domaine"}


@pytest.mark.parametrize("force", ["V_y", "V_z", "M_y", "M_z"])
def test_an_angle_takes_no_other_force(tmp_path, force):
    results = Results(path(tmp_path, ANGLE, [{"N": -500}, {"N": 10, force: 0.01, "M_y": 0.01}, {force: 1}]))
    assert verdicts(results) == {"Traction": "non vérifié", "Compression": "vérifié", BENT: "hors domaine"}
    assert verdicts(study(tmp_path, ANGLE, **{force: 1})) == {BENT: "hors domaine"}
    assert verdicts(study(tmp_path, ANGLE, N=-1, **{force: 0})) == {"Traction": "vérifié"}


@pytest.mark.parametrize(
    "section",
    [
        ANGLE + drilled(18, ame=[(0, 55)]),
        ANGLE + drilled(18, plat=[(0, 55)]),
        rolled("SHS 100x5") + drilled(18, ame=[(0, 50)]),
        rolled("CHS 168,3x5") + drilled(18, plat=[(0, 50)]),
        rolled("IPN 300") + drilled(14, semelle_inferieure=[(0, 25)]),
    ],
)
def test_holes_out_of_scope(tmp_path, section):
    results = study(tmp_path, section, N=-10)
    assert verdicts(results) == {WHOLE_STUDY: "hors domaine"}
    assert "trous" in results.open


def test_holes_in_the_web_of_an_ipn(tmp_path):
    results = study(tmp_path, rolled("IPN 200") + drilled(18, ame=[(0, 100)]), N=-10)
    assert results("A_net", "mm**2") == approx(3340 - 18 * 7.5, rel=2e-3)


@pytest.mark.parametrize("name", ["UPE 200", "L 100x10", "RHS 200x100x8", "CHS 168,3x5"])
def test_a_floor_beam_is_an_i(tmp_path, name):
    with pytest.raises(NoteError, match="doit être un I"):
        floor.study(tmp_path, 50, rolled(name))


def test_a_floor_beam_has_parallel_flanges(tmp_path):
    assert verdicts(floor.study(tmp_path, 50, rolled("IPN 200"))) == {WHOLE_STUDY: "hors domaine"}
    force = 4653 * 235
    lever = 297 / 2 + 130 - force / (1250 * 0.85 * 25 / 1.5) / 2
    assert floor.study(tmp_path, 50, rolled("IPE A 300"))("M_pl_Rd", "N*mm") == approx(force * lever, rel=1e-3)
