"""The programme of a prestressed section, the phases and moments that it implies, and what it refuses."""

import pytest
from pytest import approx

from notes_engine.errors import NoteError
from tests.studies.prestress import bpel_beam as b
from tests.studies.prestress.bpel_beam import FINAL, OPENING, STRESSING, beam, cable_study, failed, note, phases, typed

ALWAYS = {"effort-tranchant", "torsion", "flexion-transversale", "fatigue", "peau"}
SECONDARY = ', precontrainte = ["0.2 MN.m"]'
(FIRST, _, _), FINAL_TENSION = b.settled()
INITIAL_TENSION = 1440 - b.E_P * FIRST / 2 / b.E_J


def continuous(folder, cable=None, head="", **section):
    """Two spans of 20 m. A straight cable of eccentricity e puts 1.5 P e on the pier."""
    actions = """[[etudes]]
type = "bpel-actions"
nom = "a"
titre = "A"
materiaux = "m"
section = "s"
travees = ["20 m", "20 m"]
classe_pont = 1
superstructures = ["5 kN/m"]
cables = ["c"]
trafic = [{nom = "Q_r", x = "20 m", M_max = "0 MN.m", M_min = "-0.3 MN.m"}]
"""
    keys = {"actions": '"a"', "moments": None, "classe_pont": None} | section
    return note(folder, cable_study(cable), actions, b.section_study(keys), head=head)


def test_stressing_is_checked_though_it_is_not_given(tmp_path):
    assumed, given = beam(tmp_path), beam(tmp_path, phases=phases(STRESSING, FINAL))
    sigma = b.stress(1.02 * 1440 - 0.8 * (1440 - INITIAL_TENSION), 1, 0)
    for results in (assumed, given):
        assert results.check("Compression du béton (en exécution)")["ratio"] == approx(sigma / (0.6 * 27), rel=1e-5)
        assert "mise-en-tension" not in results.open
        assert any("présumée à 10 j" in remark["text"] for remark in results.data["assumed"]) == (results is assumed)


def test_a_later_phase_does_not_stand_for_the_stressing(tmp_path):
    later = '{nom = "E", situation = "execution", age = "40 j", moments = {g = "0.5 MN.m"}}'
    assert "Compression du béton (en exécution)" in failed(beam(tmp_path, phases=phases(later, FINAL)))


def test_the_long_term_follows_an_opening(tmp_path):
    assumed, given = (beam(tmp_path, phases=phases(OPENING, *last)) for last in ((), (FINAL,)))
    title = "Non-décompression de la section d'enrobage (fréquente)"
    assert max(c["ratio"] for c in assumed.data["checks"] if c["title"] == title) == approx(given.check(title)["ratio"])
    assert not {"long-terme", "mise-en-service"} & assumed.open


def test_another_study_of_the_same_section_closes_its_phases(tmp_path):
    early = b.section_study({"nom": '"e"', "titre": '"E"', "moments": None, "phases": phases(STRESSING)})
    assert "long-terme" in note(tmp_path, cable_study(), early).open
    assert "long-terme" not in note(tmp_path, cable_study(), early, b.section_study()).open
    assert "long-terme" in note(tmp_path, cable_study(), early, b.section_study({"x": '"5 m"'})).open


def test_a_justified_stressing_is_not_assumed(tmp_path):
    results = beam(tmp_path, justifications='{mise-en-tension = "Note 4"}')
    assert results.point("mise-en-tension")["status"] == "justifié ailleurs"
    assert "Compression du béton (en exécution)" not in results.titles


def test_a_phase_with_its_own_moments_keeps_the_secondary_moment_of_the_actions(tmp_path):
    results = continuous(tmp_path, phases=phases(STRESSING))
    assert results("M_hm", "MN*m", "phase-t") == approx(1.5 * INITIAL_TENSION * b.A_P * 0.3, rel=1e-4)
    own = continuous(tmp_path, phases=phases(STRESSING.replace('"1 MN.m"', '"1 MN.m"' + SECONDARY)))
    assert own("M_hm", "MN*m", "phase-t") == approx(0.2)


