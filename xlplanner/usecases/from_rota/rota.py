"""Reads a manager's own rota from a file that has nothing else to go by."""

import datetime as dt
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from itertools import pairwise

from xlplanner.model import Finding, InputError, Place
from xlplanner.model.words import count, listed
from xlplanner.workbook.cells import address
from xlplanner.workbook.inferred import Point
from xlplanner.workbook.inputs import catalogue, day_tables, layout, sheets
from xlplanner.workbook.inputs.day_tables import DayTable, Entry, Known
from xlplanner.workbook.inputs.day_tables.dating import long_date
from xlplanner.workbook.inputs.day_tables.vocabulary import is_away
from xlplanner.workbook.inputs.names import Names, key, quoted
from xlplanner.workbook.inputs.table import Grid
from xlplanner.workbook.limits import MOST_DAYS, MOST_PEOPLE, too_large

DAY = dt.timedelta(days=1)
YOURS = "Your rota"
LONGEST_PAUSE = 14  # days with no work, after which what came before is an older rota
Days = dict[tuple[str, dt.date], Entry]


@dataclass
class Rota:
    """Who worked when, in the manager's own words."""

    days: Days = field(default_factory=dict)  # the filled cells, by name and date
    places: dict[tuple[str, dt.date], Place] = field(default_factory=dict)
    names: Names = field(default_factory=Names)
    groups: dict[str, str] = field(default_factory=dict)
    dates: list[dt.date] = field(default_factory=list)  # from the first to the last
    others: list[list[object]] = field(default_factory=list)  # rows of other cells, for any key
    points: list[Point] = field(default_factory=list)


def read_rota(cells: Mapping[str, Grid], ours: Mapping[str, str], today: dt.date) -> Rota:
    """Returns the rota on all of a file's sheets that hold one. Raises InputError."""
    rota = Rota()
    titles = [ours["Roster"]] if "Roster" in ours else [t for t in cells if not _is_input(t, cells)]
    tables = dict(_tables(cells, titles, today))
    found = {title: table for title, table in tables.items() if _worked(table.entries)}
    if dated := {title: t for title, t in found.items() if not _is_undated(t)}:
        found = dated
    elif len(found) > 1:  # sheets Week 1, Week 2 and so on
        found = dict(_one_after_another(cells, found, today))
    if faults := [(t, fault) for t in found or tables for fault in tables[t].faults]:
        raise InputError(Finding("layout", f.message, place=f.place(title)) for title, f in faults)
    if not found:
        raise InputError(_why_not(tables))
    read: dict[str, DayTable] = {}
    for title, table in found.items():
        if clash := _add(rota, title, table):
            said = f"{quoted(title)} was not read: it differs from an earlier sheet for {clash}."
            rota.points.append(Point(YOURS, said, "If it is the one that counts, put it first."))
        else:
            read[title] = table
    _set_dates(rota, {day for table in read.values() for day in table.days})
    for title in tables:
        table = read.get(title, DayTable())
        taken = {entry.at for entry in table.entries} | {e.name_at for e in table.entries}
        for index, row in layout.filled_rows(cells[title][:5_000]):
            rota.others.append([cell for at, cell in row.items() if (index, at) not in taken])
    rota.points[:0] = _reading(
        rota, read, [title for title in cells if title not in found and not ours]
    )
    return rota


def _tables(
    cells: Mapping[str, Grid], titles: list[str], today: dt.date
) -> Iterator[tuple[str, DayTable]]:
    """Yields each sheet's table. One that is too large is passed over, unless it is alone."""
    for title in titles:
        try:
            yield title, day_tables.read(cells[title], title, Known(today))
        except InputError:
            if len(titles) == 1:
                raise


def _is_input(title: str, titles: Iterable[str]) -> bool:
    """Whether a sheet lists wishes or absence, or is any other input of a planner's workbook."""
    sheet = catalogue.named(title) or catalogue.also_named(title)
    if catalogue.START_SHEET in titles:
        return title == catalogue.EXAMPLES_SHEET or sheet not in (None, sheets.HISTORY)
    return sheet in (sheets.REQUESTS, sheets.AVAILABILITY, sheets.DEMAND, sheets.SETTINGS)


def _worked(entries: list[Entry]) -> list[Entry]:
    return [entry for entry in entries if entry.value is not None and not is_away(entry.value)]


