"""What the two formats of schedulingbenchmarks.org have in common."""

import datetime as dt
from pathlib import Path
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException, ElementTree

from xlplanner.model import InputError

START = dt.date(2024, 1, 1)  # a Monday

Sections = dict[str, list[list[str]]]
Sheets = dict[str, list[dict[str, object]]]


def _content(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        raise InputError.saying("file", f"{path} cannot be opened: {error.strerror}.") from error


def read_sections(path: Path) -> Sections:
    """Returns the comma-separated rows of an instance file, by the name of their SECTION_."""
    sections: Sections = {}
    rows: list[list[str]] = []
    for line in _content(path).decode("utf-8-sig", "replace").splitlines():
        line = line.strip()
        if line.startswith("SECTION_"):
            rows = sections.setdefault(line.removeprefix("SECTION_"), [])
        elif line and not line.startswith("#"):
            rows.append([field.strip() for field in line.split(",")])
    return sections


def read_xml(path: Path) -> Element:
    """Returns the root of an XML file. Raises InputError if it is unreadable or unsafe."""
    try:
        root: Element = ElementTree.fromstring(_content(path))
    except (ParseError, DefusedXmlException) as error:
        raise InputError.saying("file", f"{path.name} is not a solution file: {error}.") from error
    return root


def date(day: str | int) -> dt.date:
    """Returns the date given to an instance's day, counted from 0."""
    return START + dt.timedelta(days=int(day))


def settings(title: str, rows: dict[str, object]) -> list[dict[str, object]]:
    """Returns Settings with our own trade-offs off, so that the penalty is the benchmark's."""
    plain = {"Title": title, "Start date": START, "Fairness weight": 0, "Steadiness weight": 0}
    return [{"Setting": name, "Value": value} for name, value in (plain | rows).items()]
