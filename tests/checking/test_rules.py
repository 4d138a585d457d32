"""Each rule alone, kept and broken, on rosters that are typed into a workbook's Roster sheet."""

import datetime as dt

import pytest

import xlplanner
from tests.books import book, day, demand, staff

OPEN = [demand("Every day", "00:00", "24:00", Till=0, Floor=0)]
NAMED = {
    "Shifts": [
        {"Shift": "E", "Start": "06:00", "End": "14:00"},
        {"Shift": "L", "Start": "14:00", "End": "22:00"},
        {"Shift": "N", "Start": "22:00", "End": "06:00"},
    ],
    "Cover": [{"Day": "Every day", "Shift": "E", "Min": 0}],
}
LUNCH = {"Break": "Lunch", "Shifts longer than": 6, "Minutes": 30, "Earliest": 3, "Latest": 5}


def checked(folder, lines, days=7, start=None, Settings=None, **sheets):
    """`lines` is Ada's days with | between, or each person's by name."""
    lines, start = lines if isinstance(lines, dict) else {"Ada": lines}, start or day(0)
    dates = [start + dt.timedelta(number) for number in range(days)]
    roster = [
        {"Name": name} | dict.fromkeys(dates) | dict(zip(dates, line.split("|"), strict=False))
        for name, line in lines.items()
    ]
    usual = {"Staff": staff("Ada", "Bo", "Cy")} | ({} if "Shifts" in sheets else {"Demand": OPEN})
    settings = {"Start date": start, "Days": days} | (Settings or {})
    return xlplanner.check(book(folder, Settings=settings, Roster=roster, **usual | sheets))


def rules(result):
    return {problem.rule for problem in result.problems}


def ada(**limits):
    return {"Staff": [{"Name": "Ada"} | {k.replace("_", " "): v for k, v in limits.items()}]}


def ask(kind, when=1, **more):
    return {"Requests": [{"Name": "Ada", "Day": day(when), "Request": kind, **more}]}


def rule(kind, **more):
    return {"Rules": [{"Rule": kind, "Who": "Ada", **more}]}


def history(*days, start="09:00", end="17:00"):
    rows = [{"Name": "Ada", "Date": day(d), "Start": start, "End": end} for d in days]
    return {"History": [*rows, {"Name": "Bo", "Date": day(-7), "Start": start, "End": end}]}


def both(ada, bo):
    return {"Ada": ada, "Bo": bo}


TOGETHER = {"Who": "Ada, Bo"}
REPEATS = {"Settings": {"Repeats": "yes"}}
SENIORS = {"Staff": [{"Name": "Ada", "Groups": "Senior"}, {"Name": "Bo"}]}

