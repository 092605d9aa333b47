"""Which rows and sheets of a whole model's table are cases of a study, and what is said of the others."""

import openpyxl
import pytest

from notes_engine import NoteError
from notes_engine.cli.main import main
from tests.inputs.tables import bars, cases, moments, read, write
from tests.studies.steel.notes import path, rolled
from tests.support import Results, needs, pdf_text, toml_note

MODEL = """Barre;x (m);Cas;Section;Groupe;Vz (kN);My (kN.m)
1;0;ELU 1;HE600B;Poutres;10;101
;2,5;;;Poutres;10;102
;0;ELS 1;;Poutres;7;70
2;0;ELU 2;HEB 600;Poutres;10;201
12;0;ELU 1;HEB 600;Sommiers;10;1201
13;0;ELU 1;IPE 200;Pannes;10;1301
"""


@pytest.mark.parametrize(
    ("keys", "expected"),
    [
        ("lignes.barre = 1", [101, 102]),
        ("lignes.barre = [2, 12]", [201, 1201]),
        *((f'lignes.barre = "{text}"', [101, 102, 201]) for text in ("1 à 11", "1-2", "1 2", "1, 2", "1to3")),
        ('lignes.barre = "2 5à12"', [201, 1201]),
        ('lignes.cas = "ELU 2"', [201]),
        ('lignes = { cas = "elu*", section = "HE 600 B" }', [101, 102, 201, 1201]),
        ('lignes = { etat = "ELU", barre = 1, x = "1 à 3" }', [102]),
        ('lignes.Groupe = "Sommiers"', [1201]),
        ("sauf = { barre = [1, 13], ligne = 5 }", [1201]),
    ],
)
def test_rows_are_selected_by_value_range_or_pattern(tmp_path, keys, expected):
    results = read(tmp_path, MODEL, settings=f", {keys}")
    assert moments(results) == expected and "autres-sections" not in results.open


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ("lignes.barre = [1, 3]", "aucune ligne n'a « 3 » pour « lignes.barre ». Valeurs du tableau : « 1 » ; « 2 »"),
        ("lignes.noeud = 1", "aucune colonne ne donne « noeud »"),
        ('lignes = { barre = 2, cas = "ELU 1" }', "aucune ligne ne remplit toutes les conditions"),
        ("lignes.barre = true", "il faut une valeur, une plage ou un motif"),
    ],
)
def test_a_selection_that_misses_is_refused(tmp_path, keys, message):
    with pytest.raises(NoteError, match=message):
        read(tmp_path, MODEL, settings=f", {keys}")


def test_unselected_rows_of_another_profile_or_of_service_are_named(tmp_path):
    results = read(tmp_path, MODEL)
    assert list(cases(results))[1:3] == ["Barre 1, x = 2,5 m, ELU 1", "Barre 2, x = 0 m, ELU 2"]
    assert moments(results) == [101, 102, 201, 1201] and "autres-sections" in results.open
    assert "ELS" in results.fates["Ligne 4"] and "IPE 200" in results.fates["Ligne 7"]
    assert "section-du-modele" in read(tmp_path, MODEL, section=rolled("HEB 500")).open


def test_a_label_of_three_parts(tmp_path):
    content = "Barre/Noeud/Cas;MY [kNm]\n1/ 1/ 4 (C);10>>\n1/ 2/ ELS/5;5\n2/ 2/ 4 (C);-20<<\n2/ 3/ 14 (C);30"
    assert cases(read(tmp_path, content, settings=", lignes.cas = 4")) == {
        "1/ 1/ 4 (C)": {"M_y": 10},
        "2/ 2/ 4 (C)": {"M_y": -20},
    }
    assert moments(read(tmp_path, content, settings=", lignes.barre = 1")) == [10]


def test_service_forces_alone_do_not_pass_as_ultimate_ones(tmp_path):
    content = "Cas;My (kN.m)\nELS car;10\nSLS 2;20"
    assert list(bars(read(tmp_path, content))) == ["État limite des efforts"]
    assert "ponderation" in read(tmp_path, content, settings=', lignes.etat = "ELS"').open
    assert "ponderation" in read(tmp_path, "Cas;My (kN.m)\nG;10\nQ1;20").open
    assert "cas-manquants" in read(tmp_path, content + "\nELU;15").open
    assert moments(read(tmp_path, "Cas;My (kN.m)\nMise en service;30\nELU;15\nTunnels;40")) == [30, 15, 40]


def test_max_and_min_rows(tmp_path):
    head, rows, extremes = "Cas;Vz (kN);My (kN.m)\n", "A;10;-5\nB;-3;40\n", "Max;10;40\nMin;-3;-5\n"
    summed = read(tmp_path, head + rows + extremes)
    assert list(cases(summed)) == ["A", "B"] and "extrêmes" in summed.fates["Lignes 4 à 5"]
    assert "enveloppe" not in summed.open
    for content in (head + extremes, head + "A;10;-5\n" + extremes, "Cas;StepType;Vz (kN);My (kN.m)\nE;Max;1;2"):
        assert "enveloppe" in read(tmp_path, content).open


