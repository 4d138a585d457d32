"""The Settings sheet: its rows, and the calendar, options and weights that they give."""

import datetime as dt
from collections.abc import Iterable, Sequence
from dataclasses import fields

from xlplanner.model import DAY, Calendar, Options, Plan, Weights
from xlplanner.workbook.inputs import kinds, named_days
from xlplanner.workbook.inputs.book import Book
from xlplanner.workbook.inputs.declare import Column
from xlplanner.workbook.inputs.layout import Headings, filled_rows, headings, is_remark
from xlplanner.workbook.inputs.names import quoted
from xlplanner.workbook.inputs.rows import defaults, in_unit, says_nothing
from xlplanner.workbook.inputs.sheets import LIMITS, SETTINGS
from xlplanner.workbook.inputs.table import Row, Table

FORMAT = 1


def _weight(field: str, name: str, help: str) -> tuple[str, Column]:
    synonyms = (name, f"Weight of {name.lower()}")
    return field, Column(f"{name} weight", kinds.NUMBER, help, synonyms, getattr(Weights(), field))


# fmt: off
WEIGHTS = dict([
    _weight("overstaffing", "Overstaffing", "For people beyond those needed, squared."),
    _weight("wage_cost", "Wage cost", "For each unit of money spent on wages."),
    _weight("wishes", "Wishes", "For each wish that is missed, times its own Weight."),
    _weight("fairness", "Fairness", "For uneven hours, weekends, nights and wishes."),
    _weight("skill", "Skill", "For each hour and level below the best person at an activity."),
    _weight("activity_changes", "Activity changes", "For each change of activity within a shift."),
    _weight("steadiness", "Steadiness", "For long runs, lone days off and ever-changing times."),
    _weight("roster_changes", "Roster changes", "In a re-plan, for each shift that changes."),
])

GROUPS = {
    "The period": (
        Column("Title", kinds.TEXT, "Shown at the top of the roster.", ("Name",)),
        Column("Start date", kinds.DATE, "The first day to plan.",
               ("Start", "First day", "Period start", "Week commencing", "From")),
        Column("Days", kinds.PERIOD, "How many days to plan. Blank is a week.",
               ("Number of days", "Days to plan", "Period length", "Horizon")),
        Column("Plan", kinds.choice(Plan), "Roster (who works when), Shifts (which to run), Days "
               "off or Rotation (design a pattern). Blank goes by your sheets.", ("Plan type",)),
    ),
    "Shifts": (
        Column("Interval", kinds.minutes(1), "Minutes. Demand and shifts are planned in steps of "
               "this length.", ("Slot length", "Time step", "Interval minutes"), 15),
        Column("Start step", kinds.minutes(1), "Minutes between possible starts, counted from "
               "opening time. Blank is every interval."),
        Column("Length step", kinds.minutes(1), "Minutes between possible lengths, counted from "
               "the shortest shift. Blank is every interval."),
        Column("Shortest activity", kinds.DAY_HOURS, "Hours that someone stays on one activity "
               "before changing to another.", ("Min activity", "Min activity length"), 0),
        Column("Handover", kinds.MINUTES, "Minutes at the end of each shift that are paid, but "
               "cover no demand.", ("Handover time",), 0),
        Column("Night", kinds.TIME_OR_WINDOW, "A shift is a night if it touches this time, or a "
               "range such as 23:00-06:00.", ("Night time",), "03:00"),
    ),
    "Limits for everyone": tuple(LIMITS.values()),
    "What matters most (higher is more, 0 is not at all)": tuple(WEIGHTS.values()),
    "Money": (
        Column("Currency", kinds.CURRENCY, "Shown with every amount, such as £ or CHF."),
        Column("Budget per week", kinds.BUDGET, "For wages. Wishes and fairness give way to it, "
               "and it gives way to required cover.", ("Weekly budget",)),
    ),
    "Calendar": (
        Column("Week starts", kinds.WEEKDAY, "For the limits per week.",
               ("Week start", "Week starts on", "First day of week"), "Monday"),
        Column("Weekend days", kinds.WEEKDAYS, "For Max weekends, fairness, and Weekend in a Day "
               "cell.", ("Weekend",), "Sat, Sun"),
        Column("Repeats", kinds.YES_NO, "Yes if the plan runs again and again, so that its end "
               "wraps to its start.", ("Repeat", "Repeating", "Cyclic"), "no"),
        Column("Time zone", kinds.ZONE, "Such as Europe/London, to count hours rightly when the "
               "clocks change."),
        Column("Public holidays", kinds.REGION, "A country or region, such as Germany, GB-ENG or "
               "US-CA, for Holidays in a Day cell.", ("Bank holidays",)),
        Column("Date order", kinds.choice(("Day first", "Month first"),
                                          {"DMY": "Day first", "MDY": "Month first"}),
               "How to read dates that are stored as text, such as 03/04/2027, and to write "
               "them for Teams Shifts."),
    ),
    "Sharing": (
        Column("Deputy location", kinds.TEXT, "The Location in the file that Share writes for "
               "Deputy. Blank is the Title."),
    ),
    "Search": (
        Column("Time limit", kinds.TIME_LIMIT, "Seconds. Blank stops once more does not help.",
               ("Max time", "Timeout", "Time limit seconds")),
        Column("Method", kinds.TEXT, "Blank picks the best one for the plan.", ("Solver",)),
        Column("Seed", kinds.whole(0, 2**31 - 1), "Another number gives another plan.",
               ("Random seed",), 0),
        Column("Format", kinds.whole(1), "The version of this layout. Leave it as it is.",
               (), FORMAT),
    ),
}
# fmt: on


