"""Puts the sheets together into a Problem."""

import datetime as dt
from collections.abc import Mapping
from dataclasses import replace

from xlplanner.model import Contract, Demand, Forecast, Place, Plan, PlanKind, Problem
from xlplanner.model.people import first_start
from xlplanner.workbook.inputs import (
    catalogue,
    costs,
    forecast,
    named_days,
    settings,
    sheets,
    workload,
)
from xlplanner.workbook.inputs.book import Book
from xlplanner.workbook.inputs.cover import with_cover
from xlplanner.workbook.inputs.demand import read_demand
from xlplanner.workbook.inputs.demand_layouts import demand_table
from xlplanner.workbook.inputs.history import read_history, with_last_night
from xlplanner.workbook.inputs.names import Names
from xlplanner.workbook.inputs.patterns import with_patterns
from xlplanner.workbook.inputs.pay import PAY, read_pay
from xlplanner.workbook.inputs.people import Team, contract_from, note_missing_wages, read_people
from xlplanner.workbook.inputs.recurring import AlternateWeeks
from xlplanner.workbook.inputs.request_sheets import read_all_requests
from xlplanner.workbook.inputs.requests import note_excess_leave
from xlplanner.workbook.inputs.rules import read_rules
from xlplanner.workbook.inputs.shifts import read_shape, read_shift_types
from xlplanner.workbook.inputs.skills import read_skills
from xlplanner.workbook.inputs.table import Grid, Table
from xlplanner.workbook.inputs.titles import has_rows, open_book
from xlplanner.workbook.inputs.working_time import with_working_time


def read_sheets(cells: Mapping[str, Grid]) -> Problem:
    """Returns the problem that a workbook states. Raises InputError, with all that is wrong."""
    book = open_book(cells)
    if not book.titles:
        message = "This is not an xlplanner workbook: it has no Settings, Staff or Demand sheet."
        book.error(None, f"{message} Start from a template.", "no_sheets")
        book.raise_errors()
    settings.read_settings(book, catalogue.SETTINGS)
    work = {"Demand": demand_table(book)}
    work |= {s.name: book.table(s) for s in (forecast.FORECAST, workload.WORKLOAD, sheets.COVER)}
    if _is_only_for_the_bill(book, work):
        work["Forecast"] = Table(forecast.FORECAST, work["Forecast"].title)
    book.calendar = settings.read_calendar(book, _dates(list(work.values())))
    named_days.read_days(book)
    plan = _plan(book, work)
    if plan is Plan.ROTATION:  # its cycle repeats, and the period is only a stretch of that
        book.calendar = replace(book.calendar, repeats=False)

    contract = contract_from(book, book.settings, Contract())
    team = Team(book, staff := read_people(book, contract))
    if plan in (Plan.ROSTER, Plan.ROTATION):
        book.first_start = first_start(staff, book.calendar.interval)
    demand, expected = _demand(book, work)
    hours = workload.read(book) if plan is Plan.DAYS_OFF else None
    source = hours if plan is Plan.DAYS_OFF else demand
    activities = source.activities if source else ()
    prices = costs.read(book, demand) if plan is Plan.SHIFTS and demand else None
    shape = read_shape(book)
    duty_types = read_shift_types(book)
    shifts = Names(kind.name for kind in duty_types)
    if book.table(sheets.STAFF).unreadable or book.table(sheets.SHIFTS).unreadable:
        book.raise_errors()  # every name on the other sheets would be reported too
    problem = Problem(
        calendar=book.calendar,
        people=staff,
        demand=demand,
        plan=plan,
        title=book.settings["Title"] or "",
        contract=contract,
        shape=shape,
        shift_types=tuple(kind for kind in duty_types if not kind.on_call),
        call_types=tuple(kind for kind in duty_types if kind.on_call),
        forecast=expected,
        costs=prices,
        workload=hours,
        weights=settings.read_weights(book),
        options=settings.read_options(book),
        night=book.settings["Night"] or Problem.night,
        day_first=book.date_order,
        deputy_location=book.settings["Deputy location"] or "",
    )
    problem = with_cover(book, problem, team)
    people, barred = read_skills(book, team, problem)
    problem = replace(problem, rules=read_rules(book, problem, team) + barred)
    posts = [post for found in problem.posts.values() for post in found]
    requests = read_all_requests(book, problem, team, shifts, Names([*posts, *activities]))
    note_excess_leave(book, people, requests)
    note_missing_wages(book, plan, team)
    problem, overtime = with_working_time(book, replace(problem, people=people), team)
    problem = replace(problem, requests=requests, pay=read_pay(book, problem, team, overtime))
    problem = with_patterns(book, problem)
    history = read_history(book, team, problem)
    if problem.kind is PlanKind.FLEXIBLE and demand:
        history = with_last_night(book, history, people, activities)
    if plan is Plan.SHIFTS:
        _refuse_personal(book, [r.place for r in requests], [r.place for r in problem.rules])
    _note_unused(book, problem, work)
    book.raise_errors()
    return replace(problem, history=history, notes=tuple(book.notes))


