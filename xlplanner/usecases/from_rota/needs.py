"""Infers the Cover, Demand or Workload that was usual on each weekday."""

import datetime as dt
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator, Mapping, Sequence
from itertools import groupby
from statistics import median_high, median_low
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from xlplanner.checking.cover import present_by_slot
from xlplanner.model import DAY, HOUR, Calendar, Problem, Roster, words
from xlplanner.views.table import time_of_day
from xlplanner.workbook.inferred import AS_IT_WAS, Inferred

Row = dict[str, object]
Rows = list[Row]
T = TypeVar("T", bound=Hashable)
Need = tuple[str, str | None]  # a shift, and a post on it
Stretches = tuple[tuple[int, int, tuple[int, ...]], ...]  # from, to, and people by activity


def _by_weekday(calendar: Calendar) -> dict[int, list[int]]:
    days = defaultdict(list)
    for day in range(calendar.days):
        days[calendar.weekday(day)].append(day)
    return dict(sorted(days.items()))


def _ordinary(calendar: Calendar, totals: Sequence[float]) -> dict[int, list[int]]:
    """Returns each weekday's days, without those that had under half the work, such as holidays."""
    found = _by_weekday(calendar)
    for weekday, days in found.items():
        usual = median_high(totals[day] for day in days)
        found[weekday] = [day for day in days if 2 * totals[day] >= usual]
    return found


def _alike(by_weekday: Mapping[int, T]) -> Iterator[tuple[str, T]]:
    """Yields each value once, with a Day cell for the weekdays that have it."""
    for value in dict.fromkeys(by_weekday.values()):
        weekdays = [weekday for weekday, other in by_weekday.items() if other == value]
        cell = []
        for _, pairs in groupby(enumerate(weekdays), lambda pair: pair[1] - pair[0]):
            run = [words.WEEKDAYS[weekday][:3] for _, weekday in pairs]
            cell += [f"{run[0]}-{run[-1]}"] if len(run) > 2 else run
        yield "Every day" if len(weekdays) == 7 else ", ".join(cell), value


def cover(problem: Problem, roster: Roster) -> Rows:
    """Returns rows of Cover. Min is the fewest on an ordinary day, and Preferred the usual."""
    calendar = problem.calendar
    counts: dict[int, Counter[Need]] = defaultdict(Counter)
    for duty in (duty for duty in roster.duties if duty.name):
        counts[duty.day].update({(duty.name or "", None), (duty.name or "", duty.post)})
    needs: list[Need] = [
        (named.name, post)
        for named in problem.duty_types
        for post in (None, *problem.posts.get(named.name, ()))
    ]
    weekdays = _ordinary(calendar, [counts[day].total() for day in range(calendar.days)])
    unusual = set(range(calendar.days)).difference(*weekdays.values())
    rows: Rows = []
    for need in needs:
        seen = {w: [counts[d][need] for d in days] for w, days in weekdays.items()}
        for cell, (least, usual) in _alike({w: (min(n), median_low(n)) for w, n in seen.items()}):
            row: dict[str, object] = {"Day": cell, "Shift": need[0], "Min": Inferred(least)}
            row |= {"Activity": need[1]} if need[1] else {}
            row |= {"Preferred": Inferred(usual)} if usual > least else {}
            rows.append(row)
    for day in sorted(unusual):
        for shift, post in needs:
            row = {"Day": calendar.date(day), "Shift": shift, "Min": counts[day][shift, post]}
            rows.append(row | ({"Activity": post} if post else {}) | {"Notes": AS_IT_WAS})
    return rows


def workload(problem: Problem, roster: Roster) -> Rows:
    """Returns rows of Workload: the hours that were usually worked on each weekday."""
    calendar, (activity,) = problem.calendar, problem.activities
    worked: Counter[int] = Counter()
    for shift in roster.shifts:
        worked[shift.day] += problem.paid_minutes(shift)
    weekdays = _ordinary(calendar, [worked[day] for day in range(calendar.days)])
    usual = {w: median_low([worked[day] for day in days]) for w, days in weekdays.items()}
    rows: Rows = [{"Day": cell, activity: Inferred(n / HOUR)} for cell, n in _alike(usual)]
    for day in range(calendar.days):
        if bool(worked[day]) != bool(usual[calendar.weekday(day)]):
            rows.append(
                {"Day": calendar.date(day), activity: worked[day] / HOUR, "Notes": AS_IT_WAS}
            )
    return rows


