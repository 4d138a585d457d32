"""One person's contract, rules and wishes as the search's records."""

from collections.abc import Iterator

from xlplanner.model import Person, Problem, RequestKind, RuleKind
from xlplanner.solvers.flexible.kernels import state
from xlplanner.solvers.flexible.kernels.state import FIRM
from xlplanner.solvers.limits import Limits

SHORTFALL = -1.0
RULE_PATTERNS = {
    RuleKind.AT_MOST: state.MAX_DAYS,
    RuleKind.AT_LEAST: state.MIN_DAYS,
    RuleKind.MAX_IN_A_ROW: state.MAX_RUN,
    # With no named shifts every working day is part of a run, so these two say the same.
    RuleKind.DAYS_BETWEEN_RUNS: state.MIN_RUN_OFF,
    RuleKind.DAYS_OFF_AFTER: state.MIN_RUN_OFF,
}


def patterns(problem: Problem, person: Person) -> Iterator[tuple[int, int, float]]:
    contract = person.contract
    for kind, value, price in (
        (state.MAX_RUN, contract.max_days_in_a_row, FIRM),
        (state.MIN_RUN, contract.min_days_in_a_row, SHORTFALL),
        (state.MIN_RUN_OFF, contract.min_days_off_in_a_row, FIRM),
        (state.MAX_DAYS, contract.max_days, FIRM),
        (state.MAX_WEEKENDS, contract.max_weekends, FIRM),
    ):
        if value is not None:
            yield kind, value, price
    for rule in problem.rules_of(person.name):
        if not rule.kind.ties_people:
            firm = SHORTFALL if rule.kind is RuleKind.AT_LEAST else FIRM
            yield RULE_PATTERNS[rule.kind], rule.value, firm if rule.weight is None else rule.weight


def links(
    problem: Problem, person: Person, index: dict[str, int]
) -> Iterator[tuple[int, bool, float]]:
    for rule in problem.rules_of(person.name):
        if rule.kind.ties_people:
            always = rule.kind is RuleKind.ALWAYS_TOGETHER
            for partner in rule.people:
                if partner != person.name:
                    yield index[partner], always, FIRM if rule.weight is None else rule.weight


def wishes(
    problem: Problem, limits: Limits, day: int
) -> Iterator[tuple[int, int, int, int, float]]:
    for request in limits.on(RequestKind.WORK, day):
        paid = -1 if request.minutes is None else request.minutes
        yield state.FIXED, *(request.window or (0, 0)), paid, 0.0
    weight = problem.weights.wishes
    for request in limits.on(RequestKind.PREFER_WORK, day):
        yield state.PREFERRED, *(request.window or (0, 0)), -1, weight * request.weight
    for request in limits.on(RequestKind.PREFER_OFF, day - 1, day, day + 1):
        if request.window:
            yield state.TIME_OFF, *request.window, -1, weight * request.weight
        elif request.day == day:
            yield state.DAY_OFF, 0, 0, -1, weight * request.weight


def past_run(problem: Problem, limits: Limits) -> tuple[int, bool]:
    """History's last streak, negative for days off, and whether History shows where it began."""
    worked = {shift.day for shift in limits.past}
    day = -1
    while day >= problem.known_from and (day in worked) == (-1 in worked):
        day -= 1
    length = -1 - day
    return length if -1 in worked else -length, day >= problem.known_from
