"""A Days off plan's four objectives. model.workload.Aims says what each measures."""

from collections import Counter, defaultdict
from collections.abc import Mapping
from math import ceil
from statistics import fmean

from xlplanner.checking.days_off import by_activity
from xlplanner.checking.ledger import Ledger
from xlplanner.model import Person, Problem, Roster, Workload
from xlplanner.model.people import TOP_SKILL
from xlplanner.model.words import hours
from xlplanner.model.workload import fixed_days, usual_day

TASK_SCORE = "Task score"
IDLE_WORK = "Idle work"
WEEK_LENGTH = "Week length"
WEEKEND_WORK = "Weekend work"
MEANINGS = {
    TASK_SCORE: "0% would be all the workload done, by people of the top skill level",
    IDLE_WORK: "0% would be nobody at work without a task",
    WEEK_LENGTH: "0% would be everyone working just the days that their weekly minimum takes",
    WEEKEND_WORK: "0% would be nobody working at weekends",
}


def judge(problem: Problem, roster: Roster, ledger: Ledger) -> None:
    """Charges for the four objectives, and records their scores and any uncovered workload."""
    workload = problem.workload
    assert workload is not None
    done, earned = _work_done(problem, workload, roster, ledger)
    paid = Counter[int]()
    for shift in roster.shifts:
        paid[shift.day] += problem.paid_minutes(shift)
    done_on = {day: sum(done[a, day] for a in workload.activities) for day in paid}
    totals = {day: n for day, n in enumerate(workload.minutes.sum(axis=0).tolist()) if n}
    aims = workload.aims
    terms = {
        TASK_SCORE: [(1 - earned[day] / (TOP_SKILL * n)) ** 2 for day, n in totals.items()],
        IDLE_WORK: [((paid[day] - done_on.get(day, 0)) / n) ** 2 for day, n in totals.items()],
        WEEK_LENGTH: [_week_length(problem, roster, person) for person in problem.people],
        WEEKEND_WORK: [_weekend_work(problem, roster, person) for person in problem.people],
    }
    weights = aims.task_score, aims.idle_work, aims.week_length, aims.weekend_work
    _cover(workload, done, paid.total(), sum(earned.values()), ledger)
    _scores(terms, dict(zip(terms, weights, strict=True)), ledger)


def _work_done(
    problem: Problem, workload: Workload, roster: Roster, ledger: Ledger
) -> tuple[Counter[tuple[str, int]], dict[int, float]]:
    """Returns minutes that met workload by (activity, day), and skill-weighted minutes by day.

    Locked time meets the workload first. Time beyond the workload is idle.
    """
    fixed = {p.name: fixed_days(p.contract, problem.requests_of(p.name)) for p in problem.people}
    given: dict[tuple[str, int, bool], list[tuple[int, int]]] = defaultdict(list)
    for shift in roster.shifts:
        asked = fixed[shift.person].get(shift.day)
        for activity, minutes in by_activity(shift).items():
            level = problem.person(shift.person).level(activity)
            locked = min(asked.locked.get(activity, 0), minutes) if asked else 0
            locked = minutes if (shift.person, shift.day) in problem.pinned else locked
            given[activity, shift.day, True].append((locked, level))
            given[activity, shift.day, False].append((minutes - locked, level))
    done = Counter[tuple[str, int]]()
    earned = defaultdict[int, float](float)
    for activity, by_day in zip(workload.activities, workload.minutes.tolist(), strict=True):
        for day, needed in enumerate(by_day):
            surplus = 0
            for is_locked in (True, False):
                parts = given.get((activity, day, is_locked), [])
                if offered := sum(minutes for minutes, _ in parts):
                    useful = min(offered, needed - done[activity, day])
                    done[activity, day] += useful
                    earned[day] += useful / offered * sum(m * level for m, level in parts)
                    surplus += offered - useful
            if surplus:
                text = f"%day, {activity}: {hours(surplus)} beyond the workload, counted as idle."
                details = {"amount": surplus / 60, "unit": "hours", "subject": activity}
                ledger.note("beyond_workload", "", day, text, **details)
    return done, earned


def _week_length(problem: Problem, roster: Roster, person: Person) -> float:
    contract = person.contract
    aim = min(ceil((contract.min_minutes_per_week or 0) / usual_day(contract)), 7)
    counted = {day for day, minutes in problem.credited_leave(person.name).items() if minutes}
    counted |= {shift.day for shift in roster.of(person.name)}
    return fmean(
        ((sum(day in counted for day in days) - aim * len(days) / 7) / max(aim, 7 - aim)) ** 2
        for days, _ in problem.calendar.contract_weeks
    )


def _weekend_work(problem: Problem, roster: Roster, person: Person) -> float:
    days = sum(map(len, problem.calendar.weekends))
    worked = sum(problem.calendar.is_weekend(shift.day) for shift in roster.of(person.name))
    return (worked / days) ** 2 if days else 0.0


def _cover(
    workload: Workload, done: Counter[tuple[str, int]], paid: int, earned: float, ledger: Ledger
) -> None:
    for activity, by_day in zip(workload.activities, workload.minutes.tolist(), strict=True):
        left = [needed - done[activity, day] for day, needed in enumerate(by_day)]
        if any(left):
            text = (
                f"{activity}: {hours(sum(left))} of {hours(sum(by_day))} left uncovered. "
                f"The worst day is %day, with {hours(max(left))}."
            )
            details = {"amount": sum(left) / 60, "unit": "hours", "subject": activity}
            ledger.note("workload", "", left.index(max(left)), text, **details)
    needed = int(workload.minutes.sum())
    met = done.total()
    if needed:
        share = met * 1000 // needed / 10  # rounded down, so that 100% means all of it
        ledger.figures["Workload covered"] = f"{share:g}%: {hours(met)} of {hours(needed)}"
    if met:
        ledger.figures["Average skill level at work"] = f"{earned / met:.1f} of {TOP_SKILL}"
    ledger.figures["Idle time"] = f"{hours(paid - met)} of {hours(paid)} at work"


def _scores(terms: Mapping[str, list[float]], weights: Mapping[str, float], ledger: Ledger) -> None:
    """Charges for each objective, and records its normalised score as in the thesis's Table 4."""
    for name, values in terms.items():
        ledger.charge(name, weights[name] * sum(values))
        ledger.figures[name] = f"{fmean(values or [0]):.2%} penalty ({MEANINGS[name]})"
    if worst := sum(weights[name] * len(values) for name, values in terms.items()):
        total = sum(weights[name] * sum(values) for name, values in terms.items()) / worst
        ledger.figures["Overall"] = f"{total:.2%} penalty (those four, weighted; lower is better)"
