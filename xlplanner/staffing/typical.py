"""Past counts, averaged into a typical week."""

import pandas as pd

from xlplanner.model import DAY, HOUR

STEPS = (15, 30, HOUR)  # minutes; counts are never split more finely than they were taken


def step_of(counts: pd.DataFrame) -> int:
    """Returns the finest usual interval, in minutes, that the counts can fill."""
    times = pd.DatetimeIndex(counts.index).unique().sort_values()
    gaps = pd.Series(times[1:] - times[:-1]) / pd.Timedelta(minutes=1)
    usual = int(gaps.mode().min()) if len(gaps) else HOUR
    on_a_grid = usual > 0 and (gaps % usual == 0).all()
    if on_a_grid and usual > STEPS[0] and DAY % usual == 0:
        return usual
    return next((s for s in STEPS if on_a_grid and s % usual == 0), STEPS[0])


def typical_week(counts: pd.DataFrame, step: int) -> pd.DataFrame:
    """Each column's mean volume, by weekday (Monday is 0) and the minute at which a step starts.

    `counts` is indexed by time. A date with no rows, such as a holiday, is left out of the mean.
    On a date with rows, a time without one had no volume.
    """
    times = pd.DatetimeIndex(counts.index)
    minute = (times.hour * HOUR + times.minute) // step * step
    totals = counts.groupby([times.day_of_week, minute]).sum().rename_axis(["weekday", "minute"])
    dates = pd.Series(times.normalize().unique().day_of_week).value_counts()
    return totals.div(dates.rename_axis("weekday"), axis=0, level="weekday")
