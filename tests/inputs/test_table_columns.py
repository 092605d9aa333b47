"""Which column of a table is which force, in which unit and about which axis."""

import pytest
from pytest import approx

from notes_engine import NoteError
from notes_engine.inputs.tables.presets import presets
from tests.inputs.tables import bars, cases, read, write
from tests.studies.steel.notes import rolled
from tests.support import Results, toml_note

SIGN = 'N_positif = "compression"'


@pytest.mark.parametrize(
    ("heading", "key", "size"),
    [
        *((text, "M_y", 12) for text in ("My kN-m", "My_kN_m", "My/kNm", "MY [KN-m]", "Msd (kN.m)", "Moment-y (kN*m)")),
        *((text, "N", 12) for text in ("Nu (kN)", "N ELU (kN)", "Fx kN", "Axial (kN)", "N_Ed [kN]")),
        *((text, "V_z", 12) for text in ("Tranchant (kN)", "Qz (kN)", "Vz en kN")),
        ("MY [Tm]", "M_y", 12 * 9.80665),
        ("FX [kG]", "N", 12 * 0.00980665),
        ("Fx N", "N", 0.012),
    ],
)
def test_headings_as_offices_and_programs_write_them(tmp_path, heading, key, size):
    results = read(tmp_path, f"Cas;{heading}\nA;12", options=SIGN)
    assert cases(results) == {"A": {key: approx(size, abs=1e-6)}}
    assert results.fates[f"Colonne « {heading} »"].startswith(f"Lue comme {key}, en ")


@pytest.mark.parametrize(
    "heading", ["Mx (kN.m)", "P", "Compression", "Compression (kN)", "V+ (kN)", "Nu", "Mt kip-ft", "S", "q (kN/m)", ""]
)
def test_a_column_that_might_be_a_force_bars_the_verdict_until_it_is_ignored(tmp_path, heading):
    content, name = f"Cas;My (kN.m);{heading};Barre\nA;100;7;1", heading or "n° 3"
    assert f'ignorer = ["{name}"]' in bars(read(tmp_path, content))[f"Colonne « {name} »"]
    assert read(tmp_path, content, settings=f', ignorer = ["{name}"]').note.ok


@pytest.mark.parametrize("settings", ["", ', ignorer = ["N°"]'])
def test_a_row_number_is_never_the_axial_force(tmp_path, settings):
    assert cases(read(tmp_path, "N°;N (kN)\n4;700", settings=settings, options=SIGN)) == {"4": {"N": 700}}


def test_the_sides_of_an_envelope_are_told_apart_and_all_combined(tmp_path):
    content = "Cas;V+ (kN);V- (kN);Mmax (kN.m);Mmin (kN.m)\nA;10;-20;30;-40"
    both = ', colonnes = { V_z = ["V+", "V-"], M_y = ["Mmax", "Mmin"] }'
    found = cases(read(tmp_path, content, settings=both))
    assert sorted((c["V_z"], c["M_y"]) for c in found.values()) == [(-20, -40), (-20, 30), (10, -40), (10, 30)]
    assert found["A, V-, Mmax"] == {"V_z": -20, "M_y": 30}
    one = read(tmp_path, content, settings=', colonnes = { V_z = "V+" }, ignorer = ["Mmax", "Mmin"]')
    assert list(bars(one)) == ["Colonne « V- (kN) »"]


def test_a_length_called_like_a_force_is_not_one(tmp_path):
    results = read(tmp_path, "Cas;MY [kNm];VY (cm)\nA;100;15")
    assert cases(results) == {"A": {"M_y": 100}} and results.note.ok and "colonne-vy" in results.open


def test_a_header_of_two_rows_with_spanning_units(tmp_path):
    content = "Barre;Position;Forces [kN];;Moments [MNm]\nn°;x [m];N;Vz;My\n3;0,5;-80;20;0,1"
    assert cases(read(tmp_path, content, options=SIGN)) == {"Barre 3, x = 0,5 m": {"N": -80, "V_z": 20, "M_y": 100}}


def test_a_plane_frame_does_not_pass_until_its_axes_are_given(tmp_path):
    content, section = "Cas;TY (kN);MZ (kN.m)\nA;600;20", rolled("HEA 300")
    assert list(bars(read(tmp_path, content, section=section))) == ["Axes du tableau"]
    assert read(tmp_path, content, settings=', axe_fort = "y"', section=section).note.ok
    turned = read(tmp_path, content, settings=', axe_fort = "z"', section=section)
    # A_vz = 37.28 cm² in the catalogues, and S235.
    assert turned.check("Effort tranchant selon z")["ratio"] == approx(600 / (3728 * 0.235 / 3**0.5), rel=1e-3)
    assert read(tmp_path, "Cas;M_z (kN.m)\nA;20").note.ok


def concrete(folder, content, settings=""):
    study = f"""
        [[etudes]]
        type = "effort-tranchant"
        titre = "Poutre"
        beton = "C30/37"
        armatures = "B500B"
        b_w = "0,30 m"
        d = "0,60 m"
        A_sl = "4 HA 25"
        cadres = {{ aire = "2 HA 10", espacement = "0,20 m" }}
        elu = {{ fichier = "{write(folder, content).name}"{settings} }}"""
    return Results(toml_note(folder, study, "france-batiment"))


