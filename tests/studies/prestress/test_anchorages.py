"""End blocks and tie-back steel, against chapter 5 of the guide redone here on thin strips."""

import math
import random

import numpy as np
import pytest
from pytest import approx

from notes_engine import NoteError
from tests.support import Results, toml_note

MATERIALS = """
[materiaux.{name}]
type = "bpel"
f_c28 = "40 MPa"
f_e = "450 MPa"
f_prg = "{f_prg} MPa"
f_peg = "1750 MPa"
rho_1000 = 2.5
"""
F_0, SIGMA_S = 1440e-6 * 1000, 300
TEE = 'bandes = [{hauteur = "0.2 m", largeur = "3 m"}, {hauteur = "1.3 m", largeur = "0.6 m"}]'
OUTSTAND = '[{nom = "D", troncons = [{longueur = "1.2 m", epaisseur = ["0.2 m"]}]}]'
CABLE = """
[[etudes]]
type = "bpel-cable"
nom = "c"
titre = "C"
materiaux = "m"
section = "s"
nombre = 2
aire = "1000 mm2"
gaine = "70 mm"
ancrages_actifs = "{active}"
f = 0
phi = "{phi} /m"
recul = "0 mm"
age = "7 j"
f_cj = "20 MPa"
retrait = 2e-4
rayon_moyen = "30 cm"
trace = [{{x = ["{start} m", "30 m"], z = ["0.75 m", "{end} m"]}}]
points = [
  {{x = "{start} m", mise_en_tension = "0 MPa", finale = "2 MPa"}},
  {{x = "30 m", mise_en_tension = "0 MPa", finale = "2 MPa"}},
]
"""
ACTIONS = """
[[etudes]]
type = "bpel-actions"
nom = "g"
titre = "G"
materiaux = "m"
section = "s"
travees = [{spans}]
classe_pont = 1
superstructures = ["10 kN/m"]
cables = [{cables}]
trafic = [{{nom = "Q_r", x = "5 m", M_max = "0.5 MN.m", M_min = "-0.3 MN.m"}}]
"""


def level(z, slope=0.0, count=1, spacing=None):
    more = f', nombre = {count}, entraxe = "{spacing} m"' if spacing else ""
    return f'{{cote = "{z} m", pente = {slope}, plaque = "0.25 m"{more}}}'


def about(**keys):
    given = {
        "titre": '"A"',
        "materiaux": '"m"',
        "section": '"s"',
        "nervures": 1,
        "epaisseur": '"0.6 m"',
        "ancrages": f"[{level(0.4)}, {level(1.1)}]",
        "phases": '[{nom = "P", force = "1.3 MN"}]',
    }
    given |= {} if "cable" in keys else {"aire": '"1000 mm2"', "gaine": '"70 mm"'}
    return '[[etudes]]\ntype = "bpel-about"\n' + "".join(f"{key} = {x}\n" for key, x in (given | keys).items())


def cable(active="deux", phi=0, start=0, end=0.75):
    return CABLE.format(active=active, phi=phi, start=start, end=end)


def run(folder, *studies, section=TEE):
    head = f'{MATERIALS.format(name="m", f_prg=1800)}[sections.s]\ntype = "contour"\n{section}\n'
    return Results(toml_note(folder, head + "".join(studies)))


def linked(folder, phases='[{nom = "P", age = "7 j", f_cj = "20 MPa"}]', before=None, **keys):
    return run(folder, before or cable(), about(cable='"c"', phases=phases, **keys))


def stitching(V_x, tau_d, N_t, f_t):
    return np.maximum(abs(V_x) * np.maximum(1 - (f_t / (3 * tau_d)) ** 2, 0) - N_t, 0) / SIGMA_S


