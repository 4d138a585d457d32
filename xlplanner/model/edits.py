"""The roster that a workbook already holds, and what a manager has typed over it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from xlplanner.model.findings import Finding
from xlplanner.model.patterns import Pattern
from xlplanner.model.people import Contract, Request
from xlplanner.model.roster import Roster

DEPARTED = Contract("No longer on Staff", max_shifts_per_day=4)  # their own is not known


@dataclass(frozen=True)
class Edit:
    """A cell of Roster that was typed over. Unlike a Shift, it has no stretches or breaks."""

    person: str
    day: int
    works: bool = True
    shift: str | None = None
    span: tuple[int, int] | None = None  # minutes from the period's start
    activities: tuple[str, ...] = ()
    minutes: int | None = None  # in a Days off plan
    gaps: tuple[tuple[int, int], ...] = ()  # within `span`, for a split shift
    call: str | None = None  # an on-call duty, beside the shift or the day off
    breaks: tuple[int, ...] = ()  # the minutes of the day at which they start, if that was typed


class ByHand(NamedTuple):
    """A row of the Edits sheet: what a cell held before it was typed over, and any absence."""

    was: str = ""  # what Roster said before
    away: str = ""  # a word such as "sick", if that is what was typed


class Remark(NamedTuple):
    """Words typed beside someone's row of Roster or, with no person, beneath it."""

    person: str
    text: str


@dataclass(frozen=True)
class Saved:
    """The roster read back from a workbook, with the hand edits made to it."""

    recorded: Roster | None = None  # as it was last written; None if there is no roster
    edits: tuple[Edit, ...] = ()  # typed since
    by_hand: Mapping[tuple[str, int], ByHand] = field(default_factory=dict)  # then or since
    absences: tuple[Request, ...] = ()  # for the hours of shifts that "sick" was typed over
    notes: tuple[Finding, ...] = ()
    remarks: tuple[Remark, ...] = ()
    cycle: Pattern | None = None  # that a Rotation plan designed
    # The duties of those who are no longer on Staff, and the last day of each that Roster shows.
    departed: Roster = Roster()
    last_days: Mapping[str, int] = field(default_factory=dict)
