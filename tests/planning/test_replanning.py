"""Re-plans of a roster that was typed by hand, so that what they start from is known."""

import random

import pytest

import xlplanner
from tests.books import book, day, staff
from tests.commands import as_json, run, type_over
from tests.plans import DAYS_OFF, FLEXIBLE, NAMED, PLANS, needing
from xlplanner import planning
from xlplanner.checking import minutes_at_stake
from xlplanner.model import Roster
from xlplanner.planning import replanning
from xlplanner.usecases.tasks import Workbook

pytestmark = pytest.mark.usefixtures("without_proofs")
AT_WORK = {NAMED: "D", FLEXIBLE: "09:00-17:00", DAYS_OFF: "Work"}
QUICK = {"budget": 60, "workers": 1}
FROM_MONDAY = ("--from", day(0), "--budget", 60, "--workers", 1)
DAILY = {"Every day": 1}
# Bo can take one of Ada's days only by giving her one of his.
TWO_DAYS_EACH = [{"Name": "Ada", "Min hours": 16}, {"Name": "Bo", "Max days": 2}]
each_plan = pytest.mark.parametrize("plan", PLANS)


def published(folder, plan, lines, people, Settings=None, **sheets):
    """A workbook with a Roster. Each line has W for work, a dot for off, and s for "sick"."""
    words = {"W": AT_WORK[plan], ".": "off", "s": "sick"}
    typed = [
        {"Name": name} | {day(number): words[sign] for number, sign in enumerate(line)}
        for name, line in lines.items()
    ]
    settings = {"Days": len(typed[0]) - 1} | (Settings or {})
    sheets = {"Staff": staff(*lines), "Roster": typed} | sheets
    return book(folder, **needing(plan, people, settings, **sheets))


def lines_of(result):
    days = range(result.problem.calendar.days)
    return {
        person.name: "".join(".W"[bool(result.roster.on(person.name, d))] for d in days)
        for person in result.problem.people
    }


def replanned(path, stop=None):
    return Workbook.open(path, **QUICK).replan(day(0), stop)


def away(name, number, kind, **more):
    return {"Name": name, "Day": day(number), "Request": kind, **more}


def two_days_each(folder, plan, ada="WW..", **sheets):
    lines = {"Ada": ada, "Bo": "..WW"}
    return published(folder, plan, lines, DAILY, Staff=TWO_DAYS_EACH, **sheets)


@each_plan
def test_someone_who_is_unavailable_may_swap(tmp_path, plan):
    result = replanned(two_days_each(tmp_path, plan, Requests=[away("Ada", 0, "Unavailable")]))
    assert lines_of(result) in ({"Ada": ".WW.", "Bo": "W..W"}, {"Ada": ".W.W", "Bo": "W.W."})
    assert result.problems == ()


@each_plan
@pytest.mark.parametrize(
    "sickness",
    [
        {"ada": "sW.."},
        {"Requests": [away("Ada", 0, "Sick")]},
        {"Requests": [away("Ada", 0, "Leave", Hours=8)]},
    ],
    ids=["typed", "requested", "with hours"],
)
def test_someone_who_is_sick_does_not_work_another_day_instead(tmp_path, plan, sickness):
    result = replanned(two_days_each(tmp_path, plan, **sickness))
    assert lines_of(result) == {"Ada": ".W..", "Bo": "..WW"}


@each_plan
def test_sick_typed_over_a_shift_still_holds_in_a_second_replan(tmp_path, plan):
    path = xlplanner.write(
        xlplanner.check(two_days_each(tmp_path, plan)),
        tmp_path / "plan.roster.xlsx",
        book(tmp_path, "bare.xlsx", **needing(plan, DAILY, {"Days": 4}, Staff=TWO_DAYS_EACH)),
    )
    type_over(path, {("Ada", day(0)): "sick"})
    run("replan", path, *FROM_MONDAY, code=None)
    assert lines_of(replanned(path)) == {"Ada": ".W..", "Bo": "..WW"}


@each_plan
def test_one_sick_member_of_a_crew_breaks_nothing_and_moves_nobody(tmp_path, plan):
    lines = {"A1": "W.s.W.", "A2": "W.W.W.", "A3": "W.W.W."}
    lines |= dict.fromkeys(("B1", "B2", "B3"), ".W.W.W")
    rules = [{"Rule": "Always together", "Who": who} for who in ("A1, A2, A3", "B1, B2, B3")]
    path = published(tmp_path, plan, lines, {"Every day": 2}, Rules=rules)
    assert xlplanner.check(path).problems == ()
    after = as_json("replan", path, *FROM_MONDAY)
    assert (after["shifts"], after["changes"], after["problems"]) == (6 * 3 - 1, [], [])


@each_plan
def test_a_day_off_in_a_roster_made_by_hand_does_not_bar_a_stand_in(tmp_path, plan):
    path = published(tmp_path, plan, {"Ada": "W.", "Bo": ".W"}, DAILY)
    assert [offer["name"] for offer in as_json("cover", path, "Ada", day(0))["can_take"]] == ["Bo"]


def faults(result):
    """How many rules are broken, how many shortfalls there are, and their size."""
    short = [problem for problem in result.problems if problem.severity == "short"]
    minutes = sum(map(minutes_at_stake, short))
    if workload := result.problem.workload:
        minutes += (workload.minutes - result.verdict.present).clip(min=0).sum()
    return len(result.problems) - len(short), len(short), minutes


def stretched(folder, plan, seed):
    """A legal roster with gaps, in which someone has fallen sick."""
    draw, lines = random.Random(seed), {}
    for name in "Ada", "Bo", "Cy", "Di":
        signs = list("WWW.WW.WWW.WW."[draw.randrange(7) :][:7])
        signs[draw.randrange(7)] = "."
        lines[name] = "".join(signs)
    lines["Ada"] = lines["Ada"].replace("W", "s", draw.randint(1, 2))
    people = {days: draw.randint(2, 4) for days in ("Mon-Tue", "Wed-Fri", "Sat-Sun")}
    limits = {"Max days in a row": 3, "Max days per week": 5, "Min hours per week": 32}
    return published(folder, plan, lines, people, limits)


@each_plan
@pytest.mark.parametrize("seed", range(3))
def test_a_replan_is_never_worse_than_leaving_the_roster_alone(tmp_path, plan, seed):
    path = stretched(tmp_path, plan, seed)
    alone = faults(xlplanner.check(path))
    for stop in None, lambda: True:
        after = faults(replanned(path, stop))
        assert all(now <= before for now, before in zip(after, alone, strict=True))


@each_plan
def test_only_the_helpful_changes_of_a_bad_search_are_kept(tmp_path, plan, monkeypatch):
    def fills_monday_and_empties_the_rest(problem, *_, revise):
        def emptied(roster):
            return revise(Roster(tuple(shift for shift in roster.shifts if not shift.day)))

        return planning.solve(problem, revise=emptied)

    monkeypatch.setattr(replanning, "solve", fills_monday_and_empties_the_rest)
    path = published(tmp_path, plan, {"Ada": "sW..", "Bo": "..WW"}, DAILY)
    result = replanned(path)
    assert (lines_of(result), result.problems) == ({"Ada": ".W..", "Bo": "W.WW"}, ())
