"""One roster, redrawn in the layouts in which managers keep theirs.

A roster here is {name: {date: what the cell says}}, with days off left out.
"""

import datetime as dt
import re
from pathlib import Path

from openpyxl import Workbook

from xlplanner.usecases import tasks
from xlplanner.views.grid import day_text
from xlplanner.workbook import sources

TIMES = re.compile(r"(\d\d):(\d\d)-(\d\d):(\d\d)(?: ([^\d]+))?")


def turned(rows):
    width = max(map(len, rows))
    return [[row[at] if at < len(row) else None for row in rows] for at in range(width)]


def weeks(dates):
    return [dates[at : at + 7] for at in range(0, len(dates), 7)]


def lines(roster, dates, off=None):
    return [[name, *(days.get(date, off) for date in dates)] for name, days in roster.items()]


def counts(roster, dates):
    return [sum(date in days for days in roster.values()) for date in dates]


def duties(roster, dates):
    """The names on each duty, date by date."""
    used = sorted({duty for days in roster.values() for duty in days.values()})
    return {
        duty: [[name for name in roster if roster[name].get(date) == duty] for date in dates]
        for duty in used
    }


def in_parts(duty):
    """Start, finish and the rest; or for a named shift, its name where the start would be."""
    if found := TIMES.fullmatch(duty or ""):
        hour, minute, last_hour, last_minute = map(int, found.groups()[:4])
        return [dt.time(hour, minute), dt.time(last_hour % 24, last_minute), found[5]]
    return [duty, None, None]


def dates_across(roster, dates):
    return [["Name", *dates], *lines(roster, dates)]


def dates_down(roster, dates):
    rows = [["Day", *(f"{date:%A}" for date in dates)], ["Date", *dates]]
    return [["Staff rota"], [], *turned(rows + lines(roster, dates, "off"))]


def decorated(roster, dates):
    """A merged title, a margin, numbered people in sections, and totals both ways."""
    people = [
        [None, n, name, "Assistant", *days, None, len(roster[name])]
        for n, (name, *days) in enumerate(lines(roster, dates, "OFF"), 1)
    ]
    return [
        [None, *["Larch Lane staff rota"] * (len(dates) + 3)],
        [None, "Printed", dates[0] - dt.timedelta(days=40)],
        [],
        [None] * 4 + dates,
        [None, "No.", "Employee", "Grade", *(f"{date:%a}" for date in dates), None, "Total"],
        [None, None, "UPSTAIRS"],
        *people[:2],
        [],
        [None, None, "DOWNSTAIRS"],
        *people[2:],
        [],
        [None, None, "On duty", None, *counts(roster, dates)],
        [],
        [None, "Swaps must be agreed with the office first."],
    ]


def day_numbers(roster, dates):
    months = [f"{d:%B %Y}" if d.day == 1 or d == dates[0] else None for d in dates]
    return [
        [None, *months],
        [None, *(f"{date:%a}"[0] for date in dates)],
        [None, *(date.day for date in dates)],
        *lines(roster, dates, "-"),
    ]


def months_stacked(roster, dates):
    rows = []
    for month in dict.fromkeys(f"{date:%B %Y}" for date in dates):
        some = [date for date in dates if f"{date:%B %Y}" == month]
        rows += [[month], ["Name", *(date.day for date in some)], *lines(roster, some), []]
    return rows


def weeks_stacked(roster, dates):
    rows = []
    for week in weeks(dates):
        rows += [[f"Week commencing {week[0].day} {week[0]:%B %Y}"]]
        rows += [[None, *(f"{date:%A}" for date in week)], *lines(roster, week)]
        rows += [["Total", *counts(roster, week)], []]
    return rows


def weeks_side_by_side(roster, dates):
    rows = [[] for _ in range(len(roster) + 1)]
    for number, week in enumerate(weeks(dates)):
        people = lines(roster, week)[:: -1 if number % 2 else 1]
        for row, more in zip(
            rows, [["Name", *(f"{d:%a %d/%m/%y}" for d in week)], *people], strict=True
        ):
            row += [*more, None]
    return rows