def _is_only_for_the_bill(book: Book, work: dict[str, Table]) -> bool:
    """Whether Forecast holds sales to set wages against, while another sheet gives the work."""
    has_work = work["Demand"] or work["Workload"] or (work["Cover"] and book.table(sheets.SHIFTS))
    has_pay = book.table(PAY) or book.settings["Budget per week"] is not None
    return bool(has_work and has_pay and forecast.sales(book))


def _dates(tables: list[Table]) -> set[dt.date]:
    """The dates of the work to be done, if it is given by date alone."""
    rows = [row for table in tables for row in table]
    work = [row for row in rows if row.table.sheet is not sheets.COVER or row["Shift"]]
    days = {row["Day"] for row in work or rows}
    by_fortnight = (isinstance(each, AlternateWeeks) for cell in days for each in cell.recurring)
    if any(cell.is_weekly for cell in days) or any(by_fortnight):
        return set()
    return {date for cell in days for date in cell.dates}


def _plan(book: Book, work: dict[str, Table]) -> Plan:
    staff = book.table(sheets.STAFF)
    named = book.table(sheets.SHIFTS)
    by_clock = work["Demand"] or work["Forecast"]
    plan: Plan | None = book.settings["Plan"]
    if plan is None:
        if work["Workload"] and not (by_clock or work["Cover"]):
            plan = Plan.DAYS_OFF
        else:
            plan = Plan.SHIFTS if by_clock and not staff else Plan.ROSTER
    if any(
        error.rule == "near_miss" and error.place and not error.place.cell for error in book.errors
    ):
        book.raise_errors()  # a misnamed sheet would be reported again, as missing
    if plan is not Plan.SHIFTS and not staff:
        book.error(Place(staff.title), "Nobody is on Staff. List the people, under Name.", "blank")
    if plan is Plan.ROTATION and all(row["On call"] for row in named.rows):
        message = "A Rotation is made of named shifts. List them on Shifts, and fill in Cover."
        book.error(Place(named.title), message, "blank")
        book.raise_errors()
    if plan is Plan.DAYS_OFF and not work["Workload"]:
        message = "A Days off plan needs a Workload. Give the hours of work for each day."
        book.error(Place("Workload"), message, "blank")
    elif plan is not Plan.DAYS_OFF and not by_clock and (plan is Plan.SHIFTS or not named):
        by_times = work["Cover"].rows and not any(row["Shift"] for row in work["Cover"].rows)
        if work["Cover"] and plan is Plan.ROSTER and not by_times:
            book.error(
                Place(named.title), "Cover needs named shifts. List them on Shifts.", "blank"
            )
            book.raise_errors()
        message = "Nothing says how many people are needed. Fill in Demand or Forecast"
        remedy = "." if plan is Plan.SHIFTS else ", or Shifts and Cover."
        book.error(Place(work["Demand"].title), message + remedy, "blank")
    return plan


def _demand(book: Book, work: dict[str, Table]) -> tuple[Demand | None, Forecast | None]:
    if not work["Demand"]:
        return (forecast.read(book) if work["Forecast"] else None) or (None, None)
    if work["Forecast"]:
        message = "Forecast was not used, since Demand is filled in. Clear Demand to use it."
        book.note(work["Forecast"].place(), message, "unread")
    return read_demand(book, work["Demand"]), None


def _note_unused(book: Book, problem: Problem, work: dict[str, Table]) -> None:
    plan = problem.plan
    for title, doubt in getattr(book.sheets, "doubts", {}).items():
        book.note(Place(title), doubt, "encoding")
    by_clock = work["Demand"] or work["Forecast"]
    splitting = [p.contract for p in problem.people if p.contract.may_split]
    if problem.kind is PlanKind.NAMED and splitting:
        message = "Max shifts per day is for flexible shifts. To split a named one, type its parts"
        place = splitting[0].places["max_shifts_per_day"]
        book.note(place, f"{message} under Time on Shifts, such as 10-14, 17-22.", "unread")
    if problem.kind is PlanKind.NAMED and by_clock:
        message = (
            f"With named shifts on Shifts, the people needed come from Cover, not {by_clock.title}."
        )
        if work["Cover"]:
            book.note(by_clock.place(), f"{message} This sheet was not used.", "unread")
        else:
            book.error(by_clock.place(), f"{message} Fill in Cover, or clear Shifts.", "blank")
    if plan is Plan.SHIFTS and (staff := book.table(sheets.STAFF)):
        message = "A Shifts plan names nobody. For a roster of these people, set Plan to Roster."
        book.note(staff.place(), message, "unread")
    if plan is not Plan.DAYS_OFF and work["Workload"]:
        book.note(work["Workload"].place(), "Workload is only used by a Days off plan.", "unread")
    if plan is not Plan.SHIFTS and has_rows(book.grid(costs.COSTS)):
        message = "Costs is only used by a Shifts plan. Here, Hourly cost on Staff counts."
        book.note(Place(book.title(costs.COSTS)), message, "unread")


def _refuse_personal(book: Book, *sheets: list[Place | None]) -> None:
    for places in filter(None, sheets):
        message = "A Shifts plan names nobody, so it cannot keep to this sheet."
        book.error(places[0], f"{message} Set Plan to Roster on Settings, or clear these rows.")