def _is_undated(table: DayTable) -> bool:
    return any(guess.message.startswith("No dates") for guess in table.guesses)


def _one_after_another(
    cells: Mapping[str, Grid], tables: dict[str, DayTable], near: dt.date
) -> Iterator[tuple[str, DayTable]]:
    """Yields undated sheets as later and later weeks, unless they are about other people."""
    seen: set[str] = set()
    following = near
    for title, table in tables.items():
        names = {key(entry.name) for entry in table.entries}
        near = following if names & seen else near
        seen |= names
        table = day_tables.read(cells[title], title, Known(near, is_next=True))
        dates = [day for day in table.days if isinstance(day, dt.date)]
        following = max(dates) + DAY
        yield title, table


def _why_not(tables: dict[str, DayTable]) -> Iterator[Finding]:
    message = "No rota was found. It needs dates or weekdays in a row or a column, and names."
    yield Finding("no_rota", message)
    for title, table in tables.items():
        why = (
            "Days were found, but nobody works on them." if table.layout else "No days were found."
        )
        yield Finding("no_rota", why, place=Place(title))


def _add(rota: Rota, title: str, table: DayTable) -> str:
    """Adds a sheet's entries. If it disagrees with those so far, adds none and says where."""
    days: Days = {}
    for entry in table.entries:
        assert isinstance(entry.day, dt.date)
        spot = rota.names.find(entry.name) or entry.name, entry.day
        if entry.value is not None:
            if spot in rota.days and key(rota.days[spot].value) != key(entry.value):
                return f"{entry.name} on {long_date(entry.day)}"
            days[spot] = entry._replace(name=spot[0])
    for entry in table.entries:
        rota.names.add(entry.name)
    rota.days |= days
    rota.places |= {spot: Place(title, address(*entry.at)) for spot, entry in days.items()}
    rota.groups = {
        rota.names.find(name) or name: g[:100] for name, g in table.groups.items()
    } | rota.groups
    if len(rota.names) > MOST_PEOPLE:
        raise too_large(f"The rota has {len(rota.names):,} people", MOST_PEOPLE)
    return ""


def _set_dates(rota: Rota, headed: set[object]) -> None:
    """Finds the rota's first and last dates, with any closed days at its ends."""
    worked = sorted({date for (_, date), entry in rota.days.items() if _worked([entry])})
    first, last = worked[0], worked[-1]
    for before, after in pairwise(worked):
        first = after if (after - before).days > LONGEST_PAUSE else first
    first = max(first, last - (MOST_DAYS - 15) * DAY)
    if first > worked[0]:
        said = f"Days before {long_date(first)} were not used, as they are long past."
        rota.points.append(Point(YOURS, said, "Check that no date has the wrong month or year."))
    weekdays = {date.weekday() for date in worked}
    # A blank day at either end belongs to it if that weekday is never worked.
    opens_late = min(weekdays) == first.weekday() < 3 and first.day > 1  # as when closed on Mondays
    while (first - DAY).weekday() not in weekdays and (
        first - DAY in headed or (opens_late and first.weekday() and (last - first).days > 3)
    ):
        first -= DAY
    while (last + DAY).weekday() not in weekdays and ((last - first).days + 1) % 7:
        if last + DAY not in headed and ((last + DAY).day == 1 or (last - first).days < 4):
            break
        last += DAY
    rota.dates = [first + n * DAY for n in range((last - first).days + 1)]
    rota.days = {spot: entry for spot, entry in rota.days.items() if first <= spot[1] <= last}


def _reading(rota: Rota, read: dict[str, DayTable], unread: list[str]) -> Iterator[Point]:
    """Yields how the file was read, and all that was guessed or left out."""
    layouts = listed(dict.fromkeys(table.layout for table in read.values()), "or")
    span = f"{long_date(rota.dates[0])} to {long_date(rota.dates[-1])}"
    people = count(len(rota.names), "person", "people")
    said = f"{listed(map(quoted, read))} was read with {layouts}: {people}, from {span}."
    yield Point(YOURS, said, "Check the dates. Past shifts has every shift that was read.")
    remedy = "If that is wrong, correct your rota and start from it again."
    for title, table in read.items():
        for each in (*table.guesses, *table.unread):
            yield Point(YOURS, f"{each.place(title)}: {each.message}", remedy)
    if unread:
        yield Point(YOURS, f"No rota was read from {listed(map(quoted, unread))}.", remedy)
