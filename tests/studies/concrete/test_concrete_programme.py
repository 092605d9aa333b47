"""What a concrete web refuses, assumes and leaves open. m, MN and MPa."""

import math

import pytest
from pytest import approx

from notes_engine import NoteError
from tests.studies.concrete.notes import BOX, F_YD, LINKS, RECTANGLE, TEE, TENDON, entry, strips, web

V = 'V = "0.3 MN"'
DUCTS = 'gaines = {nature = "metal-injectee", diametre = "80 mm", nombre = 2}'
JUNCTION = (
    'jonctions = [{nom = "J", epaisseur = "0.2 m", moment_statique = "0.04 m3", tendue = false, couture = "9 cm2/m"}]'
)
SERVICE = f'{V}, M = "0 MN.m"'


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ({"elu": f'{V}, {TENDON}, cables = [{{P = "1 MN", angle = "0°"}}]'}, "comptée deux fois"),
        ({"elu": f'{V}, d = "1.2 m"'}, "« C1 », « d » dépasse"),
        ({"elu": f'{V}, b_w = "0.5 m"'}, "« C1 », « b_w » dépasse"),
        ({"elu": f'{V}, bras_levier = "0.8 m", d = "0.7 m"'}, "« bras_levier » doit être inférieur"),
        ({"elu": f'{V}, d = "0.8 m"', "keys": 'z = "0.7 m"'}, "donnez aussi « bras_levier »"),
        ({"elu": f'{V}, b_w = "0.15 m"', "keys": DUCTS}, "occupent toute la largeur"),
        ({"outline": strips((0.3, 4), (0.7, 0.3)), "b": 1}, "n'est que de 0,3 m"),  # The centroid is in the flange.
        ({"outline": strips((1, 0.6, 0.3)), "b": 0.5}, "n'est que de 0,4667 m"),  # At the centroid.
        ({"outline": BOX, "keys": "nombre_ames = 1"}, "le contour de « section » en a 2"),
        ({"keys": f'{DUCTS}\nsans_gaines = "exterieure"'}, "se contredisent"),
        ({"keys": JUNCTION.replace("0.2 m", "2 m")}, "« epaisseur » dépasse"),
    ],
)
def test_contradictions_are_refused(tmp_path, data, message):
    with pytest.raises(NoteError, match=message):
        web(tmp_path, **{"elu": V} | data)


def test_a_table_gives_its_own_spacing_and_gets_the_guards(tmp_path):
    (table := tmp_path / "v.csv").write_text("Cas;V (kN);Espacement (cm);d (m)\nA;500;20;0,9\nB;400;50;0,8", "utf-8")
    assert web(tmp_path, elu="v.csv")("V_Rd_s", "MN") == approx(2e-4 / 0.5 * 0.72 * F_YD * 2.5)
    table.write_text("Cas;V (kN);d (m)\nA;500;8", "utf-8")
    with pytest.raises(NoteError, match="« A », « d » dépasse"):
        web(tmp_path, elu="v.csv")


def test_the_effective_depth_may_follow_the_tendon(tmp_path):
    results = web(tmp_path, elu=f'{V}, d = "0.7 m", P = "1 MN", alpha_P = "6°", bras_levier = "0.63 m"')
    assert results("V_Ed", "MN") == approx(0.3 - math.sin(math.radians(6)))
    assert results("V_Rd_s", "MN") == approx(1e-3 * 0.63 * F_YD * 2.5)
    assert "hauteur totale" in results.remarks("assumed")["etudes[1].section"]


@pytest.mark.parametrize(
    ("outline", "keys", "width", "is_assumed"),
    [
        (BOX, "", 0.72, False),
        (BOX, "nombre_ames = 2", 0.72, False),
        (strips((0.2, 8), (1.8, 0.8)), "", 0.72, True),
        (strips((0.2, 8), (1.8, 0.8)), "nombre_ames = 1", 0.8, False),
        (strips((2, 0.8)), "", 0.8, False),
        ("", "", 0.72, True),
    ],
)
def test_the_number_of_webs(tmp_path, outline, keys, width, is_assumed):
    results = web(tmp_path, f"{LINKS}\n{DUCTS}\n{keys}", outline, b=0.8, d=1.8, elu=V)
    assert results("b_w_nom", "m") == approx(width)
    assert ("etudes[1].nombre_ames" in results.remarks("assumed")) == is_assumed


def test_the_thinnest_web_decides_whether_a_duct_is_large(tmp_path):
    uneven = BOX.replace("[-1.6,", "[-1.7,").replace("[1.6,", "[1.5,")  # 0.3 / 8 < 0.04 < 0.4 / 8.
    results = web(tmp_path, f"{DUCTS.replace('80', '40')}\nnombre_ames = 2", uneven, b=0.8, d=1.8, elu=V)
    assert results("b_w_nom", "m") == approx(0.76)


@pytest.mark.parametrize(
    ("keys", "status"),
    [
        ("", "ouvert"),
        ('sans_gaines = "pre-tension"', "sans objet"),
        (DUCTS, "traité"),
        (DUCTS.replace("nombre = 2", "nombre = 1"), "ouvert"),
    ],
)
def test_tendons_call_for_ducts(tmp_path, keys, status):
    assert web(tmp_path, keys, BOX, b=0.8, d=1.8, elu=f"{V}, {TENDON}").point("gaines")["status"] == status


