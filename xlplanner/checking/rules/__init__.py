"""Checks the rows of the Rules sheet. model.Rule says what each kind means."""

from collections.abc import Callable, Iterable, Iterator

from xlplanner.checking.ledger import Ledger
from xlplanner.checking.rules import counts, rests, runs, ties
from xlplanner.checking.rules.applied import Applied, Breach, Found
from xlplanner.model import Problem, Roster, Rule, RuleKind, Severity
from xlplanner.model.result import Margin, Standing
from xlplanner.model.rules import Counting, Span
from xlplanner.model.words import count

JUDGES: dict[RuleKind, Callable[[Applied, Roster, Iterable[str]], Found]] = {
    RuleKind.AT_MOST: counts.at_most,
    RuleKind.AT_LEAST: counts.at_least,
    RuleKind.SHARE_FAIRLY: counts.share_fairly,
    RuleKind.MAX_IN_A_ROW: runs.max_in_a_row,
    RuleKind.MIN_IN_A_ROW: runs.min_in_a_row,
    RuleKind.DAYS_BETWEEN_RUNS: runs.too_soon_after_a_run,
    RuleKind.DAYS_OFF_AFTER: runs.too_soon_after_a_run,
    RuleKind.NEVER_IN_SEQUENCE: runs.never_in_sequence,
    RuleKind.ALL_OR_NONE: runs.all_or_none,
    RuleKind.REST_AFTER: rests.rest_after,
    RuleKind.NEVER_TOGETHER: ties.never_together,
    RuleKind.ALWAYS_TOGETHER: ties.always_together,
    RuleKind.ONLY_WITH: ties.only_with,
}
UNITS = {
    Counting.SHIFTS: "shifts",
    Counting.HOURS: "hours",
    Counting.DAYS_OFF: "days",
    Counting.WEEKENDS: "weekends",
    Counting.WEEKENDS_OFF: "weekends",
    Counting.UNBROKEN_REST: "hours",
}
OWN_UNITS = {
    RuleKind.REST_AFTER: "hours",
    RuleKind.NEVER_IN_SEQUENCE: "times",
    RuleKind.ALL_OR_NONE: "times",
}


def judge(problem: Problem, roster: Roster, ledger: Ledger) -> tuple[Standing, ...]:
    """Records each breach of each rule. Returns how each of the rules in force stands."""
    standings = []
    for rule in filter(problem.in_force, problem.rules):
        found = list(_found(applied := Applied(problem, rule), roster, rule.people))
        if rule.law and rule.per.span is Span.AVERAGE and rule.kind is RuleKind.AT_MOST:
            for name, text in counts.above_so_far(applied, roster):
                ledger.note("working_time", name, None, text, place=rule.place)
        breaches = list(_merged(rule, [each for each in found if isinstance(each, Breach)]))
        _record(rule, breaches, ledger)
        standings.append(
            Standing(
                rule,
                breached_by=tuple(dict.fromkeys(breach.name for breach in breaches)),
                amount=sum(breach.units for breach in breaches),
                unit=_unit(rule),
                closest=_closest([each for each in found if isinstance(each, Margin)]),
            )
        )
    return tuple(standings)


def judge_some(applied: Applied, roster: Roster, names: Iterable[str], ledger: Ledger) -> None:
    """Records some people's breaches of one rule, with each window by itself."""
    found = _found(applied, roster, tuple(names))
    _record(applied.rule, (each for each in found if isinstance(each, Breach)), ledger)


def _found(applied: Applied, roster: Roster, names: tuple[str, ...]) -> Found:
    if applied.rule.counting is Counting.UNBROKEN_REST:
        return rests.unbroken_rest(applied, roster, names)
    if applied.rule.kind is RuleKind.REST_AFTER and applied.rule.calls:
        return rests.rest_after_calls(applied, roster, names)
    seen = roster.on_call if applied.ties_calls else roster
    return JUDGES[applied.rule.kind](applied, seen, names)


def _unit(rule: Rule) -> str:
    return OWN_UNITS.get(rule.kind) or UNITS[rule.counting]


def _record(rule: Rule, breaches: Iterable[Breach], ledger: Ledger) -> None:
    severity = Severity.SHORT if rule.needs_work else Severity.BROKEN
    severity = severity if rule.weight is None else Severity.NOTE
    for name, day, units, text, _ in breaches:
        details = {"amount": units, "unit": _unit(rule), "place": rule.place}
        details |= {"subject": str(rule.law)} if rule.law else {}
        key = "working_time" if rule.law else rule.kind.name.lower()
        ledger.record(severity, key, name, day, text, **details)
        ledger.charge("Rules", units * (rule.weight or 0))


def _merged(rule: Rule, breaches: list[Breach]) -> Iterator[Breach]:
    """Makes one breach of each run of rolling windows that overlap: the worst, with their sum."""
    if rule.per.span not in (Span.ANY_DAYS, Span.AVERAGE):
        yield from breaches
        return
    together: list[list[Breach]] = []
    for breach in breaches:
        if not (together and _overlap(together[-1][-1], breach)):
            together.append([])
        together[-1].append(breach)
    for run in together:
        worst = max(run, key=lambda breach: breach.units)
        spans = count(len(run) - 1, "overlapping span")
        more = f" The amount includes {spans} in which it is not kept either." * (len(run) > 1)
        yield worst._replace(units=sum(breach.units for breach in run), text=worst.text + more)


def _overlap(one: Breach, later: Breach) -> bool:
    return bool(one.name == later.name and one.days and later.days and later.days[0] in one.days)


def _closest(margins: list[Margin]) -> tuple[Margin, ...]:
    """The margin with the least room, and that of everyone else who has the same figures."""
    if not margins:
        return ()
    first = min(margins, key=lambda margin: (margin.room, -margin.found))
    same = (m for m in margins if (m.found, m.limit) == (first.found, first.limit))
    return tuple({margin.name: margin for margin in same}.values())
