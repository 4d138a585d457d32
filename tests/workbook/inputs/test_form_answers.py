"""Invented answers, laid out as Google Forms and Microsoft Forms export them."""

import datetime as dt

import pytest

from tests.workbook.messy import errors, notes, read, save, save_csv
from xlplanner.model import InputError
from xlplanner.workbook.inputs import read_sheets

WEDNESDAY = dt.date(2027, 3, 3)
STAFF = [["Name", "Email"], ["Ada Lee", "ada@example.org"], ["Bo Chen", "bo@example.org"], ["Cy"]]
SHOP = {"Demand": [["Day", "From", "To", "Till"], ["Every day", 8, 20, 1]]}
WARD = {
    "Shifts": [["Shift", "Time"], ["Early", "07:00-15:00"], ["Late", "14:00-22:00"],
               ["Night, long", "21:00-08:00"]],
    "Cover": [["Day", "Shift", "Min"], ["Every day", "Early", 1]],
}  # fmt: skip
WEEK = ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"]
SENT = dt.datetime(2027, 2, 1, 10)


def sheets(plan=SHOP, days=7, **more):
    return {"Settings": [["Start date", WEDNESDAY], ["Days", days]], "Staff": STAFF} | plan | more


def google(questions, *answers):
    rows = [[SENT + dt.timedelta(n), *answer] for n, answer in enumerate(answers)]
    return [["Timestamp", "Your name", *questions], *rows]


def microsoft(questions, *answers):
    top = ["ID", "Start time", "Completion time", "Email", "Name", "Last modified time"]
    rows = [
        [n + 1, SENT + dt.timedelta(n), SENT + dt.timedelta(n, 60), "anonymous", None, None, *said]
        for n, said in enumerate(answers)
    ]
    return [[*top, "Name2", *questions], *rows]


def asked(problem, name="Ada Lee"):
    """A person's requests in the period, as "Kind day-of-March part"."""
    found = set()
    for r in problem.requests_of(name):
        if 0 <= r.day < problem.calendar.days:
            times = r.window and "-".join(f"{(m - r.day * 1440) / 60:g}" for m in r.window)
            found.add(f"{r.kind} {r.day + 3} {r.shift or times or ''}".strip())
    return found


def free(*days):
    return {f"Available {day}" for day in days}


def fault(**given):
    with pytest.raises(InputError) as error:
        read_sheets(sheets(**given))
    return str(error.value)


# March 2027: Wed 3, Thu 4, Fri 5, Sat 6, Sun 7, Mon 8, Tue 9.
CASES = {
    "a checkbox grid of shifts": (
        WARD, [f"When can you work? (leave blank if you can't) [{day}]" for day in WEEK],
        ["Early, Late", None, "Night, long, Early Shift", "NOT AVAILABLE"],
        {"Available 8 Early", "Available 8 Late", "Available 3 Night, long", "Available 3 Early"},
    ),
    "a checkbox grid of times": (
        SHOP, [f"Availability [{day}]" for day in WEEK],
        ["Morning (8am-1pm);Lunch 13:00-14:00", "All day", "after 17"],
        {"Available 8 8-13", "Available 8 13-14", "Available 9", "Available 3 17-24"},
    ),
    "a grid with shifts down": (
        WARD, ["Which can you do? [Early]", "Which can you do? [Late]"], ["Monday, Tuesday", "Sat"],
        {"Available 8 Early", "Available 9 Early", "Available 6 Late"},
    ),
    "a grid of what cannot be worked": (
        WARD, [f"Shifts you CANNOT work [{day}]" for day in ("Thu 4 March", "Fri 5th", "6/3")],
        ["Early;Late", "None", "All day"],
        {"Unavailable 4 Early", "Unavailable 4 Late", "Unavailable 6"},
    ),
    "a Likert scale": (
        SHOP, WEEK, ["Available", "Unavailable", "Prefer not", "Preferred", "No", "Leave", "No"],
        {*free(8, 3, 4), "Prefer off 3", "Prefer work 4", "Leave 6"},
    ),
    "days and shifts in one list": (
        WARD, ["Which shifts can you work?"], ["Monday Early;Monday - Late;Late on Friday;"],
        {"Available 8 Early", "Available 8 Late", "Available 5 Late"},
    ),
    "dates with commas in them": (
        SHOP, ["Which days are you unavailable?"], ["Thursday, March 4, Saturday, March 6, 2027"],
        {"Unavailable 4", "Unavailable 6"},
    ),
    "a run of dates": (
        SHOP, ["Any holiday dates?", "Which days would you like off?", "Days you prefer to work"],
        ["4-5 March", "Sun;", "March 8-9"],
        {"Leave 4", "Leave 5", "Prefer off 7", "Prefer work 8", "Prefer work 9"},
    ),
    "days, and shifts on any of them": (
        WARD, ["Which days can you work?", "Which shifts can you work?"], ["Mon;", "Early;Late;"],
        {"Available 8", *(f"Unavailable {day} Night, long" for day in range(3, 10))},
    ),
    "a question for each of two days": (
        SHOP, ["What hours can you work on Saturday?", "Are you available on Sunday?"],
        ["9-12, 14-17", "No"], {"Available 6 9-12", "Available 6 14-17", *free(3, 4, 5, 8, 9)},
    ),
    "a start and an end for each day": (
        SHOP, ["Saturday from", "Saturday until", "Sunday start", "Sunday end"],
        [dt.time(9), "12:30", "14:00"], {"Available 6 9-12.5", "Available 7 14-24",
                                         *free(3, 4, 5, 8, 9)},
    ),
    "a grid whose question says nothing": (
        WARD, [f"Tick all that apply [{day}]" for day in WEEK], ["Late"], {"Available 8 Late"},
    ),
    "times on the 12-hour clock": (
        SHOP, [f"Availability [{day}]" for day in WEEK], ["9-5", "Morning (9-1), Evening (5-8)"],
        {"Available 8 9-17", "Available 9 9-13", "Available 9 17-20"},
    ),
    "an exception to a free day": (
        WARD, [f"Availability [{day}]" for day in WEEK], ["not Late", "Early", "not 09:00-12:00"],
        {*free(8, 3), "Unavailable 8 Late", "Available 9 Early", "Unavailable 3 9-12"},
    ),
    "a question about one shift": (
        WARD, ["Can you work a Late on Sunday?", "Can you work an Early on Monday?"], ["No", "Yes"],
        {"Unavailable 7 Late"},
    ),
    "nothing offered": (
        SHOP, ["Which days can you work?"], ["None of these"],
        {f"Unavailable {day}" for day in range(3, 10)},
    ),
    "a request with its own dates": (
        SHOP, ["Type of leave", "First day of leave", "Last day of leave", "Reason"],
        ["Unpaid leave", dt.datetime(2027, 3, 4), "3/5/2027", "A wedding"], {"Leave 4", "Leave 5"},
    ),
    "part of a day off": (
        SHOP, ["Which date do you need off?", "From", "To"], ["2027-03-04", dt.time(9), "12:30"],
        {"Unavailable 4 9-12.5"},
    ),
    "a question that is not about work": (
        SHOP, ["Coming to the party on Friday?", "Date of birth", "Days you can't work",
               "Start date", "Anything else about your availability?"],
        ["Yes", dt.date(1990, 3, 4), "Tue", "2027-03-04", "Mondays"], {"Unavailable 9"},
    ),
}  # fmt: skip


