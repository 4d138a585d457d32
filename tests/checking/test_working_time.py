"""Each rule of each set, just inside and just outside its limit. The figures are typed afresh."""

import csv
import re

import pytest

from tests.books import day
from tests.worked import days, judged, shift, workplace
from xlplanner.resources import WORKING_TIME_SETS

STEP = 1 / 60  # hours
ADULT = None


def day_max(hours, on=0):
    return lambda over: ([shift(on, 8, hours + over * STEP)], 7)


def night_max(hours):
    return lambda over: ([shift(0, 22, hours + over * STEP)], 7)


def week_max(hours, weeks=1):
    """Six equal days in every week."""

    def roster(over):
        first, *rest = (d for d in range(7 * weeks) if d % 7 < 6)
        return [shift(first, 8, hours / 6 + over * STEP), *days(rest, 8, hours / 6)], 7 * weeks

    return roster


def rest(hours, start=12, length=8):
    def roster(over):
        later, begins = divmod(start + length + hours - over * STEP, 24)
        return [shift(0, start, length), shift(int(later), begins, 1)], 7

    return roster


def weekly_rest(hours):
    """Long days, with one gap from Wednesday evening."""

    def roster(over):
        later, begins = divmod(20 + hours - over * STEP, 24)
        after = [shift(2 + int(later), begins, 1), *days(range(3 + int(later), 7), 8, 12)]
        return [*days(range(3), 8, 12), *after], 7

    return roster


def no_break_up_to(hours, *breaks):
    pauses = sum(pause for pause in breaks if isinstance(pause, int)) / 60
    return lambda over: ([shift(0, 8, hours + pauses + over * STEP, *breaks)], 7)


def break_of(minutes, hours):
    return lambda over: ([shift(0, 8, hours, minutes - over)], 7)


def until(hour):
    return lambda over: ([shift(0, hour - 2, 2 + over * STEP)], 7)


def not_before(hour):
    return lambda over: ([shift(0, hour - over * STEP, 2)], 7)


def shifts_in(number, length, start=9, hours=2, step=1, first=0):
    worked = range(first, length, step)
    return lambda over: (days(worked[: number + over], start, hours), length)


def rest_after_three_nights(over):
    return [*days(range(3), 22, 8), shift(5, 4 - over * STEP, 1)], 7


