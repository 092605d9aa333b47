import math

import pytest
from pytest import approx

from notes_engine import NoteError
from notes_engine.note.outline import outline
from notes_engine.studies.shear.solid.study import SolidStudy
from tests.support import Results, toml_note

RECTANGLE = 'bandes = [{hauteur = "1 m", largeur = "0.5 m"}]'
BOX = "points = [[-2, 0], [2, 0], [2, 1.5], [-2, 1.5]]\nvides = [[[-1.5, 0.1], [1.5, 0.1], [1.5, 1.4], [-1.5, 1.4]]]"


def solid(folder, section, keys=""):
    unit = 'unite = "m"' if "points" in section else ""
    body = f'[sections.s]\ntype = "contour"\n{unit}\n{section}\n[[etudes]]\ntype = "cisaillement-plein"\n'
    return Results(toml_note(folder, f'{body}titre = "A"\nsection = "s"\nV = "1 MN"\n{keys}'))


def test_the_slab_of_a_box_governs(tmp_path):
    results, I = solid(tmp_path, BOX, 'tau_limite = "1.2 MPa"\nM = "2 MN.m"'), (4 * 1.5**3 - 3 * 1.3**3) / 12
    assert results("tau_moy", "MPa") == approx((4 * 1.5**2 - 3 * 1.3**2) / 8 / I)
    assert results("tau_max", "MPa") == approx(tau := 1.5 * 0.7 / I, rel=1e-5)
    assert results.check("Cisaillement maximal")["ratio"] == approx(tau / 1.2, rel=1e-5)
    sigma = 2 * 0.75 / I  # The outer face of the slab bears both stresses.
    assert results("sigma_t_max", "MPa") == approx(sigma / 2 + math.hypot(sigma / 2, tau), rel=1e-5)


def test_an_inclined_web_is_measured_square_to_its_faces(tmp_path):
    # Two webs 0.1 m wide and 2 m high, at 3 across for 4 up, joined by a slab too thin to count.
    points = "[-0.2, 0], [0.2, 0], [1.7, 2], [1.6, 2], [0.100075, 1e-4], [-0.100075, 1e-4], [-1.6, 2], [-1.7, 2]"
    results = solid(tmp_path, f"points = [{points}]", 'niveau = "0.5 m"')
    assert results("tau_max", "MPa") == approx(1.5 / (0.2 * 2) / 0.8, rel=1e-3)
    assert results("tau_P", "MPa") == approx(0.75 * 1.5 / (0.2 * 2) / 0.8, rel=1e-3)


def test_a_moment_on_axes_that_are_not_principal(tmp_path):
    # A right triangle: I_y = I_z = 81 / 36 and I_yz = -81 / 72, so that sigma = M (z + y / 2) / (27 / 16).
    results = solid(tmp_path, "points = [[0, 0], [3, 0], [0, 3]]", 'M = "27 MN.m"\nniveau = "1 m"')
    assert results.titles == []  # With no limit, only a case out of scope would make a check.
    assert (results("sigma_x", "MPa"), results("sigma_t_max", "MPa")) == approx((-8, 24), rel=1e-4)
    assert results("sigma_c_max", "MPa") == approx(24, rel=1e-4)


def test_the_greatest_tension_is_not_where_the_shear_is(tmp_path):
    keys = 'N = "3 MN"\nM = "0.5 MN.m"\ntraction_limite = "1.3 MPa"\ncompression_limite = "13 MPa"'
    results = solid(tmp_path, RECTANGLE, keys)
    stresses = [(12 * k / 1000, 12 * k / 1000 * (1 - k / 1000)) for k in range(1000)]
    assert -results("sigma_1", "MPa") == approx(3 * math.sqrt(2) - 3)
    assert results("sigma_t_max", "MPa") == approx(max(math.hypot(s / 2, t) - s / 2 for s, t in stresses), rel=1e-4)
    assert results.check("Traction principale maximale")["ratio"] > 1
    assert results.check("Compression principale maximale")["ratio"] == approx(12 / 13, rel=1e-5)
    assert results.open == {"cisaillement", "effort-tranchant", "torsion", "flambement"}


