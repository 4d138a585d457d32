"""Applies the sets that Working time names to each person, by their age, group and exceptions."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

from xlplanner.model import DAY, Calendar, Person, Place, Plan, PlanKind, Problem, Rule, words
from xlplanner.model.law import BreakRight, Provision, WorkingTime
from xlplanner.model.pay import PayRule
from xlplanner.policy.breaks import with_added_breaks
from xlplanner.resources import WORKING_TIME_SETS
from xlplanner.workbook.inputs import kinds, law_sets
from xlplanner.workbook.inputs.book import Book
from xlplanner.workbook.inputs.declare import Column
from xlplanner.workbook.inputs.law_sets import OLDEST, Entry, LawSet
from xlplanner.workbook.inputs.names import Names, key, label, quoted
from xlplanner.workbook.inputs.people import Team
from xlplanner.workbook.inputs.sheets import STAFF

NONE = ("none", "no", "off")
BORN = Column("Date of birth", kinds.BIRTH_DATE, "")
LONG_AGO, YOUNGEST = -(10**6), 10


def with_working_time(
    book: Book, problem: Problem, team: Team
) -> tuple[Problem, tuple[PayRule, ...]]:
    """Returns the problem with the sets' rules and breaks added; and their overtime, for Pay."""
    if problem.plan is Plan.SHIFTS:
        if problem.contract.working_time:
            message = "A Shifts plan names nobody, so Working time was not used. Breaks is."
            book.note(problem.contract.places["working_time"], message, "unread")
        return problem, ()
    sets = _Sets(book, problem)
    chosen = {person.name: sets.of(person) for person in problem.people}
    if not any(chosen.values()):
        return problem, ()
    born = _dates_of_birth(book, team)
    people = tuple(replace(person, born=born.get(person.name)) for person in problem.people)
    asks: list[Rule | BreakRight | PayRule] = []
    unchecked: list[tuple[Provision, str]] = []
    for law_set in sets.read.values():
        own = [person for person in people if law_set in chosen[person.name]]
        excepted = {person.name: sets.excepted(person, chosen[person.name]) for person in own}
        for entry in law_set.entries:
            asks += _for_people(problem.calendar, entry, own, excepted)
            unchecked += _unchecked(problem.calendar, entry, own, excepted)
    breaks = tuple(ask for ask in asks if isinstance(ask, BreakRight))
    sources = {name: law_set.source for name, law_set in sets.read.items()}
    problem = replace(
        problem,
        people=people,
        rules=(*problem.rules, *dict.fromkeys(ask for ask in asks if isinstance(ask, Rule))),
        working_time=WorkingTime(sources, breaks, tuple(dict.fromkeys(unchecked))),
    )
    _note_short_breaks(book, problem := with_added_breaks(problem))
    return problem, tuple(ask for ask in asks if isinstance(ask, PayRule))


def _note_short_breaks(book: Book, problem: Problem) -> None:
    interval = problem.calendar.interval
    longest = max(person.contract.longest_shift or DAY for person in problem.people)
    added = (rule for rule in problem.breaks if rule.by_law and rule.shifts_longer_than < longest)
    shortest = min((rule.minutes for rule in added), default=interval)
    if problem.kind is PlanKind.FLEXIBLE and 2 * shortest <= interval:
        message = (
            f"Working time adds a break of {shortest} minutes, which takes someone away for a "
            f"whole Interval of {interval}. A shorter Interval would need fewer hours of cover."
        )
        book.note(book.settings.place("Interval"), message, "interval")


