"""Turns rows with the columns of Requests into requests, day by day."""

from collections import defaultdict
from collections.abc import Iterable

from xlplanner.model import DAY, Calendar, Person, Plan, Problem, Request, RequestKind, words
from xlplanner.model.lookback import days_of_leave
from xlplanner.workbook.inputs.book import Book
from xlplanner.workbook.inputs.dates import Days
from xlplanner.workbook.inputs.names import Names, quoted
from xlplanner.workbook.inputs.overlaps import window_of
from xlplanner.workbook.inputs.people import Team
from xlplanner.workbook.inputs.rows import defaults
from xlplanner.workbook.inputs.sheets import REQUESTS
from xlplanner.workbook.inputs.shifts import shifts_in
from xlplanner.workbook.inputs.table import Position, Row, Table
from xlplanner.workbook.limits import MOST_ENTRIES

_BEYOND_PERIOD = (RequestKind.UNAVAILABLE, RequestKind.LEAVE, RequestKind.AVAILABLE)
_WISHES = (RequestKind.PREFER_OFF, RequestKind.PREFER_WORK)
_ONE_SHIFT = (RequestKind.WORK, RequestKind.PREFER_WORK, RequestKind.LEAVE)


def absence_days(calendar: Calendar) -> range:
    """Returns the days on which absence and availability are read.

    They go a day beyond each end of the period, as nights cross the ends. They also span a whole
    week, so that someone available only on a weekday outside the period gets no work.
    """
    return range(-1, max(calendar.days, 7) + 1)


def empty_list(title: str) -> Table:
    """Returns a table like Requests, for rows that are made from what a sheet says in words."""
    return Table(REQUESTS, title, defaults=defaults(REQUESTS.columns))


def row_at(table: Table, source: Position, **values: object) -> Row:
    """Returns a row for such a table, all of whose values come from the cell at `source`."""
    cells = dict.fromkeys((column.name for column in REQUESTS.columns), source)
    return Row(table, source[0], values, cells=cells)


def requests_in(
    book: Book, table: Table, problem: Problem, team: Team, shifts: Names, activities: Names
) -> list[Request]:
    """Returns the requests in a list, one for each person, day and shift."""
    counted = 0 if book.calendar.repeats else len(days_of_leave(problem, 0))
    spread = []
    outside = []
    entries = 0
    for row in table:
        span = _span(book.calendar, problem.plan, row, counted)
        people = team.who(row, "Name")
        named = shifts_in(book, row, "Shift", shifts)
        days = _days(book, row, span)
        if _is_consistent(book, row, named or []) and people and named is not None:
            spread.append((row, people, days, named, _activities(book, row, activities)))
            if not days and row["Day"].dates:
                outside.append(row)
        entries += len(people or [None]) * len(days) * len(named or [None])
        if entries > MOST_ENTRIES:
            what = f"Day by day there are {entries:,} requests down to here"
            book.refuse(row.place("Name"), what, MOST_ENTRIES)
    if outside and not book.provisional:
        rows = "This row lies" if len(outside) == 1 else f"This row and {len(outside) - 1} more lie"
        book.note(outside[0].place("Day"), f"{rows} outside the period.", "outside_period")

    requests: dict[Request, None] = {}  # a request made twice counts once
    for row, people, days, named, doing in spread:
        kind = row["Request"]
        times = window_of(book, row)
        place = row.place("Name")
        weight = row["Weight"] if kind in _WISHES else 1.0
        for person in people:
            for day in days:
                window = times and (day * DAY + times[0], day * DAY + times[1])
                for shift in list[str | None](named) or [None]:
                    made = Request(
                        person, kind, day, window, shift, weight, row["Hours"], doing, place
                    )
                    requests[made] = None
    _check_leave(book, list(requests))
    return list(requests)


def _span(calendar: Calendar, plan: Plan, row: Row, counted: int) -> range:
    """The days on which a row is read. Rules count leave for `counted` days around the period."""
    if row["Request"] in _BEYOND_PERIOD:
        days = absence_days(calendar)
        if row["Request"] is RequestKind.LEAVE:
            weeks = calendar.contract_weeks if row["Hours"] else ()  # some straddle the ends
            outside = [day for week in weeks for day in week.outside]
            outside += [-counted, calendar.days + counted - 1]
            days = range(min([days[0], *outside]), max([days[-1], *outside]) + 1)
        return days
    is_fixed_date = row["Request"] is RequestKind.WORK and row["Day"].is_dates
    # In a Days off plan, work fixed just after the period lengthens its last run of days.
    return range(calendar.days + (31 if plan is Plan.DAYS_OFF and is_fixed_date else 0))