@pytest.mark.parametrize("some", [(FINAL,), (STRESSING, FINAL), (STRESSING,)])
def test_a_typed_secondary_moment_follows_the_force_to_the_stressing(tmp_path, some):
    results = beam(tmp_path, moments=b.moments(extra=SECONDARY), phases=phases(*some))
    assert max(results.all("M_hm", "MN*m")) == approx(0.2 * INITIAL_TENSION / FINAL_TENSION, rel=1e-5)
    assert "hyperstatique" not in results.open


def test_a_staged_deck_does_not_inherit_its_secondary_moment(tmp_path):
    results = beam(tmp_path, moments=b.moments(extra=SECONDARY), phases=phases(STRESSING, FINAL), ouvrage='"pousse"')
    assert results.all("M_hm", "MN*m") == approx([0.2]) and "hyperstatique" in results.open


@pytest.mark.parametrize(("count", "level", "is_open"), [(4, 0.3, False), (5, 0.3, True), (4, 0.9, True)])
def test_typed_layers_are_those_of_the_actions(tmp_path, count, level, is_open):
    cables = f'[{{nombre = {count}, aire = "1000 mm2", gaine = "70 mm", cote = "{level} m"}}]'
    final = f'[{{nom = "LT", situation = "exploitation", tensions = ["{FINAL_TENSION:.0f} MPa"]}}]'
    assert ("hyperstatique" in continuous(tmp_path, cables=cables, phases=final).open) == is_open


@pytest.mark.parametrize(
    ("keys", "expected"),
    [
        ({"isostatique": "true"}, set()),
        ({"ouvrage": '"poutres-prefabriquees"'}, {"deversement"}),
        ({}, {"hyperstatique", "gradient", "fluage", "tassements"}),
        ({"isostatique": "true", "moments": '{g = "1 MN.m"}'}, {"trafic", "superstructures"}),
        ({"isostatique": "true", "elu_seul": "true", "classe": None, "classe_pont": None}, {"contraintes-els"}),
        ({"isostatique": "true", "tension": 1400}, {"long-terme"}),
        ({"isostatique": "true", "decalage": '{cote = "0.6 m", aire = "1 cm2"}'}, {"decalage"}),
        (
            {"isostatique": "true", "moments": b.moments().replace("Q_r", 'trafic_elu = ["0.1 MN.m"], trafic_els')},
            {"trafic"},
        ),
        (
            {"ouvrage": '"voussoirs-prefabriques"', "moments": b.moments(extra=SECONDARY + ', gradient = "0.1 MN.m"')},
            {"fluage", "tassements", "joints"},
        ),
        ({"moments": b.moments(extra=SECONDARY + ', gradient = "0.1 MN.m", fluage = "0.1 MN.m"')}, {"tassements"}),
    ],
)
def test_open_points(tmp_path, keys, expected):
    results = typed(tmp_path, **keys)
    assert results.open == ALWAYS | {"mise-en-tension", "mise-en-service"} | expected
    owned = {check for point in results.data["programme"] for check in point["checks"]}
    assert owned == {check["id"] for check in results.data["checks"]}


@pytest.mark.parametrize(("low", "high", "is_open"), [(1123, 1277, False), (1200, 1277, True), (1123, 1200, True)])
def test_an_imposed_range_is_no_narrower_than_that_of_the_rules(tmp_path, low, high, is_open):
    tensions = f'tensions = ["1200 MPa"], tensions_min = ["{low} MPa"], tensions_max = ["{high} MPa"]'
    results = typed(tmp_path, phases=f'[{{nom = "LT", situation = "exploitation", {tensions}}}]')
    assert ("fourchette" in results.open) == is_open
    assert not results.remarks("unused")


