"""Patterns and the Rotation plan, through real workbooks."""

import datetime as dt
from collections import Counter
from itertools import groupby

import pytest

import xlplanner
from tests.books import book, day, demand, problem_of, staff
from tests.commands import as_json, roster, rows, run, type_over
from xlplanner.model import InputError, Roster

DAYS_AND_NIGHTS = [
    {"Shift": "Day", "Time": "07:00-19:00"},
    {"Shift": "Night", "Time": "19:00-07:00"},
]
THREE_SHIFTS = [
    {"Shift": name, "Time": times}
    for name, times in (("Night", "22-06"), ("Early", "06-14"), ("Late", "14-22"))
]
WEDNESDAY = day(2)


def lines(result):
    """Each person's days, as the first letter of each shift."""
    days = range(result.problem.calendar.days)
    shifts = {p.name: [result.roster.on(p.name, d) for d in days] for p in result.problem.people}
    return {
        name: "".join((shift.name or "W")[0] if shift else "-" for shift in own)
        for name, own in shifts.items()
    }


def crews(names, pattern, apart):
    return [{"Name": n, "Pattern": pattern, "Offset": apart * at} for at, n in enumerate(names)]


def each_day(*shifts, **limits):
    return [{"Day": "Every day", "Shift": shift, "Min": 1, **limits} for shift in shifts]


def test_a_pattern_runs_on_into_the_next_period_even_with_no_starts(tmp_path):
    plan = book(
        tmp_path,
        Settings={"Start date": WEDNESDAY, "Days": 5},
        Staff=crews("ABCD", "Ours", 2),
        Shifts=DAYS_AND_NIGHTS,
        Cover=each_day("Day", "Night"),
        Patterns=[{"Pattern": "Ours", "Days": "D D N N - - - -"}],
    )
    first = xlplanner.solve(plan, budget=5)
    assert lines(first) == {"A": "DDNN-", "B": "NN---", "C": "----D", "D": "--DDN"}
    run(
        "next",
        xlplanner.write(first, tmp_path / "plan.roster.xlsx", plan),
        "--out",
        tmp_path / "2.xlsx",
    )
    second = xlplanner.solve(tmp_path / "2.xlsx", budget=5)
    assert lines(second) == {"A": "---DD", "B": "-DDNN", "C": "DNN--", "D": "N----"}
    assert not first.problems and not second.problems


@pytest.mark.parametrize(
    ("name", "shifts", "people", "apart", "worked"),
    [
        ("four on four off", DAYS_AND_NIGHTS[:1], 2, 4, 84),
        ("Four on four off with nights", DAYS_AND_NIGHTS, 4, 2, 84),
        (dt.date(2003, 2, 2), DAYS_AND_NIGHTS[:1], 2, 7, 84),  # what Excel makes of 2-2-3
        ("2-2-3 with nights", DAYS_AND_NIGHTS, 4, 7, 84),
        ("DuPont", DAYS_AND_NIGHTS, 4, 7, 84),
        ("Continental", THREE_SHIFTS, 4, 7, 126),
        ("24/48", [{"Shift": "Tour", "Time": "08:00-08:00"}], 3, 1, 56),
        ("48/96", [{"Shift": "Tour", "Time": "08:00-08:00"}], 3, 2, 56),
    ],
)
def test_each_well_known_pattern_puts_one_crew_on_every_shift(name, shifts, people, apart, worked):
    problem = problem_of(
        Settings={"Days": 168}, Staff=crews("ABCD"[:people], name, apart), Shifts=shifts
    )
    on = [
        (d, problem.pattern_on(p.name, d).shift, p.name) for p in problem.people for d in range(168)
    ]
    assert sorted((d, shift) for d, shift, _ in on if shift) == sorted(
        (d, row["Shift"]) for d in range(168) for row in shifts
    )
    assert set(Counter(name for _, shift, name in on if shift).values()) == {worked}


