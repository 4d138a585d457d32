"""The input, changed just enough that a roster keeps every rule; and those changes in words."""

import math
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from xlplanner.checking import check
from xlplanner.model import HOUR, Finding, Place, Problem, RequestKind, Roster
from xlplanner.model.findings import Cited
from xlplanner.model.words import day_name, listed, number

# By the checker's rule: the field of Contract that a manager could change.
LIMITS = {
    rule: rule.replace("hours", "minutes")
    for rule in (
        "max_hours_per_week", "max_hours", "max_days_per_week", "max_days", "max_days_in_a_row",
        "max_weekends", "min_hours_per_week", "min_hours", "min_days_in_a_row",
        "min_days_off_in_a_row", "min_rest",
    )
}  # fmt: skip
ROUNDS = 8  # a limit on a part week is pro rata, so may have to be eased more than once


def eased(problem: Problem, roster: Roster, findings: Iterable[Finding]) -> Problem:
    """The problem, without what gave rise to these findings, as far as that can be changed."""
    rules = {(finding.name, finding.rule, finding.place) for finding in findings}
    for _ in range(ROUNDS):
        left = [f for f in check(problem, roster).problems if (f.name, f.rule, f.place) in rules]
        if (wider := _eased_once(problem, left)) is problem:
            break
        problem = wider
    return problem


def _eased_once(problem: Problem, findings: list[Finding]) -> Problem:
    limits: dict[str | None, dict[str, Any]] = defaultdict(dict)
    for finding in sorted(findings, key=lambda finding: finding.amount):
        if field := LIMITS.get(finding.rule):
            change = math.ceil(finding.amount * (HOUR if finding.unit == "hours" else 1) - 1e-6)
            was = getattr(problem.person(finding.name or "").contract, field)
            limits[finding.name][field] = max(was + change * (1 if "max" in field else -1), 0)
        elif finding.rule == "work":
            day = problem.calendar.day(finding.date or problem.calendar.start)
            asked = finding.name, RequestKind.WORK, day
            kept = (r for r in problem.requests if (r.person, r.kind, r.day) != asked)
            problem = replace(problem, requests=tuple(kept))
        elif finding.place and finding.place in {r.place for r in problem.rules if not r.law}:
            rules = (
                replace(rule, people=tuple(name for name in rule.people if name != finding.name))
                if rule.place == finding.place
                else rule
                for rule in problem.rules
            )
            problem = replace(problem, rules=tuple(rules))
    if full := {finding.place for finding in findings if finding.rule == "max_cover"}:
        cover = (
            replace(row, most=row.most + 1) if row.place in full and row.most is not None else row
            for row in problem.cover
        )
        problem = replace(problem, cover=tuple(cover))
    if not limits:
        return problem
    people = (replace(p, contract=replace(p.contract, **limits[p.name])) for p in problem.people)
    return replace(problem, people=tuple(people))


def steps(before: Problem, after: Problem) -> list[Cited]:
    """What to type, to make one problem into the other."""
    whose: dict[tuple[str, Place | None], list[str]] = defaultdict(list)
    for was, now in zip(before.people, after.people, strict=False):
        for key, field in LIMITS.items():
            if (old := getattr(was.contract, field)) != (new := getattr(now.contract, field)):
                unit = HOUR if "minutes" in field or field == "min_rest" else 1
                limit = f"{'Raise' if new > old else 'Lower'} {key.replace('_', ' ').capitalize()}"
                words = f"{limit} from {number(old / unit)} to {number(new / unit)}"
                whose[words, was.contract.places.get(field)].append(was.name)
    for rule, left in zip(before.rules, after.rules, strict=True):
        if excused := [name for name in rule.people if name not in left.people]:
            whose[f'Drop this "{rule.kind}" rule', rule.place] += excused
    found = [Cited(f"{words} for {listed(names)}.", at) for (words, at), names in whose.items()]
    kept = set(after.requests)
    for request in (request for request in before.requests if request not in kept):
        day = day_name(before.calendar.date(request.day))
        found.append(Cited(f"Remove {request.person}'s Work request for {day}.", request.place))
    for row, wider in zip(before.cover, after.cover, strict=True):
        if row != wider:
            found.append(Cited(f"Raise the Max of {row.shift} to {wider.most}.", row.place))
    return list(dict.fromkeys(found))
