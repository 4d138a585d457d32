"""What every engine is given and gives back: one clock, one Stop, one way to show progress."""

import os
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import NamedTuple

from xlplanner.constraints.primitives import Constraints, Primitive
from xlplanner.model import Options, Roster

DEFAULT_TIME_LIMIT = 60.0


@dataclass(frozen=True)
class Solution:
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
        return cls(*(round(value, 6) for value in values))

    def meets(self, bound: float) -> bool:
        return self <= (0, 0, bound + 1e-6 * (1 + bound))


@dataclass(frozen=True)
class Progress:
    message: str
    seconds: float = 0.0
    time_limit: float | None = None
    valid: bool = False  # the best roster so far has nothing short


class Run:
    def __init__(
        self,
        options: Options | None = None,
        stop: Callable[[], bool] | None = None,
        progress: Callable[[Progress], None] | None = None,
    ) -> None:
        self.options = options or Options()
        self.seed = self.options.seed
        self.workers = self.options.workers or os.cpu_count() or 1
        self.budget = self.options.budget
        unlimited = DEFAULT_TIME_LIMIT if self.budget is None else float("inf")
        self.time_limit = self.options.time_limit or unlimited
        self.stopped = False
        self._stop = stop
        self._progress = progress
        self._began = time.monotonic()

    @property
    def seconds(self) -> float:
        return time.monotonic() - self._began

    @property
    def remaining(self) -> float:
        return max(self.time_limit - self.seconds, 0.0)

    def should_stop(self, rounds: int = 0) -> bool:
        """Engines ask several times a second, giving the rounds of search done so far."""
        self.stopped = self.stopped or bool(self._stop and self._stop())
        spent = self.budget is not None and rounds >= self.budget
        return self.stopped or spent or not self.remaining

    def report(self, message: str, valid: bool = False) -> None:
        if self._progress:
            limit = self.time_limit if self.budget is None else None
            self._progress(Progress(message, self.seconds, limit, valid))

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
        paused = time.monotonic()
        try:
            yield
        finally:
            self._began += time.monotonic() - paused


class Method(NamedTuple):
    """A way of solving, and what it can be given. planning.dispatch refuses the rest."""

    solve: Callable[[Constraints, Run], Solution]
    handles: Callable[[Primitive], bool]
    unweighed: tuple[str, ...] = ()  # fields of Weights that play no part in it
    replans: bool = True  # whether it can keep pinned shifts


def handling(*sorts: type[Primitive]) -> Callable[[Primitive], bool]:
    """For a method that handles every primitive of these sorts."""
    return lambda primitive: isinstance(primitive, sorts)
