"""Situations from real rostering, each with an answer that can be worked out by hand."""

import datetime as dt
from collections import Counter

import pytest

import xlplanner
from tests.books import book, day, demand, problem_of, staff

pytestmark = pytest.mark.usefixtures("without_proofs")
SEVEN = staff(*"ABCDEFG")
DAY_SHIFT = [{"Shift": "D", "Start": "09:00", "End": "17:00"}]
NIGHTS = [*DAY_SHIFT, {"Shift": "N", "Start": "22:00", "End": "06:00"}]


def solved(folder, **sheets):
    return xlplanner.solve(book(folder, **sheets), budget=40)


def days_of(result, name):
    return [shift.day for shift in result.roster.of(name)]


@pytest.fixture(params=["named", "flexible"])
def needing(request):
    """Sheets that ask for so many people from 09:00 to 17:00, either way."""

    def sheets(people, Settings=None):
        settings = Settings or {}
        if request.param == "named":
            cover = [{"Day": days, "Shift": "D", "Min": n, "Max": n} for days, n in people.items()]
            return {"Settings": settings, "Shifts": DAY_SHIFT, "Cover": cover}
        rows = [demand(days, "09:00", "17:00", Work=n) for days, n in people.items()]
        return {"Settings": {"Shortest shift": 8, "Longest shift": 8} | settings, "Demand": rows}

    return sheets


def test_twelve_shifts_among_seven_people(tmp_path, needing):
    result = solved(tmp_path, Staff=SEVEN, **needing({"Mon-Thu": 3}, {"Days": 4}))
    assert Counter(len(days_of(result, name)) for name in "ABCDEFG") == {2: 5, 1: 2}


def test_contracts_of_32_and_8_hours_share_five_shifts(tmp_path, needing):
    people = [{"Name": name, "Max hours per week": hours} for name, hours in (("A", 32), ("B", 8))]
    result = solved(tmp_path, Staff=people, **needing({"Mon-Fri": 1}))
    assert (len(days_of(result, "A")), len(days_of(result, "B")), result.problems) == (4, 1, ())


def test_credited_leave_counts_towards_the_week(tmp_path, needing):
    result = solved(
        tmp_path,
        Staff=[{"Name": "A", "Min hours per week": 40, "Max hours per week": 40}, {"Name": "B"}],
        Requests=[
            {"Name": "A", "Day": day(0), "Request": "Leave", "Hours": 8},
            {"Name": "A", "Day": day(1), "Request": "Unavailable"},
        ],
        **needing({"Every day": 1}),
    )
    assert result.verdict.tallies["A"].minutes == 32 * 60
    assert min(days_of(result, "A")) >= 2
    assert result.problems == ()


def past(name, *days, start="09:00", end="17:00"):
    return [{"Name": name, "Date": day(d), "Start": start, "End": end} for d in days]


def test_history_lets_a_lone_first_day_finish_a_run(tmp_path, needing):
    sheets = needing({"Mon": 1, "Tue-Sun": 0}, {"Min days in a row": 2})
    result = solved(
        tmp_path, Staff=staff("A", "B"), History=past("A", -1) + past("B", -4, -5), **sheets
    )
    assert (days_of(result, "A"), days_of(result, "B"), result.problems) == ([0], [], ())


@pytest.mark.parametrize(
    ("limit", "history"),
    [
        ({"Max days in a row": 5}, past("A", -5, -4, -3, -2, -1)),
        ({"Min rest": 11}, past("A", -1, start="15:00", end="23:00")),
    ],
)
def test_history_can_rule_out_the_first_day(tmp_path, needing, limit, history):
    result = solved(
        tmp_path, Staff=staff("A"), History=history, **needing({"Mon-Tue": 1}, {"Days": 2} | limit)
    )
    assert days_of(result, "A") == [1]


def test_a_night_is_followed_by_a_day_off_and_five_days_without_nights(tmp_path):
    result = solved(
        tmp_path,
        Staff=staff("A"),
        Shifts=NIGHTS,
        Cover=[
            {"Day": "Every day", "Shift": "D", "Min": 1, "Cost under": 50},
            {"Day": "Wed-Sun", "Shift": "N", "Min": 1, "Cost under": 500},
            {"Day": "Tue", "Shift": "N", "Max": 0},
        ],
        Requests=[{"Name": "A", "Day": day(0), "Shift": "N", "Request": "Work"}],
        Rules=[
            {"Rule": "Days off after", "Shift": "N", "Value": 1},
            {"Rule": "Days between runs", "Shift": "N", "Value": 5},
        ],
    )
    assert (
        "".join(s.name if (s := result.roster.on("A", d)) else "-" for d in range(7)) == "N-DDDDN"
    )