# One case a line reads best here.
# ruff: noqa: E501
# fmt: off
CASES = [
    ("shortest_shift", ada(Shortest_shift=4), "9-13", "9-12:45"),
    ("longest_shift", ada(Longest_shift=14), "19:00-09:00", "19:00-09:15"),
    ("start_times", ada(Start_times="06:00-10:00, 14:00"), "10-18|14-18", "10:15-18"),
    ("start_step", {"Settings": {"Start step": 60}}, "9-17", "9:30-17"),
    ("length_step", {"Settings": {"Length step": 120, "Shortest shift": 3}}, "9-14", "9-13"),
    ("shortest_activity", {"Settings": {"Shortest activity": 2}}, "9-13 Till, Floor", "9-12 Till, Floor"),
    ("skill", {"Skills": [{"Name": n, "Till": "x", "Floor": 0} for n in ("Ada", "Bo", "Cy")]}, "9-17 Till", "9-17 Floor"),
    ("opening_hours", {"Demand": [demand("Every day", "08:00", "18:00", Till=0)]}, "8-18", "8-18:15"),
    ("demand", {"Demand": [demand("Mon", "09:00", "17:00", Till=1)]}, "9-17", "9-16:45"),
    ("overlap", {}, "22:00-06:00|06:00-10:00", "22:00-06:00|05:00-10:00"),
    ("overlap", REPEATS, "03:00-05:00||||||22:00-03:00", "01:00-05:00||||||22:00-03:00"),
    ("min_rest", ada(Min_rest=11), "14-22|9-17", "14-22|6-14"),
    ("min_rest", {"Settings": {"Min rest": 11}} | history(-1, start="14:00", end="22:00"), "9-17", "8-17"),
    ("min_hours_per_week", {"Settings": {}} | ada(Min_hours_per_week=16), "9-17|9-17", "9-17|9-16:45"),
    ("min_hours_per_week", {"days": 2} | ada(Min_hours_per_week=35), "9-19", "9-18:45"),  # two sevenths
    ("min_hours_per_week", ada(Min_hours_per_week=16) | ask("Leave", Hours=8), "9-17", "9-16"),
    ("max_hours_per_week", {"days": 8} | ada(Max_hours_per_week=8), "9-17|||||||9-17", "9-17||||||9-10"),
    ("max_hours_per_week", ada(Max_hours_per_week=8) | {"Breaks": [LUNCH]}, "9-17:30", "9-17:45"),
    ("max_hours_per_week", {"start": day(2), "days": 5, "Settings": {"Max hours per week": 16}} | history(0), "9-17", "9-18"),
    ("min_hours", ada(Min_hours=8), "9-17", "9-16"),
    ("max_hours", ada(Max_hours=8), "9-17", "9-18"),
    ("max_days_per_week", {"days": 8} | ada(Max_days_per_week=1), "9-17|||||||9-17", "9-17||||||9-17"),
    ("max_days", ada(Max_days=1), "9-17", "9-17||9-17"),
    ("max_weekends", {"days": 14} | ada(Max_weekends=1), "|||||9-17|9-17", "||||||9-17||||||9-17"),
    ("max_days_in_a_row", ada(Max_days_in_a_row=2), "9-17|9-17||9-17", "9-17|9-17|9-17"),
    ("max_days_in_a_row", {"Settings": {"Max days in a row": 5}} | history(-5, -4, -3, -2, -1), "|9-17", "9-17"),
    ("max_days_in_a_row", REPEATS | ada(Max_days_in_a_row=2), "9-17||||||9-17", "9-17|9-17|||||9-17"),
    ("min_days_in_a_row", ada(Min_days_in_a_row=2), "9-17||9-17|9-17|||9-17", "|9-17"),  # the ends are open
    ("min_days_in_a_row", {"Settings": {"Min days in a row": 2}} | history(-1), "9-17", ""),
    ("min_days_in_a_row", {"Settings": {"Min days in a row": 2}} | history(), "9-17|9-17", "9-17"),
    ("min_days_off_in_a_row", ada(Min_days_off_in_a_row=2), "|9-17|||9-17|9-17", "9-17||9-17"),
    ("unavailable", ask("Unavailable"), "16:00-24:00", "22:00-06:00"),
    ("unavailable", ask("Unavailable", From="12:00", To="13:00"), "|13-17", "|12:45-17"),
    ("unavailable", REPEATS | ask("Unavailable", when=6, From="22:00", To="06:00"), "6-12", "01:00-05:00"),
    ("never_together", rule("Never together", **TOGETHER) | history(-1, start="22:00", end="06:00"), both("", "6-12"), both("", "5-12")),
    ("unavailable", NAMED | ask("Unavailable", Shift="L"), "L|E", "|L"),
    ("leave", ask("Leave"), "9-17||9-17", "|9-17"),
    ("available", ask("Available", From="09:00", To="15:00"), "|9-15", "|9-15:15"),
    ("available", ask("Available"), "|22:00-06:00", "9-17"),
    ("work", ask("Work"), "|9-10", "9-17"),
    ("work", ask("Work", From="10:00", To="12:00"), "|9-12", "|11-17"),
    ("work", ask("Work", Hours=6), "|9-15", "|9-16"),
    ("work", ask("Work", Activity="Till"), "|9-15 Till", "|9-15 Till, Floor"),
    ("work", NAMED | ask("Work", Shift="L"), "|L", "|E"),
    ("breaks", {"Breaks": [LUNCH | {"Shifts longer than": 2}]}, "9-13", "9-12"),
    ("succession", NAMED | {"Shifts": [{"Shift": "E", "Hours": 8}, {"Shift": "L", "Hours": 8, "Cannot be followed by": "E"}]}, "E|L||E", "L|E"),
    ("cover", NAMED | SENIORS | {"Cover": [{"Day": "Mon", "Shift": "E", "Group": "Senior", "Min": 1}]}, both("E", ""), both("", "E")),
    ("max_cover", NAMED | {"Cover": [{"Day": "Mon", "Shift": "E", "Max": 1}]}, both("E", "L"), both("E", "E")),
    ("at_most", NAMED | rule("At most", Shift="N", Value=1), "E|N", "N||N"),
    ("at_least", NAMED | rule("At least", Shift="N", Value=2), "N||N", "E|N"),
    ("max_in_a_row", NAMED | rule("Max in a row", Shift="N", Value=2), "E|N|N||N", "N|N|N"),
    ("days_between_runs", NAMED | rule("Days between runs", Shift="N", Value=5), "N||E||||N", "N|||||N"),
    ("days_off_after", NAMED | rule("Days off after", Shift="N", Value=1), "N|N||L", "N|L"),
    ("never_together", NAMED | rule("Never together", Shift="N", **TOGETHER), both("E|N", "E|L"), both("N", "N")),
    ("never_together", rule("Never together", **TOGETHER), both("22:00-06:00", "|6-14"), both("22:00-06:00", "|5-14")),
    ("always_together", NAMED | rule("Always together", **TOGETHER), both("E|L", "E|L"), both("E", "L")),
    ("always_together", rule("Always together", **TOGETHER), both("9-17", "9-17"), both("9-17", "")),
]
# fmt: on