@pytest.mark.parametrize("seed", range(8))
def test_the_general_equilibrium_against_brute_force(tmp_path, seed):
    rng, step = random.Random(seed), 5e-5
    levels = [round(rng.uniform(*span), 3) for span in ((0.15, 0.35), (0.62, 0.85), (1.12, 1.35))][seed % 2 :]
    slopes, F, V = [round(rng.uniform(-0.25, 0.05), 3) for _ in levels], rng.uniform(1.1, 1.4), rng.uniform(0, 4)
    tip = rng.uniform(0.08, 0.2)
    half = [(0.3, 0), (0.3, 1.2), (1.5, 1.5 - tip), (1.5, 1.5)]
    keys = {
        "ancrages": f"[{', '.join(map(level, levels, slopes))}]",
        "phases": f'[{{nom = "P", f_cj = "25 MPa", force = "{F} MN", V = "{V} MN"}}]',
        "debords": f'[{{nom = "D", troncons = [{{longueur = "1.2 m", epaisseur = ["{tip} m", "0.3 m"]}}]}}]',
        "couture": '"100 cm2"',
        "couture_hourdis": '"100 cm2"',
    }
    points = [[y, z] for y, z in half] + [[-y, z] for y, z in reversed(half)]
    results = run(tmp_path, about(**keys), section=f'unite = "m"\npoints = {points}')

    z = np.arange(step / 2, 1.5, step)
    dA = np.interp(z, [1.2, 1.5 - tip], [0.6, 3]) * step
    z_G = dA @ z / dA.sum()
    I, H = dA @ (z - z_G) ** 2, F / np.hypot(1, slopes)
    V_P, plates = H @ slopes, np.cumsum(abs(z[:, None] - levels) < 0.125, axis=0) * step / 0.25

    def sigma(at):
        return H.sum() / dA.sum() + H @ (np.array(levels) - z_G) * (at - z_G) / I

    V_x, S = plates @ H - np.cumsum(sigma(z) * dA), np.cumsum((z_G - z) * dA)
    N_t, tau_d = plates @ (H * slopes) - V_P * np.cumsum(S) * step / I, 2 * V_x / (0.6 * 1.5) + 1e-12
    expected = [abs(tau_d + (V + V_P) * S / (I * 0.565)).max() / 3.15, stitching(V_x, tau_d, N_t, 2.1).max() / 0.01]
    e = np.interp(np.arange(step / 2, 1.2, step), [0, 1.2], [tip, 0.3])
    X, S = np.cumsum(sigma(1.5 - e / 2) * e * step), np.cumsum((1.5 - e / 2 - z_G) * e * step)
    N_t, tau_d = -abs(V_P) * S.sum() * step / I, 2 * X / (e * 3)
    expected += [abs(tau_d + (V + V_P) * S / (I * e)).max() / 3.15, stitching(X, tau_d, N_t, 2.1).max() / 0.01]
    titles = [
        f"{what} {of}"
        for of in ("de la nervure", "du hourdis")
        for what in ("Cisaillement global", "Aciers de couture")
    ]
    assert [results.check(title)["ratio"] for title in titles] == approx(expected, rel=3e-4, abs=1e-4)


def test_prisms_take_the_weakest_concrete_of_any_phase(tmp_path):
    phases = '[{nom = "Service", force = "1.2 MN"}, {nom = "Tension", force = "1.3 MN", f_cj = "15 MPa"}]'
    results = run(tmp_path, about(phases=phases))
    assert results.check("Éclatement, plan vertical")["ratio"] == approx(
        0.5 * (1 - 0.25 / 0.7) * F_0 / (0.6 * 0.7) / (1.25 * 1.5)
    )
    assert results.check("Compression des prismes, plan horizontal")["ratio"] == approx(F_0 / (0.6 * 0.7) / 10)


def test_an_inner_prism_may_burst_more_than_the_narrowest(tmp_path):
    # Three plates 0.7 m apart in 1.66 m: the outer prisms are 0.26 m wide, and the inner one 0.7 m.
    keys = {"epaisseur": '"1.66 m"', "ancrages": f"[{level(0.5, count=3, spacing=0.7)}]"}
    results = run(tmp_path, about(**keys), section='bandes = [{hauteur = "1 m", largeur = "1.66 m"}]')
    assert results.check("Éclatement, plan horizontal")["ratio"] == approx(0.5 * (1 - 0.25 / 0.7) * F_0 / 0.7 / 3.75)
    assert results("A_ej_int", "m**2") == approx(0.25 * (1 - 0.25 / 0.7) * F_0 / 1.5 / SIGMA_S)
    assert results.point("diffusion-hourdis")["status"] == "sans objet"


