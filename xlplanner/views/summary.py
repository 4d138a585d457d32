"""The content of Summary: a one-sentence verdict, headline figures and details."""

import math
from collections import Counter
from dataclasses import dataclass
from typing import NamedTuple

from xlplanner.model import Calendar, PlanKind, Problem, Result, Severity, Status
from xlplanner.model.words import count, day_name, hours, listed, money, number
from xlplanner.views import coverage, law, palette, wages
from xlplanner.views.grid import changed_days
from xlplanner.views.table import Form, in_hours

GOOD = palette.Tone("", "DFF0E6", "14532D", "✓")
BAD = palette.Tone("", "FBE4D8", "8A2408", "!")
DEAR = palette.Tone("", "FBEBA8", "5C4400", "!")
NEAR, FAR = 0.1, 0.5  # a bound that is far off says more about the proof than about the plan
TILES = 4  # at least, so that they fill a row
TITLES = {
    PlanKind.NAMED: "Roster",
    PlanKind.FLEXIBLE: "Roster",
    PlanKind.SHIFTS: "Shift plan",
    PlanKind.DAYS_OFF: "Days off",
}


class Figure(NamedTuple):
    """A headline figure, with its label and a short note."""

    label: str
    value: float | str
    note: str = ""
    form: Form = Form.NUMBER


@dataclass(frozen=True)
class Summary:
    """What the Summary sheet and the top of the report show."""

    verdict: str
    tone: palette.Tone
    figures: list[Figure]
    sections: dict[str, dict[str, str]]  # heading, label, text


def title(problem: Problem) -> str:
    """Returns the Title setting, or else a title for the kind of plan."""
    return problem.title or TITLES[problem.kind]


def period(calendar: Calendar, first: int = 0, last: int | None = None) -> str:
    """Returns the dates from day `first` to day `last` in words; by default the whole period."""
    start, end = calendar.date(first), calendar.date(calendar.days - 1 if last is None else last)
    if start == end:
        return f"{day_name(end)} {end.year}"
    year = f" {start.year}" * (start.year != end.year)
    return f"{day_name(start)}{year} to {day_name(end)} {end.year}"


def summary(result: Result) -> Summary:
    """Returns the summary of a result."""
    sections = {
        "The plan in figures": dict(result.verdict.figures),
        "Fit to work": dict(result.verdict.fit),
        "The wage bill": wages.lines(result),
        "Working time": law.summary_lines(result),
        "How good is it?": {**_score(result), "The best possible?": _optimality(result)},
        "How it was made": _search(result),
    }
    return Summary(
        _verdict(result) + _budget(result),
        BAD if result.problems else DEAR if _budget(result) else GOOD,
        _figures(result),
        {heading: lines for heading, lines in sections.items() if lines},
    )


def _verdict(result: Result) -> str:
    kinds = Counter(finding.severity for finding in result.problems)
    if not kinds:
        if _cover(result)[0] < 1:  # cover that was given a price is no fault, but is not there
            return "Every firm rule is kept, but not all the work is covered: see Coverage."
        best = ", and no better plan exists" * (result.status is Status.OPTIMAL)
        return f"Every firm rule is kept and nothing is short{best}."
    short = kinds[Severity.SHORT]
    gaps = f"there {'is' if short == 1 else 'are'} {count(short, 'shortfall')}"
    if broken := kinds.total() - short:
        also = f", and {gaps}" if short else ""
        how_often = "A rule is broken" if broken == 1 else f"Rules are broken {broken:,} times"
        return f"{how_often}{also}: see Problems before you publish."
    return f"No rule is broken, but {gaps}: see Problems."


def _budget(result: Result) -> str:
    over = sum(wages.over_budget(result))
    return f" Wages are {money(over, result.problem.pay.currency)} over the budget." * bool(over)


