"""New people, added to a problem to see whether they would close its gaps."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from itertools import chain

from xlplanner.model import DAY, Person, Place, Problem, Roster, Rule, RuleKind
from xlplanner.model.findings import Cited
from xlplanner.model.people import TOP_SKILL
from xlplanner.model.words import count, listed

CONTRACTS = 3  # that are tried


def templates(problem: Problem) -> list[Person]:
    """For each of the commonest contracts, someone who is on it. The widest comes first."""

    def width(person: Person) -> float:
        contract, days = person.contract, problem.calendar.days
        weekly = (contract.max_minutes_per_week or 7 * DAY) * days / 7
        return min(weekly, contract.max_minutes or days * DAY)

    usual = Counter(person.contract for person in problem.people)
    people = sorted(problem.people, key=lambda p: (usual[p.contract], width(p)))
    by_name = {person.contract.name: person for person in people}
    return sorted(by_name.values(), key=width, reverse=True)[:CONTRACTS]


def with_hires(problem: Problem, template: Person, number: int) -> Problem:
    """With so many more on the template's contract, who have every skill and needed group."""
    needed = {row.group for row in problem.cover if row.least and row.group}
    groups = frozenset(needed.difference(person.name for person in problem.people))
    skills = dict.fromkeys(chain(problem.activities, *problem.posts.values()), TOP_SKILL)
    names = [f"New person {at + 1} " for at in range(number)]  # a typed name ends in no space
    hires = (Person(name, template.contract, skills, groups) for name in names)
    rules = (
        replace(rule, people=(*rule.people, *names)) if _binds(problem, rule, template) else rule
        for rule in problem.rules
    )
    law, last = problem.working_time, problem.calendar.days - 1
    breaks = (
        replace(right, people=(*right.people, *names))
        if right.binds(template.name, last)
        else right
        for right in law.breaks
    )
    return replace(
        problem,
        people=(*problem.people, *hires),
        rules=tuple(rules),
        working_time=replace(law, breaks=tuple(breaks)),
        own_shapes={**problem.own_shapes}
        | {
            name: {0: problem.shape_of(template.name, last)} for name in names if problem.own_shapes
        },
    )


def _binds(problem: Problem, rule: Rule, template: Person) -> bool:
    """Whether a rule would bind them: it binds all on their contract, or in a group they join."""
    if rule.law:
        return template.name in rule.people and not rule.law.ages
    teams = [[p for p in problem.people if p.contract.name == template.contract.name]]
    groups = {row.group for row in problem.cover if row.least and row.group}
    teams += [[p for p in problem.people if group in p.groups] for group in groups]
    binds = (team and all(person.name in rule.people for person in team) for team in teams)
    return rule.kind not in (RuleKind.NEVER_TOGETHER, RuleKind.ALWAYS_TOGETHER) and any(binds)


def trimmed(problem: Problem, number: int, is_full: Callable[[Problem], bool]) -> Problem:
    """The last so many people keep only the groups that the roster needs them to be in."""
    for at in range(len(problem.people) - number, len(problem.people)):
        for group in sorted(problem.people[at].groups):
            people = list(problem.people)
            people[at] = replace(people[at], groups=people[at].groups - {group})
            if is_full(fewer := replace(problem, people=tuple(people))):
                problem = fewer
    return problem


def steps(
    hires: Iterable[Person], template: Person, before: Problem, roster: Roster
) -> list[Cited]:
    """Whom to add to Staff, in words."""
    contract = template.contract
    alike = [p.contract == contract for p in before.people if p.contract.name == contract.name]
    if not all(alike):
        terms = [f"with the same limits as {template.name}"]
    else:
        terms = [f"on the {contract.name} contract"] * bool(contract.name)

    def described(person: Person) -> Iterator[str]:
        yield from terms
        if person.groups:
            yield f"in {listed(sorted(person.groups))}"
        used = {activity for shift in roster.of(person.name) for activity in shift.activities}
        if used and len(before.activities) != 1:
            yield f"who can work {listed(sorted(used))}"

    said = Counter(", ".join(described(person)) for person in hires)
    people = ((count(n, "person", "people"), words) for words, n in said.items())
    return [Cited(f"Add {who} {words}".strip() + ".", Place("Staff")) for who, words in people]
