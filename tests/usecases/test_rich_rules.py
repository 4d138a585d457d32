"""Posts, presence, joiners and the richer rules, from Check to Next period, in a small ward."""

import datetime as dt

import pytest
from openpyxl import load_workbook

import xlplanner
from tests.books import book, day, demand, problem_of, staff
from xlplanner import api
from xlplanner.formats import solution_xml
from xlplanner.model import InputError, RequestKind
from xlplanner.planning.precheck import impossibilities
from xlplanner.report.calendars import calendar_file
from xlplanner.usecases import detailing
from xlplanner.usecases.dataframes import dataframe
from xlplanner.usecases.tasks import Workbook
from xlplanner.views import coverage, summary
from xlplanner.views.grid import grid
from xlplanner.views.hours import hours
from xlplanner.views.problems import changes
from xlplanner.views.table import marked
from xlplanner.views.timeline import timeline

SHIFTS = [
    {"Shift": "Early", "Start": "07:00", "End": "15:00"},
    {"Shift": "Late", "Start": "13:00", "End": "21:00"},
]
WARD = {
    "Settings": {"Days": 1},
    "Staff": [{"Name": "Ann", "Groups": "Senior"}, {"Name": "Bo"}, {"Name": "Cy"}],
    "Shifts": SHIFTS,
}
POSTS = {
    "Skills": [
        {"Name": "Ann", "Triage": "x", "Resus": "x"},
        {"Name": "Bo", "Triage": "x"},
        {"Name": "Cy"},
    ],
    "Cover": [
        {"Day": "Every day", "Shift": "Early", "Activity": post, "Min": 1}
        for post in ("Triage", "Resus")
    ],
}
ANYONE = [{"Day": "Every day", "Shift": "Early", "Min": 0}]
KEYS = {"Day": "Every day", "From": "07:00", "To": "21:00", "Group": "Senior", "Min": 1}


def typed(**lines):
    """A roster made by hand, with a cell for each day from the first."""
    return [
        {"Name": name} | {day(at): cell for at, cell in enumerate(line)}
        for name, line in lines.items()
    ]


def opened(folder, name="plan.xlsx", **sheets):
    return Workbook.open(book(folder, name, **WARD | sheets))


def cover_figure(result):
    figure = next(f for f in summary.summary(result).figures if f.label == "Cover")
    return figure.value, figure.note


def values(table, row=0):
    return [marked(entry).value for entry in table.rows[row]]


def test_typed_shifts_find_the_only_posts_that_fill_every_place(tmp_path):
    result = opened(tmp_path, **POSTS, Roster=typed(Ann=["Early"], Bo=["e"], Cy=["Early"])).check()
    assert [row.days[0].text for row in grid(result).rows] == [
        "Early Resus",
        "Early Triage",
        "Early",
    ]
    assert not result.problems


def test_posts_are_shown_and_read_back(tmp_path):
    workbook = opened(tmp_path, **POSTS, Roster=typed(Ann=["early: resus"], Bo=["E Tri"]))
    result = workbook.check()
    api.write(result, tmp_path / "out.xlsx", workbook.file)
    again = Workbook.open(tmp_path / "out.xlsx")
    assert set(again.roster.shifts) == set(result.roster.shifts)
    assert not again.saved.edits
    assert timeline(result).days[0].shifts[0].bars[0].text == "Early Resus"
    now = dt.datetime(2026, 1, 1, tzinfo=dt.UTC)
    assert b"Work: Early Resus" in calendar_file(
        result.problem, "Ann", result.roster.of("Ann"), {}, now
    )
    following = api.read(again.next_period(tmp_path / "next.xlsx"))
    assert following.history.on("Ann", -1).post == "Resus"
    with pytest.raises(InputError, match="has posts"):
        solution_xml(result.problem, result.roster)


def test_an_unknown_post_says_what_to_type(tmp_path):
    with pytest.raises(InputError, match=r"cell B2.*Type Early Triage, Early Resus or just Early"):
        opened(tmp_path, **POSTS, Roster=typed(Ann=["Early Desk"])).check()


