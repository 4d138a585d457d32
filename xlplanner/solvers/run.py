"""What every engine is given and gives back: one clock, one Stop, one way to show progress."""

import os
import time
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from copy import copy
from dataclasses import dataclass, field, replace
from typing import NamedTuple, TypeVar

from xlplanner.constraints.primitives import Constraints, Primitive
from xlplanner.model import Options, Roster

DEFAULT_TIME_LIMIT = 60.0
CORES = os.cpu_count() or 1
NOT_WORTH_STOPPING = 0.2  # seconds of preparing. It is finished, for the sake of a first roster
T = TypeVar("T")


class Stopped(Exception):
    """The user stopped a run whose search had not yet begun."""


@dataclass(frozen=True)
class Solution:
    """What a method gives back."""

    roster: Roster
    bound: float | None = None  # proved, on the checker's penalty, for rosters with nothing short
    candidates: int | None = None
    facts: Mapping[str, str] = field(default_factory=dict)  # label and text, for a manager


class Score(NamedTuple):
    """A search's own measure of a roster. The lower one is better, field by field."""

    broken: float
    short: float
    penalty: float

    @classmethod
    def rounded(cls, *values: float) -> "Score":
        """Without the noise of floating point, so that equal rosters compare equal."""
        return cls(*(round(value, 6) for value in values))

    def meets(self, bound: float) -> bool:
        """Whether nothing is broken or short, and the penalty is down to a bound."""
        return self <= (0, 0, bound + 1e-6 * (1 + bound))


@dataclass(frozen=True)
class Progress:
    """What a search says while it runs."""

    message: str
    seconds: float = 0.0
    time_limit: float | None = None
    valid: bool = False  # the best roster so far has nothing short


class Run:
    """One solve's limits and clock. An open-ended one ends when more search stops paying."""

    def __init__(
        self,
        options: Options | None = None,
        stop: Callable[[], bool] | None = None,
        progress: Callable[[Progress], None] | None = None,
    ) -> None:
        self.options = options or Options()
        self.seed = self.options.seed
        self.workers = self.options.workers or CORES
        self.budget = self.options.budget
        unlimited = DEFAULT_TIME_LIMIT if self.budget is None else float("inf")
        self.time_limit = self.options.time_limit or unlimited
        self.open_ended = self.options.time_limit is None and self.budget is None
        self.least_short: dict[Hashable, int] = {}  # what solvers.exact has proved so far
        self.for_proofs = 0.0  # seconds kept back, while something is short, for saying why
        self.stopped = False
        self._stop = stop
        self._progress = progress
        self._began = time.monotonic()
        self._whole: Run | None = None
        self._is_paused = False

    @property
    def seconds(self) -> float:
        """The time taken so far."""
        return time.monotonic() - self._began

    @property
    def remaining(self) -> float:
        """The seconds that are left."""
        return max(self.time_limit - self.for_proofs - self.seconds, 0.0)

    def should_stop(self, rounds: int = 0) -> bool:
        """Engines ask several times a second, giving the rounds of search done so far."""
        self.stopped = self.stopped or bool(self._stop and self._stop())
        spent = self.budget is not None and rounds >= self.budget
        return self.stopped or spent or not self.remaining

    def is_late(self) -> bool:
        """Whether someone is now kept waiting: after Stop, or past the time limit."""
        self.should_stop()
        return self.stopped or self.seconds > self.time_limit

    def watching(self, items: Iterable[T]) -> Iterator[T]:
        """The items of a long loop that prepares the search. Raises Stopped after Stop."""
        began = time.monotonic()
        for item in items:
            if (
                time.monotonic() - began > NOT_WORTH_STOPPING
                and self.should_stop()
                and self.stopped
            ):
                raise Stopped
            yield item

    def report(self, message: str, valid: bool = False) -> None:
        """Shows progress. `valid` says that the best roster so far has nothing short."""
        if self._progress:
            limit = self.time_limit if self.budget is None else None
            self._progress(Progress(message, self.seconds, limit, valid))

    def extended(self, seconds: float) -> "Run":
        """The same run with so many seconds more from now, for work that follows the search."""
        longer = copy(self)
        longer.for_proofs = 0.0
        longer.time_limit = self.seconds + seconds if self.budget is None else float("inf")
        return longer

    def part(self, seconds: float | None, message: str) -> "Run":
        """A run of its own for work before the search. It shows `message` as its progress."""
        part = Run(
            replace(self.options, time_limit=seconds),
            stop=lambda: self.should_stop() and self.stopped,
            progress=lambda now: self.report(now.message if part._is_paused else message),
        )
        part.open_ended, part._whole = self.open_ended, self
        return part

    @contextmanager
    def keeping_back(self, share: float) -> Iterator[None]:
        """For a stage that must leave a share of the time to those after it."""
        limit = self.time_limit
        self.time_limit *= 1 - share
        try:
            yield
        finally:
            self.time_limit = limit

    @contextmanager
    def off_the_clock(self) -> Iterator[None]:
        """For compiling, which does not count against the time limit."""
        paused, self._is_paused = time.monotonic(), True
        try:
            yield
        finally:
            self._is_paused = False
            for run in filter(None, (self, self._whole)):
                run._began += time.monotonic() - paused


class Method(NamedTuple):
    """A way of solving, and what it can be given. planning.dispatch refuses the rest."""

    solve: Callable[[Constraints, Run], Solution]
    handles: Callable[[Primitive], bool]
    unweighed: tuple[str, ...] = ()  # fields of Weights that play no part in it
    replans: bool = True  # whether it can keep pinned shifts
    simple_only: bool = False  # a paper's method, for simple rows of Rules and Cover alone
    splits: bool = False  # whether it draws flexible shifts in several parts


def handling(*sorts: type[Primitive]) -> Callable[[Primitive], bool]:
    """For a method that handles every primitive of these sorts."""
    return lambda primitive: isinstance(primitive, sorts)
