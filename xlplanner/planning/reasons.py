"""Why a re-plan made each change. The checker says what undoing that change alone would do."""

from collections.abc import Iterator

from xlplanner.checking import check
from xlplanner.checking.trials import Trials
from xlplanner.model import Finding, RequestKind, Result, Roster, Shift
from xlplanner.model.words import listed

MOST_WEIGHED = 40  # changes that may each take a check of the whole roster
COVER = ("demand", "cover")
AWAY = {"leave": "On leave.", "unavailable": "Unavailable.", "available": "Not available then."}
CHANGES = "Changed shifts"  # the cost that every change adds
TOGETHER = "Goes with the other changes."


def reasons(result: Result) -> dict[tuple[str, int], str]:
    """Returns a sentence for each (name, day) that differs from the published roster."""
    problem = result.problem
    published, trials = problem.published or Roster(), Trials(problem, result.roster)
    found, weighed = {}, 0
    for spot in sorted(problem.changes(result.roster)):
        faults = trials.of({spot: published.on(*spot)}).faults
        if problem.call_types:
            faults += trials.of({spot: published.on_call.on(*spot)}, on_call=True).faults
        reason = _for_absence(result, spot, faults) or _for_cover(result, published, spot, faults)
        if not reason and faults:
            reason = f"Without this change: {faults[0].message}"
        if not reason and (weighed := weighed + 1) <= MOST_WEIGHED:
            reason = _for_the_score(result, published, spot)
        found[spot] = reason or _handed_over(result, published, spot) or TOGETHER
    return found


def _for_absence(result: Result, spot: tuple[str, int], faults: tuple[Finding, ...]) -> str:
    """The reason if the person's old duty is at a time when they are now away."""
    name, day = spot
    if not result.problem.person(name).is_employed(day):
        return "Not on the staff on that day."
    return next((AWAY[f.rule] for f in faults if f.name == name and f.rule in AWAY), "")


def _for_cover(
    result: Result, published: Roster, spot: tuple[str, int], faults: tuple[Finding, ...]
) -> str:
    """The reason if the work would otherwise be short."""
    name, day = spot
    short = [fault for fault in faults if fault.rule in COVER]
    gained = _times(result.roster.duties_on(*spot)) - _times(published.duties_on(*spot))
    if not (short or (gained and result.problem.workload)):
        return ""
    absent = [
        f"{other} ({typed.away})" if typed and typed.away else other
        for other in result.verdict.tallies
        if other != name and gained & _given_up(result, published, other, day)
        for typed in [result.problem.by_hand.get((other, day))]
    ]
    if absent:
        return f"Covers for {listed(absent)}."
    if own := [fault for fault in faults if fault.name == name]:
        return f"Without this change: {own[0].message}"
    if work := list(dict.fromkeys(f.subject for f in short if f.rule == "demand" and f.subject)):
        return f"Without this change, {listed(work)} would be short."
    return f"Without this change: {short[0].message}" if short else ""


def _for_the_score(result: Result, published: Roster, spot: tuple[str, int]) -> str:
    """The reason if the change lowers one of the weighted costs."""
    shift, call = {spot: published.on(*spot)}, {spot: published.on_call.on(*spot)}
    costs = check(result.problem, result.roster.with_days(shift, call)).costs
    gains = {part: cost - result.verdict.costs.get(part, 0) for part, cost in costs.items()}
    best = max(gains, key=gains.__getitem__, default=CHANGES)
    return f"Scores better on {best.lower()}." if best != CHANGES and gains[best] > 1e-6 else ""


def _handed_over(result: Result, published: Roster, spot: tuple[str, int]) -> str:
    """Who now works the time that someone has given up."""
    lost, day = _given_up(result, published, *spot), spot[1]
    takers = [
        other
        for other in result.verdict.tallies
        if lost
        & (_times(result.roster.duties_on(other, day)) - _times(published.duties_on(other, day)))
    ]
    return f"Passed to {listed(takers)}, as part of the other changes." if takers else ""


def _given_up(result: Result, published: Roster, name: str, day: int) -> set[object]:
    """What someone was to work on a day and no longer does, even if "sick" was typed over it."""
    problem = result.problem
    before = _times(published.duties_on(name, day))
    for request in problem.requests_of(name) if problem.typed_away(name, day) else ():
        if request.kind is RequestKind.LEAVE and request.day == day:
            before |= set(range(*request.window)) if request.window else {request.shift}
    return before - _times(result.roster.duties_on(name, day))


def _times(duties: tuple[Shift, ...]) -> set[object]:
    """What duties fill: each minute of a flexible shift, or a name. A day without times is None."""

    def filled(duty: Shift) -> Iterator[object]:
        if duty.name or not duty.span:
            yield duty.name
        else:
            yield from (minute for part in duty.parts for minute in range(*part))

    return {each for duty in duties for each in filled(duty)}