def test_a_past_shift_without_times_keeps_its_post():
    past = [{"Name": "Bo", "Date": day(-1), "Shift": "Early", "Activity": "triage"}]
    problem = problem_of(**WARD | POSTS | {"Past shifts": past})
    assert problem.history.on("Bo", -1).post == "Triage"


def test_nobody_is_counted_twice(tmp_path):
    # Two posts and a senior need two people on Early. The third of either may be on Late.
    cover = [
        *POSTS["Cover"],
        {"Day": "Mon", "Shift": "Early", "Group": "Senior", "Min": 1},
        {"Day": "Mon", "Shift": "Early or Late", "Min": 3, "Preferred": 4},
    ]
    result = opened(tmp_path, **POSTS | {"Cover": cover}, Roster=typed(Ann=["Early Resus"])).check()
    assert cover_figure(result) == (0.333, "2 places unfilled")
    table = coverage.by_day(result).table
    assert [column.group for column in table.columns[1::2]] == [
        "Early", "Early: Triage", "Early: Resus", "Early: Senior", "Late", "Early or Late",
    ]  # fmt: skip
    assert values(table)[1:] == [2, 1, 1, 0, 1, 1, 1, 1, 0, 0, "3 (4 preferred)", 1]
    assert list(dataframe(result, "coverage")["Work"])[:2] == ["Early Triage", "Early Resus"]


def test_a_keyholder_all_day_takes_two_named_shifts(tmp_path):
    people = staff("Ann", "Bo", Groups="Senior")
    result = opened(tmp_path, Staff=people, Cover=[KEYS], Roster=typed(Ann=["Early"])).check()
    assert cover_figure(result) == (0.5, "1 place unfilled")
    assert grid(result).counts[-1].label == "Senior short"
    (gap,) = result.problems
    assert gap.fix == "Giving Bo Late (8 hours) on Mon 5 Jan would cover it."


def test_a_keyholder_with_flexible_shifts(tmp_path):
    sheets = {
        "Settings": {"Days": 1},
        "Staff": WARD["Staff"],
        "Demand": [demand("Mon", "09:00", "17:00", Till=1)],
        "Cover": [KEYS | {"From": "09:00", "To": "17:00"}],
        "Roster": typed(Ann=["9-13"], Bo=["13-15"]),
    }
    result = xlplanner.check(book(tmp_path, **sheets))
    assert cover_figure(result) == (0.5, "4 hours short")  # 2 of them are Till's too
    assert values(coverage.by_clock(result).presence)[1:] == [1, 0]
    gap = next(found for found in result.problems if found.rule == "cover")
    assert gap.fix == "Giving Ann 09:00-17:00 on Mon 5 Jan would cover it."


def test_an_empty_post_is_explained(tmp_path):
    result = opened(tmp_path, **POSTS, Roster=typed(Ann=["Early Triage"], Cy=["Late"])).check()
    (gap,) = result.problems
    assert gap.why == "Of the one who can work Resus, one is needed on another post."
    assert gap.fix == "Training Bo on Resus would cover it: Early Resus (8 hours) on Mon 5 Jan."


def test_a_joiner(tmp_path):
    people = [{"Name": "Ann", "First day": day(3), "Min hours per week": 35, "Min hours": 28}]
    sheets = {"Settings": {}, "Staff": people, "Cover": ANYONE}
    workbook = opened(tmp_path, **sheets, Roster=typed(Ann=[None] * 3 + ["Early"] * 3))
    assert not impossibilities(workbook.problem)
    result = workbook.check()
    assert [cell.text for cell in grid(result).rows[0].days[2:4]] == ["–", "Early"]
    assert values(hours(result))[2:4] == [
        "16 h or more",
        "from Thu 8 Jan; 20 h or more in the week from Mon 5 Jan",
    ]
    api.write(result, tmp_path / "out.xlsx", workbook.file)
    assert not Workbook.open(tmp_path / "out.xlsx").saved.edits


