"""Managers' own sheets inside a plan: Roster, Availability, Requests, Past shifts and Codes."""
# ruff: noqa: E501

import datetime as dt

import pytest

from tests import rotas
from tests.books import demand, staff
from tests.commands import run
from tests.workbook.inputs.test_day_tables import MARCH, D, damaged, sheet
from xlplanner.model import InputError
from xlplanner.usecases.tasks import Workbook
from xlplanner.workbook.sources.objects import as_cells

WARD = {
    "Shifts": [
        {"Shift": "Early", "Start": "06:00", "End": "14:00"},
        {"Shift": "Late", "Start": "14:00", "End": "22:00"},
    ],
    "Cover": [{"Day": "Every day", "Shift": "Early", "Min": 0}],
}
BAR = {"Demand": [demand("Every day", "14:00", "23:00", Bar=0)]}
ALWAYS = {"Demand": [demand("Every day", "00:00", "24:00", Bar=0)]}
GARDEN = {"Workload": [{"Day": "Every day", "Work": 8}]}


def cells(work=WARD, days=7, **typed):
    settings = {"Start date": MARCH, "Days": days, "Min rest": 11}
    sheets = as_cells({"Settings": settings, "Staff": staff("Ada", "Bo", "Cy"), **work})
    own = {t.replace("_", " "): sheet(r) if isinstance(r, str) else r for t, r in typed.items()}
    return sheets | own


def plan(*arguments, **typed):
    return Workbook(cells(*arguments, **typed), {})


def errors(*arguments, **typed):
    with pytest.raises(InputError) as raised:
        plan(*arguments, **typed).check()
    return {str(problem.place): problem.message for problem in raised.value.problems}


def notes(result):
    return "\n".join(map(str, result.problem.notes))


def hours(span):
    return span and "-".join(f"{minute % 1440 / 60:g}" for minute in span)


def asked(workbook):
    """The period's requests, as "Ada Leave 0" or "Bo Available 1 9-17"."""
    said = (
        (r.person, r.kind, str(r.day), r.shift, hours(r.window), r.minutes and f"{r.minutes}m")
        for r in workbook.problem.requests
        if 0 <= r.day < workbook.problem.calendar.days
    )
    return sorted(" ".join(filter(None, each)) for each in said)


@pytest.mark.parametrize("layout", rotas.LAYOUTS)
def test_a_rest_breach_is_found_in_every_layout(layout):
    roster = {"Ada": {D[0]: "Late", D[1]: "Early"}, "Bo": {D[0]: "Early"}, "Cy": {D[6]: "Late"}}
    result = plan(Roster=layout(roster, D[:7])).check()
    assert [(p.rule, p.name, p.date) for p in result.problems] == [("min_rest", "Ada", D[1])]
    assert len(result.roster.shifts) == 4


@pytest.mark.parametrize("layout", rotas.LAYOUTS[:-2])  # a list has its declared headings
def test_past_shifts_availability_and_requests_take_the_same_layouts(layout):
    past = [MARCH - dt.timedelta(days=n) for n in range(7, 0, -1)]
    worked = {"Ada": {past[6]: "Late"}, "Bo": {past[0]: "Early"}, "Cy": {past[5]: "Late"}}
    free = {"Ada": {D[0]: "Late"}, "Bo": {D[3]: "Early"}, "Cy": {D[6]: "Late"}}
    away = {"Ada": {D[1]: "Leave"}, "Bo": {D[2]: "Leave"}, "Cy": {D[2]: "Leave"}}
    workbook = plan(
        Past_shifts=layout(worked, past),
        Availability=layout(free, D[:7]),
        Requests=layout(away, D[:7]),
    )
    history = {(s.person, s.day, s.name) for s in workbook.problem.history.shifts}
    assert history == {("Ada", -1, "Late"), ("Bo", -7, "Early"), ("Cy", -2, "Late")}
    assert [said for said in asked(workbook) if "Unavailable" not in said] == [
        "Ada Available 0 Late", "Ada Leave 1", "Bo Available 3 Early", "Bo Leave 2",
        "Cy Available 6 Late", "Cy Leave 2",
    ]  # fmt: skip


