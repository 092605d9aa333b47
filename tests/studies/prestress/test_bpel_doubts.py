"""Data that cannot be what they stand for leave a point open; a phase that the data bound is checked."""

import pytest
from pytest import approx

from notes_engine.errors import NoteError
from tests.studies.prestress import bpel_beam as b
from tests.studies.prestress.bpel_beam import FINAL, OPENING, STRESSING, beam, cable_study, failed, note, phases, typed

LASTING = "Compression du béton (quasi permanente)"
USUAL = {"f": 0.18, "phi": '"0.002 /m"', "recul": '"6 mm"'}


def lasting_stress(age):
    """At the soffit under P1, once the finishes are in place."""
    (first, later, _), final = b.settled()
    initial = 1440 - b.E_P * (first / 2 / b.E_J + later / b.E_28)
    tension = initial - (age - 10) / (age - 10 + 180) * (initial - final)
    return b.stress(1.02 * 1440 - 0.8 * (1440 - tension), 1.3, 0)


def test_the_opening_is_checked_on_the_earliest_day(tmp_path):
    results = beam(tmp_path)
    assert results.check(LASTING, "presumees")["ratio"] == approx(lasting_stress(28) / 20, rel=1e-4)
    assert results.point("mise-en-service")["reason"] == "Phase « Mise en service présumée à 28 j »."
    assert not [title for title in results.titles if title == "Flexion ultime, moment positif (mise en service)"]


def test_the_opening_follows_the_construction(tmp_path):
    later = '{nom = "E", situation = "execution", age = "50 j", moments = {g = "1 MN.m"}}'
    results = beam(tmp_path, phases=phases(STRESSING, later, FINAL))
    assert results.check(LASTING, "presumees")["ratio"] == approx(lasting_stress(50) / 20, rel=1e-4)


@pytest.mark.parametrize("keys", [{"phases": phases(OPENING, FINAL)}, {"justifications": '{mise-en-service = "N 4"}'}])
def test_a_given_or_justified_opening_is_not_assumed(tmp_path, keys):
    results = beam(tmp_path, **keys)
    assert results.titles.count(LASTING) == 1 and "mise-en-service" not in results.open


def test_a_section_with_other_bars_closes_no_phase(tmp_path):
    bars = '[{aire = "9 cm2", cote = "0.05 m"}]'
    early = b.section_study(
        {"nom": '"e"', "titre": '"E"', "barres": bars, "moments": None, "phases": phases(STRESSING)}
    )
    assert "long-terme" in note(tmp_path, cable_study(), early, b.section_study()).open


def with_tension(phase, tension):
    return f'{phase[:-1]}, tensions = ["{tension} MPa"]}}'


@pytest.mark.parametrize(
    ("tensions", "expected"),
    [
        ((1350, 1300, 1200), set()),
        ((1350, 1200, 1200), {"mise-en-service"}),
        ((1200, 1200, 1200), {"mise-en-tension", "mise-en-service", "long-terme"}),
        ((1340, 1320, 1300), {"mise-en-tension", "long-terme"}),
    ],
)
def test_typed_tensions_fall_from_phase_to_phase(tmp_path, tensions, expected):
    results = typed(tmp_path, phases=phases(*map(with_tension, (STRESSING, OPENING, FINAL), tensions)))
    assert results.open & {"mise-en-tension", "mise-en-service", "long-terme"} == expected


@pytest.mark.parametrize(
    "first",
    [
        STRESSING.replace('"1 MN.m"', '"1 MN.m", superstructures = ["0.3 MN.m"]'),
        STRESSING.replace("moments", "injectes = true, moments"),
    ],
)
def test_a_phase_with_finishes_or_grout_is_not_the_stressing(tmp_path, first):
    assert "mise-en-tension" in beam(tmp_path, phases=phases(first, FINAL)).open
    assert "mise-en-tension" in typed(tmp_path, phases=phases(with_tension(first, 1350))).open