@pytest.mark.parametrize(
    ("keys", "expected"),
    [
        ("", {"cisaillement"}),
        ('tau_limite = "4 MPa"', set()),
        ('tau_limite = "4 MPa"\ntraction_limite = "4 MPa"', set()),
        ('tau_limite = "4 MPa"\nN = "1 MN"', {"traction-principale", "compression-principale", "flambement"}),
        ('tau_limite = "4 MPa"\nconsole = {longueur = "2 m", E = "30 GPa", nu = 0.2}', {"fleches"}),
    ],
)
def test_an_omitted_limit_leaves_a_point_open(tmp_path, keys, expected):
    results = solid(tmp_path, RECTANGLE, keys)
    assert (results.open, results.remarks("unused")) == (expected | {"effort-tranchant", "torsion"}, {})


def test_strips_are_said_to_have_one_web(tmp_path):
    tee = 'bandes = [{hauteur = "0.2 m", largeur = "2 m"}, {hauteur = "1 m", largeur = "0.4 m"}]'
    assert "une seule âme" in solid(tmp_path, tee).remarks("assumed")["sections.s.points"]


def box(folder, bottom, keys=""):
    body = '[sections.s]\ntype = "caisson-mince"\nlargeur = "4 m"\nentraxe = "4 m"\nhauteur = "1 m"\n'
    body += f'epaisseur_dalle = "0.2 m"\nepaisseur_ames = "0.2 m"\nepaisseur_hourdis = "{bottom} m"\n[[etudes]]\n'
    body += f'type = "cisaillement-mince"\ntitre = "A"\nsection = "s"\ncas = [{{nom = "C", V_z = "1 MN"}}]\n{keys}'
    return Results(toml_note(folder, body))


def test_the_programme_of_thin_walls(tmp_path):
    assert box(tmp_path, 0.2).open == {"cisaillement", "effort-tranchant", "torsion"}
    # The bottom slab is one panel 40 times as wide as it is thick, though a node halves it.
    assert box(tmp_path, 0.1, 'tau_limite = "9 MPa"').open == {"effort-tranchant", "torsion", "voilement"}
    with pytest.raises(NoteError, match="se touchent"):
        box(tmp_path, 1.8)


def test_a_point_that_governs_everything_is_worked_once(tmp_path):
    results = solid(tmp_path, RECTANGLE, 'N = "1 MN"\ntau_limite = "4 MPa"\ntraction_limite = "4 MPa"')
    content = outline(results.note)
    names = [line.value.name for line in content.lines]
    assert names[:4] == ["V", "N", "tau_lim", "sigma_lim"]
    assert [name for name in names if name.startswith("tau_")] == ["tau_lim", "tau_max"]
    assert [results(name, "MPa") for name in ("tau_G", "tau_t", "tau_c")] == approx([1.5 / 0.5] * 3)
    assert [section.title for section in content.chapters[0].blocks] == list(SolidStudy.outline)


def test_few_nodes_are_printed_across_and_keep_their_ids(tmp_path):
    results = box(tmp_path, 0.2)
    assert list(results("y", "m", "donnees/nœuds")) == [-2, 0, 2, -2, 2, 0]
    assert [len(column.cells) for column in outline(results.note).tables[0].columns] == [2] * 7


def test_a_section_that_two_studies_share_is_drawn_once(tmp_path):
    second = '[[etudes]]\ntype = "cisaillement-plein"\ntitre = "B"\nsection = "s"\nV = "2 MN"'
    content = outline(solid(tmp_path, RECTANGLE, second).note)
    assert sum(figure.caption.startswith("Coupe de la section") for figure in content.figures) == 1
    assert content.chapters[1].blocks[0].blocks[0].markdown == "La section est figurée dans l'étude « A »."
