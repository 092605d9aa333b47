import math

import pytest
from pytest import approx

from notes_engine.mechanics import webs
from notes_engine.mechanics.geometry import Region


def symmetric(half):
    return Region.of(half + [(-y, z) for y, z in reversed(half)])


def span(region):
    found = webs.web_bands(region)
    return found[0][0], found[-1][1]


def test_the_webs_of_a_trapezoidal_box():
    # Webs at 3 across for 4 up, so that cos = 0.8.
    box = symmetric([(2, 0), (3.5, 2), (5, 2), (5, 2.3)]) - symmetric([(1.65, 0.2), (3, 2)])
    left, right = webs.walls(box, 1)
    assert (left.left, left.width, right.thickness) == approx((-2.75, 0.5, 0.4))
    assert (left.inclination, right.inclination) == approx((-math.atan(0.75), math.atan(0.75)))
    assert (webs.thickness(box, 1), *span(box)) == approx((0.8, 0.2, 2))


def test_a_haunch_or_a_flare_inclines_nothing():
    haunched = Region.of([(0, 0), (0.3, 0), (0.3, 1), (0.6, 1.3), (2, 1.3), (2, 1.5), (0, 1.5)])
    flared = symmetric([(0.15, 0), (0.2, 1), (2, 1.1), (2, 1.3)])
    assert (webs.thickness(haunched, 1.1), webs.thickness(flared, 0.5)) == approx((0.4, 0.35))
    assert (span(haunched)[1], span(flared)[1]) == approx((1.3, 1))


@pytest.mark.parametrize(
    ("region", "expected"),
    [
        (Region.rectangle((0, 5), (0, 0.3)), (0, 0.3)),
        (Region.of([(-1, 0), (1, 0), (0, 3)]), (0, 3)),
        (symmetric([(0.2, 0), (0.2, 1), (2, 1), (2, 1.3), (1.8, 1.3), (1.8, 1.2)]), (0, 1)),  # with kerbs
        (Region.of([(-3, 1.9), (-3, 1.7), (0, 1.75), (0, 0), (0.4, 0), (0.4, 1.75), (3, 1.85), (3, 2.05)]), (0, 1.75)),
    ],
)
def test_which_levels_are_web(region, expected):
    assert span(region) == approx(expected, abs=1e-6)
