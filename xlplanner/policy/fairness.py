"""Each person's fair share of the hours, the weekend days, the nights and the on-call duties.

Shares follow from the input alone, so fairness is priced person by person, which every solver can
do cheaply. A share is a band between two whole numbers (of shifts, for named ones): inside it
costs nothing, and outside it the square of the distance, so that two small injustices are preferred
to one large one. What a pattern gives someone is theirs, and only the rest is shared out.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from statistics import fmean
from weakref import WeakKeyDictionary

import numpy as np

from xlplanner.model.arrays import Flags, Floats
from xlplanner.model.calendar import DAY, HOUR
from xlplanner.model.demand import Cover
from xlplanner.model.people import Person, RequestKind
from xlplanner.model.problem import PlanKind, Problem
from xlplanner.model.roster import Roster, Shift
from xlplanner.model.rules import RuleKind
from xlplanner.policy.headcount import people_expected

COUNT_PRICE = 4.0  # one weekend day or night too many is as bad as an hour of overstaffing
USUAL_SHIFT = 8 * HOUR
USUAL_WEEK = 40 * HOUR
NEWCOMER_DAYS = 7  # days of History in which anyone on the staff would have worked


@dataclass(frozen=True)
class Band:
    """A range of fair amounts, and the price of lying outside it."""

    low: float
    high: float
    price: float  # of the squared distance, before the Fairness weight

    def cost(self, value: float) -> float:
        """Returns the price times the squared distance of `value` from the band."""
        return self.price * max(self.low - value, value - self.high, 0) ** 2


@dataclass(frozen=True)
class Share:
    """One person's fair ranges of hours, weekend days, nights and on-call duties."""

    hours: Band  # paid work, without leave
    weekend_days: Band  # shifts that start on one
    nights: Band
    calls: Band


_KNOWN = WeakKeyDictionary[Problem, Mapping[str, Share]]()  # every check of a roster asks again


def fair_shares(problem: Problem) -> Mapping[str, Share]:
    """Each person's share, by name."""
    if problem not in _KNOWN:
        _KNOWN[problem] = _shares(problem)
    return _KNOWN[problem]


def _shares(problem: Problem) -> dict[str, Share]:
    calendar = problem.calendar
    people = problem.people
    if not people:
        return {}
    minutes, starts, nights = _work_needed(problem)
    free = np.array([_free_days(problem, person) for person in people])
    own = np.array([_from_pattern(problem, *each) for each in zip(people, free, strict=True)]).T
    hours = _share_of_hours(problem, minutes, free, own[0]) / HOUR
    claims = hours - own[0] / HOUR

    weekend = np.array([calendar.is_weekend(day) for day in range(calendar.days)])
    free_weekend = free[:, weekend].sum(axis=1)
    weekend_days = own[1] + _share_of_count(
        starts[weekend].sum() - own[1].sum(),
        claims=claims * free_weekend / np.maximum(free.sum(axis=1), 1),
        caps=free_weekend,
        past=_past_counts(problem, lambda shift: calendar.is_weekend(shift.day)),
    )
    night_shifts = own[2] + _share_of_count(
        nights - own[2].sum(),
        claims=claims,
        caps=free.sum(axis=1),
        past=_past_counts(problem, problem.is_night),
    )
    calls = _share_of_calls(problem, free)
    hour_price = 1 / 8 / max(calendar.days / 7, 1)
    # Hours that come in whole shifts can be shared no more finely than that.
    lengths = [named.paid(problem.shape) for named in problem.shift_types]
    step = max(min(lengths, default=0) / HOUR, 1)
    return {
        person.name: Share(
            _band(hours[i], hour_price, step),
            _band(weekend_days[i], COUNT_PRICE),
            _band(night_shifts[i], COUNT_PRICE),
            _band(calls[i], COUNT_PRICE * bool(problem.call_types)),
        )
        for i, person in enumerate(people)
    }


def _band(share: float, price: float, step: float = 1.0) -> Band:
    share = round(share / step, 4)
    return Band(math.floor(share) * step, math.ceil(share) * step, price)


