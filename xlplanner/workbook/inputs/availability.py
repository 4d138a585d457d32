"""Reads Availability or Requests, where it is kept as a table of people by days."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from xlplanner.model import DAY, Place, Problem, Request, RequestKind, words
from xlplanner.workbook.cells import address
from xlplanner.workbook.inputs import codes, kinds, own_tables
from xlplanner.workbook.inputs.afternoons import Afternoons
from xlplanner.workbook.inputs.answers import ANSWER, Meaning, Meanings
from xlplanner.workbook.inputs.book import Book
from xlplanner.workbook.inputs.dates import Days
from xlplanner.workbook.inputs.day_tables import DayTable, Entry, Known
from xlplanner.workbook.inputs.day_tables.found import When
from xlplanner.workbook.inputs.declare import CellError, Sheet
from xlplanner.workbook.inputs.names import Names, quoted
from xlplanner.workbook.inputs.people import Team
from xlplanner.workbook.inputs.reader import Unreadable
from xlplanner.workbook.inputs.requests import absence_days, empty_list, row_at
from xlplanner.workbook.inputs.sheets import REQUESTS
from xlplanner.workbook.limits import MOST_ENTRIES

AVAILABLE, UNAVAILABLE = RequestKind.AVAILABLE, RequestKind.UNAVAILABLE
_BEYOND_PERIOD = (AVAILABLE, UNAVAILABLE, RequestKind.LEAVE)


def grid_of(book: Book, sheet: Sheet, known: Known) -> DayTable | None:
    """Returns the table on a sheet whose weekdays may mean every week; None if it is a list."""

    def as_days(cell: object) -> Days | None:
        days = book.parse(kinds.DAYS, cell)
        return days if isinstance(days, Days) else None

    known = replace(known, as_days=as_days)
    return own_tables.as_grid(book.grid(sheet), book.title(sheet), REQUESTS, known)


def read_grid(book: Book, sheet: Sheet, problem: Problem, team: Team) -> list[Request] | None:
    """Returns the requests on a sheet that is a grid. If it is a list, spells out its codes."""
    own = codes.Codes(book)
    known = own_tables.known_to(book, problem, own)
    known.staff = Names(name for name in team.names_and_groups)
    table = grid_of(book, sheet, known)
    if table is None:
        own.spell_out(sheet, "Request", lambda cell: book.reads(REQUESTS.column("Request"), cell))
        own.ask(words.listed([*map(str, RequestKind), codes.NOTHING], "or"))
        return None
    own_tables.report(book, book.title(sheet), table)
    return _Grid(book, sheet, problem, table, own).requests(team)


class _Grid:
    """Turns one sheet's entries into requests."""

    def __init__(
        self, book: Book, sheet: Sheet, problem: Problem, table: DayTable, own: codes.Codes
    ) -> None:
        self.book, self.table, self.codes = book, table, own
        self.title = book.title(sheet)
        self.filled = [entry for entry in table.entries if entry.value is not None]
        cells = {entry.value for entry in self.filled}
        bare_shift = RequestKind.PREFER_WORK if sheet is REQUESTS else AVAILABLE
        self.meanings = Meanings(problem, bare_shift, cells)
        self.afternoons = Afternoons(problem, cells)
        self.choices = codes.choices(
            "Leave", "Off", "Prefer off", "Prefer work", "Available", *self.meanings.shifts
        )
        self.span = absence_days(book.calendar)
        self.headings = self._headings_by_day()
        self._read: dict[tuple[type, object, str, When], Meaning | None] = {}

    def _headings_by_day(self) -> dict[int, list[When]]:
        """Returns the headings that apply to each day, the most specific first."""
        book, calendar = self.book, self.book.calendar
        found: dict[int, list[When]] = {day: [] for day in self.span}
        cells = {
            when: when if isinstance(when, Days) else Days(dates=frozenset({when}))
            for when in dict.fromkeys(
                [*(entry.day for entry in self.table.entries), *self.table.days]
            )
        }
        for when, cell in sorted(
            cells.items(),
            key=lambda c: (len(c[1].in_week(calendar)), not c[1].is_dates, len(c[1].dates)),
        ):
            for day in book.days(cell, self.span):
                found[day].append(when)
        return found

    def requests(self, team: Team) -> list[Request]:
        """Returns everyone's requests, and reports what cannot be read."""
        book = self.book
        people: dict[str, list[Entry]] = defaultdict(list)
        for entry in self.filled:
            people[entry.name].append(entry)
        if (size := len(self.span) * len(people)) > MOST_ENTRIES:
            book.refuse(Place(self.title), f"Day by day there are {size:,} requests", MOST_ENTRIES)
        self._check_marks()
        found: list[Request] = []
        names = empty_list(self.title)
        for name, entries in people.items():
            row = row_at(names, entries[0].name_at, Name=name)
            said = {e.day: (meaning, e) for e in entries if (meaning := self._meaning(e))}
            for person in team.who(row, "Name") or ():
                found += self._requests(person, row.place("Name"), said)
        self.codes.ask(self.choices)
        for guess in filter(None, (*self.meanings.guesses, self.afternoons.said)):
            book.note(Place(self.title), guess, "guess")
        self._note_dates(found)
        return found

    def _place(self, entry: Entry) -> Place:
        return Place(self.title, address(*entry.at))

    def _meaning(self, entry: Entry) -> Meaning | None:
        """Returns what an entry says; None if that is nothing, or has been reported."""
        book, value = self.book, entry.value
        if isinstance(value, dt.date) and book.reads(ANSWER, value):
            book.note_date_as_times(self._place(entry), value)
        if (same := (type(value), value, entry.only, entry.day)) in self._read:
            return self._read[same]
        code = self.codes.find(value)
        day = next((day for day, headings in self.headings.items() if entry.day in headings), 0)
        if code and not code.means:
            return None
        try:
            meaning = self.meanings.of(self.afternoons.settled(code.means if code else value, day))
            if code and (shift := self.meanings.shifts.find(code.means)):
                meaning = Meaning(self.meanings.bare_shift, (shift,))
            if entry.only and not (parts := self.meanings.parts(entry.only)):
                raise CellError(f"is under {quoted(entry.only)}, which is no shift. Type times.")
        except CellError as error:
            if code:
                self.codes.misread(value, code, self.choices)
            elif str(error) or not self.codes.doubt(value, self._place(entry)):
                parsed = book.parse(ANSWER.type, value)
                is_plain = isinstance(parsed, Unreadable) and not str(error)
                why = parsed.message if is_plain else f"{quoted(value)} {error}"
                book.error(self._place(entry), f"Availability: {why}", "cell")
            return None
        if entry.only:
            meaning = meaning._replace(parts=parts)
        if code and meaning.kind is RequestKind.LEAVE:
            meaning = meaning._replace(minutes=code.minutes)
        return self._read.setdefault(same, meaning)

    def _check_marks(self) -> None:
        """Notes that "x" is read as available, or reports it as ambiguous beside other ticks."""
        book = self.book
        crosses = [self._place(e) for e in self.filled if e.value in ("x", "X")]
        cells = dict.fromkeys(e.value for e in self.filled if e.value not in ("x", "X"))
        said = {cell: book.parse(ANSWER.type, cell) for cell in cells}
        ticks = [cell for cell, answer in said.items() if answer is AVAILABLE]
        if crosses and UNAVAILABLE not in said.values() and not self.codes.find("x"):
            remedy = "say on Codes what x means"
            if ticks:
                message = f'Beside {quoted(ticks[0])}, "x" could mean available or not.'
                book.error(
                    crosses[0], f"{message} Type yes or off for each x, or {remedy}.", "cell"
                )
            else:
                message = '"x" was read as available all day. For a day off, type off, or'
                book.note(crosses[0], f"{message} {remedy}.")

    def _requests(
        self, person: str, named_at: Place, said: dict[When, tuple[Meaning, Entry]]
    ) -> Iterator[Request]:
        """Yields one person's requests.

        A blank is a day off, unless they mark their days off or offer no times at all.
        """
        relevant = (
            said[when][0] for found in self.headings.values() for when in found if when in said
        )
        offers = any(meaning.kind is AVAILABLE for meaning in relevant)
        marks_off = any(m.kind is UNAVAILABLE and not m.parts for m, _ in said.values())
        for day, headings in self.headings.items():
            meaning, entry = next((said[when] for when in headings if when in said), (None, None))
            place = self._place(entry) if entry else named_at
            if meaning is None:
                if offers and marks_off and headings:
                    self.book.note(place, f"{person}'s blank days were read as available all day.")
                    yield Request(person, AVAILABLE, day, place=place)
                continue
            is_whole_absence = meaning.kind in _BEYOND_PERIOD and not meaning.parts
            if offers and meaning.kind is not AVAILABLE and not is_whole_absence:
                yield Request(person, AVAILABLE, day, place=place)  # a wish leaves the day open
            # Beside offers a day off needs no request, which would cut short the night before.
            is_implied = offers and meaning == Meaning(UNAVAILABLE)
            is_inside = meaning.kind in _BEYOND_PERIOD or 0 <= day < self.book.calendar.days
            for at, part in enumerate((meaning.parts or (None,)) * (is_inside and not is_implied)):
                window = (
                    (day * DAY + part[0], day * DAY + part[1]) if isinstance(part, tuple) else None
                )
                shift = part if isinstance(part, str) else None
                minutes = None if at else meaning.minutes
                yield Request(
                    person, meaning.kind, day, window, shift, minutes=minutes, place=place
                )

    def _note_dates(self, found: list[Request]) -> None:
        """Notes a sheet whose dates miss the period, or leave people no time on some of it."""
        book, calendar = self.book, self.book.calendar
        lacking = [day for day in range(calendar.days) if not self.headings[day]]
        dates = [when for when in self.table.days if isinstance(when, dt.date)]
        if book.provisional or not (lacking and self.filled) or len(dates) < len(self.table.days):
            return
        if len(lacking) == calendar.days:
            span = f"{words.day_name(min(dates))} to {words.day_name(max(dates))} {max(dates).year}"
            message = f"This sheet is for {span}, which lies outside the period."
            book.note(Place(self.title), message, "outside_period")
        elif only := list(dict.fromkeys(r.person for r in found if r.kind is AVAILABLE)):
            days = words.listed(words.day_name(calendar.date(day)) for day in lacking[:3])
            more = f", nor {words.count(len(lacking) - 3, 'more day')}" * (len(lacking) > 3)
            message = f"This sheet does not have {days}{more}. So {words.listed(only)} cannot work"
            book.note(
                Place(self.title), f"{message} then. Add the dates, or use weekdays.", "guess"
            )