@pytest.mark.parametrize(
    ("moments", "expected"),
    [
        ('g = "1 MN.m", superstructures = ["0.3 MN.m"], Q_r = ["-0.5 MN.m", "0.1 MN.m"]', set()),
        ('g = "1 MN.m", superstructures = ["0.3 MN.m"], Q_r = ["-0.5 MN.m"]', {"trafic"}),
        ('g = "1 MN.m", superstructures = ["0.3 MN.m"], Q_r = ["0 MN.m"]', {"trafic"}),
        ('g = "1 MN.m", superstructures = ["0.3 MN.m"], Q_t = ["0.1 MN.m"]', {"trafic"}),
        ('g = "1 MN.m", superstructures = ["-0.3 MN.m"], Q_r = ["0.5 MN.m"]', {"superstructures"}),
        ('g = "-0.1 MN.m", superstructures = ["0.3 MN.m"], Q_r = ["0.5 MN.m"], fluage = "0.2 MN.m"', set()),
    ],
)
def test_loads_that_only_relieve_the_section(tmp_path, moments, expected):
    assert typed(tmp_path, moments=f"{{{moments}}}").open & {"trafic", "superstructures"} == expected


def actions(spans, *rows):
    traffic = ", ".join(f'{{nom = "Q_r", x = "{x} m", M_max = "{M} MN.m", M_min = "{m} MN.m"}}' for x, M, m in rows)
    keys = {"type": '"bpel-actions"', "nom": '"a"', "titre": '"A"', "materiaux": '"m"', "section": '"s"'}
    keys |= {"travees": [f"{span} m" for span in spans], "classe_pont": 1, "superstructures": '["5 kN/m"]'}
    return b.table("[[etudes]]", keys | {"trafic": f"[{traffic}]"})


@pytest.mark.parametrize(
    ("span", "pier", "where"),
    [((1, -0.25), (0, -1), ""), ((1, -0.25), (1, 0), "20"), ((1, -0.25), (0, 0), "20"), ((1, 0), (0, -1), "8")],
)
def test_one_row_of_traffic_against_its_influence_line(tmp_path, span, pier, where):
    """At 0.4 l of two equal spans, a uniform load gives +0.095 and −0.025 q l²."""
    point = note(tmp_path, actions((20, 20), (8, *span), (20, *pier))).point("trafic")
    assert point["status"] == ("ouvert" if where else "traité")
    assert point["reason"].startswith(f"En x = {where} m") == bool(where)


def test_a_single_span_is_isostatic_and_its_materials_are_no_idle_key(tmp_path):
    deck, keys = actions((40,), (20, 1, 0)), {"actions": '"a"', "moments": None, "classe_pont": None}
    assert "etudes[2].materiaux" not in note(tmp_path, cable_study(), deck).remarks("unused")
    with pytest.raises(NoteError, match="qu'une travée"):
        note(tmp_path, cable_study(), deck, b.section_study(keys | {"isostatique": "false"}))


@pytest.mark.parametrize(("count", "is_open"), [(8, False), (9, True)])
def test_a_layer_too_wide_for_the_concrete_is_a_mean_cable(tmp_path, count, is_open):
    cables = f'[{{nombre = {count}, aire = "450 mm2", gaine = "70 mm", cote = "0.3 m"}}]'
    assert ("nappes" in typed(tmp_path, cables=cables, classe='"III"', moments=b.moments(1.6)).open) == is_open


def test_an_outer_layer_can_carry_the_cover_zone_to_the_other_face(tmp_path):
    """Under the frequent hogging moment, the top is at about 6.6 − (0.8 + 0.22) / 0.144 MPa: in tension."""
    cable = {"trace": '[{x = ["0 m", "40 m"], z = ["0.55 m", "0.55 m"]}]', "points": b.points(7.5, 0, 6.7)}
    keys = {"moments": '{g = "0.1 MN.m", Q_r = ["0.1 MN.m", "-1.25 MN.m"]}'}
    title = "Non-décompression de la section d'enrobage (fréquente)"
    mean = beam(tmp_path, cable, **keys)
    assert title not in failed(mean) and "nappes" in mean.open
    layers = '[{nombre = 2, ecart = "0.15 m"}, {nombre = 2, ecart = "-0.15 m"}]'
    assert title in failed(beam(tmp_path, cable | {"nappes": layers}, **keys))


@pytest.mark.parametrize(("level", "is_open"), [(0.105, False), (0.09, True), (1.15, True)])
def test_a_duct_needs_its_diameter_of_cover(tmp_path, level, is_open):
    cables = f'[{{nombre = 4, aire = "1000 mm2", gaine = "70 mm", cote = "{level} m"}}]'
    path = f'[{{x = ["0 m", "40 m"], z = ["0.6 m", "{level} m"]}}]'
    for results in (typed(tmp_path, cables=cables), note(tmp_path, cable_study({"trace": path}))):
        assert ("enrobage-conduits" in results.open) == is_open


