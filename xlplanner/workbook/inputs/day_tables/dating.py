"""Works out the dates of a header from its headings, its captions and the block before it."""

import datetime as dt
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from xlplanner.model.words import MONTHS, WEEKDAYS
from xlplanner.workbook.inputs.dates import Days
from xlplanner.workbook.inputs.day_tables.found import DayTable, Known, Said, When
from xlplanner.workbook.inputs.day_tables.headers import Day, Header
from xlplanner.workbook.inputs.day_tables.headings import Caption, Reading

DAY = dt.timedelta(days=1)
Dates = list[dt.date | None]  # None where a heading is no day, such as 31 in April


@dataclass
class Dating:
    """Dates the headers of one sheet, from the top down."""

    known: Known
    table: DayTable
    title: Caption | None  # what the sheet's name says
    undated_weeks: int = 1  # how many blocks follow one another with nothing but weekdays
    is_in_order: bool = True  # so a date that breaks a run is a slip
    _before: tuple[list[Day], list[dt.date]] | None = field(default=None, init=False)

    def days(self, header: Header, captions: list[Caption], is_later: bool) -> list[When | None]:
        """Returns what each day of a header means. `is_later` if its people have had a block."""
        days, caption = header.days, _merged(captions)
        if caption and days[0].heading.is_dated and not caption.is_week:
            # A cell that shows just "March 2027" holds the first of the month.
            whole = (r._replace(day=None) if r.day == 1 else r for r in caption.readings)
            caption = caption._replace(readings=tuple(whole))
        if self._is_weekly(days, caption):
            return [_every_week(day) or next(iter(self._best([day], None, False))) for day in days]
        dated = [day for day in days if day.heading.readings]
        found = self._best(dated, caption, is_later) if dated else []
        self._check(dated, found)
        if dates := list(filter(None, found)):
            self._before = days, dates
        rest = iter(found)
        return [day.heading.days or next(rest) for day in days]

    def _is_weekly(self, days: list[Day], caption: Caption | None) -> bool:
        """Whether weekdays mean every week: each is there once, and no title names a week."""
        weekdays = [day.heading for day in days if not day.heading.is_dated]
        if not (self.known.as_days and weekdays) or len(set(weekdays)) < len(weekdays):
            return False
        names_week = caption and caption.is_week and caption.readings[0].day
        return not (names_week or self._before or self.undated_weeks > 1)

    def _best(self, days: list[Day], caption: Caption | None, is_later: bool) -> Dates:
        readings = [day.heading.readings for day in days]
        if all(len(each) == 1 and each[0].year for each in readings):
            return [_date(*each[0][:3]) for each in readings]
        before = self._before
        if before and not (caption and caption.readings[0].month):
            is_same = [day.heading for day in before[0]] == [day.heading for day in days]
            is_numbered = days[0].heading.is_dated and len(days) < 28
            if is_same and len(before[1]) == len(days) and (is_numbered or not is_later):
                return list(before[1])
        title = None if before else self.title
        base = before[1][-1] + DAY if before else self.known.near
        is_undated = not any(day.heading.is_dated for day in days)
        if is_undated and not (before or _names_day(caption) or _names_day(title)):
            return self._from_weekdays(days, caption or title)

        if is_undated and before and not _names_day(caption):
            return _run(_next(readings[0], base - DAY) or base, days)

        def cost(dates: Dates) -> tuple[int, ...]:
            real = list(filter(None, dates))
            skipped = sum(abs((b - a).days - 1) for a, b in pairwise(real))
            misses, outside = _fit(caption, real)
            wrong = sum(_wrong_weekday(day, date) for day, date in zip(days, dates, strict=True))
            is_back = bool(before) and real[0] < base
            away = abs((real[0] - base).days) if before else _distance(real, base, self.known)
            return (
                misses,
                wrong,
                dates.count(None),
                skipped,
                outside,
                *_fit(title, real),
                is_back,
                away,
            )

        years = {r.year for c in (caption, title) if c for r in c.readings if r.year}
        starts = list(_starts(readings[0], base, years))
        if caption and caption.readings[0].month:  # the rest would only lose, and take long
            reach = len(days) + 62
            starts = [d for d in starts if _days_from(caption, d) <= reach] or starts
        runs = sorted((_run(first, days) for first in starts), key=cost)
        if not runs:
            return [None] * len(days)
        self._say(days, runs, caption, [cost(run)[:-2] for run in runs[:2]])
        return runs[0]

    def _from_weekdays(self, days: list[Day], caption: Caption | None) -> Dates:
        """Returns dates for weekdays alone: the first such days of the period, or the last past."""
        near = self.known.near
        if caption and caption.readings[0].month and not self.known.staff:
            near = (
                _date(caption.readings[0].year or near.year, caption.readings[0].month, 1) or near
            )
        first = _next(days[0].heading.readings, near - DAY) or near
        dates = _run(first, days)
        if self.known.is_past:
            last = max(filter(None, dates))
            back = 7 * ((last - near).days // 7 + 1)
            back += 7 * ((last - first).days // 7 + 1) * (self.undated_weeks - 1)
            dates = _run(first - back * DAY, days)
        elif (
            not self.known.is_next
            and len(days) <= 7
            and near in (earlier := _run(first - 7 * DAY, days))
        ):
            # Mon to Sun, for a period that starts on Wednesday
            dates = earlier if (first - near).days > 3 or self.undated_weeks > 1 else dates
        self._guess(days[0], dates, "No dates are given", "Type the first date above the weekdays")
        return dates

    def _say(
        self,
        days: list[Day],
        runs: list[Dates],
        caption: Caption | None,
        costs: list[tuple[int, ...]],
    ) -> None:
        """Says how the dates were read, unless the sheet leaves no doubt."""
        first = days[0].heading.readings[0]
        given = [first, *(caption.readings if caption else ())]
        if self._before:
            return
        if first.year and costs[1:] == costs[:1] and runs[0] != runs[1]:
            message = "These dates could be day first or month first. Type them as 2027-03-01."
            self.table.faults.append(Said(self._at(days[0]), message))
        elif not any(reading.month for reading in given):
            self._guess(days[0], runs[0], "No month is given", "Type the month and year above")
        elif not any(reading.year for reading in given):
            self._guess(days[0], runs[0], "No year is given", "Type the month and year above")

    def _guess(self, day: Day, dates: Dates, why: str, remedy: str) -> None:
        if dates[0]:
            message = f"{why}, so the first day was taken to be {long_date(dates[0])}."
            self.table.guesses.append(Said(self._at(day), f"{message} {remedy} if it is not."))

    def _check(self, days: list[Day], dates: Dates) -> None:
        """Reports a weekday that disagrees with its date, and a date that breaks a run."""
        for day, date in zip(days, dates, strict=True):
            if date and _wrong_weekday(day, date):
                said = day.heading.readings[0].weekday if day.weekday is None else day.weekday
                message = (
                    f"This day is headed {WEEKDAYS[said or 0]}, but its date is {long_date(date)}. "
                    "Correct the weekdays, the dates or the month above them."
                )
                self.table.faults.append(Said(self._at(day), message))
                return
        for at in range(1, len(days) - 1) if self.is_in_order else ():
            before, date, after = dates[at - 1 : at + 2]
            if before and date and after and after - before == 2 * DAY and date != before + DAY:
                message = f"{long_date(date)} stands where {long_date(before + DAY)} should be."
                self.table.faults.append(Said(self._at(days[at]), f"{message} Correct the date."))

    def _at(self, day: Day) -> tuple[int, int]:
        return self.table.at(day.row, day.columns[0])


def long_date(date: dt.date) -> str:
    """Returns a date such as "Monday 1 Mar 2027"."""
    return f"{WEEKDAYS[date.weekday()]} {date.day} {MONTHS[date.month - 1]} {date.year}"


def _names_day(caption: Caption | None) -> bool:
    return bool(caption and caption.readings[0].day)


def _merged(captions: list[Caption]) -> Caption | None:
    """Returns the caption that says most, the nearest first, with the year of any other."""
    best = max(captions, key=lambda c: (_names_day(c), bool(c.readings[0].month)), default=None)
    year = next((c.readings[0].year for c in captions if c.readings[0].year), None)
    return best and best._replace(
        readings=tuple(reading._replace(year=reading.year or year) for reading in best.readings)
    )


def _every_week(day: Day) -> Days | None:
    if day.heading.days or day.heading.is_dated:
        return day.heading.days
    return Days(frozenset(r.weekday for r in day.heading.readings if r.weekday is not None))


def _date(year: int | None, month: int | None, day: int | None) -> dt.date | None:
    return Reading(year, month, day).date


def _starts(readings: Sequence[Reading], base: dt.date, years: set[int]) -> Iterator[dt.date]:
    """Yields the dates that a first heading could mean."""
    years = {year + step for year in years for step in (-1, 0)} or {
        *range(base.year - 2, base.year + 2)
    }
    for reading in readings:
        for year in [reading.year] if reading.year else sorted(years):
            for month in [reading.month] if reading.month else range(1, 13):
                for day in [reading.day] if reading.day else range(1, 32):
                    date = _date(year, month, day)
                    if date and (reading.day or date.weekday() == reading.weekday):
                        yield date


def _days_from(caption: Caption, date: dt.date) -> int:
    """Returns roughly how many days a date lies from a caption's month, in any year."""
    months = (abs((reading.month or 0) - date.month) for reading in caption.readings)
    return 30 * min(min(apart, 12 - apart) for apart in months)


def _run(first: dt.date, days: list[Day]) -> Dates:
    """Returns the dates of a header that starts on `first`."""
    dates: Dates = [first]
    last = first
    for day in days[1:]:
        dates.append(_next(day.heading.readings, last))
        last = dates[-1] or last
    return dates


def _next(readings: Sequence[Reading], after: dt.date) -> dt.date | None:
    """Returns the first date after another that a heading could mean."""
    found = []
    for year, month, day, weekday in readings:
        if not day:
            found.append(after + (((weekday or 0) - after.weekday() - 1) % 7 + 1) * DAY)
        elif month:
            date = _date(
                year or after.year + ((month, day) <= (after.month, after.day)), month, day
            )
            found += [date] if date else []
        else:
            found += [date for n in range(1, 15) if (date := after + n * DAY).day == day]
    return min(found, key=lambda date: (date <= after, abs(date - after)), default=None)


def _wrong_weekday(day: Day, date: dt.date | None) -> bool:
    if date is None:
        return False
    fitting = (r for r in day.heading.readings if r.month in (None, date.month))
    is_wrong = all(reading.weekday not in (None, date.weekday()) for reading in fitting)
    return is_wrong or day.weekday not in (None, date.weekday())


def _fit(caption: Caption | None, dates: list[dt.date]) -> tuple[int, int]:
    """Returns whether dates disagree with a caption, and by how many days they stray from it."""
    if caption is None:
        return 0, 0
    fits = []
    for year, month, day, _ in caption.readings:
        end = dates[-1] if caption.is_end else dates[0]
        if day:
            named = (_date(year or end.year + step, month, day) for step in (-1, 0, 1))
            days = [date for date in named if date] or [end]
            away = min(abs((date - end).days) for date in days)
            is_inside = any(dates[0] <= date <= dates[-1] for date in days)
            fits.append((int(away > 6 and not is_inside), away))
        else:
            inside = [year in (None, d.year) and month in (None, d.month) for d in dates]
            fits.append(
                (int(not (inside[0] if caption.is_span else any(inside))), inside.count(False))
            )
    return min(fits)


def _distance(dates: list[dt.date], near: dt.date, known: Known) -> int:
    """Returns how many days some dates lie from where they are expected."""
    if known.is_past:
        return abs((near - DAY - dates[-1]).days) + 20 * (dates[0] >= near)
    return max((dates[0] - near).days, (near - dates[-1]).days, 0)
