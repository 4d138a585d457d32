"""A Days off plan's task score and idle work in the exact model. model.workload.Aims has both."""

from collections import Counter

from xlplanner.model import Shift
from xlplanner.model.people import TOP_SKILL
from xlplanner.solvers.exact.amounts import Amount, total
from xlplanner.solvers.exact.model import RosterModel


def add_workload(model: RosterModel) -> None:
    """Splits each working day between the activities. Fixed days are taken to be kept."""
    workload = model.problem.workload
    assert workload is not None
    for day in sorted(model.days):
        needed = dict(zip(workload.activities, workload.minutes[:, day].tolist(), strict=True))
        if not (whole := sum(needed.values())):
            continue
        locked, reward, paid, done, earned = Counter[str](), Counter[str](), [], [], []
        given: dict[str, list[Amount]] = {activity: [] for activity in needed}
        for at, person in enumerate(model.constraints.people):
            choice, levels = model.choice(at, day), dict(zip(needed, person.levels, strict=True))
            paid.append(choice.amount(choice.options.paid))
            if not paid[-1].high:
                continue
            own, spare, allowed = _locked(model, at, day, paid[-1].high)
            locked.update(own)
            reward.update({activity: n * levels.get(activity, 0) for activity, n in own.items()})
            parts = {a: model.variable(0, spare, 0) for a in allowed if levels[a] and needed[a]}
            room = choice.amount(choice.options.works).times(spare)
            model.sat.add(total(parts.values()).value <= room.value)
            for activity, minutes in parts.items():
                given[activity].append(minutes)
                earned.append(minutes.times(levels[activity]))
        for activity, shares in given.items():
            useful = min(locked[activity], needed[activity])
            model.sat.add(total(shares).value <= needed[activity] - useful)
            done += [*shares, Amount.fixed(useful)]
            earned.append(Amount.fixed(round(reward[activity] * useful / (locked[activity] or 1))))
        unearned = model.excess(total(earned).times(-1), -TOP_SKILL * whole)
        idle = model.excess(total([*paid, total(done).times(-1)]), 0)
        model.charge(workload.aims.task_score / (TOP_SKILL * whole) ** 2, model.square(unearned))
        model.charge(workload.aims.idle_work / whole**2, model.square(idle))


def _locked(
    model: RosterModel, person: int, day: int, length: int
) -> tuple[Counter[str], int, list[str]]:
    """A day's minutes that are given to activities already, those left, and where they may go."""
    own, activities = model.constraints.people[person], list(model.problem.activities)
    pinned: Shift | None = model.problem.published_on(own.name, day)
    if pinned and (own.name, day) in model.problem.pinned:
        return sum((Counter({s.activity: s.minutes}) for s in pinned.stretches), Counter()), 0, []
    if fixed := own.fixed_days.get(day):
        allowed = [name for name in activities if name in (fixed.activities or activities)]
        return Counter(fixed.locked), length - sum(fixed.locked.values()), allowed
    return Counter(), length, activities
