"""A refusal's cure works when it is followed to the letter, and leads to nothing stronger or other than was meant."""

import re

import pytest

from notes_engine import NoteError, quantity
from notes_engine.errors import suggestion
from notes_engine.inputs.loading import load
from notes_engine.parts.materials.designations import bar_grade, steel_grade
from notes_engine.parts.profiles.rolled_sections import profile
from tests.studies.steel.notes import rolled, study
from tests.support import Results, toml_note

FLOOR = """
[sections.s]
type = "profile"
profil = "IPE 360"
acier = "S235"
[[etudes]]
type = "poutre-plancher"
titre = "Appui"
section = "s"
dalle = { beton = "C25/30", epaisseur = "70 mm", largeur = "2 m" }
armatures = { acier = "B500B", aire = "ST 50 C", profondeur = "30 mm" }
cas = [{ nom = "ELU", M = "-100 kN.m" }]
"""


def refusal(read, *given, **keys):
    with pytest.raises(NoteError) as raised:
        read(*given, **keys)
    return str(raised.value)


@pytest.mark.parametrize("name", ["L 60x60", "L 100x50", "cornière 200x100", "L 6x60x60"])
def test_an_angle_without_its_thickness_is_not_offered_the_thickest(name):
    assert refusal(profile, name).endswith("« L aile x aile x épaisseur ».")


@pytest.mark.parametrize(("name", "cure"), [("IPE 750", "Ajoutez sa masse"), ("HE 600x337", "seule leur masse")])
def test_a_profile_that_goes_by_its_mass(name, cure):
    assert cure in refusal(profile, name)


@pytest.mark.parametrize("name", ["FeE24", "Fe E 22", "E24"])
def test_mild_bars_in_kilograms_are_not_offered_a_high_yield_grade(name):
    assert "non admise" in refusal(bar_grade, name)


@pytest.mark.parametrize(("name", "grade"), [("S355MC", "S355"), ("S460QL", "S460")])
def test_an_unknown_quality_is_told_a_grade_that_is_read(name, grade):
    assert steel_grade(re.search(r'nuance = "(\w+)"', refusal(steel_grade, name))[1]) == grade


@pytest.mark.parametrize(("text", "unit"), [("5 mn", "MN"), ("5 mpa", "MPa"), ("5 mnm", "MNm")])
def test_the_unit_proposed_is_spelt_rightly(text, unit):
    assert f"« {unit} »" in refusal(quantity, text)


@pytest.mark.parametrize("key", ["M_x", "M_t", "V_x"])
def test_a_force_about_no_known_axis_is_not_offered_one(tmp_path, key):
    assert "Choix possibles" in refusal(study, tmp_path, rolled("IPE 300"), **{key: 1})


def test_the_start_of_several_choices_is_offered_them_all():
    advice = suggestion("tube", ["te", "tube-rectangulaire", "tube-circulaire"])
    assert advice == "Vouliez-vous écrire « tube-rectangulaire » ou « tube-circulaire » ?"


def test_a_mesh_given_as_an_area_is_told_its_key(tmp_path):
    key = re.search(r"cette clé par « (\w+) »", refusal(load, toml_note(tmp_path, FLOOR)))[1]
    assert Results(toml_note(tmp_path, FLOOR.replace("aire", key)))("A_s", "cm**2") == pytest.approx(2 * 5.03)


def test_a_name_with_a_point_is_told_its_quotes(tmp_path):
    body = FLOOR.replace("aire", "aire_par_metre").replace('"s"', '"P1.2"')
    message = refusal(load, toml_note(tmp_path, body.replace("[sections.s]", "[sections.P1.2]")))
    title = re.search(r"entre guillemets : (\[.*?\])", message)[1]
    assert Results(toml_note(tmp_path, body.replace("[sections.s]", title)))("h", "mm") == pytest.approx(360)