def _work_needed(problem: Problem) -> tuple[float, Floats, float]:
    """Returns total minutes, shifts per day, and nights. For flexible shifts, estimates."""
    calendar = problem.calendar
    starts = np.zeros(calendar.days)
    if problem.kind is PlanKind.NAMED:
        minutes = nights = 0
        for (day, name), people in people_expected(problem).items():
            if not (named := problem.shift_type(name)).on_call:
                starts[day] += people
                minutes += people * named.paid(problem.shape)
                nights += people * problem.is_night(named.on(0))
        return minutes, starts, nights
    if problem.demand is None:
        return 0, starts, 0
    in_all = problem.demand.needed.sum(axis=0)
    by_day = in_all.reshape(-1, calendar.slots_per_day)
    longest = fmean([p.contract.longest_shift or USUAL_SHIFT for p in problem.people])
    shortest = fmean([p.contract.shortest_shift or longest for p in problem.people])
    starts = by_day[: calendar.days].sum(axis=1) * calendar.interval / ((shortest + longest) / 2)
    nights = by_day[:, problem.night[0] // calendar.interval].sum()
    return float(in_all.sum()) * calendar.interval, starts, float(nights)


def _from_pattern(problem: Problem, person: Person, free: Flags) -> tuple[float, float, float]:
    """Returns the minutes, weekend days and nights that their pattern gives them on free days."""
    days = np.flatnonzero(free).tolist() if person.pattern else []
    shifts = [shift for day in days if (shift := problem.pattern_shift(person.name, day))]

    def paid(shift: Shift) -> int:
        if shift.name:
            return problem.shift_type(shift.name).paid(problem.shape)
        return problem.shape.paid(problem.length(shift) or USUAL_SHIFT)

    weekend_days = sum(problem.calendar.is_weekend(shift.day) for shift in shifts)
    return sum(map(paid, shifts)), weekend_days, sum(map(problem.is_night, shifts))


def _share_of_calls(problem: Problem, free: Flags) -> Floats:
    """Returns each person's on-call duties: by their free days, among those whom a row asks for."""
    rows = [row for row in problem.cover if problem.call_names.intersection(row.shifts)]
    shares, pools = np.zeros(len(problem.people)), defaultdict[str | None, float](float)
    for row in rows:  # a row for anyone is met by those of its groups too
        same = (r for r in problem.cover_on(row.day) if r.group and r.shifts == row.shifts)
        pools[row.group] += max(row.wanted - sum(r.wanted for r in same if not row.group), 0)
    past = _past_counts(problem, lambda _: True, problem.history.on_call)
    for group, total in pools.items():
        days = free.sum(axis=1, dtype=float) * [
            _may_be_called(problem, p, group) for p in problem.people
        ]
        shares += _share_of_count(total, days, days, past * (days > 0))
    return shares


def _may_be_called(problem: Problem, person: Person, group: str | None) -> bool:
    rules = (r for r in problem.rules_of(person.name) if r.kind is RuleKind.AT_MOST and r.is_daily)
    barred = {call for rule in rules if not rule.value for call in rule.shift.calls}
    return Cover(0, "", group).counts(person) and barred != problem.call_names


def _free_days(problem: Problem, person: Person) -> Flags:
    """Returns, for each day, whether the person is employed and has any of it free for work."""
    every = problem.requests_of(person.name)
    requests = [r for r in every if 0 <= r.day < problem.calendar.days]
    only = any(r.kind is RequestKind.AVAILABLE for r in every)
    free = np.full(problem.calendar.days, not only)
    free[[r.day for r in requests if r.kind is RequestKind.AVAILABLE]] = True
    away = (RequestKind.UNAVAILABLE, RequestKind.LEAVE)
    free[[r.day for r in requests if r.kind in away and not (r.window or r.shift)]] = False
    free &= _employed(problem, person)
    return free


def _employed(problem: Problem, person: Person) -> Flags:
    return np.array([person.is_employed(day) for day in range(problem.calendar.days)])


def _share_of_hours(problem: Problem, minutes: float, free: Flags, own: Floats) -> Floats:
    """Returns each person's minutes: their minimum, plus an equal fraction of their range.

    `own` has the minutes of each person's pattern.
    """
    weeks = problem.calendar.days / 7
    low, high = np.zeros((2, len(problem.people)))
    for i, person in enumerate(problem.people):
        contract = person.contract
        leave = sum(problem.credited_leave(person.name).values())
        least = max((contract.min_minutes_per_week or 0) * weeks, contract.min_minutes or 0)
        limits = [contract.max_minutes]
        if contract.max_minutes_per_week is not None:
            limits.append(round(contract.max_minutes_per_week * max(weeks, 1)))
        usual = max(USUAL_WEEK * max(weeks, 1), least)
        most: float = min((limit for limit in limits if limit is not None), default=usual)
        employed = _employed(problem, person).mean()
        least, most = least * employed, most * employed
        high[i] = max(0, min(most - leave, free[i].sum() * (contract.longest_shift or DAY)))
        low[i] = min(max(0, least - leave), high[i])
        if pattern := person.pattern:
            is_fixed = pattern.weight is None and all(d.works is not None for d in pattern.days)
            low[i], high[i] = own[i], own[i] if is_fixed else max(high[i], own[i] + USUAL_SHIFT)
    room = high - low
    return low + room * max(minutes - low.sum(), 0) / max(room.sum(), 1)


def _past_counts(
    problem: Problem, counts: Callable[[Shift], bool], among: Roster | None = None
) -> Floats:
    """Returns how many of each person's shifts in History, or in `among`, satisfy `counts`.

    If History is long enough, someone with none is taken to be new, and is given the mean.
    """
    pasts = [(among or problem.history).of(person.name) for person in problem.people]
    turns = np.array([sum(map(counts, past)) for past in pasts], float)
    known = np.array([bool(problem.history.duties_of(person.name)) for person in problem.people])
    newcomers = problem.known_from <= -NEWCOMER_DAYS
    return np.where(known, turns, turns[known].mean()) if newcomers and known.any() else turns


def _share_of_count(total: float, claims: Floats, caps: Floats, past: Floats) -> Floats:
    """Splits `total` so that past and new shifts together are in proportion to `claims`."""
    if total <= 0:
        return np.zeros(len(claims))
    low, high = 0.0, (total + past.sum() + 1) / max(claims[claims > 0].min(initial=np.inf), 1e-9)
    for _ in range(60):
        level = (low + high) / 2
        if np.minimum(np.maximum(level * claims - past, 0), caps).sum() < total:
            low = level
        else:
            high = level
    shares: Floats = np.clip(high * claims - past, 0, caps)
    return shares