def _days(book: Book, row: Row, span: range) -> list[int]:
    calendar = book.calendar
    days: Days = row["Day"]
    until: Days | None = row["Until"]
    if until is None or until == days:
        return book.days(days, span)
    weekdays = days.in_week(calendar)
    if len(until.dates) == 1 and until.is_dates:
        last = calendar.day(min(until.dates))
        if not days.dates:
            return [day for day in book.days(days, span) if day <= last]
        first = calendar.day(min(days.dates))
        if len(days.dates) == 1 and days.is_dates:
            if first <= last:
                return list(range(max(first, span.start), min(last + 1, span.stop)))
            message = f"Until is before Day, {words.day_name(min(days.dates))}. Type the last date."
            book.error(row.place("Until"), message, "contradiction")
            return []
    elif len(weekdays) == len(until.in_week(calendar)) == 1 and not book.dated(days | until):
        first, last = min(weekdays), min(until.in_week(calendar))
        return [day for day in span if (calendar.weekday(day) - first) % 7 <= (last - first) % 7]
    book.error(row.place("Until"), "Type one date in Day and one in Until, or clear Until.")
    return []


def _is_consistent(book: Book, row: Row, shifts: list[str]) -> bool:
    kind = row["Request"]
    faults = {}
    if row["Hours"] and kind not in (RequestKind.LEAVE, RequestKind.WORK):
        faults["Hours"] = f"Hours is for Leave and Work, not {kind}. Clear it, or use From and To."
    if row["Activity"] and kind is not RequestKind.WORK:
        faults["Activity"] = f"Activity is for Work, not {kind}. Clear it."
    if len(shifts) > 1 and kind in _ONE_SHIFT:
        faults["Shift"] = f"{kind} takes one shift, not {quoted(row['Shift'])}. Type just one."
    if row["Time"] and row["Time"][1] is None:
        faults["Time"] = "Time needs an end too. Type a range such as 09:00-12:00."
    if row["Weight"] != 1 and kind not in _WISHES:
        book.note(row.place("Weight"), f"{kind} is firm, so its Weight has no effect.")
    for column, message in faults.items():
        book.error(row.place(column), message)
    return not faults


def _activities(book: Book, row: Row, known: Names) -> frozenset[str]:
    listed = known.split(row["Activity"]) if row["Activity"] else []
    found = (book.find(known, name, row, "Activity", "an activity of this plan") for name in listed)
    return frozenset(filter(None, found))


def _check_leave(book: Book, requests: list[Request]) -> None:
    """Reports a whole day's leave that would be credited twice."""
    credited: dict[tuple[str, int], Request] = {}
    for request in requests:
        if request.kind is RequestKind.LEAVE and request.minutes:
            first = credited.setdefault((request.person, request.day), request)
            if first is not request and not (first.window and request.window) and first.place:
                message = f"{request.person} already has hours of leave on the same day, in"
                book.error(request.place, f"{message} {first.place.cell}. Keep one.", "duplicate")


def note_excess_leave(book: Book, people: Iterable[Person], requests: Iterable[Request]) -> None:
    """Notes each week with more hours of leave than the contract's maximum.

    Hours is for each day, so leave from Monday to Sunday is easily credited seven times.
    """
    most = {person.name: person.contract.max_minutes_per_week for person in people}
    weeks: dict[tuple[str, int], list[Request]] = defaultdict(list)
    for request in requests:
        if request.kind is RequestKind.LEAVE and 0 <= request.day < book.calendar.days:
            weeks[request.person, book.calendar.week(request.day)].append(request)
    for (name, _), leave in weeks.items():
        minutes = sum(request.minutes or 0 for request in leave)
        limit = most.get(name)
        if limit is not None and minutes > limit:
            message = (
                f"{name} has {words.hours(minutes)} of leave in one week, where the contract's "
                f"most is {words.hours(limit)}. Hours counts for each day, so leave days off out."
            )
            book.note(leave[0].place, message)