@pytest.mark.parametrize("export", [google, microsoft])
@pytest.mark.parametrize("case", CASES)
def test_each_sort_of_question(case, export):
    plan, questions, answers, expected = CASES[case]
    problem = read_sheets(sheets(plan, Requests=export(questions, ["ada lee ", *answers])))
    assert asked(problem) == expected
    assert not asked(problem, "Bo Chen")


@pytest.mark.parametrize(
    ("earlier", "later"),
    [(SENT, SENT + dt.timedelta(seconds=1)), ("2027-02-01 10:00", "2027-02-20 10:00"),
     ("1/30/2027 9:00:00", "2/1/2027 8:00:00"), ("30/01/2027 09:00", "01/02/2027 08:00"),
     ("2027/02/01 11:07:29 AM AST", "2027/02/01 1:00:00 PM AST"), (46419.4, 46419.5)],
)  # fmt: skip
@pytest.mark.parametrize("step", [1, -1])
def test_the_later_of_two_answers_stands_wherever_it_is(earlier, later, step):
    rows = [[earlier, "Ada Lee", "9-17", "nonsense"], [later, "Lee, Ada", "9-12", "9-17"]][::step]
    problem = read_sheets(sheets(Availability=[["Timestamp", "Name", "Wed", "Thu"], *rows]))
    assert asked(problem) == {"Available 3 9-12", "Available 4 9-17"}
    replaced, stands = (2, 3)[::step]
    assert f"A{replaced}: Ada Lee answered again later, in row {stands}." in notes(problem)


def test_answers_for_different_weeks_both_stand():
    form = google(
        ["Week commencing", *(f"Availability [{day}]" for day in WEEK)],
        ["Ada Lee", "03/01/27-3/7/27", None, None, "x"],
        ["Ada Lee", "8 March", "x"],
        ["Ada Lee", "2027-03-08", None, "x"],
    )
    problem = read_sheets(sheets(days=14, Availability=form))
    assert asked(problem) == free(3, 9, 15, 16)
    assert "no answer from Bo Chen and Cy" in notes(problem)
    assert "leave out 2 days of the period, the first being Mon 15 Mar" in notes(problem)


@pytest.mark.parametrize("weeks", [("Week 1", "Week 2"), ("Week of 1 March", "w/c 8 March")])
def test_a_grid_for_each_week(weeks):
    form = google([f"{week} [{day}]" for week in weeks for day in WEEK], ["Cy", *[None] * 4])
    form[1] += ["x", None, None, "x"]
    assert asked(read_sheets(sheets(days=12, Availability=form)), "Cy") == free(5, 8)