def test_someone_away_on_tuesday_does_not_get_monday_night(tmp_path):
    result = solved(
        tmp_path,
        Settings={"Shortest shift": 8},
        Staff=[{"Name": "A"}, {"Name": "B", "Hourly cost": 99}],
        Demand=[demand("Mon", "22:00", "06:00", Work=1)],
        Requests=[{"Name": "A", "Day": "Tue", "Request": "Unavailable"}],
    )
    assert [(shift.person, shift.span) for shift in result.roster.shifts] == [
        ("B", (22 * 60, 30 * 60))
    ]


def test_two_people_for_twelve_hours_waste_nothing(tmp_path):
    settings = {"Days": 1, "Shortest shift": 6, "Longest shift": 13}
    result = solved(
        tmp_path,
        Settings=settings,
        Staff=staff(*"ABCD"),
        Demand=[demand("Mon", "08:00", "20:00", Work=2)],
    )
    assert (result.hours, result.status) == (24, "optimal")


def test_a_date_replaces_its_weekday(tmp_path, needing):
    result = solved(tmp_path, Staff=SEVEN, **needing({"Mon": 3, day(7): 0}, {"Days": 8}))
    assert [shift.day for shift in result.roster.shifts] == [0, 0, 0]


def test_too_few_people_still_get_a_roster_that_names_the_gap(tmp_path, needing):
    result = solved(tmp_path, Staff=staff("A", "B"), **needing({"Mon": 3}, {"Days": 1}))
    (problem,) = result.problems
    assert (len(result.roster.shifts), result.status, problem.date) == (2, "short", day(0))
    assert "1 person short" in problem.message
    assert problem.subject in ("D", "Work")
    assert "two are already on it" in problem.why


def test_two_people_around_the_clock_in_a_repeating_day(tmp_path):
    settings = {
        "Days": 1,
        "Repeats": "yes",
        "Interval": 60,
        "Shortest shift": 4,
        "Longest shift": 8,
    }
    result = solved(
        tmp_path, Settings=settings, Staff=SEVEN, Demand=[demand("Mon", "00:00", "24:00", Work=2)]
    )
    assert (result.hours, result.problems) == (48, ())


def test_weekends_are_shared_evenly(tmp_path, needing):
    result = solved(tmp_path, Staff=staff(*"ABCD"), **needing({"Every day": 2}, {"Days": 14}))
    assert {(tally.shifts, tally.weekend_days) for tally in result.verdict.tallies.values()} == {
        (7, 2)
    }


def test_those_who_had_the_weekends_in_history_are_spared_the_next(tmp_path, needing):
    history = past("A", -1, -2, -8, -9) + past("B", -3, -4, -5, -6)
    result = solved(tmp_path, Staff=staff("A", "B"), History=history, **needing({"Every day": 1}))
    assert {5, 6} <= set(days_of(result, "B"))


def test_a_night_on_which_the_clocks_go_back_is_too_long_for_one_person(tmp_path):
    settings = {
        "Start date": dt.date(2026, 10, 24),
        "Days": 2,
        "Time zone": "Europe/London",
        "Longest shift": 8,
    }
    result = solved(
        tmp_path,
        Settings=settings,
        Staff=staff("A", "B"),
        Demand=[demand("Sat", "22:00", "06:00", Work=1)],
    )
    assert (result.hours, len(result.roster.shifts), result.problems) == (9, 2, ())


@pytest.mark.parametrize("workers", [1, 5])
def test_a_seed_and_a_budget_repeat_exactly(tmp_path, needing, workers):
    path = book(
        tmp_path,
        Staff=staff(*"ABCDEFGHIJKL"),
        **needing({"Every day": 5}, {"Days": 56, "Max days in a row": 3}),
    )
    first, again, other = (
        xlplanner.solve(path, seed=seed, budget=12, workers=workers).roster for seed in (1, 1, 2)
    )
    assert first == again != other


def test_stop_keeps_a_legal_roster(tmp_path, needing):
    asked = []
    path = book(
        tmp_path,
        Staff=staff(*"ABCDEFGHIJKL"),
        **needing({"Every day": 5}, {"Days": 28, "Max days in a row": 3}),
    )
    result = xlplanner.solve(path, time_limit=600, stop=lambda: asked.append(1) or True)
    assert result.stopped
    assert result.roster.shifts
    assert {problem.severity for problem in result.problems} <= {"short"}


def test_an_unknown_method_lists_the_known_ones(tmp_path):
    path = book(
        tmp_path, Staff=SEVEN, Shifts=DAY_SHIFT, Cover=[{"Day": "Mon", "Shift": "D", "Min": 1}]
    )
    with pytest.raises(xlplanner.InputError, match="auto, exact or rcpsp"):
        xlplanner.solve(path, method="vns")


def test_with_no_max_on_cover_nobody_is_given_a_needless_shift(tmp_path):
    result = solved(
        tmp_path, Staff=SEVEN, Shifts=NIGHTS, Cover=[{"Day": "Mon-Sat", "Shift": "D", "Min": 2}]
    )
    assert Counter(shift.name for shift in result.roster.shifts) == {"D": 12}


