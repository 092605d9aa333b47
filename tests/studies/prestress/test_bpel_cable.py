"""The tension of a cable, its layers, and the stresses of the concrete that a section holds it to."""

import random

import pytest
from pytest import approx

from notes_engine.derivation.symbols import symbol
from notes_engine.errors import NoteError
from notes_engine.note.outline import outline
from tests.studies.prestress import bpel_beam as b
from tests.studies.prestress.bpel_beam import beam, cable_study, failed, note, typed

LAYERS = '[{nombre = 1, ecart = "-0.15 m"}, {nombre = 3, ecart = "0.05 m"}]'
COHERENCE, TENSION = "Cohérence de la tension : C", "Traction dans la section d'enrobage (rare)"


@pytest.mark.parametrize(
    ("rho", "given", "mu"), [(2.5, None, 0.43), (8, None, 0.3), (2.6, None, 0.3), (2, '"RN"', 0.3)]
)
def test_the_relaxation_class_follows_rho_1000(tmp_path, rho, given, mu):
    study = cable_study({"points": b.points(9, -1, 6)})
    results = note(tmp_path, study, materials={"rho_1000": rho, "relaxation": given})
    assert results("sigma_pm", "MPa", "detail") == approx(b.final_tension(9, -1, 6, 9, rho, mu))
    assert ("materiaux.m.relaxation" in results.remarks("assumed")) == (given is None)
    assert results.open == {"contraintes-au-cable", "ancrages", "pertes"}  # The cable is frictionless.


def test_a_jacking_stress_above_its_cap_is_used_and_fails_once(tmp_path):
    results = beam(tmp_path, materials={"T_0": '"1500 MPa"'})
    assert results("sigma_f", "MPa", "detail") == approx(1500)
    assert results.check("Tension à l'origine")["ratio"] == approx(1500 / 1440)
    assert "Tension à l'origine" in failed(typed(tmp_path, materials={"T_0": '"1300 MPa"', "barres": "true"}))
    assert "Tension à l'origine" not in typed(tmp_path, materials={"T_0": '"1440 MPa"'}).titles


@pytest.mark.parametrize(
    ("stressed", "loaded", "date", "modulus"),
    [
        (10, None, 10, None),
        (10, None, 27, None),
        (10, None, 28, b.E_28),
        (30, None, 30, None),
        (10, 60, 50, None),
        (10, 20, 20, b.E_J),
    ],
)
def test_later_loads_act_from_their_date(tmp_path, stressed, loaded, date, modulus):
    keys = {"age": f'"{stressed} j"', "age_charges": loaded and f'"{loaded} j"', "dates": f'["{date} j"]'}
    results = note(tmp_path, cable_study(keys | {"points": b.points(9, 4, 6)}))
    initial = 1440 - b.E_P * (9 / 2 / b.E_J + (4 / modulus if modulus else 0))
    deferred = (date - stressed) / (date - stressed + 180) * results("Delta_sigma_d", "MPa", "detail")
    assert results("sigma_pj", "MPa", "detail") == approx(initial - deferred)


@pytest.mark.parametrize("seed", range(3))
def test_a_section_finds_the_stresses_at_its_cable_whatever_was_typed(tmp_path, seed):
    draw = random.Random(seed).uniform
    M_g, M_sup, guess = round(draw(0.6, 1.4), 3), round(draw(0.1, 0.4), 3), (draw(0, 4), draw(-1, 0), draw(0, 2))
    (first, later, final), tension = b.settled(M_g, M_sup)
    loads = f'{{g = "{M_g} MN.m", superstructures = ["{M_sup + 0.05} MN.m", "{M_sup - 0.05} MN.m"]}}'
    results = beam(tmp_path, {"points": b.points(*guess)}, moments=loads)
    assert results("sigma_rec", "MPa") == approx([first, later, final, first], abs=2e-3)
    excess = b.final_tension(*guess, max(guess[0], guess[2])) - tension
    assert results.check(COHERENCE)["ratio"] == approx(excess / (0.02 * 1440), rel=1e-3)
    assert COHERENCE in failed(results)


def doubts_points(results):
    """The section's own doubt: the frictionless cable leaves a point of the same key open."""
    return any(p["key"] == "pertes" and "« points »" in p["reason"] for p in results.data["programme"])


def test_right_stresses_close_the_point_of_the_cable(tmp_path):
    results = beam(tmp_path)
    assert results.check(COHERENCE)["ratio"] == approx(0, abs=1e-3)
    assert not failed(results) and "contraintes-au-cable" not in results.open and not doubts_points(results)


def test_a_gap_within_the_tolerance_cannot_carry_a_verdict(tmp_path):
    (first, later, final), tension = b.settled()
    _, z_G, I = b.net((4, b.Z_P))
    at_rest = b.stress(0.98 * 1440 - 1.2 * (1440 - tension), 1.3, 0)
    Q = (at_rest + 1.02 * 3.0) * I / z_G / 1.2
    results = beam(tmp_path, {"points": b.points(first - 1, later, final - 1)}, moments=b.moments(Q), classe_pont=3)
    assert failed(results) == [TENSION]
    passing, failing = sorted(check["ratio"] for check in results.data["checks"] if check["title"] == TENSION)
    assert passing < 1 and failing == approx(1.02, rel=1e-3)


def test_losses_that_are_too_great_leave_a_point_open(tmp_path):
    results = beam(tmp_path, {"points": b.points(18, -1, 14)})
    assert not failed(results) and doubts_points(results)


def test_without_a_stressing_phase_the_final_stress_is_still_compared(tmp_path):
    results = beam(tmp_path, {"points": b.points(1, 0, 1)}, ouvrage='"pousse"')
    assert COHERENCE in failed(results) and "mise-en-tension" in results.open and doubts_points(results)


