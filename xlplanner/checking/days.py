"""Checks working days against contracts: how many, how many in a row, and weekends."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from itertools import groupby

from xlplanner.checking.ledger import Ledger
from xlplanner.model import Person, Problem, Roster
from xlplanner.model.words import count


@dataclass(frozen=True)
class Streak:
    """A run of consecutive days that are all in a chosen set, or all outside it."""

    days: tuple[int, ...]
    inside: bool  # whether its days are in the chosen set
    whole: bool  # both of its ends lie within the known days, so its length is known
    endless: bool = False  # it fills a repeating period

    def beyond(self, most: int) -> list[int]:
        """Returns the days of the period that take it past `most` days in a row."""
        return [day for day in self.days[0 if self.endless else most :] if day >= 0]


def streaks(
    problem: Problem, chosen: Collection[int], among: list[int] | None = None
) -> Iterator[Streak]:
    """Splits the known days, or `among`, into streaks inside and outside `chosen`."""
    calendar = problem.calendar
    days = list(range(problem.known_from, calendar.days)) if among is None else among
    if calendar.repeats and days:
        turns = (at for at, d in enumerate(days) if (d in chosen) != (days[at - 1] in chosen))
        if (turn := next(turns, None)) is None:
            yield Streak(tuple(days), days[0] in chosen, whole=False, endless=True)
            return
        days = days[turn:] + days[:turn]
    for inside, group in groupby(days, chosen.__contains__):
        streak = tuple(group)
        whole = calendar.repeats or (streak[0] != days[0] and streak[-1] != days[-1])
        if streak[-1] >= -1:  # one that ended earlier is nothing to do with this roster
            yield Streak(streak, inside, whole)


def judge(problem: Problem, roster: Roster, ledger: Ledger) -> None:
    """Records each breach of a contract's limits on days, runs of days and weekends."""
    for person in problem.people:
        worked = {s.day for s in problem.history.of(person.name) + roster.of(person.name)}
        _counts(problem, person, worked, ledger)
        for streak in streaks(problem, worked):
            _in_a_row(person, streak, ledger)


def _counts(problem: Problem, person: Person, worked: set[int], ledger: Ledger) -> None:
    calendar = problem.calendar
    contract = person.contract

    def at_most(rule: str, most: int | None, found: int, day: int | None, text: str) -> None:
        if most is not None and found > most:
            text = f"%who works {text}; the contract allows {most}."
            ledger.broken(rule, person.name, day, text, amount=found - most, unit="days")

    for days, outside in calendar.contract_weeks:
        if not worked.isdisjoint(days):
            found = sum(day in worked for day in days + outside)
            text = f"{count(found, 'day')} in the week from %day"
            at_most("max_days_per_week", contract.max_days_per_week, found, days[0], text)
    found = sum(day >= 0 for day in worked)
    at_most("max_days", contract.max_days, found, None, f"{count(found, 'day')} in all")
    found = sum(not worked.isdisjoint(weekend) for weekend in calendar.weekends)
    at_most("max_weekends", contract.max_weekends, found, None, count(found, "weekend"))


def _in_a_row(person: Person, streak: Streak, ledger: Ledger) -> None:
    contract = person.contract
    name = person.name
    length = len(streak.days)
    most = contract.max_days_in_a_row
    if streak.inside and most is not None and (over := streak.beyond(most)):
        found = "every day" if streak.endless else f"{length} days in a row"
        text = f"%who works {found}, passing the limit of {most} on %day."
        ledger.broken("max_days_in_a_row", name, over[0], text, amount=len(over), unit="days")
    least = contract.min_days_in_a_row if streak.inside else contract.min_days_off_in_a_row
    if streak.whole and least is not None and length < least:
        day = max(streak.days[0], 0)
        found = count(length, "day")
        details = {"amount": least - length, "unit": "days"}
        if streak.inside:
            text = f"%who works only {found} in a row around %day; the contract asks for {least}."
            ledger.short("min_days_in_a_row", name, day, text, **details)
        else:
            text = f"%who has only {found} off around %day; the contract asks for {least} in a row."
            ledger.broken("min_days_off_in_a_row", name, day, text, **details)
