"""The note for a workplace in which nothing limits rest, or days in a row."""

from collections.abc import Iterator

from xlplanner.model import Finding, Person, Place, Problem, Rule, RuleKind, Severity
from xlplanner.model.rules import Counting
from xlplanner.model.words import listed

OFFER = "Choose your country under Working time on Settings, or type {} there."
MOST_NAMED = 3


def unlimited(problem: Problem) -> Iterator[Finding]:
    """At most one note. Whoever has a pattern or a working-time set needs none."""
    if not problem.kind.is_roster or problem.working_time.sources:
        return
    people = [person for person in problem.people if not person.pattern]
    has_times = not problem.shift_types or any(s.start is not None for s in problem.shift_types)
    lacking = {}
    if has_times and problem.calendar.days > 1:
        lacking["the rest between shifts", "Min rest"] = [
            person.name for person in people if not _has_rest(problem, person)
        ]
    if problem.calendar.days >= 7:
        lacking["the days in a row", "Max days in a row"] = [
            person.name for person in people if not _has_days_off(problem, person)
        ]
    if lacking := {key: names for key, names in lacking.items() if names}:
        said = (f"{what}{_for(problem, names)}" for (what, _), names in lacking.items())
        offer = OFFER.format(listed(setting for _, setting in lacking))
        message = f"Nothing limits {listed(said, 'or')}. {offer}"
        yield Finding("no_limits", message, Severity.NOTE, place=Place("Settings"))


def _for(problem: Problem, names: list[str]) -> str:
    if len(names) == len(problem.people):
        return ""
    return f" for {listed(names) if len(names) <= MOST_NAMED else f'{len(names):,} people'}"


def _has_rest(problem: Problem, person: Person) -> bool:
    kinds = {rule.kind for rule in problem.rules_of(person.name)}
    by_order = RuleKind.NEVER_IN_SEQUENCE in kinds or any(
        named.cannot_be_followed_by for named in problem.shift_types
    )
    return person.contract.min_rest is not None or RuleKind.REST_AFTER in kinds or by_order


def _has_days_off(problem: Problem, person: Person) -> bool:
    contract = person.contract
    limited = contract.max_days_in_a_row is not None or (contract.max_days_per_week or 7) < 7
    return limited or any(map(_gives_days_off, problem.rules_of(person.name)))


def _gives_days_off(rule: Rule) -> bool:
    if rule.kind is RuleKind.AT_LEAST:
        return rule.counting in (Counting.DAYS_OFF, Counting.UNBROKEN_REST)
    is_on_days = rule.kind is RuleKind.AT_MOST and rule.counting is Counting.SHIFTS
    return not rule.shift and (rule.kind is RuleKind.MAX_IN_A_ROW or is_on_days)
