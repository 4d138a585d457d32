"""What a working-time set holds besides its Rules and its rows of Pay."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from xlplanner.model.findings import Place


class Provision(NamedTuple):
    """A row of a working-time set, as it is cited."""

    set_name: str
    name: str
    article: str = ""
    ages: str = ""  # such as "under 18"
    note: str = ""

    def __str__(self) -> str:
        return f"{self.name} ({': '.join(filter(None, (self.set_name, self.article)))})"


@dataclass(frozen=True)
class BreakRight:
    """The least breaks, in all, of a shift with more than `over` minutes of work.

    Only breaks of at least `part` minutes count, and only paid ones if `paid`. Unpaid breaks are
    not work; nor, unless `paid`, are those that count.
    """

    law: Provision
    people: tuple[str, ...]
    over: int
    minutes: int
    part: int
    paid: bool = False
    earliest: int = 0  # minutes into the shift, for a break that the planner adds
    latest: int | None = None
    during: range | None = None  # as in Rule
    place: Place | None = field(default=None, compare=False)

    def binds(self, name: str, day: int) -> bool:
        """Whether it is about this person's shift on this day."""
        return name in self.people and (self.during is None or day in self.during)

    def missing(self, length: int, breaks: Sequence[tuple[int, bool]]) -> int:
        """The minutes that a shift lacks, given each of its breaks' minutes and if it is paid."""
        counted = [n >= self.part and (paid or not self.paid) for n, paid in breaks]
        each = list(zip(breaks, counted, strict=True))
        away = sum(n for (n, paid), counts in each if not paid or (counts and not self.paid))
        had = sum(n for (n, _), counts in each if counts)
        return max(self.minutes - had, 0) if length - away > self.over else 0


@dataclass(frozen=True)
class WorkingTime:
    """The sets in use."""

    sources: Mapping[str, str] = field(default_factory=dict)  # by set: its source, and its date
    breaks: tuple[BreakRight, ...] = ()
    unchecked: tuple[tuple[Provision, str], ...] = ()  # each with the reason, if it is not plain
