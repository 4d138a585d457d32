"""Words the rows of To confirm: what was inferred on each sheet, and how."""

import datetime as dt
from collections.abc import Iterator, Mapping, Sequence

from xlplanner.model import PlanKind
from xlplanner.model.words import count, listed, number
from xlplanner.usecases.from_rota.duties import Duties
from xlplanner.usecases.from_rota.rota import YOURS
from xlplanner.workbook.inferred import Point, Sheets
from xlplanner.workbook.inputs.day_tables.dating import long_date

Rows = Sequence[Mapping[str, object]]
_PLANS = {
    PlanKind.NAMED: "People work named shifts.",
    PlanKind.FLEXIBLE: "Shifts start and end as needed, since your rota has many different times.",
    PlanKind.DAYS_OFF: "Only the working days are planned, since your rota has no times.",
}


def to_confirm(sheets: Sheets, settings: Mapping[str, object], duties: Duties) -> Iterator[Point]:
    """Yields a point for each kind of thing that was inferred."""
    start = settings["Start date"]
    assert isinstance(start, dt.date)
    period = f"The next period is {settings['Days']} days from {long_date(start)}."
    yield Point("Settings", f"{period} {_PLANS[duties.kind]}", "Check Start date and Days.")
    if len(duties.rota.dates) < 7:
        said = (
            "Your rota is under a week long, so some weekdays need nobody, and hours are not set."
        )
        yield Point(YOURS, said, "Start again from a longer rota, or fill in the rest.")
    yield from _shifts(sheets.get("Shifts", ()))
    if codes := sheets["Codes"]:
        said = listed(f'"{row["Code"]}" as {row["Means"]}' for row in codes)
        check = "If one is really a shift, add it to Shifts and Cover, and delete its row here."
        yield Point("Codes", f"These were read: {said}.", check)
    yield from _needs(sheets)
    yield from _people(sheets)
    rest = settings.get("Min rest")
    said = f"At most {settings['Max days in a row']} days in a row"
    said += (
        f", and {number(rest)} hours of rest between shifts." if isinstance(rest, float) else "."
    )
    check = "Your rota kept to this, but the law may ask for more. Choose your Working time."
    yield Point("Settings", said, check)


def _shifts(rows: Rows) -> Iterator[Point]:
    calls = [str(row["Shift"]) for row in rows if row.get("On call")]
    timed = [str(row["Shift"]) for row in rows if row.get("Start") is not None or row.get("Time")]
    if timed:
        check = "Check each Start and End. If there is an unpaid break, type the paid Hours."
        yield Point("Shifts", f"The times of {listed(timed)} are from your rota.", check)
    if untimed := [str(row["Shift"]) for row in rows if row["Shift"] not in (*timed, *calls)]:
        said = f"Your rota gives no times for {listed(untimed)}, so the Hours are a guess."
        check = (
            "Type each Start and End, and Min rest on Settings. Until then, rest is not checked."
        )
        yield Point("Shifts", said, check)
    if calls:
        said = f"Taken for on call, beside a shift or a day off, and unpaid: {listed(calls)}."
        yield Point("Shifts", said, "Type the Hours that it is paid.")
    if any(row.get("Cannot be followed by") for row in rows):
        said = "Nobody went back to an earlier shift on the next day, so that is barred."
        yield Point("Shifts", said, "Clear Cannot be followed by, where it is allowed.")


def _needs(sheets: Sheets) -> Iterator[Point]:
    check = "This is what you had. Change it to what you need."
    found = {
        "Cover": "Min is the fewest that each shift had on that weekday. Where it usually had "
        "more, that is Preferred.",
        "Demand": "The people who were usually at work at each time of each weekday. A shift with "
        "several tasks was split evenly, and breaks were not taken off.",
        "Workload": "The hours that were usually worked on each weekday.",
    }
    for title, said in found.items():
        dates = {row["Day"] for row in sheets.get(title, ()) if isinstance(row["Day"], dt.date)}
        dated = f" Folded away beneath are rows for {count(len(dates), 'past day')} that differed."
        if title in sheets:
            yield Point(title, said + dated * bool(dates), check)


def _people(sheets: Sheets) -> Iterator[Point]:
    people = count(len(sheets["Staff"]), "person", "people")
    said = f"{people}. Each one's limits are the least and the most that they worked."
    check = "Type what their contracts say, remove leavers, and add any Hourly cost."
    yield Point("Staff", said, check)
    if "Skills" in sheets:
        said = "Each person can do the tasks that they did."
        if "Shifts" in sheets:
            said += " A shift is barred only to those who worked many, and never that one."
        check = "Add an x wherever someone is able. The more there are, the better the roster."
        yield Point("Skills", said, check)
    kinds = {row["Request"] for row in sheets["Requests"]}
    wishes = "Those who never worked on some weekdays prefer them off. " * ("Prefer off" in kinds)
    leave = "Past leave is listed, with hours that make up a usual week. " * ("Leave" in kinds)
    check = "Add the next period's leave and wishes."
    check += " If someone cannot work on a weekday, make it Unavailable." * bool(wishes)
    yield Point("Requests", f"{wishes}{leave}".strip() or "Nothing was inferred.", check)
    rules = {row["Rule"] for row in sheets["Rules"]}
    nights = "Nights in a row are held to the most in your rota. " * ("Max in a row" in rules)
    hours = "Where someone had a short week, their usual hours are a wish." * ("At least" in rules)
    if rules:
        yield Point("Rules", f"{nights}{hours}".strip(), "Delete any row that is no real rule.")
