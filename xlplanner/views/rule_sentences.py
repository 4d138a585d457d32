"""A row of Rules, said back as one plain sentence."""

import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

from xlplanner.model import Problem, Rule, RuleKind
from xlplanner.model.rule_words import counted, on_days, sequence, shifts, things
from xlplanner.model.rules import Counting, Span
from xlplanner.model.words import count, day_name, hours, listed, number

MOST_NAMED = 6
UNITS = {Counting.SHIFTS: "shift", Counting.HOURS: "hour", Counting.UNBROKEN_REST: "hour"}
BREACHES = {
    RuleKind.AT_MOST: "each {} too many",
    RuleKind.AT_LEAST: "each {} too few",
    RuleKind.MAX_IN_A_ROW: "each {} too many",
    RuleKind.MIN_IN_A_ROW: "each {} too few",
    RuleKind.DAYS_BETWEEN_RUNS: "each run that starts sooner",
    RuleKind.DAYS_OFF_AFTER: "each of those days that is worked",
    RuleKind.REST_AFTER: "each hour too few",
    RuleKind.NEVER_IN_SEQUENCE: "each time",
    RuleKind.ALL_OR_NONE: "each split",
    RuleKind.SHARE_FAIRLY: "each {} above or below it",
    RuleKind.NEVER_TOGETHER: "each overlap",
    RuleKind.ALWAYS_TOGETHER: "each shift apart",
    RuleKind.ONLY_WITH: "each whole shift without them",
}


class _Who(NamedTuple):
    """A Who or With cell, as people and groups. With neither, it is the whole staff."""

    names: Sequence[str] = ()
    groups: Sequence[str] = ()

    def said(self, one: str, last: str = "and") -> str:
        """Returns such as "Ada and everyone in Nurses", where `one` is "everyone"."""
        grouped = [f"{one} in {listed(self.groups, 'or')}"] * bool(self.groups)
        return listed([*self.names, *grouped] or [one], last)

    def subject(self, one: str = "Everyone") -> str:
        """The same, to open a sentence. A person's name keeps its own capitals."""
        return self.said(one.lower() if self.names else one)


def _who(problem: Problem, typed: str, people: Sequence[str]) -> _Who:
    """Keeps to the groups that were typed, where they account for the people."""
    words = {word.strip().casefold() for word in re.split(r"[,;\n]", typed)}
    theirs = {name: problem.person(name).groups for name in people}
    groups = sorted({g for each in theirs.values() for g in each if g.casefold() in words})
    names = [name for name in people if theirs[name].isdisjoint(groups)]
    is_named = all(name.casefold() in words for name in names)
    if len(people) == len(problem.people) and not is_named:
        return _Who()
    if not people or (len(names) > MOST_NAMED and not is_named):
        return _Who(groups=[typed or "this row"])
    return _Who(names, groups)


class _Saying:
    """The phrases from which one rule's sentence is made."""

    def __init__(self, problem: Problem, rule: Rule) -> None:
        self.problem, self.rule = problem, rule
        self.who = who = _Who() if rule.law else _who(problem, rule.who, rule.people)
        firm = rule.weight is None
        self.must, self.may = ("must", "may") if firm else ("should", "should")
        each = " each" * (len(who.names) + bool(who.groups) > 1)
        self.they_must = f"{who.subject()} {self.must}{each}"
        self.they_may = f"{who.subject()} {self.may}{each}"
        self.never = f"{who.subject()} {self.must} not"
        if not who.names:
            self.never = f"{who.subject('Nobody')} {self.may}"
        self.verb = "work" if rule.counting in (Counting.SHIFTS, Counting.HOURS) else "have"
        self.days = on_days(rule)
        self.only = f", counting only {self.days.removeprefix(' on ')}" * bool(self.days)
        self.shifts = f" {shifts(rule.shift)}" * bool(rule.shift)

    def when(self) -> str:
        """The Day and Per cells together."""
        rule, (span, length) = self.rule, self.rule.per
        if span is Span.DAY or (span is Span.ANY_DAYS and length == 1):
            return f" a day{self.days}"
        if span is Span.WEEK or (span is Span.AVERAGE and length == 1):
            return f" a week{self.days}"
        if span is Span.AVERAGE:
            return f" a week{self.days}, averaged over {length} weeks"
        if span is Span.MONTH:
            return f"{self.days} in each calendar month"
        if span is Span.WEEKS:
            block = f"block of {length} weeks" if length > 1 else "week"
            return f"{self.days} in each {block} from {day_name(self.problem.calendar.start)}"
        if span is Span.ANY_DAYS:
            in_weeks = length % 7 == 0 and (length > 14 or (length > 7 and self._by_weekend))
            return f"{self.days} in any {f'{length // 7} weeks' if in_weeks else f'{length} days'}"
        if rule.kind is RuleKind.SHARE_FAIRLY:
            return self.days + ", counting History" * bool(self.problem.history.shifts)
        return f"{self.days}, taken together" if self._is_listed else f"{self.days} in the period"

    @property
    def _by_weekend(self) -> bool:
        return self.rule.counting.is_by_weekend

    @property
    def _is_listed(self) -> bool:
        days = self.rule.days
        return bool(days and days.listed and len(days.dates) > 1)

    def none_at_all(self) -> str:
        """A maximum of nought."""
        rule = self.rule
        if self.verb == "work" and not rule.shift:
            return f"{self.never} work{self.days or ' at all'}"
        return f"{self.never} {self.verb} any {things(rule)}{self.days}"


