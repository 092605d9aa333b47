"""The names of profiles, alone or in a free text, and what is said of one that the catalogue lacks."""

import random
import re

import pytest

from notes_engine import NoteError
from notes_engine.parts.profiles.rolled_sections import catalogue, designation_in, profile

SPELLINGS = {
    "HEA 300": ["HE300A", "HE 300 A", "HE-300-A", "he a 300", "HEA\u00a0300", "HEA_300"],
    "HEAA 300": ["HE 300 AA", "HE AA 300", "HE300AA"],
    "HEC 300": ["HE 300 C"],
    "IPE 300": ["ipe300", "IPE-300"],
    "IPE A 300": ["IPEA300", "IPE 300 A", "IPE-A 300", "IPEa 300", "IPE300A"],
    "IPE AA 200": ["IPEAA200", "IPE 200 AA"],
    "IPE O 300": ["IPEO 300", "IPE 300 O"],
    "IPE 750x147": ["IPE750*147"],
    "IPN 200": ["INP 200"],
    "UPN 200": ["UNP200"],
    "UPE 200": ["upe200"],
    "HD 260x93": ["HD260x93.0", "HD 260 × 93,0"],
    "HD 320x97,6": ["HD 320x97.6"],
    "L 100x100x10": ["L100x10", "CAE 100x10", "CAE 100x100x10", "cornière 100*100*10", "L 100/10", "LNP 100x10"],
    "L 45x45x4,5": ["L 45x4.5"],
    "L 150x90x10": ["CAI 150x90x10", "L 90x150x10"],
    "SHS 100x5": ["SHS100/100/5.0", "TC 100x5", "TCAR 100x5", "tube carré 100x100x5", "RHS 100x100x5", "CFSHS 100x5"],
    "RHS 200x100x6,3": ["TR 200x100x6.3", "TREC 200x100x6,3", "Tube 200 x 100 x 6,3 mm", "RRO 200x100x6.3"],
    "CHS 168,3x5": ["CHS168.3/5.0", "ROND 168,3x5", "TRON 168.3x5", "tube Ø168,3x5", "Tube rond 168,3 x 5"],
}


@pytest.mark.parametrize(("name", "spellings"), SPELLINGS.items())
def test_every_spelling_gives_one_name(name, spellings):
    for spelling in [name, *spellings]:
        assert profile(spelling).name == designation_in(spelling) == name
        for text in (f"{spelling} | 1 - S235", f"CS1 - {spelling}", f"Section n° 2 : {spelling}", f"2 - {spelling}"):
            assert designation_in(text) == name, text


def test_every_name_of_the_catalogue_reads_as_itself():
    assert all(designation_in(name) == profile(name).name == name for name in catalogue())


@pytest.mark.parametrize("typed", ["H E A 3 0 0", "HE - 300 - A", " hea\t300 "])
def test_spaces_anywhere_in_a_name_of_one_figure(typed):
    assert profile(typed).name == "HEA 300"


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("HEA 310", "HEA 310"),
        ("Panne UAP200", "UAP 200"),
        ("IPE 300 R", "IPE R 300"),
        ("HE 600x337", "HE 600x337"),
        ("POT_HEB200_S355", "HEB 200"),
        ("IPE 300 à 6 m", "IPE 300"),
        ("IPE 300 Acier", "IPE 300"),
        ("IPE 300 - A", "IPE 300"),
        ("IPE 300 M = 20", "IPE 300"),
        ("IPE 300 (IPE300)", "IPE 300"),
        ("HEA 300 B", "HEA 300"),
        ("12 IPE 300", "IPE 300"),
        ("2xUPN 200", "2 x UPN 200"),
        ("2 UPN 200", "2 x UPN 200"),
        ("2L100x10", "2 x L 100x100x10"),
        ("½ IPE 300", "1/2 IPE 300"),
        ("IPE 300 + IPE 200", None),
        ("IPE 300 / IPE A 300", None),
        ("IPE 300 + TR 100x5", None),
        ("TC 168,3x5", None),
        ("Poteau 30x30", None),
        ("PL 100x10", None),
        ("Linteau L = 2x3", None),
        ("EQUIPE 200", None),
        ("IPE S235", None),
        ("ELU 101", None),
        ("", None),
    ],
)
def test_free_texts(text, name):
    assert designation_in(text) == name


def refusal(typed):
    with pytest.raises(NoteError) as raised:
        profile(typed)
    return str(raised.value).replace(f"« {typed} »", "", 1)


@pytest.mark.parametrize(
    ("typed", "words"),
    [
        ("HEA 310", "en dessous est « HEA 300 »"),
        ("IPE A 310", "en dessous est « IPE A 300 »"),
        ("HD 400x200", "en dessous est « HD 400x187 »"),
        ("L 100x100x9,5", "en dessous est « L 100x100x9 »"),
        ("IPE O 160", "vérifiez son nom"),
        ("HD 400", "sa masse"),
        ("HE 300", "la lettre de sa série"),
        ("HL 1000", "La série HL n'est pas au catalogue"),
        ("IPE 300 R", "La série IPE R n'est pas au catalogue"),
        ("2 L 100x10", "plusieurs profilés"),
        ("1/2 IPE 300", "d'un demi"),
        ("RHS 100x200x5", "debout ou couché"),
        *((typed, "les cotes d'un tube") for typed in ("SHS 100x100", "RHS 200x100x63", "CHS 16,8x0,5", "SHS 100x0")),
        *((typed, "ambigu") for typed in ("TC 168,3x5", "TC 273x5", "TR 100x5", "tube 100x5", "ROND 20", "HEA 300 B")),
        *((typed, "ambigu") for typed in ("SHS 100x50x5", "CAE 100x50x6", "CAI 100x10", "IPE 300,5", "IPE", "", 300)),
    ],
)
def test_refusals(typed, words):
    assert words in refusal(typed)


def test_no_refusal_offers_more_than_was_typed():
    def parts(name):
        series, _, sizes = name.rpartition(" ")
        return series, [float(size) for size in sizes.replace(",", ".").split("x")]

    rng, offers = random.Random(1), 0
    for name in rng.choices(list(catalogue()), k=150):
        series, sizes = parts(name)
        sizes[-1] += rng.choice([-1, 1, 3, 1000])
        if (typed := designation_in(f"{series} {'x'.join(f'{size:g}' for size in sizes)}")) in catalogue():
            continue
        for offer in re.findall("« ([^»]*\\d) »", refusal(typed)):
            offers += 1
            assert parts(offer)[0] == series
            assert all(a <= b for a, b in zip(parts(offer)[1], parts(typed)[1], strict=True))
    assert offers > 50
