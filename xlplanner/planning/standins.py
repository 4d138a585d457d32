"""Who could take someone's shift, or swap for it."""

from collections.abc import Iterator
from dataclasses import replace
from math import inf

from xlplanner.checking.trials import Changes, Trial, Trials
from xlplanner.model import InputError, Person, PlanKind, Problem, Roster, Shift, Stretch
from xlplanner.model.edits import ByHand
from xlplanner.model.standins import Offer, Standins
from xlplanner.model.words import day_name
from xlplanner.model.workload import usual_day

SWAP_WITHIN, SWAPS_TRIED = 6, 3  # days, and shifts of each colleague
NO_SWAP_HELPS = ("skill", "leave", "employment")
STAND_IN_MENDS = ("only_with",)  # a senior's stand-in must keep the trainee company


def find_standins(problem: Problem, roster: Roster, name: str, day: int) -> Standins:
    """Who can take this person's shift that day, who can swap, and why the others cannot."""
    shift = roster.on(name, day)
    if shift is None:
        message = f"{name} has no shift on {day_name(problem.calendar.date(day))}."
        raise InputError.saying("no_shift", f"{message} Choose a day on which they work.")
    trials = Trials(problem, roster)
    away = problem.by_hand.get((name, day), ByHand()).away  # sickness is not worked off in a swap
    # Losing the shift may by itself break a rule of the absent person's, whoever takes it.
    losing = trials.of({(name, day): None}).faults
    anyway = {(f.rule, f.name) for f in losing if f.name and f.rule not in STAND_IN_MENDS}
    takers, swaps, refusals = [], [], {}
    for other in (person for person in problem.people if person.name != name):
        working = roster.on(other.name, day)
        if not working and (other.name, day) in problem.by_hand:
            refusals[other.name] = f"{other.name} was typed into Roster as off that day."
            continue
        given: Changes = {(name, day): None, (other.name, day): _worked_by(problem, shift, other)}
        trial = trials.of(given)
        faults = [fault for fault in trial.faults if (fault.rule, fault.name) not in anyway]
        if working:
            refusals[other.name] = f"{other.name} already has a shift that day."
        elif faults:
            refusals[other.name] = f"If they did: {faults[0].message}"
        else:
            takers.append(_offer(problem, shift, other, None, trial))
        if not away and not any(fault.rule in NO_SWAP_HELPS for fault in faults):
            swaps += sorted(_swaps(trials, shift, other, given), key=_best_first)[:1]
    takers.sort(key=_best_first)
    swaps.sort(key=_best_first)
    return Standins(problem, shift, tuple(takers), tuple(swaps), refusals)


def _worked_by(problem: Problem, shift: Shift, person: Person) -> Shift:
    if problem.kind is not PlanKind.DAYS_OFF:
        return replace(shift, person=person.name)
    # Their own usual day, on what they do best of that day's work.
    activity = max(shift.activities, key=person.level, default="")
    return Shift(
        person.name, shift.day, (Stretch(None, None, activity, minutes=usual_day(person.contract)),)
    )


def _swaps(trials: Trials, shift: Shift, other: Person, given: Changes) -> Iterator[Offer]:
    """The nearest few of the other's shifts, later ones first, that could be worked in return."""
    problem, roster, name = trials.problem, trials.roster, shift.person
    if same_day := roster.on(other.name, shift.day):
        theirs = [] if (same_day.name, same_day.span) == (shift.name, shift.span) else [same_day]
    else:
        near = (s for s in roster.of(other.name) if abs(s.day - shift.day) <= SWAP_WITHIN)
        theirs = [s for s in near if not roster.on(name, s.day)]
        theirs.sort(key=lambda s: (s.day < shift.day, abs(s.day - shift.day)))
    for back in theirs[:SWAPS_TRIED]:
        returned = _worked_by(problem, back, problem.person(name))
        trial = trials.of({(other.name, back.day): None, **given, (name, back.day): returned})
        if not trial.faults:
            yield _offer(problem, shift, other, back, trial)


def _offer(
    problem: Problem, shift: Shift, other: Person, back: Shift | None, trial: Trial
) -> Offer:
    def pay(person: Person, gained: Shift | None, lost: Shift | None) -> float | None:
        more = problem.paid_minutes(_worked_by(problem, gained, person)) if gained else 0
        return problem.pay(person.name, more - (problem.paid_minutes(lost) if lost else 0))

    theirs, absent = pay(other, shift, back), pay(problem.person(shift.person), back, shift)
    extra = None if theirs is None or absent is None else round(theirs + absent, 2)
    return Offer(other.name, back, theirs and round(theirs, 2), extra, trial.penalty)


def _best_first(offer: Offer) -> tuple[float, float]:
    return offer.penalty, inf if offer.extra_cost is None else offer.extra_cost
