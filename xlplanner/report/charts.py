"""Works out the SVG paths of the report's charts of cover against need."""

import math
from itertools import groupby
from typing import Any, NamedTuple

from numpy.typing import NDArray

from xlplanner.model import Result
from xlplanner.model.words import MONTHS, day_name, times
from xlplanner.views.coverage import Series, described

MOST_LABELS = 7


class Chart(NamedTuple):
    """A chart ready for its template. A unit across is one interval or day of the series."""

    title: str
    note: str
    description: str
    width: int
    top: int  # of the scale; even, so that its middle is a whole number
    extra: str  # path data; each area is drawn over the one before
    short: str
    covered: str
    needed: str
    labels: list[tuple[str, int]]  # each with the width that it stands for


def chart(result: Result, series: Series, minutes: range | None) -> Chart:
    """Returns the chart of a series. `minutes` are each day's intervals, or None for whole days."""
    covered, extra, needed = (f.ravel() for f in (series.covered, series.extra, series.needed))
    top = _round_up((needed + extra).max(initial=1))
    calendar = result.problem.calendar
    days = series.days
    every = 1 if len(days) <= MOST_LABELS + 1 else 7 * math.ceil(len(days) / 7 / MOST_LABELS)
    labels = []
    for at in range(0, len(days), every):
        date = calendar.date(days[at])
        label = f"{date.day} {MONTHS[date.month - 1]}" if every > 1 else day_name(date)[:-4]
        labels.append((label, min(every, len(days) - at) * series.needed.shape[1]))
    return Chart(
        series.title,
        f"people, {times(minutes.start, minutes.stop)} each day" if minutes else "",
        described(result, series),
        len(needed),
        top,
        extra=_area(top, needed + extra),
        short=_area(top, needed) if series.short.any() else "",
        covered=_area(top, covered),
        needed=f"M0 {top - needed[0]:g}{_steps(top - needed)}",
        labels=labels,
    )


def _area(top: int, heights: NDArray[Any]) -> str:
    return f"M0 {top}{_steps(top - heights)}V{top}Z"


def _steps(heights: NDArray[Any]) -> str:
    return "".join(f"V{height:g}h{len(list(run))}" for height, run in groupby(heights.tolist()))


def _round_up(peak: float) -> int:
    step = 2 * int(10 ** max(math.floor(math.log10(peak)) - 1, 0)) * (5 if 30 < peak < 100 else 1)
    return (math.floor(peak / step) + 1) * step
