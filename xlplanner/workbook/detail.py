"""Writes a roster's workbook for some weeks of a Days off plan, with the days off fixed."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import groupby
from pathlib import Path

from xlplanner.model import (
    DAY,
    HOUR,
    Contract,
    Demand,
    PlanKind,
    Problem,
    Request,
    RequestKind,
    words,
)
from xlplanner.model.rules import Counting
from xlplanner.views.table import time_of_day
from xlplanner.workbook.cells import position
from xlplanner.workbook.inputs import catalogue, forecast, settings, sheets
from xlplanner.workbook.inputs.book import Book
from xlplanner.workbook.inputs.declare import Sheet
from xlplanner.workbook.inputs.demand_layouts import demand_table
from xlplanner.workbook.inputs.law_sets import SET, is_a_set
from xlplanner.workbook.inputs.pay import PAY
from xlplanner.workbook.inputs.table import Grid
from xlplanner.workbook.inputs.titles import open_book
from xlplanner.workbook.template import write_input

Row = dict[str, object]
AS_TYPED = ("Night", "Public holidays", "Currency", "Budget per week")


def write_detail(path: Path, cells: Mapping[str, Grid], plan: Problem, weeks: Problem) -> str:
    """Writes the workbook for `weeks`, and returns a sentence on what to do next.

    `weeks` is a part of `plan`, which was read from `cells`.
    """
    book = open_book(cells)
    settings.read_settings(book, catalogue.SETTINGS)
    people = weeks.people
    contracts = _contracts(weeks)
    is_named = weeks.kind is PlanKind.NAMED
    copied = [
        sheets.COVER,
        sheets.BREAKS,
        sheets.DATES,
        PAY,
        *[sheets.SHIFTS] * bool(weeks.duty_types),
    ]
    copied += forecast.SHEETS if plan.forecast else ()
    written = {sheet.name: rows for sheet in copied if (rows := list(_copied(book, sheet)))}
    if plan.demand and not plan.forecast:
        ours = demand_table(book) is book.table(sheets.DEMAND)
        written["Demand"] = list(
            _copied(book, sheets.DEMAND) if ours else _demand(plan, plan.demand, weeks)
        )
    ready = bool(plan.demand or (is_named and plan.cover))
    if not ready:
        written |= {"Cover": []} if is_named else {"Demand": [dict.fromkeys(plan.activities)]}
    doing = plan.demand.activities if plan.demand else plan.activities
    if is_named:
        doing = tuple(dict.fromkeys(row.activity for row in plan.cover if row.activity))
    if doing and any(person.skills is not None for person in people):
        written["Skills"] = [
            {"Name": p.name, **{activity: p.level(activity) or None for activity in doing}}
            for p in people
        ]
    written |= {
        "Settings": [{"Setting": k, "Value": v} for k, v in _settings(book, weeks).items()],
        "Staff": list(_staff(weeks, contracts)),
        "Contracts": [{"Contract": name, **limits} for name, limits in contracts.items()],
        "Breaks": written.get("Breaks", []),
        "Requests": list(_requests(weeks, frozenset(doing))),
        "Rules": list(_rules(book, plan, weeks)),
        "Past shifts": list(_history(weeks)),
    }
    for title in plan.working_time.sources.keys() & cells.keys():  # a set of the user's own
        own = Book(cells, {SET.name: title})
        written |= {title: list(_copied(own, SET))} if is_a_set(cells[title]) else {}
    missing = "Cover" if is_named else "Demand"
    advice = "Solve it to draw the shifts." if ready else f"Fill in {missing}, and then solve it."
    write_input(path, written, f"Working days and days off are fixed, on Requests. {advice}")
    return advice


def _hours(minutes: int | None) -> object:
    """Returns minutes as decimal hours where that is exact, and otherwise as text such as 7:20."""
    if minutes is None or minutes % 3 == 0:
        return minutes and minutes / HOUR
    return f"{minutes // HOUR}:{minutes % HOUR:02}"


def _copied(book: Book, sheet: Sheet) -> Iterator[Row]:
    table = book.table(sheet)
    grid = book.grid(sheet)
    for row in table.rows:
        cells = dict(enumerate(grid[row.index]))
        yield {str(grid[table.header][at]): cells.get(at) for at in table.columns.values()}


def _settings(book: Book, weeks: Problem) -> Row:
    calendar = weeks.calendar
    shape = weeks.shape
    return {
        "Title": weeks.title or None,
        "Start date": calendar.start,
        "Days": calendar.days,
        "Plan": "Roster",
        "Interval": calendar.interval,
        "Start step": shape.start_step,
        "Length step": shape.length_step,
        "Shortest activity": _hours(shape.shortest_activity or None),
        "Handover": shape.handover or None,
        "Week starts": words.WEEKDAYS[calendar.week_starts],
        "Weekend days": ", ".join(words.WEEKDAYS[d][:3] for d in sorted(calendar.weekend_days)),
        "Repeats": calendar.repeats,
        "Time zone": calendar.time_zone,
        **{name: _as_typed(book, name) for name in AS_TYPED if name in book.settings.values},
        **{c.name: getattr(weeks.weights, field) for field, c in settings.WEIGHTS.items()},
    }


def _as_typed(book: Book, setting: str) -> object:
    row, column = position(book.settings.place(setting).cell or "")
    return book.grid(sheets.SETTINGS)[row][column]


def _limits(contract: Contract) -> Row:
    row: Row = {}
    for field, column in sheets.LIMITS.items():
        value = getattr(contract, field)
        if field == "start_times":
            spans = (words.clock(a) if a == b else words.times(a, b) for a, b in value)
            row[column.name] = ", ".join(spans) or None
        elif field.startswith("working_time"):
            row[column.name] = value
        elif field != "usual_day":
            row[column.name] = _hours(value) if column.type.name == "hours" else value
    return {name: value for name, value in row.items() if value is not None}


def _contracts(weeks: Problem) -> dict[str, Row]:
    """Returns the limits that all the people on each contract share. Staff holds the rest."""
    found: dict[str, Row] = {}
    for contract in (person.contract for person in weeks.people if person.contract.name):
        own = _limits(contract)
        common = found.get(contract.name, own)
        found[contract.name] = {k: v for k, v in common.items() if own.get(k) == v}
    return found


def _staff(weeks: Problem, contracts: dict[str, Row]) -> Iterator[Row]:
    for person in weeks.people:
        common = contracts.get(person.contract.name, {})
        employed = {"First day": person.first_day, "Last day": person.last_day}
        yield {
            "Name": person.name,
            "Contract": person.contract.name or None,
            "Groups": ", ".join(sorted(person.groups)) or None,
            "Hourly cost": person.hourly_cost,
            "Email": person.email or None,
            **({"Date of birth": person.born} if person.born else {}),
            **{k: weeks.calendar.date(day) for k, day in employed.items() if day is not None},
            **{k: v for k, v in _limits(person.contract).items() if k not in common},
        }


def _requests(weeks: Problem, activities: frozenset[str]) -> Iterator[Row]:
    """Yields the rows of Requests, with one row for the same request on consecutive days."""
    date = weeks.calendar.date
    for person in weeks.people:
        days: dict[Request, list[int]] = defaultdict(list)
        for request in weeks.requests_of(person.name):
            start, end = request.window or (0, 0)
            window = request.window and (start % DAY, end % DAY)
            days[replace(request, day=0, window=window)].append(request.day)
        runs = [
            ([day for _, day in run], request)
            for request, found in days.items()
            for _, run in groupby(enumerate(found), lambda pair: pair[1] - pair[0])
        ]
        for run, request in sorted(runs, key=lambda pair: pair[0]):
            wish = request.kind in (RequestKind.PREFER_OFF, RequestKind.PREFER_WORK)
            yield {
                "Name": person.name,
                "Day": date(run[0]),
                "Until": date(run[-1]) if len(run) > 1 else None,
                "From": request.window and time_of_day(request.window[0]),
                "To": request.window and time_of_day(request.window[1]),
                "Shift": request.shift,
                "Request": str(request.kind),
                "Weight": request.weight if wish else None,
                "Hours": _hours(request.minutes),
                "Activity": ", ".join(sorted(request.activities & activities)) or None,
            }


def _rules(book: Book, plan: Problem, weeks: Problem) -> Iterator[Row]:
    """Yields each rule's row as it was typed, but for the cells that differ in these weeks."""
    table, grid = book.table(sheets.RULES), book.grid(sheets.RULES)
    typed = {row.place("Rule"): dict(enumerate(grid[row.index])) for row in table.rows}
    before = {rule.place: rule for rule in plan.rules}
    for rule in weeks.rules:
        was, cells = before[rule.place], typed[rule.place or table.place()]
        row: Row = {name: cells.get(at) for name, at in table.columns.items()}
        if rule.people != was.people:
            row["Who"] = ", ".join(rule.people)
        if rule.value != was.value:
            row["Value"] = _hours(rule.value) if rule.counting is Counting.HOURS else rule.value
        if rule.per != was.per and rule.days:
            dates = map(weeks.calendar.date, sorted(rule.days.dates))
            row |= {"Day": ", ".join(map(str, dates)), "Per": None}
        yield row


