"""Start from my rota: infers a planner's workbook for the next period from a roster alone.

The rota is first read into a draft plan that has its people and shifts, and no limits. Cover and
limits are then measured on that roster, so the workbook accepts the rota that it came from.
"""

import calendar
import datetime as dt
import math
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import NamedTuple

from xlplanner.checking import check
from xlplanner.model import DAY, HOUR, InputError, PlanKind, Problem, Roster, Severity, words
from xlplanner.model.edits import Edit, Saved
from xlplanner.planning.edits import edited
from xlplanner.usecases.from_rota import needs, points
from xlplanner.usecases.from_rota.duties import WORK, Duties, time_of_day
from xlplanner.usecases.from_rota.habits import Habits, longest_run
from xlplanner.usecases.from_rota.rota import YOURS, Rota, read_rota
from xlplanner.views import table
from xlplanner.workbook import package, rule_examples, sources
from xlplanner.workbook.inferred import Inferred, Point, bare, write_inferred
from xlplanner.workbook.inputs import read_sheets
from xlplanner.workbook.inputs.book import Book
from xlplanner.workbook.inputs.day_tables.vocabulary import RANGE
from xlplanner.workbook.inputs.declare import CellError
from xlplanner.workbook.inputs.names import key, quoted, text
from xlplanner.workbook.inputs.own_rosters import RosterCells
from xlplanner.workbook.inputs.roster_edits import read_edit
from xlplanner.workbook.inputs.table import Grid
from xlplanner.workbook.package.files import free_name
from xlplanner.workbook.sources import csv_folder
from xlplanner.workbook.sources.objects import as_cells

Rows = list[dict[str, object]]
Sheets = dict[str, Rows]
Edits = dict[tuple[str, dt.date], Edit]
LONGEST_PERIOD = 42  # days. After a longer rota of shifts, four weeks are planned
ABOUT = (
    "Worked out from your rota. Shaded cells are inferred: correct any that are wrong, then Solve."
)


class Started(NamedTuple):
    """The workbook that was written, and the rows of its sheet To confirm."""

    path: Path
    points: list[Point]


def planner_path(rota: Path) -> Path:
    """Returns a free path such as "March planner.xlsx", for the workbook made from a rota."""
    rota = rota.resolve() if rota.name in ("", "..") else rota
    return free_name(rota.with_name(f"{rota.stem.removesuffix('.roster')} planner.xlsx"))


def start_from_file(source: Path, target: Path) -> Started:
    """As `start_from`, for a workbook or a CSV file."""
    if source.suffix.lower() in (".csv", ".tsv"):
        return start_from(csv_folder.load_file(source), {}, target)
    return start_from(sources.load(source), package.our_sheets(source), target)


def start_from(cells: Mapping[str, Grid], ours: Mapping[str, str], target: Path) -> Started:
    """Writes a workbook for the period after the rota in `cells`. Raises InputError."""
    today = dt.date.today()
    rota = read_rota(cells, ours, today - dt.timedelta(days=today.weekday()))
    sheets, found = infer(rota)
    return Started(write_inferred(target, sheets, found, ABOUT), found)


def infer(rota: Rota) -> tuple[Sheets, list[Point]]:
    """Returns the input sheets for the period after a rota, and what is to be confirmed."""
    duties = Duties(rota)
    if duties.kind is PlanKind.NAMED and not duties.shifts:
        message = "No shifts were found in this rota. Type each as times, or as a shift's name."
        raise InputError.saying("no_rota", message, next(iter(rota.places.values())))
    settings = _own_period(rota, duties)
    sheets = _draft(rota, duties)
    draft = _read(sheets, settings)
    edits = _edits(draft, rota, duties)
    roster = edited(draft, Saved(Roster(), tuple(edits.values())))
    leave: dict[str, list[int]] = {}
    for (name, date), entry in rota.days.items():
        if duties.spelt[key(entry.value)] in ("Leave", "Sick"):
            leave.setdefault(name, []).append(draft.calendar.day(date))
    habits = Habits(draft, roster, leave)
    for row in sheets["Staff"]:
        row |= habits.staff_row(str(row["Name"]))
    if duties.kind is PlanKind.DAYS_OFF:
        sheets["Workload"] = needs.workload(draft, roster)
    elif duties.kind is PlanKind.FLEXIBLE:
        sheets["Demand"] = needs.demand(draft, roster)
        sheets["Breaks"] = []
        settings |= _steps(draft, roster)
    if duties.shifts:
        sheets["Cover"] = needs.cover(draft, roster)
        _add_sequences(sheets["Shifts"], duties, habits)
    settings |= habits.settings()
    sheets |= {"Skills": habits.skills()} if habits.skills() else {}
    sheets |= {"Requests": habits.requests, "Rules": habits.rules}
    problem = _read(sheets, settings)
    sheets["Codes"] = list(_codes(problem, rota, duties, edits))
    for fault in (f for f in check(problem, roster).findings if f.severity is not Severity.NOTE):
        rota.points.append(Point(YOURS, fault.message, "This looks like a slip. Check it."))
    sheets |= {rule_examples.SHEET.name: list(map(dict, rule_examples.ROWS)), "Pay": []}
    sheets["Past shifts"] = list(_past(draft, roster))
    settings |= _next_period(rota, duties.kind)
    inferred = {n: v if n == "Plan" else Inferred(v) for n, v in settings.items()}
    sheets["Settings"] = [{"Setting": name, "Value": value} for name, value in inferred.items()]
    return sheets, [*rota.points, *points.to_confirm(bare(sheets), settings, duties)]