def test_a_thin_shift_is_preferred_to_an_empty_one(tmp_path):
    cover = [{"Day": "Mon", "Shift": "D", "Min": 3}, {"Day": "Mon", "Shift": "N", "Min": 1}]
    result = solved(tmp_path, Staff=staff(*"ABC"), Shifts=NIGHTS, Cover=cover)
    assert Counter(shift.name for shift in result.roster.shifts) == {"D": 2, "N": 1}


def test_people_keep_to_their_own_start_time(tmp_path):
    settings = {"Days": 5, "Interval": 60, "Shortest shift": 6, "Longest shift": 6}
    result = solved(
        tmp_path,
        Settings=settings,
        Staff=staff("A", "B"),
        Demand=[demand("Mon-Fri", "08:00", "20:00", Work=1)],
    )
    assert len({(shift.person, shift.span[0] % 1440) for shift in result.roster.shifts}) == 2


def test_rest_counts_from_when_a_named_shift_in_history_really_ended(tmp_path):
    history = [{"Name": "A", "Date": day(-1), "Shift": "N", "Start": "16:00", "End": "22:00"}]
    sheets = {
        "Shifts": NIGHTS,
        "Cover": [{"Day": "Mon", "Shift": "D", "Min": 1}],
        "History": history,
    }
    assert solved(tmp_path, Settings={"Min rest": 11}, Staff=staff("A"), **sheets).problems == ()


def test_demand_beside_named_shifts_is_never_silently_ignored(tmp_path):
    with pytest.raises(xlplanner.InputError, match="Fill in Cover"):
        solved(
            tmp_path,
            Staff=SEVEN,
            Shifts=DAY_SHIFT,
            Demand=[demand("Mon", "09:00", "17:00", Till=1)],
        )


def test_nobody_starts_or_ends_in_the_small_hours_where_another_time_would_do():
    plan = problem_of(
        Settings={"Interval": 60, "Shortest shift": 6, "Longest shift": 10, "Min rest": 11},
        Staff=staff(*"ABCDEF"),
        Demand=[demand("Every day", "00:00", "24:00", Phones=1)],
    )
    result = xlplanner.solve(plan, budget=60)
    assert not result.problems
    shifts = result.table("shifts")
    assert not {*shifts["Start"].dt.hour, *shifts["End"].dt.hour} & {1, 2, 3, 4}


@pytest.mark.usefixtures("without_exact")
def test_the_last_night_lasts_until_the_next_period_can_take_over():
    round_the_clock = {
        "Settings": {"Shortest shift": 8, "Longest shift": 8, "Start times": "07:00, 15:00, 23:00"},
        "Staff": staff(*"ABCDEF"),
        "Demand": [demand("Every day", "00:00", "24:00", Phones=1)],
    }
    result = xlplanner.solve(problem_of(**round_the_clock), budget=60)
    assert result.hours == 7 * 24
    assert result.table("shifts")["End"].max() == dt.datetime.combine(day(7), dt.time(7))
    (first_morning,) = result.problems
    assert first_morning.window == (0, 7 * 60)
    assert "before 07:00" in first_morning.why

    eve = [{"Name": "A", "Date": day(-1), "Start": "23:00", "End": "07:00"}]
    assert not xlplanner.solve(problem_of(**round_the_clock, History=eve), budget=60).problems


def test_a_site_that_shuts_at_midnight_has_no_last_night():
    plan = problem_of(
        Settings={"Interval": 60, "Start times": "08:00-16:00"},
        Staff=staff("A"),
        Demand=[demand("Every day", "08:00", "24:00", Bar=1)],
    )
    assert plan.demand.needed.sum() == 7 * 16


def test_an_opening_shorter_than_any_shift_is_foreseen_and_explained(tmp_path):
    plan = book(
        tmp_path,
        Settings={"Shortest shift": 6},
        Staff=staff("A"),
        Demand=[demand("Sun", "10:00", "15:00", Kitchen=1)],
    )
    assert [found.rule for found in xlplanner.check(plan).problems] == ["too_few_people"]
    (gap,) = xlplanner.solve(plan, budget=5).problems
    assert "Shortest shift" in gap.why
    assert gap.fix.startswith("Allowing A a shift of only 5 hours would cover it: 10:00-15:00")


def test_more_leave_than_a_week_can_hold_gets_a_note():
    def notes(last):
        leave = {"Name": "A", "Day": day(0), "Until": day(last), "Request": "Leave", "Hours": 8}
        return problem_of(
            Staff=staff("A", **{"Max hours per week": 40}),
            Demand=[demand("Mon", "10:00", "15:00", Till=1)],
            Requests=[leave],
        ).notes

    assert not notes(4)
    assert "56 hours of leave" in notes(6)[0].message
