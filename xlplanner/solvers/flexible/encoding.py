"""From a Problem to the search's arrays."""

from dataclasses import astuple

import numpy as np

from xlplanner.model import DAY, HOUR, Demand, Kind, Problem, RequestKind, Shift
from xlplanner.policy.fairness import fair_shares
from xlplanner.policy.prices import DAWN, DRIFT_PRICE, SMALL_HOURS_PRICE
from xlplanner.solvers.flexible import rosters, terms
from xlplanner.solvers.flexible.kernels import state as layout
from xlplanner.solvers.flexible.kernels.annealing import MOVES
from xlplanner.solvers.flexible.kernels.state import AWAY, FIRM, NEVER, NOWHERE, State
from xlplanner.solvers.flexible.times import Times, slots_for
from xlplanner.solvers.limits import Limits, or_no_limit
from xlplanner.solvers.records import Array, Record

LONGEST_MOVE = 10  # N3 changes five days for two people


def encode(problem: Problem, demand: Demand, lanes: int) -> State:
    """A state with an empty roster, but for what is pinned, and spare rows for so many lanes."""
    calendar, times = problem.calendar, Times(problem, demand)
    people, days = len(problem.people), calendar.days
    activities = max(len(demand.activities), 1)
    limits = [Limits(problem, person) for person in problem.people]
    published = problem.published.shifts if problem.published else ()
    steps = max([LONGEST_MOVE, *(len(rule.people) for rule in problem.rules)]) + len(problem.rules)
    rows = people * days + len(published) + lanes * steps

    reach = np.zeros((people, times.starting), np.int16)
    lengths = np.zeros((people, times.longest + 1), np.bool_)
    for index, person in enumerate(problem.people):
        reach[index], lengths[index] = times.reach(person, limits[index]), times.lengths(person)
    may_start = reach.reshape(people, days, times.per_day) > 0
    day_terms = np.zeros((people, days), layout.TERMS)
    day_terms["starts"], day_terms["published"] = may_start.sum(axis=2), -1
    persons, patterns, links = _people(problem, limits, times)
    lane = np.zeros(1, layout.LANE)[0]
    lane["width"] = calendar.slots

    state = State(
        site=_site(problem, activities),
        calendar=_calendar(problem),
        clock=times.clock.astype(np.int64),
        terms=day_terms,
        starts=np.argsort(~may_start, axis=2, kind="stable").astype(np.int16),
        reach=reach,
        lengths=lengths,
        unpaid=times.unpaid,
        break_windows=times.break_windows,
        skill_costs=_skill_costs(problem, limits, day_terms, activities),
        bands=_bands(problem),
        patterns=patterns,
        links=links,
        wishes=_wishes(problem, limits, day_terms),
        live=np.arange(people * days, dtype=np.int64).reshape(people, days),
        shifts=np.zeros(rows, layout.SHIFT),
        tasks=np.full((rows, times.per_day + times.longest), AWAY, np.int16),
        breaks=np.full((rows, len(problem.shape.breaks)), NOWHERE, np.int64),
        works=np.zeros((people, days), np.int64),
        people=persons,
        accounts=_accounts(problem, limits),
        cells=_cells(problem, demand, activities),
        gain=np.zeros((calendar.slots, activities), np.float32),
        loss=np.zeros((calendar.slots, activities), np.float32),
        lane=lane,
        members=np.arange(people, dtype=np.int64),
        drafts=np.arange(rows - lanes * steps, rows, dtype=np.int64),
        tally=np.zeros((len(MOVES), 2), np.int64),
        table=np.full((times.longest + 1, activities), np.array((0, NEVER), layout.STEP)),
        able=np.zeros(activities, np.uint16),
        cheapest=np.zeros(times.longest + 1, np.float32),
    )
    rosters.load(problem, state)
    return state


def _site(problem: Problem, activities: int) -> Record:
    calendar, weights, site = problem.calendar, problem.weights, np.zeros(1, layout.SITE)[0]
    site["days"], site["per_day"] = calendar.days, calendar.slots_per_day
    site["slots"], site["interval"] = calendar.slots, calendar.interval
    site["repeats"], site["activities"] = calendar.repeats, activities
    site["shortest_activity"] = max(
        slots_for(problem.shape.shortest_activity, calendar.interval), 1
    )
    site["handover"] = slots_for(problem.shape.handover, calendar.interval)
    site["day_slots"] = slots_for(8 * HOUR, calendar.interval)
    site["overstaffing"] = weights.overstaffing * calendar.interval / 15
    site["activity_change"] = weights.activity_changes
    site["unsteadiness"] = weights.steadiness * DRIFT_PRICE / HOUR
    site["small_hours"] = weights.steadiness * SMALL_HOURS_PRICE
    site["dawn"] = slots_for(DAWN, calendar.interval)
    site["roster_change"] = 0 if problem.published is None else weights.roster_changes
    return site


