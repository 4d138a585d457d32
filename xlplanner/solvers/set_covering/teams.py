"""The thesis's pre-processor (its section 2.2): who could work which of the reduced shifts."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from xlplanner.model import DAY, Contract, Demand, Person, Problem, RequestKind, Shift
from xlplanner.solvers.breaks.presence import at_work
from xlplanner.solvers.limits import Limits
from xlplanner.solvers.run import Run
from xlplanner.solvers.set_covering.candidates import Opening, openings
from xlplanner.solvers.set_covering.covering import Task, Turn, as_shift, span
from xlplanner.solvers.set_covering.greedy import any_turn
from xlplanner.solvers.set_covering.reduction import reduced
from xlplanner.solvers.set_covering.search import Search

QUARTER = 15  # the model counts paid time in quarter-hours, the unit of the weights


@dataclass(frozen=True, eq=False)
class Pool:
    """One activity in one opening, with every shift that anyone's contract allows."""

    row: int
    task: Task
    allowed: dict[Contract, set[int]]  # by `daily` contract
    kept: dict[Contract, set[int]]
    unnamed: list[Turn]  # a cover from the reduced set, as if anyone could work anything


class Option(NamedTuple):
    pool: Pool
    shift: int
    start: int
    end: int
    paid: int
    price: float  # paid time and missed wishes, above what a day off costs
    unmet: int  # Work requests failed, less those that a day off fails

    @property
    def day(self) -> int:
        return self.start // DAY


@dataclass(frozen=True, eq=False)
class Team:
    """One person; or several who are alike and whose days do not bear on one another."""

    people: tuple[Person, ...]
    limits: Limits
    options: list[Option]


def daily(contract: Contract) -> Contract:
    return Contract(
        shortest_shift=contract.shortest_shift,
        longest_shift=contract.longest_shift,
        start_times=contract.start_times,
    )


def pools(problem: Problem, demand: Demand, method: str, run: Run) -> Iterator[Pool]:
    needed = np.maximum(demand.needed - at_work(problem, problem.history.shifts), 0)
    contracts = list(dict.fromkeys(daily(person.contract) for person in problem.people))
    for each in zip(*(openings(problem, demand, c) for c in contracts), strict=True):
        opening, places = _union(each)
        coverable = opening.reach(np.ones(len(opening.start), bool))
        for row in range(len(demand.activities)):
            task = Task(opening, opening.part_of(needed[row]) * coverable, opening.paid / QUARTER)
            unnamed = Search(task, method, run)
            unnamed.begin()
            shared = set(np.flatnonzero(unnamed.chosen).tolist())
            allowed, kept = {}, {}
            for contract, own, place in zip(contracts, each, places, strict=True):
                allowed[contract] = set(place.tolist())
                kept[contract] = set(place[reduced(method, own, task.need)].tolist())
                kept[contract] |= shared & allowed[contract]
            yield Pool(row, task, allowed, kept, unnamed.turns)


def _union(each: tuple[Opening, ...]) -> tuple[Opening, list[np.ndarray]]:
    """One opening with the shifts of all, and where each one's shifts are in it."""
    rows = np.concatenate([np.column_stack([o.start, o.length, o.paid]) for o in each])
    merged, places = np.unique(rows, axis=0, return_inverse=True)
    start, length, paid = merged.T
    shortest, longest = min(o.shortest for o in each), max(o.longest for o in each)
    union = replace(
        each[0], start=start, length=length, paid=paid, shortest=shortest, longest=longest
    )
    return union, np.split(places.ravel(), np.cumsum([len(o.start) for o in each])[:-1])


def teams(problem: Problem, every: list[Pool]) -> Iterator[Team]:
    alike: dict[object, list[Person]] = defaultdict(list)
    for person in problem.people:
        personal = problem.requests_of(person.name) or problem.history.of(person.name)
        skills = tuple(bool(person.level(activity)) for activity in problem.activities)
        contract = replace(person.contract, name="", usual_day=None)
        alike[person.name if personal else (contract, skills)].append(person)
    for people in alike.values():
        limits = Limits(problem, people[0])
        options = [
            option for pool in every for option in _options(problem, people[0], limits, pool)
        ]
        if _days_are_independent(people[0].contract, options):
            yield Team(tuple(people), limits, options)
        else:
            yield from (Team((person,), limits, options) for person in people)


def _days_are_independent(contract: Contract, options: list[Option]) -> bool:
    if replace(contract, name="", usual_day=None, min_rest=None) != daily(contract):
        return False
    latest = max((o.end - o.day * DAY for o in options), default=0)
    earliest = min((o.start % DAY for o in options), default=0)
    rest = contract.min_rest + 60 if contract.min_rest else 0  # the clocks may take an hour
    return latest + rest <= DAY + earliest


def _options(problem: Problem, person: Person, limits: Limits, pool: Pool) -> Iterator[Option]:
    activity, opening = problem.activities[pool.row], pool.task.opening
    if not person.level(activity):
        return
    contract = daily(person.contract)
    shifts = pool.kept[contract]
    if limits.requests:
        shifts = _suited(problem, limits, pool, contract)
    last = limits.past[-1].span if limits.past else None
    for shift in sorted(shifts):
        start, end = span(problem, opening, shift)
        if last and problem.calendar.elapsed(last[1], start) < (person.contract.min_rest or 0):
            continue
        day, price, unmet = start // DAY, float(pool.task.cost[shift]), 0
        if _has_wishes(limits, day):
            worked = _example(problem, pool, shift)
            price += limits.wish_cost(day, worked) - limits.wish_cost(day, None)
            unmet = limits.unmet_fixed(day, worked) - limits.unmet_fixed(day, None)
        yield Option(pool, shift, start, end, int(opening.paid[shift]), price, unmet)


def _suited(problem: Problem, limits: Limits, pool: Pool, contract: Contract) -> set[int]:
    """The reduced set within someone's availability, and what their own requests call for.

    The thesis's rules assume that everyone is free all day. Here the edges of someone's free time
    count as their own opening and closing, and a fixed day brings every shift that meets it.
    """
    by_day: dict[int, dict[int, tuple[int, int]]] = defaultdict(dict)
    for shift in pool.allowed[contract]:
        times = span(problem, pool.task.opening, shift)
        by_day[times[0] // DAY][shift] = times
    suited = set()
    for day, spans in by_day.items():
        free = {shift: times for shift, times in spans.items() if limits.admits(day, times)}
        suited |= pool.kept[contract] & free.keys()
        if 0 < len(free) < len(spans):
            first, last = min(a for a, _ in free.values()), max(b for _, b in free.values())
            suited |= {shift for shift, (a, b) in free.items() if a == first or b == last}
        if any(r.window or r.minutes for r in limits.on(RequestKind.WORK, day)):
            suited |= {s for s in free if not limits.unmet_fixed(day, _example(problem, pool, s))}
    return suited


def _has_wishes(limits: Limits, day: int) -> bool:
    return bool(
        limits.on(RequestKind.WORK, day)
        or limits.on(RequestKind.PREFER_WORK, day)
        or limits.on(RequestKind.PREFER_OFF, day - 1, day, day + 1)
    )


def _example(problem: Problem, pool: Pool, shift: int) -> Shift:
    opening = pool.task.opening
    return as_shift(problem, opening, any_turn(opening, shift), problem.activities[pool.row], "")
