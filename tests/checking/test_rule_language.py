"""Each kind of rule just inside and just outside its limit, and at the edges of the period."""

import datetime as dt

import pytest

from tests.books import MONDAY, day, staff
from tests.checking.lines import judged, row
from xlplanner.model import Severity

REPEATS = {"Settings": {"Repeats": "yes"}}
# The clocks go forward in the night after this week's Saturday.
SPRING = {"first": (dt.date(2026, 3, 23) - MONDAY).days, "Settings": {"Time zone": "Europe/London"}}
JOINS_FRIDAY = {"Staff": [{"Name": "Ada", "First day": day(4)}, *staff("Bo", "Cy")]}


def leave(*days, name="Ada", **more):
    return {"Requests": [{"Name": name, "Day": day(d), "Request": "Leave", **more} for d in days]}


def past(line):
    return {"past": {"Ada": line}}


def hours(kind, value, **cells):
    return row(kind, value, Counting="Hours", **cells)


AVERAGE = "Week, averaged over 2 weeks"
ONE_OFF = row("At least", 1, Counting="Days off", Day=f"{day(-1)}, {day(2)}")
APART = row("Never together", Who="Ada, Bo", Day="Mon")
TOGETHER = row("Always together", Who="Ada, Bo")
WEEKENDS = row("At most", 1, Counting="Weekends", Per="any 2 weeks")
REST = row("At least", 40, Counting="Unbroken rest", Per="Week")
TWO_NIGHTS = row("At most", 2, Shift="N", Per="any 4 days")
WEEKEND = row("All or none", Day="Weekend")
ONE_IN_TWO = row("Max in a row", 1, Counting="Weekends")
TURNS = row("Share fairly", Shift="N", Who="Ada, Bo")
WITH_BO = row("Only with", With="Bo, Cy")

# The row, a roster that keeps it, one that does not, the units of breach, and the rest of the book.
CASES = [
    (TWO_NIGHTS, "NN..N..", "NN.N...", 1, {}),
    (TWO_NIGHTS, "..N....", ".N.....", 1, past("NN")),
    (TWO_NIGHTS, "...N...", "N......", 2, past("NNN")),  # its own night, in two windows
    (TWO_NIGHTS, "..N..NN", ".N...NN", 1, REPEATS),
    (row("At most", 3, Per="Week"), "DD...DD", "DDD..DD", 1, {"first": 2, **past("D.")}),
    (row("At most", 1, Day="Sun", Per="Month"), "D......D", "D......D", 0, {"first": 20}),
    (row("At most", 1, Day="Sun", Per="Month"), "D.....D.", "D......D", 1, {"first": 6}),
    (hours("At most", 24, Per="Week"), ".DD....", ".DDD...", 8, leave(0, Hours=8)),
    (hours("At most", 7, Shift="N"), ".....N.", "....N..", 1, SPRING),
    (hours("At most", 16, Per=AVERAGE), "DDD....", "DDDD...", 8, past("D......")),
    (hours("At most", 16, Per="2 weeks"), "D............DD", "D...........DD.", 8, {}),
    (row("At most", 0, Shift="touches 22:00-06:00"), "EL.....", "EN.....", 1, {}),
    (row("At most", 0, Shift="starts before 09:00"), "D......", "E......", 1, {}),
    (row("At most", 0, Shift="ends after 22:00"), "L......", "N......", 1, {}),
    (row("At most", 0, Shift="shorter than 8"), "....N..", ".....N.", 1, SPRING),
    (row("At most", 0, Shift="Opening"), "DLN....", "E......", 1, {}),
    (WEEKENDS, "DDDDD..", "......D", 1, past("D.")),
    (row("At most", 4, Counting="Days off"), "..DD...", "..D....", 1, leave(0)),
    (row("At least", 5, Per="Week"), "....DD.", "....D..", 1, JOINS_FRIDAY),  # 5 * 3 // 7
    (row("At least", 1, Per="any 4 days"), "...D...", "....D..", 1, {}),
    (ONE_OFF, "DD.DDDD", "..D....", 1, past("D")),
    (row("At least", 1, Counting="Weekends off"), "DDDDD..", "......D", 1, {}),
    (REST, "D.DDDDD", "D.EDDDD", 3, {}),  # Monday 17:00 to Wednesday 06:00
    (REST, "DDDD.DD", "DDDDD.D", 1, SPRING),
    (REST | {"Per": "any 3 days"}, "..D", "D..", 15 + 9, past("DD")),  # 31 hours were left
    (row("Max in a row", 2, Counting="Days off"), "D...D..", "D....D.", 0, leave(2)),
    (row("Max in a row", 2, Counting="Days off"), "D..D..D", ".D..D..", 1, REPEATS),
    (ONE_IN_TWO, ".....DD.......", "......D.....D.", 1, {}),
    (ONE_IN_TWO, "............DD", ".....D........", 1, past("D")),
    (ONE_IN_TWO, ".....DD.......", "......D.....D.", 2, REPEATS),
    (row("Max in a row", 1, Day="Mon"), "DDDDDDD.", "D......D", 1, {}),
    (row("Min in a row", 3, Shift="N"), "N.NNN.N", ".N.....", 2, {}),
    (row("Min in a row", 2, Shift="N"), "N......", ".......", 1, past("D.N")),
    (row("Min in a row", 2, Shift="N"), "N.....N", "......N", 1, REPEATS),
    (row("Min in a row", 2, Counting="Days off"), ".D..DD.", "D.D....", 1, {}),
    (row("Rest after", 48, Shift="N"), "NN..E..", "NN.L...", 16, {}),
    (row("Rest after", 48, Shift="N"), "N..E...", ".E.....", 24, past("N")),
    (row("Rest after", 48, Shift="N"), "..E...N", ".E....N", 24, REPEATS),
    (row("Rest after", 48, Shift="N"), "...N..L", "....N..E", 1, SPRING),
    (row("Never in sequence", Shift="N > Off > E"), "N..E.N.", "N.E....", 1, {}),
    (row("Never in sequence", Shift="N > Off > E"), "L......", "E......", 1, past("N.")),
    (row("Never in sequence", Shift="N > Off > E"), "..E...N", ".E....N", 1, REPEATS),
    (row("Never in sequence", Shift="L > E", Day="Fri"), "LE.....", "....LE.", 1, {}),
    (WEEKEND, "...DD..", "...D...", 1, {"first": 2}),
    (WEEKEND, "D.....D", "......D", 1, {"first": 6, **past("D")}),
    (TURNS, {"Ada": "NN.....", "Bo": "..N"}, {"Ada": "NNN....", "Bo": "...N"}, 1, {}),
    (TURNS, {"Ada": ".......", "Bo": "NN"}, {"Ada": "N......", "Bo": ".N"}, 1, past("NN")),
    (TURNS, {"Ada": "....N..", "Bo": "NNN"}, {"Ada": "....NNN", "Bo": "NN"}, 1, JOINS_FRIDAY),
    (WITH_BO, {"Ada": "D", "Bo": "E", "Cy": "L"}, {"Ada": "D", "Bo": "E"}, 3 / 8, {}),
    (WITH_BO, {"Ada": "N.", "Bo": "NE"}, {"Ada": "N.", "Bo": "LE"}, 1, {}),
    (APART, {"Ada": "ED", "Bo": "LE"}, {"Ada": "D.", "Bo": "E"}, 1, {}),
    (TOGETHER, {"Ada": "....D", "Bo": "DDDDD"}, {"Bo": "DDDDD"}, 1, JOINS_FRIDAY),
]  # fmt: skip


