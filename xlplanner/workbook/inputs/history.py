"""Reads the Past shifts sheet: the shifts worked before the period."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from xlplanner.model import (
    DAY,
    Kind,
    Person,
    Problem,
    Roster,
    Shift,
    ShiftShape,
    ShiftType,
    Stretch,
    words,
)
from xlplanner.workbook.inputs.book import Book
from xlplanner.workbook.inputs.names import Names, key, quoted
from xlplanner.workbook.inputs.past_tables import past_shifts
from xlplanner.workbook.inputs.people import Team
from xlplanner.workbook.inputs.roster_edits import DAY_OFF
from xlplanner.workbook.inputs.sheets import COVER, HISTORY
from xlplanner.workbook.inputs.table import Row
from xlplanner.workbook.inputs.times import Window, window


def read_history(book: Book, team: Team, problem: Problem) -> Roster:
    """Returns the shifts on Past shifts, whose days are negative."""
    table = past_shifts(book, problem)
    calendar = book.calendar
    if table and calendar.repeats:
        message = "A plan that repeats follows its own end, so it has no past shifts."
        book.error(table.place(), f"{message} Clear this sheet, or set Repeats to no on Settings.")
    shifts = Names(kind.name for kind in problem.duty_types)
    gone = set()
    days: dict[tuple[str, int], list[Row]] = defaultdict(list)
    for row in table:
        person = team.names.find(row["Name"])
        day = calendar.day(row["Date"])
        if person is None and row["Name"] not in gone:
            gone.add(row["Name"])
            message = f"{quoted(row['Name'])} is not on Staff, so their history was not read."
            book.note(row.place("Name"), message + team.names.hint(row["Name"]), "unknown_name")
        elif day >= 0 and not book.provisional:
            message = f"{words.day_name(row['Date'])} is not before the Start date. Remove the row,"
            book.error(row.place("Date"), f"{message} or move it to Requests as Work.")
        elif person and (shifts.find(row["Shift"]) or key(row["Shift"] or "?") not in DAY_OFF):
            days[person, day].append(row)
    worked = []
    named = shifts if problem.shift_types else Names()
    for (person, day), rows in days.items():
        rows, calls = calls_among(book, problem, person, day, rows)
        worked += calls + shift_from(book, problem, person, day, rows, _name(book, rows, named))
    posts = filter(None, (row["Activity"] for row in book.table(COVER)))
    return spelt_as(Roster.holding(worked), posts)


def calls_among(
    book: Book, problem: Problem, person: str, day: int, rows: list[Row]
) -> tuple[list[Row], list[Shift]]:
    """Returns the rows of one person's day that are work, and any on-call duty in the others."""
    names = Names(problem.call_names)
    calls = [row for row in rows if row["Kind"] is Kind.ON_CALL or names.find(row["Shift"])]
    found = list(dict.fromkeys(filter(None, (names.find(row["Shift"]) for row in calls))))
    if found[1:]:
        message = f"{person} already has an on-call duty that day, in {calls[0].place().cell}."
        book.error(calls[-1].place("Shift"), f"{message} Keep one.", "duplicate")
    duties = [problem.shift_type(name).on(day, person) for name in found[:1]]
    return [row for row in rows if row not in calls], duties


def shift_from(
    book: Book, problem: Problem, person: str, day: int, rows: list[Row], name: str | None
) -> list[Shift]:
    """Returns the shift in the rows of one person's day, if they hold one."""
    named = next((named for named in problem.shift_types if named.name == name), None)
    contracts = (each.contract for each in problem.people if each.name == person)
    is_split = any(row["Time"] and row["Time"].parts for row in rows) or (
        bool(named.gaps) if named else len(rows) > 1 and any(c.may_split for c in contracts)
    )
    found = _stretches(book, rows, day, named, problem.shape_of(person, day), is_split)
    return [Shift(person, day, found, name)] if found else []


def with_last_night(
    book: Book, history: Roster, staff: Sequence[Person], work: Sequence[str]
) -> Roster:
    """Returns the history, with an activity for each shift that runs into the period.

    Such a shift covers demand only if its activity is known. A blank one is filled in if the person
    has just one skill, and is otherwise noted.
    """
    people = {person.name: person for person in staff}
    shifts = []
    for shift in history.shifts:
        if shift.span and shift.span[1] > 0 and not any(shift.activities):
            able = list(filter(people[shift.person].level, work))
            if len(able) == 1:
                parts = (
                    replace(part, activity=able[0]) if part.kind is Kind.WORK else part
                    for part in shift.stretches
                )
                shift = replace(shift, stretches=tuple(parts))
            else:
                message = f"{shift.person}'s last night counts as cover only if it has an Activity."
                book.note(book.table(HISTORY).place("Activity"), message)
        shifts.append(shift)
    return Roster(tuple(shifts), history.calls)


def spelt_as(history: Roster, posts: Iterable[str]) -> Roster:
    """Returns the history, with its posts spelt as Cover spells them."""
    known = Names(posts)
    typed = {activity for shift in history.shifts for activity in shift.activities}
    other = {name: found for name in typed if (found := known.find(name) or name) != name}

    def respelt(shift: Shift) -> Shift:
        parts = (replace(s, activity=other.get(s.activity, s.activity)) for s in shift.stretches)
        return replace(shift, stretches=tuple(parts))

    return Roster(tuple(map(respelt, history.shifts)), history.calls) if other else history