@pytest.mark.parametrize(
    ("rule", "fix"),
    [
        ({"Rule": "All or none", "Day": "Weekend"}, "Early (8 hours) on Sun 11 Jan"),
        ({"Rule": "Min in a row", "Value": 2, "Shift": "Early"}, "Early (8 hours) on Fri 9 Jan"),
        ({"Rule": "At least", "Value": 1, "Shift": "Late", "Day": "Sat"}, "Late (8 hours) on Sat"),
        ({"Rule": "Never in sequence", "Shift": "Early > Off"}, "Early (8 hours) on Sun 11 Jan"),
        ({"Rule": "Max in a row", "Value": 4, "Counting": "Days off"}, "(8 hours) on"),
    ],
)
def test_a_rule_that_needs_more_work_has_a_remedy(tmp_path, rule, fix):
    sheets = {"Settings": {}, "Staff": staff("Ann"), "Cover": ANYONE, "Rules": [rule]}
    (found,) = opened(tmp_path, **sheets, Roster=typed(Ann=[None] * 5 + ["Early"])).check().problems
    assert fix in found.fix
    assert found.fix.endswith("would make it up.")


def test_an_unfair_share_is_handed_over(tmp_path):
    sheets = {"Settings": {}, "Staff": staff("Ann", "Bo"), "Cover": ANYONE}
    rules = [{"Rule": "Share fairly"}]
    (found,) = (
        opened(tmp_path, **sheets, Rules=rules, Roster=typed(Ann=["Early"] * 2)).check().problems
    )
    assert found.fix == "Moving Early (8 hours) on Mon 5 Jan from Ann to Bo would be fairer."


def test_what_is_plainly_impossible():
    def messages(**sheets):
        return [found.message for found in impossibilities(problem_of(**WARD | sheets))]

    leave = [{"Name": "Ann", "Day": "Mon", "Request": "Leave"}]
    assert messages(**POSTS, Requests=leave) == [
        "Mon 5 Jan, Early, Resus: 1 needed, but nobody with the skill is free."
    ]
    assert messages(Cover=[KEYS], Requests=leave) == [
        "Mon 5 Jan 07:00-21:00, Senior: 1 needed, but at times nobody can be there."
    ]
    assert not messages(Cover=[{"Day": "Mon", "Shift": "Early or Late", "Min": 3, "Preferred": 9}])
    least, most = {"Rule": "At least", "Value": 3}, {"Rule": "At most", "Value": 2}
    week = {"Settings": {}, "Cover": ANYONE}
    assert messages(**week, Rules=[least, most])
    assert not messages(**week, Rules=[least, most | {"Day": "Weekend"}])
    assert not messages(**week, Rules=[least | {"Per": "Month"}, most | {"Per": "Month"}])


def test_a_re_plan_moves_posts_to_cover_for_sickness(tmp_path):
    skills = [{"Name": "Cy", "Triage": "x"}, *staff("Ann", "Bo", Triage="x", Resus="x")]
    roster = typed(Ann=["Early Resus"], Bo=["Early Triage"])
    workbook = opened(tmp_path, **POSTS | {"Skills": skills}, Roster=roster)
    api.write(workbook.check(), tmp_path / "out.xlsx", workbook.file)
    edited = load_workbook(tmp_path / "out.xlsx")
    edited["Roster (planner)"]["B6"] = "sick"
    edited.save(tmp_path / "out.xlsx")
    result = Workbook.open(tmp_path / "out.xlsx", budget=5).replan(day(0))
    assert [(row[0], row[2], row[3]) for row in changes(result).rows] == [
        ("Ann", "Early Resus", "off"),
        ("Bo", "Early Triage", "Early Resus"),
        ("Cy", "off", "Early Triage"),
    ]


def test_a_stand_in_needs_the_skill_and_must_keep_a_trainee_company(tmp_path):
    workbook = opened(tmp_path, **POSTS, Roster=typed(Ann=["Early Triage"]))
    assert [offer.name for offer in workbook.standins("Ann", day(0)).takers] == ["Bo"]
    people = [*WARD["Staff"], {"Name": "Di", "Groups": "Senior"}]
    for needs in (
        {"Cover": ANYONE, "Rules": [{"Rule": "Only with", "Who": "Cy", "With": "Senior"}]},
        {"Cover": [KEYS | {"To": "15:00"}]},
    ):
        workbook = opened(
            tmp_path, Staff=people, **needs, Roster=typed(Ann=["Early"], Cy=["Early"])
        )
        assert [offer.name for offer in workbook.standins("Ann", day(0)).takers] == ["Di"]