def test_a_table_of_extremes_is_refused(tmp_path):
    with pytest.raises(NoteError, match="ligne 3 : c'est un tableau de valeurs extrêmes"):
        read(tmp_path, ";FZ [kN];MY [kNm]\nMAX;82;14\nBarre;1;4\nNoeud;2;5\nCas;4;5")


def test_titles_repeated_headers_and_a_legend(tmp_path):
    head = "Barre;Cas;My (kN.m)\n"
    content = (
        f"{head}Section 1 : HEB 600\n1;CO1;10\n{head}Section 2 : IPE 200\n2;CO1;20\n\nNom;Clé\nCO1;;1,35 G + 1,5 Q"
    )
    results = read(tmp_path, content)
    assert moments(results) == [10] and "IPE 200" in results.fates["Ligne 6"]
    assert "titre" in results.fates["Lignes 2 ; 5"] and "légende" in results.fates["Lignes 8 à 9"]


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("ELU 1;1;2\nELU 2;;\nELU 3;1;2", "ligne 3.* vide"),
        ("ELU 1;1;2\nELU 2;;", "ligne 3.* vide"),
        ("Appui;1;2\nTravée;#REF!;#REF!", "« #REF! » n'est pas un nombre"),
        ("Appui;1;2\nTravée;n/a;n/a", "« n/a » n'est pas un nombre"),
        ("Appui;1;2\nTravée,10.5,900\nRive;1;2", "ligne 3.* vide"),
        ("A;1;2\nCas;Vz (MN);My (MN.m)\nB;1;2", "ligne 3 : un autre tableau"),
    ],
)
def test_a_case_that_lost_its_forces_is_no_title(tmp_path, rows, message):
    with pytest.raises(NoteError, match=message):
        read(tmp_path, f"Cas;Vz (kN);My (kN.m)\n{rows}")


def test_a_bare_name_that_may_be_a_title_or_a_case_stays_open(tmp_path):
    assert "lignes-vides" in read(tmp_path, "Cas;My (kN.m)\nAppui;1\nConsole;\nTravée;2").open


def test_a_listing_parted_by_spaces(tmp_path):
    content = "#TABLE\n NOEUD VZ MFY\n N1 9.52E+04 1.483E+05\n"
    keys = ', unites = { V_z = "N", M_y = "N.m" }'
    assert cases(read(tmp_path, content, "a.resu", keys)) == {"Nœud N1": {"V_z": 95.2, "M_y": 148.3}}
    with pytest.raises(NoteError, match="4 valeurs pour 3 colonnes"):
        read(tmp_path, content + " N 2 1.0 2.0\n", "a.resu", keys)


def test_a_listing_that_omits_repeated_labels_is_read_by_position(tmp_path):
    content = """
  MEMBER  LOAD  JT   SHEAR-Y      MOM-Z
      4  101     7     60.00      90.00
                 8     55.00     -80.00
      5  102     8     20.00      30.00
"""
    keys = ', logiciel = "staad", unites = { V_z = "kN", M_y = "kN.m" }, lignes.barre = 4'
    assert cases(read(tmp_path, content, "a.anl", keys)) == {
        "Barre 4, nœud 7, 101": {"V_z": 60, "M_y": 90},
        "Barre 4, nœud 8, 101": {"V_z": 55, "M_y": -80},
    }


def test_an_element_on_three_lines_keeps_its_maxima(tmp_path):
    content = """| Efforts [ N  N.mm ] |
ELE   ori        No       TYo      MfZo
      ext        Ne       TYe      MfZe
                        TYmax    MfZmax

   1   1    -6000.0   -1000.0-1000000.0
       2    -5000.0    2000.0       0.0
                       2000.0 9000000.0
"""
    keys = ', logiciel = "rdm6", unites = { N = "N", V_z = "N", M_y = "N.mm" }'
    results = read(tmp_path, content, "a.txt", keys)
    assert moments(results) == [-1, 0, 9] and "enveloppe" in results.open and results.check("Compression")


def test_a_shifted_row_is_refused_even_outside_the_selection(tmp_path):
    shifted = "Groupe;Barre;Vz (kN);My (kN.m);Section\nA;1;5;10;HEB 600\n1;6;900;HEB 600"
    with pytest.raises(NoteError, match="ligne 3 : « HEB 600 » n'est pas un nombre"):
        read(tmp_path, shifted, settings=", lignes.barre = 1")


SHEETS = {
    "Garde": [["Projet"]],
    "Réactions": [["Noeud", "FX (kN)", "FY (kN)", "FZ (kN)"], [1, 0, 0, 900]],
    **{name: [["Barre", "My (kN.m)"], [1, size]] for name, size in (("CO1", 10), ("CO2", 20), ("ELS", 5))},
}