def _at_most(say: _Saying) -> str:
    if not say.rule.value:
        return say.none_at_all()
    return f"{say.they_may} {say.verb} at most {counted(say.rule, say.rule.value)}{say.when()}"


def _at_least(say: _Saying) -> str:
    rule = say.rule
    edge = f", of which {hours(rule.overhang)} may lie just outside" * bool(rule.overhang)
    return f"{say.they_must} {say.verb} at least {counted(rule, rule.value)}{say.when()}{edge}"


def _max_in_a_row(say: _Saying) -> str:
    if not say.rule.value:
        return say.none_at_all()
    most = counted(say.rule, say.rule.value)
    return f"{say.they_may} {say.verb} at most {most} in a row{say.only}"


def _min_in_a_row(say: _Saying) -> str:
    runs = f"in runs of at least {say.rule.value}"
    return f"{say.they_must} {say.verb} their {things(say.rule)} {runs}{say.only}"


def _days_between_runs(say: _Saying) -> str:
    clear = count(say.rule.value, "clear day")
    return (
        f"{say.they_must} have at least {clear} between runs of {shifts(say.rule.shift)}{say.days}"
    )


def _after_a_run(say: _Saying) -> str:
    rule = say.rule
    is_rest = rule.kind is RuleKind.REST_AFTER
    owed = f"{hours(rule.value)} of rest" if is_rest else f"{count(rule.value, 'day')} off"
    run = f"a run of {rule.run if rule.run > 1 else 'one'} or more {shifts(rule.shift)}{say.days}"
    run = run if rule.run else f"each {shifts(rule.shift, plural=False)}"
    return f"{say.they_must} have at least {owed} after {run}"


def _never_in_sequence(say: _Saying) -> str:
    starting = f", starting{say.days}" * bool(say.days)
    return f"{say.never} have {sequence(say.rule)}, on days in a row{starting}"


def _all_or_none(say: _Saying) -> str:
    does = f"{say.they_must} work{say.shifts and f'{say.shifts} on'} either all or none of"
    weekly, days = say.rule.per.span is Span.WEEK, say.days.removeprefix(" on ")
    if not days:
        return f"{does} the days{' in each week' * weekly}"
    return f"{does} these days {'in each week' if weekly else 'where they fall together'}: {days}"


def _share_fairly(say: _Saying) -> str:
    return f"{say.they_must} have a fair share of the {things(say.rule)}{say.when()}"


def _never_together(say: _Saying) -> str:
    who, what = say.who, f"work{say.shifts} at the same time{say.days}"
    if len(who.names) == 2 and not who.groups:
        return f"{who.subject()} {say.must} not {what}"
    whom = f"of {who.said('those')}" if who.names else who.said("people")
    return f"No two {whom} {say.may} {what}"


def _always_together(say: _Saying) -> str:
    what = f"work the same {shifts(say.rule.shift)}{say.days}"
    return f"{say.who.subject()} {say.must} {what}, except for anyone who is away"


def _only_with(say: _Saying) -> str:
    rule = say.rule
    others = [name for name in rule.partners if rule.people != (name,)]
    one = "someone else" if set(rule.people) & set(rule.partners) else "someone"
    partner = _who(say.problem, rule.with_whom, others).said(one, "or")
    is_the_rest = len(rule.people) + len(rule.partners) == len(say.problem.people)
    is_unnamed = rule.who.casefold() in ("", "all", "everyone", "everybody")
    subject = f"Everyone else {say.may}" if is_the_rest and is_unnamed else say.they_may
    return f"{subject} work{say.shifts}{say.days} only while {partner} is at work"


SENTENCES: dict[RuleKind, Callable[[_Saying], str]] = {
    RuleKind.AT_MOST: _at_most,
    RuleKind.AT_LEAST: _at_least,
    RuleKind.MAX_IN_A_ROW: _max_in_a_row,
    RuleKind.MIN_IN_A_ROW: _min_in_a_row,
    RuleKind.DAYS_BETWEEN_RUNS: _days_between_runs,
    RuleKind.DAYS_OFF_AFTER: _after_a_run,
    RuleKind.REST_AFTER: _after_a_run,
    RuleKind.NEVER_IN_SEQUENCE: _never_in_sequence,
    RuleKind.ALL_OR_NONE: _all_or_none,
    RuleKind.SHARE_FAIRLY: _share_fairly,
    RuleKind.NEVER_TOGETHER: _never_together,
    RuleKind.ALWAYS_TOGETHER: _always_together,
    RuleKind.ONLY_WITH: _only_with,
}


def sentence(problem: Problem, rule: Rule) -> str:
    """Returns a rule as a sentence. A firm one says "must" or "may", and a priced one "should"."""
    said = SENTENCES[rule.kind](_Saying(problem, rule))
    if rule.weight is None:
        return f"{said}."
    unit = UNITS.get(rule.counting) or ("weekend" if rule.counting.is_by_weekend else "day")
    return f"{said}; {BREACHES[rule.kind].format(unit)} costs {number(rule.weight)}."