@pytest.mark.parametrize(
    ("typed", "right"),
    [
        ("|@0|@1|@2\nName|Mon|Tue|Wed\nAda|off", ["Ada Unavailable 0"]),
        ("Week commencing 8 March 2027\nName|Mon|Tue\nAda|off", ["Ada Unavailable 7"]),
        ("From 1 March 2027\nName|Mon|Tue\nAda|off", ["Ada Unavailable 0", "Ada Unavailable 7"]),
        ("Name|Mon-Fri|Weekend|@5\nAda||off|leave", ["Ada Leave 5", "Ada Unavailable 12",
                                                    "Ada Unavailable 13", "Ada Unavailable 6"]),
        ("|@0||@1\nName|Start|Finish|Start|Finish\nAda|9:00|13:00|12:00|17:00",
         ["Ada Available 0 9-13", "Ada Available 1 12-17"]),
        ("|@0||@1\nName|AM|PM|AM|PM\nAda|off||off|off", ["Ada Unavailable 0 Early", "Ada Unavailable 1"]),
        ("Name|Date|Availability\nAda|@0|9-17\nBo|@1|off", ["Ada Available 0 9-17", "Bo Unavailable 1"]),
        ("Name|Day|Shift\nAda|Tue|9-17\nBo|Tue|Late", ["Ada Available 1 9-17", "Ada Available 8 9-17",
                                                      "Bo Available 1 Late", "Bo Available 8 Late"]),
        ("Name|@0|@1\nAda|no Late|Prefer off\nBo|Early or Late",
         ["Ada Prefer off 1", "Ada Unavailable 0 Late", "Bo Available 0 Early", "Bo Available 0 Late"]),
    ],
)  # fmt: skip
def test_availability_means_the_days_that_it_shows(typed, right):
    assert asked(plan(days=14, Availability=typed)) == right


def test_n_is_a_no_unless_other_shifts_are_named_beside_it():
    work = {
        "Shifts": [{"Shift": name, "Hours": 8} for name in "DN"],
        "Cover": [{"Day": "Mon", "Shift": "N", "Min": 0}],
    }
    assert asked(plan(work, Availability="Name|@0|@1\nAda|Y|N")) == ["Ada Available 0"]
    assert asked(plan(work, Availability="Name|@0|@1\nAda|D|N")) == [
        "Ada Available 0 D",
        "Ada Available 1 N",
    ]


def test_a_morning_that_starts_before_opening_stays_a_morning():
    workbook = plan({"Demand": [demand("Mon", 9, 23, Till=0)]}, Availability="Name|@0\nAda|8-10")
    assert asked(workbook) == ["Ada Available 0 8-10"]
    assert '"08:00-10:00" as typed' in notes(workbook)


def test_availability_that_stops_short_of_the_period_says_so():
    result = plan(Availability="Name|@0|@1|@2\nAda|yes|yes").check()
    assert "So Ada cannot work then" in notes(result)


OWN_CODES = "Name|@0|@1|@2\nAda|U|U|FW\nBo|FW||u"


def test_each_code_is_asked_about_once_and_answered_on_codes():
    found = errors(Availability=OWN_CODES)
    assert list(found) == ["Availability, cell B2", "Availability, cell D2"]
    assert 'What does "U" mean? It is in this cell and 2 more' in found["Availability, cell B2"]
    workbook = plan(Availability=OWN_CODES, Codes="Code|Means|Hours\nU|Leave|8\nFW|Prefer off")
    assert asked(workbook) == [
        "Ada Leave 0 480m", "Ada Leave 1 480m", "Ada Prefer off 2", "Bo Leave 2 480m", "Bo Prefer off 0"
    ]  # fmt: skip