@pytest.mark.parametrize(
    ("name", "sheets", "kept", "broken"), CASES, ids=[case[0] for case in CASES]
)
def test_a_rule_kept_and_broken(tmp_path, name, sheets, kept, broken):
    assert rules(checked(tmp_path, kept, **sheets)) == set()
    assert rules(checked(tmp_path, broken, **sheets)) == {name}


def parts(*stretches):
    return [
        {"Name": "Ada", "Date": day(0), "Start": a, "End": b, "Kind": kind, "Activity": what}
        for a, b, kind, what in stretches
    ]


def with_lunch(start, end, last="17:00"):
    return parts(
        ("09:00", start, "Work", "Till"),
        (start, end, "Break", "Lunch"),
        (end, last, "Work", "Till"),
    )


@pytest.mark.parametrize(
    ("settings", "assignments", "found"),
    [
        ({}, with_lunch("12:00", "12:30"), set()),
        ({}, with_lunch("14:00", "14:30"), set()),
        ({}, with_lunch("11:45", "12:15"), {"breaks"}),
        ({}, with_lunch("14:15", "14:45"), {"breaks"}),
        ({}, with_lunch("12:00", "12:15"), {"breaks"}),
        ({}, with_lunch("12:00", "12:30", last="15:00"), {"breaks"}),  # too short a shift for one
        ({}, parts(("09:00", "17:00", "Work", "Till")), {"breaks"}),
        ({"Handover": 30}, parts(("09:00", "13:00", "Work", "Till")), {"handover"}),
        (
            {"Handover": 30},
            parts(("09:00", "12:30", "Work", "Till"), ("12:30", "13:00", "Handover", None)),
            set(),
        ),
    ],
)
def test_breaks_and_handover_as_another_program_assigns_them(
    tmp_path, settings, assignments, found
):
    path = book(
        tmp_path,
        Settings=settings,
        Staff=staff("Ada"),
        Demand=OPEN,
        Breaks=[LUNCH],
        Assignments=assignments,
    )
    assert rules(xlplanner.check(path)) == found


@pytest.mark.parametrize(
    ("saturday", "hours"), [(dt.date(2026, 3, 28), 7), (dt.date(2026, 10, 24), 9)]
)
def test_a_night_across_a_clock_change_has_its_real_length(tmp_path, saturday, hours):
    def night(**limits):
        zone = {"Time zone": "Europe/London"}
        return checked(
            tmp_path,
            "22:00-06:00",
            days=2,
            start=saturday,
            Settings=zone,
            **ada(Hourly_cost=10, **limits),
        )

    assert night(Longest_shift=hours, Max_hours=hours).problems == ()
    assert night().verdict.tallies["Ada"].cost == 10 * hours
    assert rules(night(Longest_shift=hours - 0.25, Max_hours=hours - 0.25)) == {
        "longest_shift",
        "max_hours",
    }


def test_rest_is_an_hour_shorter_when_the_clocks_go_forward(tmp_path):
    def rested(zone):
        settings = {"Time zone": zone, "Min rest": 11}
        return not checked(
            tmp_path, "14-22|9-17", days=2, start=dt.date(2026, 3, 28), Settings=settings
        ).problems

    assert rested("Asia/Tokyo")
    assert not rested("Europe/London")


def test_each_trade_off_is_priced_in_its_own_unit(tmp_path):
    result = checked(
        tmp_path,
        both("9-11 Till", "9-11 Till, Floor"),
        days=1,
        Settings={"Fairness weight": 0},
        Staff=[{"Name": "Ada", "Hourly cost": 15}, {"Name": "Bo"}],
        Skills=[{"Name": "Ada", "Till": 7, "Floor": 1}, {"Name": "Bo", "Till": 10, "Floor": 1}],
        Demand=[demand("Mon", "09:00", "11:00", Till=0, Floor=0) | {"Floor max": 1}],
        **ask("Prefer off", when=0, Weight=2),
    )
    assert result.verdict.costs == pytest.approx(
        {
            "Overstaffing": 4 * 2**2 + 4 * 1**2,  # Till has two too many for an hour, then one
            "Wage cost": 0.1 * 15 * (2 + 2),  # Bo's blank weighs as much as Ada's 15
            "Skill level": 0.1 * (10 - 7) * 2,
            "Changes of activity": 2,
            "Wishes": 10 * 2,
        }
    )


def test_priced_rules_cost_but_are_no_problem(tmp_path):
    cover = [
        {"Day": "Mon", "Shift": "E", "Min": 3, "Cost under": 100},
        {"Day": "Mon", "Shift": "N", "Max": 0, "Cost over": 3},
    ]
    sheets = NAMED | {"Cover": cover} | rule("At most", Shift="N", Value=0, Weight=7)
    result = checked(tmp_path, both("N|N", "E"), Settings={"Fairness weight": 0}, **sheets)
    # Each person has one block. Tuesday's night has no row on Cover, so it is spare.
    assert (result.problems, result.penalty) == ((), 2 * 100 + 3 + 2 * 7 + 2 + 8 * 5)