def _read(sheets: Sheets, settings: dict[str, object]) -> Problem:
    try:
        return read_sheets(as_cells({**bare(sheets), "Settings": settings}))
    except InputError as error:
        what = " ".join(problem.message for problem in error.problems[:3])
        raise InputError.saying("no_rota", f"No plan can be made of this rota. {what}") from error


def _own_period(rota: Rota, duties: Duties) -> dict[str, object]:
    """Returns the settings under which the rota itself is a plan."""
    settings: dict[str, object] = {"Start date": rota.dates[0], "Days": len(rota.dates)}
    if len(rota.dates) % 7 == 0 and rota.dates[0].weekday():
        settings["Week starts"] = words.WEEKDAYS[rota.dates[0].weekday()]
    if duties.kind is PlanKind.DAYS_OFF:
        settings["Plan"] = "Days off"
    if duties.kind is PlanKind.FLEXIBLE:
        ends = (
            end for cell in duties.spelt.values() for pair in RANGE.findall(cell) for end in pair
        )
        settings["Interval"] = math.gcd(HOUR, *(int(end[-2:]) for end in ends))
    return settings


def _next_period(rota: Rota, kind: PlanKind) -> dict[str, object]:
    """Returns a period like the rota's that follows it: a calendar month after a month."""
    start, days = rota.dates[-1] + dt.timedelta(days=1), max(len(rota.dates), 7)
    if start.day == rota.dates[0].day == 1 and days != 28:
        days = calendar.monthrange(start.year, start.month)[1]
    elif days > LONGEST_PERIOD and kind is not PlanKind.DAYS_OFF:
        days = 28
    return {"Start date": start, "Days": days}


def _draft(rota: Rota, duties: Duties) -> Sheets:
    """Returns sheets with the people and the shifts, and no need for anyone."""
    sheets: Sheets = {"Staff": [{"Name": name} for name in rota.names]}
    for row in sheets["Staff"]:
        if group := rota.groups.get(str(row["Name"])):
            row["Groups"] = Inferred(group)
    if duties.kind is PlanKind.DAYS_OFF:
        sheets["Workload"] = [{"Day": "Every day", WORK: 24 * len(rota.names)}]
    elif duties.kind is PlanKind.FLEXIBLE:
        is_bare = not duties.activities or any(
            RANGE.match(cell) and not _tasks(cell) for cell in duties.spelt.values()
        )
        tasks = [WORK] * is_bare + [
            task for task in duties.activities if key(task) != key(WORK) or not is_bare
        ]
        sheets["Demand"] = [{"Day": "Every day", "From": 0, "To": 24} | dict.fromkeys(tasks, 0)]
    if duties.shifts:
        turns = {
            n: (s.on_call, time_of_day(n, s) or 0, s.parts, n) for n, s in duties.shifts.items()
        }
        order = sorted(turns, key=turns.__getitem__)
        sheets["Shifts"] = [_shift_row(name, duties) for name in order]
        sheets["Cover"] = [
            {"Day": "Every day", "Shift": name, "Activity": post, "Min": 0}
            for name in order
            for post in (None, *duties.shifts[name].posts)
        ]
    return sheets


def _tasks(spelt: str) -> str:
    return RANGE.sub("", spelt.partition(" + ")[0]).strip(" ,")


