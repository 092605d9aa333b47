import pytest
from pytest import approx

from notes_engine import NoteError
from tests.inputs.tables import read
from tests.studies.steel.notes import welded

CLEAN = "nom,V_z (kN),M_y (kN.m)\nTravée,12.5,1150.25\nAppui,-300,-80\n"


FRENCH = "Cas;V [kN];MY (kNm)\r\nTravée;12,5;1 150,25\r\nAppui;-300;-80\r\n"


@pytest.mark.parametrize(
    ("content", "settings"),
    [
        (CLEAN, ""),
        *((FRENCH.encode(encoding), "") for encoding in ("cp1252", "utf-8-sig", "utf-16", "utf-16-le")),
        (FRENCH.replace(";", "\t"), ""),
        ("sep=;\n" + FRENCH, ""),
        ("Projet exemple;;\nPoutre M;\n\n" + FRENCH.replace("\r\nA", "\r\n;;\r\n\r\nA") + "\n\n", ""),
        ("CAS;x;vz;my;Mx\n;m;KN;[kN.m];kN.m\nTravée;0;12,5;1150,25;0\nAppui;3;−300;-80;0", ""),
        ('nom,Vz en daN,My (MN.m)\n"Travée","1250","1,15025"\nAppui,-30000,"-0,08"', ""),
        (
            "Repère;T;Mf;Mx (kN.m)\nTravée;12,5;1150,25;3\nAppui;-300;-80;3",
            ', colonnes = {V_z = "T", M_y = "Mf"}, unites = {V_z = "kN", M_y = "kN.m"}, ignorer = ["Mx"]',
        ),
        (FRENCH.replace("1 150,25", "1.150,25").replace("-80", "-80"), ""),
        (
            {
                "Garde": [["Projet"]],
                "ELU": [
                    ["Titre"],
                    [],
                    [None, "Cas", "Vz (kN)", "My (kN.m)"],
                    [None, "Travée", "12,5", 1150.25],
                    [None, "Appui", -300, "-80"],
                ],
            },
            "",
        ),
    ],
)
def test_every_export_gives_the_same_cases(tmp_path, content, settings):
    results = read(tmp_path, content, settings=settings)
    assert [*results("V_z", "kN"), *results("M_y", "kN*m")] == approx([12.5, -300, 1150.25, -80])
    assert (results.check("Flexion d'axe y")["case"], results.check("Effort tranchant selon z")["case"]) == (
        "Travée",
        "Appui",
    )


@pytest.mark.parametrize(
    ("content", "settings", "message"),
    [
        (FRENCH.replace("-300", ""), "", r"efforts.csv, ligne 3, colonne « V \[kN\] » : la cellule est vide"),
        (FRENCH.replace(";-80", ""), "", "ligne 3, colonne « MY .* vide"),
        (FRENCH.replace("-80", "#N/A"), "", "« #N/A » n'est pas un nombre"),
        (FRENCH.replace("-80", "-1.080"), "", "ligne 3.* décimales ou les milliers"),
        (FRENCH.replace("-80", "-1.08"), ', decimale = ","', "n'emploie pas le séparateur"),
        ('nom,My (kN.m)\nA,"1,250"\nB,300', "", "décimales ou les milliers"),
        (CLEAN.replace("12.5", "12,5"), "", "ligne 2 : il y a plus de cellules"),
        (FRENCH.replace(" (kNm)", ""), "", "l'unité manque"),
        (FRENCH.replace("(kNm)", "(kN)"), "", "il faut un moment"),
        (FRENCH.replace("(kNm)", "(mN.m)"), "", "milli"),
        (FRENCH.replace("[kN]", "[kNm/m]"), "", "par mètre de largeur"),
        (FRENCH, ', unites = {M_y = "MN.m"}', "se contredisent"),
        ("Cas;My (kN.m);MY (kN.m)\nA;1;2", "", "deux colonnes"),
        ("Cas;My (kN.m);N (kN)\nA;1;2", "", "N_positif"),
        (FRENCH, ', colonnes = {M_y = "Moment"}', "pas de colonne « Moment »"),
        (FRENCH, ', feuile = "A"', "« feuille »"),
        (FRENCH + "Total;1;2", "", "« Total » n'est pas un cas"),
        (FRENCH.encode() + b"\xff;1;2", "", "enregistrez-le en UTF-8"),
        ("a;b\n1;2", "", "aucune ligne d'en-tête"),
        ("Cas;My (kN.m)\n", "", "aucune ligne sous"),
        (b"PK\3\4truncated", "", "illisible"),
        ({name: [["My (kN.m)"], [1]] for name in "AB"}, "", "plusieurs feuilles"),
        ({"A": [["Cas", "My (kN.m)"], ["C", "=1+1"]]}, "", "feuille A, ligne 2.*formule"),
    ],
)
def test_what_is_ambiguous_is_refused_with_its_place(tmp_path, content, settings, message):
    with pytest.raises(NoteError, match=message):
        read(tmp_path, content, settings=settings)


def test_a_stated_decimal_mark_settles_thousands(tmp_path):
    assert list(read(tmp_path, 'nom,My (kN.m)\nA,"1,250"\nB,300', settings=', decimale = "."')("M_y", "kN*m")) == [
        1250,
        300,
    ]


def test_the_sign_of_a_moment_is_asked_for_only_where_it_matters(tmp_path):
    section = welded((300, 30), (600, 20), (200, 30))
    with pytest.raises(NoteError, match="M_positif"):
        read(tmp_path, CLEAN, section=section)
    assert (
        read(tmp_path, CLEAN, section=section, options='M_positif = "tend le haut"').all("M_y_Ed", "kN*m")[0]
        == -1150.25
    )


def test_every_row_is_checked_and_keeps_its_origin(tmp_path):
    results = read(tmp_path, "My (kN.m)\n" + "\n".join("5000" if k == 333 else "10" for k in range(600)))
    assert (results.check("Flexion d'axe y")["case"], results.note.ok, len(results("Flexion d'axe y"))) == (
        "Ligne 335",
        False,
        600,
    )
    assert [value["key"] for value in results.data["values"] if value["name"] == "M_y_Ed"] == [
        "efforts.csv, ligne 335, M_y"
    ]
