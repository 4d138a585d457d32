"""Reads Breaks, Shifts, Cover and Rules, and the settings that shape a shift."""

from collections import Counter, defaultdict
from collections.abc import Iterator

from xlplanner.model import BreakRule, Cover, Rule, ShiftShape, ShiftType, words
from xlplanner.model.rules import Selection
from xlplanner.workbook.inputs.book import Book
from xlplanner.workbook.inputs.names import Names, key, quoted
from xlplanner.workbook.inputs.overlaps import Rank, most_specific, rows_by_day, window_of
from xlplanner.workbook.inputs.people import Team, distinct
from xlplanner.workbook.inputs.sheets import BREAKS, COVER, RULES, SHIFTS
from xlplanner.workbook.inputs.table import Row
from xlplanner.workbook.limits import MOST_ACTIVITIES, MOST_BREAKS, MOST_ENTRIES


def read_shape(book: Book) -> ShiftShape:
    """Returns the steps, handover and breaks that every shift must keep to."""
    settings = book.settings
    interval = book.calendar.interval
    for name in ("Start step", "Length step"):
        if (settings[name] or 0) % interval and not book.provisional:
            message = f"{name} must be a multiple of the Interval, which is {interval} minutes."
            book.error(settings.place(name), f"{message} Change one of them.", "interval")
    return ShiftShape(
        shortest_activity=settings["Shortest activity"],
        start_step=settings["Start step"],
        length_step=settings["Length step"],
        handover=settings["Handover"],
        breaks=tuple(_breaks(book)),
    )


def _breaks(book: Book) -> Iterator[BreakRule]:
    table = book.table(BREAKS)
    names = Names()
    if len(table.rows) > MOST_BREAKS:
        book.refuse(table.place(), f"There are {len(table.rows):,} breaks", MOST_BREAKS)
    seen: dict[tuple[object, ...], Row] = {}
    counts: Counter[str] = Counter()
    for row in table:
        rule = tuple(
            row[n] for n in ("Minutes", "Shifts longer than", "Earliest", "Latest", "Paid")
        )
        name = names.add(row["Break"])
        if (first := seen.setdefault((name, *rule), row)) is not row:
            message = f"This row repeats the one at {first.place().cell}. Remove it, or for a"
            book.error(row.place(), f"{message} second break give it another name.", "duplicate")
        if row["Latest"] is not None and row["Latest"] < row["Earliest"]:
            message = (
                "Latest is before Earliest. Type both as hours into the shift, such as 3 and 5."
            )
            book.error(row.place("Latest"), message, "contradiction")
        counts[name] += 1  # a break is known by its name, so a second Rest becomes Rest (2)
        yield BreakRule(name if counts[name] == 1 else f"{name} ({counts[name]})", *rule)


def shifts_in(book: Book, row: Row, column: str, shifts: Names) -> list[str] | None:
    """The named shifts that a cell lists; None if it is in error."""
    if row[column] is None:
        return []
    if not shifts:
        message = f"{quoted(row[column])} names a shift, but this plan has no named shifts."
        remedy = "Clear the cell, or list the shifts on the Shifts sheet."
        book.error(row.place(column), f"{message} {remedy}", "unknown_name")
        return None
    listed = shifts.split(row[column]) or [row[column]]
    found = [book.find(shifts, name, row, column, "on Shifts") for name in listed]
    return None if None in found else list(dict.fromkeys(filter(None, found)))


def read_shift_types(book: Book) -> tuple[ShiftType, ...]:
    """Returns the named shifts on Shifts."""
    table = book.table(SHIFTS)
    if len(table.rows) > MOST_ACTIVITIES:
        book.refuse(table.place(), f"There are {len(table.rows):,} shifts", MOST_ACTIVITIES)
    rows = distinct(book, table, "Shift")
    names = Names(rows)
    types = []
    for name, row in rows.items():
        times = window_of(book, row, "Start", "End")
        begins, ends = row["Time"] or (row["Start"], row["End"])
        if row.ok and times and begins is not None and ends is None and row["Hours"]:
            times = (times[0], times[0] + row["Hours"])
        elif row.ok and (begins is None) != (ends is None):
            blank = "End" if ends is None else "Start"
            book.error(row.place(blank), f"{blank} is blank. Type a time such as 15:00.", "blank")
        elif row.ok and not times and row["Hours"] is None:
            message = f"{quoted(name)} has no length. Give it a Start and an End, or Hours."
            book.error(row.place("Start"), message, "blank")
        start, end = times or (None, None)
        barred = frozenset(shifts_in(book, row, "Cannot be followed by", names) or ())
        place = row.place("Cannot be followed by")
        types.append(ShiftType(name, start, end, row["Hours"], barred, row["Colour"], place))
    return tuple(types)