def test_codes_serve_the_roster_and_both_lists():
    own = {
        "Roster": "Name|@0|@1|@2\nAda|F|K|x\nBo|S|F|?",
        "Requests": "Name|Day|Request\nCy|@0|K\nCy|@1|K",
        "Past_shifts": "Name|Date|Shift\nAda|@-1|S\nBo|@-1|K\nCy|@-1|K",
    }
    assert sorted(errors(**own)) == [
        "Past shifts, cell C2",
        "Past shifts, cell C3",
        "Requests, cell C2",
    ]
    workbook = plan(Key="Code|Meaning\nF|Early\nS|Late\nK|Sick\nx|Off\n?|Nothing", **own)
    shifts = {
        (s.person, s.day, s.name) for s in workbook.roster.shifts + workbook.problem.history.shifts
    }
    assert shifts == {
        ("Ada", -1, "Late"),
        ("Ada", 0, "Early"),
        ("Bo", 0, "Late"),
        ("Bo", 1, "Early"),
    }
    assert asked(workbook) == ["Cy Leave 0", "Cy Leave 1"]
    assert workbook.saved.by_hand["Ada", 1].away == "sick"


def test_leave_by_a_code_counts_towards_the_contract_from_then_on(tmp_path):
    sheets = cells(Roster="Name|@0|@1\nAda|Early|U", Codes="Code|Means|Hours\nU|Leave|7.5")
    sheets["Staff"] = [["Name", "Min hours per week"], ["Ada", 15.5]]
    run("check", rotas.save(tmp_path / "plan.xlsx", **sheets))
    again = Workbook.open(tmp_path / "plan.roster.xlsx").check()
    assert (again.problems, again.verdict.tallies["Ada"].leave_by_week) == ((), (450,))
    assert 'Make changes on "Roster (planner)"' in notes(again)


def test_a_row_of_codes_is_judged_only_when_it_is_used():
    codes = "Code|Means\nU|Something else\nB|Leave\nB|Off"
    assert not plan(Codes=codes).problem.notes
    assert not plan(Codes="Code|Account\n100|Wages").problem.notes
    assert list(errors(Codes=codes, Availability="Name|@0|@1\nAda|U|B")) == [
        "Codes, cell B2", "Codes, cell B4"
    ]  # fmt: skip


@pytest.mark.parametrize(
    ("work", "typed", "right"),
    [
        (BAR, "2-10", "14-22"), (BAR, "2:30 - 11", "14.5-23"), (BAR, "02:00-10:00", "2-10"),
        (BAR, "2-5, 7-11", "14-23"), (BAR, "Bar 3-9", "15-21"), (BAR, "12-8", "12-20"),
        (WARD, "2-10", "14-22"), (WARD, "Late (14-22)", "14-22"), (WARD, "Earlies", "6-14"),
        (ALWAYS, "2am-10am", "2-10"), (ALWAYS, "9-17 (8h)", "9-17"),
    ],
)  # fmt: skip
def test_times_are_read_as_the_opening_hours_suggest(work, typed, right):
    (shift,) = plan(work, Roster=[["Name", MARCH], ["Ada", typed]]).roster.shifts
    assert hours(shift.span) == right


def test_the_afternoon_is_said_aloud_on_every_sheet():
    workbook = plan(
        BAR,
        Roster="Name|@0\nAda|2-10",
        Availability="Name|@0|@1\nBo|3-9|after 5",
        Past_shifts="Name|@-1\nCy|4-11",
    )
    assert asked(workbook) == ["Bo Available 0 15-21", "Bo Available 1 17-0"]
    assert hours(workbook.problem.history.shifts[0].span) == "16-23"
    said = notes(workbook.check())
    assert all(each in said for each in ('"2-10" as 14:00-22:00', '"3-9" as 15:00', '"4-11" as 16'))


