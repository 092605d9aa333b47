import re

import pytest

from notes_engine import NoteError
from notes_engine.codes.en1992 import concrete
from notes_engine.codes.en1993 import steel_grades
from notes_engine.errors import OutOfScope
from notes_engine.parts.materials import designations
from notes_engine.parts.materials.keys import Bars, Steel
from notes_engine.quantities.registry import u
from tests.support import Results, toml_note

# f_u of EN 1993-1-1, table 3.1, up to 40 mm and beyond; for a tube, the lower of hot-finished and cold-formed.
TABLE_3_1 = {
    "S275N": (390, 370),
    "S275M": (370, 360),
    "S355M": (470, 450),
    "S235W": (360, 340),
    "S355W": (490, 490),
    "S235H": (360, 340),
    "S275H": (430, 410),
    "S355H": (510, 490),
    "S275NH": (370, 370),
    "S355NH": (470, 470),
    "S420NH": (540, 520),
    "S460NH": (540, 550),
    "S275MH": (360,),
    "S355MH": (470,),
    "S420MH": (500,),
    "S460MH": (530,),
}


@pytest.mark.parametrize("grade", steel_grades.PRODUCTS)
def test_no_quality_is_stronger_than_the_eurocode_allows(grade):
    for thickness, f_u in zip((16, 41), TABLE_3_1[grade], strict=False):
        row = steel_grades.strengths(grade, thickness * u.mm)
        assert row.f_u.m <= f_u
        assert row.f_y.m <= int(grade[1:4]) - (20 if thickness > 40 else 0)


@pytest.mark.parametrize(
    ("typed", "f_y", "f_u", "standard"),
    [
        ("S355J2H", 355, 470, "10210"),
        ("s 235 jrh", 235, 360, "10210"),
        ("S275 NH", 275, 370, "10210"),
        ("S420MLH", 420, 500, "10219"),
        ("S355W", 355, 470, "10025-5"),
        ("S355 K2W+N", 355, 470, "10025-5"),
        ("S275NL", 275, 370, "10025"),
        ("S275J2+N", 275, 410, "10025"),
        ("S355JO", 355, 470, "10025"),
        ("S235JRG2", 235, 360, "10025"),
        ("S355N Z25", 355, 470, "10025"),
    ],
)
def test_steels(typed, f_y, f_u, standard):
    row = steel_grades.strengths(designations.steel_grade(typed), 10 * u.mm)
    assert (row.f_y.m, row.f_u.m) == (f_y, f_u)
    assert standard in repr(row.clause)


def test_a_quality_keeps_the_limits_of_its_grade_and_of_its_product():
    assert Steel(nuance="S460NH").is_high_grade
    with pytest.raises(OutOfScope, match="40 mm"):
        steel_grades.strengths("S355MH", 45 * u.mm)


@pytest.mark.parametrize("typed", ["S355MC", "S355J0WP", "S460W", "S420H", "S460QL", "S335", "S690", "E24-2", "FeE500"])
def test_a_steel_whose_strengths_are_not_tabulated_is_refused(typed):
    with pytest.raises(NoteError, match=r"inconnue|ancienne"):
        designations.steel_grade(typed)


@pytest.mark.parametrize("typed", ["C25-30", "c 25 / 30", "C25–30", "C25_30"])
def test_concretes(typed):
    assert designations.concrete_class(typed) == "C25/30"


def test_no_stronger_concrete_is_proposed():
    proposals = 0
    for cylinder in range(10, 100):
        for cube in range(cylinder, cylinder + 20):
            if concrete.CLASSES.get(cylinder) != cube:
                with pytest.raises(NoteError) as refusal:
                    designations.concrete_class(f"C{cylinder}/{cube}")
                if found := re.search(r"écrire « C(\d+)/(\d+)", str(refusal.value)):
                    assert int(found[1]) <= cylinder and int(found[2]) <= cube
                    proposals += 1
    assert proposals


@pytest.mark.parametrize(
    ("typed", "strength", "is_ductile"),
    [
        ("FeE500", 500, False),
        ("Fe E 400", 400, False),
        ("FeE500-3", 500, False),
        ("B500", 500, False),
        ("b 450 c", 450, True),
    ],
)
def test_bars(typed, strength, is_ductile):
    bars = Bars(nuance=typed)
    assert (bars.strength.m, bars.is_ductile) == (strength, is_ductile)


@pytest.mark.parametrize(("typed", "advice"), [("FeE235", "400 à 600"), ("B420B", '"B400A"'), ("HA500", '"B500A"')])
def test_no_stronger_bar_is_proposed(typed, advice):
    with pytest.raises(NoteError, match=advice):
        designations.bar_grade(typed)


def floor(folder, bars):
    body = f"""
        [sections.s]
        type = "profile"
        profil = "IPE 330"
        acier = "S235"
        [[etudes]]
        type = "poutre-plancher"
        titre = "Appui"
        section = "s"
        armatures = {{ {bars}, profondeur = "30 mm" }}
        cas = [{{ nom = "ELU", M = "-150 kN.m" }}]
        dalle = {{ beton = "C25-30", epaisseur = "120 mm", largeur = "1,2 m" }}
    """
    return Results(toml_note(folder, body, "france-batiment"))


def test_the_note_says_how_a_mesh_and_a_spacing_were_read(tmp_path):
    results = floor(tmp_path, 'acier = "B500B", aire_par_metre = "ST 35 + HA 10 e=20"')
    assert results("a_s", "cm**2/m") == pytest.approx(1.28 + 3.927, rel=1e-4)
    said = results.remarks("assumed")["etudes[1].armatures.aire_par_metre"]
    assert "1,28 cm²/m" in said and "lu 20 cm" in said


def test_bars_of_unknown_ductility_give_no_plastic_moment(tmp_path):
    results = floor(tmp_path, 'acier = "Fe E 500", aire = "6 HA 12"')
    assert "la plus faible, A" in results.remarks("assumed")["etudes[1].armatures.acier.nuance"]
    assert not all(check["ok"] for check in results.data["checks"])