@pytest.mark.parametrize(("rule", "kept", "broken", "units", "more"), CASES)
def test_a_rule_is_kept_just_inside_its_limit_and_not_just_outside(rule, kept, broken, units, more):
    assert not judged(kept, Rules=[rule], **more).problems
    verdict = judged(broken, Rules=[rule], **more)
    assert sum(finding.amount for finding in verdict.problems) == pytest.approx(units)
    for finding in verdict.problems:
        assert finding.rule == rule["Rule"].lower().replace(" ", "_")
        assert (finding.place.sheet, finding.name in ("Ada", "Bo")) == ("Rules", True)
        assert finding.date is None or finding.date >= day(more.get("first", 0))
    priced = judged(broken, Rules=[rule | {"Weight": 10}], **more)
    assert not priced.problems
    assert priced.costs.get("Rules", 0) == priced.rules[0].cost == pytest.approx(10 * units)


def test_a_rule_that_only_more_work_can_keep_is_short_and_others_are_broken():
    found = judged("NNN..D.", Rules=[TWO_NIGHTS, WEEKEND]).problems
    assert [(finding.rule, finding.severity) for finding in found] == [
        ("at_most", Severity.BROKEN),
        ("all_or_none", Severity.SHORT),
    ]


def test_overlapping_windows_are_each_charged_but_listed_once():
    verdict = judged("NNNN........NNN", Rules=[TWO_NIGHTS | {"Weight": 10}])
    assert verdict.costs["Rules"] == 10 * (1 + 2 + 1 + 1)
    assert [(note.date, note.amount) for note in verdict.notes] == [(day(3), 4), (day(14), 1)]
    assert verdict.notes[0].message.startswith(
        "Ada has 4 N shifts from Mon 5 Jan to Thu 8 Jan; Rules says at most 2."
    )


def test_rest_that_history_has_ruled_out_is_not_asked_for():
    rule = REST | {"Per": "any 3 days"}
    assert not judged(
        "...", Rules=[rule], **past("DL")
    ).problems  # 26 hours at most to Monday's end
    assert judged("D..", Rules=[rule], **past("DL")).problems


def test_a_shift_outside_employment_is_broken_and_minimum_hours_go_pro_rata():
    people = [{"Name": "Ada", "First day": day(2), "Last day": day(4), "Min hours per week": 35}]
    assert not judged("..DD...", Staff=people).problems  # 16 hours, where 15 are due
    assert [(f.rule, f.amount) for f in judged("..D....", Staff=people).problems] == [
        ("min_hours_per_week", 7)
    ]
    found = judged(".DD.DD.", Staff=people).problems
    assert [(f.rule, f.date) for f in found] == [("employment", day(1)), ("employment", day(5))]
