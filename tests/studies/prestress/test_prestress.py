"""The branches that the guide's bridges do not take, on a rectangle of 1 m by 1 m with one cable at its centroid."""

import math
import re

import pytest
from pytest import approx

from notes_engine.errors import NoteError
from tests.support import EXAMPLES, Results, toml_note

B, I = 1 - math.pi * 0.1**2 / 4, 1 / 12
HEAD = """
[materiaux.m]
type = "bpel"
f_c28 = "40 MPa"
f_e = "400 MPa"
f_prg = "1800 MPa"
f_peg = "1700 MPa"
[sections.s]
type = "contour"
bandes = [{hauteur = "1 m", largeur = "1 m"}]
"""


def section(folder, moments, classe="I", extra="", situation="exploitation", after="", bridge=1):
    moments = re.sub(r"(?<== |, |= )?(-?\d+\.?\d*)(?=[,\]]|$)", r'"\1 MN.m"', moments)
    body = f"""{HEAD}
[[etudes]]
type = "bpel-section"
titre = "S"
nom = "s"
materiaux = "m"
section = "s"
classe = "{classe}"
classe_pont = {bridge}
charges_variables = "nette"
cables = [{{nombre = 1, aire = "4000 mm2", gaine = "100 mm", cote = "0.5 m"}}]
phases = [{{nom = "P", situation = "{situation}", tensions = ["1200 MPa"], moments = {{{moments}}}}}]
{extra}
{after}"""
    return Results(toml_note(folder, body))


def failed(results):
    return [check["title"] for check in results.data["checks"] if not check["ok"]]


P_2 = 0.004 * (0.98 * 1440 - 1.2 * 240)
BARS = 'barres = [{aire = "40 cm2", cote = "0.05 m"}]'


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("share", [0.99, 1.01])
def test_class_one_admits_no_tension(tmp_path, sign, share):
    results = section(tmp_path, f"g = {sign * share * P_2 / B / 6:.6f}")
    assert results.check("Non-décompression de la section (rare)")["ratio"] == approx(share, rel=1e-5)
    assert bool(failed(results)) == (share > 1)


def test_class_two_cover_zone(tmp_path):
    results = section(tmp_path, "g = 0, Q_r = [1]", "II", BARS + '\nsection_enrobage = ["0.3 m", "0.7 m"]')
    assert results.check("Traction hors de la section d'enrobage (rare)")["ratio"] == approx((7.2 - P_2 / B) / 4.5)
    assert results.check("Traction dans la section d'enrobage (rare)")["ratio"] == 0
    assert results.check("Non-décompression de la section d'enrobage (fréquente)")["ratio"] == approx(
        0.72 * 0.2 / I / (P_2 / B)
    )


def test_tension_without_bars_fails(tmp_path):
    assert "Ferraillage minimal inférieur" in failed(section(tmp_path, "g = 0, Q_r = [0.8]", "II"))
    assert "Traction des armatures inférieures (rare)" in failed(section(tmp_path, "g = 0, Q_r = [3]", "III"))


def test_an_unreinforced_joint_is_checked_under_the_probable_force(tmp_path):
    results = section(tmp_path, "g = 0, Q_rp = [0.9]", "II", "joint_non_arme = true")
    assert results.check("Compression du joint non armé (rare)")["ratio"] == approx(5.4 * B / 4.8)


@pytest.mark.parametrize(
    ("moments", "situation", "bridge", "expected"),
    [
        ("Q_r = [0.1], Q_t = [0.02]", "exploitation", 2, {"rare": 0.14, "fréquente": 0.056, "ELU": 0.192}),
        ("Q_r = [0.1]", "exploitation", 3, {"fréquente": 0.024}),
        (
            "Q_rp = [0.1], gradient = 0.04, temperature = [0.01]",
            "exploitation",
            1,
            {"rare": 0.126, "fréquente": 0.02, "ELU": 0.135},
        ),
        ("vent = [0.1], Q_r = [0.01]", "exploitation", 1, {"rare": 0.1, "fréquente": 0.02, "ELU": 0.15}),
        ("fluage_forfaitaire = [0.1, 0.3]", "exploitation", 1, {"quasi permanente": 0.1, "ELU": 0.135}),
        ("Q_ec = [0.1], Q_ea = [0.02], vent = [0.04], gradient = 0.01", "execution", 1, {"rare": 0.17, "ELU": 0.221}),
    ],
)
def test_combinations(tmp_path, moments, situation, bridge, expected):
    results = section(tmp_path, f"g = 0, {moments}", situation=situation, bridge=bridge)
    for family, size in expected.items():
        table = results.data["tables"][-1 if family == "ELU" else -2]
        values = results("M_u" if family == "ELU" else "M", "MN*m", table["id"])
        assert max(M for M, case in zip(values, table["texts"]["Cas"], strict=True) if family in case) == approx(size)


