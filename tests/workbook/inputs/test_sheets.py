"""What each sheet means."""

import datetime as dt
from dataclasses import fields

import pytest

from tests.books import MONDAY, book, day, demand, staff
from tests.workbook.messy import errors, notes, read
from xlplanner.model import (
    BreakRule,
    Calendar,
    Contract,
    Kind,
    Plan,
    Request,
    RequestKind,
    RuleKind,
    ShiftType,
    Weights,
)  # fmt: skip
from xlplanner.workbook.inputs import settings, sheets

SHIFTS = [
    {"Shift": "Early", "Start": 7, "End": 15},
    {
        "Shift": "Night",
        "Start": 22,
        "End": 6,
        "Cannot be followed by": "early",
        "Colour": "#56b4e9",
    },
]


@pytest.fixture
def shop(tmp_path):
    def write(Settings=None, **given):
        usual = {"Staff": staff("Ana", "Ben"), "Demand": [demand("Every day", 9, 17, Till=1)]}
        return book(tmp_path, Settings={"Interval": 60} | (Settings or {}), **usual | given)

    return write


@pytest.fixture
def ward(shop):
    cover = [{"Day": "Every day", "Shift": "Early", "Min": 1}]
    return lambda **given: shop(**{"Demand": [], "Shifts": SHIFTS, "Cover": cover} | given)


def ask(name, when, kind, **more):
    return {"Name": name, "Day": when, "Request": kind, **more}


def hours(problem, number, activity=0):
    return problem.demand.needed[activity, number * 24 : number * 24 + 24].tolist()


def test_every_field_of_the_model_has_a_column():
    assert set(sheets.LIMITS) == {field.name for field in fields(Contract)} - {"name", "places"}
    assert set(settings.WEIGHTS) == {field.name for field in fields(Weights)}


def test_settings(shop):
    given = {"Days": "2 weeks", "Week starts": "sun", "Weekend days": "Fri-Sat", "Repeats": "yes",
             "Time zone": "europe/london", "Fairness": 3, "Time limit (seconds)": 20, "Seed": 4,
             "Handover": 7, "Shortest activity (minutes)": 90, "Method": "VNS"}  # fmt: skip
    problem = read(shop(given))
    assert problem.calendar == Calendar(MONDAY, 14, 60, 6, frozenset({4, 5}), True, "Europe/London")
    assert problem.weights == Weights(fairness=3)
    assert (problem.options.method, problem.options.time_limit, problem.options.seed) == (
        "vns",
        20,
        4,
    )
    assert (problem.shape.handover, problem.shape.shortest_activity) == (7, 90)
    assert not problem.notes


def test_a_later_format_is_refused_and_nothing_else_is_said(shop):
    found = errors(shop({"Format": 2, "Days": "many"}))
    assert list(found) == ["Settings!B5"]
    assert "newer xlplanner" in found["Settings!B5"]


def test_dated_demand_stands_in_for_the_start_date(shop):
    rows = [demand(day(2), 9, 17, Till=1), demand(day(4), 9, 17, Till=1)]
    calendar = read(shop({"Start date": None, "Days": None}, Demand=rows)).calendar
    assert (calendar.start, calendar.days) == (day(2), 3)
    assert "Start date is missing" in errors(shop({"Start date": None}))["Settings!A1"]


def test_the_plan_follows_the_sheets(shop):
    assert read(shop()).plan is Plan.ROSTER
    assert read(shop(Staff=[])).plan is Plan.SHIFTS
    assert read(shop(Demand=[], Workload=[{"Day": "Mon", "Till": 8}])).plan is Plan.DAYS_OFF
    assert "Demand or Forecast" in errors(shop(Demand=[]))["Demand!"]
    assert "Nobody" in errors(shop({"Plan": "Roster"}, Staff=[]))["Staff!"]


def test_staff_overrides_contracts_which_override_settings(shop):
    people = [{"Name": "Ana", "Contract": "full", "Min rest": 9}, *staff("Ben", Contract="Full")]
    contracts = [{"Contract": "Full", "Min rest": 12, "Max hours per week": "37:30"}]
    path = shop({"Min rest": 11, "Max days": 4}, Staff=people + staff("Cy"), Contracts=contracts)
    ana, ben, cy = (person.contract for person in read(path).people)
    assert (ana.min_rest, ben.min_rest, cy.min_rest) == (540, 720, 660)
    assert ben == Contract("Full", max_minutes_per_week=2250, min_rest=720, max_days=4)


