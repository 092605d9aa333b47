"""The values of the BPEL 83 guide that no note prints, recomputed. The others are among the published cases."""

from itertools import pairwise

import numpy as np
from pytest import approx

from notes_engine import u
from notes_engine.codes.bpel import actions, anchorage, materials, sections, shear
from notes_engine.framework.combinations import Variant, governing
from notes_engine.inputs.loading import load
from notes_engine.mechanics.diffusion import Anchor, EndBlock
from notes_engine.mechanics.layers import Elastic
from notes_engine.mechanics.reinforced import Face, Layer, Ultimate, cracked
from notes_engine.mechanics.tendon import Path, Piece, Stressing
from notes_engine.parts.contour import Contour
from tests.support import EXAMPLES, Results

MPA = u.MPa


def strips(*rows):
    bands = [{"hauteur": f"{h} m", "largeur": f"{b[0]} m", "largeur_bas": f"{b[-1]} m"} for h, *b in rows]
    return Contour.model_validate({"bandes": bands}).region


def box(t):
    return strips((0.18, 11.82), (0.1, 7, 3), (0.17, 3, 0.8), (round(1.75 - t, 2), 0.8), (0.2, 0.8, 2), (t, 5.4))


RIBBED = strips((0.21, 10.2), (0.09, 8, 1.6), (1.1, 1.6))


def elastic(region, steel, N, z_N):
    face, y = cracked(region, [(15 * A, z) for A, z in steel], z_N)
    B, S, _ = face.integrals(y)
    return y, N / (y * B - S + sum(15 * A * (y - face.depth(z)) for A, z in steel))


def test_admissible_shear():
    for formula, expected in (
        (shear.admissible, (1.7076, 1.9990, 2.2530, 2.4811, 2.6900, 2.8837, 3.0653)),
        (shear.former_admissible, (1.1340, 1.5018, 1.7523, 1.9316, 2.0586, 2.1424, 2.1881)),
    ):
        assert [formula(35 * MPA, 2.7 * MPA, k * MPA, 0 * MPA).m_as("MPa") for k in range(7)] == approx(
            expected, abs=1e-4
        )
    pier = box(0.3)
    assert [pier.first_moment(z) / pier.inertia for z in (pier.z_G, 1.95)] == approx((0.5007, 0.4781), abs=1e-4)
    assert shear.greatest_spacing(2.4 * u.m, 0.5 * u.m, 2).m_as("m") == approx(0.75)
    assert shear.greatest_spacing(1.0 * u.m, 0.9 * u.m, 2).m_as("m") == approx(0.8)


def test_box_girder_at_failure():
    """The guide prints -90.14 on the pier: it drops a factor 1/2 from the bottom slab's moment.

    There the factored permanent moment, -38.5 MN·m, leaves 0.34 MPa at the cables: they regain 1.7 MPa.
    """

    def failure(t, side, bars, cable, P):
        steel = [Layer(*bars, 200e3, 400 / 1.15), Layer(*cable, 190e3, 1656 / 1.15, P / cable[0], 1.7)]
        return Ultimate(Face(box(t), side), steel, 0.85 * 35 / 1.5, cable[1]).under(P, True)

    pier = failure(0.3, -1, (0.00882, 2.319), (0.03348, 2.234), 39.02)
    assert (pier.y, pier.N_concrete, pier.M) == approx((1.616, 50.267, -94.281), rel=5e-3)
    span = failure(0.2, 1, (0.01046, 0.1), (0.01116, 0.133), 13.26)
    assert (0.8 * span.y, span.N_concrete, span.M) == approx((0.0841, 19.709, 43.97), rel=1e-3)


def test_box_girder_cracked():
    tee, steel = strips((0.235, 11.82), (2.165, 0.8)), [(0.0215, 0.1), (0.008928 / 2, 0.14)]
    y, K = elastic(tee, steel, 9.84, 0.14 + 31.21 / 9.84)
    assert (y, K, 15 * K * (2.3 - y), 4.5 + 15 * K * (2.26 - y)) == approx((0.7480, 7.841, 182.53, 182.33), rel=1e-3)
    y, K = elastic(tee, steel, 9.84, 0.14 + 22.2 / 9.84)
    assert (y, K, 15 * K * (2.3 - y)) == approx((1.4344, 2.524, 32.77), rel=1e-3)


