"""A Rotation plan: designs the cycle, and says how many people Cover needs if there are too few."""

from collections import Counter
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from xlplanner.checking import check
from xlplanner.constraints.cycle import compile_cycle
from xlplanner.model import Finding, Place, Problem, Result, Roster, Severity, rotation
from xlplanner.model.findings import Proposal
from xlplanner.model.patterns import Pattern, PatternDay
from xlplanner.model.words import count
from xlplanner.planning.explaining import hiring
from xlplanner.policy.rotations import DEPARTURE_PRICE
from xlplanner.solvers.duties import duties_of, named_roster
from xlplanner.solvers.rotation import Design, design
from xlplanner.solvers.run import Run

NAME = "Rotation"
PATIENCE = 20.0  # seconds for the cycle's last gaps, where no time limit is set
ONE_TRY, ALL_TRIES = 1.5, 8.0  # and for those of the longer cycles


class Rotated(NamedTuple):
    """A problem in which everyone follows the cycle, and what is known of too few people."""

    problem: Problem
    findings: tuple[Finding, ...] = ()
    proposals: tuple[Proposal, ...] = ()


def rotated(problem: Problem, run: Run) -> Rotated:
    """Designs the cycle. If that meets Cover, people may leave it to stand in for each other."""
    run.report("Designing the cycle")
    crews = rotation.crews(problem)
    patience = PATIENCE if run.open_ended or run.budget else 0.6 * run.remaining
    found = design(compile_cycle(problem, crews), run, patience)
    names = [None, *(named.name for named in problem.shift_types)]
    days = tuple(PatternDay(bool(duty), names[duty]) for duty in found.duties.tolist())
    weight = None if found.cover_short else DEPARTURE_PRICE
    cycle = Pattern(NAME, days, rotation.first_day(problem), weight=weight)
    following = rotation.following(problem, cycle)
    if not found.cover_short:
        return Rotated(following)
    run.report("Working out how many people Cover needs")
    return _with_advice(following, problem, found, run.extended(ALL_TRIES))


def as_designed(problem: Problem) -> Result | None:
    """Everyone's days as the cycle has them, if that leaves nothing to be chosen or mended."""
    if problem.call_types or any(problem.posts.values()) or problem.published is not None:
        return None
    numbers = {duty.shift and duty.shift.name: at for at, duty in enumerate(duties_of(problem))}
    days = range(problem.calendar.days)
    lines = [[numbers[problem.pattern_on(p.name, d).shift] for d in days] for p in problem.people]
    roster = named_roster(problem, np.array(lines))
    verdict = check(problem, roster)
    return None if verdict.problems else Result(problem, roster, verdict, method="auto")


def _with_advice(following: Problem, problem: Problem, found: Design, run: Run) -> Rotated:
    """Finds the shortest longer cycle that meets Cover, by doubling and then halving."""
    crews, template = rotation.crews(problem), hiring.templates(problem)[0]
    size = Counter(map(len, crews)).most_common(1)[0][0]

    def with_crews(more: int) -> Problem:
        return hiring.with_hires(
            replace(problem, cover=problem.weekly_cover), template, more * size
        )

    def tried(more: int) -> Design:
        names = [person.name for person in with_crews(more).people[len(problem.people) :]]
        new = [names[at : at + size] for at in range(0, len(names), size)]
        return design(compile_cycle(with_crews(more), [*crews, *new]), run, ONE_TRY)

    too_few, enough, last = 0, None, found
    while enough != too_few + 1 and not run.should_stop():
        more = (too_few + enough) // 2 if enough else max(2 * too_few, 1)
        longer = tried(more)
        if not longer.cover_short:
            enough = more
        elif not enough and more > len(crews) and longer.cover_short >= last.cover_short:
            break  # twice the people do no better
        else:
            too_few, last = more, longer

    def people(weeks: int) -> str:
        in_all = count(len(problem.people) + (weeks - len(crews)) * size, "person", "people")
        return in_all if size == 1 else f"{count(weeks, 'crew')} ({in_all})"

    has = f"Staff has {people(len(crews))}."
    short = Finding(
        "too_few_people", "", Severity.SHORT, place=Place("Staff"), unavoidable=found.is_proved
    )
    if enough is None:
        message = f"No cycle was found that meets Cover, nor one with more people. {has}"
        why = "Everyone works all of the cycle, so each person's limits bind all of it."
        fix = "Look for a limit that bars a shift or a day, or for a Group that is too small."
        return Rotated(following, (replace(short, message=message, why=why, fix=fix),))
    needed = people(len(crews) + enough)
    is_least = last.is_proved and enough == too_few + 1
    said = (
        f"Cover needs {needed} on a rotation."
        if is_least
        else f"A rotation of {needed} would meet Cover."
    )
    hires = with_crews(enough).people[len(problem.people) :]
    steps = tuple(hiring.steps(hires, template, problem, Roster()))
    short = replace(
        short, message=f"{said} {has}", amount=len(hires), unit="people", fix=steps[0].words
    )
    return Rotated(following, (short,), (Proposal(f"New people: {len(hires)}", steps),))
