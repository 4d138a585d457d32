"""A trial of a few changed shifts finds what checking the whole roster again would."""

import random
from collections import Counter
from dataclasses import replace

import pytest

from tests.random_books import days_off_sheets, flexible_sheets, named_sheets
from tests.random_rosters import as_model, random_rows
from xlplanner.checking import check
from xlplanner.checking.trials import Trials
from xlplanner.model import RuleKind

RULES = {kind.name.lower() for kind in RuleKind} | {"cover", "max_cover", "employment"}
PRICES = ("Rules", "Cover", "Wishes", "Wage cost", "Fairness", "Steadiness", "Skill level")


def amounts(findings):
    found = Counter()
    for finding in findings:
        found[finding.rule] += finding.amount or 1
    return found


def cost(verdict):
    return sum(verdict.costs.get(part, 0) for part in (*PRICES, "Changes of activity"))


@pytest.mark.parametrize("plan", [named_sheets, flexible_sheets, days_off_sheets])
def test_a_trial_agrees_with_the_checker(plan):
    for seed in range(40):
        sheets, draw = plan(seed, rich=True), random.Random(seed)
        problem, roster = as_model(sheets, random_rows(sheets, seed))
        trials, before = Trials(problem, roster), check(problem, roster)
        for shift in draw.sample(roster.shifts, min(len(roster.shifts), 3)):
            taker = draw.choice(problem.people).name
            changes = {(shift.person, shift.day): None}
            changes |= {(taker, shift.day): replace(shift, person=taker)}
            trial, after = trials.of(changes), check(problem, roster.with_days(changes))
            assert trial.penalty == pytest.approx(cost(after) - cost(before), abs=1e-6), seed
            was, now = amounts(before.problems), amounts(after.problems)
            for rule in RULES:
                is_worse = rule in amounts(trial.faults)
                if now[rule] > was[rule] + 1e-6:
                    assert is_worse, (seed, rule)
                elif not is_worse:
                    assert trial.mended[rule] == pytest.approx(was[rule] - now[rule]), (seed, rule)