class _Sets:
    """Finds the sets that cells name, and reads each once. A sheet wins over a shipped set."""

    def __init__(self, book: Book, problem: Problem) -> None:
        self.book, self.problem = book, problem
        self.read: dict[str, LawSet] = {}

    @cached_property
    def shipped(self) -> dict[str, str]:
        """By the label of each of its names."""
        each = ((name, law_sets.other_names(name)) for name in WORKING_TIME_SETS)
        return {label(word): name for name, others in each for word in (name, *others)}

    def of(self, person: Person) -> list[LawSet]:
        cell, book = person.contract.working_time, self.book
        if cell is None or key(cell) in NONE:
            return []
        sheets, found = Names(t for t in book.sheets if t not in book.titles.values()), []
        for word in sheets.split(cell):
            title = sheets.find(word)
            title = title if title and law_sets.is_a_set(book.sheets[title]) else None
            if (name := title or self.shipped.get(label(word))) is None:
                self._refuse(word, person.contract.places["working_time"])
                continue
            if name not in self.read:
                grid = book.sheets[title] if title else law_sets.shipped(name)
                self.read[name] = law_sets.read_set(book, self.problem, name, grid)
            found.append(self.read[name])
        return found

    def _refuse(self, word: str, place: Place) -> None:
        """A column of that name may be the user's own, for full time and part time."""
        known, book = Names([*WORKING_TIME_SETS, *self.book.sheets]), self.book
        message = (
            f"{quoted(word)} is not a working-time set.{Names(WORKING_TIME_SETS).hint(word)} Type "
            f"{words.listed(WORKING_TIME_SETS, 'or')}; or the name of a sheet that holds your own."
        )
        is_meant = known.near(word, 0.75) or book.reads(Column("", kinds.REGION, ""), word)
        if is_meant or book.settings["Working time"] is not None:
            book.error(place, message, "unknown_name")
        else:
            book.note(place, f"{message} This cell was not read.", "unread")

    def excepted(self, person: Person, sets: list[LawSet]) -> set[str]:
        """The names of the rules that do not apply to someone."""
        cell, found = person.contract.working_time_except, set()
        spellings = {word: name for each in sets for word, name in each.spellings.items()}
        spellings |= {e.law.article: e.law.name for s in sets for e in s.entries if e.law.article}
        known = Names(spellings)
        for word in known.split(cell) if cell and key(cell) not in NONE else ():
            elsewhere = any(Names(other.spellings).find(word) for other in self.read.values())
            if name := known.find(word):
                found.add(spellings[name])
            elif not elsewhere:  # a cell on Settings may be about other people's set
                names = dict.fromkeys(e.law.name for s in sets for e in s.entries if e.asks)
                message = (
                    f"{quoted(word)} is not a rule of {words.listed(s.name for s in sets)}."
                    f"{known.hint(word)} Type {words.listed(names, 'or')}."
                )
                self.book.error(
                    person.contract.places["working_time_except"], message, "unknown_name"
                )
        return found


def _dates_of_birth(book: Book, team: Team) -> dict[str, dt.date]:
    """They are read only now, since a workbook without Working time may hold anything there."""
    found = {}
    for row in book.table(STAFF).rows:
        name, cell = row["Name"] and team.names.find(row["Name"]), row[BORN.name]
        if name and cell is not None and (born := book.read(row, BORN, cell)):
            found[name] = born
            if _birthday(book.calendar, born, YOUNGEST) > book.calendar.days:
                message = (
                    f"{name} would be under {YOUNGEST}. Type the year in full, as in 1998-05-17."
                )
                book.error(row.place(BORN.name), message)
    return found


def _birthday(calendar: Calendar, born: dt.date, age: int) -> int:
    """The day on which someone reaches an age. 29 February counts as 1 March."""
    first = dt.date(born.year + age, born.month, 1)
    return calendar.day(first) + born.day - 1


def _days_bound(calendar: Calendar, entry: Entry, person: Person) -> range:
    """The days on which a row is about someone. It is empty if none of them is in the period."""
    if entry.group and not Names(person.groups).find(entry.group):
        return range(0)
    ages = entry.ages or range(OLDEST)
    first, stop = LONG_AGO, -LONG_AGO * (ages.stop == OLDEST)
    if person.born:
        first, stop = (_birthday(calendar, person.born, age) for age in (ages.start, ages.stop))
    if stop <= 0 or first >= calendar.days:
        return range(0)
    return range(first if first > 0 else LONG_AGO, stop if stop < calendar.days else -LONG_AGO)


def _for_people(
    calendar: Calendar, entry: Entry, people: list[Person], excepted: dict[str, set[str]]
) -> Iterator[Rule | BreakRight | PayRule]:
    """What a row asks, once for each span of days on which it binds someone."""
    bound = defaultdict(list)
    for person in people if entry.asks else ():
        days = _days_bound(calendar, entry, person)
        if days and entry.law.name not in excepted[person.name]:
            bound[days].append(person)
    for days, own in bound.items():
        assert entry.asks
        names, place = tuple(p.name for p in own), own[0].contract.places["working_time"]
        asks = replace(entry.asks, people=names, place=place)
        if days != range(LONG_AGO, -LONG_AGO) and not isinstance(asks, PayRule):
            asks = replace(asks, during=days)
        yield asks


def _unchecked(
    calendar: Calendar, entry: Entry, people: list[Person], excepted: dict[str, set[str]]
) -> Iterator[tuple[Provision, str]]:
    """Why a row is not checked, for all or for some of those whom it might be about."""
    bound = [person.name for person in people if _days_bound(calendar, entry, person)]
    law = entry.law._replace(note="") if entry.asks else entry.law
    if entry.ages and not bound:
        if not any(person.born for person in people):
            young = Provision(law.set_name, "Young people")
            yield young, "Nobody has a Date of birth on Staff, so all are taken to be adults."
    elif entry.group and not bound:
        yield entry.law, f"Nobody is in the group {entry.group} on Staff."
    elif not entry.asks:
        yield law, entry.why
    elif spared := [name for name in bound if law.name in excepted[name]]:
        whom = "everyone" if len(spared) == len(bound) > 1 else words.listed(spared)
        yield law, f"Working time except lifts it for {whom}."
