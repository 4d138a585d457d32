"""The rows of Rules, as primitives. model.Rule says what each kind means."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import product

from xlplanner.constraints import counts
from xlplanner.constraints.contracts import rest_between
from xlplanner.constraints.day_options import DayOptions
from xlplanner.constraints.kinds import (
    ANY_DAY,
    DayKind,
    any_of,
    between,
    named,
    on_call,
    overlapping,
    selected,
)
from xlplanner.constraints.primitives import (
    FIRM,
    Accompanied,
    Apart,
    DayCost,
    Price,
    Primitive,
    RestAfter,
    Sequence,
    Together,
    priced,
)
from xlplanner.constraints.rows import Row, days_of, source_of
from xlplanner.constraints.runs import Runs
from xlplanner.model import DAY, PlanKind, Problem, Roster, RuleKind
from xlplanner.model.rules import Counting, Selection
from xlplanner.model.windows import groups


def _max_in_a_row(row: Row) -> Iterator[Primitive]:
    problem, rule = row.problem, row.rule
    of_an_activity = rule.shift.activities and problem.kind is PlanKind.FLEXIBLE
    if not rule.is_daily or rule.counting.is_by_weekend or of_an_activity:
        yield from counts.not_all_of_a_run(row)
        return
    later = row.later if rule.weight is None and not rule.needs_work else ()
    for run in Runs(problem, row.source, row.price, later).longer_than(rule.value, row.run_of):
        yield _unless_excused(row, run) if rule.counting is Counting.DAYS_OFF else run


def _unless_excused(row: Row, run: Sequence) -> Sequence:
    """A run of days off, wherever none of its days is excused."""
    problem, calendar = row.problem, row.problem.calendar
    excused = [
        d for d in range(problem.known_from, calendar.days) if problem.is_excused(row.name, d)
    ]
    spared = {day + later for day in excused for later in range(len(run.steps))}
    spared = {end % calendar.days for end in spared} if calendar.repeats else spared
    return replace(run, ends=tuple(end for end in run.ends if end not in spared)) if spared else run


def _min_in_a_row(row: Row) -> Iterator[Primitive]:
    return Runs(row.problem, row.source, row.price).shorter_than(row.rule.value, row.run_of)


def _days_between_runs(row: Row) -> Iterator[Primitive]:
    runs = Runs(row.problem, row.source, row.price)
    return runs.too_soon_after(row.rule.value, row.kind, row.kind)


def _days_off_after(row: Row) -> Iterator[Primitive]:
    return Runs(row.problem, row.source, row.price).too_soon_after(
        row.rule.value, row.kind, row.works
    )


def _rest_after(row: Row) -> Iterator[Primitive]:
    rule = row.rule
    if rule.calls:
        yield from _rest_after_calls(row)
    elif rule.run or rule.shift or rule.during or rule.weight is not None:
        rest = RestAfter(row.source, counts.by_the_minute(rule), row.kind, rule.value, rule.run)
        yield replace(rest, during=rule.during) if rule.during else rest
    else:
        yield from rest_between(row.problem, row.name, row.source, rule.value)


def _rest_after_calls(row: Row) -> Iterator[Primitive]:
    """For each on-call duty and each later day, the starts that come too soon after it."""
    problem, calendar, rule = row.problem, row.problem.calendar, row.rule
    starts = {named.start for named in problem.shift_types if named.start is not None}
    starts = starts or set(range(0, DAY, calendar.interval))
    ends = defaultdict[tuple[tuple[DayKind, ...], Price], list[int]](list)
    price = counts.by_the_minute(rule)
    for call in map(problem.shift_type, sorted(rule.calls)):
        days_apart = range(1, ((call.end or 0) + rule.value) // DAY + 2) if call.end else ()
        for apart, day in product(days_apart, range(calendar.days)):
            today = day + calendar.days * (calendar.repeats and day < apart)
            ended = (today - apart) * DAY + (call.end or 0)
            rests = {start: calendar.elapsed(ended, today * DAY + start) for start in starts}
            missing = {
                start: rule.value - rest for start, rest in rests.items() if rest < rule.value
            }
            for start in missing if price is not FIRM else sorted(missing)[-1:]:
                too_soon = between("start", 0 if price is FIRM else start, start)
                steps = [on_call(named([call.name])), ~row.kind, *[ANY_DAY] * (apart - 1)]
                steps[-1] &= too_soon
                each = price if price is FIRM else priced(price.amount * missing[start])
                ends[tuple(steps), each].append(day)
    for (kinds, each), days in ends.items():
        yield Sequence(row.source, each, kinds, tuple(days))


def _never_in_sequence(row: Row) -> Iterator[Primitive]:
    rule, calendar = row.rule, row.problem.calendar
    steps, period = tuple(_step(row, step) for step in rule.steps), range(calendar.days)
    firsts = {end: end - len(steps) + 1 for end in period}
    firsts = {end: day % calendar.days if calendar.repeats else day for end, day in firsts.items()}
    ends = tuple(end for end in period if rule.is_on(calendar, firsts[end]))
    yield Sequence(row.source, row.price, steps, period if rule.is_daily else ends)


def _step(row: Row, step: Selection) -> DayKind:
    """A day with an on-call duty that the rule names is no day off."""
    if not (step.off and row.rule.calls):
        return selected(row.problem, step)
    rest = replace(step, off=False)
    return any_of([~row.works, *[selected(row.problem, rest)] * bool(rest)])


def _all_or_none(row: Row) -> Iterator[Primitive]:
    """A group that is split has exactly one first day that differs from those before it."""
    calendar, ends = row.problem.calendar, defaultdict[tuple[DayKind, ...], list[int]](list)
    for group in groups(row.problem, row.rule):
        for last in (day for day in group[1:] if day >= 0 or calendar.repeats):
            for kind, other in (row.kind, ~row.kind), (~row.kind, row.kind):
                before = (kind if day in group else ANY_DAY for day in range(group[0], last))
                ends[*before, other].append(last % calendar.days)
    for steps, days in ends.items():
        yield Sequence(row.source, row.price, steps, tuple(days))


def _meeting_history(row: Row) -> Iterator[Primitive]:
    """Bars a first day's shift that overlaps a partner's last night in History."""
    problem, rule = row.problem, row.rule
    for other in rule.people if all(rule.is_on(problem.calendar, d) for d in (-1, 0)) else ():
        night, call = problem.history.on(other, -1), problem.history.on_call.on(other, -1)
        counts = DayOptions.of(problem, [night], [call]).matching(row.kind)[0]
        night = call if rule.calls else night
        if other != row.name and counts and night and night.span and night.span[1] > 0:
            meets = overlapping(-DAY, night.span[1])
            kind = row.kind & (on_call(meets) if rule.calls else meets)
            yield DayCost(row.source, row.price, (0,), kind)


PERSONAL: dict[RuleKind, Callable[[Row], Iterator[Primitive]]] = {
    RuleKind.AT_MOST: counts.at_most,
    RuleKind.AT_LEAST: counts.at_least,
    RuleKind.MAX_IN_A_ROW: _max_in_a_row,
    RuleKind.MIN_IN_A_ROW: _min_in_a_row,
    RuleKind.DAYS_BETWEEN_RUNS: _days_between_runs,
    RuleKind.DAYS_OFF_AFTER: _days_off_after,
    RuleKind.REST_AFTER: _rest_after,
    RuleKind.NEVER_IN_SEQUENCE: _never_in_sequence,
    RuleKind.ALL_OR_NONE: _all_or_none,
    RuleKind.NEVER_TOGETHER: _meeting_history,
}


def personal_rules(problem: Problem, name: str, later: tuple[int, ...]) -> Iterator[Primitive]:
    """The primitives of the rules that bear on one person alone."""
    for rule in problem.rules_of(name):
        if problem.in_force(rule) and rule.kind in PERSONAL:
            yield from PERSONAL[rule.kind](Row(problem, rule, name, later))


def turns(problem: Problem, sample: Roster) -> dict[str, list[Primitive]]:
    """By name: the primitives of every Share fairly, for as much work as a sample roster has."""
    found: dict[str, list[Primitive]] = defaultdict(list)
    for rule in filter(problem.in_force, problem.rules):
        if rule.kind is RuleKind.SHARE_FAIRLY:
            for name, primitives in counts.shared_fairly(problem, rule, sample).items():
                found[name] += primitives
    return found


def shared_rules(problem: Problem) -> Iterator[Primitive]:
    """The primitives of the rules that tie people together."""
    number = {person.name: at for at, person in enumerate(problem.people)}
    for rule in (
        rule for rule in problem.rules if problem.in_force(rule) and rule.kind.ties_people
    ):
        people, kind = tuple(map(number.__getitem__, rule.people)), selected(problem, rule.shift)
        fields = source_of(rule), priced(rule.weight), people, kind, days_of(problem, rule)
        if rule.kind is RuleKind.ONLY_WITH:
            yield Accompanied(*fields, tuple(map(number.__getitem__, rule.partners)))
        else:
            yield Apart(*fields) if rule.kind is RuleKind.NEVER_TOGETHER else Together(*fields)
