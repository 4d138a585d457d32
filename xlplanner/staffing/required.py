"""The fewest people who meet a Service's targets."""

import math
from dataclasses import dataclass, fields
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from xlplanner.model import HOUR
from xlplanner.model.forecast import Forecast, Model, Service
from xlplanner.staffing.queues import Expected, Queue, expect, service_by_headcount

TOLERANCE = 1e-9  # 21 / 0.7 is a little over 30 in floating point


@dataclass(frozen=True)
class Need:
    """The people required for one volume, and the service expected from them."""

    people: int  # to be rostered
    serving: int  # of those, how many are left after shrinkage
    expected: Expected


def required(
    services: tuple[Service, ...], per_hour: NDArray[np.float64], interval: int
) -> tuple[NDArray[np.int32], Forecast]:
    """Returns the people required by [activity, slot], and the Forecast of their service.

    `per_hour` holds volumes an hour. NaN means no forecast, and requires nobody.
    """
    people, serving = np.zeros((2, *per_hour.shape), np.int32)
    figures = {field.name: np.full(per_hour.shape, np.nan) for field in fields(Expected)}
    for row, slot in np.argwhere(~np.isnan(per_hour)).tolist():
        need = staff(services[row], float(per_hour[row, slot]))
        people[row, slot] = need.people
        serving[row, slot] = need.serving
        for name, values in figures.items():
            values[row, slot] = getattr(need.expected, name)
    activities = tuple(service.activity for service in services)
    volume = np.nan_to_num(per_hour) * interval / HOUR
    return people, Forecast(activities, services, volume, serving, **figures)


@lru_cache(maxsize=8192)
def staff(service: Service, per_hour: float) -> Need:
    """Returns the fewest people who meet the service's targets at this volume an hour."""
    serving, expected = _serving(service, per_hour)
    people = _round_up(serving / (1 - service.shrinkage))
    if people < service.minimum:
        people = service.minimum
        serving = _after_shrinkage(service, service.minimum)
        expected = _expected(service, per_hour, serving)
    return Need(people, serving, expected)


@lru_cache(maxsize=8192)
def service_with(service: Service, per_hour: float, people: int) -> Expected:
    """Returns the service expected from this many rostered people, after shrinkage."""
    if serving := _after_shrinkage(service, people):
        return _expected(service, per_hour, serving)
    if service.model is Model.ERLANG_A:
        return Expected(0.0, waiting=1.0, mean_wait=service.patience or 0, abandoned=1.0)
    return Expected(0.0, waiting=1.0, mean_wait=math.inf)


def _after_shrinkage(service: Service, people: int) -> int:
    return math.floor(people * (1 - service.shrinkage) + TOLERANCE)


def _serving(service: Service, per_hour: float) -> tuple[int, Expected]:
    if service.model is Model.TABLE:
        rows = [people for volume, people in service.table if volume <= per_hour + TOLERANCE]
        return (rows or [0])[-1], Expected()
    if not per_hour:
        return 0, Expected()
    if service.model is Model.RATE:
        busy = per_hour / (service.volume_per_hour or 1)
        serving = max(_round_up(busy / (service.max_occupancy or 1)), 1)
        return serving, _expected(service, per_hour, serving)
    queue = _queue(service, per_hour)
    tried = service_by_headcount(queue, max(int(queue.erlangs * _least_share_served(service)), 1))
    return next(pair for pair in tried if _meets(service, pair[1]))


def _least_share_served(service: Service) -> float:
    """Returns the share of the load that must be served: a lower bound for the search."""
    if service.model is Model.ERLANG_C:
        return 1.0
    lost = min(service.max_abandoned or 1, service.max_waiting or 1)
    return max(1 - lost, service.service_level or 0)


def _expected(service: Service, per_hour: float, serving: int) -> Expected:
    if service.model is Model.TABLE or not per_hour:
        return Expected()
    if service.model is Model.RATE:
        return Expected(occupancy=per_hour / (service.volume_per_hour or 1) / serving)
    return expect(_queue(service, per_hour), serving)


def _queue(service: Service, per_hour: float) -> Queue:
    handling = service.handling_time or 1
    patience = service.patience if service.model is Model.ERLANG_A else None
    return Queue(per_hour * handling / 3600, handling, service.answer_within, patience)


def _meets(service: Service, expected: Expected) -> bool:
    ceilings = (
        (service.max_waiting, expected.waiting),
        (service.max_abandoned, expected.abandoned),
        (service.max_occupancy, expected.occupancy),
    )
    return not (
        expected.overloaded
        or any(most is not None and found > most + TOLERANCE for most, found in ceilings)
        or expected.service_level < (service.service_level or 0) - TOLERANCE
    )


def _round_up(people: float) -> int:
    return math.ceil(people - TOLERANCE)