def test_a_force_above_that_of_the_jack_fails(tmp_path):
    results = run(tmp_path, about(phases='[{nom = "P", force = "1.6 MN"}]'))
    assert results.check("Force d'un câble")["ratio"] == approx(1.6 / F_0)


COMPLETE = {
    "debords": OUTSTAND,
    "phases": '[{nom = "P", force = "1.3 MN", V = "0.5 MN"}, {nom = "S", force = "1.2 MN", V = "1 MN"}]',
    "ancrages": f"[{level(0.2, -0.05)}, {level(0.5, -0.1)}]",
    "aciers_verticaux": '{surface = "5 cm2", eclatement = "15 cm2"}',
    "aciers_horizontaux": '{surface = "5 cm2", eclatement = "15 cm2"}',
    "couture": '"60 cm2"',
    "couture_hourdis": '"20 cm2"',
}


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        ({}, set()),
        ({"aciers_verticaux": None, "couture": None}, {"aciers-verticaux", "couture"}),
        ({"aciers_horizontaux": None, "couture_hourdis": None}, {"aciers-horizontaux", "couture-hourdis"}),
        ({"debords": None}, {"diffusion-hourdis"}),
        ({"debords": OUTSTAND.replace("1.2", "0.7")}, {"debords"}),
        ({"debords": OUTSTAND.replace("0.2", "0.1")}, {"debords"}),
        ({"epaisseur": '"0.5 m"'}, {"epaisseur"}),
        ({"phases": '[{nom = "P", force = "1.3 MN"}]'}, {"charges-permanentes", "trafic"}),
        ({"phases": '[{nom = "P", force = "1.3 MN", V = "-1 MN"}]'}, {"signe-tranchant", "trafic"}),
        ({"phases": '[{nom = "P", force = "1.3 MN", V = "1 MN"}, {nom = "S", force = "1.2 MN"}]'}, {"trafic"}),
        ({"phases": '[{nom = "P", force = "0.9 MN", V = "1 MN"}]'}, {"mise-en-tension", "trafic"}),
        ({"phases": '[{nom = "P", force = "1.3 MN", V = "1 MN", f_tj = "4 MPa"}]'}, {"resistance-traction", "trafic"}),
    ],
)
def test_what_is_not_given_stays_open(tmp_path, change, expected):
    keys = {key: x for key, x in (COMPLETE | change).items() if x is not None}
    assert run(tmp_path, about(**keys)).open == expected | {"plaques"}


def test_no_stitching_is_asked_for_where_none_is_needed(tmp_path):
    assert run(tmp_path, about(debords=OUTSTAND)).point("couture-hourdis")["status"] == "sans objet"


def test_a_bottom_flange_stays_open(tmp_path):
    section = TEE.replace(
        '"1.3 m", largeur = "0.6 m"}', '"1.1 m", largeur = "0.6 m"}, {hauteur = "0.2 m", largeur = "2 m"}'
    )
    assert "diffusion-membrure" in run(tmp_path, about(), section=section).open


def test_idle_keys_are_named(tmp_path):
    keys = {
        "phases": '[{nom = "P", age = "40 j", force = "1.3 MN"}]',
        "couture_hourdis": '"9 cm2"',
        "extremite": '"fin"',
    }
    results = run(tmp_path, about(**keys, ancrages=f"[{level(0.4, spacing=0.3)}]"))
    names = {"phases[1].age", "couture_hourdis", "extremite", "ancrages[1].entraxe"}
    assert {f"etudes[1].{name}" for name in names} <= set(results.remarks("unused"))
    assert "au moins 28 jours" in results.remarks("assumed")["etudes[1].phases[1].f_cj"]


