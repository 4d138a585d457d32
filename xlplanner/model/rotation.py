"""A rotation: who shares a week of it, and its cycle as a problem of its own."""

from dataclasses import replace

from xlplanner.model.patterns import Pattern
from xlplanner.model.people import Person
from xlplanner.model.problem import Plan, Problem
from xlplanner.model.rules import Rule, RuleKind, Span

WEEK = 7
PERIOD_LIMITS = ("min_minutes", "max_minutes", "max_days", "max_weekends")


def makes_a_crew(rule: Rule) -> bool:
    """Whether a rule has its people work the same shifts, firmly and on every day."""
    is_always = rule.weight is None and rule.is_daily and not rule.shift
    return rule.kind is RuleKind.ALWAYS_TOGETHER and is_always


def crews(problem: Problem) -> list[tuple[str, ...]]:
    """For each week of the cycle, who starts on it: a person, or all who are Always together."""
    crew_of = {person.name: {person.name} for person in problem.people}
    for rule in problem.rules:
        if makes_a_crew(rule):
            joined = set().union(*(crew_of[name] for name in rule.people))
            crew_of |= dict.fromkeys(joined, joined)
    found: dict[frozenset[str], list[str]] = {}
    for name, crew in crew_of.items():
        found.setdefault(frozenset(crew), []).append(name)
    return [tuple(names) for names in found.values()]


def first_day(problem: Problem) -> int:
    """The day on which the cycle starts: the first of the week in which the period does."""
    return -problem.calendar.day_of_week(0)


def following(problem: Problem, cycle: Pattern) -> Problem:
    """The problem with everyone on the cycle, each crew a week ahead of the one before."""
    week_of = {name: week for week, crew in enumerate(crews(problem)) for name in crew}
    people = (
        replace(person, pattern=replace(cycle, offset=WEEK * week_of[person.name]))
        for person in problem.people
    )
    return replace(problem, people=tuple(people))


def cycle_of(problem: Problem) -> Pattern | None:
    """The cycle of a Rotation plan, once it has been designed."""
    return problem.people[0].pattern if problem.plan is Plan.ROTATION else None


def is_for_the_period(rule: Rule) -> bool:
    """Whether a rule counts over the whole period, which may be longer or shorter than a cycle."""
    return rule.kind in (RuleKind.AT_MOST, RuleKind.AT_LEAST) and rule.per.span is Span.PERIOD


def usual(problem: Problem) -> Problem:
    """The problem without all that holds for this period alone: dates, requests and History.

    Posts, on-call duties, breaks and fair shares are left out too, since no cycle settles them.
    """
    period, rules = range(problem.calendar.days), []
    for rule in problem.rules:
        of_posts = any(selection.activities for selection in (rule.shift, *rule.steps))
        is_over = rule.during and not any(day in rule.during for day in period)
        is_dated = rule.days and not rule.days.weekdays
        if not (
            of_posts or is_over or is_dated or rule.calls or rule.kind is RuleKind.SHARE_FAIRLY
        ):
            days = rule.days and replace(rule.days, dates=frozenset(), listed=False)
            rules.append(replace(rule, days=days, during=None))
    shifts = (
        replace(
            named,
            minutes=named.paid(problem.shape),
            cannot_be_followed_by=named.cannot_be_followed_by - problem.call_names,
        )
        for named in problem.shift_types
    )
    return Problem(
        replace(problem.calendar, time_zone=None),
        tuple(replace(p, first_day=None, last_day=None, pattern=None) for p in problem.people),
        shift_types=tuple(shifts),
        rules=tuple(rules),
        weights=replace(problem.weights, fairness=0),
        night=problem.night,
    )


def one_of_each(problem: Problem) -> Problem:
    """The problem with one person for each set of limits, and without the rules that tie people."""
    rules = tuple(rule for rule in problem.rules if not rule.kind.ties_people)
    members = [set(rule.people) for rule in rules]
    alike: dict[object, Person] = {}
    for person in problem.people:
        alike.setdefault((person.contract, *(person.name in each for each in members)), person)
    names = [person.name for person in alike.values()]
    theirs = (
        replace(rule, people=tuple(filter(own.__contains__, names)))
        for rule, own in zip(rules, members, strict=True)
    )
    return replace(problem, people=tuple(alike.values()), rules=tuple(theirs))


def round_the_cycle(problem: Problem, weeks: int) -> Problem:
    """A usual problem with the cycle as its period, and without the limits for the real period."""
    start, lifted = problem.calendar.date(first_day(problem)), dict.fromkeys(PERIOD_LIMITS)
    people = (replace(p, contract=replace(p.contract, **lifted)) for p in problem.people)  # type: ignore[arg-type]
    return replace(
        problem,
        calendar=replace(problem.calendar, start=start, days=WEEK * weeks, repeats=True),
        people=tuple(people),
        rules=tuple(rule for rule in problem.rules if not is_for_the_period(rule)),
    )