def _figures(result: Result) -> list[Figure]:
    verdict = result.verdict
    shifts = result.roster.shifts
    unit = "working day" if result.problem.kind is PlanKind.DAYS_OFF else "shift"
    calls = f", {len(result.roster.calls):,} on call" * bool(result.roster.calls)
    note = f"in {count(len(shifts), unit)}{calls}"
    figures = [Figure("Paid hours", in_hours(verdict.minutes), note)]
    share, note = _cover(result)
    figures.append(Figure("Cover", math.floor(share * 1000 + 1e-9) / 1000, note, Form.SHARE))
    if verdict.wage_bill or verdict.uncosted:
        left_out = count(len(verdict.uncosted), "wage")
        note = f"incomplete: {left_out} missing" if verdict.uncosted else "for hours worked"
        figures.append(Figure("Wage cost", verdict.wage_bill, note, Form.MONEY))
    if verdict.wishes:
        figures.append(Figure("Wishes met", verdict.wishes_met, f"of {verdict.wishes:,}"))
    if result.problem.published is not None:
        changed = changed_days(result)
        people = count(len({name for name, _ in changed}), "person", "people")
        figures.append(Figure("Changes", len(changed), f"{people} to tell"))
    return figures + _extra_figures(result)[: max(TILES - len(figures), 0)]


def _extra_figures(result: Result) -> list[Figure]:
    """Returns figures that fill the row when there are too few headline ones."""
    verdict = result.verdict
    shifts = len(result.roster.shifts)
    minutes = verdict.minutes - sum(tally.call_minutes for tally in verdict.tallies.values())
    length = Figure("Average shift", in_hours(minutes / max(shifts, 1)), "paid hours")
    if result.problem.kind is PlanKind.SHIFTS:
        peak = int(verdict.present.sum(axis=0).max(initial=0))
        return [Figure("Busiest time", peak, "at work at once"), length]
    working = sum(bool(tally.shifts or tally.calls) for tally in verdict.tallies.values())
    return [Figure("People", working, f"of {len(verdict.tallies):,} on the staff"), length]


def _cover(result: Result) -> tuple[float, str]:
    """Returns the share of the need that is covered, and a note on it."""
    if result.problem.kind is PlanKind.NAMED and (days := coverage.by_day(result)):
        needed, short = int(days.series.needed.sum()), int(days.series.short.sum())
        note = f"{count(short, 'place')} unfilled" if short else "every place filled"
    else:
        needed, short = (int(minutes.sum()) for minutes in coverage.minutes_by_time(result))
        note = f"{hours(short)} short" if short else f"of {hours(needed)} needed"
    return 1 - short / max(needed, 1), note


def _optimality(result: Result) -> str:
    """Returns a sentence on how near to optimal the plan is proved to be."""
    if result.status is Status.OPTIMAL:
        return "Yes. It is proved that no plan does better on your rules and weights."
    if not result.method:
        return "Not known: this roster was checked as it stands, without a search for a better one."
    found = "the best found before you stopped it" if result.stopped else "the best that was found"
    gap = 1 - (result.bound or 0) / (result.penalty or 1)
    if gap > FAR or result.problems:
        return f"This is {found}. Whether a better plan exists has not been proved either way."
    within = number(math.ceil(gap * 1000 - 1e-9) / 10)
    proved = f"proved that no plan scores more than {within}% better"
    if gap <= NEAR:
        return f"Close: it is {proved}."
    return f"This is {found}. It is {proved}, and the real room for gain may be much less."


def _score(result: Result) -> dict[str, str]:
    costs = sorted(result.verdict.costs.items(), key=lambda part: -abs(part[1]))
    parts = listed(f"{name.lower()} {number(cost)}" for name, cost in costs if round(cost, 2))
    if not parts:
        return {}
    return {"Score": f"{number(result.penalty)} points, where fewer is better: {parts}."}


def _search(result: Result) -> dict[str, str]:
    if not result.method:
        return dict(result.facts)
    took = "under a second" if result.seconds < 1 else count(round(result.seconds), "second")
    method = "The default method" if result.method == "auto" else f"Method {result.method}"
    return {"Search": f"{method}, {took}{', stopped by you' * result.stopped}.", **result.facts}
