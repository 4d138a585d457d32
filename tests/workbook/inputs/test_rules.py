"""Rules, as the reader puts them in the model. The period starts on Monday 5 January 2026."""

import datetime as dt

import pytest

from tests.books import day, demand, problem_of, staff
from xlplanner.model import InputError, RuleKind
from xlplanner.model.rules import Counting, DaySet, Per, Selection, Span, TimeTest, Timing

STAFF = [*staff("Ana", "Ben", Groups="Senior"), *staff("Cy", Groups="Trainee")]
WARD = {
    "Shifts": [
        {"Shift": "Early", "Start": "07:00", "End": "15:00"},
        {"Shift": "N", "Start": "23:00", "End": "07:00"},
    ],
    "Cover": [{"Day": "Mon", "Shift": "Early", "Activity": "Desk", "Min": 1}],
}
UNTIMED = WARD | {"Shifts": [{"Shift": "Early", "Hours": 8}, {"Shift": "N", "Hours": 8}]}
SHOP = {"Demand": [demand("Every day", 9, 17, Till=1)]}
NEVER_SHUT = {"Demand": [demand("Every day", "00:00", "24:00", Till=1)]}
DAYS_OFF = {"Workload": [{"Day": "Every day", "Till": 8}]}
HEADINGS = ("Rule", "Who", "Value", "Counting", "Shift", "Day", "Per", "With", "Weight")


def rule(kind, value=None, plan=WARD, **cells):
    row = dict.fromkeys(HEADINGS) | {"Rule": kind, "Value": value} | cells
    (found,) = problem_of(Staff=STAFF, Rules=[row], **plan).rules
    return found


def refusal(*arguments, **cells):
    """The column at fault, and the message."""
    with pytest.raises(InputError) as caught:
        rule(*arguments, **cells)
    (finding,) = caught.value.problems
    assert finding.place.sheet == "Rules"
    return (*HEADINGS, "new")[ord(finding.place.cell[0]) - ord("A")], finding.message


@pytest.mark.parametrize(
    ("cell", "per"),
    [
        (None, Per()),
        ("day", Per(Span.DAY)),
        ("per week", Per(Span.WEEK)),
        ("Month", Per(Span.MONTH)),
        ("2 week", Per(Span.WEEKS, 2)),
        ("Fortnight", Per(Span.WEEKS, 2)),
        ("every four weeks", Per(Span.WEEKS, 4)),
        ("any 10 days", Per(Span.ANY_DAYS, 10)),
        ("any 3 weeks", Per(Span.ANY_DAYS, 21)),
        ("in any fortnight", Per(Span.ANY_DAYS, 14)),
        ("Week, averaged over 17 weeks", Per(Span.AVERAGE, 17)),
        ("Week averaged over 17 weeks", Per(Span.AVERAGE, 17)),
    ],
)
def test_per(cell, per):
    assert rule("At most", 3, Per=cell).per == per


@pytest.mark.parametrize(
    ("cell", "test"),
    [
        ("Opening", (Timing.OPENING,)),
        ("closing", (Timing.CLOSING,)),
        ("Nights", (Timing.NIGHT,)),
        ("starts before 07:00", (Timing.STARTS_BEFORE, 420)),
        ("starts after 2pm", (Timing.STARTS_AFTER, 840)),
        ("starts before 04:00", (Timing.STARTS_BEFORE, 240)),
        ("ends after 21:00", (Timing.ENDS_AFTER, 1260)),
        ("ends after midnight", (Timing.ENDS_AFTER, 1440)),
        ("ends before 02:00", (Timing.ENDS_BEFORE, 1560)),
        ("ends after 05:00", (Timing.ENDS_AFTER, 300)),
        ("touches 22:00–06:00", (Timing.TOUCHES, 1320, 1800)),
        ("longer than 10", (Timing.LONGER_THAN, 600)),
        ("shorter than 4:30", (Timing.SHORTER_THAN, 270)),
    ],
)
def test_a_shift_told_by_its_times(cell, test):
    for plan in WARD, SHOP, DAYS_OFF:
        assert rule("At most", 1, plan, Shift=cell).shift == Selection(times=(TimeTest(*test),))


