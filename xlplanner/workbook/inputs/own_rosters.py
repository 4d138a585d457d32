"""Reads the cells of a roster or of Past shifts with a workplace's own codes and habits."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress

from xlplanner.model import Place, PlanKind, Problem, words
from xlplanner.model.edits import Edit
from xlplanner.workbook.cells import address
from xlplanner.workbook.inputs import codes, numbers
from xlplanner.workbook.inputs.afternoons import Afternoons
from xlplanner.workbook.inputs.book import Book
from xlplanner.workbook.inputs.day_tables import Entry, vocabulary
from xlplanner.workbook.inputs.declare import CellError
from xlplanner.workbook.inputs.names import Names, key, plain, quoted, text
from xlplanner.workbook.inputs.parts import HALF_DAY, parse_parts
from xlplanner.workbook.inputs.roster_edits import AWAY, read_edit

_NO_WORK = {"prefer off", "prefer work", "available", "wish off", "0"}  # a request is no shift


class RosterCells:
    """Turns one sheet's entries into edits. Call `report` once they have all been read."""

    def __init__(
        self, book: Book, problem: Problem, title: str, entries: Sequence[Entry], is_drawn: bool
    ) -> None:
        """`is_drawn` for the Roster that we wrote, where an odd cell is a slip and not a habit."""
        self.book, self.problem, self.title, self.is_drawn = book, problem, title, is_drawn
        self.codes = codes.Codes(book)
        self.afternoons = Afternoons(
            problem, () if is_drawn else {e.value for e in entries}, are_shifts=True
        )
        self.duties = Names(named.name for named in problem.duty_types)
        is_days_off = problem.kind is PlanKind.DAYS_OFF
        self.choices = codes.choices("Leave", "Sick", "Off", *["Work"] * is_days_off, *self.duties)
        self._guesses: dict[str, tuple[str, Place]] = {}

    def read(self, entry: Entry, day: int) -> tuple[Edit, str] | None:
        """Returns an entry's edit, and its reason if it is an absence; None if it is in error."""
        place = Place(self.title, address(*entry.at))
        code = self.codes.find(entry.value)
        value = code.means if code else self._translated(entry.value)
        try:
            value = value if self.duties.find(value) else self.afternoons.settled(value, day)
        except CellError as error:
            self.book.error(code.place if code else place, f"{quoted(value)} {error}", "cell")
            return None
        faults = []
        for spelling in (value, *self._spellings(value, entry.is_heading)):
            try:
                edit = read_edit(self.problem, entry.name, day, spelling)
            except CellError as error:
                faults.append(str(error))
                continue
            if not (code or self.is_drawn):
                self._keep_guess(value, spelling, edit, place)
            return edit, "" if edit.works else AWAY.get(key(spelling), "")
        if code:
            self.codes.misread(entry.value, code, self.choices)
        elif self.is_drawn or self._has_post(value) or not self.codes.doubt(entry.value, place):
            self.book.error(place, faults[0], "cell")
        return None

    def knows(self, entry: Entry, day: int) -> bool:
        """Whether an entry is a code, or can be read just as it is."""
        with suppress(CellError):
            read_edit(self.problem, entry.name, day, self.afternoons.settled(entry.value, day))
            return True
        return bool(self.codes.find(entry.value))

    def _has_post(self, value: object) -> bool:
        """Whether a cell begins with a shift that has posts, so that the rest is meant as one."""
        shifts = (key(shift) for shift, posts in self.problem.posts.items() if posts)
        return "+" not in key(value) and any(key(value).startswith(f"{s} ") for s in shifts)

    def _translated(self, value: object) -> object:
        """Returns a cell such as "D + OC" with each of its codes in full."""
        if not isinstance(value, str) or "+" not in value:
            return value
        found = ((self.codes.find(part.strip()), part.strip()) for part in value.split("+"))
        return " + ".join(filter(None, (code.means if code else part for code, part in found)))

    def _spellings(self, value: object, is_heading: bool) -> Iterator[str]:
        """Yields what a cell may mean, if it cannot be read as it is."""
        word, typed = plain(value), text(value)
        if word in vocabulary.SICK or word in vocabulary.LEAVE:
            yield "sick" if word in vocabulary.SICK else "holiday"
        if word in vocabulary.OFF or word in _NO_WORK:
            yield "off"
        times = ", ".join(found[0] for found in vocabulary.RANGE.finditer(typed))
        rest = text(re.sub(r"[()\[\]]", " ", vocabulary.RANGE.sub(" ", typed))).strip(" ,:-")
        if self.problem.kind is PlanKind.DAYS_OFF:
            if numbers.tick(value) or (is_heading and not times):
                yield "Work"
            with suppress(CellError):
                minutes = sum(end - start for start, end in parse_parts(times, HALF_DAY))
                yield "{}:{:02}".format(*divmod(minutes, 60))
        elif self.problem.kind is PlanKind.NAMED:
            yield from self._named(times, rest, is_heading)
        elif times:
            yield f"{times} {rest}"
            if re.fullmatch(r"[\d.,]+ ?(h|hrs|hours)?", rest):  # its length, as in 9-17 (8h)
                yield times
            elif is_heading or vocabulary.is_duty(rest):  # "Early 07:00-15:00" or "Till 2"
                yield from (f"{times} {some}" for some in _runs(rest))
                yield times

    def _named(self, times: str, rest: str, is_heading: bool) -> Iterator[str]:
        """Yields the named shifts in "Early 7-15", "Nights" or the heading "Triage Early 2"."""
        options = [rest, re.sub("(?i)ies$", "y", rest), re.sub("(?i)s$| shift$", "", rest)]
        if is_heading and "+" not in rest:
            runs = list(_runs(rest))
            for shift in filter(self.duties.find, runs):
                posts = Names(self.problem.posts.get(self.duties.find(shift) or "", ()))
                options += [*(f"{shift} {post}" for post in runs if posts.find(post)), shift]
        for option in filter(None, options):
            with suppress(CellError):
                name = read_edit(self.problem, "", 0, option).shift
                parts = self.problem.shift_type(name).parts if name else ()
                if not (times and parts) or parts == parse_parts(times, HALF_DAY):
                    yield option
        is_other = any(map(self.duties.find, _runs(rest)))  # "Early 14-22" is a slip, and no Late
        if times and not is_other and (is_heading or vocabulary.is_duty(rest)):
            yield times

    def _keep_guess(self, value: object, spelling: object, edit: Edit, place: Place) -> None:
        """Keeps for `report` a reading that the cell does not spell out."""
        meant = edit.shift or ("" if edit.works or edit.call else key(spelling))
        is_timed = bool(vocabulary.RANGE.search(text(value)))
        is_short = len(text(value)) < 4 and text(value).isalnum()
        if meant and key(meant) not in key(value) and (is_short or edit.shift) and not is_timed:
            self._guesses.setdefault(key(value), (f"{quoted(value)} as {meant}", place))

    def report(self) -> None:
        """Asks about each unknown code, and notes what was guessed."""
        self.codes.ask(self.choices)
        if found := list(self._guesses.values()):
            message = f"These were read: {words.listed(said for said, _ in found)}."
            self.book.note(found[0][1], f"{message} For another meaning, use Codes.", "guess")
        if self.afternoons.said:
            self.book.note(Place(self.title), self.afternoons.said, "guess")


def _runs(typed: str) -> Iterator[str]:
    """Yields each run of a heading's words, the longest first."""
    each = typed.split()[:8]
    for length in range(len(each), 0, -1):
        yield from (" ".join(each[at : at + length]) for at in range(len(each) - length + 1))