def _name(book: Book, rows: list[Row], shifts: Names) -> str | None:
    """Returns the named shift in a day's rows. Without named shifts, any name is ignored."""
    named = [row for row in rows if row["Shift"] and shifts]
    names = [book.find(shifts, row["Shift"], row, "Shift", "on Shifts") for row in named]
    for row, name in zip(named, names, strict=True):
        row.ok = name is not None
        if name and names[0] and name != names[0]:
            message = f"{row['Name']} already has a shift that day, in {named[0].place().cell}."
            book.error(row.place("Shift"), f"{message} Keep one.", "duplicate")
    return names[0] if names else None


def _stretches(
    book: Book,
    rows: list[Row],
    day: int,
    named: ShiftType | None,
    shape: ShiftShape,
    is_split: bool,
) -> tuple[Stretch, ...]:
    """Returns the stretches of one person's day. Unless `is_split`, a gap is an unpaid break."""
    timed = {row: times for row in rows if (times := _times(book, row))}
    if timed:
        for row in rows:
            if row not in timed and row.ok:
                message = "This day's other rows have times. Give this one a Start and an End too."
                book.error(row.place("Start"), message, "blank")
        return tuple(_joined(book, timed, day, Kind.GAP if is_split else Kind.BREAK))
    if named and named.parts:
        posts = (row["Activity"] for row in rows if row["Kind"] is Kind.WORK)
        post, found = next(filter(None, posts), ""), list[Stretch]()
        for start, end in ((day * DAY + start, day * DAY + end) for start, end in named.parts):
            found += [Stretch(last.end, start, "", Kind.GAP) for last in found[-1:]]
            found += _as_named(start, end, post, shape)
        return tuple(found)
    untimed = []
    for row in rows:
        minutes = named.minutes if named and row["Hours"] is None else row["Hours"]
        if minutes is not None:
            untimed.append(Stretch(None, None, row["Activity"] or "", row["Kind"], minutes))
        elif row.ok:
            message = "The row does not say what was worked. Type a Start and an End, or Hours."
            book.error(row.place("Start"), message, "blank")
    return tuple(dict.fromkeys(untimed))


def _times(book: Book, row: Row) -> Window | None:
    """Returns a row's start and end, in minutes from the midnight that begins its Date."""
    date, start = row["Start"] or (None, None)
    _, end = row["End"] or (None, None)
    if start is None and end is None and row["Time"]:
        start, end = row["Time"]
    if start is not None and end is None and row["Hours"]:
        end = start + row["Hours"]
    if start is None and end is None:
        return None
    later = (date - row["Date"]).days if date else int(start == DAY)
    if start is None or end is None:
        blank = "End" if end is None else "Start"
        book.error(row.place(blank), f"{blank} is blank. Type a time such as 17:00.", "blank")
    elif later not in (0, 1):
        book.error(row.place("Start"), "Start is on another day than Date. Correct one of them.")
    else:
        first, last = window(start, end)
        return first + later * DAY, last + later * DAY
    row.ok = False
    return None


def _joined(book: Book, timed: dict[Row, Window], day: int, between: Kind) -> Iterator[Stretch]:
    """Yields a day's stretches in order, with one of the kind `between` wherever they are apart."""
    night = max(timed.values(), key=lambda times: times[1])
    if night[1] >= DAY:  # bare times that carry on from one that crossed midnight
        reached = night[1]
        for row, (start, end) in sorted(timed.items(), key=lambda item: item[1]):
            is_dated = row["Start"] and row["Start"][0]
            if not is_dated and 0 <= start + DAY - reached <= 120 and end + DAY - night[0] <= DAY:
                timed[row] = (start + DAY, end + DAY)
                reached = end + DAY
    previous = None
    spans = [
        (row, part) for row in timed for part in (row["Time"] and row["Time"].parts) or [timed[row]]
    ]
    for row, (start, end) in sorted(spans, key=lambda item: item[1]):
        stretch = Stretch(day * DAY + start, day * DAY + end, row["Activity"] or "", row["Kind"])
        if previous and previous.end is not None and stretch != previous:
            if day * DAY + start < previous.end:
                message = f"{row['Name']} has another row at the same time. Correct or remove one."
                book.error(row.place("Start"), message, "overlap")
            elif day * DAY + start > previous.end:
                yield Stretch(previous.end, stretch.start, "", between)
        if stretch != previous:
            yield stretch
        previous = stretch


def _as_named(start: int, end: int, post: str, shape: ShiftShape) -> Iterator[Stretch]:
    """Yields a named shift's stretches. Breaks go in the middle, as only their length matters."""
    breaks = shape.breaks_for(end - start)
    now = (start + end - sum(rule.minutes for rule in breaks)) // 2
    work = Stretch(start, end, post)
    if not breaks or now <= start:
        yield work
        return
    yield replace(work, end=now)
    for rule in breaks:
        yield Stretch(now, now + rule.minutes, rule.name, Kind.BREAK)
        now += rule.minutes
    yield replace(work, start=now)
