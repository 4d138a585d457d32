"""Curtois and Qu's nurse rostering instances."""

from collections import defaultdict
from xml.etree.ElementTree import Element, SubElement

from xlplanner.formats.sections import Sections, Sheets, date, settings
from xlplanner.model import HOUR, InputError, Place, Problem, Roster, Shift, Stretch

RUNS = ("Max days in a row", "Min days in a row", "Min days off in a row", "Max weekends")


def sheets(title: str, sections: Sections) -> Sheets:
    """Returns the input sheets for an instance's sections."""
    days = int(sections["HORIZON"][0][0])
    return {
        "Settings": settings(title, {"Days": days, "Wishes weight": 1}),
        "Staff": [
            {"Name": name, "Min hours": int(least) / HOUR, "Max hours": int(most) / HOUR}
            | dict(zip(RUNS, map(int, runs), strict=True))
            for name, _, most, least, *runs in sections["STAFF"]
        ],
        "Shifts": [
            {"Shift": name, "Hours": int(minutes) / HOUR}
            | {"Cannot be followed by": barred.replace("|", ", ") or None}
            for name, minutes, barred in sections["SHIFTS"]
        ],
        "Cover": [
            {"Day": date(day), "Shift": shift, "Min": int(needed), "Max": int(needed)}
            | {"Cost under": int(under), "Cost over": int(over)}
            for day, shift, needed, under, over in sections["COVER"]
        ],
        "Requests": _requests(sections),
        "Rules": _rules(sections, days),
    }


def _requests(sections: Sections) -> list[dict[str, object]]:
    rows: list[dict[str, object]] = [
        {"Name": name, "Day": date(day), "Request": "Unavailable"}
        for name, *days in sections.get("DAYS_OFF", ())
        for day in filter(None, days)
    ]
    for section, kind in ("SHIFT_ON_REQUESTS", "Prefer work"), ("SHIFT_OFF_REQUESTS", "Prefer off"):
        rows += (
            {"Name": name, "Day": date(day), "Request": kind, "Shift": shift, "Weight": int(weight)}
            for name, day, shift, weight in sections.get(section, ())
        )
    return rows


def _rules(sections: Sections, days: int) -> list[dict[str, object]]:
    people = defaultdict(list)
    for name, limits, *_ in sections["STAFF"]:
        for shift, most in (limit.split("=") for limit in limits.split("|") if limit):
            if int(most) < days:
                people[shift, int(most)].append(name)
    return [
        {"Rule": "At most", "Who": ", ".join(names), "Shift": shift, "Value": most}
        for (shift, most), names in people.items()
    ]


def read_roster(problem: Problem, root: Element) -> Roster:
    """Returns the roster in a solution's XML."""
    shifts = []
    for employee in root.iter("Employee"):
        for duty in employee.iter("Assign"):
            named = problem.shift_type(duty.findtext("Shift", ""))
            stretch = Stretch(None, None, minutes=named.minutes or 0)
            day = int(duty.findtext("Day", ""))
            shifts.append(Shift(employee.attrib["ID"], day, (stretch,), named.name))
    return Roster(tuple(shifts))


def write_roster(problem: Problem, roster: Roster, root: Element) -> None:
    """Adds a roster's elements to the root of a solution's XML. Raises InputError for posts."""
    if post := next((shift.post for shift in roster.shifts if shift.post), None):
        message = (
            f"This roster has posts, such as {post}, and the nurse rostering format cannot hold "
            "them. Use the Assignments sheet, which lists every shift with its post."
        )
        raise InputError.saying("posts", message, Place("Cover"))
    SubElement(root, "SchedulingPeriodFile").text = f"{problem.title}.ros"
    for person in problem.people:
        employee = SubElement(root, "Employee", ID=person.name)
        for shift in roster.of(person.name):
            duty = SubElement(employee, "Assign")
            SubElement(duty, "Day").text = str(shift.day)
            SubElement(duty, "Shift").text = shift.name