@pytest.mark.parametrize("title", ["Roster", "Availability"])
def test_where_both_readings_fit_it_asks(title):
    found = errors(ALWAYS, **{title: "Name|@0\nAda|2-10"})
    assert "could be 02:00-10:00 or 14:00-22:00" in found[f"{title}, cell B2"]


def test_a_listed_request_for_the_small_hours_gets_a_note():
    result = plan(BAR, Requests="Name|Day|From|To|Request\nAda|Mon|2|10|Unavailable").check()
    assert "If the afternoon is meant, type 14:00-22:00" in notes(result)


def test_a_shift_with_another_ones_times_is_refused():
    assert "not on Shifts" in errors(Roster="Name|@0\nAda|Early 14-22")["Roster, cell B2"]


def test_a_days_off_plan_takes_times_and_ticks():
    workbook = plan(GARDEN, Roster="Name|@0|@1|@2\nAda|9-17|✓|RD")
    assert [workbook.problem.paid_minutes(s) for s in workbook.roster.shifts] == [480, 480]


def test_a_short_form_of_a_shift_is_said_aloud():
    assert '"L" as Late and "RD" as off' in notes(plan(Roster="Name|@0|@1\nAda|L|RD").check())


def test_a_roster_that_cannot_be_read_is_never_passed_in_silence(tmp_path):
    assert "no row or column of days" in errors(Roster="Name|One|Two\nAda|Late|Early")["Roster"]
    assert '"Zed" is not on Staff' in errors(Roster="Name|@0|@1\nZed|Late|Early")["Roster, cell A2"]
    assert "Roster: This sheet was not read" in notes(plan(Roster="Name|Phone\nAda|123").check())
    for typed, cause in (
        ({"Roster": "Name|@30|@31\nAda|Late|Early"}, "outside the period"),
        ({"March": "Name|@0|@1\nAda|Late|Early"}, "March: This sheet looks like a roster"),
    ):
        said = run("check", rotas.save(tmp_path / "plan.xlsx", **cells(**typed))).stdout
        assert cause in said
        assert "No mistakes found" not in said


def test_days_that_the_roster_lacks_are_noted():
    assert "does not have Wed 3 Mar and 4 more days" in notes(
        plan(Roster="Name|@0|@1\nAda|Late").check()
    )


def test_a_roster_may_be_called_rota():
    result = plan(Staff_rota="Name|@0|@1\nAda|Late|Early").check()
    assert [problem.rule for problem in result.problems] == ["min_rest"]
    assert "Staff rota: It was read as the roster" in notes(result)


@pytest.mark.parametrize("title", ["Assignments", "Edits"])
def test_a_sheet_of_their_own_with_one_of_our_names_is_left_alone(title):
    own = {title: "Job|Owner\nOrder milk|Ada"}
    assert {note.rule for note in plan(**own).check().problem.notes} <= {"no_limits"}
    assert len(plan(Roster="Name|@0\nAda|Late", **own).roster.shifts) == 1


def test_past_shifts_may_have_other_times_and_later_days():
    problem = plan(Past_shifts="Name|@-2|@-1|@0\nAda|AL|15:00-23:00|Late\nZed|Late").problem
    assert [(s.day, hours(s.span)) for s in problem.history.shifts] == [(-1, "15-23")]
    assert [note.place.cell for note in problem.notes] == ["D2", "A3"]


def test_damaged_sheets_in_a_plan_give_a_result_or_a_clear_error():
    for seed in range(48):
        title = ("Roster", "Availability", "Requests", "Past_shifts")[seed % 4]
        try:
            workbook = plan((WARD, BAR, GARDEN)[seed // 4 % 3], **{title: damaged(seed)})
            assert all(edit.person in ("Ada", "Bo", "Cy") for edit in workbook.saved.edits)
        except InputError as error:
            assert all(problem.place and problem.message for problem in error.problems), seed