def test_the_stressing_phase_comes_from_the_cable_study(tmp_path):
    anchors = {"ancrages": f"[{level(0.15)}, {level(1.35)}]", "couture": '"50 cm2"'}
    omitted, given = linked(tmp_path, '[{nom = "Long terme"}]', **anchors), linked(tmp_path, **anchors)
    assert omitted("F", "MN", "nervure")[0] == approx(F_0)
    assert [check["ratio"] for check in omitted.data["checks"]] == approx([c["ratio"] for c in given.data["checks"]])
    assert "etudes[2].phases" in omitted.remarks("assumed").keys() - given.remarks("assumed").keys()


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"phases": '[{nom = "P", age = "7 j", f_cj = "45 MPa"}]'}, "dépasse « f_c28 »"),
        ({"ancrages": f"[{level(0.4, 0.1)}, {level(1.1, 0.1)}]"}, "« pente » moyenne"),
        ({"ancrages": f"[{level(0.9)}, {level(1.3)}]"}, "« cote » moyenne"),
        ({"debords": OUTSTAND.replace("1.2", "3")}, "plus longs ou plus épais"),
        ({"debords": OUTSTAND.replace("0.2", "0.5")}, "plus longs ou plus épais"),
        ({"materiaux": '"autre"', "before": MATERIALS.format(name="autre", f_prg=1760) + cable()}, "prenez les siens"),
    ],
)
def test_contradictions_are_refused(tmp_path, keys, message):
    with pytest.raises(NoteError, match=message):
        linked(tmp_path, **keys)


def test_anchors_must_lie_in_a_wall_of_the_outline(tmp_path):
    two_ribs = "[[0, 0], [0.3, 0], [0.3, 1.3], [2, 1.3], [2, 0], [2.3, 0], [2.3, 1.5], [0, 1.5]]"
    with pytest.raises(NoteError, match="n'a pas 1 nervure"):
        run(tmp_path, about(), section=f'unite = "m"\npoints = {two_ribs}')


def test_an_inclined_rib_measured_horizontally_is_open(tmp_path):
    leaning = 'unite = "m"\npoints = [[0, 0], [0.6, 0], [1.1, 1.5], [0.5, 1.5]]'
    assert "inclinées" in run(tmp_path, about(), section=leaning).point("epaisseur")["reason"]


def test_a_force_below_that_of_the_cable_study_is_checked_with_it(tmp_path):
    anchors = {"ancrages": f"[{level(0.15)}, {level(1.35)}]", "couture": '"50 cm2"'}
    low = linked(tmp_path, '[{nom = "P", age = "7 j", f_cj = "20 MPa", force = "1 MN"}]', **anchors)
    assert low("F", "MN", "nervure") == approx([1, F_0])
    assert [c["ratio"] for c in low.data["checks"]] == approx(
        [c["ratio"] for c in linked(tmp_path, **anchors).data["checks"]]
    )
    assert "vérifiée aussi" in low.remarks("assumed")["etudes[2].phases[1].force"]


def test_a_partial_stressing_does_not_meet_the_final_force(tmp_path):
    results = linked(tmp_path, '[{nom = "Partielle", f_cj = "15 MPa", force = "0.6 MN"}]')
    assert results("F", "MN", "nervure") == approx([F_0, 0.6])


@pytest.mark.parametrize(("more", "is_open"), [("", True), (", superstructures = true", False)])
def test_the_traffic_must_meet_the_finishes(tmp_path, more, is_open):
    phases = f'[{{nom = "A", superstructures = true}}, {{nom = "B", V = "0.5 MN"{more}}}]'
    results = linked(tmp_path, phases, cable() + ACTIONS.format(spans='"30 m"', cables='"c"'), actions='"g"')
    assert ("superstructures" in results.open) == is_open


def test_both_ends_of_a_cable(tmp_path):
    assert not {"autre-about", "ancrages"} & linked(tmp_path).open
    assert "autre-about" in linked(tmp_path, before=cable(end=0.7)).open
    far, phases = cable(active="fin", phi=0.005), '[{nom = "P", age = "7 j", f_cj = "20 MPa"}]'
    assert "autre-about" in linked(tmp_path, before=far).open
    both = run(
        tmp_path,
        far,
        about(cable='"c"', phases=phases),
        about(cable='"c"', phases=phases, titre='"B"', extremite='"fin"'),
    )
    assert "autre-about" not in both.open
    assert [F[0] for F in both.all("F", "MN", "nervure")] == approx([F_0 * math.exp(-0.15), F_0])


def test_an_intermediate_anchor(tmp_path):
    assert {"ancrage-intermediaire", "coupleurs"} <= linked(tmp_path, before=cable(start=8)).open
    results = linked(tmp_path, before=cable(start=8) + ACTIONS.format(spans='"30 m"', cables=""), actions='"g"')
    assert results.check("Domaine d'application de la méthode")["verdict"] == "hors domaine"