def test_ultimate_moment_of_ungrouted_cables(tmp_path):
    f_bu, results = 0.85 * 40 / 1.5, section(tmp_path, "g = 0.5", situation="execution")
    assert results("M_lim", "MN*m", "m-max") == approx(4.8 * (0.5 - 4.8 / f_bu / 2))
    curved = section(tmp_path, "g = 0.5", extra='diagramme = "parabole-rectangle"', situation="execution")
    assert curved("M_lim", "MN*m", "m-max") == approx(4.8 * (0.5 - 99 / 238 * 4.8 / f_bu / (17 / 21)))


def test_compressed_bars_count_only_if_asked(tmp_path):
    f_bu, F = 0.85 * 40 / 1.5, 0.002 * 400 / 1.15
    bars = 'barres = [{aire = "20 cm2", cote = "0.97 m"}, {aire = "20 cm2", cote = "0.03 m"}]\n'
    held, loose = (
        section(tmp_path, "g = 0.5", extra=bars + extra, situation="execution")
        for extra in ("barres_comprimees = true", "")
    )
    assert held("M_lim", "MN*m", "m-max") == approx(4.8 * (0.5 - 4.8 / f_bu / 2) + F * 0.94)
    assert loose("M_lim", "MN*m", "m-max") == approx((4.8 + F) * (0.5 - (4.8 + F) / f_bu / 2) + F * 0.47)


def shear(folder, extra, V=2):
    after = '[[etudes]]\ntype = "bpel-tranchant"\ntitre = "T"\nflexion = "s"\names = 1\ngaines = 1\n'
    after += f'efforts = {{g = "{V} MN"}}\ncadres = {{aire = "10 cm2", espacement = "0.2 m"}}\n{extra}'
    return section(folder, "g = 0", after=after)


@pytest.mark.parametrize(("joint", "concrete"), [("soignee", 1), ("sans soin", 0)])
def test_construction_joint(tmp_path, joint, concrete):
    assert shear(tmp_path, f'reprise = "{joint}"', -2)("a_t", "m") == approx(
        (2.7 * 1.5 - 0.95 * concrete) / (400 / 1.15)
    )


def test_active_stirrups(tmp_path):
    results = shear(tmp_path, 'etriers_actifs = {aire = "3 cm2", espacement = "0.5 m", force = "0.3 MN"}')
    sigma_x, sigma_t, tau_u = P_2 / B, 0.6 / 0.95, 2.7 * 1.5 / 0.95
    assert results("tau_lim", "MPa") == approx(math.sqrt(sigma_x * sigma_t + 1.2 * (3 + sigma_x + sigma_t)))
    beta = math.atan(2 * tau_u / (4.8 / B - sigma_t)) / 2
    assert beta > math.pi / 6
    assert results("a_t", "m") == approx((0.95 * (tau_u - 1) * math.tan(beta) - 3e-4 * 1700 / 1.3 / 0.5) / (400 / 1.15))


def test_the_second_shear_criterion(tmp_path):
    results = shear(tmp_path, 'N = ["20 MN", "21 MN", "19 MN"]')
    assert results("tau_lim", "MPa") == approx(math.sqrt(0.15 * (24 - 21 / B) * (3 + 21 / B)))