def test_the_holes_that_leave_makes_go_in_turn_to_the_cheapest():
    people = [{"Name": "Ada", "Pattern": "P", "Hourly cost": 10}]
    people += [
        {"Name": name, "Hourly cost": cost} for name, cost in (("Bo", 10), ("Cy", 10), ("Di", 40))
    ]
    result = xlplanner.solve(
        problem_of(
            Settings={"Start date": WEDNESDAY},
            Staff=people,
            Shifts=DAYS_AND_NIGHTS[:1],
            Cover=[{"Day": "Mon-Fri", "Shift": "Day", "Min": 1}],
            Patterns=[{"Pattern": "P", "Days": "DDDDD--", "Starts": day(-70)}],
            Requests=[{"Name": "Ada", "Day": day(3), "Until": day(8), "Request": "Leave"}],
        ),
        budget=40,
    )
    assert not result.problems and lines(result)["Ada"] == "D------"
    assert [line.count("D") for line in lines(result).values()] == [1, 2, 2, 0]


@pytest.mark.parametrize("weight", [None, 100])
def test_a_departure_is_barred_unless_it_has_a_price(weight):
    problem = problem_of(
        Settings={"Days": 4},
        Staff=crews("AB", "P", 2),
        Shifts=DAYS_AND_NIGHTS[:1],
        Cover=each_day("Day"),
        Patterns=[{"Pattern": "P", "Days": "D, D, off, off", "Starts": day(0), "Weight": weight}],
        Requests=[{"Name": "A", "Day": day(0), "Request": "Leave"}],
    )
    result = xlplanner.solve(problem, budget=100)
    assert lines(result) == {"A": "-D--", "B": "D-DD" if weight else "--DD"}
    assert result.verdict.costs.get("Patterns") == weight
    assert [found.why for found in result.problems] == [
        "Of the two on Staff, one is on leave and one is held to their pattern."
    ] * (not weight)
    idle = xlplanner.check(problem, Roster()).verdict.findings
    assert [(f.name, f.date) for f in idle if f.rule == "pattern"] == [
        ("A", day(1)), ("B", day(2)), ("B", day(3)),
    ]  # fmt: skip


def test_flexible_shifts_and_days_off_follow_patterns_too():
    sheets = {
        "Staff": crews("AB", "P", 2),
        "Patterns": [{"Pattern": "P", "Days": "10:00-16:00 W - -", "Starts": day(0)}],
    }
    flexible = xlplanner.solve(
        problem_of(
            Settings={"Days": 4, "Interval": 60},
            Demand=[demand("Every day", 9, 17, Desk=0)],
            **sheets,
        ),
        budget=5,
    )
    assert flexible.roster.on("A", 0).span == (600, 960)
    workload = [{"Day": "Every day", "Desk": 8}]
    days_off = xlplanner.solve(
        problem_of(Settings={"Days": 4}, Workload=workload, **sheets), budget=5
    )
    assert lines(flexible) == lines(days_off) == {"A": "WW--", "B": "--WW"}


@pytest.mark.parametrize(
    ("pattern", "days", "place", "said"),
    [
        ("P", "D D X2 -", "Patterns, cell B2", '"X2" is not on Shifts. Type Day or Night, or -'),
        ("P", "Continental", "Patterns, cell B2", "needs the shifts Early, Late and Night"),
        ("Q", "D -", "Staff, cell B2", '"Q" is not on Patterns.'),
    ],
)
def test_a_pattern_that_cannot_be_read_says_where_and_what_to_type(pattern, days, place, said):
    with pytest.raises(InputError) as error:
        problem_of(
            Staff=crews("A", pattern, 0),
            Shifts=DAYS_AND_NIGHTS,
            Patterns=[{"Pattern": "P", "Days": days, "Starts": day(0)}],
        )
    (found,) = error.value.problems
    assert str(found.place) == place and said in found.message


def test_a_column_and_a_sheet_of_the_users_own_by_these_names_are_left_alone():
    problem = problem_of(
        Staff=staff("A", Pattern="mornings", Offset="n/a"),
        Shifts=DAYS_AND_NIGHTS,
        Patterns=[{"Fabric": "tartan", "Metres": 3}],
    )
    assert problem.people[0].pattern is None and [n.rule for n in problem.notes] == ["unread"]


def rotation(people, Settings=None, **sheets):
    settings = {"Plan": "Rotation", "Start date": WEDNESDAY, "Days": 14, "Min rest": 11}
    sheets = {"Shifts": THREE_SHIFTS, "Cover": each_day("Early", "Late", "Night")} | sheets
    return {"Settings": settings | (Settings or {}), "Staff": people} | sheets


def cycle_in(result):
    """The cycle from its first Wednesday, read off the first week of each person's days."""
    return "".join(line[:7] for line in dict.fromkeys(lines(result).values()))