TEA = ("Rest", 10)
CASES = {
    "EU minimum": [
        ("Weekly max", ADULT, week_max(48, 17)), ("Night work", ADULT, week_max(48, 17)),
        ("Daily rest", ADULT, rest(11)), ("Weekly rest", ADULT, weekly_rest(35)),
    ],
    "Great Britain": [
        ("Weekly max", ADULT, week_max(48, 17)), ("Night work", ADULT, week_max(48, 17)),
        ("Daily rest", ADULT, rest(11)), ("Weekly rest", ADULT, weekly_rest(35)),
        ("Break", ADULT, no_break_up_to(6)), ("Break", ADULT, break_of(20, 8)),
        ("Young daily max", 17, day_max(8)), ("Young weekly max", 17, week_max(40)),
        ("Young daily rest", 17, rest(12)), ("Young weekly rest", 17, weekly_rest(48)),
        ("Young break", 17, no_break_up_to(4.5)), ("Young break", 17, break_of(30, 6)),
        ("Young night work", 17, until(22)), ("Young night work", 17, not_before(6)),
    ],
    "Germany": [
        ("Daily max", ADULT, day_max(10)), ("Weekly max", ADULT, week_max(48, 24)),
        ("Daily rest", ADULT, rest(11)), ("Night work", ADULT, week_max(48, 4)),
        ("Break", ADULT, no_break_up_to(6)), ("Break", ADULT, no_break_up_to(9, 15, 15)),
        ("Break", ADULT, break_of(30, 8)), ("Break", ADULT, break_of(45, 10.5)),
        ("Day off for a Sunday", ADULT, shifts_in(12, 14)),
        ("Free Sundays", ADULT, shifts_in(37, 280, step=7, first=6)),
        ("Young daily max", 15, day_max(8)), ("Young weekly max", 17, week_max(40)),
        ("Young five-day week", 17, shifts_in(5, 7)), ("Young shift length", 17, day_max(10)),
        ("Young daily rest", 17, rest(12)), ("Young break", 17, no_break_up_to(4.5)),
        ("Young break", 17, no_break_up_to(6, 30)), ("Young break", 17, break_of(60, 8)),
        ("Young night work", 17, until(20)), ("Young night work", 17, not_before(6)),
        ("Young weekends", 17, shifts_in(1, 7, first=4)), ("Children", 14, shifts_in(0, 7)),
    ],
    "Netherlands": [
        ("Daily max", ADULT, day_max(12)), ("Max in one week", ADULT, week_max(60)),
        ("Four-week max", ADULT, week_max(55, 4)), ("Weekly max", ADULT, week_max(48, 16)),
        ("Daily rest", ADULT, rest(11)), ("Weekly rest", ADULT, weekly_rest(36)),
        ("Break", ADULT, no_break_up_to(5.5)), ("Break", ADULT, no_break_up_to(10, 30)),
        ("Break", ADULT, break_of(45, 11)),
        ("Free Sundays", ADULT, shifts_in(39, 287, step=7, first=6)),
        ("Night length", ADULT, night_max(10)), ("Rest after a night", ADULT, rest(14, 22)),
        ("Rest after nights", ADULT, rest_after_three_nights),
        ("Number of nights", ADULT, shifts_in(36, 112, 22, 8, step=3)),
        ("Night work", ADULT, week_max(40, 16)),
        ("Young daily max", 16, day_max(9)), ("Young weekly max", 17, week_max(45)),
        ("Young four-week max", 17, week_max(40, 4)), ("Young daily rest", 17, rest(12)),
        ("Young night work", 17, until(23)), ("Young night work", 17, not_before(6)),
        ("Young break", 17, no_break_up_to(4.5)),
    ],
    "France": [
        ("Daily max", ADULT, day_max(10)), ("Max in one week", ADULT, week_max(48)),
        ("Weekly max", ADULT, week_max(44, 12)), ("Daily rest", ADULT, rest(11)),
        ("Six-day week", ADULT, shifts_in(6, 7)), ("Weekly rest", ADULT, weekly_rest(35)),
        ("Break", ADULT, no_break_up_to(6 - STEP)), ("Break", ADULT, break_of(20, 8)),
        ("Young daily max", 17, day_max(8)), ("Young weekly max", 17, week_max(35)),
        ("Young daily rest", 16, rest(12)), ("Young daily rest", 15, rest(14)),
        ("Young weekly rest", 17, weekly_rest(48)), ("Young five-day week", 17, shifts_in(5, 7)),
        ("Young break", 17, no_break_up_to(4.5)), ("Young night work", 16, until(22)),
        ("Young night work", 15, until(20)), ("Young night work", 17, not_before(6)),
    ],
    "US federal": [
        ("School day", 15, day_max(3)), ("School week", 15, week_max(18)),
        ("Young daily max", 15, day_max(8, on=5)), ("Young weekly max", 14, week_max(40)),
        ("Young evening work", 15, until(19)), ("Young night work", 15, until(21)),
        ("Young night work", 15, not_before(7)),
    ],
    "California": [
        ("Meal", ADULT, no_break_up_to(5)), ("Meal", ADULT, break_of(30, 8)),
        ("Second meal", ADULT, no_break_up_to(10, 30)),
        ("Rest break", ADULT, no_break_up_to(3.5 - STEP)),
        ("Rest break", ADULT, no_break_up_to(6, TEA)),
        ("Rest break", ADULT, no_break_up_to(10, TEA, TEA)),
        ("Day of rest", ADULT, shifts_in(6, 7)), ("Young daily max", 17, day_max(8, on=5)),
        ("Young weekly max", 17, week_max(48)), ("School day", 16, day_max(4)),
        ("School night", 17, until(22)), ("Young night work", 17, until(24.5)),
        ("Young night work", 17, not_before(5)),
    ],
    "ACGME": [
        ("Weekly max", ADULT, week_max(80, 4)), ("Shift max", ADULT, day_max(24)),
        ("Daily rest", ADULT, rest(8)), ("Rest after call", ADULT, rest(14, 7, 24)),
        ("Days off", ADULT, shifts_in(24, 28)),
        ("In-house call", ADULT, shifts_in(9, 28, 7, 24, step=2)),
    ],
}  # fmt: skip
SCHOOL = [{"Name": "School days", "Day": "Mon-Fri"}]


