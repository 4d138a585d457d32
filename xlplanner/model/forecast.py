"""The volumes that demand was worked out from, and the service that it should give."""

from dataclasses import dataclass
from enum import StrEnum

import numpy as np
from numpy.typing import NDArray

from xlplanner.model.arrays import Floats


class Model(StrEnum):
    """The ways to turn a volume of work into a number of people."""

    ERLANG_C = "Erlang C"  # a queue that nobody leaves
    ERLANG_A = "Erlang A"  # a queue that people leave when their patience runs out
    RATE = "Rate"
    TABLE = "Table"


@dataclass(frozen=True)
class Service:
    """One activity's staffing model and targets. Times are seconds; shares are from 0 to 1."""

    activity: str
    model: Model
    handling_time: float | None = None
    max_waiting: float | None = None
    service_level: float | None = None
    answer_within: float | None = None
    patience: float | None = None
    max_abandoned: float | None = None
    max_occupancy: float | None = None
    shrinkage: float = 0.0
    volume_per_hour: float | None = None  # that one person handles
    minimum: int = 0  # people, whenever the activity has a forecast
    table: tuple[tuple[float, int], ...] = ()  # from this volume an hour, this many; ascending


@dataclass(frozen=True, eq=False)
class Forecast:
    """Forecast volumes, and the service expected from the people that they require.

    Arrays are [activity, slot], as in the Demand made from them. The expected service is what
    `serving` people give. It is NaN where there is no volume, or the model has no such figure.
    """

    activities: tuple[str, ...]
    services: tuple[Service, ...]  # in step with activities
    volume: Floats  # arriving in the slot itself
    serving: NDArray[np.int32]  # people needed before shrinkage
    service_level: Floats  # the share answered within Service.answer_within
    waiting: Floats  # the chance of having to wait
    mean_wait: Floats  # seconds, over all arrivals
    abandoned: Floats
    occupancy: Floats
