import datetime as dt
from collections import Counter
from itertools import pairwise, product

import highspy
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.books import book, day, demand
from xlplanner import api
from xlplanner.examples import new
from xlplanner.model import Severity

LUNCH = {"Break": "Lunch", "Minutes": 30, "Earliest": 3, "Latest": 5}


def plan(folder, rows, shortest, longest, more=None, options=None, **sheets):
    shape = {"Days": 1, "Shortest shift": shortest, "Longest shift": longest} | (more or {})
    return api.solve(book(folder, Settings=shape, Demand=rows, **sheets), **options or {})


def spans(result):
    return Counter((s.span[0] / 60, s.span[1] / 60) for s in result.roster.shifts)


def test_a_long_day_is_one_shift_with_nothing_wasted(tmp_path):
    result = plan(tmp_path, [demand("Mon", "08:00", "20:00", Till=2)], 6, 13)
    assert (result.status, result.hours, result.verdict.figures["Waste"]) == ("optimal", 24, "None")
    assert spans(result) == {(8, 20): 2}  # two 6-hour shifts take the same hours


def test_a_date_of_zeros_closes_that_monday(tmp_path):
    rows = [demand("Mon", "09:00", "17:00", Till=3), demand(day(7), "09:00", "17:00", Till=0)]
    result = plan(tmp_path, rows, 4, 8, {"Days": 15})
    assert Counter(shift.day for shift in result.roster.shifts) == {0: 3, 14: 3}


@pytest.mark.parametrize("days", [1, 7])
def test_two_people_around_the_clock(tmp_path, days):
    rows = [demand("Every day", "00:00", "24:00", Desk=2)]
    result = plan(tmp_path, rows, 4, 8, {"Days": days, "Repeats": "yes"})
    assert (result.status, result.hours) == ("optimal", 48 * days)
    assert len(spans(result)) == 3 * days


@pytest.mark.parametrize("method", ["M8", "M9"])
def test_a_method_that_leaves_hours_uncovered_is_mended_and_says_so(tmp_path, method):
    rows = [demand("Every day", "00:00", "24:00", Desk=2)]
    result = plan(tmp_path, rows, 4, 8, {"Repeats": "yes"}, {"method": method})
    assert not result.problems
    assert "left hours uncovered" in result.facts["Candidates brought back"]


def test_sunday_night_covers_monday_morning_of_a_repeating_week(tmp_path):
    rows = [demand("Sun", "22:00", "03:00", Desk=1), demand("Mon", "03:00", "05:00", Desk=1)]
    result = plan(tmp_path, rows, 7, 7, {"Days": 7, "Repeats": "yes"})
    assert (spans(result), result.status) == ({(6 * 24 + 22, 7 * 24 + 5): 1}, "optimal")