def test_skills(shop):
    rows = [demand("Mon", 9, 17, Till=1, Floor=1)]
    grid = [{"Name": "ana", "till": "x", "Floor": 3}, {"Name": "Ben", "till": 0, "Floor": "yes"}]
    problem = read(shop(Demand=rows, Skills=grid))
    assert [p.skills for p in problem.people] == [{"Till": 12, "Floor": 3}, {"Floor": 12}]
    assert [p.skills for p in read(shop(Demand=rows)).people] == [None, None]
    assert "Ben has no skill" in notes(read(shop(Demand=rows, Skills=grid[:1])))


def test_a_skill_named_after_a_shift_bars_the_others_from_it(ward):
    (rule,) = read(ward(Skills=[{"Name": "Ana", "Night": "x"}, {"Name": "Ben"}])).rules
    assert (rule.kind, rule.people, rule.shift.names, rule.value) == (
        "At most",
        ("Ben",),
        {"Night"},
        0,
    )


def test_a_date_replaces_all_its_weekdays_rows(shop):
    rows = [
        demand("Mon", 9, 12, Till=3),
        demand("Mon", 12, 17, Till=3),
        demand(day(7), 9, 10, Till=0),
    ]
    problem = read(shop({"Days": 14}, Demand=rows))
    assert hours(problem, 0) == [0] * 9 + [3] * 8 + [0] * 7
    assert hours(problem, 7) == [0] * 24
    assert problem.demand.open.nonzero()[0].tolist() == [*range(9, 17), 7 * 24 + 9]


def test_fewer_days_win_and_then_the_shorter_time(shop):
    rows = [demand("Mon-Fri", 10, 11, Till=5), demand("Mon-Fri", 9, 12, Till=1, Floor=4),
            demand("Tue", 9, 12, Till=2)]  # fmt: skip
    problem = read(shop(Demand=rows))
    assert hours(problem, 0)[9:12] == [1, 5, 1]
    assert hours(problem, 1)[9:12] == [2, 2, 2]
    assert hours(problem, 1, activity=1)[9:12] == [4, 4, 4]  # a blank leaves the other row's figure


def test_equally_specific_rows_must_agree(shop):
    rows = [demand("Mon", 9, 12, Till=1), demand("Mon", 11, 14, Till=1)]
    assert sum(hours(read(shop(Demand=rows)), 0)) == 5
    rows[1]["Till"] = 2
    assert "A2 give different figures for Mon 5 Jan" in errors(shop(Demand=rows))["Demand!A3"]


def test_the_last_night_wraps_only_if_the_plan_repeats(shop):
    rows = [demand("Sun", 22, 3, Till=1)]
    for repeats, morning in (("no", 168), ("yes", 0)):
        needed = read(shop({"Repeats": repeats}, Demand=rows)).demand.needed[0]
        assert set(needed.nonzero()[0]) == {166, 167, morning, morning + 1, morning + 2}


def test_the_max_column(shop):
    rows = [demand("Mon", 9, 10, Till=1, **{"till max": 3}), demand("Mon", 10, 11, Till=2)]
    found = read(shop(Demand=rows)).demand
    assert (found.activities, found.most[0, 9:11].tolist()) == (("Till",), [3, 2])


def test_requests(shop):
    rows = [
        ask("Ana", day(5), "Leave", Until=day(20), Hours=7.5),
        ask("Ben", "Sun", "Unavailable", From=22, To=2),
        ask("Ben", "Sun", "Prefer off", Weight=2),
        ask("Ben", "Sun", "prefer off", Weight=2),
        ask("Ana", day(1), "Work", Activity="till"),
        ask("Ben", day(30), "Available"),
    ]
    problem = read(shop(Requests=rows))
    assert problem.requests == (
        *(Request("Ana", RequestKind.LEAVE, n, minutes=450) for n in (5, 6, 7)),
        Request("Ben", RequestKind.UNAVAILABLE, -1, (-120, 120)),
        Request("Ben", RequestKind.UNAVAILABLE, 6, (6 * 1440 + 1320, 7 * 1440 + 120)),
        Request("Ben", RequestKind.PREFER_OFF, 6, weight=2),
        Request("Ana", RequestKind.WORK, 1, activities=frozenset({"Till"})),
    )
    assert "B7: This row lies outside the period" in notes(problem)


def test_available_on_a_weekday_that_a_short_period_lacks_still_counts(shop):
    problem = read(shop({"Days": 2}, Requests=[ask("Ana", "Fri", "Available")]))
    assert [request.day for request in problem.requests] == [4]


def test_until_ends_a_weekly_request_or_a_run_of_weekdays(shop):
    rows = [ask("Ana", "Tue", "Prefer off", Until=day(10)), ask("Ben", "Sat", "Work", Until="Sun")]
    problem = read(shop({"Days": 21}, Requests=rows))
    assert [r.day for r in problem.requests] == [1, 8, 5, 6, 12, 13, 19, 20]


