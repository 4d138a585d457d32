"""What if: two plans side by side, the one that there is and one from changed inputs."""

import datetime as dt
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from xlplanner.model import PlanKind, Result, Severity
from xlplanner.model.findings import Cited
from xlplanner.model.pay import summed
from xlplanner.model.words import count, day_name, listed, money, number
from xlplanner.views import palette, summary, wages
from xlplanner.views.grid import day_text, weeks_shown
from xlplanner.views.table import Column, Entry, Form, Marked, Table, in_hours, written

PLANS = "As it is", "What if"
BETTER = palette.Tone("Better", "DFF0E6", "14532D", "✓")
WORSE = palette.Tone("Worse", "FBE4D8", "8A2408", "!")
DIFFERS = palette.CHANGED._replace(label="Differs", fill="FBEBA8")
USUAL = ("wage_bill", "overtime_hours", "wishes_met", "wishes_missed")  # shown even if nought
MOST_LISTED = 30  # changes to the inputs


@dataclass(frozen=True)
class Comparison:
    """Both plans, and how their inputs differ."""

    before: Result
    after: Result
    changes: tuple[Cited, ...]


class Measure(NamedTuple):
    """One figure of a plan. `better` is 1 if more is better, -1 if less is, and 0 if neither."""

    label: str
    value: float
    better: int = 0
    form: Form = Form.NUMBER


def measures(result: Result) -> dict[str, Measure]:
    """Returns the figures by which plans are compared, by their key in JSON."""
    verdict = result.verdict
    cover = next(f.value for f in summary.summary(result).figures if f.label == "Cover")
    short = sum(finding.severity is Severity.SHORT for finding in result.problems)
    minutes, pay = summed(wages.minutes_by_week(result)), summed(verdict.bill_by_week)
    is_unnamed = result.problem.kind is PlanKind.SHIFTS  # so its shifts are priced by Costs
    bill = round(verdict.costs.get("Cost", 0.0), 2) if is_unnamed else verdict.wage_bill
    return {
        "cover": Measure("Cover", float(cover), 1, Form.SHARE),
        "shortfalls": Measure("Shortfalls", short, -1),
        "broken": Measure("Rules broken", len(result.problems) - short, -1),
        "wage_bill": Measure("Wage bill", bill, -1, Form.MONEY),
        "over_budget": Measure("Over budget", sum(wages.over_budget(result)), -1, Form.MONEY),
        "overtime_hours": Measure("Overtime hours", in_hours(minutes.overtime), -1),
        "overtime_pay": Measure("Overtime pay", round(pay.overtime, 2), -1, Form.MONEY),
        "wishes_met": Measure("Wishes met", verdict.wishes_met),
        "wishes_missed": Measure("Wishes missed", verdict.wishes - verdict.wishes_met, -1),
        "hours": Measure("Paid hours", in_hours(verdict.minutes)),
        "shifts": Measure("Shifts", len(result.roster.shifts)),
    }


def _pairs(both: Comparison) -> Iterator[tuple[Measure, Measure]]:
    """Yields each figure of both plans, less those that neither can have."""
    old, new = measures(both.before), measures(both.after)
    for key in old:
        is_usual = key in ("cover", "shortfalls") or (both.after.problem.people and key in USUAL)
        if is_usual or old[key].value or new[key].value:
            yield old[key], new[key]


def _difference(was: Measure, now: Measure, currency: str) -> str:
    gap = round(now.value - was.value, 3)
    if was.form is Form.SHARE:
        return f"{gap * 100:+.1f} points" if gap else "the same"
    return f"{'+' * (gap > 0)}{written(gap, was.form, currency)}" if gap else "the same"