@pytest.mark.parametrize(
    ("rule", "earliest"),
    [
        ({"Rule": "At most", "Value": 9, "Per": "Month"}, -91),
        (
            {
                "Rule": "At most",
                "Value": 48,
                "Counting": "Hours",
                "Per": "Week, averaged over 17 weeks",
            },
            -126,
        ),
        ({"Rule": "Max in a row", "Value": 15, "Counting": "Weekends"}, -119),
        ({"Rule": "At most", "Value": 1, "Day": f"{day(-200)}, {day(9)}"}, -207),
        ({"Rule": "Share fairly", "Day": "Sun"}, -366),
    ],
)
def test_next_period_keeps_the_history_that_a_rule_needs(tmp_path, rule, earliest):
    past = [{"Name": "Ann", "Date": day(-ago), "Shift": "Early"} for ago in range(1, 370)]
    sheets = {"Settings": {}, "Cover": ANYONE, "Rules": [rule], "Past shifts": past}
    workbook = opened(tmp_path, **sheets, Roster=typed(Ann=["Early"]))
    assert api.read(workbook.next_period(tmp_path / "next.xlsx")).known_from == earliest


@pytest.mark.parametrize(
    "requests", [{}, {"Requests": [{"Name": "Bo", "Day": "Mon", "Request": "Prefer off"}]}]
)
def test_next_period_carries_sickness_that_a_window_still_counts(tmp_path, requests):
    rules = [{"Rule": "At most", "Value": 80, "Counting": "Hours", "Per": "any 14 days"}]
    sheets = POSTS | requests | {"Settings": {"Days": 2}, "Rules": rules}
    workbook = opened(tmp_path, **sheets, Roster=typed(Ann=["Early Resus"] * 2))
    api.write(workbook.check(), tmp_path / "out.xlsx", workbook.file)
    edited = load_workbook(tmp_path / "out.xlsx")
    edited["Roster (planner)"]["B6"] = "sick"
    edited.save(tmp_path / "out.xlsx")
    following = api.read(Workbook.open(tmp_path / "out.xlsx").next_period(tmp_path / "next.xlsx"))
    leave = [r for r in following.requests if r.kind is RequestKind.LEAVE]
    assert [(r.person, r.day, r.minutes) for r in leave] == [("Ann", -2, 480)]


def test_detail_keeps_what_each_rule_means(tmp_path):
    rules = [
        {"Rule": "At most", "Value": 3, "Shift": "Night", "Per": "any 14 days"},
        {
            "Rule": "At most",
            "Value": 3,
            "Counting": "Hours",
            "Day": "School",
            "Per": "Day",
            "Weight": 1,
        },
        {"Rule": "At most", "Value": 80, "Counting": "Hours", "Per": "2 weeks"},
        {"Rule": "At most", "Value": 6, "Shift": "Closing"},
        {"Rule": "At most", "Value": 15},
        {"Rule": "Only with", "Who": "Bo", "With": "Senior"},
    ]
    path = book(
        tmp_path,
        Settings={"Days": 21, "Plan": "Days off", "Night": "23:00-06:00"},
        Staff=[{"Name": "Ann", "Groups": "Senior"}, {"Name": "Bo", "First day": day(8)}],
        Workload=[{"Day": "Every day", "Till": 8}],
        Demand=[demand("Every day", "07:00", "21:00", Till=1)],
        Cover=[KEYS],
        Dates=[{"Name": "School", "Day": day(8), "Until": day(9)}],
        Rules=rules,
        Roster=typed(Ann=["Work", "off"] * 10),
    )
    week = api.read(detailing.detail(Workbook.open(path), path, day(7), 1)[0])
    nights, school, block, closing, company = week.rules
    assert (nights.per.number, week.night, week.known_from) == (14, (23 * 60, 30 * 60), -7)
    assert school.days.dates == {1, 2}
    assert (block.value, block.days.dates) == (80 * 60, set(range(-7, 7)))
    assert (closing.value, company.partners) == (2, ("Ann",))
    assert (week.person("Bo").first_day, len(week.cover)) == (1, 7)
