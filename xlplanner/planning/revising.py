"""Judging the roster that a workbook already holds, and keeping what was typed over it."""

from dataclasses import replace

import numpy as np

from xlplanner.checking import check
from xlplanner.model import Finding, Problem, Result, Roster, Severity, Verdict
from xlplanner.model.edits import Saved
from xlplanner.model.rotation import following
from xlplanner.model.words import count
from xlplanner.planning.edits import edited
from xlplanner.planning.explaining import explained
from xlplanner.planning.precheck import impossibilities


def judge(problem: Problem, roster: Roster) -> Result:
    """The roster as a Result: checked, with its problems explained."""
    return Result(problem, roster, explained(problem, roster, check(problem, roster)))


def foresee(problem: Problem) -> Result:
    """A Result with no roster, listing the problems that every roster would have."""
    findings = (*impossibilities(problem), *problem.notes)
    return Result(problem, Roster(), Verdict(findings, {}, {}, 0, np.zeros((0, 0), np.int32)))


def with_edits(problem: Problem, saved: Saved) -> Problem:
    """The problem with the hand edits, remarks and typed absences of a saved roster added.

    A roster made wholly by hand has no earlier version to differ from, so only its absences count
    as edits. Its other days are published like any roster's, and may move.
    """
    by_hand = saved.by_hand
    if not (saved.recorded and saved.recorded.duties):
        by_hand = {spot: typed for spot, typed in by_hand.items() if typed.away}
    problem = following(problem, saved.cycle) if saved.cycle else problem
    requests, notes = (*problem.requests, *saved.absences), (*problem.notes, *saved.notes)
    return replace(problem, by_hand=by_hand, remarks=saved.remarks, requests=requests, notes=notes)


def keeping_edits(problem: Problem, saved: Saved) -> Problem:
    """The problem for a fresh solve, in which only the days typed by hand are pinned."""
    problem = with_edits(problem, replace(saved, cycle=None))
    if not saved.by_hand:
        return problem
    kept = tuple(s for s in edited(problem, saved).duties if (s.person, s.day) in saved.by_hand)
    days = count(len(saved.by_hand), "day")
    note = f"{days} typed by hand stayed as typed. To let one go, delete its row on Edits."
    return replace(
        problem,
        by_hand=saved.by_hand,
        published=Roster.holding(kept),
        pinned=frozenset(saved.by_hand),
        weights=replace(problem.weights, roster_changes=0.0),
        notes=(*problem.notes, Finding("hand_edits", note, Severity.NOTE)),
    )
