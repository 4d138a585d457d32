"""People needed against people present: by time of day, or by day for named shifts and days off."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from xlplanner.model import PlanKind, Result
from xlplanner.model.words import day_name, number
from xlplanner.views import palette
from xlplanner.views.cover_lines import Limit, Line, limits, places
from xlplanner.views.presence import with_presence
from xlplanner.views.table import Column, Entry, Form, Marked, Table, in_hours
from xlplanner.views.time_axis import TimeAxis, time_axis

LEGEND = (palette.SHORT, palette.MET, palette.EXTRA)


class Series(NamedTuple):
    """The figures of a coverage chart: one for each day, or for each interval of each day."""

    title: str
    days: Sequence[int]
    needed: NDArray[Any]  # [day, time]
    present: NDArray[Any]
    short: NDArray[Any]  # counted apart, since one activity's extra people make up for no other's

    @property
    def covered(self) -> NDArray[Any]:
        """The part of the need that is met."""
        return np.asarray(self.needed - self.short).round(2)

    @property
    def extra(self) -> NDArray[Any]:
        """The people or hours beyond those that meet a need."""
        return np.asarray(self.present - self.covered).clip(0).round(2)


@dataclass(frozen=True, eq=False)
class ByClock:
    """People needed, allowed and present, for each activity and interval."""

    axis: TimeAxis
    activities: tuple[str, ...]
    needed: NDArray[np.int32]  # [activity, day, slot of the axis]
    most: NDArray[np.int32]
    present: NDArray[np.int32]
    presence: Table | None = None  # the rows of Cover, which have From and To

    @property
    def weeks(self) -> list[list[int]]:
        """The days of each week. The last week includes any day after the period."""
        weeks = [list(days) for days in self.axis.calendar.weeks]
        weeks[-1] += range(self.axis.calendar.days, self.axis.days)
        return weeks

    def series(self, days: Sequence[int], activity: int | None = None) -> Series:
        """Returns the chart figures for these days: of one activity, or of all together."""
        rows = slice(None) if activity is None else slice(activity, activity + 1)
        needed, present = self.needed[rows, days], self.present[rows, days]
        names = self.activities[rows]
        title = names[0] if len(names) == 1 else "All activities"
        short = np.maximum(needed - present, 0)
        return Series(title, days, needed.sum(axis=0), present.sum(axis=0), short.sum(axis=0))

    def levels(self, activity: int, day: int) -> Iterator[tuple[int, int, int]]:
        """Returns the people present, needed and allowed in each interval of a day."""
        figures = (self.present, self.needed, self.most)
        present, needed, most = (figure[activity, day].tolist() for figure in figures)
        return zip(present, needed, most, strict=True)


class ByDay(NamedTuple):
    """Coverage day by day, as a table and as chart figures in `unit`."""

    table: Table
    series: Series
    unit: str


def by_clock(result: Result) -> ByClock | None:
    """Returns coverage by interval; None for named shifts, days off, or no demand."""
    problem = result.problem
    present = result.verdict.present
    demand = problem.demand
    if problem.kind in (PlanKind.DAYS_OFF, PlanKind.NAMED) or demand is None:
        return None
    shown = time_axis(problem.calendar, demand.needed, present)
    needed, most, present = map(shown.by_day, (demand.needed, demand.most, present))
    table = _cover_table(result, lines) if (lines := limits(result)) else None
    return ByClock(shown, demand.activities, needed, most, present, table)


def by_day(result: Result) -> ByDay | None:
    """Returns coverage by day for named shifts or days off; otherwise None."""
    if result.problem.kind is PlanKind.NAMED:
        return _by_shift(result)
    return _by_workload(result) if result.problem.kind is PlanKind.DAYS_OFF else None


def minutes_needed(result: Result) -> tuple[NDArray[Any], NDArray[Any]]:
    """Returns minutes of work needed and given, shaped as Verdict.present. Not for named shifts."""
    problem = result.problem
    present = result.verdict.present.astype(np.int64)
    if problem.kind is PlanKind.DAYS_OFF and problem.workload:
        return problem.workload.minutes, present
    needed = problem.demand.needed if problem.demand else np.zeros_like(present)
    return needed * problem.calendar.interval, present * problem.calendar.interval


def minutes_by_time(result: Result) -> tuple[NDArray[Any], NDArray[Any]]:
    """Returns minutes needed and short in all: by slot, or by day. Not for named shifts."""
    needed, present = minutes_needed(result)
    return with_presence(result, needed.sum(axis=0), np.maximum(needed - present, 0).sum(axis=0))


def minutes_short_by_day(result: Result) -> list[int]:
    """Returns the minutes of work left uncovered on each day. Not for named shifts."""
    calendar = result.problem.calendar
    _, short = minutes_by_time(result)
    if result.problem.kind is not PlanKind.DAYS_OFF:
        short = np.add.reduceat(short, np.arange(calendar.days) * calendar.slots_per_day)
    return [int(minutes) for minutes in short]


def _cover_table(result: Result, lines: dict[Line, dict[int, Limit]]) -> Table:
    """Returns people needed and present on each day, for each line of Cover."""
    calendar = result.problem.calendar
    columns = [Column("Day", Form.DATE)]
    rows: list[list[Entry]] = [[calendar.date(day)] for day in range(calendar.days)]
    for line, days in lines.items():
        heading = f"{line.when}: {line.who}" if line.who else line.when
        columns += [Column(title, Form.NUMBER, heading) for title in ("Needed", "Present")]
        for day, row in enumerate(rows):
            limit = days.get(day)
            row += [limit.needed, Marked(limit.present, limit.tone)] if limit else [None, None]
    by = "post and group" if any(line.post for line in lines) else "group"
    notes = [f"People on each shift, in all and by {by}."] * any(line.shifts for line in lines)
    if any(line.window for line in lines):
        notes.append("Between two times, Present is the fewest who are there at any moment.")
    fewer = any(limit.tone == palette.FEWER for days in lines.values() for limit in days.values())
    return Table(columns, rows, note=" ".join(notes), legend=LEGEND + (palette.FEWER,) * fewer)


def _by_shift(result: Result) -> ByDay:
    needed, short = map(np.array, places(result))
    totals = (figures[:, None] for figures in (needed, result.verdict.present.sum(axis=0), short))
    series = Series("All shifts", range(result.problem.calendar.days), *totals)
    return ByDay(_cover_table(result, limits(result)), series, "People")


def _by_workload(result: Result) -> ByDay:
    calendar = result.problem.calendar
    needed, present = minutes_needed(result)
    columns = [Column("Day", Form.DATE)]
    rows: list[list[Entry]] = [[calendar.date(day)] for day in range(calendar.days)]
    for at, activity in enumerate(result.problem.activities):
        columns += [Column(title, Form.NUMBER, activity) for title in ("Needed", "Planned")]
        for row, need, given in zip(rows, needed[at].tolist(), present[at].tolist(), strict=True):
            tone = palette.level(given, need, need) if need or given else None
            row += [in_hours(need), Marked(in_hours(given), tone)]
    figures = needed, present, np.maximum(needed - present, 0)
    totals = ((minutes.sum(axis=0)[:, None] / 60).round(2) for minutes in figures)
    series = Series("All activities", range(calendar.days), *totals)
    note = "Hours of work to be done, and hours planned for it."
    return ByDay(Table(columns, rows, note=note, legend=LEGEND), series, "Hours")


def described(result: Result, series: Series) -> str:
    """Returns a chart's text alternative, for screen readers."""
    first, last = (day_name(result.problem.calendar.date(series.days[at])) for at in (0, -1))
    peak = number(float(series.needed.max(initial=0)))
    verdict = "short at times" if series.short.any() else "never short"
    return f"{series.title}, {first} to {last}: up to {peak} needed, {verdict}."
