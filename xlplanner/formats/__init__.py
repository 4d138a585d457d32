"""The public benchmark formats, to and from ordinary workbooks."""

from pathlib import Path
from xml.etree.ElementTree import Element, indent, tostring

from xlplanner.formats import multi_activity, nurse
from xlplanner.formats.sections import Sheets, read_sections, read_xml
from xlplanner.model import InputError, PlanKind, Problem, Roster


def read_instance(path: Path) -> Sheets:
    """Returns the input sheets of a workbook that states the same problem as an instance file."""
    sections = read_sections(path)
    try:
        sheets = nurse.sheets if "SHIFTS" in sections else multi_activity.sheets
        return sheets(path.stem, sections)
    except (LookupError, ValueError, OverflowError) as error:
        message = (
            f"{path.name} is not a multi-activity or nurse rostering instance from "
            f"schedulingbenchmarks.org: it is cut short, or a line is damaged ({error})."
        )
        raise InputError.saying("file", message) from error


def read_solution(problem: Problem, path: Path) -> Roster:
    """Returns the roster in a solution XML file. Raises InputError if it does not fit."""
    root = read_xml(path)
    try:
        format_ = nurse if problem.kind is PlanKind.NAMED else multi_activity
        roster: Roster = format_.read_roster(problem, root)
        for shift in roster.shifts:
            problem.person(shift.person)
            if not (shift.stretches and 0 <= shift.day < problem.calendar.days):
                raise ValueError(f"day {shift.day}")
    except (LookupError, ValueError) as error:
        message = f"{path.name} is not a solution of this instance: {error} does not fit it."
        raise InputError.saying("file", message) from error
    return roster


def solution_xml(problem: Problem, roster: Roster) -> bytes:
    """Returns a roster as solution XML: the nurse format if shifts are named."""
    if not problem.kind.is_roster:
        raise InputError.saying(
            "plan", f"Only a roster can be exported, not a {problem.plan} plan."
        )
    is_named = problem.kind is PlanKind.NAMED
    name, format_ = ("Roster", nurse) if is_named else ("Solution", multi_activity)
    schema = {
        "xmlns:xsi": "http://www.w3.org/2001/XMLSchema-instance",
        "xsi:noNamespaceSchemaLocation": f"{name}.xsd",
    }
    root = Element(name, schema)
    format_.write_roster(problem, roster, root)
    indent(root)
    xml: bytes = tostring(root, "utf-8", xml_declaration=True)
    return xml
