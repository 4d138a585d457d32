"""Small workbooks whose right roster can be worked out by hand, in every plan and method."""

import random
from collections import Counter
from functools import cache
from itertools import combinations

import pytest

import xlplanner
from tests.books import day, demand, problem_of, staff
from tests.plans import DAYS_OFF, FLEXIBLE, NAMED, PLANS, needing
from tests.random_books import WEEKDAYS
from xlplanner.model import PlanKind

pytestmark = pytest.mark.usefixtures("without_proofs")
# M1 and M8+M9 stand for set covering, whose methods differ only in the shifts that they try.
METHODS = {
    NAMED: ("auto", "rcpsp"),
    FLEXIBLE: ("auto", "vns", "M1", "M8+M9"),
    DAYS_OFF: ("auto", "fix-and-optimize", "consolidate-idle"),
}
SET_COVERING = ("M1", "M8+M9")
CANNOT_KEEP_CREWS = (*SET_COVERING, "rcpsp", "fix-and-optimize", "consolidate-idle")
# These keep every limit, but may leave work undone that the others find room for.
GREEDY = ("rcpsp", "fix-and-optimize")
DAILY = {"Every day": 1}


def methods(*plans, but=()):
    pairs = [(plan, m) for plan in plans or PLANS for m in METHODS[plan] if m not in but]
    return pytest.mark.parametrize(("plan", "method"), pairs)


def solved(sheets, method="auto", rounds=None):
    problem = problem_of(**sheets)
    rounds = rounds or (10 if problem.kind is PlanKind.FLEXIBLE else 60)  # its rounds are longer
    result = xlplanner.solve(problem, method=method, budget=rounds, workers=1)
    assert {found.severity for found in result.problems} <= {"short"}
    return result


def days_of(result, name):
    return [shift.day for shift in result.roster.of(name)]


def heads(result):
    at_work = Counter(shift.day for shift in result.roster.shifts)
    return [at_work[number] for number in range(result.problem.calendar.days)]


def leave(name, first, last):
    return {"Name": name, "Day": day(first), "Until": day(last), "Request": "Leave", "Hours": 8}