def _shift_row(name: str, duties: Duties) -> dict[str, object]:
    named = duties.shifts[name]
    row: dict[str, object] = {"Shift": name}
    if len(named.parts) > 1:
        row["Time"] = Inferred(", ".join(words.times(*part) for part in named.parts))
    else:
        times = (
            map(table.time_of_day, (m % DAY for m in named.parts[0]))
            if named.parts
            else (None, None)
        )
        row |= dict(zip(("Start", "End"), map(Inferred, times), strict=True))
    if named.on_call:
        row |= {"On call": Inferred("yes"), "Hours": Inferred(0)}
    elif not named.parts:
        row["Hours"] = Inferred((named.minutes or 8 * HOUR) / HOUR)
    return row | ({"Notes": named.about} if named.about else {})


def _edits(draft: Problem, rota: Rota, duties: Duties) -> Edits:
    edits = {}
    for (name, date), entry in rota.days.items():
        try:
            spelt = duties.spelt[key(entry.value)]
            edits[name, date] = read_edit(draft, name, draft.calendar.day(date), spelt)
        except CellError:
            message = f"{quoted(entry.value)} cannot be read as a shift. Type times such as 9-17."
            raise InputError.saying("cell", message, rota.places[name, date]) from None
    return edits


def _steps(draft: Problem, roster: Roster) -> dict[str, object]:
    """Returns the shortest time on one task, where anyone had several in a shift."""
    lengths = [
        (s.end or 0) - (s.start or 0)
        for shift in roster.shifts
        if shift.activities[1:]
        for s in shift.stretches
        if s.activity
    ]
    shortest = (end - start for shift in roster.shifts for start, end in shift.parts)
    least = min([*lengths, *shortest] if not lengths else [*lengths, *shortest, HOUR])
    return {"Shortest activity": least / HOUR} if draft.activities[1:] else {}


def _add_sequences(rows: Rows, duties: Duties, habits: Habits) -> None:
    """Bars going back to an earlier shift, and limits nights in a row, as the rota did."""
    worked = {name: named for name, named in duties.shifts.items() if not named.on_call}
    turns = {name: time_of_day(name, named) for name, named in worked.items()}
    for row in (row for row in rows if row["Shift"] in worked):
        name = str(row["Shift"])
        earlier = [
            n
            for n, turn in turns.items()
            if turn is not None and turn + 1 < (turns[name] or 0) + (turns[name] == 3)
        ]
        if not worked[name].parts and (barred := list(habits.never_after(name, earlier))):
            row["Cannot be followed by"] = Inferred(", ".join(barred))
        if turns[name] == 3:
            lines = (habits.roster.of(person.name) for person in habits.problem.people)
            most = max(longest_run(s for s in line if s.name == name) for line in lines)
            rule = {"Rule": "Max in a row", "Shift": name, "Value": Inferred(max(most, 2))}
            habits.rules.insert(0, rule | {"Notes": "The most in your rota."})


def _codes(
    problem: Problem, rota: Rota, duties: Duties, edits: Edits
) -> Iterator[dict[str, object]]:
    """Yields a row of Codes for each cell that was a guess, or that would be read another way."""
    book = Book({}, {})
    cells = RosterCells(book, problem, "", list(rota.days.values()), is_drawn=False)
    codes: dict[str, object] = {}
    for (name, date), entry in rota.days.items():
        word = key(entry.value)
        if word not in codes:
            found = cells.read(entry, problem.calendar.day(date))
            is_short = duties.spelt[word] in ("Leave", "Sick", "Off") and len(word) < 4
            is_own = is_short and word.isalpha() and word != "off"
            if not found or found[0] != edits[name, date] or word in duties.doubts or is_own:
                codes[word] = entry.value
    for word, typed in codes.items():
        row = {"Code": text(typed), "Means": Inferred(duties.spelt[word])}
        yield row | {"Notes": duties.doubts.get(word)}


def _past(problem: Problem, roster: Roster) -> Iterator[dict[str, object]]:
    """Yields the rows of Past shifts. A named shift takes its times from Shifts."""
    for shift in sorted(roster.duties, key=lambda shift: shift.day):
        row: dict[str, object] = {"Name": shift.person, "Date": problem.calendar.date(shift.day)}
        if shift.name:
            yield row | {"Shift": shift.name, "Activity": shift.post}
        elif not shift.span:
            yield row | {"Hours": problem.paid_minutes(shift) / HOUR}
        for part in (s for s in shift.stretches if s.activity and shift.span and not shift.name):
            start, end = (problem.calendar.moment(m or 0) for m in (part.start, part.end))
            when = start if start.date() > problem.calendar.date(shift.day) else start.time()
            yield row | {"Start": when, "End": end.time(), "Activity": part.activity}