def verdict(both: Comparison) -> str:
    """Returns the upshot in a sentence."""
    currency, said = both.after.problem.pay.currency, []
    for was, now in _pairs(both):
        gap = round(now.value - was.value, 3)
        if gap and was.label == "Wage bill":
            said.append(f"wages are {money(abs(gap), currency)} {'higher' if gap > 0 else 'lower'}")
        elif gap and was.better and was.label != "Overtime pay":
            old, new = (written(each.value, each.form, currency) for each in (was, now))
            said.append(f"{was.label.lower()} from {old} to {new}")
    if not said:
        return "With the change, cover, wages, overtime and wishes are no better and no worse."
    return f"With the change: {listed(said)}."


def figures(both: Comparison) -> Table:
    """Returns the figures of both plans, and the difference in each."""
    currency, rows = both.after.problem.pay.currency, list[list[Entry]]()
    for was, now in _pairs(both):
        gain = round(now.value - was.value, 3) * was.better
        tone = BETTER if gain > 0 else WORSE if gain < 0 else None
        shown = (written(each.value, each.form, currency) for each in (was, now))
        rows.append([was.label, *shown, Marked(_difference(was, now, currency), tone)])
    columns = [Column(title) for title in ("Figure", *PLANS, "Difference")]
    return Table(columns, rows, note=" ".join(_cautions(both)), legend=[BETTER, WORSE])


def _cautions(both: Comparison) -> Iterator[str]:
    plans = both.before, both.after
    if not both.before.method:
        yield "The first plan is the one that the workbook already had."
    yield "A search may miss the best plan, so a small difference can be chance."
    if both.after.stopped or both.before.stopped:
        yield "You stopped the search early."
    if len({(plan.problem.calendar.start, plan.problem.calendar.days) for plan in plans}) > 1:
        yield "The two plans are for different dates."
    if missing := list(dict.fromkeys(name for plan in plans for name in plan.verdict.uncosted)):
        yield f"The bill leaves out {listed(missing)}, for want of an Hourly cost on Staff."
    if both.after.problem.people and not any(plan.problem.pay.rules for plan in plans):
        yield "No overtime is set, on Pay or by Working time."


def changed_inputs(both: Comparison) -> Table:
    """Returns what differs between the two workbooks' inputs."""
    rows: list[list[Entry]] = [
        [Marked(str(place), link=place if place and place.cell else None), words]
        for words, place in both.changes[:MOST_LISTED]
    ]
    if (more := len(both.changes) - MOST_LISTED) > 0:
        rows.append([None, f"And {count(more, 'more change')}."])
    rows = rows or [[None, "Nothing: the inputs of both plans are the same."]]
    return Table([Column("Where"), Column("What was changed")], rows)


def rosters(both: Comparison) -> list[Table]:
    """Returns a table for each week, in which each person has a row for each plan."""
    plans, calendar = (both.before, both.after), both.after.problem.calendar
    names = [*both.after.verdict.tallies]
    names += [name for name in both.before.verdict.tallies if name not in names]
    tables = []
    for week in weeks_shown(calendar) if names else ():
        dates, rows = [calendar.date(day) for day in week], list[list[Entry]]()
        for name in names:
            old, new = (_week(plan, name, dates) for plan in plans)
            marked = [
                Marked(b or "off", DIFFERS) if a != b else b for a, b in zip(old, new, strict=True)
            ]
            rows += [name, PLANS[0], *old], [None, PLANS[1], *marked]
        columns = [Column(title) for title in ("Name", "Plan", *map(day_name, dates), "Hours")]
        tables.append(Table(columns, rows, note=summary.period(calendar, week[0], week[-1])))
    return tables


def _week(plan: Result, name: str, dates: list[dt.date]) -> list[str]:
    """Returns what someone works on each date, and then their hours."""
    problem, days = plan.problem, [plan.problem.calendar.day(date) for date in dates]
    duties = (duty for day in days for duty in plan.roster.duties_on(name, day))
    hours = number(in_hours(sum(map(problem.paid_minutes, duties))))
    return [*(day_text(problem, plan.roster, name, day) for day in days), hours]
