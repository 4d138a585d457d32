"""Judging the roster that a workbook already holds, and keeping what was typed over it."""

from dataclasses import replace

import numpy as np

from xlplanner.checking import check
from xlplanner.model import (
    Finding,
    Person,
    Place,
    Problem,
    Result,
    Roster,
    Severity,
    Shift,
    Verdict,
)
from xlplanner.model.edits import DEPARTED, Saved
from xlplanner.model.rotation import following
from xlplanner.model.words import count, day_name, listed
from xlplanner.planning.edits import edited
from xlplanner.planning.explaining import explained
from xlplanner.planning.precheck import impossibilities
from xlplanner.solvers.typed_breaks import with_breaks_at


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


def as_typed(problem: Problem, saved: Saved) -> Roster:
    """The saved roster with its hand edits, and with breaks where they were typed, if they fit."""
    roster, moved = edited(problem, saved), {}
    for edit in saved.edits:
        if edit.breaks and (shift := roster.on(edit.person, edit.day)):
            moved[edit.person, edit.day] = with_breaks_at(problem, shift, edit.breaks) or shift
    return roster.with_days(moved) if moved else roster


def standing(
    problem: Problem, saved: Saved, first: int, with_later: bool = False
) -> tuple[Problem, Roster]:
    """The problem `with_edits`, and its roster as it now stands.

    Whoever has been removed from Staff stays as a leaver, with their duties before the day `first`.
    `with_later` keeps the others too, for a re-plan to give away.
    """
    roster, problem = as_typed(problem, saved), with_edits(problem, saved)
    leavers, kept, notes = [], list(roster.duties), []
    for name in dict.fromkeys(duty.person for duty in saved.departed.duties):
        last = saved.last_days.get(name, first - 1)
        last = min(last, first - 1) if with_later else last
        duties = saved.departed.duties_of(name)
        past = [duty for duty in duties if duty.day <= last]
        if past or with_later:
            leavers.append(Person(name, DEPARTED, last_day=last))
            kept += duties if with_later else past
        notes.append(_on_leaver(problem, name, past, len(duties) - len(past)))
    people, notes = (*problem.people, *leavers), [*problem.notes, *notes]
    return replace(problem, people=people, notes=tuple(notes)), Roster.holding(kept)


def _on_leaver(problem: Problem, name: str, past: list[Shift], later: int) -> Finding:
    said = f"{name} is no longer on Staff."
    if past:
        until = day_name(problem.calendar.date(max(duty.day for duty in past)))
        said += f" Their {count(len(past), 'shift')} up to {until} stayed."
    if later:
        said += f" Their {count(later, 'later shift' if past else 'shift')} came off the roster."
    fix = "To keep their wage and groups too, leave them on Staff and give their Last day."
    return Finding("outdated", said, Severity.NOTE, place=Place("Staff"), fix=fix * bool(past))


def keeping_edits(problem: Problem, saved: Saved) -> Problem:
    """The problem for a fresh solve, in which only the days typed by hand are pinned."""
    problem = with_edits(problem, replace(saved, cycle=None))
    if gone := list(dict.fromkeys(duty.person for duty in saved.departed.duties)):
        note = (
            f"This new roster leaves out {listed(gone)}, no longer on Staff. Re-plan would keep "
            "the shifts that were already worked."
        )
        problem = replace(problem, notes=(*problem.notes, Finding("outdated", note, Severity.NOTE)))
    if not saved.by_hand:
        return problem
    kept = tuple(s for s in as_typed(problem, saved).duties if (s.person, s.day) in saved.by_hand)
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
