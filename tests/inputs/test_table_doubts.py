"""Rows, sheets and conventions of a table that could be lost or misread without a word."""

from pathlib import Path

import pytest

from notes_engine import NoteError
from notes_engine.cli.main import main
from notes_engine.framework.forces import ForceTable, Request
from notes_engine.inputs.tables.reader import Reader
from notes_engine.studies.composite.section.keys import SectionCase
from notes_engine.studies.prestress.actions.keys import Traffic
from tests.inputs.tables import bars, cases, moments, read, write

HEAD = "Cas;Vz (kN);My (kN.m)\n"
ROW = ["Cas", "Vz (kN)", "My (kN.m)"]


@pytest.mark.parametrize("row", ["B;#REF!;#REF!", "B;12 kN;700 kN.m", "B;-;1 200,5 kNm"])
def test_a_spoilt_case_after_a_blank_line_is_no_legend(tmp_path, row):
    with pytest.raises(NoteError, match=r"ligne 4.*n'est pas un nombre"):
        read(tmp_path, f"{HEAD}A;1;2\n\n{row}")


def test_a_narrower_table_under_the_first_is_no_legend(tmp_path):
    first = [["Barre", *ROW], [1, "A", 1, 2], []]
    with pytest.raises(NoteError, match="ligne 4 : un autre tableau"):
        read(tmp_path, {"E": [*first, ["Cas", "My (kN.m)"], ["B", 700]]})
    assert moments(read(tmp_path, {"E": [*first, ["My (kN.m)", "moment"]]})) == [2]


@pytest.mark.parametrize(
    ("above", "is_open"),
    [("A;5;700", True), ("Cas;My (kN.m)\nA;700\n", True), ("Portée;12;m\n", False), ("Poutre 3", False)],
)
def test_forces_above_the_header(tmp_path, above, is_open):
    results = read(tmp_path, f"{above}\n{HEAD}B;1;2")
    assert moments(results) == [2] and ("lignes-hors-tableau" in results.open) == is_open


@pytest.mark.parametrize("rows", [[["B", 5, 700]], [["Efforts et réactions"], ROW, ["B", 5, 700]]])
def test_a_sheet_with_no_header_or_not_only_reactions_stays_open(tmp_path, rows):
    assert "« P2 »" in read(tmp_path, {"P1": [ROW, ["A", 1, 2]], "P2": rows}).point("autres-feuilles")["reason"]


def test_a_row_is_left_out_of_its_own_sheet_only(tmp_path):
    sheets = {"CO1": [ROW, ["A", 1, 2], ["Total", 1, 2]], "CO2": [ROW, ["A", 1, 3], ["B", 1, 700]]}
    with pytest.raises(NoteError, match=r'sauf = { ligne = "CO1!3" }'):
        read(tmp_path, sheets, settings=', feuille = "CO*"')
    with pytest.raises(NoteError, match=r"aucune ligne n'a « 3 ».*CO1!2"):
        read(tmp_path, sheets, settings=', feuille = "CO*", sauf.ligne = 3')
    assert moments(read(tmp_path, sheets, settings=', feuille = "CO*", sauf.ligne = "CO1!3"')) == [2, 3, 700]


def test_each_sheet_keeps_its_share_of_an_open_point(tmp_path):
    sheets = {name: [ROW, ["A", 1, 2], ["Console"], ["B", 1, 2]] for name in ("P1", "P2")}
    reason = read(tmp_path, sheets, settings=', feuille = "P*"').point("lignes-vides")["reason"]
    assert "feuille P1" in reason and "feuille P2" in reason


@pytest.mark.parametrize(
    ("keys", "expected"),
    [
        ('lignes.barre = "7 à 8"', [1, 2, 3]),
        ("lignes.barre = 7", [1, 2]),
        ('lignes.x = "1 à 3"', [2, 3]),
        ('lignes.cas = "1 à 102"', [1, 2, 3]),
        ('sauf.cas = "1 à 101"', [2, 3, 4]),
    ],
)
def test_a_range_takes_labels_with_a_suffix(tmp_path, keys, expected):
    content = "Barre;x (m);Cas;My (kN.m)\n7.1;0;101;1\n7.2;2,5-;102 vent;2\n8.1;2,5+;102/1;3\n9;4;1,35G+1,5Q;4"
    assert moments(read(tmp_path, content, settings=f", {keys}")) == expected