def aged(years):
    return {"Date of birth": day(0).replace(year=day(0).year - years)} if years else {}


def breaches(law, shifts, ada=None, **settings):
    verdict = judged(shifts, {"Working time": law} | settings, ada, Dates=SCHOOL)
    return [found for found in verdict.problems if found.rule == "working_time"]


def names(found):
    return {finding.subject.split(" (")[0] for finding in found}


@pytest.mark.parametrize(
    ("law", "name", "age", "roster"),
    [(law, *case) for law, cases in CASES.items() for case in cases],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_just_inside_and_just_outside(law, name, age, roster):
    ada = aged(age) | {"Groups": "Night workers"}
    (inside, length), (outside, _) = roster(0), roster(1)
    assert name not in names(breaches(law, inside, ada, Days=length, Interval=60))
    found = breaches(law, outside, ada, Days=length, Interval=60)
    cited = rf"{name} \({law}: \S.*\d.*\)"
    assert any(re.search(cited, finding.message) for finding in found)


@pytest.mark.parametrize("law", WORKING_TIME_SETS)
def test_every_rule_has_a_case_and_an_article_and_every_set_says_its_limits(law):
    with WORKING_TIME_SETS[law].open(encoding="utf-8-sig") as file:
        rows = list(csv.DictReader(file))
    checked = [row for row in rows if row["Rule"] not in ("Source", "Not checked")]
    assert all(row["Article"] for row in checked)
    tried = [name for name, _, _ in CASES[law]]
    limits = [row["Name"] for row in checked if row["Rule"] != "Overtime"]  # that is in test_pay
    assert all(tried.count(name) >= limits.count(name) for name in limits)
    assert any(row["Rule"] == "Not checked" for row in rows)
    assert re.search(r"20\d\d", workplace({"Working time": law}).working_time.sources[law])
    assert not re.search("(?i)legal|complian", str(rows))


@pytest.mark.parametrize("law", ["EU minimum", "Great Britain", "France", "Netherlands"])
def test_sunday_off_is_a_weekly_rest_though_part_of_it_lies_in_the_next_week(law):
    shifts = days([*range(6), *range(7, 13)], 9, 7.5, 30)
    assert not breaches(law, shifts, Days=14)


def test_the_rules_for_the_young_end_on_the_birthday():
    eighteen_on_thursday = {"Date of birth": day(3).replace(year=day(3).year - 18)}
    found = breaches("Germany", days(range(5), 15, 6, 30), eighteen_on_thursday)
    assert [finding.date for finding in found] == [day(0), day(1), day(2)]


def test_an_opt_out_lifts_only_its_own_rule_and_the_stricter_limit_holds():
    long_weeks, _ = week_max(60, 17)(0)
    ada = {"Working time except": "48-hour week", "Min rest": 15}
    verdict = judged(long_weeks, {"Working time": "GB", "Days": 119, "Interval": 60}, ada)
    assert names(f for f in verdict.problems if f.subject) == {"Break"}
    assert "min_rest" in {finding.rule for finding in verdict.problems}


def test_an_average_that_is_too_high_so_far_gets_a_note():
    verdict = judged(week_max(60, 2)(0)[0], {"Working time": "EU", "Days": 14})
    (note,) = verdict.notes
    assert note.message.startswith("Ada averages 60 hours a week over the 2 weeks known.")
    assert not verdict.problems