def longest(cycle, letters):
    return max(len(list(run)) for on, run in groupby(cycle * 2, letters.__contains__) if on)


def test_a_rotation_keeps_its_rules_all_the_way_round_and_runs_on(tmp_path):
    rules = [
        {"Rule": "Max in a row", "Value": 3, "Shift": "Night"},
        {"Rule": "At most", "Value": 2, "Counting": "Weekends", "Per": "any 3 weeks"},
        {"Rule": "At most", "Value": 88, "Counting": "Hours", "Per": "2 weeks"},
    ]
    limits = {"Max days in a row": 6, "Min days off in a row": 2}
    plan = book(tmp_path, **rotation(staff(*"ABCDE"), limits, Rules=rules))
    result = xlplanner.solve(plan, budget=5)
    cycle, own = cycle_in(result), list(lines(result).values())
    assert not result.problems
    assert own == [(cycle * 2)[7 * week :][:14] for week in range(5)]
    assert all(sorted(cycle[weekday::7]) == list("--ELN") for weekday in range(7))
    assert longest(cycle, "ELN") <= 6 and longest(cycle, "N") <= 3
    assert not any(bad in cycle * 2 for bad in ("LE", "NE", "NL", "E-E", "L-L", "N-N", "E-L"))
    assert [cycle[sat : sat + 2] for sat in range(3, 35, 7)].count("--") == 2
    assert all((cycle * 2)[week:][:14].count("-") >= 3 for week in range(0, 35, 7))

    solved = xlplanner.write(result, tmp_path / "plan.roster.xlsx", plan)
    (written,) = rows(solved, "Rotation pattern")
    letters = "".join(word[0] for word in written["Days"].split())
    assert (letters[2:] + letters[:2], written["Starts"].date()) == (cycle, day(0))
    run("next", solved, "--out", tmp_path / "2.xlsx")
    following = xlplanner.solve(tmp_path / "2.xlsx", budget=5)
    assert list(lines(following).values()) == [(cycle * 2)[7 * w + 14 :][:14] for w in range(5)]


def test_crews_share_a_week_and_stand_in_for_each_others_leave(tmp_path):
    together = [{"Rule": "Always together", "Who": pair} for pair in ("A, D", "B, E", "C, F")]
    sheets = rotation(staff(*"ABCDEF"), Shifts=THREE_SHIFTS[1:], Rules=together)
    result = xlplanner.solve(
        problem_of(**sheets | {"Cover": each_day("Early", "Late", Min=2)}), budget=5
    )
    own = lines(result)
    assert not result.problems and len(cycle_in(result)) == 21
    assert [own[name] for name in "ABC"] == [own[name] for name in "DEF"]

    sheets = rotation(staff(*"ABC"), Shifts=THREE_SHIFTS[1:2], Cover=each_day("Early", Min=2))
    plan = book(tmp_path, **sheets)
    as_json("solve", plan, "--in-place")
    before = roster(plan)
    spot = min(before)
    type_over(plan, {spot: "sick"})
    found = as_json("replan", plan, "--from", WEDNESDAY, "--in-place", "--budget", 200)
    assert not found["problems"] and len(found["changes"]) == 1
    assert rows(plan, "Rotation pattern")


@pytest.mark.parametrize(("days_a_week", "needed"), [(4, 6), (3, 7), (1, 21)])
def test_too_few_people_are_told_how_many_it_takes(days_a_week, needed):
    sheets = rotation(staff(*"ABC"), {"Max days per week": days_a_week})
    result = xlplanner.solve(problem_of(**sheets), budget=5)
    assert (
        result.problems[0].message
        == f"Cover needs {needed} people on a rotation. Staff has 3 people."
    )
    assert result.verdict.proposals[0].title == f"New people: {needed - 3}"


def test_a_group_is_covered_in_every_week_of_the_cycle():
    people = [{"Name": name, "Groups": "Senior" if name in "AC" else None} for name in "ABCD"]
    cover = [*each_day("Early", Min=2), *each_day("Early", Group="Senior")]
    sheets = rotation(people, {"Days": 28}, Shifts=THREE_SHIFTS[1:2], Cover=cover)
    result = xlplanner.solve(problem_of(**sheets), budget=5)
    own = lines(result)
    assert "Patterns" not in result.verdict.costs
    assert all("E" in pair for pair in zip(own["A"], own["C"], strict=True))
