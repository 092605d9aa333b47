"""Profiles and materials by name."""

import copy
import csv

import pytest
from pytest import approx
from sectionproperties.analysis import Section
from sectionproperties.pre import library
from structuralcodes.codes import ec2_2004

from notes_engine import Note, NoteError, OutOfScope, calculation, concrete, profile, steel, u
from notes_engine.codes.en1992.concrete import CLASSES
from tests.support import ROOT, Results


def sizes(part, names, unit="mm"):
    return [getattr(part, name).m_as(unit) for name in names.split()]


def in_millimetres(part, names):
    return [x.m_as(u.mm ** x.dimensionality["[length]"]) for x in (getattr(part, name) for name in names.split())]


def analysed(geometry, size=0):
    section = Section(geometry.create_mesh(size))
    section.calculate_geometric_properties()
    return section


def test_profiles_against_their_published_properties():
    lines = (ROOT / "tests" / "mechanics" / "published_profiles.csv").read_text("utf-8").splitlines()
    rows = [row for row in csv.reader(lines) if row[0].startswith(("IPE", "HE", "HD", "IPN", "UPE"))][::12]
    assert len(rows) > 10
    for name, *figures in rows:
        p = profile(name)
        found = p.A.m_as("cm**2"), *sizes(p, "I_y I_z", "cm**4"), p.W_pl_y.m_as("cm**3")
        assert found == approx(list(map(float, figures[:4])), rel=6e-3), name


@pytest.mark.parametrize(("name", "draw"), [("HEA 300", library.i_section), ("UPE 200", library.channel_section)])
def test_a_beam_against_finite_elements(name, draw):
    p = profile(name)
    section = analysed(draw(*sizes(p, "h b t_f t_w r"), 12), 60)
    section.calculate_plastic_properties()
    section.calculate_warping_properties()
    elastic = section.get_z()
    expected = (*section.get_rc(), min(elastic[:2]), min(elastic[2:]), *section.get_s())
    assert in_millimetres(p, "i_y i_z W_el_y W_el_z W_pl_y W_pl_z") == approx(expected, rel=2e-3)
    # The catalogues' closed forms: that of I_w leaves out the fillets and the thickness of the walls.
    assert p.I_t.m_as("mm**4") == approx(section.get_j(), rel=1e-2)
    assert p.I_w.m_as("mm**6") == approx(section.get_gamma(), rel=3e-2)
    assert not hasattr(p, "y_G") or p.y_G.m_as("mm") == approx(section.get_c()[0], rel=2e-3)


def test_an_angle_has_its_principal_axes():
    p = profile("L 100x50x8")
    section = analysed(library.angle_section(*sizes(p, "h b t r r_2"), 24))
    assert in_millimetres(p, "I_u I_v y_G z_G") == approx((*section.get_ip(), *section.get_c()), rel=1e-3)
    assert p.alpha.m_as("degree") == approx(section.get_phi() % 180, rel=1e-3)
    with pytest.raises(NoteError, match="axes principaux"):
        _ = p.W_pl_y


def test_tubes():
    cold, hot = profile("RHS 200x100x8"), profile("RHS 200x100x8", forming="chaud")
    section = analysed(library.rectangular_hollow_section(200, 100, 8, 20, 12), 30)
    section.calculate_warping_properties()
    assert cold.I_t.m_as("mm**4") == approx(section.get_j(), rel=1e-2)
    # 2 t (h + b − 2 t) − (4 − π) (r_o² − r_i²), with radii of 20 and 12 mm, then of 12 and 8 mm.
    assert (cold.A.m_as("mm**2"), hot.A.m_as("mm**2")) == approx((4324.2, 4475.3), rel=1e-4)
    assert sizes(cold, "A_v_z A_v_y", "mm**2") == approx((4324.2 * 2 / 3, 4324.2 / 3), rel=1e-4)
    assert "supposé formé à froid" in cold.A.datum.source
    round_tube = profile("CHS 100x10")  # π (100⁴ − 80⁴) / 32, and 2 A / π = 2 × 90 × 10.
    assert in_millimetres(round_tube, "d I_t A_v_z") == approx((100, 5.79624e6, 1800), rel=1e-4)