def _calendar(problem: Problem) -> Array:
    calendar = problem.calendar
    weekend = {day: index for index, days in enumerate(calendar.weekends) for day in days}
    facts = [(calendar.week(day), weekend.get(day, -1)) for day in range(calendar.days)]
    return np.array(facts, layout.DAY_FACTS)


def _people(problem: Problem, limits: list[Limits], times: Times) -> tuple[Array, Array, Array]:
    index = {person.name: at for at, person in enumerate(problem.people)}
    people = np.zeros(len(index), layout.PERSON)
    patterns: list[object] = []
    links: list[object] = []
    for record, person, own in zip(people, problem.people, limits, strict=True):
        contract = person.contract
        record["shortest"] = contract.shortest_shift or 0
        record["longest"] = or_no_limit(contract.longest_shift)
        record["rest"] = contract.min_rest or 0
        record["rest_days"] = slots_for(times.longest * times.interval + record["rest"], DAY)
        record["rest_days"] += bool(problem.pinned or problem.calendar.time_zone)
        record["past_run"], record["past_whole"] = terms.past_run(problem, own)
        record["wage"] = problem.weights.wage_cost * (person.hourly_cost or 0) / HOUR
        record["first_pattern"], record["first_link"] = len(patterns), len(links)
        patterns += terms.patterns(problem, person)
        links += terms.links(problem, person, index)
        record["last_pattern"], record["last_link"] = len(patterns), len(links)
    return people, np.array(patterns, layout.PATTERN), np.array(links, layout.LINK)


def _accounts(problem: Problem, limits: list[Limits]) -> Array:
    accounts = np.zeros((len(limits), len(problem.calendar.weeks) + 1), layout.ACCOUNT)
    for row, own in zip(accounts, limits, strict=True):
        row["least"] = [*own.week_min, own.total_min]
        row["most"] = [*own.week_max, own.total_max]
        row["most_days"][:-1] = own.week_days
    return accounts


def _bands(problem: Problem) -> Array:
    bands = np.zeros((len(problem.people), 3), layout.BAND)
    if problem.weights.fairness:
        for row, share in zip(bands, fair_shares(problem).values(), strict=True):
            row[:] = list(astuple(share))
        bands["price"] *= problem.weights.fairness
    return bands


def _wishes(problem: Problem, limits: list[Limits], day_terms: Array) -> Array:
    wishes: list[object] = []
    for row, own in zip(day_terms, limits, strict=True):
        for day in range(problem.calendar.days) if own.requests else ():
            row[day]["first_wish"] = len(wishes)
            wishes += terms.wishes(problem, own, day)
            row[day]["last_wish"] = len(wishes)
    return np.array(wishes, layout.WISH)


def _skill_costs(problem: Problem, limits: list[Limits], day_terms: Array, width: int) -> Array:
    """A row for each person, and one more for each day that is locked to some activities."""
    activities = problem.activities
    levels = np.zeros((len(limits), width))
    levels[:, : len(activities)] = [[p.level(a) for a in activities] for p in problem.people] or 0
    price = problem.weights.skill * problem.calendar.interval / HOUR
    rows = list(np.where(levels > 0, price * (levels.max(axis=0, initial=0) - levels), FIRM))
    for index, own in enumerate(limits):
        day_terms["skills"][index] = index
        for day in range(problem.calendar.days) if own.requests else ():
            for request in own.on(RequestKind.WORK, day):
                if request.activities:
                    allowed = [activity in request.activities for activity in activities]
                    rows.append(np.where(allowed, rows[day_terms["skills"][index, day]], FIRM))
                    day_terms["skills"][index, day] = len(rows) - 1
    return np.array(rows, np.float32).reshape(-1, width)


def _cells(problem: Problem, demand: Demand, width: int) -> Array:
    cells = np.zeros((problem.calendar.slots, width), layout.CELL)
    cells["needed"][:, : len(demand.activities)] = demand.needed.T
    cells["most"][:, : len(demand.activities)] = demand.most.T
    for shift in (*problem.history.shifts, *rosters.pinned_shifts(problem)):
        _add_presence(problem, shift, cells["present"])
    return cells


def _add_presence(problem: Problem, shift: Shift, present: Array) -> None:
    calendar = problem.calendar
    for stretch in shift.stretches:
        if stretch.kind is Kind.WORK and stretch.activity in problem.activities and stretch.end:
            first = max(slots_for(stretch.start or 0, calendar.interval), 0)
            for slot in range(first, stretch.end // calendar.interval):
                present[slot % calendar.slots, problem.activities.index(stretch.activity)] += 1