def test_several_sheets_by_list_or_pattern(tmp_path):
    for keys in ('["CO1", "CO2"]', '"CO*"'):
        results = read(tmp_path, SHEETS, settings=f", feuille = {keys}")
        assert cases(results) == {"CO1, barre 1": {"M_y": 10}, "CO2, barre 1": {"M_y": 20}}
        assert "autres-feuilles" not in results.open
    assert [name for name in SHEETS if f"Feuille « {name} »" in results.fates] == ["Garde", "Réactions", "ELS"]


def test_a_sheet_of_forces_that_nothing_reads_is_an_open_point(tmp_path):
    assert "« CO2 »" in read(tmp_path, SHEETS, settings=', feuille = "CO1"').point("autres-feuilles")["reason"]
    assert "autres-feuilles" not in read(tmp_path, SHEETS, settings=', feuille = "CO1", ignorer = ["CO2"]').open
    other = '[[etudes]]\ntype = "section-acier"\ntitre = "B"\nsection = "s"\ncas = {fichier = "efforts.xlsx", feuille = "CO2"}'
    note = path(tmp_path, rolled("HEB 600"), '{fichier = "efforts.xlsx", feuille = "CO1"}')
    note.write_text(f"{note.read_text('utf-8')}\n{other}", "utf-8")
    assert "autres-feuilles" not in Results(note).open


def test_reactions_are_not_the_forces_of_a_member(tmp_path):
    assert moments(read(tmp_path, {name: SHEETS[name] for name in ("Réactions", "CO1")})) == [10]
    content = "Noeud/Cas;FX [kN];FY [kN];FZ [kN]\n1/ 4;0;0;90"
    assert list(bars(read(tmp_path, content))) == ["Réactions d'appui"]
    assert read(tmp_path, content, settings=", reactions = true").note.ok


def test_hidden_rows_are_named_or_left_out_on_request(tmp_path):
    file = write(tmp_path, {"E": [["Cas", "My (kN.m)"], ["A", 10], ["B", 20]]})
    workbook = openpyxl.load_workbook(file)
    workbook.active.row_dimensions[3].hidden = True
    workbook.save(file)
    results = read(tmp_path, file.read_bytes(), file.name)
    assert moments(results) == [10, 20] and "masquage" in results.fates["Ligne 3"]
    assert moments(read(tmp_path, file.read_bytes(), file.name, ', lignes_masquees = "ecarter"')) == [10]


@needs("pdftotext")
def test_the_note_and_the_terminal_show_each_fate(tmp_path, capsys):
    read(tmp_path, MODEL)
    assert main(["build", str(tmp_path / "note.toml")]) == 0
    for text, force in (
        (capsys.readouterr().out, "V_z"),
        (pdf_text(tmp_path / "note.pdf"), "effort tranchant selon z"),
    ):
        assert all(words in text for words in ("Groupe", f"Lue comme {force}", "autre profilé"))


def pasted(folder, capsys, content, *options, uncommented=()):
    """The note made of the lines that `ndc table` prints."""
    assert main(["table", str(write(folder, content)), *options]) == 0
    said, _, lines = capsys.readouterr().out.partition("dossier de la note :")
    for key in uncommented:
        assert f"# {key}" in lines
        lines = lines.replace(f"# {key}", key)
    study = f'[sections.s]\nacier = "S235"\n{rolled("HEB 600")}\n[[etudes]]\ntype = "section-acier"\ntitre = "A"\nsection = "s"\n{lines}'
    return said, toml_note(folder, study)


def test_the_lines_of_ndc_table_read_the_file_as_it_showed(tmp_path, capsys):
    content = {
        "Joint Reactions": [["Joint", "OutputCase", "M2", "M3"], ["Text", "Text", "KN-m", "KN-m"], [1, "ULS", 5, 5]],
        "Forces": [
            ["Frame", "OutputCase", "P", "V2", "M3"],
            ["Text", "Text", "KN", "KN", "KN-m"],
            [1, "ULS", -4, 6, 9],
        ],
    }
    said, note = pasted(tmp_path, capsys, content)
    assert "Colonne « M3 » — Lue comme M_y" in said and "réactions d'appui" in said
    assert cases(Results(note)) == {"ULS": {"N": -4, "V_z": 6, "M_y": 9}}


def test_ndc_table_leaves_to_the_user_what_only_they_know(tmp_path, capsys):
    content = "Barre;N;TY (kN);MZ (kN.m);Mt (kN.m)\n1;5;6;7;8"
    with pytest.raises(NoteError, match="l'unité manque"):
        Results(pasted(tmp_path, capsys, content)[1])
    said, note = pasted(
        tmp_path, capsys, content, uncommented=["N_positif", "cas.axe_fort", "cas.unites", "cas.ignorer"]
    )
    assert "À régler" in said and Results(note).note.ok


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        ("a;b\n1;2", [], "aucune ligne d'en-tête"),
        (MODEL, ["--logiciel", "robbot"], "« robot »"),
        (MODEL, ["--etude", "x"], "Choix"),
    ],
)
def test_ndc_table_refuses_with_a_cure(tmp_path, capsys, content, options, message):
    assert main(["table", str(write(tmp_path, content)), *options]) == 2
    assert message in capsys.readouterr().err