def demand(problem: Problem, roster: Roster) -> Rows:
    """Returns rows of Demand: who was usually there on each weekday, whenever anyone ever was."""
    calendar = problem.calendar
    each, interval = calendar.slots_per_day, calendar.interval
    ends = [0] * 7  # how long each weekday's work runs on after midnight
    starts = []
    for day, (start, end) in ((shift.day, shift.span) for shift in roster.shifts if shift.span):
        ends[calendar.weekday(day)] = max(ends[calendar.weekday(day)], end - (day + 1) * DAY)
        starts.append(start % DAY)
    # Where the place closes at night, the small hours belong to the evening before.
    closes = max(ends) < min(starts)
    first = max(ends) // interval * closes
    present = np.roll(present_by_slot(problem, roster.shifts), -first, axis=1)
    days = present.reshape(len(present), -1, each).transpose(1, 2, 0)  # [day, slot, activity]
    usual = np.zeros((7, *days.shape[1:]), np.int32)
    is_open = np.zeros((7, each), bool)
    is_open[calendar.weekday(calendar.days)] = days[-1].any(axis=1)  # the morning after the last
    for weekday, some in _by_weekday(calendar).items():
        is_open[weekday] |= days[some].any(axis=(0, 2))
    for weekday, some in _ordinary(calendar, days.sum(axis=(1, 2)).tolist()).items():
        seen = days[some]
        if some[0] == 0:  # the night before the rota is unknown, so its last night stands in
            seen[0] += days[-1]
        usual[weekday] = _typical(seen)

    def stretches(people: NDArray[np.int32], weekday: int) -> Stretches:
        found = _stretches(people, is_open[weekday], first, interval)
        if ends[weekday] > 0 and not closes:  # with no figures, it only lets the night run on
            found += ((DAY - interval, DAY + ends[weekday], ()),)
        return found

    rows: Rows = []
    for cell, found in _alike(
        {weekday: stretches(usual[weekday], weekday) for weekday in range(7)}
    ):
        rows += _demand_rows(problem, cell, found)
    for day in range(calendar.days):
        weekday = calendar.weekday(day)
        if (days[day] < usual[weekday]).any():
            fewer = stretches(np.minimum(days[day], usual[weekday]), weekday)
            rows += _demand_rows(problem, calendar.date(day), fewer)
    return rows


def _typical(days: NDArray[np.int32]) -> NDArray[np.int32]:
    """Returns, for each slot, the people on the most typical day that had the usual number."""
    distances = [np.abs(days - day).sum() for day in days]
    days = days[np.argsort(distances, kind="stable")]
    totals = days.sum(axis=2)
    usual = np.sort(totals, axis=0)[(len(days) - 1) // 2]
    chosen: NDArray[np.int32] = days[(totals == usual).argmax(axis=0), np.arange(days.shape[1])]
    return chosen


def _stretches(
    people: NDArray[np.int32], is_open: NDArray[np.bool_], first: int, interval: int
) -> Stretches:
    """Returns the runs of open slots that have the same figures. Slot 0 is `first` of the day."""
    found: list[tuple[int, int, tuple[int, ...]]] = []
    figures = [tuple(row) if is_open[slot] else () for slot, row in enumerate(people.tolist())]
    for same, run in groupby(enumerate(figures, first), lambda pair: pair[1]):
        slots = [slot for slot, _ in run]
        start, end = slots[0] * interval, (slots[-1] + 1) * interval
        if same:  # a row cannot start after midnight, but the shorter of two rows wins
            found.append((found[-1][0] if start >= DAY else start, end, same))
    return tuple(found)


def _demand_rows(problem: Problem, day: str | dt.date, stretches: Stretches) -> Iterator[Row]:
    is_usual = isinstance(day, str)
    for at, (start, end, people) in enumerate(stretches):
        row: Row = {"Day": day, "From": time_of_day(start), "To": time_of_day(end)}
        row |= zip(problem.activities, map(Inferred, people) if is_usual else people, strict=False)
        if not (is_usual and people):
            row["Notes"] = "Lets the last night run on." if is_usual else AS_IT_WAS
        elif at and stretches[at - 1][0] == start:
            row["Notes"] = f"Counts from {words.clock(stretches[at - 1][1])}."
        yield row
