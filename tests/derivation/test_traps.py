"""Angles, percentages, temperatures and revolutions: right, or refused with the cure. Values are by hand."""

import math
import re

import numpy as np
import pytest
from pytest import approx

from notes_engine import Note, NoteError, quantity, u
from notes_engine.derivation.readback import Mismatch, verify_comparison, verify_definition
from notes_engine.note.outline import outline
from tests.support import module, run

DATA = {
    "phi": 30 * u.deg,
    "theta": 0.2 * u.rad,
    "alpha": 30,
    "k": 0.5,
    "p": 5 * u.percent,
    "e": 2 * u.permille,
    "t": quantity("500 °C"),
    "Delta_T": quantity("20 °C"),
    "T": quantity("773,15 K"),
    "n": 1500 * u.rpm,
    "f": 5 * u.Hz,
    "omega": 10 * u.rad / u.s,
    "R": 2 * u.m,
}


def line(tmp_path, body):
    used = {name: x for name, x in DATA.items() if re.search(rf"(?<![.\w]){name}\b", body)}
    return run(tmp_path, body, **used)[1][-1]


@pytest.mark.parametrize(
    ("body", "cure"),
    [
        ("y = tan(45 + phi / 2)", r"45 \* u.deg"),
        ("y = 90 - atan(k)", r"90 \* u.deg"),
        ("y = 90 - math.atan(k)\nz = sin(y)", "son unité"),
        ("y = phi - 2", "u.deg"),
        ("y = phi + alpha", "u.deg"),
        ("y = 45 + k * phi", "u.deg"),
        ("y = 1 + 0.01 * phi", "angle / u.deg"),
        ("y = phi + 3 * k", "u.deg"),
        ("a = phi / 2\nb = 45\ny = a + b", "u.deg"),
        ("y = max(phi, 25)", "u.deg"),
        ("y = clip(phi, 20, 45)", "u.deg"),
        ("y = 1 if atan(k) < 45 else 0", "u.deg"),
        ("y = 1 if phi < 2 * alpha else 0", "u.deg"),
        ("y = interpolate(phi, [25, 35], [1, 2])", "u.deg"),
        ("y = (1 - phi / 90) ** 2", "retirez cette conversion"),
        ("y = sin(phi * pi / 180)", "retirez cette conversion"),
        ("y = 2 * pi * R * phi / 360", "retirez cette conversion"),
        ("y = sin(phi / 57.3)", "retirez cette conversion"),
        ("y = sin(math.radians(phi))", "retirez radians"),
        ("y = sin(30)", "son unité"),
        ("y = cos(alpha)", "son unité"),
        ("y = tan(45 - alpha / 2)", "son unité"),
        ("y = tan(k * alpha)", "son unité"),
        ("y = sum(cos(i * 360 / 8) for i in range(8))", "son unité"),
        ("y = sin(math.degrees(phi))", "son unité"),
        ("y = sin(phi / u.deg)", "son unité"),
        ("y = (alpha).to('deg')", "multipliez-le par u.deg"),
        ("y = round(phi)", "u.deg"),
        ("y = ceil(phi / 5)", "u.deg"),
        ("y = sqrt(phi)", "angle / u.deg"),
        ("y = 1 - p / 100", "retirez cette division"),
        ("y = R * e / 1000", "retirez cette division"),
        ("y = 100 - p", "u.percent"),
        ("y = min(p, 4)", "u.percent"),
        ("y = round(p)", "u.percent"),
        ("y = t.to('K')", "273.15"),
        ("y = (1.1 * t).to('K')", "273.15"),
        ("y = T.to('°C')", "273.15"),
        ("y = T - t", "273.15"),
        ("y = t ** 4", "273.15"),
        ("y = exp(-4000 * u.K / t)", "273.15"),
        ("y = 1 if t > 700 * u.K else 0", "273.15"),
        ("y = n.to('Hz')", "2π"),
        ("y = omega.to('Hz')", "2π"),
        ("y = f.to('rad/s')", "2π"),
        ("y = 2 * pi * n", "2π"),
        ("y = n / 60", "2π"),
        ("y = 1 / n", "2π"),
        ("y = n / f", "2π"),
        ("y = 1 if n > f else 0", "2π"),
        ("y = 60 * f", "u.tr"),
        ("y = 0.8 * phi / 30", r"30 \* u.deg"),
        ("y = max(0, 1 - phi / 25)", "u.deg"),
        ("y = 1 - 0.01 * phi", "u.deg"),
        ("y = (5 / p) ** 0.4", "u.percent"),
        ("y = 1 + (0.012 * p) ** 18", "u.percent"),
        ("y = t - 20 * u.degC", "u.delta_degC"),
    ],
)
def test_what_would_be_misread_is_refused(tmp_path, body, cure):
    with pytest.raises(NoteError, match=rf"ligne \d : .*{cure}"):
        line(tmp_path, body)


