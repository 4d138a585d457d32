"""Qu and Curtois's multi-activity instances. Their rules C1 to C10, not in the files, are RULES."""

from collections import defaultdict
from xml.etree.ElementTree import Element, SubElement

from xlplanner.formats.sections import Sections, Sheets, date, settings
from xlplanner.model import DAY, HOUR, Kind, Problem, Roster, Shift, Stretch
from xlplanner.model.words import clock

RULES = {
    "Interval": 15,
    "Shortest activity": 1,
    "Shortest shift": 6,
    "Longest shift": 10,
    "Start times": "00:00, 06:00-10:00, 14:00-18:00, 20:00-23:45",
    "Min rest": 14,
    "Max days in a row": 5,
    "Overstaffing weight": 1,
    "Activity changes weight": 0,
}


def sheets(title: str, sections: Sections) -> Sheets:
    """Returns the input sheets for an instance's sections."""
    rows: dict[tuple[str, str], dict[str, object]] = defaultdict(dict)
    for day, times, task, least, most in sections["COVER"]:
        start, end = times.split("-")
        row = rows[day, times]
        row |= {"Day": date(int(day) - 1), "From": start, "To": end, task: int(least)}
        if int(most) != int(least):
            row[f"{task} max"] = int(most)
    staff: list[dict[str, object]] = [
        {"Name": name, "Min hours": int(least) / HOUR, "Max hours": int(most) / HOUR}
        for name, least, most in sections["STAFF"]
    ]
    # Time runs until 06:00 on the day after the last, and a shift may start at 00:00 on it.
    days = int(sections["HORIZON"][0][0]) + 1
    return {
        "Settings": settings(title, {"Days": days, **RULES}),
        "Staff": staff,
        "Demand": list(rows.values()),
    }


def read_roster(problem: Problem, root: Element) -> Roster:
    """Returns the roster in a solution's XML."""
    shifts = []
    for employee in root.iter("Employee"):
        for shift in employee.iter("Shift"):
            hour, minute = map(int, shift.findtext("Start", "").split(":")[:2])
            now = int(shift.findtext("Day", "")) * DAY + hour * HOUR + minute
            day = now // DAY
            stretches = []
            for task in shift.iter("Task"):
                length = int(task.findtext("Length", ""))
                stretches.append(Stretch(now, now + length, task.findtext("ID", "")))
                now += length
            shifts.append(Shift(employee.attrib["ID"], day, tuple(stretches)))
    return Roster(tuple(shifts))


def write_roster(problem: Problem, roster: Roster, root: Element) -> None:
    """Adds a roster's elements to the root of a solution's XML."""
    SubElement(root, "ProblemFile").text = f"{problem.title}.ros"
    for person in problem.people:
        employee = SubElement(root, "Employee", ID=person.name)
        for shift in roster.of(person.name):
            element = SubElement(employee, "Shift")
            SubElement(element, "Day").text = str(shift.day)
            SubElement(element, "Start").text = f"{clock(shift.stretches[0].start or 0)}:00"
            for stretch in shift.stretches:
                length = str((stretch.end or 0) - (stretch.start or 0))
                worked = length if stretch.kind is Kind.WORK else "0"
                task = SubElement(element, "Task", WorkLength=worked)
                SubElement(task, "ID").text = stretch.activity or stretch.kind
                SubElement(task, "Length").text = length