def read_cover(book: Book, shifts: Names, team: Team) -> tuple[Cover, ...]:
    """Returns the rows of Cover, as one entry for each day, shift and group."""
    table = book.table(COVER)
    if table and not {"Min", "Max"} & table.columns.keys() and not table.unreadable:
        message = "No column is headed Min or Max. Add one, with the people needed."
        book.error(table.place(), message, "missing_column")
    groups = Names([*team.members, *team.names])
    subjects: dict[Row, list[tuple[str, str | None]]] = {}
    for row in table:
        group = row["Group"]
        if group and (groups.find(group) or key(group) not in ("anyone", "any", "all")):
            group = book.find(groups, group, row, "Group", "a group on Staff")
        else:
            group = None
        if row["Max"] is not None and row["Max"] < row["Min"]:
            message = f"Max is less than Min. Type {row['Min']} or more, or leave it blank."
            book.error(row.place("Max"), message, "contradiction")
        if row["Cost over"] is not None and row["Max"] is None:
            book.note(row.place("Cost over"), "Cost over has no effect without a Max.")
        if group or not row["Group"] or key(row["Group"]) in ("anyone", "any", "all"):
            subjects[row] = [(name, group) for name in shifts_in(book, row, "Shift", shifts) or ()]

    cover: list[Cover] = []
    for day, rows in rows_by_day(book.calendar, subjects).items():
        rivals: dict[tuple[str, str | None], list[tuple[Rank, Row]]] = defaultdict(list)
        for rank, row in rows:
            for subject in subjects[row]:
                rivals[subject].append((rank, row))
        for (shift, group), ranked in rivals.items():
            row = most_specific(book, day, ranked, _cover_figures)
            cover.append(Cover(day, shift, group, *_cover_figures(row), place=row.place("Day")))
        if len(cover) > MOST_ENTRIES:
            book.refuse(table.place(), "Cover has too many entries, day by day", MOST_ENTRIES)
    _note_replaced(book, subjects, cover)
    return tuple(cover)


def _cover_figures(row: Row) -> tuple[int, int | None, float | None, float | None]:
    return row["Min"], row["Max"], row["Cost under"], row["Cost over"]


def _note_replaced(
    book: Book, subjects: dict[Row, list[tuple[str, str | None]]], cover: list[Cover]
) -> None:
    """Notes shifts that lose their cover because a date's rows replace its weekday's."""
    usual: dict[int, set[str]] = defaultdict(set)
    for row, named in subjects.items():
        for weekday in row["Day"].in_week(book.calendar) if row["Min"] else ():
            usual[weekday].update(shift for shift, _ in named)
    days: dict[int, list[Cover]] = defaultdict(list)
    for entry in cover:
        days[entry.day].append(entry)
    for day, entries in days.items():
        if lost := usual[book.calendar.weekday(day)] - {entry.shift for entry in entries}:
            book.note(
                entries[0].place,
                f"The rows for {words.day_name(book.calendar.date(day))} replace the weekday "
                f"rows, so nobody is asked for on {words.listed(sorted(lost), 'or')} that day.",
            )


def read_rules(book: Book, shifts: Names, team: Team) -> tuple[Rule, ...]:
    """Returns the distinct rules on Rules."""
    rules = []
    for row in book.table(RULES):
        kind = row["Rule"]
        people = team.who(row, "Who")
        named = shifts_in(book, row, "Shift", shifts)
        if not kind.ties_people and row["Value"] is None:
            book.error(
                row.place("Value"), f"{kind} needs a Value. Type a number such as 3.", "blank"
            )
        elif kind.ties_people and row["Value"]:
            book.error(row.place("Value"), f"{kind} takes no Value. Clear the cell.")
        elif kind.ties_people and people is not None and len(people) < 2:
            message = f"{kind} needs two people or more. Type their names, with commas between."
            book.error(row.place("Who"), message)
        elif people is not None and named is not None:
            value = row["Value"] or 0
            place = row.place("Rule")
            rules.append(
                Rule(kind, people, Selection(frozenset(named)), value, row["Weight"], place=place)
            )
    return tuple(dict.fromkeys(rules))
