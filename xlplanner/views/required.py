"""The people that a forecast needs, in Demand's columns, with the service to expect."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from xlplanner.model import DAY, HOUR, Demand, Problem
from xlplanner.views.table import Column, Entry, Form, Table, time_of_day

SERVICE = (
    ("service_level", "service level", Form.SHARE),
    ("waiting", "chance of waiting", Form.SHARE),
    ("mean_wait", "mean wait (seconds)", Form.NUMBER),
    ("abandoned", "abandoned", Form.SHARE),
    ("occupancy", "occupancy", Form.SHARE),
)


def required(problem: Problem, demand: Demand) -> Table:
    """Returns the Required table: times, people for each activity, then volume and service."""
    calendar = problem.calendar
    forecast = problem.forecast
    width = _slots_in_a_row(problem, demand)
    figures: list[tuple[Column, NDArray[Any]]] = [
        (Column(activity, Form.NUMBER), needed)
        for activity, needed in zip(demand.activities, demand.needed, strict=True)
    ]
    for at, activity in enumerate(forecast.activities if forecast else ()):
        volume = forecast.volume[at] * width if forecast else np.zeros(0)
        figures.append((Column(f"{activity} volume", Form.NUMBER), volume.round(1)))
        for field, title, form in SERVICE:
            values = getattr(forecast, field)[at].round(4 if form is Form.SHARE else 1)
            if not np.isnan(values).all():
                figures.append((Column(f"{activity} {title}", form), values))

    shown = demand.open | demand.needed.any(axis=0)
    # The day after the period is open only so that the last night's shifts can end.
    shown[calendar.days * calendar.slots_per_day :] = False
    slots = np.flatnonzero((shown | demand.needed.any(axis=0))[::width]) * width
    rows: list[list[Entry]] = []
    for slot, *values in zip(slots.tolist(), *(f[slots].tolist() for _, f in figures), strict=True):
        day, start = divmod(slot * calendar.interval, DAY)
        when = [time_of_day(m) for m in (start, start + width * calendar.interval)]
        rows.append([calendar.date(day), *when, *map(_figure, values)])
    columns = [Column("Day", Form.DATE), Column("From", Form.TIME), Column("To", Form.TIME)]
    return Table([*columns, *(column for column, _ in figures)], rows)


def _figure(value: float) -> Entry:
    if math.isinf(value):
        return "overloaded"
    return None if math.isnan(value) else value


def _slots_in_a_row(problem: Problem, demand: Demand) -> int:
    """Returns the intervals that one row spans: up to an hour, if no figure changes within it."""
    figures = [demand.needed, demand.open[None, :]]
    if problem.forecast:
        figures.append(np.nan_to_num(problem.forecast.volume))
    changes = np.flatnonzero(np.diff(np.vstack(figures)).any(axis=0)) + 1
    an_hour = max(HOUR // problem.calendar.interval, 1)
    return math.gcd(an_hour, problem.calendar.slots_per_day, *changes.tolist())