def test_no_shift_spans_closed_hours_and_each_activity_has_its_own(tmp_path):
    rows = [
        demand("Mon", "08:00", "12:00", Till=1, Floor=2),
        demand("Mon", "14:00", "18:00", Till=1, Floor=0),
    ]
    result = plan(tmp_path, rows, 3, 10)
    assert Counter((s.activities[0], s.span[0] // 60) for s in result.roster.shifts) == {
        ("Till", 8): 1, ("Floor", 8): 2, ("Till", 14): 1,
    }  # fmt: skip


def test_what_no_shift_can_cover_is_listed_and_the_rest_is_planned(tmp_path):
    rows = [demand("Mon", "06:00", "08:00", Till=1), demand("Mon", "10:00", "18:00", Till=2)]
    result = plan(tmp_path, rows, 4, 8, {"Handover": 15})
    assert sorted(p.window for p in result.problems) == [(360, 480), (1065, 1080)]
    assert spans(result) == {(10, 18): 2}


def test_rules_that_allow_no_shift_still_give_a_plan(tmp_path):
    result = plan(tmp_path, [demand("Mon", "09:00", "12:00", Till=1)], 4, 8)
    assert ([p.rule for p in result.problems], result.hours) == (["demand"], 0)


def test_the_night_that_the_clocks_go_back_is_nine_hours(tmp_path):
    more = {"Start date": dt.date(2026, 10, 24), "Days": 2, "Time zone": "Europe/London"}
    result = plan(tmp_path, [demand("Sat", "22:00", "06:00", Desk=1)], 4, 8, more)
    assert (result.status, result.hours, len(result.roster.shifts)) == ("optimal", 9, 2)


def test_costs_move_the_unavoidable_waste_to_the_cheap_hours(tmp_path):
    rows = [demand("Mon", "06:00", "20:00", Till=0), demand("Mon", "12:00", "14:00", Till=1)]
    costs = [
        {"Day": "Every day", "Hourly cost": 20, "Cost per shift": 7},
        demand("Mon", "14:00", "20:00", **{"Hourly cost": 10}),
    ]
    result = plan(tmp_path, rows, 4, 8, Costs=costs)
    assert (spans(result), result.penalty, result.status) == ({(12, 16): 1}, 67, "optimal")


def test_headcount_and_full_time_equivalents(tmp_path):
    # 21 shifts of 8 hours: 4.2 full weeks, so five people, though only three work each day.
    result = plan(tmp_path, [demand("Every day", "09:00", "17:00", Till=3)], 8, 8, {"Days": 7})
    assert result.verdict.figures["Headcount"].startswith("At least 5 people")
    assert result.verdict.figures["Full-time equivalents"] == "4.2, at 40 hours a week"


def test_breaks_shorter_than_the_interval_take_the_whole_slot(tmp_path):
    # Whoever is away for 20 minutes is missing for that hour, so one needs a second person.
    tea = {"Break": "Tea", "Minutes": 20, "Earliest": 1.25, "Latest": 2.5, "Paid": "yes"}
    rows = [demand("Mon", "09:00", "15:00", Till=1)]
    result = plan(tmp_path, rows, 4, 6, {"Interval": 60}, Breaks=[tea])
    assert (result.problems, result.hours) == ((), 8)


@pytest.mark.parametrize("breaks", [[], [LUNCH]])
def test_stop_at_once_still_gives_a_full_cover(tmp_path, breaks):
    rows = [demand("Every day", "00:00", "24:00", Desk=3)]
    more, options = {"Days": 7, "Repeats": "yes"}, {"stop": lambda: True}
    result = plan(tmp_path, rows, 6, 9, more, options, Breaks=breaks)
    assert result.stopped
    assert not result.problems
    assert result.bound <= result.penalty


def test_a_week_with_breaks_is_near_its_bound_and_repeats_exactly(tmp_path):
    rows = [
        demand("Every day", f"{h}:00", f"{h + 1}:00", Desk=20 + 3 * min(h, 24 - h))
        for h in range(24)
    ]
    more = {"Days": 3, "Repeats": "yes", "Interval": 30}
    first, again = (plan(tmp_path, rows, 6, 9, more, {"budget": 2}, Breaks=[LUNCH]) for _ in "12")
    assert not first.problems
    assert 3 * 912 <= first.bound <= first.hours <= 1.01 * first.bound  # 912 hours are needed a day
    assert first.roster == again.roster


@pytest.mark.parametrize("kind", ["call-centre", "shifts"])
def test_the_examples_solve(tmp_path, kind):
    result = api.solve(new(kind, tmp_path / "example.xlsx"), time_limit=1.5)
    assert result.roster.shifts
    assert not result.verdict.findings


def enumerated(need, lengths, breaks, handover, repeats):
    """Every shift with every placing of its breaks, in hours: its times, paid hours and work."""
    for start, length in product(range(len(need)), lengths):
        if not repeats and start + length > len(need):
            continue
        own = [b for b in breaks if length > b["Shifts longer than"]]
        unpaid = sum(b["Minutes"] // 60 for b in own if b["Paid"] == "no")
        for begins in product(*(range(b["Earliest"], b["Latest"] + 1) for b in own)):
            away = sorted((at, at + b["Minutes"] // 60) for at, b in zip(begins, own, strict=True))
            edges = [(0, 0), *away, (length - handover, 0)]
            if all(before[1] < after[0] for before, after in pairwise(edges)):
                hours = set(range(length - handover)).difference(*(range(*each) for each in away))
                yield (start, length), length - unpaid, {(start + h) % len(need) for h in hours}


def least_hours(need, shifts):
    """Dantzig's explicit model. Returns the hours, and the slots that nothing covers."""
    model = highspy.Highs()
    model.silent()
    people = [model.addIntegral(obj=paid) for _, paid, _ in shifts]
    uncovered = set()
    for hour, wanted in enumerate(need):
        if there := [x for x, shift in zip(people, shifts, strict=True) if hour in shift[2]]:
            model.addConstr(model.qsum(there) >= wanted)
        elif wanted:
            uncovered.add(hour)
    model.run()
    return round(model.getObjectiveValue()), uncovered


def hourly(need):
    return [demand("Mon", f"{h}:00", f"{h + 1}:00", Till=n) for h, n in enumerate(need)]


@st.composite
def break_rules(draw, name):
    earliest = draw(st.integers(0, 4))
    return {
        "Break": name,
        "Shifts longer than": draw(st.sampled_from([0, 4, 6])),
        "Minutes": draw(st.sampled_from([60, 60, 120])),
        "Earliest": earliest,
        "Latest": earliest + draw(st.integers(1, 4)),
        "Paid": draw(st.sampled_from(["yes", "no"])),
    }


@settings(max_examples=40)
@given(st.data())
def test_the_default_equals_full_enumeration(tmp_path_factory, data):
    repeats = data.draw(st.sampled_from([False, False, False, True]))
    hours = 24 if repeats else data.draw(st.integers(9, 16))
    need = data.draw(st.lists(st.integers(0, 5), min_size=hours, max_size=hours))
    shortest, handover = data.draw(st.integers(3, 6)), data.draw(st.integers(0, 1))
    longest = data.draw(st.integers(max(shortest, 7), 9))
    breaks = [data.draw(break_rules(name)) for name in "AB"[: data.draw(st.integers(0, 2))]]
    more = {"Interval": 60, "Handover": 60 * handover, "Repeats": "yes" if repeats else "no"}

    folder = tmp_path_factory.mktemp("plan")
    result = plan(folder, hourly(need), shortest, longest, more, {"budget": 2}, Breaks=breaks)
    shifts = list(enumerated(need, range(shortest, longest + 1), breaks, handover, repeats))
    least, uncovered = least_hours(need, shifts)
    assert result.hours == least
    assert {p.severity for p in result.problems} <= {Severity.SHORT}
    assert {m // 60 for p in result.problems for m in range(*p.window)} == uncovered
    assert uncovered or result.status == "optimal"


def test_among_equal_plans_it_takes_the_fewest_different_shifts(tmp_path):
    # With no waste, a shift must start at each of 00:00, 02:00 and 04:00: so three at least.
    need = (2, 2, 5, 5, 6, 6, 6, 6, 4, 4, 1, 1)
    result = plan(tmp_path, hourly(need), 2, 8, {"Interval": 60})
    assert spans(result) == {(0, 8): 2, (2, 10): 3, (4, 12): 1}
