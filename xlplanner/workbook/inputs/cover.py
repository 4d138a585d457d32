"""Reads the Cover sheet."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain
from typing import NamedTuple

from xlplanner.model import DAY, HOUR, Cover, Plan, Problem, words
from xlplanner.workbook.inputs.book import Book
from xlplanner.workbook.inputs.cover_times import Reach, times_of
from xlplanner.workbook.inputs.names import Names, key
from xlplanner.workbook.inputs.overlaps import Rank, most_specific, rows_by_day
from xlplanner.workbook.inputs.people import Team
from xlplanner.workbook.inputs.sheets import COVER
from xlplanner.workbook.inputs.shifts import has_named_shifts
from xlplanner.workbook.inputs.table import Row, Table
from xlplanner.workbook.inputs.times import Window
from xlplanner.workbook.limits import MOST_ACTIVITIES, MOST_ENTRIES

PREFERRED_PRICE = 100  # of each person short of Preferred, over and above a day's wages
_ANYONE = ("anyone", "any", "all")


class Subject(NamedTuple):
    """What a row asks people for. Of the rows with one subject, one counts on each day."""

    shifts: tuple[str, ...]  # any one of them
    times: Window | None
    group: str | None
    activity: str | None

    @property
    def label(self) -> str:
        """Its shifts or times, as shown."""
        return words.times(*self.times) if self.times else " or ".join(self.shifts)


def with_cover(book: Book, problem: Problem, team: Team) -> Problem:
    """Returns the problem with the rows of Cover, as one entry for each day and subject."""
    table = book.table(COVER)
    if not _has_columns(book, table):
        return problem
    subjects = _subjects(book, problem, team)
    reach, price = Reach(book, problem), _preferred_price(problem)
    cover: list[Cover] = []
    asked: dict[int, dict[Subject, Row]] = {}
    for day, rows in rows_by_day(book, subjects).items():
        asked[day] = _asked(book, day, rows, subjects)
        for subject, row in asked[day].items():
            window = subject.times and reach.clipped(row, day, subject.times)
            if window or not subject.times:
                cover.append(_entry(row, day, subject, window, price))
        if len(cover) > MOST_ENTRIES:
            book.refuse(table.place(), "Cover has too many entries, day by day", MOST_ENTRIES)
    _note_replaced(book, subjects, asked)
    if problem.plan is Plan.ROTATION:
        problem = replace(problem, weekly_cover=tuple(_weekly(book, subjects, asked, price)))
    return replace(problem, cover=tuple(cover))


def _asked(
    book: Book, day: int, rows: list[tuple[Rank, Row]], subjects: dict[Row, list[Subject]]
) -> dict[Subject, Row]:
    """The row that counts for each subject, among a day's rows."""
    rivals: dict[Subject, list[tuple[Rank, Row]]] = defaultdict(list)
    for rank, row in rows:
        for subject in subjects[row]:
            rivals[subject].append((rank, row))
    return {subject: most_specific(book, day, r, _figures) for subject, r in rivals.items()}


def _weekly(
    book: Book,
    subjects: dict[Row, list[Subject]],
    asked: dict[int, dict[Subject, Row]],
    price: float,
) -> Iterator[Cover]:
    """The cover of a usual week: the weekday rows, or the first seven days if there are none."""
    calendar = book.calendar
    usual = [(row["Day"].in_week(calendar), row) for row in subjects]
    for day in range(7):
        rows = [((1, len(days)), row) for days, row in usual if calendar.weekday(day) in days]
        is_weekly = any(days for days, _ in usual)
        today = _asked(book, day, rows, subjects) if is_weekly else asked.get(day, {})
        for subject, row in today.items():
            times = subject.times
            window = times and (day * DAY + times[0], day * DAY + times[1])
            yield _entry(row, day, subject, window, price)


def _has_columns(book: Book, table: Table) -> bool:
    if not table or table.unreadable:
        return False
    if not {"Min", "Max", "Preferred"} & table.columns.keys():
        message = "No column is headed Min or Max. Add one, with the people needed."
        book.error(table.place(), message, "missing_column")
    if not (has_subject := bool({"Shift", "From", "To", "Time"} & table.columns.keys())):
        message = "No column is headed Shift. Add it to the header row, or add From and To."
        book.error(table.place(), message, "missing_column")
    return has_subject