def test_keys_that_do_nothing_are_named(tmp_path):
    results = typed(tmp_path, classe='"I"', x='"3 m"', section_enrobage='["0 m", "1 m"]', moments='{g = "1 MN.m"}')
    assert {"etudes[1].section_enrobage", "etudes[1].classe_pont"} <= set(results.remarks("unused"))
    assert "etudes[1].x" not in results.remarks("unused") and results.all("x", "m")  # It is printed.


def test_a_strength_above_that_of_28_days_is_out_of_scope(tmp_path):
    old = '{nom = "O", situation = "exploitation", age = "900 j", f_cj = "48 MPa"}'
    assert failed(beam(tmp_path, phases=phases(old))) == ["Résistance du béton après 28 jours"]


def test_a_shallower_section_leaves_the_level_of_the_cable_open(tmp_path):
    assert "cote-cables" in beam(tmp_path, head=b.outline("t", height=1.18), section='"t"').open
    wider = beam(tmp_path, head=b.outline("t", width=0.62), section='"t"')
    assert "cote-cables" not in wider.open and "etudes[2].section" in wider.remarks("assumed")


@pytest.mark.parametrize("level", [0.3, 0.6])
@pytest.mark.parametrize("classe", ["I", "II", "III"])
def test_a_section_upside_down_has_the_same_ratios(tmp_path, level, classe):
    def ratios(z, sign):
        cables = f'[{{nombre = 4, aire = "1000 mm2", gaine = "70 mm", cote = "{z} m"}}]'
        moments = f'{{g = "{sign}0.7 MN.m", Q_r = ["{sign}1.2 MN.m"]}}'
        results = typed(tmp_path, cables=cables, moments=moments, classe=f'"{classe}"')
        return sorted(check["ratio"] for check in results.data["checks"])

    assert ratios(level, "") == approx(ratios(1.2 - level, "-"), abs=1e-6)


OTHER = b.table("[materiaux.n]", b.MATERIALS, {"f_peg": '"1750 MPa"'})


@pytest.mark.parametrize(
    ("build", "keys", "message"),
    [
        (typed, {"tension": 1300, "materials": {"T_0": '"1250 MPa"'}}, "dépasse la tension à l'origine, 1250"),
        (typed, {"tension": 1300, "materials": {"barres": "true"}}, "dépasse la tension à l'origine, 1260"),
        (typed, {"materials": {"f_e": None}}, "ajoutez « f_e »"),
        (typed, {"classe": None}, "« classe » manque"),
        (typed, {"classe_pont": None}, "« classe_pont » manque"),
        (typed, {"hauteur_utile": '"2 m"'}, "dépasse la hauteur"),
        (typed, {"isostatique": "true", "moments": b.moments(extra=SECONDARY)}, "« isostatique » contredit"),
        (beam, {"head": OTHER, "materiaux": '"n"'}, "pas le même « f_peg »"),
        (beam, {"head": b.outline("t", height=1.5), "section": '"t"'}, "plus haute"),
        (beam, {"phases": phases(STRESSING.replace("27", "32"))}, "au même « age »"),
        (beam, {"phases": phases(STRESSING.replace("27", "45"))}, "dépasse « f_c28 »"),
        (beam, {"phases": phases(FINAL, STRESSING)}, "pas dans l'ordre"),
        (beam, {"phases": phases(FINAL, OPENING)}, "pas dans l'ordre"),
        (beam, {"phases": phases(STRESSING, STRESSING.replace('"T"', '"U"').replace("27", "30"))}, "le même « age »"),
        (continuous, {"head": b.outline("t", width=1.2), "section": '"t"'}, "constante sur tout le tablier"),
        (continuous, {"cables": '[{etude = "c"}, {etude = "c"}]'}, "figure deux fois"),
    ],
)
def test_refusals(tmp_path, build, keys, message):
    with pytest.raises(NoteError, match=message):
        build(tmp_path, **keys)
