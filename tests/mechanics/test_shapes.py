"""Section properties against sectionproperties (finite elements) and structuralcodes."""

import csv
import itertools
import random
import warnings
from pathlib import Path

import pytest
from pytest import approx

from notes_engine.mechanics import shapes
from notes_engine.mechanics.holes import weakest_path
from notes_engine.parts.profiles.rolled_sections import catalogue, profile
from notes_engine.parts.steel.named_sections import Rolled

with warnings.catch_warnings(action="ignore"):
    from sectionproperties.analysis import Section
    from sectionproperties.pre import library
    from structuralcodes.geometry import profiles

pytestmark = pytest.mark.filterwarnings("ignore")


def ours(shape):
    y, z = shape.about("y"), shape.about("z")
    return y.area * 1e6, y.inertia * 1e12, z.inertia * 1e12, y.plastic_modulus * 1e9, z.plastic_modulus * 1e9


@pytest.mark.parametrize(
    ("shape", "geometry"),
    [
        (
            shapes.i_section((0.17, 0.0127), (0.3346, 0.008), (0.17, 0.0127), 0.018),
            lambda: library.i_section(360, 170, 12.7, 8, 18, 32),
        ),
        (
            shapes.i_section((0.4, 0.02), (0.9, 0.01), (0.25, 0.03)),
            lambda: library.mono_i_section(950, 400, 250, 20, 30, 10, 0, 1),
        ),
        (shapes.tee(0.2, 0.15, 0.01, 0.016, 0.012), lambda: library.tee_section(200, 150, 16, 10, 12, 32)),
        (shapes.box(0.5, 0.3, 0.012, 0.012), lambda: library.rectangular_hollow_section(500, 300, 12, 0, 1)),
        (
            shapes.rectangular_tube(0.2, 0.1, 0.008, 0.02, 0.012),
            lambda: library.rectangular_hollow_section(200, 100, 8, 20, 32),
        ),
        (shapes.circular_tube(0.2191, 0.008), lambda: library.circular_hollow_section(219.1, 8, 360)),
        (shapes.channel(0.4, 0.115, 0.0135, 0.018, 0.018), lambda: library.channel_section(400, 115, 18, 13.5, 18, 32)),
        (shapes.channel(0.08, 0.05, 0.004, 0.007, 0.01), lambda: library.channel_section(80, 50, 7, 4, 10, 32)),
        (shapes.angle(0.15, 0.09, 0.01, 0.012, 0.006), lambda: library.angle_section(150, 90, 10, 12, 6, 32)),
        (
            shapes.tapered_i(0.2, 0.09, 0.0075, 0.0113, 0.0075, 0.0045),
            # That library measures the flange halfway along its outstand, 7.5 / 4 mm nearer the tip.
            lambda: library.tapered_flange_i_section(200, 90, 11.3 - 0.14 * 7.5 / 4, 7.5, 7.5, 4.5, 7.9696, 32),
        ),
        (shapes.flat(0.2, 0.012), lambda: library.rectangular_section(200, 12)),
    ],
)
def test_every_shape(shape, geometry):
    section = Section(geometry().create_mesh(0))
    section.calculate_geometric_properties()
    section.calculate_plastic_properties()
    assert ours(shape) == approx((section.get_area(), *section.get_ic()[:2], *section.get_s()), rel=3e-4)


def published():
    lines = Path(__file__).with_name("published_profiles.csv").read_text("utf-8").splitlines()
    _, *rows = csv.reader(line for line in lines if not line.startswith("#"))
    return {name: [float(figure) for figure in figures if figure] for name, *figures in rows}


def in_centimetres(name, **keys):
    found = ours(Rolled.model_construct(profil=profile(name), **keys).shape)
    return [size / 10**power for size, power in zip(found, (2, 4, 4, 3, 3), strict=True)]


PUBLISHED = published()
LIBRARY = {"IPE": profiles.IPE, "HEA": profiles.HE, "HEB": profiles.HE, "HEM": profiles.HE, "UPN": profiles.UPN}


@pytest.mark.parametrize("series", ["IPE", "HEAA", "HEC", "HD", "UPE", "IPN"])
def test_beams_against_their_published_properties(series):
    names = [name for name in PUBLISHED if name.split()[0] == series]
    assert len(names) > 10
    for name in names:
        found, expected = in_centimetres(name), PUBLISHED[name]
        assert found[:4] == approx(expected[:4], rel=6e-3), name
        # That table's W_pl,z of a UPE is 2 % above to 14 % below the exact one, which `test_every_shape` checks.
        if series != "UPE":
            assert found[4] == approx(expected[4], rel=1e-2), name