def test_names_posts_and_words_in_one_cell():
    assert rule("At most", 1, Shift="early, desk or Closing").shift == Selection(
        frozenset({"Early"}), frozenset({"Desk"}), (TimeTest(Timing.CLOSING),)
    )


@pytest.mark.parametrize("name", ["Night", "Closing", "Off", "Any", "Day or night", "A>B"])
def test_a_named_shift_wins_over_a_word(name):
    plan = {"Shifts": [{"Shift": name, "Hours": 8}]}
    assert rule("At most", 1, plan, Shift=name).shift == Selection(frozenset({name}))


@pytest.mark.parametrize("between", [" > ", ">", " → ", " -> ", " then ", ", then "])
def test_a_sequence(between):
    found = rule("Never in sequence", Shift=between.join(["N", "Off", "Early or off", "Work"]))
    early = Selection(frozenset({"Early"}), off=True)
    assert found.steps == (Selection(frozenset("N")), Selection(off=True), early, Selection())
    assert not found.shift


@pytest.mark.parametrize("cell", [7.5, "7:30", dt.time(7, 30), "7.5 hours"])
def test_hours_are_kept_as_minutes(cell):
    assert rule("At most", cell, Counting="Hours").value == 450
    assert rule("At least", cell, Counting="Unbroken rest").value == 450
    assert rule("Rest after", cell).value == 450


def test_a_counting_that_the_rule_implies_changes_nothing():
    assert rule("Rest after", 46, Counting="Hours") == rule("Rest after", 46)
    assert rule("Days off after", 2, Counting="Days off").is_simple
    assert rule("Max in a row", 2, Counting="Days off").counting is Counting.DAYS_OFF


def test_days():
    def days(cell):
        return rule("At most", 1, Day=cell).days

    assert days("Every day") is None
    assert (days("Sun"), days("Sun").words) == (DaySet(frozenset({6})), "Sundays")
    assert days("2026-01-04, 2026-01-07") == DaySet(dates=frozenset({-1, 2}), listed=True)
    assert days("2026-01-04, 2026-01-07").words == "Sun 4 Jan and Wed 7 Jan"
    assert days("Weekend, 2026-01-07") == DaySet(frozenset({5, 6}), frozenset({2}))
    assert not days("First Monday").listed
    assert days("First Monday").words == "the first Monday of the month"


def test_only_with():
    found = rule("Only with", With="senior")
    assert (found.people, found.partners) == (("Cy",), ("Ana", "Ben"))
    assert (found.who, found.with_whom) == ("", "Senior")
    assert rule("Only with", Who="Senior", With="Senior").people == ("Ana", "Ben")


