import re
from dataclasses import replace

import pytest
from playwright.sync_api import sync_playwright

from tests.results import AWKWARD, KINDS, pair, shift, shop, ward
from tests.tools import program
from xlplanner.model import Finding, Roster, Severity
from xlplanner.report import render
from xlplanner.report.page import render_for_staff


@pytest.fixture(scope="module")
def browser():
    chromium = program("chromium", "chromium-browser", "google-chrome")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium)
        yield browser
        browser.close()


@pytest.fixture
def phone(browser, tmp_path):
    """Opens a page, and fails the test if it asks for anything else or has an error."""
    pages, faults, path = [], [], tmp_path / "report.html"

    def show(html, **options):
        path.write_text(html, encoding="utf-8")
        page = browser.new_page(viewport={"width": 360, "height": 740}, **options)
        page.on("pageerror", lambda error: faults.append(error))
        page.on("console", lambda message: faults.append(message.text))
        page.on("request", lambda asked: asked.url == path.as_uri() or faults.append(asked.url))
        page.goto(path.as_uri())
        pages.append(page)
        return page

    yield show
    for page in pages:
        page.close()
    assert not faults


@pytest.mark.parametrize("make", KINDS)
def test_the_report_fits_a_phone_and_its_links_lead_somewhere(make, phone):
    page = phone(render(make()))
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    targets = page.eval_on_selector_all("nav a", "links => links.map(link => link.hash)")
    assert {"#summary", "#coverage", "#problems"} <= set(targets)
    assert all(page.is_visible(target) for target in targets)


def test_picking_a_name_shows_only_that_persons_shifts_and_is_remembered(phone):
    now = shift("Ann", 0, 9, "Till", 17), shift("Bob", 1, 10, "Floor", 12, "Till", 14)
    page = phone(render_for_staff(pair(*now, published=Roster(now[:1]))))
    assert "09:00-17:00" in page.inner_text("main")
    page.select_option("select", label="Bob")
    for _ in range(2):
        shown = page.inner_text("main")
        assert all(part in shown for part in ("Tue 6 Jan", "12:00-14:00 Till", "Changed"))
        assert "09:00" not in shown
        page.reload()
    page.select_option("select", label="Everyone")
    assert page.is_visible("#roster")


def test_a_name_can_be_picked_where_scripts_do_not_run(phone):
    page = phone(render_for_staff(pair(shift("Bob", 1, 10, "Till", 14))), java_script_enabled=False)
    page.click("text=Pick your name")
    page.click("summary:has-text('Bob')")
    assert "10:00-14:00 Till" in page.inner_text("#mine")


def test_any_name_stays_text(phone):
    result = shop(AWKWARD)
    note = Finding("x", AWKWARD[1], Severity.SHORT, AWKWARD[0], why="<b>", fix='"><img src=x>')
    verdict = replace(result.verdict, findings=(note,), figures={"<i>": AWKWARD[1]})
    problem = replace(result.problem, title="</title>" + AWKWARD[1])
    page = phone(render(replace(result, problem=problem, verdict=verdict)))
    assert page.evaluate("[window.ran, document.scripts.length, document.images.length]") == [
        None,
        1,
        0,
    ]
    assert page.locator("option").all_text_contents()[1:] == list(AWKWARD)
    assert page.evaluate("document.documentElement.scrollWidth") == 360


def test_a_bar_lies_under_its_hours(phone):
    page = phone(render(pair(shift("Ann", 0, 8, "Till", 10, "Floor", 13))))
    bar = page.locator(".lane i", has_text="Floor").bounding_box()
    hour = page.locator(".axis span", has_text="10:00").bounding_box()
    assert (bar["x"], bar["width"]) == pytest.approx((hour["x"], 3 * hour["width"]), abs=2)


@pytest.mark.parametrize("wider", [0, 0.2])
def test_paper_gets_every_day_and_a_month_of_a_ward_across_one_page(phone, wider):
    font = f".roster {{ letter-spacing: {wider}em; }}</style>"
    page = phone(render(ward(9, 31)).replace("</style>", font))
    page.set_viewport_size({"width": 980, "height": 700})  # Letter in landscape, less its margins
    page.emulate_media(media="print")
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    assert page.locator("#timeline .lanes:visible").count() == 31
    assert page.evaluate("document.documentElement.scrollWidth") == 980
    assert not page.is_visible("nav")


def test_the_chart_draws_needed_present_and_short():
    # From 9 to 11, in quarters: two needed, and one there for the first hour. The scale ends at 4.
    html = render(pair(shift("Ann", 0, 9, "Till", 10), days=1, demand=[("Till", 0, 9, 11, 2)]))
    paths = dict(reversed(re.findall(r'<path class="(\w+)" d="(.*?)"', html)))
    assert paths["needed"] == "M0 2V2h8"
    assert paths["covered"] == "M0 4V3h4V4h4V4Z"
    assert paths["short"] == "M0 4V2h8V4Z"  # showing wherever the cover does not hide it