def test_named_shifts_cover_and_rules(ward):
    people = [*staff("Ana", "Ben", Groups="Senior, Day"), *staff("Cy", Groups="senior")]
    cover = [
        {"Day": "Every day", "Shift": "Early, Night", "Min": 1},
        {"Day": "Tue", "Shift": "early", "Min": 2, "Max": 3, "Cost under": 100},
        {"Day": day(2), "Shift": "Early", "Group": "SENIOR", "Min": 1},
    ]
    rules = [{"Rule": "at most", "Who": "Day, cy", "Shift": "Early, Night", "Value": 3},
             {"Rule": "Never together", "Weight": 5}]  # fmt: skip
    problem = read(ward(Settings={"Days": 3}, Staff=people, Cover=cover, Rules=rules))
    assert problem.shift_types[1] == ShiftType("Night", 1320, 1800, None, {"Early"}, "56B4E9")
    assert [(c.day, c.shift, c.group, c.least, c.most, c.cost_under) for c in problem.cover] == [
        (0, "Early", None, 1, None, None),
        (0, "Night", None, 1, None, None),
        (1, "Early", None, 2, 3, 100),
        (1, "Night", None, 1, None, None),
        (2, "Early", "Senior", 1, None, None),
    ]
    assert "nobody is asked for on Night" in notes(problem)
    assert [(r.kind, r.people, r.shift.names, r.value, r.weight) for r in problem.rules] == [
        (RuleKind.AT_MOST, ("Ana", "Ben", "Cy"), {"Early", "Night"}, 3, None),
        (RuleKind.NEVER_TOGETHER, ("Ana", "Ben", "Cy"), set(), 0, 5),
    ]


def test_breaks(shop):
    rows = [
        {"Break": "Rest", "Minutes": 7, "Paid": "yes"},
        {"Break": "Rest", "Shifts longer than": 6, "Minutes": 30, "Earliest": 3, "Latest": 5},
    ]
    assert read(shop(Breaks=rows)).shape.breaks == (
        BreakRule("Rest", 7, paid=True),
        BreakRule("Rest (2)", 30, 360, 180, 300),
    )


def test_history_rows_become_shifts(ward):
    def at(hour):
        return dt.datetime.combine(day(-3), dt.time()) + dt.timedelta(hours=hour)

    rows = [
        {"Name": "Ana", "Date": day(-1), "Shift": "night"},
        {"Name": "Ana", "Date": day(-2), "Hours": 6},
        {"Name": "Ana", "Date": day(-3), "Start": at(25), "End": at(30)},
        {"Name": "Ana", "Date": day(-3), "Start": at(22), "End": at(24.5)},
        {"Name": "Ana", "Date": day(-3), "Start": at(24.5), "End": at(25), "Kind": "Break"},
        {"Name": "Ben", "Date": day(-1), "Start": 22, "End": 1},
        {"Name": "Ben", "Date": day(-1), "Start": 2, "End": 6},
        {"Name": "Gone", "Date": day(-1), "Hours": 8},
    ]
    problem = read(ward(History=rows))
    ana, (ben,) = problem.history.of("Ana"), problem.history.of("Ben")
    assert [shift.span for shift in ana] == [(-3000, -2520), None, (-120, 360)]
    assert [problem.paid_minutes(shift) for shift in (*ana, ben)] == [450, 360, 480, 420]
    assert [stretch.kind for stretch in ben.stretches] == [Kind.WORK, Kind.BREAK, Kind.WORK]
    assert '"Gone" is not on Staff' in notes(problem)


WORKED = {"Name": "Ana", "Date": day(-1), "Start": 9, "End": 17}


