"""Writes a person's shifts as an iCalendar file.

Each part of a split shift is an event, and so is an on-call duty. An event's UID comes from the
roster's title, the person, the day and which of those it is, so that an app can tell a moved shift
from a new one. One that is taken away stays as cancelled, since an import deletes
nothing.
"""

import datetime as dt
import json
import unicodedata
import uuid
from collections.abc import Iterable
from pathlib import Path
from zoneinfo import ZoneInfo

from icalendar import Calendar, Component, Event, vCalAddress
from tzlocal import get_localzone

from xlplanner.model import PlanKind, Problem, Shift
from xlplanner.views.grid import activities_text, cell_text
from xlplanner.views.problems import parts

PRODUCT = "-//xlplanner//Roster//EN"
NAMESPACE = uuid.UUID("6f0c1c0e-5d0b-4b53-9a55-2f4a7d1b8e36")
EPOCH = dt.datetime(2025, 1, 1, tzinfo=dt.UTC)
DAY_KEY = "X-XLPLANNER-DAY"  # the local day, which a start in UTC does not give
PART_KEY = "X-XLPLANNER-PART"  # on all but a day's first shift
Key = tuple[dt.date, str]
# A published event must have an organiser (RFC 5546). No mail can reach this address.
ORGANIZER = vCalAddress("mailto:roster@xlplanner.invalid", params={"CN": "Roster"})
CONTENT = ("DTSTART", "DTEND", "SUMMARY", "DESCRIPTION", "STATUS")


def time_zone(problem: Problem) -> dt.tzinfo | None:
    """Returns the Time zone setting, or else this computer's zone; None if neither is known."""
    if problem.calendar.time_zone:
        return ZoneInfo(problem.calendar.time_zone)
    try:
        return get_localzone()
    except (LookupError, ValueError, OSError):
        return None


def time_zone_advice(problem: Problem) -> str:
    """Returns a sentence on which zone the calendars took; empty if Settings gives one."""
    if problem.calendar.time_zone:
        return ""
    if zone := time_zone(problem):
        return f"Calendars use this computer's time zone, {zone}. For another, set Time zone."
    return "Set Time zone, or some calendar apps will show the shifts at the wrong hours."


def read_events(path: Path) -> dict[Key, Event] | None:
    """Returns the events of a file shared earlier; None if it is missing or not ours."""
    try:
        calendar = Calendar.from_ical(path.read_bytes())
        if calendar.get("PRODID") != PRODUCT:
            return None
        return {_key(event): event for event in calendar.events}
    except (OSError, ValueError, KeyError):
        return None


def _key(event: Component) -> Key:
    return dt.date.fromisoformat(str(event[DAY_KEY])), str(event.get(PART_KEY, ""))


def calendar_file(
    problem: Problem,
    name: str,
    shifts: Iterable[Shift],
    earlier: dict[Key, Event],
    now: dt.datetime,
) -> bytes:
    """Returns one person's .ics file: their shifts, and earlier ones that are now cancelled."""
    events = _events(problem, problem.published.duties_of(name) if problem.published else ())
    events |= {
        key: event.copy()
        for key, event in earlier.items()
        if 0 <= problem.calendar.day(key[0]) < problem.calendar.days
    }
    for event in events.values():
        if event.get("STATUS") != "CANCELLED":  # said in words too, as some calendars still show it
            _replace(event, STATUS="CANCELLED", SUMMARY=f"Cancelled: {event['SUMMARY']}")
    events |= _events(problem, shifts)

    calendar = Calendar()
    _replace(calendar, PRODID=PRODUCT, VERSION="2.0", METHOD="PUBLISH")
    calendar.add("X-WR-CALNAME", _text(problem.title or "Work"))
    for key, event in sorted(events.items()):
        _revise(event, earlier.get(key), now)
        calendar.add_component(event)
    return bytes(calendar.to_ical())


def _revise(event: Event, before: Event | None, now: dt.datetime) -> None:
    """Stamps an event, with a higher SEQUENCE if it differs from the one shared before."""
    # Counted from the clock, a revision is higher than the last even if that file is gone.
    sequence, stamp = max(int((now - EPOCH).total_seconds()), 0), now
    if before is not None:
        _replace(event, UID=str(before["UID"]))  # the title may have changed since
        sequence = max(sequence, before.sequence + 1)
        if all(event.get(key) == before.get(key) for key in CONTENT):
            sequence, stamp = before.sequence, before.DTSTAMP or now
    _replace(event, SEQUENCE=sequence, DTSTAMP=stamp, ORGANIZER=ORGANIZER)


def _events(problem: Problem, duties: Iterable[Shift]) -> dict[Key, Event]:
    found = (
        _event(problem, part, "call" if duty.is_call else str(number) * (number > 1))
        for duty in duties
        for number, part in enumerate(duty.split(), 1)
    )
    return {_key(event): event for event in found}


def _event(problem: Problem, shift: Shift, part: str) -> Event:
    day = problem.calendar.date(shift.day)
    start, end = day, day + dt.timedelta(days=1)
    if shift.span:
        start, end = (_instant(problem, minute) for minute in shift.span)
    what = cell_text(problem, shift) if shift.name else activities_text(shift)
    what = f"Work: {what}" if what and problem.kind is not PlanKind.DAYS_OFF else "Work"
    if shift.is_call:
        what = f"{'On call: ' * ('call' not in str(shift.name).casefold())}{shift.name}"
    identity = json.dumps([problem.title, shift.person, day.isoformat(), *filter(None, [part])])
    event = Event()
    event.add(DAY_KEY, day.isoformat())
    if part:
        event.add(PART_KEY, part)
    _replace(event, UID=str(uuid.uuid5(NAMESPACE, identity)), DTSTART=start, DTEND=end)
    _replace(event, SUMMARY=_text(what), STATUS="CONFIRMED")
    if lines := [_text(line) for line in (problem.title, *parts(shift)) if line]:
        event.add("DESCRIPTION", "\n".join(lines))
    return event


def _instant(problem: Problem, minute: int) -> dt.datetime:
    """Returns a minute of the period in UTC, or as a floating time if no zone is known."""
    moment = problem.calendar.moment(minute)
    zone = time_zone(problem)
    return moment.replace(tzinfo=zone).astimezone(dt.UTC) if zone else moment


def _replace(component: Component, **values: object) -> None:
    for key, value in values.items():
        component.pop(key, None)
        component.add(key, value)


def _text(text: str) -> str:
    breaking = ("Cc", "Cs", "Zl", "Zp")
    return "".join(" " if unicodedata.category(c) in breaking else c for c in text)