@pytest.mark.parametrize(
    ("body", "ending"),
    [
        ("y = tan(45 * u.deg + phi / 2)", "tan(45° + {30°}/{2}) = 1,732"),
        ("y = tan(pi / 4 + phi / 2)", "tan({π}/{4} + {0,5236 rad}/{2}) = 1,732"),
        ("y = 90 * u.deg - atan(k)", "90° − arctan(0,5) = 63,43°"),
        ("y = phi + math.atan(k)", "0,5236 rad + arctan(0,5) = 0,9872"),
        ("y = phi + 1 / 200", "0,5236 rad + {1}/{200} = 0,5286"),
        ("y = 2 / 3 * phi", "× 30° = 20°"),
        ("delta = k * phi", "0,5 × 30° = 15°"),
        ("y = k * phi", "0,5 × 0,5236 rad = 0,2618"),
        ("y = exp(-k * phi)", "= 0,7697"),
        ("y = 1 - k * phi", "= 0,7382"),
        ("y = phi - sin(phi)", "sin(30°) = 0,0236"),
        ("y = (1 - 2 * phi / pi) ** 2", "= 0,4444"),
        ("y = pi + 2 - 2 * phi", "= 4,094"),
        ("y = (1 - phi / (90 * u.deg)) ** 2", "(1 − {30°}/{90°})^2 = 0,4444"),
        ("y = 1 + 0.01 * phi / u.deg", "= 1,3"),
        ("y = 1 - 0.18 * phi.to('rad')", "= 0,9058"),
        ("y = 1 + 0.4 * atan(k)", "= 1,185"),
        ("a = atan(k)\ny = 1 + 0.4 * a", "0,4636 rad = 1,185"),
        ("y = 0.3 * atan(k)", "= 0,1391"),
        ("y = atan(k) / 2", "= 13,28°"),
        ("y = atan(k) / (2 * pi)", "= 0,07379"),
        ("a = atan(k)\ny = a * 180 / pi", "{0,4636 rad × 180}/{π} = 26,57"),
        ("y = 2 * theta", "= 0,4 rad"),
        ("y = sin(alpha * pi / 180)", "= 0,5"),
        ("y = sin(math.radians(alpha))", "= 0,5"),
        ("y = sin(alpha * u.deg)", "= 0,5"),
        ("y = sin(np.radians(phi))", "sin(30°) = 0,5"),
        ("y = sin(5 * pi / 2)", "= 1"),
        ("y = sin(omega * 2 * u.s)", "= 0,9129"),
        ("y = max(phi, 0)", "= 30°"),
        ("y = ceil(phi / (7 * u.deg)) * 7 * u.deg", "= 35°"),
        ("y = 1 + p", "1 + 5 % = 1,05"),
        ("y = 2 * p", "= 10 %"),
        ("y = 100 * p", "100 × 5 % = 5"),
        ("y = min(p, 0.02)", "= 0,02"),
        ("y = p + e", "= 5,2 %"),
        ("y = t + 273.15 * u.K", "500 °C + 273,15 K = 773,2 K"),
        ("y = T - 273.15 * u.K", "= 500 °C"),
        ("y = t + Delta_T", "= 520 °C"),
        ("y = Delta_T.to('K')", "20 °C = 20 K"),
        ("y = (t - quantity('20 °C')).to('K')", "= 480 K"),
        ("y = 1.2e-5 / u.K * Delta_T", "= 2,4 × 10^−4"),
        ("y = (t + 273.15 * u.K) / T", "= 1"),
        ("y = n.to('rad/s')", "1 500 rpm = 157,1 rad/s"),
        ("y = n / u.tr", "= 25 Hz"),
        ("y = n / (2 * pi)", "{157,1 rad/s}/{2 × π} = 25 Hz"),
        ("y = 2 * pi * f", "= 31,42 rad/s"),
        ("y = omega / (2 * pi)", "= 1,592 Hz"),
        ("y = R * n", "2 m × 157,1 rad/s = 314,2 m/s"),
        ("y = n * 2 * u.min", "= 3 000 tr"),
        ("y = n / sqrt(40000 / u.s**2)", "= 0,7854"),
        ("y = 2 * pi / omega", "= 0,6283 s"),
        ("y = (f * u.tr).to('rpm')", "= 300 rpm"),
        ("y = tan(0.785 + phi / 2)", "= 1,73"),
        ("y = 1 - 0.18 * phi", "= 0,9058"),
        ("y = 360 * u.deg / 30", "= 12°"),
        ("N = 3\ny = N * phi", "= 90°"),
        ("psi = k * phi", "= 15°"),
        ("beta = phi + R / (100 * u.m)", "= 31,15°"),
        ("y = sin(alpha / (200 + k))", "= 0,1491"),
        ("beta = 2 * pi * k\ny = R * sin(beta)", "= 0 m"),
        ("y = 2 + 40 * p", "= 4"),
        ("y = (10 / (p / u.percent)) ** 2", "= 4"),
        ("y = min(p, 0.1)", "= 5 %"),
        ("p_eq = k * p", "= 2,5 %"),
        ("A_s = k * p", "= 0,025"),
    ],
)
def test_what_is_meant_is_computed(tmp_path, body, ending):
    assert line(tmp_path, body).endswith(ending)