def test_three_anchor_levels(tmp_path):
    levels = ", ".join(
        f'{{cote = "{z} m", pente = 0, plaque = "0.2 m", nombre = {n}, entraxe = "0.3 m"}}'
        for z, n in ((0.5, 3), (0.2, 1), (0.85, 1))
    )
    body = f'{HEAD}[[etudes]]\ntype = "bpel-about"\ntitre = "A"\nmateriaux = "m"\nsection = "s"\nnervures = 1\n'
    body += f'epaisseur = "1 m"\naire = "500 mm2"\ngaine = "50 mm"\nancrages = [{levels}]\nphases = [{{nom = "P", force = "0.7 MN"}}]'
    results = Results(toml_note(tmp_path, body))
    assert [results(f"d_{k}", "m") for k in (1, 2, 3)] == approx([0.3] * 3)
    assert results("A_e2", "m**2") == approx(0.25 / 3 * 3 * 0.72 / 1.5 / (800 / 3))


def edited(folder, example, old, new):
    text = (EXAMPLES / example / "note.toml").read_text("utf-8")
    assert old in text
    (folder / "trafic.csv").write_bytes((EXAMPLES / "pont-nervures" / "trafic.csv").read_bytes())
    (folder / "note.toml").write_text(text.replace(old, new, 1), "utf-8")
    return Results(folder / "note.toml")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('x = ["1,68152 m"', 'x = ["1,8 m"', "interrompu entre les tronçons 1 et 2"),
        ('rayon = "105 m"', 'rayon = "12 m"', "sort du béton"),
        ('cote = "1,2985 m"', 'cote = "1,39 m"', "sort du béton"),
        ('x = "8 m"\nclasse', 'x = "9 m"\nclasse', "trafic n'est pas donné"),
        ('cables = ["moyen"]', "", "hyperstatique manquerait"),
        ('execution", age = "15 j", ', 'execution", ', "donnez son « age »"),
        ('entraxe = "0,40 m"', 'entraxe = "0,20 m"', "se chevauchent"),
        ('cote = "1,20 m", pente', 'cote = "0,30 m", pente', "se chevauchent"),
        ('cote = "1,20 m", pente', 'cote = "1,35 m", pente', "sort de la nervure"),
        ('age = "15 j", f_cj = "24 MPa", tensions', 'age = "15 j", tensions', "donnez « f_cj »"),
    ],
)
def test_refusals(tmp_path, old, new, message):
    with pytest.raises(NoteError) as refusal:
        edited(tmp_path, "pont-nervures", old, new)
    assert message in str(refusal.value)


def test_finishes_from_the_surfacing(tmp_path):
    results = edited(
        tmp_path,
        "pont-nervures",
        'superstructures = ["48 kN/m", "25 kN/m"]',
        'revetement = "20 kN/m"\nequipements = "9 kN/m"\nrechargement = "5 kN/m"',
    )
    assert (results("g_prime_1", "kN/m"), results("g_prime_2", "kN/m")) == approx((39, 25))


def test_the_box_girders_webs_fail_and_nothing_else():
    assert failed(Results(EXAMPLES / "pont-caisson")) == [
        "Cisaillement en service au niveau le plus défavorable",
        "Cisaillement en service au centre de gravité",
        "Cisaillement en service (Enracinement supérieur)",
    ]


def test_a_slab_in_tension_needs_its_steel(tmp_path):
    results = edited(tmp_path, "pont-poutres", ', armatures = "12,6 cm²"', "")
    assert failed(results) == ["Ferraillage minimal du hourdis"]
    # The guide's monolithic 10.941 MPa, less the 5.447 MPa that the beam carried before the slab.
    assert results.all("sigma_h", "MPa")[0] == approx(10.941 - 5.447, abs=2e-3)


def test_shear_takes_the_web_when_the_centroid_is_in_the_flange(tmp_path, monkeypatch):
    tee = '[{hauteur = "0.4 m", largeur = "8 m"}, {hauteur = "0.6 m", largeur = "0.5 m"}]'
    monkeypatch.setitem(globals(), "HEAD", HEAD.replace('[{hauteur = "1 m", largeur = "1 m"}]', tee))
    assert shear(tmp_path, "")("b_n", "m") == approx(0.45)


def test_other_units_give_the_same_ratios(tmp_path):
    other = edited(tmp_path, "pont-poutres", "[document]", '[document]\nunites = "batiment"')
    assert [c["ratio"] for c in other.data["checks"]] == approx(
        [c["ratio"] for c in Results(EXAMPLES / "pont-poutres").data["checks"]]
    )