def test_the_account_says_that_any_key_of_sauf_excludes(tmp_path):
    results = read(tmp_path, "Barre;Cas;My (kN.m)\n1;B;1\n2;A;2\n2;B;3", settings=', sauf = { barre = 1, cas = "A" }')
    assert "barre = 1 ou cas = A" in results.fates["Lignes 2 à 3"]


@pytest.mark.parametrize("keys", ['lignes.Groupe = "Poutres"', 'lignes.etat = "ELU"'])
def test_a_row_without_the_chosen_label_stays_open(tmp_path, keys):
    content = "Groupe;Cas;My (kN.m)\nPoutres;ELU 1;1\n;CO7;700\nPoutres;ACC 1;2\nPannes;ELS;1"
    results = read(tmp_path, content, settings=f", {keys}")
    assert moments(results) == [1, 2] and results.point("lignes-sans-repere")["reason"].startswith("Ligne 3 de")
    assert "lignes-sans-repere" not in read(tmp_path, content, settings=f", {keys}, sauf.ligne = 3").open


def test_a_factored_service_combination_is_ultimate(tmp_path):
    assert moments(read(tmp_path, f"{HEAD}ELU;1;2\nELS x 1,35;1;700\n1.5*SLS;1;3\nELS 1;1;1")) == [2, 700, 3]


def test_simple_cases_with_wind_and_snow(tmp_path):
    assert "ponderation" in read(tmp_path, f"{HEAD}G;1;2\nW1;1;2\nS;1;2").open
    assert "ponderation" not in read(tmp_path, f"{HEAD}S1;1;2\nS2;1;2").open


def test_a_case_called_max_is_not_the_extremes_of_the_others(tmp_path):
    assert moments(read(tmp_path, f"{HEAD}A;100;1\nB;1;200\nMax;90;190")) == [1, 200, 190]


@pytest.mark.parametrize(
    ("name", "is_open"), [("ELU+", True), ("ULS min", True), ("Enveloppe", True), ("M max", False)]
)
def test_an_envelope_is_known_by_its_name(tmp_path, name, is_open):
    assert ("enveloppe" in read(tmp_path, f"{HEAD}{name};1;2").open) == is_open


@pytest.mark.parametrize(
    ("sections", "is_open"), [(("HEB 600", "PRS 900"), True), (("R30x50", "R30x60"), True), (("Appui", "Rive"), False)]
)
def test_sections_that_no_designation_sorts_out(tmp_path, sections, is_open):
    content = "Cas;Section;My (kN.m)\nA;{};1\nB;{};2".format(*sections)
    assert ("sections-multiples" in read(tmp_path, content).open) == is_open
    assert "sections-multiples" not in read(tmp_path, content, settings=f', lignes.section = "{sections[0]}"').open


def test_the_noise_of_a_solver_does_not_hide_a_plane_frame(tmp_path):
    assert list(bars(read(tmp_path, "Cas;Fy (kN);Fz (kN);Mz (kN.m)\nA;650;1,2E-13;10"))) == ["Axes du tableau"]


def test_a_recognised_layout_questions_the_axes_and_the_signs(tmp_path):
    staad = "Beam;L/C;Node;Fx kN;Fy kN;Fz kN;Mx kNm;My kNm;Mz kNm\n1;101;1;0;90;5;0;7;120"
    assert 'logiciel = "staad"' in bars(read(tmp_path, staad))["Axes du tableau"]
    assert not bars(read(tmp_path, staad, settings=', axe_fort = "z"'))
    robot = "Barre/Noeud/Cas;FX [kN]\n1/ 1/ 3 (C);200"
    assert "signes-logiciel" in read(tmp_path, robot, options='N_positif = "traction"').open
    assert "signes-logiciel" not in read(tmp_path, robot, options='N_positif = "compression"').open