@pytest.mark.parametrize(("radius", "is_open"), [(20, False), (2, True)])
def test_the_mean_radius_is_held_against_the_outline(tmp_path, radius, is_open):
    results = note(tmp_path, cable_study(USUAL | {"rayon_moyen": f'"{radius} cm"'}))
    assert results("r_contour", "m") == approx(0.72 / 3.6)
    assert ("pertes" in results.open) == is_open


@pytest.mark.parametrize(("length", "is_open"), [(3.6, False), (1, True)])
def test_the_skin_goes_round_the_section(tmp_path, length, is_open):
    assert ("parement" in typed(tmp_path, peau=f'{{parement = "{length} m", aire = "20 cm2"}}').open) == is_open


@pytest.mark.parametrize(("strength", "is_out"), [(40, False), (55, True)])
def test_a_slab_stronger_than_the_concrete_is_out_of_scope(tmp_path, strength, is_out):
    early = with_tension(STRESSING.replace("moments", "avant_hourdis = true, moments"), 1350)
    final = with_tension(FINAL.replace("}", f', f_cj_hourdis = "{strength} MPa"}}'), 1200)
    slab = '{largeur = "1 m", epaisseur = "0.2 m", pose = "sur les poutres"}'
    results = typed(tmp_path, hourdis=slab, phases=phases(early, final))
    assert ("Résistance du béton après 28 jours (hourdis)" in failed(results)) == is_out


CURVED = '[{x = ["0 m", "40 m"], z = ["0.6 m", "0.6 m"], rayon = "600 m"}]'


@pytest.mark.parametrize(
    ("key", "value"),
    [("f", 0), ("f", 0.018), ("phi", '"0 /m"'), ("recul", '"0 mm"'), ("retrait", 0), ("retrait", 2e-5)],
)
def test_a_loss_typed_as_next_to_nothing_is_named(tmp_path, key, value):
    point = note(tmp_path, cable_study(USUAL | {"trace": CURVED, key: value})).point("pertes")
    assert [name for name in ("f", "phi", "recul", "retrait") if f"« {name} »" in point["reason"]] == [key]


def test_a_straight_cable_needs_no_curve_friction_and_a_bar_no_set(tmp_path):
    assert "pertes" not in note(tmp_path, cable_study(USUAL | {"f": 0})).open
    bars = note(tmp_path, cable_study(USUAL | {"recul": '"0 mm"'}), materials={"barres": "true"})
    assert "pertes" not in bars.open


@pytest.mark.parametrize("excess", [0.98, 1.02])
def test_service_moments_are_checked_without_a_service_phase(tmp_path, excess):
    _, z_G, I = b.net((4, b.Z_P))
    least = 0.98 * 1440 - 1.2 * (1440 - b.settled()[1])
    Q = b.stress(least, 1.3, 0) * I / z_G / 1.2  # Brings the soffit to zero under the rare combination.
    results = beam(tmp_path, classe='"I"', phases=phases(STRESSING), moments=b.moments(excess * Q))
    assert ("Non-décompression de la section (rare)" in failed(results)) == (excess > 1)
    assert results.point("long-terme")["reason"] == "Phase « Long terme présumé »."
    assert "fatigue" in results.open and not [key for key in results.remarks("unused") if "classe_pont" in key]


@pytest.mark.parametrize("keys", [{"classe_pont": None}, {"justifications": '{long-terme = "N 4"}'}])
def test_no_service_phase_is_assumed_without_a_bridge_class_or_against_a_reference(tmp_path, keys):
    results = beam(tmp_path, phases=phases(STRESSING), **keys)
    assert not [title for title in results.titles if "(rare)" in title]


def test_actions_typed_as_zero_on_a_staged_deck_stay_open(tmp_path):
    nil = '{g = "1 MN.m", superstructures = ["0 MN.m"], Q_r = ["0 MN.m"], fluage = "0 MN.m", gradient = "0 MN.m"}'
    results = typed(tmp_path, moments=nil, ouvrage='"voussoirs-coules-en-place"')
    assert {"trafic", "superstructures", "fluage", "gradient"} <= results.open
