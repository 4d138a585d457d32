"""Reads the Staff and Contracts sheets."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

from xlplanner.model import HOUR, Contract, Person, Plan, words
from xlplanner.workbook.inputs.book import Book
from xlplanner.workbook.inputs.names import Names, key, quoted
from xlplanner.workbook.inputs.sheets import CONTRACTS, LIMITS, STAFF
from xlplanner.workbook.inputs.table import Row, Table
from xlplanner.workbook.limits import MOST_PEOPLE

_EVERYONE = ("everyone", "everybody", "all", "all staff", "anyone")
_PAIRS = (
    ("min_minutes_per_week", "max_minutes_per_week"),
    ("min_minutes", "max_minutes"),
    ("shortest_shift", "longest_shift"),
    ("shortest_shift", "max_spread"),
    ("min_days_in_a_row", "max_days_in_a_row"),
)


class Team:
    """The people and groups that other sheets may name."""

    def __init__(self, book: Book, people: Sequence[Person]) -> None:
        self.book = book
        self.people = people
        self.names = Names(person.name for person in people)
        self.members: dict[str, list[str]] = {}
        for person in people:
            for group in sorted(person.groups):
                self.members.setdefault(group, []).append(person.name)
        self._found: dict[str, tuple[str, ...]] = {}

    @cached_property
    def names_and_groups(self) -> Names:
        """The names of all the people and all the groups."""
        return Names([*self.names, *self.members])

    def who(self, row: Row, column: str) -> tuple[str, ...] | None:
        """The people that a cell names, themselves or by group; None if it is in error."""
        cell = row[column] or _EVERYONE[0]
        known = self.names_and_groups
        if cell not in self._found:
            if key(cell) in _EVERYONE and not known.find(cell):
                return tuple(self.names)
            names = [self.book.find(known, n, row, column, "on Staff") for n in known.split(cell)]
            if not names:
                self.book.error(row.place(column), f"{quoted(cell)} names nobody. Type a name.")
            if None in names or not names:
                return None
            groups = ([n] if self.names.find(n) else self.members[n] for n in names if n)
            self._found[cell] = tuple(dict.fromkeys(name for group in groups for name in group))
        return self._found[cell]

    def spelled(self, cell: str | None) -> str:
        """A cell's names and groups as Staff spells them; empty if it means everyone."""
        known = self.names_and_groups
        return ", ".join(filter(None, map(known.find, known.split(cell)))) if cell else ""


def distinct(book: Book, table: Table, column: str) -> dict[str, Row]:
    """Returns rows by name. An exact repeat gets a note, and one that differs an error."""
    names = Names()
    rows = dict[str, Row]()
    for row in table.rows:
        if row[column] is None:
            continue
        name = names.add(row[column])
        first = rows.setdefault(name, row)
        if first is row:
            continue
        message = f"{quoted(row[column])} is also in {first.place(column).cell}"
        if (first.values | {column: 0}, first.others) == (row.values | {column: 0}, row.others):
            book.note(row.place(column), f"{message}, and counts once.", "duplicate")
        else:
            remedy = "Remove one row, or give them different names."
            book.error(row.place(column), f"{message}, with other details. {remedy}", "duplicate")
    return rows


def contract_from(book: Book, row: Row, inherited: Contract) -> Contract:
    """Returns `inherited` with the limits that a row gives, and reports contradictions."""
    own = {f: value for f, column in LIMITS.items() if (value := row[column.name]) is not None}
    places = {field: row.place(LIMITS[field].name) for field in own}
    contract = replace(inherited, **own, places={**inherited.places, **places})
    for low, high in _PAIRS:
        least, most = getattr(contract, low), getattr(contract, high)
        if (low in own or high in own) and None not in (least, most) and least > most:
            show = words.number if "days" in low else words.hours
            book.error(
                row.place(LIMITS[low if low in own else high].name),
                f"{LIMITS[low].name} ({show(least)}) is more than {LIMITS[high].name} "
                f"({show(most)}). Lower the first, or raise the second.",
                "contradiction",
            )
    for field in ("longest_shift", "usual_day"):
        if own.get(field) == 0:
            name = LIMITS[field].name
            book.error(row.place(name), f"{name} is 0. Type hours such as 8, or leave it blank.")
    for field, least in (("longest_shift", HOUR), ("max_minutes_per_week", 2 * HOUR + 1)):
        if 0 < own.get(field, 0) < least:  # 8:00 without its format is 0.33
            message = f"{LIMITS[field].name} is only {words.hours(own[field])}."
            book.note(row.place(LIMITS[field].name), f"{message} Type hours such as 8 or 37.5.")
    return contract


def read_people(book: Book, default: Contract) -> tuple[Person, ...]:
    """Returns the people on Staff with their contracts, but not yet their skills."""
    contracts = {
        name: contract_from(book, row, replace(default, name=name))
        for name, row in distinct(book, book.table(CONTRACTS), "Contract").items()
    }
    table = book.table(STAFF)
    if len(table.rows) > MOST_PEOPLE:
        book.refuse(table.place(), f"Staff has {len(table.rows):,} people", MOST_PEOPLE)
    staff = distinct(book, table, "Name")
    contract_names = Names(contracts)
    groups = Names()
    people = []
    for name, row in staff.items():
        contract = row["Contract"] and book.find(
            contract_names, row["Contract"], row, "Contract", "on Contracts"
        )
        people.append(
            Person(
                name,
                contract_from(book, row, contracts.get(contract or "", default)),
                None,
                frozenset(map(groups.add, row["Groups"] or ())),
                row["Hourly cost"],
                row["Email"] or "",
                *_employment(book, row),
            )
        )
    return tuple(people)


def _employment(book: Book, row: Row) -> tuple[int | None, int | None]:
    """A person's First day and Last day, as days of the period."""
    dates = row["First day"], row["Last day"]
    first, last = (None if date is None else book.calendar.day(date) for date in dates)
    if first is not None and last is not None and last < first:
        message = f"Last day is before First day, {words.day_name(dates[0])}. Correct one of them."
        book.error(row.place("Last day"), message, "contradiction")
    return first, last


def note_missing_wages(book: Book, plan: Plan, team: Team) -> None:
    """Notes each blank Hourly cost, if anyone has one."""
    wages = {person.name: person.hourly_cost for person in team.people}
    given = [wage for wage in wages.values() if wage is not None]
    if not given or plan is Plan.SHIFTS:
        return
    weighed = f" The roster weighs them as the dearest, at {words.number(max(given))} an hour."
    for row in book.table(STAFF).rows:
        name = row["Name"] and team.names.find(row["Name"])
        if name and wages[name] is None:
            message = (
                f"{name} has no Hourly cost, so the wage bill leaves them out and is incomplete."
                f"{weighed * (plan is Plan.ROSTER)} Type their cost, or 0 for a volunteer."
            )
            book.note(row.place("Hourly cost"), message, "missing_wage")
