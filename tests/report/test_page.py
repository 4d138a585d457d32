import datetime as dt
import re
from dataclasses import replace

import pytest

from tests.books import problem_of, staff
from tests.results import AWKWARD, KINDS, pair, shift, shop, ward
from xlplanner.model import Finding, Roster, Severity
from xlplanner.report import render
from xlplanner.report.page import render_for_staff
from xlplanner.report.request_page import request_page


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


# The request page. The roster that is out runs from Wed 10 to Tue 16 March 2027.

WARD = {
    "Shifts": [{"Shift": "Early", "Time": "07:00-15:00"}, {"Shift": "Late (2)", "Hours": 8}],
    "Cover": [{"Day": "Mon", "Shift": "Early", "Min": 1}],
}
ODD_NAME = '=O\'Neil, "Jo" </script><b>'


def invented_ward(start=10, days=7, **more):
    settings = {"Start date": dt.date(2027, 3, start), "Days": days, "Title": "</title>' <i>"}
    return problem_of(Settings=settings, Staff=staff("Ada Lee", ODD_NAME), **WARD, **more)


def tap(page, *days):
    for day in days:
        page.tap(f'[aria-label^="{day}"]')


def test_what_is_marked_on_a_phone_becomes_requests_of_the_next_period(phone):
    # In this zone the clocks change on 14 March, and it is often still yesterday.
    options = {"has_touch": True, "timezone_id": "America/Los_Angeles"}
    page = phone(request_page(invented_ward()), **options)
    page.select_option("#name", ODD_NAME)
    assert page.locator(".month button:visible").count() == 7
    tap(page, "Wed 17 Mar", "Thu 18 Mar", "Thu 18 Mar")
    page.check("[value=Leave]")
    page.click("text=Later dates")
    tap(page, "Tue 23 Mar", "Wed 24 Mar")
    page.check("[value='Prefer work']")
    page.select_option("#part", "Late (2)")
    tap(page, "Sat 20 Mar")
    page.check("[value='Prefer off']")
    page.select_option("#part", label="Between two times")
    page.fill("#to", "12:30")
    tap(page, "Sat 20 Mar")
    assert page.evaluate("document.documentElement.scrollWidth") == 360

    page.reload()  # the name and the marks are remembered
    page.tap("#copy")
    page.wait_for_selector("text=Copied.")
    page.evaluate("document.body.append(document.createElement('textarea'))")
    page.press("textarea", "ControlOrMeta+V")
    lines = page.input_value("textarea").splitlines()
    assert len(lines) == 5
    problem = invented_ward(17, 14, Requests=[{"Name": line} for line in lines])
    assert not problem.notes
    assert {(r.person, r.kind, r.day, r.shift, r.window) for r in problem.requests} == {
        (ODD_NAME, "Unavailable", 0, None, None),
        (ODD_NAME, "Prefer work", 3, "Late (2)", None),
        (ODD_NAME, "Prefer off", 3, None, (3 * 1440 + 540, 3 * 1440 + 750)),
        (ODD_NAME, "Leave", 6, None, None),
        (ODD_NAME, "Leave", 7, None, None),
    }
    page.select_option("#name", "Ada Lee")
    assert page.inner_text("#lines").startswith("Roster requests: 0 from Ada Lee for 17 Mar 2027")


def test_where_scripts_do_not_run_the_request_page_shows_a_line_that_can_be_read(phone):
    page = phone(request_page(invented_ward()), java_script_enabled=False)
    line = page.inner_text("pre:visible").replace("Your Name", "Ada Lee")
    (request,) = invented_ward(17, Requests=[{"Name": line}]).requests
    assert (request.person, request.kind, request.day) == ("Ada Lee", "Unavailable", 0)
