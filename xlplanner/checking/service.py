"""The service level to expect from a roster, where demand came from an Erlang forecast."""

from itertools import groupby

import numpy as np

from xlplanner.checking.cover import consecutive_runs
from xlplanner.checking.ledger import Ledger
from xlplanner.model import DAY, HOUR, Problem
from xlplanner.model.arrays import Ints
from xlplanner.model.forecast import Model
from xlplanner.model.words import number, times
from xlplanner.staffing import service_with


def judge(problem: Problem, present: Ints, ledger: Ledger) -> None:
    """Records each queue's expected service, and notes the times when it is overloaded."""
    forecast = problem.forecast
    interval = problem.calendar.interval
    if forecast is None or present.shape != forecast.volume.shape:
        return
    for service, volume, people in zip(forecast.services, forecast.volume, present, strict=True):
        slots = np.flatnonzero(volume).tolist()
        if service.model not in (Model.ERLANG_C, Model.ERLANG_A) or not slots:
            continue
        found = [service_with(service, volume[s] * HOUR / interval, int(people[s])) for s in slots]
        mean = {
            name: np.average([getattr(each, name) for each in found], weights=volume[slots])
            for name in ("service_level", "waiting", "abandoned")
        }
        said = [f"{mean['waiting']:.0%} have to wait"]
        if service.answer_within is not None:
            within = number(service.answer_within)
            said = [f"{mean['service_level']:.0%} answered within {within} seconds"]
        if service.model is Model.ERLANG_A:
            said.append(f"{mean['abandoned']:.1%} give up")
        ledger.figures[f"Expected service, {service.activity}"] = "; ".join(said)

        overloaded = [slot for slot, each in zip(slots, found, strict=True) if each.overloaded]
        for _, today in groupby(overloaded, lambda slot: slot * interval // DAY):
            for run in consecutive_runs(today):
                _overloaded(service.activity, run[0] * interval, (run[-1] + 1) * interval, ledger)


def _overloaded(activity: str, start: int, end: int, ledger: Ledger) -> None:
    text = (
        f"%day {times(start, end)}, {activity} is overloaded: work arrives faster "
        "than the people there can do it, so the queue keeps growing."
    )
    ledger.note("overloaded", "", start // DAY, text, subject=activity, window=(start, end))
