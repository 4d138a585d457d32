"""What is wrong, with a roster or with the input."""

import datetime as dt
from collections.abc import Iterable
from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple


@dataclass(frozen=True)
class Place:
    """A sheet, or a cell of it."""

    sheet: str
    cell: str | None = None  # such as "C7"

    def __str__(self) -> str:
        return f"{self.sheet}, cell {self.cell}" if self.cell else self.sheet


class Cited(NamedTuple):
    """Some words about one of the user's own cells."""

    words: str
    place: Place | None = None


class Proposal(NamedTuple):
    """Changes to the input that close every gap. The checker has passed a roster for them."""

    title: str
    steps: tuple[Cited, ...]


class Severity(StrEnum):
    """How grave a finding is, the gravest first."""

    INVALID = "invalid"  # input that cannot be used
    BROKEN = "broken"  # a rule that no solver may break
    SHORT = "short"  # cover or a minimum that was not reached
    NOTE = "note"  # worth knowing, but no fault: a missed wish, a priced rule, a doubtful column


@dataclass(frozen=True)
class Finding:
    """One thing that is wrong or worth knowing."""

    rule: str  # a stable key for programs, such as "min_rest"
    message: str  # whole sentences for a manager; for bad input, what was found and what to type
    severity: Severity = Severity.INVALID
    name: str | None = None
    date: dt.date | None = None
    place: Place | None = None
    amount: float = 0.0  # by how much, in `unit`
    unit: str = ""  # "hours", "days", "shifts" or "people"
    subject: str | None = None  # the activity or named shift
    group: str | None = None  # of a row on Cover
    window: tuple[int, int] | None = None  # minutes from the period's start
    why: str = ""
    fix: str = ""
    unavoidable: bool | None = None  # of a search's shortfall: proved, or not closed in the time
    conflict: tuple[Cited, ...] = ()  # of a proved one: rows that cannot all hold
    # Of a limit over many days: those to mark, in place of `date`. Empty if no day is at fault.
    days_at_fault: tuple[int, ...] | None = None

    def __str__(self) -> str:
        return f"{self.place}: {self.message}" if self.place else self.message


class InputError(ValueError):
    """Input that cannot be used. `problems` holds everything that is wrong with it."""

    def __init__(self, problems: Iterable[Finding]) -> None:
        self.problems = tuple(problems)
        super().__init__(self.problems)

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))

    @classmethod
    def saying(cls, rule: str, message: str, place: Place | None = None) -> "InputError":
        """An error with one problem."""
        return cls([Finding(rule, message, place=place)])