def test_a_second_family_shortens_the_first(tmp_path):
    second = {
        "nom": '"d"',
        "titre": '"D"',
        "nombre": 1,
        "age": '"28 j"',
        "f_cj": '"40 MPa"',
        "points": b.points(3, -1, 9),
    }
    section = b.section_study({"cables": '[{etude = "c"}, {etude = "d"}]'})
    results = note(tmp_path, cable_study(), cable_study(second), section)
    B, z_G, I = b.net((5, b.Z_P))
    unit = 1e-3 * (1 / B + (b.Z_P - z_G) ** 2 / I)
    own = 1440 * unit / (1 + unit * b.E_P / 2 / b.E_28)
    first, second = results.all("sigma_rec", "MPa")
    finishes = 0.3 * (b.Z_P - z_G) / I
    assert (first[1], second[0], second[1]) == approx((own + finishes, own, finishes), abs=2e-3)


def test_layers_give_what_the_same_layers_typed_give(tmp_path):
    keys = {"classe": '"III"', "moments": b.moments(1.6)}
    alone = keys | {"justifications": '{mise-en-service = "Note 4"}'}
    layered, mean = beam(tmp_path, {"nappes": LAYERS}, **alone), beam(tmp_path, **alone)
    cables = ", ".join(
        f'{{nombre = {n}, aire = "1000 mm2", gaine = "70 mm", cote = "{z} m"}}' for n, z in ((1, 0.15), (3, 0.35))
    )
    tension = f'"{b.settled()[1]} MPa"'
    final = f'[{{nom = "LT", situation = "exploitation", tensions = [{tension}, {tension}]}}]'
    reference = typed(tmp_path, cables=f"[{cables}]", phases=final, **keys)
    for check in reference.data["checks"]:
        assert layered.check(check["title"])["ratio"] == approx(check["ratio"], rel=1e-4)
    title = "Surtension des câbles (rare)"
    assert layered.check(title)["ratio"] > 1.2 * mean.check(title)["ratio"]
    assert "nappes" in mean.open and "etudes[1].nappes" in mean.remarks("assumed")
    assert "nappes" not in layered.open | beam(tmp_path).open


def test_the_cable_count_sees_all_the_layers(tmp_path):
    count = (
        '[[etudes]]\ntype = "bpel-nombre-cables"\ntitre = "N"\nfamilles = [{nom = "f", etude = "s", cote = "0.3 m"}]\n'
    )
    results = note(tmp_path, cable_study({"nappes": LAYERS}), b.section_study(), count)
    assert results("P_1", "MN", "effet") == approx(1e-3 * (0.98 * 1440 - 1.2 * (1440 - b.settled()[1])), rel=1e-5)


def test_offsets_are_interpolated_and_mirrored(tmp_path):
    layers = ", ".join(f'{{nombre = 2, x = ["0 m", "40 m"], ecarts = ["{s}0.2 m", "{s}0.04 m"]}}' for s in ("", "-"))
    results = beam(tmp_path, {"nappes": f"[{layers}]", "symetrique": "true"}, x='"70 m"')
    assert (results("z_p1", "m"), results("z_p2", "m")) == approx((0.46, 0.14))
    assert results("z_nappe_2", "m") == approx([0.1, 0.26, 0.1])


def test_keys_that_do_nothing_are_named(tmp_path):
    rows = ", ".join(f'{{x = "{x} m", mise_en_tension = "9 MPa", finale = "6 MPa"}}' for x in (0, 40, 80))
    results = note(
        tmp_path,
        cable_study({"points": f"[{rows}]", "age_charges": '"40 j"', "symetrique": "true"}),
        materials={"f_e": None},
    )
    assert results("c_min", "m") == approx(0.265)
    assert set(results.remarks("unused")) == {"etudes[1].age_charges", "etudes[1].points[3].x"}
    assert "etudes[1].points[1].charges" in results.remarks("assumed")


@pytest.mark.parametrize(
    ("cable", "materials", "message"),
    [
        ({}, {"rho_1000": 8, "relaxation": '"TBR"'}, "se contredisent"),
        ({"f_cj": '"45 MPa"'}, {}, "dépasse « f_c28 »"),
        ({"age_charges": '"5 j"'}, {}, "précède la mise en tension"),
        ({"aire": '"4000 mm2"'}, {}, "ne tient pas dans sa gaine"),
        ({"points": b.points(9, 0, 6).replace("}", ', maximale = "5 MPa"}')}, {}, "inférieure à « finale »"),
        ({"nappes": LAYERS.replace("= 3", "= 2")}, {}, "diffère de « nombre »"),
        ({"nappes": LAYERS.replace("0.05", "0.15")}, {}, "barycentre"),
        ({"nappes": LAYERS.replace("0.15", "0.3").replace("0.05", "0.1")}, {}, "sort du béton"),
        ({"nappes": "[{nombre = 4}]"}, {}, "soit « ecart »"),
        ({"nappes": '[{nombre = 4, x = ["0 m"], ecarts = ["0 m"]}]'}, {}, "couvrir tout le tracé"),
    ],
)
def test_refusals(tmp_path, cable, materials, message):
    with pytest.raises(NoteError, match=message):
        note(tmp_path, cable_study(cable), materials=materials)


def test_the_initial_tension_and_a_pure_number_are_printed_as_such(tmp_path):
    assert symbol("sigma_pi") == r"\sigma_{\mathrm{pi}}"
    lines = outline(note(tmp_path, cable_study()).note).lines
    (remark,) = [line.remark for line in lines if line.value and line.value.name == "r_j"]
    assert remark.endswith(" en cm")