def test_shear_areas_and_mass():
    p = profile("he300a")  # A = 2 × 300 × 14 + 262 × 8.5 + (4 − π) × 27² = 11 252.8 mm².
    assert sizes(p, "A_v_z A_v_y", "mm**2") == approx((11252.8 - 8400 + 62.5 * 14, 8400), rel=1e-4)
    assert (p.mass.m_as("kg/m"), p.weight.m_as("kN/m")) == approx((88.334, 0.88334), rel=1e-4)
    channel = profile("UPE 200")  # A = 2 × 80 × 11 + 178 × 6 + (2 − π / 2) × 13² = 2 900.5 mm².
    assert channel.A_v_z.m_as("mm**2") == approx(2900.5 - 1760 + 19 * 11, rel=1e-4)


def test_steel_follows_its_thickness():
    strengths = [steel("S355", t).f_y.m_as("MPa") for t in (16 * u.mm, 1.7 * u.cm, profile("HEM 300"), 41 * u.mm)]
    assert strengths == [355, 345, 345, 335]
    assert sizes(steel("S235"), "E G", "GPa") == approx([210, 81])
    with pytest.raises(OutOfScope, match="150 mm"):
        steel("S355", 160 * u.mm)


@pytest.mark.parametrize("f_ck", CLASSES)
def test_concrete_against_another_library(f_ck):
    c, f_ctm = concrete(f"C{f_ck}/{CLASSES[f_ck]}"), ec2_2004.fctm(f_ck)
    expected = f_ck, f_ck + 8, f_ctm, ec2_2004.fctk_5(f_ctm), ec2_2004.fctk_95(f_ctm), ec2_2004.Ecm(f_ck + 8)
    assert sizes(c, "f_ck f_cm f_ctm f_ctk_0_05 f_ctk_0_95 E_cm", "MPa") == approx(expected)
    strains = [law(f_ck) for law in (ec2_2004.eps_c2, ec2_2004.eps_cu2, ec2_2004.eps_c3, ec2_2004.eps_cu3)]
    assert [c.epsilon_c2, c.epsilon_cu2, c.epsilon_c3, c.epsilon_cu3] == approx(strains, rel=3e-4)


@pytest.mark.parametrize(
    ("attempt", "words"),
    [
        (lambda: profile("HEA 310"), "la plus proche en dessous"),
        (lambda: profile("IPE 300").Wply, "Ses propriétés sont : h, b"),
        (lambda: profile("UPN 200").I_t, "catalogue du fabricant"),
        (lambda: profile("IPE 300", forming="chaud"), "n'est pas un tube"),
        (lambda: profile("SHS 100x5", forming="hot"), '"chaud" ou "froid"'),
        (lambda: setattr(profile("IPE 300"), "A", 1), "ne se modifient pas"),
        (lambda: steel("S355").f_y, "dépend de l'épaisseur"),
        (lambda: steel("S355", 20), "longueur positive"),
        (lambda: steel("S355", -20 * u.mm), "longueur positive"),
        (lambda: steel("S355", concrete("C30/37")), "longueur positive"),
        (lambda: steel("S350"), "inconnue"),
        (lambda: concrete("C30"), "C30/37"),
        (lambda: concrete("C30/35"), "C25/30.*par note.given"),
        (lambda: steel("S355MC"), "par note.given"),
        (lambda: concrete("LC30/33").E_cm, "béton léger"),
    ],
)
def test_refusals(attempt, words):
    with pytest.raises(NoteError, match=words):
        attempt()


def test_a_part_lists_itself_and_can_be_copied():
    assert "W_pl_y = 1\u202f383" in repr(copy.copy(profile("HEA 300")))


@calculation("Moment résistant")
def resistance(p, strength):
    M_Rd = p.W_pl_y * strength
    return M_Rd


def test_a_property_is_stated_once_with_its_origin():
    note, p = Note("Essai"), profile("HEA 300")
    for title in ("Travée", "Appui"):
        note.section(title)
        note.calc(resistance, p, steel("S355", p).f_y)
    stated = [(v["name"], v["remark"]) for v in Results(note).data["values"] if v["origin"] == "input"]
    assert sorted(stated) == [("W_pl_y", "HEA 300"), ("f_y", "S355, t ≤ 16 mm")]
