"""Erlang C and Erlang A. Both go through Erlang B's recursion, so no factorial can overflow."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count

import numpy as np

NEGLIGIBLE = 40  # e^-40 of the likeliest queue length


@dataclass(frozen=True)
class Queue:
    """The load and parameters of a queue. Times are seconds."""

    erlangs: float  # arrivals a second times the handling time
    handling_time: float
    answer_within: float | None = None
    patience: float | None = None  # the mean; None: nobody leaves (Erlang C)


@dataclass(frozen=True)
class Expected:
    """The service that some number of people give. NaN where there is no such figure."""

    service_level: float = math.nan
    waiting: float = math.nan
    mean_wait: float = math.nan
    abandoned: float = math.nan
    occupancy: float = math.nan

    @property
    def overloaded(self) -> bool:
        """Whether the queue grows without end."""
        return self.mean_wait == math.inf


def expect(queue: Queue, people: int) -> Expected:
    """Returns the service expected with this many people serving."""
    return next(service_by_headcount(queue, people))[1]


def service_by_headcount(queue: Queue, least: int) -> Iterator[tuple[int, Expected]]:
    """Yields (people, service) for `least` people (one or more) and upwards, without end."""
    blocking = 1.0
    for people in count(1):
        blocking = queue.erlangs * blocking / (people + queue.erlangs * blocking)
        if people >= least:
            if queue.patience is None:
                yield people, _erlang_c(queue, people, blocking)
            else:
                yield people, _erlang_a(queue, people, blocking, queue.patience)


def _erlang_c(queue: Queue, people: int, blocking: float) -> Expected:
    within = math.nan if queue.answer_within is None else queue.answer_within
    if people <= queue.erlangs:
        return Expected(0 * within, waiting=1.0, mean_wait=math.inf, occupancy=1.0)
    occupancy = queue.erlangs / people
    waiting = blocking / (1 - occupancy * (1 - blocking))
    draining = (people - queue.erlangs) / queue.handling_time
    level = 1 - waiting * math.exp(-draining * within)
    return Expected(level, waiting, waiting / draining, occupancy=occupancy)


def _erlang_a(queue: Queue, people: int, blocking: float, patience: float) -> Expected:
    """Sums over the queue's length. Rates here are counted per mean patience."""
    arriving = queue.erlangs / queue.handling_time * patience
    served = people / queue.handling_time * patience
    likeliest = max(arriving - served, 0)
    ahead = np.arange(int(likeliest + math.sqrt(2 * NEGLIGIBLE * arriving)) + NEGLIGIBLE)
    # Logarithms of the chances of each length, relative to all busy and nobody queueing.
    lengths = np.cumsum([0, *np.log(arriving / (served + ahead[1:]))])
    somebody_free = math.log(max(1 - blocking, 1e-300)) - math.log(max(blocking, 1e-300))
    chances = np.exp(lengths - np.logaddexp.reduce([somebody_free, *lengths]))
    waiting = min(float(chances.sum()), 1.0)
    abandoned = float(chances @ ahead) / arriving
    level = math.nan
    if queue.answer_within is not None:
        # With n ahead, the chance of being answered at all is served / (served + n + 1). Given
        # that, the chance of still waiting is a negative binomial's, summed to n.
        time = queue.answer_within / patience
        gone = math.log(max(-math.expm1(-time), 1e-300))
        terms = np.cumsum([-(served + 1) * time, *(np.log1p(served / ahead[1:]) + gone)])
        in_time = served / (served + ahead + 1) * np.maximum(1 - np.exp(terms).cumsum(), 0)
        level = 1 - waiting + float(chances @ in_time)
    occupancy = min(queue.erlangs * (1 - abandoned) / people, 1.0)
    return Expected(level, waiting, abandoned * patience, abandoned, occupancy)