@pytest.mark.parametrize(
    ("given", "where", "said"),
    [
        ({"Settings": {"Interval": 7}}, "Settings!B4", "does not divide a day"),
        ({"Settings": {"Start step": 90}}, "Settings!B5", "multiple of the Interval"),
        ({"Settings": {"Time zone": "Europe/Londn"}}, "Settings!B5", '"Europe/London"?'),
        ({"Settings": {"Min hours": 9, "Max hours": 8}}, "Settings!B5", "more than Max hours"),
        ({"Settings": {"Min rset": 11}}, "Settings!A5", 'Did you mean "Min rest"?'),
        ({"Settings": {"Repeats": "yes"}, "History": [WORKED]}, "History!A1", "repeats"),
        ({"Staff": staff("Ana", Contract="Ful"), "Contracts": [{"Contract": "Full"}]},
         "Staff!B2", 'Did you mean "Full"?'),
        ({"Staff": [*staff("Ana"), *staff("ANA", Groups="a")]}, "Staff!A3", "also in A2"),
        ({"Staff": staff("Ana", **{"Max hours per wek": 9})}, "Staff!B1", '"Max hours per week"?'),
        ({"Staff": staff("Ana", **{"Max hours per week": 400})}, "Staff!B2", "up to 168"),
        ({"Staff": [{"Nmae": "Ana", "Groups": "a"}]}, "Staff!A1", 'Did you mean "Name"?'),
        ({"Skills": [{"Name": "Ana", "Tills": "x"}]}, "Skills!B1", 'Did you mean "Till"?'),
        ({"Skills": [{"Name": "Ana", "Till": 13}]}, "Skills!B2", "1 to 12"),
        ({"Demand": [demand("Mon", "9:30", 17, Till=1)]}, "Demand!B2", "set Interval to 30"),
        ({"Demand": [demand("Mon", 9, None, Till=1)]}, "Demand!C2", "To is blank"),
        ({"Demand": [demand("Mon", 9, 17, Till=1.5)]}, "Demand!D2", "whole number"),
        ({"Demand": [demand("Mon", 9, 17, Till="two", Floor=1)]}, "Demand!D2", "whole number"),
        ({"Demand": [demand("Mon", 9, 17, Till="#REF!")]}, "Demand!D2", "#REF!"),
        ({"Demand": [demand("Mon", 9, 17, Till="=PI()")]}, "Demand!D2", "never saved"),
        ({"Demand": [demand("Mon", 9, 17, Till=2, **{"Till max": 1})]}, "Demand!E2", "2 or more"),
        ({"Demand": [{"Day": "Mon", "Form": 9, "To": 17, "Till": 1}]}, "Demand!B1", '"From"?'),
        ({"Requests": [ask("Anna", "Mon", "Leave")]}, "Requests!A2", 'Did you mean "Ana"?'),
        ({"Requests": [ask("Ana", "Mon", "Leeve")]}, "Requests!C2", 'Did you mean "Leave"?'),
        ({"Requests": [ask("Ana", "06/01/2026", "Leave")]}, "Requests!B2", "6 Jan or 1 Jun"),
        ({"Requests": [ask("Ana", day(3), "Leave", Until=day(1))]}, "Requests!D2", "before Day"),
        ({"Requests": [ask("Ana", "Mon", "Work", Shift="Early")]}, "Requests!D2", "no named"),
        ({"Requests": [ask("Ana", "Mon", "Prefer off", Hours=3)]}, "Requests!D2", "Leave and Work"),
        ({"Requests": [ask("Ana", "Mon", "Leave", Hours=h) for h in (7, 8)]}, "Requests!A3", "A2"),
        ({"Settings": {"Plan": "Shifts"}, "Requests": [ask("Ana", "Mon", "Leave")]},
         "Requests!A2", "names nobody"),
        ({"Rules": [{"Rule": "At most", "Value": None}]}, "Rules!B2", "needs a Value"),
        ({"Rules": [{"Rule": "Never together", "Who": "Ana"}]}, "Rules!B2", "two people"),
        ({"Shifts": [{"Shift": "Early", "Start": None}],
          "Cover": [{"Day": "Mon", "Shift": "Early", "Min": 1}]}, "Shifts!B2", "no length"),
        ({"Breaks": [{"Minutes": 5, "Earliest": 3, "Latest": 2}]}, "Breaks!C2", "before Earliest"),
        ({"History": [WORKED | {"Date": day(0)}]}, "History!B2", "not before the Start date"),
        ({"History": [WORKED, WORKED | {"Start": 10}]}, "History!C3", "at the same time"),
        ({"Requsets": [ask("Ana", "Mon", "Leave")]}, "Requsets!", 'Did you mean "Requests"?'),
    ],
)  # fmt: skip
def test_each_mistake_gets_one_error_at_its_cell(shop, given, where, said):
    found = errors(shop(**given))
    assert list(found) == [where]
    assert said in found[where]


def test_errors_come_all_at_once_in_the_workbooks_order(shop):
    path = shop(
        {"Start date": "soon"},
        Staff=staff("Ana", **{"Hourly cost": "lots"}),
        Demand=[demand("Mon", 25, 17, Till=-1), demand("Munday", 9, 17, Till=1)],
        Requests=[ask("Zed", "Mon", "Leave"), ask("Ana", "Mon", "Leave")],
    )
    expected = ["Settings!B2", "Staff!B2", "Demand!B2", "Demand!D2", "Demand!A3", "Requests!A2"]
    assert list(errors(path)) == expected


def test_a_flood_of_errors_is_counted(shop):
    found = errors(shop(Requests=[ask(f"Nobody {n}", "Mon", "Leave") for n in range(250)]))
    assert found["Requests!"] == "50 more errors are not shown."