def read_settings(book: Book, columns: Sequence[Column]) -> None:
    """Sets `book.settings`, and with it the names that Day cells may hold.

    No header is needed: any row that starts with a name is read.
    """
    table = Table(SETTINGS, book.title(SETTINGS), defaults=defaults(columns))
    book.settings = row = Row(table, 0, cells={})
    found = sorted(_given(book, Headings(columns)), key=lambda item: item[0].name != "Date order")
    for column, cell, position in found:
        assert row.cells is not None
        first = row.place(column.name).cell
        row.cells[column.name] = position
        value = book.read(row, column, cell)
        if row.values.setdefault(column.name, value) != value:
            message = f"{column.name} is also set in {first}, to something else. Remove one."
            book.error(row.place(column.name), message, "duplicate")
        if column.name == "Date order" and value:
            book.date_order = value == "Day first"
    if (row["Format"] or FORMAT) > FORMAT:
        book.errors.clear()  # they would only be about what this version does not know
        message = f"This workbook is in format {row['Format']}, and this xlplanner reads {FORMAT}."
        book.error(row.place("Format"), f"{message} Install a newer xlplanner.", "format")
        book.raise_errors()
    named_days.read_names(book)


def _given(book: Book, known: Headings) -> Iterable[tuple[Column, object, tuple[int, int]]]:
    rows = list(filled_rows(book.grid(SETTINGS)))
    name_at = value_at = None
    for number, (index, cells) in enumerate(rows):
        heads = {c.name: at for at, cell in cells.items() if (c := headings(SETTINGS).find(cell))}
        if len(heads) == 2:
            name_at, value_at = heads["Setting"], heads["Value"]
            continue
        named = {at: column for at, cell in cells.items() if (column := known.find(cell))}
        if name_at is None and len(named) == len(cells) > 1 and number + 1 < len(rows):
            below, values = rows[number + 1]  # the names run across, with the values beneath
            for at in named.keys() & values.keys():
                yield named[at], in_unit(values[at], named[at], cells[at]), (below, at)
            return
        at = min(named or cells) if name_at is None else name_at
        beside = at + 1 if at + 1 in cells or len(cells) != 2 else max(cells)
        position = (index, beside if value_at is None else value_at)
        name = cells.get(at)
        cell = cells.get(position[1])
        if name is None or cell is None or cell == name or says_nothing(cell):
            continue
        place = Row(book.settings.table, index, cells={"": (index, at)}).place()
        if at in named:
            yield named[at], in_unit(cell, named[at], name), position
        elif near := known.near(name):
            message = f'{quoted(name)} is not a setting. Did you mean "{near.name}"?'
            book.error(place, f"{message} Correct it, or clear its value.", "near_miss")
        elif not is_remark(name):
            book.note(place, f"{quoted(name)} is not a setting, so it was not read.", "unread")


def read_calendar(book: Book, dates: set[dt.date]) -> Calendar:
    """Returns the calendar. `dates` are those of the work, used if Start date or Days is blank."""
    settings = book.settings
    start = settings["Start date"]
    days = settings["Days"]
    interval = settings["Interval"] or 15
    if start is None and "Start date" not in settings.values:
        if dates:
            start = min(dates)
            book.note(
                settings.place(), f"Settings has no Start date, so the plan starts on {start}."
            )
        else:
            message = "Start date is missing. Give it on Settings, as a date such as 2027-03-01."
            book.error(settings.place(), message, "blank")
    if days is None and start and dates and 0 <= (max(dates) - start).days < 366:
        days = (max(dates) - start).days + 1
    if DAY % interval:
        message = f"An Interval of {interval} minutes does not divide a day. Type 15, 30 or 60."
        book.error(settings.place("Interval"), message, "interval")
        settings.values["Interval"] = None
    if start is None or any(settings.values.get(n, 1) is None for n in ("Days", "Interval")):
        book.provisional = True
        start = start or min(dates, default=dt.date(2027, 3, 1))
        interval = 15
    return Calendar(
        start=start,
        days=days or 7,
        interval=interval,
        week_starts=settings["Week starts"] or 0,
        weekend_days=settings["Weekend days"] or frozenset(),
        repeats=bool(settings["Repeats"]),
        time_zone=settings["Time zone"],
    )


def read_options(book: Book) -> Options:
    """Returns the search options on Settings."""
    settings = book.settings
    method = settings["Method"] and settings["Method"].lower()
    return Options(method=method, time_limit=settings["Time limit"], seed=settings["Seed"])


def read_weights(book: Book) -> Weights:
    """Returns the objective's weights on Settings."""
    return Weights(**{f.name: book.settings[WEIGHTS[f.name].name] for f in fields(Weights)})