def test_six_cable_beam():
    beam = strips((0.22, 2.533), (0.15, 0.5, 0.2), (1.28, 0.2), (0.2, 0.2, 0.5), (0.15, 0.5))
    steel = [(4.02e-4, 0.043), (4.02e-4, 0.063), (2.26e-4, 0.123), (1.125e-3, 0.102), (1.125e-3, 0.168)]
    y, K = elastic(beam, steel, 5.8287, 11.3585 / 5.8287)
    assert (y, K, 15 * K * (1.957 - y)) == approx((1.10449, 9.5124, 121.64), rel=1e-3)
    least = sections.minimum_steel(0.2033 * u.m**2, 0.499 * u.MN, 400 * MPA, 2.4 * MPA, -4.047 * MPA)
    assert least.m_as("cm**2") == approx(9.431, rel=1e-3)


def test_end_block_forces():
    block = EndBlock(RIBBED, 2, [Anchor(2.1, 0.18, -0.007323, 0.225), Anchor(2.1, 1.2, -0.1394, 0.225)])
    outstands = [(2.2, 0.21, 0.3)], [(1.1, 0.21, 0.21)], [(1.1, 0.21, 0.21), (1, 0.21, 0.3)]
    ours = -block.V, block.rib_cut(1.1).X, *(block.slab_cut(pieces)[0].X for pieces in outstands)
    assert ours == approx((0.3053, 2.9422, 0.4084 + 0.1316, 0.2042, 0.450), rel=1e-3)


def test_cable_of_the_ribbed_bridge():
    results = Results(load(EXAMPLES / "pont-nervures"))
    e = [-32.850, -47.474, -59.635, -67.986, -72.528, -72.348, -64.729, -49.490, -26.665, -0.665, 19]
    assert results("z_p", "cm", "moyen/tension") - 97.85 == approx(e, abs=2e-3)
    assert results("F", "MN", "about/nervure")[[1, 3]] == approx((1.0433, 1.030), abs=1e-3)
    # The secondary moment of two equal spans is -3 ∫ P e x dx / l², here on the guide's own forces and equations.
    x = np.linspace(0, 20, 20001)
    forces = np.interp(
        x, np.arange(0, 21, 2), [7.595, 7.640, 7.723, 7.806, 7.878, 7.957, 8.057, 8.092, 8.024, 7.977, 7.768]
    )
    pieces = [
        -0.3285 - 0.0733615 * x,
        -0.70075 - 0.0036615 * x + (x - 9) ** 2 / 210,
        -0.733 + (x - 9) ** 2 / 105,
        -0.2894 + 0.13 * (x - 15.825),
    ]
    arms = np.select([x < 1.68152, x < 8.6155, x < 15.825, x < 19.025], pieces, 0.19 - (x - 20) ** 2 / 15)
    assert results("M_hm", "MN*m", "appui/phase-long") == approx(
        -3 * np.trapezoid(forces * arms * x, x) / 400, rel=1e-3
    )


def test_friction_at_the_ends_of_the_pieces():
    ends, curvatures = [0, 1.68152, 8.6155, 15.825, 19.025, 20], [0, 1 / 105, 2 / 105, 0, -2 / 15]
    pieces, z, slope = [], 0.65, -0.0733615
    for (start, end), k in zip(pairwise(ends), curvatures, strict=True):
        pieces.append(Piece(start, z, end, z := z + slope * (end - start) + k * (end - start) ** 2 / 2, k))
        slope += k * (end - start)
    cable = Stressing(Path(pieces), (0,), 1416, 0.2, 0.002, 1140)
    stresses = cable.friction[200::201]
    assert stresses == approx([1411.246, 1373.548, 1317.207, 1308.804, 1272.729], abs=1e-3)
    assert -1000 * np.diff(np.log([1416, *stresses])) / np.diff(ends) == approx([2, 3.905, 5.810, 2, 28.667], abs=1e-3)
    assert np.trapezoid(cable.friction[:402], cable.path.grid[0][:402]) == approx(12031.30, abs=0.01)
    assert np.exp(-0.005810 * (cable.setbacks[0].length - 8.6155)) == approx(0.9742, abs=1e-4)