def test_last_months_answers_keep_nobody_from_work():
    form = google(["Which days can you work?"], ["Ada Lee", "Mon 1 Feb;Tue 2 Feb"])
    problem = read_sheets(sheets(Availability=form))
    assert not problem.requests and "outside the period" in notes(problem)


def test_requests_with_their_own_dates_add_up():
    form = microsoft(["Start date", "End date"], ["Cy", "2027-03-04"], ["Cy", "6 Mar", "7 Mar"])
    problem = read_sheets(sheets(**{"Form answers, leave": form}))
    assert asked(problem, "Cy") == {"Leave 4", "Leave 6", "Leave 7"}


def test_people_are_found_by_address_account_or_first_name():
    top = ["Id", "Startzeit", "Fertigstellungszeit", "E-Mail", "Name", "Days you can't work"]
    people = [["ADA@example.org", "Lee, Dr A."], ["x@example.org", "Chen, Bo"]]
    form = [top, *([n, SENT, SENT, *who, WEEK[n]] for n, who in enumerate(people))]
    problem = read_sheets(sheets(Requests=form))
    assert (asked(problem), asked(problem, "Bo Chen")) == ({"Unavailable 8"}, {"Unavailable 9"})

    form = [["Timestamp", "First name", "Last name", "Days off"], [SENT, "Ada", "Lee", "Mon"]]
    assert asked(read_sheets(sheets(Requests=form))) == {"Unavailable 8"}
    problem = read_sheets(sheets(Requests=google(["Days off"], ["bo", "Mon"])))
    assert '"bo" was taken to be Bo Chen' in notes(problem)


def test_every_guess_and_every_unread_question_is_said():
    others = [f"Question {n}" for n in range(12)]
    form = google(["Days you can't do", *others], ["Cy", "Monday morning", *"x" * 12])
    problem = read_sheets(sheets(Requests=form))
    assert asked(problem, "Cy") == {"Unavailable 8 0-12"}
    said = notes(problem)
    assert '"morning" was read as 00:00-12:00' in said and "were read as Unavailable" in said
    assert all(f'"{question}"' in said for question in others)


@pytest.mark.parametrize(
    ("question", "answer", "said"),
    [
        ("Monday", ["Ada Le", "x"], 'B2: "Ada Le" is not on Staff. Did you mean "Ada Lee"?'),
        ("Monday", [None, "x"], "B2: This answer has no name."),
        ("Monday", ["Cy", "not after 15"], 'C2: "not after 15" cannot be used.'),
        ("Monday", ["Cy", "anything but Late"], "cannot be used. Type Early, Late or Night"),
        ("Monday", ["Cy", "#N/A"], 'C2: "#N/A" cannot be used.'),
        ("Days off", ["Cy", "Mon 4 March"], "is a Thursday."),
        ("Days off", ["Cy", "Mon, unless it rains"], "C2"),
        ("Favourite colour", ["Cy", "Red"], "no question was found about days"),
    ],
)
def test_what_cannot_be_read_is_named(question, answer, said):
    assert said in fault(plan=WARD, Availability=google([question], answer))


def test_an_export_is_read_under_its_own_title(tmp_path):
    form = google(["Days you can't work"], ["Cy", "Monday;Friday"])
    for title in ("Form Responses 1", "Sheet1"):
        problem = read(save(tmp_path / "plan.xlsx", sheets(**{title: form})))
        assert asked(problem, "Cy") == {"Unavailable 8", "Unavailable 5"}
    folder = save_csv(tmp_path / "plan", sheets(**{"March (Responses) - Form Responses 1": form}))
    assert asked(read(folder), "Cy") == {"Unavailable 8", "Unavailable 5"}


@pytest.mark.parametrize(
    ("more", "answer", "why"),
    [
        ({"Availability": [["Name", "Mon"], ["Bo Chen", "off"]]}, "Cy", "is filled in"),
        ({}, "A customer", "nobody who answered is on Staff"),
    ],
)
def test_an_export_that_may_be_for_something_else_is_only_named(tmp_path, more, answer, why):
    form = google(["Days you can't work"], [answer, "Monday"])
    path = save(tmp_path / "plan.xlsx", sheets(**more, **{"Form Responses 1": form}))
    assert not errors(path) and not asked(read(path), "Cy")
    assert why in notes(read(path)) and '"Form answers"' in notes(read(path))


def test_a_workplaces_own_words_are_looked_up_on_codes():
    form = google(["Availability [Mon]", "Availability [Tue]"], ["Cy", "Opening, Tea", "U"])
    codes = [["Code", "Means", "Hours"], ["Opening", "08:00-12:00"], ["Tea", "16:00-18:00"]]
    problem = read_sheets(sheets(Availability=form, Codes=[*codes, ["U", "Leave", 6]]))
    assert asked(problem, "Cy") >= {"Available 8 8-12", "Available 8 16-18", "Leave 9"}
    assert problem.credited_leave("Cy")[6] == 360


def test_a_list_with_a_timestamp_is_still_a_list():
    rows = [["Timestamp", "Name", "Day", "Request"], [SENT, "Everyone", "Mon", "Leave"]]
    assert asked(read_sheets(sheets(Requests=rows)), "Cy") == {"Leave 8"}