@pytest.mark.parametrize(("jeu", "factor"), [("france-batiment", 1.5), ("france-ponts", 1.35), ("recommande", 1.5)])
def test_the_factor_of_the_variable_load(tmp_path, jeu, factor):
    assert web(tmp_path, jeu=jeu, elu='V_G = "0.1 MN", V_Q = "0.2 MN"')("V", "MN") == approx(0.135 + 0.2 * factor)


def test_a_slab_has_its_own_detailing(tmp_path):
    keys = 'element = "dalle"\ncadres = {aire = "400 mm2", espacement = "0.1 m", espacement_transversal = "0.2 m"}'
    data = {"b": 1, "d": 0.15, "elu": 'V = "50 kN"'}
    results = web(tmp_path, keys, strips((0.18, 1)), **data)
    assert results.check("Espacement des brins")["ratio"] == approx(0.2 / 0.225)
    assert results.check("Épaisseur d'une dalle à cadres")["ratio"] == approx(200 / 180)
    assert {"epaisseur-dalle", "poinconnement"} <= web(tmp_path, keys, "", **data).open


def test_the_shift_is_never_negative(tmp_path):
    links = 'cadres = {aire = "900 mm2", espacement = "0.1 m", angle = "45°"}'
    results = web(tmp_path, links, elu='V = "0.2 MN", N = "-1 MN"')
    assert results("cot_theta") < 1
    assert (results("Delta_F_td", "MN"), results("a_l", "m")) == (0, 0)


@pytest.mark.parametrize(("x", "is_open"), [(0, True), (8, False)])
def test_inclined_links_serve_one_sign(tmp_path, x, is_open):
    rows = ['x = "0 m", V = "0.5 MN"', f'x = "{x} m", V = "-0.5 MN"']
    assert ("sens-cadres" in web(tmp_path, LINKS.replace("}", ', angle = "45°"}'), elu=rows).open) == is_open


def test_the_programme_follows_the_structure(tmp_path):
    always = {"flexion", "appuis", "torsion", "reprises", "espacement-brins"}
    assert web(tmp_path, outline=RECTANGLE, jeu="france-batiment", elu=V).open == always
    assert web(tmp_path, outline="", jeu="france-batiment", elu=V).open == always | {"jonctions"}
    bridge = always | {"fatigue", "flexion-transversale"}
    assert web(tmp_path, outline=BOX, elu=V).open == bridge | {"fissuration-ame", "jonctions"}
    assert web(tmp_path, f"{LINKS}\n{JUNCTION}", BOX, elu=V, els=SERVICE).open == bridge | {"autres-jonctions"}
    assert web(tmp_path, f"{LINKS}\n{JUNCTION}", TEE, elu=V, els=SERVICE).open == bridge


@pytest.mark.parametrize(("x", "status"), [(2, "justifié ailleurs"), (3, "ouvert")])
def test_another_study_covers_only_the_same_sections(tmp_path, x, status):
    service = entry('section = "s"', title="T", els=f'x = "{x} m", {SERVICE}')
    results = web(tmp_path, then=service, elu=f'x = "2 m", {V}')
    assert results.point("fissuration-ame", "S")["status"] == results.point("effort-tranchant", "T")["status"] == status


@pytest.mark.parametrize(("M", "cotangent"), [(0.3, 2), (-0.3, 1.25)])
def test_a_flange_that_the_moment_stretches_is_in_tension(tmp_path, M, cotangent):
    results = web(tmp_path, f"{LINKS}\n{JUNCTION}", TEE, elu=f'{V}, M = "{M} MN.m"')
    assert results("v_Rd_f1", "MPa") == approx(0.528 * 20 * cotangent / (1 + cotangent**2))


def test_resal_reads_the_same_in_a_mirror(tmp_path):
    def shear(sign):
        angles = f'alpha_s = "{sign}°", alpha_i = "{3 * sign}°"'
        return web(tmp_path, elu=f'V = "{-0.5 * sign} MN", N_s = "-1 MN", N_i = "2 MN", {angles}')

    left, right = shear(1), shear(-1)
    assert left("V_Ed", "MN") == approx(-right("V_Ed", "MN"))
    assert "vers les x croissants" in str(right.data["assumed"])


@pytest.mark.parametrize(
    ("keys", "row", "unused"),
    [
        (LINKS, V, set()),
        (LINKS, f'{V}, M = "1 MN.m", x = "1 m"', {"elu[1].M", "elu[1].x"}),
        (LINKS, f'{V}, b_w = "0.3 m", d = "0.8 m", A_sl = "9 cm2"', {"b_w", "d", "A_sl"}),
        (f"{LINKS}\nalpha_l = 1", f"{V}, {TENDON}", {"alpha_l"}),
        (
            f'{LINKS}\nalpha_l = 1\nsans_gaines = "exterieure"\nnombre_ames = 1',
            V,
            {"alpha_l", "sans_gaines", "nombre_ames"},
        ),
        ('cot_theta = 2\nz = "0.7 m"', f'V = "0.1 MN", {TENDON}', {"cot_theta", "z"}),
        (f"{DUCTS.replace('metal', 'plastique')}\nnombre_ames = 1", V, {"nombre_ames"}),
    ],
)
def test_idle_keys_are_named(tmp_path, keys, row, unused):
    assert {key.removeprefix("etudes[1].") for key in web(tmp_path, keys, elu=row).remarks("unused")} == unused
