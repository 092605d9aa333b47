import math
import random
import warnings

import numpy as np
import pytest
from pytest import approx

from notes_engine import NoteError
from notes_engine.mechanics.geometry import Region
from notes_engine.mechanics.solid_shear import SolidShear
from notes_engine.mechanics.thin_walls import ThinWalls
from tests.support import EXAMPLES, Results, toml_note


@pytest.fixture(scope="module")
def course():
    return Results(EXAMPLES / "effort-tranchant")


def test_the_courses_solid_section(course):
    ours = (
        course("G", "MPa"),
        course("tau_max", "MPa", "pleine/") / 0.75,
        course("Z", "m"),
        course("Omega_1", "m**2") / 0.4,
        course("r") * 16,
    )
    assert ours == approx((12500, 1.5, 2 / 3, 5 / 6, 0.72))
    assert (course("sigma_1", "MPa", "pleine/"), course("theta", "deg")) == approx(
        (1.5 - 1.875, math.degrees(math.atan(0.75)) / 2)
    )


@pytest.mark.parametrize(
    ("study", "expected"),
    [
        ("ouverte/", (12.0225, -0.6085, 9.0824, 219.569, 0.5877)),
        ("fermee/", (6.5825, -1.1837, 12.4339, 64.168, -1.4390)),
    ],
)
def test_the_courses_thin_sections(course, study, expected):
    names = {"A": "m**2", "z_G": "m", "I_y": "m**4", "I_z": "m**4", "z_C": "m"}
    assert [course(name, unit, study) for name, unit in names.items()] == approx(expected, rel=1e-4)


@pytest.mark.parametrize(
    ("case", "flows", "tau"),
    [
        ("ouverte/cas-vertical", (99.49, 126.62, 0, 226.12, 245.48, 0), 0.12662 / 0.45),  # in the slab, not the web
        ("ouverte/cas-horizontal", (39.56, 89.99, 108.07, 50.43, 50.43, 0), 0.2402),
        ("fermee/cas-vertical", (81.52, 70.21, 0, 151.73, 168.63, 119.59), 0.5621),
    ],
)
def test_the_courses_flows(course, case, flows, tau):
    start, end, peak = (abs(course(name, "kN/m", case)) for name in ("phi_1", "phi_2", "phi_max"))
    assert (end[0], start[1], end[1], start[4], peak[4], end[4]) == approx(flows, abs=0.01)
    assert course("tau_max", "MPa", case) == approx(tau, abs=1e-4)


def test_the_maximum_is_not_always_at_the_centroid():
    triangle = SolidShear(Region.of([(-1, 0), (1, 0), (0, 3)]))
    assert (triangle.peak, triangle.unit_stress(triangle.peak)) == approx((1.5, 1.5 / 3), rel=1e-4)
    tee = SolidShear(
        Region.of([(-0.05, 0), (0.05, 0), (0.05, 0.3), (2, 0.3), (2, 0.5), (-2, 0.5), (-2, 0.3), (-0.05, 0.3)])
    )
    assert tee.region.z_G > tee.peak == approx(0.3)


@pytest.mark.parametrize("seed", range(6))
def test_the_stresses_of_any_outline_sum_to_the_force(seed):
    rng = random.Random(seed)
    angles = np.linspace(0, 2 * math.pi, 9)[:-1]
    solid = SolidShear(
        Region.of(
            [(r * math.cos(a) + 0.4 * r * math.sin(a), r * math.sin(a)) for a in angles if (r := rng.uniform(0.5, 2))]
        )
    )
    levels = np.linspace(*solid.region.extent, 801)
    assert sum(solid.first_moment(z) for z in levels) * (levels[1] - levels[0]) / solid.inertia == approx(1, rel=1e-4)


@pytest.mark.parametrize("seed", range(10))
def test_flows_balance_the_force_and_twist_no_cell(seed):
    rng, cells = random.Random(seed), seed % 4
    nodes = np.array([(3 * k + rng.random(), z + rng.random()) for k in range(cells + 1) for z in (0, 3)] + [(-2, 4)])
    ends = (
        [(2 * k, 2 * k + 1) for k in range(cells + 1)] + [(k, k + 2) for k in range(2 * cells)] + [(len(nodes) - 1, 1)]
    )
    walls = ThinWalls(nodes, ends, np.array([rng.uniform(0.05, 0.4) for _ in ends]))
    flow = walls.flow(*(force := (rng.uniform(-5, 5), rng.uniform(-5, 5))))
    assert flow.mean @ walls.vectors == approx(force)
    for node in range(len(nodes)):
        assert sum(
            (b == node) * flow.at(1.0)[k] - (a == node) * flow.at(0.0)[k] for k, (a, b) in enumerate(ends)
        ) == approx(0, abs=1e-9)
    slip = dict(zip(ends, flow.mean * walls.lengths / walls.t, strict=True))
    for k in range(0, 2 * cells, 2):
        assert slip[k, k + 1] + slip[k + 1, k + 3] - slip[k + 2, k + 3] - slip[k, k + 2] == approx(0, abs=1e-8)


def test_shear_centres():
    channel = ThinWalls(np.array([(1, 1), (0, 1), (0, -1), (1, -1)]), [(0, 1), (1, 2), (2, 3)], np.full(3, 0.01))
    assert channel.shear_centre == approx((-3 / 8, 0))  # 3 b² / (6 b + h)
    with warnings.catch_warnings(action="ignore"):
        from sectionproperties.analysis import Section
        from sectionproperties.pre import Geometry
        from shapely import MultiLineString

        nodes = np.array([(0, 0), (0, 2), (1, 0), (1, 2), (4, 0), (4, 2.5)])
        ends = [(0, 1), (2, 3), (4, 5), (0, 2), (2, 4), (1, 3), (3, 5)]
        section = Section(Geometry(MultiLineString([nodes[list(e)] for e in ends]).buffer(0.01, 1)).create_mesh(0.002))
        section.calculate_geometric_properties()
        section.calculate_warping_properties()
    assert ThinWalls(nodes, ends, np.full(7, 0.02)).shear_centre == approx(section.get_sc(), abs=0.01)


def thin(walls, t="10 mm"):
    listed = ", ".join(f'{{de = "{a}", a = "{b}", epaisseur = "{t}"}}' for a, b in walls.split())
    return f'type = "parois-minces"\nunite = "m"\nnoeuds = {{A = [0, 0], B = [2, 0], C = [1, 0], D = [1, 1]}}\nparois = [{listed}]'


@pytest.mark.parametrize(
    ("section", "message"),
    [
        (thin("AD BC"), "« B » n'est pas relié"),
        (thin("AC CB CD", "0 mm"), "strictement positif"),
        (thin("AB AD DC"), "hors d'un nœud commun"),
        (thin("AC CE"), "« E » n'est pas dans"),
        ('type = "contour"\nunite = "m"\npoints = [[0, 0], [1, 1], [1, 0], [0, 1]]', "se croisent"),
        (
            'type = "contour"\nunite = "m"\npoints = [[0, 0], [1, 0], [0, 1]]\nvides = [[[2, 2], [3, 2], [2, 3]]]',
            "pas dans la matière",
        ),
    ],
)
def test_impossible_sections(tmp_path, section, message):
    with pytest.raises(NoteError, match=message):
        Results(toml_note(tmp_path, f'[sections.s]\n{section}\n[[etudes]]\ntype = "texte"\ntitre = "T"'))