def test_channels_of_the_french_series_against_their_published_masses():
    masses = {80: 8.38, 100: 10.5, 130: 13.7, 150: 17.9, 175: 21.2, 200: 25.1, 220: 28.5, 250: 34.4, 300: 46.0}
    assert {h: float(f"{0.785 * in_centimetres(f'UAP {h}')[0]:.3g}") for h in masses} == masses


def test_angles_against_their_published_properties():
    names = [name for name in PUBLISHED if name.startswith("L")]
    assert len(names) > 200
    for name in names:
        (area, *inertias), expected = in_centimetres(name), PUBLISHED[name]
        assert area == approx(expected[0], rel=6e-3), name
        if name != "L 200x200x16":  # Listed with 2430 cm⁴, out of line with 2210 and 2470 for 15 and 17 mm.
            assert inertias[:2] == approx(expected[1:], rel=1.5e-2), name


@pytest.mark.parametrize(
    ("name", "forming", "expected"),
    [  # The British tables of steelsnakes 0.0.1a11, then ArcelorMittal's as the XC program lists them.
        ("SHS 100x5", "chaud", (18.7, 279, 279, 66.4, 66.4)),
        ("SHS 100x5", "", (18.4, 271, 271, 64.6, 64.6)),
        ("SHS 300x12,5", "", (137, 18300, 18300, 1450, 1450)),
        ("RHS 200x100x6,3", "chaud", (35.8, 1830, 613, 228, 140)),
        ("HFRHS 200x100x6,3", "", (35.8, 1830, 613, 228, 140)),
        ("RHS 200x100x8", "froid", (43.2, 2090, 705, 267, 165)),
        ("CHS 168,3x5", "", (25.7, 856, 856, 133, 133)),
        ("IPE A 300", "", (46.53, 7173, 519, 541.8, 107.3)),
        ("IPE A 600", "", (137, 82920, 3116, 3141, 442.1)),
        ("IPE O 400", "", (96.39, 26750, 1564, 1502, 269.1)),
        ("IPE 750x173", "", (221.3, 205800, 6873, 6218, 809.9)),
    ],
)
def test_tubes_and_a_second_table(name, forming, expected):
    assert in_centimetres(name, formage=forming) == approx(expected, rel=4e-3)


def test_the_straight_part_of_the_web_of_an_ipn():
    for size in (80, 200, 400):
        web = Rolled.model_construct(profil=profile(f"IPN {size}")).shape.walls[-1]
        assert 1000 * web.c == approx(profiles.IPN.parameters[f"IPN{size}"]["d"], abs=0.1)


def test_dimensions_against_a_second_library():
    for name, theirs in (profiles.HD.parameters | profiles.UPE.parameters).items():
        beam = profile(name)
        assert (beam.h, beam.b, beam.t_w, beam.t_f, beam.r) == tuple(theirs[key] for key in ("h", "b", "tw", "tf", "r"))


@pytest.mark.parametrize("name", [name for name in catalogue() if name not in PUBLISHED and name[:3] != "UAP"][::5])
def test_the_catalogue(name):
    theirs = LIBRARY[name[:3]](name.replace(" ", ""))
    expected = theirs.A, theirs.Iy, theirs.Iz, theirs.Wply, theirs.Wplz
    # That library rounds the radii of a UPN to the millimetre, and draws a fillet with a few chords.
    assert ours(Rolled.model_construct(profil=profile(name)).shape) == approx(
        expected, rel=1e-2 if "UPN" in name else 1e-3
    )


@pytest.mark.parametrize("seed", range(20))
def test_the_weakest_path_against_all_paths(seed):
    rng = random.Random(seed)
    holes = list({(rng.randint(0, 5) * 25, rng.randint(1, 6) * 40) for _ in range(8)})

    def loss(path):
        steps = [(b[0] - a[0], b[1] - a[1]) for a, b in itertools.pairwise(path)]
        return 18 * len(path) - sum(s**2 / (4 * p) for s, p in steps) if all(p > 0 for _, p in steps) else 0

    paths = (path for n in range(1, 7) for path in itertools.combinations(sorted(holes, key=lambda hole: hole[1]), n))
    assert loss([holes[k] for k in weakest_path(holes, 18)]) == approx(max(map(loss, paths)))