def _history(weeks: Problem) -> Iterator[Row]:
    for shift in (s for person in weeks.people for s in weeks.history.of(person.name)):
        row: Row = {
            "Name": shift.person,
            "Date": weeks.calendar.date(shift.day),
            "Shift": shift.name,
        }
        if shift.span is None:
            yield row | {"Hours": _hours(weeks.paid_minutes(shift))}
        for part in shift.stretches if shift.span else ():
            start, end = (weeks.calendar.moment(minute or 0) for minute in (part.start, part.end))
            what = {"Kind": str(part.kind), "Activity": part.activity or None}
            yield row | {"Start": start, "End": end} | what


def _demand(plan: Problem, demand: Demand, weeks: Problem) -> Iterator[Row]:
    """Yields rows of Demand by date, for a source sheet whose layout cannot be copied."""
    calendar = plan.calendar
    per_day = plan.calendar.slots_per_day
    first = calendar.day(weeks.calendar.start) * per_day

    def wanted(slot: int) -> tuple[int, Row | None]:
        row: Row = {}
        for name, needed, most in zip(demand.activities, demand.needed, demand.most, strict=True):
            row[name] = int(needed[slot])
            row |= {f"{name} max": int(most[slot])} if most[slot] > needed[slot] else {}
        return slot // per_day, row if demand.open[slot] else None

    last = first + weeks.calendar.days * per_day
    for (day, row), group in groupby(range(first, last), wanted):
        slots = list(group)
        if row is not None:
            start, end = slots[0] * calendar.interval, (slots[-1] + 1) * calendar.interval
            yield {
                "Day": calendar.date(day),
                "From": time_of_day(start),
                "To": time_of_day(end),
                **row,
            }