def test_box_girder_combinations():
    """The isostatic moments are the guide's. It evaluates EU2.P with the wrong finishes, and prints -11.13."""
    for g, finishes, traffic, M_P, expected in (
        (-47.35, (-10.02, -7.58), (1.61, -11.30), 32.45, (-8.694, -55.480)),
        (-1.46, (6.55, 4.95), (11.21, -2.45), -18.22, (17.348, -12.446)),
    ):
        sizes = {"G": [g], "G'": finishes, "Fl": [3.63, 0], "Qu": traffic}
        effects = {action: [Variant(action, "", {"M": M}) for M in values] for action, values in sizes.items()}
        extremes = [
            governing(actions.in_service(1)["ELU"], effects, {"M": side}).total("M") + M_P + 6.47 for side in (1, -1)
        ]
        assert extremes == approx(expected, abs=1e-3)


def test_normal_force_between_pivots_a_and_b():
    steel = [Layer(86.66e-4, 1.345, 200e3, 400 / 1.15)]
    steel += [Layer(33.36e-4, z, 190e3, 1583 / 1.15, sigma) for z, sigma in ((1.2985, 1136.8), (1.0385, 1170.9))]
    assert approx(3.0879, rel=1e-3) == Ultimate(Face(RIBBED, -1), steel, 17, 0.9785).at(1, True).N


def test_intermediate_values_of_shear_and_diffusion():
    limit = 2 / 3 * 400 * MPA
    assert shear.strut_angle(4.293 * MPA, 6.563 * MPA, 0 * MPA).m_as("deg") == approx(30)
    # Restarting from the guide's own V_x, which is 1.6 % too low.
    tau_d, tau_g = anchorage.diffusion_shear(
        0.99 * u.MN, 0.8 * u.m, 1.4 * u.m, 0.101 * u.MN, 0.19475 * u.m**3, 0.368386 * u.m**4, 0.734 * u.m
    )
    A_c = anchorage.stitching(0.99 * u.MN, tau_d, 2 * MPA, 0.0096 * u.MN, limit)
    assert (tau_g.m_as("MPa"), A_c.m_as("cm**2")) == approx((1.841, 31.485), rel=1e-3)
    local = anchorage.local_steel(2 * 1416 * MPA * 834 * u.mm**2, [9.687 * u.cm**2], limit)
    assert sum(local, 0 * u.cm**2).m_as("cm**2") == approx(16.828, abs=1e-3)
    assert [116.659 * materials.evolution(t * u.day, 40 * u.cm) for t in (13, 75)] == approx((4.07, 20.11), abs=0.01)
    block = EndBlock(RIBBED, 2, [Anchor(2.1, 0.18, -0.007323, 0.225), Anchor(2.1, 1.2, -0.1394, 0.225)])
    strips = [
        block.slab_cut([piece])[0].X for piece in ((2.2, 0.21, 0.21), (0.8, 0.3, 0.3), (1, 0.21, 0.21), (1, 0.21, 0.3))
    ]
    assert [*strips, block.N - block.rib_cut(1.1).X] == approx(
        (0.4084, 0.2478, 0.1856, 0.1856 + 0.0598, 1.2376), rel=1e-3
    )
    # The guide prints 5.69 at the top of the joint.
    net = Elastic(5.511 * u.m**2, 1.507 * u.m, 4.567 * u.m**4)
    joint = [
        sections.normal_stress(z * u.m, [25.66 * u.MN], [net.A], [6.3 * u.MN * u.m], [net]).m_as("MPa")
        for z in (2.4, 0)
    ]
    assert joint == approx((5.888, 2.577), abs=1e-3)
    assert anchorage.tie_back(1.35 * u.MN, 0.45 * u.m**2, 1 * MPA, limit).m_as("cm**2") == approx(8.4375)