@pytest.mark.parametrize(
    ("heading", "cell", "settings", "d", "is_barred"),
    [
        ("d (m)", "0,8", "", 0.8, False),
        ("d (m)", "", "", 0.6, False),
        ("D (m)", "0,8", "", 0.6, True),
        ("D (m)", "0,8", ', colonnes = { d = "D" }', 0.8, False),
        ("D (m)", "0,8", ', ignorer = ["D"]', 0.6, False),
    ],
)
def test_geometry_comes_only_under_its_exact_key_or_on_request(tmp_path, heading, cell, settings, d, is_barred):
    results = concrete(tmp_path, f"Cas;{heading};V (kN)\nA;{cell};300", settings)
    V_Rd_s = 157.08 / 200 * 900 * d * 0.5 / 1.15 * 2.5
    assert results.check("Effort tranchant")["ratio"] == approx(300 / V_Rd_s, rel=1e-4)
    assert bool(bars(results)) == is_barred


def test_a_beam_in_its_plane_asks_which_axis_bends(tmp_path):
    with pytest.raises(NoteError, match='axe_fort = "z"'):
        concrete(tmp_path, "Cas;TY (kN)\nA;300")
    assert concrete(tmp_path, "Cas;TY (kN)\nA;300", ', axe_fort = "z"').note.ok


COLUMN = {
    "robot": "Barre/Noeud/Cas;FX [kN];FZ [kN];MY [kNm];VY (cm)\n1/ 2/ 3 (C);400;60;90;15",
    "scia": "Name;dx [m];Case;N [kN];Vz [kN];My [kNm]\nB1;0;ULS/1;-400;60;90",
    "rfem": "Member;Location;Forces [kN];;Moments [kNm]\nNo.;x [m];N;Vz;My\n1;0;-400;60;90",
    "csi": "Frame;Station;OutputCase;P;V2;V3;M2;M3\nText;m;Text;KN;KN;KN;KN-m;KN-m\n1;0;ULS;-400;60;0;0;90",
    "midas": "Elem;Load;Part;Axial (kN);Shear-z (kN);Moment-y (kN*m)\n1;ULS;I[2];-400;60;90",
    "sofistik": "LC;NR;X [m];N [kN];VZ [kN];MY [kNm]\n2101;1;0;-400;60;90",
    "rdm6": "ELE  N (kN)  TY (kN)  MfZ (kN.m)\n1  -400  60  90",
    "pynite": ",Member,LC,P (kN),Fy (kN),Mz (kN.m)\n0,M1,ULS,400,60,-90",
}
"""A column under 400 kN of compression and a strong-axis moment, as each program prints it."""


@pytest.mark.parametrize("program", COLUMN)
def test_a_preset_gives_the_headings_the_axes_and_the_sign_of_n(tmp_path, program):
    results = read(tmp_path, COLUMN[program], settings=f', logiciel = "{program}"')
    (forces,) = cases(results).values()
    assert {key: abs(size) for key, size in forces.items()} == {"N": 400, "V_z": 60, "M_y": 90}
    assert results.note.ok and results.check("Compression") and not any("colonne" in key for key in results.open)


def test_a_layout_is_recognised_and_its_preset_only_proposed(tmp_path):
    with pytest.raises(NoteError, match='logiciel = "csi"'):
        read(tmp_path, COLUMN["csi"])
    with pytest.raises(NoteError, match="N_positif"):
        read(tmp_path, COLUMN["robot"])
    assert 'logiciel = "robot"' in read(tmp_path, COLUMN["robot"], options=SIGN).fates["Logiciel"]


def test_what_no_source_confirms_is_asked_for(tmp_path):
    content = "Barre;N (kN);TY (kN);MZ (kN.m)\n1;400;60;90"
    with pytest.raises(NoteError, match="axe_fort"):
        read(tmp_path, content, settings=', logiciel = "st1"', options=SIGN)
    with pytest.raises(NoteError, match="N_positif"):
        read(tmp_path, content, settings=', logiciel = "st1", axe_fort = "z"')


def test_a_sign_that_contradicts_the_preset_is_refused(tmp_path):
    with pytest.raises(NoteError, match="« N_positif » contredit SAP2000"):
        read(tmp_path, COLUMN["csi"], settings=', logiciel = "SAP2000"', options=SIGN)


def test_a_trap_of_a_program_is_an_open_point(tmp_path):
    content = "Beam,L/C,Fx kN,Fy kN,Mz kN-m\n1,101,400,60,90"
    results = read(tmp_path, content, settings=', logiciel = "staad"', options=SIGN)
    assert cases(results) == {"101": {"N": 400, "V_z": 60, "M_y": 90}} and "conventions-logiciel" in results.open


def test_every_fact_of_a_preset_is_one_that_a_study_takes():
    allowed = {
        "strong_axis": "yz",
        "N_positive": ("compression", "traction"),
        "M_positive": ("tend le bas", "tend le haut"),
    }
    facts = [(name, value) for preset in presets().values() for name, value in preset.facts.items() if name != "caveat"]
    assert facts and all(value in allowed[name] for name, value in facts)
