"""The report's order, and its use on a phone, by keyboard and with weak eyes."""

from dataclasses import replace

import pytest

from tests.results import pair, shift, shifts_plan, ward
from xlplanner.model import HOUR, Contract, Place, Roster
from xlplanner.model.findings import Cited
from xlplanner.planning.revising import judge
from xlplanner.report import render
from xlplanner.views.comparison import Comparison

# Each visible text, with its contrast by WCAG 2 against what is painted behind it.
CONTRASTS = """() => {
  const rgba = (css) => [...css.match(/[\\d.]+/g).map(Number), 1].slice(0, 4);
  const over = (top, under) => under.map((c, at) => top[3] * top[at] + (1 - top[3]) * c);
  const behind = (e) =>
    e ? over(rgba(getComputedStyle(e).backgroundColor), behind(e.parentElement)) : [255, 255, 255];
  const light = (rgb) => rgb.map((c) => c / 255)
    .map((c) => (c <= 0.04045 ? c / 12.92 : ((c + 0.055) / 1.055) ** 2.4))
    .reduce((sum, c, at) => sum + c * [0.2126, 0.7152, 0.0722][at], 0.05);
  for (const details of document.querySelectorAll("details")) details.open = true;
  const hasText = (e) => [...e.childNodes].some((n) => n.nodeType === 3 && n.data.trim());
  return [...document.querySelectorAll("body *")].filter((e) => hasText(e) && e.checkVisibility())
    .map((e) => {
      const style = getComputedStyle(e), ink = rgba(style.color), back = behind(e);
      ink[3] *= style.opacity;
      const [a, b] = [light(over(ink, back)), light(back)];
      return [Math.max(a, b) / Math.min(a, b), e.textContent.slice(0, 40)];
    });
}"""
FOCUSED = """() => {
  const e = document.activeElement, style = getComputedStyle(e), box = e.getBoundingClientRect();
  const top = e.closest("nav") ? 0 : document.querySelector("nav").getBoundingClientRect().bottom;
  return {
    tag: e.tagName,
    name: e.ariaLabel || (e.labels?.[0] ?? e).textContent.trim(),
    ringed: style.outlineStyle !== "none" && parseFloat(style.outlineWidth) >= 2,
    seen: box.bottom > top && box.top < innerHeight && box.right > 0 && box.left < innerWidth,
  };
}"""


def troubled():
    """A re-plan with five broken rules: neither has enough rest, on any day."""
    shifts = [shift(n, on, 6, "Till", 22) for n in ("Ann", "Bob") for on in range(3 + (n == "Ann"))]
    limits = Contract(min_rest=11 * HOUR)
    result = pair(*shifts, days=7, contract=limits, published=Roster(tuple(shifts[1:])))
    return judge(result.problem, result.roster)


def with_what_if():
    result = troubled()
    before = judge(replace(result.problem, published=None), Roster(result.roster.shifts[:2]))
    changes = (Cited("Added: Bob.", Place("Staff", "A3")),)
    return render(result, Comparison(before, result, changes))


def test_what_to_decide_comes_first_then_the_roster_and_then_the_figures(phone):
    page = phone(render(troubled()))
    order = ".verdict", "#finding-1", "#changes", "#roster", "#figures", "#coverage", "#hours"
    tops = [page.locator(part).bounding_box()["y"] for part in order]
    assert tops == sorted(tops) and tops[1] < 400
    assert page.locator("#problems li:visible").count() == 3


def test_with_nothing_to_decide_the_roster_is_on_a_phones_first_screen(phone):
    page = phone(render(pair(shift("Ann", 0, 9, "Till", 17))))
    assert page.locator("#roster td b").bounding_box()["y"] < 700


def test_every_text_has_the_contrast_of_wcag_aa_and_the_page_fits_a_small_phone(phone):
    for html in (with_what_if(), *(render(make()) for make in (shifts_plan, ward))):
        page = phone(html)
        page.set_viewport_size({"width": 320, "height": 640})
        found = page.evaluate(CONTRASTS)
        assert len(found) > 100
        assert [text for ratio, text in found if ratio < 4.5] == []
        assert page.evaluate("document.documentElement.scrollWidth") == 320
    page.add_style_tag(content="h2 { color: #999; }")  # the measure can fail
    assert min(page.evaluate(CONTRASTS))[0] == pytest.approx(2.85, abs=0.01)


def test_the_keyboard_reaches_everything_and_shows_where_it_is(phone):
    page, stops = phone(render(troubled())), []
    while page.keyboard.press("Tab") or (stop := page.evaluate(FOCUSED))["tag"] != "BODY":
        assert stop["name"] and stop["ringed"] and stop["seen"], stop
        stops.append(stop["tag"])
    usable = "a, select, summary, .scroll"
    assert len(stops) == page.locator(usable).filter(visible=True).count()
    assert set(stops) == {"A", "SELECT", "SUMMARY", "DIV"}


def test_a_marked_day_leads_to_its_problem_even_if_that_is_folded(phone):
    page = phone(render(troubled()))
    page.locator("#roster a").last.press("Enter")
    target = page.locator(":target")
    assert target.is_visible()
    assert "Bob has 8 hours of rest before starting on Wed 7 Jan" in target.inner_text()


def test_the_roster_scrolls_and_a_name_is_picked_by_keyboard(phone):
    page = phone(render(ward()))
    page.locator("#roster .scroll").press("ArrowRight")
    page.wait_for_function("() => document.querySelector('#roster .scroll').scrollLeft > 0")
    page.locator("select").press("ArrowDown")
    assert "Person 1" in page.inner_text(".person:visible") and not page.is_visible("#roster")