def test_the_units_of_a_title_are_proposed_and_not_contradicted(tmp_path, capsys):
    content = "Efforts en MN et MN.m\nCas;Vz;My\nA;0,1;0,7"
    results = read(tmp_path, content, settings=', unites = { V_z = "MN", M_y = "kN.m" }')
    assert "MN.m" in results.point("unites-du-tableau")["reason"] and "Efforts en MN" in results.fates["Ligne 1"]
    assert "unites-du-tableau" not in read(tmp_path, content, settings=', unites = { V_z = "MN", M_y = "MNm" }').open
    assert main(["table", str(write(tmp_path, content))]) == 0
    assert '# cas.unites.M_y = "MN.m"' in capsys.readouterr().out


def test_words_around_a_force_do_not_make_its_column_a_text(tmp_path):
    assert bars(read(tmp_path, "Cas;My (kN.m);Complément (kN.m)\nA;1;env. 700"))


@pytest.mark.parametrize(
    ("above", "names"), [(";ELU;ELS\n", ("ELU My (kN.m)", "ELS My (kN.m)")), ("", ("My (kN.m) n° 2", "My (kN.m) n° 3"))]
)
def test_twin_headings_are_chosen_without_editing(tmp_path, above, names):
    content = f"{above}Cas;My (kN.m);My (kN.m)\nA;700;500"
    with pytest.raises(NoteError) as refusal:
        read(tmp_path, content)
    assert '"{}" ou "{}"'.format(*names) in str(refusal.value)
    results = read(tmp_path, content, settings=', colonnes.M_y = "{}", ignorer = ["{}"]'.format(*names))
    assert moments(results) == [700] and not bars(results)


@pytest.mark.parametrize("heading", ["Barre", "Section", "Position", "Point", "Situation", "Repère", "Désignation"])
def test_without_a_column_of_cases_the_first_one_names_the_rows(tmp_path, heading):
    results = read(tmp_path, f"{heading};My (kN.m)\n11;1\n12;2")
    assert list(cases(results)) == ["11", "12"] and not bars(results)


def test_ndc_table_tells_of_a_total_and_of_the_sign_of_traffic(tmp_path, capsys):
    assert main(["table", str(write(tmp_path, f"{HEAD}A;1;2\nTotal;1;2"))]) == 0
    assert "« Total » n'est pas un cas" in capsys.readouterr().out
    traffic = write(tmp_path, "nom;x;M_max (kN.m);M_min (kN.m)\nQ_r;1;2;-3")
    assert main(["table", str(traffic), "--etude", "bpel-actions"]) == 0
    said = capsys.readouterr().out
    assert "# moment_positif =" in said and '# trafic.unites.x = "m"' in said


def reader(case, key, content):
    return Reader(ForceTable(fichier="a.csv"), Request.of(case, key), Path("a.csv"), content.encode())


def test_the_actions_of_a_table_are_those_of_the_note_file():
    head = "Situation;x (m);M_max (kN.m);M_min (kN.m)\n"
    assert [row.nom for row in reader(Traffic, "trafic", f"{head}Q_t;1;2;-3").cases()] == ["Q_t"]
    with pytest.raises(NoteError, match=r"ligne 2, colonne « Situation » : « Qt ».*Q_t"):
        reader(Traffic, "trafic", f"{head}Qt;1;2;-3").cases()


@pytest.mark.parametrize(
    ("key", "name", "points"),
    [("els", "ELS:FRE/2", ["ponderation"]), ("els", "ELS rare", []), ("els_frequent", "ELS fréquent", [])],
)
def test_lighter_service_combinations_are_not_characteristic(key, name, points):
    reading = reader(SectionCase, key, f"Cas;M (kN.m)\nELS QP;1\n{name};2").reading()
    assert [point.key for point in reading.open_points] == points