@pytest.mark.parametrize(
    ("kind", "value", "cells", "column", "said"),
    [
        ("At most", 7.5, {}, "Value", "Hours under Counting"),
        ("At most", "lots", {}, "Value", "whole number"),
        ("Rest after", None, {}, "Value", "hours such as"),
        ("Rest after", 400, {}, "Value", "Days off after"),
        ("Share fairly", 2, {}, "Value", "takes no Value"),
        ("At most", 1, {"Per": "14 days"}, "Per", '"any 14 days", or "2 weeks"'),
        ("At most", 1, {"Per": "any 0 days"}, "Per", "53 weeks"),
        ("At most", 1, {"Per": "any 54 weeks"}, "Per", "53 weeks"),
        ("At most", 1, {"Per": "Day", "Counting": "Weekends"}, "Per", "any 3 weeks"),
        ("Max in a row", 1, {"Per": "Week"}, "Per", "At most"),
        ("Share fairly", None, {"Per": "any 7 days"}, "Per", "4 weeks"),
        ("All or none", None, {"Per": "Month", "Day": "Weekend"}, "Per", "Type Week"),
        ("At most", 35, {"Counting": "Unbroken rest"}, "Counting", "set Rule to At least"),
        ("Min in a row", 2, {"Counting": "Hours"}, "Counting", "Type Shifts or Days off"),
        ("At least", 200, {"Counting": "Unbroken rest", "Per": "Week"}, "Value", "7 days"),
        ("At least", 35, {"Counting": "Unbroken rest", "Day": "Sun"}, "Day", "Days off"),
        ("At least", 1, {"Counting": "Days off", "Shift": "N"}, "Shift", "count Shifts"),
        ("At most", 1, {"Counting": "Weekends", "Day": "Mon"}, "Day", "count Shifts"),
        ("Rest after", 11, {"Day": "Sun"}, "Day", "Never in sequence"),
        ("All or none", None, {}, "Day", "Weekend"),
        ("All or none", None, {"Day": "Mon, Wed"}, "Day", "Week under Per"),
        ("All or none", None, {"Day": "2026-01-05 to 2026-01-12"}, "Day", "Week under Per"),
        ("All or none", None, {"Day": "Sun", "Per": "Week"}, "Day", "two days or more"),
        ("Only with", None, {}, "With", "needs With"),
        ("Only with", None, {"Who": "Cy", "With": "Trainee"}, "With", "someone else"),
        ("Always together", None, {"Who": "Cy", "With": "Ana"}, "With", "move the names to Who"),
        ("At most", 1, {"Shift": "Erly"}, "Shift", 'Did you mean "Early"'),
        ("At most", 1, {"Shift": "Closng"}, "Shift", 'Did you mean "Closing"'),
        ("At most", 1, {"Shift": "ends after tea"}, "Shift", '"ends after 21:00"'),
        ("At most", 1, {"Shift": "Off"}, "Shift", "Days off under Counting"),
        ("At most", 1, {"Shift": "N > Early"}, "Shift", "Never in sequence"),
        ("Never in sequence", None, {"Shift": "N"}, "Shift", "two days or more"),
        ("Never in sequence", None, {"Shift": "N > > N"}, "Shift", "two days or more"),
        ("Never in sequence", None, {"Shift": "N > " * 14 + "N"}, "Shift", "Max in a row"),
        ("At most", 1, {"Shfit ": "N"}, "new", "could change a rule"),
        ("At most", 1, {"Count": "Hours"}, "new", "both look like Value"),
        ("Min in a row", 2, {"Shift": "Till", "plan": SHOP}, "Shift", "Max in a row"),
        ("At most", 2, {"Shift": "Till, Closing", "plan": SHOP}, "Shift", "row of its own"),
        ("At most", 2, {"Shift": "Till", "Counting": "Weekends", "plan": SHOP}, "Counting", "Hour"),
        ("At most", 2, {"Shift": "Closing", "plan": NEVER_SHUT}, "Shift", "ends after"),
        ("At most", 2, {"Shift": "Closing", "plan": UNTIMED}, "Shift", "shifts with times"),
        ("Rest after", 2, {"plan": UNTIMED}, "Rule", "Days off after"),
        ("At least", 2, {"Counting": "Unbroken rest", "plan": UNTIMED}, "Counting", "Days off"),
        ("At most", 1, {"Counting": "Weekends", "Per": "any 2 weeks",
                        "plan": WARD | {"Settings": {"Repeats": "yes"}}}, "Per", "repeats"),
    ],
)  # fmt: skip
def test_what_means_nothing_is_an_error_at_its_cell(kind, value, cells, column, said):
    found, message = refusal(kind, value, **cells)
    assert found == column
    assert said in message


def test_what_is_allowed_at_the_margins():
    assert rule("At most", 1, UNTIMED, Shift="Night, longer than 7").shift.times
    assert rule("All or none", Day="Sun, Mon").kind is RuleKind.ALL_OR_NONE
    assert rule("All or none", Day="Mon, Wed", Per="Week").per.span is Span.WEEK
    assert rule("All or none", Per="Week").days is None
    assert rule("All or none", Day=f"{day(1)} to {day(3)}").days.listed
    assert rule("At most", 1, Note="Agreed in May", Comment="Ask Ana", Unused=None).is_simple
    assert rule("Rest after", 46, DAYS_OFF, Shift="Night").value == 46 * 60
    rules = problem_of(Staff=STAFF, Rules=[{"Rule": "At most", "Count": 4}], **WARD).rules
    assert rules[0].value == 4
