"""Prices what makes one person's days hard to work. policy.fit says what does."""

from itertools import combinations

from xlplanner.checking.ledger import Ledger
from xlplanner.model import DAY, HOUR, Person, Problem, Request, RequestKind, Roster, Shift
from xlplanner.policy import fit
from xlplanner.policy.fairness import Share
from xlplanner.policy.prices import STEADY, WANDER_PRICE


def judge(problem: Problem, roster: Roster, person: Person, share: Share, ledger: Ledger) -> None:
    """Charges for strains, for rare duties that are bunched, and for many wishes missed."""
    weights, name = problem.weights, person.name
    if weights.steadiness:
        wandering = _wandering(problem, roster, name)
        ledger.charge("Steadiness", weights.steadiness * WANDER_PRICE * wandering / HOUR)
        for strain in fit.strains(problem, person, share):
            times = occurrences(problem, roster, name, strain)
            ledger.charge("Steadiness", weights.steadiness * strain.price * times)
    if weights.fairness:
        for days, calls in fit.spacings(problem, person, share):
            both = (roster.on_call, problem.history.on_call) if calls else (roster, problem.history)
            too_many = max(sum(bool(_on(problem, *both, name, day)) for day in days) - 1, 0)
            ledger.charge("Fairness", weights.fairness * fit.BUNCHING_PRICE * too_many**2)
        for wishes in fit.like_wishes(problem, name):
            uneven = sum(_is_missed(problem, roster, wish) for wish in wishes) ** 2 / len(wishes)
            ledger.charge("Fairness", weights.fairness * fit.UNEVEN_WISHES_PRICE * uneven)


def _wandering(problem: Problem, roster: Roster, name: str) -> int:
    """The minutes too many between each two flexible starts in one week."""
    calendar = problem.calendar
    starts = {
        shift.day: calendar.elapsed(0, shift.span[0]) - shift.day * DAY
        for shift in roster.of(name)
        if shift.span and not shift.name
    }
    weeks = ([starts[day] for day in week if day in starts] for week in fit.weeks(calendar))
    return sum(max(abs(a - b) - STEADY, 0) for week in weeks for a, b in combinations(week, 2))


def _on(problem: Problem, roster: Roster, history: Roster, name: str, day: int) -> Shift | None:
    if day < 0 and not problem.calendar.repeats:
        return history.on(name, day)
    return roster.on(name, day % problem.calendar.days)


def occurrences(problem: Problem, roster: Roster, name: str, strain: fit.Strain) -> int:
    """How often a strain ends in the period, in one person's days."""
    calendar, before = problem.calendar, len(strain.steps) - 1
    first = -before if calendar.repeats else max(problem.known_from, -before)
    shifts = [_on(problem, roster, problem.history, name, d) for d in range(first, calendar.days)]
    starts = list(range(len(shifts) - before))
    for later, step in enumerate(strain.steps):
        starts = [at for at in starts if fit.takes_step(problem, shifts[at + later], step)]
    in_week = (calendar.day_of_week(first + at + before) for at in starts)
    return sum(strain.last_in_week in (None, day) for day in in_week)


def _is_missed(problem: Problem, roster: Roster, wish: Request) -> bool:
    duties = [d for d in roster.duties_on(wish.person, wish.day) if wish.shift in (None, d.name)]
    if wish.kind is RequestKind.PREFER_OFF:
        return bool(duties)
    return not any(wish.shift or not duty.is_call for duty in duties)