def _subjects(book: Book, problem: Problem, team: Team) -> dict[Row, list[Subject]]:
    groups, posts = Names([*team.members, *team.names]), Names()
    shifts = Names(shift.name for shift in problem.duty_types)
    subjects = {}
    for row in book.table(COVER):
        _check_figures(book, row)
        group = row["Group"]
        if not group or (key(group) in _ANYONE and not groups.find(group)):
            group = None
        elif not (group := book.find(groups, group, row, "Group", "a group on Staff")):
            continue
        post = row["Activity"] and posts.add(row["Activity"])
        listed = _shifts(book, row, shifts)
        if post and (calls := problem.call_names.intersection(chain(*listed))):
            message = f"{min(calls)} is an on-call duty, which has no posts. Clear the cell,"
            book.error(row.place("Activity"), f"{message} and say who may take it under Group.")
        elif times := times_of(book, row, problem, listed):
            subjects[row] = [Subject((), times, group, None)]
        else:
            subjects[row] = [Subject(either, None, group, post) for either in listed]
    if len(posts) > MOST_ACTIVITIES:
        place = book.table(COVER).place("Activity")
        book.refuse(place, f"There are {len(posts):,} activities", MOST_ACTIVITIES)
    return subjects


def _shifts(book: Book, row: Row, shifts: Names) -> list[tuple[str, ...]]:
    """For each item between commas, the shifts that "or" joins, in the order of Shifts."""
    if row["Shift"] is None or not has_named_shifts(book, row, "Shift", shifts):
        return []
    listed = []
    for item in shifts.split(row["Shift"]) or [row["Shift"]]:
        names = shifts.either(item) or [item]
        found = [book.find(shifts, name, row, "Shift", "on Shifts") for name in names]
        listed.append(() if None in found else tuple(name for name in shifts if name in found))
    return list(dict.fromkeys(listed)) if all(listed) else []


def _check_figures(book: Book, row: Row) -> None:
    for low, high in ("Min", "Max"), ("Min", "Preferred"), ("Preferred", "Max"):
        if None not in (row[low], row[high]) and row[high] < row[low]:
            message = f"{high} is less than {low}. Type {row[low]} or more, or leave it blank."
            book.error(row.place(high), message, "contradiction")
            break
    if row["Cost over"] is not None and row["Max"] is None:
        book.note(row.place("Cost over"), "Cost over has no effect without a Max.")


def _figures(row: Row) -> tuple[object, ...]:
    return row["Min"], row["Max"], row["Cost under"], row["Cost over"], row["Preferred"]


def _preferred_price(problem: Problem) -> float:
    """The Cost under of a row with Preferred, if it is blank. No shift's wages weigh as much."""
    dearest = max((person.hourly_cost or 0 for person in problem.people), default=0)
    weight = problem.weights.wage_cost or 0  # None, if its cell is in error
    return PREFERRED_PRICE + math.ceil(round(weight * dearest * DAY / HOUR, 6))


def _entry(row: Row, day: int, subject: Subject, window: Window | None, price: float) -> Cover:
    is_unpriced = row["Preferred"] is not None and row["Cost under"] is None
    return Cover(
        day=day,
        shift="" if window else subject.label,
        group=subject.group,
        least=row["Min"],
        most=row["Max"],
        cost_under=price if is_unpriced else row["Cost under"],
        cost_over=row["Cost over"],
        place=row.place("Day"),
        activity=subject.activity,
        preferred=row["Preferred"],
        either=subject.shifts if len(subject.shifts) > 1 else (),
        window=window,
    )


def _note_replaced(
    book: Book, subjects: dict[Row, list[Subject]], asked: dict[int, dict[Subject, Row]]
) -> None:
    """Notes shifts and times that lose their cover because a date's rows replace its weekday's."""
    usual: dict[int, set[str]] = defaultdict(set)
    for row, named in subjects.items():
        for weekday in row["Day"].in_week(book.calendar) if row["Min"] else ():
            usual[weekday].update(subject.label for subject in named)
    for day, rows in asked.items():
        kept = {name for subject in rows for name in (subject.label, *subject.shifts)}
        if lost := usual[book.calendar.weekday(day)] - kept:
            book.note(
                next(iter(rows.values())).place("Day"),
                f"The rows for {words.day_name(book.calendar.date(day))} replace the weekday "
                f"rows, so nobody is asked for on {words.listed(sorted(lost), 'or')} that day.",
            )