def weeks_down_the_side(roster, dates):
    rows = [["Week starting", "Name", *(f"{date:%a}" for date in dates[:7])]]
    return rows + [[week[0], *line] for week in weeks(dates) for line in lines(roster, week)]


def columns_to_a_day(roster, dates):
    return [
        [None, *(cell for date in dates for cell in (date, None, None))],
        ["Name", *["Start", "Finish", "Task"] * len(dates)],
        *(
            [name, *(cell for date in dates for cell in in_parts(days.get(date)))]
            for name, days in roster.items()
        ),
    ]


def rows_to_a_person(roster, dates):
    rows = [
        [f"{dates[0]:%Y}"],
        [None, None, *(f"{date:%a} {date.day} {date:%b}" for date in dates)],
    ]
    for name, days in roster.items():
        cells = turned([in_parts(days.get(date)) for date in dates])
        rows += [[name, "In", *cells[0]], [None, "Out", *cells[1]], [None, "Role", *cells[2]]]
    return rows


def duties_down(roster, dates):
    cells = duties(roster, dates).items()
    return [[None, *dates], *([duty, *(", ".join(day) for day in days)] for duty, days in cells)]


def duties_across(roster, dates):
    cells = duties(roster, dates).items()
    return turned([["Date", *dates], *([duty, *map("\n".join, days)] for duty, days in cells)])


def a_row_for_each_place(roster, dates):
    rows = []
    for week in weeks(dates):
        rows += [["Shift", *week]]
        for duty, days in duties(roster, week).items():
            for n, names in enumerate(turned(days)):
                rows += [[None if n else duty, *names]]
        rows += [[]]
    return rows


def wall_calendar(roster, dates):
    rows = [[f"{dates[0]:%B %Y}"], ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"]]
    for week in weeks([None] * dates[0].weekday() + dates):
        said = [[f"{n}: {days[d]}" for n, days in roster.items() if d in days] for d in week]
        rows += [[date and date.day for date in week], list(map("\n".join, said))]
    return rows


def a_list(roster, dates):
    shifts = [(d, name, days[d]) for d in dates for name, days in roster.items() if d in days]
    return [["Date", "Employee", "Shift"], *map(list, shifts)]


def a_list_by_person(roster, dates):
    rows = [["Timesheet"], ["Staff member", "Day", "Start time", "End time", "Task"]]
    for name, days in roster.items():
        rows += [[name, f"{d:%m/%d/%Y}", *in_parts(days.get(d, "off"))] for d in dates]
    return rows


LAYOUTS = (
    dates_across, dates_down, decorated, day_numbers, months_stacked, weeks_stacked,
    weeks_side_by_side, weeks_down_the_side, columns_to_a_day, rows_to_a_person, duties_down,
    duties_across, a_row_for_each_place, wall_calendar, a_list, a_list_by_person,
)  # fmt: skip


def as_typed(problem, roster):
    """A solved roster as its cells read, with its dates."""
    days = range(problem.calendar.days)
    cells = {
        person.name: {
            problem.calendar.date(d): day_text(problem, roster, person.name, d) for d in days
        }
        for person in problem.people
    }
    typed = {
        name: {date: cell for date, cell in line.items() if cell} for name, line in cells.items()
    }
    return {name: line for name, line in typed.items() if line}, [*map(problem.calendar.date, days)]


def save(path, **sheets):
    workbook = Workbook()
    workbook.remove(workbook.active)
    for title, rows in sheets.items():
        page = workbook.create_sheet(title)
        for row in rows:
            page.append(row)
    workbook.save(path)
    return path


def faults_under(plan, roster, dates):
    """What Check says of a roster in a planner's workbook, once that is set back to its dates."""
    sheets = dict(sources.load(plan) if isinstance(plan, Path) else plan)
    back = {"Start date": dates[0], "Days": len(dates)}
    sheets["Settings"] = [
        [row[0], back.get(row[0], row[1])] for row in sheets["Settings"] if row[1:]
    ]
    del sheets["Past shifts"]
    result = tasks.Workbook(sheets | {"Roster": dates_across(roster, dates)}, {}).judged()
    worked = {(duty.person, dates[duty.day]) for duty in result.roster.duties}
    assert worked == {(name, date) for name, line in roster.items() for date in line}
    return [problem.message for problem in result.problems]
