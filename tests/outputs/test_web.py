"""The HTML note, in Chromium."""

import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from notes_engine.cli.main import main
from tests.support import EXAMPLES, needs

pytestmark = needs("chromium")
TITLE = "</script><b>{{ 7*7 }} & </style> /* faces */ /* <faces> */"


@pytest.fixture(scope="module")
def page(tmp_path_factory):
    folder = shutil.copytree(EXAMPLES / "projet", tmp_path_factory.mktemp("web") / "p")
    text = (folder / "poutre.toml").read_text("utf-8")
    (folder / "poutre.toml").write_text(text.replace("Poutre de plancher", TITLE).replace("230 kN", "290 kN"), "utf-8")
    assert main(["build", str(folder / "poutre.toml"), "-o", str(folder / "note.html")]) == 1
    with sync_playwright() as driver:
        page, trouble = driver.chromium.launch(executable_path=shutil.which("chromium")).new_page(offline=True), []
        page.on("pageerror", lambda error: trouble.append(error))
        page.on("console", lambda message: trouble.append(message.text))
        page.on(
            "request",
            lambda request: (
                request.url.startswith(("data:", (folder / "note.html").as_uri())) or trouble.append(request.url)
            ),
        )
        page.goto((folder / "note.html").as_uri())
        yield page
        assert trouble == []


def test_it_stands_alone(page):
    assert page.title() == TITLE and page.locator(".title").inner_text().replace("\u202f", "") == TITLE
    assert page.evaluate("[...document.images].every(image => image.naturalWidth) && document.images.length > 0")
    assert page.evaluate("document.fonts.ready.then(fonts => [...fonts].some(font => font.status == 'loaded'))")


def test_pointing_clicking_and_uses(page):
    link = page.locator(".check.failed .maths a").first
    link.hover()
    expect(page.locator("#tip")).to_contain_text("Moment d’axe y\nM_y,Ed = 290 kN·m")
    expect(page.locator("#tip")).to_contain_text("Donnée — etudes[1].cas[1].M_y")
    link.click()
    expect(page.locator(":target")).to_be_in_viewport()
    expect(page.locator(".line:has(> :target)")).to_have_attribute("title", "Moment d’axe y")
    expect(page.locator("#users a").last).to_contain_text("Flexion d’axe y")


def test_failing_checks_can_be_filtered(page):
    shown = page.locator(".check:visible")
    assert shown.count() > 1
    page.check("#filter")
    assert shown.count() == 1 and page.locator(".satisfied:visible, .line:visible").count() == 0
    page.uncheck("#filter")


def test_only_what_changed_has_a_bar(page):
    marked = " ".join(page.locator(".revised").evaluate_all("all => all.map(each => each.innerHTML)"))
    assert "Moment d’axe y" in marked and "Limite d’élasticité" not in marked


@pytest.mark.parametrize("width", [400, 1280])
def test_it_fits_the_window_and_the_bar_hides_nothing(page, width):
    page.set_viewport_size({"width": width, "height": 720})
    page.evaluate("scrollTo(0, 0)")
    assert page.evaluate("document.documentElement.scrollWidth") <= width
    bar, cover = (page.locator(name).bounding_box() for name in ("#bar", ".cover"))
    assert bar["y"] + bar["height"] <= cover["y"]
    verdict = page.locator(".summary .verdict").first.bounding_box()
    assert verdict["x"] + verdict["width"] <= width