@methods()
@pytest.mark.parametrize("limit", [{"Max hours per week": 40}, {"Max days per week": 5}], ids=str)
@pytest.mark.parametrize(("start", "weeks"), [(2, 1), (6, 2)])
def test_weeks_join_across_the_wrap(plan, method, limit, start, weeks):
    settings = {"Start date": day(start), "Days": 7 * weeks, "Repeats": "yes"} | limit
    result = solved(needing(plan, DAILY, settings, Staff=staff("Ada")), method)
    by_week = Counter((start + number) // 7 % weeks for number in days_of(result, "Ada"))
    assert max(by_week.values()) == 5
    assert method in GREEDY or by_week.total() == 5 * weeks


@methods(but=["rcpsp"])  # which refuses Max weekends
def test_a_weekend_joins_across_the_wrap(plan, method):
    """The last Saturday and the first Sunday are one weekend, so one person may work both."""
    settings = {"Start date": day(6), "Repeats": "yes", "Max weekends": 1}
    result = solved(needing(plan, DAILY, settings, Staff=staff("Ada")), method)
    assert (result.hours, result.problems) == (56, ())


@methods()
@pytest.mark.parametrize(("start", "away"), [(2, (0, 1)), (0, (5, 6))], ids=["before", "after"])
def test_leave_outside_the_period_counts_in_its_week(plan, method, start, away):
    settings = {"Start date": day(start), "Days": 5, "Max hours per week": 40}
    sheets = needing(plan, DAILY, settings, Staff=staff("Ada"), Requests=[leave("Ada", *away)])
    hours = solved(sheets, method).hours
    assert hours <= 24 if method in GREEDY else hours == 24


@methods()
def test_leave_in_the_week_before_does_not_count(plan, method):
    settings = {"Start date": day(2), "Days": 5, "Max hours per week": 40}
    sheets = needing(plan, DAILY, settings, Staff=staff("Ada"), Requests=[leave("Ada", -2, -1)])
    assert solved(sheets, method).hours == 40


@methods(NAMED)
@pytest.mark.parametrize("cost_under", [None, 20])
@pytest.mark.parametrize(("seniors_are", "people"), [("Senior", 5), ("Senior, Junior", 3)])
def test_groups_add_up_only_if_they_share_nobody(plan, method, cost_under, seniors_are, people):
    cover = [
        {"Day": "Mon", "Shift": "D", "Group": group, "Min": least, "Cost under": cost_under}
        for group, least in (("Senior", 2), ("Junior", 3))
    ]
    everyone = staff("S1", "S2", Groups=seniors_are) + staff("J1", "J2", "J3", Groups="Junior")
    result = solved(needing(plan, {}, {"Days": 1}, Staff=everyone, Cover=cover), method)
    assert (result.hours, result.problems) == (8 * people, ())


def two_shifts(plan, first, second):
    """A shift of eight hours from each (day, hour), for Ada and Bo, kept apart, and dearer Cy."""
    times = [(day(d), f"{hour}:00", f"{(hour + 8) % 24}:00") for d, hour in (first, second)]
    sheets = {
        "Staff": staff("Ada", "Bo", **{"Hourly cost": 10}) + staff("Cy", **{"Hourly cost": 30}),
        "Rules": [{"Rule": "Never together", "Who": "Ada, Bo"}],
    }
    if plan == NAMED:
        shifts = list(zip("XY", times, strict=True))
        sheets["Shifts"] = [{"Shift": name, "Start": a, "End": b} for name, (_, a, b) in shifts]
        sheets["Cover"] = [{"Day": date, "Shift": name, "Min": 1} for name, (date, *_) in shifts]
    else:
        posts = zip(("Desk", "Till"), times, strict=True)
        sheets["Demand"] = [demand(*when, Activity=post, People=1) for post, when in posts]
    return needing(plan, {}, {"Days": 2, "Fairness weight": 0}, **sheets)


@methods(NAMED, FLEXIBLE, but=SET_COVERING)
@pytest.mark.parametrize(
    ("first", "second", "needs_cy"),
    [((0, 9), (0, 10), True), ((0, 22), (1, 5), True), ((0, 6), (0, 14), False)],
    ids=["by day", "overnight", "end to start"],
)
def test_never_together_is_about_any_overlap(plan, method, first, second, needs_cy):
    result = solved(two_shifts(plan, first, second), method)
    at_work = {shift.person for shift in result.roster.shifts}
    assert (at_work == {"Ada", "Bo"}) is not needs_cy
    assert method in GREEDY or (result.hours, result.problems) == (16, ())


@methods(DAYS_OFF, but=GREEDY)
def test_never_together_in_a_days_off_plan_is_about_the_day(plan, method):
    rules = [{"Rule": "Never together", "Who": "Ada, Bo"}]
    sheets = needing(plan, {"Mon-Fri": 2}, Staff=staff("Ada", "Bo", "Cy"), Rules=rules)
    result = solved(sheets, method)
    assert sorted(days_of(result, "Ada") + days_of(result, "Bo")) == [0, 1, 2, 3, 4]
    assert days_of(result, "Cy") == [0, 1, 2, 3, 4]


def crews(plan, requests):
    """Two crews of three, who cannot work two days running, so must take turns."""
    return needing(
        plan,
        {"Every day": 2},
        {"Days": 6, "Max days in a row": 1},
        Staff=staff("A1", "A2", "A3", Groups="Red") + staff("B1", "B2", "B3", Groups="Blue"),
        Rules=[{"Rule": "Always together", "Who": crew} for crew in ("Red", "Blue")],
        Requests=requests,
    )


@methods(but=CANNOT_KEEP_CREWS)
@pytest.mark.parametrize(
    "absence",
    [
        leave("A1", 2, 5),
        {"Name": "A1", "Day": "Wed-Sat", "Request": "Unavailable"},
        {"Name": "A1", "Day": "Mon-Tue", "Request": "Available"},
    ],
    ids=lambda row: row["Request"],
)
def test_a_crew_works_without_its_absentee(plan, method, absence):
    result = solved(crews(plan, [absence]), method)
    red, blue = days_of(result, "A2"), days_of(result, "B1")
    assert sorted([red, blue]) == [[0, 2, 4], [1, 3, 5]]
    assert [days_of(result, name) for name in ("A1", "A3", "B2", "B3")] == [
        red[:1],
        red,
        blue,
        blue,
    ]
    assert result.problems == ()


@pytest.mark.parametrize(
    ("plan", "method"), [(p, m) for p in PLANS for m in METHODS[p] if m in CANNOT_KEEP_CREWS]
)
def test_a_method_that_cannot_keep_crews_together_says_so(plan, method):
    with pytest.raises(xlplanner.InputError, match='cannot honour "Always together"'):
        solved(crews(plan, []), method)


@pytest.mark.parametrize("method", SET_COVERING)
def test_a_method_that_cannot_keep_people_apart_says_so(method):
    with pytest.raises(xlplanner.InputError, match='cannot honour "Never together"'):
        solved(two_shifts(FLEXIBLE, (0, 9), (0, 10)), method)


@cache
def short_handed(plan, method):
    """Seven are needed for ten days, and each of the seven may work three days in a row.

    So each works 8 days at most, with one day off on day 2 or 3, and another on day 6 or 7.
    Splitting those days off four and three leaves at least three at work.
    """
    settings = {"Days": 10, "Max days in a row": 3}
    sheets = needing(plan, {"Every day": 7}, settings, Staff=staff(*"ABCDEFG"))
    if (plan, method) == (FLEXIBLE, "auto"):  # it needs more than a small budget
        return heads(xlplanner.solve(problem_of(**sheets)))
    return heads(solved(sheets, method, rounds=60))


@methods(but=["fix-and-optimize", "consolidate-idle"])
@pytest.mark.usefixtures("without_exact")
def test_a_shortage_is_spread_over_the_days(plan, method):
    assert min(short_handed(plan, method)) >= 3


@pytest.mark.parametrize(
    ("plan", "method"),
    [
        (NAMED, "auto"),
        (FLEXIBLE, "auto"),
        *((FLEXIBLE, method) for method in SET_COVERING),
    ],
)
@pytest.mark.usefixtures("without_exact")
def test_spreading_a_shortage_costs_no_shifts(plan, method):
    assert sum(short_handed(plan, method)) == 7 * 8


@methods(DAYS_OFF)
@pytest.mark.parametrize(("rule", "value"), [("At least", 2), ("At most", 1), ("Max in a row", 1)])
def test_a_rule_on_a_named_shift_waits_for_detail(plan, method, rule, value):
    result = solved(
        needing(
            plan,
            {"Mon-Fri": 2},
            Staff=staff("Ada", "Bo"),
            Shifts=[{"Shift": "D", "Start": "09:00", "End": "17:00"}],
            Rules=[{"Rule": rule, "Shift": "D", "Value": value}],
        ),
        method,
    )
    assert (result.hours, result.problems) == (80, ())
    (note,) = result.verdict.notes
    assert (str(note.place), "waits until you use Draw shifts" in note.message) == (
        "Rules, cell A2",
        True,
    )


@methods(NAMED, FLEXIBLE, but=[*SET_COVERING, "rcpsp"])  # which do not weigh wages
@pytest.mark.parametrize(("cy_may_work", "uncosted"), [(5, ()), (3, ("Bo",))])
def test_someone_without_a_wage_is_not_free_labour(plan, method, cy_may_work, uncosted):
    people = [
        {"Name": "Bo"},
        {"Name": "Ada", "Hourly cost": 25, "Max days": 1},
        {"Name": "Cy", "Hourly cost": 14, "Max days": cy_may_work},
    ]
    settings = {"Days": 5, "Fairness weight": 0}
    result = solved(needing(plan, DAILY, settings, Staff=people), method)
    assert (len(days_of(result, "Cy")), result.problems) == (cy_may_work, ())
    assert result.verdict.uncosted == uncosted


def understaffed(plan, seed):
    """The sheets of a random week with too few people, and how many it needs by weekday."""
    draw = random.Random(seed)
    needed = [draw.randint(1, 4) for _ in WEEKDAYS]
    limits = {"Max days per week": [2, 4], "Max days in a row": [1, 2, 3], "Max hours": [16, 32]}
    names = ["Ada", "Bo", "Cy"][: draw.randint(2, 3)]
    people = [
        {"Name": name, "Hourly cost": draw.choice([10, 15])}
        | {limit: draw.choice(values) for limit, values in limits.items() if draw.random() < 0.5}
        for name in names
    ]
    pair = ", ".join(draw.choice(list(combinations(names, 2))))
    sheets = needing(
        plan,
        dict(zip(WEEKDAYS, needed, strict=True)),
        {"Start date": day(draw.randrange(7)), "Repeats": draw.choice(["yes", "no"])},
        Staff=people,
        Requests=[leave(name, *[draw.randrange(13)] * 2) for name in names],
        Rules=[{"Rule": draw.choice(["Never together", "Always together"]), "Who": pair}],
    )
    return sheets, needed


@pytest.mark.parametrize("plan", PLANS)
@pytest.mark.parametrize("seed", range(5))
def test_adding_a_free_person_never_leaves_more_short(plan, seed):
    sheets, needed = understaffed(plan, seed)

    def missing(*more):
        result = solved(sheets | {"Staff": [*sheets["Staff"], *more]})
        at_work = enumerate(heads(result), result.problem.calendar.start.weekday())
        return sum(max(needed[weekday % 7] - there, 0) for weekday, there in at_work)

    # Di has no limits, so can fill at least one of the places, however dear she is.
    assert missing({"Name": "Di", "Hourly cost": 99}) <= max(missing() - 1, 0)
