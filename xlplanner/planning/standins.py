"""Who could take someone's shift, or swap for it."""

from collections.abc import Iterator
from dataclasses import replace
from math import inf

from xlplanner.checking.pay import earnings
from xlplanner.checking.trials import Trial, Trials
from xlplanner.model import InputError, Person, PlanKind, Problem, Roster, Shift, Stretch
from xlplanner.model.edits import ByHand
from xlplanner.model.roster import Changes
from xlplanner.model.standins import Offer, Standins
from xlplanner.model.words import day_name
from xlplanner.model.workload import usual_day
from xlplanner.solvers.shaping import in_parts, timetable

SWAP_WITHIN, SWAPS_TRIED = 6, 3  # days, and shifts of each colleague
NO_SWAP_HELPS = ("skill", "leave", "employment")
STAND_IN_MENDS = ("only_with",)  # a senior's stand-in must keep the trainee company


def find_standins(problem: Problem, roster: Roster, name: str, day: int) -> Standins:
    """Who can take this person's shift that day, who can swap, and why the others cannot.

    An on-call duty beside that shift has stand-ins of its own.
    """
    found = [_standins(problem, roster, duty) for duty in roster.duties_on(name, day)]
    if not found:
        message = f"{name} has no shift on {day_name(problem.calendar.date(day))}."
        raise InputError.saying("no_shift", f"{message} Choose a day on which they work.")
    return replace(found[0], call=next(iter(found[1:]), None))


def _standins(problem: Problem, roster: Roster, shift: Shift) -> Standins:
    name, day, trials = shift.person, shift.day, Trials(problem, roster)
    roster, what = (roster.on_call, "an on-call duty") if shift.is_call else (roster, "a shift")
    away = problem.by_hand.get((name, day), ByHand()).away  # sickness is not worked off in a swap
    # Losing the shift may by itself break a rule of the absent person's, whoever takes it.
    losing = trials.of({(name, day): None}, on_call=shift.is_call).faults
    anyway = {(f.rule, f.name) for f in losing if f.name and f.rule not in STAND_IN_MENDS}
    takers, swaps, refusals = [], [], {}
    best_first = _cheapest_first if problem.pay.rules else _best_first
    for other in (person for person in problem.people if person.name != name):
        working = roster.on(other.name, day)
        if (other.name, day) in problem.by_hand and not trials.roster.duties_on(other.name, day):
            refusals[other.name] = f"{other.name} was typed into Roster as off that day."
            continue
        given: Changes = {(name, day): None, (other.name, day): _worked_by(problem, shift, other)}
        trial = trials.of(given, on_call=shift.is_call)
        faults = [fault for fault in trial.faults if (fault.rule, fault.name) not in anyway]
        if working:
            refusals[other.name] = f"{other.name} already has {what} that day."
        elif faults:
            refusals[other.name] = f"If they did: {faults[0].message}"
        else:
            takers.append(_offer(trials, shift, other, None, given, trial))
        if not away and not any(fault.rule in NO_SWAP_HELPS for fault in faults):
            swaps += sorted(_swaps(trials, shift, other, given), key=best_first)[:1]
    takers.sort(key=best_first)
    swaps.sort(key=best_first)
    return Standins(problem, shift, tuple(takers), tuple(swaps), refusals)


def _worked_by(problem: Problem, shift: Shift, person: Person) -> Shift:
    if problem.kind is not PlanKind.DAYS_OFF:
        shape = problem.shape_of(person.name, shift.day)
        if shift.span and not shift.is_call and shape != problem.shape_of(shift.person, shift.day):
            shift = replace(
                shift, stretches=in_parts(problem, shape, shift.parts, timetable(shift))
            )
        return replace(shift, person=person.name)
    # Their own usual day, on what they do best of that day's work.
    activity = max(shift.activities, key=person.level, default="")
    return Shift(
        person.name, shift.day, (Stretch(None, None, activity, minutes=usual_day(person.contract)),)
    )


def _swaps(trials: Trials, shift: Shift, other: Person, given: Changes) -> Iterator[Offer]:
    """The nearest few of the other's shifts, later ones first, that could be worked in return."""
    problem, name = trials.problem, shift.person
    roster = trials.roster.on_call if shift.is_call else trials.roster
    if same_day := roster.on(other.name, shift.day):
        theirs = [] if (same_day.name, same_day.parts) == (shift.name, shift.parts) else [same_day]
    else:
        near = (s for s in roster.of(other.name) if abs(s.day - shift.day) <= SWAP_WITHIN)
        theirs = [s for s in near if not roster.on(name, s.day)]
        theirs.sort(key=lambda s: (s.day < shift.day, abs(s.day - shift.day)))
    for back in theirs[:SWAPS_TRIED]:
        returned = _worked_by(problem, back, problem.person(name))
        changes = {(other.name, back.day): None, **given, (name, back.day): returned}
        if not (trial := trials.of(changes, on_call=shift.is_call)).faults:
            yield _offer(trials, shift, other, back, changes, trial)


def _offer(
    trials: Trials, shift: Shift, other: Person, back: Shift | None, changes: Changes, trial: Trial
) -> Offer:
    def more_pay(name: str) -> float | None:
        problem, before = trials.problem, Roster.holding(trials.roster.duties_of(name))
        after = before.with_days({}, changes) if shift.is_call else before.with_days(changes)
        was, now = (earnings(problem, name, roster) for roster in (before, after))
        wage = problem.wage(name)
        if wage is None and now.total(1) != was.total(1):
            return None
        return now.total(wage or 0) - was.total(wage or 0)

    theirs, absent = more_pay(other.name), more_pay(shift.person)
    extra = None if theirs is None or absent is None else round(theirs + absent, 2)
    return Offer(other.name, back, theirs and round(theirs, 2), extra, trial.penalty)


def _best_first(offer: Offer) -> tuple[float, float]:
    return offer.penalty, inf if offer.extra_cost is None else offer.extra_cost


def _cheapest_first(offer: Offer) -> tuple[float, float]:
    return _best_first(offer)[::-1]