def test_the_reactions_of_a_continuous_deck(tmp_path):
    before = cable() + ACTIONS.format(spans='"12 m", "18 m"', cables='"c"')
    results = linked(tmp_path, before=before, actions='"g"', extremite='"fin"')
    g, z_G = 0.025 * 1.38, (0.6 * 1.4 + 0.78 * 0.65) / 1.38
    assert results("V", "MN", "nervure/eff")[0] == approx(g * (9 - (12**3 + 18**3) / (8 * 30) / 18))
    # A straight cable leaves 1.5 P e on the middle support, whatever the spans.
    assert results("V_h", "MN")[0] == approx(1.5 * 2 * F_0 * (z_G - 0.75) / 18, rel=1e-4)
    assert results("V_max", "MN")[0] > results("V_min", "MN")[0] > results("V", "MN", "nervure/eff")[0]
    assert results.point("hyperstatique", "A")["checks"]
    assert {"superstructures", "trafic"} <= results.open


def test_cables_that_the_study_leaves_out(tmp_path):
    before = cable() + cable().replace('"c"', '"d"').replace('"C"', '"D"')
    results = linked(tmp_path, before=before + ACTIONS.format(spans='"30 m"', cables='"c", "d"'), actions='"g"')
    assert "autres-cables" in results.open
    results = linked(tmp_path, before=cable() + ACTIONS.format(spans='"15 m", "15 m"', cables=""), actions='"g"')
    assert results.point("hyperstatique", "A")["status"] == "ouvert"


def tie_back(folder, stress='contrainte = "1 MPa"', force=1.3, area=0.3):
    flexion = """[[etudes]]
type = "bpel-section"
titre = "S"
nom = "f"
materiaux = "m"
section = "s"
classe = "II"
classe_pont = 1
cables = [{nombre = 2, aire = "1000 mm2", gaine = "70 mm", cote = "0.75 m"}]
phases = [{nom = "P", situation = "exploitation", tensions = ["1200 MPa"], moments = {g = "0.1 MN.m"}}]
"""
    study = f'[[etudes]]\ntype = "bpel-entrainement"\ntitre = "E"\nflexion = "f"\nforce = "{force} MN"\n'
    study += f'aire = "{area} m2"\narmatures = "20 cm2"\n{stress}'
    return run(folder, flexion, study, section='bandes = [{hauteur = "1.5 m", largeur = "1 m"}]')


def test_tie_back_steel(tmp_path):
    results = tie_back(tmp_path, 'N = "2 MN"\nM = "1 MN.m"\ncote = "0.15 m"')
    sigma = 2 / (1.5 - 2 * math.pi * 0.035**2) - 0.6 / (1.5**3 / 12)
    assert results("A_l", "m**2") == approx((0.65 - 0.3 * sigma) / SIGMA_S, rel=1e-4)
    assert {"longueur-aciers", "diffusion", "plaques"} <= results.open
    assert "force-ancrage" in tie_back(tmp_path, force=0.5).open - results.open


@pytest.mark.parametrize(
    ("stress", "area", "status"),
    [
        ('N = "9 MN"\nM = "0 MN.m"\ncote = "0.15 m"', 0.03, "ouvert"),
        ('contrainte = "15 MPa"', 0.03, "ouvert"),
        ('contrainte = "15 MPa"', 0.3, "traité"),
        ('contrainte = "1 MPa"', 0.03, "traité"),
    ],
)
def test_a_compression_above_the_sections_is_open_if_the_steel_needs_it(tmp_path, stress, area, status):
    # Under P2 the section has 2 × 1.123 MN on 1.492 m², less 0.1 MN·m × 0.6 m / 0.281 m⁴ at 0.15 m.
    point = tie_back(tmp_path, stress, area=area).point("compression-ancrage")
    assert point["status"] == status and ("1,29 MPa" if "cote" in stress else "1,5") in point["reason"]


def test_the_premises_of_a_tie_back(tmp_path):
    results = tie_back(tmp_path, 'contrainte = "30 MPa"')
    assert results.check("Domaine d'application de la méthode")["verdict"] == "hors domaine"
    with pytest.raises(NoteError, match="tenir dans la section"):
        tie_back(tmp_path, area=3)