def test_a_script_gets_radians_and_hertz_back(tmp_path):
    body = "beta = theta + phi\nf = n / (2 * pi)\nreturn beta, f"
    results, _ = run(tmp_path, body, theta=0.2 * u.rad, phi=30 * u.deg, n=1500 * u.rpm)
    assert [x.magnitude for x in results] == approx([0.2 + math.pi / 6, 25])


def test_an_angle_compared_with_pi_is_printed_in_radians(tmp_path):
    assert run(tmp_path, "y = 1 if a < pi / 4 else 0", a=30 * u.deg)[1][0] == "a = 30° = 0,5236 rad < {π}/{4} = 0,7854"


def test_a_trap_is_found_in_an_array_an_empirical_formula_and_a_check(tmp_path):
    with pytest.raises(NoteError, match=r"u\.deg"):
        run(tmp_path, "y = tan(45 + a / 2)", a=np.array([30.0, 35.0]) * u.deg)
    with pytest.raises(NoteError, match=r"u\.deg"):
        run(
            tmp_path,
            "y = q * tan(45 + a / 2)\nreturn y",
            "empirical={'q': 'kPa', 'y': 'kPa'}",
            q=1 * u.kPa,
            a=30 * u.deg,
        )
    with pytest.raises(NoteError, match="273"):
        run(tmp_path, "y = t / 300\nreturn y", "empirical={'t': 'K'}", t=quantity("20 °C"))
    for demand, resistance in ((50 * u.deg, 45), (6 * u.percent, 4), (quantity("500 °C"), quantity("700 K"))):
        with pytest.raises(NoteError, match="Vérification « Essai »"):
            Note("Essai").check("Essai", demand, resistance)


def test_a_direct_call_refuses_the_same_traps_and_nothing_else(tmp_path):
    formulas = module(
        tmp_path,
        """
        @calculation
        def rest(phi):
            K_0 = 1 - sin(math.radians(phi))
            return K_0

        @calculation
        def unprintable(phi):
            for _ in range(2):
                phi = phi / 2
            return phi
        """,
    )
    assert formulas.rest(30) == approx(0.5)
    with pytest.raises(NoteError, match="retirez radians"):
        formulas.rest(30 * u.deg)
    assert formulas.unprintable(40 * u.deg) == 10 * u.deg


def test_a_bare_angle_is_said_to_be_in_radians(tmp_path):
    note = Note("Essai")
    note.calc(module(tmp_path, "@calculation\ndef f(x):\n    y = cos(x)").f, 1.2)
    assert outline(note).lines[-1].remark == "Angles en radians"


@pytest.mark.parametrize(
    ("row", "result"),
    [
        (r"y = \tan\left(45 + 16\text{°}\right) = 3{,}589", math.tan(45 + math.radians(16))),
        (r"y = 0{,}5 \times 30\text{°} = 0{,}2618", math.pi / 12),
        (r"y = \exp\left(30\text{°}\right) = 1{,}688", math.exp(math.pi / 6)),
        (r"y = \max\left(30\text{°} ; 25\right) = 25", 25),
    ],
)
def test_the_read_back_takes_degrees_as_a_calculator_does(row, result):
    with pytest.raises(Mismatch, match="degrés"):
        verify_definition(row, [], result)
    with pytest.raises(Mismatch, match="degrés"):
        verify_comparison(r"50\text{°} < 45", [], 50 * u.deg, 45)
