import pytest
from pytest import approx

from notes_engine.derivation.mathtree import parse
from notes_engine.outputs.maths.boxes import Rule, Run
from notes_engine.outputs.maths.display import POINTS_PER_MM, displayed
from notes_engine.outputs.maths.layout import AXIS, Style, box

SUM = " + ".join(f"{k}{{,}}25" for k in range(100, 160))


def laid_out(latex):
    return box(parse(latex), Style(100))


def test_an_uneven_fraction_has_its_bar_on_the_axis():
    rules = [(y, item) for _, y, item in laid_out(r"\frac{\frac{a}{\frac{b}{c}}}{d}").items if isinstance(item, Rule)]
    y, main = max(rules, key=lambda rule: rule[1].width)
    assert y + main.height / 2 == approx(AXIS)


@pytest.mark.parametrize("wrapping", [r"\left(%s\right)", r"\sqrt{%s}", r"\left|%s\right|"])
def test_brackets_and_radicals_cover_their_content(wrapping):
    content = r"\frac{\frac{a}{b}}{\frac{c}{d}}"
    inner, outer = laid_out(content), laid_out(wrapping % content)
    assert outer.height + outer.depth > inner.height + inner.depth > 3


@pytest.mark.parametrize(
    "wrapping", ["%s", r"\frac{%s}{2}", r"\sqrt{%s}", r"2 \times \left(%s\right)^{2}", r"\frac{1}{\left|%s\right|}"]
)
def test_a_long_formula_is_broken_at_full_size_and_loses_nothing(wrapping):
    lines, points = displayed([f"y = {wrapping % SUM} = 7"], 120, 10.5)
    assert points == 10.5
    assert max(line.width for line in lines) * points <= 120 * POINTS_PER_MM
    text = "".join(item.text for line in lines for _, _, item in line.items if isinstance(item, Run))
    assert all(f"{k},25" in text for k in range(100, 160))
    assert text.endswith("= 7")


def test_what_cannot_be_broken_is_scaled():
    (line,), points = displayed([r"\text{" + "m" * 90 + "}"], 120, 10.5)
    assert line.width * points <= 120 * POINTS_PER_MM


def test_relations_are_aligned():
    lines, _ = displayed([f"M_{{pl}} = {SUM[:110]}1 = {SUM[:110]}1"], 100, 10.5)
    places = [x for line in lines for x, _, item in line.items if isinstance(item, Run) and item.text.startswith("=")]
    assert places == approx([places[0]] * 2, abs=0.1)


def test_an_underline_is_a_rule_below_its_letter():
    drawn = box(parse(r"\underline{x}"), Style(100))
    assert [(type(item), y < 0) for _, y, item in drawn.items] == [(Run, False), (Rule, True)]
