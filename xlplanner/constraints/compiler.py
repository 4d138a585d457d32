"""From a Problem to its Constraints."""

from collections.abc import Container, Iterable, Iterator, Mapping
from itertools import chain

import numpy as np

from xlplanner.constraints import contracts, preferences, requests, rules
from xlplanner.constraints.cover import cover_rows
from xlplanner.constraints.fit import Fit
from xlplanner.constraints.kinds import WORKS, duty, on_call, on_post
from xlplanner.constraints.patterns import pattern_costs
from xlplanner.constraints.pay import Wages
from xlplanner.constraints.primitives import (
    FIRM,
    Constraints,
    DayCost,
    Personal,
    Primitive,
    Sequence,
    Source,
    Watch,
)
from xlplanner.constraints.sickness import without_making_up
from xlplanner.model import HOUR, Person, Place, PlanKind, Problem, Roster, Shift, Stretch
from xlplanner.policy.fairness import fair_shares
from xlplanner.policy.prices import hourly_wages


def compile_problem(
    problem: Problem,
    sample: Roster | None = None,
    surcharges: Mapping[int, float] = {},
    watch: Watch = iter,
) -> Constraints:
    """Every contract, request, rule and row of cover, as primitives.

    Share fairly shares out as much work as `sample` holds. Without one it is left out.
    `surcharges` adds to the weight of the wages of some days, to bring them within a budget.
    """
    limits = contracts.shift_limits(problem.contract)
    if problem.kind is PlanKind.SHIFTS:
        return Constraints(problem, (), (), limits)
    is_roster = problem.kind.is_roster
    is_weighed = problem.weights.fairness or problem.weights.steadiness
    shares, fit = fair_shares(problem) if is_roster and is_weighed else {}, Fit(problem)
    wages, steady = hourly_wages(problem), tuple(preferences.steadiness(problem))
    turns = {} if sample is None else rules.turns(problem, sample)
    weights = [
        problem.weights.wage_cost + surcharges.get(d, 0) for d in range(problem.calendar.days)
    ]
    people = []
    for person in watch(problem.people):
        share = shares.get(person.name)
        weighed = [
            *turns.get(person.name, ()),
            *(preferences.fairness(problem, share) if share else ()),
            *(fit.primitives(person, share) if share else ()),
            *steady,
            *preferences.days_off_aims(problem, person),
            *Wages(problem, person.name, wages[person.name], weights).primitives(),
        ]
        wage = min(weights) * wages[person.name] / HOUR * is_roster
        people.append(_personal(problem, person, weighed, wage))
    shared = _with_a_price([*cover_rows(problem), *rules.shared_rules(problem)])
    return Constraints(problem, tuple(people), shared, limits)


def _with_a_price(primitives: Iterable[Primitive]) -> tuple[Primitive, ...]:
    return tuple(primitive for primitive in primitives if primitive.price.amount)


def _personal(problem: Problem, person: Person, weighed: list[Primitive], wage: float) -> Personal:
    name, later = person.name, requests.fixed_later(problem, person.name)
    asked = list(requests.request_primitives(problem, person))
    fixed, absent = requests.workable_days(problem, person), requests.absences(problem, name, asked)
    primitives: Iterable[Primitive] = [
        *contracts.contract_primitives(problem, person, later),
        *asked,
        *pattern_costs(problem, person, absent),
        *_closed_days(problem, fixed),
        *_successions(problem),
        *_not_employed(problem, person),
        *_unskilled(problem, person),
        *rules.personal_rules(problem, name, later),
        *weighed,
    ]
    if name in problem.off_sick:
        primitives = without_making_up(problem, name, primitives)
    outside = {day: problem.history.on(name, day) for day in range(problem.known_from, 0)}
    for day in range(problem.calendar.days, max(later, default=0) + 1):
        outside[day] = Shift(name, day, (Stretch(None, None),)) if day in later else None
    return Personal(
        name=name,
        primitives=_with_a_price(primitives),
        wage=wage,
        shift_limits=contracts.shift_limits(person.contract),
        levels=tuple(map(person.level, problem.activities)),
        only_activities=requests.only_activities(problem, name),
        absent=absent,
        outside=outside,
        past_calls={call.day: call for call in problem.history.on_call.of(name)},
        usual_day=contracts.working_day(problem, person),
        fixed_days=fixed,
    )


def _closed_days(problem: Problem, fixed: Container[int]) -> Iterator[Primitive]:
    if problem.kind is PlanKind.DAYS_OFF and problem.workload:
        idle = np.flatnonzero(problem.workload.minutes.sum(axis=0) == 0).tolist()
        source = Source("Days with no Workload", Place("Workload"))
        yield DayCost(source, FIRM, tuple(day for day in idle if day not in fixed), WORKS)


def _not_employed(problem: Problem, person: Person) -> Iterator[Primitive]:
    period = range(problem.calendar.days)
    if days := tuple(day for day in period if not person.is_employed(day)):
        busy = WORKS | on_call() if problem.call_types else WORKS
        yield DayCost(Source("First day and Last day", Place("Staff"), person), FIRM, days, busy)


def _unskilled(problem: Problem, person: Person) -> Iterator[Primitive]:
    if posts := {post for post in chain(*problem.posts.values()) if not person.level(post)}:
        period = range(problem.calendar.days)
        yield DayCost(Source("Skills", Place("Skills")), FIRM, period, on_post(posts))


def _successions(problem: Problem) -> Iterator[Primitive]:
    for shift in problem.duty_types if problem.kind.is_roster else ():
        if shift.cannot_be_followed_by:
            source = Source("Cannot be followed by", shift.place or Place("Shifts"), shift)
            steps = duty(problem, [shift.name]), duty(problem, shift.cannot_be_followed_by)
            yield Sequence(source, FIRM, steps, range(problem.calendar.days))
